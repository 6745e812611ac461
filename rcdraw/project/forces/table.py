"""Force tables: a row for each member, combination and station."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from operator import itemgetter
from pathlib import Path

import numpy as np

from rcdraw.reading.cells import HEADER_WITHIN, Row, Sheet, is_blank, is_empty, is_note, read_sheets, text_of
from rcdraw.reading.files import read_bytes
from rcdraw.reading.limits import TABLE_MB
from rcdraw.reading.names import fold, key, quoted, translated
from rcdraw.reading.numbers import LOST_POINT, decimal_mark, lost_point, number_of, plain_numbers
from rcdraw.reading.problems import Problems
from rcdraw.reading.units import UNITS
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Array

COLUMNS = ("member", "combination", "x_m", "N_kN", "Vy_kN", "Vz_kN", "T_kNm", "My_kNm", "Mz_kNm")
KILO = np.array([1e3, 1e3, 1e3, 1e6, 1e6, 1e6])
"""The kN and kNm of the six forces, in N and mm."""
_UNITS = (
    {"x": UNITS["length"]}
    | dict.fromkeys(("n", "vy", "vz"), UNITS["force"])
    | dict.fromkeys(("t", "my", "mz"), UNITS["moment"])
)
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
    return series_in(read_sheets(read_bytes(path, TABLE_MB), path, lambda row: len(_headings(row))), path, problems)


def series_in(sheets: Sequence[Sheet], path: Path, problems: Problems) -> list[Series]:
    """Every sheet that has the header is read, so beams and columns may have a sheet each."""
    series: list[Series] = []
    faults, found = Problems(), False
    for sheet in sheets:
        for index, (_, row) in enumerate(sheet.rows[:HEADER_WITHIN]):
            if len(_headings(row)) >= 3:
                found = True
                with faults.at():
                    series += _read_body(sheet, index, problems)
                break
    if not found:
        raise InputError(f"{path}: no header was found. Begin the table with the row {','.join(COLUMNS)}")
    faults.raise_any()
    return series


def _headings(row: Row) -> list[tuple[str, int, str]]:
    """The quantity, index and unit of each cell that heads one of our columns."""
    # A space may part a quantity from its unit, as an underscore or a bracket does.
    matches = ((index, _HEADING.fullmatch(fold("_".join(str(cell).split())))) for index, cell in enumerate(row))
    found = [(match[1] or match[2], index, key(match[3])) for index, match in matches if match]
    # Beside a column of combinations, one of cases is some other program's, and is ignored.
    stands_in = all(quantity != "combination" for quantity, _, _ in found)
    return [("combination" if stands_in and quantity == "case" else quantity, i, unit) for quantity, i, unit in found]


def _read_body(sheet: Sheet, header_index: int, problems: Problems) -> Iterator[Series]:
    header_number, header = sheet.rows[header_index]
    place = f"{sheet.prefix}{header_number}"
    indices, units = _columns(header, place)
    numbers, rows = _data_rows(sheet, header_index, indices, problems)
    if rows and any(key(cell) in known for cell, known in zip(rows[0][2:], _UNITS.values(), strict=True)):
        factors = _factors(units, [key(cell) for cell in rows[0][2:]], place)
        # The row of units comes again wherever the header does.
        kept = [index for index, row in enumerate(rows) if row != rows[0]]
        numbers, rows = [numbers[index] for index in kept], [rows[index] for index in kept]
    else:
        factors = _factors(units, units, place)
    values = _values(sheet, numbers, rows, problems) * factors
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    folded = cache(lambda cell: fold(text_of(cell)))
    for index, row in enumerate(rows):
        groups[folded(row[0]), folded(row[1])].append(index)
    for group in groups.values():
        member, combination = map(text_of, rows[group[0]][:2])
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
        elif theirs := next((text for text in map(text_of, header) if translated(text, [name])), ""):
            faults.append(f"{place}: the column {name} is missing. If it is {quoted(theirs)}, head it {name}.")
        else:
            faults.append(f"{place}: the column {name} is missing. The header needs {', '.join(COLUMNS)}.")
    if faults:
        raise InputError(*faults)
    return [index for index, _ in chosen], [unit for _, unit in chosen[2:]]


def _factors(in_header: list[str], below: list[str], place: str) -> list[float]:
    factors, faults = [], []
    for (quantity, known), first, second in zip(_UNITS.items(), in_header, below, strict=True):
        name = _NAMES[quantity]
        if first and second and known.get(first) != known.get(second):
            faults.append(f"{place}: {name} has one unit in the header and another below it. Make them agree.")
        elif (first or second) not in known:
            faults.append(f"{place}: the column {name.partition('_')[0]} has no known unit. Head it {name}.")
        else:
            factors.append(known[first or second])
    if faults:
        raise InputError(*faults)
    return factors


def _data_rows(sheet: Sheet, header_index: int, indices: list[int], problems: Problems) -> tuple[list[int], list[Row]]:
    """Our cells of each row that holds data, and the numbers of those rows."""
    header, body = sheet.rows[header_index][1], sheet.rows[header_index + 1 :]
    width = max(index for index, cell in enumerate(header) if not is_empty(cell)) + 1
    pick, last = itemgetter(*indices), max(indices)
    heading = pick(header)
    # An empty last column takes up the cell that a decimal comma adds, so that only the row's length gives it away.
    counted = sheet.delimiter == "," and last < width - 1
    usual = Counter(len(row) for _, row in body).most_common(1)[0][0] if counted and body else math.inf
    numbers: list[int] = []
    rows: list[Row] = []
    for number, row in body:
        cells = pick(row) if len(row) > last else tuple(row[index] if index < len(row) else None for index in indices)
        if is_blank(cells) or cells == heading or is_note(row):
            continue
        # In a text file a cell too many shifts its neighbours into the wrong columns.
        if sheet.delimiter and (not is_blank(row[width:]) or len(row) > max(usual, len(header))):
            fault = "this row has more cells than the header. With decimal commas, part the cells with semicolons."
            problems.add(f"{sheet.prefix}{number}", fault, "rows with too many cells")
            cells = (*cells[:2], *[_REPORTED] * len(_UNITS))
        elif is_blank(cells[1:]):
            fault = f"{quoted(cells[0])} stands alone in its row. Complete the row, or begin a note with #."
            problems.add(f"{sheet.prefix}{number}", fault, "incomplete rows")
            continue
        numbers.append(number)
        rows.append(cells)
    return numbers, rows


def _values(sheet: Sheet, numbers: list[int], rows: list[Row], problems: Problems) -> Array:
    cells = [cell for row in rows for cell in row[2:]]
    texts = [cell for cell in cells if isinstance(cell, str)]
    mark = decimal_mark(texts, sheet.mark)
    if mark and len(texts) == len(cells) and (plain := plain_numbers(texts, mark)) is not None:
        return plain.reshape(-1, len(_UNITS))
    values = np.full((len(rows), len(_UNITS)), math.nan)
    for index, cell in enumerate(cells):
        row, column = divmod(index, len(_UNITS))
        try:
            values[row, column] = _number(cell, mark)
        except ValueError as error:
            place = f"{sheet.prefix}{numbers[row]}: {COLUMNS[2 + column]}"
            problems.add(place, str(error), "cells that are not numbers")
    for column, name in enumerate(COLUMNS[2:] if texts else ()):
        if (lost := lost_point(cells[column :: len(_UNITS)])) is not None:
            problems.add(f"{sheet.prefix}{numbers[lost]}: {name}", LOST_POINT)
            values[:, column] = math.nan
    return values


def _number(cell: object, mark: str | None) -> float:
    if is_empty(cell):
        raise ValueError("the cell is empty, or holds a formula that was never calculated. Write 0 for no force.")
    return math.nan if cell is _REPORTED else number_of(cell, mark)
