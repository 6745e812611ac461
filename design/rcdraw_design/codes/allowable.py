"""The allowable-stress method of D.M. 14/02/1992, which D.M. 9/01/1996 kept in force. Loads are not factored.

The rules for shear and torsion have the calls of the limit state, with the struts fixed at 45°, and bending is a `Law`
for the usual solver. The design strengths `fcd` and `fyd` of the materials are the allowable stresses. The details are
those of 1996.
"""

from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes import dm1996
from rcdraw_design.codes.ntc2018.shear import ShearRules, sine
from rcdraw_design.codes.ntc2018.torsion import TorsionRules, Tube
from rcdraw_design.codes.rules import Rules
from rcdraw_design.model.forces import Situation
from rcdraw_design.model.materials import Concrete, Steel
from rcdraw_design.model.structure import Profile
from rcdraw_design.sections import Law

TITLE = "D.M. 14/02/1992"
NORMAL, TANGENTIAL, STEEL, SLENDER, MINIMA = (f"{TITLE} §{n}" for n in ("3.1.3", "3.1.4", "3.1.6", "3.1.11", "5.3"))
STEEL_STRESS = {"FeB38k": 215.0, "FeB44k": 255.0, "B450C": 255.0}
"""B450C is later than the decree, and takes the stress of the grade that it replaced."""
BUCKLING = (50.0, 70.0, 85.0, 100.0), (1.0, 1.08, 1.32, 1.62)
"""Slenderness, and the factor ω on the axial force."""


class StressRules(Rules):
    modular_ratio = 15.0

    def concrete_limit(self, flange: float | None = None) -> Calc:
        """In bending. `flange` is the depth of a slab that works with the beam."""
        share = "" if flange is None else "0.9·" if flange >= 50 else "0.7·"
        return self.calc("σc,adm", f"{share}(6 + ({{Rck}} − 15)/4)" if share else "6 + ({Rck} − 15)/4", NORMAL)

    def mean_limit(self, least_side: Values) -> Calc:
        """On the axial force over the homogenised area."""
        expression = "0.7·(1 − 0.003·max(250 − {s}; 0))·{σc_adm}"
        return self.calc("σm,adm", expression, NORMAL, s=least_side, σc_adm=self.concrete.fcd)

    def mean_stress(self, axial: Values, concrete: Values, steel: Values) -> Calc:
        return self.calc("σm", "{N}/({Ac} + {n}·{As})", NORMAL, N=axial, Ac=concrete, n=self.modular_ratio, As=steel)

    def steel_limit(self) -> Calc:
        return self.calc("σs,adm", f"{self.steel.fyd:g}", STEEL)

    def law(self, flange: float | None = None) -> Law:
        """Linear materials that stop at their allowable stresses, so that a resistance is an allowable moment.

        It leaves out the `mean_limit`.
        """
        stress, steel = self.concrete_limit(flange).value, self.steel
        strain = self.modular_ratio * stress / steel.es
        return Law("parabola", stress, strain, strain, 1.0, 1.0, 1.0, steel.fyd, steel.es, steel.fyd / steel.es)


class _Tangential(Rules):
    def lower_stress(self) -> Calc:
        """Up to this, no links are calculated."""
        return self.calc("τc0", "0.4 + ({Rck} − 15)/75", TANGENTIAL)

    def upper_stress(self) -> Calc:
        """Beyond this, the section is too small."""
        return self.calc("τc1", "1.4 + ({Rck} − 15)/35", TANGENTIAL)

    def stressed(self, symbol: str, expression: str, **inputs: Values) -> Calc:
        return self.calc(symbol, expression, TANGENTIAL, τc1=self.upper_stress(), σs=self.steel.fyd, **inputs)


