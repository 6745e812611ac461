"""The shape of a bar, as a bending machine makes it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from rcdraw_design.model.materials import STEEL_DENSITY, bar_area
from rcdraw_design.model.structure import Array

SAG = 0.25
"""How far, in mm, a chord of `Shape.points` may stray from the arc it stands for."""


@dataclass(frozen=True)
class Shape:
    """A plane bar: straights with a bend between each two. Its axis starts at the origin, heading along +x."""

    diameter: int
    straights: tuple[float, ...]
    """Lengths between tangent points; zero between two arcs that touch."""
    bends: tuple[float, ...] = ()
    """Changes of direction in degrees, anticlockwise positive."""
    mandrels: tuple[float, ...] = ()
    """Inner diameter of each bend."""
    closed: bool = False
    """A hoop. Its last side is sprung out of plane, along +z, so that its two ends pass one another."""

    @cached_property
    def radii(self) -> tuple[float, ...]:
        """Radius of the axis in each bend."""
        return tuple((mandrel + self.diameter) / 2 for mandrel in self.mandrels)

    @cached_property
    def length(self) -> float:
        """Along the axis: the length to cut."""
        return sum(self.straights) + sum(r * math.radians(abs(b)) for r, b in zip(self.radii, self.bends, strict=True))

    @property
    def mass(self) -> float:
        """kg, from the length in whole millimetres that the schedule prints."""
        return round(self.length) * bar_area(self.diameter) * STEEL_DENSITY

    @property
    def ring(self) -> bool:
        """A circular hoop: hook, one long arc, hook."""
        return any(abs(bend) > 180 for bend in self.bends)

    @property
    def bend_mandrels(self) -> list[int]:
        """The different ones that the bender needs, smallest first. The circle of a ring takes none."""
        return sorted({round(m) for m, bend in zip(self.mandrels, self.bends, strict=True) if abs(bend) <= 180})

    @cached_property
    def legs(self) -> tuple[float, ...]:
        """Outer dimension of each straight with its bends, as ISO 3766 measures it."""
        reach = [
            (mandrel / 2 + self.diameter) * math.tan(math.radians(min(abs(bend), 90)) / 2) if abs(bend) <= 180 else 0.0
            for mandrel, bend in zip(self.mandrels, self.bends, strict=True)
        ]
        return tuple(map(sum, zip(self.straights, [0.0, *reach], [*reach, 0.0], strict=True)))

    @property
    def pieces(self) -> tuple[Array, ...]:
        """The axis in order: two points for a straight, three for an arc of up to 180°. None has zero length."""
        return _trace(self)[0]

    @property
    def points(self) -> Array:
        """The axis as a polyline, (n, 3)."""
        return _trace(self)[1]

    @property
    def sides(self) -> Array:
        """Start and end of each of `straights`, (n, 2, 3)."""
        return _trace(self)[2]

    @property
    def centres(self) -> Array:
        """Centre of each bend, (n, 3)."""
        return _trace(self)[3]

    def reversed(self) -> "Shape":
        """The same bar, read from its other end."""
        bends = tuple(-bend for bend in self.bends[::-1])
        return replace(self, straights=self.straights[::-1], bends=bends, mandrels=self.mandrels[::-1])

    def mirrored(self) -> "Shape":
        """The same bar, turned over about its first straight."""
        return replace(self, bends=tuple(-bend for bend in self.bends))


@lru_cache(maxsize=8192)
def _trace(shape: Shape) -> tuple[tuple[Array, ...], Array, Array, Array]:
    x = y = z = heading = 0.0
    pieces, sides, centres = [], [], []
    points = [(x, y, z)]
    for index, straight in enumerate(shape.straights):
        start = (x, y, z)
        if shape.closed and not shape.ring and index == len(shape.straights) - 2:
            z += shape.diameter
        x, y = x + straight * math.cos(heading), y + straight * math.sin(heading)
        sides.append((start, (x, y, z)))
        if straight > 0:
            pieces.append(np.array(sides[-1]))
            points.append((x, y, z))
        if index == len(shape.bends):
            break
        sweep = math.radians(shape.bends[index])
        radius = math.copysign(shape.radii[index], sweep)
        centres.append((x - radius * math.sin(heading), y + radius * math.cos(heading), z))
        long = abs(sweep) > math.pi + 1e-9
        rise = shape.diameter * abs(sweep) / math.tau if long else 0.0
        arc = (centres[-1], radius, heading, sweep, rise)
        parts = math.ceil(abs(sweep) / (math.pi / 2)) if long else 1
        knots = _on_arc(*arc, 2 * parts)
        pieces += [np.array(knots[2 * part : 2 * part + 3]) for part in range(parts)]
        points += _on_arc(*arc, math.ceil(abs(sweep) / (2 * math.acos(1 - SAG / abs(radius)))))[1:]
        x, y, z = points[-1]
        heading += sweep
    return tuple(pieces), np.array(points), np.array(sides), np.array(centres).reshape(-1, 3)


def _on_arc(
    centre: tuple[float, float, float], radius: float, heading: float, sweep: float, rise: float, steps: int
) -> list[tuple[float, float, float]]:
    x, y, z = centre
    turns = ((heading + sweep * step / steps, rise * step / steps) for step in range(steps + 1))
    return [(x + radius * math.sin(angle), y - radius * math.cos(angle), z + up) for angle, up in turns]
