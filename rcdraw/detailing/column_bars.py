"""The main bars of a stack: starters, one lap a storey, cranks or dowels where the section steps, and closures."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.detailing.bending import LENGTH_STEP, Bent, Corner, bent_bars
from rcdraw.detailing.hooks.closures import Head, Stem, closures
from rcdraw.detailing.rods import Pose, Rods, Room
from rcdraw.detailing.site import Site
from rcdraw_design.beams.layout import CRANK_SLOPE, SLACK
from rcdraw_design.checking.checks import next_size
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.layout import LiftBars, StackLayout
from rcdraw_design.columns.steps import CRANK_MARGIN, IN_LINE
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.structure import Array, Point

FOOT = 10.0
"""Diameters of the foot on which a starter stands."""
FREE_HEAD = 300.0
"""How far below a head with no beams the closures may turn."""
ABOVE_FLOOR = 10.0
"""Where a lap at the floor starts."""


@dataclass(frozen=True, eq=False)
class _Bar:
    """It lies in the plane of the stack's x and of `direction`, in which its `corners` are measured from `point`."""

    diameter: int
    point: Point
    direction: Point
    corners: list[Corner]
    closed: int | None = None
    """The lift at whose head it is still to be closed off; -1 for the beam that carries the stack."""
    stretch: float = 1.0

    @property
    def path(self) -> list[tuple[float, float, float]]:
        (y, z), (dy, dz) = self.point, self.direction
        return [(x, y + offset * dy, z + offset * dz) for x, offset in self.corners]

    def bent(self, mandrel: float) -> Bent:
        mandrels = (mandrel,) * (len(self.corners) - 2)
        return Bent(tuple(self.corners), self.diameter, mandrels, self.stretch, self.point, self.direction)


