"""A wall as the sheets read it: its bars sorted by their job, and where to cut it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from rcdraw.sheets import concrete
from rcdraw.sheets.chains import Rail
from rcdraw.sheets.cuts import Cut, Section, cut_dots, lettered
from rcdraw.sheets.links import LinkSet, link_sets, within
from rcdraw.sheets.primitives import Dimension
from rcdraw.sheets.scene import Scene
from rcdraw.sheets.subject import Bar
from rcdraw_design.model.frame import Interval, Stack

PLAN = np.array([[0.0, 0.0], [0.0, -1.0], [1.0, 0.0]])
"""From above, with the wall's z to the right."""
ONE_COURSE = 40.0


def middle_z(bar: Bar) -> float:
    return (bar.low[2] + bar.high[2]) / 2


@dataclass(frozen=True, eq=False)
class WallScene(Scene):
    @property
    def stack(self) -> Stack:
        assert isinstance(self.subject.assembly, Stack)
        return self.subject.assembly

    def having(self, role: str) -> list[Bar]:
        return [bar for bar in self.subject.bars if bar.role == role]

    @property
    def mains(self) -> list[Bar]:
        return self.having("main")

    def lift_at(self, level: float) -> int:
        members = self.stack.members
        return next((index for index, upright in enumerate(members) if level < upright.top), len(members) - 1)

    @cached_property
    def extents(self) -> list[Interval]:
        """Of each storey, along z."""
        centres = [float(self.stack.centre(index)[1]) for index in range(len(self.stack.lifts))]
        return [(z - u.profile.h / 2, z + u.profile.h / 2) for z, u in zip(centres, self.stack.members, strict=True)]

    @cached_property
    def webs(self) -> list[Interval]:
        """What lies between the hoops in each storey."""
        found = [list(extent) for extent in self.extents]
        for hoop in self.having("stirrup"):
            index = self.lift_at(hoop.x)
            low, high = found[index]
            found[index] = [low, hoop.low[2]] if 2 * middle_z(hoop) > sum(self.extents[index]) else [hoop.high[2], high]
        return [(low, high) for low, high in found]

    def side(self, level: float, z: float) -> int:
        """-1 or 1 in an edge, 0 in the web."""
        low, high = self.webs[self.lift_at(level)]
        return int(z > high) - int(z < low)

    @cached_property
    def edges(self) -> dict[int, list[LinkSet]]:
        """The hoops with their ties, by side."""
        links = [*self.having("stirrup"), *self.having("tie")]
        return {side: link_sets(bar for bar in links if self.side(bar.x, middle_z(bar)) == side) for side in (-1, 1)}

    @cached_property
    def ties(self) -> list[Bar]:
        """Of the web."""
        return [bar for bar in self.having("tie") if not self.side(bar.x, middle_z(bar))]

    @cached_property
    def courses(self) -> list[LinkSet]:
        """The horizontal bars of each level."""
        found: list[list[Bar]] = []
        for bar in sorted(self.having("horizontal"), key=lambda bar: (bar.x, bar.mark)):
            if not found or bar.x - found[-1][0].x > ONE_COURSE:
                found.append([])
            found[-1].append(bar)
        return [LinkSet(bars) for bars in found]

    def zone_lengths(self, rail: Rail, step: float) -> list[list[Dimension]]:
        """The critical height, as far as this part shows it. Every lap is dimensioned on its bars."""
        low, high = self.part.bays[0][0], self.part.joints[-1][1]
        zones = [zone for zone in self.subject.zones.critical if zone[1] > low + 1]
        key = (
            "dimension.critical-height" if all(low <= a and b <= high for a, b in zones) else "dimension.critical-part"
        )
        pattern = self.style.say(key, length="{}")
        return [[rail.stretch((max(start, low), min(end, high)), pattern)] for start, end in zones]

    @cached_property
    def sections(self) -> list[Section]:
        """One for each storey, clear of its laps; and more wherever a kind of rising bar would go unseen."""
        cuts = [self._cut(self._clear_level(bay)) for bay in self.part.bays]
        for bar in (*self.mains, *self.having("inclined")):
            level = bar.high[0] - min((bar.high[0] - bar.low[0]) / 4, 300)
            own = any(low < level < high for low, high in self.part.bays)
            if own and not any(dot.mark == bar.mark for cut in cuts for dot in cut.dots):
                cuts.append(self._cut(level))
        alike: dict[Hashable, list[Cut]] = {}
        for cut in sorted(cuts, key=lambda cut: cut.x):
            key = replace(cut, links=()).likeness, frozenset(link.mark for link in cut.links)
            alike.setdefault(key, []).append(cut)
        return lettered(alike.values())

    def _clear_level(self, bay: Interval) -> float:
        levels = bay[0] + (bay[1] - bay[0]) * np.array([0.7, 0.8, 0.6, 0.5, 0.4, 0.3, 0.2])
        spans = np.array([(bar.low[0], bar.high[0]) for bar in self.mains]).reshape(-1, 2)
        return float(levels[((spans[:, :1] < levels) & (levels < spans[:, 1:])).sum(axis=0).argmin()])

    def _cut(self, level: float) -> Cut:
        """With the links, the horizontal bars and the row of ties that are nearest."""
        index = self.lift_at(level)
        upright = self.stack.members[index]
        storey = upright.bottom, upright.top
        ties = [tie for tie in self.ties if storey[0] <= tie.x < storey[1]]
        row = min((tie.x for tie in ties), key=lambda x: abs(x - level), default=level)
        links = [
            *(link for sets in (*self.edges.values(), self.courses) for link in _nearest(within(sets, storey), level)),
            *(tie for tie in ties if abs(tie.x - row) < 1),
        ]
        dots, _ = cut_dots([*self.mains, *self.having("inclined")], level, PLAN)
        area = concrete.cut_level([self.subject.solids[upright.name]], self.stack, level)
        area = shapely.transform(area, lambda points: points @ PLAN[1:])
        return Cut(level, PLAN, area, dots, (), tuple(links), (), "")


def _nearest(sets: Sequence[LinkSet], level: float) -> list[Bar]:
    return min(sets, key=lambda each: abs(each.x - level)).links if sets else []
