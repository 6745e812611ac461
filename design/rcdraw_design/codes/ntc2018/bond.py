"""Bond, anchorages, laps and bends. NTC points to section 8 of EN 1992-1-1; its factors α1 to α5 are taken as 1."""

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.rules import Rules

FCTD_OF_C60 = 2.03
"""Stronger concrete is too brittle for its bond to rise further."""


class BondRules(Rules):
    poor = 0.7
    """η1 where the bond is not good."""
    hook_angle = 135.0
    hook_tail = 10.0
    """Diameters of straight bar after the hook of a hoop or tie."""

    def is_good(self, level: Values, bottom: float, top: float) -> Values:
        """Whether a horizontal bar at `level` has good bond in a pour from `bottom` to `top`."""
        return (level - bottom <= 250) | ((top - bottom > 600) & (top - level >= 300))

    def strength(self, diameter: Values, good: Values = True) -> Values:
        """fbd."""
        return self.working(diameter, np.where(good, 1.0, self.poor)).value

    def working(self, diameter: Values, share: Values = 1.0) -> Calc:
        """fbd as a calculation. `share` is η1."""
        inputs = {"η1": share, "η2": np.minimum(1.0, (132 - diameter) / 100)}
        tensile = min(self.concrete.fctd, FCTD_OF_C60)
        return self.calc("fbd", "2.25·{η1}·{η2}·{fctd}", "4.1.2.1.1.4", fctd=tensile, **inputs)

    def least_anchorage(self, diameter: Values) -> Values:
        return np.maximum(20 * diameter, 150.0)

    def anchorage(self, diameter: Values, fbd: Values, stress: Values = None, factor: float = 1.0) -> Calc:
        stress = self.steel.fyd if stress is None else stress
        length = "max({φ}·{σsd}/(4·{fbd}); 20·{φ}; 150)"
        length = length if factor == 1 else "{k_N}·" + length
        return self.calc("lbd", length, "4.1.2.3.10", φ=diameter, σsd=stress, fbd=fbd, k_N=factor)

    def lap(self, diameter: Values, fbd: Values, gap: Values = 0.0, factor: float = 1.0) -> Calc:
        """All bars are taken as lapped in one section, α6 = 1.5. A clear `gap` above 50 mm adds to the length."""
        length = "max({α6}·{φ}·{fyd}/(4·{fbd}); 20·{φ}; 200)"
        length = ("" if factor == 1 else "{k_N}·") + length + (" + {a}" if np.any(gap > 50) else "")
        return self.calc("l0", length, "4.1.6.1.4", α6=1.5, φ=diameter, fbd=fbd, k_N=factor, a=gap * (gap > 50))

    def lap_links(self, diameter: float) -> Calc | None:
        """Area of one leg of the links, summed over each outer third of a lap."""
        return self.calc("ΣAst,min", "π·{φ}²/8", "EN 1992-1-1 §8.7.4", φ=diameter) if diameter >= 20 else None

    def lap_pitch(self, diameter: float) -> Calc | None:
        return self.calc("smax", "150", "EN 1992-1-1 §8.7.4") if diameter >= 20 else None

    def mandrel(self, diameter: Values) -> Calc:
        return self.calc("φm,min", "{k}·{φ}", "EN 1992-1-1 §8.3", k=np.where(diameter <= 16, 4, 7), φ=diameter)

    def bearing_mandrel(self, force: Values, diameter: Values, half_pitch: Values) -> Calc:
        """The mandrel at which `force`, at the start of a bend, does not crush the concrete inside it."""
        expression = "{Fbt}·(1/{ab} + 1/(2·{φ}))/{fcd}"
        return self.calc("φm,min", expression, "EN 1992-1-1 §8.3", Fbt=force, ab=half_pitch, φ=diameter)

    def clear_spacing(self, diameter: Values) -> Calc:
        return self.calc("amin", "max({φ}; {dg} + 5; 20)", "EN 1992-1-1 §8.2", φ=diameter, dg=self.basis.aggregate)
