"""A section, or an array of them, and its layout for the solvers."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcdraw_design.model.structure import Array
from rcdraw_design.sections.law import Law

Rows = NDArray[np.intp] | NDArray[np.bool_] | slice
ALL = slice(None)
CHUNK = 1 << 14
"""Corners and bars worked on at once: few enough for the temporary arrays to stay in the processor's cache."""


class Batch(NamedTuple):
    """Sections side by side along the last axis, about their centroids. An axis of length 1 serves every row."""

    y: Array
    """The corners, the first corner again, then the bars."""
    z: Array
    areas: Array
    concrete_area: Array

    @property
    def ring(self) -> int:
        """How many of the points belong to the outline."""
        return len(self.y) - len(self.areas)

    def take(self, rows: Rows) -> "Batch":
        return self if len(self.concrete_area) == 1 else Batch(*(values[..., rows] for values in self))

    def chunks(self, count: int) -> list[slice]:
        step = max(CHUNK // len(self.y), 1)
        return [slice(start, start + step) for start in range(0, max(count, 1), step)]

    def extents(self) -> tuple[Array, Array]:
        """Overall sizes along y and z."""
        return np.ptp(self.y[: self.ring], axis=0), np.ptp(self.z[: self.ring], axis=0)

    def axial_limits(self, law: Law) -> tuple[Array, Array]:
        steel = self.areas.sum(axis=0)
        pull = law.es * law.steel_limit if law.steel_limit and law.steel_limit < law.fyd / law.es else law.fyd
        return -pull * steel, law.plateau * self.concrete_area + min(law.fyd, law.es * law.eps_c2) * steel


@dataclass(frozen=True, eq=False, init=False)
class Section:
    """Gross concrete and point bars. Leading dimensions of the three arrays broadcast, and make many sections.

    Moments are about the centroid of the concrete: My > 0 compresses +z and Mz > 0 compresses +y.
    """

    outline: Array
    """(..., n, 2): anticlockwise corners (y, z) of a simple polygon. Repeat a corner to pad."""
    bars: Array
    """(..., m, 2): inside the outline."""
    areas: Array
    """(..., m): a bar of zero area is absent."""
    law: Law
    shape: tuple[int, ...]
    batch: Batch

    def __init__(self, outline: ArrayLike, bars: ArrayLike, areas: ArrayLike, law: Law) -> None:
        outline, bars, areas = (np.asarray(values, dtype=float) for values in (outline, bars, areas))
        if bars.ndim == 1:
            bars = bars.reshape(-1, 2)
        shape = np.broadcast_shapes(outline.shape[:-2], bars.shape[:-2], areas.shape[:-1])
        batch = _lay_out(outline, bars, areas, shape)
        vars(self).update(outline=outline, bars=bars, areas=areas, law=law, shape=shape, batch=batch)

    def spread(self, *values: ArrayLike) -> tuple[tuple[int, ...], Batch, Array]:
        """Broadcast the sections against `values`: the common shape, then both with one row for each case."""
        index = np.arange(len(self.batch.concrete_area)).reshape(self.shape)
        shape = np.broadcast(index, *values).shape
        table = np.empty((len(values), *shape))
        for row, value in enumerate(values):
            table[row] = value
        same = shape == self.shape or index.size == 1
        batch = self.batch if same else self.batch.take(np.broadcast_to(index, shape).ravel())
        return shape, batch, table.reshape(len(values), -1)


def axial_limits(section: Section) -> tuple[Array, Array]:
    """The axial force under uniform ultimate strain: in tension (negative) and in compression."""
    tension, compression = section.batch.axial_limits(section.law)
    return tension.reshape(section.shape), compression.reshape(section.shape)


def _lay_out(outline: Array, bars: Array, areas: Array, shape: tuple[int, ...]) -> Batch:
    corners, count, total = outline.shape[-2], bars.shape[-2], math.prod(shape)
    points = np.empty((*shape, corners + 1 + count, 3))
    points[..., :corners, :2] = outline
    points[..., corners, :2] = outline[..., 0, :]
    points[..., corners + 1 :, :2] = bars
    points[..., : corners + 1, 2] = 0.0
    points[..., corners + 1 :, 2] = areas
    table = np.ascontiguousarray(points.reshape(total, corners + 1 + count, 3).T)
    if not np.isfinite(table).all() or (areas < 0).any():
        raise ValueError("A section needs finite coordinates and bar areas that are not negative.")
    start, end = table[:2, :corners], table[:2, 1 : corners + 1]
    cross = start[0] * end[1] - start[1] * end[0]
    area = cross.sum(axis=0) / 2
    if not (area > 0).all():
        raise ValueError("The outline of a section must run anticlockwise round some area.")
    table[:2] -= ((start + end) * cross).sum(axis=1, keepdims=True) / (6 * area)
    return Batch(table[0], table[1], table[2, corners + 1 :], area)
