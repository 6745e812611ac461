"""The text of an imported project."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import tomlkit

from rcdraw.imports.entries import Keys
from rcdraw.text.plaintext import printable

WIDTH = 116
_REMARKS = {
    "ductility": '"A" or "B"',
    "cover_mm": "clear, to the outermost bar",
    "system": "frame, dual-frame, dual-wall, walls, torsional or pendulum",
    "period_s": "the shorter fundamental period of the two directions",
    "tc_s": "the end of the plateau of the spectrum",
    "q": "the behaviour factor of the analysis",
    "soil": '"A" to "E"',
    "G1_kN_m2": "the slab; the members bring their own weight",
    "category": '"A" to "H", "snow" or "snow-high"',
    "span": '"x", "y" or "two-way"',
    "combinations": "uls, seismic, characteristic, frequent, quasi-permanent or ignored",
    "cases": 'G1, G2, Q, Ex, Ey, Tx or Ty; move any other to [combinations] as "ignored"',
    "lone": "each is designed alone; a beam takes support_cm for the width of its supports",
}
_NAMED = ("lone", "combinations", "cases", "points", "storeys")
"""Tables whose keys are names."""


def project_text(keys: Keys, comments: Sequence[str]) -> str:
    wrapped = (
        line
        for comment in comments
        for line in textwrap.wrap(printable(comment), WIDTH, subsequent_indent="  ") or [""]
    )
    lines = [f"# {line}".rstrip() for line in wrapped]
    lines += _pairs({name: value for name, value in keys.items() if not isinstance(value, dict | list)}, remarks=True)
    for name, value in keys.items():
        if isinstance(value, dict):
            lines += _table(name, value)
        elif isinstance(value, list):
            lines += [line for entry in value for line in ("", f"[[{name}]]", *_pairs(entry, remarks=True))]
    return "\n".join(lines) + "\n"


def _table(name: str, keys: Keys) -> Iterator[str]:
    """A table within it that is too long for a line gets a heading of its own."""
    long = {k: v for k, v in keys.items() if name not in _NAMED and isinstance(v, dict) and len(_value(v)) > WIDTH - 10}
    if short := {inner: value for inner, value in keys.items() if inner not in long}:
        yield from ("", _remarked(f"[{name}]", name), *_pairs(short, remarks=name not in _NAMED))
    for inner, value in long.items():
        yield from ("", f"[{name}.{inner}]", *_pairs(value, remarks=False))


def _remarked(line: str, name: str) -> str:
    return f"{line}  # {_REMARKS[name]}" if name in _REMARKS else line


def _pairs(keys: Keys, remarks: bool) -> Iterator[str]:
    for name, value in keys.items():
        start = f"{tomlkit.key(name).as_string()} = "
        line = start + _value(value)
        if len(line) > WIDTH and isinstance(value, list):
            rows = textwrap.wrap(
                ", ".join(map(_value, value)) + ",", WIDTH - 4, break_on_hyphens=False, break_long_words=False
            )
            line = "\n".join((start + "[", *(f"    {row}" for row in rows), "]"))
        yield _remarked(line, name) if remarks else line


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{tomlkit.key(name).as_string()} = {_value(one)}' for name, one in value.items())} }}"
    return tomlkit.item(value).as_string()
