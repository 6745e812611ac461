"""A table of an analysis export, read by the headings of its columns and in their units."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from rcdraw.reading.cells import Row
from rcdraw.reading.numbers import LARGEST, decimal_marks, parse_number
from rcdraw.reading.text import quoted, tidy
from rcdraw_design.errors import InputError
from rcdraw_design.structure import Array

Quantity = Literal["length", "size", "force", "moment", "stress", "plain"]
"""A size is the length of a section or an offset, which SAF gives in a smaller unit."""

LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": 25.4, "ft": 304.8}
FORCES = {"n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "kgf": 9.80665, "kg": 9.80665, "tonf": 9806.65, "ton": 9806.65}
FORCES |= {"lb": 4.4482216, "lbf": 4.4482216, "kip": 4448.2216}
_STRESSES = {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3, "psi": 0.00689476, "ksi": 6.89476}
_PAIRS = [(force + length, a, b) for force, a in FORCES.items() for length, b in LENGTHS.items()]
UNITS: dict[Quantity, dict[str, float]] = {
    "length": LENGTHS,
    "size": LENGTHS,
    "force": FORCES,
    "moment": {name: a * b for name, a, b in _PAIRS},
    "stress": _STRESSES | {f"{name}2": a / b**2 for name, a, b in _PAIRS},
}
_BRACKET = re.compile(r"\s*[\[(]([^\[(]*)[\])]\s*$")


def key(text: object) -> str:
    """Without case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", str(text or "").replace("²", "2")).casefold()


def heading(cell: object) -> str:
    return key(_BRACKET.sub("", str(cell or "")))


def text_of(cell: object) -> str:
    """A workbook stores the label 101 as a number."""
    return "" if cell is None else tidy(f"{cell:.15g}" if isinstance(cell, float) else str(cell))


def is_blank(row: Row) -> bool:
    return all(cell is None or (isinstance(cell, str) and not cell.strip()) for cell in row)


@dataclass(eq=False)
class Table:
    title: str
    prefix: str
    """What the number of a row follows in a message."""
    line: int
    header: Row
    rows: list[tuple[int, Row]] = field(default_factory=list)
    units: Row = ()
    """The cells under the headings. Brackets in a heading stand in for them."""
    system: dict[Quantity, float] = field(default_factory=dict)
    """For columns that have neither."""
    mark: str | None = "."
    """The decimal mark, unless the numbers show another."""

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {heading(cell): index for index, cell in reversed(list(enumerate(self.header)))}

    def has(self, *names: str) -> bool:
        return any(key(name) in self._indices for name in names)

    def place(self, row: int) -> str:
        return f"{self.prefix}{self.rows[row][0]}"

    def texts(self, *names: str, required: bool = True) -> list[str]:
        """The first of those columns that the table has."""
        if not required and not self.has(*names):
            return [""] * len(self.rows)
        known: dict[object, str] = {}
        cells = self._cells(self._index(names))
        return [known[cell] if cell in known else known.setdefault(cell, text_of(cell)) for cell in cells]

    def numbers(self, quantity: Quantity, *names: str, default: float | None = None) -> Array:
        """In N and mm. Without a default, the column and each of its cells are required."""
        if default is not None and not self.has(*names):
            return np.full(len(self.rows), default)
        index = self._index(names)
        values = np.array([self._number(cell, row, index, default) for row, cell in enumerate(self._cells(index))])
        given = ~np.isnan(values)
        return np.where(given, values * self._factor(quantity, index) if given.any() else 0.0, default or 0.0)

    def _index(self, names: Sequence[str]) -> int:
        for name in names:
            if key(name) in self._indices:
                return self._indices[key(name)]
        raise InputError(f"{self.prefix}{self.line}: {self.title} has no column {names[0]}. Export the whole table.")

    def _cells(self, index: int) -> list[object]:
        return [row[index] if index < len(row) else None for _, row in self.rows]

    @cached_property
    def _mark(self) -> str | None:
        marks = decimal_marks(cell for _, row in self.rows[:2000] for cell in row if isinstance(cell, str))
        return marks.pop() if len(marks) == 1 else self.mark

    def _number(self, cell: object, row: int, index: int, default: float | None) -> float:
        if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) <= LARGEST:
            return cell
        try:
            if not is_blank([cell]):
                return parse_number(str(cell).strip().removeprefix("'"), self._mark)
            if default is None:
                raise ValueError("the cell is empty. Export the table again.")
        except ValueError as error:
            raise InputError(f"{self.place(row)}: {self.header[index]}: {error}") from None
        return math.nan

    def _factor(self, quantity: Quantity, index: int) -> float:
        if quantity == "plain":
            return 1.0
        bracket = _BRACKET.search(str(self.header[index]))
        unit = text_of(self.units[index] if index < len(self.units) else None) or (bracket[1] if bracket else "")
        if key(unit) in UNITS[quantity]:
            return UNITS[quantity][key(unit)]
        if not unit and quantity in self.system:
            return self.system[quantity]
        fault = f"the unit {quoted(unit)}, which is not known as a {quantity}" if unit else "no unit"
        raise InputError(
            f"{self.prefix}{self.line}: in {self.title}, {self.header[index]} has {fault}. "
            "Export in kN and m, with the row of units."
        )


def system_of(force: str, length: str, size: str | None = None) -> dict[Quantity, float]:
    a, b = FORCES[force], LENGTHS[length]
    return {"length": b, "size": LENGTHS[size or length], "force": a, "moment": a * b, "stress": a / b**2}
