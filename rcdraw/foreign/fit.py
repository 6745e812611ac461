"""From the geometry of one bar to its diameter, its length and, where it is plane, its legs and bends."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from rcdraw.cage.shape import Shape
from rcdraw_design.model.materials import STEEL_DENSITY, bar_area
from rcdraw_design.model.structure import Array

SAMPLES = 16
ALIKE = 1.25
"""The chords of one arc, and the turns between them, differ by no more than this factor."""
WIDEST_TURN = math.radians(46)
"""Between two chords of an arc. Beyond it, a corner is a corner."""
KINK = math.radians(0.5)
"""A smaller change of direction is no bend."""
DIAMETERS = (3.0, 80.0)
"""Outside this range, in mm, a solid is no reinforcing bar: most often the units of the file are wrong."""
FARTHEST = 1e6


@dataclass(frozen=True, eq=False)
class Measured:
    """One bar, in mm."""

    diameter: float
    length: int
    shape: Shape | None
    """None when it is bent in space, or was measured from its surface."""
    samples: Array
    """Points spread along it."""

    @property
    def mass(self) -> float:
        return self.length * bar_area(self.diameter) * STEEL_DENSITY


def measured(diameter: float, length: float, shape: Shape | None, samples: Array) -> Measured:
    if not DIAMETERS[0] <= diameter <= DIAMETERS[1]:
        raise ValueError(f"its diameter measures {round(diameter, 3):g} mm")
    # The first rounding keeps a length that ends in half a millimetre from going either way by chance.
    return Measured(diameter, round(round(length, 3)), shape, samples)


def from_axis(points: Array, diameter: float) -> Measured:
    if not (np.ptp(points, axis=0) < FARTHEST).all():
        raise ValueError(f"its axis reaches over more than {FARTHEST / 1000:g} m")
    diameter, points = round(diameter, 2), points[[True, *(_lengths(points) > 1e-3)]]
    if len(points) < 2:
        raise ValueError("its axis has no length")
    reached = np.concatenate([[0], _lengths(points).cumsum()])
    stations = (np.arange(SAMPLES) + 0.5) / SAMPLES * reached[-1]
    samples = np.column_stack([np.interp(stations, reached, values) for values in points.T])
    points = _without_idle(points)
    normal = _normal(points)
    flat = points - np.outer(points @ normal, normal)
    # A hoop is bent flat, and then sprung aside by about a diameter so that its ends pass.
    sprung = np.ptp(points @ normal) <= 2 * diameter and reached[-1] - _lengths(flat).sum() <= 0.15 * diameter
    if sprung and _lengths(flat).min() > 1e-3:
        shape = _shape(_without_idle(flat), normal, diameter)
        # Without its noise, a leg that ends in half a millimetre is rounded the same way wherever it occurs.
        straights, mandrels = (tuple(round(size, 2) for size in sizes) for sizes in (shape.straights, shape.mandrels))
        return measured(diameter, shape.length, replace(shape, straights=straights, mandrels=mandrels), samples)
    return measured(diameter, _shape(points, None, diameter).length, None, samples)


def _lengths(points: Array) -> Array:
    return np.linalg.norm(np.diff(points, axis=0), axis=1)


def _turns(points: Array) -> tuple[Array, Array]:
    """At each inner point: the change of direction, and a vector along the axis about which it turns."""
    steps = np.diff(points, axis=0)
    about = np.cross(steps[:-1], steps[1:])
    return np.arctan2(np.linalg.norm(about, axis=1), (steps[:-1] * steps[1:]).sum(axis=1)), about


def _without_idle(points: Array) -> Array:
    return points[[True, *(_turns(points)[0] > 1e-5), True]]


def _normal(points: Array) -> Array:
    """Of the plane of the tightest bend."""
    turns, about = _turns(points)
    if not about.any():
        return np.linalg.svd(points - points[0])[2][2]
    lengths = _lengths(points)
    tightest = about[np.argmax(np.where(about.any(axis=1), turns / (lengths[:-1] + lengths[1:]), 0))]
    return tightest / np.linalg.norm(tightest)


def _shape(points: Array, normal: Array | None, diameter: float) -> Shape:
    """Without a `normal` all bends count as turning one way, and only the length of the shape is true."""
    lengths, (turns, about) = _lengths(points), _turns(points)
    if normal is not None:
        turns = np.where(about @ normal < 0, -turns, turns)
    straights, bends, radii = [0.0], list[float](), list[float]()
    pieces = list(_pieces(lengths, turns))
    # A chord leaves its arc at half the turn between two chords; what is left at a joint is a sharp corner.
    halves = [0.0 if last == first else float(turns[first:last].mean()) / 2 for first, last in pieces]
    for index, ((first, last), half) in enumerate(zip(pieces, halves, strict=True)):
        corner = float(turns[first - 1]) - half - halves[index - 1] if first else 0.0
        if first and abs(corner) <= max(KINK, abs(half), abs(halves[index - 1])):
            # Too slight for a corner: the chords were not quite those of a circle.
            if halves[index - 1]:
                radii[-1] *= bends[-1] / (bends[-1] + corner)
                bends[-1] += corner
                corner = 0.0
        elif first:
            straights, bends, radii, corner = [*straights, 0.0], [*bends, corner], [*radii, 0.0], 0.0
        if first == last:
            straights[-1] += float(lengths[first])
        else:
            sweep = 2 * half * (last - first + 1) + corner
            length = float(lengths[first : last + 1].sum()) * half / math.sin(half)
            straights, bends, radii = [*straights, 0.0], [*bends, sweep], [*radii, length / abs(sweep)]
    if any(np.ptp(lengths[first : last + 1]) > 0.01 * lengths[first] for first, last in pieces):
        _join_halves(straights, bends, radii, diameter)
    # A bend of exactly 180° must not pass for a ring through the noise of its coordinates.
    degrees = tuple(round(math.degrees(bend), 3) for bend in bends)
    radii = [radius * bend / math.radians(d) for radius, bend, d in zip(radii, bends, degrees, strict=True)]
    return Shape(cast(int, diameter), tuple(straights), degrees, tuple(2 * radius - diameter for radius in radii))


def _join_halves(straights: list[float], bends: list[float], radii: list[float], diameter: float) -> None:
    """Where arcs are only roughly drawn, a hook may come as two bends with a sliver between. They become one."""
    for index in range(len(bends) - 1, 0, -1):
        (first, second), sliver = bends[index - 1 : index + 1], straights[index]
        alike = first * second > 0 and abs(radii[index] - radii[index - 1]) < 0.05 * radii[index]
        if alike and sliver < diameter / 2 and abs(first + second) < math.pi + KINK:
            sweep = math.copysign(min(abs(first + second), math.pi), first)
            length = radii[index - 1] * abs(first) + sliver + radii[index] * abs(second)
            bends[index - 1], radii[index - 1] = sweep, length / abs(sweep)
            del straights[index], bends[index], radii[index]


def _pieces(lengths: Array, turns: Array) -> Iterator[tuple[int, int]]:
    """The first and the last segment of each straight, which has one, and of each arc, which has three or more."""

    def alike(a: float, b: float) -> bool:
        return 1 / ALIKE <= a / b <= ALIKE

    first = 0
    while first < len(lengths):
        last = first
        while (
            last < len(turns)
            and abs(turns[last]) <= WIDEST_TURN
            and alike(turns[last], turns[first])
            and alike(lengths[last + 1], lengths[first])
        ):
            last += 1
        last = last if last - first >= 2 else first
        yield first, last
        first = last + 1
