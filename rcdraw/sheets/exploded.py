"""The exploded bars: every run redrawn clear of the member, in line with its place there.

It is drawn lying down, with its top edge at y = 0. For a stack it is then given a quarter turn.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby

import numpy as np

from rcdraw.sheets import chains
from rcdraw.sheets.board import Board, drift
from rcdraw.sheets.chains import Rail
from rcdraw.sheets.legs import crank_offsets, write_legs
from rcdraw.sheets.primitives import Box, Dimension, Item, Text, bounds, line, moved, rectangle
from rcdraw.sheets.runs import STAGGER, Flat, Run
from rcdraw.sheets.signs import MARK_RADIUS, tag
from rcdraw.sheets.steel import dot, trace
from rcdraw.sheets.style import NORMAL, Style, cm, cut_cm
from rcdraw.sheets.subject import Part
from rcdraw_design.frame import Interval, Line
from rcdraw_design.structure import Array

CRANK = 1.6
"""The least offset, in mm on paper, that a crank is drawn with."""
OVERHANG = 16.0
"""The most paper given to what lies beyond the window, in another part."""
DROP = 4.6
"""From a bar to the line of its dimensions."""
ROW_GAP, SIDE_GAP = 1.8, 4.0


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
        items: list[Item] = []
        bands: dict[str, float] = {}
        edge = 0.0
        for (band, _), runs in groupby(sorted(self.shown(), key=self._order), key=lambda r: (r.band, r.second_layer)):
            for row in _rows([self._figure(run) for run in runs]):
                box = bounds(row)
                items += moved(row, 0.0, edge - box.top)
                bands.setdefault(band, edge - box.top)
                edge -= box.height + ROW_GAP
        return items, bands

    def shown(self) -> list[Run]:
        start, end = self.part.bays[0][0], self.part.bays[-1][1]
        return [
            run
            for run in self.runs
            if self.part.owner(run.x) == self.part.index or (run.ends[0] < end and run.ends[1] > start)
        ]

    def lap_of(self, run: Run) -> Interval | None:
        """The lap in which this run begins."""
        for lap in self.part.subject.zones.laps:
            if abs(lap[0] - run.ends[0]) <= STAGGER and run.ends[1] > lap[1] + STAGGER:
                ending = (other for other in self.runs if abs(lap[1] - other.ends[1]) <= STAGGER)
                if any(other.band == run.band and other.ends[0] < lap[0] for other in ending):
                    return lap
        return None

    def other_laps(self) -> list[Interval]:
        """The laps in the window that are dimensioned on no run."""
        taken = {self.lap_of(run) for run in self.shown()}
        laps = self.part.subject.zones.laps
        return [lap for lap in laps if lap not in taken and self.window[0] <= lap[0] and lap[1] <= self.window[1]]

    def _order(self, run: Run) -> tuple[int, bool]:
        return [run.band for run in self.runs].index(run.band), run.second_layer != (run.band == "bottom")

    def _figure(self, run: Run) -> list[Item]:
        flat = run.first
        if run.band == "pins":
            return [
                dot((run.x, 0.0), 1.5 * self.scale, self.scale),
                *moved(self._label(run), run.x / self.scale + 2, 0),
            ]
        points = self._drawn(flat, flat.points)
        board = Board([trace(points, self.scale, "bar"), *self._shortening_signs(flat)])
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
        drawn = [max(low, start - most), start, end, min(high, end + most)]
        return np.stack([np.interp(u, [low, start, end, high], drawn), v], axis=-1)

    def _shortening_signs(self, flat: Flat) -> list[Item]:
        most, items = OVERHANG * self.scale, list[Item]()
        for edge, end, side in zip(self.window, flat.ends, (-1, 1), strict=True):
            if side * (end - edge) > most:
                x = edge / self.scale + side * 2.0
                items += [line((x + dx - 0.6, -1.2), (x + dx + 0.6, 1.2), "sign") for dx in (-0.5, 0.5)]
        return items

    def _locate(self, board: Board, run: Run, points: Array) -> None:
        """Dimension the lap, and each end from a face or a floor."""
        wanted = [(lap, self.style.say("dimension.lap", length="{}"))] if (lap := self.lap_of(run)) else []
        for stretch in map(self._to_datum, run.ends, (1, -1)):
            if stretch[1] - stretch[0] >= 5 and all(math.dist(stretch, other) > 5 for other, _ in wanted):
                wanted.append((stretch, "{}"))
        placed: list[Dimension] = []
        for (start, end), pattern in wanted:
            if self.window[0] <= start and end <= self.window[1]:
                y = _free_line(start / self.scale, end / self.scale, points, placed)
                placed.append(Rail(y, -0.8, self.scale).stretch((start, end), pattern))
        chains.write(board, *([dimension] for dimension in placed))
        # A leg's length written between a bar and its dimension line would be read as the dimension.
        _keep_off(board, (Box(d.start[0], d.line, d.end[0], -0.8) for d in placed))

    def _to_datum(self, end: float, inward: int) -> Interval:
        """From the end of a bar to the face it has passed, if it stops in a support, or else to the nearest datum."""
        joints = self.part.subject.joints
        if isinstance(self.part.subject.assembly, Line):
            inside = [joint for joint in joints if joint[0] < end < joint[1]]
            datums = [inside[0][inward > 0]] if inside else [face for joint in joints for face in joint]
        else:
            datums = [joint[1] for joint in joints]
        seen = [datum for datum in datums if self.window[0] <= datum <= self.window[1]] or datums
        datum = min(seen, key=lambda datum: abs(datum - end))
        return min(datum, end), max(datum, end)


def _keep_off(board: Board, boxes: Iterable[Box]) -> None:
    board.reserve(*(rectangle(box, "dimension", filled=True) for box in boxes))


def _free_line(start: float, end: float, bar: Array, placed: Sequence[Dimension]) -> float:
    """The y of a dimension under a bar: inside a deep hook, below a shallow one, and below those in its way."""
    lowest = float(bar[(bar[:, 0] > start - 1) & (bar[:, 0] < end + 1), 1].min(initial=0.0))
    lines = [other.line for other in placed if other.start[0] < end - 0.2 and start + 0.2 < other.end[0]]
    return min([lowest if lowest > -DROP - 2 else 0.0, *lines]) - DROP


def _over(label: list[Item], start: float, end: float) -> Iterator[list[Item]]:
    """Places for a label above the stretch of a bar: in the middle, slid along it, then higher."""
    width, rise = bounds(label).width, MARK_RADIUS + 0.7
    middle, slack = (start + end - width) / 2, max(end - start - width, 0.0) / 2 + 3.0
    slides = [side * step for step in range(0, int(slack) + 1, 3) for side in (-1, 1)]
    near = (moved(label, middle + slide, rise) for slide in slides[1:])
    return chain(near, drift(moved(label, middle, rise), (0.0, 0.5)))


def _rows(figures: list[list[Item]]) -> list[list[Item]]:
    """Each figure goes in the first row that has room for it."""
    rows: list[tuple[list[Box], list[Item]]] = []
    for figure in figures:
        box = bounds(figure).grown(SIDE_GAP / 2)
        row = next((row for row in rows if not any(map(box.overlaps, row[0]))), None)
        if row is None:
            rows.append(row := ([], []))
        row[0].append(box)
        row[1].extend(figure)
    return [items for _, items in rows]
