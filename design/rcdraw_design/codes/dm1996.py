"""D.M. 9/01/1996 at limit states, as its differences from NTC 2018. It has no capacity design or seismic detail."""

import math
from typing import ClassVar

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.dm1996_web import Shear, Torsion
from rcdraw_design.codes.ntc2018 import Edition
from rcdraw_design.codes.ntc2018.beams import BeamRules
from rcdraw_design.codes.ntc2018.bond import BondRules
from rcdraw_design.codes.ntc2018.columns import MINIMA, ColumnRules, Requirement
from rcdraw_design.codes.ntc2018.general import GeneralRules
from rcdraw_design.codes.ntc2018.joints import JointRules
from rcdraw_design.codes.ntc2018.shear import ShearRules
from rcdraw_design.codes.ntc2018.torsion import TorsionRules
from rcdraw_design.errors import InputError
from rcdraw_design.model.forces import Situation
from rcdraw_design.model.materials import Concrete
from rcdraw_design.model.placed import Core, Holding
from rcdraw_design.model.structure import Profile
from rcdraw_design.sections import Law

TITLE = "D.M. 9/01/1996"
BARS, LINKS, COVER = (f"{TITLE} §{number}" for number in ("5.3.1", "5.3.2", "6.1.4"))
STRONGEST = 60.0
"""Rck; the last class to which the formulas are taken, C50/60."""


def clauses_of(title: str, numbers: dict[str, str]) -> dict[str, str]:
    """Full references, by the number that each clause has in NTC 2018."""
    return {today: f"{title} §{number}" for today, number in numbers.items()}


class General(GeneralRules):
    crack_widths: ClassVar[dict[str, dict[Situation, float]]] = {
        "ordinary": {"frequent": 0.4, "quasi-permanent": 0.2},
        "aggressive": {"frequent": 0.2, "quasi-permanent": 0.1},
        "very aggressive": {"characteristic": 0.2, "frequent": 0.1},
    }

    def least_strength(self, seismic: bool = True) -> Calc | None:
        return None

    def least_yield(self) -> Calc | None:
        return None

    def least_cover(self, plate: bool) -> Calc:
        ordinary, aggressive = ("8", "20") if plate else ("20", "40")
        return self.calc("cmin", ordinary if self.basis.environment == "ordinary" else aggressive, COVER)

    def concrete_stress_limit(self, situation: Situation) -> Calc | None:
        rare, lasting = (0.5, 0.4) if self.basis.environment == "very aggressive" else (0.6, 0.45)
        factor = {"characteristic": rare, "quasi-permanent": lasting}.get(situation)
        return None if factor is None else self.calc("σc,max", f"{factor}·{{fck}}", "4.1.2.2.5.1")

    def steel_stress_limit(self, situation: Situation) -> Calc | None:
        return self.calc("σs,max", "0.7·{fyk}", "4.1.2.2.5.2") if situation == "characteristic" else None

    def crack_limit(self, situation: Situation) -> Calc | None:
        """A cover above the least allows a crack wider in proportion, by up to a half."""
        if (width := self.crack_widths[self.basis.environment].get(situation)) is None:
            return None
        covers = {"c": self.basis.cover, "cmin": self.least_cover(plate=False).value}
        return self.calc("wlim", f"{width}·min(max({{c}}/{{cmin}}; 1); 1.5)", "4.1.2.2.4", **covers)


class Bond(BondRules):
    hook_angle = 90.0
    hook_tail = 5.0

    def lap_links(self, diameter: float) -> Calc | None:
        return None

    def lap_pitch(self, diameter: float) -> Calc | None:
        return None

    def clear_spacing(self, diameter: Values) -> Calc:
        return self.calc("amin", "max({φ}; {dg}; 20)", COVER, φ=diameter, dg=self.basis.aggregate)


class Beams(BeamRules):
    dissipative = False
    limits_band = False

    @property
    def overstrength(self) -> float | None:
        return None

    @property
    def critical_cot(self) -> float:
        return 1.0

    def least_web_steel(self, top: float) -> Calc | None:
        return None

    def least_planted_supports(self) -> Calc | None:
        return None

    def greatest_planted_offset(self) -> Calc | None:
        return None

    def greatest_flat_width(self, height: float) -> Calc | None:
        return None

    def least_steel(self, width: float, depth: Values, area: float = 0.0) -> Calc:
        return self.calc("As,min", "0.0015·{Ac}", BARS, Ac=np.maximum(area, width * depth) * (depth > 0))

    def greatest_steel(self, area: float) -> Calc:
        return self.calc("As,max", "0.04·{Ac}", "EN 1992-1-1 §9.2.1.1", Ac=area)

    def reversal_limit(self, reversal: float, width: float, depth: float) -> Calc | None:
        return None

    def least_links(self, width: float, depth: float = 0.0) -> Calc:
        return self.calc("(Asw/s)min", "({b} + 0.15·{d})/1000", LINKS, b=width, d=depth)

    def pitch(self, depth: float) -> Calc:
        return self.calc("smax", "min(1000/3; 0.8·{d})", LINKS, d=depth)

    def compression_pitch(self, bar: float) -> Calc | None:
        return None

    def support_pitch(self, bar: float) -> Calc | None:
        return self.calc("smax", "12·{φl}", LINKS, φl=bar)


