"""One question put to the calculator, in N and mm."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rcdraw.text.notation import Stirrups
from rcdraw_design.checking.checks import Calc
from rcdraw_design.codes import Edition
from rcdraw_design.model.structure import Array, Profile
from rcdraw_design.sections import Law, Section, axial_limits


@dataclass(frozen=True)
class Loads:
    """What is None was not asked about. Shear and torque have lost their sign."""

    n: float = 0.0
    my: float | None = None
    mz: float | None = None
    shear: float | None = None
    torque: float | None = None
    spread: float = 0.0
    """Uniform load next to the support."""
    point: float = 0.0
    """The part of the shear that comes from a load at `distance` from the support."""
    distance: float = 0.0

    def times(self, factor: float) -> "Loads":
        scaled = {name: value and value * factor for name, value in vars(self).items() if name != "distance"}
        return replace(self, **scaled)


@dataclass(frozen=True)
class Truss:
    stirrups: Stirrups | None = None
    lean: float = 0.0
    """cot α of the stirrups."""
    angle: str | float = "balanced"
    side_bars: bool = False
    """Whether they take the pull of the shear, in place of a shift of the moment diagram."""


@dataclass(frozen=True, eq=False)
class Case:
    code: Edition
    law: Law
    profile: Profile
    edge: float
    bars: Array
    """y, z and area of each; none while they are still to be found."""
    loads: Loads
    truss: Truss
    find: str | None = None
    x_limit: float | None = None

    @cached_property
    def section(self) -> Section:
        return Section(self.profile.outline, self.bars[:, :2], self.bars[:, 2], self.law)

    @property
    def steel(self) -> float:
        return float(self.bars[:, 2].sum())

    def row(self, face: int) -> Array:
        """Areas of the bars at the top (1), at the bottom (-1) or between (0). A ring is cut in three by height."""
        level, reach = self.bars[:, 1], self.profile.h / 2 - self.edge
        outer = np.abs(level) > (reach / 2 if self.profile.round else reach) - 1e-6
        return self.bars[np.sign(level) * outer == face, 2]

    @property
    def axial_limits(self) -> tuple[float, float]:
        tension, compression = map(float, axial_limits(self.section))
        if centred := self.code.columns.greatest_compression(self.profile, self.steel):
            compression = min(compression, centred.value)
        return tension, compression

    @property
    def least_side(self) -> float:
        return min(self.profile.b, self.profile.h)

    @property
    def web(self) -> tuple[float, float]:
        """bw and d. A circle is replaced by the rectangle of Clarke and Birjandi."""
        b, h = self.profile.b, self.profile.h
        return (0.9 * b, 0.45 * b + 0.32 * (b - 2 * self.edge)) if self.profile.round else (b, h - self.edge)

    def least_steel(self) -> Calc:
        """On the tension face. A flange in tension counts for its share of the mean width."""
        width, depth = self.web
        if self.profile.flange and (self.loads.my or 0.0) < 0:
            half, flange = self.profile.h / 2, self.profile.flange
            width += (flange.left + flange.right) * min(flange.depth / half, 1.0)
        return self.code.beams.least_steel(width, depth, self.profile.area)

    def least_links(self) -> Calc | None:
        """None for a section that is compressed enough to be a column."""
        column = self.loads.n > self.code.beams.greatest_axial(self.profile.area).value
        return None if column else self.code.beams.least_links(*self.web)

    def greatest_pitch(self) -> Calc:
        return self.code.beams.pitch(self.web[1])
