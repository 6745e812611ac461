"""Chooses the bars of a stack: one pattern while the section stays the same, and a diameter for each storey."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from rcdraw_design.beams.demand import Hinges
from rcdraw_design.checks import ratios
from rcdraw_design.codes import Edition
from rcdraw_design.columns.check_bending import strong_column_demands
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.layout import LiftBars, StackLayout, same_section
from rcdraw_design.columns.passage import Entry, Traffic, eased, entries, hindrance
from rcdraw_design.columns.pattern import Pattern, is_allowed, patterns
from rcdraw_design.columns.pinned import in_line_with, making_way, pinned_patterns
from rcdraw_design.columns.steps import Step, inherited, step_at
from rcdraw_design.forces import N
from rcdraw_design.hints import Hints
from rcdraw_design.joints.demand import joints_of
from rcdraw_design.materials import bar_area
from rcdraw_design.pins import ColumnPins, Plan
from rcdraw_design.sections import Section, Surface
from rcdraw_design.structure import Array
from rcdraw_design.zones import link_room

MARGIN = 1.015
"""Covers the error of the interpolated surface."""
LAP_MARGIN = 1.12
"""At a lap the bars stand further in."""
PATTERNS_TRIED = 5
CROWDING = 0.04
"""Each bar beyond the fewest narrows the lanes for the beams' bars, and is charged this part of the steel."""
HINDRANCE = 0.15
"""The same for each lane that the beams lose at this column alone."""
USUAL_LINK = 10
LAP_LINKS = 7
"""The sets that a lap of thick bars adds."""
CRAMPED_CLOSURE = 2000.0
"""The mm of bar charged for a closure so wide that it reaches the middle of the section."""
SHUNNED = 20_000.0
"""The same for a bar of a size that found no room."""
DOWEL, STOP, FLOOR_LAP, MISFIT = 1500.0, 800.0, 4000.0, 50_000.0
"""The same where the section steps: for a dowel, a bar that stops, a lap at the floor, and a dowel with no room."""

Strengths = list[tuple[int, int, float, tuple[int, ...]]]
"""The strong-column rule: the lift under the joint, the axis, the moment, and who resists it (0 below, 1 above)."""


@lru_cache(maxsize=256)
def _surface(code: Edition, pattern: Pattern, diameter: int) -> Surface:
    areas = np.full(pattern.count, bar_area(diameter))
    return Surface(Section(pattern.profile.outline, pattern.points(diameter), areas, code.law))


@dataclass(frozen=True, eq=False)
class _Choice:
    """The bars of one run, on those of the runs below."""

    usage: float
    cost: float
    pattern: Pattern
    diameters: Array
    below: "_Choice | None" = None

    @property
    def rank(self) -> tuple[float, float]:
        return self.usage, self.cost

    @property
    def lifts(self) -> list[LiftBars]:
        own = [LiftBars(self.pattern, int(foot), int(head)) for foot, head in itertools.pairwise(self.diameters)]
        return [*(self.below.lifts if self.below else ()), *own]


