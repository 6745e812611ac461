"""The bars already in place, which the next ones must miss."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw_design.frame import Assembly
from rcdraw_design.placed import Mask
from rcdraw_design.structure import Array

PROBE_STEP = 5.0
"""Between the points that stand for a bar when it is tried in a place."""


@dataclass(frozen=True, eq=False)
class Rods:
    """Straight pieces of bar, in two dimensions or three."""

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
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in ("starts", "ends", "radii")))

    @cached_property
    def boxes(self) -> tuple[Array, Array]:
        reach = self.radii[:, None]
        return np.minimum(self.starts, self.ends) - reach, np.maximum(self.starts, self.ends) + reach

    def within(self, low: Array, high: Array) -> "Rods":
        kept = ((self.boxes[0] <= high) & (self.boxes[1] >= low)).all(axis=1)
        return Rods(self.starts[kept], self.ends[kept], self.radii[kept])

    def clear(self, points: Array, radius: float) -> Mask:
        """Whether a bar of that radius fits at each of `points`, (..., dimensions)."""
        flat = points.reshape(-1, points.shape[-1])
        if not len(flat) or not len(self.radii):
            return np.ones(points.shape[:-1], dtype=bool)
        near = self.within(flat.min(axis=0) - radius, flat.max(axis=0) + radius)
        if not len(near.radii):
            return np.ones(points.shape[:-1], dtype=bool)
        flat, starts, steps = flat - flat[0], near.starts - flat[0], near.ends - near.starts
        lengths = np.maximum((steps**2).sum(axis=1), 1e-12)
        along = flat @ steps.T - (starts * steps).sum(axis=1)
        share = np.clip(along / lengths, 0, 1)
        squared = (flat**2).sum(axis=1)[:, None] - 2 * flat @ starts.T + share * (share * lengths - 2 * along)
        return (
            (squared >= (near.radii + radius - 0.05) ** 2 - (starts**2).sum(axis=1))
            .all(axis=1)
            .reshape(points.shape[:-1])
        )


@dataclass(frozen=True, eq=False)
class Curtain:
    """Where links will stand: a plane figure drawn out along `axis`, which bars that follow that axis must miss."""

    rods: Rods
    axis: int
    extent: tuple[float, float]

    def clear(self, points: Array, radius: float) -> Mask:
        inside = (points[..., self.axis] > self.extent[0]) & (points[..., self.axis] < self.extent[1])
        result = np.ones(inside.shape, dtype=bool)
        if inside.any():
            result[inside] = self.rods.clear(np.delete(points[inside], self.axis, axis=-1), radius + 0.5)
        return result


class Site:
    def __init__(self, hosts: Iterable[str]) -> None:
        self.bars: dict[str, list[Bars]] = {host: [] for host in hosts}
        self._names = list(self.bars)
        self._rows = {name: row for row, name in enumerate(self._names)}
        self._boxes = np.full((len(self._names), 2, 3), np.nan)
        self._own_boxes: dict[str, Array] = {}

    def put(self, host: str, bars: Sequence[Bars]) -> None:
        """Replace the bars of a host."""
        self.bars[host] = list(bars)
        self._own_boxes[host] = boxes = np.array([group.box for group in bars]).reshape(-1, 2, 3)
        self._boxes[self._rows[host]] = (
            boxes[:, 0].min(axis=0, initial=np.inf),
            boxes[:, 1].max(axis=0, initial=-np.inf),
        )

    def near(self, frame: Assembly, low: Array, high: Array, without: str = "") -> Rods:
        """The pieces of bar that reach into a box, in the coordinates of `frame` like the box."""
        corners = np.array([(x, y, z) for x in (low[0], high[0]) for y in (low[1], high[1]) for z in (low[2], high[2])])
        world = corners @ frame.axes + frame.origin
        first, last = world.min(axis=0), world.max(axis=0)

        def reaching(boxes: Array) -> Iterable[int]:
            return np.flatnonzero(((boxes[:, 0] <= last) & (boxes[:, 1] >= first)).all(axis=1)).tolist()

        parts = []
        for host in (self._names[row] for row in reaching(self._boxes) if self._names[row] != without):
            for group in (self.bars[host][index] for index in reaching(self._own_boxes[host])):
                outline = group.shape.points @ group.axes
                reach = np.array(
                    [outline.min(axis=0) - group.shape.diameter, outline.max(axis=0) + group.shape.diameter]
                )
                origins = group.origins[list(reaching(group.origins[:, None] + reach))]
                parts.append(Rods.along(frame.local(outline + origins[:, None]), group.shape.diameter / 2))
        return Rods.joined(parts).within(low, high)
