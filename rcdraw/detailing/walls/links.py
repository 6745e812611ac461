"""Lays the hoops, horizontal bars, ties and caps of a wall, at the heights that the bars of the beams leave free."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.cage.survey import Link
from rcdraw.detailing.bending import in_world
from rcdraw.detailing.links import Variant, shadow
from rcdraw.detailing.rods import Rods
from rcdraw.detailing.site import Site
from rcdraw.detailing.threading import GRID, Thread
from rcdraw.detailing.walls.caps import caps
from rcdraw.detailing.walls.shapes import Centre, course, edge_variants, probes, through_tie
from rcdraw_design.beams.demand import Hinges
from rcdraw_design.checking.checks import next_size
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array
from rcdraw_design.walls.choose_links import course_depth
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.layout import WallLayout

FIRST = 50.0
"""From a floor to the first hoop."""
STUB_PITCH = 200.0
BELOW_TIPS = 60.0
TIE_PATTERNS = ((1, 4), (1, 3), (1, 2), (2, 3), (3, 4), (5, 6), (1, 1))
"""So many crossings in every so many have a tie, in diagonal rows."""


@dataclass(frozen=True, eq=False)
class WallLinks:
    layout: WallLayout

    @property
    def demand(self) -> WallDemand:
        return self.layout.demand

    def _centre(self, index: int) -> Centre:
        y, z = self.layout.stack.centre(index).round(3).tolist()
        return y, z

    def _hoops(self, index: int, end: int) -> tuple[Variant, ...]:
        return edge_variants(self.layout.run_of(index).edge, self._centre(index), end, self.layout.lifts[index].hoop)

    def _course(self, index: int) -> Variant:
        code, bar = self.demand.code, self.layout.lifts[index].bar
        lap = next_size(code.bond.lap(bar, code.bond.strength(bar, False)).value + 1)
        return course(self.layout.run_of(index).edge, self._centre(index), bar, lap, code.basis.stock)

    def _depth(self, index: int) -> float:
        return course_depth(self.layout.run_of(index), self.layout.lifts[index].bar, self.demand.code.basis.stock)

    def _first(self, index: int) -> float:
        """The level of the first hoop, whose ties rest on the first horizontal bars."""
        under = 2 * self.layout.lifts[index].hoop + self._depth(index) + 5
        return self.demand.uprights[index].bottom + max(FIRST, next_size(under, 10))

    def shadow(self, index: int) -> Rods:
        """What the hooks of the beams must leave open. The ties of the web give way to them."""
        return shadow((*self._hoops(index, 0), *self._hoops(index, 1), self._course(index)))

    def bars(self, site: Site, hinges: Mapping[str, Hinges], stub: float) -> list[Bars]:
        bars = list(self._stub(site, stub))
        for run in self.layout.runs:
            for index in run.lifts:
                hoops = [self._hoop_levels(site, index, end) for end in (0, 1)]
                thread, levels = self._course_levels(site, index, [x for _, places in hoops for x in places])
                own = [bar for laid, places in (*hoops, (thread, levels)) for bar in laid.lay(places)]
                own += self._ties(site, index, levels)
                bars += own
            bars += caps(self.layout, run, site, own)
        return bars

    def _stub(self, site: Site, depth: float) -> Iterator[Bars]:
        """Hoops and horizontal bars that hold the starters while the foundation is cast."""
        stack, base = self.layout.stack, self.demand.base
        sets = [([variant.hoop for variant in self._hoops(0, end)], 100.0) for end in (0, 1)]
        for variants, below in (*sets, ([self._course(0)], 150.0)):
            thread = Thread.of(site, stack, variants, (base - max(depth, below), base - below))
            yield from thread.lay(np.intersect1d(thread.x[:: -round(STUB_PITCH / GRID)], thread.free).tolist())

    def _ceiling(self, index: int) -> float:
        """The level that nothing laid in a storey may pass."""
        closed = index == self.layout.run_of(index).lifts[-1]
        return self.demand.uprights[index].top - (self.demand.code.basis.cover if closed else 1.0)

    def _hoop_levels(self, site: Site, index: int, end: int) -> tuple[Thread, list[float]]:
        links, first, edge = self.layout.lifts[index], self._first(index), self.layout.run_of(index).edge
        dense, sparse = links.pitches
        last = self._ceiling(index) - edge.set_depths(links.hoop)[1]
        thread = Thread.of(site, self.layout.stack, self._hoops(index, end), (first, last))
        change = first + dense * max(math.ceil((links.until - first) / dense), 0)
        targets = [*np.arange(first, min(change, last + 0.1), dense), *np.arange(change, last + 0.1, sparse)]
        if index + 1 < len(self.layout.lifts):
            beyond, closing = self._first(index + 1), min(self.layout.lifts[index + 1].pitches[0], sparse)
        else:
            beyond, closing = last, sparse
            targets += [thread.x[-1]] * bool(last - targets[-1] > thread.closest + GRID)

        def pitch(low: float, high: float) -> float:
            own = dense if low < links.until else sparse
            return min(own, closing) if high == beyond else own

        return thread, settled(thread, thread.free, targets, (first - dense, beyond), pitch)

    def _first_course(self, index: int) -> float:
        links = self.layout.lifts[index]
        return self._first(index) - 2 * links.hoop - 1 - self._depth(index) + links.bar / 2

    def _course_levels(self, site: Site, index: int, hoops: Sequence[float]) -> tuple[Thread, list[float]]:
        links, upright = self.layout.lifts[index], self.demand.uprights[index]
        under, over = self.layout.run_of(index).edge.set_depths(links.hoop)
        rise = self._depth(index) - links.bar / 2
        first, last = self._first_course(index), self._ceiling(index) - rise
        thread = Thread.of(site, self.layout.stack, [self._course(index)], (first, last))
        offsets = thread.free[:, None] - np.array(hoops)
        free = thread.free[((offsets <= -under - rise) | (offsets >= over + links.bar / 2)).all(axis=1)]
        # Enough for the height of the storey, and no gap to the next storey's that is too wide.
        beyond = first + upright.length
        if index + 1 < len(self.layout.lifts):
            beyond = max(beyond, self._first_course(index + 1) + links.pitch - self.demand.code.walls.web_pitch().value)
        targets = np.arange(first, last + 0.1, links.pitch).tolist()
        return thread, settled(thread, free, targets, (first - links.pitch, beyond), lambda low, high: links.pitch)

    def _ties(self, site: Site, index: int, courses: Sequence[float]) -> list[Bars]:
        """On the horizontal bars, round the vertical ones; and between the courses where those are too few."""
        run, upright, stack = self.layout.run_of(index), self.demand.uprights[index], self.layout.stack
        link, centre = min(self.demand.code.basis.link_diameters), self._centre(index)
        needed = self.demand.code.walls.least_ties().value * 2 * run.edge.along[0] * upright.length / 1e6
        rows = np.array(courses) + self._depth(index) - self.layout.lifts[index].bar / 2 + link / 2
        spots = []
        for row, level in (*enumerate(rows), *((-1, level) for level in (rows[1:] + rows[:-1]) / 2)):
            if level < min(upright.top - link, self._ceiling(run.lifts[-1]) - BELOW_TIPS):
                places = run.web_points(run.tier_at(level))[:, 1]
                spots += [(level, z, row, column) for column, z in enumerate(places[: len(places) // 2])]
        table = np.array(spots).reshape(-1, 4)
        origins = np.column_stack([table[:, 0], np.zeros(len(table)), table[:, 1]])
        reach = np.array([upright.profile.b / 2, run.edge.along[0] + 50])
        near = site.near(
            stack, np.array([upright.bottom, *(centre - reach)]), np.array([upright.top, *(centre + reach)])
        )
        ways = [through_tie(run.edge, centre, link, 0.0, 0.0, side) for side in (1.0, -1.0)]
        fits = [_fitting(way, origins, near) for way in ways]
        usable, on_course, diagonal = fits[0] | fits[1], table[:, 2] >= 0, table[:, 2] + table[:, 3]
        patterns = (usable & on_course & (diagonal % every < some) for some, every in TIE_PATTERNS)
        chosen = next((pattern for pattern in patterns if pattern.sum() >= needed), usable)
        return [
            in_world(stack, "tie", way.shape, way.axes[:2], way.origin + origins[chosen & own])
            for way, own in zip(ways, (fits[0], ~fits[0]), strict=True)
            if (chosen & own).any()
        ]


def settled(
    thread: Thread, free: Array, targets: Sequence[float], ends: Interval, pitch: Callable[[float, float], float]
) -> list[float]:
    """The targets that are free, and then more places wherever a gap, out to the `ends`, is wider than its pitch."""
    if not len(free):
        return list(targets)
    places = [x for x in targets if np.abs(free - x).min() < 0.01]
    gaps = list(zip([ends[0], *places], [*places, ends[1]], strict=True))
    while gaps:
        low, high = gaps.pop()
        options = free[(free > low + thread.closest - 0.01) & (free < high - thread.closest + 0.01)]
        if high - low > pitch(low, high) + 0.01 and len(options):
            places.append(float(options[np.abs(options - (low + high) / 2).argmin()]))
            gaps += [(low, places[-1]), (places[-1], high)]
    return sorted(places)


def _fitting(tie: Link, origins: Array, bars: Rods) -> Mask:
    """Whether a tie misses the bars at each of the `origins`. Those over one another are tried together."""
    path, radius, fits = probes(tie.points), tie.shape.diameter / 2, np.ones(len(origins), dtype=bool)
    for z in np.unique(origins[:, 2]):
        own = origins[:, 2] == z
        fits[own] = bars.clear(path + origins[own, None], radius - 0.3).all(axis=1)
    return fits
