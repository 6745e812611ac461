"""Members while they are being made from pieces."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from rcdraw.imports.model import Element, Piece
from rcdraw.reading.limits import LARGEST_CM, THICKEST_CM
from rcdraw_design.model.structure import Array, Member, Point, Profile

T = TypeVar("T")
GAP = 50.0
"""Pieces whose ends are this close continue one another."""
WALL_RATIO = 4.0
"""A section more slender than this is a wall, NTC 2018 §7.4.4.5."""
THINNEST, THICKEST_WALL = 100.0, 1500.0


@dataclass(eq=False)
class Part:
    member: Member
    pieces: list[Piece]
    points: tuple[Point, ...] = ()
    """Those that will name it: one for a column, two for a beam or a wall."""
    supported: tuple[bool, bool] = (False, False)
    """Which ends of a beam rest on something."""
    bearings: list["Bearing"] = field(default_factory=list)

    @property
    def elements(self) -> list[Element]:
        return list(dict.fromkeys(element for piece in self.pieces for element in piece.elements))


@dataclass(frozen=True)
class Bearing:
    point: Point
    storey: str
    width: float
    built_in: bool
    measured: bool


def whole(point: Sequence[float] | Array) -> Point:
    """To the millimetre."""
    return float(round(point[0])), float(round(point[1]))


def rises(start: Sequence[float] | Array, end: Sequence[float] | Array) -> bool:
    """Whether a way runs towards rising x or, if it follows y, towards rising y."""
    x, y = end[0] - start[0], end[1] - start[1]
    return bool(y > 0 if abs(x) < 0.01 * math.hypot(x, y) else x > 0)


def size_fault(profile: Profile, kind: str) -> str:
    """Why the project file could not hold a section, or bars could not stand in it."""
    thin, long = sorted((profile.b, profile.h))
    if thin < THINNEST:
        return f"it is thinner than {THINNEST / 10:g} cm"
    if thin > (THICKEST_WALL if kind == "wall" else 10 * (THICKEST_CM - 1)) or long > 10 * LARGEST_CM:
        return f"it is too large for a {kind}"
    flange = profile.flange
    if flange and (not 30 <= flange.depth <= 1000 or max(flange.left, flange.right) > 3000):
        return "its flange is too thin or too large"
    return ""


def chains(items: Sequence[T], ends: Array, alike: Callable[[T, T], bool]) -> list[list[T]]:
    """Groups of items that are alike and meet end to end. `ends` is indexed by item, end and axis."""
    if not items:
        return []
    near = cKDTree(ends.reshape(-1, 3)).query_pairs(GAP, output_type="ndarray") // 2
    return groups(items, [(i, j) for i, j in near.tolist() if alike(items[i], items[j])])


def groups(items: Sequence[T], links: Sequence[tuple[int, int]]) -> list[list[T]]:
    pairs = np.array(links, dtype=int).reshape(-1, 2).T
    _, labels = connected_components(coo_array((np.ones(len(links)), pairs), shape=(len(items),) * 2), directed=False)
    found: dict[int, list[T]] = {}
    for label, item in zip(labels.tolist(), items, strict=True):
        found.setdefault(label, []).append(item)
    return list(found.values())
