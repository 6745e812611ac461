"""The concrete as it is to be built: storeys and straight members.

Every member has right-handed local axes. `x` runs along it, `y` across its width `b`, `z` across its depth `h`.
A beam's `z` points up. An upright's `x` points up, and its `y` is the global X turned anticlockwise by `angle`.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Point = tuple[float, float]
Kind = Literal["beam", "column", "wall"]
KINDS: tuple[Kind, ...] = get_args(Kind)

CIRCLE_SIDES = 48


@dataclass(frozen=True)
class Flange:
    """The top flange of a T or L beam: its depth and its overhangs beyond the web, on the +y and -y sides."""

    depth: float
    left: float
    right: float


@dataclass(frozen=True)
class Profile:
    """A cross-section: a `b` x `h` web with an optional flange, or a circle of diameter `b` = `h`."""

    b: float
    h: float
    flange: Flange | None = None
    round: bool = False

    @property
    def area(self) -> float:
        if self.round:
            return math.pi * self.b**2 / 4
        overhangs = self.flange.depth * (self.flange.left + self.flange.right) if self.flange else 0.0
        return self.b * self.h + overhangs

    @property
    def label(self) -> str:
        """The size in cm, as on a drawing."""
        return f"Ø{self.b / 10:g}" if self.round else f"{self.b / 10:g}x{self.h / 10:g}"

    @cached_property
    def outline(self) -> Array:
        """Anticlockwise corners (y, z) about the centre of the web. A circle is the polygon of equal area."""
        if self.round:
            step = math.tau / CIRCLE_SIDES
            angles = (np.arange(CIRCLE_SIDES) + 0.5) * step
            return self.b / 2 * math.sqrt(step / math.sin(step)) * np.column_stack([np.cos(angles), np.sin(angles)])
        y, z = self.b / 2, self.h / 2
        plus, minus = [(y, z)], [(-y, z)]
        if flange := self.flange:
            under = z - flange.depth
            if flange.left:
                plus = [(y, under), (y + flange.left, under), (y + flange.left, z)]
            if flange.right:
                minus = [(-y - flange.right, z), (-y - flange.right, under), (-y, under)]
        return np.array([(-y, -z), (y, -z), *plus, *minus], dtype=float)


@dataclass(frozen=True)
class Storey:
    """A floor, with the uprights that carry it. `level` is the top of its beams."""

    name: str
    level: float


@dataclass(frozen=True)
class Beam:
    """One span or cantilever. `start` and `end` lie on the axis of its web, at or inside its supports."""

    name: str
    storey: str
    line: str
    """The name it gives to its beam line, when it is the first span."""
    start: Point
    end: Point
    top: float
    profile: Profile
    carried: bool = False
    """Where it meets another beam and no upright, it rests on that beam."""
    secondary: bool = False
    rib: bool = False
    """A rib of a slab, which may go without stirrups."""

    @property
    def kind(self) -> Kind:
        return "beam"

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def bottom(self) -> float:
        return self.top - self.profile.h

    @cached_property
    def direction(self) -> Array:
        return np.subtract(self.end, self.start) / self.length


@dataclass(frozen=True)
class Upright:
    """One storey of a column or a wall, from floor level to floor level. A wall's `h` is its length."""

    name: str
    storey: str
    stack: str
    """Shared by the uprights that stand on one another."""
    centre: Point
    bottom: float
    top: float
    profile: Profile
    angle: float = 0.0
    """Radians."""
    kind: Kind = "column"
    secondary: bool = False

    @property
    def length(self) -> float:
        return self.top - self.bottom

    @cached_property
    def plan_axes(self) -> Array:
        """Rows: the local y and z as directions in plan."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cos, sin], [-sin, cos]]).round(12)

    @cached_property
    def footprint(self) -> Array:
        return self.profile.outline @ self.plan_axes + self.centre


Member = Beam | Upright


@dataclass(frozen=True)
class Seating:
    """The storeys that have a bearing, and whether it is concrete that is cast with the beams."""

    storeys: tuple[str, ...]
    built_in: bool = False


@dataclass(frozen=True)
class Structure:
    storeys: tuple[Storey, ...]
    """Lowest first."""
    beams: tuple[Beam, ...]
    uprights: tuple[Upright, ...]
    base: float = 0.0
    """Level of the top of the foundations."""
    grid_x: tuple[tuple[str, float], ...] = ()
    grid_y: tuple[tuple[str, float], ...] = ()
    bearings: tuple[tuple[Point, float], ...] = ()
    """Plan position and width of supports that are not designed here, such as masonry under a lone beam."""
    seatings: tuple[Seating, ...] = ()
    """One for each bearing. When empty, all storeys have every bearing, and none is built in."""
    detached: bool = False
    """The members were taken out of their building. Their positions mean nothing, and bearings stand for joints."""

    @cached_property
    def members(self) -> dict[str, Member]:
        members: tuple[Member, ...] = (*self.beams, *self.uprights)
        return {member.name: member for member in members}
