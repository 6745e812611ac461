"""Circular arcs in space."""

import math
from typing import NamedTuple

import numpy as np

from rcdraw_design.model.structure import Array

WIDEST_CHORD = math.radians(15)


class Arc(NamedTuple):
    centre: Array
    radius: float
    sweep: float
    """Radians, positive."""
    axes: Array
    """Rows: from the centre towards the start, and the direction in which the arc sets off."""

    def chords(self, widest: float = WIDEST_CHORD) -> Array:
        """The ends of equal chords, (n, 3). There are at least three, so that the arc can be told from them again."""
        angles = np.linspace(0, self.sweep, max(3, math.ceil(self.sweep / widest - 1e-6)) + 1)
        return self.centre + self.radius * np.column_stack([np.cos(angles), np.sin(angles)]) @ self.axes


def arc_through(points: Array) -> Arc:
    """From the first of three points to the last. They must not lie on one line."""
    start, (u, v) = points[0], points[1:] - points[0]
    normal = np.cross(u, v)
    outward = -np.cross(u @ u * v - v @ v * u, normal) / (2 * normal @ normal)
    radius = float(np.linalg.norm(outward))
    axes = np.array([outward, np.cross(normal / np.linalg.norm(normal), outward)]) / radius
    x, y = axes @ (v + outward)
    return Arc(start - outward, radius, math.atan2(y, x) % math.tau, axes)
