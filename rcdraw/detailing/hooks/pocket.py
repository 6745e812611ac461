"""The room that the hooks of a beam have in one of its supports.

Coordinates start on the top of the beam, at the face of the support: u runs into it, w to the left and z up. Equal
pockets compare equal wherever they are in the building, so that each is solved once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from rcdraw.detailing.links import beam_variants
from rcdraw.detailing.rods import Pose, Rods, Room
from rcdraw.detailing.site import Site
from rcdraw_design.beams.demand import SpanDemand
from rcdraw_design.beams.layout import FIRST_STIRRUP, LineLayout
from rcdraw_design.model.frame import Interval, Line, Stack, Support
from rcdraw_design.model.structure import Array

ABOVE_FLOOR = 500.0
"""How far the leg of a bottom bar may rise into the column above."""
BEHIND = 600.0
"""How far back into the span the tail of a hook may come."""
MARGIN = 60.0
THINNEST_HOOP = 8.0


@dataclass(frozen=True)
class Pocket:
    core: tuple[Room, ...]
    """For bars that run into an upright, inside its hoops."""
    web: tuple[Room, ...]
    """For the others."""
    breadth: Interval
    """The lanes that run into the core."""
    bars: Rods
    stirrups: Rods
    """Of the beam itself, drawn out along it. The tail of a C must miss them."""
    beside: Rods
    """The same for the other beams at the support, which pins must miss."""
    hoops: Rods = field(default_factory=Rods)
    """The links of the upright, drawn out upwards. The level parts of a hook pass between them."""
    spare_ties: bool = False
    """True in a column. The ties of a wall confine it, also where beams enter."""

    @cached_property
    def without_ties(self) -> "Pocket":
        """Where hooks need the room of the ties, the joint gets bare hoops at some heights."""
        if not self.spare_ties:
            return self
        joint = self.core[1]
        middles = (self.hoops.starts + self.hoops.ends) / 2
        return replace(self, hoops=self.hoops.only(np.flatnonzero(~joint.holds(middles, THINNEST_HOOP))))

    def rooms(self, lane: float) -> tuple[Room, ...]:
        return self.core if self.breadth[0] <= lane <= self.breadth[1] else self.web


def pose_of(layout: LineLayout, index: int, end: int) -> Pose:
    demand, line, sense = layout.demands[index], layout.line, 1 if end else -1
    origin = np.array([demand.sections[end], demand.span.offset, demand.span.beam.top])
    return Pose(origin @ line.axes + line.origin, line.axes * [[sense], [sense], [1]])


def pocket(
    layout: LineLayout, index: int, end: int, site: Site, shadows: Mapping[str, Rods], layouts: Mapping[str, LineLayout]
) -> Pocket:
    """At one end of a span. `shadows` has the links of each upright's joint, in its stack's (y, z)."""
    demand, pose, sense = layout.demands[index], pose_of(layout, index, end), 1 if end else -1
    context, span, support, section = demand.context, demand.span, demand.supports[end], demand.sections[end]
    cover, beam, half = context.code.basis.cover, span.beam, span.beam.profile.b / 2
    near, far, other = (
        sense * (x - section) for x in (support.faces[1 - end], support.faces[end], span.faces[1 - end])
    )
    behind, across, levels = max(other, -BEHIND), (cover - half, half - cover), (cover - beam.profile.h, -cover)
    low = np.array([behind, -half, -beam.profile.h - ABOVE_FLOOR / 2]) - MARGIN
    high = np.array([min(far, 2000.0), half, ABOVE_FLOOR]) + MARGIN
    box = (*low.tolist(), *high.tolist())
    stirrups = _fenced((_stirrups(layout, index, end, pose),), box)
    crossed = _crossed(demand, end)
    beside = _fenced(tuple(_stirrups(layouts[line.name], number, 0, pose) for line, number in crossed), box)
    firsts = [_first_stirrup(layouts[line.name], number, support) for line, number in crossed if support.rigid]
    bars = Rods.joined([site.near(pose, low, high), *(rods.moved(pose.local) for rods in firsts)]).settled(low, high)
    if not support.rigid:
        return Pocket((), (Room.box((behind, far - cover), across, levels),), (np.inf, -np.inf), bars, stirrups, beside)
    stack, level = context.frame.lifts[support.name]
    lift, above, inset = stack.lifts[level], context.above(support.name), cover + THINNEST_HOOP
    soffit, floor = lift.soffit - beam.top, lift.upright.top - beam.top
    outline = pose.plan(lift.upright.footprint)
    rooms = [Room.inside(outline, inset, (soffit, floor - cover))]
    hoops = [_hoops(shadows[support.name], stack, pose, (soffit, floor))]
    if above:
        upper = Room.inside(pose.plan(above.footprint), inset, (soffit, floor + ABOVE_FLOOR))
        rooms.append(Room(upper.edges + rooms[0].edges, upper.levels))
        hoops.append(_hoops(shadows[above.name], stack, pose, (floor, floor + ABOVE_FLOOR)))
    rooms += [_room_in(line, number, support, pose, inset) for line, number in crossed]
    middle = (near + far) / 2
    core, web = (
        Room.box((behind, limit), across, levels) for limit in (middle, far - cover if demand.terminal(end) else middle)
    )
    breadth = round(outline[:, 1].min() + cover + 15, 1), round(outline[:, 1].max() - cover - 15, 1)
    return Pocket(
        (core, *rooms),
        (web, *rooms),
        breadth,
        bars,
        stirrups,
        beside,
        _fenced(tuple(hoops), box),
        support.kind == "column",
    )


class _Fence(NamedTuple):
    """Links drawn out along their host."""

    figure: Rods
    upright: bool
    """Whether they are hoops, which are turned into the plan of the pocket before they are drawn out."""
    extent: Interval
    place: tuple[float, ...]
    """The origin and the axes of the host, as the pocket sees them."""

    def rods(self) -> Rods:
        host = Pose(np.array(self.place[:3]), np.reshape(self.place[3:], (3, 3)))
        if self.upright:
            return self.figure.moved(lambda points: points @ host.axes[1:, :2] + host.origin[:2]).drawn_out(
                2, self.extent
            )
        return self.figure.drawn_out(0, self.extent).moved(host.world)


@lru_cache(maxsize=1024)
def _fenced(fences: tuple[_Fence, ...], box: tuple[float, ...]) -> Rods:
    return Rods.joined(fence.rods() for fence in fences).settled(np.array(box[:3]), np.array(box[3:]))


def _seen(origin: Array, axes: Array, pose: Pose) -> tuple[float, ...]:
    return (*(pose.local(origin).round(6) + 0.0).tolist(), *((axes @ pose.axes.T).round(12) + 0.0).ravel().tolist())


def _hoops(figure: Rods, stack: Stack, pose: Pose, levels: Interval) -> _Fence:
    return _Fence(figure, True, levels, _seen(np.array([*stack.origin[:2], pose.origin[2]]), stack.axes, pose))


def _stirrups(layout: LineLayout, index: int, end: int, pose: Pose) -> _Fence:
    """Those of a span, with their hooks on the same hand from whichever `end` it is seen."""
    demand, line = layout.demands[index], layout.line
    start, finish = (
        20.0 if support.kind != "free" else demand.context.code.basis.cover + 90 for support in demand.supports
    )
    figure = beam_variants(layout.stirrups[index], layout.link, True)[end].shadow
    extent = demand.span.faces[0] + start, demand.span.faces[1] - finish
    return _Fence(figure, False, extent, _seen(line.origin, line.axes, pose))


def _room_in(line: Line, index: int, support: Support, pose: Pose, inset: float) -> Room:
    """Inside a beam that crosses at a support, from the middle of that support on."""
    span, level = line.spans[index], pose.origin[2]
    start, end = (
        sum(own.faces) / 2 if own.name == support.name else sum(span.faces) / 2 for own in (span.left, span.right)
    )
    low, high = span.offset - span.beam.profile.b / 2, span.offset + span.beam.profile.b / 2
    outline = np.array([(start, low), (end, low), (end, high), (start, high)]) @ line.axes[:2, :2] + line.origin[:2]
    return Room.inside(
        pose.plan(outline), inset, (span.beam.bottom + inset - level, span.beam.top - inset + THINNEST_HOOP - level)
    )


def _first_stirrup(layout: LineLayout, index: int, support: Support) -> Rods:
    """The room kept for it next to a support, in the world."""
    span, line = layout.demands[index].span, layout.line
    x = span.faces[0] + FIRST_STIRRUP if span.left.name == support.name else span.faces[1] - FIRST_STIRRUP
    hoop = beam_variants(layout.stirrups[index], layout.link, True)[0].hoop
    return hoop.rods.moved(lambda points: (points + np.array([x, 0, 0])) @ line.axes + line.origin)


def _crossed(demand: SpanDemand, end: int) -> list[tuple[Line, int]]:
    """The spans of other lines that the hooks may stand in: a carrier, or those beside a column under a wide beam."""
    frame, support, span = demand.context.frame, demand.supports[end], demand.span
    if support.kind == "beam":
        return [frame.spans[support.name]]
    if not support.rigid:
        return []
    (low, high), (stack, level) = demand.context.breadth(demand.line, support), frame.lifts[support.name]
    wide = span.offset - span.beam.profile.b / 2 < low - 1 or span.offset + span.beam.profile.b / 2 > high + 1
    return [frame.spans[arm.beam.name] for arm in stack.lifts[level].arms if wide and arm.line != demand.line.name]
