"""The bars chosen for a stack."""

from dataclasses import dataclass

import numpy as np

from rcdraw_design.columns.pattern import Pattern
from rcdraw_design.frame import Interval, Line, Stack
from rcdraw_design.structure import Array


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

    def continues(self, index: int) -> bool:
        """Whether the bars of a lift go on into the next. Otherwise they are closed off, and dowels take over."""
        return index + 1 < len(self.lifts) and same_section(self.stack, index, index + 1)

    def keepouts(self, index: int, line: Line, hooked: bool) -> list[Interval]:
        """The ranges of a line's y that its bars must leave free in the joint at the head of a lift."""
        ranges = self._seen(index, self.lifts[index].head, line, hooked)
        if index + 1 < len(self.lifts) and not self.continues(index):
            ranges += self._seen(index + 1, self.lifts[index + 1].foot, line, False)
        return ranges

    def starters(self, line: Line) -> list[Interval]:
        """The same, for the beam that the stack stands on."""
        return self._seen(0, self.lifts[0].foot, line, False)

    def _seen(self, index: int, diameter: int, line: Line, hooked: bool) -> list[Interval]:
        across, centre = view_from(line, self.stack, index)
        ranges = self.lifts[index].pattern.keepouts(across, diameter, hooked)
        return [(round(centre + low, 1), round(centre + high, 1)) for low, high in ranges]


def view_from(line: Line, stack: Stack, index: int) -> tuple[Array, float]:
    """The line's y as a direction in the section of a lift, and the line's y of that section's centre."""
    return stack.axes[1:] @ line.axes[1], float(line.local(np.array([*stack.members[index].centre, 0.0]))[1])


def same_section(stack: Stack, first: int, second: int) -> bool:
    one, other = stack.members[first], stack.members[second]
    return one.profile == other.profile and bool(np.allclose(one.centre, other.centre, atol=0.5, rtol=0))
