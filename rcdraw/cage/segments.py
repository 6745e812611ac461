"""The axes of all bars as straight segments, gathered into parts with tight boxes."""

from collections.abc import Iterator, Sequence

import numpy as np

from rcdraw.cage.boxes import Boxes, batched_ranges, ranges
from rcdraw.cage.model import LINKS, Bars
from rcdraw_design.model.structure import Array, Indices

LONG_BAR, LONG_LINK = 300.0, 1500.0
"""A straight longer than this is a part of its own; all that lies between two of them is one part."""
SKEW = 500.0
"""A straight is divided where it has moved this far along a second axis, lest its box be mostly empty."""
GRAIN = 0.01
"""Positions that agree to this, in mm, are solved once."""


class Parts:
    """Parts are patterns of segments put at origins. Equal, parallel bars use the same patterns.

    With `flat_ends` each bar is shortened by its radius at both ends, so that a sphere stands for the end.
    """

    def __init__(self, groups: Sequence[Bars], *, flat_ends: bool = False) -> None:
        poses: dict[tuple[object, ...], tuple[int, Bars]] = {}
        pose = [poses.setdefault((g.shape, g.role, g.axes.tobytes()), (len(poses), g))[0] for g in groups]
        patterns = self._trace([bars for _, bars in poses.values()], flat_ends)
        counts = np.array([bars.count for bars in groups])
        self.group, self.index = ranges(np.zeros_like(counts), counts)
        """Of each bar: which of the groups it is in, and which of that group's bars it is."""
        of_bar = np.array(pose)[self.group]
        self.bar, self.pattern = ranges((np.cumsum(patterns) - patterns)[of_bar], patterns[of_bar])
        """Of each part."""
        self.origin: Array = np.concatenate([bars.origins for bars in groups]).astype(float)[self.bar]

    def _trace(self, poses: Sequence[Bars], flat_ends: bool) -> Indices:
        """Make the patterns, and count those of each pose."""
        lines = [bars.shape.points @ bars.axes for bars in poses]
        sizes = np.array([len(line) - 1 for line in lines])
        pose = np.repeat(np.arange(len(poses)), sizes)
        radius = np.array([bars.shape.diameter / 2 for bars in poses])
        start, end = np.concatenate([line[:-1] for line in lines]), np.concatenate([line[1:] for line in lines])
        length = np.linalg.norm(end - start, axis=1)
        if flat_ends:
            last = np.cumsum(sizes) - 1
            first, unit = last - sizes + 1, (end - start) / length[:, None]
            start[first] += unit[first] * np.minimum(radius, 0.49 * length[first])[:, None]
            end[last] -= unit[last] * np.minimum(radius, 0.49 * length[last])[:, None]
        long = length > np.array([LONG_LINK if bars.role in LINKS else LONG_BAR for bars in poses])[pose]
        cuts = np.where(long, np.sort(np.abs(end - start))[:, 1] // SKEW + 1, 1).astype(np.intp)
        row, rank = ranges(np.zeros_like(cuts), cuts)
        self.step: Array = ((end - start) / cuts[:, None])[row]
        self.start: Array = start[row] + self.step * rank[:, None]
        self.bounds = np.minimum(self.start, self.start + self.step), np.maximum(self.start, self.start + self.step)
        """Of each segment."""
        pose, long = pose[row], long[row]
        self.first = np.flatnonzero(np.r_[True, (pose[1:] != pose[:-1]) | long[1:] | long[:-1]])
        """Of each pattern: its first segment."""
        self.size = np.diff(self.first, append=len(pose))
        self.radius: Array = radius[pose[self.first]]
        self.low: Array = np.minimum.reduceat(self.bounds[0], self.first)
        self.high: Array = np.maximum.reduceat(self.bounds[1], self.first)
        return np.bincount(pose[self.first])

    def boxes(self, beyond: float) -> Boxes:
        """Of each part, `beyond` its surface."""
        reach = (self.radius + beyond)[:, None]
        return self.origin + (self.low - reach)[self.pattern], self.origin + (self.high + reach)[self.pattern]

    def segments(self, patterns: Indices) -> Iterator[tuple[Indices, Indices]]:
        """Batches of every segment of these patterns: the place in `patterns`, and the segment."""
        return batched_ranges(self.first[patterns], self.size[patterns])


def distinct(*columns: Indices) -> tuple[Indices, Indices]:
    """Rows that stand for all the others, and for each row the place among them of its equal."""
    digest = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        digest = (digest ^ (digest >> 29)) * 6364136223846793005 + column
    order = np.argsort(digest)
    # Rows are compared in full, so a clash of digests costs time and never hides a row.
    new = np.zeros(len(order), bool)
    new[:1] = True
    for column in columns:
        ordered = column[order]
        new[1:] |= ordered[1:] != ordered[:-1]
    equal = np.empty_like(order)
    equal[order] = np.cumsum(new) - 1
    return order[new], equal


def least(key: Indices, value: Array) -> Indices:
    """For each key in order, the row with the least value."""
    order = np.lexsort((value, key))
    return order[np.diff(key[order], prepend=-1) != 0]


def dot(a: Array, b: Array) -> Array:
    return np.einsum("ij,ij->i", a, b)


def closest(p: Array, u: Array, q: Array, v: Array) -> tuple[Array, Array]:
    """The nearest points of the segments p + s·u and q + t·v, row by row."""
    w = p - q
    uu, uv, vv, uw, vw = np.maximum(dot(u, u), 1e-18), dot(u, v), np.maximum(dot(v, v), 1e-18), dot(u, w), dot(v, w)
    s = np.clip((uv * vw - vv * uw) / np.maximum(uu * vv - uv * uv, 1e-14 * uu * vv), 0, 1)
    t = np.clip((uv * s + vw) / vv, 0, 1)
    s = np.clip((uv * t - uw) / uu, 0, 1)
    return p + s[:, None] * u, q + t[:, None] * v
