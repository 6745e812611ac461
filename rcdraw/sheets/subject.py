"""A beam line or a stack as the sheets read it: its bars one by one, in its own coordinates."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw.cage.breakdown import placed_in
from rcdraw.cage.groups import Group, groups
from rcdraw.cage.model import Bars, Role, Solid
from rcdraw.cage.shape import Shape
from rcdraw.model import Design, Zones
from rcdraw_design.model.frame import Assembly, Interval, Line
from rcdraw_design.model.placed import Placed
from rcdraw_design.model.structure import Array, Member


@dataclass(eq=False, slots=True)
class Bar:
    mark: int
    role: Role
    shape: Shape
    axes: Array
    origin: Array
    outline: Array
    """Its axis, from its origin."""
    low: tuple[float, ...]
    high: tuple[float, ...]
    """Corners of the box round its axis."""
    x: float
    """The middle of that box, along the member."""

    @property
    def points(self) -> Array:
        return self.outline + self.origin

    @property
    def sides(self) -> Array:
        return self.shape.sides @ self.axes + self.origin


@dataclass(frozen=True)
class Scales:
    """Denominators, for elevations and for sections."""

    main: float
    detail: float


@dataclass(frozen=True, eq=False)
class Subject:
    design: Design
    group: Group
    solids: dict[str, Solid]
    """Of the whole building, by name."""
    stubs: tuple[Solid, ...]

    @property
    def assembly(self) -> Assembly:
        return self.group.lead

    @cached_property
    def bars(self) -> list[Bar]:
        return [bar for bars in self.design.cage.by_host.get(self.assembly.name, ()) for bar in self._each(bars)]

    @property
    def zones(self) -> Zones:
        return self.design.zones.get(self.assembly.name, Zones())

    @cached_property
    def placed(self) -> Placed:
        """As the checks measured it."""
        return placed_in(self.design, self.assembly)

    @cached_property
    def bays(self) -> list[Interval]:
        """The clear length of each member."""
        if isinstance(self.assembly, Line):
            return [span.faces for span in self.assembly.spans]
        return [(lift.upright.bottom, lift.soffit) for lift in self.assembly.lifts]

    @cached_property
    def joints(self) -> list[Interval]:
        """What lies before each bay, and after the last."""
        if isinstance(self.assembly, Line):
            return [support.faces for support in self.assembly.supports]
        base = self.bays[0][0]
        under = min([base, *(bar.low[0] for bar in self.bars), *(p.bottom for s in self.stubs for p in s.prisms)])
        if self.assembly.carrier:
            under = min(under, self.assembly.carrier.bottom)
        return [(under, base), *((lift.soffit, lift.upright.top) for lift in self.assembly.lifts)]

    def _each(self, bars: Bars) -> list[Bar]:
        axes = bars.axes @ self.assembly.axes.T
        origins = self.assembly.local(bars.origins)
        outline = bars.shape.points @ axes
        lows, highs = ((origins + corner).tolist() for corner in (outline.min(axis=0), outline.max(axis=0)))
        mark, each = self.design.cage.marks[bars.shape], zip(origins, lows, highs, strict=True)
        return [
            Bar(mark, bars.role, bars.shape, axes, origin, outline, tuple(low), tuple(high), (low[0] + high[0]) / 2)
            for origin, low, high in each
        ]


@dataclass(frozen=True, eq=False)
class Part:
    """The members of a subject that are drawn in one piece: all of them, unless the paper is too small."""

    subject: Subject
    cuts: tuple[int, ...]
    """Index of the first member of every part, then the number of members."""
    index: int

    @property
    def range(self) -> range:
        return range(self.cuts[self.index], self.cuts[self.index + 1])

    @property
    def members(self) -> tuple[Member, ...]:
        return self.subject.assembly.members[self.range.start : self.range.stop]

    @property
    def bays(self) -> list[Interval]:
        return self.subject.bays[self.range.start : self.range.stop]

    @property
    def joints(self) -> list[Interval]:
        return self.subject.joints[self.range.start : self.range.stop + 1]

    @property
    def label(self) -> str:
        return f"({self.index + 1}/{len(self.seams) + 1})" if self.seams else ""

    @cached_property
    def seams(self) -> list[float]:
        """Where one part ends and the next begins: the middle of a support, or a floor level."""
        joints = [self.subject.joints[cut] for cut in self.cuts[1:-1]]
        return [(low + high) / 2 if isinstance(self.subject.assembly, Line) else high for low, high in joints]

    @property
    def matches(self) -> dict[int, float]:
        """The seams of this part, by the index of the part on their other side."""
        before = {self.index - 1: self.seams[self.index - 1]} if self.index else {}
        return before | ({self.index + 1: self.seams[self.index]} if self.index < len(self.seams) else {})

    def owner(self, x: float) -> int:
        """The part whose table counts a bar that has its middle at `x`."""
        return int(np.searchsorted(self.seams, x - 0.01))

    def window(self, margin: float) -> Interval:
        """What is drawn: a little beyond each seam's joint, and all there is at a true end."""
        start = self.joints[0][0] - margin if self.index else -math.inf
        return start, self.joints[-1][1] + margin if self.index < len(self.seams) else math.inf


def subjects(design: Design) -> list[Subject]:
    """One for each group of equal lines or stacks."""
    solids = {solid.name: solid for solid in design.cage.solids if solid.kind != "stub"}
    stubs: dict[str, list[Solid]] = {}
    for solid in design.cage.solids:
        if solid.kind == "stub":
            stubs.setdefault(solid.host, []).append(solid)
    return [Subject(design, group, solids, tuple(stubs.get(group.lead.name, ()))) for group in groups(design)]
