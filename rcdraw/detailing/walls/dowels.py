"""Where a wall changes section: a straight bar beside each bar above, lapped down into the wall below."""

from collections.abc import Iterator, Mapping

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.detailing.bending import LENGTH_STEP, straight_bar
from rcdraw.detailing.rods import Rods
from rcdraw_design.checking.checks import next_size
from rcdraw_design.model.structure import Array
from rcdraw_design.walls.choose_bars import lap_length
from rcdraw_design.walls.layout import Run, WallLayout

SEARCH_STEP = 2.0
LAP_GAP = 4
"""In diameters: the widest gap between two bars that are lapped."""


def dowels(layout: WallLayout, run: Run, crossing: Rods, shadows: Mapping[str, Rods]) -> Iterator[Bars]:
    """They miss the `crossing` bars and the links of both storeys. The checker reports one that finds no room."""
    stack, code, index = layout.stack, layout.demand.code, run.lifts[0]
    lower, level = layout.run_of(index - 1), stack.members[index].bottom
    (above, sizes), (below, lower_sizes) = run.bars(0), lower.bars(len(lower.tiers) - 1)
    above, below = above + stack.centre(index), below + stack.centre(index - 1)
    plan = Rods(crossing.starts[:, 1:], crossing.ends[:, 1:], crossing.radii)
    figure = Rods.joined([plan, *(shadows[stack.members[i].name] for i in (index - 1, index))])
    factor = max(map(layout.demand.anchorage_factor, (index - 1, index)))
    laid, laid_sizes, unpaired = np.zeros((0, 2)), np.zeros(0), np.ones(len(below), dtype=bool)

    def room(spots: Array, size: int, points: Array, diameters: Array) -> tuple[Array, Array]:
        """The gap from each spot to each bar, and what it has to spare over the clear spacing."""
        gaps = np.linalg.norm(spots[:, None] - points, axis=-1) - (size + diameters) / 2
        return gaps, gaps - code.bond.clear_spacing(np.maximum(size, diameters)).value

    for number, (point, size) in enumerate(zip(above, sizes.astype(int).tolist(), strict=True)):
        spots = point + _around(size)
        for i, edge in ((index, run.edge), (index - 1, lower.edge)):
            inside = np.abs(spots - stack.centre(i)) <= np.array([edge.half, edge.along[1]]) - size / 2 + 0.01
            spots = spots[inside.all(axis=1)]
        spots = spots[figure.clear(spots, size / 2 + 0.3) & (room(spots, size, laid, laid_sizes)[1] >= 0).all(axis=1)]
        # It may come close to the two bars that it is lapped with, and must leave room beside every other.
        (upper, upper_spare), (gaps, spare) = room(spots, size, above, sizes), room(spots, size, below, lower_sizes)
        rows, partner = np.arange(len(spots)), gaps.argmin(axis=1)
        lapped = unpaired[partner] & (gaps[rows, partner] > 0.4)
        upper_spare[:, number], spare[rows[lapped], partner[lapped]] = 0.0, 0.0
        fitting = (upper.argmin(axis=1) == number) & (upper_spare >= 0).all(axis=1) & (spare >= 0).all(axis=1)
        fitting &= unpaired[partner] | (gaps[rows, partner] > code.bond.clear_spacing(lower_sizes[partner]).value)
        if not fitting.any():
            continue
        best = int(fitting.argmax())
        unpaired[partner[best]] = False
        thickest = max(lower_sizes[gaps[best] <= LAP_GAP * size].max(initial=size), size)
        down = next_size(lap_length(code, thickest, factor, LAP_GAP * size) + code.basis.cover + LENGTH_STEP)
        up = next_size(lap_length(code, size, factor, LAP_GAP * size))
        yield straight_bar(
            stack, "main", size, np.array([level - down, *spots[best]]), np.array([level + up, *spots[best]])
        )
        laid, laid_sizes = np.vstack([laid, spots[best]]), np.append(laid_sizes, size)


def _around(size: int) -> Array:
    """The offsets at which a bar is lapped with another of its size, nearest first."""
    reach = (LAP_GAP + 1) * size
    steps = np.arange(-(reach // SEARCH_STEP), reach // SEARCH_STEP + 1) * SEARCH_STEP
    offsets = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    distances = np.linalg.norm(offsets, axis=1)
    order = np.argsort(distances, kind="stable")
    return offsets[order][(distances[order] > size + 0.4) & (distances[order] < reach - 0.5)]
