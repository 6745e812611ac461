"""The chapter on where the steel goes."""

from collections.abc import Sequence

from rcdraw.cage.breakdown import Masses, breakdown
from rcdraw.options.presentation import Language
from rcdraw.report.book import Book
from rcdraw.report.figure import BAD, BODY, INK, SMALL
from rcdraw.report.notation import fixed, width
from rcdraw.report.stacked import Stack, stacked
from rcdraw.report.subject import Subject
from rcdraw.report.table import Cell, Column, Row, table
from rcdraw_design.causes.layers import CAUSES
from rcdraw_symbols import words

COLOURS = dict(zip(CAUSES, ("1f4068", "c8551b", "8fb0d6", "1c6b3a", "e3c16f", "c3c8cf"), strict=True))


def write_causes(book: Book, subject: Subject) -> None:
    say, found = subject.say, breakdown(subject.design)
    book.heading(0, say("causes"))
    explain_causes(book, subject.language)
    kinds, total = {say(f"kind.{kind}"): masses for kind, masses in found.by_kind.items()}, found.total
    stacks = [
        Stack(say(f"steel.{role}", kind=name), parts, fixed(sum(parts)))
        for name, masses in kinds.items()
        for role, parts in (("main", masses.main), ("links", masses.links))
    ]
    keys = [(colour, say(f"cause.{cause}")) for cause, colour in COLOURS.items()]
    stacked(book, stacks, keys, say("quantity.steel"), say("causes.caption"))
    rows = [[name, *_figures(masses)] for name, masses in kinds.items()]
    shares = [f"{mass / total.provided:.0%}" for mass in (*total.by_cause.values(), total.provided, total.required)]
    summed = [Cell(text, bold=True) for text in (say("total"), *_figures(total))]
    _table(book, subject, say("kind"), [*rows, summed, ["", *shares, ""]])
    book.label(say("causes.members"))
    members = [
        [Cell(text, INK if share.passed else BAD) for text in (share.member, *_figures(share.masses, 1))]
        for share in found.members
    ]
    if not all(share.passed for share in found.members):
        book.paragraph(say("causes.failing"), BODY - 0.5, BAD, lead=True)
    _table(book, subject, say("causes.member"), members)


def explain_causes(book: Book, language: Language) -> None:
    say = words("report", language)
    book.paragraph(say["causes.text"], BODY - 0.5, lead=True)
    book.bullets(f"{say[f'cause.{cause}']}: {say[f'cause.{cause}.text']}" for cause in CAUSES)


def _figures(masses: Masses, places: int = 0) -> list[str]:
    kilograms = (*masses.by_cause.values(), masses.provided, masses.required)
    return [*(fixed(mass, places) for mass in kilograms), fixed(masses.surplus, 2)]


def _table(book: Book, subject: Subject, title: str, rows: Sequence[Row]) -> None:
    keys = [*(f"cause.{cause}" for cause in CAUSES), "causes.provided", "causes.required"]
    titles = [*(f"{subject.say(key)} (kg)" for key in keys), subject.say("causes.surplus")]
    columns = [Column(text, max(10.0, *(width(word, SMALL) for word in text.split())) + 3) for text in titles]
    table(book, [Column(title, 22, "left"), *columns], rows)
