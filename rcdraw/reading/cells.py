"""The cells of a CSV file or a workbook, whichever program saved it."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from rcdraw.reading.files import decode, read_bytes
from rcdraw_design.errors import InputError

LIMIT_MB = 200
UNPACKED_LIMIT_MB = 500
MOST_ROWS = 2_000_000
MOST_COLUMNS = 100
HEADER_WITHIN = 50
"""Rows of titles and notes that may stand above a header."""

Row = Sequence[object]


@dataclass(frozen=True)
class Sheet:
    prefix: str
    """What the number of a row follows in a message."""
    rows: Iterator[tuple[int, Row]]
    mark: str | None = None
    """The decimal mark that the form of the file implies."""


def read_sheets(path: Path, likeness: Callable[[Row], int]) -> Iterator[Sheet]:
    """`likeness` scores a row as the header looked for; the delimiter of a text is the one that scores best."""
    data = read_bytes(path, LIMIT_MB)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old or password-protected workbook. Save it as plain XLSX or as CSV.")
    if data.startswith(b"PK\x03\x04"):
        yield from _workbook(data, path)
    else:
        yield _delimited(decode(data, path), path, likeness)


def _delimited(text: str, path: Path, likeness: Callable[[Row], int]) -> Sheet:
    head = text[:50_000].split("\n")[:HEADER_WITHIN]

    def score(delimiter: str) -> int:
        return max(likeness(line.replace('"', "").split(delimiter)) for line in head)

    delimiter = max(",;\t| ", key=score)
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +$", "", text)

    def rows() -> Iterator[tuple[int, Row]]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            for row in reader:
                yield reader.line_num, row
        except csv.Error:
            raise InputError(f"{path}:{reader.line_num}: a cell does not end. Close its quotes.") from None

    return Sheet(f"{path}:", _limited(rows(), path), "." if delimiter == "," else None)


def _workbook(data: bytes, path: Path) -> Iterator[Sheet]:
    import openpyxl

    damaged = InputError(f"{path}: this is not a sound XLSX workbook. Save it again as XLSX or as CSV.")
    # A damaged workbook fails anywhere in zipfile, the XML parser or openpyxl, with errors of any type.
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(item.file_size for item in archive.infolist())
    except Exception:
        raise damaged from None
    if unpacked > UNPACKED_LIMIT_MB * 2**20:
        raise InputError(f"{path}: it unpacks to more than the limit of {UNPACKED_LIMIT_MB} MB. Save it as CSV.")
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in book.worksheets:
                # Some programs declare a smaller extent than they fill.
                sheet.reset_dimensions()
                rows = (row[:MOST_COLUMNS] for row in sheet.iter_rows(values_only=True))
                sheets.append((sheet.title, list(islice(rows, MOST_ROWS + 1))))
    except Exception:
        raise damaged from None
    for title, cells in sheets:
        yield Sheet(f"{path}: sheet {title}, row ", _limited(enumerate(cells, start=1), path))


def _limited(rows: Iterable[tuple[int, Row]], path: Path) -> Iterator[tuple[int, Row]]:
    for number, row in rows:
        if number > MOST_ROWS:
            raise InputError(f"{path}: longer than the limit of {MOST_ROWS} rows. Export fewer stations.")
        yield number, row
