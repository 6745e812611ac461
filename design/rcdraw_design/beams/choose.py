"""Chooses the bars of a beam line, and the room to leave for its stirrups and its laps."""

import math
from collections.abc import Collection
from functools import cached_property

from rcdraw_design.beams.cheapest import Cheapest
from rcdraw_design.beams.demand import SpanDemand
from rcdraw_design.beams.laps import crowded_faces, lapped
from rcdraw_design.beams.layout import LineLayout, Piece
from rcdraw_design.beams.links import link_rates
from rcdraw_design.beams.need import Need
from rcdraw_design.beams.pinned import LinePins
from rcdraw_design.beams.precedent import Precedent, setting
from rcdraw_design.beams.route import Route, Surroundings, edge, lane_pitch
from rcdraw_design.beams.sides import with_side_bars
from rcdraw_design.beams.stirrups import stirrups
from rcdraw_design.choosing.hints import Hints
from rcdraw_design.choosing.spacing import EASY_PITCH
from rcdraw_design.choosing.zones import link_room
from rcdraw_design.model.materials import bar_area

USUAL_BAR = 16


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
        self._roomy, self._shunned = frozenset[int](), frozenset(hints.shunned.get(self.line.name, ()))

    @cached_property
    def lanes(self) -> int:
        """How many it would like."""
        return max(math.ceil(float(self.need.strength.max()) / bar_area(USUAL_BAR)) + 1, 3, self.pins.lanes)

    @property
    def gauge(self) -> tuple[float, float, float] | None:
        """The thickest pinned bar, its distance from the outside of the stirrup, and the pitch of its lanes."""
        bar = self.pins.thickest
        return (
            (
                bar,
                math.ceil(edge(self.code, self.link, bar) - self.code.basis.cover),
                lane_pitch(self.code, self.link, bar),
            )
            if bar
            else None
        )

    def cheapest(self, around: Surroundings) -> Cheapest:
        return Cheapest(Route(self.need, self.pins, around, self.link, self._roomy), self._thinnest_room, self._shunned)

    def choose(self, around: Surroundings, precedents: Collection[Precedent]) -> tuple[LineLayout, Precedent]:
        """`precedents` are the bars of the lines chosen before it."""
        while True:
            search = self.cheapest(around)
            own = setting(search.route)
            found, bar = search.find(other for other in precedents if other.setting == own)
            pieces = tuple(lapped(sorted(found.pieces, key=_order), self.demands))
            layout = LineLayout(self.demands, pieces, stirrups(self.need, found.pieces, self.link, bar), self.link, bar)
            thicker = [d for d in self.code.basis.link_diameters if d > self.link]
            if crowded := crowded_faces(layout.pieces) - self._roomy:
                self._roomy |= crowded
            elif thicker and not self._room and not self._links_suffice(layout):
                self.link = min(thicker)
            else:
                return with_side_bars(layout, around.keepouts, around.levels), Precedent.of(search.route, found, bar)

    def _links_suffice(self, layout: LineLayout) -> bool:
        for steel, stirrup, pins in zip(layout.steels, layout.stirrups, self.pins.spans, strict=True):
            if pins.stirrups:
                continue
            legs = 2 + 2 * len(stirrup.inner)
            if link_rates(steel, steel.demand.stations, legs).max() * (EASY_PITCH - 10) > legs * bar_area(self.link):
                return False
        return True


def _order(piece: Piece) -> tuple[float, ...]:
    """The same bars get the same marks, however they were arrived at."""
    return -piece.face, piece.layer, round(piece.start - piece.end), piece.start, -piece.diameter, piece.y
