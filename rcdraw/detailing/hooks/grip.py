"""How long the hooks of a layer of beam bars must be, and how wide their bends, for each reach into the support."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rcdraw.detailing.hooks.forms import SHORTEST_TAIL
from rcdraw_design.beams.check_anchorage import BENT_LEG
from rcdraw_design.checking.anchorage import FREE_TAIL, Pour
from rcdraw_design.checking.checks import Values
from rcdraw_design.codes import Edition
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array

REACH_STEP, STEP, MANDREL_STEP = 5.0, 10.0, 20.0
SPARE = 8.0
"""Added to each anchorage, for the chords and the lean."""
MOST_REACHES = 70


@dataclass(frozen=True)
class Grip:
    """Levels are measured from the top of the beam, and u from the section at the face of the support."""

    code: Edition
    bar: int
    level: float
    inward: int
    height: float
    """How far v can go before it leaves the beam."""
    reaches: Interval
    pour: Pour
    needed: float
    """The equivalent length to anchor, beyond the `idle` one."""
    idle: float
    stress: float
    half_pitch: float
    embedded: bool
    """Whether a pin can spare a bend the check of its bearing."""
    too_thick: bool
    """For its joint, unless it is hooked round a pin."""

    def share(self, v: Values) -> Values:
        return self.pour.share(self.code, self.level + self.inward * v)

    @property
    def straight(self) -> float:
        """The reach that needs no hook."""
        return float(_up(max(self.idle + (self.needed + SPARE) / self.share(0.0), self.reaches[0]), STEP))

    def through_bend(self, reach: Array, radius: Values) -> tuple[Array, Array]:
        """The equivalent lengths at which the first bend begins and ends. Up to 45°, and a chord more, it is level."""
        start = (reach - radius - self.idle) * self.share(0.0)
        return start, start + radius * (self.share(0.0) + math.pi / 2 - 1)

    def force(self, start: Array, end: Array) -> Array:
        """What enters a bend between two equivalent lengths; zero where its bearing needs no check."""
        bond = float(self.code.bond.strength(self.bar))
        needed = self.bar * self.stress / (4 * bond) + SPARE
        return np.where(needed <= end + FREE_TAIL * self.bar, 0.0, (needed - start) * math.pi * self.bar * bond)


@dataclass(frozen=True, eq=False)
class Table:
    """Indexed by stem (a reach with its mandrel) and by the rise of a C."""

    reach: Array
    mandrel: Array
    wide: Mask
    """Whether the bends bear by themselves, where a pin and the least mandrel would do."""
    ell: Array
    """The rise of an L."""
    rises: Array
    back: Array
    first_pin: Mask
    second_pin: Mask


@lru_cache(maxsize=2048)
def table(grip: Grip) -> Table:
    reach, mandrel, wide = _stems(grip)
    radius, pinned = (mandrel + grip.bar) / 2, grip.embedded & ~wide
    start, end = grip.through_bend(reach, radius)
    ell = _up(radius + np.maximum(grip.needed + SPARE - end, BENT_LEG * grip.bar), STEP)
    rises = np.arange(STEP * (grip.height // STEP), radius.min() * 2 - 0.1, -STEP)
    bend = radius[:, None]
    second = end[:, None] + rises - 2 * bend
    after = second + bend * (grip.share(rises - bend / 3 * (grip.inward < 0)) + math.pi / 2 - 1)
    tail = np.maximum((grip.needed + SPARE - after) / grip.share(rises), SHORTEST_TAIL * grip.bar)
    back = np.where(rises >= 2 * bend, _up(bend + tail, STEP), np.inf)
    first_pin = pinned & ((grip.force(start, end) > 0) | grip.too_thick)
    return Table(reach, mandrel, wide, ell, rises, back, first_pin, pinned[:, None] & (grip.force(second, after) > 0))


def _stems(grip: Grip) -> tuple[Array, Array, Mask]:
    low, high = grip.reaches[0], min(grip.reaches[1], grip.straight)
    reach = np.arange(REACH_STEP * (max(high, low + REACH_STEP) // REACH_STEP), low - 0.1, -REACH_STEP)[:MOST_REACHES]
    least = float(grip.code.bond.mandrel(grip.bar).value)
    options = np.append(least, np.arange(_up(least + 1, MANDREL_STEP), grip.height * 1.5, MANDREL_STEP))
    force = grip.force(*grip.through_bend(reach[:, None], (options + grip.bar) / 2))
    bears = grip.code.bond.bearing_mandrel(force, grip.bar, grip.half_pitch).value <= options
    bearing = options[bears.argmax(axis=1)]
    if not grip.embedded:
        return reach, bearing, np.zeros(len(reach), dtype=bool)
    wider = (bearing > least) & (not grip.too_thick)
    mandrel = np.append(np.full(len(reach), least), bearing[wider])
    return np.append(reach, reach[wider]), mandrel, mandrel > least


def _up(length: Values, step: float) -> Values:
    return step * np.ceil(length / step - 1e-9)
