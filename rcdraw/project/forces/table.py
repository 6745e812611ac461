"""Force tables: a row for each member, combination and station."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice
from pathlib import Path

import numpy as np

from rcdraw.reading.cells import HEADER_WITHIN, Row, Sheet, read_sheets
from rcdraw.reading.numbers import LARGEST, decimal_marks, parse_number, plain_numbers
from rcdraw.reading.problems import Problems
from rcdraw.reading.text import fold, quoted, tidy
from rcdraw_design.errors import InputError
from rcdraw_design.structure import Array

COLUMNS = ("member", "combination", "x_m", "N_kN", "Vy_kN", "Vz_kN", "T_kNm", "My_kNm", "Mz_kNm")
_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3}
_FORCES = {"n": 1.0, "dan": 10.0, "kn": 1e3}
_MOMENTS = {force + length: a * b for force, a in _FORCES.items() for length, b in _LENGTHS.items()}
_UNITS = {"x": _LENGTHS} | dict.fromkeys(("n", "vy", "vz"), _FORCES) | dict.fromkeys(("t", "my", "mz"), _MOMENTS)
"""For each numeric column, the units it may have and their size in N and mm."""
_HEADING = re.compile(r"(member|combination|case)|(x|n|vy|vz|t|my|mz)(?:[_(\[/]+(.*))?")
_REPORTED = object()
"""Stands for a cell whose row has been reported already."""
_NAMES = dict(zip(("member", "combination", *_UNITS), COLUMNS, strict=True))


@dataclass(frozen=True, eq=False)
class Series:
    """The rows of one member in one combination or load case, in the order given."""

    member: str
    combination: str
    place: str
    rows: Array
    """The station and the six forces, in N and mm. NaN stands for a cell that has been reported as unusable."""
    model: str = ""
    """The analysis model; none where all models share it."""


def read_table(path: Path, problems: Problems) -> list[Series]:
    """Every sheet that has the header is read, so beams and columns may have a sheet each."""
    series: list[Series] = []
    found = False
    for sheet in read_sheets(path, lambda row: len(_headings(row))):
        for number, row in islice(sheet.rows, HEADER_WITHIN):
            if len(_headings(row)) >= 3:
                found = True
                series += _read_body(sheet, number, row, problems)
                break
    if not found:
        raise InputError(f"{path}: no header was found. Begin the table with the row {','.join(COLUMNS)}")
    return series


def _headings(row: Row) -> list[tuple[str, int, str]]:
    """The quantity, index and unit of each cell that heads one of our columns."""
    # A space may part a quantity from its unit, as an underscore or a bracket does.
    matches = ((index, _HEADING.fullmatch(fold("_".join(str(cell).split())))) for index, cell in enumerate(row))
    found = [(match[1] or match[2], index, _unit(match[3])) for index, match in matches if match]
    # Beside a column of combinations, one of cases is some other program's, and is ignored.
    stands_in = all(quantity != "combination" for quantity, _, _ in found)
    return [("combination" if stands_in and quantity == "case" else quantity, i, unit) for quantity, i, unit in found]


def _unit(cell: object) -> str:
    return re.sub(r"[\W_]", "", str(cell or "")).casefold()


def _read_body(sheet: Sheet, header_number: int, header: Row, problems: Problems) -> Iterator[Series]:
    place = f"{sheet.prefix}{header_number}"
    indices, units = _columns(header, place)
    numbers, rows = _data_rows(sheet, header, indices, problems)
    if rows and any(_unit(cell) in known for cell, known in zip(rows[0][2:], _UNITS.values(), strict=True)):
        factors = _factors(units, [_unit(cell) for cell in rows[0][2:]], place)
        numbers, rows = numbers[1:], rows[1:]
    else:
        factors = _factors(units, units, place)
    values = _values(sheet, numbers, rows, problems) * factors
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    key = cache(lambda cell: fold(_name(cell)))
    for index, row in enumerate(rows):
        groups[key(row[0]), key(row[1])].append(index)
    for group in groups.values():
        member, combination = map(_name, rows[group[0]][:2])
        if member and combination:
            yield Series(member, combination, f"{sheet.prefix}{numbers[group[0]]}", values[group])
            continue
        for index in group:
            fault = f"the {'combination' if member else 'member'} is blank. Give it on every row."
            problems.add(f"{sheet.prefix}{numbers[index]}", fault, "rows without a name")


def _columns(header: Row, place: str) -> tuple[list[int], list[str]]:
    """Where each of our columns is, and the units in the headings of the numeric ones."""
    headings = _headings(header)
    chosen, faults = [], []
    for quantity, name in _NAMES.items():
        candidates = [(index, unit) for other, index, unit in headings if other == quantity]
        if len(candidates) == 1:
            chosen += candidates
        elif candidates:
            faults.append(f"{place}: {len(candidates)} columns could be {name}. Remove or rename all but one.")
        else:
            faults.append(f"{place}: the column {name} is missing. The header needs {', '.join(COLUMNS)}.")
    if faults:
        raise InputError(*faults)
    return [index for index, _ in chosen], [unit for _, unit in chosen[2:]]


def _factors(in_header: list[str], below: list[str], place: str) -> list[float]:
    factors, faults = [], []
    for (quantity, known), first, second in zip(_UNITS.items(), in_header, below, strict=True):
        name = _NAMES[quantity]
        if first and second and first != second:
            faults.append(f"{place}: {name} has one unit in the header and another below it. Make them agree.")
        elif (first or second) not in known:
            faults.append(f"{place}: the column {name.partition('_')[0]} has no known unit. Head it {name}.")
        else:
            factors.append(known[first or second])
    if faults:
        raise InputError(*faults)
    return factors


def _data_rows(sheet: Sheet, header: Row, indices: list[int], problems: Problems) -> tuple[list[int], list[Row]]:
    """Our cells of each row that holds data, and the numbers of those rows."""
    width = max(index for index, cell in enumerate(header) if not _blank(cell)) + 1
    heading = [header[index] for index in indices]
    numbers: list[int] = []
    rows: list[Row] = []
    for number, row in sheet.rows:
        cells = [row[index] if index < len(row) else None for index in indices]
        if all(map(_blank, cells)) or cells == heading or (row and str(row[0]).lstrip().startswith("#")):
            continue
        # In a text file a cell too many shifts its neighbours into the wrong columns.
        if isinstance(row, list) and not all(map(_blank, row[width:])):
            fault = "this row has more cells than the header. With decimal commas, part the cells with semicolons."
            problems.add(f"{sheet.prefix}{number}", fault, "rows with too many cells")
            cells[2:] = [_REPORTED] * len(_UNITS)
        elif all(map(_blank, cells[1:])):
            fault = f"{quoted(cells[0])} stands alone in its row. Complete the row, or begin a note with #."
            problems.add(f"{sheet.prefix}{number}", fault, "incomplete rows")
            continue
        numbers.append(number)
        rows.append(cells)
    return numbers, rows


def _values(sheet: Sheet, numbers: list[int], rows: list[Row], problems: Problems) -> Array:
    cells = [cell for row in rows for cell in row[2:]]
    texts = [cell for cell in cells if isinstance(cell, str)]
    marks = decimal_marks(texts)
    mark = next(iter(marks)) if len(marks) == 1 else None if marks else sheet.mark
    values = plain_numbers(texts, mark) if mark and len(texts) == len(cells) else None
    if values is None:
        values = []
        for index, cell in enumerate(cells):
            try:
                values.append(_number(cell, mark))
            except ValueError as error:
                values.append(math.nan)
                row, column = divmod(index, len(_UNITS))
                place = f"{sheet.prefix}{numbers[row]}: {COLUMNS[2 + column]}"
                problems.add(place, str(error), "cells that are not numbers")
    return np.array(values, dtype=float).reshape(-1, len(_UNITS))


def _number(cell: object, mark: str | None) -> float:
    if cell is _REPORTED:
        return math.nan
    if _blank(cell):
        raise ValueError("the cell is empty, or holds a formula that was never calculated. Write 0 for no force.")
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) <= LARGEST:
        return cell
    return parse_number(str(cell).strip().removeprefix("'"), mark)


def _name(cell: object) -> str:
    """A workbook stores the name 101 as a number."""
    return "" if cell is None else tidy(f"{cell:.15g}" if isinstance(cell, float) else str(cell))


def _blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())
