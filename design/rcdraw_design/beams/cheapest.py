"""Finds the cheapest bars of a line on a route, over every size of its thickest bar."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from rcdraw_design.beams.check_anchorage import bar_limit
from rcdraw_design.beams.estimate import SIZES_TOGETHER, Estimate
from rcdraw_design.beams.fill import SHORTFALL_PRICE, Face, Recipe
from rcdraw_design.beams.layout import Piece
from rcdraw_design.beams.pinned import PinnedFace, is_pinned
from rcdraw_design.beams.precedent import Precedent
from rcdraw_design.beams.route import Route
from rcdraw_design.beams.search import Found, Menu, Search, areas_of
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array

OVERSIZE_PRICE = 50 * SHORTFALL_PRICE
"""For each mm by which a bar is too thick for a joint: less than a real shortfall of steel, which is worse."""
SHUNNED_PRICE = 10 * SHORTFALL_PRICE


@dataclass(frozen=True, eq=False)
class Cheapest:
    route: Route
    room: int
    """The lanes have room for bars of this size at least."""
    shunned: frozenset[int]

    @cached_property
    def sizes(self) -> list[int]:
        return sorted(self.route.need.code.basis.beam_diameters)

    @cached_property
    def thinnest(self) -> float:
        """Of the through bars."""
        need = self.route.need
        return need.code.beams.through_diameter if any(demand.ductile for demand in need.demands) else 0.0

    @cached_property
    def bars(self) -> list[int]:
        """Each size that may be the thickest of the line."""
        sizes = sorted({max(size, self.room) for size in (0, *self.sizes)} - {0})
        return sizes[:1] if self.route.pins.complete else [d for d in sizes if d >= self.thinnest] or sizes[-1:]

    def find(self, precedents: Iterable[Precedent] = ()) -> tuple[Found, int]:
        """With the thickest bar that its lanes have room for. What a bound shows cannot win is not searched."""
        best, thickest = Found(math.inf, ()), 0
        for precedent in precedents if not any(map(is_pinned, self._first_faces)) and not self.room else ():
            if (adopted := precedent.on(self.route)) and adopted[0].cost < best.cost:
                found, areas = adopted
                best, thickest = (best, thickest) if self.penalty(found.pieces, areas) else (found, precedent.bar)
        for bound, bar in sorted((self._bound(bar), bar) for bar in self.bars):
            for lanes in self.route.lanes(bar) if bound < best.cost else ():
                menus = [
                    self._menu(*pair, bar) for pair in zip(self.route.faces(lanes, bar), self._estimates, strict=True)
                ]
                found = Search(menus, None if bar == self.bars[0] else bar, self.penalty, best.cost - 1e-6).best
                if found.pieces:
                    best, thickest = found, bar
                if self.route.regular and self._bound(bar, len(lanes.positions)) >= best.cost:
                    break
        return best, thickest

    @cached_property
    def _first_faces(self) -> list[Face]:
        return self.route.faces(next(self.route.lanes(self.bars[0])), self.bars[0])

    @cached_property
    def _estimates(self) -> list[Estimate | None]:
        """For each face that is not pinned. The thinnest bars have most depth and most lanes."""
        route, bar = self.route, self.bars[0]
        faces, sizes = self._first_faces, self.sizes if self.sizes[0] <= bar else [bar]
        areas = areas_of(faces, [route.needed(face) for face in faces])
        needs = [np.maximum(areas[face], route.need.following(face, areas)) for face in (0, 1)]
        most = max(map(route.most_lanes, self.bars))
        return [None if is_pinned(face) else Estimate(face, needs[face.face], sizes, most) for face in faces]

    @cached_property
    def _tables(self) -> dict[int, list[tuple[Array, Mask]]]:
        known, lanes = [own for own in self._estimates if own], {bar: self.route.most_lanes(bar) for bar in self.bars}
        return {bar: [own.bounds(bar, self.thinnest, lanes[bar]) for own in known] for bar in self.bars}

    def _bound(self, bar: int, narrower: int = 0) -> float:
        """For layouts that use `bar`, and that would not fit in one layer of so many `narrower` lanes."""
        tables, must_use = self._tables[bar], bar != self.bars[0]
        least, dearer = [float(bounds.min()) for bounds, _ in tables], 0.0
        if len(tables) < len(self._estimates):
            return sum(least)
        conditions = [[used for _, used in tables]] * must_use
        conditions += [[own.wider_than(narrower) for own in self._estimates if own]] * bool(narrower)
        for masks in conditions:
            each = zip(tables, masks, least, strict=True)
            dearer = max(dearer, min(bounds[mask].min(initial=np.inf) - own for (bounds, _), mask, own in each))
        return sum(least) + float(dearer) + SHUNNED_PRICE * (must_use and bar in self.shunned)

    def _menu(self, face: Face, estimate: Estimate | None, bar: int) -> Menu:
        needed = self.route.needed(face)
        if estimate is None:
            pinned, sizes = (
                PinnedFace(face, self.route.pitch(bar)),
                [d for d in self.sizes if d <= bar][-SIZES_TOGETHER:],
            )
            recipes = [(0.0, Recipe(size, 0, size)) for size in (sizes or [bar])[: None if pinned.is_open else 1]]
            return Menu(face, needed, 0.0, lambda _: iter(recipes), pinned.fill)
        bounds, used = estimate.bounds(bar, self.thinnest, len(face.lanes.positions))

        def in_order(thickest: bool) -> Iterator[tuple[float, Recipe]]:
            return estimate.in_order(np.where(used, bounds, np.inf) if thickest else bounds)

        return Menu(face, needed, float(bounds.min()), in_order, face.fill)

    def penalty(self, pieces: Sequence[Piece], areas: Array) -> float:
        thickest = max(piece.diameter for piece in pieces)
        oversize = self._oversize(pieces, areas) if thickest > self._never_oversize else 0.0
        return OVERSIZE_PRICE * (oversize + (oversize > 0)) + SHUNNED_PRICE * (thickest in self.shunned)

    @cached_property
    def _never_oversize(self) -> float:
        limits = [bar_limit(demand, 1, True, 1.0) for demand in self.route.need.demands[:-1]]
        limits += [bar_limit(b, 0, True, 1.0) for a, b in pairwise(self.route.need.demands) if not a.ductile]
        return min((limit.value for limit in limits if limit), default=math.inf)

    def _oversize(self, pieces: Sequence[Piece], areas: Array) -> float:
        """By how much the bars that pass through joints are too thick for them."""
        excess = 0.0
        for index, demand in enumerate(self.route.need.demands):
            for end in (0, 1):
                far = demand.supports[end].faces[end]
                passing = [piece.diameter for piece in pieces if piece.start < far < piece.end]
                both = areas[:, self.route.need.bounds[index + end] - end]
                if passing and (limit := bar_limit(demand, end, True, both.min() / both.max())):
                    excess = max(excess, max(passing) - limit.value)
        return excess
