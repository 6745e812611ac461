"""Cuts bars that are longer than the stock, and laps them where the beam is least worked."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache

from rcdraw_design.beams.check_anchorage import can_hinge
from rcdraw_design.beams.demand import TOP, SpanDemand
from rcdraw_design.beams.layout import SLACK, Piece
from rcdraw_design.checking.checks import next_size
from rcdraw_design.codes import Edition
from rcdraw_design.model.frame import Interval

BEFORE_HOOK = 400.0
"""A cranked bar any nearer to the end of the line would be in the way of the hook of the bar that carries on."""
CROWDED_PRICE, OPPOSITE_PRICE, ANYWHERE_PRICE = 1.5, 20.0, 100.0
"""In laps: for one at the second layer or a load, one that stirrups cannot pass, and one outside the places allowed."""


def lapped(pieces: Sequence[Piece], demands: Sequence[SpanDemand]) -> list[Piece]:
    """Stirrups cannot be hooked round a lap, so it keeps away from where the other face could not take their hooks.

    If it can, it keeps away from the second layer and from carried members too.
    """
    plans, result = _plans(pieces, demands, []), []
    for stretch in _opposed(plans):
        # The top laps, which come first, may have left the bottom ones no place.
        plans = min(plans, _plans(pieces, demands, [stretch]), key=lambda option: len(_opposed(option)))
    for piece in sorted(pieces, key=lambda piece: -piece.face):
        key = replace(piece, y=0.0)
        start, stop = piece.start, piece.stops[0]
        for lap_start, lap_end in plans[key]:
            result.append(replace(piece, start=start, end=lap_end, stops=(stop, None), lap=lap_start))
            start, stop = lap_start, None
        result.append(replace(piece, start=start, stops=(stop, piece.stops[1])))
    return result


def _plans(
    pieces: Sequence[Piece], demands: Sequence[SpanDemand], not_on_top: list[Interval]
) -> dict[Piece, list[Interval]]:
    """The laps of each bar, whatever its lane."""
    plans: dict[Piece, list[Interval]] = {}
    loads = [load.faces for demand in demands for load in demand.span.loads]
    for piece in dict.fromkeys(replace(piece, y=0.0) for piece in sorted(pieces, key=lambda piece: -piece.face)):
        second = [(p.start, p.end) for p in pieces if p.face == piece.face and p.layer > piece.layer]
        opposite = [lap for other, laps in plans.items() if other.face != piece.face for lap in laps]
        opposite += _off_corners(pieces, demands, 1 - piece.face) + (not_on_top if piece.face == TOP else [])
        plans[piece] = _plan(piece, demands, second + loads, opposite)
    return plans


def _opposed(plans: dict[Piece, list[Interval]]) -> list[Interval]:
    """The top laps that stand over a bottom one."""
    bottom, top = (
        [(a - p.crank, b + SLACK) for p, laps in plans.items() if p.face == face for a, b in laps] for face in (0, 1)
    )
    return sorted({(start, end) for start, end in top if any(start < high and low < end for low, high in bottom)})


def crowded_faces(pieces: Sequence[Piece]) -> set[int]:
    """Those on which a cranked bar comes between the two layers."""
    cranks = {(p.face, p.lap - p.crank, p.end + SLACK) for p in pieces if p.lap is not None and not p.layer}
    return {
        face
        for face, low, high in cranks
        for p in pieces
        if p.layer and p.face == face and p.start < high and p.end > low
    }


def _off_corners(pieces: Sequence[Piece], demands: Sequence[SpanDemand], face: int) -> list[Interval]:
    """The spans in which the outer bars of a face stand further in than those of the other, on both sides."""
    spans = []
    for start, end in (demand.span.faces for demand in demands):
        lanes = [
            [p.y for p in pieces if p.face == side and p.start < (start + end) / 2 < p.end] for side in (face, 1 - face)
        ]
        if all(lanes) and min(min(lanes[0]) - min(lanes[1]), max(lanes[1]) - max(lanes[0])) > 5:
            spans.append((start, end))
    return spans


def hook_length(piece: Piece, demands: Sequence[SpanDemand], end: int) -> float:
    """About how much longer its hook makes a bar than the far face of the support."""
    if (stop := piece.stops[end]) is None:
        return 0.0
    low, high = demands[stop].supports[end].faces
    length = _anchorage(demands[stop].context.code, piece.diameter, can_hinge(demands[stop], end))
    return max(length - (high - low), 15.0 * piece.diameter)


@lru_cache(maxsize=256)
def _anchorage(code: Edition, bar: int, in_joint: bool) -> float:
    bond = code.bond.strength(bar)
    if not in_joint:
        return float(1.3 * code.bond.anchorage(bar, bond).value)
    return float(1.3 * (code.joints.anchorage(bar, bond).value + code.joints.idle_diameters * bar))


def _plan(
    piece: Piece, demands: Sequence[SpanDemand], second: list[Interval], opposite: list[Interval]
) -> list[Interval]:
    code = demands[0].context.code
    bond = code.bond.strength(piece.diameter) * demands[0].pour.share(code, piece.z + piece.diameter)
    length, crank = next_size(code.bond.lap(piece.diameter, bond).value), piece.crank
    start, end, stock = (
        piece.start - hook_length(piece, demands, 0),
        piece.end + hook_length(piece, demands, 1),
        code.basis.stock - 2 * SLACK,
    )
    windows = [x for demand in demands for x in _windows(demand, piece.face, length, crank)]

    def meets(x: float, stretches: list[Interval]) -> bool:
        return any(x - crank < high + SLACK and x + length + SLACK > low - crank for low, high in stretches)

    @cache
    def cheapest(start: float) -> tuple[float, tuple[float, ...]]:
        """The price and the starts of the laps beyond a bar that begins at `start`. The later, the better."""
        if end - start <= stock:
            return 0.0, ()
        first, last = start + length + crank + 1000, min(start + stock, piece.end - 1) - length
        prices = {
            x: price + OPPOSITE_PRICE * meets(x, opposite) + CROWDED_PRICE * meets(x, second)
            for x, price in windows[::-1]
            if first < x <= last
        } or {start + max(stock - length, length + crank): ANYWHERE_PRICE}
        options = ((price + cheapest(x)[0], (x, *cheapest(x)[1])) for x, price in prices.items())
        return min(options, key=lambda option: option[0])

    return [(x, x + length) for x in cheapest(start)[1]]


def _windows(demand: SpanDemand, face: int, length: float, crank: float) -> list[tuple[float, float]]:
    """Where a lap may start, with its price: next to the critical zones, or better at midspan on top."""
    if demand.cantilever:
        return []
    start, end = demand.span.faces
    edges = sorted([(start, start), *demand.critical, (end, end)])
    starts = []
    for (_, low), (high, _) in itertools.pairwise(edges):
        first, last = low + crank, min(high, end - BEFORE_HOOK * demand.terminal(1)) - length - SLACK
        if first <= last:
            starts += (
                [(first, 2.2), ((first + last) / 2, 1.0), (last, 2.2)] if face == TOP else [(first, 1.0), (last, 1.0)]
            )
    return [(10.0 * round(x / 10 - 0.499), price) for x, price in starts]
