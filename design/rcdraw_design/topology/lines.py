"""Beams joined into lines, with their supports and what rests on them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, count

import numpy as np

from rcdraw_design.model.frame import Line, Load, Span, Support
from rcdraw_design.model.structure import Beam, Kind, Point, Structure, Upright
from rcdraw_design.topology.plan import TOUCH, Fault, Outline, Strip, band, place, shared_height, tidy
from rcdraw_design.topology.seats import End, Seat, Seats

SHARED_WEB = 150.0
"""The width and depth that two webs must have in common for bars to run from one into the other."""
PARALLEL = 0.003
"""Sine of the largest kink within a line: the error of coordinates rounded to the centimetre."""
IN_PLANE = math.cos(math.radians(30))
ALONG_Y = math.sin(math.radians(5))

Links = dict[tuple[str, int], End]


def find_lines(structure: Structure, seats: Seats, problems: list[str]) -> list[Line]:
    chains = list(_chains(structure.beams, _links(structure, seats, problems)))
    names = _unique([chain[0].beam.line for chain in chains], {upright.stack for upright in structure.uprights})
    return [_line(name, chain, seats) for name, chain in zip(names, chains, strict=True)]


def web(line: Line, span: Span) -> Strip:
    """The strip of a span, in which x is the line's."""
    (x, y, _), (cos, sin, _) = line.origin.tolist(), line.axes[0].tolist()
    return Strip((x - span.offset * sin, y + span.offset * cos), (cos, sin), span.beam.profile.b / 2)


def _links(structure: Structure, seats: Seats, problems: list[str]) -> Links:
    """For each end at which a line goes on, the end that it goes on with."""
    meetings: dict[tuple[str, int, str], list[End]] = defaultdict(list)
    for end in (End(beam, side) for beam in structure.beams for side in (0, 1)):
        seat = seats[end.key]
        if seat.kind != "free" and not _in_wall_plane(end.beam, seat, structure):
            meetings[seat.name, seat.bearing, end.beam.storey].append(end)
    links: Links = {}
    for ends in meetings.values():
        pairs = [(width, a, b) for a, b in combinations(ends, 2) if (width := _shared_width(a, b))]
        for _, a, b in sorted(pairs, key=lambda pair: -pair[0]):
            if a.key not in links and b.key not in links:
                links[a.key], links[b.key] = b, a
                if seats[a.key].kind == "beam" and not (a.beam.carried or b.beam.carried):
                    problems.append(_undecided_crossing(a, b, seats[a.key].name))
    return links


def _in_wall_plane(beam: Beam, seat: Seat, structure: Structure) -> bool:
    wall = structure.members[seat.name] if seat.kind == "wall" else None
    return isinstance(wall, Upright) and abs(wall.plan_axes[1] @ beam.direction) > IN_PLANE


def _shared_width(a: End, b: End) -> float:
    """The width that two ends at one support have in common; zero unless one continues the other."""
    first, second = Strip.of(a.beam), Strip.of(b.beam)
    if first.sine(second) > PARALLEL or (a.beam.direction @ b.beam.direction > 0) == (a.side == b.side):
        return 0.0
    y = first.local(b.point)[1]
    width = min(first.half, y + second.half) - max(-first.half, y - second.half)
    wide = width > min(SHARED_WEB, a.beam.profile.b, b.beam.profile.b) - TOUCH / 2
    deep = shared_height(a.beam, b.beam) > min(SHARED_WEB, a.beam.profile.h, b.beam.profile.h) - TOUCH / 2
    return width if wide and deep else 0.0


def _undecided_crossing(a: End, b: End, other: str) -> str:
    return Fault(
        f"Beams {a.beam.name} and {b.beam.name} cross {other} at {place(a.point)} with no column there. Mark them as "
        f"carried if they rest on {other}; otherwise join them into one beam, and split {other} and mark it as "
        "carried.",
        "it crosses a beam, and neither can carry the other",
        a.beam,
        b.beam,
    )


def _chains(beams: Sequence[Beam], links: Links) -> Iterator[list[End]]:
    """Each line as the left ends of its spans."""
    seen: set[str] = set()
    for beam in beams:
        if beam.name in seen:
            continue
        seen.add(beam.name)
        cos, sin = beam.direction
        chain = [End(beam, int(sin < 0 if abs(cos) < ALONG_Y else cos < 0))]
        while (before := links.get(chain[0].key)) and before.beam.name not in seen:
            seen.add(before.beam.name)
            chain.insert(0, before.other)
        while (after := links.get(chain[-1].other.key)) and after.beam.name not in seen:
            seen.add(after.beam.name)
            chain.append(after)
        yield chain


