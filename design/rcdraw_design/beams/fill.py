"""Fills the lanes of one face with through bars and curtailed added bars."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from rcdraw_design.beams.lanes import Lanes
from rcdraw_design.beams.laps import hook_length
from rcdraw_design.beams.layout import SLACK, Piece
from rcdraw_design.beams.need import Need
from rcdraw_design.codes import Edition
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.materials import DIAMETERS, STEEL_DENSITY, bar_area
from rcdraw_design.model.structure import Array

WIDEST_BAY = 400.0
"""Between two legs of a stirrup. Wider beams get inner hoops, and through bars for them to hold."""
SHORTEST_GAP = 500.0
"""Between two bars in one lane."""
LAYER_PRICE, SHORTFALL_PRICE = 1.5, 100.0
"""In kg: for a bar in the second layer, and for each mm² that is missing."""
HOMELESS_PRICE = 100 * SHORTFALL_PRICE
"""For each mm² of pinned bars that find no lane."""
HOOK_PRICE = 10.0
"""In kg, for a hook twice as long as its joint has room for without doubling back."""

Track = tuple[float, int, int]
"""A lane, with the first and the last span that it runs through."""


class Recipe(NamedTuple):
    through: int
    """A diameter, as is `added`."""
    extra: int
    """Through bars beyond those that the stirrups hold."""
    added: int


@dataclass(frozen=True, eq=False)
class Filling:
    recipe: Recipe
    needed: Array
    pieces: tuple[Piece, ...]
    areas: Array
    """At each station of the line."""
    cost: float
    short: bool


def count_marks(pieces: Iterable[Piece]) -> int:
    return len({(piece.diameter, round(piece.end - piece.start), *map(type, piece.stops)) for piece in pieces})


def inner_hoops(width: float, legs: int | None = None) -> int:
    """For corner bars `width` apart, in stirrups that may be pinned to so many `legs`."""
    return max(math.ceil((width / WIDEST_BAY - 1) / 2), 0) if legs is None else legs // 2 - 1


def inner_lanes(lanes: list[float], legs: int | None) -> list[float]:
    """Those that inner hoops hold, two for each."""
    return spread(lanes[1:-1], lanes[0], lanes[-1], 2 * inner_hoops(lanes[-1] - lanes[0], legs))


def spread(lanes: list[float], low: float, high: float, count: int) -> list[float]:
    """Up to `count` of the lanes, as evenly between `low` and `high` as they can be."""
    return _nearest(lanes, _between(low, high, count))


def _between(low: float, high: float, count: int) -> list[float]:
    return [low + (high - low) * (step + 1) / (count + 1) for step in range(count)]


def _nearest(lanes: list[float], targets: list[float]) -> list[float]:
    """A different lane for each target, from the outside in, so that a symmetric choice is found if there is one."""
    left, middle, chosen = list(lanes), sum(targets) / max(len(targets), 1), []
    for target in sorted(targets, key=lambda target: -round(abs(target - middle)))[: len(lanes)]:
        chosen.append(min(left, key=lambda y: (round(abs(y - target)), -abs(y - middle))))
        left.remove(chosen[-1])
    return sorted(chosen)


@dataclass(frozen=True, eq=False)
class Face:
    """Consecutive spans whose top, or whose bottom, is at one level."""

    need: Need
    face: int
    spans: range
    lanes: Lanes
    """With corners for every span of the line."""
    levels: tuple[float, float]
    """Of the first and the second layer."""
    runs_on: tuple[bool, bool]
    """Whether its bars can go straight on into a deeper span, before and after."""

    @cached_property
    def tracks(self) -> list[Track]:
        tracks = []
        for y in self.lanes.positions:
            for inside, run in groupby(self.spans, lambda index: y in self.lanes.within(index)):  # noqa: B023
                spans = list(run)
                tracks += [(y, spans[0], spans[-1])] * inside
        return tracks

    @cached_property
    def own(self) -> slice:
        return self._stations(self.spans[0], self.spans[-1])

    def _stations(self, first: int, last: int) -> slice:
        return slice(self.need.bounds[first], self.need.bounds[last + 1])

    @cached_property
    def depths(self) -> Array:
        """Of each layer, at each station."""
        beams = [demand.span.beam for demand in self.need.demands]
        far = np.array([beam.bottom if self.face else beam.top for beam in beams])[self.need.span]
        return np.maximum(np.abs(np.array(self.levels)[:, None] - far), 1.0)

    def held_in(self, index: int) -> list[float]:
        """The lanes that the stirrups of a span need a bar in."""
        lanes = self.lanes.within(index)
        return [lanes[0], lanes[-1], *inner_lanes(lanes, self.need.legs[index])]

    @cached_property
    def _held(self) -> list[float]:
        return sorted({y for index in self.spans for y in self.held_in(index)})

    def through_lanes(self, extra: int) -> list[float]:
        held, used = self._held, sorted({y for y, *_ in self.tracks})
        targets = _between(held[0], held[-1], extra)
        return held + _nearest([y for y in used if y not in held], targets)

    def held_within(self, index: int) -> int:
        """How many of the bars that the stirrups of any span hold pass through this one."""
        low, high = self.lanes.corners[index]
        return sum(low <= y <= high for y in self._held)

    def fill(self, needed: Array, recipe: Recipe) -> Filling:
        (through, extra, added), prices = recipe, self.need.code.basis.prices
        lanes, residual, per_mm = self.through_lanes(extra), needed.copy(), STEEL_DENSITY * bar_area(added)
        pieces = [self._whole(track, through) for track in self.tracks if track[0] in lanes]
        for piece in pieces:
            residual[self.covered(piece)] -= bar_area(through)
        for layer, group in self._slots(lanes):
            if residual[self.own].max() <= 0:
                break
            worth = self._worth(layer, added)
            alike = {(p.start, p.end) for p in pieces if p.diameter == added}
            # A bar is made longer where that costs less than a mark, or than one bar more.
            stretches = (_matched(s, alike, prices.mark / per_mm) for s in self._shortfalls(group[0], residual, added))
            for start, end in _joined(stretches, self.shortest_gap(added)):
                for track in group:
                    piece = self.piece(track, layer, added, start, end)
                    covered = self.covered(piece, self.anchorage(added))
                    residual[covered] -= worth[covered]
                    pieces.append(piece)
        return self._filling(recipe, needed, pieces, residual, 0.0)

    def filling(self, recipe: Recipe, pieces: Sequence[Piece], needed: Array, homeless: float) -> Filling:
        """Of pinned bars, beside which an area of `homeless` ones has found no lane."""
        residual = needed.copy()
        for piece in pieces:
            covered = self.covered(piece, self.anchorage(piece.diameter))
            residual[covered] -= self._worth(piece.layer, piece.diameter)[covered]
        return self._filling(recipe, needed, list(pieces), residual, HOMELESS_PRICE * homeless)

    def shortest_gap(self, diameter: int) -> float:
        return max(self.need.code.basis.prices.bar / (STEEL_DENSITY * bar_area(diameter)), SHORTEST_GAP)

    def hook_price(self, diameter: int, side: int) -> float:
        """Of what a bar has beyond the face of the support at one end, unless it may run on."""
        whole = self._corner_bar(diameter)
        if self.runs_on[side] or whole.stops[side] is None:
            return 0.0
        start, end = self.need.supports[self.spans[-side] + side]
        stops = (None, whole.stops[1]) if side else (whole.stops[0], None)
        return self._price(replace(whole, start=start, end=end, stops=stops)) - self.need.code.basis.prices.bar

    def _whole(self, track: Track, diameter: int) -> Piece:
        return self.piece(track, 0, diameter, -np.inf, np.inf)

    def _corner_bar(self, diameter: int) -> Piece:
        return self._whole((self._held[0], self.spans[0], self.spans[-1]), diameter)

    def through_price(self, diameter: int) -> float:
        return self._price(self._corner_bar(diameter))

    def _worth(self, layer: int, diameter: int) -> Array:
        """The area in the first layer that a bar stands for, at each station."""
        return np.asarray(bar_area(diameter) * (1 - layer * (1 - self.depths[1] / self.depths[0]) * 1.25))

    def _filling(self, recipe: Recipe, needed: Array, pieces: list[Piece], residual: Array, penalty: float) -> Filling:
        areas = np.zeros(len(residual))
        for piece in pieces:
            areas[self.covered(piece, -SLACK)] += bar_area(piece.diameter)
        cost = self._cost(pieces, areas) + SHORTFALL_PRICE * max(residual[self.own].max(), 0)
        return Filling(recipe, needed, tuple(pieces), areas, cost + penalty, bool(residual[self.own].max() > 0))

    def _slots(self, through: list[float]) -> Iterator[tuple[int, list[Track]]]:
        """In the order of filling. The second layer begins with a pair of bars, at the sides of the stirrup."""
        middle = (self._held[0] + self._held[-1]) / 2
        tracks = sorted(self.tracks, key=lambda track: (track[1] - track[2], round(abs(track[0] - middle))))
        yield from ((0, [track]) for track in tracks if track[0] not in through)
        # In a very shallow beam it would lie among the bars of the other face, or outside the concrete.
        if (self.depths[1] < self.depths[0] / 3).all():
            return
        longest = [track for track in tracks if track[1:] == tracks[0][1:]]
        pair = sorted({min(longest), max(longest)})
        yield 1, pair
        yield from ((1, [track]) for track in tracks if track not in pair)

    def covered(self, piece: Piece, anchorage: float = 0.0) -> slice:
        """The stations at which a piece is there, or is anchored."""
        start = piece.start + (anchorage - 1) * (piece.stops[0] is None)
        end = piece.end - (anchorage - 1) * (piece.stops[1] is None)
        return slice(bisect_left(self.need.positions, start), bisect_left(self.need.positions, end))

    @cached_property
    def _anchorages(self) -> dict[int, tuple[float, float]]:
        """By diameter: for fyd, and from the face of a joint."""
        code, level = self.need.code, max(self.levels)
        in_span = float(self.need.demands[0].pour.share(code, level))
        return _anchorages(code, in_span, min(float(pour.share(code, level)) for pour in self.need.joint_pours))

    def anchorage(self, diameter: int) -> float:
        return self._anchorages[diameter][0]

    def _shortfalls(self, track: Track, residual: Array, diameter: int) -> list[Interval]:
        """Where a track needs a bar, anchorage included."""
        stations, x, length = self._stations(*track[1:]), self.need.positions, self.anchorage(diameter)
        short = np.concatenate([[False], residual[stations] > 0, [False]])
        changes = np.flatnonzero(short[1:] != short[:-1]) + stations.start
        stretches = []
        for first, after in changes.reshape(-1, 2).tolist():
            before = x[first - 1] if first and self.need.span[first - 1] == self.need.span[first] else x[first]
            beyond = x[after] if after < len(x) and self.need.span[after] == self.need.span[after - 1] else x[after - 1]
            piece = self.piece(track, 0, diameter, before - length, beyond + length)
            stretches.append((piece.start, piece.end))
        return _joined(stretches, SHORTEST_GAP)

    def piece(self, track: Track, layer: int, diameter: int, start: float, end: float) -> Piece:
        """A bar over at least that stretch. It stops neither in a support that it can pass nor just beyond."""
        (y, first, last), supports = track, self.need.supports
        ends, stops = [start, end], list[int | None]((None, None))
        for side in (1, 0, 1):
            sense, final = (1, last) if side else (-1, first)
            for index in range(first, last + 1)[::sense] if math.isfinite(ends[side]) else (final,):
                faces = supports[index + side]
                if sense * (ends[side] - faces[1 - side]) < -SLACK - 10:
                    break
                if sense * (ends[1 - side] - faces[side]) > SLACK + 10:
                    continue
                if index != final:
                    ends[side] = sense * max(sense * ends[side], sense * self._past(index, side, diameter))
                elif index == self.spans[-side] and self._can_run_on(index, side, y, diameter):
                    ends[side] = self._past(index, side, diameter)
                else:
                    ends[side], stops[side] = faces[side], index
        start = ends[0] if stops[0] is not None else 10 * round(ends[0] / 10 - 0.499)
        end = ends[1] if stops[1] is not None else 10 * round(ends[1] / 10 + 0.499)
        return Piece(self.face, layer, diameter, y, self.levels[layer], start, end, (stops[0], stops[1]))

    def _past(self, index: int, side: int, diameter: int) -> float:
        """The nearest that a bar which passes through a support may stop beyond it."""
        faces, (plain, in_joint) = self.need.supports[index + side], self._anchorages[diameter]
        sense, zone = 1 if side else -1, self.need.hinge_lengths[index, side]
        if zone is None:
            return faces[side] + sense * (plain if index == self.spans[-side] else 2 * SLACK)
        return sense * max(sense * faces[side] + zone, sense * faces[1 - side] + in_joint)

    def _can_run_on(self, index: int, side: int, y: float, diameter: int) -> bool:
        if not self.runs_on[side]:
            return False
        sense = 1 if side else -1
        (low, high), beyond = self.lanes.corners[index + sense], self.need.demands[index + sense]
        return low <= y <= high and sense * (beyond.sections[side] - self._past(index, side, diameter)) > 2 * SLACK

    def _cost(self, pieces: list[Piece], areas: Array) -> float:
        """Of the bars, of their variety, and of what they bring with them in stirrups, joints and columns."""
        prices, sizes = self.need.code.basis.prices, {piece.diameter for piece in pieces}
        variety = prices.mark * count_marks(pieces) + prices.diameter * len(sizes)
        knock_on = areas[self.own] @ self.need.knock_on[self.own] + max(map(self.need.link_price, sizes), default=0.0)
        return float(sum(map(self._price, pieces)) + variety + knock_on)

    def _price(self, piece: Piece) -> float:
        """With its hooks, and with the laps that the stock length forces."""
        basis, size, hooks = self.need.code.basis, piece.diameter, 2 - piece.stops.count(None)
        length = piece.end - piece.start + sum(hook_length(piece, self.need.demands, end) for end in (0, 1))
        lap, stock = 1.5 * self.anchorage(size), basis.stock - 2 * SLACK
        laps = max(math.ceil((length - lap) / max(stock - lap, lap)) - 1, 0)
        labour = basis.prices.bar * (1 + laps) + basis.prices.bends(hooks + 2 * laps, size) + LAYER_PRICE * piece.layer
        return STEEL_DENSITY * bar_area(size) * (length + laps * lap) + labour + self._crowding(piece)

    def _crowding(self, piece: Piece) -> float:
        """The price of hooks that must double back in a joint, which grows fast with their length."""
        price = 0.0
        for side, stop in enumerate(piece.stops):
            if stop is not None and (room := self.need.hook_rooms[stop, side]):
                excess = max(self._anchorages[piece.diameter][1] / (room[self.face] - 150 * piece.layer) - 1, 0.0)
                price += HOOK_PRICE * excess**2 * (2 if piece.diameter > 16 else 1)
        return price


@lru_cache(maxsize=64)
def _anchorages(code: Edition, in_span: float, in_joint: float) -> dict[int, tuple[float, float]]:
    """For bars with those shares of good bond."""
    lengths = {}
    for size in DIAMETERS:
        good = float(code.bond.strength(size))
        from_face = code.joints.anchorage(size, good).value / in_joint + code.joints.idle_diameters * size
        lengths[size] = float(code.bond.anchorage(size, good).value / in_span), float(from_face)
    return lengths


def _joined(stretches: Iterable[Interval], gap: float) -> list[Interval]:
    """Bars that nearly meet become one."""
    joined: list[Interval] = []
    for start, end in sorted(stretches):
        if joined and start - joined[-1][1] < gap:
            earlier = joined.pop()
            start, end = earlier[0], max(end, earlier[1])
        joined.append((start, end))
    return joined


def _matched(stretch: Interval, others: Iterable[Interval], slack: float) -> Interval:
    """The stretch of a bar already there, if it is longer by less than `slack`."""
    start, end = stretch
    close = ((low, high) for low, high in others if low <= start and end <= high and high - low < end - start + slack)
    return min(close, key=lambda other: (other[1] - other[0], other), default=stretch)
