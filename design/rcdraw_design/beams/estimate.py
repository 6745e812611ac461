"""Bounds under the cost of every way of filling a face, so that few of them need be worked out."""

from collections.abc import Iterator, Sequence

import numpy as np

from rcdraw_design.beams.demand import STEP
from rcdraw_design.beams.fill import LAYER_PRICE, SHORTFALL_PRICE, Face, Recipe
from rcdraw_design.model.materials import STEEL_DENSITY
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array

SIZES_TOGETHER = 3
"""The bars of a line are among so many sizes that follow one another."""


class Estimate:
    """Arrays are indexed by the through bar, the number of extra ones, and the added bar.

    The bounds hold for any lanes, and for any bars that lie no nearer the surface than those of the `face` given.
    On a line whose width changes they are close estimates only.
    """

    def __init__(self, face: Face, needed: Array, sizes: Sequence[int], most_lanes: int) -> None:
        need, own, prices = face.need, face.own, face.need.code.basis.prices
        self.sizes, x, needed = np.array(sizes), need.x[own], needed[own]
        areas, self._peak = np.pi / 4 * self.sizes**2, float(needed.max())
        held = np.array([face.held_within(index) for index in face.spans])
        most = min(np.ceil(self._peak / areas[0]), most_lanes) - held.min()
        counts = held[need.span[own] - face.spans[0]] + np.arange(max(most, 0) + 1)[:, None]
        through = areas[:, None, None] * counts

        # An added bar runs on for an anchorage length beyond the stations that need it.
        lengths = np.array([face.anchorage(size) - 1 for size in sizes])
        added = _count(_widened(x, needed, lengths), through, areas)
        bars = added.max(axis=-1)
        steel = np.minimum(added[..., 1:], added[..., :-1]) @ np.diff(x) * STEEL_DENSITY + added @ need.knock_on[own]
        # Bars are joined across a short gap for nothing, and across a longer one for more than the price of a bar.
        gaps = np.array([face.shortest_gap(size) for size in sizes])
        joined = _count(_widened(x, needed, lengths + gaps / 2 + STEP), through, areas)
        groups = np.maximum(np.diff(joined, prepend=0.0).clip(0).sum(axis=-1), bars)
        ends = added[..., [0, -1]]
        hooks = (ends * [[face.hook_price(size, side) for side in (0, 1)] for size in sizes]).sum(axis=-1)
        handling = prices.bar * groups + hooks
        marks = (bars > 0) * 1.0 + (ends.any(axis=-1) & (groups > ends.sum(axis=-1)))
        variety = prices.mark * marks + (bars > 0) * prices.diameter * ~np.eye(len(sizes), dtype=bool)[:, None]

        spans = np.diff(need.bounds)[face.spans]
        share = np.average(counts, axis=1, weights=np.repeat(1 / spans, spans)) if np.ptp(held) else counts[:, 0]
        whole = np.array([face.through_price(size) for size in sizes])[:, None] * share + through @ need.knock_on[own]
        links = np.array([need.link_price(size) for size in sizes])
        links = np.where(bars > 0, np.maximum(links[:, None, None], links), links[:, None, None])
        self._costs = whole[..., None] + prices.mark + prices.diameter + steel * areas + handling + variety + links
        self._adds, self._bars, self._areas = bars > 0, bars + counts.max(axis=1)[:, None], areas
        self._counts = counts.max(axis=1)[:, None]
        # More through bars than are ever needed, and a second size that is never used, make nothing new.
        enough = ~self._adds.any(axis=-1, keepdims=True)
        self._distinct = (self._adds | np.eye(len(sizes), dtype=bool)[:, None]) & (enough.cumsum(axis=1) <= 1)

    def bounds(self, bar: int, thinnest: float, lanes: int) -> tuple[Array, Mask]:
        """In so many `lanes` for bars up to `bar`: infinite for what is not allowed. Then, where `bar` is used."""
        sizes, areas = self.sizes, self._areas
        allowed = (sizes <= bar) & (np.arange(len(sizes)) >= (sizes <= bar).sum() - SIZES_TOGETHER)
        through = allowed & (sizes >= min(thinnest, sizes[allowed][-1]))
        lacking = self._peak - areas[:, None, None] * self._counts - areas * (2 * lanes - self._counts)
        costs = self._costs + LAYER_PRICE * (self._bars - lanes).clip(0) + SHORTFALL_PRICE * lacking.clip(0)
        possible = self._distinct & through[:, None, None] & allowed & (self._counts <= max(lanes, self._counts[0, 0]))
        return np.where(possible, costs, np.inf), (sizes[:, None, None] == bar) | (self._adds & (sizes == bar))

    def wider_than(self, lanes: int) -> Mask:
        """Where there are more bars side by side."""
        return np.asarray(self._bars > lanes)

    def in_order(self, bounds: Array) -> Iterator[tuple[float, Recipe]]:
        sizes = self.sizes.tolist()
        for place in np.argsort(bounds.round(6), axis=None, kind="stable")[: np.isfinite(bounds).sum()]:
            through, extra, added = np.unravel_index(place, bounds.shape)
            yield float(bounds.flat[place]), Recipe(sizes[through], int(extra), sizes[added])


def _count(needed: Array, through: Array, areas: Array) -> Array:
    """Of the added bars at each station."""
    count = (needed - through[:, :, None]) / areas[:, None] - 1e-9
    return np.maximum(np.ceil(count, out=count), 0.0, out=count)


def _widened(x: Array, values: Array, reaches: Array) -> Array:
    """The greatest of the values within each reach of each station."""
    limits = np.stack([x.searchsorted(x - reaches[:, None]), x.searchsorted(x + reaches[:, None], "right")], axis=-1)
    return np.maximum.reduceat(np.append(values, 0.0), limits.ravel())[::2].reshape(len(reaches), -1)
