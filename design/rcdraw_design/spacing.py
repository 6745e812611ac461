"""Spacing of bars and links: what fits where, and round pitches."""

import math
from dataclasses import dataclass

import numpy as np

from rcdraw_design.checks import Values
from rcdraw_design.codes import Edition
from rcdraw_design.frame import Interval
from rcdraw_design.placed import Lap, Placed
from rcdraw_design.structure import Array

PITCHES = np.array([45.0, 50, 60, 70, 80, 90, 100, 110, 120, 140, 150, 160, 180, 200, 220, 250, 300])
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


def round_pitch(allowed: Values) -> Values:
    """The widest round pitch within `allowed`; the closest of all where none is."""
    return PITCHES[np.maximum(np.searchsorted(PITCHES, allowed + 1e-6) - 1, 0)]


def lap_pitch(code: Edition, placed: Placed, lap: Lap, link: float) -> float:
    """The widest pitch that puts enough links across each outer third of a lap."""
    diameter = max(placed.diameters[[lap.first, lap.second]])
    area, pitch = code.bond.lap_links(diameter), code.bond.lap_pitch(diameter)
    if area is None or pitch is None:
        return math.inf
    return min(pitch.value, (lap.end - lap.start) / 3 / math.ceil(area.value / (math.pi * link**2 / 4)))


@dataclass(frozen=True)
class Zoning:
    """Links at one pitch near each end of a member, and at another between."""

    pitches: tuple[float, float, float]
    middle: Interval
    count: float

    def cost(self, steel: float) -> float:
        """For sets of `steel` each."""
        return self.count * steel * (1 + max(EASY_PITCH - min(self.pitches), 0.0) / 20)


def zoning(edges: Array, allowed: Array) -> Zoning:
    """The fewest links that keep to the pitch `allowed` on each stretch between two `edges`."""
    pitches, options = round_pitch(allowed), []
    for middle in np.unique(pitches):
        bounds = np.flatnonzero(np.diff(pitches >= middle, prepend=False, append=False)).reshape(-1, 2)
        first, last = bounds[np.diff(edges[bounds]).argmax()]
        chosen = pitches[:first].min(initial=middle), middle, pitches[last:].min(initial=middle)
        count = float((np.diff(edges[[0, first, last, -1]]) / chosen).sum())
        # A change of pitch that saves less than a link is not worth its label.
        options.append(
            Zoning(chosen, (edges[first], edges[last]), count + 0.9 * (first > 0) + 0.9 * (last < len(pitches)))
        )
    return min(options, key=lambda option: option.count)
