"""Chooses the bars along the sides of a web, which take their share of the pull of its truss."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from rcdraw_design.beams.check_anchorage import can_hinge
from rcdraw_design.beams.demand import BOTTOM, TOP, SpanDemand
from rcdraw_design.beams.lanes import CLEARANCE, first_free
from rcdraw_design.beams.laps import lapped
from rcdraw_design.beams.layout import SLACK, LineLayout, Piece
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.beams.truss import CLOSEST_SIDES, SIDE_SPACING
from rcdraw_design.checking.anchorage import FREE_TAIL
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.materials import bar_area

MARGIN = 1.02
FIRST_LAYER = 2
"""Of the side bars, counted from the nearer face. The two before it are for bending."""
SHORTEST_GAP = 500.0
STRESS_STEP = 10.0
OTHER_HOOKS = 30.0
"""The reach that a side bar gives up to the hooks of the corner bars."""


@dataclass(frozen=True)
class _Corners:
    """The axes of the corner bars of a span."""

    across: Interval
    up: Interval

    @classmethod
    def of(cls, layout: LineLayout, index: int) -> "_Corners":
        (left, right), (low, high) = layout.stirrups[index].across, layout.stirrups[index].up
        middle = sum(layout.demands[index].span.faces) / 2
        own = [p for p in layout.pieces if p.start <= middle <= p.end and left < p.y < right and low < p.z < high]
        return cls((min(p.y for p in own), max(p.y for p in own)), (min(p.z for p in own), max(p.z for p in own)))


def with_side_bars(
    layout: LineLayout, keepouts: Sequence[Interval], crossing: Sequence[Sequence[Interval]]
) -> LineLayout:
    """Column bars take up the ranges of y in `keepouts`, and other lines, for each span, the heights in `crossing`."""
    if not any(map(_wanted, layout.demands)):
        return layout
    pieces: list[Piece] = []
    for corners, group in groupby(range(len(layout.demands)), lambda index: _Corners.of(layout, index)):
        alike = list(group)
        for spans in _runs(layout.demands, alike):
            taken = [level for index in alike if spans[0] - 1 <= index <= spans[-1] + 1 for level in crossing[index]]
            pieces += _bars(layout, corners, _sizes(layout, corners, alike[0], keepouts), spans, alike, taken)
    return replace(layout, pieces=(*layout.pieces, *lapped(pieces, layout.demands)))


def _pinned(demand: SpanDemand) -> tuple[int, int] | None:
    return demand.context.pins.span(demand.span.beam.name).sides


def _wanted(demand: SpanDemand) -> bool:
    return bool(demand.truss.side_bars or _pinned(demand))


def _runs(demands: Sequence[SpanDemand], alike: list[int]) -> Iterator[range]:
    """Neighbours share their bars. So do spans that one between them leaves too little room to stop in."""
    needing = [index for index in alike if _wanted(demands[index])]
    thickest = max(demands[0].context.code.basis.side_diameters)
    while needing:
        first = last = needing.pop(0)
        while needing and _past(demands, needing[0], 0, thickest) - _past(demands, last, 1, thickest) < SHORTEST_GAP:
            last = needing.pop(0)
        yield range(first, last + 1)


def _sizes(layout: LineLayout, corners: _Corners, index: int, keepouts: Sequence[Interval]) -> list[int]:
    """The diameters that have room in the lanes of the corner bars."""
    gaps = [abs(y - edge) for y in corners.across for edge in layout.stirrups[index].across]
    gaps += [max(low - y, y - high) - CLEARANCE for y in corners.across for low, high in keepouts]
    sizes = sorted(layout.demands[0].context.code.basis.side_diameters)
    return [size for size in sizes if size / 2 <= min(gaps) + 1e-6] or sizes[:1]


def _bars(
    layout: LineLayout, corners: _Corners, sizes: list[int], spans: range, alike: list[int], taken: list[Interval]
) -> list[Piece]:
    demands, code = layout.demands, layout.demands[0].context.code
    needs = np.array([_needed(layout.steels[index]) for index in spans])
    at_ends = needs[0, 0], needs[-1, -1]

    def suffice(count: int, size: int) -> bool:
        area = 2 * count * bar_area(size)
        hooked = (_hooks(demands[spans[-side]], side, size, at_ends[side] / area) for side in (0, 1))
        return area >= needs.max() and all(hooked)

    fewest = max(demands[index].truss.side_bars for index in spans)
    counts = range(fewest, max(int((corners.up[1] - corners.up[0]) // CLOSEST_SIDES), fewest + 1))
    if pinned := max(filter(None, (_pinned(demands[index]) for index in spans)), default=None):
        counts, sizes = range(pinned[0], pinned[0] + 1), [pinned[1]]
    for count in counts:
        size = next((size for size in sizes if suffice(count, size)), sizes[-1])
        levels = [_free(level, size, taken) for level in np.linspace(*corners.up, count + 2)[1:-1].round().tolist()]
        close = np.diff([corners.up[0], *levels, corners.up[1]]).max() <= SIDE_SPACING
        if suffice(count, size) and close:
            break
    stress = code.steel.fyd * max(at_ends) / (2 * count * bar_area(size))
    stress = min(STRESS_STEP * (stress // STRESS_STEP + 1), code.steel.fyd)
    (start, first), (end, last) = (_end(demands, spans[-side], side, size, alike) for side in (0, 1))
    pieces = []
    for row, level in enumerate(levels):
        face, layer = (BOTTOM, row) if row < count // 2 else (TOP, count - 1 - row)
        pieces += [
            Piece(face, FIRST_LAYER + layer, size, y, level, start, end, (first, last), side=float(stress))
            for y in corners.across
        ]
    return pieces


def _needed(steel: SpanSteel) -> tuple[float, float, float]:
    """The area on both sides together: at the start of a span, at most, and at its end."""
    demand = steel.demand
    if not demand.truss.side_bars:
        return 0.0, 0.0, 0.0
    areas = MARGIN * demand.truss.side_steel(demand.tensions(steel.x, demand.cot, steel.tube)).value
    return areas[0], areas.max(), areas[-1]


def _hooks(demand: SpanDemand, end: int, size: int, usage: float) -> bool:
    """Whether a plain hook will do in a support at the end of the line. There is no room for a wide bend or a pin."""
    support, code = demand.supports[end], demand.context.code
    if support.kind != "bearing" or not demand.terminal(end):
        return True
    reach = support.faces[1] - support.faces[0] - code.basis.cover - OTHER_HOOKS
    needed = size * usage * code.steel.fyd / (4 * code.bond.strength(size))
    middle = (demand.span.beam.top + demand.span.beam.bottom) / 2
    return bool(needed <= reach * demand.pour.share(code, middle) + FREE_TAIL * size)


def _free(level: float, size: int, taken: list[Interval]) -> float:
    return min((first_free(level, sense, size, taken) for sense in (1, -1)), key=lambda free: abs(free - level))


def _end(demands: Sequence[SpanDemand], index: int, side: int, size: int, alike: list[int]) -> tuple[float, int | None]:
    """Where a bar ends, and the span in whose support it is hooked: straight on into a span of the same section."""
    sense = 1 if side else -1
    if index + sense not in alike:
        return demands[index].supports[side].faces[side], index
    past = _past(demands, index, side, size)
    if sense * (demands[index + sense].sections[side] - past) > 2 * SLACK:
        return past, None
    return _end(demands, index + sense, side, size, alike)


def _past(demands: Sequence[SpanDemand], index: int, side: int, size: int) -> float:
    """The nearest that a straight bar may stop beyond a support, with poor bond all the way."""
    demand, sense = demands[index], 1 if side else -1
    code, faces = demand.context.code, demand.supports[side].faces
    bond, width = float(code.bond.strength(size, False)), abs(faces[1] - faces[0])
    length = max(code.bond.anchorage(size, bond).value, code.bond.least_anchorage(size) / code.bond.poor, width + SLACK)
    if can_hinge(demand, side):
        in_joint = code.joints.anchorage(size, bond).value + code.joints.idle_diameters * size
        length = max(length, in_joint, width + code.beams.critical_length(demands[index + sense].span.beam.profile.h))
    return sense * 10.0 * math.ceil(sense * faces[1 - side] / 10 + length / 10)
