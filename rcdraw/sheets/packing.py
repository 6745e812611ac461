"""Fitting the cells of blocks on a sheet."""

from collections.abc import Sequence

from rcdraw.sheets.primitives import Box

BLOCK_GAP = 3.0


def first_fit(width: float, height: float, room: Box, taken: Sequence[Box]) -> Box | None:
    """The highest, then leftmost, place for a rectangle that keeps its distance from those already there."""
    lefts = sorted({room.left, *(box.right + BLOCK_GAP for box in taken)})
    tops = sorted({room.top, *(box.bottom - BLOCK_GAP for box in taken)}, reverse=True)
    guarded = [box.grown(BLOCK_GAP - 1e-6) for box in taken]
    lefts = [left for left in lefts if left + width <= room.right + 1e-6]
    for top in (top for top in tops if room.bottom + height - 1e-6 <= top <= room.top):
        level = [box for box in guarded if box.bottom < top and top - height < box.top]
        for left in lefts:
            if not any(box.left < left + width and left < box.right for box in level):
                return Box(left, top - height, left + width, top)
    return None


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
