"""The load cases of the earthquake, with the checks of P-Δ and of the drift."""

from functools import cached_property

import numpy as np

from rcdraw_design.actions import LoadCase
from rcdraw_design.actions.cases import SEISMIC
from rcdraw_design.analysis.action import Action
from rcdraw_design.analysis.behaviour import behaviour
from rcdraw_design.analysis.dynamics import Dynamics
from rcdraw_design.analysis.results import Mode, Pair, Response, StoreyResponse
from rcdraw_design.analysis.stations import Stations, along, internal
from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.model.forces import MY, MZ, VY, VZ
from rcdraw_design.model.structure import Array

CASES = [LoadCase(kind, kind) for kind in SEISMIC]
AXES = (0, 1)
HIGHEST_THETA = 0.3
"""A storey beyond it has failed; amplifying its forces without bound would only bury that under other failures."""


class Shaking:
    """The response to one spectrum, by the method that the engineer chose."""

    def __init__(self, action: Action, dynamics: Dynamics, accelerations: Array, fundamental: Pair) -> None:
        """`accelerations` are those of the modes, `fundamental` those at the period of each direction."""
        self.dynamics, self.modal = dynamics, action.earthquake.method == "modal"
        count, weight = len(dynamics.weights), dynamics.weights.sum()
        shares = [action.base_shear_share(dynamics.fundamental(axis), count) for axis in AXES]
        self.lateral = [dynamics.triangle(axis) * fundamental[axis] * weight * shares[axis] for axis in AXES]
        self.loads = [
            dynamics.modal_loads(axis, accelerations) if self.modal else self.lateral[axis][:, None] for axis in AXES
        ]
        """For each direction, (floor freedom, mode)."""
        self.torques = np.zeros((3 * count, 2))
        for axis in AXES:
            arms = action.accidental_arms(_plan_sizes(dynamics))[:, 1 - axis]
            self.torques[2::3, axis] = self.lateral[axis][axis::3] * arms

    def magnitude(self, effects: Array) -> Array:
        return self.dynamics.cqc(effects) if self.modal else np.abs(effects[..., 0])

    def shears(self, axis: int) -> Array:
        return self.magnitude(self.dynamics.storey_shears(axis, self.loads[axis]))


def _plan_sizes(dynamics: Dynamics) -> Array:
    model = dynamics.solver.model
    sizes = []
    for floor in model.swaying:
        uprights = [u.footprint for u in model.frame.structure.uprights if u.storey == floor.storey.name]
        sizes.append(np.ptp(np.vstack([model.points[list(floor.nodes)], *uprights]), axis=0))
    return np.array(sizes)


