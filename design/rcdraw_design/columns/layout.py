"""The bars chosen for a stack."""

from dataclasses import dataclass

import numpy as np

from rcdraw_design.columns.pattern import Pattern
from rcdraw_design.frame import Interval, Line, Stack
from rcdraw_design.structure import Array

USUAL_BAR = 20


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
        own = self.lifts[index]
        ranges = self._shadows(index, own.head, line)
        if index + 1 < len(self.lifts) and not self.continues(index):
            ranges += self._shadows(index + 1, self.lifts[index + 1].foot, line)
        across = self.stack.axes[1:] @ line.axes[1]
        axis, pattern = int(np.abs(across).argmax()), own.pattern
        if hooked and abs(across[axis]) > 0.999 and not pattern.profile.round:
            # The upright legs of the hooks must also miss the hoops and the ties that run beside them.
            centre, reach, half = (
                float(self._across(index, np.zeros(2), line)),
                pattern.tie_reach(1 - axis),
                pattern.half[axis],
            )
            ranges += [(centre + y - reach, centre + y + reach) for y in pattern.tied(axis)]
            ranges += [(centre + half, centre + half + pattern.link), (centre - half - pattern.link, centre - half)]
        return [(round(float(low), 1), round(float(high), 1)) for low, high in ranges]

    def starters(self, line: Line) -> list[Interval]:
        """The same, for the beam that the stack stands on."""
        return self._shadows(0, self.lifts[0].foot, line)

    def _across(self, index: int, points: Array, line: Line) -> Array:
        world = (points + self.stack.centre(index)) @ self.stack.axes[1:] + self.stack.origin
        return line.local(world)[..., 1]

    def _shadows(self, index: int, diameter: int, line: Line) -> list[Interval]:
        """Bars up to the usual size count as that size, so that most changes of a column leave the beams alone."""
        size = max(diameter, USUAL_BAR)
        return [
            (y - size / 2, y + size / 2)
            for y in self._across(index, self.lifts[index].pattern.points(size), line).tolist()
        ]


def same_section(stack: Stack, first: int, second: int) -> bool:
    one, other = stack.members[first], stack.members[second]
    return one.profile == other.profile and bool(np.allclose(one.centre, other.centre, atol=0.5, rtol=0))
