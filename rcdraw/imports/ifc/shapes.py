"""The straight prism that a mesh stands for, found by slicing it.

Exporters cut members where they meet others, so the section is the one that most of the length has.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely

from rcdraw.imports.model import Element, Girder, Post, UnfitError
from rcdraw.imports.pieces import X, Y, Z, plan
from rcdraw_design.model.structure import Array, Flange, Profile

SAME = 6.0
MOST_SLICES = 24
LEAST_SHARE = 0.6
"""Of the length that must have the whole section."""
FULL = 0.97
"""Of its box that a rectangle fills, even with chamfers."""
MITRED = 0.85
"""The same for a wall, whose ends are cut to meet others."""


@dataclass(frozen=True)
class _Slice:
    length: float
    """Of the stretch that it stands for."""
    shape: shapely.Geometry

    @property
    def bounds(self) -> Array:
        return np.array(self.shape.bounds)


def fit(triangles: Array, element: Element, role: str, walls: shapely.STRtree) -> Post | Girder:
    """`walls` holds the plans of those of concrete."""
    origin = triangles[0, 0].round()
    triangles = triangles - origin
    along = _heading(triangles)
    axes = np.array([along, np.cross(Z, along), Z])
    length, _, height = np.ptp(triangles.reshape(-1, 3) @ axes.T, axis=0)
    stands = {"wall": True, "column": length < 2 * height or height > 1500}.get(role, height > 1.5 * length)
    if stands:
        axes = axes[[2, 0, 1]]
    local = triangles @ axes.T
    low, high = float(local[..., 0].min()), float(local[..., 0].max())
    section = _section(local, stands, role)
    if stands and role != "wall":
        section = _with_notches(section, lambda points: points @ axes[1:, :2] + origin[:2], walls)
    if stands:
        profile, centre = _upright(section, role)
        x, y, _ = centre @ axes[1:] + origin
        angle = 0.0 if profile.round else math.atan2(along[1], along[0])
        return Post((element,), (x, y), low + origin[2], high + origin[2], profile, angle)
    profile, middle = _lying(section)
    start, end = (plan(np.array([x, middle, 0]) @ axes + origin) for x in (low, high))
    return Girder((element,), start, end, section.bounds[3] + origin[2], profile)


def _heading(triangles: Array) -> Array:
    """The direction in plan that most of the upright faces follow."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    areas = np.hypot(normals[:, 0], normals[:, 1])
    angles = np.arctan2(normals[:, 0], -normals[:, 1])
    largest = np.argsort(-areas, kind="stable")[:50]
    alike = np.abs(np.sin(angles[largest, None] - angles)) < 1e-3
    best = angles[largest[np.argmax((alike * areas).sum(axis=1).round())]]
    along = X * math.cos(best) + Y * math.sin(best)
    spread = np.ptp(triangles.reshape(-1, 3) @ np.array([along, np.cross(Z, along)]).T, axis=0)
    return along if spread[0] >= spread[1] - 1 else np.cross(Z, along)


