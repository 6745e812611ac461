"""Opening a model, and the units and property sets of what it holds."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ifcopenshell
from ifcopenshell.util.unit import get_prefix_multiplier

from rcdraw.reading.files import ZIP, check_unpacked, decode, read_bytes
from rcdraw.reading.limits import IFC_MB
from rcdraw.text.plaintext import printable
from rcdraw_design.errors import InputError

Entity = Any
"""An entity of ifcopenshell, or one of its files."""

AGAIN = "Export the model again as IFC2X3, IFC4 or IFC4X3, in a .ifc or .ifczip file."
MALFORMED = (ValueError, TypeError, AttributeError, LookupError, ArithmeticError, RuntimeError)
"""What reading an entity raises when it breaks the schema."""


def reason_of(error: Exception) -> str:
    """A plain ValueError is ours, and is worded to follow "since"."""
    return str(error) if type(error) is ValueError else "its entities break the schema"


def read_text(path: Path) -> str:
    """Each character stands for one byte of the file, or of the model inside an archive. UTF-16 becomes UTF-8."""
    data = read_bytes(path, IFC_MB)
    if data.startswith(ZIP):
        data = _unpacked(data, path)
    if b"I\0S\0O\0" in data[:4000]:
        data = decode(data, path).encode()
    text = data.decode("latin-1")
    if "ISO-10303-21" not in text[:2000]:
        raise InputError(f"{path}: this is not an IFC model in text form. {AGAIN}")
    if "END-ISO-10303-21" not in text:
        raise InputError(f"{path}: the file is cut short. {AGAIN}")
    return text


def _unpacked(data: bytes, path: Path) -> bytes:
    try:
        check_unpacked(data, path, IFC_MB, "Export one building at a time.")
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # macOS packs a hidden twin beside each file.
            models = [one for one in archive.infolist() if re.fullmatch(r"(?is)(?!__MACOSX/).*\.ifc", one.filename)]
            if len(models) > 1:
                raise InputError(f"{path}: it holds {len(models)} models. Unpack it, and name one.")
            return archive.open(models[0]).read(models[0].file_size) if models else b""
    except (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path}: cannot be unpacked ({error}). {AGAIN}") from None


def open_model(text: str, path: Path) -> Entity:
    declared = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", text)
    schema = declared[1].upper() if declared else ""
    if not schema.startswith(("IFC2X3", "IFC4")):
        raise InputError(f"{path}: its schema, {schema or 'which it does not name'}, cannot be read. {AGAIN}")
    # The log is shared by the whole process, and the validator of the library leaves it in JSON.
    ifcopenshell.ifcopenshell_wrapper.set_log_format_text()
    ifcopenshell.get_log()
    try:
        model = ifcopenshell.file.from_string(_escaped(text[text.index("ISO-10303-21") :]))
        projects = model.by_type("IfcProject")
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise InputError(f"{path}: cannot be read as {schema} ({error}). {AGAIN}") from None
    if not projects:
        raise InputError(f"{path}: it has no IfcProject, and so no units. {AGAIN}")
    return model


def broken_references(path: Path) -> int:
    """Of the model just opened. The parser only logs its faults, and drops what it cannot read."""
    errors = re.findall(r"(?im)^\[error\].*\] (.*)", ifcopenshell.get_log())
    if token := next((error for error in errors if re.search(r"(?i)\btoken\b", error)), ""):
        raise InputError(f"{path}: its text is damaged ({printable(token[:100])}). {AGAIN}")
    return sum("not found" in error for error in errors)


def _escaped(text: str) -> str:
    """The standard allows only ASCII, and the parser drops the rest. Some programs write UTF-8 or Windows-1252."""
    if text.isascii():
        return text
    try:
        text = text.encode("latin-1").decode("utf-8")
    except UnicodeDecodeError:
        text = text.encode("latin-1").decode("cp1252", "replace")
    return re.sub(r"[^\x00-\x7f]+", lambda run: f"\\X4\\{run[0].encode('utf-32-be').hex().upper()}\\X0\\", text)


def unit_size(model: Entity, kind: str) -> float | None:
    """In metres, square metres, radians or grams. None when the model declares no unit of that kind."""
    assignment = model.by_type("IfcProject")[0].UnitsInContext
    for unit in assignment.Units if assignment else ():
        if unit.is_a("IfcNamedUnit") and unit.UnitType == f"{kind}UNIT":
            return _size(unit)
    return None


def _size(unit: Entity) -> float:
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue) * _size(factor.UnitComponent)
    if not unit.is_a("IfcSIUnit"):
        raise ValueError(f"the unit #{unit.id()} has no stated size")
    return float(get_prefix_multiplier(unit.Prefix)) ** (2 if unit.Name == "SQUARE_METRE" else 1)


def described_by(model: Entity, name: str) -> Iterator[tuple[Entity, dict[str, Any]]]:
    """Each element that has a property set of that name, itself or through its type, with the values in it."""
    for properties in model.by_type("IfcPropertySet"):
        if properties.Name != name:
            continue
        singles = (entry for entry in properties.HasProperties if entry.is_a("IfcPropertySingleValue"))
        values = {entry.Name: entry.NominalValue.wrappedValue for entry in singles if entry.NominalValue}
        yield from ((element, values) for element in _described(model, properties))


def elements_with(model: Entity, name: str) -> Iterator[tuple[Entity, Any]]:
    """Each element that has a property of that name in any of its sets, with the value."""
    for entry in model.by_type("IfcPropertySingleValue"):
        if entry.Name == name and entry.NominalValue:
            sets = (user for user in model.get_inverse(entry) if user.is_a("IfcPropertySet"))
            value = entry.NominalValue.wrappedValue
            yield from ((element, value) for properties in sets for element in _described(model, properties))


def _described(model: Entity, properties: Entity) -> list[Entity]:
    old = model.schema == "IFC2X3"
    relations = list(properties.PropertyDefinitionOf if old else properties.DefinesOccurrence)
    for kind in properties.DefinesType:
        relations += kind.ObjectTypeOf if old else kind.Types
    return [element for relation in relations for element in relation.RelatedObjects or ()]
