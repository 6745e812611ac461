"""Bars in place, the concrete around them, and their marks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from rcdraw.cage.shape import Shape
from rcdraw_design.model.structure import Array

Role = Literal["main", "pin", "stirrup", "tie", "horizontal", "inclined", "cap"]
"""A pin is the short bar laid inside the bends of hooked bars. A stirrup is any closed hoop.

The last three belong to walls: the bars along the web, those across a joint, and the U that closes the top.
"""
LINKS: tuple[Role, ...] = ("stirrup", "tie")


@dataclass(frozen=True, eq=False)
class Bars:
    """Equal, parallel bars. A point p of the shape lies in the world at `p @ axes + origin`."""

    host: str
    """The beam line or stack that they are drawn and scheduled with."""
    role: Role
    shape: Shape
    axes: Array
    """Rows: the shape's x, y and z in the world; right-handed."""
    origins: Array
    """One row for each bar."""

    @property
    def count(self) -> int:
        return len(self.origins)

    @property
    def points(self) -> Array:
        """The axes of the bars as polylines in the world, (count, n, 3)."""
        return self.shape.points @ self.axes + self.origins[:, None]

    @cached_property
    def box(self) -> Array:
        """The lowest and the highest world coordinates that the bars reach, (2, 3)."""
        outline, radius = self.shape.points @ self.axes, self.shape.diameter / 2
        low, high = outline.min(axis=0) + self.origins.min(axis=0), outline.max(axis=0) + self.origins.max(axis=0)
        return np.array([low - radius, high + radius])

    def normalised(self) -> "Bars":
        """The same bars, described by the one shape that stands for all ways of reading and turning it."""
        shape = self.shape
        if shape.closed or not shape.bends:
            return self
        bars, backward = self, shape.reversed()
        if _reading(backward) < _reading(shape):
            turn = np.radians(sum(shape.bends) + 180)
            cos, sin = np.cos(turn), np.sin(turn)
            axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ self.axes
            bars = replace(self, shape=backward, axes=axes, origins=self.origins + shape.points[-1] @ self.axes)
        if bars.shape.bends[0] < 0:
            bars = replace(bars, shape=bars.shape.mirrored(), axes=bars.axes * [[1], [-1], [-1]])
        return bars


def fingerprint(bars: Iterable[Bars]) -> list[tuple[object, ...]]:
    """Equal for the same bars in the same places."""
    return [(group.role, group.shape, group.axes.tobytes(), group.origins.tobytes()) for group in bars]


def _reading(shape: Shape) -> tuple[tuple[float, ...], ...]:
    sense = 1 if shape.bends[0] > 0 else -1
    return shape.straights, tuple(sense * bend for bend in shape.bends), shape.mandrels


@dataclass(frozen=True, eq=False)
class Prism:
    outline: Array
    """Anticlockwise corners in plan, (n, 2), without holes."""
    bottom: float
    top: float


@dataclass(frozen=True, eq=False)
class Solid:
    """The concrete of one member. No two solids overlap: joints belong to the uprights."""

    name: str
    kind: Literal["beam", "column", "wall", "stub"]
    """A stub is a piece of foundation or bearing, shown as context and left out of the quantities."""
    host: str
    storey: str
    prisms: tuple[Prism, ...]
    volume: float
    """mm³"""
    formwork: float
    """mm² of sides and soffit that touch no other solid."""


@dataclass(frozen=True, eq=False)
class Cage:
    bars: tuple[Bars, ...]
    solids: tuple[Solid, ...]
    given_marks: Mapping[Shape, int] | None = None
    """Marks carried over from an earlier issue of the drawings."""

    @cached_property
    def marks(self) -> dict[Shape, int]:
        """One number for each shape in the whole project, in order of first use."""
        if self.given_marks is not None:
            return dict(self.given_marks)
        return {shape: mark for mark, shape in enumerate(dict.fromkeys(bars.shape for bars in self.bars), start=1)}

    @cached_property
    def by_host(self) -> dict[str, list[Bars]]:
        hosts: dict[str, list[Bars]] = defaultdict(list)
        for bars in self.bars:
            hosts[bars.host].append(bars)
        return dict(hosts)
