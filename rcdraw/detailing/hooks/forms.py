"""The forms of a hook. It lies in a plane through its bar: u runs along the bar, and v to the side it turns to."""

import math
from dataclasses import dataclass

import numpy as np

from rcdraw.detailing.bending import Corner
from rcdraw_design.model.structure import Array

SHORTEST_TAIL = 5.0
"""Diameters past the second bend."""
CHORD_SAG = 0.5


@dataclass(frozen=True)
class Form:
    """Straight if it has no `rise`, an L if it has no `back`, and otherwise a C. Lengths run between corners."""

    reach: float
    mandrel: float = 0.0
    rise: float = 0.0
    back: float = 0.0

    @property
    def corners(self) -> list[Corner]:
        corners = [(self.reach, 0.0), (self.reach, self.rise), (self.reach - self.back, self.rise)]
        return corners[: 1 + bool(self.rise) + bool(self.back)]

    def path(self, diameter: float, start: float, spare: float) -> Array:
        """Its axis as a polyline, from u = `start` to `spare` beyond its tip."""
        if not self.rise:
            return np.array([(start, 0.0), (self.reach + spare, 0.0)])
        radius = (self.mandrel + diameter) / 2
        angles = np.linspace(0, math.pi / 2, math.ceil(math.pi / 4 / math.acos(1 - CHORD_SAG / radius)) + 1)
        turn, tangent = radius * np.column_stack([np.sin(angles), np.cos(angles)]), self.reach - radius
        parts = [[(start, 0.0)], turn * (1, -1) + (tangent, radius)]
        if not self.back:
            return np.vstack([*parts, [(self.reach, self.rise + spare)]])
        tip = (self.reach - self.back - spare, self.rise)
        return np.vstack([*parts, turn[::-1] + np.array([tangent, self.rise - radius]), [tip]])
