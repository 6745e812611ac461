"""What a closed surface of triangles tells: its volume, the points inside it, and the round bars that it shows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from rcdraw.foreign.fit import SAMPLES, Measured, measured
from rcdraw_design.model.structure import Array, Indices

RIM = math.radians(70)
"""Faces that meet at a greater angle meet at the rim of an end, and not along the side of a bar."""
BATCH = 400_000
"""Pairs of a point and a triangle that are looked at in one go."""
_SKEW = np.linalg.qr(np.array([[0.31, 0.77, 0.13], [0.83, -0.29, 0.41], [0.19, 0.37, -0.91]]))[0]
"""Rays run along the last of these axes, which no edge of a building follows."""


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Array
    """mm"""
    faces: Indices

    @cached_property
    def corners(self) -> Array:
        """(faces, 3, 3), about the first point: a model may lie thousands of kilometres from its origin."""
        return (self.points - self.points[0])[self.faces]

    @cached_property
    def areas(self) -> Array:
        """As vectors."""
        return np.cross(self.corners[:, 1] - self.corners[:, 0], self.corners[:, 2] - self.corners[:, 0]) / 2

    @cached_property
    def volume(self) -> float:
        """mm³. Raises ValueError unless the surface encloses one."""
        sizes, middles = np.linalg.norm(self.areas, axis=1), self.corners.mean(axis=1)
        # Over a closed surface the areas cancel, and the divergence theorem gives one volume along every axis.
        moments = middles.T @ self.areas
        volume = float(np.trace(moments)) / 3
        closed = np.linalg.norm(self.areas.sum(axis=0)) <= 1e-5 * sizes.sum()
        if not (closed and abs(volume) > 1 and np.allclose(moments, volume * np.eye(3), atol=0.01 * abs(volume))):
            raise ValueError("its surface encloses no volume")
        return abs(volume)

    def holds(self, points: Array) -> NDArray[np.bool_]:
        """Whether each point is inside: a ray from it leaves once more often than it enters."""
        corners, points = self.corners @ _SKEW, (points - self.points[0]) @ _SKEW
        u, v = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
        area = u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]
        start, u, v, area = (values[np.abs(area) > 1e-9] for values in (corners[:, 0], u, v, area))
        inside = []
        for batch in np.array_split(points, 1 + len(points) * len(area) // BATCH):
            x, y, z = (batch[:, axis, None] - start[:, axis] for axis in range(3))
            s, t = (x * v[:, 1] - y * v[:, 0]) / area, (y * u[:, 0] - x * u[:, 1]) / area
            crossed = (s >= 0) & (t >= 0) & (s + t <= 1) & (s * u[:, 2] + t * v[:, 2] > z)
            inside.append(crossed @ np.sign(area) != 0)
        return np.concatenate(inside)


def bars_in(mesh: Mesh) -> Iterator[Measured]:
    """Each part must be a round rod. Its diameter is that of its ends; its length is its volume over their area."""
    points, welded = np.unique(mesh.points.round(3), axis=0, return_inverse=True)
    faces = welded.ravel()[mesh.faces]
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    edges = np.sort(np.stack([faces, np.roll(faces, 1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    order = np.lexsort(edges.T)
    twins = np.flatnonzero((edges[order[:-1]] == edges[order[1:]]).all(axis=1))
    neighbours = np.array([order[twins], order[twins + 1]]) // 3
    areas = Mesh(points, faces).areas
    normals = areas / np.maximum(np.linalg.norm(areas, axis=1), 1e-12)[:, None]
    smooth = (normals[neighbours[0]] * normals[neighbours[1]]).sum(axis=1) > math.cos(RIM)
    parts, patches = _groups(neighbours, len(faces)), _groups(neighbours[:, smooth], len(faces))
    for part in range(parts.max() + 1):
        yield _rod(Mesh(points, faces[parts == part]), patches[parts == part])


def _groups(pairs: Indices, count: int) -> Indices:
    graph = coo_matrix((np.ones(pairs.shape[1]), tuple(pairs)), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def _rod(mesh: Mesh, patches: Indices) -> Measured:
    ends = [end for patch in np.unique(patches) if (end := _disc(mesh, patches == patch))]
    if len(ends) != 2 or not np.allclose(ends[0], ends[1], rtol=0.05):
        raise ValueError("its surface is not that of a round bar with two flat ends")
    diameter, area = min(ends)
    reached = np.linalg.norm(mesh.areas, axis=1).cumsum()
    chosen = np.searchsorted(reached, (np.arange(SAMPLES) + 0.5) / SAMPLES * reached[-1])
    return measured(round(diameter, 1), mesh.volume / area, None, mesh.points[mesh.faces[chosen]].mean(axis=1))


def _disc(mesh: Mesh, patch: NDArray[np.bool_]) -> tuple[float, float] | None:
    """The diameter and the area of a flat patch with the outline of a circle, or of a polygon that stands for one."""
    sizes = np.linalg.norm(mesh.areas[patch], axis=1)
    area = float(sizes.sum())
    if area <= 0 or np.linalg.norm(mesh.areas[patch].sum(axis=0)) < 0.999 * area:
        return None
    centre = sizes @ mesh.corners[patch].mean(axis=1) / area
    radius = float(np.linalg.norm(mesh.corners[patch] - centre, axis=2).max())
    # A hexagon fills 83 % of its circle, and a square 64 %.
    return (2 * radius, area) if area > 0.8 * math.pi * radius**2 else None
