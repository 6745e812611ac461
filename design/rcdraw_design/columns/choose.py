"""Chooses the bars of a stack: one pattern while the section stays the same, and a diameter for each storey."""

from collections.abc import Mapping
from dataclasses import replace

from rcdraw_design.beams.demand import Hinges
from rcdraw_design.choosing.hints import JOINT, Hints
from rcdraw_design.choosing.zones import link_room
from rcdraw_design.columns.check_bending import strong_column_demands
from rcdraw_design.columns.cost import JointNeed
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.layout import StackLayout, same_section
from rcdraw_design.columns.passage import Traffic, entries
from rcdraw_design.columns.run import Beams, Choice, Run
from rcdraw_design.joints.demand import joints_of

USUAL_LINK = 10
CLOSEST_HOOPS = 50.0
"""Where the hoops of a joint would be closer than this on average, room is left for thicker ones."""


class StackDesigner:
    def __init__(self, lifts: tuple[LiftDemand, ...], hints: Hints) -> None:
        self.lifts, self.stack, self.hints = lifts, lifts[0].stack, hints
        context = lifts[0].context
        self.pins = pins = [context.pins.column(upright.name) for upright in self.stack.members]
        starts = [
            i
            for i in range(len(lifts))
            if i == 0 or not same_section(self.stack, i - 1, i) or pins[i - 1].plan != pins[i].plan
        ]
        self.runs = [Run(lifts[a:b], hints) for a, b in zip(starts, [*starts[1:], len(lifts)], strict=True)]
        sizes, links = context.code.basis.link_diameters, [own.hoops for own in pins]
        joints = [own.joint for own, lift in zip(pins, self.stack.lifts, strict=True) if lift.arms]
        self.link = link_room(
            context.pins.rooms.get(self.stack.name),
            ((pin.diameter or min(sizes)) if pin else None for pin in (*links, *joints)),
            hints.links.get(self.stack.name, max((d for d in sizes if d <= USUAL_LINK), default=min(sizes))),
        )
        free = not context.pins.rooms.get(self.stack.name) and not all(joints)
        self._thicker = sorted(size for size in sizes if size > self.link and free)
        self._settled: tuple[object, StackLayout] = None, StackLayout(self.stack, ())
        """The last choice, with the beams that it was made for."""

    def choose(
        self, hinges: Mapping[str, Hinges], earlier: StackLayout | None, traffic: Mapping[str, Traffic]
    ) -> StackLayout:
        """With an `earlier` choice to build on, bars only grow, so that the rounds with the beams come to rest."""
        beams = [hinges[arm.beam.name] for lift in self.stack.lifts for arm in lift.arms]
        if earlier is None or self._settled != (beams, earlier):
            self._settled = beams, self._choose(self.beams(hinges, traffic), earlier)
        return self._settled[1]

    def beams(self, hinges: Mapping[str, Hinges], traffic: Mapping[str, Traffic]) -> list[Beams]:
        """For each run."""
        joints, found = joints_of(self.lifts, hinges), []
        strengths = [
            (level, axis, moment.value, columns)
            for level, joint in enumerate(joints)
            for axis, moment, columns in strong_column_demands(joint)
        ]
        for run in self.runs:
            needs = [JointNeed.of(joints[lift.index], self.hints.boost(lift.upright.name, JOINT)) for lift in run.lifts]
            found.append(Beams(strengths, needs, entries(run.lifts, traffic)))
        return found

    def _choose(self, beams: list[Beams], earlier: StackLayout | None) -> StackLayout:
        kept = self._grown(earlier, beams) if earlier else None
        if kept and kept.usage <= 1:
            return self._layout(kept)
        best = self._cheapest(beams)
        if self._thicker and not kept:
            needs = [need for own in beams for need in own.joints]
            pairs = list(zip(needs, best.lifts, strict=True))
            while self._thicker and any(need.pitch(bars.pattern, self.link) < CLOSEST_HOOPS for need, bars in pairs):
                self.link = self._thicker.pop(0)
            best = best if best.pattern.link == self.link else self._cheapest(beams)
        return self._layout(kept if kept and kept.usage <= best.usage else best)

    def _cheapest(self, beams: list[Beams]) -> Choice:
        choices: list[Choice] = []
        for run, own in zip(self.runs, beams, strict=True):
            alike = (
                o for o in self.runs if o is not run and same_section(self.stack, o.lifts[0].index, run.lifts[0].index)
            )
            others = [pattern for other in alike for pattern in other.pinned_patterns(self.link)]
            choices = run.choices(self.link, own, choices, others, alone=len(self.runs) == 1)
        return choices[0]

    def _grown(self, earlier: StackLayout, beams: list[Beams]) -> Choice | None:
        choice = None
        for run, own in zip(self.runs, beams, strict=True):
            before = earlier.lifts[run.lifts[0].index : run.lifts[-1].index + 1]
            diameters, usage = run.diameters(before[0].pattern, own, [before[0].foot, *(bars.head for bars in before)])
            choice = Choice(max(usage, choice.usage if choice else 0), 0.0, before[0].pattern, diameters, choice)
        return choice

    def _layout(self, choice: Choice) -> StackLayout:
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
