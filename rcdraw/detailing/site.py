"""The bars already in place, which the next ones must miss."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

import numpy as np

from rcdraw.cage.model import LINKS, Bars
from rcdraw.cage.shape import Shape
from rcdraw.detailing.rods import Rods
from rcdraw_design.structure import Array

NEARBY = 120.0
"""Links, and the room they are tried in, reach less far than this beyond the main bars of their host."""
_CORNERS = np.array([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)], dtype=bool)


class Axes(Protocol):
    """A beam line, a stack or a pose."""

    @property
    def origin(self) -> Array: ...

    @property
    def axes(self) -> Array: ...

    def local(self, points: Array) -> Array: ...


class Site:
    def __init__(self, hosts: Iterable[str]) -> None:
        self.bars: dict[str, list[Bars]] = {host: [] for host in hosts}
        self._names = list(self.bars)
        self._rows = {name: row for row, name in enumerate(self._names)}
        self._boxes = np.full((len(self._names), 2, 3), np.nan)
        self._main = dict.fromkeys(self._names, Rods())
        self._links: dict[str, tuple[list[Bars], Array]] = {name: ([], np.zeros((0, 2, 3))) for name in self._names}

    def put(self, host: str, bars: Sequence[Bars]) -> None:
        """Replace the bars of a host."""
        self.bars[host], self._main[host] = [], Rods()
        self._links[host] = [], np.zeros((0, 2, 3))
        self._boxes[self._rows[host]] = np.nan
        self.add(host, bars)

    def add(self, host: str, bars: Sequence[Bars]) -> None:
        self.bars[host] += bars
        self.reserve(host, Rods.joined(_rods(group) for group in bars if group.role not in LINKS))
        if links := [group for group in bars if group.role in LINKS]:
            boxes, (earlier, their_boxes) = np.array([group.box for group in links]), self._links[host]
            self._links[host] = earlier + links, np.vstack([their_boxes, boxes])
            self._grow(host, boxes[:, 0], boxes[:, 1])

    def reserve(self, host: str, rods: Rods) -> None:
        """Hold room in the world for bars to come, until the host's bars are replaced."""
        if len(rods.radii):
            self._main[host] = Rods.joined([self._main[host], rods])
            self._grow(host, *rods.boxes)

    def _grow(self, host: str, lows: Array, highs: Array) -> None:
        box = self._boxes[self._rows[host]]
        box[:] = np.fmin(box[0], lows.min(axis=0)), np.fmax(box[1], highs.max(axis=0))

    def around(self, host: str) -> tuple[Rods, list[tuple[Shape, bytes]]]:
        """Changes whenever the bars of other hosts that come near this one do."""
        first, last = self._boxes[self._rows[host]] + np.array([[-NEARBY], [NEARBY]])
        others = [name for name in self._reaching(first, last) if name != host]
        links = [(group.shape, group.origins[rows].tobytes()) for group, rows in self._links_in(others, first, last)]
        return Rods.joined(self._main[name].within(first, last) for name in others), links

    def near(self, frame: Axes, low: Array, high: Array, without: str = "") -> Rods:
        """The pieces of bar that reach into a box, in the coordinates of `frame` like the box."""
        world = np.where(_CORNERS, high, low) @ frame.axes + frame.origin
        first, last = world.min(axis=0), world.max(axis=0)
        hosts = [name for name in self._reaching(first, last) if name != without]
        parts = [self._main[host].within(first, last) for host in hosts]
        parts += [_rods(group, rows) for group, rows in self._links_in(hosts, first, last)]
        return Rods.joined(parts).moved(frame.local).within(low, high)

    def _reaching(self, first: Array, last: Array) -> list[str]:
        return [self._names[row] for row in _meeting(self._boxes, first, last)]

    def _links_in(self, hosts: list[str], first: Array, last: Array) -> Iterator[tuple[Bars, list[int]]]:
        for links, boxes in (self._links[host] for host in hosts if self._links[host][0]):
            for group in (links[index] for index in _meeting(boxes, first, last)):
                reach = group.box - (group.origins.min(axis=0), group.origins.max(axis=0))
                if rows := _meeting(group.origins[:, None] + reach, first, last):
                    yield group, rows


def _meeting(boxes: Array, first: Array, last: Array) -> list[int]:
    return np.flatnonzero(((boxes[:, 0] <= last) & (boxes[:, 1] >= first)).all(axis=1)).tolist()


def _rods(group: Bars, rows: list[int] | slice = slice(None)) -> Rods:
    return Rods.along(group.shape.points @ group.axes + group.origins[rows, None], group.shape.diameter / 2)
