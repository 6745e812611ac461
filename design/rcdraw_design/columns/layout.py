"""The bars chosen for a stack."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rcdraw_design.columns.pattern import USUAL_BAR, Pattern, keepouts_of
from rcdraw_design.columns.steps import Step, step_at
from rcdraw_design.model.frame import Interval, Line, Stack
from rcdraw_design.model.structure import Array


@dataclass(frozen=True)
class LiftBars:
    pattern: Pattern
    foot: int
    head: int
    """Diameters below and above the lap."""


@dataclass(frozen=True)
class StackLayout:
    stack: Stack
    lifts: tuple[LiftBars, ...]

    @property
    def link(self) -> int:
        return self.lifts[0].pattern.link

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """At the head of each lift but the last."""
        patterns = [bars.pattern for bars in self.lifts]
        return tuple(step_at(self.stack, index, *patterns[index : index + 2]) for index in range(len(patterns) - 1))

    def keepouts(self, index: int, line: Line, hooked: bool) -> list[Interval]:
        """The ranges of a line's y that its bars must leave free in the joint at the head of a lift."""
        view, bars = view_from(line, self.stack, index), self.lifts[index]
        ranges = list(keepouts_of(bars.pattern, view.across, bars.head, hooked, view.entering))
        if index < len(self.steps) and (
            bars.pattern != self.lifts[index + 1].pattern or not same_section(self.stack, index, index + 1)
        ):
            ranges += swept(self.steps[index], view.across, max(bars.head, self.lifts[index + 1].foot))
        return view.placed(ranges)

    def starters(self, line: Line) -> list[Interval]:
        """The same, for the beam that the stack stands on."""
        view = view_from(line, self.stack, 0)
        return view.placed(self.lifts[0].pattern.keepouts(view.across, self.lifts[0].foot, False))


@dataclass(frozen=True)
class View:
    """How a beam line sees the section of a lift."""

    across: tuple[float, ...]
    """The line's y as a direction in the section."""
    centre: float
    """The line's y of the middle of the section."""
    entering: tuple[float, ...] | None
    """Where the line ends in the section, the direction in which its bars go in."""

    def placed(self, ranges: list[Interval]) -> list[Interval]:
        return [(round(self.centre + low, 1), round(self.centre + high, 1)) for low, high in ranges]


@lru_cache(maxsize=4096)
def view_from(line: Line, stack: Stack, index: int) -> View:
    upright = stack.members[index]
    sense = (line.supports[-1].name == upright.name) - (line.supports[0].name == upright.name)
    along, across = (
        tuple(axis) for axis in ((line.axes[:2] * [[sense], [1]] @ stack.axes[1:].T).round(6) + 0.0).tolist()
    )
    return View(across, float(line.local(np.array([*upright.centre, 0.0]))[1]), along if sense else None)


def swept(step: Step, across: Array | tuple[float, ...], diameter: float) -> list[Interval]:
    half = max(diameter, USUAL_BAR) / 2 + max(diameter - USUAL_BAR, 0) * step.at_floor
    return [(min(ends) - half, max(ends) + half) for ends in (step.sweeps @ across).tolist()]


def same_section(stack: Stack, first: int, second: int) -> bool:
    one, other = stack.members[first], stack.members[second]
    return (
        one.profile == other.profile and max(abs(a - b) for a, b in zip(one.centre, other.centre, strict=True)) <= 0.5
    )
