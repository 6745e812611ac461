"""Axes with round ticks, on a part of a figure."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rcdraw.report.figure import FAINT, GREY, INK, RULE, SMALL, TINY, Figure
from rcdraw.report.notation import number, width
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.structure import Array


class Area(NamedTuple):
    x: float
    y: float
    across: float
    down: float


def extent(*values: ArrayLike, margin: float = 0.06) -> Interval:
    """A range that holds zero and every finite value, with a margin on the sides that leave zero."""
    flat = np.concatenate([[0.0], *(np.ravel(part) for part in values)])
    flat = flat[np.isfinite(flat)]
    low, high = float(flat.min()), float(flat.max())
    spare = margin * (high - low)
    return (low - spare * (low < 0), high + spare * (high > 0)) if high - low > 1e-9 else (0.0, 1.0)


def ticks(span: Interval, most: float) -> list[float]:
    """At most about `most` steps of 1, 2 or 5."""
    low, high = sorted(span)
    rough = (high - low) / max(most, 2)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * size for size in (1, 2, 5, 10) if power * size >= rough)
    return [step * index for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


class Chart:
    """`x` runs from left to right and `y` from the foot to the top."""

    def __init__(self, figure: Figure, area: Area, x: Interval, y: Interval) -> None:
        self.figure, self.area, self.x, self.y = figure, area, x, y

    def across(self, x: ArrayLike) -> Array:
        return self.area.x + self.area.across * (np.asarray(x) - self.x[0]) / (self.x[1] - self.x[0])

    def down(self, y: ArrayLike) -> Array:
        return self.area.y + self.area.down * (np.asarray(y) - self.y[1]) / (self.y[0] - self.y[1])

    def at(self, x: ArrayLike, y: ArrayLike) -> Array:
        """Points of the figure, (n, 2). What lies outside the chart is held at its edge."""
        x, y = (np.clip(np.nan_to_num(v), min(span), max(span)) for v, span in ((x, self.x), (y, self.y)))
        return np.column_stack(np.broadcast_arrays(self.across(x), self.down(y)))

    def x_axis(self, title: str) -> None:
        area, foot = self.area, self.area.y + self.area.down
        for tick in ticks(self.x, area.across / 9):
            x = float(self.across(tick))
            self.figure.rule(x, area.y, x, foot, FAINT if tick else RULE, 0.15)
            self.figure.text(x, foot + 2.9, number(tick), TINY, GREY, "centre")
        self.figure.text(area.x + area.across / 2, foot + 6.3, title, SMALL, INK, "centre")

    def y_axis(self, title: str) -> None:
        area, marks = self.area, ticks(self.y, self.area.down / 5)
        for tick in marks:
            y = float(self.down(tick))
            self.figure.rule(area.x, y, area.x + area.across, y, FAINT if tick else RULE, 0.15)
            self.figure.text(area.x - 1, y + 0.75, number(tick), TINY, GREY, "right")
        clear = max((width(number(tick), TINY) for tick in marks), default=0.0)
        self.figure.text(area.x - clear - 2.6, area.y + area.down / 2, title, SMALL, INK, "centre", upright=True)

    def frame(self) -> None:
        self.figure.box(*self.area, stroke=RULE)

    def fill(self, x: Array, y: Array, colour: str, edge: str) -> None:
        """Between a curve and zero."""
        self.figure.polygon(self.at(np.r_[x[0], x, x[-1]], np.r_[0.0, y, 0.0]), colour)
        self.figure.line(self.at(x, y), edge, 0.25)


def legend(figure: Figure, x: float, y: float, keys: Sequence[tuple[str, str]]) -> None:
    """Colours and their names, in a row whose baseline is `y`."""
    for colour, name in keys:
        figure.box(x, y - 1.9, 3.6, 2.1, colour)
        figure.text(x + 4.6, y, name)
        x += width(name, SMALL) + 8.5
