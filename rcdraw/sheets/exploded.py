"""The exploded bars: every run redrawn clear of the member, in line with its place there.

It is drawn lying down, with its top edge at y = 0. For a stack it is then given a quarter turn.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, chain, groupby, pairwise
from typing import NamedTuple

import numpy as np

from rcdraw.sheets import chains
from rcdraw.sheets.board import Board, drift
from rcdraw.sheets.chains import Rail
from rcdraw.sheets.legs import crank_offsets, write_legs
from rcdraw.sheets.primitives import Box, Dimension, Item, Text, bounds, line, moved, rectangle
from rcdraw.sheets.runs import LAYER, STAGGER, Flat, Run
from rcdraw.sheets.signs import MARK_RADIUS, tag
from rcdraw.sheets.steel import dot, trace
from rcdraw.sheets.style import NORMAL, Style, cm, cut_cm
from rcdraw.sheets.subject import Part
from rcdraw_design.model.frame import Interval, Line
from rcdraw_design.model.structure import Array

CRANK = 1.6
"""The least offset, in mm on paper, that a crank is drawn with."""
OVERHANG = 13.0
"""The most paper given to what lies beyond the window, in another part."""
DROP, RISE = 4.6, 1.8
"""From a bar to the line of a dimension below it, and above it."""
TAPE = 3000.0
"""An end further than this from the support that the bar has passed is dimensioned from the nearest one."""
PINS = 3
"""The most marks of pins on one line."""
ROW_GAP, SIDE_GAP = 1.8, 4.0


class Row(NamedTuple):
    """Bars that are drawn side by side, at y = 0."""

    band: str
    box: Box
    items: list[Item]


def stacked(rows: Iterable[Row]) -> tuple[list[Item], dict[str, float]]:
    items: list[Item] = []
    bands: dict[str, float] = {}
    edge = 0.0
    for band, box, own in rows:
        items += moved(own, 0.0, edge - box.top)
        bands.setdefault(band, edge - box.top)
        edge -= box.height + ROW_GAP
    return items, bands


def taken(rows: Sequence[Row], height: float) -> int:
    """How many of them go in that height; one at the least."""
    return max(sum(depth <= height for depth in accumulate(row.box.height + ROW_GAP for row in rows)), 1)


@dataclass(frozen=True, eq=False)
class Exploded:
    part: Part
    runs: Sequence[Run]
    """Of the whole subject."""
    window: Interval
    scale: float
    style: Style

    def draw(self) -> tuple[list[Item], dict[str, float]]:
        """The items, and the y of the first bar of each band."""
        return stacked(self.rows())

    def rows(self) -> list[Row]:
        bands = groupby(sorted(self.shown(), key=self._order), key=lambda run: (run.band, run.second_layer))
        return [Row(band, *row) for (band, _), runs in bands for row in _rows(self._figures(band, list(runs)))]

    def shown(self) -> list[Run]:
        start, end = self.part.bays[0][0], self.part.bays[-1][1]
        return [
            run
            for run in self.runs
            if self.part.owner(run.x) == self.part.index or (run.ends[0] < end and run.ends[1] > start)
        ]

    def lap_of(self, run: Run) -> Interval | None:
        """The lap in which this run begins, to the tips of the very bars that it takes over from."""
        placed, flat = self.part.subject.placed, run.first
        ends = []
        for lap in (lap for lap in placed.laps if abs(lap.start - run.ends[0]) <= STAGGER):
            bar = placed.bars[lap.second]
            same = bar.diameter == flat.bar.shape.diameter and abs(bar.extent[1] - run.ends[1]) <= STAGGER
            if same and (run.band in ("upright", "side") or np.abs(bar.run[:, 2] - flat.level).min() < LAYER):
                ends.append(float(lap.end))
        return (run.ends[0], min(ends)) if ends else None

    def other_laps(self) -> list[Interval]:
        """The laps in the window that are dimensioned on no run."""
        taken = [lap for run in self.shown() if (lap := self.lap_of(run))]
        seen = (lap for lap in self.part.subject.zones.laps if self.window[0] <= lap[0] and lap[1] <= self.window[1])
        return [lap for lap in seen if not any(start < lap[1] and lap[0] < end for start, end in taken)]

    def _order(self, run: Run) -> tuple[int, bool]:
        return [run.band for run in self.runs].index(run.band), run.second_layer != (run.band == "bottom")

    def _figures(self, band: str, runs: list[Run]) -> list[list[Item]]:
        if band != "pins":
            return [self._figure(run) for run in runs]
        joints = self.part.subject.joints
        together = groupby(runs, key=lambda run: min(joints, key=lambda joint: abs(sum(joint) / 2 - run.x)))
        near = (list(own) for _, own in together)
        return [self._pins(own[n : n + PINS]) for own in near for n in range(0, len(own), PINS)]

    def _figure(self, run: Run) -> list[Item]:
        flat = run.first
        points = self._drawn(flat, flat.points)
        board = Board([trace(points, self.scale, "bar"), *self._shortening_signs(flat, points / self.scale)])
        self._locate(board, run, points / self.scale)
        sides = self._drawn(flat, flat.sides) / self.scale
        if flat.bar.shape.bends:
            drawn = len(board.items)
            write_legs(board, flat.bar.shape, sides, under=True)
            # The label keeps its distance, or a leg's length would read as part of it.
            boxes = (item.box for item in board.items[drawn:])
            _keep_off(board, (box._replace(left=box.left - 4.0, right=box.right + 4.0) for box in boxes))
        start, end = np.clip(sorted(sides[flat.leg, :, 0]), *np.divide(self.window, self.scale)).tolist()
        board.place(_over(self._label(run), start, end))
        return board.items

    def _pins(self, runs: list[Run]) -> list[Item]:
        """Of one joint, end on, with their labels towards the middle of the part."""
        dots: list[Item] = [dot((run.x, 0.0), 1.5 * self.scale, self.scale) for run in runs]
        labels: list[Item] = []
        for run in runs:
            labels += moved(self._label(run), bounds(labels).right + 2.5 if labels else 0.0, 0.0)
        leftwards, box = 2 * runs[0].x > self.part.bays[0][0] + self.part.bays[-1][1], bounds(dots)
        return [*dots, *moved(labels, box.left - 1.3 - bounds(labels).width if leftwards else box.right + 1.3, 0.0)]

    def _label(self, run: Run) -> list[Item]:
        bar, say = run.first.bar, self.style.say
        text = say("label.bar", count=len(run.flats), diameter=bar.shape.diameter, length=cut_cm(bar.shape.length))
        owner = self.part.owner(run.x)
        remarks = [
            say("remark.second-layer") if run.second_layer else "",
            say("remark.in-plan") if run.first.in_plan else "",
            say("remark.staggered", by=cm(run.stagger)) if run.stagger >= 10 and run.band != "pins" else "",
            say("remark.counted-in", part=owner + 1) if owner != self.part.index else "",
        ]
        items = tag([(bar.mark, 1)], text, NORMAL)
        if remark := ", ".join(filter(None, remarks)):
            items.append(Text((items[-1].box.right + 1.5, -0.25), f"({remark})", align="left"))
        return items

    def _drawn(self, flat: Flat, points: Array) -> Array:
        """Model points with cranks made visible and far ends drawn in."""
        u, v = points[..., 0], points[..., 1].copy()
        for index, offset in crank_offsets(flat.bar.shape).items():
            slope = flat.sides[index] if index > flat.leg else flat.sides[index, ::-1]
            (u0, v0), (u1, v1) = slope.tolist()
            if abs(u1 - u0) > abs(v1 - v0):
                extra = max(CRANK * self.scale - abs(offset), 0.0)
                v += np.sign(v1 - v0) * extra * np.clip((u - u0) / (u1 - u0), 0.0, 1.0)
        low, high = flat.ends
        start, end, most = max(self.window[0], low), min(self.window[1], high), OVERHANG * self.scale
        knots = [(start, start), (end, end)]
        for edge, tip, side in ((start, low, -1), (end, high, 1)):
            drawn = edge + side * min(abs(tip - edge), most)
            # The last stretch keeps its scale, since it may hold a hook.
            hook = side * 0.65 * abs(drawn - edge)
            knots += [(tip, drawn), (tip - hook, drawn - hook)]
        true, shown = zip(*sorted(knots), strict=True)
        return np.stack([np.interp(u, true, shown), v], axis=-1)

    def _shortening_signs(self, flat: Flat, drawn: Array) -> list[Item]:
        most, items = OVERHANG * self.scale, list[Item]()
        for edge, end, side in zip(self.window, flat.ends, (-1, 1), strict=True):
            if side * (end - edge) > most:
                x = (edge + side * most / 2) / self.scale
                y = min((a[1] for a, b in pairwise(drawn.tolist()) if (a[0] - x) * (b[0] - x) <= 0), key=abs)
                items += [line((x + dx - 0.6, y - 1.2), (x + dx + 0.6, y + 1.2), "sign") for dx in (-0.5, 0.5)]
        return items

    def _locate(self, board: Board, run: Run, points: Array) -> None:
        """Dimension the lap, and each end from a face or a floor, on the side away from the hooks."""
        wanted = []
        if lap := self.lap_of(run):
            wanted.append((lap, self.style.say("dimension.lap", length="{}")))
        for stretch in (self._to_datum(run.ends[0], run.ends[1]), self._to_datum(run.ends[1], run.ends[0])):
            if stretch[1] - stretch[0] >= 5 and all(math.dist(stretch, other) > 5 for other, _ in wanted):
                wanted.append((stretch, "{}"))
        side = 1 if points[:, 1].min() < -CRANK - 0.5 and points[:, 1].max() < -points[:, 1].min() else -1
        placed: list[Dimension] = []
        for (start, end), pattern in wanted:
            if self.window[0] <= start and end <= self.window[1]:
                rail = _free_rail(start / self.scale, end / self.scale, side, points, placed)
                placed.append(Rail(*rail, self.scale).stretch((start, end), pattern))
        chains.write(board, *([dimension] for dimension in placed))
        # A leg's length written between a bar and its dimension would be read as the dimension.
        _keep_off(board, (Box.around([d.start, d.feet[1], (d.start[0], d.label.at[1])]) for d in placed))

    def _to_datum(self, end: float, other_end: float) -> Interval:
        """From the end of a bar to where a fixer would hold the tape."""
        joints = self.part.subject.joints
        if isinstance(self.part.subject.assembly, Line):
            datums = [face for joint in joints for face in joint]
            passed = [face for face in datums if min(end, other_end) < face < max(end, other_end)]
            handy = [face for face in passed if abs(face - end) <= TAPE]
        else:
            datums = [joint[1] for joint in joints]
            handy = [top for bottom, top in joints if bottom <= end <= top] or [top for top in datums if top <= end]
        for choice in (handy, datums):
            if seen := [datum for datum in choice if self.window[0] <= datum <= self.window[1]]:
                datums = seen
                break
        datum = min(datums, key=lambda datum: abs(datum - end))
        return min(datum, end), max(datum, end)


def _keep_off(board: Board, boxes: Iterable[Box]) -> None:
    board.reserve(*(rectangle(box, "dimension", filled=True) for box in boxes))


def _free_rail(start: float, end: float, side: int, bar: Array, placed: Sequence[Dimension]) -> tuple[float, float]:
    """The line and the root of a dimension on one side of a bar: beyond the bar, and beyond those in its way."""
    reach = float((side * bar[(bar[:, 0] > start - 1) & (bar[:, 0] < end + 1), 1]).max(initial=0.0))
    lines = [side * d.line + DROP for d in placed if d.start[0] < end - 0.2 and start + 0.2 < d.end[0]]
    return side * max([reach + (RISE if side > 0 else DROP), *lines]), side * 0.7


def _over(label: list[Item], start: float, end: float) -> Iterator[list[Item]]:
    """Places for a label above the stretch of a bar: in the middle, slid along it, then higher."""
    width, rise = bounds(label).width, MARK_RADIUS + 0.7
    middle, slack = (start + end - width) / 2, max(end - start - width, 0.0) / 2 + 3.0
    slides = [side * step for step in range(0, int(slack) + 1, 3) for side in (-1, 1)]
    near = (moved(label, middle + slide, rise) for slide in slides[1:])
    return chain(near, drift(moved(label, middle, rise), (0.0, 0.5)))


def _rows(figures: list[list[Item]]) -> list[tuple[Box, list[Item]]]:
    """Each figure goes in the first row that has room for it."""
    rows: list[tuple[list[Box], list[Item]]] = []
    for figure in figures:
        box = bounds(figure).grown(SIDE_GAP / 2)
        row = next((row for row in rows if not any(map(box.overlaps, row[0]))), None)
        if row is None:
            rows.append(row := ([], []))
        row[0].append(box)
        row[1].extend(figure)
    return [(reduce(Box.joined, boxes).grown(-SIDE_GAP / 2), items) for boxes, items in rows]
