"""What stands in the way of a hook, as it appears in the hook's own plane.

Each obstacle becomes a box with rounded corners that the axis of the hook must keep out of. The straights and bends
of every possible hook, in several planes, are then tried at once against the boxes near them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw.cage.boxes import ranges
from rcdraw.cage.segments import dot
from rcdraw.detailing.rods import Rods
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array, Indices

TOUCH = 0.1
MOST_PARTS = 8
FAR = 1e6


@dataclass(frozen=True, eq=False)
class Planes:
    """Planes that share their u axis. `origins` and `sides`, their v axes, have a row for each."""

    origins: Array
    along: Array
    sides: Array

    def points(self, index: int, path: Array) -> Array:
        return self.origins[index] + path[:, :1] * self.along + path[:, 1:] * self.sides[index]

    @cached_property
    def normals(self) -> Array:
        x, y, z = self.along
        return self.sides @ np.array([[0, z, -y], [-z, 0, x], [y, -x, 0]])


@dataclass(frozen=True, eq=False)
class Blocks:
    """Results are indexed by plane, then by stem (a reach with its radius), then by rise."""

    count: int
    """Of the planes."""
    plane: Indices
    boxes: Array
    """Rows: least and greatest u, least and greatest v, and the rounding."""

    @classmethod
    def of(cls, rods: Rods, planes: Planes, radius: float) -> "Blocks":
        """For a bar of that `radius`."""
        offsets = (planes.origins * planes.normals).sum(axis=1)[:, None]
        first, last = planes.normals @ rods.starts.T - offsets, planes.normals @ rods.ends.T - offsets
        touch = rods.radii + radius - TOUCH
        plane, rod = _pairs((np.minimum(first, last) < touch) & (np.maximum(first, last) > -touch))
        w, touch = first[plane, rod], touch[rod]
        dw = last[plane, rod] - w
        dw[np.abs(dw) < 1e-6] = 1e-6
        one, other = ((-touch - w) / dw).clip(0, 1), ((touch - w) / dw).clip(0, 1)
        enter, within = np.minimum(one, other), np.abs(other - one)
        start = rods.starts.take(rod, axis=0) - planes.origins.take(plane, axis=0)
        step, side = (rods.ends - rods.starts).take(rod, axis=0), planes.sides.take(plane, axis=0)
        begins = np.array([start @ planes.along, dot(start, side), w])
        steps = np.array([step @ planes.along, dot(step, side), dw])
        # A rod that slants across the plane, or in it, is cut into parts, since one box would be much too large.
        du, dv, across = np.abs(steps) * within
        parts = np.maximum(np.minimum(du, dv) / 3, np.minimum(np.maximum(du, dv) / 4, across / 2))
        parts = np.ceil(parts).clip(1, MOST_PARTS).astype(int)
        row, rank = ranges(np.zeros_like(parts), parts)
        begins, steps, enter, share = (
            begins.take(row, axis=1),
            steps.take(row, axis=1),
            enter[row],
            (within / parts)[row],
        )
        one, other = begins + steps * (enter + rank * share), begins + steps * (enter + (rank + 1) * share)
        low, high = np.minimum(one, other), np.maximum(one, other)
        rounding = _half_chord(touch[row], _outside(low[2], high[2], 0.0))
        return cls(len(planes.sides), plane[row], np.array([low[0], high[0], low[1], high[1], rounding]))

    def run(self, start: float) -> Array:
        """How far the bar can go straight on from u = `start`."""
        u0, u1, v0, v1, rounding = self.boxes
        half, free = _half_chord(rounding, _outside(v0, v1, 0.0)), np.full(self.count, FAR)
        np.minimum.at(free, self.plane, np.where((half > 0) & (u1 > start), u0 - half, FAR))
        return free

    def _near(self, low: Array, high: Array, axis: int = 0) -> tuple[Indices, Indices, Array]:
        """For each range of u (axis 0) or v (1) and each box that reaches into it: the range, the plane and the box."""
        first, last = self.boxes[2 * axis] - self.boxes[4], self.boxes[2 * axis + 1] + self.boxes[4]
        some = ((first <= high.max(initial=-FAR)) & (last >= low.min(initial=FAR))).nonzero()[0]
        row, box = _pairs((first[some] <= high[:, None]) & (last[some] >= low[:, None]))
        box = some[box]
        return row, self.plane[box], self.boxes.take(box, axis=1)

    def first_bend(self, reach: Array, radius: Array) -> Mask:
        stem, plane, (u0, u1, v0, v1, rounding) = self._near(reach - radius, reach)
        free, reach, radius = np.ones((self.count, len(reach)), dtype=bool), reach[stem], radius[stem]
        hit = _on_arc(u0 - reach + radius, u1 - reach + radius, radius - v1, radius - v0, radius, rounding)
        free[plane[hit], stem[hit]] = False
        return free

    def leg(self, reach: Array, radius: Array, behind: float = 0.0) -> Array:
        """The v that the leg can rise to. It counts as being wider on the side of the bar, by `behind` radii."""
        stem, plane, (u0, u1, v0, v1, rounding) = self._near(reach - behind * radius, reach)
        half = _half_chord(rounding, _outside(u0, u1 + (behind * radius)[stem], reach[stem]))
        free = np.full(self.count * len(reach), FAR)
        np.minimum.at(
            free, plane * len(reach) + stem, np.where((half > 0) & (v1 + half > radius[stem]), v0 - half, FAR)
        )
        return free.reshape(self.count, len(reach))

    def second_bend(self, reach: Array, radius: Array, rise: Array) -> Mask:
        low, high, rounding = self.boxes[2:]
        some = (high >= rise.min() - radius.max()) & (low - rounding <= rise.max())
        stem, plane, boxes = Blocks(self.count, self.plane[some], self.boxes[:, some])._near(reach - radius, reach)
        (u0, u1, v0, v1, rounding), centre, radius = boxes, (reach - radius)[stem], radius[stem]
        level, free = rise[:, None] - radius, np.ones((self.count, len(reach), len(rise)), dtype=bool)
        row, hit = _pairs(_on_arc(u0 - centre, u1 - centre, v0 - level, v1 - level, radius, rounding))
        free[plane[hit], stem[hit], row] = False
        return free

    def tail(self, reach: Array, radius: Array, rise: Array) -> Array:
        """The u that the tail can come back to."""
        row, plane, (u0, u1, v0, v1, rounding) = self._near(rise, rise, axis=1)
        half = _half_chord(rounding, _outside(v0, v1, rise[row]))
        # A box is in the way of the tails that start beyond it: it is entered for the first, and carried to the rest.
        starts = np.sort(reach - radius)
        first = np.where(half > 0, starts.searchsorted(u0 - half, side="right"), len(starts))
        limits = np.full((self.count, len(starts) + 1, len(rise)), -FAR)
        np.maximum.at(limits.reshape(-1), np.ravel_multi_index((plane, first, row), limits.shape), u1 + half)
        return np.maximum.accumulate(limits, axis=1)[:, starts.searchsorted(reach - radius)]


def _pairs(table: Mask) -> tuple[Indices, Indices]:
    """As `np.nonzero`, which is much slower in two dimensions than in one."""
    return np.divmod(np.flatnonzero(table), table.shape[1])


def _outside(low: Array, high: Array, value: Array | float) -> Array:
    return np.maximum(np.maximum(low - value, value - high), 0.0)


def _half_chord(radius: Array, offset: Array) -> Array:
    return np.sqrt(np.maximum(radius**2 - offset**2, 0.0))


def _on_arc(a0: Array, a1: Array, b0: Array, b1: Array, radius: Array, rounding: Array) -> Mask:
    """Whether a rounded box meets the quarter circle about the origin on which both coordinates are positive."""
    nearest, farthest = np.maximum(a0, 0) ** 2 + np.maximum(b0, 0) ** 2, a1**2 + b1**2
    return (a1 >= 0) & (b1 >= 0) & (nearest < (radius + rounding) ** 2) & (farthest > (radius - rounding) ** 2)
