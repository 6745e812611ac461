"""The main bars of a stack: starters, one lap a storey, dowels where the section steps, and closures."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.detailing.bending import Corner, bent_bar, gathered, straight_bar
from rcdraw.detailing.closures import STEP, Closure, ClosureSearch
from rcdraw.detailing.pocket import Room
from rcdraw.detailing.site import Curtain, Rods, Site
from rcdraw_design.beams.layout import CRANK_SLOPE, SLACK
from rcdraw_design.checks import next_size
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.layout import StackLayout
from rcdraw_design.frame import Interval
from rcdraw_design.structure import Array

FOOT = 10.0
"""Diameters of the foot on which a starter stands."""


@dataclass(frozen=True, eq=False)
class StackBars:
    layout: StackLayout
    lifts: tuple[LiftDemand, ...]

    def _length(self, index: int, diameter: int, lap: bool) -> float:
        bond, factor = self.lifts[index].context.code.bond, self.lifts[index].anchorage_factor
        strength = bond.strength(diameter)
        return float(
            (
                bond.lap(diameter, strength, factor=factor)
                if lap
                else bond.anchorage(diameter, strength, factor=factor)
            ).value
        )

    def _mandrel(self, diameter: int) -> float:
        return float(self.lifts[0].context.code.bond.mandrel(diameter).value)

    def _points(self, index: int, diameter: int) -> Array:
        return self.layout.lifts[index].pattern.points(diameter) + self.layout.stack.centre(index)

    def _offset(self, index: int) -> float:
        """By how much the lower bars are cranked, to lie inside the upper ones."""
        bars = self.layout.lifts[index]
        further_in = ((self._points(index, bars.head) - self._points(index, bars.foot)) * bars.pattern.inward).sum(
            axis=1
        )
        return math.ceil(further_in.max() + (bars.foot + bars.head) / 2 + 0.4)

    def lap(self, index: int) -> Interval:
        """Just above the critical zone at the foot if there is room, and otherwise as high as it can be."""
        bars, lift = self.layout.lifts[index], self.lifts[index]
        length, (foot, head) = next_size(self._length(index, max(bars.foot, bars.head), lap=True)), lift.bounds
        crank = CRANK_SLOPE * self._offset(index) + SLACK + 20
        height = next_size(lift.critical_length + crank)
        if height + length + SLACK > head - foot - lift.critical_length:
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

    def _spans(self) -> Iterator[tuple[int, int, bool, bool]]:
        """Each tier of bars: its lift, its diameter, whether it starts at that lift's lap, and if it ends in a lap."""
        for index, bars in enumerate(self.layout.lifts):
            if index == 0 or not self.layout.continues(index - 1):
                yield index, bars.foot, False, True
            yield index, bars.head, True, self.layout.continues(index)

    def _start(self, index: int, diameter: int, from_lap: bool) -> float:
        level, carrier = self.lifts[index].upright.bottom, self.layout.stack.carrier
        if from_lap:
            return self.lap(index)[0]
        if index:
            return level - next_size(self._length(index, diameter, lap=True))
        return (
            carrier.bottom + self.lifts[0].context.code.basis.cover + diameter if carrier else level - self._embedment
        )

    def draft(self) -> list[Bars]:
        """Straight bars that hold the place of the real ones in the joints."""
        bars, cover = [], self.lifts[0].context.code.basis.cover
        for index, diameter, from_lap, to_lap in self._spans():
            end = self.lap(index + from_lap)[0] if to_lap else self.lifts[index].upright.top - cover
            for point in self._points(index, diameter):
                ends = np.array([(x, *point) for x in (self._start(index, diameter, from_lap), end)])
                bars.append(straight_bar(self.layout.stack, "main", diameter, *ends))
        return gathered(bars)

    def bars(self, site: Site, shadows: Mapping[str, Rods]) -> list[Bars]:
        """Bars that end in a closure come last, so that they can miss the dowels."""
        bars: list[Bars] = []
        for index, diameter, from_lap, to_lap in sorted(self._spans(), key=lambda tier: not tier[3]):
            points, inward = self._points(index, diameter), self.layout.lifts[index].pattern.inward
            start, mandrel, carried = (
                self._start(index, diameter, from_lap),
                self._mandrel(diameter),
                self.layout.stack.carrier,
            )
            lower: list[Corner] = [(start, 0.0)]
            closures: list[tuple[Closure, Array]] = []
            if not to_lap or (carried and not index and not from_lap):
                search = self._search(index, diameter, not to_lap, site, shadows, bars)
                closures = search.find(points, inward, turning=not to_lap)
            elif not index and not from_lap:
                lower.insert(0, (start, -self._foot))
            for number, (point, direction) in enumerate(zip(points, inward, strict=True)):
                corners = lower + (self._crank(index + from_lap) if to_lap else [])
                if closures:
                    closure, direction = closures[number]
                    turned = [(search.face + search.sense * u, v) for u, v in closure.corners]
                    corners = turned[::-1] + corners[1:] if to_lap else corners + turned
                mandrels, origin, plane = (
                    [mandrel] * (len(corners) - 2),
                    np.array([0.0, *point]),
                    np.array([0.0, *direction]),
                )
                bars.append(bent_bar(self.layout.stack, corners, diameter, mandrels, origin, plane, int(to_lap)))
        return gathered(sorted(bars, key=lambda group: round(group.box[1, 2], -2)))

    def _crank(self, index: int) -> list[Corner]:
        (start, end), offset = self.lap(index), self._offset(index)
        finish = start - SLACK - 10
        return [(finish - CRANK_SLOPE * offset, 0.0), (finish, offset), (end, offset)]

    def _search(
        self, index: int, diameter: int, head: bool, site: Site, shadows: Mapping[str, Rods], own: list[Bars]
    ) -> ClosureSearch:
        """For closures at the head of a lift, or at the foot of a stack that stands on a beam."""
        stack, lift, code = self.layout.stack, self.lifts[index], self.lifts[index].context.code
        upright, cover, centre = lift.upright, code.basis.cover, self.layout.stack.centre(index)
        needed = self._length(index, diameter, lap=False)
        if head:
            face, far = lift.lift.soffit, upright.top - cover - diameter / 2 - 1
            if not lift.lift.arms:
                face, needed = upright.top - 300, 0.0
        else:
            face, far = upright.bottom, self._start(index, diameter, False)
        half = np.array([upright.profile.b, upright.profile.h]) / 2
        low, high = np.array([face - 2000, *(centre - half)]), np.array([face + 2000, *(centre + half)])
        beams = site.near(stack, low, high, without=stack.name)
        dowels = [
            Rods.along(stack.local(group.points), group.shape.diameter / 2)
            for group in own
            if group.box[0, 2] > upright.bottom
        ]
        sense, levels = np.sign(far - face), (beams.starts[:, 0] + beams.ends[:, 0]) / 2
        # The first choice is to turn just short of the far layers of the beams, where every bar finds room alike.
        layers = levels[
            (np.abs(beams.starts[:, 0] - beams.ends[:, 0]) < 0.1)
            & (np.abs(levels - far) < min(abs(far - face) / 2, 130))
        ]
        best = sense * (sense * layers).min() - sense * (diameter / 2 + 15) if len(layers) else far
        apexes = far - sense * STEP / 2 * np.arange(
            max((abs(far - face) - self._mandrel(diameter) / 2) // (STEP / 2), 1)
        )
        apexes = sorted(apexes.tolist(), key=lambda level: abs(level - best) + 40 * (sense * (level - best) > 0))
        room = Room.inside(upright.profile.outline + centre, cover + self.layout.link, (-np.inf, np.inf))
        curtain = Curtain(shadows[upright.name], 0, (-np.inf, np.inf))
        obstacles = Rods.joined([beams, *(dowels if head else ())]).within(low, high)
        return ClosureSearch(code, diameter, needed, face, apexes, room, curtain, obstacles)