class AllowableShear(ShearRules, _Tangential):
    flattest = 1.0
    relieves_supports = False

    def plain_resistance(
        self, width: Values, depth: Values, steel: Values, stress: Values = 0.0, gain: Values = 1.0
    ) -> list[Calc]:
        limit = self.lower_stress()
        inputs = {"τc0": limit, "bw": width, "d": depth}
        return [limit, self._unless_pulled("Vc0", "0.9·{d}·{bw}·{τc0}", TANGENTIAL, stress, **inputs)]

    def concrete_share(self, width: float, depth: float, gain: Values = 1.0) -> Calc | None:
        inputs = {"τc0": self.lower_stress(), "bw": width, "d": depth, "δ": gain}
        return self.calc("Vc0", "0.9·{d}·{bw}·{τc0}·{δ}", TANGENTIAL, **inputs)

    def with_concrete(self, links: Calc, concrete: Calc | None) -> Calc:
        """The concrete takes all the shear or none."""
        return self.stressed("VRd", "max({Vs}; {Vc0})", Vs=links, Vc0=concrete) if concrete else links

    def left_to_links(self, shear: Values, concrete: Calc | None) -> Calc:
        return Calc("VEd", shear * (shear > concrete.value) if concrete else shear)

    def compression_factor(self, stress: Values) -> Values:
        return np.ones_like(stress)

    def steel_resistance(self, depth: Values, area: Values, pitch: Values, cot: Values, lean: float = 0.0) -> Calc:
        expression = "0.9·{d}·{Asw}/{s}·{σs}" + ("·(1 + {cotα})·{sinα}" if lean else "")
        return self.stressed("Vs", expression, d=depth, Asw=area, s=pitch, cotα=lean, sinα=sine(lean))

    def strut_resistance(
        self, width: Values, depth: Values, cot: Values, factor: Values = 1.0, lean: float = 0.0
    ) -> Calc:
        return self.stressed("Vc1", "0.9·{d}·{bw}·{τc1}", d=depth, bw=width)

    def links_needed(self, shear: Values, depth: Values, cot: Values, lean: float = 0.0) -> Calc:
        expression = "{VEd}/(0.9·{d}·{σs}" + ("·(1 + {cotα})·{sinα})" if lean else ")")
        return self.stressed("Asw/s", expression, VEd=shear, d=depth, cotα=lean, sinα=sine(lean))

    def diagram_shift(self, depth: Values, cot: Values, lean: float = 0.0) -> Calc:
        return self.stressed("a1", "0.9·{d}/2", d=depth)

    def web_tension(self, shear: Values, cot: Values, lean: float = 0.0) -> Calc:
        return self.stressed("Fv", "{VEd}·(1 − {cotα})", VEd=shear, cotα=lean)

    def side_bars(self, tension: Values) -> Calc:
        return self.stressed("Asl,v", "{Fv}/(2·{σs})", Fv=tension)

    def support_tension(self, shear: Values, cot: Values) -> Calc:
        return self.calc("Ftd", "{VEd}", MINIMA, VEd=shear)


class AllowableTorsion(TorsionRules, _Tangential):
    clause = TANGENTIAL
    flattest = 1.0

    def wall(self, profile: Profile, edge: Values) -> Calc:
        return self.stressed("t", "2·{c}", c=edge)

    def strut_resistance(self, tube: Tube, cot: Values) -> Calc:
        return self.stressed("Tc1", "2·{Ak}·{t}·{τc1}", **tube.inputs)

    def link_resistance(self, tube: Tube, leg: Values, pitch: Values, cot: Values) -> Calc:
        return self.stressed("Ts", "2·{Ak}·{Ast}/{s}·{σs}", Ast=leg, s=pitch, **tube.inputs)

    def bar_resistance(self, tube: Tube, area: Values, cot: Values) -> Calc:
        return self.stressed("Tl", "2·{Ak}·{Asl}/{uk}·{σs}", Asl=area, **tube.inputs)

    def links_needed(self, torque: Values, tube: Tube, cot: Values) -> Calc:
        return self.stressed("Ast/s", "{TEd}/(2·{Ak}·{σs})", TEd=torque, **tube.inputs)

    def bars_needed(self, tension: Values) -> Calc:
        return self.stressed("Asl,t", "{Ft}/{σs}", Ft=tension)

    def core_needed(self, torque: Values, wall: Values, cot: Values) -> Calc:
        return self.stressed("Ak,min", "{TEd}/(2·{t}·{τc1})", TEd=torque, t=wall)

    def strut_limit(self) -> Calc:
        """τc1 rises by a tenth for the two together. Each alone must still respect it."""
        return self.stressed("ηmax", "1.1")


