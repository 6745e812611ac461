"""Searches the patterns and the diameters of a run of storeys that have one section."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from rcdraw_design.checking.checks import ratios
from rcdraw_design.choosing.hints import Hints
from rcdraw_design.codes import Edition
from rcdraw_design.columns.cost import JointNeed, RunCost
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.layout import LiftBars
from rcdraw_design.columns.passage import Entry, eased, hindrance
from rcdraw_design.columns.pattern import Pattern, is_allowed, meets_code, patterns
from rcdraw_design.columns.pinned import in_line_with, making_way, pinned_patterns
from rcdraw_design.columns.steps import Step, inherited, step_at
from rcdraw_design.model.forces import N
from rcdraw_design.model.materials import STEEL_DENSITY, bar_area
from rcdraw_design.model.pins import ColumnPins, Plan
from rcdraw_design.model.structure import Array
from rcdraw_design.sections import Section, Surface

MARGIN = 1.015
"""Covers the error of the interpolated surface."""
LAP_MARGIN = 1.12
"""At a lap the bars stand further in."""
KEPT = 3
"""So many patterns of a run are tried against those of the runs above and below."""
BETTER_PLACED = 0.8
"""Of an area that fell short in one pattern: less than this is taken to fall short in any."""
HINDRANCE = 0.15
"""The part of its cost that a pattern is charged for each lane that the beams lose at this column alone."""
UNLAWFUL = 3.0
"""A factor on the cost of pinned bars so placed that they break a rule."""
SHUNNED = 20_000.0
"""The mm of bar charged for a bar of a size that found no room."""
DOWEL, STOP, FLOOR_LAP, MISFIT = 1500.0, 800.0, 4000.0, 50_000.0
"""The same where the section steps: for a dowel, a bar that stops, a lap at the floor, and a dowel with no room."""

Diameters = tuple[int, ...]


@dataclass(frozen=True)
class Beams:
    """What the beams ask of a run."""

    strengths: list[tuple[int, int, float, tuple[int, ...]]]
    """The strong-column rule: the lift under the joint, the axis, the moment, and who resists it (0 below, 1 above)."""
    joints: list[JointNeed]
    entries: tuple[Entry, ...]


@dataclass(frozen=True, eq=False)
class Choice:
    """The bars of one run, on those of the runs below."""

    usage: float
    cost: float
    pattern: Pattern
    diameters: Diameters
    below: "Choice | None" = None

    @property
    def rank(self) -> tuple[float, float]:
        return self.usage, round(self.cost, 6)

    @property
    def lifts(self) -> list[LiftBars]:
        own = [LiftBars(self.pattern, foot, head) for foot, head in itertools.pairwise(self.diameters)]
        return [*(self.below.lifts if self.below else ()), *own]


@lru_cache(maxsize=512)
def _surface(code: Edition, pattern: Pattern, diameter: int) -> Surface:
    areas = np.full(pattern.count, bar_area(diameter))
    return Surface(Section(pattern.profile.outline, pattern.points(diameter), areas, code.law))


@lru_cache(maxsize=8192)
def sizes_for(code: Edition, count: int, area: float, link: int) -> list[int]:
    """The diameters that so many bars may have in a section of that `area`, rising."""
    most, sizes = code.columns.greatest_steel(area).value, sorted(code.basis.column_diameters)
    linked = [size for size in sizes if code.columns.least_link_diameter(size, True).value <= link]
    return [size for size in linked if count * bar_area(size) <= most] or sizes[:1]


def _thinnest(code: Edition, pattern: Pattern, areas: Sequence[float]) -> Diameters:
    sizes = sizes_for(code, pattern.count, pattern.profile.area, pattern.link)
    return tuple(next((d for d in sizes if pattern.count * bar_area(d) >= area), sizes[-1]) for area in areas)


@lru_cache(maxsize=1024)
def _by_least_cost(costs: RunCost, first: Pattern, areas: tuple[float, ...]) -> list[tuple[float, Pattern]]:
    """Each pattern of the section, with what it costs if its bars need no more than those `areas`."""
    every = patterns(costs.code, first.profile, first.link)
    bounds = [costs.plain(pattern, _thinnest(costs.code, pattern, areas)) for pattern in every]
    return sorted(zip(bounds, every, strict=True), key=lambda pair: round(pair[0], 6))


@dataclass(eq=False)
class Run:
    """Its bar k serves the head of lift k - 1 and the foot of lift k."""

    lifts: tuple[LiftDemand, ...]
    hints: Hints
    _solved: dict[tuple[Pattern, int], tuple[Array, Array]] = field(default_factory=dict)

    @property
    def code(self) -> Edition:
        return self.lifts[0].context.code

    @cached_property
    def pins(self) -> list[ColumnPins]:
        return [lift.context.pins.column(lift.upright.name) for lift in self.lifts]

    @cached_property
    def _fixed(self) -> Diameters:
        """The pinned diameter of each bar of the run; zero for one that is free."""
        first = self.pins[0]
        return first.starters or first.diameter or 0, *(pins.diameter or 0 for pins in self.pins)

    @cached_property
    def _costs(self) -> RunCost:
        return RunCost.of(self.lifts)

    def pinned_patterns(self, link: int) -> list[Pattern]:
        plan = self.pins[0].plan
        return [] if plan == Plan() else pinned_patterns(self.code, self.lifts[0].upright.profile, link, plan)

    @cached_property
    def _boosts(self) -> Array:
        return np.array([self.hints.boost(lift.upright.name) for lift in self.lifts])

    @cached_property
    def _actions(self) -> Array:
        """(3, lift, combination, station), at the foot, at the start of the lap and at the head."""
        actions = []
        for lift, boost in zip(self.lifts, self._boosts, strict=True):
            values = lift.actions(np.array([0.0, min(lift.critical_length, lift.ends[1] / 3), lift.ends[1]]))
            values[1:] *= np.array([MARGIN, LAP_MARGIN, MARGIN]) * boost
            actions.append(values)
        return np.stack(actions, axis=1)

    @cached_property
    def _least(self) -> tuple[float, ...]:
        """The area that the code asks of each bar, whatever the moments."""
        rules = self.code.columns
        areas = [float(rules.least_steel(o.upright.profile.area, o.at_ends[..., N].max()).value) for o in self.lifts]
        return tuple(map(max, [0.0, *areas], [*areas, 0.0]))

    def _solve(self, pattern: Pattern, diameter: int) -> tuple[Array, Array]:
        """How hard each bar of the run is worked; and the least MRd by lift, end and axis."""
        if (pattern, diameter) not in self._solved:
            surface, (axial, my, mz) = _surface(self.code, pattern, diameter), self._actions
            usage = ratios(np.hypot(my, mz), surface.resistance(axial, my, mz)).max(axis=1)
            area = pattern.count * bar_area(diameter)
            for own, forces, lift in zip(usage, axial, self.lifts, strict=True):
                if centred := lift.compression_limit(area):
                    own[:] = np.maximum(own, forces.max() / centred.value)
            bars = np.maximum(np.append(usage[:, :2].max(axis=1), 0), np.append(0, usage[:, 1:].max(axis=1)))
            ranges = np.array([lift.seismic_axials[:, [0, -1]] for lift in self.lifts])[..., None, None]
            about_y = np.array([[0.0, 1.0], [0.0, -1.0]])
            weakest = surface.resistance(ranges, about_y, about_y[:, ::-1]).min(axis=(2, 3))
            bars = np.maximum(bars, np.array(self._least) / area)
            self._solved[pattern, diameter] = bars, weakest / (MARGIN * self._boosts[:, None, None])
        return self._solved[pattern, diameter]

    def usage(self, pattern: Pattern, diameter: int, beams: Beams) -> list[float]:
        """Of each bar, if all had that diameter."""
        usage, weakest = (own.tolist() for own in self._solve(pattern, diameter))
        first, stack = self.lifts[0].index, self.lifts[0].stack
        for level, axis, moment, columns in beams.strengths:
            bar = level + 1 - first
            ours = [column for column in columns if 0 <= bar - 1 + column < len(self.lifts)]
            if not ours:
                continue
            if len(ours) < len(columns):
                # Across a step in the section, each side takes a share that suits its size.
                sizes = [u.profile.area * (u.profile.b, u.profile.h)[axis] for u in stack.members[level : level + 2]]
                moment *= sizes[ours[0]] / sum(sizes)
            given = sum(weakest[bar - 1 + column][1 - column][axis] for column in ours)
            usage[bar] = max(usage[bar], moment / max(given, 1.0))
        return list(usage)

    def diameters(self, pattern: Pattern, beams: Beams, least: Sequence[int]) -> tuple[Diameters, float]:
        """The thinnest bars that do, none below `least`; and the usage, where even the thickest do not."""
        sizes = sizes_for(self.code, pattern.count, pattern.profile.area, pattern.link)
        chosen, usage = list(self._fixed), [0.0 if fixed else math.inf for fixed in self._fixed]
        for size in sizes:
            if open_ := [bar for bar, used in enumerate(usage) if used > 1 and min(least[bar], sizes[-1]) <= size]:
                found = self.usage(pattern, size, beams)
                for bar in open_:
                    chosen[bar], usage[bar] = size, found[bar]
        if self.lifts[0].index == 0 and not self._fixed[0]:
            chosen[0] = max(chosen[:2])
        return tuple(chosen), max(*usage, 1.0)

    def cost(self, pattern: Pattern, diameters: Diameters, beams: Beams) -> float:
        """In kg, with what the pattern does to the beams."""
        counted = replace(pattern, rows=None)
        cost = self._costs.plain(counted, diameters) + self._costs.joints(counted, diameters, beams.joints)
        for lift, size in zip(self.lifts, diameters[1:], strict=True):
            if size in self.hints.shunned.get(lift.upright.name, ()):
                cost += SHUNNED * STEEL_DENSITY * pattern.count * bar_area(size)
        return cost * (1 + HINDRANCE * hindrance(pattern, beams.entries))

    def choice(self, pattern: Pattern, beams: Beams, areas: Sequence[float]) -> Choice:
        """With bars of at least those `areas`. A bar is made thicker where that spares a diameter."""
        thinnest, usage = self.diameters(pattern, beams, _thinnest(self.code, pattern, areas))
        cost, diameters = min((self.cost(pattern, own, beams), own) for own in self._merged(thinnest))
        # Pinned bars that fall short are no reason to give up on the others, only to stand where they work best.
        for size in set(self._fixed) - {0}:
            used = (
                own for own, fixed in zip(self.usage(pattern, size, beams), self._fixed, strict=True) if fixed == size
            )
            cost *= min(max(*used, 1.0), 3.0) ** 4
        return Choice(usage, cost if meets_code(self.code, pattern) else UNLAWFUL * cost, pattern, diameters)

    def _merged(self, diameters: Diameters) -> Iterator[Diameters]:
        *others, thickest = sorted(set(diameters))
        for kept in itertools.product((True, False), repeat=len(others)):
            sizes = [*itertools.compress(others, kept), thickest]
            yield tuple(
                pin or next(d for d in sizes if d >= own) for own, pin in zip(diameters, self._fixed, strict=True)
            )

    def cheapest(self, link: int, beams: Beams, count: int) -> list[Choice]:
        """So many of the patterns. One is solved only if it could be among them with the least steel it may need."""
        found, areas, ceiling = list[Choice](), self._least, math.inf
        first = patterns(self.code, self.lifts[0].upright.profile, link)[0]
        for bound, plain in _by_least_cost(self._costs, first, areas):
            if bound >= ceiling and not any(self._fixed):
                break
            least = tuple(pin or own for pin, own in zip(self._fixed, _thinnest(self.code, plain, areas), strict=True))
            if self._bound(plain, least, beams) >= ceiling:
                continue
            choice = self.choice(eased(self.code, plain, beams.entries), beams, areas)
            found = sorted([*found, choice], key=lambda own: own.rank)[:count]
            ceiling = found[-1].cost if len(found) == count and found[-1].usage <= 1 else math.inf
            areas = tuple(map(max, areas, self._too_little(choice.pattern, beams)))
        return found

    def _bound(self, plain: Pattern, least: Diameters, beams: Beams) -> float:
        merged = self._merged(least)
        return min(self._costs.plain(plain, own) + self._costs.joints(plain, own, beams.joints) for own in merged)

    def _too_little(self, pattern: Pattern, beams: Beams) -> list[float]:
        areas = [0.0] * len(self._least)
        for size in (size for own, size in self._solved if own == pattern):
            short = (BETTER_PLACED * pattern.count * bar_area(size) * (u > 1) for u in self.usage(pattern, size, beams))
            areas = list(map(max, areas, short))
        return areas

    def choices(self, link: int, beams: Beams, below: list[Choice], others: list[Pattern], alone: bool) -> list[Choice]:
        """Each pattern that is worth trying, on the best choice `below` for it.

        The `others` are those that other storeys of this section are pinned to.
        """
        plan, pinned = self.pins[0].plan, self.pinned_patterns(link)
        tried = [plain if plan.rows else eased(self.code, plain, beams.entries) for plain in pinned]
        found = [self.choice(own, beams, self._least) for own in tried] or self.cheapest(
            link, beams, 1 if alone else KEPT
        )
        aligned = [*filter(None, (inherited(self._step(lower, found[0])) for lower in below)), *others]
        aligned += [moved for other in others for moved in making_way(other, beams.entries)]
        if pinned:
            guides = [*aligned, *(moved for own in pinned for moved in making_way(own, beams.entries))]
            aligned = [] if plan.rows else [moved for own in pinned for moved in in_line_with(own, guides)]
        for pattern in dict.fromkeys(aligned):
            if pinned or is_allowed(self.code, pattern):
                found.append(self.choice(pattern, beams, self._least))
        if below:
            found = [min((self._on(lower, choice) for lower in below), key=lambda c: c.rank) for choice in found]
        return sorted(found, key=lambda choice: choice.rank)[: None if others or pinned else KEPT]

    def _step(self, lower: Choice, upper: Choice) -> Step:
        return step_at(self.lifts[0].stack, self.lifts[0].index - 1, lower.pattern, upper.pattern)

    def _on(self, lower: Choice, upper: Choice) -> Choice:
        step, stopped = self._step(lower, upper), lower.pattern.count
        lengths = DOWEL * step.dowels + STOP * (stopped - len(step.sources)) + FLOOR_LAP * step.at_floor
        lengths += MISFIT * step.misfits
        cost = lower.cost + upper.cost + lengths * STEEL_DENSITY * bar_area(upper.diameters[0])
        return Choice(max(lower.usage, upper.usage), cost, upper.pattern, upper.diameters, lower)
