"""What each end of each beam rests on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rcdraw_design.model.frame import Interval, SupportKind
from rcdraw_design.model.structure import Beam, Member, Point, Seating, Structure, Upright
from rcdraw_design.topology.plan import (
    GRAZE,
    REACH,
    SHALLOW,
    TOUCH,
    Fault,
    Outline,
    Strip,
    band,
    footprint,
    holds,
    place,
    shared_height,
)

DROP = 600.0
"""How far the top of a beam may lie below the head of an upright and still frame into that joint."""


class End(NamedTuple):
    beam: Beam
    side: int
    """0 for the beam's start, 1 for its end."""

    @property
    def key(self) -> tuple[str, int]:
        return self.beam.name, self.side

    @property
    def point(self) -> Point:
        return self.beam.end if self.side else self.beam.start

    @property
    def x(self) -> float:
        return self.beam.length if self.side else 0.0

    @property
    def other(self) -> "End":
        return End(self.beam, 1 - self.side)

    def inset(self, faces: Interval) -> float:
        """How far from this end into the span something with these faces reaches."""
        return self.x - faces[0] if self.side else faces[1]


@dataclass(frozen=True)
class Seat:
    kind: SupportKind
    name: str = ""
    outline: Outline = ()
    bearing: int = -1
    """Which of the structure's bearings it is."""
    faulty: bool = False
    """A problem has been reported here, so what follows from it need not be."""
    built_in: bool = False


Seats = Mapping[tuple[str, int], Seat]
FREE, FAULTY = Seat("free"), Seat("free", faulty=True)


def at_head(beam: Beam, upright: Upright) -> bool:
    return beam.bottom - TOUCH <= upright.top <= beam.top + DROP and upright.bottom < beam.bottom


def find_seats(structure: Structure, near: Mapping[str, Sequence[Member]], problems: list[str]) -> Seats:
    ends = [End(beam, side) for beam in structure.beams for side in (0, 1)]
    firm = {}
    for end in ends:
        uprights = [member for member in near[end.beam.name] if isinstance(member, Upright)]
        if seat := _on_upright(end, uprights, problems) or _on_bearing(end, structure):
            firm[end.key] = seat
    seats = dict(firm)
    for end in ends:
        if end.key not in firm:
            beams = [m for m in near[end.beam.name] if isinstance(m, Beam) and shared_height(m, end.beam) > -TOUCH]
            seats[end.key] = _on_beam(end, beams, firm, problems)
    return seats


def _on_upright(end: End, uprights: Sequence[Upright], problems: list[str]) -> Seat | None:
    beam, strip = end.beam, Strip.of(end.beam)
    heads, shafts = [], []
    for upright in uprights:
        if upright.bottom >= beam.bottom or upright.top < beam.bottom - TOUCH:
            continue
        outline = footprint(upright)
        faces = strip.faces(outline)
        if faces is None or not holds(faces, end.x) or strip.grip(outline) <= GRAZE:
            continue
        if at_head(beam, upright):
            rank = holds(strip.crossing(outline), end.x), end.inset(faces)
            heads.append((rank, Seat(upright.kind, upright.name, outline)))
        else:
            shafts.append(upright)
    if heads:
        return max(heads, key=lambda head: head[0])[1]
    if shafts:
        problems.append(between_floors(beam, shafts[0]))
        return FAULTY
    return None


def between_floors(beam: Beam, upright: Upright) -> str:
    return Fault(
        f"Beam {beam.name} meets {upright.kind} {upright.name} between floors, {upright.top - beam.top:.0f} mm below "
        f"its head. Add a storey at level {beam.top / 1000:g} m, so that the {upright.kind} has a joint there.",
        "it meets an upright between floors",
        beam,
    )