class General(dm1996.General):
    """The allowable stresses stand in for the limits of service."""

    def concrete_stress_limit(self, situation: Situation) -> Calc | None:
        return None

    def steel_stress_limit(self, situation: Situation) -> Calc | None:
        return None

    def crack_limit(self, situation: Situation) -> Calc | None:
        return None


class Bond(dm1996.Bond, _Tangential):
    def working(self, diameter: Values, share: Values = 1.0) -> Calc:
        return self.calc("fbd", "3·{η1}·{τc0}", TANGENTIAL, η1=share * np.ones_like(diameter), τc0=self.lower_stress())


class Beams(dm1996.Beams):
    def least_links(self, width: float, depth: float = 0.0) -> Calc:
        """The larger of the amounts of 1992 and of 1996."""
        return self.calc("(Asw/s)min", "max(300; {b} + 0.15·{d})/1000", MINIMA, b=width, d=depth)


class Columns(dm1996.Columns, StressRules):
    def greatest_compression(self, profile: Profile, steel: float, slenderness: float = 0.0) -> Calc | None:
        """The table of ω ends at a slenderness of 100. Beyond it ω grows as the Euler load falls."""
        factor = float(np.interp(slenderness, *BUCKLING)) * max(slenderness / BUCKLING[0][-1], 1.0) ** 2
        inputs = {"σm_adm": self.mean_limit(min(profile.b, profile.h)), "Ac": profile.area, "As": steel}
        expression = "{σm_adm}·({Ac} + {n}·{As})" + "/{ωN}" * (factor > 1)
        return self.calc("Nmax", expression, NORMAL, n=self.modular_ratio, ωN=factor, **inputs)

    def least_eccentricity(self, depth: float, buckling_length: float) -> float:
        return 0.0

    def slenderness_limit(self, axial_ratio: Values, moment_ratio: Values) -> Calc:
        return self.calc("λlim", "50", SLENDER)

    def buckling_load(self, inertia: float, length: float) -> Calc:
        return self.calc("Ncr", "π²·0.4·{Ecm}·{Ic}/{l0}²", SLENDER, Ic=inertia, l0=length)

    def least_steel(self, area: float, axial: float) -> Calc:
        """0.8 % of the concrete that is strictly needed."""
        return self.calc("As,min", "max(0.003·{Ac}; 0.008·{NEd}/(0.7·{fcd}))", MINIMA, Ac=area, NEd=axial)


class Allowable(dm1996.Dm1996):
    title = TITLE
    has_service_limits = False
    clauses: ClassVar = dm1996.Dm1996.clauses | {"4.1.2.3.4.2": NORMAL, "4.1.2.3.9.2": SLENDER}

    general_rules = General
    bond_rules = Bond
    shear_rules = AllowableShear
    beam_rules = Beams
    column_rules = Columns
    torsion_rules = AllowableTorsion

    @cached_property
    def stresses(self) -> StressRules:
        return StressRules(self.basis, self.concrete, self.steel, self.cite)

    def design_concrete(self, name: str, fck: float, rck: float) -> Concrete:
        return replace(super().design_concrete(name, fck, rck), fcd=6 + (rck - 15) / 4)

    def design_steel(self, grade: str, fyk: float) -> Steel:
        return Steel(grade, fyk, STEEL_STRESS[grade], self.basis.steel_modulus)

    def section_law(self) -> Law:
        return self.stresses.law()

    def beam_law(self, profile: Profile) -> Law:
        return self.stresses.law(profile.flange.depth) if profile.flange else self.law
