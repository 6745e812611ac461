"""Bars at their true thickness, seen through the concrete, the nearer hiding the further."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from rcdraw.sheets.concrete import on_paper
from rcdraw.sheets.primitives import Circle, Item, Path
from rcdraw_design.structure import Array

SMOOTH = 0.04
"""On paper."""


@dataclass(frozen=True, eq=False)
class Piece:
    """A stretch of a bar's axis: to the right, up, and away from the viewer."""

    points: Array
    mark: int
    diameter: int
    is_link: bool
    cut: tuple[bool, bool]
    """Whether the bar goes on beyond its first and its last point."""

    @cached_property
    def end_on(self) -> bool:
        return bool(np.ptp(self.points[:, :2], axis=0).max() < 1.6 * self.diameter)

    @cached_property
    def depth(self) -> float:
        """Of the part that shows most."""
        longest = int(np.abs(np.diff(self.points[:, :2], axis=0)).sum(axis=1).argmax())
        return float(self.points[longest : longest + 2, 2].mean())

    @property
    def ends(self) -> list[Array]:
        """Those at which it is cut."""
        return [self.points[end] for end, cut in zip((0, -1), self.cut, strict=True) if cut]


def clipped(points: Array, low: Array, high: Array) -> Iterator[tuple[Array, tuple[bool, bool]]]:
    """The stretches of a polyline that lie in a box, and at which of their ends they leave it."""
    start, run = points[:-1], np.diff(points, axis=0)
    run[np.abs(run) < 1e-9] = 1e-9
    first, second = (low - start) / run, (high - start) / run
    enter = np.minimum(first, second).max(axis=1).clip(min=0.0)
    leave = np.maximum(first, second).min(axis=1).clip(max=1.0)
    inside = np.flatnonzero(leave > enter)
    breaks = np.flatnonzero((np.diff(inside) > 1) | (leave[inside[:-1]] < 1)) + 1
    for own in np.split(inside, breaks) if len(inside) else ():
        a, b = own[0], own[-1]
        stretch = np.vstack([start[a] + enter[a] * run[a], start[own] + leave[own, None] * run[own]])
        yield stretch, (bool(a > 0 or enter[a] > 0), bool(b < len(run) - 1 or leave[b] < 1))


def draw(pieces: Sequence[Piece], near: Sequence[float], scale: float) -> list[Item]:
    """A bar that is seen end on, or cut by one of the planes `near`, is a dot."""
    dots: dict[tuple[int, int], Circle] = {}
    bands: dict[bytes, Piece] = {}
    for piece in sorted(pieces, key=lambda piece: piece.depth):
        spots = [end for end in piece.ends if any(abs(end[2] - plane) < 1e-3 for plane in near)]
        for x, y, _ in [piece.points[piece.points[:, 2].argmin()]] if piece.end_on else spots:
            circle = Circle(
                (x / scale, y / scale), piece.diameter / 2 / scale, "hoop" if piece.is_link else "bar", True
            )
            dots.setdefault((round(x), round(y)), circle)
        if not piece.end_on:
            bands.setdefault(piece.points[:, :2].round().astype(int).tobytes(), piece)
    shown = list(bands.values())
    axes = shapely.simplify([shapely.linestrings(piece.points[:, :2]) for piece in shown], SMOOTH * scale)
    areas = shapely.buffer(axes, [piece.diameter / 2 for piece in shown], quad_segs=3, cap_style="flat")
    tree, items = shapely.STRtree(areas), list[Item]()
    for index, (piece, area) in enumerate(zip(shown, areas, strict=True)):
        for other in tree.query(area):
            area = area - areas[other] if other < index else area
        for part in shapely.get_parts(area):
            if part.area > 0.08 * scale * part.length / 2:
                items += _outlined(part, piece.is_link, scale)
    return [*items, *dots.values()]


def _outlined(area: shapely.Polygon, is_link: bool, scale: float) -> list[Item]:
    rings = [on_paper(shapely.get_coordinates(ring)[:-1], scale) for ring in shapely.get_rings(area)]
    tint: list[Item] = [] if is_link or len(rings) > 1 else [Path(rings[0], "bar-fill", True, True)]
    return [*tint, *(Path(ring, "link" if is_link else "beyond", True) for ring in rings)]
