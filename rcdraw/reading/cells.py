"""The cells of a CSV file or a workbook, whichever program saved it."""

import csv
import io
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from rcdraw.reading import limits
from rcdraw.reading.files import ZIP, check_unpacked, decode
from rcdraw.reading.names import tidy
from rcdraw_design.errors import InputError

HEADER_WITHIN = 50
"""Rows of titles and notes that may stand above a header."""
OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_FEWER = "Export fewer stations, combinations or columns."
_ERROR_VALUE = re.compile(r"#([A-Z]+(/0)?[!?]|N/[AD])")

Row = Sequence[object]


@dataclass(frozen=True)
class Sheet:
    name: str
    """Empty for a text file."""
    prefix: str
    """What the number of a row follows in a message."""
    rows: list[tuple[int, Row]]
    """Those that hold anything, each with its number."""
    delimiter: str = ""

    @property
    def mark(self) -> str | None:
        """The decimal mark that the form of the file implies."""
        return "." if self.delimiter == "," else None


def is_empty(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_blank(row: Row) -> bool:
    return all(map(is_empty, row))


def is_note(row: Row) -> bool:
    """A formula that has failed leaves `#REF!` or `#N/D`, which is no note."""
    first = str(row[0]).strip()
    return first.startswith("#") and not _ERROR_VALUE.fullmatch(first)


def text_of(cell: object) -> str:
    """A workbook stores the name 101 as a number."""
    return "" if cell is None else tidy(f"{cell:.15g}" if isinstance(cell, float) else str(cell))


def read_sheets(data: bytes, path: Path, likeness: Callable[[Row], int]) -> list[Sheet]:
    """`likeness` scores a row as the header looked for; the delimiter of a text is the one that scores best."""
    if data.startswith(OLD_WORKBOOK):
        raise InputError(f"{path}: this is an old or password-protected workbook. Save it as plain XLSX or as CSV.")
    return _workbook(data, path) if data.startswith(ZIP) else [_delimited(decode(data, path), path, likeness)]


def check_extent(rows: int, cells: int, path: Path) -> None:
    if rows > limits.MOST_ROWS:
        raise InputError(f"{path}: longer than the limit of {limits.MOST_ROWS} rows. {_FEWER}")
    if cells > limits.MOST_CELLS:
        raise InputError(f"{path}: larger than the limit of {limits.MOST_CELLS} cells. {_FEWER}")


def _delimited(text: str, path: Path, likeness: Callable[[Row], int]) -> Sheet:
    head = list(islice(filter(str.strip, text[:50_000].split("\n")), HEADER_WITHIN))

    def score(delimiter: str) -> int:
        return max((likeness(line.replace('"', "").split(delimiter)) for line in head), default=0)

    delimiter = max(",;\t| ", key=score)
    check_extent(text.count("\n"), 0, path)
    if delimiter == " ":
        text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
    check_extent(0, text.count(delimiter), path)
    return Sheet("", f"{path}:", list(_records(text, delimiter, path)), delimiter)


def _records(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, Row]]:
    lines = (line[0] for line in re.finditer(r".*\n|.+", text))
    reader, number = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            # A quote that is left open takes the rows below it into its cell.
            if reader.line_num > number and any(cell.partition("\n")[2].count(delimiter) >= 8 for cell in row):
                break
            if "".join(row).strip():
                # Names and numbers repeat, and one copy of each halves the memory of a large table.
                yield number, tuple(map(sys.intern, row))
            number = reader.line_num + 1
        else:
            return
    except csv.Error:
        pass
    raise InputError(f"{path}:{number}: a cell does not end. Close its quotes.")


def _workbook(data: bytes, path: Path) -> list[Sheet]:
    import openpyxl

    # A damaged workbook fails anywhere in zipfile, the XML parser or openpyxl, with errors of any type.
    try:
        check_unpacked(data, path, limits.WORKBOOK_UNPACKED_MB, "Save it as CSV.")
        with warnings.catch_warnings(action="ignore"):
            return list(_sheets(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True), path))
    except (InputError, MemoryError):
        raise
    except Exception:
        raise InputError(f"{path}: this is not a sound XLSX workbook. Save it again as XLSX or as CSV.") from None


def _sheets(book: Any, path: Path) -> Iterator[Sheet]:
    earlier = cells = 0
    for sheet in book.worksheets:
        # Some programs declare a smaller extent than they fill.
        sheet.reset_dimensions()
        rows: list[tuple[int, Row]] = []
        for number, row in enumerate(sheet.iter_rows(values_only=True), start=1):
            cells += len(row)
            check_extent(max(number, earlier + len(rows)), cells, path)
            if row and not is_blank(row):
                rows.append((number, row))
        earlier += len(rows)
        yield Sheet(sheet.title, f"{path}: sheet {sheet.title}, row ", rows)
