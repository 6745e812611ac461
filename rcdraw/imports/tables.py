"""A table of an analysis export, read by the headings of its columns and in their units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rcdraw.reading.cells import Row, is_empty, text_of
from rcdraw.reading.limits import FARTHEST
from rcdraw.reading.names import key, quoted
from rcdraw.reading.numbers import LOST_POINT, decimal_mark, lost_point, number_of
from rcdraw.reading.problems import Problems
from rcdraw.reading.units import UNITS, Quantity
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Array

TELLING_ROWS = 2_000
"""Those in which the decimal mark is looked for."""
_BRACKET = re.compile(r"[\[(]([^\[(]*)[\])]\s*$")


def heading(cell: object) -> str:
    return key(_BRACKET.sub("", str(cell or "")))


@dataclass(eq=False)
class Table:
    title: str
    prefix: str
    """What the number of a row follows in a message."""
    line: int
    header: Row
    problems: Problems
    """Takes the cells that cannot be used. They are read as zero, so that the others are looked at too."""
    rows: list[tuple[int, Row]] = field(default_factory=list)
    units: Row = ()
    """The cells under the headings. Brackets in a heading stand in for them."""
    system: dict[Quantity, float] = field(default_factory=dict)
    """For columns that have neither."""
    mark: str | None = None
    """The decimal mark of the file, for a table whose own numbers show none."""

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
        cells, values = self._cells(index), np.full(len(self.rows), np.nan)
        for row, cell in enumerate(cells):
            try:
                if not is_empty(cell):
                    values[row] = number_of(cell, self._mark)
                elif default is None:
                    raise ValueError("the cell is empty. Export the table again.")
            except ValueError as error:
                self.problems.add(f"{self.place(row)}: {self.header[index]}", str(error), "cells that are not numbers")
        if (lost := lost_point(cells)) is not None:
            self.problems.add(f"{self.place(lost)}: {self.header[index]}", LOST_POINT)
        given = ~np.isnan(values)
        values *= self._factor(quantity, index) if given.any() else 0.0
        for row in np.flatnonzero(np.abs(values) > FARTHEST).tolist() if quantity in ("length", "size") else ():
            fault = f"{quoted(cells[row])} is too large for a length. Check the number."
            self.problems.add(f"{self.place(row)}: {self.header[index]}", fault, "lengths that are too large")
        return np.where(given, values, default or 0.0)

    def check_distinct(self, *names: str) -> None:
        """For a table that defines things by name: a second row must say what the first does."""
        first: dict[str, int] = {}
        for row, name in enumerate(self.texts(*names)):
            if name and self.rows[first.setdefault(name, row)][1] != self.rows[row][1]:
                fault = f"{quoted(name)} is defined otherwise at {self.place(first[name])}. Keep one of the two."
                self.problems.add(self.place(row), fault, "things defined twice")

    def _index(self, names: Sequence[str]) -> int:
        for name in names:
            if key(name) in self._indices:
                return self._indices[key(name)]
        raise InputError(f"{self.prefix}{self.line}: {self.title} has no column {names[0]}. Export the whole table.")

    def _cells(self, index: int) -> list[object]:
        return [row[index] if index < len(row) else None for _, row in self.rows]

    @cached_property
    def _mark(self) -> str | None:
        return mark_of(self.rows, self.mark)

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
        cure = "Export in kN and m, with the row of units."
        self.problems.add(f"{self.prefix}{self.line}", f"in {self.title}, {self.header[index]} has {fault}. {cure}")
        return 0.0


def mark_of(rows: Sequence[tuple[int, Row]], implied: str | None = None) -> str | None:
    return decimal_mark((cell for _, row in rows[:TELLING_ROWS] for cell in row), implied)
