"""The main bars of a beam line, with their hooks, cranks and pins."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.detailing.bending import LENGTH_STEP, Corner, bent_bar, gathered, straight_bar
from rcdraw.detailing.hooks import Anchoring, Form, HookSearch, sideways
from rcdraw.detailing.pocket import pocket
from rcdraw.detailing.site import Rods, Site
from rcdraw_design.beams.check_anchorage import can_hinge
from rcdraw_design.beams.demand import SpanDemand
from rcdraw_design.beams.layout import CRANK_SLOPE, SLACK, LineLayout, Piece
from rcdraw_design.structure import Array

SURROUNDINGS = 900.0
"""How far back from the face of a support the leg of a hook may come."""


Hooked = tuple[HookSearch, Anchoring]


@dataclass(frozen=True)
class _Ends:
    forms: tuple[Form | None, Form | None] = (None, None)
    lean: float | None = None


def draft(layout: LineLayout) -> list[Bars]:
    """Straight bars, as long as they can come to be, that hold the place of the real ones."""
    cover, bars = layout.demands[0].context.code.basis.cover, []
    for piece in layout.pieces:
        start, end = (
            piece.start + cover * (piece.stops[0] is not None),
            piece.end - cover * (piece.stops[1] is not None),
        )
        bars.append(
            straight_bar(layout.line, "main", piece.diameter, *np.array([(x, piece.y, piece.z) for x in (start, end)]))
        )
    return gathered(bars)


def place_main_bars(layouts: Iterable[LineLayout], site: Site, shadows: Mapping[str, Rods]) -> None:
    """Replace the drafts of the lines. Pins go in last, as a hook has less freedom than a pin."""
    hooked: list[Hooked] = []
    for layout in layouts:
        ends = {piece: _Ends() for piece in layout.pieces}
        stops = {(stop, end) for piece in layout.pieces for end, stop in enumerate(piece.stops) if stop is not None}
        own: list[Hooked] = []
        for index, end in sorted(stops):
            own += _End(layout, index, end, site, shadows).hook(ends, own)
            ends = _settled(ends, own)
        site.put(layout.line.name, gathered([_bar(layout, piece, ends[piece]) for piece in layout.pieces]))
        hooked += own
    for search, anchoring in hooked:
        line = search.demand.line
        pins = replace(search, obstacles=site.near(line, *_surroundings(search.demand, search.end))).pins(anchoring)
        bars = [straight_bar(line, "pin", pin.diameter, pin.start, pin.end) for pin in pins if pin]
        site.put(line.name, gathered([*site.bars[line.name], *bars]))


def _surroundings(demand: SpanDemand, end: int) -> tuple[Array, Array]:
    faces, span = demand.supports[end].faces, demand.span
    reach = np.array([SURROUNDINGS, span.beam.profile.b, SURROUNDINGS])
    return np.array([faces[0], span.offset, span.beam.bottom]) - reach, np.array(
        [faces[1], span.offset, span.beam.top]
    ) + reach


def _settled(ends: Mapping[Piece, _Ends], hooked: Iterable[Hooked]) -> dict[Piece, _Ends]:
    result = dict(ends)
    for search, anchoring in hooked:
        for piece, form, lean in zip(search.pieces, anchoring.forms, anchoring.leans, strict=True):
            forms = (result[piece].forms[0], form) if search.end else (form, result[piece].forms[1])
            result[piece] = _Ends(forms, lean if form.rise else result[piece].lean)
    return result


def _rods(search: HookSearch, anchoring: Anchoring) -> Rods:
    parts = [Rods.along(np.array([pin.start, pin.end]), pin.diameter / 2) for pin in search.pins(anchoring) if pin]
    for piece, form, lean in zip(search.pieces, anchoring.forms, anchoring.leans, strict=True):
        path = form.path(piece.diameter, LENGTH_STEP, coarse=True)
        parts.append(Rods.along(search.points(piece, path, np.array([lean])), piece.diameter / 2 + 0.3))
    return Rods.joined(parts)


@dataclass(frozen=True, eq=False)
class _End:
    """One end of a span, at which bars stop."""

    layout: LineLayout
    index: int
    end: int
    site: Site
    shadows: Mapping[str, Rods]

    def hook(self, ends: Mapping[Piece, _Ends], earlier: list[Hooked]) -> list[Hooked]:
        """Each layer is hooked inside the last. The bottom bars go outermost, unless the top ones then find no room."""
        layout, demand = self.layout, self.layout.demands[self.index]
        box, room = _surroundings(demand, self.end), pocket(layout, self.index, self.end, self.shadows)
        others = self.site.near(layout.line, *box, without=layout.line.name)
        nearby = [
            _rods(*pair)
            for pair in earlier
            if abs(pair[0].demand.sections[pair[0].end] - demand.sections[self.end]) < 3 * SURROUNDINGS
        ]
        layers: dict[tuple[int, int], list[Piece]] = defaultdict(list)
        for piece in sorted(
            (piece for piece in layout.pieces if piece.stops[self.end] == self.index), key=lambda piece: piece.y
        ):
            layers[piece.face, piece.layer].append(piece)
        faces, attempts = sorted({face for face, _ in layers}), []
        for first, leaning in product(faces, (True, False)[: len(faces)]):
            hooked: list[Hooked] = []
            placed, failures = [others, *nearby], 0
            for key in sorted(layers, key=lambda key: (key[0] != first, key[1])):
                pieces, state = layers[key], _settled(ends, hooked)
                own = [_straight_part(layout, piece, state[piece]) for piece in layout.pieces if piece not in pieces]
                leans, outermost = (
                    [state[piece].lean for piece in pieces],
                    leaning and key[0] == first and len(faces) > 1,
                )
                search = HookSearch(
                    demand,
                    self.end,
                    pieces,
                    leans,
                    self._stress(key[0]),
                    room,
                    Rods.joined([*placed, *own]).within(*box),
                    outermost,
                )
                found = search.find()
                failures += 10 if found is None else None in search.pins(found)
                hooked.append((search, found or search.best_effort()))
                placed.append(_rods(*hooked[-1]))
            attempts.append((failures, hooked))
            if not failures:
                break
        return min(attempts, key=lambda attempt: attempt[0])[1]

    def _stress(self, face: int) -> float:
        demand, steel = self.layout.demands[self.index], self.layout.steels[self.index]
        code = demand.context.code
        if can_hinge(demand, self.end):
            return code.steel.fyd
        tension = demand.end_tension(self.end, steel.depth, code.shear.flattest)[face]
        return min(code.steel.fyd, tension / steel.areas[face, -self.end])


def _straight_part(layout: LineLayout, piece: Piece, ends: _Ends) -> Rods:
    """Up to its hooks; or, before they are chosen, a third of the way into the support."""
    limits = [piece.start - SLACK, piece.end + SLACK]
    for end, stop in enumerate(piece.stops):
        if stop is not None:
            face, form = layout.demands[stop].sections[end], ends.forms[end]
            inside = (
                (form.reach - form.mandrel) * (1 if end else -1) if form else ((piece.start, piece.end)[end] - face) / 3
            )
            limits[end] = face + inside
    return Rods.along(np.array([(x, piece.y, piece.z) for x in limits]), piece.diameter / 2)


def _bar(layout: LineLayout, piece: Piece, ends: _Ends) -> Bars:
    corners: list[list[Corner]] = [[(piece.start, 0.0)], [(piece.end, 0.0)]]
    mandrels: list[list[float]] = [[], []]
    for end, (stop, form) in enumerate(zip(piece.stops, ends.forms, strict=True)):
        if stop is not None and form is not None:
            face, sense = layout.demands[stop].sections[end], 1 if end else -1
            corners[end] = [(face + sense * u, v) for u, v in form.corners]
            mandrels[end] = [form.mandrel] * (len(form.corners) - 1)
    if piece.lap is not None:
        offset, finish = piece.diameter + 0.5, piece.lap - SLACK - 10
        corners[1] = [(finish - CRANK_SLOPE * piece.diameter, 0.0), (finish, offset), (piece.end, offset)]
        mandrels[1] = [float(layout.demands[0].context.code.bond.mandrel(piece.diameter).value)] * 2
    stretch = int(piece.stops[1] is None or piece.stops[0] is not None)
    origin, plane = np.array([0.0, piece.y, piece.z]), sideways(piece, ends.lean or 0.0)
    return bent_bar(
        layout.line, corners[0][::-1] + corners[1], piece.diameter, mandrels[0] + mandrels[1], origin, plane, stretch
    )
