"""Bars as straight rods, and the rooms they may lie in: the geometry with which a place is tried."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rcdraw_design.model.frame import Interval
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array, Indices

POST_CELL = 5.0
"""One post of a fence is enough in each square of this side."""
_ASKEW = np.array([1.0, 1e-2 * np.pi, 1e-4 * np.e])
"""A direction that no rod is square to."""


def bounds_of(low: Array, high: Array) -> Array:
    """Boxes as columns: the lowest corner over the negated highest, so that one comparison tries all their sides."""
    bounds = np.empty((2 * low.shape[1], len(low)))
    bounds[: low.shape[1]], bounds[low.shape[1] :] = low.T, -high.T
    return bounds


def meeting(bounds: Array, low: Array, high: Array) -> Indices:
    """Which of the boxes meet this one."""
    return np.logical_and.reduce(bounds <= np.concatenate([high, -low])[:, None]).nonzero()[0]


@dataclass(frozen=True, eq=False)
class Pose:
    origin: Array
    axes: Array
    """Rows: its axes in the world."""

    def local(self, points: Array) -> Array:
        return (points - self.origin) @ self.axes.T

    def world(self, points: Array) -> Array:
        return points @ self.axes + self.origin

    def plan(self, points: Array) -> Array:
        """`local` for points of the plan, where the third axis is upright."""
        return (points - self.origin[:2]) @ self.axes[:2, :2].T


@dataclass(frozen=True, eq=False)
class Rods:
    """Straight pieces of bar, in two dimensions or three. Two are equal when they hold the same numbers."""

    starts: Array = field(default_factory=lambda: np.zeros((0, 3)))
    ends: Array = field(default_factory=lambda: np.zeros((0, 3)))
    radii: Array = field(default_factory=lambda: np.zeros(0))

    @classmethod
    def along(cls, paths: Array, radius: float) -> "Rods":
        """`paths` is (..., points, dimensions)."""
        starts, ends = (part.reshape(-1, paths.shape[-1]) for part in (paths[..., :-1, :], paths[..., 1:, :]))
        return cls(starts, ends, np.full(len(starts), radius))

    @classmethod
    def joined(cls, parts: Iterable["Rods"]) -> "Rods":
        parts = [part for part in parts if len(part.radii)] or [cls()]
        if len(parts) == 1:
            return parts[0]
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in ("starts", "ends", "radii")))

    @cached_property
    def _key(self) -> bytes:
        return self.starts.tobytes() + self.ends.tobytes() + self.radii.tobytes()

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rods) and self._key == other._key

    @cached_property
    def bounds(self) -> Array:
        return bounds_of(np.minimum(self.starts, self.ends), np.maximum(self.starts, self.ends)) - self.radii

    def moved(self, move: Callable[[Array], Array]) -> "Rods":
        return Rods(move(self.starts), move(self.ends), self.radii) if len(self.radii) else self

    def within(self, low: Array, high: Array) -> "Rods":
        return self.only(meeting(self.bounds, low, high))

    def only(self, kept: Indices) -> "Rods":
        return Rods(self.starts.take(kept, axis=0), self.ends.take(kept, axis=0), self.radii[kept])

    def clipped(self, low: Array, high: Array) -> "Rods":
        """The parts whose axes lie in a box."""
        steps = self.ends - self.starts
        starts, rates = self.starts.T.copy(), np.where(np.abs(steps) > 1e-9, steps, 1e-9).T.copy()
        first, last = (low[:, None] - starts) / rates, (high[:, None] - starts) / rates
        enter, leave = (
            np.minimum(first, last).max(axis=0, initial=0.0),
            np.maximum(first, last).min(axis=0, initial=1.0),
        )
        kept = (enter <= leave).nonzero()[0]
        starts, steps = self.starts.take(kept, axis=0), steps.take(kept, axis=0)
        return Rods(starts + enter[kept, None] * steps, starts + leave[kept, None] * steps, self.radii[kept])

    def settled(self, low: Array, high: Array) -> "Rods":
        """Clipped, rounded and in order, so that the same bars give the same numbers wherever they stand."""
        if not len(self.radii):
            return self
        rods = self.clipped(low, high)
        starts, ends = ((points + 1e-4).round(1) + 0.0 for points in (rods.starts, rods.ends))
        backward = ((ends - starts) @ _ASKEW < 0)[:, None]
        starts, ends = np.where(backward, ends, starts), np.where(backward, starts, ends)
        return Rods(starts, ends, rods.radii).only(np.lexsort((*starts.T, *ends.T, rods.radii)))

    def drawn_out(self, axis: int, extent: Interval) -> "Rods":
        """A plane figure swept along a third axis. Each of its rods becomes a fence of posts."""
        lengths = np.linalg.norm(self.ends - self.starts, axis=1)
        counts = np.ceil(lengths / (2 * self.radii)).astype(int)
        row = np.repeat(np.arange(len(counts)), counts + 1)
        rank = np.arange(len(row)) - np.repeat(np.cumsum(counts + 1) - counts - 1, counts + 1)
        points = self.starts[row] + (rank / np.maximum(counts[row], 1))[:, None] * (self.ends - self.starts)[row]
        kept = np.unique((points + 0.01) // POST_CELL @ (1, 1e5) + self.radii[row] / 100, return_index=True)[1]
        starts, ends = (np.insert(points[kept], axis, level, axis=1) for level in extent)
        return Rods(starts, ends, self.radii[row[kept]] + 1.0)

    def clear(self, points: Array, radius: float) -> Mask:
        """Whether a bar of that radius fits at each of `points`, (..., dimensions)."""
        flat = points.reshape(-1, points.shape[-1])
        near = (
            self.within(flat.min(axis=0) - radius, flat.max(axis=0) + radius) if flat.size * len(self.radii) else None
        )
        if near is None or not len(near.radii):
            return np.ones(points.shape[:-1], dtype=bool)
        flat, starts, steps = flat - flat[0], near.starts - flat[0], near.ends - near.starts
        lengths = np.maximum((steps**2).sum(axis=1), 1e-12)
        along = flat @ steps.T - (starts * steps).sum(axis=1)
        share = np.clip(along / lengths, 0, 1)
        squared = (flat**2).sum(axis=1)[:, None] - 2 * flat @ starts.T + share * (share * lengths - 2 * along)
        free = squared >= (near.radii + radius - 0.05) ** 2 - (starts**2).sum(axis=1)
        return free.all(axis=1).reshape(points.shape[:-1])


@dataclass(frozen=True)
class Room:
    """A convex prism between two levels. Each edge is an outward normal in plan and the limit along it."""

    edges: tuple[tuple[float, ...], ...]
    levels: Interval

    @classmethod
    def inside(cls, outline: Array, inset: float, levels: Interval) -> "Room":
        steps = np.roll(outline, -1, axis=0) - outline
        normals = steps[:, ::-1] * [1, -1] / np.linalg.norm(steps, axis=1, keepdims=True)
        rows = np.column_stack([normals.round(5), ((normals * outline).sum(axis=1) - inset).round(1)]) + 0.0
        return cls(tuple(sorted(map(tuple, rows.tolist()))), (round(levels[0], 1), round(levels[1], 1)))

    @classmethod
    def box(cls, along: Interval, across: Interval, levels: Interval) -> "Room":
        edges = (1.0, 0.0, along[1]), (-1.0, 0.0, -along[0]), (0.0, 1.0, across[1]), (0.0, -1.0, -across[0])
        return cls(tuple((a, b, round(limit, 1)) for a, b, limit in edges), levels)

    @cached_property
    def _rows(self) -> Array:
        return np.array(self.edges)

    def holds(self, points: Array, radius: float) -> Mask:
        level = points[..., 2]
        in_plan = (points[..., :2] @ self._rows[:, :2].T <= self._rows[:, 2] - radius + 0.01).all(axis=-1)
        return in_plan & (level >= self.levels[0] + radius - 0.01) & (level <= self.levels[1] - radius + 0.01)

    def chord(self, points: Array, direction: Array, radius: float) -> tuple[Array, Array]:
        """From where to where a bar stays inside, on the lines through `points` of the plan in `direction`."""
        slack, rate = self._rows[:, 2] - radius + 0.01 - points @ self._rows[:, :2].T, direction @ self._rows[:, :2].T
        limits = slack / np.where(np.abs(rate) > 1e-6, rate, 1e-6)
        return np.where(rate < -1e-6, limits, -np.inf).max(axis=-1), np.where(rate < -1e-6, np.inf, limits).min(axis=-1)
