"""Bars where they finally lie, in the coordinates of their beam line or stack. The checker sees nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.structure import Array
from rcdraw_design.sharing import Memo

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Bend:
    """One bend of a hook. Lengths run along the bar from where the hook begins."""

    start: float
    end: float
    mandrel: float
    pinned: bool
    """A cross bar at least as thick lies inside it."""


@dataclass(frozen=True, eq=False)
class Hook:
    path: Array
    """From the end of the bar's run to its tip, (n, 3)."""
    bends: tuple[Bend, ...]


@dataclass(frozen=True, eq=False)
class MainBar:
    diameter: float
    run: Array
    """The part that follows the member, with its cranks: (n, 3), x rising."""
    hooks: tuple[Hook | None, Hook | None] = (None, None)
    """Before and after the run."""
    mandrel: float = np.inf
    """The tightest of its bends."""

    @property
    def area(self) -> float:
        return bar_area(self.diameter)

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The range of x that it reaches, hooks included."""
        before, after = self.hooks
        return (
            float(before.path[:, 0].min() if before else self.run[0, 0]),
            float(after.path[:, 0].max() if after else self.run[-1, 0]),
        )

    @cached_property
    def highest(self) -> float:
        """The greatest z of its run."""
        return float(self.run[:, 2].max())

    @cached_property
    def _course(self) -> tuple[Array, NDArray[np.complex128]]:
        """The run, and the first bend of each hook as far as it still advances. A wide bend loses depth early."""
        parts = [self.run]
        for end, hook in enumerate(self.hooks):
            if hook:
                advancing = np.logical_and.accumulate(np.diff(hook.path[:, 0]) * (1 if end else -1) > 1)
                parts = [*parts, hook.path[1:][advancing]] if end else [hook.path[1:][advancing][::-1], *parts]
        points = np.vstack(parts)
        return points[:, 0].copy(), points[:, 1] + 1j * points[:, 2]

    def at(self, x: Array) -> Array:
        """(y, z) at each x."""
        return np.interp(x, *self._course).view(float).reshape(*np.shape(x), 2)

    def raised(self, rise: float) -> "MainBar":
        step = np.array([0.0, 0.0, rise])
        before, after = (hook and Hook(hook.path + step, hook.bends) for hook in self.hooks)
        return MainBar(self.diameter, self.run + step, (before, after), self.mandrel)


@dataclass(frozen=True)
class Lap:
    first: int
    second: int
    """Indices of the bar that ends and of the bar that carries on."""
    start: float
    end: float
    gap: float
    """Clear, between the two bars."""


@dataclass(frozen=True)
class Core:
    """The concrete inside a hoop's axis, and the legs that cross it along y and along z, in mm²."""

    b: float
    h: float
    legs_y: float
    legs_z: float
    round: bool = False

    @property
    def area(self) -> float:
        return self.b * self.h * (np.pi / 4 if self.round else 1.0)

    @property
    def steel(self) -> float:
        """Volume of one set of links, without its hooks."""
        return np.pi * self.b * self.legs_y / 2 if self.round else self.legs_y * self.b + self.legs_z * self.h

    def legs(self, axis: int) -> float:
        """The area that resists a shear along y (0) or z (1). A ring's legs are on average inclined to it."""
        return (self.legs_z if axis else self.legs_y) * (np.pi / 4 if self.round else 1.0)


