"""What the hoops and ties of a column must do, zone by zone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from rcdraw_design.checking.checks import Calc, Cure, Ledger, Unit, Values
from rcdraw_design.columns.demand import AXES, SHEAR
from rcdraw_design.columns.steel import FOOT, HEAD, LiftSteel
from rcdraw_design.joints.demand import SENSES, Joint
from rcdraw_design.model.forces import N
from rcdraw_design.model.placed import Holding, LinkSet

Condition = tuple[str, Calc | None, Calc | None, Unit, str]
"""A rule, its demand and capacity, their unit, and the axis if it has one."""


@dataclass(frozen=True, eq=False)
class LinkDemand:
    """For the lift at `index` among the `steels` and `joints` of its stack."""

    steels: Sequence[LiftSteel]
    joints: Sequence[Joint]
    index: int

    @property
    def steel(self) -> LiftSteel:
        return self.steels[self.index]

    def _share(self, level: int, axis: int, side: int) -> float:
        """Of its resistance, what a column end can reach at the joint that heads lift `level`."""
        if level < 0 or self.steel.demand.context.frame.structure.detached:
            return 1.0
        joint, rules = self.joints[level], self.steel.demand.context.code.columns
        beams = joint.beam_moments[axis, side]
        if beams > 0 and joint.opposed(axis, SENSES[side]):
            return 1.0
        if joint.above and not any(map(joint.below.context.restrains, joint.arms(axis))):
            return 1.0
        columns = self.steels[level].strongest[HEAD, axis]
        return rules.hinge_share(
            beams, columns + (self.steels[level + 1].strongest[FOOT, axis] if joint.above else 0.0)
        )

    @cached_property
    def shears(self) -> tuple[Calc, Calc]:
        """VEd along each axis: from the analysis or from the end moments, whichever is larger."""
        demand, found = self.steel.demand, []
        for axis in (0, 1):
            calcs = [Calc("VEd", float(np.abs(demand.at_ends[..., SHEAR[axis]]).max()))]
            for side in (0, 1):
                head = self.steel.strongest[HEAD, axis] * self._share(self.index, axis, side)
                foot = self.steel.strongest[FOOT, axis] * self._share(self.index - 1, axis, side)
                calcs += filter(
                    None, [demand.context.code.columns.capacity_shear(head, foot, demand.lift.clear_height)]
                )
            found.append(max(calcs, key=lambda calc: calc.value))
        return found[0], found[1]

    @cached_property
    def diameters(self) -> tuple[float, float]:
        """Of the thinnest and the thickest bar."""
        own = self.steel.placed.diameters[self.steel.own.any(axis=0)]
        return float(own.min(initial=40.0)), float(own.max(initial=0.0))

    def detailing(self, zone: str, kind: LinkSet, pitch: Values) -> Iterator[Condition]:
        """The conditions that no force enters."""
        demand, critical = self.steel.demand, zone != "middle"
        rules, (thinnest, thickest), spacing = demand.context.code.columns, self.diameters, Calc("s", pitch)
        yield "link.diameter", rules.least_link_diameter(thickest, critical), Calc("φst", kind.diameter), "mm", ""
        yield "column.pitch", spacing, rules.pitch(thinnest), "mm", ""
        for rule, needed, given in rules.least_links(kind.core, pitch, critical):
            yield rule, needed, given, "", ""
        if not demand.critical_length:
            yield self._corners(kind, FOOT)
        if not critical:
            yield "column.pitch", spacing, rules.middle_pitch(min(demand.sides), thinnest), "mm", ""
            return
        end = FOOT if zone == "foot" else HEAD
        diameters = self.steel.bars(end)[1]
        yield (
            "column.critical_pitch",
            spacing,
            rules.critical_pitch(min(demand.sides), diameters.min(initial=40.0)),
            "mm",
            "",
        )
        yield self._corners(kind, end)
        for rule, found, limit in rules.holding(self._holding(kind, end)):
            yield rule, found, limit, "mm" if found.symbol == "i" else "", ""

    def confinement(self, zone: str, kind: LinkSet, pitch: Values) -> Iterator[Condition]:
        demand, rules = self.steel.demand, self.steel.demand.context.code.columns
        if zone != "middle" and (demand.upright.secondary or (zone == "foot" and self.index == 0)):
            axial = float(demand.context.axial_ratios(demand.upright, 0.0).max())
            needed = rules.confinement_demand(axial, min(demand.sides), min(kind.core.b, kind.core.h))
            holding = self._holding(kind, FOOT if zone == "foot" else HEAD)
            yield "column.confinement", needed, rules.confinement(kind.core, holding, pitch), "", ""

    def _holding(self, kind: LinkSet, end: int) -> Holding:
        points, diameters = self.steel.bars(end)
        return self.steel.memo.recall(("holding", kind, end), lambda: Holding.of(points, kind.holds(points, diameters)))

    def _corners(self, kind: LinkSet, end: int) -> Condition:
        points, rules = self.steel.bars(end)[0], self.steel.demand.context.code.columns
        empty = Calc("n", float(kind.empty_corners(points, np.ones(len(points), dtype=bool))))
        return "link.corner_bars", empty, rules.calc("nmax", "0", "7.4.6.2.2"), "", ""

    @cached_property
    def _struts(self) -> tuple[float, list[Values]]:
        """αc, and the least cot θ along each axis."""
        demand, rules = self.steel.demand, self.steel.demand.context.code.shear
        area = demand.upright.profile.area
        stress = max(demand.seismic[..., N].max() / area, 0.0)
        factor = float(rules.compression_factor(demand.at_ends[..., N] / area).min())
        return factor, [rules.steepest_angle(shear.value, area, stress) for shear in self.shears]

    @cached_property
    def _concrete(self) -> list[Calc | None]:
        return [self.steel.concrete_shear(axis) for axis in (0, 1)]

    def shear(self, kind: LinkSet, pitch: Values) -> Iterator[Condition]:
        rules, (factor, steepest) = self.steel.demand.context.code.shear, self._struts
        for axis, shear in enumerate(self.shears):
            (width, depth), legs = self.steel.depth(axis), kind.core.legs(axis)
            cot = np.maximum(rules.best_angle(width, legs / pitch, rules.flattest, factor), steepest[axis])
            web = rules.with_concrete(rules.steel_resistance(depth, legs, pitch, cot), self._concrete[axis])
            yield "column.shear.steel", shear, web, "N", AXES[axis]
            yield "column.shear.strut", shear, rules.strut_resistance(width, depth, cot, factor), "N", AXES[axis]


def check_links(ledger: Ledger, links: LinkDemand) -> None:
    ledger.recall(links.steel.memo, "links", partial(_check_detailing, links=links))
    sheared = set()
    for zone, kind, pitch in _laid(links):
        if (kind.core, pitch) not in sheared:
            sheared.add((kind.core, pitch))
            _require(ledger, zone, links.shear(kind, pitch))
        _require(ledger, zone, links.confinement(zone, kind, pitch))


def _laid(links: LinkDemand) -> Iterator[tuple[str, LinkSet, float]]:
    """Each kind of set in each zone, with the widest gap there. A zone that has none takes those of the others."""
    demand, placed = links.steel.demand, links.steel.placed
    for zone, stretch in demand.zones.items():
        if stretch[0] < stretch[1]:
            pitch, kinds = placed.links.zone(*stretch, demand.bounds)
            yield from ((zone, kind, pitch) for kind in kinds or placed.links.between(*demand.bounds).kinds)


def _check_detailing(ledger: Ledger, links: LinkDemand) -> None:
    demand = links.steel.demand
    for zone, stretch in demand.zones.items():
        pitch, kinds = links.steel.placed.links.zone(*stretch, demand.bounds)
        if stretch[0] < stretch[1] and not kinds:
            limit = demand.context.code.columns.pitch(links.diameters[0])
            ledger.require("column.pitch", Calc("s", pitch), limit, "mm", place=zone, cure=Cure("links"))
    for zone, kind, pitch in _laid(links):
        _require(ledger, zone, links.detailing(zone, kind, pitch))


def _require(ledger: Ledger, zone: str, conditions: Iterator[Condition]) -> None:
    for rule, needed, given, unit, axis in conditions:
        cure = Cure("enlarge" if rule == "column.shear.strut" else "links")
        ledger.require(rule, needed, given, unit, place=axis or zone, cure=cure)
