"""Checks on the page: written out as by hand, or as rows of a table."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rcdraw.report.book import Book
from rcdraw.report.families import ratio_cell
from rcdraw.report.figure import ACCENT, BAD, FAINT, GOOD, GREY, INK, SMALL, TINY, WIDTH, WORKING, Figure, leading
from rcdraw.report.notation import amount, maths, number, ratio_text, substituted, width
from rcdraw.report.subject import Subject
from rcdraw.report.table import Cell, Column, Row, side_by_side, table
from rcdraw.text.wording import cure_text
from rcdraw_design.checking.checks import Calc, Check

INDENT = 3.0
_BRACKETS = re.compile(r"\([^()]{1,40}\)")
_LONE_INPUT = re.compile(r"\{[^}]+\}")


class Aside(NamedTuple):
    """What leads to a value that the check holds without a formula."""

    note: str = ""
    steps: Sequence[tuple[Calc, str]] = ()
    """Each with its unit."""
    demand: Calc | None = None
    capacity: Calc | None = None
    """One side of the check, with a formula for it."""


def write_out(book: Book, subject: Subject, check: Check, aside: Aside | None = None) -> None:
    aside, figure, ink = aside or Aside(), Figure(0.3), ACCENT if check.passed else BAD
    room = WIDTH - INDENT - width(check.clause, SMALL) - 4
    figure.write(subject.rule(check), WORKING + 0.3, ink, INDENT, room, bold=True)
    figure.text(WIDTH - 1, 0.3 + 0.73 * leading(WORKING + 0.3), check.clause, SMALL, INK, "right")
    combination = subject.say("in_combination", name=check.combination) if check.combination else ""
    figure.write(" – ".join(filter(None, (subject.where(check), combination))), SMALL, GREY, INDENT)
    figure.box(0, 0, WIDTH, figure.height + 0.2, FAINT)
    figure.height += 0.7
    for side, worked in ((check.demand, aside.demand), (check.capacity, aside.capacity)):
        if worked:
            figure.write(aside.note, WORKING, GREY, INDENT)
            for step, unit in aside.steps:
                _equation(figure, step, f"{number(step.value)} {unit}", GREY)
        _side(figure, subject, check, worked or side)
    figure.write(_comparison(check), WORKING, INK, INDENT, WIDTH - 40, bold=True)
    verdict, colour = (subject.say("passes"), GOOD) if check.passed else (subject.say("fails"), BAD)
    figure.text(WIDTH - 1, figure.height - 0.27 * leading(WORKING), verdict, WORKING, colour, "right", bold=True)
    if cure := cure_text(check, subject.language):
        figure.write(subject.say("cure", cure=cure), WORKING, BAD, INDENT)
    figure.box(0, 0, 0.7, figure.height, ink)
    book.add(figure, after=1.8)


def _side(figure: Figure, subject: Subject, check: Check, calc: Calc) -> None:
    _steps(figure, calc)
    given = [_given(name, value) for name, value in calc.inputs.items() if f"{{{name}}}" not in calc.expression]
    result = amount(check, calc.value)
    _equation(figure, calc, subject.say("given", result=result, values=", ".join(given)) if given else result, INK)


def _steps(figure: Figure, calc: Calc) -> None:
    for step in calc.steps:
        _steps(figure, step)
        if step.expression:
            _equation(figure, step, number(step.value), GREY)


def _given(name: str, value: float) -> str:
    """An input that the formula does not show."""
    unit, factor = {"N": (" kN", 1e-3), "V": (" kN", 1e-3), "M": (" kNm", 1e-6)}.get(name[0], ("", 1.0))
    return f"{maths(name.replace('_', ','))} = {number(value * factor)}{unit}".replace(" ", "\u00a0")


def _equation(figure: Figure, calc: Calc, result: str, colour: str) -> None:
    """Symbol = formula = numbers = result, broken before the numbers when it is too long."""
    numbers = "" if _LONE_INPUT.fullmatch(calc.expression) else substituted(calc)
    first, rest = maths(calc.formula), " = ".join(filter(None, (numbers, result)))
    if width(f"{first} = {rest}", WORKING) <= WIDTH - INDENT:
        figure.write(f"{first} = {rest}", WORKING, colour, INDENT)
    else:
        figure.write(first, WORKING, colour, INDENT)
        rest = _BRACKETS.sub(lambda match: match[0].replace(" ", "\u00a0"), rest)
        figure.write(f"= {rest}", WORKING, colour, INDENT + width(f"{maths(calc.symbol)} ", WORKING))
    figure.height += 0.25


def _comparison(check: Check) -> str:
    sign, sides = "≤" if check.passed else ">", (check.demand, check.capacity)
    demand, capacity = (number(check.shown(side.value)[0]) for side in sides)
    first, second = (maths(side.symbol) for side in sides)
    if not (check.demand.value >= 0 and check.capacity.value > 0):
        return f"{first} = {demand} {sign} {second} = {capacity}"
    first, second = (f"({name})" if re.search(r"[/·][^)]*$", name) else name for name in (first, second))
    capacity = f"({capacity})" if "·" in capacity else capacity
    return f"{first} / {second} = {demand} / {capacity} = {ratio_text(check)} {sign} 1"


def tabulate(book: Book, subject: Subject, checks: Iterable[Check]) -> None:
    """One line for each check."""
    say = subject.say
    columns = [Column(say("check"), 44, "left"), Column(say("where"), 73, "left"), Column(say("clause"), 29, "left")]
    columns += [Column("D", 11.5), Column("C", 11.5), Column("", 10, "left"), Column("D/C", 8)]
    own = f"{subject.code.title} "

    def row(check: Check) -> Row:
        (demand, unit), (capacity, _) = check.shown(check.demand.value), check.shown(check.capacity.value)
        name = Cell(subject.rule(check), INK if check.passed else BAD)
        clause = check.clause.removeprefix(own)
        return name, subject.where(check), clause, number(demand), number(capacity), unit, ratio_cell(check)

    table(book, columns, map(row, checks), TINY)


def tabulate_briefly(book: Book, subject: Subject, checks: Sequence[Check]) -> None:
    """Two checks on each line, without their places and clauses."""

    def half(check: Check) -> Row:
        (demand, unit), (capacity, _) = check.shown(check.demand.value), check.shown(check.capacity.value)
        return subject.rule(check), number(demand), number(capacity), unit, ratio_cell(check)

    columns = [Column(subject.say("checks.details"), 49, "left"), Column("D", 9.5), Column("C", 9.5)]
    columns += [Column("", 11, "left"), Column("D/C", 8)]
    side_by_side(book, columns, [half(check) for check in checks], TINY)
