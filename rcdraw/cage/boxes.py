"""Finding, among many boxes, the few that overlap, in time and memory that grow with their number alone."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rcdraw_design.structure import Array

Index = NDArray[np.intp]
Boxes = tuple[Array, Array]
"""Lowest and highest corners, (n, 3) each."""

BATCH = 500_000
"""How many pairs are looked at in one go."""


def ranges(starts: Index, counts: Index) -> tuple[Index, Index]:
    """All the ranges one after another: for each element, the range that it belongs to and its value."""
    row = np.repeat(np.arange(len(counts)), counts)
    return row, np.arange(len(row)) + np.repeat(starts - np.cumsum(counts) + counts, counts)


def batched_ranges(starts: Index, counts: Index) -> Iterator[tuple[Index, Index]]:
    """`ranges`, about a batch at a time. No range is divided."""
    totals = np.cumsum(counts)
    if not len(totals) or not totals[-1]:
        return
    cuts = np.unique([0, *np.searchsorted(totals, np.arange(BATCH, totals[-1], BATCH)), len(counts)])
    for low, high in pairwise(cuts):
        row, value = ranges(starts[low:high], counts[low:high])
        yield row + low, value


def box_pairs(boxes: Boxes, others: Boxes | None = None, *, cell: float) -> Iterator[Index]:
    """Batches (2, n) of the indices of boxes that overlap `others`, or one another. Each pair comes once."""
    sets = [boxes] if others is None else [boxes, others]
    if not all(len(low) for low, _ in sets):
        return
    # Round sizes and levels then fall inside the cells, not on their borders.
    corner = np.min([low.min(axis=0) for low, _ in sets], axis=0) - 0.37 * cell
    size = ((np.max([high.max(axis=0) for _, high in sets], axis=0) - corner) // cell).astype(np.int64) + 1
    first = _Grid(boxes, corner, cell, size)
    second = first if others is None else _Grid(others, corner, cell, size)
    starts = np.arange(1, len(first.keys) + 1) if others is None else np.searchsorted(second.keys, first.keys)
    for i, j in batched_ranges(starts, np.searchsorted(second.keys, first.keys, side="right") - starts):
        # Two boxes may share many cells: only the lowest one reports them.
        keep = np.flatnonzero(first.begins[i] | second.begins[j] == 7)
        for axis in (2, 0, 1):
            i, j = i[keep], j[keep]
            low, high = first.low[axis], first.high[axis]
            keep = np.flatnonzero((low[i] < second.high[axis][j]) & (second.low[axis][j] < high[i]))
        yield np.array([first.box[i[keep]], second.box[j[keep]]])


class _Grid:
    """An entry for each cell that each box reaches into, sorted by cell."""

    def __init__(self, boxes: Boxes, corner: Array, cell: float, size: Index) -> None:
        low, high = (np.floor((bound - corner) / cell).astype(np.int64) for bound in boxes)
        box = np.arange(len(low))
        keys, begins = np.zeros(len(low), np.int64), np.zeros(len(low), np.uint8)
        for axis in (2, 1, 0):
            starts = low[box, axis]
            row, at = ranges(starts, np.maximum(high[box, axis] - starts, 0) + 1)
            box, keys, begins = box[row], keys[row] * size[axis] + at, begins[row] * 2 + (at == starts[row])
        order = np.argsort(keys, kind="stable")
        self.box, self.keys = box[order], keys[order]
        self.begins = begins[order]
        """One bit for each axis along which this is the first cell of the box."""
        self.low, self.high = ([bound[:, axis][self.box] for axis in range(3)] for bound in boxes)
