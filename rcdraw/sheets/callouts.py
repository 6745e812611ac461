"""The marks of the bars in a section: leaders from the bars to a column of labels on its right."""

from collections.abc import Sequence
from dataclasses import dataclass

from rcdraw.sheets.cuts import Dot
from rcdraw.sheets.primitives import Box, Item, Path, Point, moved
from rcdraw.sheets.signs import MARK_RADIUS, tag
from rcdraw.sheets.style import Style

ROW = 14.0
"""Bars whose axes differ by less than this in height, in the model, are one row."""
CLEAR, STEP, FAN = 1.8, 1.4, 5.0
"""On paper: from the concrete to the first collecting line, on to the next, and from the concrete to the labels."""
PITCH = 2 * MARK_RADIUS + 0.6


@dataclass
class _Callout:
    dots: list[Dot]
    combs: list[tuple[list[Dot], float]]
    """Bars, with the y of the line that collects their ticks."""
    remark: str = ""

    @property
    def y(self) -> float:
        return sum(y for _, y in self.combs) / len(self.combs)


def callouts(dots: Sequence[Dot], section: Box, scale: float, style: Style, in_column: bool) -> list[Item]:
    """`section` is the box of the concrete on paper."""
    found = _round_a_column(dots, section, scale, style) if in_column and dots else _by_row(dots, dots, section, scale)
    found.sort(key=lambda callout: callout.y)
    items: list[Item] = []
    for callout, y in zip(found, spread([callout.y for callout in found], PITCH), strict=True):
        end = (section.right + FAN, y)
        for bars, height in callout.combs:
            items += _comb([(bar.x / scale, bar.y / scale) for bar in bars], height, section.right + 1.0, end)
        first = callout.dots[0]
        text = style.say("label.cut-bars", count=len(callout.dots), diameter=first.diameter)
        items += moved(tag([(first.mark, 1)], f"{text} {callout.remark}".strip()), *end)
    return items


def spread(wanted: Sequence[float], pitch: float) -> list[float]:
    """Rising positions at least `pitch` apart, as near as can be to those wanted."""
    groups: list[list[float]] = []
    for index, position in enumerate(wanted):
        groups.append([position - index * pitch])
        while len(groups) > 1 and sum(groups[-2]) / len(groups[-2]) > sum(groups[-1]) / len(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    starts = [sum(group) / len(group) for group in groups for _ in group]
    return [start + index * pitch for index, start in enumerate(starts)]


def _round_a_column(dots: Sequence[Dot], section: Box, scale: float, style: Style) -> list[_Callout]:
    """A single leader stands for the corner bars, and another for the commonest of the other marks."""
    groups = sorted(_by_mark(dots), key=len)
    corners = {max(dots, key=lambda dot: sx * dot.x + sy * dot.y) for sx in (-1, 1) for sy in (-1, 1)}
    found = []
    if len(groups) > 1 and (own := next((group for group in groups if set(group) == corners), None)):
        groups.remove(own)
        found.append(_sampled(own, scale, style.say("remark.corners")))
    *few, most = groups
    found.append(_sampled(most, scale, style.say("remark.others") if few else ""))
    return [*found, *_by_row([dot for group in few for dot in group], dots, section, scale)]


def _sampled(dots: list[Dot], scale: float, remark: str) -> _Callout:
    """With a leader from one of them, on the right, where it crosses nothing."""
    dot = max(dots, key=lambda dot: (round(dot.x / ROW), dot.y))
    return _Callout(dots, [([dot], dot.y / scale + STEP)], remark)


def _by_row(dots: Sequence[Dot], among: Sequence[Dot], section: Box, scale: float) -> list[_Callout]:
    """The top and bottom rows are collected outside the concrete; the others inside, under one label for each mark."""
    rows: list[list[Dot]] = []
    for dot in sorted(dots, key=lambda dot: dot.y):
        if not rows or dot.y - rows[-1][0].y > ROW:
            rows.append([])
        rows[-1].append(dot)
    outer: list[_Callout] = []
    inner: dict[int, _Callout] = {}
    for row in rows:
        y = row[0].y / scale
        side = 1 if y > section.centre[1] else -1
        outermost = all(side * (dot.y - row[0].y) <= ROW for dot in among)
        for index, group in enumerate(_by_mark(row)):
            if outermost:
                edge = section.top if side > 0 else section.bottom
                outer.append(_Callout(group, [(group, edge + side * (CLEAR + index * STEP))]))
            else:
                callout = inner.setdefault(group[0].mark, _Callout([], []))
                callout.dots += group
                callout.combs.append((group, y - side * (index + 1) * STEP))
    return [*outer, *inner.values()]


def _by_mark(dots: Sequence[Dot]) -> list[list[Dot]]:
    return [[dot for dot in dots if dot.mark == mark] for mark in sorted({dot.mark for dot in dots})]


def _comb(bars: list[Point], y: float, edge: float, end: Point) -> list[Item]:
    """A leaning tick from each bar to a collecting line, which runs on to the label."""
    first, *others = [((x, bar_y), (x + min(abs(y - bar_y) / 3, 1.0), y)) for x, bar_y in sorted(bars)]
    return [Path((*first, (max(edge, first[1][0]), y), end), "leader"), *(Path(tick, "leader") for tick in others)]
