"""Arranging the views of a block: the main one at the top left, the others in rows beside it and below it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from rcdraw.sheets.packing import first_fit
from rcdraw.sheets.primitives import Box, Item, bounds, moved

GAP = 6.0
PADDING = 3.0
"""Between the views of a block and its edge."""
WIDER_GAPS = (30.0, 24.0, 18.0, 14.0, 11.0, 8.0, GAP)
"""Tried in turn when a cell has room to spare."""
ALIKE = 1.25
"""Views that differ in width by less than this factor are given equal room, so that they stand in columns."""
WELL_USED = 0.7


@dataclass(frozen=True, eq=False)
class View:
    items: tuple[Item, ...]
    box: Box

    @classmethod
    def of(cls, items: Sequence[Item]) -> "View":
        return cls(tuple(items), bounds(items))


Rows = tuple[tuple[View, ...], ...]


@dataclass(frozen=True)
class Layout:
    main: View
    beside: Rows
    below: Rows

    @cached_property
    def _size(self) -> Box:
        return _extent(self._places(GAP, GAP)).grown(PADDING)

    @property
    def width(self) -> float:
        return self._size.width

    @property
    def height(self) -> float:
        return self._size.height

    def draw(self, cell: Box, slack: float = math.inf) -> list[Item]:
        """Centred in a cell at least as large, but no further than `slack` from its top and its left."""
        room = cell.grown(1e-6 - PADDING)
        across = next(gap for gap in WIDER_GAPS if _extent(self._places(gap, GAP)).width <= room.width)
        options = (self._places(across, gap) for gap in WIDER_GAPS if gap <= max(across / 2, GAP))
        places = next((each for each in options if _extent(each).height <= room.height), self._places(GAP, GAP))
        x = cell.left + min((cell.width - _extent(places).width) / 2, slack)
        y = cell.top - min((cell.height - _extent(places).height) / 2, slack)
        shifts = ((view, x + place.left - view.box.left, y + place.top - view.box.top) for view, place in places)
        return [item for view, dx, dy in shifts for item in moved(view.items, dx, dy)]

    def _places(self, across: float, down: float) -> list[tuple[View, Box]]:
        """Hanging from the origin."""
        main = Box(0.0, -self.main.box.height, self.main.box.width, 0.0)
        upper = [(self.main, main), *_shelve(self.beside, main.right + across, 0.0, across, down)]
        lower = _shelve(self.below, 0.0, main.bottom - down, across, down)
        if lower and _extent(lower).right > main.right:
            lower = _shelve(self.below, 0.0, _extent(upper).bottom - down, across, down)
        return upper + lower


def in_columns(drawings: Sequence[Sequence[Item]]) -> list[View]:
    """Views of a kind, widened to match one another."""
    views = [View.of(items) for items in drawings]
    widths = [view.box.width for view in views]
    matched = (max(width for width in widths if width <= ALIKE * view.box.width) for view in views)
    return [View(v.items, v.box._replace(right=v.box.left + width)) for v, width in zip(views, matched, strict=True)]


def layouts(main: View, details: Sequence[View], tables: Sequence[View]) -> list[Layout]:
    """The tidy arrangements, the most compact first. The order of reading is the same in all."""
    others, found = [*details, *tables], list[Layout]()
    for width in _row_widths(others):
        found.append(Layout(main, (), _flow(others, width)))
        rows = _flow(others, width)
        depths = accumulate(max(view.box.height for view in row) + GAP for row in rows)
        level = sum(len(row) for row, depth in zip(rows, depths, strict=True) if depth <= main.box.height + GAP)
        for count in dict.fromkeys((len(others), len(details), level)):
            for under in (main.box.width, main.box.width + GAP + width):
                found.append(Layout(main, _flow(others[:count], width), _flow(others[count:], under)))
        found.append(Layout(main, tuple((view,) for view in tables), _flow(details, min(width, main.box.width))))
    return sorted(dict.fromkeys(found), key=lambda layout: layout.width * layout.height)


def crammed(views: Sequence[View], room: Box) -> list[Layout]:
    """When nothing tidy fits: each view wherever there is still a place for it. One layout, or none."""
    places: list[Box] = []
    for view in views:
        if (place := first_fit(view.box.width, view.box.height, room.grown(-PADDING), places)) is None:
            return []
        places.append(place)
    shifts = ((v.items, p.left - v.box.left, p.top - v.box.top) for v, p in zip(views, places, strict=True))
    return [Layout(View.of([item for items, dx, dy in shifts for item in moved(items, dx, dy)]), (), ())]


def best_for(options: Sequence[Layout], cell: Box) -> Layout:
    """Of those that fit, the first that uses the cell well both ways, or else the one that comes nearest."""
    fitting = (each for each in options if each.width <= cell.width + 1e-6 and each.height <= cell.height + 1e-6)
    return max(fitting, key=lambda each: min(each.width / cell.width, each.height / cell.height, WELL_USED))


def _row_widths(views: Sequence[View]) -> Iterator[float]:
    """Those at which the first row takes one more view."""
    return (width - GAP + 1e-6 for width in accumulate(view.box.width + GAP for view in views))


def _flow(views: Sequence[View], width: float) -> Rows:
    rows: list[list[View]] = []
    used = math.inf
    for view in views:
        used += GAP + view.box.width
        if used > width:
            rows.append([])
            used = view.box.width
        rows[-1].append(view)
    return tuple(map(tuple, rows))


def _shelve(rows: Rows, left: float, top: float, across: float, down: float) -> list[tuple[View, Box]]:
    places = []
    for row in rows:
        x = left
        for view in row:
            places.append((view, Box(x, top - view.box.height, x + view.box.width, top)))
            x += view.box.width + across
        top -= max(view.box.height for view in row) + down
    return places


def _extent(places: Sequence[tuple[View, Box]]) -> Box:
    return Box(0.0, min(box.bottom for _, box in places), max(box.right for _, box in places), 0.0)
