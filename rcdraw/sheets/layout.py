"""Arranging the views of a block: the main one at the top left, each of the others in the highest place left."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rcdraw.sheets.primitives import Box, Point
from rcdraw.sheets.sheet import Placed, View

GAP = 5.0
PADDING = 3.0
"""Between the views of a block and its edge."""
STEP = 12.0
"""From one width that is tried to the next."""
LEVEL = 9.0
"""Places that differ in height by less than this are one row."""
AIRIEST, WIDEST_GAP = 1.3, 16.0
"""How far the views move apart in a cell that has room to spare: as a factor, and in mm after the largest of them."""


@dataclass(frozen=True, eq=False)
class Layout:
    views: Sequence[View]
    corners: Sequence[Point]
    """The top left corner of each view, to the right of and down from that of the first."""
    width: float
    height: float
    """With the padding."""

    def fits(self, cell: Box) -> bool:
        return self.width <= cell.width + 1e-6 and self.height <= cell.height + 1e-6

    def placed(self, cell: Box, alone: bool = False) -> list[Placed]:
        """Spread over a cell that is at least as large. A lone view is centred, and so is a block alone on a sheet."""
        room, pairs = cell.grown(-PADDING), list(zip(self.views, self.corners, strict=True))
        wide, high = (max(getattr(view.box, side) for view in self.views) for side in ("width", "height"))
        across = min([AIRIEST, 1 + WIDEST_GAP / wide, *((room.width - v.box.width) / x for v, (x, _) in pairs if x)])
        down = min([AIRIEST, 1 + WIDEST_GAP / high, *((room.height - v.box.height) / y for v, (_, y) in pairs if y)])
        slack = GAP if len(pairs) > 1 and not alone else math.inf
        left = room.left + min((room.width - max(x * across + view.box.width for view, (x, _) in pairs)) / 2, slack)
        spare = room.height - max(y * down + view.box.height for view, (_, y) in pairs)
        top = room.top - min(spare / 2, slack if alone or spare < room.height / 3 else GAP)
        return [Placed(v, (left + x * across - v.box.left, top - y * down - v.box.top)) for v, (x, y) in pairs]


def layouts(views: Sequence[View], rooms: Sequence[Box]) -> list[Layout]:
    """The arrangements that fit one of the rooms, each narrower and higher than the one before."""
    return _fitting(views, rooms, in_order=True) or _fitting(views, rooms, in_order=False)


def _fitting(views: Sequence[View], rooms: Sequence[Box], in_order: bool) -> list[Layout]:
    found: list[Layout] = []
    for room in rooms:
        width, least = room.width - 2 * PADDING, max(view.box.width for view in views)
        while width >= least:
            layout = _arranged(views, width, in_order)
            found += [layout] if layout.fits(room) else []
            if layout.height > 1.3 * room.height or width == least:
                break
            width = max(min(width - STEP, layout.width - 2 * PADDING - 0.1), least)
    best: list[Layout] = []
    for layout in sorted(found, key=lambda layout: (layout.height, layout.width)):
        if not best or layout.width < best[-1].width:
            best.append(layout)
    return best


def best_for(options: Sequence[Layout], cell: Box) -> Layout:
    """Of those that fit, the one whose shape is most like that of the cell."""
    fitting = (each for each in options if each.fits(cell))
    return max(fitting, key=lambda each: min(each.width / cell.width, each.height / cell.height))


def _arranged(views: Sequence[View], width: float, in_order: bool) -> Layout:
    """The skyline is the depth reached, from each x on to the next. `in_order` keeps each view from
    standing above one that it follows."""
    skyline: list[Point] = [(0.0, 0.0)]
    corners: list[Point] = []
    right = bottom = floor = 0.0
    for view in views:
        wide, high = view.box.width, view.box.height
        places = [
            (max([floor] + [depth for other, depth in skyline[index:] if other < x + wide + GAP]), x)
            for index, (x, _) in enumerate(skyline)
            if x + wide <= width + 1e-6
        ]
        highest = min(places)[0]
        y, x = next(place for place in places if place[0] < highest + LEVEL)
        if in_order and y > floor:
            # A new row begins low enough to stay level.
            y = max(depth for depth, _ in places if depth < y + LEVEL)
        end = x + wide + GAP
        after = next(depth for other, depth in reversed(skyline) if other <= end)
        before, beyond = [s for s in skyline if s[0] < x], [s for s in skyline if s[0] > end]
        skyline = [*before, (x, y + high + GAP), (end, after), *beyond]
        corners.append((x, y))
        floor = y + high + GAP / 2 if view.banner else y if in_order else floor
        right, bottom = max(right, x + wide), max(bottom, y + high)
    return Layout(views, corners, right + 2 * PADDING, bottom + 2 * PADDING)
