"""Service stresses: linear materials, and concrete without tension."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rcdraw_design.model.structure import Array
from rcdraw_design.sections.roots import ConvergenceError
from rcdraw_design.sections.section import Section

TOLERANCE = 1e-8
MAX_STEPS = 200
TRACE = 1e-12
"""Stiffness left to cracked concrete, so that a section in tension with one row of bars can be solved."""


@dataclass(frozen=True, eq=False)
class Stresses:
    """Compression is positive. A section that has no bars and cannot stand without them has infinite stresses."""

    concrete: Array
    """The largest compression."""
    steel: Array
    """Of each bar, along the last axis; zero for one of no area."""
    depth: Array
    """Of the compressed concrete, square to the neutral axis: from zero to the whole section."""


def cracked_stresses(
    section: Section, n: ArrayLike, my: ArrayLike, mz: ArrayLike = 0.0, ratio: float = 15, *, restrained: bool = False
) -> Stresses:
    """Stresses for the modular `ratio`. If `restrained`, a slab keeps the neutral axis level and takes all of `mz`."""
    shape, batch, (n, my, mz) = section.spread(n, my, mz)
    width, height = batch.extents()
    # On the section stretched to a unit square, the three unknowns of the stress plane are of one size.
    points = np.stack([np.ones_like(batch.y), batch.z / height, batch.y / width]).T
    points = np.broadcast_to(points, (len(n), *points.shape[1:]))
    ring, bars = points[:, : batch.ring], points[:, batch.ring :]
    areas = (ratio * batch.areas / (width * height)).T
    load = (np.array([n, my / height, mz / width]) / (width * height)).T
    plane = _stress_plane(ring, (bars.swapaxes(1, 2) * areas[:, None]) @ bars, load, 2 if restrained else 3)

    corners = _at(ring, plane)
    most, least = corners.max(axis=1), corners.min(axis=1)
    slope = np.hypot(plane[:, 1] / height, plane[:, 2] / width)
    concrete = np.maximum(most, 0.0)
    bent = most - least > TOLERANCE * np.abs(most)
    depth = np.divide(concrete - np.maximum(least, 0.0), slope, out=height * (most > 0), where=bent)
    steel = np.where(areas > 0, ratio * _at(bars, plane), 0.0)
    adrift = -TRACE * least > 1e-3 * np.abs(load).max(axis=1)
    concrete[adrift], steel[adrift], depth[adrift] = np.inf, -np.inf, 0.0
    return Stresses(concrete.reshape(shape)[()], steel.reshape(*shape, bars.shape[1]), depth.reshape(shape)[()])


def _at(points: Array, plane: Array) -> Array:
    return (points @ plane[..., None])[..., 0]


def _stress_plane(ring: Array, steel: Array, load: Array, unknowns: int) -> Array:
    """Newton's method, which here is to solve the section again as the last solution has cracked it."""
    plane = np.zeros_like(load)
    plane[:, 0] = 1.0
    rows = np.arange(len(load))
    for _ in range(MAX_STEPS):
        stiffness = steel[rows] + _compressed_inertia(ring[rows], plane[rows]) + TRACE * np.eye(3)
        solved = np.linalg.solve(stiffness[:, :unknowns, :unknowns], load[rows, :unknowns, None])[..., 0]
        settled = np.abs(solved - plane[rows, :unknowns]).max(axis=1) <= TOLERANCE * np.abs(solved).max(axis=1)
        plane[rows, :unknowns] = solved
        rows = rows[~settled]
        if not len(rows):
            return plane
    raise ConvergenceError(f"The service stresses of a section did not settle in {MAX_STEPS} steps.")


def _compressed_inertia(ring: Array, plane: Array) -> Array:
    """∬ p·pᵀ dA over the compressed concrete, with p = (1, z, y).

    It is summed over triangles from a point of the neutral axis to the compressed part of each edge.
    """
    stress = _at(ring, plane)
    start, end, before, after = ring[:, :-1], ring[:, 1:], stress[:, :-1], stress[:, 1:]
    cut = (before > 0) != (after > 0)
    share = np.divide(before, before - after, out=np.zeros_like(before), where=cut)
    crossing = start + (end - start) * share[..., None]
    apex = crossing[np.arange(len(ring)), cut.argmax(axis=1), None]
    start, end = np.where(before[..., None] > 0, start, crossing), np.where(after[..., None] > 0, end, crossing)
    one, other = start - apex, end - apex
    area = (one[..., 2] * other[..., 1] - one[..., 1] * other[..., 2]) / 2
    # The midpoints of the sides of a triangle integrate a quadratic exactly.
    middles = np.concatenate([apex + start, start + end, end + apex], axis=1) / 2
    return (middles.swapaxes(1, 2) * np.tile(area / 3, 3)[:, None]) @ middles
