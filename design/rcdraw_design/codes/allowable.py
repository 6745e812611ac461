"""The allowable-stress method of D.M. 14/02/1992, which D.M. 9/01/1996 kept in force. Loads are not factored.

The rules for shear and torsion have the calls of the limit state, with the struts fixed at 45°, and bending is a `Law`
for the usual solver. The design strengths `fcd` and `fyd` of the materials are the allowable stresses.
"""

import math

import numpy as np

from rcdraw_design.basis import Basis
from rcdraw_design.checks import Calc, Values
from rcdraw_design.codes.ntc2018.shear import ShearRules, sine
from rcdraw_design.codes.ntc2018.torsion import TorsionRules, Tube
from rcdraw_design.codes.rules import Rules
from rcdraw_design.errors import InputError
from rcdraw_design.materials import Concrete, Steel, concrete_class, steel_grade
from rcdraw_design.sections import Law
from rcdraw_design.structure import Profile

CODE = "dm1996-ta"
NORMAL, TANGENTIAL, STEEL, MINIMA = "3.1.3", "3.1.4", "3.1.6", "5.3"
STEEL_STRESS = {"FeB38k": 215.0, "FeB44k": 255.0, "B450C": 255.0}
"""B450C is later than the decree, and takes the stress of the grade that it replaced."""
STRONGEST = 60.0
"""Rck; the last class to which the formulas are taken, C50/60."""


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

    def least_steel(self, area: float) -> Calc:
        return self.calc("As,min", "0.0015·{Ac}", MINIMA, Ac=area)

    def least_links(self, width: float, depth: float) -> Calc:
        """The larger of the amounts of 1992 and of 1996."""
        return self.calc("(Asw/s)min", "max(300; {b} + 0.15·{d})/1000", MINIMA, b=width, d=depth)

    def pitch(self, depth: float) -> Calc:
        return self.calc("smax", "min(1000/3; 0.8·{d})", MINIMA, d=depth)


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

    def plain_resistance(self, width: Values, depth: Values, steel: Values, stress: Values = 0.0) -> list[Calc]:
        limit = self.lower_stress()
        inputs = {"τc0": limit, "bw": width, "d": depth}
        return [limit, self._unless_pulled("Vc0", "0.9·{d}·{bw}·{τc0}", TANGENTIAL, stress, **inputs)]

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


class Allowable:
    """The materials and the rules for sections, under the names that they have in an `Edition`."""

    title = "D.M. 14/02/1992"

    def __init__(self, basis: Basis) -> None:
        name, fck, rck = concrete_class(basis.concrete)
        if rck > STRONGEST:
            raise InputError(f"The allowable stresses do not cover {name}. Use Rck{STRONGEST:g} or a lower class.")
        grade, fyk = steel_grade(basis.steel)
        fctm = 0.27 * rck ** (2 / 3)
        self.concrete = Concrete(name, fck, rck, 6 + (rck - 15) / 4, fctm, 0.7 * fctm / 1.6, 5700 * math.sqrt(rck))
        self.steel = Steel(grade, fyk, STEEL_STRESS[grade], basis.steel_modulus)
        context = (basis, self.concrete, self.steel, self.cite)
        self.stresses = StressRules(*context)
        self.shear = AllowableShear(*context)
        self.torsion = AllowableTorsion(*context)
        self.law = self.stresses.law()

    def cite(self, clause: str) -> str:
        return clause if clause.startswith("EN") else f"{self.title} §{clause}"