def _on_bearing(end: End, structure: Structure) -> Seat | None:
    strip = Strip.of(end.beam)
    for index, (point, width) in enumerate(structure.bearings):
        seating = structure.seatings[index] if structure.seatings else Seating((end.beam.storey,))
        if end.beam.storey not in seating.storeys:
            continue
        x, y = strip.local(point)
        if abs(y) <= strip.half + REACH and abs(x - end.x) <= width / 2 + REACH:
            return Seat("bearing", "", strip.rectangle(x - width / 2, x + width / 2), index, built_in=seating.built_in)
    return None


def _on_beam(end: End, beams: Sequence[Beam], firm: Seats, problems: list[str]) -> Seat:
    beam, strip = end.beam, Strip.of(end.beam)
    passing: list[Beam] = []
    ending: list[Beam] = []
    ahead: list[Beam] = []
    for other in beams:
        if strip.sine(Strip.of(other)) < SHALLOW:
            if _lies_ahead(end, other):
                ahead.append(other)
        elif landing := _landing(end, other):
            loose = (tip for tip in (End(other, 0), End(other, 1)) if tip.key not in firm)
            (ending if any(holds(landing, tip.x) for tip in loose) else passing).append(other)
    carriers = passing or [other for other in ending if beam.carried and not other.carried]
    if carriers:
        carrier = max(carriers, key=lambda other: end.inset(strip.faces(band(other)) or (end.x, end.x)))
        return Seat("beam", carrier.name, band(carrier))
    if ahead:
        problems.append(_one_span(end, ahead[0], ending))
    elif not ending or (not beam.carried and all(other.carried for other in ending)):
        return FREE
    elif not _in_line(ending):
        problems.append(_undecided([beam, *ending]))
    return FAULTY


def _landing(end: End, other: Beam) -> Interval | None:
    """The stretch of another beam's web in which this end lies."""
    strip = Strip.of(other)
    faces = strip.faces(band(end.beam))
    x, y = strip.local(end.point)
    inside = abs(y) <= strip.half + REACH and holds((0, other.length), x, end.beam.profile.b + REACH)
    return faces if inside and faces and faces[1] >= -REACH and faces[0] <= other.length + REACH else None


def _lies_ahead(end: End, other: Beam) -> bool:
    """Whether another beam takes up where this one stops."""
    strip = Strip.of(other)
    x, y = strip.local(end.point)
    middle = Strip.of(end.beam).local(strip.world(other.length / 2, 0))[0]
    beyond = middle > end.x if end.side else middle < end.x
    return beyond and holds((0, other.length), x) and abs(y) < strip.half + end.beam.profile.b / 2 - GRAZE


def _in_line(beams: Sequence[Beam]) -> bool:
    """Whether two of them continue one another, which is reported from their own ends."""
    return any(
        Strip.of(first).sine(Strip.of(second)) < SHALLOW and _lies_ahead(End(first, side), second)
        for index, first in enumerate(beams)
        for second in beams[:index]
        for side in (0, 1)
    )


def _one_span(end: End, other: Beam, crossing: Sequence[Beam]) -> str:
    (first, second), point = sorted([end.beam.name, other.name]), end.point
    if first != end.beam.name:
        # Both ends must tell it in the same words.
        point = min(other.start, other.end, key=lambda tip: abs(tip[0] - point[0]) + abs(tip[1] - point[1]))
    carriers = [beam.name for beam in crossing if not beam.carried]
    otherwise = f"mark both as carried if they rest on {carriers[0]}" if carriers else "put a support there"
    return Fault(
        f"Beams {first} and {second} meet at {place(point)} with nothing under them, so they are one span. "
        f"Join them into one beam, or {otherwise}.",
        "its section or its line changes within a span",
        end.beam,
        other,
    )


def _undecided(beams: Sequence[Beam]) -> str:
    *names, last = sorted(beam.name for beam in beams)
    return Fault(
        f"Beams {', '.join(names)} and {last} meet at a corner with no column under it. "
        "Mark as carried the one that rests on the other, and only that one.",
        "it meets other beams at a corner with no support",
        *beams,
    )
