"""Shear and torsion at the limit state of D.M. 9/01/1996: struts at 45°, and a share of the shear for the concrete."""

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.ntc2018.shear import CLAUSE, IDLE, PLAIN, ShearRules, sine
from rcdraw_design.codes.ntc2018.torsion import TorsionRules, Tube
from rcdraw_design.model.structure import Profile


class Shear(ShearRules):
    flattest = 1.0
    relieves_supports = False

    def axial_gain(self, profile: Profile, axis: int, axial: float, moment: float | None) -> Calc:
        """By the moment M0 that decompresses the section. Without the `moment`, compression brings no gain."""
        if axial < IDLE or moment is None:
            return super().axial_gain(profile, axis, axial, moment)
        kern = "8" if profile.round else "6"
        first = self.calc("M0", "{NEd}·{h}/" + kern, PLAIN, NEd=axial, h=(profile.b, profile.h)[axis])
        return self.calc("δ", "min(1 + {M0}/{MEd}; 2)", PLAIN, M0=first, MEd=max(abs(moment), 1.0))

    def plain_resistance(
        self, width: Values, depth: Values, steel: Values, stress: Values = 0.0, gain: Values = 1.0
    ) -> list[Calc]:
        size = self.calc("r", "max(1.6 − {d}/1000; 1)", PLAIN, d=depth)
        ratio = self.calc("ρl", "min({Asl}/({bw}·{d}); 0.02)", PLAIN, Asl=steel, bw=width, d=depth)
        inputs = {"r": size.value, "ρl": ratio.value, "bw": width, "d": depth, "δ": gain * (stress >= 0)}
        return [size, ratio, self.calc("VRd,c", "0.25·{fctd}·{r}·(1 + 50·{ρl})·{bw}·{d}·{δ}", PLAIN, **inputs)]

    def concrete_share(self, width: float, depth: float, gain: Values = 1.0) -> Calc | None:
        return self.calc("Vcd", "0.6·{fctd}·{bw}·{d}·{δ}", CLAUSE, bw=width, d=depth, δ=gain)

    def with_concrete(self, links: Calc, concrete: Calc | None) -> Calc:
        """The links must carry at least half of the shear."""
        return self.calc("VRd", "{Vwd} + min({Vcd}; {Vwd})", CLAUSE, Vwd=links, Vcd=concrete) if concrete else links

    def left_to_links(self, shear: Values, concrete: Calc | None) -> Calc:
        if concrete is None:
            return Calc("VEd", shear)
        return self.calc("VEd,w", "max({VEd} − {Vcd}; {VEd}/2)", CLAUSE, VEd=shear, Vcd=concrete)

    def compression_factor(self, stress: Values) -> Values:
        return np.ones_like(stress)

    def steel_resistance(self, depth: Values, area: Values, pitch: Values, cot: Values, lean: float = 0.0) -> Calc:
        expression = "0.9·{d}·{Asw}/{s}·{fyd}" + ("·(1 + {cotα})·{sinα}" if lean else "")
        return self.calc("Vwd", expression, CLAUSE, d=depth, Asw=area, s=pitch, cotα=lean, sinα=sine(lean))

    def strut_resistance(
        self, width: Values, depth: Values, cot: Values, factor: Values = 1.0, lean: float = 0.0
    ) -> Calc:
        expression = "0.3·{fcd}·{bw}·{d}" + ("·min(1 + {cotα}; 1.5)" if lean else "")
        return self.calc("VRcd", expression, CLAUSE, bw=width, d=depth, cotα=lean)

    def diagram_shift(self, depth: Values, cot: Values, lean: float = 0.0) -> Calc:
        expression = "{d}·max(0.9·(1 − {cotα}); 0.2)" if lean else "0.9·{d}"
        return self.calc("a1", expression, CLAUSE, d=depth, cotα=lean)

    def support_tension(self, shear: Values, cot: Values) -> Calc:
        return self.calc("Ftd", "{VEd}", "4.1.6.1.1", VEd=shear)


class Torsion(TorsionRules):
    """At 45° the resistances are those of NTC. The tube runs through the corner bars."""

    flattest = 1.0

    def wall(self, profile: Profile, edge: Values) -> Calc:
        return self.calc("t", "(min({b}; {h}) − 2·{c})/6", self.clause, b=profile.b, h=profile.h, c=edge)

    def tube(self, profile: Profile, edge: Values) -> Tube:
        return self.tube_inside(profile, self.wall(profile, edge), "2·{c}", c=edge)
