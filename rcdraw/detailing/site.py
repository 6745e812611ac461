"""The bars already in place, which the next ones must miss."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from rcdraw.cage.boxes import ranges
from rcdraw.cage.model import LINKS, Bars
from rcdraw.detailing.rods import Rods, bounds_of, meeting
from rcdraw_design.model.structure import Array, Indices

NEARBY = 120.0
"""Links, and the room they are tried in, reach less far than this beyond the main bars of their host."""


class Axes(Protocol):
    """A beam line, a stack or a pose."""

    @property
    def origin(self) -> Array: ...

    @property
    def axes(self) -> Array: ...

    def local(self, points: Array) -> Array: ...


class _Pile:
    """Bars in the world, which are cut into rods only when they are asked for."""

    def __init__(self, groups: Sequence[Bars]) -> None:
        self._shapes = [group.shape for group in groups]
        outlines = [group.shape.points @ group.axes for group in groups]
        self._points, self._sizes = np.concatenate(outlines), np.array([len(outline) for outline in outlines])
        self._firsts = np.cumsum(self._sizes) - self._sizes
        self._radii = np.array([shape.diameter / 2 for shape in self._shapes])
        self._group = np.repeat(np.arange(len(groups)), [group.count for group in groups])
        self._origins = np.concatenate([group.origins for group in groups])
        low = np.minimum.reduceat(self._points, self._firsts) - self._radii[:, None]
        high = np.maximum.reduceat(self._points, self._firsts) + self._radii[:, None]
        self.bounds = bounds_of(self._origins + low[self._group], self._origins + high[self._group])

    def rods(self, bars: Indices | slice = slice(None)) -> Rods:
        group = self._group[bars]
        row, point = ranges(self._firsts[group], self._sizes[group] - 1)
        origins = self._origins[bars].take(row, axis=0)
        starts, ends = (self._points.take(at, axis=0) + origins for at in (point, point + 1))
        return Rods(starts, ends, self._radii[group][row])

    def fingerprint(self, bars: Indices) -> tuple[object, ...]:
        shapes = [self._shapes[group] for group in dict.fromkeys(self._group[bars].tolist())]
        return shapes, self._origins[bars].tobytes(), self.bounds[:, bars].tobytes()


class _Taken(NamedTuple):
    """The room that the bars of one host take."""

    main: Rods = Rods()
    links: tuple[_Pile, ...] = ()

    def links_in(self, first: Array, last: Array) -> list[tuple[_Pile, Indices]]:
        return [(pile, bars) for pile in self.links if len(bars := meeting(pile.bounds, first, last))]


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Equal where the same bars reach into the box. They are sought only if two are compared."""

    hosts: list[_Taken]
    first: Array
    last: Array

    @cached_property
    def _bars(self) -> tuple[object, ...]:
        links = [pile.fingerprint(bars) for host in self.hosts for pile, bars in host.links_in(self.first, self.last)]
        return Rods.joined(host.main.within(self.first, self.last) for host in self.hosts), links

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Neighbours) and self._bars == other._bars


class Site:
    def __init__(self, hosts: Iterable[str]) -> None:
        self.bars: dict[str, list[Bars]] = {host: [] for host in hosts}
        self._names = list(self.bars)
        self._columns = {name: column for column, name in enumerate(self._names)}
        self._bounds = np.full((6, len(self._names)), np.inf)
        self._taken = dict.fromkeys(self._names, _Taken())

    def put(self, host: str, bars: Sequence[Bars]) -> None:
        """Replace the bars of a host."""
        self.bars[host], self._taken[host] = [], _Taken()
        self._bounds[:, self._columns[host]] = np.inf
        self.add(host, bars)

    def add(self, host: str, bars: Sequence[Bars]) -> None:
        self.bars[host] += bars
        if main := [group for group in bars if group.role not in LINKS]:
            self.reserve(host, _Pile(main).rods())
        if links := [group for group in bars if group.role in LINKS]:
            taken, pile = self._taken[host], _Pile(links)
            self._taken[host] = _Taken(taken.main, (*taken.links, pile))
            self._grow(host, pile.bounds)

    def reserve(self, host: str, rods: Rods) -> None:
        """Hold room in the world for bars to come, until the host's bars are replaced."""
        taken = self._taken[host]
        self._taken[host] = _Taken(Rods.joined([taken.main, rods]), taken.links)
        self._grow(host, rods.bounds)

    def _grow(self, host: str, bounds: Array) -> None:
        own = self._bounds[:, self._columns[host]]
        np.minimum(own, bounds.min(axis=1, initial=np.inf), out=own)

    def around(self, host: str) -> Neighbours:
        """Changes whenever the bars of other hosts that come near this one do."""
        own = self._bounds[:, self._columns[host]] - NEARBY
        first, last = own[:3], -own[3:]
        return Neighbours(self._reaching(first, last, host), first, last)

    def near(self, frame: Axes, low: Array, high: Array, without: str = "") -> Rods:
        """The pieces of bar that reach into a box, in the coordinates of `frame` like the box."""
        middle, half = (low + high) / 2 @ frame.axes + frame.origin, (high - low) / 2 @ np.abs(frame.axes)
        first, last = middle - half, middle + half
        hosts = self._reaching(first, last, without)
        parts = [host.main.within(first, last) for host in hosts]
        parts += [pile.rods(bars) for host in hosts for pile, bars in host.links_in(first, last)]
        return Rods.joined(parts).moved(frame.local).within(low, high)

    def _reaching(self, first: Array, last: Array, without: str) -> list[_Taken]:
        names = (self._names[column] for column in meeting(self._bounds, first, last).tolist())
        return [self._taken[name] for name in names if name != without]
