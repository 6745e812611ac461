"""Closes off the bars of an upright inside a beam or a joint, with a U that turns back along the bar."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from rcdraw.detailing.bending import LENGTH_STEP, Corner, arc, stroke
from rcdraw.detailing.pocket import Room
from rcdraw.detailing.site import PROBE_STEP, Curtain, Rods
from rcdraw_design.checks import next_size
from rcdraw_design.codes import Edition
from rcdraw_design.structure import Array

TURNS = np.radians([0, 12, -12, 25, -25, 40, -40, 55, -55, 70, -70])
WIDER = (0.0, 25.0, 50.0, 80.0, 120.0)
STEP = 20.0


@dataclass(frozen=True)
class Closure:
    """Lengths run from the face at which the bar enters."""

    apex: float
    width: float
    tail: float
    mandrel: float

    @property
    def corners(self) -> list[Corner]:
        turned = [(self.apex, self.width), (self.apex - self.tail, self.width)]
        return [(self.apex, 0.0), *turned * bool(self.width)]

    def path(self, diameter: float, step: float = PROBE_STEP) -> Array:
        radius = (self.mandrel + diameter) / 2
        spring, chord = self.apex - radius, min(step, 2 * PROBE_STEP)
        return np.vstack(
            [
                arc((spring, radius), radius, -math.pi / 2, 0, chord),
                stroke((self.apex, radius), (self.apex, self.width - radius), step),
                arc((spring, self.width - radius), radius, 0, math.pi / 2, chord),
                stroke((spring, self.width), (self.apex - self.tail - LENGTH_STEP, self.width), step),
            ]
        )


@dataclass(frozen=True, eq=False)
class ClosureSearch:
    """In the coordinates of the stack."""

    code: Edition
    diameter: int
    needed: float
    """The anchorage length."""
    face: float
    apexes: Sequence[float]
    """Levels at which the U may turn, in order of preference."""
    room: Room
    curtain: Curtain
    obstacles: Rods

    @property
    def sense(self) -> int:
        return 1 if self.apexes[0] > self.face else -1

    def _closures(self, needed: float) -> list[Closure]:
        mandrel, poor = float(self.code.bond.mandrel(self.diameter).value), self.code.bond.poor
        radius, closures = (mandrel + self.diameter) / 2, []
        for level, wider in product(self.apexes, WIDER):
            apex = abs(level - self.face)
            turned = apex - radius + poor * (2 * radius + wider) + (math.pi - 2) * radius
            tail = next_size(radius + max(needed - turned + 5, 5 * self.diameter), 10)
            closures.append(Closure(apex, 2 * radius + wider, tail, mandrel))
        return closures

    def _points(self, point: Array, path: Array, directions: Array) -> Array:
        across = point + directions[:, None] * path[:, 1:]
        return np.concatenate(
            [np.broadcast_to(self.face + self.sense * path[:, :1], (*across.shape[:2], 1)), across], axis=-1
        )

    def find(self, points: Array, inward: Array, turning: bool) -> list[tuple[Closure, Array]]:
        """A closure and its direction for each bar. A bar that is also cranked is not `turning`: it must stay plane.

        A bar that finds no room gets a short tail, or none, and the checker then refuses its anchorage.
        """
        radius, reach = self.diameter / 2, max(abs(level - self.face) for level in self.apexes)
        stems = np.array([[(self.face + self.sense * x, *point) for x in (-1000, reach)] for point in points])
        whole, short = self._closures(self.needed), self._closures(0.0)
        turns, laid = TURNS if turning else TURNS[:1], [self.obstacles]
        found: list[tuple[Closure, Array]] = []
        for index, (point, normal) in enumerate(zip(points, inward, strict=True)):
            directions = np.outer(np.cos(turns), normal) + np.outer(np.sin(turns), [-normal[1], normal[0]])
            others = Rods.along(np.delete(stems, index, axis=0), radius)
            ways = {c.width: self._ways(c, point, directions, others) for c in whole[: len(WIDER)]}
            used = [closure for closure in dict.fromkeys(closure for closure, _ in found) if closure in whole]
            obstacles = Rods.joined([*laid, others])
            fitting = (self._fitting(c, point, ways[c.width], obstacles) for c in used + whole + short)
            found.append(next(filter(None, fitting), (Closure(reach - LENGTH_STEP, 0.0, 0.0, 0.0), normal)))
            if (closure := found[-1][0]).width:
                laid.append(
                    Rods.along(self._points(point, closure.path(self.diameter, 1e6), found[-1][1][None]), radius + 0.3)
                )
        return found

    def _ways(self, closure: Closure, point: Array, directions: Array, bars: Rods) -> Array:
        """The directions in which a tail of that width comes down inside the hoops, between the ties and the bars."""
        tips, radius = self._points(point, np.array([[0.0, closure.width]]), directions)[:, 0], self.diameter / 2
        return directions[
            self.curtain.clear(tips, radius) & self.room.holds(tips[:, [1, 2, 0]], radius) & bars.clear(tips, radius)
        ]

    def _fitting(
        self, closure: Closure, point: Array, directions: Array, obstacles: Rods
    ) -> tuple[Closure, Array] | None:
        if not len(directions):
            return None
        points, radius = self._points(point, closure.path(self.diameter), directions), self.diameter / 2
        options = np.flatnonzero(obstacles.clear(points[:, ::4], radius).all(axis=1))
        return next(((closure, directions[way]) for way in options if obstacles.clear(points[way], radius).all()), None)
