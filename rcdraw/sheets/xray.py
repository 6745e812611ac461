"""Bars at their true thickness, seen through the concrete, the nearer hiding the further."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from rcdraw.sheets.concrete import on_paper
from rcdraw.sheets.primitives import Circle, Item, Path
from rcdraw_design.model.structure import Array

SMOOTH, SLIVER = 0.04, 0.12
"""On paper: how far a bend may stray, and the thinnest part of a bar that is drawn."""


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
    def size(self) -> list[float]:
        return list((self.points.max(axis=0) - self.points.min(axis=0))[:2].tolist())

    @property
    def end_on(self) -> bool:
        return max(self.size) < 1.6 * self.diameter

    @cached_property
    def axis(self) -> Array:
        """As it is drawn. A link seen edge on is one straight line."""
        flat = self.points[:, :2]
        if not self.is_link or min(self.size) > 1.3 * self.diameter:
            return flat
        ends, across = np.array([flat.min(axis=0), flat.max(axis=0)]), int(self.size[1] < self.size[0])
        ends[:, across] = ends[:, across].mean()
        return ends

    @cached_property
    def depth(self) -> float:
        """Of the part that shows most."""
        longest = int(np.abs(np.diff(self.points[:, :2], axis=0)).sum(axis=1).argmax())
        return float(self.points[longest : longest + 2, 2].mean())

    @property
    def ends(self) -> list[Array]:
        """Those at which it is cut."""
        return [self.points[end] for end, cut in zip((0, -1), self.cut, strict=True) if cut]


def clipped(lines: Sequence[Array], low: Array, high: Array) -> Iterator[tuple[int, Array, tuple[bool, bool]]]:
    """The stretches of polylines that lie in a box: whose each is, its points, and at which ends it leaves the box."""
    if not lines:
        return
    owner = np.repeat(np.arange(len(lines)), [len(points) - 1 for points in lines])
    start, end = np.concatenate([points[:-1] for points in lines]), np.concatenate([points[1:] for points in lines])
    run = np.where(np.abs(end - start) < 1e-9, 1e-9, end - start)
    first, second = (low - start) / run, (high - start) / run
    enter = np.minimum(first, second).max(axis=1).clip(min=0.0)
    leave = np.maximum(first, second).min(axis=1).clip(max=1.0)
    inside = np.flatnonzero(leave > enter)
    owner, enter, leave = owner[inside], enter[inside], leave[inside]
    tails, heads = (start[inside] + share[:, None] * run[inside] for share in (enter, leave))
    breaks = np.flatnonzero((np.diff(inside) > 1) | (leave[:-1] < 1) | (np.diff(owner) > 0)) + 1
    for a, b in pairwise([0, *breaks.tolist(), len(inside)] if len(inside) else []):
        yield (
            int(owner[a]),
            np.concatenate([tails[a : a + 1], heads[a:b]]),
            (bool(enter[a] > 0), bool(leave[b - 1] < 1)),
        )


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
            bands.setdefault(piece.axis.round().astype(int).tobytes(), piece)
    return [*_bands(list(bands.values()), scale), *dots.values()]


def _bands(pieces: Sequence[Piece], scale: float) -> Iterator[Item]:
    """Of pieces that are given nearest first."""
    if not pieces:
        return
    axes = shapely.simplify([shapely.LineString(piece.axis) for piece in pieces], SMOOTH * scale)
    whole = shapely.buffer(axes, [piece.diameter / 2 for piece in pieces], quad_segs=2, cap_style="flat")
    far, near = shapely.STRtree(whole).query(whole, "intersects")
    far, near, areas = far[near < far], near[near < far], whole.copy()
    while len(far):
        # Each round takes one nearer bar away from every bar that still has any.
        hidden, first = np.unique(far, return_index=True)
        areas[hidden] = shapely.difference(areas[hidden], whole[near[first]])
        far, near = np.delete(far, first), np.delete(near, first)
    parts, owners = shapely.get_parts(areas, return_index=True)
    seen = shapely.area(parts) > SLIVER * scale * shapely.length(parts) / 2
    rings, of_part = shapely.get_rings(parts[seen], return_index=True)
    points, of_ring = shapely.get_coordinates(rings, return_index=True)
    corners, counts = on_paper(points, scale), np.bincount(of_part)
    ends = pairwise([0, *np.cumsum(np.bincount(of_ring)).tolist()])
    for (start, end), part, owner in zip(ends, of_part.tolist(), owners[seen][of_part].tolist(), strict=True):
        if not pieces[owner].is_link and counts[part] == 1:
            yield Path(corners[start : end - 1], "bar-fill", True, True)
        yield Path(corners[start : end - 1], "link" if pieces[owner].is_link else "beyond", True)
