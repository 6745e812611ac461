"""The outer surface of all the concrete taken together, and how near to it the bars come."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from rcdraw.cage.boxes import batched_ranges, box_pairs, ranges
from rcdraw.cage.model import Prism
from rcdraw.cage.prisms import GRID, HAIR, areal, grown, polygons
from rcdraw.cage.segments import Parts, closest, distinct, dot
from rcdraw_design.model.structure import Array, Indices

Approach = tuple[Indices, Array, Array]
"""Parts, the distances from their axes to the surface, and the points of the axes where these were measured."""

UP = np.array([0.0, 0.0, 1.0])


@lru_cache(maxsize=64)
def _union(plans: frozenset[bytes]) -> shapely.Geometry:
    """Most layers of a building repeat another."""
    return areal(shapely.union_all(shapely.from_wkb(sorted(plans)), grid_size=GRID))


@lru_cache(maxsize=64)
def _change(below: shapely.Geometry, above: shapely.Geometry) -> shapely.Geometry:
    return areal(shapely.symmetric_difference(below, above, grid_size=GRID))


class Surface:
    """The concrete as a pile of layers, each with one plan between two levels.

    The surface is made of sides, which are upright rectangles, and of flats, where one plan differs from the next.
    """

    def __init__(self, prisms: Sequence[Prism]) -> None:
        self.levels, extent = np.unique(np.round([(p.bottom, p.top) for p in prisms], 2), return_inverse=True)
        bottom, top = extent.reshape(-1, 2).T
        prism, layer = ranges(bottom, top - bottom)
        order = np.argsort(layer, kind="stable")
        # Growing the plans by a hair closes the cracks between skew neighbours.
        members = grown(polygons(prisms), HAIR)[prism[order]]
        layers = np.split(members, np.searchsorted(layer[order], np.arange(len(self.levels))))
        self.plans = np.array([_union(frozenset(shapely.to_wkb(plans))) for plans in layers])
        """The plan under each level, and the empty one above them all."""
        self.flats = np.array([_change(*pair) for pair in pairwise(self.plans)])
        shapely.prepare(self.plans)
        shapely.prepare(self.flats)
        self._find_sides()

    def _find_sides(self) -> None:
        parts, layer = shapely.get_parts(self.plans, return_index=True)
        rings, part = shapely.get_rings(parts, return_index=True)
        corners, ring = shapely.get_coordinates(rings, return_index=True)
        edge = np.flatnonzero((ring[1:] == ring[:-1]) & (corners[1:] != corners[:-1]).any(axis=1))
        above = layer[part[ring[edge]]]
        self.corner = np.column_stack([corners[edge], self.levels[above - 1]])
        self.run = np.column_stack([corners[edge + 1] - corners[edge], np.zeros(len(edge))])
        self.rise = (self.levels[above] - self.levels[above - 1])[:, None] * UP
        self.normal = np.cross(self.run, UP) / np.linalg.norm(self.run, axis=1)[:, None]

    def holds(self, points: Array) -> NDArray[np.bool_]:
        return shapely.intersects_xy(self.plans[np.searchsorted(self.levels, points[:, 2])], *points[:, :2].T)

    def approaches(self, parts: Parts, clearance: float) -> Iterator[Approach]:
        """Every place where the surface of a bar is nearer than `clearance`, and some others."""
        low, high = parts.boxes(clearance)
        reach = parts.radius[parts.pattern] + clearance
        far = self.corner + self.run + self.rise
        sides = np.minimum(self.corner, far), np.maximum(self.corner, far)
        for part, side in box_pairs((low, high), sides, cell=1000.0):
            near = self._near_plane(parts, part, side, reach[part])
            yield from self._to_sides(parts, part[near], side[near], reach)
        lowest = np.searchsorted(self.levels, low[:, 2])
        for part, level in batched_ranges(lowest, np.searchsorted(self.levels, high[:, 2]) - lowest):
            yield from self._to_flats(parts, part, level, reach)

    def _near_plane(self, parts: Parts, part: Indices, side: Indices, reach: Array) -> NDArray[np.bool_]:
        """Boxes say little about skew or round members: measure each pattern once against each side's plane."""
        rows, equal = distinct(parts.pattern[part], side)
        low, high = np.empty(len(rows)), np.empty(len(rows))
        for row, segment in parts.segments(parts.pattern[part[rows]]):
            normal = self.normal[side[rows[row]]]
            start = dot(parts.start[segment], normal)
            end = start + dot(parts.step[segment], normal)
            cuts = np.flatnonzero(np.diff(row, prepend=-1))
            low[row[cuts]] = np.minimum.reduceat(np.minimum(start, end), cuts)
            high[row[cuts]] = np.maximum.reduceat(np.maximum(start, end), cuts)
        offset = dot(parts.origin[part] - self.corner[side], self.normal[side])
        return (offset + low[equal] < reach) & (offset + high[equal] > -reach)

    def _to_sides(self, parts: Parts, part: Indices, side: Indices, reach: Array) -> Iterator[Approach]:
        for row, segment in parts.segments(parts.pattern[part]):
            own, face = part[row], side[row]
            start, step = parts.origin[own] + parts.start[segment] - self.corner[face], parts.step[segment]
            run, rise = self.run[face], self.rise[face]
            width, height = np.linalg.norm(run, axis=1), rise[:, 2]
            # In the side's own axes: along it, up, and out of it.
            axes = run / width[:, None], self.normal[face]
            p, u = (np.column_stack([dot(v, axes[0]), v[:, 2], dot(v, axes[1])]) for v in (start, step))
            size = np.column_stack([width, height, np.zeros(len(row))])
            apart = np.maximum(np.maximum(np.minimum(p, p + u) - size, -np.maximum(p, p + u)), 0)
            near = np.flatnonzero(dot(apart, apart) < reach[own] ** 2)
            distance, t = _to_rectangle(p[near], u[near], size[near])
            yield own[near], distance, (start + self.corner[face])[near] + t[:, None] * step[near]

    def _to_flats(self, parts: Parts, part: Indices, level: Indices, reach: Array) -> Iterator[Approach]:
        """Only straight up or down: the edges of the flats are edges of sides too."""
        for row, segment in parts.segments(parts.pattern[part]):
            own, flat = part[row], level[row]
            start, step = parts.origin[own] + parts.start[segment], parts.step[segment]
            for t in _stations(start[:, 2] - self.levels[flat], step[:, 2]):
                point = start + t[:, None] * step
                distance = np.abs(point[:, 2] - self.levels[flat])
                near = np.flatnonzero(distance < reach[own])
                near = near[shapely.intersects_xy(self.flats[flat[near]], *point[near, :2].T)]
                yield own[near], distance[near], point[near]


def _stations(height: Array, climb: Array) -> list[Array]:
    """Where a segment may be nearest to the inside of a plane face: at an end, or where it crosses the plane."""
    crossing = np.divide(-height, climb, out=np.zeros_like(height), where=climb != 0)
    return [np.zeros_like(height), np.ones_like(height), np.clip(crossing, 0, 1)]


def _to_rectangle(p: Array, u: Array, size: Array) -> tuple[Array, Array]:
    """The least distance from p + t·u to the rectangle between the origin and `size`, and its t."""
    stations, across, up = _stations(p[:, 2], u[:, 2]), size * [1, 0, 0], size * [0, 1, 0]
    for corner, edge in ((0 * size, across), (0 * size, up), (up, across), (across, up)):
        stations.append(dot(closest(p, u, corner, edge)[0] - p, u) / dot(u, u))
    t = np.array(stations)
    points = p + t[..., None] * u
    distances = np.linalg.norm(points - np.clip(points, 0, size), axis=2)
    best, rows = distances.argmin(axis=0), np.arange(len(p))
    return distances[best, rows], t[best, rows]
