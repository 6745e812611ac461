"""Limit states with the neutral axis in a given direction."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcdraw_design.model.structure import Array
from rcdraw_design.sections.law import Law
from rcdraw_design.sections.planes import LAST_STAGE, Planes, first_stage
from rcdraw_design.sections.roots import Bracket, Residual, find_roots, narrow
from rcdraw_design.sections.section import ALL, Batch, Rows, Section
from rcdraw_design.sections.single import balance_one

AXIAL_TOLERANCE = 1e-8
"""On the axial force, as a share of the range between its limits."""
SCAN_POINTS = 2500
"""Corners and bars that numpy evaluates in about the time it takes to be called."""
FEW_POINTS = 48
"""Up to this many corners and bars in all the cases together, plain floats are quicker than arrays."""


@dataclass(frozen=True, eq=False)
class State:
    """A section at a limit strain plane. Where it is not `possible`, everything is zero."""

    my: Array
    mz: Array
    moment: Array
    """About the neutral axis. Negative where unsymmetric bars near an axial limit need a moment the other way."""
    depth: Array
    """Of the neutral axis, from the most compressed fibre; it may lie outside the section."""
    concrete_force: Array
    curvature: Array
    possible: NDArray[np.bool_]
    """Whether the axial force is within its limits."""


def bend(section: Section, n: ArrayLike, angle: ArrayLike) -> State:
    """The ultimate state under `n`. `angle` points to the compressed side, in radians from +z towards +y."""
    return _state(section, section.law, n, angle)


def first_yield(section: Section, n: ArrayLike, angle: ArrayLike) -> State:
    """The state in which the deepest bar yields in tension or the concrete reaches εc2, whichever comes first."""
    return _state(section, section.law.until_yield(), n, angle)


def _state(section: Section, law: Law, n: ArrayLike, angle: ArrayLike) -> State:
    shape, batch, (n, angle) = section.spread(n, angle)
    table, possible = balance(batch, law, n, angle)
    my, mz, depth, concrete_force, curvature = table.reshape(5, *shape)
    moment = (table[0] * np.cos(angle) + table[1] * np.sin(angle)).reshape(shape)[()]
    return State(my, mz, moment, depth, concrete_force, curvature, possible.reshape(shape)[()])


def balance(batch: Batch, law: Law, n: Array, angle: Array) -> tuple[Array, NDArray[np.bool_]]:
    """For flat arrays: the rows My, Mz, depth, concrete force and curvature, and where `n` can be carried."""
    if 0 < len(n) * len(batch.y) <= FEW_POINTS and np.isfinite(angle).all():
        cases = enumerate(zip(n.tolist(), angle.tolist(), strict=True))
        found = [balance_one(batch.take(slice(row, row + 1)), law, *case, AXIAL_TOLERANCE) for row, case in cases]
        return np.array([each or (0.0,) * 5 for each in found]).T, np.array([each is not None for each in found])
    tension, compression = batch.axial_limits(law)
    possible = (n >= tension) & (n <= compression)
    span = compression - tension
    # An impossible case is solved for an easy force and then erased, which keeps the arrays whole.
    below = np.where(possible, (tension - n) / span, -0.5)
    n = tension - below * span
    scale = np.full(len(n), 1 / span)
    table = np.empty((5, len(n)))
    for rows in batch.chunks(len(n)):
        planes = Planes.of(batch.take(rows), law, angle[rows])
        stage = _find_stage(planes, n[rows, None], scale[rows, None], below[rows])
        table[:, rows, None] = planes.resultants(stage)[1:]
    return np.where(possible, table, 0.0), possible


def _find_stage(planes: Planes, n: Array, scale: Array, below: Array) -> Array:
    def equations(rows: Rows) -> Residual:
        some, target, unit = planes.take(rows), n[rows], scale[rows]
        return lambda stage: (some.axial_force(stage) - target) * unit

    count = len(n)
    bracket = Bracket(np.full(count, first_stage(planes.law)), np.full(count, LAST_STAGE), below, below + 1)
    parts = min(SCAN_POINTS // max(planes.edge_depth.size + planes.bar_depth.size, 1), 64)
    if parts >= 8:
        bracket = narrow(equations(ALL), bracket, parts)
    return find_roots(equations, bracket, AXIAL_TOLERANCE)[:, None]
