"""NTC 2008 (D.M. 14/01/2008) with Circolare 617/2009, as its differences from NTC 2018."""

from typing import ClassVar

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.ntc2008_walls import Walls
from rcdraw_design.codes.ntc2018 import Edition
from rcdraw_design.codes.ntc2018.beams import BeamRules
from rcdraw_design.codes.ntc2018.bond import BondRules
from rcdraw_design.codes.ntc2018.columns import DETAIL, MINIMA, ColumnRules, Requirement
from rcdraw_design.codes.ntc2018.general import GeneralRules
from rcdraw_design.codes.ntc2018.joints import JointRules
from rcdraw_design.codes.ntc2018.shear import ShearRules
from rcdraw_design.codes.ntc2018.torsion import TorsionRules
from rcdraw_design.model.placed import Core, Holding

MOVED = {
    "4.1.2.3.4.2": "4.1.2.1.2.4",
    "4.1.2.3.5.1": "4.1.2.1.3.1",
    "4.1.2.3.5.2": "4.1.2.1.3.2",
    "4.1.2.3.5.3": "4.1.2.1.3.3",
    "4.1.2.3.6": "4.1.2.1.4",
    "4.1.2.3.9.2": "4.1.2.1.7.2",
    "4.1.2.3.9.3": "4.1.2.1.7.3",
    "4.1.2.3.10": "4.1.2.1.8",
}


class General(GeneralRules):
    covers: ClassVar = GeneralRules.covers | {"aggressive": (28, 40, 30)}


class Bond(BondRules):
    poor = 1 / 1.5


class Shear(ShearRules):
    follows_principal_stress = True
    lean_shortens_shift = True

    def support_tension(self, shear: Values, cot: Values) -> Calc:
        return self.calc("Ftd", "{VEd}·max(1; {cotθ}/2)", "4.1.6.1.1", VEd=shear, cotθ=cot)


class Torsion(TorsionRules):
    steepest = 0.4


class Beams(BeamRules):
    @property
    def overstrength(self) -> float | None:
        return self.by_class(1.2, 1.0)

    def compression_pitch(self, bar: float) -> Calc | None:
        return None


class Columns(ColumnRules):
    @property
    def bending_overstrength(self) -> float | None:
        return self.by_class(1.3, 1.1)

    def least_side_ratio(self) -> Calc | None:
        return self.calc("(b/h)min", "0.25", "7.4.3.1")

    def least_eccentricity(self, depth: float, buckling_length: float) -> float:
        return max(0.05 * depth, 20.0)

    def slenderness_limit(self, axial_ratio: Values, moment_ratio: Values) -> Calc:
        return self.calc("λlim", "15.4·(1.7 − {rm})/√({ν})", "4.1.2.3.9.2", ν=axial_ratio, rm=moment_ratio)

    def hinge_share(self, beams: float, columns: float) -> float:
        return 1.0

    def holding(self, bars: Holding) -> list[Requirement]:
        reach = self.calc("imax", self.by_class("150", "200"), DETAIL)
        return [
            ("column.held_bars", Calc("i", bars.farthest_free), reach),
            ("column.free_bars", Calc("n", bars.free_in_a_row), self.calc("nmax", "1", DETAIL)),
        ]

    def least_link_diameter(self, bar: float, critical: bool) -> Calc:
        return self.calc("φst,min", "max(6; {φl}/4)", MINIMA, φl=bar)

    def least_links(self, core: Core, pitch: Values, critical: bool) -> list[Requirement]:
        """(7.4.28), over the whole height, in the direction that has the fewer legs for its width."""
        legs, width = min((core.legs_y, core.h), (core.legs_z, core.b), key=lambda pair: np.divide(*pair))
        factor = self.by_class(0.12, 0.08) if critical else 0.08
        provided = self.calc("ω", "{Ast}·{fyd}/({s}·{bst}·{fcd})", DETAIL, Ast=legs, s=pitch, bst=width)
        return [("column.hoop_ratio", self.calc("ωmin", str(factor), DETAIL), provided)]

    def confinement_demand(self, axial_ratio: float, side: float, core_side: float) -> Calc | None:
        return None


class Joints(JointRules):
    def needs_strength(self, confined: bool) -> bool:
        return self.basis.ductility == "A"

    def least_hoops(self, area: float, pitch: float, confined: bool) -> Calc | None:
        return None if confined else super().least_hoops(area, pitch, confined)

    def least_hoop_rate(self, width: Values, confined: bool) -> Calc | None:
        return None if confined else self.calc("(Ash/s)min", "0.05·{fck}/{fyk}·{bj}", "7.4.6.2.3", bj=width)


class Ntc2008(Edition):
    title = "NTC 2008"
    circular = "Circ. 617/2009"

    general_rules = General
    bond_rules = Bond
    shear_rules = Shear
    beam_rules = Beams
    column_rules = Columns
    joint_rules = Joints
    torsion_rules = Torsion
    wall_rules = Walls

    def cite(self, clause: str) -> str:
        return super().cite(MOVED.get(clause, clause))
