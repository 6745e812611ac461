"""Hold a document against the schema, and say what is wrong in the engineer's terms."""

import copy
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar, get_args

from pydantic import ValidationError

from rcdraw.project.document import Document
from rcdraw.project.pending import report_pending
from rcdraw.project.schema import ProjectFile
from rcdraw.project.schema.actions import Actions, GivenForces
from rcdraw.project.schema.bars import OwnBars
from rcdraw.project.schema.fields import Table
from rcdraw.project.schema.geometry import Geometry
from rcdraw.project.schema.presentation import PresentationKeys
from rcdraw.project.schema.settings import Settings
from rcdraw.project.syntax import Key
from rcdraw.reading.names import closest, fold, quoted
from rcdraw.reading.problems import Problems

Part = TypeVar("Part", bound=Table)

MOST_FAULTS = 1_000
"""That are worded. Only the first of them are shown."""
_EXAMPLES = {
    "format": "format = 1 as the first line",
    "concrete": 'it, such as concrete = "C28/35"',
    "cover_mm": "it, such as cover_mm = 30",
}
_EXPECTED = {
    "bool": "true or false",
    "string": "a text in double quotes",
    "dict": "a table: { key = value }",
    "model": "a table: { key = value }",
    "list": "a list in square brackets, or entries under a heading in double brackets: [[beams]]",
    "tuple": "two numbers: [x, y]",
}


_STAND_INS: dict[str, dict[str, object]] = {
    "columns": {"section_cm": "30x30"},
    "walls": {"thickness_cm": 20},
    "beams": {"section_cm": "30x110"},
    "bearings": {"width_cm": 30},
    "lone": {"section_cm": "30x110", "length_m": 3},
}
_DETAILS = ("offset_cm", "flange_cm", "drop_cm", "angle_deg", "flush", "secondary", "support_cm", "built_in", "rib")
"""With the sizes, the keys that say nothing of which members there are."""


@dataclass(frozen=True)
class Parts:
    """Those parts of a file that are sound."""

    settings: Settings | None
    looks: PresentationKeys | None
    geometry: Geometry | None
    actions: Actions | None
    given: GivenForces | None
    own: OwnBars | None
    sketch: Geometry | None = None
    """For a geometry with faulty sizes, the same with stand-ins. It tells the names of the members, and no more."""


def validate(document: Document, problems: Problems) -> Parts:
    pending, data = report_pending(document, problems), document.data
    try:
        whole = ProjectFile.model_validate(data)
    except ValidationError as error:
        _report(error, document, problems, pending)
        geometry = _part(Geometry, data)
        return Parts(
            _part(Settings, data),
            _part(PresentationKeys, data),
            geometry,
            _part(Actions, data),
            _part(GivenForces, data),
            _part(OwnBars, data),
            None if geometry else _part(Geometry, _with_stand_ins(data, error)),
        )
    return Parts(whole, whole, whole, whole, whole, whole)


def _part(part: type[Part], data: dict[str, Any]) -> Part | None:
    own, every = part.spellings(), ProjectFile.spellings()
    # A misspelt key of this part stays in, and spoils it: going on without the key would report false faults.
    meant = {key: fold(key) if fold(key) in every else fold(_meant(key, ProjectFile)) for key in data}
    try:
        return part.model_validate({key: value for key, value in data.items() if meant[key] in own})
    except ValidationError:
        return None


def _with_stand_ins(data: dict[str, Any], error: ValidationError) -> dict[str, Any]:
    data = copy.deepcopy(data)
    for heading, index, name in (fault["loc"][:3] for fault in error.errors()[:MOST_FAULTS] if len(fault["loc"]) >= 3):
        if heading in _STAND_INS and isinstance(entry := _item(_item(data, heading), index), dict):
            stand_in = _STAND_INS[heading].get(str(name))
            if stand_in or name in _DETAILS:
                for typed in [key for key in entry if fold(key) == fold(str(name))]:
                    del entry[typed]
                entry |= {name: stand_in} if stand_in else {}
    return data


def _item(data: Any, part: str | int) -> Any:
    """None where there is none."""
    if isinstance(part, int):
        return data[part] if isinstance(data, list) and part < len(data) else None
    pairs = data.items() if isinstance(data, dict) else ()
    return next((value for name, value in pairs if fold(str(name)) == fold(part)), None)


def _report(error: ValidationError, document: Document, problems: Problems, pending: Collection[str]) -> None:
    faults = error.errors()[:MOST_FAULTS]
    unknown = [fault["loc"] for fault in faults if fault["type"] == "extra_forbidden"]
    misspelt = {(*key[:-1], _meant(str(key[-1]), _table_at(key[:-1]))) for key in unknown}
    for fault in faults:
        key = tuple(part for part in fault["loc"] if part != "[key]")
        typed = _as_typed(key, document.data)
        place = document.place(*typed)
        reported = fold(place) in pending or document.line(*typed) in document.unread
        if not reported and (fault["type"] != "missing" or key not in misspelt):
            problems.add(place, _message(fault, key))


def _as_typed(key: Key, data: Any) -> Key:
    """Without the index that the schema gives to a lone value which stands for a list."""
    for depth, part in enumerate(key):
        if (data := _item(data, part)) is None and isinstance(part, int):
            return key[:depth]
    return key


def _message(fault: Mapping[str, Any], key: Key) -> str:
    kind, context = fault["type"], fault.get("ctx", {})
    if kind == "value_error":
        return str(context["error"])
    if kind == "extra_forbidden":
        return _unknown(str(key[-1]), _table_at(key[:-1]))
    if kind == "missing":
        if isinstance(key[-1], int):
            return "write three numbers: [x, y, z]." if "origin_m" in key else f"write {_EXPECTED['tuple']}."
        return f"this key is missing. Add {_EXAMPLES.get(str(key[0]), 'it') if len(key) == 1 else 'it'}."
    if kind == "too_short":
        return f"too few values. Give at least {context['min_length']}."
    if kind.endswith("too_long"):
        return f"too long. The limit is {context['max_length']}."
    expected = _EXPECTED.get(kind.partition("_")[0])
    return f"{quoted(fault['input'])} does not fit here. " + (f"Write {expected}." if expected else f"{fault['msg']}.")


def _unknown(name: str, table: type[Table]) -> str:
    if table is not ProjectFile and fold(name) in ProjectFile.spellings():
        return "this key belongs at the top of the file. Move it above the first [heading]."
    if meant := _meant(name, table):
        return f"unknown key. Did you mean {meant}?"
    return f"unknown key. Remove it, or use one of {', '.join(table.spellings().values())}."


def _meant(name: str, table: type[Table]) -> str:
    keys = table.spellings().values()
    stem = fold(name).partition("_")[0]
    same_stem = [key for key in keys if "_" in key and fold(key).partition("_")[0] == stem]
    return closest(name, keys) or next(iter(same_stem), "")


def _table_at(key: Key) -> type[Table]:
    table: type[Table] = ProjectFile
    for part in key:
        if part in table.model_fields:
            table = _table_in(table.model_fields[str(part)].annotation) or table
    return table


def _table_in(annotation: Any) -> type[Table] | None:
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation
    return next(filter(None, map(_table_in, get_args(annotation))), None)
