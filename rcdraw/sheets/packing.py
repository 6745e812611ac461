"""Fitting rectangles together: views into a block, and blocks on a sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

from rcdraw.sheets.primitives import Box, Item, bounds, moved

VIEW_GAP = 6.0
PADDING = 3.0
"""Between the views of a block and its edge."""
BLOCK_GAP = 3.0
WIDTH_STEP = 20.0


@dataclass(frozen=True, eq=False)
class View:
    items: tuple[Item, ...]
    box: Box
    follows: bool = False
    """It is read after the view before it, and so may not stand higher."""

    @classmethod
    def of(cls, items: Sequence[Item], follows: bool = False) -> "View":
        return cls(tuple(items), bounds(items), follows)


@dataclass(frozen=True, eq=False)
class Layout:
    """One way of arranging the views of a block, hanging from a top left corner at the origin."""

    views: Sequence[View]
    places: Sequence[Box]
    width: float
    height: float

    def draw(self, cell: Box) -> list[Item]:
        """In a cell at least as large, whose spare room is shared out between the views."""
        items: list[Item] = []
        spare_x, spare_y = cell.width - self.width, cell.height - self.height
        lefts, tops = (max(abs(place[side]) for place in self.places) or 1.0 for side in (0, 3))
        wider, taller = 1 + min(spare_x / 2 / lefts, 0.15), 1 + min(spare_y / 2 / tops, 0.15)
        places = [place.moved(place.left * (wider - 1), place.top * (taller - 1)) for place in self.places]
        x, y = Box.around(corner for place in places for corner in place.corners).centre
        for view, place in zip(self.views, places, strict=True):
            dx, dy = cell.centre[0] - x + place.left - view.box.left, cell.centre[1] - y + place.top - view.box.top
            items += moved(view.items, dx, dy)
        return items


def first_fit(width: float, height: float, room: Box, taken: Sequence[Box], gap: float) -> Box | None:
    """The highest, then leftmost, place for a rectangle that keeps `gap` from those already there."""
    lefts = sorted({room.left, *(box.right + gap for box in taken)})
    tops = sorted({room.top, *(box.bottom - gap for box in taken)}, reverse=True)
    guarded = [box.grown(gap - 1e-6) for box in taken]
    lefts = [left for left in lefts if left + width <= room.right + 1e-6]
    for top in (top for top in tops if room.bottom + height - 1e-6 <= top <= room.top):
        level = [box for box in guarded if box.bottom < top and top - height < box.top]
        for left in lefts:
            if not any(box.left < left + width and left < box.right for box in level):
                return Box(left, top - height, left + width, top)
    return None


def layouts(views: Sequence[View], widest: float, tallest: float) -> list[Layout]:
    """The arrangements that fit within those sizes, the most compact first."""
    found: dict[tuple[float, float], Layout] = {}
    width, least = widest - 2 * PADDING, max(view.box.width for view in views)
    while width >= least:
        places: list[Box] = []
        room = Box(0.0, 2 * PADDING - tallest, width, 0.0)
        for view in views:
            rest = room._replace(top=places[-1].top) if view.follows and places else room
            if place := first_fit(view.box.width, view.box.height, rest, places, VIEW_GAP):
                places.append(place)
        reach = width
        if len(places) == len(views):
            reach = max(place.right for place in places)
            size = reach + 2 * PADDING, 2 * PADDING - min(place.bottom for place in places)
            found.setdefault(size, Layout(views, places, *size))
        width = reach - WIDTH_STEP if reach - WIDTH_STEP >= least or reach <= least else least
    return sorted(found.values(), key=lambda layout: layout.width * layout.height)


def stretched(cells: Sequence[Box], room: Box, fixed: Sequence[Box]) -> list[Box]:
    """Cells moved apart in proportion, then each grown right and down, until they take up the room there is."""
    cells = list(cells)
    for axis in (0, 1):
        options = (_scaled(cells, room, axis, 1 + step / 100) for step in range(100, -1, -1))
        cells = next(o for o in options if all(room.holds(c) and not _crowds(c, fixed) for c in o))
    for index, cell in enumerate(cells):
        others = [*fixed, *cells[:index], *cells[index + 1 :]]
        beside = [o.left - BLOCK_GAP for o in others if _crowds(cell._replace(right=room.right), [o])]
        cell = cell._replace(right=min([room.right, *beside]))
        below = [o.top + BLOCK_GAP for o in others if _crowds(cell._replace(bottom=room.bottom), [o])]
        cells[index] = cell._replace(bottom=max([room.bottom, *below]))
    return cells


def _crowds(box: Box, others: Sequence[Box]) -> bool:
    return any(map(box.grown(BLOCK_GAP - 1e-3).overlaps, others))


def _scaled(cells: Sequence[Box], room: Box, axis: int, factor: float) -> list[Box]:
    """From the room's top left corner. The gaps between the cells stay as they are."""
    extra = (factor - 1) * BLOCK_GAP
    if axis == 0:
        x = room.left
        return [c._replace(left=x + (c.left - x) * factor, right=x + (c.right - x) * factor + extra) for c in cells]
    y = room.top
    return [c._replace(top=y + (c.top - y) * factor, bottom=y + (c.bottom - y) * factor - extra) for c in cells]