class Quake:
    def __init__(self, action: Action, dynamics: Dynamics, whole: Dynamics | None = None) -> None:
        """`whole` has the stiffness of the secondary members too, where there are any."""
        self.action, self.dynamics, self.whole = action, dynamics, whole
        self.behaviour = behaviour(action, dynamics)
        self.periods = dynamics.fundamental(0), dynamics.fundamental(1)
        periods = np.array([*self.periods, *dynamics.periods])
        design, elastic = action.ultimate.design(periods, self.behaviour.q), action.service.elastic(periods)
        self.ultimate, self.service = (Shaking(action, dynamics, a[2:], (a[0], a[1])) for a in (design, elastic))

    @cached_property
    def thetas(self) -> list[Calc]:
        """For each direction, with a value for each storey."""
        dynamics, thetas = self.dynamics, []
        above, heights = np.cumsum(dynamics.weights[::-1])[::-1], np.diff(dynamics.heights, prepend=0.0)
        for axis in AXES:
            drifts = self.ultimate.magnitude(dynamics.storey_drifts(axis, self.ultimate.loads[axis]))
            drifts = drifts * self.action.displacement_factor(self.behaviour.q, self.periods[axis])
            thetas.append(self.action.theta(above, drifts, self.ultimate.shears(axis), heights))
        return thetas

    @cached_property
    def amplification(self) -> Pair:
        """The worst storey sets it for all, so that the joints stay in balance."""
        x, y = (min(float(theta.value.max()), HIGHEST_THETA) for theta in self.thetas)
        least = self.action.negligible_theta
        return 1 / (1 - x) if x > least else 1.0, 1 / (1 - y) if y > least else 1.0

    @cached_property
    def drifts(self) -> Array:
        """Of each upright along X and Y, with the accidental torques and the earthquake across."""
        solver, standing = self.dynamics.solver, self.dynamics.solver.model.upright
        ends = solver.end_displacements(self.dynamics.unit)[standing]
        unit = solver.axes[standing, :, :2].transpose(0, 2, 1) @ (ends[:, 6:9] - ends[:, :3])
        twists = np.abs(unit @ self.service.torques)
        x, y = (self.service.magnitude(unit @ self.service.loads[axis]) + twists[..., axis] for axis in AXES)
        across = self.action.factors.orthogonal
        return np.maximum(x + across * y, y + across * x)

    def forces(self, stations: Stations) -> Array:
        """Of the `CASES`, (case, element, station, component)."""
        dynamics, whole = self.dynamics, self.whole
        forces = self._effects(dynamics.solver.end_forces(dynamics.unit), stations)
        if whole:
            # Secondary uprights resist nothing, but must follow the floors as far as these really move.
            imposed = whole.unit @ np.linalg.solve(whole.flexibility, dynamics.flexibility)
            factors = [self.action.displacement_factor(self.behaviour.q, period) for period in self.periods]
            following = self._effects(whole.solver.end_forces(imposed), stations) * self.action.collapse
            secondary = [index for index in stations.model.upright if stations.model.elements[index].member.secondary]
            forces[:, secondary] = following[:, secondary] * np.tile(factors, 2)[:, None, None, None]
        return forces * np.tile(self.amplification, 2)[:, None, None, None]

    def _effects(self, unit: Array, stations: Stations) -> Array:
        """`unit` are the end forces under a unit load on each freedom of the floors."""
        shaking = self.ultimate
        if shaking.modal:
            swayed = np.array([self._combined(axis, unit, stations) for axis in AXES])
        else:
            swayed = along(unit @ np.column_stack(shaking.lateral), stations)
        return np.concatenate([swayed, along(unit @ shaking.torques, stations)])

    def _combined(self, axis: int, unit: Array, stations: Stations) -> Array:
        """The CQC of the end forces, with the signs that lateral forces give, so that all members sway together."""
        shaking, lengths = self.ultimate, stations.model.lengths[:, None]
        # Where lateral forces leave a member idle, the modes that twist the building decide.
        pattern = shaking.lateral[axis] + 1e-3 * shaking.loads[axis].sum(axis=1)
        start = internal(unit @ np.column_stack([pattern, shaking.loads[axis]])).transpose(1, 2, 0)
        end = start[:, [MY, MZ]] + start[:, [VZ, VY]] * lengths[..., None]
        first, last = (np.where(v[..., 0] < -1e-3, -1, 1) * shaking.magnitude(v[..., 1:]) for v in (start, end))
        slope = (last - first[:, [MY, MZ]]) / lengths
        forces = np.repeat(first[:, None], stations.x.shape[1], axis=1)
        forces[..., [MY, MZ]] += slope[:, None] * stations.x[..., None]
        return forces

    def response(self) -> Response:
        dynamics, model = self.dynamics, self.dynamics.solver.model
        shears = np.column_stack([self.ultimate.shears(axis) for axis in AXES])
        forces, thetas = -np.diff(shears, axis=0, append=0.0), np.column_stack([theta.value for theta in self.thetas])
        ratios = self.drifts / model.lengths[model.upright, None]
        names = np.array([model.elements[index].member.storey for index in model.upright])
        storeys = tuple(
            StoreyResponse(
                floor.storey.name,
                float(dynamics.weights[i]),
                centre=_pair(dynamics.centres[i]),
                force=_pair(forces[i]),
                shear=_pair(shears[i]),
                torque=_pair(self.ultimate.torques[3 * i + 2]),
                theta=_pair(thetas[i]),
                drift=_pair(ratios[names == floor.storey.name].max(axis=0)),
            )
            for i, floor in enumerate(model.swaying)
        )
        shares = dynamics.shares.T.tolist()
        modes = tuple(
            Mode(period, (x, y, z)) for period, (x, y, z) in zip(dynamics.periods.tolist(), shares, strict=True)
        )
        spectra = self.action.ultimate, self.action.service
        return Response(*spectra, self.behaviour, modes, self.periods, self.amplification, storeys)


def _pair(values: Values) -> Pair:
    return float(values[0]), float(values[1])
