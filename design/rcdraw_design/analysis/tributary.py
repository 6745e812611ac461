"""How the area of a slab is shared among the edges that carry it."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcdraw_design.analysis.panels import NEAR, Edge, Panel, polygon_patch, ring
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Point
from rcdraw_design.topology.plan import Strip, place

STRAIGHT = math.radians(3)
"""Edges that turn by less are one side of a panel."""
Pair = tuple[float, float]


class Share(NamedTuple):
    """A trapezoid of load on an edge."""

    edge: Edge
    stretch: Pair
    """Fractions of the edge, in either order."""
    sizes: Pair
    """What the whole would be if it were everywhere as at each end of the stretch."""
    lever: float = 0.0
    """How far to the left of the edge it acts."""

    @property
    def size(self) -> float:
        return sum(self.sizes) / 2


class _Crossing(NamedTuple):
    """Where the two sides of a band of joists meet an edge."""

    middle: float
    along: Pair
    edge: Edge
    stretch: Pair


def panel_shares(panel: Panel, span: float | None) -> list[Share]:
    if span is not None:
        return list(_one_way(panel, span))
    turns = _turns(panel.corners)
    corners = [index for index, turn in enumerate(turns) if abs(turn) > STRAIGHT]
    if min(turns) >= -STRAIGHT and len(corners) > 2:
        return _scaled(list(_two_way(panel, corners)), panel.patch.size)
    # A panel with a re-entrant corner has no simple yield lines: half of its load goes each way.
    (x0, y0), (x1, y1) = max(ring(panel.corners), key=lambda ends: math.dist(*ends))
    angle = math.atan2(y1 - y0, x1 - x0)
    return _scaled([*_one_way(panel, angle), *_one_way(panel, angle + math.pi / 2)], panel.patch.size)


def _scaled(shares: Sequence[Share], total: float) -> list[Share]:
    factor = total / sum(share.size for share in shares)
    return [share._replace(sizes=(share.sizes[0] * factor, share.sizes[1] * factor)) for share in shares]


def _joists(span: float) -> Strip:
    return Strip((0.0, 0.0), (round(math.cos(span), 12), round(math.sin(span), 12)), 0.0)


def _bands(edges: Sequence[Edge], joists: Strip) -> Iterator[tuple[Pair, list[_Crossing]]]:
    """The bands of joists in which no edge begins or ends, with the edges that each crosses in order."""
    local = [(edge, *joists.local(edge.start), *joists.local(edge.end)) for edge in edges]
    for low, high in pairwise(sorted({round(y, 6) for _, _, y0, _, y1 in local for y in (y0, y1)})):
        crossings = []
        for edge, x0, y0, x1, y1 in local:
            if min(y0, y1) < (low + high) / 2 < max(y0, y1):
                first, last = (min(max((y - y0) / (y1 - y0), 0.0), 1.0) for y in (low, high))
                along = x0 + first * (x1 - x0), x0 + last * (x1 - x0)
                crossings.append(_Crossing(sum(along) / 2, along, edge, (first, last)))
        yield (low, high), sorted(crossings)


def _one_way(panel: Panel, span: float) -> Iterator[Share]:
    for (low, high), crossings in _bands(panel.edges, _joists(span)):
        for near, far in zip(crossings[::2], crossings[1::2], strict=False):
            yield from _spanning(near, far, high - low)


def _gap(near: _Crossing, far: _Crossing, width: float) -> Pair:
    return width * abs(far.along[0] - near.along[0]), width * abs(far.along[1] - near.along[1])


def _spanning(near: _Crossing, far: _Crossing, width: float) -> list[Share]:
    return [Share(end.edge, end.stretch, _gap(near, far, width / 2)) for end in (near, far)]


def _turns(corners: Sequence[Point]) -> list[float]:
    headings = [math.atan2(y1 - y0, x1 - x0) for (x0, y0), (x1, y1) in ring(corners)]
    return [math.remainder(heading - headings[index - 1], math.tau) for index, heading in enumerate(headings)]


def _two_way(panel: Panel, corners: Sequence[int]) -> Iterator[Share]:
    """Each side takes the part of a convex panel that is nearer to it than to any other."""
    outline, count = [panel.corners[index] for index in corners], len(panel.corners)
    sides = [
        Strip(a, ((b[0] - a[0]) / math.dist(a, b), (b[1] - a[1]) / math.dist(a, b)), 0.0) for a, b in ring(outline)
    ]
    for side, first, last in zip(sides, corners, [*corners[1:], corners[0] + count], strict=True):
        region = outline
        for other in sides:
            if other is not side:
                region = _nearer(region, side, other)
        xs, depths = zip(*sorted(side.local(point) for point in region), strict=True)
        for edge in (panel.edges[index % count] for index in range(first, last)):
            start, end = side.local(edge.start)[0], side.local(edge.end)[0]
            breaks = sorted({start, end, *(x for x in xs if min(start, end) + 1e-3 < x < max(start, end) - 1e-3)})
            for (a, at_a), (b, at_b) in pairwise(zip(breaks, np.interp(breaks, xs, depths).tolist(), strict=True)):
                stretch = (a - start) / (end - start), (b - start) / (end - start)
                yield Share(edge, stretch, (at_a * (b - a), at_b * (b - a)))


def _nearer(region: Sequence[Point], side: Strip, other: Strip) -> list[Point]:
    kept = []
    for a, b in ring(region):
        first, second = (other.local(point)[1] - side.local(point)[1] for point in (a, b))
        if first > -1e-6:
            kept.append(a)
        if min(first, second) < -1e-6 and max(first, second) > 1e-6:
            kept.append(Edge(0, a, b).point(first / (first - second)))
    return kept


def balcony_shares(
    outline: Sequence[Point], span: float, edges: Sequence[Edge], continuous: Callable[[Point], bool]
) -> list[Share]:
    """Joists that may overhang their outermost support.

    `continuous` tells whether the floor at a point can hold down an overhang; otherwise its support is twisted.
    """
    joists, rim = _joists(span), [Edge(-1, a, b) for a, b in ring(outline)]
    shares: list[Share] = []
    bare = 0.0
    for (low, high), crossings in _bands([*rim, *edges], joists):
        tips = [crossing for crossing in crossings if crossing.edge.element < 0]
        if len(tips) < 2:
            continue
        others = [crossing for crossing in crossings if crossing.edge.element >= 0]
        under = [other for other in others if tips[0].middle - NEAR <= other.middle <= tips[1].middle + NEAR]
        if not under:
            bare += high - low
            if bare > 2 * NEAR:
                raise InputError(
                    f"no beam or wall carries its joists near {place(joists.world(tips[0].middle, (low + high) / 2))}. "
                    "Correct its corners or its span."
                )
            continue
        for near, far in pairwise(under):
            shares += _spanning(near, far, high - low)
        for tip, root, inward in ((tips[0], under[0], 1), (tips[1], under[-1], -1)):
            if (root.middle - tip.middle) * inward > (NEAR if len(under) > 1 else 0):
                index = others.index(root) + inward
                back = others[index] if 0 <= index < len(others) else None
                if back and back not in under:
                    back = back if continuous(joists.world((root.middle + back.middle) / 2, (low + high) / 2)) else None
                shares += _overhang(tip, root, back, high - low, joists)
    if not sum(share.size for share in shares) > 0:
        raise InputError("no beam or wall carries its joists. Correct its corners or its span.")
    return _scaled(shares, abs(polygon_patch(outline).size))


def _overhang(tip: _Crossing, root: _Crossing, back: _Crossing | None, width: float, joists: Strip) -> list[Share]:
    (first, last), arm = _gap(tip, root, width), (tip.middle - root.middle) / 2
    if back is None:
        (x0, y0), (x1, y1), (cos, sin) = root.edge.start, root.edge.end, joists.direction
        leftward = ((x1 - x0) * sin - (y1 - y0) * cos) / math.hypot(x1 - x0, y1 - y0)
        return [Share(root.edge, root.stretch, (first, last), arm * leftward)]
    uplift = abs(arm / (back.middle - root.middle))
    return [
        Share(root.edge, root.stretch, (first * (1 + uplift), last * (1 + uplift))),
        Share(back.edge, back.stretch, (-first * uplift, -last * uplift)),
    ]
