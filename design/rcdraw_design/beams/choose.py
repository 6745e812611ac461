"""Chooses the bars of a beam line: the lanes, the diameters, and where the added bars stop."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, product

import numpy as np

from rcdraw_design.beams.check_anchorage import bar_limit
from rcdraw_design.beams.demand import BOTTOM, TOP, SpanDemand
from rcdraw_design.beams.fill import SHORTFALL_PRICE, Face, Filling, inner_hoops, inner_lanes
from rcdraw_design.beams.lanes import CROSSING_GAP, Lanes, find_lanes, first_free
from rcdraw_design.beams.laps import crowded_faces, lapped
from rcdraw_design.beams.layout import SLACK, LineLayout, Piece, Stirrup
from rcdraw_design.beams.links import link_rates
from rcdraw_design.beams.need import Need
from rcdraw_design.beams.pinned import LinePins, PinnedFace, is_pinned
from rcdraw_design.beams.sides import with_side_bars
from rcdraw_design.frame import Interval
from rcdraw_design.hints import Hints
from rcdraw_design.materials import bar_area
from rcdraw_design.spacing import EASY_PITCH, corner_pitch, seat
from rcdraw_design.structure import Array
from rcdraw_design.zones import link_room

LAP_LOSS = 20.0
"""The depth that a cranked bar may give up."""
OVERSIZE_PRICE = 50 * SHORTFALL_PRICE
"""For each mm by which a bar is too thick for a joint: less than a real shortfall of steel, which is worse."""
SHUNNED_PRICE = 10 * SHORTFALL_PRICE
MOST_ROUNDS = 4
USUAL_BAR = 16
MOST_INSET = 75.0


@dataclass(frozen=True)
class Surroundings:
    """What the bars of a line must find their way through."""

    keepouts: tuple[Interval, ...]
    """Ranges of its y that the bars of its columns take up."""
    levels: tuple[tuple[Interval, ...], ...]
    """For each span, the heights that the bars of crossing lines take up."""


@dataclass(frozen=True)
class _Option:
    cost: float
    pieces: tuple[Piece, ...]
    lanes: Lanes
    faces: tuple[Face, ...]
    bar: int


class LineDesigner:
    def __init__(self, demands: tuple[SpanDemand, ...], hints: Hints) -> None:
        self.demands, self.line, self.code = demands, demands[0].line, demands[0].context.code
        self.need = Need(demands, hints)
        basis, pins = self.code.basis, demands[0].context.pins
        self.pins, self._room = LinePins.of(pins, self.line), pins.rooms.get(self.line.name)
        self._thinnest_room = max(self.pins.thickest, pins.bar_rooms.get(self.line.name, 0))
        self.link = link_room(
            self._room,
            (span.stirrups.diameter if span.stirrups else None for span in self.pins.spans),
            hints.links.get(self.line.name, min(basis.link_diameters)),
        )
        self.roomy: set[int] = set()
        """The faces whose two layers leave room for a cranked bar between them."""
        self.thinnest = self.code.beams.through_diameter if any(demand.ductile for demand in demands) else 0.0
        self.sizes, self.shunned = sorted(basis.beam_diameters), set(hints.shunned.get(self.line.name, ()))

    @cached_property
    def lanes(self) -> int:
        """How many it would like."""
        return max(math.ceil(float(self.need.strength.max()) / bar_area(USUAL_BAR)) + 1, 3, self.pins.lanes)

    @property
    def gauge(self) -> tuple[float, float, float] | None:
        """The thickest pinned bar, its distance from the outside of the stirrup, and the pitch of its lanes."""
        bar = self.pins.thickest
        return (bar, math.ceil(self._edge(bar) - self.code.basis.cover), self._pitch(bar)) if bar else None

    def choose(self, around: Surroundings) -> LineLayout:
        while True:
            option = min(self._options(around), key=lambda option: option.cost)
            pieces, stirrups = sorted(option.pieces, key=_order), self._stirrups(option)
            layout = LineLayout(self.demands, tuple(lapped(pieces, self.demands)), stirrups, self.link, option.bar)
            thicker = [d for d in self.code.basis.link_diameters if d > self.link]
            if crowded := crowded_faces(layout.pieces) - self.roomy:
                self.roomy |= crowded
            elif thicker and not self._room and not self._links_suffice(layout):
                self.link = min(thicker)
            else:
                return with_side_bars(layout, around.keepouts, around.levels)

    def _links_suffice(self, layout: LineLayout) -> bool:
        for steel, stirrup, pins in zip(layout.steels, layout.stirrups, self.pins.spans, strict=True):
            if pins.stirrups:
                continue
            legs = 2 + 2 * len(stirrup.inner)
            if link_rates(steel, steel.demand.stations, legs).max() * (EASY_PITCH - 10) > legs * bar_area(self.link):
                return False
        return True

    def _options(self, around: Surroundings) -> Iterator[_Option]:
        """Pinned bars that meet in a support need lanes of their own, and so are also tried with more."""
        pins, peak = self.pins, float(np.maximum(self.need.strength, self.need.least).max()) * (not self.pins.complete)
        widths = (demand.span.beam.profile.b - 2 * self._edge(20) for demand in self.demands)
        held = 2 + 2 * max(map(inner_hoops, widths, self.need.legs))
        for bar in sorted({max(size, self._thinnest_room) for size in (0, *self.sizes)} - {0}):
            fewest = max(math.ceil(peak / bar_area(bar)), held, pins.lanes)
            tried, bounds = set(), [self._bounds(demand, bar) for demand in self.demands]
            for count in (fewest, fewest + 1, *[fewest + 2, 2 * fewest] * bool(pins.thickest)):
                count += 2 * (len(set(bounds)) - 1)
                lanes = find_lanes(bounds, around.keepouts, bar, self._pitch(bar), count, pins.given_lanes)
                if lanes not in tried:
                    tried.add(lanes)
                    yield self._option(around, lanes, bar)
            if pins.complete or (2 * bar_area(bar) >= peak and bar >= self.thinnest and bar not in self.shunned):
                return

    def _pitch(self, bar: float) -> float:
        return math.ceil(max(bar + self.code.bond.clear_spacing(bar).value, corner_pitch(self.link, bar)))

    def _edge(self, bar: float) -> float:
        return self.code.basis.cover + self.link + seat(self.link, bar)

    def _bounds(self, demand: SpanDemand, bar: float) -> Interval:
        """For the axes of the bars. Those of a wide beam keep near enough to its columns to load them."""
        half = demand.span.beam.profile.b / 2 - self._edge(bar)
        low, high = demand.span.offset - half, demand.span.offset + half
        place = demand.span.beam.profile.b, demand.span.offset
        for other, end in product(self.demands, (0, 1)):
            support, alike = other.supports[end], (other.span.beam.profile.b, other.span.offset) == place
            if alike and support.kind == "column" and other.ductile:
                (first, last), (before, beyond) = other.context.breadth(self.line, support), other.bands(end)
                low = min(max(low, first - before.value), demand.span.offset - half + MOST_INSET)
                high = max(min(high, last + beyond.value), demand.span.offset + half - MOST_INSET)
        return math.ceil(low), math.floor(high)

    def _faces(self, around: Surroundings, lanes: Lanes, bar: int, face: int) -> list[Face]:
        """A face that steps is detailed in parts. A shorter part takes lanes between those of its neighbours."""
        inward = -1 if face == TOP else 1
        surfaces = [beam.top if face == TOP else beam.bottom for beam in self.line.members]
        groups = [list(group) for _, group in groupby(range(len(surfaces)), key=lambda index: round(surfaces[index]))]
        parts, heights = (
            [range(g[0], g[-1] + 1) for g in groups],
            dict(enumerate(inward * surfaces[g[0]] for g in groups)),
        )
        levels, faces = self._levels(around, parts, heights, bar, face), dict[int, Face]()
        for number in sorted(heights, key=lambda number: (-len(parts[number]), heights[number])):
            spans, own = parts[number], lanes
            if beside := [faces[other] for other in (number - 1, number + 1) if other in faces]:
                taken = [(y - bar / 2, y + bar / 2) for other in beside for y in other.lanes.positions]
                count = max(len(lanes.within(index)) for index in spans)
                own = find_lanes(
                    lanes.corners[spans[0] : spans[-1] + 1], [*around.keepouts, *taken], bar, self._pitch(bar), count
                )
                own = Lanes(own.positions, (*lanes.corners[: spans[0]], *own.corners, *lanes.corners[spans[-1] + 1 :]))
            before, after = (heights.get(other, np.inf) < heights[number] for other in (number - 1, number + 1))
            faces[number] = Face(self.need, face, spans, own, (levels[number][0], levels[number][1]), (before, after))
        return [faces[number] for number in sorted(faces)]

    def _levels(
        self, around: Surroundings, parts: list[range], heights: dict[int, float], bar: int, face: int
    ) -> list[list[float]]:
        """Of the two layers of each part. They keep their distance from those of the next part, which run on."""
        inward, pitch, levels = -1 if face == TOP else 1, self._pitch(bar), [list[float]() for _ in parts]
        for layer, number in product((0, 1), sorted(heights, key=heights.__getitem__)):
            reach, beside = pitch - bar / 2 - CROSSING_GAP, levels[max(number - 1, 0) : number + 2]
            taken = [level for index in parts[number] for level in around.levels[index]]
            taken += [(z - reach, z + reach) for own in beside if own is not levels[number] for z in own]
            if layer:
                start = levels[number][0] + inward * (pitch + (bar + 1) * (face in self.roomy))
            else:
                start = inward * (heights[number] + math.ceil(self._edge(bar)))
            levels[number].append(first_free(start, inward, bar, taken))
        return levels

    def _option(self, around: Surroundings, lanes: Lanes, bar: int) -> _Option:
        faces = [*self._faces(around, lanes, bar, TOP), *self._faces(around, lanes, bar, BOTTOM)]
        needed = {face: self._needed(face) for face in faces}
        fillings: dict[Face, Filling] = {}
        areas = np.zeros((2, len(self.need.x)))
        for _ in range(MOST_ROUNDS):
            settled = True
            for face in faces:
                following = self.need.following(face.face, areas)
                if face not in fillings or (following[face.own] > fillings[face].areas[face.own] + 1e-6).any():
                    needed[face] = np.maximum(needed[face], following)
                    fillings[face], settled = self._best_filling(face, needed[face], bar), False
                    areas[face.face] = sum(
                        filling.areas for other, filling in fillings.items() if other.face == face.face
                    )
            if settled:
                break
        pieces = tuple(piece for face in faces for piece in fillings[face].pieces)
        cost, oversize = sum(filling.cost for filling in fillings.values()), self._oversize(pieces, areas)
        cost += OVERSIZE_PRICE * (oversize + (oversize > 0))
        cost += SHUNNED_PRICE * (max(piece.diameter for piece in pieces) in self.shunned)
        return _Option(cost, pieces, lanes, tuple(faces), bar)

    def _needed(self, face: Face) -> Array:
        """At the true depth of the first layer."""
        depth = face.depths[0]
        if self.need.x[-1] - self.need.x[0] > self.code.basis.stock - 2000:
            depth = depth - LAP_LOSS * ~self.need.critical
        ratio = self.need.depth / np.maximum(depth, 1.0)
        return np.maximum(self.need.strength[face.face] * np.maximum(ratio, ratio**1.25), self.need.least[face.face])

    def _best_filling(self, face: Face, needed: Array, bar: int) -> Filling:
        sizes = [d for d in self.sizes if d <= bar][-3:] or [bar]
        if is_pinned(face):
            pinned = PinnedFace(face, self._pitch(bar))
            options = [pinned.fill(needed, size) for size in (sizes if pinned.is_open else sizes[:1])]
            return min(options, key=lambda filling: filling.cost)
        floor, peak = float(needed[face.own].min()), float(needed[face.own].max())
        held, options = len(face.through_lanes(0)), []
        for through in [d for d in sizes if d >= self.thinnest] or sizes[-1:]:
            fewest = max(math.ceil(floor / bar_area(through)) - held, 0)
            every = max(math.ceil(peak / bar_area(through)) - held, 0)
            for extra in sorted({min(count, every, face.spare_lanes) for count in (fewest, fewest + 1, every)}):
                enough = extra >= every and len(face.tracks) == len(face.lanes.positions)
                for added in [through] if enough else sorted({through, bar}):
                    options.append(face.fill(needed, through, extra, added))
        return min(options, key=lambda filling: filling.cost)

    def _oversize(self, pieces: Sequence[Piece], areas: Array) -> float:
        """By how much the bars that pass through joints are too thick for them."""
        excess = 0.0
        for index, demand in enumerate(self.demands):
            for end in (0, 1):
                far = demand.supports[end].faces[end]
                passing = [piece.diameter for piece in pieces if piece.start < far < piece.end]
                both = areas[:, self.need.bounds[index + end] - end]
                if passing and (limit := bar_limit(demand, end, True, both.min() / both.max())):
                    excess = max(excess, max(passing) - limit.value)
        return excess

    def _stirrups(self, option: _Option) -> tuple[Stirrup, ...]:
        """Round the bars of each span, with inner hoops on those that run all through it."""
        inset, stirrups = seat(self.link, option.bar), []
        for span, legs in zip(self.line.spans, self.need.legs, strict=True):
            start, end = span.faces
            own = [p for p in option.pieces if p.start < end - SLACK and p.end > start + SLACK] or option.pieces
            through = [{p.y for p in own if p.face == face and p.start <= start and p.end >= end} for face in (0, 1)]
            low, high = min(p.y for p in own), max(p.y for p in own)
            bottom, top = min(p.z for p in own), max(p.z for p in own)
            shared, upper = (sorted({low, high} | lanes) for lanes in (through[BOTTOM] & through[TOP], through[TOP]))
            inner = max(inner_lanes(shared, legs), inner_lanes(upper, legs), key=len)
            pairs = tuple((a - inset, b + inset) for a, b in zip(inner[::2], inner[1::2], strict=False))
            stirrups.append(Stirrup((low - inset, high + inset), (bottom - inset, top + inset), pairs))
        return tuple(stirrups)


def _order(piece: Piece) -> tuple[float, ...]:
    """The same bars get the same marks, however they were arrived at."""
    return -piece.face, piece.layer, round(piece.start - piece.end), piece.start, -piece.diameter, piece.y
