"""Interaction domains: M-N, My-Mz, and the whole surface for quick screening."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcdraw_design.model.structure import Array
from rcdraw_design.sections.biaxial import axis_angle, resistance
from rcdraw_design.sections.planes import LAST_STAGE, Planes, first_stage
from rcdraw_design.sections.section import Section, axial_limits
from rcdraw_design.sections.uniaxial import bend

MERIDIANS = 80
STAGES = np.r_[-1, -0.6, np.linspace(-0.3, -0.02, 8), 0.6 * np.linspace(0, 1, 40) ** 1.25, 0.64, 0.7, 0.78, 0.88, 1]
"""Closest where the neutral axis is inside the section, and above all where it passes the first bars."""
LEVELS = 96
STEEPEST = 0.15
"""Relative change of resistance between two levels beyond which interpolation is not trusted."""


def mn_domain(section: Section, angle: ArrayLike = 0.0, points: int = 50) -> tuple[Array, Array]:
    """Axial forces from limit to limit, and the resisting moment of `bend` at each, along a new last axis.

    This is one side of the domain; the other is that of `angle` + π, with its moments negated.
    """
    shape, _, (angle,) = section.spread(angle)
    tension, compression = axial_limits(section)
    n = np.linspace(np.broadcast_to(tension, shape), np.broadcast_to(compression, shape), points)
    return np.moveaxis(n, 0, -1), np.moveaxis(bend(section, n, angle.reshape(shape)).moment, 0, -1)


def mm_domain(section: Section, n: ArrayLike = 0.0, points: int = 72) -> tuple[Array, Array]:
    """My and Mz round the contour under `n`, from sagging towards +Mz, along a new last axis. It is left open."""
    shape, batch, (n,) = section.spread(n)
    turns = np.linspace(0, math.tau, points, endpoint=False)[:, None] + np.zeros(len(n))
    state = bend(section, n.reshape(shape), axis_angle(turns, *batch.extents()).reshape(points, *shape))
    return np.moveaxis(state.my, 0, -1), np.moveaxis(state.mz, 0, -1)


class Surface:
    """The N-My-Mz surface of one section, as contours at fixed axial forces."""

    def __init__(self, section: Section) -> None:
        if math.prod(section.shape) != 1:
            raise ValueError("A surface is made for one section at a time.")
        self.section = section
        self._width, self._height = section.batch.extents()
        tension, compression = section.batch.axial_limits(section.law)
        share = np.linspace(0, 1, LEVELS) ** 1.5
        self._levels = tension * (1 - share) + compression * share
        contours = self._contours()
        turns = np.angle(np.roll(contours, -1, axis=1) * contours.conj())
        self._encloses = (turns.sum(axis=1) > math.pi) & (turns.min(axis=1) > -1e-3)
        # Sorted by bearing and closed at both ends, the contours can be searched as one rising sequence.
        contours = np.take_along_axis(contours, np.angle(contours).argsort(axis=1), axis=1)
        self._points = np.hstack([contours[:, -1:], contours, contours[:, :1]])
        bearings = np.angle(self._points)
        bearings[:, 0] -= math.tau
        bearings[:, -1] += math.tau
        self._keys = (bearings + 4 * math.tau * np.arange(LEVELS)[:, None]).ravel()

    def resistance(self, n: ArrayLike, my: ArrayLike, mz: ArrayLike) -> Array:
        """`resistance` within about 1 %. Near the axial limits, where it changes fast, it is solved exactly."""
        shape, _, (n, my, mz) = self.section.spread(n, my, mz)
        levels = self._levels
        heading = np.arctan2(mz / self._width, my / self._height + 0.0)
        level = np.clip(np.searchsorted(levels, n) - 1, 0, LEVELS - 2)
        lower, upper = self._reach(level, heading), self._reach(level + 1, heading)
        reach = lower + (upper - lower) * (n - levels[level]) / (levels[level + 1] - levels[level])
        possible = (n >= levels[0]) & (n <= levels[-1])
        result = np.where(possible, reach, 0.0)
        result *= np.hypot(self._height * np.cos(heading), self._width * np.sin(heading))
        rough = possible & ~(np.abs(upper - lower) < STEEPEST * np.minimum(lower, upper))
        if rough.any():
            result[rough] = resistance(self.section, n[rough], my[rough], mz[rough])
        return result.reshape(shape)[()]

    def _contours(self) -> Array:
        """Moments by level and meridian, as My + i·Mz on the section stretched to a unit square."""
        law = self.section.law
        angles = axis_angle(np.linspace(0, math.tau, MERIDIANS, endpoint=False), self._width, self._height)
        stages = np.unique(STAGES.clip(first_stage(law), LAST_STAGE))
        forces = Planes.of(self.section.batch, law, angles).resultants(stages[None])
        moments = forces.my / self._height + 1j * forces.mz / self._width
        rising = np.maximum.accumulate(forces.n, axis=1)
        return np.array([np.interp(self._levels, *meridian) for meridian in zip(rising, moments, strict=True)]).T

    def _reach(self, level: NDArray[np.intp], heading: Array) -> Array:
        """The distance from the origin to the side of each contour that lies at that heading."""
        after = np.searchsorted(self._keys, heading + 4 * math.tau * level).clip(1, len(self._keys) - 1)
        first, second = self._points.take(after - 1), self._points.take(after)
        spread = ((second - first) * np.exp(-1j * heading)).imag
        usable = self._encloses[level] & (spread > 0)
        return np.divide((first.conj() * second).imag, spread, out=np.zeros(len(level)), where=usable)
