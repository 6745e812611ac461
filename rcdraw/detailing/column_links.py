"""The hoops and ties of a stack: up each storey, in the joints, and in the stub."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.cage.survey import survey, survey_links
from rcdraw.detailing.joint_hoops import JointHoops
from rcdraw.detailing.links import Variant, column_variants, shadow
from rcdraw.detailing.rods import Rods
from rcdraw.detailing.site import Site
from rcdraw.detailing.threading import GRID, Thread
from rcdraw_design.beams.demand import Hinges
from rcdraw_design.checking.checks import next_size
from rcdraw_design.choosing.spacing import Zoning
from rcdraw_design.choosing.zones import END_ZONE, pinned_zones
from rcdraw_design.columns.choose_links import choose_links
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.layout import StackLayout, same_section
from rcdraw_design.columns.links import LinkDemand
from rcdraw_design.columns.pattern import Pattern
from rcdraw_design.columns.pinned import with_legs
from rcdraw_design.columns.steel import LiftSteel
from rcdraw_design.joints.demand import Joint, joints_of
from rcdraw_design.model.pins import ColumnPins
from rcdraw_design.model.placed import Placed
from rcdraw_design.model.structure import Point

FIRST = 30.0
"""From a floor or a soffit to the nearest hoop of the column."""
STUB_PITCH = 200.0
CLOSE_IN_JOINT = 55.0
"""Where thin hoops would lie closer than this in a joint, thicker ones are tried."""


@dataclass(frozen=True, eq=False)
class StackLinks:
    layout: StackLayout
    lifts: tuple[LiftDemand, ...]

    @cached_property
    def _pins(self) -> list[ColumnPins]:
        return [lift.context.pins.column(lift.upright.name) for lift in self.lifts]

    @cached_property
    def sizes(self) -> list[int]:
        usual = {d for d in self.lifts[0].context.code.basis.link_diameters if d <= self.layout.link}
        pinned = {pin.diameter for pins in self._pins for pin in (pins.hoops, pins.joint) if pin and pin.diameter}
        return sorted(usual | pinned) or [self.layout.link]

    def pattern(self, index: int) -> Pattern:
        """With the ties of the storey, which may be pinned otherwise than those of its joint."""
        pins, pattern = self._pins[index], self.layout.lifts[index].pattern
        return pattern if pins.legs == pins.plan.legs else with_legs(pattern, pins.legs)

    def variants(self, index: int, link: int, pattern: Pattern | None = None) -> tuple[Variant, ...]:
        bars, (y, z) = self.layout.lifts[index], self.layout.stack.centre(index).round(3).tolist()
        pattern = pattern or bars.pattern
        return column_variants(pattern, (y, z), link, max(bars.foot, bars.head) * pattern.profile.round)

    def choices(self, placed: Placed, hinges: Mapping[str, Hinges]) -> list[tuple[int, Zoning]]:
        """The diameter and the zones of the hoops of each storey."""
        return self._choices([LiftSteel(lift, placed) for lift in self.lifts], joints_of(self.lifts, hinges))

    def _choices(self, steels: Sequence[LiftSteel], joints: Sequence[Joint]) -> list[tuple[int, Zoning]]:
        found = []
        for index, (lift, pins) in enumerate(zip(self.lifts, self._pins, strict=True)):
            sizes, usual = [pins.hoops.diameter] if pins.hoops else self.sizes, lift.critical_length or END_ZONE
            kinds = [self.variants(index, link, self.pattern(index))[0].kind for link in sizes]
            choice, zones = choose_links(LinkDemand(steels, joints, index), kinds)
            found.append((sizes[choice], pinned_zones(pins.hoops, zones, lift.bounds, usual)))
        return found

    def _stages(self, index: int, link: int) -> list[tuple[Variant, ...]]:
        """The sets for a joint, smallest first. Where bars are cranked askew, the hoops shrink with them."""
        stages, bars = [self.variants(index, link)], self.layout.lifts[index]
        if index < len(self.layout.steps) and (step := self.layout.steps[index]).at_floor:
            for pattern, shift in step.stages():
                y, z = (self.layout.stack.centre(index) + shift).round(3).tolist()
                stages.insert(0, column_variants(pattern, (y, z), link, bars.head * pattern.profile.round))
        return stages

    def shadow(self, index: int) -> Rods:
        """One way of laying the links of a joint, which the hooks in it must leave open.

        Its own hooks are in the corner from which beams come, since the beams' bars turn at the far side.
        """
        arms, options = self.lifts[index].lift.arms, self.variants(index, self.layout.link)
        corner = _facing(options, tuple(arm.outward for arm in arms))
        return shadow(tuple(stage[corner] for link in self.sizes for stage in self._stages(index, link)))

    def _goes_on(self, index: int) -> bool:
        return index < len(self.layout.steps) and same_section(self.layout.stack, index, index + 1)

    def bars(self, site: Site, hinges: Mapping[str, Hinges], stub: float) -> list[Bars]:
        stack = self.layout.stack
        placed = survey(stack, site.bars[stack.name])
        steels, joints = [LiftSteel(lift, placed) for lift in self.lifts], joints_of(self.lifts, hinges)
        bars: list[Bars] = []
        for index, (link, zones) in enumerate(self._choices(steels, joints)):
            lift, variants = self.lifts[index], self.variants(index, link, self.pattern(index))
            foot, head = lift.bounds
            cover = 0.0 if lift.lift.arms or self._goes_on(index) else lift.context.code.basis.cover
            thread = Thread.of(site, stack, variants, (foot + FIRST, head - FIRST - cover))
            bars += thread.lay(thread.zoned(zones))
            if index == 0 and stub:
                thread = Thread.of(site, stack, variants, (foot - stub, foot - 100))
                bars += thread.lay(thread.x[:: -round(STUB_PITCH / GRID)].tolist())
        links = survey_links(stack, bars)
        for steel, joint in zip(steels, joints, strict=True):
            if joint.below.lift.arms:
                bars += self._joint(site, JointHoops(joint, steel, links))
        return bars

    def _joint(self, site: Site, hoops: JointHoops) -> list[Bars]:
        lift, (below, above) = hoops.joint.below, hoops.ends
        column = min((kind.diameter for kind in hoops.links.between(*lift.zones["head"]).kinds), default=0)
        pin, options = self._pins[lift.index].joint, []
        if pin and pin.count == 0:
            return []
        for link in [pin.diameter] if pin else [size for size in self.sizes if size >= column]:
            stages, reach = self._stages(lift.index, link), 2 * link + 2 * self.layout.link + 1
            top = lift.upright.top - (1 if self._goes_on(lift.index) else lift.context.code.basis.cover + 2 * link)
            lowest = lift.lift.soffit + next_size(max(below + reach - lift.lift.soffit, 1), GRID)
            stretch = lowest, min(top, above - reach * bool(hoops.joint.above))
            whole = [variant for stage in stages for variant in stage]
            thread = Thread.of(site, self.layout.stack, (*whole, *(variant.hoop for variant in whole)), stretch)
            if len(stages) > 1:
                thread = thread.round_all(hoops.steel.placed)
            places, missing = hoops.places(thread, pin)
            crowded = len(places) > 2 and np.diff(places).mean() < CLOSE_IN_JOINT
            options.append((missing, crowded * len(places), link, thread, places))
            if not missing and not crowded:
                break
        *_, thread, places = min(options, key=lambda option: option[:3])
        return thread.lay(places)


@lru_cache(maxsize=1024)
def _facing(variants: tuple[Variant, ...], arms: tuple[Point, ...]) -> int:
    """The variant whose hooks lie farthest towards the beams."""
    pull = np.sum(arms or [(0.0, 0.0)], axis=0)
    towards = [round(float((variant.kind.grips[0, :2] - variant.kind.centre) @ pull)) for variant in variants]
    return towards.index(max(towards))
