"""The cover, and the page that says whether the structure passes."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from importlib.metadata import PackageNotFoundError, version

from rcdraw.report.book import Book
from rcdraw.report.chart import Area
from rcdraw.report.families import FAMILIES, STRENGTH, by_rule, family, ratio_cell, worst_by
from rcdraw.report.figure import ACCENT, BAD, BODY, GOOD, GREY, RULE, SMALL, WHITE, WIDTH, Figure, Reference
from rcdraw.report.notation import amount, clipped, wrapped
from rcdraw.report.plans import axonometry, overview
from rcdraw.report.subject import Subject
from rcdraw.report.table import Cell, Column, Row, table
from rcdraw.text.wording import cure_text
from rcdraw_design.checking.checks import Check
from rcdraw_symbols import words

MOST_ON_PAGE = 8
"""Failing rules on the page of the verdict. The list after it has them all."""
MOST_NAMES = 24
PARTIES = ("client", "site", "stage", "date")
SIGNATORIES = ("designer", "site_engineer")


def program() -> str:
    try:
        return f"rcdraw {version('rcdraw')}"
    except PackageNotFoundError:
        return "rcdraw"


def cover(subject: Subject) -> Figure:
    given, labels, figure = subject.project.presentation.title_block, words("sheets", subject.language), Figure(4.0)
    figure.box(0, -4, WIDTH, 2.2, ACCENT)
    figure.write(subject.say("title").upper(), 13, ACCENT, bold=True)
    figure.height += 2
    name = wrapped(subject.project.name, 24, WIDTH)
    for line in name if len(name) < 3 else wrapped(clipped(subject.project.name, 13, 3.5 * WIDTH), 13, WIDTH):
        figure.write(line, 24 if len(name) < 3 else 13, bold=True)
    figure.write(_basis(subject), 10, GREY)
    axonometry(figure, subject, Area(8, figure.height + 8, WIDTH - 16, 152 - figure.height))
    figure.height = 168.0
    _banner(figure, subject, note=False)
    for index, key in enumerate(PARTIES):
        _field(
            figure,
            Area(WIDTH / 2 * (index % 2), 188 + 16 * (index // 2), WIDTH / 2, 16),
            subject.say(key),
            given.get(key),
        )
    for index, key in enumerate(SIGNATORIES):
        _field(figure, Area(WIDTH / 2 * index, 220, WIDTH / 2, 38), labels[f"title-block.{key}"], given.get(key))
        figure.text(WIDTH / 2 * (index + 1) - 2, 256, subject.say("signature"), SMALL, RULE, "right")
    figure.text(0, 263, program(), SMALL, GREY)
    return figure


def _basis(subject: Subject) -> str:
    code = subject.code
    key = "basis" if code.ductility else "basis.classless"
    return subject.say(key, code=code.title, grade=code.ductility, concrete=code.concrete.name, steel=code.steel.name)


def _field(figure: Figure, area: Area, label: str, value: str | None) -> None:
    figure.box(*area, stroke=GREY)
    figure.text(area.x + 2, area.y + 3.8, label, SMALL, GREY)
    first, *rest = wrapped(value or "", 10, area.across - 4)
    for index, line in enumerate((first, clipped(" ".join(rest), 10, area.across - 4))):
        figure.text(area.x + 2, area.y + 9 + 4.4 * index, line, 10)


def _banner(figure: Figure, subject: Subject, note: bool) -> None:
    design, top = subject.design, figure.height
    failing = {check.member for check in design.failures if check.member in subject.structure.members}
    counts = {"checks": len(design.checks), "failed": len(design.failures), "failing": len(failing)}
    state = "pass" if design.passed else "fail"
    figure.height += 2.0
    figure.write(subject.say(f"verdict.{state}"), 13, WHITE, 4, bold=True)
    figure.write(
        subject.say(f"verdict.{state}.count", members=len(subject.structure.members), **counts), BODY, WHITE, 4
    )
    figure.height += 2.2
    figure.box(0, top, WIDTH, figure.height - top, GOOD if design.passed else BAD)
    if note and design.not_checked:
        figure.height += 1.5
        figure.write(subject.say("verdict.scope", count=len({left.topic for left in design.not_checked})), BODY - 0.5)
        last = figure.texts[-1]
        figure.text(WIDTH - 7, last.y, subject.say("page_short"), last.size, ACCENT, "right")
        figure.references.append(Reference(WIDTH, last.y, "omissions", last.size, WIDTH))


def write_verdict(book: Book, subject: Subject) -> None:
    say, design, banner = subject.say, subject.design, Figure()
    book.heading(0, say("verdict"))
    _banner(banner, subject, note=True)
    book.add(banner, after=2.0)
    failing = sorted(by_rule(design.failures), key=lambda check: -check.ratio)
    if failing:
        book.label(say("verdict.worst" if len(failing) <= MOST_ON_PAGE else "verdict.some", count=len(failing)))
        _summary(book, subject, failing[:MOST_ON_PAGE])
    worst = worst_by((check for check in design.checks if check.passed), family)
    if closest := sorted((worst[name] for name in STRENGTH if name in worst), key=lambda check: -check.ratio):
        book.label(say("verdict.closest.rest" if failing else "verdict.closest"))
        _summary(book, subject, closest[: 4 if failing else len(closest)])
    book.picture(overview(subject, max(book.room - 13, 60.0)), say("verdict.caption"))
    book.turn()
    if failing:
        _failures(book, subject)
    _census(book, subject)


def _summary(book: Book, subject: Subject, checks: Iterable[Check]) -> None:
    say = subject.say
    columns = [Column(say("check"), 54, "left"), Column(say("where"), 66, "left"), Column(say("demand"), 20)]
    columns += [Column(say("capacity"), 20), Column("D/C", 10), Column(say("page_short"), 9)]

    def row(check: Check) -> Row:
        sides = amount(check, check.demand.value), amount(check, check.capacity.value)
        return subject.rule(check), subject.where(check), *sides, ratio_cell(check), _page(subject, check)

    table(book, columns, map(row, checks))


def _page(subject: Subject, check: Check) -> Cell:
    return Cell("", page_of=subject.anchor(check))


def _failures(book: Book, subject: Subject) -> None:
    say = subject.say
    book.heading(1, say("failures"))
    book.paragraph(say("failures.text"), lead=True)
    alike: dict[str, dict[str, list[Check]]] = defaultdict(lambda: defaultdict(list))
    for check in subject.design.failures:
        alike[check.rule][subject.anchor(check)].append(check)
    rows = []
    for same in (same for by_group in alike.values() for same in by_group.values()):
        worst, names = same[0], subject.listing(list(dict.fromkeys(map(subject.member, same))), MOST_NAMES)
        cure = cure_text(worst, subject.language)
        rows.append((subject.rule(worst), names, cure, ratio_cell(worst), _page(subject, worst)))
    columns = [Column(say(key), share, "left") for key, share in (("check", 44), ("kind", 48), ("cure.title", 64))]
    table(book, [*columns, Column("D/C", 10), Column(say("page_short"), 9)], rows)


def _census(book: Book, subject: Subject) -> None:
    say, design = subject.say, subject.design
    book.heading(1, say("census"))
    made, failed = Counter(map(family, design.checks)), Counter(map(family, design.failures))
    worst = worst_by(design.checks, family)
    columns = [Column(say("family"), 60, "left"), Column(say("checks"), 18), Column(say("failed"), 24)]
    columns += [Column(say("greatest"), 18), Column(say("member"), 44, "left"), Column(say("page_short"), 9)]
    rows = [
        (
            *(say(f"family.{name}"), str(made[name]), Cell(str(failed[name]), BAD, bold=True) if failed[name] else "0"),
            *(ratio_cell(worst[name]), subject.member(worst[name]), _page(subject, worst[name])),
        )
        for name in FAMILIES
        if name in worst
    ]
    table(book, columns, rows)
