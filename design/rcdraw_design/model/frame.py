"""How the members meet: beam lines on their supports, stacks of uprights, and the joints between them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from rcdraw_design.checking.checks import Values
from rcdraw_design.model.structure import Array, Beam, Kind, Structure, Upright

SupportKind = Literal["column", "wall", "beam", "bearing", "free"]
Interval = tuple[float, float]


@dataclass(frozen=True)
class Support:
    """What a beam line rests on, or the tip of a cantilever. Positions are along the line."""

    kind: SupportKind
    name: str
    """The upright below or the carrying beam; empty for a bearing or a tip."""
    faces: Interval
    """The stretch of the line that the support reaches into."""
    bearing: Interval
    """Where the line's axis crosses the support's outline. Differs from `faces` when skew or round."""
    built_in: bool = False
    """A bearing that stands for a joint which is not designed."""

    @property
    def rigid(self) -> bool:
        """Whether it is an upright of the frame."""
        return self.kind in ("column", "wall")

    @property
    def hinging(self) -> bool:
        """Whether a plastic hinge can form against it."""
        return self.rigid or self.built_in


@dataclass(frozen=True)
class Load:
    """A beam or a column that rests on a span."""

    kind: Kind
    name: str
    faces: Interval


@dataclass(frozen=True)
class Span:
    beam: Beam
    start: float
    end: float
    """Positions along the line of the beam's own ends, the smaller first."""
    flipped: bool
    """The beam runs against the line."""
    offset: float
    """The line's y of the middle of the web."""
    left: Support
    right: Support
    loads: tuple[Load, ...] = ()

    @property
    def faces(self) -> Interval:
        """The clear span."""
        return self.left.faces[1], self.right.faces[0]

    @property
    def hinges(self) -> Interval:
        """The sections at which the end moments are taken."""
        return self.left.bearing[1], self.right.bearing[0]

    def local(self, x: Values) -> Values:
        """Positions along the line as distances from the beam's start."""
        return self.end - x if self.flipped else x - self.start


@dataclass(frozen=True, eq=False)
class Line:
    """Beams that continue one another, whose bars are detailed and drawn together.

    Its own coordinates are x along it, y to its left and z the level.
    """

    name: str
    storey: str
    origin: Array
    axes: Array
    """Rows: its x, y and z in the world."""
    spans: tuple[Span, ...]

    @property
    def supports(self) -> tuple[Support, ...]:
        return (self.spans[0].left, *(span.right for span in self.spans))

    @cached_property
    def members(self) -> tuple[Beam, ...]:
        return tuple(span.beam for span in self.spans)

    def local(self, points: Array) -> Array:
        return (points - self.origin) @ self.axes.T

    @property
    def stepped(self) -> bool:
        """Whether its soffit changes level."""
        return len({beam.bottom for beam in self.members}) > 1

    def hooks_at(self, support: int) -> bool:
        """Whether bars must stop in a support: at the ends of the line, and where its section changes."""
        meeting = self.spans[max(support - 1, 0) : support + 1]
        return len(meeting) == 1 or len({(span.beam.profile, span.beam.top, span.offset) for span in meeting}) > 1


@dataclass(frozen=True)
class Arm:
    """A span that frames into a joint."""

    line: str
    span: int
    end: int
    """0 where the span starts at the joint, 1 where it ends there."""
    beam: Beam
    outward: tuple[float, float]
    """Direction from the joint into the span, in the y and z of the upright."""


@dataclass(frozen=True)
class Lift:
    """One storey of a stack, with the joint at its head."""

    upright: Upright
    arms: tuple[Arm, ...]

    @property
    def soffit(self) -> float:
        """Level at which the joint begins: the underside of the deepest beam."""
        return min((arm.beam.bottom for arm in self.arms), default=self.upright.top)

    @property
    def clear_height(self) -> float:
        return self.soffit - self.upright.bottom


@dataclass(frozen=True, eq=False)
class Stack:
    """Uprights that stand on one another, whose bars are detailed and drawn together.

    Its own coordinates are x the level, and the y and z of its lowest upright, from that one's centre.
    """

    name: str
    lifts: tuple[Lift, ...]
    """Lowest first."""
    carrier: Beam | None = None
    """The beam it stands on; None on a foundation."""

    @property
    def kind(self) -> Kind:
        return self.lifts[0].upright.kind

    @cached_property
    def members(self) -> tuple[Upright, ...]:
        return tuple(lift.upright for lift in self.lifts)

    @cached_property
    def origin(self) -> Array:
        return np.array([*self.lifts[0].upright.centre, 0.0])

    @cached_property
    def axes(self) -> Array:
        """Rows: its x, y and z in the world."""
        return np.vstack([[0.0, 0.0, 1.0], np.pad(self.lifts[0].upright.plan_axes, ((0, 0), (0, 1)))])

    def local(self, points: Array) -> Array:
        return (points - self.origin) @ self.axes.T

    def centre(self, index: int) -> Array:
        """The stack's (y, z) of the centre of one lift."""
        return self._centres[index]

    @cached_property
    def _centres(self) -> list[Array]:
        return [self.local(np.array([*upright.centre, 0.0]))[1:] for upright in self.members]


Assembly = Line | Stack


@dataclass(frozen=True, eq=False)
class Frame:
    structure: Structure
    lines: tuple[Line, ...]
    stacks: tuple[Stack, ...]

    @cached_property
    def assemblies(self) -> dict[str, Assembly]:
        assemblies: tuple[Assembly, ...] = (*self.lines, *self.stacks)
        return {assembly.name: assembly for assembly in assemblies}

    @cached_property
    def lifts(self) -> dict[str, tuple[Stack, int]]:
        """Where each upright stands, by its name."""
        return {u.name: (stack, i) for stack in self.stacks for i, u in enumerate(stack.members)}

    @cached_property
    def spans(self) -> dict[str, tuple[Line, int]]:
        """Where each beam lies, by its name."""
        return {b.name: (line, i) for line in self.lines for i, b in enumerate(line.members)}
