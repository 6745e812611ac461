"""Shapes and small cages made by hand."""

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.cage.shape import Shape

FLAT = np.eye(3)
UPRIGHT = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])
"""The shape's x points up."""


def straight(diameter, length):
    return Shape(diameter, (float(length),))


def bent(diameter, straights, bends, mandrel=None):
    return Shape(diameter, tuple(straights), tuple(bends), (mandrel or 4 * diameter,) * len(bends))


def hoop(width, height, d=8):
    """Outer sizes; 135° hooks with tails of ten diameters."""
    a, b = width - 6 * d, height - 6 * d
    return Shape(d, (10 * d, a, b, a, b, 10 * d), (135, 90, 90, 90, 135), (4 * d,) * 5, closed=True)


def ring(outer, d=8):
    return Shape(d, (10 * d, 0, 0, 10 * d), (135, 390, 135), (4 * d, outer - 2 * d, 4 * d), closed=True)


def tie(outer, d=8, hook=135):
    return bent(d, (10 * d, outer - 6 * d, 10 * d), (hook, hook))


def put(shape, *origins, axes=FLAT, host="H", role="main"):
    return Bars(host, role, shape, np.array(axes, dtype=float), np.array(origins, dtype=float).reshape(-1, 3))


def squared(shape, centres, axes=FLAT, host="H", role="stirrup"):
    """A link with its second straight along the first of `axes`, and the middle of its box at each centre."""
    turn = np.radians(-shape.bends[0])
    cos, sin = np.cos(turn), np.sin(turn)
    axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ axes
    points = shape.points @ axes
    return put(shape, np.array(centres) - (points.min(0) + points.max(0)) / 2, axes=axes, host=host, role=role)


SHAPES = {
    "straight": straight(16, 4000),
    "L": bent(16, (352, 2952), (90,)),
    "U": bent(20, (310, 3820, 310), (90, 90), 140),
    "C": bent(16, (100, 300, 2000, 300, 100), (90, 90, 90, 90)),
    "Z": bent(14, (258, 1916, 258), (90, -90)),
    "crank": bent(18, (2500, 200, 900), (5.71, -5.71), 126),
    "hooked crank": bent(18, (300, 700, 250, 2500), (90, 5.71, -5.71), 126),
    "hoop": hoop(250, 450),
    "tie 135": tie(340),
    "tie 180": tie(340, hook=180),
    "ring": ring(440),
    "hairpin": bent(12, (600, 0, 600), (90, 90), 120),
    "round hairpin": bent(12, (600, 600), (180,), 120),
}
