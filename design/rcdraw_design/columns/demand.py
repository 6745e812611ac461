"""What one storey of a column must carry. Axis 0 is the column's y and axis 1 its z."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw_design.checking.checks import Calc
from rcdraw_design.model.context import Context, Rows
from rcdraw_design.model.forces import MY, MZ, VY, VZ, N
from rcdraw_design.model.frame import Interval, Lift, Stack
from rcdraw_design.model.structure import Array, Upright

AXES = ("y", "z")
MOMENT = (MZ, MY)
SHEAR = (VY, VZ)
"""The components that a sway along each axis raises."""
MOST_AMPLIFIED = 20.0
STRAIGHT = 0.005
"""A moment diagram that strays from its chord by no more than this part of its ends is straight."""


@dataclass(frozen=True, eq=False)
class LiftDemand:
    context: Context
    stack: Stack
    index: int

    @cached_property
    def lift(self) -> Lift:
        return self.stack.lifts[self.index]

    @cached_property
    def upright(self) -> Upright:
        return self.lift.upright

    @cached_property
    def sides(self) -> tuple[float, float]:
        return self.upright.profile.b, self.upright.profile.h

    @cached_property
    def bounds(self) -> Interval:
        """Levels of the foot and of the underside of the joint."""
        return self.upright.bottom, self.lift.soffit

    @property
    def free_head(self) -> bool:
        """Whether the stack ends here with no joint in which to anchor its bars."""
        return not self.lift.arms and self.index == len(self.stack.lifts) - 1

    @cached_property
    def likeness(self) -> tuple[object, ...]:
        """Equal for lifts with the same concrete at the same height, wherever their stacks stand."""
        upright, carrier, centre = self.upright, self.stack.carrier, self.stack.centre(self.index).round(6) + 0.0
        place = self.index, self.bounds, upright.top, centre.tobytes(), carrier and carrier.bottom
        return self.context.code, upright.profile, place, bool(self.lift.arms), self.free_head

    @cached_property
    def ends(self) -> Array:
        """Distances from the foot at which the end forces are read.

        An analysis model joins centre lines at the floor levels, so the face of a beam lies half its depth below.
        """
        shallowest = min((arm.beam.profile.h for arm in self.lift.arms), default=0.0)
        return np.array([0.0, self.upright.length - shallowest / 2])

    @cached_property
    def between_ends(self) -> Array:
        """More distances at which to check bending, under a free head or a load across the column."""
        foot, head = self.ends
        forces = self.context.forces.members[self.upright.name]
        given, shears = forces.stations, forces.values[..., SHEAR]
        single = len(given) == 2 and given[0] <= foot and head <= given[1]
        if single and not self.free_head and np.abs(shears[:, 0] - shears[:, 1]).max() * (given[1] - given[0]) / 8 < 1:
            return given[:0]
        x = np.union1d(np.linspace(foot, head, 13)[1:-1], given[(given > foot) & (given < head)])
        ends, share = self.at_ends[..., MOMENT], ((x - foot) / (head - foot))[:, None]
        straight = ends[:, :1] * (1 - share) + ends[:, 1:] * share
        bulge = np.abs(self.forces(x, self.context.ultimate)[..., MOMENT] - straight).max()
        return x if self.free_head or bulge > STRAIGHT * np.abs(ends).max() + 1 else x[:0]

    @cached_property
    def critical_length(self) -> float:
        return min(
            self.context.code.columns.critical_length(max(self.sides), self.lift.clear_height), self.lift.clear_height
        )

    @cached_property
    def zones(self) -> dict[str, Interval]:
        (foot, head), length = self.bounds, self.critical_length
        if 2 * length >= head - foot:
            return {"foot": (foot, (foot + head) / 2), "head": ((foot + head) / 2, head)}
        return {"foot": (foot, foot + length), "middle": (foot + length, head - length), "head": (head - length, head)}

    def forces(self, x: Array, rows: Rows) -> Array:
        return self.context.forces.members[self.upright.name].at(x, rows)

    @cached_property
    def at_ends(self) -> Array:
        """(ultimate combination, end, component)."""
        return self.forces(self.ends, self.context.ultimate)

    @cached_property
    def seismic(self) -> Array:
        """(seismic combination, end, component)."""
        return self.forces(self.ends, self.context.seismic)

    @cached_property
    def seismic_axials(self) -> Array:
        """Axial forces that cover the seismic range, (end, 5)."""
        axial = self.seismic[..., N]
        return np.linspace(axial.min(axis=0), axial.max(axis=0), 5, axis=1)

    @cached_property
    def anchorage_factor(self) -> float:
        return self.context.code.columns.tension_anchorage if self.seismic[..., N].min() < 0 else 1.0

    def buckling_length(self, axis: int) -> float:
        """Between floors where a beam holds it; the sway of the floors is a matter for the analysis."""
        return self._buckling_lengths[axis]

    @cached_property
    def _buckling_lengths(self) -> tuple[float, float]:
        return self._buckling_length(0), self._buckling_length(1)

    def _buckling_length(self, axis: int) -> float:
        if self.context.frame.structure.detached:
            return self.upright.length
        lifts, restrains = self.stack.lifts, self.context.restrains
        held = self.context.memo.recall(
            ("held", self.stack), lambda: [index for index, lift in enumerate(lifts) if any(map(restrains, lift.arms))]
        )
        foot = lifts[max((index + 1 for index in held if index < self.index), default=0)].upright.bottom
        head = next((lifts[index] for index in held if index >= self.index), None)
        if head is None:
            return 2 * (lifts[-1].upright.top - foot)
        soffits = (arm.beam.bottom for arm in head.arms if abs(arm.outward[axis]) > 0.5 and restrains(arm))
        return max(soffits, default=head.upright.top) - foot

    def inertia(self, axis: int) -> float:
        profile = self.upright.profile
        return profile.area * self.sides[axis] ** 2 / (16 if profile.round else 12)

    def slenderness(self, axis: int) -> tuple[Calc, Calc]:
        """λ, and its limit in each ultimate combination."""
        return self._slendernesses[axis]

    @cached_property
    def _slendernesses(self) -> list[tuple[Calc, Calc]]:
        return [self._slenderness(0), self._slenderness(1)]

    def _slenderness(self, axis: int) -> tuple[Calc, Calc]:
        code, profile, length = self.context.code, self.upright.profile, self.buckling_length(axis)
        axial, moments = np.maximum(self.at_ends[:, 0, N], 1.0), self.at_ends[..., MOMENT[axis]]
        larger = np.abs(moments).max(axis=1)
        accidental = larger <= axial * code.columns.least_eccentricity(self.sides[axis], length)
        ratio = np.where(accidental, 1.0, moments.prod(axis=1) / np.maximum(larger, 1.0) ** 2)
        radius = np.sqrt(self.inertia(axis) / profile.area)
        limit = code.columns.slenderness_limit(axial / (profile.area * code.concrete.fcd), ratio)
        return code.columns.calc("λ", "{l0}/{i}", "4.1.2.3.9.2", l0=length, i=radius), limit

    def compression_limit(self, steel: float) -> Calc | None:
        """On the axial force, with that area of bars."""
        return self.context.code.columns.greatest_compression(self.upright.profile, steel, self._most_slender)

    @cached_property
    def _most_slender(self) -> float:
        return float(max(self.slenderness(axis)[0].value for axis in (0, 1)))

    def double_curvature(self, axis: int) -> bool:
        """In the seismic combination that bends it most. A column that none bends along that axis is taken to be so."""
        moments = self.seismic[..., MOMENT[axis]]
        foot, head = moments[np.abs(moments).max(axis=1).argmax()]
        return bool(foot * head < -STRAIGHT * max(foot**2, head**2) or max(abs(foot), abs(head)) < 1)

    def buckling_load(self, axis: int) -> Calc:
        return self.context.code.columns.buckling_load(self.inertia(axis), self.buckling_length(axis))

    @cached_property
    def amplification(self) -> Array:
        """The factor for the second order on the moments of each axis and ultimate combination."""
        factors = np.ones((2, len(self.at_ends)))
        for axis in (0, 1):
            slenderness, limit = self.slenderness(axis)
            if (slender := slenderness.value > limit.value).any():
                spare = np.maximum(1 - self.at_ends[:, 0, N] / self.buckling_load(axis).value, 1 / MOST_AMPLIFIED)
                factors[axis] = np.where(slender, 1 / spare, 1.0)
        return factors

    def actions(self, x: Array) -> Array:
        """N, My and Mz for design, (3, ultimate combination, station), with the least eccentricity about both axes."""
        forces = self.forces(x, self.context.ultimate)
        axial, moments = forces[..., N], []
        for axis in (1, 0):
            least = axial * self.context.code.columns.least_eccentricity(self.sides[axis], self.buckling_length(axis))
            moment = forces[..., MOMENT[axis]]
            moments.append(np.copysign(np.maximum(np.abs(moment), least), moment) * self.amplification[axis][:, None])
        return np.stack([axial, *moments])


def lift_demands(context: Context, stack: Stack) -> tuple[LiftDemand, ...]:
    return context.memo.recall(stack, lambda: tuple(LiftDemand(context, stack, i) for i in range(len(stack.lifts))))
