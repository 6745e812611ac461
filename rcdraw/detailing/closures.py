"""Closes off the bars of an upright inside a beam or a joint, with a U that turns back along the bar."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw.detailing.bending import LENGTH_STEP, Corner, arc, stroke
from rcdraw.detailing.pocket import Room
from rcdraw.detailing.site import PROBE_STEP, Curtain, Rods
from rcdraw_design.checks import next_size
from rcdraw_design.codes import Edition
from rcdraw_design.structure import Array

TURNS = np.radians([0, 12, -12, 25, -25, 40, -40, 55, -55, 70, -70])
WIDER = (0.0, 25.0, 50.0, 80.0)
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
        return [(self.apex, 0.0), (self.apex, self.width), (self.apex - self.tail, self.width)]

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

    def _closures(self) -> Iterator[Closure]:
        mandrel, poor = float(self.code.bond.mandrel(self.diameter).value), self.code.bond.poor
        radius = (mandrel + self.diameter) / 2
        for level in self.apexes:
            apex = abs(level - self.face)
            for wider in WIDER:
                turned = apex - radius + poor * (2 * radius + wider) + (math.pi - 2) * radius
                tail = next_size(radius + max(self.needed - turned + 5, 5 * self.diameter), 10)
                yield Closure(apex, 2 * radius + wider, tail, mandrel)

    def _points(self, point: Array, path: Array, directions: Array) -> Array:
        across = point + directions[:, None] * path[:, 1:]
        return np.concatenate(
            [np.broadcast_to(self.face + self.sense * path[:, :1], (*across.shape[:2], 1)), across], axis=-1
        )

    def find(self, points: Array, inward: Array, turning: bool) -> list[tuple[Closure, Array]]:
        """A closure and its direction for each bar. A bar that is also cranked is not `turning`: it must stay plane."""
        radius, closures = self.diameter / 2, list(self._closures())
        reach = max(abs(level - self.face) for level in self.apexes)
        stems = [
            Rods.along(np.array([(self.face + self.sense * x, *point) for x in (-1000, reach)]), radius)
            for point in points
        ]
        found: list[tuple[Closure, Array]] = []
        for index, (point, normal) in enumerate(zip(points, inward, strict=True)):
            turns = TURNS if turning else TURNS[:1]
            directions = np.outer(np.cos(turns), normal) + np.outer(np.sin(turns), [-normal[1], normal[0]])
            obstacles = Rods.joined([self.obstacles, *stems[:index], *stems[index + 1 :]])
            used = list(dict.fromkeys(closure for closure, _ in found))
            fitting = (self._fitting(closure, point, directions, obstacles) for closure in used + closures)
            found.append(next(filter(None, fitting), (closures[0], normal)))
            path = found[-1][0].path(self.diameter, 1e6)
            stems.append(Rods.along(self._points(point, path, found[-1][1][None]), radius + 0.3))
        return found

    def _fitting(
        self, closure: Closure, point: Array, directions: Array, obstacles: Rods
    ) -> tuple[Closure, Array] | None:
        path, radius = closure.path(self.diameter), self.diameter / 2
        tail = path[:, 1] > closure.width - (closure.mandrel + self.diameter) / 4
        points = self._points(point, path, directions)
        options = np.flatnonzero(
            (
                self.curtain.clear(points[:, tail], radius) & self.room.holds(points[:, tail][..., [1, 2, 0]], radius)
            ).all(axis=1)
        )
        for chunk in (options[:1], options[1:]):
            if len(free := chunk[obstacles.clear(points[chunk], radius).all(axis=1)]):
                return closure, directions[free[0]]
        return None
