"""What every designer and checker is given."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rcdraw_design.codes import Edition
from rcdraw_design.model.forces import SERVICE, Forces, N, Situation
from rcdraw_design.model.frame import Arm, Frame, Line, Support
from rcdraw_design.model.pins import Pins
from rcdraw_design.model.structure import Array, Upright
from rcdraw_design.sharing import Memo

Rows = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Context:
    code: Edition
    frame: Frame
    forces: Forces
    pins: Pins = field(default_factory=Pins)
    """For the designers alone."""
    _axial_ratios: dict[tuple[str, float], Array] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def memo(self) -> Memo:
        """What follows from the frame and the forces alone, for the designers and the checker alike."""
        return Memo()

    @cached_property
    def ultimate(self) -> Rows:
        return self.forces.rows("uls", "seismic")

    @cached_property
    def ultimate_names(self) -> list[str]:
        return self.forces.names(self.ultimate)

    @cached_property
    def service(self) -> dict[Situation, Rows]:
        """The service situations that have combinations."""
        return {situation: rows for situation in SERVICE if len(rows := self.forces.rows(situation))}

    @cached_property
    def seismic(self) -> Rows:
        """The combinations for capacity design. Where none is seismic, the gravity ones stand in."""
        rows = self.forces.rows("seismic")
        return rows if len(rows) else self.ultimate

    def axial_ratios(self, upright: Upright | None, x: float) -> Array:
        """νd in the seismic combinations; zero where there is no upright."""
        if upright is None:
            return np.zeros(1)
        if (upright.name, x) not in self._axial_ratios:
            axial = self.forces.members[upright.name].at(np.array([x]), self.seismic)[:, 0, N]
            self._axial_ratios[upright.name, x] = axial / (upright.profile.area * self.code.concrete.fcd)
        return self._axial_ratios[upright.name, x]

    def above(self, name: str) -> Upright | None:
        stack, index = self.frame.lifts[name]
        return stack.members[index + 1] if index + 1 < len(stack.lifts) else None

    def restrains(self, arm: Arm) -> bool:
        """Whether a beam resists the turning of its joint, as a cantilever does not."""
        line, index = self.frame.spans[arm.beam.name]
        return "free" not in (line.spans[index].left.kind, line.spans[index].right.kind)

    def breadth(self, line: Line, support: Support) -> tuple[float, float]:
        """The range of the line's y that an upright takes up."""
        key = "breadth", line.name, support.name
        if key not in self.memo:
            stack, index = self.frame.lifts[support.name]
            across = (stack.members[index].footprint - line.origin[:2]) @ line.axes[1, :2]
            self.memo[key] = float(across.min()), float(across.max())
        breadth: tuple[float, float] = self.memo[key]
        return breadth
