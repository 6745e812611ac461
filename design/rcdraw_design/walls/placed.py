"""The bars of a wall where they finally lie, in the coordinates of its stack."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Links, Placed
from rcdraw_design.model.structure import Array


@dataclass(frozen=True)
class End:
    """The hook at one end of a horizontal bar."""

    angle: float
    tail: float
    """In diameters."""
    tip: tuple[float, float]
    """Its (y, z)."""


@dataclass(frozen=True)
class Horizontal:
    diameter: float
    level: float
    y: float
    extent: tuple[float, float]
    """Along z."""
    ends: tuple[End | None, End | None]


@dataclass(frozen=True, eq=False)
class Inclined:
    diameter: float
    low: Array
    high: Array

    @property
    def area(self) -> float:
        return bar_area(self.diameter)

    @cached_property
    def direction(self) -> Array:
        return (self.high - self.low) / np.linalg.norm(self.high - self.low)

    def at(self, level: float) -> Array:
        """Its (y, z) there."""
        return (self.low + self.direction * (level - self.low[0]) / self.direction[0])[1:]


@dataclass(frozen=True, eq=False)
class PlacedWall(Placed):
    """Its `bars` are the vertical ones."""

    edges: tuple[Links, Links] = (Links(), Links())
    """The hoops at the low and the high end of z, each with its ties."""
    horizontals: tuple[Horizontal, ...] = ()
    ties: Array = field(default_factory=lambda: np.zeros((0, 5)))
    """Those of the web: the level, the z, the least and the greatest y of the axis, and the least hook angle."""
    inclined: tuple[Inclined, ...] = ()
    bends: tuple[tuple[float, float], ...] = ()
    """Each diameter of a horizontal bar, web tie or cap, with its tightest mandrel."""
