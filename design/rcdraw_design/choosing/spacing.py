"""Spacing of bars and links: what fits where, and round pitches."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rcdraw_design.checking.checks import Values
from rcdraw_design.codes import Edition
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.placed import Lap, LinkSet, Placed
from rcdraw_design.model.structure import Array

EASY_PITCH = 80.0
"""Links closer than this hinder the concrete, and are chosen only when thicker ones will not do."""


def inner_radius(link: float) -> float:
    """Of the bends of a link."""
    return (2.0 if link <= 16 else 3.5) * link


def seat(link: float, bar: float) -> float:
    """How far from each inner face of a hoop lies the axis of a bar that is pressed into its corner."""
    radius = inner_radius(link)
    return max(radius - (radius - bar / 2) / math.sqrt(2), bar / 2)


def corner_pitch(link: float, bar: float) -> float:
    """The distance from a corner bar at which the next bar clears the tails of the hoop's hooks."""
    return math.sqrt(2) * (inner_radius(link) + link + bar / 2)


def packed(free: Array, pitch: float) -> list[float]:
    """As many of the rising positions `free` as keep `pitch` apart, each as early as it can be."""
    chosen, index = [], 0
    while index < len(free):
        chosen.append(float(free[index]))
        index = int(np.searchsorted(free, free[index] + pitch - 1e-6))
    return chosen


def spread(free: Array, targets: Array, pitch: float) -> list[float]:
    """One of the positions `free` near each target, `pitch` apart. There must be room for all."""
    latest = [-position for position in packed(-free[::-1], pitch)][: len(targets)][::-1]
    chosen: list[float] = []
    for target, limit in zip(targets, latest, strict=True):
        options = free[(free <= limit) & (free >= (chosen[-1] + pitch - 1e-6 if chosen else -np.inf))]
        chosen.append(float(options[np.abs(options - target).argmin()]))
    return chosen


def round_pitch(allowed: Values, pitches: Sequence[int]) -> Values:
    """The widest of the rising `pitches` within `allowed`; the closest of all where none is."""
    own = np.array(pitches, dtype=float)
    return own[np.maximum(own.searchsorted(allowed + 1e-6) - 1, 0)]


def lap_pitch(code: Edition, placed: Placed, lap: Lap, link: float) -> float:
    """The widest pitch that puts enough links across each outer third of a lap."""
    return _lap_pitch(
        code, max(placed.bars[lap.first].diameter, placed.bars[lap.second].diameter), lap.end - lap.start, link
    )


@lru_cache(maxsize=1024)
def _lap_pitch(code: Edition, diameter: float, length: float, link: float) -> float:
    area, pitch = code.bond.lap_links(diameter), code.bond.lap_pitch(diameter)
    if area is None or pitch is None:
        return math.inf
    return min(pitch.value, length / 3 / math.ceil(area.value / (math.pi * link**2 / 4)))


@dataclass(frozen=True)
class Zoning:
    """Links at one pitch near each end of a member, and at another between."""

    pitches: tuple[float, float, float]
    middle: Interval
    cost: float


def crowding(pitch: float) -> float:
    """A factor on the cost of links that hinder the concrete."""
    return 1 + max(EASY_PITCH - pitch, 0.0) / 20


def zoning(edges: Array, allowed: Array, kind: LinkSet, basis: Basis) -> Zoning:
    """The cheapest links of a `kind` that keep to the pitch `allowed` on each stretch between two `edges`."""
    rounded = round_pitch(allowed, basis.link_pitches)
    changes = np.flatnonzero(np.concatenate([[True], rounded[1:] != rounded[:-1], [True]]))
    x, pitches, options = edges[changes].tolist(), rounded[changes[:-1]].tolist(), []
    price = basis.prices.links(kind.core.steel, kind.diameter, (len(kind.grips) - kind.corners) / 2)
    price *= crowding(min(pitches))
    for first in range(len(pitches)):
        left, middle = min(pitches[:first], default=0.0), math.inf
        for last in range(first + 1, len(pitches) + 1):
            right, middle = min(pitches[last:], default=0.0), min(middle, pitches[last - 1])
            if max(left, right) < middle:
                chosen = left or middle, middle, right or middle
                count = (x[first] - x[0]) / chosen[0] + (x[last] - x[first]) / middle + (x[-1] - x[last]) / chosen[2]
                cost = count * price + basis.prices.zone * (bool(left) + bool(right))
                options.append(Zoning(chosen, (x[first], x[last]), cost))
    return min(options, key=lambda option: round(option.cost, 6))
