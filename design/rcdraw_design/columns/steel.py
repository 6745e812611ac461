"""The bars of one storey of a column, at the sections that are checked."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from rcdraw_design.checking.anchorage import Pour, developed
from rcdraw_design.checking.checks import Calc
from rcdraw_design.columns.demand import MOMENT, LiftDemand
from rcdraw_design.model.forces import N
from rcdraw_design.model.placed import Cut, Lap, Mask, Placed
from rcdraw_design.model.structure import Array
from rcdraw_design.sections import Law, Section, bend
from rcdraw_design.sharing import Memo, shared

FOOT, HEAD, LAP = 0, 1, 2
TIP = 300.0
"""The last section under a free head lies this far below it, clear of the hooks."""
ANGLES = np.array([[np.pi / 2, -np.pi / 2], [0.0, np.pi]])
"""For each axis, the two senses of bending."""


def side_by_side(sections: Sequence[Section], counts: Sequence[int] | int) -> Section:
    """Single sections as one array of them, each repeated so many times."""
    corners, most = max(len(one.outline) for one in sections), max(len(one.areas) for one in sections)
    outlines, bars = np.empty((len(sections), corners, 2)), np.zeros((len(sections), most, 3))
    for outline, own, section in zip(outlines, bars, sections, strict=True):
        outline[:] = section.outline[-1]
        outline[: len(section.outline)] = section.outline
        own[: len(section.areas), :2], own[: len(section.areas), 2] = section.bars, section.areas
    bars = bars.repeat(counts, axis=0)
    return Section(outlines.repeat(counts, axis=0), bars[..., :2], bars[..., 2], sections[0].law)


@dataclass(frozen=True)
class _Ends:
    """The sections at the foot and at the head, equal when their numbers are."""

    numbers: tuple[bytes, ...]
    law: Law
    section: Section = field(compare=False)

    @classmethod
    def of(cls, foot: Section, head: Section) -> "_Ends":
        both = side_by_side([foot, head], 1)
        return cls(tuple(part.tobytes() for part in (both.outline, both.bars, both.areas)), both.law, both)


@lru_cache(maxsize=4096)
def _ranges(ends: _Ends, axials: bytes) -> Array:
    moments = bend(ends.section, np.frombuffer(axials).reshape(2, -1).T, ANGLES[..., None, None]).moment
    return np.maximum(np.moveaxis(moments, -1, 0), 0.0)


@dataclass(frozen=True, eq=False)
class LiftSteel:
    demand: LiftDemand
    placed: Placed
    elsewhere: Array | None = None
    """Levels to take in place of the foot, the head and the lap."""

    @cached_property
    def memo(self) -> Memo:
        """Shared with the lifts that have the same concrete and the same bars."""
        return self.placed.memo.recall(self.demand.likeness, Memo) if self.elsewhere is None else Memo()

    @shared
    def laps(self) -> list[Lap]:
        upright = self.demand.upright
        return [lap for lap in self.placed.laps if upright.bottom <= (lap.start + lap.end) / 2 < upright.top]

    @shared
    def levels(self) -> Array:
        """Of the foot, the head and, where there is one, the start of the lap."""
        if self.elsewhere is not None:
            return self.elsewhere
        foot, head = self.demand.bounds
        head -= min(TIP, (head - foot) / 2) if self.demand.free_head else 1
        return np.array([foot + 1, head, *([max(lap.start for lap in self.laps) + 1] if self.laps else [])])

    @shared
    def cut(self) -> Cut:
        return self.placed.cut(self.levels)

    @shared
    def pour(self) -> Pour:
        return Pour(self.demand.lift.soffit, self.demand.upright.top, up=0)

    @shared
    def own(self) -> Mask:
        """The bars that count at each section. Dowels that come down from the storey above do not."""
        dowels = ~self.placed.lapped[:, 0] & (self.placed.extents[:, 0] > self.demand.upright.bottom)
        return (self.cut.areas > 0) & ~dowels

    @shared
    def anchored_areas(self) -> Array:
        return self.cut.areas * developed(self.demand.context.code, self.placed, self.levels, self.pour)

    @shared
    def points(self) -> Array:
        """About the centre of this storey's section."""
        return self.cut.points - self.demand.stack.centre(self.demand.index)

    def bars(self, at: int) -> tuple[Array, Array]:
        """Positions in the stack, and diameters."""
        return self.memo.recall(
            ("bars", at), lambda: (self.cut.points[at, self.own[at]], self.placed.diameters[self.own[at]])
        )

    def amount(self, at: int) -> float:
        """The area of steel at a section, with a lapped pair counted as its thicker bar."""
        return self.memo.recall(("amount", at), lambda: self._amount(at))

    def _amount(self, at: int) -> float:
        bars, level = self.placed.bars, self.levels[at]
        laps = (lap for lap in self.placed.laps if lap.start <= level <= lap.end)
        return self.cut.areas[at, self.own[at]].sum() + sum(abs(bars[p.first].area - bars[p.second].area) for p in laps)

    def section(self, at: int, dowels: bool = False) -> Section:
        return self.memo.recall(("section", at, dowels), lambda: self._section(at, dowels))

    def _section(self, at: int, dowels: bool) -> Section:
        used = self.cut.present[at] if dowels else self.own[at]
        points, areas = (self.points[at, used], self.anchored_areas[at, used]) if used.any() else ([[0.0, 0.0]], [0.0])
        outline = self.demand.upright.profile.outline
        return Section(outline, np.array(points), np.array(areas), self.demand.context.code.law)

    def uniaxial(self, at: int, axial: Array, dowels: bool = False) -> Array:
        """MRd by axis, sense and axial force."""
        return np.maximum(bend(self.section(at, dowels), axial, ANGLES[..., None]).moment, 0.0)

    @cached_property
    def _ranges(self) -> Array:
        """MRd by end, axis, sense and seismic axial force."""
        ends = self.memo.recall("ends", lambda: _Ends.of(self.section(FOOT), self.section(HEAD)))
        return _ranges(ends, self.demand.seismic_axials.round(2).tobytes())

    @cached_property
    def weakest(self) -> Array:
        """The least MRd under the seismic axial forces, by end and axis."""
        return self._ranges.min(axis=(2, 3))

    @cached_property
    def strongest(self) -> Array:
        result = self._ranges.max(axis=(2, 3))
        if (self.cut.areas[HEAD] * ~self.own[HEAD]).any():
            result[HEAD] = self.uniaxial(HEAD, self.demand.seismic_axials[HEAD], dowels=True).max(axis=(1, 2))
        return result

    def spread(self, axis: int) -> float:
        """The distance between the outermost bars at the head."""
        return self._spreads[axis]

    @shared
    def _spreads(self) -> list[float]:
        points = self.bars(HEAD)[0]
        return np.ptp(points, axis=0).tolist() if len(points) else [0.0, 0.0]

    def concrete_shear(self, axis: int) -> Calc | None:
        """The share of the concrete along `axis`, under the least axial force and the greatest moment."""
        demand, code = self.demand, self.demand.context.code
        if code.shear.concrete_share(*self.depth(axis)) is None:
            return None
        moment = np.abs(demand.at_ends[..., MOMENT[axis]]).max()
        if code.columns.shear_overstrength:
            moment = max(moment, self.strongest[:, axis].max())
        gain = code.shear.axial_gain(demand.upright.profile, axis, demand.at_ends[..., N].min(), moment)
        return code.shear.concrete_share(*self.depth(axis), gain)

    def depth(self, axis: int) -> tuple[float, float]:
        """bw and d for a shear along `axis`. A circle is replaced by the rectangle of Clarke and Birjandi."""
        side, spread = self.demand.sides[axis], self.spread(axis)
        if self.demand.upright.profile.round:
            return 0.9 * side, 0.45 * side + 0.32 * spread
        return self.demand.sides[1 - axis], (side + spread) / 2
