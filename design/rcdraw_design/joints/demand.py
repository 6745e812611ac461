"""What the beams at the head of a column ask of it, for a sway in each sense along each of its axes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw_design.beams.demand import BOTTOM, TOP, Hinge, Hinges, span_demand
from rcdraw_design.columns.demand import MOMENT, SHEAR, LiftDemand
from rcdraw_design.model.forces import MY
from rcdraw_design.model.frame import Arm, Interval
from rcdraw_design.model.structure import Array
from rcdraw_design.sharing import Memo

SENSES = (1, -1)
LEADING = 0.6
"""A sway leads where its shear has this part of its largest: twice the 0.3 of a sway that accompanies another."""
ALIGNED = 0.7
"""An arm whose direction has this much along an axis stands on that face of the column."""


@dataclass(frozen=True, eq=False)
class Joint:
    below: LiftDemand
    above: LiftDemand | None
    hinges: Mapping[str, Hinges]

    def arms(self, axis: int) -> list[Arm]:
        return self._arms[axis]

    @cached_property
    def _arms(self) -> list[list[Arm]]:
        return [[arm for arm in self.below.lift.arms if abs(arm.outward[axis]) > 0.05] for axis in (0, 1)]

    @cached_property
    def memo(self) -> Memo:
        return Memo()

    def hinge(self, arm: Arm) -> Hinge:
        return self.hinges[arm.beam.name][arm.end]

    def interior(self, axis: int) -> bool:
        directions = [arm.outward[axis] for arm in self.arms(axis)]
        return max(directions, default=0) > ALIGNED and min(directions, default=0) < -ALIGNED

    @staticmethod
    def _stretched(arm: Arm, axis: int, sense: int) -> int:
        """A beam sags at the end from which the sway comes."""
        return BOTTOM if arm.outward[axis] * sense > 0 else TOP

    def _covered(self, arm: Arm) -> float:
        """The width of the column's face that a beam covers."""
        demand = span_demand(self.below.context, arm.beam.name)
        low, high = demand.context.breadth(demand.line, demand.supports[arm.end])
        middle, half = demand.span.offset, arm.beam.profile.b / 2
        return min(high, middle + half) - max(low, middle - half)

    def _moment(self, arm: Arm, face: int) -> float:
        """A cantilever does not yield under sway: it brings only the moment that its loads give it."""
        context = self.below.context
        if context.restrains(arm):
            return self.hinge(arm).moments[face]
        demand = span_demand(context, arm.beam.name)
        moments = demand.forces(np.array([demand.sections[arm.end]]), context.seismic)[..., MY]
        return max(float((moments * (-1 if face else 1)).max()), 0.0)

    @cached_property
    def beam_moments(self) -> Array:
        """ΣMb,Rd by axis and sense."""
        return np.array(
            [
                [
                    sum(
                        abs(a.outward[axis]) * self._moment(a, self._stretched(a, axis, sense)) for a in self.arms(axis)
                    )
                    for sense in SENSES
                ]
                for axis in (0, 1)
            ],
            dtype=float,
        )

    def steel(self, axis: int, sense: int, only: int | None = None) -> float:
        """The area of the bars that pull on the joint, or of those among them that lie on one face."""
        faces = [(arm, self._stretched(arm, axis, sense)) for arm in self.arms(axis)]
        return sum(abs(a.outward[axis]) * self.hinge(a).areas[face] for a, face in faces if only in (None, face))

    def column_moments(self, axis: int, sense: int) -> Array:
        """Below and above the joint, where this sway makes their sum greatest; positive against the beams."""
        return self._column_moments[axis][sense < 0]

    @cached_property
    def _column_moments(self) -> list[tuple[Array, Array]]:
        below = -self.below.seismic[:, 1, MOMENT].T
        pairs = np.stack([below, self.above.seismic[:, 0, MOMENT].T if self.above else 0 * below], axis=-1)
        return [(own[sums.argmax()], -own[sums.argmin()]) for own, sums in zip(pairs, pairs.sum(axis=-1), strict=True)]

    def opposed(self, axis: int, sense: int) -> tuple[int, float] | None:
        """Where the two column moments turn in opposite senses: which is the larger (0 below), and the smaller one."""
        moments = self.column_moments(axis, sense).tolist()
        if min(moments) >= 0 or sum(moments) <= 0:
            return None
        return moments.index(max(moments)), -min(moments)

    def column_shear(self, axis: int, sense: int) -> float:
        """VC relieves the joint, so it is the least among the combinations in which this sway leads."""
        if self.above is None:
            return 0.0
        shears = np.maximum(-sense * self.above.seismic[:, 0, SHEAR[axis]], 0.0)
        return float(shears[shears >= LEADING * shears.max()].min())

    def between_bars(self, axis: int) -> Interval:
        """Levels of the lowest and the highest beam bars."""
        levels = [self.hinge(arm).levels for arm in self.arms(axis)]
        return min(level[BOTTOM] for level in levels), max(level[TOP] for level in levels)

    @cached_property
    def confined(self) -> bool:
        """Beams on all four faces, each covering 3/4 of the column's width and of the depth of the one opposite."""
        for axis in (0, 1):
            wide = [arm for arm in self.arms(axis) if self._covered(arm) >= 0.75 * self.below.sides[1 - axis] - 1]
            sides = [[arm.beam for arm in wide if sense * arm.outward[axis] > 0.95] for sense in SENSES]
            if not all(sides):
                return False
            first, second = sides[0][0], sides[1][0]
            shared = min(first.top, second.top) - max(first.bottom, second.bottom)
            if shared < 0.75 * max(first.profile.h, second.profile.h):
                return False
        return True


def joints_of(lifts: tuple[LiftDemand, ...], hinges: Mapping[str, Hinges]) -> tuple[Joint, ...]:
    """One for the head of each lift, with or without beams."""
    return tuple(Joint(below, above, hinges) for below, above in zip(lifts, (*lifts[1:], None), strict=True))
