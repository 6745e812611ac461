"""What the bars of a beam line must find their way through: the bars of its uprights and of the lines that cross it."""

import math
from collections.abc import Mapping

import numpy as np

from rcdraw_design.beams.layout import FIRST_STIRRUP, LineLayout
from rcdraw_design.beams.route import Surroundings
from rcdraw_design.columns.layout import StackLayout
from rcdraw_design.columns.passage import lane_bounds, lost_lanes
from rcdraw_design.model.context import Context
from rcdraw_design.model.frame import Frame, Interval, Lift, Line, Span
from rcdraw_design.model.structure import Beam
from rcdraw_design.walls.layout import WallLayout

ANCHORAGE_REACH = 2200.0
"""Beams that enter a wall further apart than this do not meet in it."""
SLOT = (43.0, 63.0)
"""Inside the cover: the heights left between the two layers of a line, for the first layer of those that cross it."""
TIES_PRICE = 0.6
"""In lanes: for hooks that may take the place of ties, first where the section changes and then at the ends."""
OWN_SLOT = (8.0, 32.0)
"""The same for a crossing beam whose face lies further in, measured from its own cover."""


def surroundings(
    context: Context,
    line: Line,
    uprights: Mapping[str, StackLayout | WallLayout],
    chosen: Mapping[str, LineLayout],
    lanes: int,
) -> Surroundings:
    """Among the lines already `chosen`. Its hooks keep clear of the ties, unless that costs too many `lanes`."""
    frame = context.frame
    crossing = [_crossing(frame, line, span) for span in line.spans]
    levels = [_taken(frame, line, span, beams, chosen) for span, beams in zip(line.spans, crossing, strict=True)]
    if not any(levels):
        for own, span, beams in zip(levels, line.spans, crossing, strict=True):
            own.update(slot for beam in beams for slot in _slots(span.beam, beam, context.code.basis.cover))
    bounds = {lane_bounds(span.offset, span.beam.profile.b, context.code.basis.cover) for span in line.spans}
    hooking = [index for index in range(len(line.supports)) if line.hooks_at(index)]
    options = [_keepouts(frame, line, uprights, hooked) for hooked in (tuple(hooking), (0, len(line.spans)), ())]
    prices = [
        max(lost_lanes(option, own, lanes) for own in bounds) + TIES_PRICE * rank for rank, option in enumerate(options)
    ]
    # Where the soffit steps, the two parts need a set of lanes each.
    if line.stepped:
        prices[0] = np.inf
    return Surroundings(options[int(np.argmin(prices))], tuple(tuple(sorted(own)) for own in levels))


def _keepouts(
    frame: Frame, line: Line, uprights: Mapping[str, StackLayout | WallLayout], hooked: tuple[int, ...]
) -> tuple[Interval, ...]:
    ranges = set()
    for index, support in enumerate(line.supports):
        if support.rigid:
            stack, level = frame.lifts[support.name]
            ranges.update(
                uprights[stack.name].keepouts(
                    level, line, index in hooked or (support.kind == "wall" and line.hooks_at(index))
                )
            )
            ranges.update(_first_stirrups(line, stack.lifts[level]))
    for load in (load for span in line.spans for load in span.loads if load.kind != "beam"):
        ranges.update(uprights[frame.lifts[load.name][0].name].starters(line))
    return tuple(sorted(ranges))


def _first_stirrups(line: Line, lift: Lift) -> list[Interval]:
    """Of the beams across a line, which its bars would meet if it were wider than the column."""
    across = (lift.upright.footprint - line.origin[:2]) @ line.axes[1, :2]
    senses = {round(float(np.array(arm.outward) @ lift.upright.plan_axes @ line.axes[1, :2]), 2) for arm in lift.arms}
    faces = [(sense, round(sense * float((sense * across).max()), 1)) for sense in (-1, 1) if sense in senses]
    return [(face + sense * FIRST_STIRRUP - 12, face + sense * FIRST_STIRRUP + 12) for sense, face in faces]


def _crossing(frame: Frame, line: Line, span: Span) -> list[Beam]:
    """The beams of other lines that meet a span."""
    names = [load.name for load in span.loads if load.kind == "beam"]
    for support in (span.left, span.right):
        if support.kind == "beam":
            names.append(support.name)
        elif support.rigid:
            stack, level = frame.lifts[support.name]
            arms = (arm for arm in stack.lifts[level].arms if arm.line != line.name)
            names += [arm.beam.name for arm in arms if support.kind == "column" or _near(arm.beam, span.beam)]
    return [beam for beam in map(frame.structure.members.get, names) if isinstance(beam, Beam)]


def _near(one: Beam, other: Beam) -> bool:
    return any(math.dist(a, b) < ANCHORAGE_REACH for a in (one.start, one.end) for b in (other.start, other.end))


def _taken(frame: Frame, line: Line, span: Span, beams: list[Beam], chosen: Mapping[str, LineLayout]) -> set[Interval]:
    """The heights that the bars of those beams take up."""
    half, along = span.beam.profile.b / 2, (span.left.faces[0], span.right.faces[1])
    corners = np.array([(x, span.offset + y, 0.0) for x in along for y in (-half, half)]) @ line.axes + line.origin
    levels: set[Interval] = set()
    for other in {frame.spans[beam.name][0].name for beam in beams} & chosen.keys():
        x = chosen[other].line.local(corners)[:, 0]
        levels |= chosen[other].levels((x.min(), x.max()))
    return levels


def _slots(own: Beam, other: Beam, cover: float) -> list[Interval]:
    slots = []
    for inward, surface, theirs in ((-1, own.top, other.top), (1, own.bottom, other.bottom)):
        if (further_in := inward * (theirs - surface)) > -SLOT[0]:
            start, slot = (theirs, OWN_SLOT) if further_in >= SLOT[0] else (surface, SLOT)
            low, high = sorted(start + inward * (cover + depth) for depth in slot)
            slots.append((low, high))
    return slots
