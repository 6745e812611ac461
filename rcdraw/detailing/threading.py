"""Finds the places along a member where a set of links passes the bars already there, and lays the sets."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.detailing.bending import in_world
from rcdraw.detailing.links import Variant
from rcdraw.detailing.rods import Rods
from rcdraw.detailing.site import Site
from rcdraw_design.frame import Assembly, Interval
from rcdraw_design.placed import Mask, Placed
from rcdraw_design.spacing import Zoning
from rcdraw_design.structure import Array, Indices

GRID = 5.0
TOUCH = 0.45
"""Bars that are laid against one another may overlap by this, for the chords that stand for their bends."""
MARGIN = 40.0
LEAST_GAP = 25.0


@dataclass(frozen=True, eq=False)
class Thread:
    """A stretch of a host, with the places on it that each variant of a set can take."""

    host: Assembly
    variants: Sequence[Variant]
    x: Array
    fits: Mask
    """By variant and place."""

    @classmethod
    def of(cls, site: Site, host: Assembly, variants: Sequence[Variant], stretch: Interval) -> "Thread":
        count, kit = int(max((stretch[1] - stretch[0] + 1e-6) // GRID, 0)) + 1, _kit(tuple(variants))
        low, high, start = kit.box[0], kit.box[1] + (GRID * (count - 1), 0, 0), np.array([stretch[0], 0.0, 0.0])
        rods = site.near(host, low + start, high + start).moved(lambda points: points - start).settled(low, high)
        return cls(host, variants, stretch[0] + GRID * np.arange(count), _fits(kit, rods, count))

    @cached_property
    def free(self) -> Array:
        return self.x[self.fits.any(axis=0)]

    @cached_property
    def closest(self) -> float:
        """The least pitch: sets that touch at their hooks, and let the concrete pass between their sides."""
        low, high = _kit(tuple(self.variants)).box[:, 0]
        thickness = max(high - low - 2 * MARGIN + 0.5, self.variants[0].links[0].shape.diameter + LEAST_GAP)
        return float(np.ceil(thickness / GRID) * GRID)

    def round_all(self, placed: Placed) -> "Thread":
        """Without the places at which a hoop would leave some of the bars outside."""
        cut, fits = placed.cut(self.x), self.fits.copy()
        for row, kind in zip(fits, (variant.kind for variant in self.variants), strict=True):
            outside = (np.abs(cut.points - kind.centre) > (kind.core.b / 2, kind.core.h / 2)).any(axis=-1)
            row &= ~(outside & cut.present).any(axis=-1)
        return Thread(self.host, self.variants, self.x, fits)

    def between(self, start: float, end: float) -> "Thread":
        """Without the places that lie beyond the last free one before `start`, or the first one after `end`."""
        first = self.free[self.free <= start + 1e-6].max(initial=self.x[0])
        last = self.free[self.free >= end - 1e-6].min(initial=self.x[-1])
        kept = (self.x >= first) & (self.x <= last)
        return Thread(self.host, self.variants, self.x[kept], self.fits[:, kept])

    def zoned(self, zones: Zoning) -> list[float]:
        """Places at the pitches of the zones. A set that is in the way of a bar moves so as to close its gap."""
        free, (first, middle, last), (start, end) = self.free if len(self.free) else self.x, zones.pitches, zones.middle
        left, right = self._march(free, first, start), [-x for x in self._march(-free[::-1], last, -end)][::-1]
        while len(left) + len(right) > 2 and right[0] - left[-1] < max(self.closest, min(zones.pitches) / 2):
            left, right = (left[:-1], right) if len(left) > 1 else (left, right[1:])
            middle = min(zones.pitches)
        if right[0] - left[-1] < self.closest:
            return left
        between = free[(free >= left[-1]) & (free <= right[0] - self.closest)]
        if len(between):
            left += self._march(between, middle, right[0] - middle, right[0] - max(middle / 2, self.closest))[1:]
        return left + right

    def _march(self, free: Array, pitch: float, until: float, limit: float = np.inf) -> list[float]:
        places = [float(free[0])]
        while places[-1] < until - 1e-6:
            nearest = int(np.searchsorted(free, places[-1] + self.closest - 1e-6))
            if nearest == len(free):
                break
            farthest = int(np.searchsorted(free, min(places[-1] + pitch, limit) + 1e-6)) - 1
            places.append(float(free[max(farthest, nearest)]))
        return places

    def chosen(self, places: Sequence[float]) -> list[int]:
        """The variant for each place. Variants come in pairs, the best pair first, whose hooks alternate."""
        fits = self.fits[:, np.rint((np.array(places) - self.x[0]) / GRID).astype(int)]
        chosen = [1]
        for options in fits.T.tolist():
            chosen.append(min(range(len(options)), key=lambda n: (not options[n], n // 2, n % 4 == chosen[-1] % 4)))
        return chosen[1:]

    def lay(self, places: Sequence[float]) -> list[Bars]:
        chosen = self.chosen(places)
        bars = []
        for number, variant in enumerate(self.variants):
            if len(at := np.array(places)[np.array(chosen) == number]):
                for link in variant.links:
                    bars.append(
                        in_world(self.host, link.role, link.shape, link.axes[:2], link.origin + at[:, None] * [1, 0, 0])
                    )
        return bars


@dataclass(frozen=True, eq=False)
class _Kit:
    """The different links of some variants."""

    rods: Rods
    link: Indices
    """Of each rod."""
    uses: Array
    """By variant and link."""
    box: Array


@lru_cache(maxsize=1024)
def _kit(variants: tuple[Variant, ...]) -> _Kit:
    own = [[Rods.along(link.points, link.shape.diameter / 2) for link in variant.links] for variant in variants]
    links = list(dict.fromkeys(rods for group in own for rods in group))
    rods, uses = Rods.joined(links), np.array([[link in group for link in links] for group in own], dtype=float)
    box = np.array([rods.boxes[0].min(axis=0) - MARGIN, rods.boxes[1].max(axis=0) + MARGIN])
    return _Kit(rods, np.repeat(np.arange(len(links)), [len(link.radii) for link in links]), uses, box)


def _beads(rods: Rods) -> tuple[Array, Array, Array, Array]:
    """The rods as short pieces that run along x: their (y, z), their first and last x, and their radii."""
    starts, steps = rods.starts, rods.ends - rods.starts
    sideways = np.hypot(steps[:, 1], steps[:, 2])
    # A rod that slants along x may graze a link, so it is cut finer than one that crosses squarely.
    size = np.where(np.abs(steps[:, 0]) > 0.1, 1.5, 4.0)
    counts = np.where(sideways < 0.1, 0, np.ceil(sideways / size)).astype(int)
    row = np.repeat(np.arange(len(counts)), counts + 1)
    rank = np.arange(len(row)) - np.repeat(np.cumsum(counts + 1) - counts - 1, counts + 1)
    parts = np.maximum(counts[row], 0.5)
    ends = starts[row, :1] + np.clip((rank[:, None] + [-0.5, 0.5]) / parts[:, None], 0, 1) * steps[row, :1]
    points = starts[row, 1:] + (rank / parts)[:, None] * steps[row, 1:]
    return points, ends.min(axis=1), ends.max(axis=1), rods.radii[row]


@lru_cache(maxsize=2048)
def _fits(kit: _Kit, obstacles: Rods, count: int) -> Mask:
    """By variant, at `count` places from x = 0."""
    (points, first, last, radii), links, x = _beads(obstacles), kit.rods, GRID * np.arange(count)
    low, high = (corner[:, 1:] for corner in links.boxes)
    reach = radii.max(initial=0.0)
    near = np.ones((len(points), len(low)), dtype=bool)
    for axis in (0, 1):
        near &= (points[:, axis, None] > low[:, axis] - reach) & (points[:, axis, None] < high[:, axis] + reach)
    bead, rod = np.nonzero(near)
    steps, offsets = (links.ends - links.starts)[rod], points[bead] - links.starts[rod, 1:]
    share = np.clip((offsets * steps[:, 1:]).sum(axis=1) / (steps[:, 1:] ** 2).sum(axis=1), 0, 1)
    squared = ((offsets - share[:, None] * steps[:, 1:]) ** 2).sum(axis=1)
    touch = radii[bead] + links.radii[rod]
    hit = squared < (touch - TOUCH) ** 2
    half, level = np.sqrt(touch[hit] ** 2 - squared[hit]), links.starts[rod[hit], 0] + (share * steps[:, 0])[hit]
    row, size = kit.link[rod[hit]] * (count + 1), kit.uses.shape[1] * (count + 1)
    opened, closed = (
        np.bincount(row + np.searchsorted(x, edge - level), minlength=size)
        for edge in (first[bead[hit]] - half, last[bead[hit]] + half)
    )
    return np.asarray(kit.uses @ np.cumsum((opened - closed).reshape(-1, count + 1), axis=1)[:, :-1] == 0)
