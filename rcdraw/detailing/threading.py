"""Finds the places along a member where a set of links passes the bars already there, and lays the sets."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rcdraw.cage.boxes import ranges
from rcdraw.cage.model import Bars
from rcdraw.detailing.bending import in_world
from rcdraw.detailing.links import Variant
from rcdraw.detailing.rods import Rods
from rcdraw.detailing.site import Site
from rcdraw_design.choosing.spacing import Zoning
from rcdraw_design.model.frame import Assembly, Interval
from rcdraw_design.model.placed import Mask, Placed
from rcdraw_design.model.structure import Array, Indices

GRID = 5.0
TOUCH = 0.45
"""Bars that are laid against one another may overlap by this, for the chords that stand for their bends."""
MARGIN = 40.0
LEAST_GAP = 25.0
CELL = 8.0
"""Of the grid, across the host, in which a bar finds the links near it."""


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
        # Bars that only come into the margin cannot touch a link, and would make equal stretches differ.
        rods = site.near(host, low + start + (MARGIN - 1), high + start - (MARGIN - 1))
        rods = rods.moved(lambda points: points - start).settled(low, high)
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
        low = cut.points.min(axis=1, where=cut.present[..., None], initial=np.inf)
        high = cut.points.max(axis=1, where=cut.present[..., None], initial=-np.inf)
        for row, kind in zip(fits, (variant.kind for variant in self.variants), strict=True):
            row &= (np.maximum(high - kind.centre, kind.centre - low) <= (kind.core.b / 2, kind.core.h / 2)).all(axis=1)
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

    def _march(self, positions: Array, pitch: float, until: float, limit: float = np.inf) -> list[float]:
        free: list[float] = positions.tolist()
        places, closest, pitch, until = free[:1], self.closest, float(pitch), float(until)
        while places[-1] < until - 1e-6:
            nearest = bisect_left(free, places[-1] + closest - 1e-6)
            if nearest == len(free):
                break
            places.append(free[max(bisect_left(free, min(places[-1] + pitch, limit) + 1e-6) - 1, nearest)])
        return places

    def chosen(self, places: Sequence[float]) -> list[int]:
        """The variant for each place."""
        fits = self.fits[:, np.rint((np.array(places) - self.x[0]) / GRID).astype(int)]
        chosen = [1]
        for options in fits.T.tolist():
            chosen.append(_next_variant(tuple(options), chosen[-1]))
        return chosen[1:]

    def lay(self, places: Sequence[float]) -> list[Bars]:
        chosen, bars = self.chosen(places), []
        for number in sorted(set(chosen)):
            shifts = np.outer([x for x, own in zip(places, chosen, strict=True) if own == number], self.host.axes[0])
            for link in _at_zero(self.host, self.variants[number]):
                bars.append(Bars(link.host, link.role, link.shape, link.axes, link.origins + shifts))
        return bars


@lru_cache(maxsize=4096)
def _next_variant(fits: tuple[bool, ...], last: int) -> int:
    """Variants come in pairs, the best pair first, whose hooks alternate."""
    return min(range(len(fits)), key=lambda n: (not fits[n], n // 2, n % 4 == last % 4))


@lru_cache(maxsize=64)
def _at_zero(host: Assembly, variant: Variant) -> list[Bars]:
    return [in_world(host, link.role, link.shape, link.axes[:2], link.origin[None]) for link in variant.links]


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
    box = (rods.bounds.min(axis=1) - MARGIN).reshape(2, 3) * [[1], [-1]]
    return _Kit(rods, np.repeat(np.arange(len(links)), [len(link.radii) for link in links]), uses, box)


def _cell(kit: _Kit, y: Array, z: Array) -> tuple[Indices, Indices]:
    return ((y - kit.box[0, 1]) / CELL).astype(int), ((z - kit.box[0, 2]) / CELL).astype(int)


@lru_cache(maxsize=256)
def _grid(kit: _Kit, reach: float) -> tuple[Indices, Indices, Indices]:
    """The rods that come within `reach` of each cell: by cell where they start and how many, then the rods."""
    bounds, size = kit.rods.bounds - min(reach, MARGIN), (np.ptp(kit.box[:, 1:], axis=0) / CELL).astype(int) + 2
    (y0, z0), (y1, z1) = _cell(kit, *bounds[1:3]), _cell(kit, *-bounds[4:])
    rod, y = ranges(y0, y1 - y0 + 1)
    row, z = ranges(z0[rod], (z1 - z0 + 1)[rod])
    cell = y[row] * size[1] + z
    counts = np.bincount(cell, minlength=size.prod())
    return (np.cumsum(counts) - counts).reshape(size), counts.reshape(size), rod[row][np.argsort(cell)]


def _beads(rods: Rods) -> tuple[Array, Array, Array, Array, Array]:
    """The rods as short pieces that run along x: their y and z, their first and last x, and their radii."""
    (x, y, z), (dx, dy, dz) = rods.starts.T, (rods.ends - rods.starts).T
    sideways = np.hypot(dy, dz)
    # A rod that slants along x may graze a link, so it is cut finer than one that crosses squarely.
    counts = np.where(sideways < 0.1, 0, np.ceil(sideways / np.where(np.abs(dx) > 0.1, 1.5, 4.0))).astype(int)
    row, rank = ranges(np.zeros_like(counts), counts + 1)
    parts, x, dx = np.maximum(counts, 0.5)[row], x[row], dx[row]
    one, other = x + np.maximum((rank - 0.5) / parts, 0) * dx, x + np.minimum((rank + 0.5) / parts, 1) * dx
    y, z = y[row] + rank / parts * dy[row], z[row] + rank / parts * dz[row]
    return y, z, np.minimum(one, other), np.maximum(one, other), rods.radii[row]


@lru_cache(maxsize=2048)
def _fits(kit: _Kit, obstacles: Rods, count: int) -> Mask:
    """By variant, at `count` places from x = 0."""
    (y, z, first, last, radii), links = _beads(obstacles), kit.rods
    (x0, y0, z0), (dx, dy, dz) = links.starts.T, (links.ends - links.starts).T
    (starts, counts, rods), cell = _grid(kit, float(radii.max(initial=0.0))), _cell(kit, y, z)
    bead, entry = ranges(starts[cell], counts[cell])
    rod = rods[entry]
    y, z, dy, dz = y[bead] - y0[rod], z[bead] - z0[rod], dy[rod], dz[rod]
    share = ((y * dy + z * dz) / (dy**2 + dz**2)).clip(0, 1)
    squared, touch = (y - share * dy) ** 2 + (z - share * dz) ** 2, radii[bead] + links.radii[rod]
    hit = (squared < (touch - TOUCH) ** 2).nonzero()[0]
    bead, rod = bead[hit], rod[hit]
    half, level = np.sqrt(touch[hit] ** 2 - squared[hit]), x0[rod] + share[hit] * dx[rod]
    row, size = kit.link[rod] * (count + 1), kit.uses.shape[1] * (count + 1)
    opened, closed = (
        np.bincount(row + np.ceil((edge - level) / GRID).clip(0, count).astype(int), minlength=size)
        for edge in (first[bead] - half, last[bead] + half)
    )
    return np.asarray(kit.uses @ np.cumsum((opened - closed).reshape(-1, count + 1), axis=1)[:, :-1] == 0)
