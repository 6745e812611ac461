"""Pins: the short cross bars that are laid inside the bends of a layer of hooks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from rcdraw.detailing.bending import LENGTH_STEP
from rcdraw.detailing.hooks.blocks import FAR, Planes
from rcdraw.detailing.hooks.forms import Form
from rcdraw.detailing.hooks.grip import STEP, Grip
from rcdraw.detailing.rods import Rods, Room
from rcdraw_design.checking.checks import next_size
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array

ANGLES = np.radians([45, 30, 60, 15, 75, 0, 90])
"""Where in a bend its pin may lie, from the leg."""
PLAY = (1.0, 2.5)
"""Between a pin and the first or the second bend."""
SHORTEST = 100.0
PROBE_STEP = 5.0


@dataclass(frozen=True)
class Pin:
    start: tuple[float, ...]
    end: tuple[float, ...]


def has_room_for_pins(lanes: Sequence[float], grip: Grip, reach: Array, radius: Array, obstacles: Rods) -> Mask:
    """A quick trial for the first bend of many hooks."""
    across = obstacles.clipped(np.array([-FAR, lanes[0], -FAR]), np.array([FAR, lanes[-1], FAR]))
    inside = (radius - grip.bar - PLAY[0])[:, None]
    u, v = (reach - radius)[:, None] + inside * np.cos(ANGLES), radius[:, None] - inside * np.sin(ANGLES)
    points = np.stack([u, grip.level + grip.inward * v], axis=-1)
    return np.asarray(across.moved(lambda ends: ends[:, ::2]).clear(points, grip.bar / 2).any(axis=1))


def pins(
    planes: Planes, size: int, form: Form, bends: Sequence[int], obstacles: Rods, rooms: Sequence[Room]
) -> tuple[Pin, ...] | None:
    """One for each of the `bends` of hooks in those `planes`. None if one does not fit."""
    radius, found = (form.mandrel + size) / 2, []
    for bend in bends:
        inside = radius - size - PLAY[bend]
        v = form.rise - radius + inside * np.sin(ANGLES) if bend else radius - inside * np.sin(ANGLES)
        path = np.column_stack([form.reach - radius + inside * np.cos(ANGLES), v])
        first, last = planes.points(0, path), planes.points(-1, path)
        covered = float((last - first)[:, 1].max()) + size
        lengths = dict.fromkeys(next_size(max(covered, SHORTEST), step) for step in (LENGTH_STEP, STEP))
        for length, side in product(lengths, (0, 1, -1)):
            offsets = (
                np.linspace(-length / 2, length / 2, math.ceil(length / PROBE_STEP) + 1) + side * (length - covered) / 2
            )
            points = ((first + last) / 2)[:, None] + offsets[:, None] * (0, 1, 0)
            housed = np.any([room.holds(points[:, [0, -1]], size / 2) for room in rooms], axis=0).all(axis=1)
            if housed.any() and (fits := housed & obstacles.clear(points, size / 2 + 0.2).all(axis=1)).any():
                found.append(Pin(*map(tuple, points[fits.argmax(), [0, -1]].tolist())))
                break
        else:
            return None
    return tuple(found)
