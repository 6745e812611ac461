"""Circolare 10/04/1997 n. 65, Allegato 1: the details that it advises on top of D.M. 9/01/1996."""

from typing import ClassVar

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes import dm1996
from rcdraw_design.codes.ntc2018.beams import DETAIL, GEOMETRY, BeamRules
from rcdraw_design.codes.ntc2018.bond import BondRules
from rcdraw_design.codes.ntc2018.columns import DETAIL as COLUMN_DETAIL
from rcdraw_design.codes.ntc2018.columns import ColumnRules, Requirement
from rcdraw_design.codes.ntc2018.joints import JointRules
from rcdraw_design.model.placed import Holding

TITLE = "Circ. 65/1997"
SIZE = "7.4.6.1.2"
LEAST_EDGE = 12.0
"""From the outside of a 6 mm link to the axis of a 12 mm bar. No beam has a greater effective depth than this gives."""


class Bond(dm1996.Bond):
    hook_angle = BondRules.hook_angle
    hook_tail = BondRules.hook_tail


class Beams(dm1996.Beams):
    dissipative = True
    through_diameter = 12.0

    def greatest_width(self, height: float, column: float, column_depth: float = 0.0) -> Calc | None:
        return self.calc("bmax", "{bc} + {hc}", GEOMETRY, bc=column, hc=column_depth)

    def greatest_overhang(self, height: float, column_depth: float = 0.0) -> Calc | None:
        return self.calc("as,max", "{hc}/2", GEOMETRY, hc=column_depth)

    def least_span(self, height: float) -> Calc | None:
        return self.calc("lmin", "3·{h}", GEOMETRY, h=height)

    def deepest(self, height: float) -> float:
        return height - self.basis.cover - LEAST_EDGE

    def critical_length(self, height: float) -> float:
        return 2 * self.deepest(height)

    def greatest_ductile_steel(
        self, width: float, height: float, opposite: Values, depth: Values = None
    ) -> Calc | None:
        return self.calc(
            "As,max", "7/{fyk}·{b}·{d}", DETAIL, b=width, d=self.deepest(height) if depth is None else depth
        )

    def least_compression_steel(self, tension: Values, critical: Values) -> Calc | None:
        return self.calc("As,comp,min", "{k}·{As}", DETAIL, k=0.5 * critical, As=tension)

    def critical_pitch(self, depth: float, bar: Values, link: Values) -> Calc | None:
        return self.calc("smax", "min({d}/4; 150; 6·{φl})", DETAIL, d=depth, φl=bar)


class Columns(dm1996.Columns):
    def least_side(self) -> Calc | None:
        return self.calc("bmin", "300", SIZE)

    def least_side_ratio(self) -> Calc | None:
        return self.calc("(b/h)min", "0.3", SIZE)

    def greatest_height_ratio(self, double_curvature: bool) -> Calc | None:
        return self.calc("(l/b)max", "16" if double_curvature else "10", SIZE)

    def critical_length(self, depth: float, clear_height: float) -> float:
        return max(depth, clear_height / 6, 450.0)

    def least_steel(self, area: float, axial: float) -> Calc:
        return self.calc("As,min", "max(0.01·{Ac}; 0.15·{NEd}/{fyd})", COLUMN_DETAIL, Ac=area, NEd=axial)

    greatest_steel = ColumnRules.greatest_steel
    bar_spacing = ColumnRules.bar_spacing

    def holding(self, bars: Holding) -> list[Requirement]:
        return [
            ("column.held_bars", Calc("i", bars.farthest_free), self.calc("imax", "150", COLUMN_DETAIL)),
            ("column.free_bars", Calc("n", bars.free_in_a_row), self.calc("nmax", "1", COLUMN_DETAIL)),
        ]

    def least_link_diameter(self, bar: float, critical: bool) -> Calc:
        return self.calc("φst,min", "max(8; {φl}/4)", COLUMN_DETAIL, φl=bar)

    def middle_pitch(self, side: float, bar: float) -> Calc | None:
        return self.calc("smax", "min({b}/2; 250; 10·{φl})", COLUMN_DETAIL, b=side, φl=bar)

    def critical_pitch(self, side: float, bar: float) -> Calc | None:
        return self.calc("smax", "min({b}/4; 150; 6·{φl})", COLUMN_DETAIL, b=side, φl=bar)


class Joints(dm1996.Joints):
    def least_hoops(self, area: float, pitch: float, confined: bool) -> Calc | None:
        return None if confined else JointRules.least_hoops(self, area, pitch, confined)


class Circ1997(dm1996.Dm1996):
    title = TITLE
    circular = dm1996.TITLE
    clauses: ClassVar = dm1996.Dm1996.clauses | dm1996.clauses_of(
        TITLE, {GEOMETRY: "1.1", DETAIL: "1.2-1.3", SIZE: "2.1", COLUMN_DETAIL: "2.2-2.3", "7.4.6.2.3": "3.2"}
    )

    bond_rules = Bond
    beam_rules: type[BeamRules] = Beams
    column_rules: type[ColumnRules] = Columns
    joint_rules: type[JointRules] = Joints
