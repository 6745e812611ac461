"""The ways in which one layer of beam bars can be hooked in its pocket, best first.

The plane of a hook may lean a little, so that the legs of the top and the bottom bars of one lane pass side by side.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from rcdraw.detailing.bending import LENGTH_STEP
from rcdraw.detailing.hooks.blocks import FAR, Blocks, Planes
from rcdraw.detailing.hooks.forms import CHORD_SAG, Form
from rcdraw.detailing.hooks.grip import STEP, Grip, table
from rcdraw.detailing.hooks.pins import Pin, has_room_for_pins, pins
from rcdraw.detailing.hooks.pocket import Pocket
from rcdraw.detailing.rods import Rods, Room
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array, Indices

LEAD = 300.0
"""The last stretch of a bar before its support goes with its hook."""
STEEPEST_LEAN = 0.2
BEND_AMONG_HOOPS = 0.134
"""Of its radius: how far back a bend is still so steep that hoops cannot pass above or below it."""
USUAL_DROP = 130.0
"""A tail that stays this near the other face leaves the middle of a joint to the hoops."""
SECOND_BEND_PRICE, WIDE_PRICE = 60.0, 250.0
"""In mm of reach."""
MOST_TRIALS = 12

Leans = tuple[tuple[float, ...], ...]
"""Those that are tried for each bar."""


@dataclass(frozen=True)
class Layer:
    """In the coordinates of its pocket."""

    grip: Grip
    lanes: tuple[float, ...]
    """Rising."""
    settled: tuple[float | None, ...]
    """The lean of each bar, where its other end has fixed it."""
    spare: float
    """What rounding the length of a bar may add to its hook."""

    def part(self, bars: slice) -> "Layer":
        return replace(self, lanes=self.lanes[bars], settled=self.settled[bars])

    def planes(self, lanes: Array, leans: Array) -> Planes:
        zeros = np.zeros(len(lanes))
        sides = np.column_stack([zeros, leans, self.grip.inward * np.sqrt(1 - leans**2)])
        return Planes(np.column_stack([zeros, lanes, zeros + self.grip.level]), np.array([1.0, 0.0, 0.0]), sides)

    def fan(self, leans: Leans) -> Planes:
        """Every plane that is tried, bar by bar."""
        return self.planes(np.repeat(self.lanes, [len(own) for own in leans]), np.concatenate(leans))

    def stubs(self, reach: float) -> Rods:
        paths = [[(u, lane, self.grip.level) for u in (-LEAD, reach)] for lane in self.lanes]
        return Rods.along(np.array(paths), self.grip.bar / 2)


@dataclass(frozen=True)
class Anchoring:
    layer: Layer
    form: Form
    leans: tuple[float, ...]
    """For each bar: the sine of the angle between its plane and the vertical."""
    pins: tuple[Pin, ...] = ()
    holds: bool = True
    """False for the best that could be done where nothing is long enough."""

    @cached_property
    def rods(self) -> Rods:
        layer, size = self.layer, self.layer.grip.bar
        planes, path = (
            layer.planes(np.array(layer.lanes), np.array(self.leans)),
            self.form.path(size, -LEAD, layer.spare),
        )
        bars = Rods.along(
            np.array([planes.points(index, path) for index in range(len(self.leans))]), size / 2 + CHORD_SAG
        )
        return Rods.joined([bars, *(Rods.along(np.array([pin.start, pin.end]), size / 2) for pin in self.pins)])


@lru_cache(maxsize=512)
def _fence(links: Rods, layer: Layer, leans: Leans) -> Blocks:
    return Blocks.of(links, layer.fan(leans), layer.grip.bar / 2)


@lru_cache(maxsize=1024)
def _among_hoops(hoops: Rods, layer: Layer, leans: Leans, reach: bytes, radius: bytes) -> Array:
    """The v up to which the hoops leave each leg free."""
    return _fence(hoops, layer, leans).leg(np.frombuffer(reach), np.frombuffer(radius), BEND_AMONG_HOOPS)


@lru_cache(maxsize=1024)
def _limits(rooms: tuple[tuple[Room, ...], ...], layer: Layer, leans: Leans) -> tuple[Array, Array, Array]:
    """The least u, the greatest u and the greatest v, by room and plane. Each bar has its own `rooms`."""
    grip, bar = layer.grip, np.repeat(np.arange(len(leans)), [len(own) for own in leans])
    lanes, lean, found = np.array(layer.lanes)[bar], np.concatenate(leans), np.empty((3, len(rooms[0]), len(bar)))
    for alike in dict.fromkeys(rooms):
        own = np.array([other == alike for other in rooms])[bar]
        for number, room in enumerate(alike):
            top = grip.inward * (room.levels[grip.inward > 0] - grip.level) - grip.bar / 2
            across = lanes[own] + lean[own] * np.array([[0.0], [top]])
            low, high = room.chord(np.stack([0 * across, across], axis=-1), np.array([1.0, 0.0]), grip.bar / 2)
            found[:, number, own] = low.max(axis=0), high.min(axis=0), np.full(len(low[0]), top)
    low, high, ceiling = found
    return low, high, np.where(low < high, ceiling, -FAR)


@dataclass(frozen=True, eq=False)
class Search:
    """One layer among its obstacles. Arrays are indexed by plane, stem and rise, as far as they have them."""

    layer: Layer
    pocket: Pocket
    obstacles: Rods
    yielding: bool
    """Whether bars of the other face are still to be hooked inside these."""
    thorough: bool
    """Whether to try slight leans, wide bends and short legs too."""
    halved: bool = False

    @cached_property
    def _leans(self) -> Leans:
        """For each bar, with the upright plane first."""
        bar, height = self.layer.grip.bar, max(self.layer.grip.height - 60, 60)
        offsets = [6.0, 12.0, bar + 4.0, bar + 14.0] if self.thorough else [bar + 4.0] * self.yielding
        free = [round(sign * min(offset / height, STEEPEST_LEAN), 3) for offset in offsets for sign in (1, -1)]
        return tuple((0.0, *(free if lean is None else [lean] * bool(lean))) for lean in self.layer.settled)

    @cached_property
    def _bar(self) -> Indices:
        return np.repeat(np.arange(len(self._leans)), [len(leans) for leans in self._leans])

    @cached_property
    def _lean(self) -> Array:
        return np.concatenate(self._leans)

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks.of(self.obstacles, self.layer.fan(self._leans), self.layer.grip.bar / 2)

    @cached_property
    def _round_pins(self) -> Rods:
        return Rods.joined([self.obstacles, self.pocket.beside])

    @cached_property
    def _run(self) -> float:
        """How far every bar can go straight on."""
        return float(self._blocks.run(20 - LEAD)[self._lean == 0].min())

    @cached_property
    def _rooms(self) -> tuple[Array, Array, Array]:
        return _limits(tuple(map(self.pocket.rooms, self.layer.lanes)), self.layer, self._leans)

    def _legs(self, reach: Array, radius: Array) -> tuple[Array, Array]:
        """The v up to which each leg is free, and the v at which its room ends."""
        low, high, top = (limit[..., None] for limit in self._rooms)
        ceiling = np.where((low <= reach) & (reach <= high), top, -FAR).max(axis=0)
        hoops = _among_hoops(self.pocket.hoops, self.layer, self._leans, reach.tobytes(), radius.tobytes())
        free = np.minimum(self._blocks.leg(reach, radius), hoops)
        allowed = [
            settled in (None, lean)
            for settled, leans in zip(self.layer.settled, self._leans, strict=True)
            for lean in leans
        ]
        turning = self._blocks.first_bend(reach, radius) & (reach - radius <= self._run) & (reach - radius > 20 - LEAD)
        return np.where(turning & np.array(allowed)[:, None], free, -FAR), ceiling

    def _for_all(self, fits: Mask) -> Mask:
        """Whether every bar fits in one of its planes."""
        return np.asarray(np.logical_or.reduceat(fits, np.flatnonzero(self._lean == 0)).all(axis=0))

    def _straight(self, reach: float) -> bool:
        low, high, _ = (limit[:, self._lean == 0] for limit in self._rooms)
        tip = reach + self.layer.spare
        return tip <= self._run and bool(((low <= tip) & (tip <= high)).any(axis=0).all())

    def anchorings(self) -> Iterator[Anchoring]:
        """Each one well apart from those before it."""
        layer, grip, options = self.layer, self.layer.grip, table(self.layer.grip)
        if grip.idle and not grip.too_thick and self._straight(grip.straight):
            yield Anchoring(layer, Form(grip.straight), tuple(lean or 0.0 for lean in layer.settled))
        stems = np.flatnonzero(self.thorough | ~options.wide)
        reach, radius = options.reach[stems], (options.mandrel[stems] + grip.bar) / 2
        free, ceiling = self._legs(reach, radius)
        kept = self._for_all(np.minimum(free, ceiling) > radius)
        pinned = kept & options.first_pin[stems]
        kept[pinned] = has_room_for_pins(layer.lanes, grip, reach[pinned], radius[pinned], self._round_pins)
        if not kept.any():
            return
        stems, reach, radius, free, ceiling = stems[kept], reach[kept], radius[kept], free[:, kept], ceiling[:, kept]
        rows = np.flatnonzero(self.thorough | (options.rises >= grip.height - USUAL_DROP))
        if self.halved:
            rows = rows[options.rises[rows] < (grip.height - grip.bar) / 2 - 10]
        rises, back = options.rises[rows], options.back[np.ix_(stems, rows)]
        ells = np.minimum(free, ceiling) >= options.ell[stems] + layer.spare
        fits = np.concatenate([ells[..., None], self._cees(reach, radius, rises, back, free, ceiling)], axis=-1)
        # The tail of a C is best kept next to the other face, and inside the support.
        price = SECOND_BEND_PRICE + (grip.height - rises) + np.maximum(back - reach[:, None], 0)
        price = np.column_stack([0 * reach, price]) + (WIDE_PRICE * options.wide[stems] - reach)[:, None]
        price[~self._for_all(fits)] = np.inf
        heights = np.append(-FAR, rises)
        for _ in range(MOST_TRIALS):
            stem, row = np.unravel_index(price.argmin(), price.shape)
            if price[stem, row] == np.inf:
                return
            sizes = (rises[row - 1], back[stem, row - 1]) if row else (options.ell[stems[stem]], 0.0)
            form = Form(*map(float, (reach[stem], options.mandrel[stems[stem]], *sizes)))
            bends = options.first_pin[stems[stem]], bool(row) and options.second_pin[stems[stem], rows[row - 1]]
            found = self._anchoring(form, fits[:, stem, row], np.flatnonzero(bends).tolist())
            if found:
                yield found
            near = (np.abs(reach - reach[stem]) < (18 if found else 8)) & (
                options.wide[stems] == options.wide[stems[stem]]
            )
            price[np.ix_(near, np.abs(heights - heights[row]) < (45 if found else 15))] = np.inf

    def _cees(self, reach: Array, radius: Array, rises: Array, back: Array, free: Array, ceiling: Array) -> Mask:
        if not len(rises):
            return np.zeros((*free.shape, 0), dtype=bool)
        low, _, top = (limit[..., None] for limit in self._rooms)
        blocks = self._blocks
        limit = np.maximum(blocks.tail(reach, radius, rises), np.where(top >= rises, low, FAR).min(axis=0)[:, None])
        limit = np.maximum(
            limit, _fence(self.pocket.stirrups, self.layer, self._leans).tail(reach[:1], radius[:1], rises)
        )
        fits = (free[..., None] >= rises - radius[:, None]) & (ceiling[..., None] >= rises)
        return fits & (reach[:, None] - back - self.layer.spare >= limit) & blocks.second_bend(reach, radius, rises)

    def _anchoring(self, form: Form, fits: Mask, bends: list[int]) -> Anchoring | None:
        """One lean for each bar, such that neighbours do not meet. Parallel planes are preferred."""
        layer, grip, chosen = self.layer, self.layer.grip, list[float]()
        # An outer C must lean, or the bars of the other face could not turn past its tail.
        wanted = (
            (grip.bar + 4)
            / max(grip.height - 60, 60)
            * (self.yielding and form.back > 0 and form.rise > grip.height / 2)
        )
        for index, lane in enumerate(layer.lanes):
            leans = self._lean[fits & (self._bar == index)].tolist()
            if chosen:
                gap, length = lane - layer.lanes[index - 1] - grip.bar - 1, form.rise + layer.spare
                leans = [lean for lean in leans if (chosen[-1] - lean) * length <= gap]
            if not leans:
                return None
            chosen.append(min(leans, key=lambda lean: (round(abs(abs(lean) - wanted), 2), [lean] != chosen[-1:])))
        rooms = tuple(dict.fromkeys(self.pocket.core + self.pocket.web))
        found = pins(
            layer.planes(np.array(layer.lanes), np.array(chosen)), grip.bar, form, bends, self._round_pins, rooms
        )
        return None if found is None else Anchoring(layer, form, tuple(chosen), found)

    def best_effort(self) -> Anchoring:
        """Where no hook is long enough: the longest L that clashes with nothing, which the checker will refuse."""
        layer, grip = self.layer, self.layer.grip
        mandrel, leans = float(grip.code.bond.mandrel(grip.bar).value), tuple(lean or 0.0 for lean in layer.settled)
        reach = np.arange(STEP, max(min(grip.reaches[1], grip.straight), 2 * STEP), STEP)
        radius = np.full(len(reach), (mandrel + grip.bar) / 2)
        own = self._lean == np.array(leans)[self._bar]
        rise = np.minimum(np.minimum(*self._legs(reach, radius))[own].min(axis=0), grip.height) - layer.spare
        if (usable := rise > radius + grip.bar).any():
            best = int(np.where(usable, reach + rise, 0).argmax())
            return Anchoring(
                layer, Form(float(reach[best]), mandrel, STEP * math.floor(rise[best] / STEP)), leans, (), False
            )
        straight = next((x for x in reach[::-1].tolist() if self._straight(x)), -LENGTH_STEP)
        return Anchoring(layer, Form(straight), leans, (), False)
