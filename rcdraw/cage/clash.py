"""Bars that pass through one another, and bars that lack cover."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rcdraw.cage.boxes import batched_ranges, box_pairs
from rcdraw.cage.model import Bars, Cage, Prism
from rcdraw.cage.segments import GRAIN, Parts, closest, distinct, dot, least
from rcdraw.cage.surface import Surface
from rcdraw_design.model.structure import Array, Indices

CELL = 450.0
"""Of the grid in which neighbours are sought: about the size of a hoop."""

Position = tuple[float, float, float]


@dataclass(frozen=True, slots=True)
class Overlap:
    """Two bars at the place where they cut deepest into one another."""

    first: Bars
    first_index: int
    second: Bars
    second_index: int
    depth: float
    point: Position


@dataclass(frozen=True, slots=True)
class Exposure:
    """A bar at the place where it has least cover."""

    bars: Bars
    index: int
    cover: float
    """Zero where it breaks the surface or lies outside."""
    point: Position


def overlaps(bars: Sequence[Bars], tolerance: float = 0.5) -> list[Overlap]:
    """The pairs of bars that overlap by more than `tolerance`, in the order of `bars`. Their ends count as round."""
    if not any(group.count for group in bars):
        return []
    parts = Parts(bars)
    found = [(np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0), np.empty((0, 3)))]
    for pair in box_pairs(parts.boxes(-tolerance / 2), cell=CELL):
        a, b = pair[:, parts.bar[pair[0]] != parts.bar[pair[1]]]
        swap = parts.size[parts.pattern[a]] < parts.size[parts.pattern[b]]
        a, b = np.where(swap, b, a), np.where(swap, a, b)
        depth, point = _depths(parts, a, b, tolerance)
        hit = depth > tolerance
        first, second = np.sort([parts.bar[a[hit]], parts.bar[b[hit]]], axis=0)
        found.append((first, second, depth[hit], point[hit] + parts.origin[a[hit]]))
    first, second, depth, point = map(np.concatenate, zip(*found, strict=True))
    rows = least(first * len(parts.group) + second, -depth)
    group, index = parts.group.tolist(), parts.index.tolist()
    return [
        Overlap(bars[group[i]], index[i], bars[group[j]], index[j], deep, tuple(at))
        for i, j, deep, at in zip(*(column[rows].tolist() for column in (first, second, depth, point)), strict=True)
    ]


def exposed(cage: Cage, cover: float, tolerance: float = 1.0) -> list[Exposure]:
    """The bars whose cover falls short by more than `tolerance`, in the order of the cage. Their ends are flat."""
    if not any(group.count for group in cage.bars):
        return []
    parts, required = Parts(cage.bars, flat_ends=True), cover - tolerance
    # A bar that never comes near the surface is all inside or all outside: one point tells which.
    heads = np.flatnonzero(np.diff(parts.bar, prepend=-1))
    points = parts.origin[heads] + parts.start[parts.first[parts.pattern[heads]]]
    surface = _surface(tuple(prism for solid in cage.solids for prism in solid.prisms))
    outside = ~surface.holds(points) if surface else np.ones(len(heads), bool)
    found = [(parts.bar[heads[outside]], np.full(outside.sum(), -np.inf), points[outside])]
    for part, distance, point in surface.approaches(parts, max(required, 0.0)) if surface else ():
        clear = distance - parts.radius[parts.pattern[part]]
        rows = np.flatnonzero(clear < required)
        rows = rows[least(part[rows], clear[rows])]
        found.append((parts.bar[part[rows]], clear[rows], point[rows]))
    bar, clear, point = map(np.concatenate, zip(*found, strict=True))
    rows = least(bar, clear)
    return [
        Exposure(cage.bars[parts.group[i]], int(parts.index[i]), round(max(left, 0.0), 2), tuple(at))
        for i, left, at in zip(*(column[rows].tolist() for column in (bar, clear, point)), strict=True)
    ]


@lru_cache(maxsize=1)
def _surface(prisms: tuple[Prism, ...]) -> Surface | None:
    """The cages of one design lie in the same concrete."""
    return Surface(prisms) if prisms else None


def _depths(parts: Parts, a: Indices, b: Indices, tolerance: float) -> tuple[Array, Array]:
    """How deep each two parts overlap, and where from the origin of the first. Like cases are solved once."""
    first, second = parts.pattern[a], parts.pattern[b]
    shift = _slid(parts, first, second, parts.origin[b] - parts.origin[a])
    rows, equal = distinct(first, second, *np.rint(shift.T / GRAIN).astype(np.int64))
    depth, point = _deepest(parts, first[rows], second[rows], shift[rows], tolerance)
    return depth[equal], point[equal]


def _slid(parts: Parts, first: Indices, second: Indices, shift: Array) -> Array:
    """Centre each straight on the part that it passes right through, so that all the hoops along it look alike."""
    step = parts.step[parts.first]
    length = np.linalg.norm(step, axis=1)
    middle, half = (parts.low + parts.high) / 2, (parts.high - parts.low) / 2
    unit = (step / length[:, None])[second]
    along = dot(shift + middle[second] - middle[first], unit)
    through = (parts.size[second] == 1) & (np.abs(along) + dot(half[first], np.abs(unit)) < length[second] / 2)
    return shift - unit * (along * through)[:, None]


def _deepest(parts: Parts, first: Indices, second: Indices, shift: Array, tolerance: float) -> tuple[Array, Array]:
    """For each two patterns, the second moved by `shift`. Exact where the depth exceeds `tolerance`."""
    touch = parts.radius[first] + parts.radius[second]
    reach = (touch - tolerance)[:, None]
    row_a, segment_a = _within(parts, first, parts.low[second] + shift - reach, parts.high[second] + shift + reach)
    row_b, segment_b = _within(parts, second, parts.low[first] - shift - reach, parts.high[first] - shift + reach)
    counts = np.bincount(row_b, minlength=len(first))
    depth, point = np.full(len(first), -np.inf), np.zeros((len(first), 3))
    for i, j in batched_ranges((np.cumsum(counts) - counts)[row_a], counts[row_a]):
        row, a, b = row_a[i], segment_a[i], segment_b[j]
        low, high = parts.bounds
        for axis in range(3):
            moved = shift[row, axis]
            gap = np.maximum(low[a, axis] - high[b, axis] - moved, low[b, axis] - high[a, axis] + moved)
            near = gap < reach[row, 0]
            row, a, b = row[near], a[near], b[near]
        p, q = closest(parts.start[a], parts.step[a], parts.start[b] + shift[row], parts.step[b])
        found = touch[row] - np.linalg.norm(p - q, axis=1)
        hit = np.flatnonzero(found > np.maximum(depth[row], tolerance))
        hit = hit[least(row[hit], -found[hit])]
        depth[row[hit]], point[row[hit]] = found[hit], (p[hit] + q[hit]) / 2
    return depth, point


def _within(parts: Parts, patterns: Indices, low: Array, high: Array) -> tuple[Indices, Indices]:
    """The segments of each pattern that reach into its box: the place in `patterns`, and the segment."""
    found = [np.empty((2, 0), np.intp)]
    for row, segment in parts.segments(patterns):
        for axis in range(3):
            near = (parts.bounds[0][segment, axis] < high[row, axis]) & (
                parts.bounds[1][segment, axis] > low[row, axis]
            )
            row, segment = row[near], segment[near]
        found.append(np.array([row, segment]))
    row, segment = np.hstack(found)
    return row, segment
