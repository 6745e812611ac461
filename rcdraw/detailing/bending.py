"""Bars made from the corners of their axis."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rcdraw.cage.model import Bars, Role
from rcdraw.cage.shape import Shape
from rcdraw_design.checking.checks import next_size
from rcdraw_design.model.frame import Assembly
from rcdraw_design.model.structure import Array, Point

Corner = tuple[float, float]
LENGTH_STEP = 50.0


def shape_through(corners: Sequence[Corner], diameter: int, mandrels: Sequence[float]) -> tuple[Shape, float]:
    """The bar whose straights lie on the polyline `corners`, and the heading of its first straight."""
    steps = np.diff(np.array(corners), axis=0)
    headings = np.arctan2(steps[:, 1], steps[:, 0])
    turns = (np.diff(headings) + math.pi) % math.tau - math.pi
    reach = (np.array(mandrels) + diameter) / 2 * np.tan(np.abs(turns) / 2)
    straights = (np.hypot(*steps.T) - np.append(reach, 0) - np.append(0, reach)).round(2).clip(0).tolist()
    bends, sizes = np.degrees(turns).round(2).tolist(), [float(mandrel) for mandrel in mandrels]
    for index in range(len(bends) - 1, 0, -1):
        if straights[index] == 0 and bends[index] == bends[index - 1] and sizes[index] == sizes[index - 1]:
            bends[index - 1] *= 2
            del straights[index], bends[index], sizes[index]
    return Shape(diameter, tuple(straights), tuple(bends), tuple(sizes)), float(headings[0])


class Bent(NamedTuple):
    """A main bar in the plane of its host's x and of `sideways`; `corners` are measured in it from `point`, a (y, z).

    It is lengthened to a round cut length: by the share `stretch` at its last straight, and the rest at its first.
    """

    corners: tuple[Corner, ...]
    diameter: int
    mandrels: tuple[float, ...]
    stretch: float
    point: Point
    sideways: Point


def bent_bars(host: Assembly, bars: Sequence[Bent]) -> list[Bars]:
    """Equal, parallel ones come as one group."""
    if not bars:
        return []
    flat = [_flat(bar.corners, bar.diameter, bar.mandrels, bar.stretch) for bar in bars]
    y, z, dy, dz = np.array([(*bar.point, *bar.sideways) for bar in bars]).T
    planes = np.zeros((len(bars), 3, 3))
    planes[:, 0, 0], planes[:, 1, 1], planes[:, 1, 2], planes[:, 2, 1], planes[:, 2, 2] = 1.0, dy, dz, -dz, dy
    axes = np.array([bar.axes for bar in flat]) @ planes @ host.axes
    starts = (np.array([bar.origins for bar in flat]) @ planes)[:, 0] + np.column_stack([0 * y, y, z])
    origins, rows = starts @ host.axes + host.origin, dict[tuple[Shape, bytes], list[int]]()
    for row, (bar, turn) in enumerate(zip(flat, axes.round(6) + 0.0, strict=True)):
        rows.setdefault((bar.shape, turn.tobytes()), []).append(row)
    return [Bars(host.name, "main", shape, axes[own[0]], origins[own]) for (shape, _), own in rows.items()]


@lru_cache(maxsize=8192)
def _flat(corners: tuple[Corner, ...], diameter: int, mandrels: tuple[float, ...], stretch: float) -> Bars:
    """One bar, in the coordinates of its corners."""
    shape, heading = shape_through(corners, diameter, mandrels)
    extra = next_size(shape.length - 0.5, LENGTH_STEP) - shape.length
    straights = list(shape.straights)
    straights[0] = round(straights[0] + (1 - stretch) * extra, 2)
    straights[-1] = round(straights[-1] + stretch * extra, 2)
    cos, sin = math.cos(heading), math.sin(heading)
    axes = np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])
    start = np.array([(*corners[0], 0.0)]) - (1 - stretch) * extra * axes[0]
    return Bars("", "main", replace(shape, straights=tuple(straights)), axes, start).normalised()


def straight_bar(host: Assembly, role: Role, diameter: int, start: Array, end: Array) -> Bars:
    length = float(np.linalg.norm(end - start))
    along = (end - start) / length
    across = np.array([0.0, 0.0, 1.0])
    return in_world(host, role, Shape(diameter, (round(length, 2),)), np.array([along, across]), start[None])


def in_world(host: Assembly, role: Role, shape: Shape, plane: Array, origins: Array) -> Bars:
    """`plane` holds the shape's x and y in the host's coordinates."""
    (a, b, c), (d, e, f) = plane.tolist()
    axes = np.array([(a, b, c), (d, e, f), (b * f - c * e, c * d - a * f, a * e - b * d)])
    return Bars(host.name, role, shape, axes @ host.axes, origins @ host.axes + host.origin)


def gathered(bars: Sequence[Bars]) -> list[Bars]:
    """Equal, parallel bars as one group."""
    groups: dict[tuple[object, ...], list[Bars]] = {}
    for group, turn in zip(bars, np.round([group.axes for group in bars], 6) + 0.0, strict=True):
        groups.setdefault((group.host, group.role, group.shape, turn.tobytes()), []).append(group)
    return [
        Bars(one.host, one.role, one.shape, one.axes, np.concatenate([group.origins for group in (one, *others)]))
        if others
        else one
        for one, *others in groups.values()
    ]
