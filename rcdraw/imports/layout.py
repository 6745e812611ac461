"""The text of an imported project."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import tomlkit

from rcdraw.imports.entries import Keys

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
_OPENED = ("ids",)
"""Tables within tables that are too long for one line."""


def project_text(keys: Keys, comments: Sequence[str]) -> str:
    lines = [
        f"# {line}".rstrip()
        for comment in comments
        for line in textwrap.wrap(comment, WIDTH, subsequent_indent="  ") or [""]
    ]
    lines += _pairs({name: value for name, value in keys.items() if not isinstance(value, dict | list)}, remarks=True)
    for name, value in keys.items():
        if isinstance(value, dict):
            named = name in ("lone", "combinations", "cases", "points", "storeys")
            lines += [
                "",
                _remarked(f"[{name}]", name),
                *_pairs({k: v for k, v in value.items() if named or k not in _OPENED}, not named),
            ]
            for inner in (inner for inner in _OPENED if not named and inner in value):
                lines += ["", f"[{name}.{inner}]", *_pairs(value[inner], remarks=False)]
        elif isinstance(value, list):
            lines += [line for entry in value for line in ("", f"[[{name}]]", *_pairs(entry, remarks=True))]
    return "\n".join(lines) + "\n"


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
