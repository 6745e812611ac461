"""Lanes: the places across a beam line where a bar can run from end to end, between the bars of the columns."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw_design.choosing.spacing import packed, spread
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.structure import Array

CLEARANCE = 1.0
CROSSING_GAP = 6.0
"""Between crossing layers. Without it the bend of a hook could seldom pass between the bars that cross it."""


@dataclass(frozen=True)
class Lanes:
    positions: tuple[float, ...]
    """Rising."""
    corners: tuple[Interval, ...]
    """The outermost two of each span."""

    def within(self, span: int) -> list[float]:
        low, high = self.corners[span]
        return [y for y in self.positions if low <= y <= high]


def find_lanes(
    bounds: Sequence[Interval],
    keepouts: Sequence[Interval],
    bar: float,
    pitch: float,
    count: int,
    given: Sequence[float] = (),
) -> Lanes:
    """Up to `count` lanes, for spans whose bars must have their axes within `bounds`.

    Those `given` come first, then the corners, the narrowest span's before the others. The rest is spread evenly.
    """
    grid = np.arange(np.ceil(min(low for low, _ in bounds)), np.floor(max(high for _, high in bounds)) + 1)
    blocked = np.array(keepouts).reshape(-1, 2) + np.array([-1, 1]) * (bar / 2 + CLEARANCE)
    free = grid[~((grid[:, None] > blocked[:, 0]) & (grid[:, None] < blocked[:, 1])).any(axis=1)]
    fixed = sorted(given)
    corners = {}
    for low, high in sorted(set(bounds), key=lambda bound: (bound[1] - bound[0], bound)):
        corners[low, high] = _corners(free, fixed, low, high, pitch)
        fixed = sorted({*fixed, *corners[low, high]})
    bays = list(itertools.pairwise(fixed))
    room = [free[(free >= low + pitch) & (free <= high - pitch)] for low, high in bays]
    capacity, added = np.array([len(packed(options, pitch)) for options in room]), np.zeros(len(bays), dtype=int)
    while len(fixed) + added.sum() < count and (added < capacity).any():
        added[np.argmax(np.diff(fixed) / (added + 1) * (added < capacity))] += 1
    for (low, high), options, number in zip(bays, room, added, strict=True):
        fixed += spread(options, np.linspace(low, high, number + 2)[1:-1], pitch)
    return Lanes(tuple(sorted(fixed)), tuple(corners[bound] for bound in bounds))


def _corners(free: Array, fixed: list[float], low: float, high: float, pitch: float) -> Interval:
    """Where the columns leave no two lanes, the bounds themselves: the clash is then found and reported."""
    usable = free[(np.abs(free[:, None] - np.array(fixed)) >= pitch).all(axis=1)]
    options = np.union1d(usable, fixed)
    options = options[(options >= low) & (options <= high)]
    if len(options) < 2 or options[-1] - options[0] < pitch:
        return low, max(high, low + 1)
    return float(options[0]), float(options[-1])


def first_free(level: float, inward: int, bar: float, taken: Sequence[Interval]) -> float:
    """The first height from `level` inwards at which a bar passes the bars of the lines that it crosses."""
    reach = bar / 2 + CROSSING_GAP
    for low, high in sorted(taken, reverse=inward < 0):
        if low - reach < level < high + reach:
            level = high + reach if inward > 0 else low - reach
    return level
