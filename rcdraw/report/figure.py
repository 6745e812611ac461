"""A block of a page, drawn in mm from its top left corner with y downwards. Sizes of text are in points."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rcdraw.report.notation import MM_PER_POINT, width, wrapped

WIDTH = 175.0
"""Of the text on a page."""
BODY, WORKING, SMALL, TINY = 9.0, 8.0, 7.0, 6.2
INK, GREY, RULE, FAINT, WHITE = "1a1a1a", "515862", "b4bac2", "eef1f5", "ffffff"
ACCENT, PALE, GOOD, BAD, DEMAND = "1f4068", "d5e1f0", "1c6b3a", "b3141c", "c8551b"

Align = Literal["left", "centre", "right"]
_SHIFT = {"left": 0.0, "centre": 0.5, "right": 1.0}


class Text(NamedTuple):
    x: float
    y: float
    """The start of its baseline."""
    text: str
    size: float
    colour: str
    bold: bool
    upright: bool


class Reference(NamedTuple):
    """The number of the page on which an anchor lies, right-aligned, and a link to it."""

    x: float
    y: float
    anchor: str
    size: float
    reach: float
    """How far to the left the link extends."""


@cache
def rgb(colour: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(colour))


def leading(size: float) -> float:
    return 1.36 * size * MM_PER_POINT


class Figure:
    """Shapes are kept as PDF operators, which is several times quicker than the canvas. Texts lie above them."""

    def __init__(self, height: float = 0.0) -> None:
        self.height = height
        self.shapes: list[str] = []
        self.texts: list[Text] = []
        self.references: list[Reference] = []

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = SMALL,
        colour: str = INK,
        align: Align = "left",
        bold: bool = False,
        upright: bool = False,
    ) -> None:
        if text:
            shift = _SHIFT[align] and _SHIFT[align] * width(text, size)
            x, y = (x, y + shift) if upright else (x - shift, y)
            self.texts.append(Text(x, y, text, size, colour, bold, upright))

    def write(
        self, text: str, size: float = BODY, colour: str = INK, x: float = 0.0, room: float = 0.0, bold: bool = False
    ) -> None:
        """Add wrapped lines at the foot, and grow by them."""
        for line in wrapped(text, size, room or WIDTH - x):
            self.height += leading(size)
            self.text(x, self.height - 0.27 * leading(size), line, size, colour, bold=bold)

    def rule(self, x0: float, y0: float, x1: float, y1: float, colour: str = RULE, pen: float = 0.12) -> None:
        self.shapes.append(f"{rgb(colour)} RG {pen} w {x0:.2f} {-y0:.2f} m {x1:.2f} {-y1:.2f} l S")

    def box(self, x: float, y: float, across: float, down: float, fill: str = "", stroke: str = "") -> None:
        self._paint(f"{x:.2f} {-y:.2f} {across:.2f} {-down:.2f} re", fill, stroke, 0.15)

    def line(self, points: ArrayLike, colour: str = INK, pen: float = 0.25, dashed: bool = False) -> None:
        path = f"{rgb(colour)} RG {pen} w {_path(points)} S"
        self.shapes.append(f"[1.2 0.8] 0 d {path} [] 0 d" if dashed else path)

    def polygon(self, points: ArrayLike, fill: str = "", stroke: str = "", pen: float = 0.15) -> None:
        self._paint(f"{_path(points)} h", fill, stroke, pen)

    def dots(self, points: Iterable[Sequence[float]], diameter: float, colour: str = INK) -> None:
        """Each is a stroke of almost no length with round ends."""
        strokes = dict.fromkeys(f"{x:.2f} {-y:.2f} m {x + 0.01:.2f} {-y:.2f} l" for x, y in points)
        if strokes:
            self.shapes.append(f"1 J {rgb(colour)} RG {diameter:.2f} w {' '.join(strokes)} S 0 J")

    def _paint(self, path: str, fill: str, stroke: str, pen: float) -> None:
        paints = (f"{rgb(fill)} rg " if fill else "") + (f"{rgb(stroke)} RG {pen} w " if stroke else "")
        self.shapes.append(f"{paints}{path} {'B' if fill and stroke else 'f' if fill else 'S'}")


def _path(points: ArrayLike) -> str:
    return " l ".join([f"{x:.2f} {-y:.2f}" for x, y in np.asarray(points).tolist()]).replace(" l ", " m ", 1) + " l"
