"""Closes off the bars of an upright inside a beam or a joint, with an L or with a U that turns back along the bar.

Coordinates are those of the stack, but with x running from the face at which the bars enter.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rcdraw.detailing.hooks.blocks import FAR, Blocks, Planes
from rcdraw.detailing.hooks.forms import CHORD_SAG, SHORTEST_TAIL, Form
from rcdraw.detailing.rods import Rods, Room
from rcdraw_design.codes import Edition
from rcdraw_design.model.structure import Array, Point

TURNS = np.radians([0, 12, -12, 25, -25, 45, -45, 60, -60, 75, -75])
WIDER = np.array([0.0, 20.0, 40.0, 60.0, 90.0, 120.0, 160.0])
STEP = 10.0
SHORTEST_LEG = 10.0
"""Diameters past the bend of an L."""
NEW_SHAPE_PRICE, TURN_PRICE = 60.0, 20.0
"""In mm from the best level; the second is for each radian."""
RETRIES = 3

Closure = tuple[Form, Point]
"""With the direction in plan to which it turns."""


@dataclass(frozen=True)
class Stem:
    point: Point
    inward: Point
    turning: bool
    """A bar that is cranked elsewhere must keep to its plane."""


@dataclass(frozen=True)
class Head:
    code: Edition
    diameter: int
    needed: float
    """The anchorage length."""
    deepest: float
    spare: float
    """What rounding the length of a bar may add to its closure."""
    stems: tuple[Stem, ...]
    room: Room
    links: Rods
    """Drawn out along x."""
    obstacles: Rods

    @property
    def radius(self) -> float:
        return (float(self.code.bond.mandrel(self.diameter).value) + self.diameter) / 2

    @cached_property
    def _reaches(self) -> Array:
        return np.arange(STEP * (self.deepest // STEP), min(self.radius, self.deepest - STEP), -STEP)[:30]

    @cached_property
    def _best(self) -> float:
        """The first choice is to turn just short of the far layers of the beams, where every bar finds room alike."""
        rods = self.obstacles
        level = rods.starts[np.abs(rods.starts[:, 0] - rods.ends[:, 0]) < 0.1, 0]
        layers = level[np.abs(level - self.deepest) < min(self.deepest / 2, 110)]
        return float(layers.min() - self.diameter / 2 - 12 if len(layers) else self.deepest)

    def _lengths(self, needed: float) -> tuple[Array, Array]:
        """The rise of each L, and the back of each U by reach and width."""
        radius, poor, before = self.radius, self.code.bond.poor, needed + 5 - (self._reaches - self.radius)
        quarter = radius * (poor + math.pi / 2 - 1)
        rise = radius + np.maximum((before - quarter) / poor, SHORTEST_LEG * self.diameter)
        back = radius + np.maximum(before[:, None] - 2 * quarter - poor * WIDER, SHORTEST_TAIL * self.diameter)
        return STEP * np.ceil(rise / STEP), STEP * np.ceil(back / STEP)

    def close(self, stem: Stem, obstacles: Rods, used: set[Form], needed: float, turns: Array) -> Closure | None:
        (y, z), size, reach, widths = stem.inward, self.diameter / 2, self._reaches, 2 * self.radius + WIDER
        directions = np.outer(np.cos(turns), (y, z)) + np.outer(np.sin(turns), (-z, y))
        origins, sides = np.tile((0.0, *stem.point), (len(turns), 1)), np.insert(directions, 0, 0.0, axis=1)
        planes, radius = Planes(origins, np.array([1.0, 0.0, 0.0]), sides), np.full(len(reach), self.radius)
        blocks, (rise, back) = Blocks.of(obstacles, planes, size), self._lengths(needed)
        room = self.room.chord(np.array(stem.point), directions, size)[1][:, None]
        free = np.where(blocks.first_bend(reach, radius), blocks.leg(reach, radius), -FAR)
        tail = np.maximum(
            blocks.tail(reach, radius, widths), Blocks.of(self.links, planes, size).tail(reach, radius, widths)
        )
        cees = (
            (free[..., None] >= widths - self.radius)
            & (room >= widths)[:, None]
            & blocks.second_bend(reach, radius, widths)
        )
        cees &= reach[:, None] - back - self.spare >= tail
        fits = np.concatenate([(np.minimum(free, room) >= rise + self.spare)[..., None], cees], axis=-1)
        if not fits.any():
            return None
        rises, backs = np.column_stack([rise, np.tile(widths, (len(reach), 1))]), np.insert(back, 0, 0.0, axis=1)
        price = (np.abs(reach - self._best) + 40 * (reach > self._best))[:, None] + rises / 2 + NEW_SHAPE_PRICE
        for form in used:
            price[(reach[:, None] == form.reach) & (rises == form.rise) & (backs == form.back)] -= NEW_SHAPE_PRICE
        prices = np.where(fits, price + TURN_PRICE * np.abs(turns)[:, None, None], np.inf)
        plane, row, column = np.unravel_index(prices.argmin(), prices.shape)
        sizes = reach[row], 2 * self.radius - self.diameter, rises[row, column], backs[row, column]
        return Form(*map(float, sizes)), (float(directions[plane, 0]), float(directions[plane, 1]))

    def rods(self, stem: Stem, closure: Closure | None) -> Rods:
        form, direction = closure or (Form(self.deepest - self.radius), stem.inward)
        path = form.path(self.diameter, -1000.0, self.spare * bool(closure))
        return Rods.along(
            np.column_stack([path[:, 0], stem.point + path[:, 1:] * direction]), self.diameter / 2 + CHORD_SAG
        )


@lru_cache(maxsize=1024)
def closures(head: Head) -> tuple[Closure, ...]:
    """One for each stem. A bar that finds no room gets a short one, or none, and the checker then refuses it."""
    order, attempts = list(range(len(head.stems))), []
    for _ in range(RETRIES):
        found, failed = _in_order(head, order)
        attempts.append((len(failed), found))
        if not failed or failed == order[: len(failed)]:
            break
        order = failed + [index for index in order if index not in failed]
    found = min(attempts, key=lambda attempt: attempt[0])[1]
    return tuple(found[index] for index in range(len(order)))


def _in_order(head: Head, order: list[int]) -> tuple[dict[int, Closure], list[int]]:
    found: dict[int, Closure] = {}
    taken, failed = {index: head.rods(stem, None) for index, stem in enumerate(head.stems)}, []
    for index in order:
        stem, used = head.stems[index], {form for form, _ in found.values()}
        obstacles = Rods.joined([head.obstacles, *(rods for other, rods in taken.items() if other != index)])
        turns = TURNS if stem.turning else TURNS[:1]
        closure = head.close(stem, obstacles, used, head.needed, turns[:1])
        if stem.turning and (closure is None or (used and closure[0] not in used)):
            closure = head.close(stem, obstacles, used, head.needed, turns)
        if closure is None:
            failed.append(index)
            closure = head.close(stem, obstacles, used, 0.0, turns)
        found[index] = closure or (Form(head.deepest - head.radius - head.spare), stem.inward)
        taken[index] = head.rods(stem, closure)
    return found, failed
