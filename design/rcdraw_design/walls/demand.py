"""What a wall must carry. It bends about y, in its own plane; levels are those of the project."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from rcdraw_design.checking.checks import Calc
from rcdraw_design.codes import Edition
from rcdraw_design.columns.demand import MOST_AMPLIFIED
from rcdraw_design.columns.layout import same_section
from rcdraw_design.model.context import Context, Rows
from rcdraw_design.model.forces import MY, MZ, VZ, N
from rcdraw_design.model.frame import Interval, Stack
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array, Upright

ACROSS = 0.38
"""A wall that has less than this of its direction along a global axis takes no part in that axis's period."""


@dataclass(frozen=True, eq=False)
class Shear:
    """The design shear of one storey."""

    calc: Calc
    combination: str
    cases: Array
    """In each case, scaled up to the envelope where that governs."""

    @property
    def value(self) -> float:
        return float(self.calc.value)


@dataclass(frozen=True, eq=False)
class WallDemand:
    """Its cases are the ultimate combinations; a seismic one counts twice where the axial force is varied."""

    context: Context
    stack: Stack

    @property
    def code(self) -> Edition:
        return self.context.code

    @cached_property
    def uprights(self) -> tuple[Upright, ...]:
        return self.stack.members

    @cached_property
    def runs(self) -> list[range]:
        """The storeys, in groups of one section."""
        count = len(self.uprights)
        starts = [index for index in range(count) if index == 0 or not same_section(self.stack, index - 1, index)]
        return [range(*pair) for pair in pairwise([*starts, count])]

    @property
    def base(self) -> float:
        return self.uprights[0].bottom

    @property
    def height(self) -> float:
        return self.uprights[-1].top - self.base

    @property
    def length(self) -> float:
        """At the base."""
        return self.uprights[0].profile.h

    @cached_property
    def ductile(self) -> bool:
        return bool(len(self.context.forces.rows("seismic"))) and not all(u.secondary for u in self.uprights)

    @property
    def slender(self) -> bool:
        return self.height > self.code.walls.slender * self.length

    @cached_property
    def critical_height(self) -> float:
        if not self.ductile:
            return 0.0
        clear, storeys = self.stack.lifts[0].clear_height, len(self.context.frame.structure.storeys)
        return float(self.code.walls.critical_height(self.length, self.height, clear, storeys).value)

    @property
    def critical_zone(self) -> Interval:
        return self.base, self.base + min(self.critical_height, self.height)

    def is_critical(self, index: int) -> bool:
        return self.uprights[index].bottom < self.critical_zone[1] - 1

    def may_slide(self, index: int) -> bool:
        """Whether the construction joint under a storey lies in the critical zone, or at its top."""
        return self.ductile and self.uprights[index].bottom < self.critical_zone[1] + 1

    def lift_at(self, level: float) -> int:
        return next((i for i, upright in enumerate(self.uprights) if level < upright.top), len(self.uprights) - 1)

    # Forces

    @cached_property
    def _cases(self) -> tuple[Rows, Array]:
        """The combination of each case, and the part of the gravity axial force that it gains."""
        forces, rules = self.context.forces, self.code.walls
        parts = (-rules.axial_variation, rules.axial_variation) if self.ductile and rules.varies_axial else (0.0,)
        cases = [(row, 0.0) for row in forces.rows("uls")]
        cases += [(row, part) for row in forces.rows("seismic") for part in parts]
        return np.array([row for row, _ in cases]), np.array([part for _, part in cases])

    @cached_property
    def names(self) -> list[str]:
        rows, parts = self._cases
        names = self.context.forces.names(rows)
        return [f"{name}, N {part:+.0%}" if part else name for name, part in zip(names, parts, strict=True)]

    @cached_property
    def seismic(self) -> Mask:
        return np.isin(self._cases[0], self.context.forces.rows("seismic"))

    @cached_property
    def _averaging(self) -> Array:
        """Takes the seismic cases of each model to their mean, in which the earthquake cancels."""
        models = np.array([self.context.forces.combinations[row].model for row in self._cases[0]])
        alike = (models[:, None] == models) & self.seismic[:, None] & self.seismic
        return alike / np.maximum(alike.sum(axis=1, keepdims=True), 1)

    def forces(self, index: int, levels: Array) -> Array:
        """(case, level, component) in one storey."""
        upright, (rows, parts) = self.uprights[index], self._cases
        forces = self.context.forces.members[upright.name].at(levels - upright.bottom)[rows]
        forces[..., N] += parts[:, None] * (self._averaging @ forces[..., N])
        return forces

    @cached_property
    def samples(self) -> tuple[tuple[Array, Array], ...]:
        """For each storey: rising levels that describe its diagrams, and the forces at them."""
        found = []
        for index, upright in enumerate(self.uprights):
            given = self.context.forces.members[upright.name].stations.clip(0, upright.length)
            levels = upright.bottom + np.union1d(given, np.linspace(0, upright.length, 3))
            found.append((levels, self.forces(index, levels)))
        return tuple(found)

    def at_foot(self, index: int) -> Array:
        """(case, component)."""
        return self.samples[index][1][:, 0]

    def axials(self, index: int) -> Array:
        """(case, level)."""
        return self.samples[index][1][..., N]

    def anchorage_factor(self, index: int) -> float:
        pulled = self.axials(index)[self.seismic].min(initial=0.0) < 0
        return self.code.columns.tension_anchorage if pulled else 1.0

    # Bending

    @cached_property
    def _diagram(self) -> tuple[Array, Array]:
        """Levels up the whole wall, and My by case and level. A floor appears twice, a hair apart."""
        levels = np.concatenate([np.minimum(levels, levels[-1] - 1e-3) for levels, _ in self.samples])
        return levels, np.hstack([forces[..., MY] for _, forces in self.samples])

    def _analysis(self, levels: Array) -> Array:
        grid, moments = self._diagram
        place = np.interp(levels, grid, np.arange(len(grid)))
        below = np.minimum(place.astype(int), len(grid) - 2)
        return moments[:, below] + (moments[:, below + 1] - moments[:, below]) * (place - below)

    def linear(self, levels: Array) -> Array:
        """The lowest straight line from the base moment that no moment of the same sense rises above."""
        grid, moments = self._diagram
        sense, share = np.where(moments[:, :1] < 0, -1.0, 1.0), (grid[1:] - self.base) / self.height
        base = sense * moments[:, :1]
        slope = ((sense * moments[:, 1:] - base) / share).max(axis=1, keepdims=True).clip(None, 0.0)
        return sense * (base + slope * (levels - self.base) / self.height)

    def shift(self, cot: float) -> float:
        """By how much the truss moves a diagram up the wall."""
        return self.code.walls.lever * self.length * cot / 2

    def _shifted(self, levels: Array, shift: float) -> Array:
        """The largest moment, with its sign, within `shift` below each level."""
        (grid, moments), lowest = self._diagram, np.maximum(levels - shift, self.base)
        between = moments[:, None] * ((grid >= lowest[:, None]) & (grid <= levels[:, None]))
        ends = np.stack([self._analysis(lowest), self._analysis(levels)], axis=-1)
        return _largest(np.concatenate([between, ends], axis=-1))

    def moments(self, levels: Array, cot: float) -> Array:
        """The design My, (case, level): made linear for a slender wall under the earthquake, and always shifted."""
        plain = self._shifted(levels, self.shift(cot))
        if not (self.ductile and self.slender):
            return plain
        shift = max(self.shift(cot), self.critical_height)
        line = self.linear(np.maximum(levels - shift, self.base))
        return np.where(self.seismic[:, None], _largest(np.stack([line, self._shifted(levels, shift)], -1)), plain)

    def slenderness(self, index: int) -> tuple[Calc, Calc]:
        """λ out of plane, between the floors; and its limit in each case."""
        upright, rules = self.uprights[index], self.code.columns
        ratio = np.maximum(self.at_foot(index)[:, N], 1.0) / (upright.profile.area * self.code.concrete.fcd)
        slenderness = rules.calc("λ", "{l0}·√(12)/{bw}", "4.1.2.3.9.2", l0=upright.length, bw=upright.profile.b)
        return slenderness, rules.slenderness_limit(ratio, 1.0)

    def buckling_load(self, index: int) -> Calc:
        upright = self.uprights[index]
        return self.code.columns.buckling_load(upright.profile.area * upright.profile.b**2 / 12, upright.length)

    def actions(self, index: int, levels: Array, cot: float | None) -> Array:
        """N, My and Mz for design, (3, level, case). Without a `cot`, My is that of the analysis."""
        upright, forces = self.uprights[index], self.forces(index, levels)
        axial, across = forces[..., N], forces[..., MZ]
        slenderness, limit = self.slenderness(index)
        spare = np.maximum(1 - self.at_foot(index)[:, N] / self.buckling_load(index).value, 1 / MOST_AMPLIFIED)
        least = axial * self.code.columns.least_eccentricity(upright.profile.b, upright.length)
        across = np.copysign(np.maximum(np.abs(across), least), across)
        across *= np.where(slenderness.value > limit.value, 1 / spare, 1.0)[:, None]
        along = forces[..., MY] if cot is None else self.moments(levels, cot)
        return np.stack([axial.T, along.T, across.T])

    def head(self, index: int) -> float:
        """The level at which the forces under a floor are read: the face of its shallowest beam in the analysis."""
        return self.uprights[index].top - min((a.beam.profile.h for a in self.stack.lifts[index].arms), default=1) / 2

    # Shear

    @cached_property
    def base_moment(self) -> float:
        return float(np.abs(self.at_foot(0)[self.seismic, MY]).max(initial=0.0))

    @property
    def period(self) -> float | None:
        """Of the building, in the direction of the wall."""
        seismic = self.code.basis.seismic
        if seismic.periods is None:
            return seismic.period
        along = np.abs(self.uprights[0].plan_axes[1])
        return max(period for period, part in zip(seismic.periods, along, strict=True) if part > ACROSS)

    def shear_factor(self, resistance: float) -> Calc:
        """ε, for a base that can resist that moment."""
        if not self.ductile:
            return Calc("ε", 1.0)
        return self.code.walls.shear_factor(self.slender, resistance, self.base_moment, self.period)

    def shears(self, factor: float) -> list[Shear]:
        """For each storey. Only walls that share the earthquake with no frame are spared the envelope."""
        shears = [self.amplified_shear(index, factor) for index in range(len(self.uprights))]
        if not (self.ductile and self.slender) or self.code.basis.seismic.system == "walls":
            return shears
        peaks, third = [float(shear.cases[self.seismic].max()) for shear in shears], self.height / 3
        first = self.lift_at(self.base + third - 1)
        for index in range(first, len(shears)):
            x = max(self.uprights[index].bottom - self.base, third)
            line, own = self.code.walls.dual_shear(peaks[0], peaks[first], x, self.height), shears[index]
            if line.value > own.value + 1:
                raised = np.where(self.seismic, own.cases * line.value / max(peaks[index], 1.0), own.cases)
                shears[index] = Shear(line, shears[0].combination, raised)
        return shears

    def amplified_shear(self, index: int, factor: float) -> Shear:
        shears = self.samples[index][1][..., VZ]
        # Combinations that do not come in opposite pairs must not pass their earthquake off as gravity.
        most = np.abs(shears[~self.seismic]).max(initial=0.0)
        gravity = np.where(self.seismic[:, None], (self._averaging @ shears).clip(-most, most), shears)
        calc = self.code.walls.amplified_shear(gravity, shears - gravity, factor)
        worst = np.unravel_index(calc.value.argmax(), shears.shape)
        amplified = self.ductile and self.seismic[worst[0]]
        governing = calc.pick(shears.shape, worst) if amplified else Calc("VEd", float(calc.value[worst]))
        return Shear(governing, self.names[worst[0]], calc.value.max(axis=1))


def _largest(values: Array) -> Array:
    """Along the last axis, the value of greatest size."""
    return np.take_along_axis(values, np.abs(values).argmax(axis=-1)[..., None], axis=-1)[..., 0]
