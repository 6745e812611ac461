"""The keys of a project file, as its JSON Schema has them."""

import json
import runpy
from functools import cache
from pathlib import Path

from places import ROOT

FORMAT1 = Path(__file__).with_name("format1")


@cache
def generator():
    return runpy.run_path(str(ROOT / "schema" / "generate.py"))


@cache
def schema():
    """From the code, so that a stale file fails one test only."""
    return json.loads(generator()["text"]())


def shapes(shape, path=""):
    """Every part of a schema with its dotted key, in which `*` stands for a name that the user chooses."""
    yield path.lstrip("."), shape
    for key, inner in shape.get("properties", {}).items():
        yield from shapes(inner, f"{path}.{key}")
    if named := shape.get("additionalProperties"):
        yield from shapes(named, f"{path}.*")
    for inner in [*shape.get("anyOf", ()), *filter(None, [shape.get("items")])]:
        yield from shapes(inner, path)


def keys():
    return {path for path, _ in shapes(schema()) if path and not path.endswith("*")}
