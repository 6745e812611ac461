"""Beam-column joints: §7.4.4.3, and the beam bars in them, §7.4.6.2.1."""

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.rules import Rules

STRENGTH, BARS, DETAIL = "7.4.4.3.1", "7.4.6.2.1", "7.4.6.2.3"


class JointRules(Rules):
    idle_diameters = 6.0
    """Bond is not counted over this many diameters inside the face of the column."""

    @property
    def overstrength(self) -> float:
        return self.by_class(1.2, 1.1)

    def anchorage(self, diameter: Values, fbd: Values) -> Calc:
        return self.calc("lbd", "max(1.25·{fyk}·{φ}/(4·{fbd}); 20·{φ})", BARS, φ=diameter, fbd=fbd)

    def needs_strength(self, confined: bool) -> bool:
        return not (self.exemptible(confined) and self.basis.exempt_confined_joints)

    def exemptible(self, confined: bool) -> bool:
        """Whether C7.4.4.3.1 would spare the joint the check of its strength."""
        return confined and self.basis.ductility == "B"

    def width(self, column: float, beam: float, depth: float) -> Calc:
        expression = "min(max({bc}; {bw}); min({bc}; {bw}) + {hc}/2)"
        return self.calc("bj", expression, STRENGTH, bc=column, bw=beam, hc=depth)

    def shear(self, steel: Values, column_shear: Values) -> Calc:
        """`steel` is the area of the beam bars that pull on the joint in one sway."""
        inputs = {"γRd": self.overstrength, "ΣAs": steel, "VC": column_shear}
        return self.calc("Vjbd", "{γRd}·{ΣAs}·{fyd} − {VC}", STRENGTH, **inputs)

    def strut(self, interior: bool, axial_ratio: float, width: Values, depth: float) -> Calc:
        factor = self.calc("η", "{αj}·(1 − {fck}/250)", STRENGTH, αj=0.60 if interior else 0.48)
        expression = "{η}·{fcd}·{bj}·{hjc}·√(max(1 − {νd}/{η}; 0))"
        return self.calc("VRd", expression, STRENGTH, η=factor, bj=width, hjc=depth, νd=max(axial_ratio, 0.0))

    def hoops_uncracked(self, shear: Values, axial_ratio: float, width: Values, depth: float, height: float) -> Calc:
        """(7.4.10). Tension that cracks the joint by itself closes this route."""
        if self.concrete.fctd + axial_ratio * self.concrete.fcd <= 0:
            return Calc("Ash,min", np.inf, clause=self.cite(STRENGTH))
        expression = "max(({Vjbd}/({bj}·{hjc}))²/({fctd} + {νd}·{fcd}) − {fctd}; 0)·{bj}·{hjw}/{fyd}"
        return self.calc("Ash,min", expression, STRENGTH, Vjbd=shear, νd=axial_ratio, bj=width, hjc=depth, hjw=height)

    def hoops_cracked(self, steel: float, axial_ratio: float) -> Calc:
        """(7.4.11) and (7.4.12)."""
        inputs = {"γRd": self.overstrength, "ΣAs": steel, "νd": axial_ratio}
        return self.calc("Ash,min", "{γRd}·{ΣAs}·max(1 − 0.8·{νd}; 0)", STRENGTH, **inputs)

    def least_hoops(self, area: float, pitch: float, confined: bool) -> Calc | None:
        """mm² per mm, from the heavier of the adjoining column zones."""
        expression = "{Ast}/max({s}; min(2·{s}; 150))" if confined else "{Ast}/{s}"
        return self.calc("(Ash/s)min", expression, DETAIL, Ast=area, s=pitch)

    def least_hoop_rate(self, width: Values, confined: bool) -> Calc | None:
        """mm² per mm, whatever the column has."""
        return None

    def greatest_bar(self, interior: bool, axial_ratio: float, balance: float, depth: float) -> Calc | None:
        """(7.4.27). `balance` is ρcomp/ρ."""
        expression = "7.5·{fctm}/({γRd}·{fyd})·(1 + 0.8·{νd})" + ("/(1 + 0.75·{kD}·{r})" if interior else "")
        inputs = {"γRd": self.by_class(1.2, 1.0), "kD": self.by_class(1.0, 2 / 3), "νd": axial_ratio, "r": balance}
        return self.calc("αbL·hc", expression + "·{hc}", BARS, hc=depth, **inputs)
