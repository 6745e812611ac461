"""The bars that the engineer has fixed. Whatever is None is left to the designer. The checker reads none of this."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from rcdraw_design.model.frame import Interval

Bars = tuple[tuple[int, int], ...]
"""Groups of bars, each a count and a diameter."""
Sections = tuple[Bars | None, Bars | None, Bars | None]
"""The bars of one face at the left end of a span, at its middle and at its right end."""
FREE: Sections = (None, None, None)


@dataclass(frozen=True)
class LinkPin:
    """Links of one diameter, in a zone at each end of a member and one between."""

    diameter: int
    pitches: tuple[float | None, float | None, float | None] = (None, None, None)
    lengths: Interval | None = None
    """Of the two end zones."""


@dataclass(frozen=True)
class SpanPins:
    faces: tuple[Sections, Sections] = (FREE, FREE)
    """Bottom and top."""
    stirrups: LinkPin | None = None
    legs: int | None = None
    sides: tuple[int, int] | None = None
    """The count on each side face, and the diameter."""


@dataclass(frozen=True)
class RunPin:
    """Equal bars along a beam line. An end that lies in a support, or beyond the line, is anchored there."""

    face: int
    count: int
    diameter: int
    start: float = -math.inf
    end: float = math.inf
    layer: int | None = None
    lanes: tuple[float, ...] | None = None
    """The line's y of each bar."""
    edge: float | None = None
    """From the face of the concrete to their axes."""


@dataclass(frozen=True)
class JointPin:
    """The hoops of a joint, by their number or by their pitch."""

    diameter: int
    count: int | None = None
    pitch: float | None = None
    legs: tuple[int, int] | None = None
    """Where each set must have them; otherwise a hoop may go without its ties."""


@dataclass(frozen=True)
class Plan:
    """Where the bars of a column stand. Pairs are along its y and along its z."""

    count: int | None = None
    per_side: tuple[int, int] | None = None
    rows: tuple[tuple[float, ...], tuple[float, ...]] | None = None
    """The coordinates of the bars between the corners."""
    legs: tuple[int, int] | None = None
    """How many bars of a side the links of the joint hold, corners included."""


@dataclass(frozen=True)
class ColumnPins:
    plan: Plan = Plan()
    diameter: int | None = None
    """Of the bars that start at the lap of this storey."""
    starters: int | None = None
    hoops: LinkPin | None = None
    legs: tuple[int, int] | None = None
    """As in the plan, for the links below the joint."""
    joint: JointPin | None = None


@dataclass(frozen=True)
class WallPins:
    """A storey whose bars are lapped part way up has an entry of `edges` and of `web` for each length."""

    edges: tuple[tuple[int, int], ...] = ()
    """The count in each edge, and the diameter."""
    edge_length: float | None = None
    per_side: tuple[int, int] | None = None
    """Places for bars in an edge, across the wall and along it."""
    every: int | None = None
    """Ties hold every bar along the faces of an edge, or every second one."""
    web: tuple[tuple[int, float], ...] = ()
    """The diameter and the pitch of the vertical bars."""
    horizontal: tuple[int, float] | None = None
    hoop: int | None = None
    pitches: tuple[float | None, float | None] = (None, None)
    """Of the hoops: in the critical zone and the laps, and above them."""
    inclined: tuple[int, int] | None = None
    """The count in each arm of the X at its foot, which may be zero, and the diameter."""
    angle: float | None = None


@dataclass(frozen=True)
class Pins:
    spans: Mapping[str, SpanPins] = field(default_factory=dict)
    columns: Mapping[str, ColumnPins] = field(default_factory=dict)
    walls: Mapping[str, WallPins] = field(default_factory=dict)
    runs: Mapping[str, tuple[RunPin, ...]] = field(default_factory=dict)
    """By beam line."""
    rooms: Mapping[str, int] = field(default_factory=dict)
    """The thickest link that the main bars leave room for: by beam line, by stack of columns, and by wall."""
    bar_rooms: Mapping[str, int] = field(default_factory=dict)
    """By beam line: the thickest bar that the corners of the stirrups have room for."""
    hooks_first: Mapping[str, bool] = field(default_factory=dict)
    """By upright: whether the joint at its head has the first choice of hooks."""

    def span(self, name: str) -> SpanPins:
        return self.spans.get(name, _NO_SPAN)

    def column(self, name: str) -> ColumnPins:
        return self.columns.get(name, _NO_COLUMN)

    def wall(self, name: str) -> WallPins:
        return self.walls.get(name, _NO_WALL)

    def has_places(self, line: str) -> bool:
        """Whether some bars of a line have been given their level."""
        return any(run.edge is not None for run in self.runs.get(line, ()))


_NO_SPAN, _NO_COLUMN, _NO_WALL = SpanPins(), ColumnPins(), WallPins()
