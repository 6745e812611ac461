"""The tables of a CSI export, by their titles."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from rcdraw.imports.tables import Table, mark_of
from rcdraw.reading.cells import Row, Sheet, check_extent, is_empty
from rcdraw.reading.names import key, quoted
from rcdraw.reading.problems import Problems
from rcdraw.reading.units import FORCES, LENGTHS, UNITS, system_of
from rcdraw_design.errors import InputError

TITLE = re.compile(r"\s*+\"?TABLE:\s*+\"*+([^\"]{0,200}?)\"*+[\s,;]*+$", re.IGNORECASE)
_PAIR = re.compile(r'(?<![^\s"])([^\s="]++)\s*+=\s*("[^"]*"|[^\s"]*)')
_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+(e[+-]?\d+)?", re.IGNORECASE)
_UNIT_WORDS = {"text", "unitless", "yesno", "deg", "degrees", "sec", "m2", "m3", "m4"}.union(*UNITS.values())


@dataclass
class Tables:
    path: Path
    tables: list[Table]

    def all(self, *titles: str) -> list[Table]:
        """Those that have rows. A long table goes on over several sheets."""
        return [table for title in titles for table in self.tables if key(table.title) == key(title) and table.rows]

    def defining(self, titles: Iterable[str], names: tuple[str, ...]) -> list[Table]:
        """Those that have a row for each name in that column."""
        tables = self.all(*titles)
        for table in tables:
            table.check_distinct(*names)
        return tables

    def lookup(self, titles: Iterable[str], keys: tuple[str, ...], values: tuple[str, ...]) -> dict[str, str]:
        """From one column of some tables to another. Empty values are passed over."""
        tables = [table for table in self.all(*titles) if table.has(*values)]
        pairs = (pair for table in tables for pair in zip(table.texts(*keys), table.texts(*values), strict=True))
        return {name: value for name, value in pairs if value}

    @property
    def program(self) -> str:
        named = (name for table in self.all("Program Control") for name in table.texts("ProgramName", required=False))
        return next(named, "") or ("ETABS" if any(table.has("Story") for table in self.tables) else "SAP2000")


def from_sheets(sheets: Iterable[Sheet], path: Path, problems: Problems) -> Tables:
    found = Tables(path, [table for sheet in sheets for table in _sheet_tables(sheet, problems)])
    # ETABS may declare other units than those of its tables.
    if key(found.program) != "etabs" and found.all("Program Control"):
        _declare_units(found)
    return found


def _sheet_tables(sheet: Sheet, problems: Problems) -> Iterator[Table]:
    title, table, mark = "", None, mark_of(sheet.rows, sheet.mark) or sheet.mark
    for number, row in sheet.rows:
        first = next(cell for cell in row if not is_empty(cell))
        if isinstance(first, str) and (match := TITLE.match(first)):
            title, table = match[1], None
        elif table is None:
            if title and sum(not is_empty(cell) for cell in row) > 1:
                table = Table(title, sheet.prefix, number, row, problems, mark=mark)
                yield table
        elif not table.rows and not table.units and _are_units(row):
            table.units = row
        elif row != table.header and row != table.units:
            table.rows.append((number, row))


def _are_units(row: Row) -> bool:
    """ETABS leaves the row empty where no column has a unit, so it may be missing."""
    words = [key(cell) for cell in row if not is_empty(cell)]
    return not any(word.isdigit() for word in words) and 2 * sum(word in _UNIT_WORDS for word in words) > len(words)


def from_text(text: str, path: Path, problems: Problems) -> Tables:
    """Rows of `Key=Value`, which ` _` continues on the next line."""
    blocks: list[tuple[str, int, list[tuple[int, dict[str, str]]]]] = []
    continued = False
    check_extent(text.count("\n"), text.count("="), path)
    for number, line in enumerate(text.split("\n"), start=1):
        if match := TITLE.match(line):
            blocks.append((match[1], number, []))
        elif blocks and (pairs := {name: _value(value) for name, value in _PAIR.findall(line)}):
            if continued and blocks[-1][2]:
                blocks[-1][2][-1][1].update(pairs)
            else:
                blocks[-1][2].append((number, pairs))
        if line.strip():
            continued = line.rstrip().endswith((" _", "\t_"))
    if not re.search(r"END\s+TABLE\s+DATA", text, re.IGNORECASE):
        raise InputError(f"{path}: the file is cut short, without END TABLE DATA. Export it again.")
    found = Tables(path, [])
    for title, number, rows in blocks:
        header = list(dict.fromkeys(name for _, pairs in rows for name in pairs))
        check_extent(0, len(header) * len(rows), path)
        cells: list[tuple[int, Row]] = [(line, [pairs.get(name) for name in header]) for line, pairs in rows]
        found.tables.append(Table(title, f"{path}:", number, header, problems, cells, mark="."))
    if not found.all("Program Control"):
        raise InputError(f"{path}: it has no table PROGRAM CONTROL, and so no units. Export that table too.")
    _declare_units(found)
    return found


def _value(text: str) -> str:
    """The program writes no thousands, so a comma in a number is its decimal mark."""
    return text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text.strip('"')


def _declare_units(found: Tables) -> None:
    control = found.all("Program Control")[0]
    declared = control.texts("CurrUnits")[0]
    force, length, *_ = (*map(key, re.split(r"[,;]", declared)), "")
    if force not in FORCES or length not in LENGTHS:
        raise InputError(f"{control.place(0)}: the units {quoted(declared)} are not known. Export in KN, m, C.")
    for table in found.tables:
        table.system = system_of(force, length)
