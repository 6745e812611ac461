"""A shape in the terms of a bending schedule."""

import math
from dataclasses import dataclass
from functools import lru_cache

from rcdraw.cage.shape import Shape

LONGEST_TAIL = 15
"""In diameters: after a bend of more than 90°, a longer straight is a leg and not the tail of a hook."""


@dataclass(frozen=True)
class Bending:
    code: str
    """Two digits in the manner of ISO 3766: the number of bends, and their kind. 99 is any other shape."""
    hooks: tuple[int, int]
    """At each end: 0 none, 2 between 90° and 180°, 3 for 180°. They do not count as bends in the code."""
    legs: tuple[int, ...]
    angles: tuple[float, ...]
    """The first is positive: a bar turned over is the same bar."""
    mandrels: tuple[int, ...]
    outer_length: int
    """The sum of the legs, and of the outside of a ring."""


@lru_cache(maxsize=8192)
def bending(shape: Shape) -> Bending:
    sense = -1 if shape.bends and shape.bends[0] < 0 else 1
    angles = tuple(round(sense * float(bend), 2) for bend in shape.bends)
    legs = tuple(round(leg) for leg in shape.legs)
    arcs = sum(
        (mandrel / 2 + shape.diameter) * math.radians(abs(bend))
        for bend, mandrel in zip(shape.bends, shape.mandrels, strict=True)
        if abs(bend) > 180
    )
    first = _hook(shape, 0) if angles else 0
    last = _hook(shape, -1) if len(angles) > bool(first) else 0
    code = _code(angles[bool(first) : len(angles) - bool(last)])
    return Bending(code, (first, last), legs, angles, tuple(map(round, shape.mandrels)), sum(legs) + round(arcs))


def _hook(shape: Shape, end: int) -> int:
    angle = round(abs(shape.bends[end]), 2)
    if 90 < angle <= 180 and shape.straights[end] <= LONGEST_TAIL * shape.diameter:
        return 3 if angle == 180 else 2
    return 0


def _code(angles: tuple[float, ...]) -> str:
    sizes, one_way = {abs(angle) for angle in angles}, len({angle > 0 for angle in angles}) == 1
    if not angles:
        return "00"
    if len(angles) <= 5:
        if sizes == {90}:
            return f"{len(angles)}{1 if one_way else 4}"
        if sizes == {180} and one_way:
            return f"{len(angles)}3"
        if max(sizes) < 90:
            return f"{len(angles)}{5 if one_way else 6}"
    return "99"
