"""The bars chosen for a beam line, as straight pieces in its own coordinates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw_design.beams.demand import Hinges, SpanDemand
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.model.frame import Interval, Line
from rcdraw_design.model.placed import MainBar, Placed

CRANK_SLOPE = 10.0
"""Length of a crank for each mm of offset."""
FIRST_STIRRUP = 35.0
"""From a column: room is kept here for the first stirrup of a beam that a wider one crosses."""
SLACK = 50.0
"""What rounding its cut length may add to a bar."""


@dataclass(frozen=True)
class Piece:
    face: int
    layer: int
    diameter: int
    y: float
    z: float
    start: float
    end: float
    stops: tuple[int | None, int | None] = (None, None)
    """At each end, the span in whose support it is anchored. `start` or `end` is then the far face of that support."""
    lap: float | None = None
    """Where the next piece starts. From there on this one lies a diameter further in."""
    side: float = 0.0
    """Of a bar along the side of the web, the stress that it anchors in a support; zero for any other."""

    @property
    def inward(self) -> int:
        return -1 if self.face else 1

    @property
    def crank(self) -> float:
        """How far before a lap it may begin to leave its level."""
        return CRANK_SLOPE * self.diameter + 2 * SLACK


@dataclass(frozen=True)
class Stirrup:
    """The space inside the stirrups of a span."""

    across: Interval
    up: Interval
    inner: tuple[Interval, ...]
    """The same across, for each inner hoop that has bars to hold."""


@dataclass(frozen=True, eq=False)
class LineLayout:
    demands: tuple[SpanDemand, ...]
    pieces: tuple[Piece, ...]
    stirrups: tuple[Stirrup, ...]
    link: int
    """The thickest stirrup that there is room for."""
    bar: int = 0
    """The thickest bar that the corners of the stirrups have room for."""

    @property
    def line(self) -> Line:
        return self.demands[0].line

    @cached_property
    def steels(self) -> tuple[SpanSteel, ...]:
        """The spans as they are before hooks and cranks are added."""
        runs = (np.array([[p.start, p.y, p.z], [p.end if p.lap is None else p.lap, p.y, p.z]]) for p in self.pieces)
        placed = Placed(tuple(MainBar(piece.diameter, run) for piece, run in zip(self.pieces, runs, strict=True)))
        return tuple(SpanSteel(demand, placed) for demand in self.demands)

    @property
    def hinges(self) -> dict[str, Hinges]:
        return {steel.demand.span.beam.name: steel.hinges for steel in self.steels}

    def levels(self, stretch: Interval) -> set[Interval]:
        """The heights that its bars take up somewhere along a stretch."""
        levels = set()
        for piece in (piece for piece in self.pieces if piece.start < stretch[1] and piece.end > stretch[0]):
            cranked = piece.lap is not None and piece.lap - piece.crank < stretch[1]
            low, high = sorted((piece.z, piece.z + piece.inward * (piece.diameter + 1) * cranked))
            levels.add((low - piece.diameter / 2, high + piece.diameter / 2))
        return levels