@dataclass(frozen=True, eq=False)
class LinkSet:
    """A hoop with the ties and inner hoops laid against it."""

    core: Core
    centre: Array
    diameter: float
    """Of its thinnest link."""
    grips: Array
    """Centre (y, z) and inner radius of each bend, (n, 3). The first are those of the hoop."""
    corners: int
    """How many of the grips are the hoop's."""
    hook_angle: float
    hook_tail: float
    mandrel: float
    """The least of each among its links, the last two in diameters."""

    @cached_property
    def likeness(self) -> tuple[object, ...]:
        """Equal for sets that differ only in the corner at which their hooks lie."""
        grips = [tuple(grip) for grip in self.grips.round(1).tolist()]
        bends = frozenset(grips[: self.corners]), frozenset(grips)
        return self.core, self.diameter, self.hook_angle, self.hook_tail, self.mandrel, *self.centre.round(1), *bends

    def raised(self, rise: float) -> "LinkSet":
        return replace(self, centre=self.centre + np.array([0.0, rise]), grips=self.grips + np.array([0.0, rise, 0.0]))

    def holds(self, points: Array, diameters: Array) -> Mask:
        """Which of the bars at `points` lie in a bend, or against a ring."""
        if self.core.round:
            reach = np.hypot(*(points - self.centre).T) + (diameters + self.diameter) / 2
            return np.abs(reach - self.core.b / 2) <= self.diameter / 2
        return np.asarray((self._distances(points) <= self.grips[:, 2]).any(axis=1))

    def encloses(self, points: Array) -> Mask:
        """Which of the bars at `points` lie inside the axis of the hoop."""
        offsets = np.abs(points - self.centre)
        if self.core.round:
            return np.hypot(offsets[..., 0], offsets[..., 1]) < self.core.b / 2
        return (offsets[..., 0] < self.core.b / 2) & (offsets[..., 1] < self.core.h / 2)

    def empty_corners(self, points: Array, present: Mask, slack: float = 0.0) -> NDArray[np.intp]:
        """How many corners of the hoop hold no bar, for each row of bars."""
        filled = (self._distances(points) <= self.grips[:, 2] + slack) & present[..., None]
        return (~filled[..., : self.corners].any(axis=-2)).sum(axis=-1)

    def _distances(self, points: Array) -> Array:
        return np.linalg.norm(points[..., None, :] - self.grips[:, :2], axis=-1)


@dataclass(frozen=True)
class Holding:
    """How the bars round a section are spaced and held."""

    spacing: float
    """Largest distance between neighbouring bars."""
    widest_gap: float
    squared_gaps: float
    """Of the distances between consecutive held bars."""
    farthest_free: float
    """From a free bar to the nearest held one."""
    free_in_a_row: int

    @classmethod
    def of(cls, points: Array, held: Mask) -> "Holding":
        if not held.any():
            return cls(np.inf, np.inf, np.inf, np.inf, len(points))
        y, z = (points - points.mean(axis=0)).T
        order = np.argsort(np.arctan2(z, y))
        points, held = points[order], held[order]
        apart = _steps(points[held])
        nearest = np.linalg.norm(points[:, None] - points[held], axis=-1).min(axis=1)
        places = np.flatnonzero(held)
        in_a_row = np.diff(places, append=places[0] + len(points)).max() - 1
        return cls(_steps(points).max(), apart.max(), (apart**2).sum(), nearest.max(), int(in_a_row))


def _steps(ring: Array) -> Array:
    return np.hypot(*(ring - ring[np.arange(len(ring)) - 1]).T)


def gaps(x: Array) -> Array:
    """Between rising positions, to a tenth of a millimetre: a pitch set at its limit must not fail by rounding."""
    return (x[1:] - x[:-1]).round(1)


