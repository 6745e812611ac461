"""A grid that passes through as many uprights as it can, and the point of each upright on it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcdraw.imports.framing.parts import whole
from rcdraw.imports.framing.uprights import Pile
from rcdraw.imports.model import Girder
from rcdraw_design.model.structure import Array, Point

WALL_END = 500.0
"""How far inside the end of a wall its point may lie."""
MOST_LINES = 100
Lines = dict[float, str]
"""By position, the name that the file gives a line, if it does."""


@dataclass(frozen=True, eq=False)
class _Anchor:
    """A point that may move within a box."""

    point: Array
    low: Array
    high: Array


def lay_grid(
    piles: Sequence[Pile], girders: Sequence[Girder], drawn: Sequence[tuple[str, Point, Point]]
) -> tuple[Lines, Lines]:
    """Also gives each upright its points."""
    own = [_anchors(pile) for pile in piles]
    anchors = [anchor for some in own for anchor in some]
    lines = [_drawn(drawn, anchors, axis) or _shared(anchors, girders, axis) for axis in (0, 1)]
    found = {anchor: [_line_through(anchor, lines[axis], axis) for axis in (0, 1)] for anchor in anchors}
    for axis in (0, 1):
        # An upright on a line of one direction gets a line of its own in the other.
        for anchor in anchors if not any(lines[axis].values()) else ():
            if found[anchor][1 - axis] is not None and len(lines[axis]) < MOST_LINES:
                if _line_through(anchor, lines[axis], axis) is None:
                    lines[axis][float(anchor.point[axis])] = ""
                found[anchor][axis] = _line_through(anchor, lines[axis], axis)
    for pile, some in zip(piles, own, strict=True):
        points = [[own if line is None else line for own, line in zip(a.point, found[a], strict=True)] for a in some]
        _settle(pile, tuple(map(whole, points)))
    return (lines[0], lines[1]) if all(lines) else ({}, {})


def _anchors(pile: Pile) -> list[_Anchor]:
    first, centres = pile.uprights[0], np.array([upright.centre for upright in pile.uprights])
    square = abs(math.remainder(first.angle, math.pi / 2)) < 1e-9
    halves = np.array([(u.profile.b / 2, u.profile.h / 2) for u in pile.uprights])
    if square and not first.profile.round:
        halves = halves @ np.abs(first.plan_axes)
    else:
        halves = 0.7 * halves.min(axis=1, keepdims=True)
    low, high = (centres - halves).max(axis=0), (centres + halves).min(axis=0)
    if first.kind == "column":
        centre = np.array(first.centre)
        return [_Anchor(centre.clip(low, high).round(), low, high) if (low < high).all() else _Anchor(*[centre] * 3)]
    along = first.plan_axes[1]
    offsets, reach = (centres - centres[0]) @ along, np.array([upright.profile.h / 2 for upright in pile.uprights])
    start, end = (offsets - reach).max(), (offsets + reach).min()
    if end - start < first.profile.b:
        start, end = -reach[0], reach[0]
    anchors, inset = [], min(WALL_END, (end - start) / 4)
    for tip, inner in ((start, start + inset), (end, end - inset)):
        point = (centres[0] + tip * along).round()
        across = np.abs(first.plan_axes[0]) * first.profile.b / 2
        corners = np.array([point - across, point + across, centres[0] + inner * along] if square else [point])
        anchors.append(_Anchor(point, corners.min(axis=0), corners.max(axis=0)))
    return anchors


def _covers(position: float, anchor: _Anchor, axis: int) -> bool:
    return bool(anchor.low[axis] - 1 <= position <= anchor.high[axis] + 1)


def _line_through(anchor: _Anchor, lines: Lines, axis: int) -> float | None:
    options = (position for position in lines if _covers(position, anchor, axis))
    return min(options, key=lambda position: abs(position - anchor.point[axis]), default=None)


def _drawn(drawn: Sequence[tuple[str, Point, Point]], anchors: Sequence[_Anchor], axis: int) -> Lines:
    """The lines of the file, if they meet at least half of the uprights."""
    lines: Lines = {}
    for name, start, end in drawn:
        position = float(round(start[axis])) + 0.0
        parallel = abs(start[axis] - end[axis]) < 1e-4 * math.dist(start, end)
        if name and parallel and abs(position) < 1e6 and all(abs(position - other) > 10 for other in lines):
            lines[position] = name
    met = sum(_line_through(anchor, lines, axis) is not None for anchor in anchors)
    return lines if 2 * met >= len(anchors) and len(lines) <= MOST_LINES else {}


def _shared(anchors: Sequence[_Anchor], girders: Sequence[Girder], axis: int) -> Lines:
    """Lines through two uprights or more, at the centre of most of them or of their beams."""
    votes = Counter(float(anchor.point[axis]) for anchor in anchors)
    votes.update({float(round(g.start[axis])) for g in girders if abs(g.start[axis] - g.end[axis]) < 1})
    positions = np.array(sorted(votes, key=lambda position: (-votes[position], position)))
    low, high = np.array([(anchor.low[axis], anchor.high[axis]) for anchor in anchors]).reshape(-1, 2).T
    covered = (low - 1 <= positions[:, None]) & (positions[:, None] <= high + 1)
    lines: Lines = {}
    while len(lines) < MOST_LINES and covered.sum(axis=1).max(initial=0) > 1:
        best = int(covered.sum(axis=1).argmax())
        covered = covered & ~covered[best]
        if all(abs(positions[best] - other) > 10 for other in lines):
            lines[float(positions[best]) + 0.0] = ""
    return lines


def _settle(pile: Pile, points: tuple[Point, ...]) -> None:
    """A wall takes the direction of its points, which are rounded."""
    for part, upright in zip(pile.parts, pile.uprights, strict=True):
        part.points = points
        if upright.kind == "wall":
            x, y = np.subtract(points[1], points[0]).tolist()
            part.member = replace(upright, angle=math.atan2(-x, y) + 0.0)
