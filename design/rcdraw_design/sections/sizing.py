"""The inverse questions for one section: the steel that given forces need, and the tension it has to spare."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcdraw_design.checking.checks import Values
from rcdraw_design.model.structure import Array
from rcdraw_design.sections.biaxial import resistance
from rcdraw_design.sections.law import Law
from rcdraw_design.sections.planes import Planes
from rcdraw_design.sections.section import Section, axial_limits
from rcdraw_design.sections.uniaxial import bend

TRIALS, SCANS = 17, 7
"""Each scan cuts the interval to a sixteenth."""
NO_AREA = 1e-9
"""Marks where a bar will be, so that a limit on its strain holds."""
SLACK = 1.0
"""Nmm of moment that a section may lack and still count as carrying it."""


def first_true(test: Callable[[Array], NDArray[np.bool_]], start: float, end: float) -> float | None:
    """The value nearest to `start` at which `test` holds; None if it does nowhere on the way to `end`."""
    for _ in range(SCANS):
        trials = np.linspace(start, end, TRIALS)
        holds = np.broadcast_to(test(trials), TRIALS)
        if not holds.any():
            return None
        first = int(holds.argmax())
        start, end = trials[max(first - 1, 0)], trials[first]
    return float(end)


def carries(section: Section, n: ArrayLike, my: Values, mz: Values = None) -> NDArray[np.bool_]:
    """Whether the forces are inside the domain. Without `mz` the neutral axis is held level."""
    if mz is not None:
        return resistance(section, n, my, mz) > np.maximum(np.hypot(my, mz) - SLACK, 0.0)
    sagging, hogging = bend(section, n, 0.0), bend(section, n, math.pi)
    return sagging.possible & (my <= sagging.moment + SLACK) & (-my <= hogging.moment + SLACK)


def spare_tension(section: Section, n: float, my: float, mz: float | None = None) -> float:
    """The pull that the section can take on top of these forces, at the origin of its outline: the middle of a web."""
    y, z = section.outline[0] - (section.batch.y[0, 0], section.batch.z[0, 0])

    def holds(pull: Array) -> NDArray[np.bool_]:
        return carries(section, n - pull, my + pull * z, None if mz is None else mz + pull * y)

    return first_true(holds, n - float(axial_limits(section)[0]), 0.0) or 0.0


def equal_bars(
    outline: Array, points: Array, law: Law, n: float, my: float, mz: float | None, largest: float
) -> float | None:
    """The least area for each of these bars; None if `largest` is not enough."""

    def enough(areas: Array) -> NDArray[np.bool_]:
        section = Section(outline, points, np.repeat(areas[:, None], len(points), axis=1), law)
        return carries(section, n, my, mz) & carries(section, n, 0.0)

    return first_true(enough, NO_AREA, largest)


@dataclass(frozen=True)
class Couple:
    """The limit state with the neutral axis at `x`. Stresses are positive as the steel is meant to work."""

    x: Array
    force: Array
    """Of the concrete."""
    moment: Array
    """Of the concrete, about the tension steel."""
    tension_stress: Array
    compression_stress: Array


class TwoFaces:
    """A section with a row of bars of unknown area at `edge` from its top and from its bottom."""

    def __init__(self, outline: Array, edge: float, law: Law, sagging: bool) -> None:
        low, high = outline[:, 1].min(), outline[:, 1].max()
        section = Section(outline, [(0.0, low + edge), (0.0, high - edge)], [NO_AREA] * 2, law)
        self._planes = Planes.of(section.batch, law, np.array([0.0 if sagging else math.pi]))
        self._sign = 1.0 if sagging else -1.0
        self.law, self.edge, self.height = law, edge, float(high - low)
        self.depth = self.height - edge
        self.arm = self.depth - float(self._planes.top[0, 0])
        """From the centroid to the tension steel."""

    def at(self, x: ArrayLike) -> Couple:
        x = np.maximum(np.asarray(x, dtype=float), 1e-9)
        state = self._planes.resultants((x / (self.height + x)).reshape(1, -1))
        force, my, curvature = (values.reshape(x.shape) for values in (state.concrete_force, state.my, state.curvature))
        strains = curvature * (self.depth - x), curvature * (x - self.edge)
        tension, compression = (np.clip(self.law.es * strain, -self.law.fyd, self.law.fyd) for strain in strains)
        return Couple(x, force, self._sign * my + force * self.arm, tension, compression)

    def balancing(self, moment: float, deepest: float) -> Couple:
        """The state in which the concrete alone gives `moment` about the tension steel, or else that at `deepest`."""
        x = first_true(lambda trial: self.at(trial).moment >= moment, 0.0, deepest)
        return self.at(deepest if x is None else x)