@dataclass(eq=False)
class _Run:
    """Lifts of one section. Its bar k serves the head of lift k - 1 and the foot of lift k."""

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
    def _fixed(self) -> Array:
        """The pinned diameter of each bar of the run; zero for one that is free."""
        first = self.pins[0]
        return np.array([first.starters or first.diameter or 0, *(pins.diameter or 0 for pins in self.pins)])

    def pinned_patterns(self, link: int) -> list[Pattern]:
        plan = self.pins[0].plan
        return [] if plan == Plan() else pinned_patterns(self.code, self.lifts[0].upright.profile, link, plan)

    @cached_property
    def _actions(self) -> Array:
        """(3, lift, combination, station), at the foot, at the start of the lap and at the head."""
        actions = []
        for lift in self.lifts:
            values = lift.actions(np.array([0.0, min(lift.critical_length, lift.ends[1] / 3), lift.ends[1]]))
            values[1:] *= np.array([MARGIN, LAP_MARGIN, MARGIN]) * self.hints.boost(lift.upright.name)
            actions.append(values)
        return np.stack(actions, axis=1)

    def _solve(self, pattern: Pattern, diameter: int) -> tuple[Array, Array]:
        """How hard each bar of the run is worked; and the least MRd by lift, end and axis."""
        if (pattern, diameter) not in self._solved:
            surface, (axial, my, mz) = _surface(self.code, pattern, diameter), self._actions
            usage = ratios(np.hypot(my, mz), surface.resistance(axial, my, mz)).max(axis=1)
            area, gross = pattern.count * bar_area(diameter), pattern.profile.area
            least = [self.code.columns.least_steel(gross, lift.at_ends[..., N].max()).value for lift in self.lifts]
            usage = np.maximum(usage, np.array(least)[:, None] / area)
            for own, forces, lift in zip(usage, axial, self.lifts, strict=True):
                if centred := lift.compression_limit(area):
                    own[:] = np.maximum(own, forces.max() / centred.value)
            bars = np.maximum(np.append(usage[:, :2].max(axis=1), 0), np.append(0, usage[:, 1:].max(axis=1)))
            ranges = np.array([lift.seismic_axials[:, [0, -1]] for lift in self.lifts])[..., None, None]
            about_y = np.array([[0.0, 1.0], [0.0, -1.0]])
            weakest = surface.resistance(ranges, about_y, about_y[:, ::-1]).min(axis=(2, 3))
            boosts = np.array([self.hints.boost(lift.upright.name) for lift in self.lifts])
            self._solved[pattern, diameter] = bars, weakest / (MARGIN * boosts[:, None, None])
        return self._solved[pattern, diameter]

    def usage(self, pattern: Pattern, diameter: int, strengths: Strengths) -> Array:
        usage, weakest = self._solve(pattern, diameter)
        usage, first, stack = usage.copy(), self.lifts[0].index, self.lifts[0].stack
        for level, axis, moment, columns in strengths:
            bar = level + 1 - first
            ours = [column for column in columns if 0 <= bar - 1 + column < len(self.lifts)]
            if not ours:
                continue
            if len(ours) < len(columns):
                # Across a step in the section, each side takes a share that suits its size.
                sizes = [u.profile.area * (u.profile.b, u.profile.h)[axis] for u in stack.members[level : level + 2]]
                moment *= sizes[ours[0]] / sum(sizes)
            given = sum(weakest[bar - 1 + column, 1 - column, axis] for column in ours)
            usage[bar] = max(usage[bar], moment / max(given, 1.0))
        return usage

    def diameters(self, pattern: Pattern, strengths: Strengths, least: Array) -> tuple[Array, float]:
        """The thinnest bars that do, none below `least`; and the usage, where even the thickest do not."""
        most = self.code.columns.greatest_steel(pattern.profile.area).value
        sizes = sorted(self.code.basis.column_diameters)
        links = [d for d in sizes if self.code.columns.least_link_diameter(d, True).value <= pattern.link]
        sizes = [d for d in links if pattern.count * bar_area(d) <= most] or sizes[:1]
        chosen, usage = np.zeros(len(least), dtype=int), np.full(len(least), np.inf)
        chosen[:], usage[self._fixed > 0] = self._fixed, 0.0
        for diameter in sizes:
            open_ = ((usage > 1) | (chosen < least)) & (self._fixed == 0)
            if not open_.any():
                break
            chosen[open_], usage[open_] = diameter, self.usage(pattern, diameter, strengths)[open_]
        if self.lifts[0].index == 0 and not self._fixed[0]:
            chosen[0] = max(chosen[:2])
        return chosen, max(float(usage.max()), 1.0)

    def cost(self, pattern: Pattern, diameters: Array) -> float:
        """About the volume of steel."""
        heights = np.array([lift.upright.length for lift in self.lifts])
        lengths = (np.append(heights, 0) + np.append(0, heights)) / 2 + 50 * diameters
        thinnest = np.minimum(diameters[1:], diameters[:-1])
        at_laps = sum(self.code.bond.lap_links(size) is not None for size in np.maximum(diameters[1:], diameters[:-1]))
        sets = (heights / np.minimum(9 * thinnest, 180)).sum() + LAP_LINKS * at_laps
        lengths[1:] += [
            SHUNNED * (size in self.hints.shunned.get(lift.upright.name, ()))
            for lift, size in zip(self.lifts, diameters[1:], strict=True)
        ]
        closure = self.code.bond.mandrel(diameters[-1]).value + diameters[-1]
        lengths[-1] += CRAMPED_CLOSURE * (closure > 0.7 * pattern.half.min())
        return float(
            pattern.count * (lengths * np.pi * diameters**2 / 4).sum() + sets * pattern.link_length * bar_area(8)
        )

    def choice(self, pattern: Pattern, strengths: Strengths, beams: tuple[Entry, ...], least: Array) -> _Choice:
        diameters, usage = self.diameters(pattern, strengths, least)
        fewest = patterns(self.code, pattern.profile, pattern.link)[0].count
        crowding = 1 + CROWDING * (pattern.count - fewest) + HINDRANCE * hindrance(pattern, beams)
        # Pinned bars that fall short are no reason to give up on the others, only to stand where they work best.
        for size in set(self._fixed.tolist()) - {0}:
            crowding *= min(max(self.usage(pattern, size, strengths)[self._fixed == size].max(), 1.0), 3.0) ** 4
        return _Choice(usage, self.cost(pattern, diameters) * crowding, pattern, diameters)

    def choices(
        self, link: int, strengths: Strengths, beams: tuple[Entry, ...], below: list[_Choice], others: list[Pattern]
    ) -> list[_Choice]:
        """Each pattern that is worth trying, on the best choice `below` for it.

        The `others` are those that other storeys of this section are pinned to.
        """
        found, nothing, plan = list[_Choice](), np.zeros(len(self.lifts) + 1), self.pins[0].plan
        pinned = self.pinned_patterns(link)
        for plain in pinned or patterns(self.code, self.lifts[0].upright.profile, link):
            pattern = plain if plan.rows else eased(self.code, plain, beams)
            found.append(self.choice(pattern, strengths, beams, nothing))
            if len(found) >= PATTERNS_TRIED and any(choice.usage <= 1 for choice in found):
                break
        aligned = [*filter(None, (inherited(self._step(lower, found[0])) for lower in below)), *others]
        aligned += [moved for other in others for moved in making_way(other, beams)]
        if pinned:
            guides = [*aligned, *(moved for own in pinned for moved in making_way(own, beams))]
            aligned = [] if plan.rows else [moved for own in pinned for moved in in_line_with(own, guides)]
        for pattern in dict.fromkeys(aligned):
            if pinned or is_allowed(self.code, pattern):
                found.append(self.choice(pattern, strengths, beams, nothing))
        if below:
            found = [min((self._on(lower, choice) for lower in below), key=lambda c: c.rank) for choice in found]
        return sorted(found, key=lambda choice: choice.rank)[: None if others else PATTERNS_TRIED]

    def _step(self, lower: _Choice, upper: _Choice) -> Step:
        return step_at(self.lifts[0].stack, self.lifts[0].index - 1, lower.pattern, upper.pattern)

    def _on(self, lower: _Choice, upper: _Choice) -> _Choice:
        step, stopped = self._step(lower, upper), lower.pattern.count
        lengths = DOWEL * step.dowels + STOP * (stopped - len(step.sources)) + FLOOR_LAP * step.at_floor
        lengths += MISFIT * step.misfits
        cost = lower.cost + upper.cost + lengths * bar_area(upper.diameters[0])
        return _Choice(max(lower.usage, upper.usage), cost, upper.pattern, upper.diameters, lower)


