"""The main bars of a beam line, with their hooks, cranks and pins."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.detailing.bending import LENGTH_STEP, Corner, bent_bar, gathered, straight_bar
from rcdraw.detailing.hooks import Form, HookSearch, sideways
from rcdraw.detailing.pocket import pocket
from rcdraw.detailing.site import Rods, Site
from rcdraw_design.beams.check_anchorage import can_hinge
from rcdraw_design.beams.demand import BOTTOM
from rcdraw_design.beams.layout import CRANK_SLOPE, SLACK, LineLayout, Piece

SURROUNDINGS = 900.0
"""How far back from the face of a support the leg of a hook may come."""


@dataclass
class _Ends:
    forms: list[Form | None] = field(default_factory=lambda: [None, None])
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


def main_bars(layout: LineLayout, site: Site, shadows: Mapping[str, Rods]) -> list[Bars]:
    ends = {piece: _Ends() for piece in layout.pieces}
    stops = sorted(
        {(piece.stops[end], end) for piece in layout.pieces for end in (0, 1) if piece.stops[end] is not None}
    )
    pins: list[Bars] = []
    placed: list[Rods] = []
    for index, end in stops:
        pins += _hook(layout, index or 0, end, ends, placed, site, shadows)
    return gathered([*(_bar(layout, piece, ends[piece]) for piece in layout.pieces), *pins])


def _hook(
    layout: LineLayout,
    index: int,
    end: int,
    ends: dict[Piece, _Ends],
    placed: list[Rods],
    site: Site,
    shadows: Mapping[str, Rods],
) -> list[Bars]:
    """Hook all the bars that stop at one end of a span: bottom ones outermost, then each layer inside the last."""
    demand, steel, line = layout.demands[index], layout.steels[index], layout.line
    code, faces, beam = demand.context.code, demand.supports[end].faces, demand.span.beam
    low = np.array([faces[0] - SURROUNDINGS, demand.span.offset - beam.profile.b, beam.bottom - SURROUNDINGS])
    high = np.array([faces[1] + SURROUNDINGS, demand.span.offset + beam.profile.b, beam.top + SURROUNDINGS])
    others, room = site.near(line, low, high, without=line.name), pocket(layout, index, end, shadows)
    layers: dict[tuple[int, int], list[Piece]] = defaultdict(list)
    for piece in sorted(layout.pieces, key=lambda piece: (piece.face, piece.layer, piece.y)):
        if piece.stops[end] == index:
            layers[piece.face, piece.layer].append(piece)
    tension, pins = demand.end_tension(end, steel.depth, code.shear.flattest), []
    for (face, _), pieces in layers.items():
        stress = (
            code.steel.fyd if can_hinge(demand, end) else min(code.steel.fyd, tension[face] / steel.areas[face, -end])
        )
        own = [_straight_part(layout, piece, ends[piece]) for piece in layout.pieces if piece not in pieces]
        obstacles = Rods.joined([others, *own, *placed]).within(low, high)
        outermost = face == BOTTOM and any(other != face for other, _ in layers)
        search = HookSearch(
            demand, end, pieces, [ends[piece].lean for piece in pieces], stress, room, obstacles, outermost
        )
        anchoring = search.find()
        for piece, form, lean in zip(pieces, anchoring.forms, anchoring.leans, strict=True):
            ends[piece].forms[end], ends[piece].lean = form, lean if form.rise else ends[piece].lean
            path = form.path(piece.diameter, LENGTH_STEP, coarse=True)
            placed.append(Rods.along(search.points(piece, path, np.array([lean])), piece.diameter / 2 + 0.3))
        for pin in anchoring.pins:
            placed.append(Rods.along(np.array([pin.start, pin.end]), pin.diameter / 2))
            pins.append(straight_bar(line, "pin", pin.diameter, pin.start, pin.end))
    return pins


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
