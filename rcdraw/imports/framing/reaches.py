"""From the level pieces of one floor to the stretches between uprights, bearings and loose ends."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely

from rcdraw.imports.framing.parts import GAP, Bearing, Part, chains, rises, whole
from rcdraw.imports.model import Girder, Prop, leave_out
from rcdraw.project.geometry.walls import PARALLEL
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.structure import Flange, Point, Profile, Upright
from rcdraw_design.topology.plan import GRAZE, Strip, footprint

JOINT = 100.0
"""A beam that stops this far short of a support rests on it."""
STUB = 200.0
"""What runs this far past a support is no cantilever."""
WIDEST_BEARING = 1200.0
END_BEARING = 500.0
"""Of a wall that is left out, for a beam in its plane."""


@dataclass(frozen=True)
class Stop:
    """The end of a span. Positions are along its strip."""

    at: float
    faces: Interval
    held: bool = True
    node: Point | None = None
    bearing: Prop | None = None
    body: object = None
    """What a beam in the plane of a wall has at both ends of that wall."""
    carried: bool = False

    @classmethod
    def loose(cls, at: float) -> "Stop":
        return cls(at, (at, at), held=False)


@dataclass(eq=False)
class Reach:
    strip: Strip
    girders: Sequence[Girder]
    stops: list[Stop]
    """Its two ends, and later the beams that carry it."""
    offset: float = field(init=False)
    """How far its web lies to the left of its points."""

    def __post_init__(self) -> None:
        offsets = [-self.strip.local(stop.node)[1] for stop in self.stops if stop.node]
        self.offset = min(offsets, key=abs, default=0.0)
        if abs(self.offset) > self.strip.half:
            self.offset = 0.0

    @property
    def profile(self) -> Profile:
        return self.girders[0].profile

    @property
    def top(self) -> float:
        return float(round(self.girders[0].top))

    def point(self, stop: Stop) -> Point:
        on_line = stop.node and abs(self.strip.local(stop.node)[1] + self.offset) < 1.5
        return stop.node if stop.node and on_line else whole(self.strip.world(stop.at, -self.offset))


def runs_of(girders: Sequence[Girder]) -> list[list[Girder]]:
    """Equal pieces end to end, each turned towards rising x or y."""

    def alike(a: Girder, b: Girder) -> bool:
        strip = _strip([a])
        in_line = strip.sine(_strip([b])) < 0.005 and min(abs(strip.local(p)[1]) for p in (b.start, b.end)) < 10
        return a.profile == b.profile and abs(a.top - b.top) < 10 and in_line

    turned = [girder if rises(girder.start, girder.end) else reverse(girder) for girder in girders]
    return chains(turned, np.array([[(*g.start, g.top), (*g.end, g.top)] for g in turned]), alike)


def reverse(girder: Girder) -> Girder:
    return replace(girder, start=girder.end, end=girder.start, profile=mirrored(girder.profile))


def mirrored(profile: Profile) -> Profile:
    flange = profile.flange
    return replace(profile, flange=flange and Flange(flange.depth, flange.right, flange.left))


def _strip(run: Sequence[Girder]) -> Strip:
    heading = np.subtract(run[0].end, run[0].start)
    start = min((girder.start for girder in run), key=lambda point: heading @ point)
    end = max((girder.end for girder in run), key=lambda point: heading @ point)
    x, y = (np.subtract(end, start) / math.dist(start, end)).tolist()
    if min(abs(x), abs(y)) * math.dist(start, end) < 1.5:
        return Strip(whole(start), (float(round(x)), float(round(y))), run[0].profile.b / 2)
    return Strip(start, (x, y), run[0].profile.b / 2)


def reaches_of(runs: Sequence[Sequence[Girder]], uprights: Sequence[Part], props: Sequence[Prop]) -> Iterator[Reach]:
    """`uprights` are those whose heads are at this floor."""
    outlines = [
        *(footprint(part.member) for part in uprights if isinstance(part.member, Upright)),
        *(p.outline for p in props),
    ]
    tree = shapely.STRtree([shapely.Polygon(outline) for outline in outlines])
    for run in runs:
        strip, bottom = _strip(run), run[0].top - run[0].profile.h
        length = max(strip.local(girder.end)[0] for girder in run)
        stops: list[Stop] = []
        for index in sorted(
            tree.query(shapely.Polygon(strip.rectangle(-JOINT, length + JOINT)), "intersects").tolist()
        ):
            faces = strip.faces(outlines[index])
            if faces is None or strip.grip(outlines[index]) <= GRAZE:
                continue
            if index < len(uprights):
                stops += _on_upright(strip, faces, uprights[index])
            elif (prop := props[index - len(uprights)]).bottom < bottom and prop.top > bottom - GAP:
                found = _on_prop(faces, prop, length)
                stops += [new for new in found if not any(_overlap(new.faces, old.faces) for old in stops)]
        yield from _between(strip, run, length, sorted(stops, key=lambda stop: stop.at))


def _overlap(first: Interval, second: Interval) -> bool:
    return first[0] < second[1] + STUB and second[0] < first[1] + STUB


def _on_upright(strip: Strip, faces: Interval, part: Part) -> list[Stop]:
    along = [strip.local(point)[0] for point in part.points]
    if len(part.points) == 1:
        inside = faces[0] - GRAZE <= along[0] <= faces[1] + GRAZE
        return [Stop(along[0], faces, node=part.points[0]) if inside else Stop(sum(faces) / 2, faces)]
    (_, first), (_, second) = (strip.local(point) for point in part.points)
    if abs(first - second) <= PARALLEL * math.dist(*part.points):
        (low, start), (high, end) = sorted(zip(along, part.points, strict=True))
        return [Stop(low, (faces[0], low), node=start, body=part), Stop(high, (high, faces[1]), node=end, body=part)]
    for at, aside, point in zip(along, (first, second), part.points, strict=True):
        if abs(aside) <= strip.half and faces[0] <= at <= faces[1]:
            return [Stop(at, faces, node=point)]
    crossing = along[0] + (along[1] - along[0]) * first / (first - second)
    return [Stop(min(max(crossing, faces[0]), faces[1]), faces)]


def _on_prop(faces: Interval, prop: Prop, length: float) -> list[Stop]:
    """A beam stops at a wall of concrete. Masonry that runs under it is taken for infill, except at its ends."""
    low, high = faces
    if high - low <= WIDEST_BEARING:
        return [Stop((low + high) / 2, faces, bearing=prop)]
    ends = [
        Stop(sum(own) / 2, own, bearing=prop, body=prop)
        for own in ((low, low + END_BEARING), (high - END_BEARING, high))
    ]
    return (
        ends
        if prop.built_in
        else [
            stop
            for stop, used in zip(ends, (high > length - JOINT and low > 0, low < JOINT and high < length), strict=True)
            if used
        ]
    )


def _between(strip: Strip, run: Sequence[Girder], length: float, stops: list[Stop]) -> Iterator[Reach]:
    if not stops or stops[0].faces[0] > STUB:
        stops.insert(0, Stop.loose(0.0))
    if not stops[-1].held or stops[-1].faces[1] < length - STUB:
        stops.append(Stop.loose(length))
    used: set[Girder] = set()
    for left, right in pairwise(stops):
        if left.body is None or left.body is not right.body:
            own = within(strip, run, (left.faces[1], right.faces[0]))
            used.update(own)
            if own:
                yield Reach(strip, own, [left, right])
    if not used:
        leave_out((element for girder in run for element in girder.elements), "it lies within a wall or a column")


def within(strip: Strip, girders: Sequence[Girder], stretch: Interval) -> list[Girder]:
    """Those that reach into a stretch, in order."""
    extents = {girder: (strip.local(girder.start)[0], strip.local(girder.end)[0]) for girder in girders}
    inside = (g for g, (low, high) in extents.items() if min(high, stretch[1]) - max(low, stretch[0]) > 1)
    return sorted(inside, key=lambda girder: extents[girder])


def bearing_at(reach: Reach, stop: Stop, storey: str) -> Bearing | None:
    if stop.bearing is None:
        return None
    width = float(round(max(stop.faces[1] - stop.faces[0], 100.0)))
    return Bearing(reach.point(stop), storey, width, stop.bearing.built_in, stop.bearing.measured)
