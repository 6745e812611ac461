"""The concrete in a view: solids seen from the side or cut through, and their outline broken off at the view's edge."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from rcdraw.cage.model import Prism, Solid
from rcdraw.sheets.primitives import Box, Item, Path, Point
from rcdraw.sheets.signs import break_line
from rcdraw_design.model.frame import Assembly, Interval, Line
from rcdraw_design.model.structure import Array

FAR = 1e7
SEAM = 1.0
"""Gaps narrower than this between solids are rounding, and are closed."""


@lru_cache(maxsize=256)
def plan(prism: Prism, assembly: Assembly) -> shapely.Polygon:
    """A prism's outline in the two level axes of an assembly: x and y of a line, y and z of a stack."""
    local = assembly.local(np.pad(prism.outline, ((0, 0), (0, 1))))
    return shapely.Polygon(local[:, :2] if isinstance(assembly, Line) else local[:, 1:])


def side_view(solids: Iterable[Solid], assembly: Assembly, depth: Interval = (-FAR, FAR)) -> list[Box]:
    """What lies within `depth`, seen along the second level axis: a box of first axis and level for each prism."""
    strip = shapely.box(-FAR, depth[0], FAR, depth[1])
    seen = ((plan(prism, assembly) & strip, prism) for solid in solids for prism in solid.prisms)
    return [Box(area.bounds[0], prism.bottom, area.bounds[2], prism.top) for area, prism in seen if area.area > SEAM]


def cut_across(solids: Iterable[Solid], line: Line, x: float) -> shapely.Geometry:
    """The section of a beam line, looking along it."""
    knife = shapely.LineString([(x, -FAR), (x, FAR)])
    met = [prism for solid in solids for prism in solid.prisms if _reach(prism, line)[0] <= x <= _reach(prism, line)[1]]
    chords = ((chord, prism) for prism in met for chord in shapely.get_parts(plan(prism, line) & knife) if chord.length)
    return _boxes_merged(tuple((-c.bounds[3], p.bottom, -c.bounds[1], p.top) for c, p in chords))


@lru_cache(maxsize=256)
def _reach(prism: Prism, line: Line) -> Interval:
    start, _, end, _ = plan(prism, line).bounds
    return start, end


@lru_cache(maxsize=256)
def _boxes_merged(boxes: tuple[tuple[float, ...], ...]) -> shapely.Geometry:
    return merged(shapely.box(*box) for box in boxes)


def cut_level(solids: Iterable[Solid], stack: Assembly, level: float) -> shapely.Geometry:
    """The section of a stack, from above."""
    met = [plan(p, stack) for solid in solids for p in solid.prisms if p.bottom <= level < p.top]
    return met[0] if len(met) == 1 else merged(met)


def merged(areas: Iterable[shapely.Geometry]) -> shapely.Geometry:
    swollen = shapely.union_all(shapely.buffer(list(areas), SEAM, join_style="mitre"))
    return swollen.buffer(-SEAM, join_style="mitre").simplify(0.05)


def outline(area: shapely.Geometry, window: Box, scale: float, pen: str = "concrete") -> list[Item]:
    """The edges of an area inside a window, with a break line wherever it runs out of it."""
    frame = shapely.box(*window)
    edges = _lines(area.boundary & frame)
    sides = (shapely.LineString(side) for side in pairwise(frame.exterior.coords))
    breaks = [edge for side in sides for edge in _lines(area & side) if edge.length > SEAM]
    return [
        *(Path(on_paper(shapely.get_coordinates(edge), scale), pen) for edge in edges),
        *(break_line(*on_paper(shapely.get_coordinates(edge)[[0, -1]], scale)) for edge in breaks),
    ]


def shaded(area: shapely.Geometry, scale: float, pen: str = "cut") -> list[Item]:
    """Cut concrete: a tint with its edge."""
    rings = [on_paper(shapely.get_coordinates(piece.exterior)[:-1], scale) for piece in shapely.get_parts(area)]
    return [path for ring in rings for path in (Path(ring, "shade", True, True), Path(ring, pen, True))]


def on_paper(points: Array, scale: float) -> tuple[Point, ...]:
    return tuple(zip(*(points / scale).T.tolist(), strict=True))


def _lines(geometry: shapely.Geometry) -> list[shapely.Geometry]:
    pieces = [piece for piece in shapely.get_parts(geometry) if piece.length]
    return list(shapely.get_parts(shapely.line_merge(shapely.MultiLineString(pieces))))
