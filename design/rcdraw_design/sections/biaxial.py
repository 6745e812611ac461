"""The resisting moment in a given direction, which the neutral axis does not in general follow."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rcdraw_design.model.structure import Array
from rcdraw_design.sections.law import Law
from rcdraw_design.sections.roots import Bracket, Residual, find_roots
from rcdraw_design.sections.section import Batch, Rows, Section
from rcdraw_design.sections.uniaxial import AXIAL_TOLERANCE, balance

TOLERANCE = 5 * AXIAL_TOLERANCE
"""On the moment across the wanted direction, as a share of the axial range times the size of the section."""
TURNS = np.linspace(-math.pi, math.pi, 9)
"""Trial neutral axes, from the one square to the wanted direction."""


def axis_angle(turn: Array, width: Array, height: Array) -> Array:
    """The true angle of a neutral axis that has the angle `turn` once the section is stretched to a square.

    Stretching keeps plane sections plane, and on the square the moment turns evenly with the neutral axis, even
    for a thin wall.
    """
    return np.arctan2(np.sin(turn) * height, np.cos(turn) * width)


class _Rays(NamedTuple):
    """Directions of moment from the origin of the My-Mz plane, on sections stretched to a unit square."""

    batch: Batch
    law: Law
    n: Array
    heading: Array
    width: Array
    height: Array
    span: Array

    def take(self, rows: Rows) -> "_Rays":
        return _Rays(self.batch.take(rows), self.law, *(values[rows] for values in self[2:]))

    def contour(self, turns: Array) -> Array:
        """Resisting moments by ray and turn, as complex numbers: real along the ray, imaginary across it."""
        rays = self.take(np.arange(len(turns)).repeat(turns.shape[1]))
        angle = axis_angle(rays.heading + turns.ravel(), rays.width, rays.height)
        (my, mz, *_), _ = balance(rays.batch, rays.law, rays.n, angle)
        moment = (my / rays.height + 1j * mz / rays.width) * np.exp(-1j * rays.heading) / rays.span
        return moment.reshape(turns.shape)


def resistance(section: Section, n: ArrayLike, my: ArrayLike, mz: ArrayLike) -> Array:
    """The length of the resisting moment under `n` in the direction of (`my`, `mz`); sagging if both are zero.

    It is zero where the section cannot carry `n` alone at its centroid. Some moments may then still be resisted,
    but not every smaller one, so no single figure would be safe to compare with a demand.
    """
    shape, batch, (n, my, mz) = section.spread(n, my, mz)
    width, height = (np.full(len(n), size) for size in batch.extents())
    tension, compression = batch.axial_limits(section.law)
    span = np.full(len(n), compression - tension)
    heading = np.arctan2(mz / width, my / height + 0.0)
    reach = _reach(_Rays(batch, section.law, n, heading, width, height, span))
    return (reach * span * np.hypot(height * np.cos(heading), width * np.sin(heading))).reshape(shape)[()]


def _reach(rays: _Rays) -> Array:
    """The distance to the contour along each ray, or zero if the contour does not enclose the origin."""
    start = rays.contour(np.tile(TURNS[:-1], (len(rays.n), 1)))
    end = np.roll(start, -1, axis=1)
    # The contour runs anticlockwise, so it crosses the line of the ray upwards ahead and downwards behind.
    upwards, downwards = (start.imag <= 0) & (end.imag > 0), (start.imag > 0) & (end.imag <= 0)
    rows = np.flatnonzero(upwards.any(axis=1))
    side = upwards[rows].argmax(axis=1)
    ahead = Bracket(TURNS[side], TURNS[side + 1], start.imag[rows, side], end.imag[rows, side])
    along = _crossing(rays.take(rows), ahead)
    reach = np.zeros(len(rays.n))
    reach[rows] = np.maximum(along, 0.0)

    # A chord lies inside the contour: only where it passes ahead of the origin must the far side be solved too.
    side = downwards[rows].argmax(axis=1)
    first, second = start[rows, side], end[rows, side]
    doubtful = ((first.conj() * second).imag <= 0) & (along > 0)
    if doubtful.any():
        behind = Bracket(TURNS[side + 1], TURNS[side], second.imag, first.imag).take(doubtful)
        rows = rows[doubtful]
        reach[rows] *= _crossing(rays.take(rows), behind) <= 0
    return reach


def _crossing(rays: _Rays, bracket: Bracket) -> Array:
    """How far along each ray the contour crosses its line, between two turns."""

    def equations(rows: Rows) -> Residual:
        some = rays.take(rows)

        def across(turns: Array) -> Array:
            moment = some.contour(turns)
            along[rows] = moment.real[:, 0]
            return moment.imag

        return across

    along = np.empty(len(rays.n))
    find_roots(equations, bracket, TOLERANCE)
    return along
