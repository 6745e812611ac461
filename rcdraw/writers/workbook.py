"""`schedule.xlsx`: the bar schedule, and the takeoff by member, kind, storey and diameter."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from rcdraw.cage.takeoff import takeoff
from rcdraw.cutting.tables import cutting_tables
from rcdraw.model import Design
from rcdraw.text.plaintext import printable
from rcdraw.writers.schedule import COLUMNS, by_diameter, grouped
from rcdraw.writers.tables import Cell, failing_hosts
from rcdraw.writers.takeoff import AMOUNTS, MEMBER, STEEL, amounts, member_cells, steel_amounts
from rcdraw_symbols import words

Record = Mapping[str, Cell]

HEADER_ROW = 4
FORMATS = {"concrete_m3": "0.000", "formwork_m2": "0.00", "kg_per_m3": "0.0", "metres": "0.00"}
FORMATS |= dict.fromkeys(("mass_kg", *STEEL), "0.00")
TRANSLATED = ("role", "kind")
EPOCH = datetime(1980, 1, 1)
"""The date of everything in the file, so that equal designs give equal bytes."""
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
"""Excel reads `_x0041_` as A, and openpyxl does not guard against it."""


@dataclass(frozen=True)
class _Table:
    name: str
    """A key of the wording, as the columns are."""
    columns: Sequence[str]
    rows: Sequence[Record]
    total: Record


def write_schedule_xlsx(design: Design, path: Path) -> None:
    say = words("schedule", design.project.presentation.language)
    book = Workbook()
    book.remove(book.active)
    warning = say["failures"].format(count=len(design.failures)) if design.failures else ""
    for table in _tables(design, say):
        sheet = book.create_sheet(say[table.name])
        put(sheet, 1, 1, f"{design.project.name}: {say[table.name]}").font = Font(bold=True, size=13)
        put(sheet, 2, 1, warning).font = Font(bold=True, color="C00000")
        _fill(sheet, table, say)
        _lay_out(sheet, table)
    book.properties.creator, book.properties.title = "rcdraw", printable(design.project.name)
    save(book, path)


def _tables(design: Design, say: Mapping[str, str]) -> Iterator[_Table]:
    rows, quantities, failing = grouped(design), takeoff(design), failing_hosts(design)
    total, count = amounts(quantities.total), sum(row.count for row in rows)
    bars = [
        {**row.cells, "member": row.hosts, "group_size": row.times, "count_each": row.count // row.times}
        | {"status": say["not_verified"] if row.host in failing else ""}
        for row in rows
    ]
    counts = ("group_size", "count_each") if any(row.twins for row in rows) else ()
    place = COLUMNS.index("count")
    columns = (*COLUMNS[:place], *counts, *COLUMNS[place:], *(["status"] if failing else []))
    yield _Table("schedule", columns, bars, {"count": count, "mass_kg": total["steel_kg"]})
    yield _Table("by_member", MEMBER + AMOUNTS, [member_cells(entry) for entry in quantities.members], total)
    for key, parts in (("kind", quantities.by_kind), ("storey", quantities.by_storey)):
        yield _Table(f"by_{key}", (key, *AMOUNTS), [{key: n, **amounts(part)} for n, part in parts.items()], total)
    masses = quantities.by_diameter
    sizes = [
        {"diameter_mm": size, "count": sum(row.count for row in own), "metres": sum(row.metres for row in own)}
        | steel_amounts(masses[size])
        for size, own in by_diameter(rows).items()
    ]
    yield _Table("by_diameter", ("diameter_mm", "count", "metres", *STEEL), sizes, {"count": count, **total})
    yield from (_Table(*table) for table in cutting_tables(design))


def put(sheet: Any, row: int, column: int, value: Cell) -> Any:
    if not isinstance(value, str):
        return sheet.cell(row, column, value)
    cell = sheet.cell(row, column, _ESCAPE.sub("_x005F_", printable(value)))
    # Left to itself, openpyxl takes a text that starts with = for a formula.
    cell.data_type = "s"
    if value.lstrip().startswith(("=", "+", "-", "@")):
        # Or Excel would do the same as soon as the cell is edited.
        cell.quotePrefix = True
    return cell


def _fill(sheet: Any, table: _Table, say: Mapping[str, str]) -> None:
    total = {table.columns[0]: say["total"], **table.total}
    for column, key in enumerate(table.columns, start=1):
        head = put(sheet, HEADER_ROW, column, say[key])
        head.font, head.fill = Font(bold=True), PatternFill("solid", fgColor="E4E4E4")
        head.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
        cells = [
            put(sheet, row, column, say[f"{key}_{record[key]}"] if key in TRANSLATED else record[key])
            for row, record in enumerate(table.rows, start=HEADER_ROW + 1)
        ]
        # An empty row keeps the total out of sorting and filtering.
        foot = put(sheet, HEADER_ROW + len(table.rows) + 2, column, total.get(key, ""))
        foot.font, foot.border = Font(bold=True), Border(top=Side("thin"))
        for cell in (*cells, foot) if key in FORMATS else ():
            cell.number_format = FORMATS[key]


def _lay_out(sheet: Any, table: _Table) -> None:
    for column, key in enumerate(table.columns, start=1):
        widest = max((len(cell) for record in table.rows if isinstance(cell := record[key], str)), default=0)
        sheet.column_dimensions[get_column_letter(column)].width = min(max(widest + 2, 14), 90 if key == "cuts" else 45)
    sheet.row_dimensions[HEADER_ROW].height = 48
    sheet.freeze_panes = f"A{HEADER_ROW + 1}"
    sheet.auto_filter.ref = f"A{HEADER_ROW}:{get_column_letter(len(table.columns))}{HEADER_ROW + len(table.rows)}"
    sheet.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight, sheet.sheet_properties.pageSetUpPr.fitToPage = 0, True


def save(book: Any, path: Path) -> None:
    book.properties.created = book.properties.modified = EPOCH
    packed = BytesIO()
    ExcelWriter(book, ZipFile(packed, "w")).save()
    with ZipFile(packed) as source, ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name, EPOCH.timetuple()[:6]), source.read(name), ZIP_DEFLATED)
