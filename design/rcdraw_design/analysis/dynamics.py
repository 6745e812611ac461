"""The floors as masses with three freedoms each: their modes, and the complete quadratic combination."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.linalg import eigh

from rcdraw_design.actions.cases import PSI, Category
from rcdraw_design.analysis.loading import GRAVITY
from rcdraw_design.analysis.solver import Solver
from rcdraw_design.analysis.takedown import Takedown
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Array

DAMPING = 0.05


def floor_weights(takedown: Takedown, share: Callable[[Category, bool], float]) -> tuple[Array, Array, Array]:
    """The seismic weight of each floor that sways, its centre, and the square of its radius of gyration.

    `share` is the part of a variable load that counts, on the roof or below it.
    """
    model = takedown.model
    levels = np.array([floor.storey.level for floor in model.swaying])
    rows = {key: np.array(own.masses).reshape(-1, 5) for key, own in takedown.loads.items()}
    for category in PSI:
        if (own := rows.get(category)) is not None:
            own[:, 1] *= np.where(own[:, 0] > levels[-1] - 1, share(category, True), share(category, False))
    level, weight, x, y, gyration = np.concatenate([*rows.values()]).T
    still = [model.frame.structure.base, *(floor.storey.level for floor in model.floors if not floor.sways)]
    weight = np.where(np.isin(level, still), 0.0, weight)
    # What lies between two floors goes to the upper one.
    floor = np.minimum(np.searchsorted(levels, level - 1), len(levels) - 1)
    totals = np.bincount(floor, weight, len(levels)).astype(float)
    if totals.min() <= 0:
        raise InputError(f"Floor {model.swaying[totals.argmin()].storey.name} has no weight. Give it its loads.")
    centres = np.column_stack([np.bincount(floor, weight * x), np.bincount(floor, weight * y)]) / totals[:, None]
    distances = (x - centres[floor, 0]) ** 2 + (y - centres[floor, 1]) ** 2
    return totals, centres, np.bincount(floor, weight * (gyration + distances)) / totals


class Dynamics:
    """Loads and motions are X, Y and the turn at the centre of mass of each floor in turn, lowest first."""

    def __init__(self, solver: Solver, weights: Array, centres: Array, gyrations: Array) -> None:
        self.solver, self.weights, self.centres, self.gyrations = solver, weights, centres, gyrations
        size, floors = 3 * len(weights), 3 * np.arange(len(weights))
        loads = np.eye(solver.size, size)
        arms = centres - solver.poles
        loads[floors + 2, floors], loads[floors + 2, floors + 1] = -arms[:, 1], arms[:, 0]
        self.unit = solver.solve(loads)
        """The displacements of the whole structure under each unit load."""
        flexibility = loads.T @ self.unit
        self.flexibility = (flexibility + flexibility.T) / 2
        self.masses = (np.column_stack([weights, weights, weights * gyrations]) / GRAVITY).ravel()

    @cached_property
    def _modes(self) -> tuple[Array, Array]:
        root = np.sqrt(self.masses)
        values, vectors = eigh(root[:, None] * self.flexibility * root)
        return 2 * np.pi * np.sqrt(np.maximum(values[::-1], 1e-12)), vectors[:, ::-1] / root[:, None]

    @property
    def periods(self) -> Array:
        """Longest first."""
        return self._modes[0]

    @cached_property
    def participation(self) -> Array:
        """(X, Y or turn, mode)."""
        return (self.masses[:, None] * self._modes[1]).reshape(len(self.weights), 3, -1).sum(axis=0)

    @cached_property
    def shares(self) -> Array:
        """Of the whole mass, (X, Y or turn, mode)."""
        return self.participation**2 / self.masses.reshape(-1, 3).sum(axis=0)[:, None]

    def fundamental(self, axis: int) -> float:
        """The period of the mode that moves most mass that way. Modes of one period count as one."""
        alike = np.abs(self.periods[:, None] / self.periods - 1) < 1e-6
        return float(self.periods[(alike @ self.shares[axis]).argmax()])

    def modal_loads(self, axis: int, accelerations: Array) -> Array:
        """The inertia forces of each mode, given its spectral acceleration in g."""
        return self.masses[:, None] * self._modes[1] * self.participation[axis] * accelerations * GRAVITY

    def cqc(self, effects: Array) -> Array:
        """Combine along the last axis, which is that of the modes."""
        return np.sqrt(np.maximum(((effects @ self._correlation) * effects).sum(axis=-1), 0.0))

    @cached_property
    def _correlation(self) -> Array:
        beta = self.periods[:, None] / self.periods
        return 8 * DAMPING**2 * beta**1.5 / ((1 + beta) * ((1 - beta) ** 2 + 4 * DAMPING**2 * beta))

    @cached_property
    def heights(self) -> Array:
        """Of the floors above the foundations."""
        model = self.solver.model
        return np.array([floor.storey.level for floor in model.swaying]) - model.frame.structure.base

    def triangle(self, axis: int) -> Array:
        """Loads of sum one that grow with the height and the weight of the floors."""
        loads = np.zeros((len(self.weights), 3))
        loads[:, axis] = self.heights * self.weights / (self.heights @ self.weights)
        return loads.ravel()

    def storey_shears(self, axis: int, loads: Array) -> Array:
        return np.cumsum(loads[axis::3][::-1], axis=0)[::-1]

    def storey_drifts(self, axis: int, loads: Array) -> Array:
        """Under the centre of mass of each floor."""
        motions = self.flexibility @ loads
        steps = np.diff(self.centres, axis=0)[:, 1 - axis] * (1 if axis else -1)
        drifts = motions[axis::3].copy()
        drifts[1:] -= motions[axis::3][:-1] + (motions[2::3][:-1].T * steps).T
        return drifts
