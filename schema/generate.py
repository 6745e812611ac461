"""Write `project.schema.json`, the project file's JSON Schema for editors: `python schema/generate.py`.

pydantic's own schema describes the values that come out of our validators. An editor needs those that are typed.
"""

import json
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import PlainValidator
from pydantic.fields import FieldInfo

from rcdraw.project.schema import ProjectFile
from rcdraw.project.schema.actions import CaseTable
from rcdraw.project.schema.fields import Choice, Range, Table, as_list
from rcdraw.project.schema.settings import FORMAT

Shape = dict[str, Any]

TARGET = Path(__file__).with_name("project.schema.json")
DESCRIPTIONS = tomllib.loads(TARGET.with_name("descriptions.toml").read_text(encoding="utf-8"))
ANY_NAME = "*"
SCALARS = {bool: "boolean", int: "integer", float: "number", str: ["string", "number"]}
"""A text may be typed as a number, as the name of a grid line often is."""
RATE = {"type": "number", "minimum": 0}
NOT_TEXT: dict[str, Shape] = {
    "format": {"enum": [FORMAT]},
    "cot_theta": {"anyOf": [{"enum": ["balanced", "largest"]}, {"type": "number", "minimum": 1, "maximum": 2.5}]},
    "span": {"anyOf": [{"enum": ["x", "y", "two-way"]}, {"type": "number", "minimum": -360, "maximum": 360}]},
    "zone": {"enum": [1, 2, 3, 4]},
    "concrete_per_m3": {"anyOf": [RATE, {"type": "object", "additionalProperties": RATE}]},
}
"""The keys with a parser of their own that reads more than text."""
REFUSED = ("openings",)
"""Known only so that the refusal can say why."""


def schema() -> Shape:
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": f"rcdraw project, format {FORMAT}"}
    return head | _table(ProjectFile, ())


def _table(table: type[Table], path: tuple[str, ...]) -> Shape:
    fields = {field.alias or name: field for name, field in table.model_fields.items() if name not in REFUSED}
    shape: Shape = {"type": "object", "additionalProperties": False}
    if required := [key for key, field in fields.items() if field.is_required()]:
        shape["required"] = required
    shape["properties"] = {key: _key(field, (*path, key)) for key, field in fields.items()}
    return {"anyOf": [shape, shape["properties"]["kind"]]} if table is CaseTable else shape


def _key(field: FieldInfo, path: tuple[str, ...]) -> Shape:
    names = [part for part in path if part != ANY_NAME]
    endings = (".".join(names[start:]) for start in range(len(names)))
    shape = {"description": next((DESCRIPTIONS[ending] for ending in endings if ending in DESCRIPTIONS), "")}
    if not field.is_required() and not field.default_factory and field.default not in (None, ""):
        shape["default"] = field.default
    return shape | _value(field.annotation, field.metadata, path)


def _value(kind: Any, notes: Sequence[Any], path: tuple[str, ...]) -> Shape:
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return _value(parts[0], [*parts[1:], *notes], path)
    rules = list(_rules(notes))
    if any(isinstance(note, PlainValidator) for note in notes):
        return NOT_TEXT.get(path[-1], {"type": "string"})
    if choice := next((rule for rule in rules if isinstance(rule, Choice)), None):
        return {"enum": list(choice.choices)}
    if origin in (Union, UnionType):
        (given,) = (part for part in parts if part is not NoneType)
        return _value(given, notes, path)
    if origin is dict:
        return {"type": "object", "additionalProperties": _value(parts[1], (), (*path, ANY_NAME))}
    if origin is tuple:
        (item,) = set(parts)
        return {"type": "array", "minItems": len(parts), "maxItems": len(parts), "items": _value(item, (), path)}
    if origin is list:
        item = _value(parts[0], (), path)
        many = {"type": "array", **_limits(rules, min_length="minItems", max_length="maxItems"), "items": item}
        return {"anyOf": [item, many]} if any(rule is as_list for rule in rules) else many
    if issubclass(kind, Table):
        return _table(kind, path)
    return {"type": SCALARS[kind], **_limits([r for r in rules if isinstance(r, Range)], low="minimum", high="maximum")}


def _rules(notes: Sequence[Any]) -> Iterator[Any]:
    """The functions of the validators, and the constraints of a `Field`."""
    for note in notes:
        yield from note.metadata if isinstance(note, FieldInfo) else [getattr(note, "func", note)]


def _limits(rules: Sequence[Any], **keywords: str) -> Shape:
    return {word: getattr(rule, name) for name, word in keywords.items() for rule in rules if hasattr(rule, name)}


def text() -> str:
    return _laid_out(schema(), "") + "\n"


def _laid_out(value: Any, indent: str) -> str:
    """A line for each key of the project, which keeps the file short and its changes easy to read."""
    flat, inner = json.dumps(value, ensure_ascii=False), indent + " "
    if '"properties":' not in flat and not (isinstance(value, dict) and flat.count('"description":') > 1):
        return flat
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _laid_out(item, inner) for item in value) + f"\n{indent}]"
    rows = (f"{inner}{json.dumps(key)}: {_laid_out(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(rows) + f"\n{indent}}}"


if __name__ == "__main__":
    TARGET.write_text(text(), encoding="utf-8", newline="\n")
