"""Stirrups and ties gathered into sets, and the sets into zones of one spacing, from where they lie."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import groupby, pairwise

from rcdraw.cage.model import LINKS
from rcdraw.sheets.style import snap
from rcdraw.sheets.subject import Bar
from rcdraw_design.model.frame import Interval

REACH = 60.0
"""The farthest that a tie or an inner hoop lies from the hoop it belongs to."""
EQUAL = 1.5
"""Gaps that differ by less are the same spacing."""
ZONE_COST = 2.5
NUDGE = 50.0
"""A gap that falls short of its zone's spacing by this much counts as much against the zone as two small slips."""

Marks = tuple[tuple[int, int], ...]
"""Marks, each with how many of it there are."""


@dataclass(eq=False)
class LinkSet:
    """An outer hoop, then the ties and inner hoops that go with it."""

    links: list[Bar]
    _seats: list[tuple[float, ...]] = field(default_factory=list)

    @property
    def x(self) -> float:
        return self.links[0].x

    @cached_property
    def marks(self) -> Marks:
        return _counted(tuple([link.mark for link in self.links]))

    def has_room_for(self, seat: tuple[float, ...]) -> bool:
        """Whether it lacks that link: one like it at the same spot of the section belongs to another set."""
        mark, y, z, wide = seat
        return not [
            m for m, a, b, w in self._seats if mark == m and abs(y - a) < 12 and abs(z - b) < 12 and abs(wide - w) < 12
        ]

    def take(self, link: Bar, seat: tuple[float, ...]) -> None:
        self.links.append(link)
        self._seats.append(seat)


@dataclass(frozen=True)
class Zone:
    """Equal sets at one spacing. A set on the border of two zones is counted in the closer-spaced one."""

    start: float
    end: float
    sets: tuple[LinkSet, ...]
    spacing: float
    """No gap is wider. Zero for a lone set."""


def link_sets(bars: Iterable[Bar]) -> list[LinkSet]:
    """In order along the member."""
    sets: list[LinkSet] = []
    places: list[float] = []
    for link in sorted((bar for bar in bars if bar.role in LINKS), key=lambda bar: (-_size(bar), bar.mark, bar.x)):
        seat, home, gap = _seat(link), None, math.inf
        for index in range(bisect_left(places, link.x - REACH), bisect_right(places, link.x + REACH)):
            if abs(places[index] - link.x) < gap and sets[index].has_room_for(seat):
                home, gap = sets[index], abs(places[index] - link.x)
        if home is None or _replaces(link, home):
            index = bisect_right(places, link.x)
            places.insert(index, link.x)
            sets.insert(index, LinkSet([link], [seat]))
        else:
            home.take(link, seat)
    return sets


def within(sets: Sequence[LinkSet], stretch: Interval) -> list[LinkSet]:
    """Of sets that are in order."""
    return list(sets[bisect_left(sets, stretch[0], key=_position) : bisect_left(sets, stretch[1], key=_position)])


def find_zones(sets: Sequence[LinkSet]) -> list[Zone]:
    """Share sets, given in order, among zones. Every set is in exactly one."""
    zones = [zone for _, alike in groupby(sets, key=lambda each: each.marks) for zone in _by_spacing(list(alike))]
    for index, (before, after) in enumerate(pairwise(zones)):
        before, gap = zones[index], after.start - before.end
        if gap < EQUAL:
            continue
        if after.spacing >= max(before.spacing, gap - EQUAL):
            zones[index + 1] = Zone(before.end, after.end, after.sets, after.spacing)
        elif before.spacing >= gap - EQUAL:
            zones[index] = Zone(before.start, after.start, before.sets, before.spacing)
    return zones


def _by_spacing(sets: list[LinkSet]) -> list[Zone]:
    if len(sets) == 1:
        return [Zone(sets[0].x, sets[0].x, tuple(sets), 0.0)]
    gaps = [after.x - before.x for before, after in pairwise(sets)]
    pieces = [(first, last, _nominal(max(gaps[first:last]))) for first, last in pairwise(_borders(gaps))]
    zones = []
    for index, (first, last, spacing) in enumerate(pieces):
        cedes_first = index > 0 and pieces[index - 1][2] <= spacing
        cedes_last = index + 1 < len(pieces) and pieces[index + 1][2] < spacing
        if own := tuple(sets[first + cedes_first : last + 1 - cedes_last]):
            zones.append(Zone(sets[first].x, sets[last].x, own, spacing))
    return zones


def _borders(gaps: list[float]) -> list[int]:
    """The division into zones that best weighs few zones against few gaps that fall short of their zone's."""
    stops = [0, *(i for i in range(1, len(gaps)) if abs(gaps[i] - gaps[i - 1]) > EQUAL), len(gaps)]
    best: list[tuple[float, list[int]]] = [(0.0, [0])]
    for end in range(1, len(stops)):
        options = []
        for start in range(end):
            runs = [(gaps[a], b - a) for a, b in pairwise(stops[start : end + 1])]
            widest = max(gap for gap, _ in runs)
            slips = sum(count * (0.6 + 0.6 * (widest - gap) / NUDGE) for gap, count in runs if widest - gap > EQUAL)
            options.append((best[start][0] + ZONE_COST + slips, [*best[start][1], stops[end]]))
        best.append(min(options))
    return best[-1][1]


def _nominal(gap: float) -> float:
    """The spacing as it is if that is round, such as 125, or else the next whole cm."""
    return snap(gap, 25) if abs(gap - snap(gap, 25)) < 0.5 else math.ceil((gap - 0.5) / 10) * 10


def _replaces(link: Bar, home: LinkSet) -> bool:
    """Whether a link is an outer hoop in its own right, though not the same as its neighbour's."""
    hoop = home.links[0]
    return link.role == "stirrup" and all(
        abs(a - b) < 12 for a, b in zip((*link.low[1:], *link.high[1:]), (*hoop.low[1:], *hoop.high[1:]), strict=True)
    )


@lru_cache(maxsize=4096)
def _counted(marks: tuple[int, ...]) -> Marks:
    hoop, *others = Counter(marks).items()
    return hoop, *sorted(others)


def _position(each: LinkSet) -> float:
    return each.x


def _seat(link: Bar) -> tuple[float, ...]:
    """With its width, which tells apart two equal ties that cross."""
    return link.mark, (link.low[1] + link.high[1]) / 2, (link.low[2] + link.high[2]) / 2, link.high[1] - link.low[1]


def _size(link: Bar) -> float:
    return link.shape.length * (2 if link.role == "stirrup" else 1)
