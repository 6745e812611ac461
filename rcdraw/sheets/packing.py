"""Sharing blocks among sheets, in order, and each sheet among its blocks.

A sheet is cut in two, and each part again, until every block has a cell. All the ways of doing so are weighed at
once: for any run of blocks we keep the least width that it needs at each height, in whole mm.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rcdraw.sheets.layout import Layout
from rcdraw.sheets.primitives import Box
from rcdraw_design.model.structure import Array


class Space(NamedTuple):
    """The inside of a frame, less the panel in its bottom right corner."""

    frame: Box
    panel: Box

    @property
    def rooms(self) -> tuple[Box, Box]:
        """The largest free rectangles: above the panel, and beside it."""
        return self.frame._replace(bottom=self.panel.top), self.frame._replace(right=self.panel.left)

    @property
    def area(self) -> float:
        return self.frame.area - self.panel.area


class _Need(NamedTuple):
    widths: Array
    """The least, by height."""
    heights: Array
    """The least, by width."""

    def fits(self, box: Box) -> bool:
        return bool(self.widths[_whole(box.height)] <= _whole(box.width))


class Packer:
    """Blocks are given by their layouts, and a run of them by the index of its first and of the one after its last."""

    def __init__(self, blocks: Sequence[Sequence[Layout]], space: Space) -> None:
        self.blocks, self.space = blocks, space
        self._across, self._down = (np.arange(_whole(side) + 1.0) for side in (space.frame.width, space.frame.height))
        self._needs: dict[tuple[int, int], _Need] = {}

    def pages(self, cost: Callable[[int, int], float]) -> list[range]:
        """The division into sheets that costs least."""
        best: list[tuple[float, int]] = [(0.0, 0), *[(math.inf, 0)] * len(self.blocks)]
        for start in range(len(self.blocks)):
            for end in range(start + 1, len(self.blocks) + 1):
                if not any(self._shares(start, end)):
                    break
                best[end] = min(best[end], (best[start][0] + cost(start, end), start))
        pages, end = list[range](), len(self.blocks)
        while end:
            pages.insert(0, range(best[end][1], end))
            end = pages[0].start
        return pages

    def cells(self, start: int, end: int) -> list[Box]:
        """One for each block of a run, or none if they do not go on one sheet."""
        parts = next(self._shares(start, end), ())
        return [cell for first, last, box in parts for cell in self._cut(first, last, box)]

    def _shares(self, start: int, end: int) -> Iterator[tuple[tuple[int, int, Box], ...]]:
        """Ways of using the space: one of its rooms, or both arms of its L."""
        (above, beside), panel = self.space.rooms, self.space.panel
        for room in sorted((above, beside), key=lambda room: -room.area):
            if self._need(start, end).fits(room):
                yield ((start, end, room),)
        for middle in range(start + 1, end):
            first, second = self._need(start, middle), self._need(middle, end)
            if (width := first.widths[_whole(beside.height)]) <= beside.width:
                spare = above.width - width - second.widths[_whole(above.height)]
                if spare >= 0:
                    x = min(above.left + width + spare // 2, panel.left)
                    yield (start, middle, beside._replace(right=x)), (middle, end, above._replace(left=x))
            if (height := first.heights[_whole(above.width)]) <= above.height:
                spare = beside.height - height - second.heights[_whole(beside.width)]
                if spare >= 0:
                    y = max(above.top - height - spare // 2, panel.top)
                    yield (start, middle, above._replace(bottom=y)), (middle, end, beside._replace(top=y))

    def _need(self, start: int, end: int) -> _Need:
        if (start, end) not in self._needs:
            widths, heights = np.full(len(self._down), np.inf), np.full(len(self._across), np.inf)
            for layout in self.blocks[start] if end == start + 1 else ():
                low = math.ceil(layout.height - 1e-6)
                widths[low:] = np.minimum(widths[low:], math.ceil(layout.width - 1e-6))
            for middle in range(start + 1, end):
                first, second = self._need(start, middle), self._need(middle, end)
                widths = np.minimum(widths, first.widths + second.widths)
                heights = np.minimum(heights, first.heights + second.heights)
            widths = np.minimum(widths, _inverse(heights, self._down))
            self._needs[start, end] = _Need(widths, _inverse(widths, self._across))
        return self._needs[start, end]

    def _cut(self, start: int, end: int, box: Box) -> list[Box]:
        """By the cut that leaves most to spare, which the two sides share in proportion. Rows are preferred."""
        if end == start + 1:
            return [box]
        wide, high, options = _whole(box.width), _whole(box.height), []
        for middle in range(start + 1, end):
            first, second = self._need(start, middle), self._need(middle, end)
            for in_rows, a, b, room in (
                (True, first.heights[wide], second.heights[wide], high),
                (False, first.widths[high], second.widths[high], wide),
            ):
                if a + b <= room:
                    options.append(((a + b) / room - 0.1 * in_rows, middle, in_rows, room * a // (a + b)))
        _, middle, in_rows, share = min(options)
        if in_rows:
            halves = box._replace(bottom=box.top - share), box._replace(top=box.top - share)
        else:
            halves = box._replace(right=box.left + share), box._replace(left=box.left + share)
        return self._cut(start, middle, halves[0]) + self._cut(middle, end, halves[1])


def _inverse(needs: Array, sizes: Array) -> Array:
    """For each size, the first index at which the falling `needs` is no more than it."""
    found = np.searchsorted(-needs, -sizes)
    return np.where(found < len(needs), found, np.inf)


def _whole(length: float) -> int:
    return int(length + 1e-6)
