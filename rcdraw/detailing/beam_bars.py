"""The main bars of a beam line, with their hooks, cranks and pins."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from rcdraw.detailing.beam_ends import Hooks, hook_ends
from rcdraw.detailing.bending import Bent, Corner, bent_bars, gathered
from rcdraw.detailing.hooks.layer import LEAD
from rcdraw.detailing.rods import Rods
from rcdraw.detailing.site import Site
from rcdraw_design.beams.layout import CRANK_SLOPE, SLACK, LineLayout, Piece


def place_main_bars(
    layouts: Mapping[str, LineLayout], site: Site, shadows: Mapping[str, Rods], first: Collection[str]
) -> None:
    """`first` names the columns whose joints have first choice."""
    for layout in layouts.values():
        site.reserve(layout.line.name, _straight_parts(layout))
    hooks = hook_ends(layouts, site, shadows, first)
    for layout in layouts.values():
        own = hooks[layout.line.name]
        main = bent_bars(layout.line, [_bar(layout, piece, own) for piece in layout.pieces])
        site.put(layout.line.name, main + gathered(own.pins))


def _straight_parts(layout: LineLayout) -> Rods:
    """As long as they can come to be, but short of the supports in which they stop."""
    paths = []
    for piece in layout.pieces:
        first, last = piece.stops
        start = piece.start - SLACK if first is None else layout.demands[first].sections[0] + LEAD
        end = piece.end + SLACK if last is None else layout.demands[last].sections[1] - LEAD
        paths.append([(start, piece.y, piece.z), (max(end, start), piece.y, piece.z)])
    starts, ends = (np.array(paths) @ layout.line.axes + layout.line.origin).swapaxes(0, 1)
    return Rods(starts, ends, np.array([piece.diameter / 2 for piece in layout.pieces]))


def _bar(layout: LineLayout, piece: Piece, hooks: Hooks) -> Bent:
    corners: list[list[Corner]] = [[(piece.start, 0.0)], [(piece.end, 0.0)]]
    mandrels: list[list[float]] = [[], []]
    for end, stop in enumerate(piece.stops):
        if stop is not None:
            face, sense, form = layout.demands[stop].sections[end], 1 if end else -1, hooks.forms[piece, end]
            corners[end] = [(face + sense * u, v) for u, v in form.corners]
            mandrels[end] = [form.mandrel] * (len(form.corners) - 1)
    if piece.lap is not None:
        offset, finish = piece.diameter + 0.5, piece.lap - SLACK - 10
        corners[1] = [(finish - CRANK_SLOPE * piece.diameter, 0.0), (finish, offset), (piece.end, offset)]
        mandrels[1] = [float(layout.demands[0].context.code.bond.mandrel(piece.diameter).value)] * 2
    stretch = 1.0 if piece.stops[1] is None else 0.0 if piece.stops[0] is None else 0.5
    lean = hooks.leans.get(piece, 0.0)
    path, sideways = (*corners[0][::-1], *corners[1]), (lean, piece.inward * math.sqrt(1 - lean**2))
    return Bent(path, piece.diameter, (*mandrels[0], *mandrels[1]), stretch, (piece.y, piece.z), sideways)
