"""How the bars of a column get from one storey into the next: straight on, cranked in the joint, or by dowels."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from rcdraw_design.choosing.spacing import inner_radius
from rcdraw_design.columns.pattern import CLOSEST, TAIL, USUAL_BAR, Pattern
from rcdraw_design.model.frame import Stack
from rcdraw_design.model.structure import Array, Point, Profile

STEEPEST_CRANK = 6.0
"""Length of a crank for each mm of offset, at least."""
CRANK_MARGIN = 10.0
"""A crank stays this far inside its joint."""
CLOSURE_ROOM = 42.0
"""A dowel any nearer to a bar that stops leaves that bar no way to turn."""
TIE_PLAY = 9.0
"""How far a bar can move along a face within the hook of its tie."""
IN_LINE = 0.6
STAGE = 25.0
"""The hoops of a joint follow cranked bars in steps of this much."""


@dataclass(frozen=True)
class Step:
    """Points are about the centre of the lower section."""

    lower: Pattern
    upper: Pattern
    shift: Point
    """Of the centre of the upper section."""
    depth: float
    """Of the joint, within which a bar can be cranked."""

    def landings(self, diameter: float, inside: float = 0.0) -> Array:
        """Where the bars leave the joint. For a lap at the floor, they do so `inside` the upper ones."""
        return self.upper.points(diameter) + self.shift + inside * self.upper.inward

    @cached_property
    def _plan(self) -> tuple[dict[int, int], bool]:
        """A bar is bent in one plane only. So a crank that does not point inwards must also serve for the lap."""
        pairs, starts = self._paired(0.0), self.lower.points(USUAL_BAR)
        offsets = self.landings(USUAL_BAR)[list(pairs)] - starts[list(pairs.values())]
        inward = self.upper.inward[list(pairs)]
        skew = np.abs(offsets[:, 0] * inward[:, 1] - offsets[:, 1] * inward[:, 0]) > IN_LINE
        turned = (self.lower.inward[list(pairs.values())] * inward).sum(axis=1) < 0.99
        if not (skew | turned).any():
            return pairs, False
        plane = {upper: lower for (upper, lower), bad in zip(pairs.items(), skew | turned, strict=True) if not bad}
        cranked = self._paired(USUAL_BAR + 1.0)
        return (
            (plane, False) if self._misfits(plane, 0.0) <= self._misfits(cranked, USUAL_BAR + 1.0) else (cranked, True)
        )

    @property
    def sources(self) -> dict[int, int]:
        """The lower bar that carries on into each upper one. The other lower bars stop, and dowels come in."""
        return self._plan[0]

    @property
    def at_floor(self) -> bool:
        """Whether the lap above starts at the floor."""
        return self._plan[1]

    def _paired(self, inside: float) -> dict[int, int]:
        """Nearest first, and corner bars with one another."""
        apart = np.linalg.norm(self.landings(USUAL_BAR, inside)[:, None] - self.lower.points(USUAL_BAR), axis=-1)
        reach = max(self.depth - 2 * CRANK_MARGIN, 0.0) / STEEPEST_CRANK + IN_LINE
        alike = self.upper.inward @ self.lower.inward.T > 0.8
        pairs: dict[int, int] = {}
        for upper, lower in sorted(np.argwhere((apart <= reach) & alike).tolist(), key=lambda pair: apart[tuple(pair)]):
            if upper not in pairs and lower not in pairs.values():
                pairs[upper] = lower
        return pairs

    def _misfits(self, pairs: dict[int, int], inside: float) -> int:
        """The dowels that would run into the bars, the ties or the hoops' hooks of the lower column."""
        lower, size = self.lower, USUAL_BAR / 2
        dowels = np.delete(self.landings(USUAL_BAR, inside), list(pairs), axis=0)
        if not len(dowels):
            return 0
        hit = (np.linalg.norm(dowels[:, None] - lower.points(USUAL_BAR), axis=-1) < CLOSURE_ROOM).any(axis=1)
        if lower.profile.round:
            return int(hit.sum())
        radius, touch = inner_radius(lower.link) + lower.link / 2, size + lower.link / 2
        for axis in (0, 1):
            hit |= (np.abs(np.abs(dowels[:, axis, None] - lower.tied(axis)) - radius) < touch - 1).any(axis=1)
        in_corners = 0
        for corner in np.sign(lower.points(USUAL_BAR)[:4]):
            a, b = (lower.half - inner_radius(lower.link) - dowels * corner).T / math.sqrt(2)
            in_corners += ((np.abs(np.abs(a - b) - radius) < touch) & (a + b < TAIL * lower.link + touch)).any()
        return int(hit.sum()) + 4 * (in_corners > 2)

    @cached_property
    def misfits(self) -> float:
        """Dowels with no room; and, counting for less, side bars whose cranks leave the hooks of their ties."""
        moves, inward = np.diff(self.sweeps, axis=1)[4:, 0], self.upper.inward[4:]
        sideways = np.abs(moves[:, 0] * inward[:, 1] - moves[:, 1] * inward[:, 0]) * (not self.upper.profile.round)
        return self._misfits(self.sources, (USUAL_BAR + 1.0) * self.at_floor) + (sideways > TIE_PLAY).sum() / 8

    @property
    def dowels(self) -> int:
        return self.upper.count - len(self.sources)

    @cached_property
    def sweeps(self) -> Array:
        """From where to where in plan each upper bar, or its dowel, moves within the joint: (bar, 2, 2)."""
        ends = self.landings(USUAL_BAR, (USUAL_BAR + 1.0) * self.at_floor)
        starts = ends.copy()
        starts[list(self.sources)] = self.lower.points(USUAL_BAR)[list(self.sources.values())]
        return np.stack([starts, ends], axis=1)

    def stages(self) -> Iterator[tuple[Pattern, Array]]:
        """Sections on the way from the lower to the upper one, which comes last, with the shifts of their centres."""
        lower, upper, shift = self.lower, self.upper, np.array(self.shift)
        if lower.profile.round or upper.profile.round or (np.abs(shift) + upper.half > lower.half + IN_LINE).any():
            return
        count = math.ceil((lower.half - upper.half + np.abs(shift)).max() / STAGE - 0.01)
        for share in np.arange(1, count + 1) / max(count, 1):
            b, h = 10 * np.round((lower.half + share * (upper.half - lower.half) + lower.cover + lower.link) / 5)
            pattern = replace(lower, profile=Profile(float(b), float(h)))
            yield inherited(Step(lower, pattern, tuple(share * shift), 0.0)) or pattern, share * shift


_step = lru_cache(maxsize=4096)(Step)


def step_at(stack: Stack, index: int, lower: Pattern, upper: Pattern) -> Step:
    """At the head of a lift."""
    (y, z), lift = (stack.centre(index + 1) - stack.centre(index)).round(1).tolist(), stack.lifts[index]
    return _step(lower, upper, (y + 0.0, z + 0.0), lift.upright.top - lift.soffit)


@lru_cache(maxsize=4096)
def inherited(step: Step) -> Pattern | None:
    """The upper pattern with its side bars straight above, or straight inside, those of the lower one."""
    lower, pattern = step.lower, step.upper
    if lower.profile.round or pattern.profile.round:
        same = lower.profile.round and pattern.profile.round
        return Pattern(pattern.profile, pattern.cover, pattern.link, lower.counts) if same else None
    for axis in (0, 1):
        row = lower.row(axis) - step.shift[axis]
        pattern = pattern.with_row(axis, row[np.abs(row) <= pattern.corner(axis) - CLOSEST + 1])
    return pattern