@dataclass(frozen=True, eq=False)
class Links:
    """Sets of links along a beam line or a stack."""

    x: Array = field(default_factory=lambda: np.zeros(0))
    """Rising."""
    sets: Sequence[LinkSet] = ()

    def between(self, start: float, end: float) -> "Links":
        if (start, end) not in self._parts:
            first, last = self.x.searchsorted((start, end))
            self._parts[start, end] = Links(self.x[first:last], self.sets[first:last])
        return self._parts[start, end]

    @cached_property
    def _parts(self) -> dict[tuple[float, float], "Links"]:
        return {}

    @cached_property
    def _zones(self) -> Memo:
        return Memo()

    def like(self, kind: LinkSet) -> NDArray[np.intp]:
        """The indices of the sets of one kind."""
        alike = {other: other.likeness == kind.likeness for other in set(self.sets)}
        return np.flatnonzero([alike[other] for other in self.sets])

    def legs(self, axis: int) -> Array:
        return np.array([links.core.legs(axis) for links in self.sets])

    def zone(self, start: float, end: float, bounds: tuple[float, float]) -> tuple[float, list[LinkSet]]:
        """The widest gap that reaches into a zone of a member with those `bounds`, and the kinds of set in it."""
        return self._zones.recall((start, end, bounds), lambda: self._zone(start, end, bounds))

    def _zone(self, start: float, end: float, bounds: tuple[float, float]) -> tuple[float, list[LinkSet]]:
        edges = np.concatenate([bounds[:1], self.between(*bounds).x, bounds[1:]])
        inside = (edges[1:] > start + 1) & (edges[:-1] < end - 1)
        return float(gaps(edges)[inside].max(initial=0.0)), self.between(start, end).kinds

    @cached_property
    def kinds(self) -> list[LinkSet]:
        """One set for all those that are alike."""
        return list({kind.likeness: kind for kind in dict.fromkeys(self.sets)}.values())


@dataclass(frozen=True, eq=False)
class Cut:
    """The main bars at some stations. Arrays are indexed by station and bar."""

    points: Array
    present: Mask
    areas: Array
    """Zero where a bar is absent. A lapped pair counts once, as its thinner bar."""


@dataclass(frozen=True, eq=False)
class Placed:
    bars: tuple[MainBar, ...]
    laps: tuple[Lap, ...] = ()
    links: Links = field(default_factory=Links)

    @cached_property
    def memo(self) -> Memo:
        """Shared by all that are these same bars, at this level or another."""
        return Memo()

    def raised(self, rise: float) -> "Placed":
        """The same bars of a beam line, at another level."""
        sets = {kind: kind.raised(rise) for kind in set(self.links.sets)}
        links = Links(self.links.x, [sets[kind] for kind in self.links.sets])
        twin = Placed(tuple(bar.raised(rise) for bar in self.bars), self.laps, links)
        vars(twin).update(memo=self.memo)
        return twin

    @cached_property
    def diameters(self) -> Array:
        return np.array([bar.diameter for bar in self.bars], dtype=float)

    @cached_property
    def extents(self) -> Array:
        return np.array([bar.extent for bar in self.bars]).reshape(-1, 2)

    @cached_property
    def lapped(self) -> Mask:
        """Whether each end of each bar is carried on by another bar."""
        ends = np.zeros((len(self.bars), 2), dtype=bool)
        for lap in self.laps:
            ends[lap.first, 1] = ends[lap.second, 0] = True
        return ends

    @cached_property
    def partners(self) -> Mask:
        """Whether each two bars are lapped with one another."""
        (first, second), _ = self._lap_table
        paired = np.zeros((len(self.bars), len(self.bars)), dtype=bool)
        paired[first, second] = paired[second, first] = True
        return paired

    @cached_property
    def _lap_table(self) -> tuple[NDArray[np.intp], Array]:
        """The two bars of each lap, and its two ends."""
        table = np.array([(lap.first, lap.second, lap.start, lap.end) for lap in self.laps]).reshape(-1, 4).T
        return table[:2].astype(np.intp), table[2:]

    def cut(self, x: Array) -> Cut:
        present = (self.extents[:, 0] <= x[:, None]) & (x[:, None] <= self.extents[:, 1])
        points = np.zeros((*present.shape, 2))
        for index in np.flatnonzero(present.any(axis=0)).tolist():
            points[:, index] = self.bars[index].at(x)
        whole = np.pi * self.diameters**2 / 4
        areas, (pairs, (starts, ends)) = present * whole, self._lap_table
        stations, laps = np.nonzero((starts <= x[:, None]) & (x[:, None] <= ends))
        early, thinner = x[stations] <= (starts + ends)[laps] / 2, whole[pairs[:, laps]].min(axis=0)
        areas[stations, pairs[0, laps]], areas[stations, pairs[1, laps]] = thinner * early, thinner * ~early
        return Cut(points, present, areas)
