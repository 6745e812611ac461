"""Everything about a sheet that is a matter of house style: pens, text heights, words and number formats."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from rcdraw.options.presentation import Language, Presentation
from rcdraw_symbols import words
from rcdraw_symbols.drawing import table

SMALL, NORMAL, HEADING, LARGE = 2.0, 2.5, 3.5, 5.0
"""Heights of capitals, mm on paper."""
TINTS = ("shade", "bar-fill")
"""Pens that fill, and go under all else."""


@dataclass(frozen=True)
class Pen:
    layer: str
    width: float
    ink: str
    colour: int
    dashes: tuple[float, ...] = ()
    linetype: str = "Continuous"


@cache
def standard_pens() -> dict[str, Pen]:
    return {name: Pen(**{**pen, "dashes": tuple(pen.get("dashes", ()))}) for name, pen in table("pens").items()}


@dataclass(frozen=True, eq=False)
class Style:
    language: Language
    words: Mapping[str, str]
    pens: Mapping[str, Pen]
    title_block: Mapping[str, Any]

    @classmethod
    def of(cls, presentation: Presentation) -> "Style":
        language, office = presentation.language, presentation.office
        pens = {name: replace(p, layer=office.layers.get(p.layer, p.layer)) for name, p in standard_pens().items()}
        return cls(language, {**words("sheets", language), **office.labels}, pens, table("title_block"))

    def say(self, key: str, **blanks: object) -> str:
        return self.words[key].format(**blanks)


def snap(length: float, step: float) -> float:
    """The nearest multiple of `step`. Halves go up, whatever the noise in the last digits."""
    return math.floor(length / step + 0.5 + 1e-6) * step


def cm(length: float, step: float = 10.0) -> str:
    return f"{snap(length, step) / 10:g}"


def cut_cm(length: float) -> int:
    """A cut length in cm: the schedule's whole millimetres, rounded up."""
    return math.ceil(round(length) / 10)


def level_text(level: float) -> str:
    metres = snap(level, 10) / 1000
    return f"{metres:+.2f}" if metres else "±0.00"
