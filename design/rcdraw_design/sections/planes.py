"""The forces that the limit strain planes of a section give, for a fixed direction of the neutral axis.

One number, the stage, runs through all the planes: -1 is uniform tension, 0 puts the neutral axis on the most
compressed fibre, 1/2 on the opposite one, and 1 is uniform compression. The axial force rises with it.

Arrays are indexed by edge or bar, then case, then stage. Depths run from the most compressed fibre, and offsets
along the neutral axis.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from rcdraw_design.model.structure import Array
from rcdraw_design.sections.law import Law
from rcdraw_design.sections.section import ALL, Batch, Rows

LAST_STAGE = 1 - 1e-12
"""The ends of the range are limits, with the neutral axis at infinity or the curvature infinite."""


class Resultants(NamedTuple):
    n: Array
    my: Array
    mz: Array
    depth: Array
    concrete_force: Array
    curvature: Array


def first_stage(law: Law) -> float:
    """Without a limit to the steel strain, every bar has yielded before the neutral axis leaves the section."""
    return 1 - LAST_STAGE if law.steel_limit is None else -LAST_STAGE


class Planes(NamedTuple):
    """Sections, each turned to its own neutral axis. Every edge is described from its upper end."""

    law: Law
    cos: Array
    sin: Array
    top: Array
    """From the centroid to the most compressed fibre."""
    height: Array
    edge_depth: Array
    edge_drop: Array
    edge_offset: Array
    edge_run: Array
    edge_force: Array
    """Plateau stress times drop, signed by the side of the section that the edge is on."""
    bar_depth: Array
    bar_offset: Array
    areas: Array
    deepest_bar: Array

    @classmethod
    def of(cls, batch: Batch, law: Law, angle: Array) -> "Planes":
        cos, sin = np.cos(angle)[:, None], np.sin(angle)[:, None]
        y, z, ring = batch.y[..., None], batch.z[..., None], batch.ring
        level, offset = z * cos + y * sin, y * cos - z * sin
        top = level[:ring].max(axis=0)
        depth = top - level
        start, end = depth[: ring - 1], depth[1:ring]
        rise = start - end
        upper = np.where(rise > 0, offset[1:ring], offset[: ring - 1])
        run = (offset[: ring - 1] - offset[1:ring]) * np.sign(rise)
        # The trace added to the drop spares level edges, which carry no force, a division by zero.
        edges = np.minimum(start, end), np.abs(rise) + 1e-100, upper, run, law.plateau * rise
        areas = batch.areas[..., None]
        deepest = (depth[ring:] * (areas > 0)).max(axis=0, initial=0.0) if law.steel_limit else top
        return cls(law, cos, sin, top, start.max(axis=0), *edges, depth[ring:], offset[ring:], areas, deepest)

    def take(self, rows: Rows) -> "Planes":
        if rows is ALL:
            return self
        return Planes(self.law, *(v if v.shape[-2] == 1 else v[..., rows, :] for v in self[1:]))

    def axial_force(self, stage: Array) -> Array:
        x, reach = self._strain_plane(stage)
        concrete, _, _ = self._concrete(x, reach, moments=False)
        return concrete.sum(axis=(0, 1)) + self._steel(x, reach).sum(axis=0)

    def resultants(self, stage: Array) -> Resultants:
        x, reach = self._strain_plane(stage)
        concrete, depth, offset = self._concrete(x, reach, moments=True)
        steel = self._steel(x, reach)
        concrete_force = concrete.sum(axis=(0, 1))
        n = concrete_force + steel.sum(axis=0)
        about = n * self.top - (concrete * depth).sum(axis=(0, 1)) - (steel * self.bar_depth).sum(axis=0)
        across = (concrete * offset).sum(axis=(0, 1)) / 2 + (steel * self.bar_offset).sum(axis=0)
        my, mz = about * self.cos - across * self.sin, about * self.sin + across * self.cos
        return Resultants(n, my, mz, x, concrete_force, self.law.eps_c2 / reach)

    def _strain_plane(self, stage: Array) -> tuple[Array, Array]:
        """The depth of the neutral axis, and the distance from it at which the strain is εc2.

        The plane is the steepest that respects εcu at the face, εc2 at the pivot and the limit of the deepest bar.
        """
        law = self.law
        ratio = law.eps_c2 / law.eps_cu
        x = self.height * stage / (1 - np.abs(stage))
        reach = np.maximum(x * ratio, x - self.height * (1 - ratio))
        if law.steel_limit:
            reach = np.maximum(reach, (self.deepest_bar - x) * (law.eps_c2 / law.steel_limit) + 1e-30)
        return x, reach

    def _steel(self, x: Array, reach: Array) -> Array:
        law = self.law
        stress = (x - self.bar_depth) * (law.es * law.eps_c2 / reach)
        return np.minimum(np.maximum(stress, -law.fyd), law.fyd) * self.areas

    def _concrete(self, x: Array, reach: Array, moments: bool) -> tuple[Array, Array, Array]:
        """Force, depth and offset at Gauss points of the edges. By Green's theorem ∬σ dA = ∮σ·offset d(level)."""
        law = self.law
        block = law.shape == "block"
        plateau = x * law.block_depth if block else x - reach
        cuts = np.array((plateau,) if block else (plateau, x))
        shares = np.minimum(np.maximum((cuts[:, None] - self.edge_depth) / self.edge_drop, 0.0), 1.0)
        rule = gauss_rule(block, law.exponent == 2, moments)
        points = (rule @ shares.reshape(len(cuts), -1)).reshape(2, len(rule) // 2, *shares.shape[1:])
        along, weight = points[0], points[1]
        depth = self.edge_depth + self.edge_drop * along
        offset = self.edge_offset + self.edge_run * along
        force = weight * offset * self.edge_force
        if not block:
            force *= 1 - np.maximum((depth - plateau) / reach, 0.0) ** law.exponent
        return force, depth, offset


@cache
def gauss_rule(block: bool, quadratic: bool, moments: bool) -> Array:
    """The matrix that takes the ends of an edge's flat and curved parts to its Gauss points, then to their weights.

    It is exact for the block and the second-degree parabola, and within 0.01 % for the other exponents.
    """
    counts = [2 if moments else 1]
    if not block:
        counts.append((3 if moments else 2) if quadratic else 5)
    ends = np.eye(len(counts) + 1)[:, 1:]
    places, weights = [], []
    for start, end, count in zip(ends, ends[1:], counts, strict=False):
        nodes, shares = np.polynomial.legendre.leggauss(count)
        places.append(start + np.outer((nodes + 1) / 2, end - start))
        weights.append(np.outer(shares / 2, end - start))
    return np.vstack(places + weights)
