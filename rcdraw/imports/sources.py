"""Telling the format of a file from its contents."""

import re
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from rcdraw.imports.csi import files
from rcdraw.imports.csi.reader import read_csi
from rcdraw.imports.model import Model
from rcdraw.imports.plain import likeness, read_plain
from rcdraw.imports.saf import read_saf
from rcdraw.imports.tables import heading
from rcdraw.reading.cells import HEADER_WITHIN, OLD_WORKBOOK, Row, read_sheets
from rcdraw.reading.files import ZIP, decode, read_bytes
from rcdraw.reading.limits import TABLE_MB
from rcdraw.reading.names import key
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError

FORMATS = "Give an IFC model, a SAF, ETABS or SAP2000 workbook, a SAP2000 text file, or a table of forces and sections."
_CSI_HEADINGS = {"story", "frame", "joint", "uniquename", "outputcase", "station"}
_CSI_HEADINGS |= {"material", "programname", "version", "name"}


def read_model(path: Path, vouched: Sequence[str]) -> Model:
    if _is_ifc(path):
        from rcdraw.imports.ifc.reader import read_ifc

        return read_ifc(path, vouched)
    problems = Problems()
    with problems.at():
        model = _read_tables(read_bytes(path, TABLE_MB), path, vouched, problems)
    problems.raise_any()
    return model


def _is_ifc(path: Path) -> bool:
    """Without reading it all. A file that cannot be read is left for the other reader to explain."""
    with suppress(OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        if not path.is_file():
            return False
        with path.open("rb") as file:
            if b"ISO-10303-21" in file.read(4000).replace(b"\0", b""):
                return True
            with zipfile.ZipFile(file) as archive:
                return any(name.lower().endswith(".ifc") for name in archive.namelist())
    return False


def _read_tables(data: bytes, path: Path, vouched: Sequence[str], problems: Problems) -> Model:
    if not data.strip():
        raise InputError(f"{path}: the file is empty. {FORMATS}")
    if not data.startswith((ZIP, OLD_WORKBOOK)):
        text = _text(data, path)
        if re.search(r"(?im)^[ \t]*+TABLE:.*+\s*+\w++\s*+=", text):
            return read_csi(files.from_text(text, path, problems), vouched)
        _refuse_known(text, path)
    sheets = read_sheets(data, path, _likeness)
    heads = [row for sheet in sheets for _, row in sheet.rows[:HEADER_WITHIN]]
    if any(key(sheet.name).startswith("structural") for sheet in sheets):
        return read_saf(sheets, path, vouched, problems)
    if any(isinstance(cell, str) and files.TITLE.match(cell) for row in heads for cell in row[:3]):
        return read_csi(files.from_sheets(sheets, path, problems), vouched)
    if any(likeness(row) >= 2 for row in heads):
        return read_plain(sheets, path, problems)
    if any({"outputcase", "m3"} <= set(map(heading, row)) for row in heads):
        cure = "Export them with their titles (TABLE: ...), together with the section assignments and definitions."
        raise InputError(f"{path}: these are forces of ETABS or SAP2000 without sections. {cure}")
    raise InputError(f"{path}: its format is not known. {FORMATS}")


def _likeness(row: Row) -> int:
    """A cell that still holds a delimiter was split at the wrong one."""
    cells = [cell for cell in row if not re.search("[,;|]", str(cell))]
    return likeness(cells) + len(_CSI_HEADINGS.intersection(map(heading, cells)))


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
    }
    for pattern, what in known.items():
        if re.search(pattern, text[:20_000], re.MULTILINE):
            raise InputError(f"{path}: this is {what}")
