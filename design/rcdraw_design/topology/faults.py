"""Members that cannot stand, or that stand in one another's way."""

import math
from collections import Counter
from collections.abc import Iterator

from rcdraw_design.model.frame import Frame, Line, Span
from rcdraw_design.model.structure import Beam, Member, Structure, Upright
from rcdraw_design.topology.lines import web
from rcdraw_design.topology.plan import (
    GRAZE,
    SHALLOW,
    TOUCH,
    Fault,
    Outline,
    Strip,
    close_pairs,
    footprint,
    penetration,
    place,
)
from rcdraw_design.topology.seats import Seats, at_head, between_floors


def malformed(structure: Structure) -> Iterator[str]:
    """Faults that leave no geometry to reason about."""
    members: list[Member] = [*structure.beams, *structure.uprights]
    for name, uses in Counter(member.name for member in members).items():
        if uses > 1:
            yield f"{uses} members are named {name}. Give each its own name."
    for member in members:
        title = f"{member.kind.capitalize()} {member.name}"
        position = (*member.start, *member.end) if isinstance(member, Beam) else (*member.centre, member.angle)
        if not all(map(math.isfinite, (*position, member.bottom, member.top, member.profile.b, member.profile.h))):
            yield f"{title} has a position or a size that is not a number. Correct it."
        elif min(member.profile.b, member.profile.h) <= 0:
            yield f"{title} has a section of {member.profile.label} cm. Make both sides greater than zero."
        elif member.length <= TOUCH:
            yield f"{title} has no length. Move its ends apart, or remove it."


def unstable(line: Line, seats: Seats) -> Iterator[str]:
    for span in line.spans:
        if span.faces[1] - span.faces[0] <= TOUCH:
            names = " and ".join(dict.fromkeys(s.name for s in (span.left, span.right) if s.name)) or "its bearings"
            fault = f"Beam {span.beam.name} has no clear span: it lies within {names}. Remove it, or lengthen it."
            yield Fault(fault, "it lies within its supports", span.beam)
    if any(_faulty(beam, seats) for beam in line.members):
        return
    supports = [support for support in line.supports if support.kind != "free"]
    beam = line.members[0]
    if not supports:
        yield Fault(
            f"Beam {beam.name} rests on nothing, either at {place(beam.start)} or at {place(beam.end)}. "
            "End it in a column, a wall or another beam, or on a bearing.",
            "it has no support",
            *line.members,
        )
    elif len(supports) == 1 and not supports[0].rigid:
        names = " and ".join(member.name for member in line.members)
        yield Fault(
            f"The cantilever {names} rests only on {supports[0].name or 'a bearing'}, which cannot hold it level. "
            "Give it a back span in line with it, or a support under its tip.",
            "it is a cantilever with nothing to hold it level",
            *line.members,
        )


def _faulty(beam: Beam, seats: Seats) -> bool:
    return seats[beam.name, 0].faulty or seats[beam.name, 1].faulty


def collisions(frame: Frame, seats: Seats) -> Iterator[str]:
    """Overlaps among the uprights and the clear spans."""
    spans = [(line, span) for line in frame.lines for span in line.spans if span.faces[1] > span.faces[0] + TOUCH]
    uprights = frame.structure.uprights
    members: list[Member] = [*(span.beam for _, span in spans), *uprights]
    outlines: list[Outline] = [web(line, span).rectangle(*span.faces) for line, span in spans]
    outlines += map(footprint, uprights)
    for i, j in close_pairs(members, outlines, -TOUCH):
        first, second = members[i], members[j]
        depth = penetration(outlines[i], outlines[j])
        if isinstance(first, Upright):
            if depth > TOUCH and isinstance(second, Upright) and first.stack != second.stack:
                yield _overlap(first, second, depth)
        elif depth > GRAZE:
            if isinstance(second, Upright):
                yield from _beam_in_upright(frame, spans[i][1], second, depth)
            elif not (_faulty(first, seats) and _faulty(second, seats)):
                yield from _beam_in_beam(frame, spans[i][1], spans[j][1], depth)


def _overlap(first: Member, second: Member, depth: float) -> str:
    return Fault(
        f"{first.kind.capitalize()} {first.name} and {second.kind} {second.name} overlap by {depth:.0f} mm. "
        "Move, shorten or remove one of them.",
        "it overlaps another member",
        first if isinstance(second, Upright) and isinstance(first, Beam) else second,
    )


def _beam_in_upright(frame: Frame, span: Span, upright: Upright, depth: float) -> Iterator[str]:
    beam = span.beam
    stack, _ = frame.lifts[upright.name]
    own = {frame.lifts[support.name][0].name for support in (span.left, span.right) if support.rigid}
    if stack.name in own or (stack.carrier and upright is stack.members[0] and upright.bottom > beam.bottom - TOUCH):
        return
    if at_head(beam, upright):
        yield Fault(
            f"Beam {beam.name} runs over {upright.kind} {upright.name} at {place(upright.centre)} without ending "
            "there. Split it there into two beams, or move it clear.",
            "it grazes an upright without resting on it",
            beam,
        )
    elif upright.bottom < beam.bottom:
        yield between_floors(beam, upright)
    elif upright is stack.members[0]:
        yield _overlap(beam, upright, depth)


def _beam_in_beam(frame: Frame, first: Span, second: Span, depth: float) -> Iterator[str]:
    a, b = first.beam, second.beam
    if Strip.of(a).sine(Strip.of(b)) < SHALLOW:
        yield _overlap(a, b, depth)
    elif _joined(frame, first, second) or _joined(frame, second, first):
        return
    elif _passes(a, b) and _passes(b, a):
        yield _crossing(a, b)
    else:
        yield _overlap(a, b, depth)


def _joined(frame: Frame, first: Span, second: Span) -> bool:
    """Whether the first shares a support with the second or rests on its line, so that their webs may merge."""
    line, _ = frame.spans[second.beam.name]
    names = {second.left.name, second.right.name, *(beam.name for beam in line.members)} - {""}
    if first.left.name in names or first.right.name in names:
        return True
    on_bearings = all("bearing" in (span.left.kind, span.right.kind) for span in (first, second))
    return on_bearings and not (_passes(first.beam, second.beam) and _passes(second.beam, first.beam))


def _passes(beam: Beam, other: Beam) -> bool:
    """Whether a beam has an end on each side of another's web."""
    strip = Strip.of(other)
    low, high = sorted(strip.local(point)[1] for point in (beam.start, beam.end))
    return low < -strip.half and high > strip.half


def _crossing(first: Beam, second: Beam) -> str:
    if first.carried == second.carried:
        cure = "Split the one that rests on the other where they cross, and mark its two spans as carried."
    else:
        carried, carrier = (first, second) if first.carried else (second, first)
        cure = f"Split {carried.name} into two beams where it rests on {carrier.name}."
    return Fault(
        f"Beams {first.name} and {second.name} cross with no column there. {cure}",
        "it crosses a beam, and neither can carry the other",
        second,
    )