def _unique(names: Sequence[str], reserved: set[str]) -> Iterator[str]:
    """Names that differ even as file names, where case may not count."""
    taken, wanted = {name.casefold() for name in reserved}, {name.casefold() for name in names}
    suffixes: dict[str, Iterator[int]] = defaultdict(lambda: count(2))
    for name in names:
        free = name
        while free.casefold() in taken or (free != name and free.casefold() in wanted):
            free = f"{name}_{next(suffixes[name])}"
        taken.add(free.casefold())
        yield free


def _line(name: str, chain: Sequence[End], seats: Seats) -> Line:
    x, y = (sum(end.other.point[axis] - end.point[axis] for end in chain) for axis in (0, 1))
    cos, sin = x / math.hypot(x, y), y / math.hypot(x, y)
    axis = Strip(chain[0].point, (cos, sin), 0.0)
    offsets = [tidy((axis.local(end.point)[1] + axis.local(end.other.point)[1]) / 2) for end in chain]
    webs = [Strip(axis.world(0, y), (cos, sin), end.beam.profile.b / 2) for end, y in zip(chain, offsets, strict=True)]
    ends = [*chain, chain[-1].other]
    supports = [_support(seats[end.key], end.point, webs[max(i - 1, 0) : i + 1]) for i, end in enumerate(ends)]
    spans = []
    for i, end in enumerate(chain):
        start, stop = (tidy(axis.local(point)[0]) for point in (end.point, end.other.point))
        spans.append(Span(end.beam, start, stop, bool(end.side), offsets[i], supports[i], supports[i + 1]))
    axes = np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]]) + 0.0
    return Line(name, chain[0].beam.storey, np.array([*axis.origin, 0.0]), axes, tuple(spans))


def _support(seat: Seat, point: Point, webs: Sequence[Strip]) -> Support:
    """`webs` are those of the one or two spans that meet there, in order."""
    tip = tidy(webs[0].local(point)[0])
    if seat.kind == "free":
        return Support("free", "", (tip, tip), (tip, tip))
    reached = [strip.faces(seat.outline) for strip in webs]
    stretches = [faces for faces in reached if faces] or [(tip, tip)]
    faces = min(low for low, _ in stretches), max(high for _, high in stretches)
    # An axis that passes beside the support takes its moment where the web meets it.
    crossings = [strip.crossing(seat.outline) or own or faces for strip, own in zip(webs, reached, strict=True)]
    low, high = crossings[0][0], crossings[-1][1]
    return Support(seat.kind, seat.name, faces, (min(low, high), max(low, high)), seat.built_in)


Burden = tuple[Kind, str, Outline]
"""The kind, name and outline of something that rests on a beam."""


def carried_beams(lines: Sequence[Line]) -> dict[str, list[Burden]]:
    """By the name of the beam that they rest on."""
    burdens: dict[str, list[Burden]] = defaultdict(list)
    for span in (span for line in lines for span in line.spans):
        for support in (span.left, span.right):
            if support.kind == "beam":
                burdens[support.name].append(("beam", span.beam.name, band(span.beam)))
    return burdens


def loaded(line: Line, burdens: Mapping[str, Sequence[Burden]]) -> Line:
    """The line with its loads. A free tip moves out to the far face of what rests on it."""
    spans = []
    for span in line.spans:
        if resting := burdens.get(span.beam.name):
            strip = web(line, span)
            loads = [Load(kind, name, faces) for kind, name, outline in resting if (faces := strip.faces(outline))]
            reached = [span.start, span.end, *(x for load in loads for x in load.faces)]
            left, right = _moved(span.left, min(reached)), _moved(span.right, max(reached))
            span = replace(span, left=left, right=right, loads=tuple(sorted(loads, key=lambda load: load.faces)))
        spans.append(span)
    return replace(line, spans=tuple(spans))


def _moved(support: Support, tip: float) -> Support:
    return replace(support, faces=(tip, tip), bearing=(tip, tip)) if support.kind == "free" else support
