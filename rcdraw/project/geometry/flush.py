"""Faces that are kept in line with those of the upright below."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcdraw_design.model.structure import Point, Upright

FACES = {"-x": (-1.0, 0.0), "+x": (1.0, 0.0), "-y": (0.0, -1.0), "+y": (0.0, 1.0)}


def reach(upright: Upright, direction: Point) -> float:
    """How far the outline extends in a direction, from the origin of the plan."""
    if upright.profile.round:
        return float(np.dot(upright.centre, direction)) + upright.profile.b / 2
    return float((upright.footprint @ direction).max())


def made_flush(upright: Upright, below: Upright | None, directions: Sequence[Point]) -> Upright:
    # The lowest upright of a stack has nothing to be flush with, and sets the faces for those above.
    if below is not None:
        for direction in directions:
            gap = reach(below, direction) - reach(upright, direction)
            x, y = upright.centre
            upright = replace(upright, centre=(x + gap * direction[0], y + gap * direction[1]))
    return upright
