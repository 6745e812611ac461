"""What stands in the way of a hook, as it appears in the hook's own plane.

Each obstacle becomes a box with rounded corners that the axis of the hook must keep out of. The straights and bends
of every possible hook, in several planes, are then tried against all the boxes at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw.detailing.rods import Rods
from rcdraw_design.placed import Mask
from rcdraw_design.structure import Array, Indices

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

    plane: Indices
    """Rising, with every plane present."""
    boxes: Array
    """Rows: least and greatest u, least and greatest v, and the rounding."""

    @classmethod
    def of(cls, rods: Rods, planes: Planes, radius: float) -> "Blocks":
        """For a bar of that `radius`."""
        offsets = (planes.origins * planes.normals).sum(axis=1)[:, None]
        first, last = planes.normals @ rods.starts.T - offsets, planes.normals @ rods.ends.T - offsets
        touch = rods.radii + radius - TOUCH
        plane, rod = np.nonzero((np.minimum(first, last) < touch) & (np.maximum(first, last) > -touch))
        w, dw, touch = first[plane, rod], (last - first)[plane, rod], touch[rod]
        dw = np.where(np.abs(dw) < 1e-6, 1e-6, dw)
        bounds = np.clip(np.sort(np.array([-touch - w, touch - w]) / dw, axis=0), 0, 1)
        start, step, side = (
            rods.starts[rod] - planes.origins[plane],
            (rods.ends - rods.starts)[rod],
            planes.sides[plane],
        )
        begins = np.array([start @ planes.along, (start * side).sum(axis=1), w])
        steps = np.array([step @ planes.along, (step * side).sum(axis=1), dw])
        # A rod that slants across the plane, or in it, is cut into parts, since one box would be much too large.
        du, dv, across = np.abs(steps) * (bounds[1] - bounds[0])
        parts = np.maximum(np.minimum(du, dv) / 3, np.minimum(np.maximum(du, dv) / 4, across / 2))
        parts = np.clip(np.ceil(parts), 1, MOST_PARTS).astype(int)
        row = np.repeat(np.arange(len(parts)), parts)
        rank = np.arange(len(row)) - np.repeat(np.cumsum(parts) - parts, parts)
        shares = bounds[0, row] + (rank + np.array([[0], [1]])) * ((bounds[1] - bounds[0]) / parts)[row]
        ends = begins[:, None, row] + steps[:, None, row] * shares
        low, high = ends.min(axis=1), ends.max(axis=1)
        rounding = np.sqrt(np.maximum(touch[row] ** 2 - _outside(low[2], high[2], 0.0) ** 2, 0))
        return cls._padded(plane[row], np.array([low[0], high[0], low[1], high[1], rounding]), len(planes.sides))

    @classmethod
    def _padded(cls, plane: Indices, boxes: Array, count: int) -> "Blocks":
        plane = np.concatenate([plane, np.arange(count)])
        order = np.argsort(plane, kind="stable")
        return cls(plane[order], np.hstack([boxes, np.tile([[FAR], [FAR], [FAR], [FAR], [0.0]], count)])[:, order])

    def beyond(self, u: float = -FAR, v: float = -FAR) -> "Blocks":
        """Those that reach past that u and that v."""
        kept = (self.boxes[1] + self.boxes[4] > u) & (self.boxes[3] + self.boxes[4] > v)
        return Blocks(self.plane[kept], self.boxes[:, kept])

    @cached_property
    def _starts(self) -> Indices:
        return np.flatnonzero(np.diff(self.plane, prepend=-1))

    def run(self, start: float) -> Array:
        """How far the bar can go straight on from u = `start`."""
        u0, u1, v0, v1, rounding = self.boxes
        half = _half_chord(rounding, _outside(v0, v1, 0.0))
        return np.minimum.reduceat(np.where((half > 0) & (u1 > start), u0 - half, FAR), self._starts)

    def first_bend(self, reach: Array, radius: Array) -> Mask:
        u0, u1, v0, v1, rounding = self.boxes[..., None]
        hit = _on_arc(u0 - reach + radius, u1 - reach + radius, radius - v1, radius - v0, radius, rounding)
        return ~np.logical_or.reduceat(hit, self._starts)

    def leg(self, reach: Array, radius: Array, behind: Array | float = 0.0) -> Array:
        """The v that the leg can rise to. It counts as being `behind` wider, on the side of the bar."""
        u0, u1, v0, v1, rounding = self.boxes[..., None]
        half = _half_chord(rounding, _outside(u0, u1 + behind, reach))
        return np.minimum.reduceat(np.where((half > 0) & (v1 + half > radius), v0 - half, FAR), self._starts)

    def second_bend(self, reach: Array, radius: Array, rise: Array) -> Mask:
        u0, u1, v0, v1, rounding = self.boxes[..., None, None]
        centre, level = (reach - radius)[:, None], rise - radius[:, None]
        hit = _on_arc(u0 - centre, u1 - centre, v0 - level, v1 - level, radius[:, None], rounding)
        return ~np.logical_or.reduceat(hit, self._starts)

    def tail(self, reach: Array, radius: Array, rise: Array) -> Array:
        """The u that the tail can come back to."""
        u0, u1, v0, v1, rounding = self.boxes[..., None, None]
        half = _half_chord(rounding, _outside(v0, v1, rise))
        ahead = (half > 0) & (u0 - half < (reach - radius)[:, None])
        return np.maximum.reduceat(np.where(ahead, u1 + half, -FAR), self._starts)


def _outside(low: Array, high: Array, value: Array | float) -> Array:
    return np.maximum(np.maximum(low - value, value - high), 0.0)


def _half_chord(radius: Array, offset: Array) -> Array:
    return np.sqrt(np.maximum(radius**2 - offset**2, 0.0))


def _on_arc(a0: Array, a1: Array, b0: Array, b1: Array, radius: Array, rounding: Array) -> Mask:
    """Whether a rounded box meets the quarter circle about the origin on which both coordinates are positive."""
    nearest, farthest = np.maximum(a0, 0) ** 2 + np.maximum(b0, 0) ** 2, a1**2 + b1**2
    return (a1 >= 0) & (b1 >= 0) & (nearest < (radius + rounding) ** 2) & (farthest > (radius - rounding) ** 2)
