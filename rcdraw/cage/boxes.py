"""Finding, among many boxes, the few that overlap, in time and memory that grow with their number alone."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from rcdraw_design.model.structure import Array, Indices

Boxes = tuple[Array, Array]
"""Lowest and highest corners, (n, 3) each."""

BATCH = 120_000
"""How many pairs are looked at in one go."""


def ranges(starts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """All the ranges one after another: for each element, the range that it belongs to and its value."""
    row = np.repeat(np.arange(len(counts)), counts)
    return row, np.arange(len(row)) + np.repeat(starts - np.cumsum(counts) + counts, counts)


def batched_ranges(starts: Indices, counts: Indices) -> Iterator[tuple[Indices, Indices]]:
    """`ranges`, about a batch at a time. No range is divided."""
    totals = np.cumsum(counts)
    if not len(totals) or not totals[-1]:
        return
    cuts = np.unique([0, *np.searchsorted(totals, np.arange(BATCH, totals[-1], BATCH)), len(counts)])
    for low, high in pairwise(cuts):
        row, value = ranges(starts[low:high], counts[low:high])
        yield row + low, value


def box_pairs(boxes: Boxes, others: Boxes | None = None, *, cell: float) -> Iterator[Indices]:
    """Batches (2, n) of the indices of boxes that overlap `others`, or one another. Each pair comes once."""
    sets = [(low.T.copy(), high.T.copy()) for low, high in ([boxes] if others is None else [boxes, others])]
    if not all(low.size for low, _ in sets):
        return
    # Round sizes and levels then fall inside the cells, not on their borders.
    corner = np.min([low.min(axis=1) for low, _ in sets], axis=0) - 0.37 * cell
    size = ((np.max([high.max(axis=1) for _, high in sets], axis=0) - corner) / cell).astype(np.int64) + 1
    first = _Grid(sets[0], corner, cell, size)
    second = first if others is None else _Grid(sets[1], corner, cell, size)
    (low, high), (other_low, other_high) = sets[0], sets[-1]
    starts = np.arange(1, len(first.keys) + 1) if others is None else np.searchsorted(second.keys, first.keys)
    for i, j in batched_ranges(starts, np.searchsorted(second.keys, first.keys, side="right") - starts):
        # Two boxes may share many cells: only the lowest one reports them.
        keep = np.flatnonzero(first.begins[i] | second.begins[j] == 7)
        i, j = first.box[i[keep]], second.box[j[keep]]
        for axis in (2, 0, 1):
            keep = np.flatnonzero((low[axis][i] < other_high[axis][j]) & (other_low[axis][j] < high[axis][i]))
            i, j = i[keep], j[keep]
        yield np.array([i, j])


class _Grid:
    """An entry for each cell that each box reaches into, sorted by cell. The boxes have a row for each axis."""

    def __init__(self, boxes: Boxes, corner: Array, cell: float, size: Indices) -> None:
        low, high = (((bound - corner[:, None]) / cell).astype(np.int64) for bound in boxes)
        box, counts = np.arange(low.shape[1]), np.maximum(high - low, 0) + 1
        keys, begins = np.zeros(len(box), np.int64), np.zeros(len(box), np.uint8)
        for axis in (2, 1, 0):
            starts = low[axis][box]
            row, at = ranges(starts, counts[axis][box])
            box, keys, begins = box[row], keys[row] * size[axis] + at, begins[row] * 2 + (at == starts[row])
        order = np.argsort(keys, kind="stable")
        self.box, self.keys = box[order], keys[order]
        self.begins = begins[order]
        """One bit for each axis along which this is the first cell of the box."""
