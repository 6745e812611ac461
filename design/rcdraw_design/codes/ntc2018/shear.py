"""Shear with upright links: the truss with a variable strut angle, §4.1.2.3.5.2."""

import numpy as np

from rcdraw_design.checks import Calc, Values
from rcdraw_design.codes.rules import Rules

CLAUSE = "4.1.2.3.5.2"


class ShearRules(Rules):
    flattest = 2.5
    """Largest cot θ."""

    def compression_factor(self, stress: Values) -> Values:
        """αc for a mean compressive stress."""
        return np.interp(stress / self.concrete.fcd, [0, 0.25, 0.5, 1], [1, 1.25, 1.25, 0])

    def steel_resistance(self, depth: Values, area: Values, pitch: Values, cot: Values) -> Calc:
        return self.calc("VRsd", "0.9·{d}·{Asw}/{s}·{fyd}·{cotθ}", CLAUSE, d=depth, Asw=area, s=pitch, cotθ=cot)

    def strut_resistance(self, width: Values, depth: Values, cot: Values, factor: Values = 1.0) -> Calc:
        expression = "0.9·{d}·{bw}·{αc}·0.5·{fcd}·{cotθ}/(1 + {cotθ}²)"
        return self.calc("VRcd", expression, CLAUSE, d=depth, bw=width, αc=factor, cotθ=cot)

    def best_angle(self, width: Values, rate: Values, flattest: Values, factor: Values = 1.0) -> Values:
        """The cot θ that gives the largest resistance to links of `rate` mm² per mm."""
        radicand = width * factor * 0.5 * self.concrete.fcd / (np.maximum(rate, 1e-9) * self.steel.fyd) - 1
        return np.minimum(np.sqrt(np.maximum(radicand, 1.0)), flattest)

    def flattest_angle(
        self, shear: Values, width: Values, depth: Values, flattest: Values, factor: Values = 1.0
    ) -> Values:
        """The largest cot θ at which the struts carry `shear`; 1 where they cannot."""
        k = np.maximum(self.strut_resistance(width, depth, 1.0, factor).value / np.maximum(shear, 1.0), 1.0)
        return np.minimum(k + np.sqrt(k**2 - 1), flattest)

    def link_rate(self, shear: Values, depth: Values, cot: Values) -> Values:
        """The mm² per mm of links that carry `shear`."""
        return shear / self.steel_resistance(depth, 1.0, 1.0, cot).value

    def shift(self, depth: Values, cot: Values) -> Values:
        """a1, by which the moment diagram moves."""
        return 0.9 * depth * cot / 2

    def support_tension(self, shear: Values, cot: Values) -> Calc:
        """The force for which bottom bars are anchored at an end support."""
        return self.calc("Ftd", "{VEd}·{cotθ}/2", "4.1.6.1.1", VEd=shear, cotθ=cot)
