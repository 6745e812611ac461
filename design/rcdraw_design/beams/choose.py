"""Chooses the bars of a beam line: the lanes, the diameters, and where the added bars stop."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby, pairwise, product

import numpy as np

from rcdraw_design.beams.check_anchorage import bar_limit
from rcdraw_design.beams.demand import BOTTOM, TOP, SpanDemand
from rcdraw_design.beams.estimate import SIZES_TOGETHER, Estimate
from rcdraw_design.beams.fill import SHORTFALL_PRICE, Face, Recipe, inner_hoops
from rcdraw_design.beams.lanes import CROSSING_GAP, Lanes, find_lanes, first_free
from rcdraw_design.beams.laps import crowded_faces, lapped
from rcdraw_design.beams.layout import LineLayout, Piece
from rcdraw_design.beams.links import link_rates
from rcdraw_design.beams.need import Need
from rcdraw_design.beams.pinned import LinePins, PinnedFace, is_pinned
from rcdraw_design.beams.search import Menu, Search, areas_of
from rcdraw_design.beams.sides import with_side_bars
from rcdraw_design.beams.stirrups import stirrups
from rcdraw_design.codes import Edition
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
    bar: int
    """The thickest that the lanes have room for."""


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
            option = self._cheapest(around)
            pieces, around_them = (
                sorted(option.pieces, key=_order),
                stirrups(self.need, option.pieces, self.link, option.bar),
            )
            layout = LineLayout(self.demands, tuple(lapped(pieces, self.demands)), around_them, self.link, option.bar)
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

    @cached_property
    def bars(self) -> list[int]:
        """Each size that may be the thickest of the line."""
        sizes = sorted({max(size, self._thinnest_room) for size in (0, *self.sizes)} - {0})
        return sizes[:1] if self.pins.complete else [size for size in sizes if size >= self.thinnest] or sizes[-1:]

    def lane_counts(self, bar: int) -> list[int]:
        """Pinned bars that meet in a support need lanes of their own, and so are also tried with more."""
        fewest = max(math.ceil(self._peak / bar_area(bar)), self._held, self.pins.lanes)
        counts = fewest, fewest + 1, *[fewest + 2, 2 * fewest] * bool(self.pins.thickest)
        return [count + 2 * (len(set(self._bounds(bar))) - 1) for count in counts]

    @cached_property
    def _peak(self) -> float:
        return float(np.maximum(self.need.strength, self.need.least).max()) * (not self.pins.complete)

    @property
    def _held(self) -> int:
        widths = (demand.span.beam.profile.b - 2 * self._edge(20) for demand in self.demands)
        return 2 + 2 * max(map(inner_hoops, widths, self.need.legs))

    def lanes_for(self, around: Surroundings, bar: int, count: int) -> Lanes:
        return _find_lanes(
            self._bounds(bar), around.keepouts, bar, self._pitch(bar), count, tuple(self.pins.given_lanes)
        )

    def faces(self, around: Surroundings, lanes: Lanes, bar: int) -> list[Face]:
        return [*self._faces(around, lanes, bar, TOP), *self._faces(around, lanes, bar, BOTTOM)]

    def _cheapest(self, around: Surroundings) -> _Option:
        """Each thickest bar and each set of lanes is searched, unless a bound shows that it cannot win."""
        estimates, best = self._estimates(around), _Option(math.inf, (), 0)
        for bound, bar in sorted((self._bound(estimates, bar), bar) for bar in self.bars):
            every = (self.lanes_for(around, bar, count) for count in self.lane_counts(bar))
            for lanes in dict.fromkeys(every) if bound < best.cost else ():
                menus = [self._menu(*pair, bar) for pair in zip(self.faces(around, lanes, bar), estimates, strict=True)]
                found = Search(menus, None if bar == self.bars[0] else bar, self.penalty, best.cost - 1e-6).best
                best = _Option(found.cost, found.pieces, bar) if found.pieces else best
        return best

    def _estimates(self, around: Surroundings) -> list[Estimate | None]:
        """For each face that is not pinned. The thinnest bars have most depth and most lanes."""
        bar = self.bars[0]
        faces = self.faces(around, self.lanes_for(around, bar, self.lane_counts(bar)[0]), bar)
        needs, most = [self.needed(face) for face in faces], self._most_lanes(bar)
        areas, sizes = areas_of(faces, needs), self.sizes if min(self.sizes) <= bar else [bar, *self.sizes]
        return [
            None
            if is_pinned(face)
            else Estimate(face, np.maximum(own, self.need.following(face.face, areas)), sizes, most)
            for face, own in zip(faces, needs, strict=True)
        ]

    def _most_lanes(self, bar: int) -> int:
        bounds = self._bounds(bar)
        width = max(high for _, high in bounds) - min(low for low, _ in bounds)
        return min(max(int(width // self._pitch(bar)) + 1, 2), max(self.lane_counts(bar)))

    def _bound(self, estimates: Sequence[Estimate | None], bar: int) -> float:
        tables = [own.bounds(bar, self.thinnest, self._most_lanes(bar)) for own in estimates if own]
        least = float(sum(bounds.min() for bounds, _ in tables))
        if bar == self.bars[0] or len(tables) < len(estimates):
            return least
        using = min(bounds[used].min(initial=np.inf) - bounds.min() for bounds, used in tables)
        return least + float(using) + SHUNNED_PRICE * (bar in self.shunned)

    def _menu(self, face: Face, estimate: Estimate | None, bar: int) -> Menu:
        if estimate is None:
            pinned, sizes = PinnedFace(face, self._pitch(bar)), [d for d in self.sizes if d <= bar][-SIZES_TOGETHER:]
            recipes = [(0.0, Recipe(size, 0, size)) for size in (sizes or [bar])[: None if pinned.is_open else 1]]
            return Menu(face, self.needed(face), 0.0, lambda _: iter(recipes), pinned.fill)
        bounds, used = estimate.bounds(bar, self.thinnest, len(face.lanes.positions))

        def in_order(thickest: bool) -> Iterator[tuple[float, Recipe]]:
            return estimate.in_order(np.where(used, bounds, np.inf) if thickest else bounds)

        return Menu(face, self.needed(face), float(bounds.min()), in_order, face.fill)

    def _pitch(self, bar: float) -> float:
        return _pitch(self.code, self.link, bar)

    def _edge(self, bar: float) -> float:
        return self.code.basis.cover + self.link + seat(self.link, bar)

    def _bounds(self, bar: float) -> tuple[Interval, ...]:
        """For the axes of the bars of each span."""
        edge, bounds = self._edge(bar), []
        for span, (first, last) in zip(self.line.spans, self._bands, strict=True):
            low, high = span.offset - span.beam.profile.b / 2 + edge, span.offset + span.beam.profile.b / 2 - edge
            low, high = min(max(low, first), low + MOST_INSET), max(min(high, last), high - MOST_INSET)
            bounds.append((math.ceil(low), math.floor(high)))
        return tuple(bounds)

    @cached_property
    def _bands(self) -> list[Interval]:
        """The bars of a wide beam keep near enough to its columns to load them."""
        places = [(span.beam.profile.b, span.offset) for span in self.line.spans]
        bands = dict.fromkeys(places, (-math.inf, math.inf))
        for (demand, place), end in product(zip(self.demands, places, strict=True), (0, 1)):
            if demand.supports[end].kind == "column" and demand.ductile:
                first, last = demand.context.breadth(self.line, demand.supports[end])
                if abs(place[1] - (first + last) / 2) + place[0] / 2 > (last - first) / 2:
                    (before, beyond), (low, high) = demand.bands(end), bands[place]
                    bands[place] = max(low, first - before.value), min(high, last + beyond.value)
        return [bands[place] for place in places]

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
                own = _find_lanes(
                    lanes.corners[spans[0] : spans[-1] + 1], (*around.keepouts, *taken), bar, self._pitch(bar), count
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

    def needed(self, face: Face) -> Array:
        """At the true depth of the first layer."""
        depth = face.depths[0]
        if self.need.x[-1] - self.need.x[0] > self.code.basis.stock - 2000:
            depth = depth - LAP_LOSS * ~self.need.critical
        ratio = self.need.depth / np.maximum(depth, 1.0)
        return np.maximum(self.need.strength[face.face] * np.maximum(ratio, ratio**1.25), self.need.least[face.face])

    def penalty(self, pieces: Sequence[Piece], areas: Array) -> float:
        thickest = max(piece.diameter for piece in pieces)
        oversize = self._oversize(pieces, areas) if thickest > self._never_oversize else 0.0
        return OVERSIZE_PRICE * (oversize + (oversize > 0)) + SHUNNED_PRICE * (thickest in self.shunned)

    @cached_property
    def _never_oversize(self) -> float:
        limits = [bar_limit(demand, 1, True, 1.0) for demand in self.demands[:-1]]
        limits += [bar_limit(b, 0, True, 1.0) for a, b in pairwise(self.demands) if not a.ductile]
        return min((limit.value for limit in limits if limit), default=math.inf)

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


_find_lanes = lru_cache(maxsize=4096)(find_lanes)


@lru_cache(maxsize=256)
def _pitch(code: Edition, link: int, bar: float) -> float:
    return math.ceil(max(bar + code.bond.clear_spacing(bar).value, corner_pitch(link, bar)))


def _order(piece: Piece) -> tuple[float, ...]:
    """The same bars get the same marks, however they were arrived at."""
    return -piece.face, piece.layer, round(piece.start - piece.end), piece.start, -piece.diameter, piece.y
