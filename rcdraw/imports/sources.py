"""Telling the format of a file from its contents."""

import io
import re
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from rcdraw.imports.csi import files
from rcdraw.imports.csi.reader import read_csi
from rcdraw.imports.model import Model
from rcdraw.imports.plain import likeness, read_plain
from rcdraw.imports.saf import read_saf, sheet_name
from rcdraw.imports.tables import heading
from rcdraw.reading.cells import HEADER_WITHIN, Row, read_sheets
from rcdraw.reading.files import decode, read_bytes
from rcdraw_design.errors import InputError

LIMIT_MB = 1000
FORMATS = "Give an IFC model, a SAF, ETABS or SAP2000 workbook, a SAP2000 text file, or a table of forces and sections."
_CSI_HEADINGS = {
    "story",
    "frame",
    "joint",
    "uniquename",
    "outputcase",
    "station",
    "material",
    "programname",
    "version",
    "name",
}


def read_model(path: Path, also: Sequence[str]) -> Model:
    data = read_bytes(path, LIMIT_MB)
    if not data.strip():
        raise InputError(f"{path}: the file is empty. {FORMATS}")
    if b"ISO-10303-21" in data[:2000] or any(name.lower().endswith(".ifc") for name in _packed(data)):
        from rcdraw.imports.ifc.reader import read_ifc

        return read_ifc(path, also)
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        text = _text(data, path)
        if re.search(r"(?im)^\s*TABLE:.*\n\s*\w+\s*=", text):
            return read_csi(files.from_text(text, path), also)
        _refuse_known(text, path)
    sheets = [(sheet, list(sheet.rows)) for sheet in read_sheets(path, _likeness)]
    fresh = [replace(sheet, rows=iter(rows)) for sheet, rows in sheets]
    heads = [row for _, rows in sheets for _, row in rows[:HEADER_WITHIN]]
    if any(sheet_name(sheet).startswith("structural") for sheet in fresh):
        return read_saf(fresh, path, also)
    if any(isinstance(cell, str) and files.TITLE.match(cell) for row in heads for cell in row[:3]):
        return read_csi(files.from_sheets(fresh, path), also)
    if any(likeness(row) >= 2 for row in heads):
        return read_plain(fresh, path)
    if any({"outputcase", "m3"} <= set(map(heading, row)) for row in heads):
        cure = "Export them with their titles (TABLE: ...), together with the section assignments and definitions."
        raise InputError(f"{path}: these are forces of ETABS or SAP2000 without sections. {cure}")
    raise InputError(f"{path}: its format is not known. {FORMATS}")


def _likeness(row: Row) -> int:
    """A cell that still holds a delimiter was split at the wrong one."""
    cells = [cell for cell in row if not re.search("[,;|]", str(cell))]
    return likeness(cells) + len(_CSI_HEADINGS.intersection(map(heading, cells)))


def _packed(data: bytes) -> list[str]:
    with suppress(zipfile.BadZipFile, OSError, ValueError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.namelist()
    return []


def _text(data: bytes, path: Path) -> str:
    if path.suffix.lower() in (".edb", ".sdb", ".rvt", ".pln", ".mgb", ".dwg"):
        raise InputError(f"{path}: this is a program's own file. Export the model from that program. {FORMATS}")
    return decode(data, path)


def _refuse_known(text: str, path: Path) -> None:
    known = {
        r"^\$ (PROGRAM INFORMATION|STORIES)": "an ETABS .e2k file, which is not read. Export the tables to a workbook.",
        r"^\*(NODE|UNIT)": "a midas file, which is not read. Export the model as IFC.",
        r"^BF[23]D@": f"a BVBS list of bars, which holds no members. {FORMATS}",
        r"<ifcXML|<ex:iso_10303_28": "ifcXML, which is not read. Export the model as .ifc.",
        r"^ISO-10303-21": "an IFC model in an encoding that IFC does not allow. Export it again.",
    }
    for pattern, what in known.items():
        if re.search(pattern, text[:20_000], re.MULTILINE):
            raise InputError(f"{path}: this is {what}")
