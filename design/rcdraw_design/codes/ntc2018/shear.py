"""Shear, §4.1.2.3.5: without links, by the truss with a variable strut angle, and near supports.

`cot` is cot θ of the struts. `lean` is cot α of the links: 0 when they are upright, 1 at 45°.
"""

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.rules import Rules
from rcdraw_design.model.structure import Profile

PLAIN, CLAUSE, SUPPORTS = "4.1.2.3.5.1", "4.1.2.3.5.2", "4.1.2.3.5.3"
IDLE = 1.0
"""An axial force below this is the noise of the analysis."""


class ShearRules(Rules):
    flattest = 2.5
    """Largest cot θ."""
    follows_principal_stress = False
    """Whether compression keeps the struts at least as flat as the uncracked stresses."""
    lean_shortens_shift = False
    relieves_supports = True
    """Whether loads near a support may be discounted."""

    def plain_resistance(
        self, width: Values, depth: Values, steel: Values, stress: Values = 0.0, gain: Values = 1.0
    ) -> list[Calc]:
        """Without links: the working, with the resistance last. Any mean tensile `stress` leaves none.

        `steel` is the area of the tension bars that are anchored beyond the section, and `gain` the `axial_gain`.
        """
        k = self.calc("k", "min(1 + √(200/{d}); 2)", PLAIN, d=depth)
        ratio = self.calc("ρl", "min({Asl}/({bw}·{d}); 0.02)", PLAIN, Asl=steel, bw=width, d=depth)
        least = self.calc("vmin", "0.035·{k}^1.5·√({fck})", PLAIN, k=k.value)
        expression = "(max(0.18·{k}·(100·{ρl}·{fck})^(1/3)/1.5; {vmin}) + 0.15·min({σcp}; 0.2·{fcd}))·{bw}·{d}"
        inputs = {"k": k.value, "ρl": ratio.value, "vmin": least.value, "σcp": np.maximum(stress, 0.0)}
        return [k, ratio, least, self._unless_pulled("VRd,c", expression, PLAIN, stress, bw=width, d=depth, **inputs)]

    def _unless_pulled(self, symbol: str, expression: str, clause: str, stress: Values, **inputs: Values) -> Calc:
        if np.any(stress < 0):
            return self.calc(symbol, "{δ}·" + expression, clause, δ=np.where(stress < 0, 0.0, 1.0), **inputs)
        return self.calc(symbol, expression, clause, **inputs)

    def axial_gain(self, profile: Profile, axis: int, axial: float, moment: float | None) -> Calc:
        """δ, by which an axial force changes what the concrete carries along y (0) or z (1). Tension leaves nothing."""
        return Calc("δ", float(axial > -IDLE))

    def concrete_share(self, width: float, depth: float, gain: Values = 1.0) -> Calc | None:
        """What the concrete carries in a web that has links."""
        return None

    def with_concrete(self, links: Calc, concrete: Calc | None) -> Calc:
        """The resistance of a web, from its `steel_resistance` and its `concrete_share`."""
        return links

    def left_to_links(self, shear: Values, concrete: Calc | None) -> Calc:
        """The inverse of `with_concrete`."""
        return Calc("VEd", shear)

    def compression_factor(self, stress: Values) -> Values:
        """αc for a mean compressive stress."""
        return np.interp(stress / self.concrete.fcd, [0, 0.25, 0.5, 1], [1, 1.25, 1.25, 0])

    def steel_resistance(self, depth: Values, area: Values, pitch: Values, cot: Values, lean: float = 0.0) -> Calc:
        expression = "0.9·{d}·{Asw}/{s}·{fyd}·" + ("({cotα} + {cotθ})·{sinα}" if lean else "{cotθ}")
        return self.calc("VRsd", expression, CLAUSE, d=depth, Asw=area, s=pitch, cotθ=cot, cotα=lean, sinα=sine(lean))

    def strut_resistance(
        self, width: Values, depth: Values, cot: Values, factor: Values = 1.0, lean: float = 0.0
    ) -> Calc:
        expression = "0.9·{d}·{bw}·{αc}·0.5·{fcd}·" + ("({cotα} + {cotθ})" if lean else "{cotθ}") + "/(1 + {cotθ}²)"
        return self.calc("VRcd", expression, CLAUSE, d=depth, bw=width, αc=factor, cotθ=cot, cotα=lean)

    def best_angle(
        self, width: Values, rate: Values, flattest: Values, factor: Values = 1.0, lean: float = 0.0
    ) -> Values:
        """The cot θ that gives the largest resistance to links of `rate` mm² per mm."""
        links = np.maximum(rate, 1e-9) * self.steel.fyd * sine(lean)
        return np.minimum(np.sqrt(np.maximum(width * factor * 0.5 * self.concrete.fcd / links - 1, 1.0)), flattest)

    def flattest_angle(
        self, shear: Values, width: Values, depth: Values, flattest: Values, factor: Values = 1.0, lean: float = 0.0
    ) -> Values:
        """The largest cot θ at which the struts carry `shear`; 1 where they cannot."""
        k = self.strut_resistance(width, depth, 1.0, factor).value / np.maximum(shear, 1.0)
        return np.clip(k + np.sqrt(np.maximum(k**2 + 2 * k * lean - 1, 0.0)), 1.0, flattest)

    def steepest_angle(self, shear: Values, area: Values, stress: Values) -> Values:
        """The least cot θ of a web of that `area` under a mean compressive `stress`: 1, or τ/σI at the centroid."""
        if not self.follows_principal_stress:
            return 1.0
        half = stress / 2 / (1.5 * np.maximum(shear, 1.0) / area)
        return np.clip(half + np.hypot(half, 1.0), 1.0, self.flattest)

    def link_rate(self, shear: Values, depth: Values, cot: Values) -> Values:
        """The mm² per mm of upright links that carry `shear`."""
        return shear / self.steel_resistance(depth, 1.0, 1.0, cot).value

    def links_needed(self, shear: Values, depth: Values, cot: Values, lean: float = 0.0) -> Calc:
        """All legs together, in mm² per mm."""
        expression = "{VEd}/(0.9·{d}·{fyd}·" + ("({cotα} + {cotθ})·{sinα})" if lean else "{cotθ})")
        return self.calc("Asw/s", expression, CLAUSE, VEd=shear, d=depth, cotθ=cot, cotα=lean, sinα=sine(lean))

    def shift(self, depth: Values, cot: Values) -> Values:
        """a1, by which the moment diagram moves."""
        return self.diagram_shift(depth, cot).value

    def diagram_shift(self, depth: Values, cot: Values, lean: float = 0.0) -> Calc:
        expression = "0.9·{d}·({cotθ} − {cotα})/2" if lean and self.lean_shortens_shift else "0.9·{d}·{cotθ}/2"
        return self.calc("a1", expression, CLAUSE, d=depth, cotθ=cot, cotα=lean)

    def web_tension(self, shear: Values, cot: Values, lean: float = 0.0) -> Calc:
        """The whole pull of the truss along the member, which acts at the middle of the web."""
        expression = "{VEd}·({cotθ} − {cotα})" if lean else "{VEd}·{cotθ}"
        return self.calc("Fv", expression, CLAUSE, VEd=shear, cotθ=cot, cotα=lean)

    def side_bars(self, tension: Values) -> Calc:
        """In place of the shift: bars on the two sides together for half the `web_tension`."""
        return self.calc("Asl,v", "{Fv}/(2·{fyd})", CLAUSE, Fv=tension)

    def support_tension(self, shear: Values, cot: Values) -> Calc:
        """The force for which bottom bars are anchored at an end support."""
        return self.calc("Ftd", "{VEd}·{cotθ}/2", "4.1.6.1.1", VEd=shear, cotθ=cot)

    def spread_load_relief(self, shear: Values, load: Values, reach: Values) -> Calc:
        """The shear at `reach`, at most d, from the face of a support that bears a uniform `load` directly."""
        return self.calc("VEd,red", "max({VEd} − {q}·{x}; 0)", "EN 1992-1-1 §6.2.1(8)", VEd=shear, q=load, x=reach)

    def point_load_relief(self, shear: Values, part: Values, distance: Values, depth: Values) -> Calc:
        """`part` of the shear comes from a load at `distance` from the face. A load nearer than d/2 counts as there."""
        expression = "{VEd} − {VP}·(1 − min(max({av}/(2·{d}); 0.25); 1))"
        return self.calc("VEd,red", expression, SUPPORTS, VEd=shear, VP=part, av=distance, d=depth)

    def point_load_links(self, rate: Values, distance: Values, lean: float = 0.0) -> Calc:
        """What the links in the middle three quarters between the support and the load can lift."""
        expression = "0.75·{av}·{Asw/s}·{fyd}" + ("·{sinα}" if lean else "")
        return self.calc("VRd,av", expression, SUPPORTS, av=distance, sinα=sine(lean), **{"Asw/s": rate})

    def greatest_shear(self, width: Values, depth: Values) -> Calc:
        """The limit on the shear before any relief."""
        return self.calc("Vmax", "0.5·{bw}·{d}·0.5·{fcd}", SUPPORTS, bw=width, d=depth)


def sine(lean: float) -> float:
    """sin α from cot α."""
    return (1 + lean**2) ** -0.5
