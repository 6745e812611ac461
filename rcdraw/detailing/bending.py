"""Bars made from the corners of their axis."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcdraw.cage.model import Bars, Role
from rcdraw.cage.shape import Shape
from rcdraw_design.checks import next_size
from rcdraw_design.frame import Assembly
from rcdraw_design.structure import Array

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


def bent_bar(
    host: Assembly,
    corners: Sequence[Corner],
    diameter: int,
    mandrels: Sequence[float],
    origin: Array,
    sideways: Array,
    stretch: float,
) -> Bars:
    """A main bar in the plane of the host's x and of `sideways`; `corners` are measured in it from `origin`.

    It is lengthened to a round cut length: by the share `stretch` at its last straight, and the rest at its first.
    """
    shape, heading = shape_through(corners, diameter, mandrels)
    extra = next_size(shape.length - 0.5, LENGTH_STEP) - shape.length
    straights = list(shape.straights)
    straights[0] = round(straights[0] + (1 - stretch) * extra, 2)
    straights[-1] = round(straights[-1] + stretch * extra, 2)
    plane = np.array([[1.0, 0.0, 0.0], sideways])
    axes = np.array([[math.cos(heading), math.sin(heading)], [-math.sin(heading), math.cos(heading)]]) @ plane
    start = origin + np.array(corners[0]) @ plane - (1 - stretch) * extra * axes[0]
    return in_world(host, "main", replace(shape, straights=tuple(straights)), axes, start[None]).normalised()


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
    for group in bars:
        groups.setdefault((group.host, group.role, group.shape, (group.axes.round(6) + 0.0).tobytes()), []).append(
            group
        )
    return [replace(alike[0], origins=np.vstack([group.origins for group in alike])) for alike in groups.values()]
