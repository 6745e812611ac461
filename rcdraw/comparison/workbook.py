"""`comparison.xlsx`: the variants side by side, the steel of every member by cause, and what fails."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from rcdraw.comparison.figures import GROUPS, Comparison, Field, Value, label, member_rows
from rcdraw.text.plaintext import printable
from rcdraw.text.wording import cure_text, rule_text
from rcdraw.writers.workbook import put, save
from rcdraw_symbols import words

BOLD, FAILING = Font(bold=True), Font(bold=True, color="C00000")
GREY, RED = PatternFill("solid", fgColor="E4E4E4"), PatternFill("solid", fgColor="FBE3E4")


def write_xlsx(comparison: Comparison, path: Path) -> None:
    say, book = words("comparison", comparison.language), Workbook()
    book.remove(book.active)
    _side_by_side(book.create_sheet(say["sheet.variants"]), comparison)
    fields = [*map(Field, ("variant", "member", "kind", "storey", "status")), Field("steel_kg", 1)]
    fields += [field._replace(places=field.places or 1) for field in GROUPS["causes"]]
    _listed(book.create_sheet(say["sheet.members"]), comparison, fields, list(_members(comparison, fields)))
    if failures := list(_failures(comparison)):
        fields = [Field("variant"), Field("rule"), Field("failed_checks", 0), Field("member"), Field("ratio", 2)]
        _listed(book.create_sheet(say["sheet.failures"]), comparison, [*fields, Field("cure")], failures)
    book.properties.creator, book.properties.title = "rcdraw", printable(comparison.title)
    save(book, path)


def _side_by_side(sheet: Any, comparison: Comparison) -> None:
    language, say = comparison.language, words("comparison", comparison.language)
    put(sheet, 1, 1, f"{comparison.title}: {say['title']}").font = Font(bold=True, size=13)
    fields: list[Field | str] = [Field("variant"), Field("status"), Field("failed_checks", 0), Field("project")]
    for group in GROUPS:
        fields += [say[f"group.{group}"], *own] if (own := comparison.fields(group)) else []
    for line, field in enumerate(fields, start=3):
        if isinstance(field, str):
            put(sheet, line, 1, field).font = BOLD
            continue
        put(sheet, line, 1, label(field.key, language))
        for column, row in enumerate(comparison.rows, start=2):
            cell = _cell(sheet, line, column, say[f"status.{row['status']}"] if line == 4 else row[field.key], field)
            cell.alignment = Alignment(horizontal="right", vertical="top", wrap_text=True)
            if row["status"] != "passed":
                cell.fill, cell.font = RED, FAILING if line < 6 else Font()
            elif line == 3:
                cell.fill, cell.font = GREY, BOLD
    for line, text in enumerate([*comparison.verdict(language), *comparison.notes(language)], start=len(fields) + 4):
        put(sheet, line, 1, text)
    _lay_out(sheet, [38, *[22] * len(comparison.rows)], "B5")


def _members(comparison: Comparison, fields: Sequence[Field]) -> Iterator[list[Value]]:
    say, kinds = words("comparison", comparison.language), words("schedule", comparison.language)
    for outcome, result in comparison.results:
        for row in member_rows(result):
            row |= {"kind": kinds[f"kind_{row['kind']}"], "status": say[f"status.{row['status']}"]}
            yield [outcome.variant.name, *(row[field.key] for field in fields[1:])]


def _failures(comparison: Comparison) -> Iterator[list[Value]]:
    language = comparison.language
    for outcome in comparison.outcomes:
        for problem in outcome.problems:
            yield [outcome.variant.name, problem, None, None, None, None]
        for check, count in outcome.result.failures if outcome.result else ():
            ratio = float(check.ratio) if check.ratio < float("inf") else "∞"
            yield [
                outcome.variant.name,
                rule_text(check, language),
                count,
                check.member,
                ratio,
                cure_text(check, language),
            ]


def _listed(sheet: Any, comparison: Comparison, fields: Sequence[Field], rows: Sequence[Sequence[Value]]) -> None:
    for column, field in enumerate(fields, start=1):
        head = put(sheet, 1, column, label(field.key, comparison.language))
        head.font, head.fill, head.alignment = BOLD, GREY, Alignment(vertical="center", wrap_text=True)
        for line, row in enumerate(rows, start=2):
            _cell(sheet, line, column, row[column - 1], field)
    widths = [
        max(len(value) if isinstance(value, str) else 0 for value in column) for column in zip(*rows, strict=True)
    ]
    _lay_out(sheet, [min(max(width + 2, 15), 70) for width in widths], "A2")
    sheet.row_dimensions[1].height = 48
    sheet.auto_filter.ref = sheet.dimensions


def _cell(sheet: Any, line: int, column: int, value: Value, field: Field) -> Any:
    cell = sheet.cell(line, column) if value is None else put(sheet, line, column, value)
    if field.places is not None:
        cell.number_format = f"{0:.{field.places}f}"
    return cell


def _lay_out(sheet: Any, widths: Sequence[float], frozen: str) -> None:
    for column, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = frozen
    sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
