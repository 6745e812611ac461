"""Which beams rest on which, and the spans that follow from it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from rcdraw.imports.framing.parts import Part, size_fault, whole
from rcdraw.imports.framing.reaches import JOINT, STUB, Reach, Stop, bearing_at, within
from rcdraw.imports.model import leave_out
from rcdraw.reading.limits import LONGEST, SHORTEST
from rcdraw_design.model.structure import Beam, Point
from rcdraw_design.topology.plan import SHALLOW, Strip


@dataclass(frozen=True)
class _Meeting:
    """Where one reach meets another, as the first sees it."""

    at: float
    faces: tuple[float, float]
    end: int | None
    """The loose end that lies there; None where the reach goes on."""


Meetings = dict[Reach, dict[Reach, _Meeting]]


def rest_on_one_another(reaches: Sequence[Reach]) -> int:
    """Adds a stop wherever a reach is carried. Returns at how many crossings stiffness had to decide."""
    meetings = _meetings(reaches)
    rounds = _rounds(reaches, meetings)
    doubtful = 0
    for reach, others in meetings.items():
        for other, meeting in others.items():
            theirs = meetings[other][reach]
            if rounds[reach] != rounds[other]:
                carried = rounds[reach] > rounds[other]
            elif (meeting.end is None) != (theirs.end is None):
                carried = theirs.end is None
            else:
                carried = (_stiffness(reach), reaches.index(other)) < (_stiffness(other), reaches.index(reach))
                doubtful += carried
            _stop(reach, meeting, carried)
    for reach in reaches:
        reach.stops.sort(key=lambda stop: stop.at)
    return doubtful


def _stop(reach: Reach, meeting: _Meeting, carried: bool) -> None:
    stop = Stop(meeting.at, meeting.faces, carried=True) if carried else Stop.loose(meeting.at)
    if meeting.end is not None:
        if not reach.stops[meeting.end].held:
            reach.stops[meeting.end] = stop
    elif carried and not any(other.held and abs(other.at - stop.at) < STUB for other in reach.stops):
        reach.stops.append(stop)


def _stiffness(reach: Reach) -> float:
    length = max(reach.stops[1].at - reach.stops[0].at, 1.0)
    return float(f"{reach.profile.b * (reach.profile.h / length) ** 3:.2g}")


def _meetings(reaches: Sequence[Reach]) -> Meetings:
    plans = [shapely.Polygon(r.strip.rectangle(r.stops[0].at - JOINT, r.stops[1].at + JOINT)) for r in reaches]
    meetings: Meetings = {reach: {} for reach in reaches}
    for i, j in sorted(shapely.STRtree(plans).query(plans, "intersects").T.tolist()) if plans else ():
        a, b = reaches[i], reaches[j]
        touching = min(a.top, b.top) > max(a.top - a.profile.h, b.top - b.profile.h) - 1
        if i < j and touching and a.strip.sine(b.strip) >= SHALLOW:
            first, second = _meeting(a, b), _meeting(b, a)
            if first and second:
                meetings[a][b], meetings[b][a] = first, second
    return meetings


def _meeting(reach: Reach, other: Reach) -> _Meeting | None:
    """None where they meet within a support."""

    def crossing(own_side: float, their_side: float) -> float:
        first, second = (other.strip.local(reach.strip.world(x, own_side))[1] - their_side for x in (0.0, 1000.0))
        return 1000 * first / (first - second)

    low, high = sorted(crossing(0.0, side * other.strip.half) for side in (-1, 1))
    at, (left, right) = crossing(-reach.offset, -other.offset), reach.stops
    if (left.held and low + high < 2 * left.faces[1] + 1) or (right.held and low + high > 2 * right.faces[0] - 1):
        return None
    near = [
        end for end, gap in enumerate((low - left.at, right.at - high)) if gap <= STUB and not reach.stops[end].held
    ]
    return _Meeting(at, (low, high), min(near, key=lambda end: abs(reach.stops[end].at - at), default=None))


def _rounds(reaches: Sequence[Reach], meetings: Meetings) -> dict[Reach, float]:
    """The order in which they become able to stand: on two supports or, failing that, as cantilevers."""
    firm = {reach: sum(stop.held for stop in reach.stops) for reach in reaches}
    rounds = dict.fromkeys(reaches, math.inf)
    for number in range(len(reaches)):
        waiting = [reach for reach in reaches if rounds[reach] == math.inf]
        ready = [r for r in waiting if firm[r] + sum(rounds[other] < number for other in meetings[r]) >= 2]
        cantilevers = [reach for reach in waiting if firm[reach]]
        ready = ready or [r for r in cantilevers if not all(firm[other] for other in meetings[r])] or cantilevers
        if not ready:
            break
        rounds.update(dict.fromkeys(ready, number))
    return rounds


def spans_of(reach: Reach, storey: str) -> Iterator[Part]:
    for left, right in pairwise(reach.stops):
        girders = within(reach.strip, reach.girders, (left.faces[1], right.faces[0]))
        points = reach.point(left), reach.point(right)
        length = math.dist(*points)
        fault = size_fault(reach.profile, "beam")
        if not SHORTEST <= length <= LONGEST:
            fault = fault or f"its span is not from {SHORTEST / 1000:g} to {LONGEST / 1000:g} m"
        if fault or not girders:
            leave_out((element for girder in girders for element in girder.elements), fault)
            continue
        (x0, y0), (x1, y1) = points
        line = Strip(points[0], ((x1 - x0) / length, (y1 - y0) / length), 0.0)
        start, end = (line.world(x, round(reach.offset)) for x in (0.0, length))
        name = f"beam {storey} {points} {id(reach)}"
        beam = Beam(name, storey, "line", start, end, reach.top, reach.profile, left.carried or right.carried)
        bearings = [bearing for stop in (left, right) if (bearing := bearing_at(reach, stop, storey))]
        yield Part(beam, [*girders], points, (left.held, right.held), bearings)


def distinct(spans: Iterable[Part]) -> list[Part]:
    """Of two spans between the same points, the second takes the ends of its own web for its points."""
    found: dict[tuple[Point, ...], Part] = {}
    for span in spans:
        if span.points in found and isinstance(span.member, Beam) and not span.bearings:
            span.points = whole(span.member.start), whole(span.member.end)
        if found.setdefault(span.points, span) is not span:
            leave_out(span.elements, "it runs between the same points as another beam")
    return list(found.values())
