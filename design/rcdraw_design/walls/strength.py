"""The strength of a wall in bending, shear and sliding. The designer and the checker both ask it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw_design.checking.checks import Calc, Values, ratios
from rcdraw_design.model.forces import MY, N
from rcdraw_design.model.structure import Array, Profile
from rcdraw_design.sections import Law, Section, bend, resistance
from rcdraw_design.walls.demand import Shear, WallDemand

ANGLES = np.array([0.0, np.pi, np.pi / 2, -np.pi / 2])
"""The two senses of My, then those of Mz."""
AXIAL_STEPS = 5
SCREEN = 0.97


@dataclass(frozen=True)
class Bending:
    """The case that comes closest to the strength of its section."""

    station: int
    case: int
    axial: float
    my: float
    mz: float
    resistance: float

    @property
    def usage(self) -> float:
        return float(ratios(max(np.hypot(self.my, self.mz), 1.0), self.resistance))


def governing_bending(profile: Profile, points: Array, areas: Array, law: Law, actions: Array) -> Bending:
    """Among stations with their own bars, for `actions` of (3, station, case).

    The true usage lies between the larger of the two uniaxial ones and their sum, so few cases need solving.
    """
    axial, my, mz = actions
    grid = np.linspace(axial.min(axis=1), axial.max(axis=1) + 1, AXIAL_STEPS, axis=1)
    sections = Section(profile.outline, points[:, None, None], areas[:, None, None], law)
    table = np.maximum(bend(sections, grid[:, None], ANGLES[:, None]).moment, 0.0)
    about = np.array(
        [[np.interp(n, steps, side) for side in sides] for n, steps, sides in zip(axial, grid, table, strict=True)]
    )
    along = ratios(np.maximum(np.abs(my), 1.0), np.where(my > 0, about[:, 0], about[:, 1]))
    across = ratios(np.abs(mz), np.where(mz > 0, about[:, 2], about[:, 3]))
    station, case = np.nonzero(along + across >= SCREEN * min(np.maximum(along, across).max(), 1.0))
    # Stations with equal bars and equal forces, as in the shifted part of the envelope, are solved once.
    keys = np.column_stack([actions[:, station, case].T, (np.abs(points).sum(axis=2) * areas).sum(axis=1)[station]])
    kept = np.sort(np.unique(keys, axis=0, return_index=True)[1])
    station, case = station[kept], case[kept]
    forces = actions[:, station, case]
    strength = resistance(Section(profile.outline, points[station], areas[station], law), *forces)
    worst = int(ratios(np.maximum(np.hypot(*forces[1:]), 1.0), strength).argmax())
    n, about_y, about_z = forces[:, worst].tolist()
    return Bending(int(station[worst]), int(case[worst]), n, about_y, about_z, float(strength[worst]))


def base_resistances(demand: WallDemand, section: Section) -> tuple[float, float]:
    """The least and the greatest MRd in the plane of the wall, under the seismic axial forces."""
    axial = demand.at_foot(0)[demand.seismic, N]
    if not len(axial):
        return 0.0, 0.0
    moments = bend(section, np.linspace(axial.min(), axial.max(), AXIAL_STEPS), ANGLES[:2, None]).moment
    return float(moments.min()), float(moments.max())


@dataclass(frozen=True, eq=False)
class Web:
    """One storey under its design shear. A rate is the mm² per mm of horizontal bars, both faces together."""

    demand: WallDemand
    index: int
    shear: Shear
    edge_steel: float

    @property
    def profile(self) -> Profile:
        return self.demand.uprights[self.index].profile

    @property
    def ordinary(self) -> bool:
        return not self.demand.ductile or self.demand.code.walls.ordinary_truss

    @property
    def least_axial(self) -> float:
        return float(self.demand.axials(self.index).min())

    @cached_property
    def ratio(self) -> float | None:
        """αs, where it is so low that the web does not act as a truss."""
        if self.ordinary:
            return None
        demand, rules = self.demand, self.demand.code.walls
        moment = np.abs(demand.moments(np.array([demand.uprights[self.index].bottom + 1]), 1.0)).max()
        ratio = float(rules.shear_ratio(float(moment), self.shear.value, self.profile.h).value)
        return ratio if rules.is_short(ratio) else None

    def strut(self, cot: float) -> Calc:
        demand, length, thickness = self.demand, self.profile.h, self.profile.b
        factor = float(demand.code.shear.compression_factor(demand.axials(self.index) / (thickness * length)).min())
        hinge = demand.is_critical(self.index) and not self.ordinary
        return demand.code.walls.strut_resistance(length, thickness, cot, factor, hinge)

    def cot(self, rate: float) -> float:
        """The steepest struts with which those bars carry the shear, as they shift the moments least."""
        code = self.demand.code
        if not self.ordinary:
            return 1.0
        steel = code.walls.truss_resistance(self.profile.h, max(rate, 1e-9), 1.0).value
        stress = max(float(self.demand.axials(self.index).max()), 0.0) / self.profile.area
        steepest = code.shear.steepest_angle(self.shear.value, self.profile.area, stress)
        return code.basis.wall_cot_theta or float(max(min(self.shear.value / steel, self._flattest), steepest))

    @cached_property
    def _flattest(self) -> float:
        spare = max(self.strut(1.0).value / max(self.shear.value, 1.0), 1.0)
        return float(min(spare + np.sqrt(spare**2 - 1), self.demand.code.shear.flattest))

    def resistance(self, rate: Values, cot: float) -> Calc:
        code, thickness, length = self.demand.code, self.profile.b, self.profile.h
        if self.ratio is None:
            return code.walls.truss_resistance(length, rate, cot)
        stress = self.least_axial / self.profile.area
        concrete = code.shear.plain_resistance(thickness, code.walls.lever * length, self.edge_steel, stress)[-1]
        return code.walls.short_resistance(length, thickness, rate, self.ratio, concrete)

    @cached_property
    def rate_needed(self) -> float:
        """With the flattest struts that hold, and no less than the minimum."""
        none, one = self.resistance(np.array([0.0, 1.0]), self.cot(0.0)).value
        least = self.demand.code.walls.least_web_ratio().value * self.profile.b
        return float(max((self.shear.value - none) / max(one - none, 1.0), least))

    def least_vertical(self, rate: float) -> Calc | None:
        if self.ratio is None:
            return None
        return self.demand.code.walls.balancing_ratio(self.profile.h, self.profile.b, rate, self.least_axial)


@dataclass(frozen=True, eq=False)
class Joint:
    """The construction joint under a storey, in each seismic case."""

    demand: WallDemand
    index: int
    section: Section
    """With the vertical bars that cross it."""

    @cached_property
    def _forces(self) -> Array:
        return self.demand.at_foot(self.index)[self.demand.seismic]

    @cached_property
    def depths(self) -> Array:
        """Of the neutral axis when the section fails in bending."""
        state = bend(self.section, self._forces[:, N], np.where(self._forces[:, MY] > 0, 0.0, np.pi))
        return state.depth.clip(0.0, self.demand.uprights[self.index].profile.h)

    def strains_web(self, edge: float) -> bool:
        """Whether the concrete passes εc2 beyond an edge of that length."""
        law = self.section.law
        return bool(self.depths.max() * (1 - law.eps_c2 / law.eps_cu) > edge)

    def resistance(self, inclined: float) -> Calc:
        rules, profile = self.demand.code.walls, self.demand.uprights[self.index].profile
        steel, axial, moment = float(self.section.areas.sum()), self._forces[:, N], np.abs(self._forces[:, MY])
        friction = rules.friction_resistance(profile.h, profile.b, steel, axial, moment, self.depths / profile.h)
        return rules.sliding_resistance(rules.dowel_resistance(steel), inclined, friction)
