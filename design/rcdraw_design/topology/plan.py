"""Plane geometry of webs and footprints, all of which are convex."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw_design.model.frame import Interval
from rcdraw_design.model.structure import Beam, Member, Point, Upright

TOUCH = 1.0
"""Levels and faces closer than this coincide."""
GRAZE = 20.0
"""A web that overlaps something by less than this only brushes it."""
REACH = 50.0
"""A beam that stops this far short of a support still rests on it."""
SHALLOW = math.sin(math.radians(10))
"""Beams that meet at a smaller angle run along one another rather than across."""

Outline = Sequence[Point]


class Fault(str):
    """A message that also names the members without which the fault would be gone."""

    gist: str
    """What is wrong with each of them, without names."""
    culprits: tuple[str, ...]

    def __new__(cls, message: str, gist: str = "", *culprits: Member) -> "Fault":
        fault = super().__new__(cls, message)
        fault.gist, fault.culprits = gist, tuple(member.name for member in culprits)
        return fault


@dataclass(frozen=True, slots=True)
class Strip:
    """The endless band that a web lies in: x runs along it from `origin`, y to its left."""

    origin: Point
    direction: Point
    half: float

    @classmethod
    def of(cls, beam: Beam) -> "Strip":
        (x0, y0), (x1, y1), length = beam.start, beam.end, beam.length
        return cls(beam.start, ((x1 - x0) / length, (y1 - y0) / length), beam.profile.b / 2)

    def local(self, point: Point) -> Point:
        x, y = point[0] - self.origin[0], point[1] - self.origin[1]
        cos, sin = self.direction
        return x * cos + y * sin, y * cos - x * sin

    def world(self, x: float, y: float) -> Point:
        cos, sin = self.direction
        return self.origin[0] + x * cos - y * sin, self.origin[1] + x * sin + y * cos

    def rectangle(self, start: float, end: float) -> list[Point]:
        """Anticlockwise corners of one stretch."""
        half = self.half
        return [self.world(x, y) for x, y in ((start, -half), (end, -half), (end, half), (start, half))]

    def sine(self, other: "Strip") -> float:
        """Of the angle between the two, without its sign."""
        return abs(self.direction[0] * other.direction[1] - self.direction[1] * other.direction[0])

    def grip(self, outline: Outline) -> float:
        """How much of the width an outline takes up; negative when it lies to one side."""
        across = [self.local(point)[1] for point in outline]
        return min(max(across), self.half) - max(min(across), -self.half)

    def faces(self, outline: Outline) -> Interval | None:
        """The x-range of the part of an outline that is within the strip."""
        return self._within(outline, self.half)

    def crossing(self, outline: Outline) -> Interval | None:
        """The x-range in which the axis is inside an outline."""
        return self._within(outline, 0.0)

    def _within(self, outline: Outline, half: float) -> Interval | None:
        points = [self.local(point) for point in outline]
        found = [x for x, y in points if abs(y) <= half + 1e-6]
        for (x0, y0), (x1, y1) in zip(points, [*points[1:], points[0]], strict=True):
            found += [x0 + (x1 - x0) * (y - y0) / (y1 - y0) for y in (-half, half) if (y0 - y) * (y1 - y) < 0]
        return (tidy(min(found)), tidy(max(found))) if found else None


def tidy(length: float) -> float:
    """Without the noise of rotation, so that equal members come out equal."""
    return round(length, 5) + 0.0


def holds(interval: Interval | None, x: float, slack: float = REACH) -> bool:
    return interval is not None and interval[0] - slack <= x <= interval[1] + slack


def footprint(upright: Upright) -> list[Point]:
    return [(x, y) for x, y in upright.footprint.tolist()]


def band(beam: Beam) -> list[Point]:
    """A web, drawn on past both ends so that whatever meets it there crosses it in full."""
    beyond = 20 * beam.profile.b + beam.length
    return Strip.of(beam).rectangle(-beyond, beam.length + beyond)


def shared_height(first: Member, second: Member) -> float:
    return min(first.top, second.top) - max(first.bottom, second.bottom)


def penetration(first: Outline, second: Outline) -> float:
    """How far one outline must move to be clear of the other; negative when they are apart."""
    a, b = np.array(first), np.array(second)
    edges = np.vstack([a - np.roll(a, 1, axis=0), b - np.roll(b, 1, axis=0)])
    lengths = np.hypot(*edges.T)
    normals = (edges[lengths > 0, ::-1] * [1, -1]).T / lengths[lengths > 0]
    on_a, on_b = a @ normals, b @ normals
    return float(np.minimum(on_a.max(axis=0) - on_b.min(axis=0), on_b.max(axis=0) - on_a.min(axis=0)).min())


def close_pairs(members: Sequence[Member], outlines: Sequence[Outline], gap: float) -> list[tuple[int, int]]:
    """Indices, in order, of the members whose boxes are less than `gap` apart."""
    if not members:
        return []
    boxes = []
    for member, outline in zip(members, outlines, strict=True):
        xs, ys = zip(*outline, strict=True)
        boxes.append(((min(xs), min(ys), member.bottom), (max(xs), max(ys), member.top)))
    low, high = np.array(boxes).transpose(1, 0, 2)
    # A sweep along the longest side of the building. A k-d tree would take longer to import than this takes to run.
    axis = np.ptp(low, axis=0).argmax()
    order = np.argsort(low[:, axis])
    low, high, pairs = low[order], high[order], []
    for first, end in enumerate(np.searchsorted(low[:, axis], high[:, axis] + gap, "right").tolist()):
        later, i = slice(first + 1, end), int(order[first])
        close = (np.maximum(low[first] - high[later], low[later] - high[first]) < gap).all(axis=1)
        pairs += [(min(i, j), max(i, j)) for j in order[later][close].tolist()]
    return sorted(pairs)


def neighbours(members: Sequence[Member]) -> dict[str, list[Member]]:
    """For each member, the others that it may touch."""
    outlines = [
        Strip.of(member).rectangle(-member.profile.b / 2, member.length + member.profile.b / 2)
        if isinstance(member, Beam)
        else footprint(member)
        for member in members
    ]
    near: dict[str, list[Member]] = {member.name: [] for member in members}
    for i, j in close_pairs(members, outlines, 2 * REACH):
        near[members[i].name].append(members[j])
        near[members[j].name].append(members[i])
    return near


def place(point: Point) -> str:
    """A position in plan, for a message."""
    return f"x = {round(point[0]) / 1000:g} m, y = {round(point[1]) / 1000:g} m"