def _slices(local: Array) -> list[_Slice]:
    """Two in each of the longest stretches between corners, so that a taper shows."""
    stops = np.unique(local[..., 0].round(1))
    widths = np.diff(stops)
    longest = np.sort(np.argsort(-widths, kind="stable")[: MOST_SLICES // 2])
    cuts = [(stops[i] + widths[i] * share, widths[i] / 2) for i in longest if widths[i] > 1 for share in (0.2, 0.8)]
    slices = (_Slice(length, _cut(local, x)) for x, length in cuts)
    return [one for one in slices if one.shape.area > 1]


def _cut(local: Array, x: float) -> shapely.Geometry:
    start, end = local, np.roll(local, 1, axis=1)
    crosses = (start[..., 0] < x) != (end[..., 0] < x)
    start, end = start[crosses], end[crosses]
    points = start[:, 1:] + (end - start)[:, 1:] * ((x - start[:, 0]) / (end - start)[:, 0])[:, None]
    lines = shapely.union_all(shapely.linestrings(points.reshape(-1, 2, 2)), grid_size=0.05)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    holes = [shapely.Polygon(ring) for face in faces for ring in face.interiors]
    return shapely.union_all([f for f in faces if not any(hole.contains(f.representative_point()) for hole in holes)])


def _section(local: Array, stands: bool, role: str) -> shapely.Geometry:
    slices = _slices(local)
    if not slices:
        raise UnfitError("its shape is not a solid")
    bounds, areas = np.array([one.bounds for one in slices]), np.array([one.shape.area for one in slices])
    lengths = np.array([one.length for one in slices])
    alike = (np.abs(bounds[:, None] - bounds).max(axis=2) < SAME) & np.isclose(areas[:, None], areas, rtol=0.02)
    shares = alike @ lengths / lengths.sum()
    best = int(np.argmax(shares))
    usual = slices[best].shape
    if any(_is_pierced(one.shape, stands, role) for one in slices):
        raise UnfitError("it is hollow" if shapely.get_num_interior_rings(usual) else "it has an opening")
    beyond = ((bounds - bounds[best]) * [-1, -1, 1, 1]).max(axis=1) > 2 * SAME
    if shares[best] >= LEAST_SHARE and not beyond.any():
        return usual
    sizes, centres = bounds[:, 2:] - bounds[:, :2], (bounds[:, 2:] + bounds[:, :2]) / 2
    steady = np.abs(sizes - np.median(sizes, axis=0)).max(axis=1) < 0.15 * np.median(sizes, axis=0).max()
    if steady.any() and (drift := np.ptp(centres[steady], axis=0)).max() > SAME + np.ptp(sizes[steady], axis=0).max():
        raise UnfitError("it leans" if stands else "it slopes" if drift[1] > drift[0] else "it is curved")
    raise UnfitError("its top slopes, or its section varies" if role == "wall" else "its section varies")


def _is_pierced(shape: shapely.Geometry, stands: bool, role: str) -> bool:
    """A wide beam parts to either side of a column; an opening parts it into a top and a bottom."""
    parts = shapely.get_parts(shape)
    if shapely.get_num_interior_rings(parts).any():
        return True
    if stands:
        return role == "wall" and len(parts) > 1
    heights = shapely.bounds(parts)[:, [1, 3]]
    return bool(heights[:, 0].max() > heights[:, 1].min())


def _with_notches(
    section: shapely.Geometry, to_world: Callable[[Array], Array], walls: shapely.STRtree
) -> shapely.Geometry:
    """The whole rectangle of a column from which an exporter has cut the walls that run into it."""
    notches = shapely.transform(section.envelope.difference(section), to_world)
    left = notches.difference(shapely.union_all(walls.geometries[walls.query(notches)]))
    return section.envelope if left.area < (1 - FULL) * section.area else section


def _upright(section: shapely.Geometry, role: str) -> tuple[Profile, Array]:
    low, high = np.reshape(section.bounds, (2, 2))
    b, h = (high - low).round().tolist()
    if section.area >= (MITRED if role == "wall" else FULL) * b * h and section.area >= FULL * section.convex_hull.area:
        return Profile(b, h), (low + high) / 2
    centre = shapely.get_coordinates(section.centroid)[0]
    radius = float(np.linalg.norm(shapely.get_coordinates(section) - centre, axis=1).max())
    if section.area >= 0.95 * math.pi * radius**2:
        # The corners of a faceted circle lie on it or just outside.
        diameter = 5.0 * round(2 * radius / 5) if abs(math.remainder(2 * radius, 5)) < 1.5 else float(round(2 * radius))
        return Profile(diameter, diameter, round=True), centre
    raise UnfitError(
        "it is curved or not rectangular in plan" if role == "wall" else "its section is not a rectangle or a circle"
    )


def _lying(section: shapely.Geometry) -> tuple[Profile, float]:
    """The section of a beam, and the y of the middle of its web."""
    right, bottom, left, top = section.bounds
    if section.area >= FULL * (left - right) * (top - bottom) and section.area > 0.995 * section.convex_hull.area:
        return Profile(float(round(left - right)), float(round(top - bottom))), (left + right) / 2
    low, _, high, _ = shapely.clip_by_rect(section, right - 1, bottom - 1, left + 1, bottom + 30).bounds
    overhangs, web = left - right - (high - low), shapely.box(low, bottom, high, top)
    if overhangs > SAME and (depth := (section.area - web.area) / overhangs) > 25:
        whole = shapely.union(web, shapely.box(right, top - depth, left, top))
        if shapely.symmetric_difference(whole, section).area < (1 - FULL) * section.area:
            flange = Flange(*(float(round(size)) for size in (depth, left - high, low - right)))
            return Profile(float(round(high - low)), float(round(top - bottom)), flange), (low + high) / 2
    raise UnfitError("its section is not a rectangle, or a T or an L with the flange on top")
