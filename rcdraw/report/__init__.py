"""`report.pdf`, the calculation report. It prints the records of the checks and decides nothing itself."""

from pathlib import Path

from rcdraw.model import Design
from rcdraw.report import actions, assumptions, beams, causes, columns, data, members, quantities, verdict, walls
from rcdraw.report.book import Book
from rcdraw.report.press import Imprint, print_book
from rcdraw.report.subject import Subject

__all__ = ["write_report"]

CHAPTERS = (
    verdict.write_verdict,
    data.write_structure,
    data.write_materials,
    actions.write_actions,
    assumptions.write_assumptions,
    members.write_general,
    beams.write_beams,
    columns.write_columns,
    walls.write_walls,
    quantities.write_quantities,
    causes.write_causes,
    assumptions.write_glossary,
)


def write_report(design: Design, path: Path) -> None:
    subject, book = Subject(design), Book()
    for chapter in CHAPTERS:
        chapter(book, subject)
    imprint = Imprint(
        title=subject.say("title"),
        project=design.project.name,
        author=design.project.presentation.title_block.get("designer", ""),
        language=subject.language,
        contents=subject.say("contents"),
        note=subject.say("foot"),
        page=subject.say("page_of", page="{page}", pages="{pages}"),
        warning="" if design.passed else subject.say("verdict.fail"),
    )
    print_book(book, verdict.cover(subject), imprint, path)
