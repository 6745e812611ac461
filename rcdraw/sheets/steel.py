"""Bars as they are seen in an elevation."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import shapely

from rcdraw.sheets.concrete import on_paper
from rcdraw.sheets.links import LinkSet
from rcdraw.sheets.primitives import Box, Circle, Item, Path, Point, line
from rcdraw.sheets.subject import Bar
from rcdraw_design.model.structure import Array

SMOOTH = 0.02
"""How far, in mm on paper, a drawn bend may stray from the true one."""
SMALLEST_DOT = 0.5
"""A radius on paper. At its true size a thin bar would be lost in the corner of its hoop."""


def trace(points: Array, scale: float, pen: str) -> Path:
    """A bar's axis, with no more points than the scale can show."""
    return Path(on_paper(points[_kept((points - points[0]).round(1).tobytes(), SMOOTH * scale)], scale), pen)


@lru_cache(maxsize=4096)
def _kept(outline: bytes, tolerance: float) -> list[int]:
    points = np.frombuffer(outline).reshape(-1, 2)
    numbered = shapely.linestrings(np.column_stack([points, np.arange(len(points))]))
    return list(map(int, shapely.get_coordinates(numbered.simplify(tolerance), include_z=True)[:, 2].tolist()))


def dot(centre: Point, diameter: float, scale: float) -> Circle:
    """A bar that is cut, or seen end on."""
    return Circle((centre[0] / scale, centre[1] / scale), max(diameter / 2 / scale, SMALLEST_DOT), "bar", filled=True)


def main_bars(bars: Iterable[Bar], view: tuple[int, int], window: Box, scale: float) -> list[Item]:
    """The bars in a window, seen with the local axes `view` across and up. One hidden by its equal is left out."""
    items: dict[tuple[int, ...], list[Item]] = {}
    across, up = view
    for bar in bars:
        box = Box(bar.low[across], bar.low[up], bar.high[across], bar.high[up])
        if not window.overlaps(box.grown(0.1)):
            continue
        start = (bar.origin + bar.outline[0]).tolist()
        if (key := (bar.mark, *map(round, box), round(start[across]), round(start[up]))) in items:
            continue
        if max(box.width, box.height) < bar.shape.diameter:
            items[key] = [dot(box.centre, bar.shape.diameter, scale)]
        elif window.holds(box):
            items[key] = [trace(bar.points[:, view], scale, "bar")]
        else:
            pieces = shapely.get_parts(shapely.clip_by_rect(shapely.linestrings(bar.points[:, view]), *window))
            items[key] = [trace(shapely.get_coordinates(piece), scale, "bar") for piece in pieces]
    return [item for drawn in items.values() for item in drawn]


def hoops(sets: Iterable[LinkSet], view: tuple[int, int], scale: float) -> list[Item]:
    """Each set edge on, as one line."""
    axis, items = max(view), list[Item]()
    for each in sets:
        reach = min([link.low[axis] for link in each.links]), max([link.high[axis] for link in each.links])
        start, end = ((each.x / scale, side / scale) for side in reach)
        items.append(line(start[::-1], end[::-1], "link") if view[0] else line(start, end, "link"))
    return items
