"""Boolean work on upright prisms, done in plan between the levels at which anything changes."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import shapely

from rcdraw.cage.boxes import box_pairs
from rcdraw.cage.model import Prism
from rcdraw.cage.segments import distinct
from rcdraw_design.model.structure import Array, Indices, Point

HAIR = 0.002
"""Gaps and slivers thinner than this, in mm, are the noise of arithmetic."""
GRID = 1e-5
"""Overlays are rounded to this, in mm: in floating point they can go wrong where edges nearly coincide."""

Plans = np.ndarray[Any, np.dtype[np.object_]]
"""An array of shapely geometries."""


def polygons(prisms: Sequence[Prism]) -> Plans:
    owner = np.repeat(np.arange(len(prisms)), [len(prism.outline) for prism in prisms])
    return shapely.polygons(shapely.linearrings(np.concatenate([prism.outline for prism in prisms]), indices=owner))


def grown(plans: Any, by: float) -> Any:
    return shapely.buffer(plans, by, join_style="mitre", mitre_limit=50)


def disjoint(prisms: Sequence[Prism], whole: int) -> list[list[Prism]]:
    """What is left of each prism without all that come before it. The first `whole` are known not to overlap."""
    if not prisms:
        return []
    plans = polygons(prisms)
    texts = shapely.to_wkb(plans).tolist()
    blockers: list[list[int]] = [[] for _ in prisms]
    for i, j in zip(*_pairs(prisms, plans, -HAIR), strict=True):
        blockers[max(i, j)].append(min(i, j))
    return [
        list(_remainder(index, sorted(found), prisms, texts)) if found and index >= whole else [prisms[index]]
        for index, found in enumerate(blockers)
    ]


def contact_areas(prisms: Sequence[Prism], plans: Plans) -> tuple[Indices, Indices, Array]:
    """For each prism and each that touches its sides or its underside: their indices and the area of contact."""
    first, second = _pairs(prisms, plans, 4 * HAIR)
    bottom, top = np.array([(prism.bottom, prism.top) for prism in prisms]).T
    height = np.minimum(top[first], top[second]) - np.maximum(bottom[first], bottom[second])
    beside = height > 4 * HAIR
    a, b = first[beside], second[beside]
    # Like floors have the same plans, so each pair of plans is measured once.
    plan = np.unique(shapely.to_wkb(plans), return_inverse=True)[1]
    rows, equal = distinct(plan[a], plan[b])
    edges = shapely.intersection(shapely.boundary(plans[a[rows]]), grown(plans[b[rows]], 4 * HAIR))
    sides = shapely.length(edges)[equal] * height[beside]
    c, d = first[~beside], second[~beside]
    upper, lower = np.where(top[c] > top[d], c, d), np.where(top[c] > top[d], d, c)
    rows, equal = distinct(plan[upper], plan[lower])
    soffits = shapely.area(shapely.intersection(plans[upper[rows]], plans[lower[rows]], grid_size=GRID))[equal]
    return np.concatenate([a, b, upper]), np.concatenate([b, a, lower]), np.concatenate([sides, sides, soffits])


def _pairs(prisms: Sequence[Prism], plans: Plans, gap: float) -> tuple[Indices, Indices]:
    bounds = shapely.bounds(plans)
    low = np.column_stack([bounds[:, :2], [prism.bottom for prism in prisms]])
    high = np.column_stack([bounds[:, 2:], [prism.top for prism in prisms]])
    first, second = np.hstack([np.empty((2, 0), np.intp), *box_pairs((low - gap / 2, high + gap / 2), cell=2500.0)])
    return first, second


def _remainder(index: int, blockers: Sequence[int], prisms: Sequence[Prism], plans: Sequence[bytes]) -> Iterator[Prism]:
    own = prisms[index]
    cuts = {level for i in blockers for level in (prisms[i].bottom, prisms[i].top)}
    levels = sorted({own.bottom, own.top, *(level for level in cuts if own.bottom + HAIR < level < own.top - HAIR)})
    slices = []
    for bottom, top in pairwise(levels):
        others = tuple(plans[i] for i in blockers if prisms[i].bottom < (bottom + top) / 2 < prisms[i].top)
        slices.append((_without(plans[index], others), bottom, top))
    for outlines, equal in groupby(slices, key=lambda layer: layer[0]):
        layers = list(equal)
        for outline in outlines:
            yield Prism(np.array(outline), layers[0][1], layers[-1][2])


@lru_cache(maxsize=4096)
def _without(own: bytes, others: tuple[bytes, ...]) -> list[list[Point]]:
    """The plans come as WKB, so that those of like floors are cut once."""
    plan = shapely.from_wkb(own)
    for other in others:
        plan = areal(shapely.difference(plan, shapely.from_wkb(other), grid_size=GRID))
    return sorted(_outlines(plan))


def areal(plan: Any) -> Any:
    """Without the lines to which slivers collapse."""
    if isinstance(plan, shapely.Polygon):
        return plan
    return shapely.MultiPolygon([part for part in shapely.get_parts(plan) if part.area > 0])


def _outlines(plan: Any) -> Iterator[list[Point]]:
    """Anticlockwise from the lowest corner, and without holes: a polygon with a hole is cut in two through it."""
    for part in [plan] if isinstance(plan, shapely.Polygon) else shapely.get_parts(plan):
        if part.area <= HAIR * part.length:
            continue
        if shapely.get_num_interior_rings(part):
            x0, y0, x1, y1 = part.bounds
            cut = part.interiors[0].centroid.x
            for half in (shapely.box(x0 - 1, y0 - 1, cut, y1 + 1), shapely.box(cut, y0 - 1, x1 + 1, y1 + 1)):
                yield from _outlines(shapely.intersection(part, half, grid_size=GRID))
        else:
            corners = _trimmed([(x, y) for x, y in shapely.get_coordinates(part).tolist()[:-1]])
            corners = corners if shapely.is_ccw(part.exterior) else corners[::-1]
            first = corners.index(min(corners))
            yield corners[first:] + corners[:first]


def _trimmed(corners: list[Point]) -> list[Point]:
    """Without corners in a straight edge, or the spikes that are left where two skew faces nearly coincide."""
    kept = list(corners)
    while len(kept) > 3:
        idle = next((i for i in range(len(kept)) if _in_line(kept[i - 2], kept[i - 1], kept[i])), None)
        if idle is None:
            break
        del kept[idle - 1]
    return kept if len(kept) == len(corners) or shapely.Polygon(kept).is_valid else corners


def _in_line(a: Point, b: Point, c: Point) -> bool:
    twice_area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    return abs(twice_area) <= HAIR / 10 * max(math.dist(a, b), math.dist(b, c))