class StackDesigner:
    def __init__(self, lifts: tuple[LiftDemand, ...], hints: Hints) -> None:
        self.lifts, self.stack = lifts, lifts[0].stack
        context = lifts[0].context
        self.pins = pins = [context.pins.column(upright.name) for upright in self.stack.members]
        starts = [
            i
            for i in range(len(lifts))
            if i == 0 or not same_section(self.stack, i - 1, i) or pins[i - 1].plan != pins[i].plan
        ]
        self.runs = [_Run(lifts[a:b], hints) for a, b in zip(starts, [*starts[1:], len(lifts)], strict=True)]
        sizes, links = context.code.basis.link_diameters, [own.hoops for own in pins]
        joints = [own.joint for own, lift in zip(pins, self.stack.lifts, strict=True) if lift.arms]
        self.link = link_room(
            context.pins.rooms.get(self.stack.name),
            ((pin.diameter or min(sizes)) if pin else None for pin in (*links, *joints)),
            hints.links.get(self.stack.name, max((d for d in sizes if d <= USUAL_LINK), default=min(sizes))),
        )
        self._settled: tuple[object, StackLayout] = None, StackLayout(self.stack, ())
        """The last choice, with the beams that it was made for."""

    def choose(
        self, hinges: Mapping[str, Hinges] | None, earlier: StackLayout | None, traffic: Mapping[str, Traffic]
    ) -> StackLayout:
        """Without `hinges`, for the forces of the analysis alone.

        With an `earlier` choice to build on, bars only grow, so that the rounds with the beams come to rest.
        """
        beams = hinges and [hinges[arm.beam.name] for lift in self.stack.lifts for arm in lift.arms]
        if earlier is None or self._settled != (beams, earlier):
            self._settled = beams, self._choose(hinges, earlier, traffic)
        return self._settled[1]

    def _choose(
        self, hinges: Mapping[str, Hinges] | None, earlier: StackLayout | None, traffic: Mapping[str, Traffic]
    ) -> StackLayout:
        strengths: Strengths = []
        for level, joint in enumerate(joints_of(self.lifts, hinges) if hinges is not None else ()):
            strengths += [(level, axis, calc.value, columns) for axis, calc, columns in strong_column_demands(joint)]
        kept = self._grown(earlier, strengths) if earlier else None
        if kept and kept.usage <= 1:
            return self._layout(kept)
        choices: list[_Choice] = []
        for run in self.runs:
            alike = (
                o for o in self.runs if o is not run and same_section(self.stack, o.lifts[0].index, run.lifts[0].index)
            )
            others = [pattern for other in alike for pattern in other.pinned_patterns(self.link)]
            choices = run.choices(self.link, strengths, entries(run.lifts, traffic), choices, others)
        return self._layout(kept if kept and kept.usage <= choices[0].usage else choices[0])

    def _grown(self, earlier: StackLayout, strengths: Strengths) -> _Choice | None:
        choice = None
        for run in self.runs:
            before = earlier.lifts[run.lifts[0].index : run.lifts[-1].index + 1]
            least = np.array([before[0].foot, *(bars.head for bars in before)])
            diameters, usage = run.diameters(before[0].pattern, strengths, least)
            choice = _Choice(max(usage, choice.usage if choice else 0), 0.0, before[0].pattern, diameters, choice)
        return choice

    def _layout(self, choice: _Choice) -> StackLayout:
        """Bars that go on across a step take the larger of the two diameters asked of them, unless pinned."""
        lifts = choice.lifts
        for index, step in enumerate(StackLayout(self.stack, tuple(lifts)).steps):
            if step.sources:
                size = (
                    self.pins[index].diameter
                    or self.pins[index + 1].starters
                    or max(lifts[index].head, lifts[index + 1].foot)
                )
                lifts[index : index + 2] = replace(lifts[index], head=size), replace(lifts[index + 1], foot=size)
        lifts[0] = replace(lifts[0], foot=self.pins[0].starters or max(lifts[0].foot, lifts[0].head))
        return StackLayout(self.stack, tuple(lifts))
