"""Hoops and ties, and the sets that they are laid in. Positions are the (y, z) of their host."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rcdraw.cage.model import Role
from rcdraw.cage.shape import Shape
from rcdraw.cage.survey import Link, link_set
from rcdraw.detailing.rods import Rods
from rcdraw_design.beams.layout import Stirrup
from rcdraw_design.choosing.spacing import inner_radius
from rcdraw_design.columns.pattern import TAIL, Pattern, has_room_for_tails
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.placed import LinkSet
from rcdraw_design.model.structure import Array

CORNERS = ((0, 1), (1, 0), (1, 1), (0, 0))
"""Where a hoop's hooks can be: at the low or high side along y and along z. Those that alternate come in pairs."""
BEAM_CORNERS = ((0, 1), (1, 1), (0, 0), (1, 0))
"""Stirrups close at the top, where the slab holds them."""


@dataclass(frozen=True, eq=False)
class Variant:
    """One way of laying a set of links, about x = 0."""

    links: tuple[Link, ...]

    @cached_property
    def rods(self) -> Rods:
        return Rods.joined(Rods.along(link.points, link.shape.diameter / 2) for link in self.links)

    @cached_property
    def shadow(self) -> Rods:
        """The figure that it makes in its own plane."""
        return Rods(self.rods.starts[:, 1:], self.rods.ends[:, 1:], self.rods.radii)

    @cached_property
    def kind(self) -> LinkSet:
        return link_set(self.links)

    @cached_property
    def hoop(self) -> "Variant":
        """Without its ties."""
        return Variant(self.links[:1])


def laid(role: Role, shape: Shape, x: float, first: Array, second: Array, side: float) -> Link:
    """With its first bend centred on `first`, its second towards `second`, and its middle at `x`.

    `side` is 1 to lay it face up and -1 to turn it over.
    """
    own, wanted = (
        step / np.linalg.norm(step) for step in (shape.centres[1, :2] - shape.centres[0, :2], second - first)
    )
    turn = np.array([own, [-own[1], own[0]]]).T @ np.array([wanted, [-side * wanted[1], side * wanted[0]]])
    plane = np.pad(turn, ((0, 0), (1, 0)))
    start = np.array([x - side * shape.diameter / 2 * shape.closed, *(first - shape.centres[0, :2] @ turn)])
    return Link(role, shape, np.vstack([plane, [side, 0.0, 0.0]]), start)


def hoop(link: int, across: Interval, up: Interval, corner: tuple[int, int], x: float = 0.0) -> Link:
    """Round the space `across` by `up`. All four corners use one shape, turned over for two of them."""
    radius = inner_radius(link)
    width, height = (round(max(high - low - 2 * radius, 1.0), 1) for low, high in (across, up))
    straights = (TAIL * link, width, height, width, height, TAIL * link)
    shape = Shape(link, straights, (135.0, 90.0, 90.0, 90.0, 135.0), (2 * radius,) * 5, closed=True)
    inward = np.array([1 - 2 * corner[0], 1 - 2 * corner[1]])
    first = np.array([across[corner[0]], up[corner[1]]]) + radius * inward
    return laid("stirrup", shape, x, first, first + inward * [1, 0], float(inward.prod()))


def tie(link: int, x: float, first: Array, second: Array, side: float) -> Link:
    """Its hooks turn through 180°, so that their tails lie along it and leave the lanes beside it free."""
    radius, span = inner_radius(link), float(np.linalg.norm(second - first))
    if has_room_for_tails(span, link):
        straight, bends = span, (180.0, 180.0)
    else:
        straight, bends = math.sqrt(max(span**2 - (2 * radius + link) ** 2, 1.0)), (180.0, -180.0)
    shape = Shape(link, (TAIL * link, round(straight, 1), TAIL * link), bends, (2 * radius,) * 2)
    return laid("tie", shape, x, first, second, side)


def ring(link: int, centre: Array, radius: float, towards: Array, bar: float) -> Link:
    """Its hooks are wide enough for their tails to pass a lapped pair of bars."""
    mandrel = max(2 * inner_radius(link), 2 * bar)
    shape = Shape(
        link, (TAIL * link, 0.0, 0.0, TAIL * link), (135.0, 360.0, 135.0), (mandrel, 2 * radius, mandrel), True
    )
    return laid("stirrup", shape, 0.0, centre + towards * (radius - mandrel / 2), centre, 1.0)


def _ties(pattern: Pattern, middle: Array, link: int, axis: int, x: float, side: float) -> list[Link]:
    along, beside = np.eye(2)[axis] * pattern.tie_span(axis, link) / 2, np.eye(2)[1 - axis]
    return [
        tie(link, x, middle + beside * at - along, middle + beside * at + along, side) for at in pattern.tied(1 - axis)
    ]


@lru_cache(maxsize=1024)
def column_variants(pattern: Pattern, centre: tuple[float, float], link: int, bar: int) -> tuple[Variant, ...]:
    """Ties along y lie under the hoop, and ties along z against its other two sides."""
    middle, half = np.array(centre), pattern.half
    if pattern.profile.round:
        bars = [(pattern.count * quarter) // 4 for quarter in (0, 2, 1, 3)]
        return tuple(Variant((ring(link, middle, float(half[0]), -pattern.inward[index], bar),)) for index in bars)
    across, up = ((float(c - h), float(c + h)) for c, h in zip(middle, half, strict=True))
    variants = []
    for number, corner in enumerate(CORNERS):
        outer, side = hoop(link, across, up, corner), 1.0 if number < 2 else -1.0
        links = [outer, *_ties(pattern, middle, link, 0, -1.5 * link, side)]
        # On the flat sides of the hoop, unless one of its tails is in the way.
        flat = Rods.along(outer.points, link / 2 - 0.1)
        for level in (outer.axes[2, 0] * link / 2, 1.5 * link):
            ties = _ties(pattern, middle, link, 1, level, side)
            if all(flat.clear(np.linspace(t.points[:-1], t.points[1:], 30), link / 2).all() for t in ties):
                break
        variants.append(Variant((*links, *ties)))
    return tuple(variants)


@lru_cache(maxsize=1024)
def beam_variants(stirrup: Stirrup, link: int, inner: bool) -> tuple[Variant, ...]:
    spaces = [(stirrup.across, 0.0), *((across, 2.0 * link) for across in stirrup.inner if inner)]
    return tuple(
        Variant(tuple(hoop(link, across, stirrup.up, corner, x) for across, x in spaces)) for corner in BEAM_CORNERS
    )


@lru_cache(maxsize=1024)
def shadow(variants: tuple[Variant, ...]) -> Rods:
    return Rods.joined(variant.shadow for variant in variants)
