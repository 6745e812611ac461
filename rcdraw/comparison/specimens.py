"""Typical sections, cut through the cage. Members are chosen by their place, so that variants show the same ones."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw.cage.breakdown import placed_in
from rcdraw.cage.model import LINKS, Bars
from rcdraw.cage.survey import SET_REACH
from rcdraw.model import Design
from rcdraw_design.model.frame import Assembly, Frame, Interval, Line
from rcdraw_design.model.structure import Array, Member, Profile

PLACES = ("beam_end", "beam_middle", "column_foot", "column_middle", "wall_foot")
LINK_ROLES = (*LINKS, "horizontal")


@dataclass(frozen=True, eq=False)
class Specimen:
    """Coordinates are the y and z of the member, about the centre of its web."""

    member: str
    profile: Profile
    bars: Array
    """y, z and diameter."""
    links: tuple[Array, ...]
    bar_labels: tuple[str, ...]
    """Of a beam's top, sides and bottom, or of all the bars of an upright."""
    link_label: str


def specimens(design: Design) -> dict[str, Specimen]:
    found = {}
    for place, host, member, centre, x, stretch in _places(design.project.frame):
        bars = design.cage.by_host.get(host.name, [])
        placed = placed_in(design, host)
        cut = placed.cut(np.array([x]))
        used = cut.areas[0] > 0
        dots = np.column_stack([cut.points[0, used] - centre, placed.diameters[used]])
        links, label = _links(host, bars, x, stretch)
        bands = np.digitize(dots[:, 1], np.array([0.1, -0.1]) * member.profile.h) * isinstance(host, Line)
        labels = tuple(_counted(dots[bands == band, 2]) for band in np.unique(bands))
        found[place] = Specimen(member.name, member.profile, dots, tuple(p - centre for p in links), labels, label)
    return found


def _places(frame: Frame) -> Iterator[tuple[str, Assembly, Member, Array, float, Interval]]:
    """The longest span of the lowest floor, the lowest column nearest to the middle, and the longest lowest wall."""
    structure = frame.structure
    levels = {storey.name: storey.level for storey in structure.storeys}
    if structure.beams:
        beam = min(structure.beams, key=lambda beam: (levels[beam.storey], beam.secondary, -round(beam.length)))
        line, index = frame.spans[beam.name]
        span, centre = line.spans[index], np.array([line.spans[index].offset, (beam.top + beam.bottom) / 2])
        inner = span.left.kind == "free" or (index + 1 < len(line.spans) and span.right.kind != "free")
        yield "beam_end", line, beam, centre, span.faces[inner] + (-100 if inner else 100), span.faces
        yield "beam_middle", line, beam, centre, sum(span.faces) / 2, span.faces
    middle = np.mean([upright.centre for upright in structure.uprights] or [(0.0, 0.0)], axis=0)
    for kind in ("column", "wall"):
        if uprights := [upright for upright in structure.uprights if upright.kind == kind]:
            longest = kind == "wall"
            upright = min(
                uprights, key=lambda u: (u.bottom, -longest * u.profile.h, round(math.dist(u.centre, middle)))
            )
            stack, index = frame.lifts[upright.name]
            height, centre = (upright.bottom, stack.lifts[index].soffit), stack.centre(index)
            yield f"{kind}_foot", stack, upright, centre, upright.bottom + 100, height
            if kind == "column":
                yield "column_middle", stack, upright, centre, sum(height) / 2, height


def _links(host: Assembly, bars: Sequence[Bars], x: float, stretch: Interval) -> tuple[list[Array], str]:
    """The set of each role that is nearest to `x`, and the diameter and pitch of the hoops there."""
    found = [
        (at, group, origin)
        for group in bars
        if group.role in LINK_ROLES
        for at, origin in zip(host.local(group.origins)[:, 0].tolist(), group.origins, strict=True)
        if stretch[0] <= at <= stretch[1]
    ]
    drawn, labels = [], []
    for role in LINK_ROLES:
        if not (own := [link for link in found if link[1].role == role]):
            continue
        nearest, group, _ = min(own, key=lambda link: abs(link[0] - x))
        reach = 2 * SET_REACH * group.shape.diameter
        near = [(each, origin) for at, each, origin in own if abs(at - nearest) <= reach]
        drawn += [host.local(each.shape.points @ each.axes + origin)[:, 1:] for each, origin in near]
        if role != "tie":
            largest = max((each.shape for each, _ in near), key=lambda shape: shape.length)
            labels.append(f"Ø{largest.diameter}" + _pitch([at for at, each, _ in own if each.shape == largest], x))
    return drawn, ", ".join(labels)


def _pitch(levels: Sequence[float], x: float) -> str:
    """In cm, from the three gaps nearest to `x`. Equal links that lie together are one set."""
    gaps = sorted((abs((a + b) / 2 - x), b - a) for a, b in itertools.pairwise(sorted(levels)) if b - a > 35)
    return f"/{round(float(np.median([gap for _, gap in gaps[:3]])) / 5) / 2:g}" if gaps else ""


def _counted(diameters: Iterable[float]) -> str:
    return "+".join(f"{count}Ø{size:g}" for size, count in sorted(Counter(diameters).items(), reverse=True))