class Columns(ColumnRules):
    tension_anchorage = 1.0

    @property
    def bending_overstrength(self) -> float | None:
        return None

    @property
    def shear_overstrength(self) -> float | None:
        return None

    def least_side(self) -> Calc | None:
        return None

    def least_side_ratio(self) -> Calc | None:
        return None

    def greatest_axial(self, area: float) -> Calc | None:
        return None

    def greatest_compression(self, profile: Profile, steel: float, slenderness: float = 0.0) -> Calc | None:
        """Under a centred force γc is a quarter higher."""
        return self.calc("Nmax", "0.85·{fcd}/1.25·{Ac} + {As}·{fyd}", "4.1.2.3.4.2", Ac=profile.area, As=steel)

    def least_eccentricity(self, depth: float, buckling_length: float) -> float:
        return max(depth / 30, 20.0)

    def slenderness_limit(self, axial_ratio: Values, moment_ratio: Values) -> Calc:
        return self.calc("λlim", "35", "4.1.2.3.9.2")

    def critical_length(self, depth: float, clear_height: float) -> float:
        return 0.0

    def hinge_share(self, beams: float, columns: float) -> float:
        return 1.0

    def least_steel(self, area: float, axial: float) -> Calc:
        return self.calc("As,min", "max(0.003·{Ac}; 0.15·{NEd}/{fyd})", MINIMA, Ac=area, NEd=axial)

    def greatest_steel(self, area: float) -> Calc:
        return self.calc("As,max", "0.06·{Ac}", MINIMA, Ac=area)

    def bar_spacing(self) -> Calc | None:
        return None

    def holding(self, bars: Holding) -> list[Requirement]:
        return []

    def least_link_diameter(self, bar: float, critical: bool) -> Calc:
        return self.calc("φst,min", "max(6; {φl}/4)", MINIMA, φl=bar)

    def pitch(self, bar: float) -> Calc:
        return self.calc("smax", "min(15·{φl}; 250)", MINIMA, φl=bar)

    def critical_pitch(self, side: float, bar: float) -> Calc | None:
        return None

    def least_links(self, core: Core, pitch: Values, critical: bool) -> list[Requirement]:
        return []

    def confinement_demand(self, axial_ratio: float, side: float, core_side: float) -> Calc | None:
        return None


class Joints(JointRules):
    def needs_strength(self, confined: bool) -> bool:
        return False

    def least_hoops(self, area: float, pitch: float, confined: bool) -> Calc | None:
        return None

    def greatest_bar(self, interior: bool, axial_ratio: float, balance: float, depth: float) -> Calc | None:
        return None


class Dm1996(Edition):
    title = TITLE
    circular = "D.M. 16/01/1996"
    has_classes = False
    has_ductility_demand = False
    designs_walls = False
    superseded = True
    clauses: ClassVar = {"C4.1.2.2.4": "EN 1992-1-1 §7.3.4"} | clauses_of(
        TITLE,
        {
            "4.1.2.1.1.4": "5.3.3",
            "4.1.2.2.4": "4.3.1",
            "4.1.2.2.5.1": "4.3.2",
            "4.1.2.2.5.2": "4.3.2",
            "4.1.2.3.4.2": "4.2.1",
            "4.1.2.3.5.1": "4.2.2.2",
            "4.1.2.3.5.2": "4.2.2.3",
            "4.1.2.3.6": "4.2.3",
            "4.1.2.3.9.2": "4.2.4",
            "4.1.2.3.10": "5.3.3",
            "4.1.6.1.1": "5.3.1",
            "4.1.6.1.2": "5.3.4",
            "4.1.6.1.3": "6.1.4",
            "4.1.6.1.4": "6.1.2",
            "7.4.6.2.1": "5.3.2",
            "7.4.6.2.2": "5.3.4",
        },
    )

    general_rules: type[GeneralRules] = General
    bond_rules: type[BondRules] = Bond
    shear_rules: type[ShearRules] = Shear
    beam_rules: type[BeamRules] = Beams
    column_rules: type[ColumnRules] = Columns
    joint_rules: type[JointRules] = Joints
    torsion_rules: type[TorsionRules] = Torsion

    def design_concrete(self, name: str, fck: float, rck: float) -> Concrete:
        """All follows from the cube strength. Unlike that of NTC, this fcd does not include the 0.85."""
        if rck > STRONGEST:
            raise InputError(f"The rules of {self.title} do not cover {name}. Use Rck{STRONGEST:g} or a lower class.")
        fck, fctm = 0.83 * rck, 0.27 * rck ** (2 / 3)
        return Concrete(name, fck, rck, fck / 1.6, fctm, 0.7 * fctm / 1.6, 5700 * math.sqrt(rck))

    def section_law(self) -> Law:
        return Law.of(self.concrete, self.steel, steel_limit=0.01, peak=0.85 * self.concrete.fcd)

    def cite(self, clause: str) -> str:
        """A full reference stands as it is. Where these codes are silent, the rule that is borrowed cites NTC 2018."""
        if " §" in clause:
            return clause
        return self.clauses.get(clause, f"{Edition.title} §{clause}")