@dataclass(frozen=True, eq=False)
class StackBars:
    layout: StackLayout
    lifts: tuple[LiftDemand, ...]

    def _length(self, index: int, diameter: int, lap: bool) -> float:
        bond, factor = self.lifts[index].context.code.bond, self.lifts[index].anchorage_factor
        return float((bond.lap if lap else bond.anchorage)(diameter, bond.strength(diameter), factor=factor).value)

    def _mandrel(self, diameter: int) -> float:
        return float(self.lifts[0].context.code.bond.mandrel(diameter).value)

    def _points(self, index: int, diameter: int) -> list[Point]:
        return _pairs(self.layout.lifts[index].pattern.points(diameter) + self.layout.stack.centre(index))

    @cached_property
    def _offsets(self) -> list[float]:
        return [_offset(bars) for bars in self.layout.lifts]

    def _at_floor(self, index: int) -> bool:
        return index > 0 and self.layout.steps[index - 1].at_floor

    @cached_property
    def laps(self) -> list[Interval]:
        return [self._lap(index) for index in range(len(self.lifts))]

    def _lap(self, index: int) -> Interval:
        """Just above the critical zone at the foot if there is room, and otherwise as high as it can be."""
        bars, lift = self.layout.lifts[index], self.lifts[index]
        length, (foot, head) = next_size(self._length(index, max(bars.foot, bars.head), lap=True)), lift.bounds
        crank = CRANK_SLOPE * self._offsets[index] + SLACK + 20
        height = next_size(lift.critical_length + crank)
        if self._at_floor(index):
            height = ABOVE_FLOOR
        elif height + length + SLACK > head - foot - lift.critical_length:
            height = max(min(height, SLACK * ((head - foot - length - SLACK) / 2 // SLACK + 2)), next_size(crank))
        return foot + height, foot + height + length

    @property
    def footing(self) -> tuple[float, float]:
        """The depth and the margin of the stub that holds the starters."""
        diameter, cover = self.layout.lifts[0].foot, self.lifts[0].context.code.basis.cover
        return next_size(self._embedment + diameter + max(cover, 50)), next_size(self._foot + SLACK + cover)

    @property
    def _embedment(self) -> float:
        """The straight part alone anchors a starter, as a bend does not help in compression."""
        diameter = self.layout.lifts[0].foot
        return next_size(self._length(0, diameter, lap=False) + self._mandrel(diameter) / 2)

    @property
    def _foot(self) -> float:
        diameter = self.layout.lifts[0].foot
        return next_size(FOOT * diameter + self._mandrel(diameter) / 2)

    def _to_lap(self, index: int, offset: float = 0.0) -> list[Corner]:
        """The upper end of a bar that comes into a lift at `offset` in its plane."""
        start, end = self.laps[index]
        if self._at_floor(index):
            return [(end, offset)]
        inside, finish = self._offsets[index], start - SLACK - 10
        return [(finish - CRANK_SLOPE * inside, offset), (finish, offset + inside), (end, offset + inside)]

    def _starters(self) -> Iterator[_Bar]:
        bars, level, carrier = self.layout.lifts[0], self.lifts[0].upright.bottom, self.layout.stack.carrier
        if carrier:
            corners = [(carrier.bottom + self.lifts[0].context.code.basis.cover + bars.foot, 0.0)]
        else:
            corners = [(level - self._embedment, -self._foot), (level - self._embedment, 0.0)]
        for point, inward in zip(self._points(0, bars.foot), _pairs(bars.pattern.inward), strict=True):
            yield _Bar(bars.foot, point, inward, corners + self._to_lap(0), -1 if carrier else None)

    def _storey(self, index: int) -> Iterator[_Bar]:
        """The bars that start at the lap of a lift, and the dowels that come in at its head."""
        bars, lift, start = self.layout.lifts[index], self.lifts[index], (self.laps[index][0], 0.0)
        points, going_on = self._points(index, bars.head), {}
        if index < len(self.layout.steps):
            step, above = self.layout.steps[index], self.layout.lifts[index + 1]
            inside = self._offsets[index + 1] * step.at_floor
            landings = _pairs(step.landings(above.foot, inside) + self.layout.stack.centre(index))
            going_on = {lower: upper for upper, lower in step.sources.items()}
            farthest = max((math.dist(landings[upper], points[lower]) for lower, upper in going_on.items()), default=0)
            finish = lift.upright.top - CRANK_MARGIN
            begin = max(finish - CRANK_SLOPE * farthest, lift.lift.soffit + CRANK_MARGIN)
            for number, (landing, inward) in enumerate(zip(landings, _pairs(above.pattern.inward), strict=True)):
                if number not in step.sources:
                    bottom = lift.upright.top - next_size(self._length(index + 1, above.foot, lap=True))
                    yield _Bar(above.foot, landing, inward, [(bottom, 0.0), *self._to_lap(index + 1)])
                    continue
                point = points[step.sources[number]]
                dy, dz, apart = landing[0] - point[0], landing[1] - point[1], math.dist(landing, point)
                direction = (dy / apart, dz / apart) if step.at_floor else inward
                offset = dy * direction[0] + dz * direction[1]
                crank = [(begin, 0.0), (finish, offset)] if abs(offset) > IN_LINE else []
                yield _Bar(bars.head, point, direction, [start, *crank, *self._to_lap(index + 1, offset * bool(crank))])
        top = (lift.upright.top - lift.context.code.basis.cover - bars.head / 2, 0.0)
        for number, (point, inward) in enumerate(zip(points, _pairs(bars.pattern.inward), strict=True)):
            if number not in going_on:
                yield _Bar(bars.head, point, inward, [start, top], index, float(self._at_floor(index)))

    @cached_property
    def _bars(self) -> list[_Bar]:
        return [*self._starters(), *(bar for index in range(len(self.lifts)) for bar in self._storey(index))]

    @cached_property
    def _draft(self) -> Rods:
        return _rods(self._bars)

    def draft(self) -> Rods:
        """The room that the bars take before they are closed off, in the world."""
        stack = self.layout.stack
        return self._draft.moved(lambda points: points @ stack.axes + stack.origin)

    def bars(self, site: Site, shadows: Mapping[str, Rods]) -> list[Bars]:
        bars = [bar for bar in self._bars if bar.closed is None]
        for index in sorted({bar.closed for bar in self._bars if bar.closed is not None}):
            bars += self._closed([bar for bar in self._bars if bar.closed == index], index, site, shadows)
        bars.sort(key=lambda bar: round(float(bar.corners[0][0]), -2))
        mandrels = {size: self._mandrel(size) for size in {bar.diameter for bar in bars}}
        return bent_bars(self.layout.stack, [bar.bent(mandrels[bar.diameter]) for bar in bars])

    def _closed(self, bars: list[_Bar], index: int, site: Site, shadows: Mapping[str, Rods]) -> Iterator[_Bar]:
        """At the head of a lift, or at the foot of a stack that stands on a beam."""
        stack, lift, at_head, diameter = self.layout.stack, self.lifts[max(index, 0)], index >= 0, bars[0].diameter
        upright, code, centre, sense = lift.upright, lift.context.code, stack.centre(lift.index), 1 if at_head else -1
        face, needed = lift.lift.soffit if at_head else upright.bottom, self._length(lift.index, diameter, lap=False)
        if at_head and not lift.lift.arms:
            face, needed = upright.top - FREE_HEAD, 0.0
        deepest = abs(bars[0].corners[-at_head][0] - face) - 1
        pose = Pose(np.array([face, *centre]) @ stack.axes + stack.origin, stack.axes * [[sense], [1], [1]])
        high = np.array([deepest + 50, upright.profile.b / 2, upright.profile.h / 2])
        low = np.array([-1000.0, *-high[1:]])
        closing = np.repeat([bar.closed == index for bar in self._bars], [len(bar.corners) - 1 for bar in self._bars])
        own = self._draft.only(np.flatnonzero(~closing)).moved(lambda x: (x - (face, *centre)) * (sense, 1, 1))
        links = shadows[upright.name].moved(lambda points: points - centre)
        points = _pairs((np.array([bar.point for bar in bars]) - centre).round(2))
        head = Head(
            code,
            diameter,
            math.ceil(needed),
            deepest,
            LENGTH_STEP * (at_head and bars[0].stretch),
            tuple(Stem(point, bar.direction, at_head) for point, bar in zip(points, bars, strict=True)),
            Room.inside(upright.profile.outline, code.basis.cover + self.layout.link, (-np.inf, np.inf)),
            links.drawn_out(0, (-1000.0, deepest) if at_head else (-1000.0, 0.0)).settled(low, high),
            Rods.joined([site.near(pose, low, high, without=stack.name), own]).settled(low, high),
        )
        for bar, (form, direction) in zip(bars, closures(head), strict=True):
            turned = [(face + sense * u, v) for u, v in form.corners]
            corners = bar.corners[:-1] + turned if at_head else turned[::-1] + bar.corners[1:]
            yield replace(bar, corners=corners, direction=direction)


@lru_cache(maxsize=256)
def _offset(bars: LiftBars) -> float:
    """By how much the lower bars of a lap lie inside the upper ones."""
    further_in = ((bars.pattern.points(bars.head) - bars.pattern.points(bars.foot)) * bars.pattern.inward).sum(axis=1)
    return math.ceil(further_in.max() + (bars.foot + bars.head) / 2 + 0.4)


def _pairs(points: Array) -> list[Point]:
    return [(y, z) for y, z in points.tolist()]


def _rods(bars: list[_Bar]) -> Rods:
    rows = [(*start, *end, bar.diameter / 2) for bar in bars for start, end in pairwise(bar.path)]
    table = np.array(rows).reshape(-1, 7)
    return Rods(table[:, :3], table[:, 3:6], table[:, 6])
