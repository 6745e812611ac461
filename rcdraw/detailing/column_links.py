"""The hoops and ties of a stack: up each storey, in the joints, and in the stub."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.cage.survey import survey, survey_links
from rcdraw.detailing.links import CORNERS, Variant, column_variants, shadow
from rcdraw.detailing.site import Rods, Site
from rcdraw.detailing.threading import Thread
from rcdraw_design.beams.demand import Hinges
from rcdraw_design.columns.choose_links import choose_links
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.layout import StackLayout
from rcdraw_design.columns.links import LinkDemand
from rcdraw_design.columns.steel import HEAD, LiftSteel
from rcdraw_design.joints import check as joint_rules
from rcdraw_design.joints.demand import Joint, joints_of
from rcdraw_design.placed import Links
from rcdraw_design.spacing import packed, spread

FIRST = 30.0
"""From a floor or a soffit to the nearest hoop of the column."""
STUB_PITCH = 200.0
CLOSE_IN_JOINT = 55.0
"""Where thin hoops would lie closer than this in a joint, thicker ones are tried."""


@dataclass(frozen=True, eq=False)
class StackLinks:
    layout: StackLayout
    lifts: tuple[LiftDemand, ...]

    @property
    def sizes(self) -> list[int]:
        return sorted(d for d in self.lifts[0].context.code.basis.link_diameters if d <= self.layout.link)

    def variants(self, index: int, link: int) -> tuple[Variant, ...]:
        bars, (y, z) = self.layout.lifts[index], self.layout.stack.centre(index).round(3).tolist()
        return column_variants(bars.pattern, (y, z), link, max(bars.foot, bars.head) * bars.pattern.profile.round)

    def shadow(self, index: int) -> Rods:
        """One way of laying the links of a joint, which the hooks in it must leave open.

        Its own hooks are in the corner from which beams come, since the beams' bars turn at the far side.
        """
        pull = np.sum([arm.outward for arm in self.lifts[index].lift.arms] or [(0.0, 0.0)], axis=0)
        options = self.variants(index, self.layout.link)
        corner = max(
            range(len(CORNERS)),
            key=lambda n: round(float((options[n].kind.grips[0, :2] - options[n].kind.centre) @ pull)),
        )
        return shadow([self.variants(index, link)[corner] for link in self.sizes])

    def bars(self, site: Site, hinges: Mapping[str, Hinges], stub: float) -> list[Bars]:
        stack = self.layout.stack
        placed = survey(stack, site.bars[stack.name])
        steels, joints = [LiftSteel(lift, placed) for lift in self.lifts], joints_of(self.lifts, hinges)
        bars: list[Bars] = []
        for index, lift in enumerate(self.lifts):
            options = [self.variants(index, link) for link in self.sizes]
            choice, zones = choose_links(LinkDemand(steels, joints, index), [variants[0].kind for variants in options])
            foot, head = lift.bounds
            cover = 0.0 if lift.lift.arms or self.layout.continues(index) else lift.context.code.basis.cover
            thread = Thread.of(site, stack, options[choice], (foot + FIRST, head - FIRST - cover))
            bars += thread.lay(thread.zoned(zones))
            if index == 0 and stub:
                thread = Thread.of(site, stack, options[choice], (foot - stub, foot - 100))
                bars += thread.lay(thread.x[:: -round(STUB_PITCH / 5)].tolist())
        links = survey_links(stack, bars)
        for steel, joint in zip(steels, joints, strict=True):
            if joint.below.lift.arms:
                bars += self._joint(site, joint, steel, links)
        return bars

    def _joint(self, site: Site, joint: Joint, steel: LiftSteel, links: Links) -> list[Bars]:
        lift, code = joint.below, joint.below.context.code
        (below, above), _ = joint_rules.hooped_stretch(joint, links, 0)
        column = min((kind.diameter for kind in links.between(*lift.zones["head"]).kinds), default=0)
        gap = float(code.columns.pitch(steel.bars(HEAD)[1].min()).value)
        options = []
        for link in (size for size in self.sizes if size >= column):
            variants = self.variants(lift.index, link)
            reach = 2 * link + 2 * self.layout.link + 1
            top = lift.upright.top - (1 if self.layout.continues(lift.index) else code.basis.cover + 2 * link)
            stretch = (
                lift.lift.soffit + 5 * math.ceil(max(below + reach - lift.lift.soffit, 1) / 5),
                min(top, above - reach * bool(joint.above)),
            )
            thread = Thread.of(site, self.layout.stack, variants, stretch)
            places, missing = _joint_places(thread, joint, steel, links, gap)
            crowded = np.diff(places).mean() < CLOSE_IN_JOINT if len(places) > 2 else False
            options.append((missing, crowded, link, thread, places))
            if not missing and not crowded:
                break
        *_, thread, places = min(options, key=lambda option: option[:3])
        return thread.lay(places) if places else []


def _joint_places(
    thread: Thread, joint: Joint, steel: LiftSteel, links: Links, gap: float
) -> tuple[list[float], float]:
    """Levels for the hoops of a joint, and how much of the steel that it needs found no room."""
    core, free, pitch = thread.variants[0].kind.core, thread.free, thread.closest
    axes, total = joint_rules.strength_axes(joint), 0.0
    between = math.ceil(
        max((joint_rules.hoop_area(joint, steel, axis).value / core.legs(axis) for axis in axes), default=0.0) - 1e-9
    )
    for axis in (0, 1):
        (below, above), shared = joint_rules.hooped_stretch(joint, links, axis)
        for rate in joint_rules.hoop_rates(joint, links, axis):
            total = max(total, (rate.value * (above - below) - shared) / core.legs(axis))
    low = max((joint.between_bars(axis)[0] for axis in axes), default=-np.inf)
    high = min((joint.between_bars(axis)[1] for axis in axes), default=np.inf)
    best: tuple[float, list[float]] = (np.inf, [])
    least = max(math.ceil(total - 1e-9), between, math.ceil((above - below) / gap) - 1)
    for count in range(least, least + 4):
        for places in (
            _evenly(free, count, below, above, pitch),
            _filled(free, count, between, (low, high), (below, above), pitch),
        ):
            inside = sum(low < x < high for x in places)
            short = max(between - inside, total - len(places), 0) * core.steel
            missing = short + max(np.diff([below, *places, above]).max() - gap, 0)
            if missing < best[0]:
                best = missing, places
            if missing <= 1e-6:
                return places, 0.0
    return best[1], best[0]


def _evenly(free: np.ndarray, count: int, below: float, above: float, pitch: float) -> list[float]:
    count = min(count, len(packed(free, pitch)))
    return spread(free, np.linspace(below, above, count + 2)[1:-1], pitch)


def _filled(
    free: np.ndarray, count: int, between: int, bars: tuple[float, float], ends: tuple[float, float], pitch: float
) -> list[float]:
    """First those that must lie between the beam's `bars`; then one at a time into the widest gap that has room."""
    inner = free[(free > bars[0]) & (free < bars[1])]
    number = min(between, len(packed(inner, pitch)))
    places = spread(inner, np.linspace(inner[0], inner[-1], number), pitch) if number else []
    while len(places) < count:
        options = free[(np.abs(free[:, None] - np.array(places)) >= pitch).all(axis=1)]
        if not len(options):
            break
        edges = np.array([ends[0], *places, ends[1]])
        slot = np.clip(np.searchsorted(edges, options), 1, len(edges) - 1)
        score = np.diff(edges)[slot - 1] - np.abs(options - (edges[slot] + edges[slot - 1]) / 2) / 10
        places = sorted([*places, float(options[score.argmax()])])
    return places
