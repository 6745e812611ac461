"""Torsion by the space truss in the wall of a tube, alone and with shear, §4.1.2.3.6."""

from typing import NamedTuple

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.rules import Rules
from rcdraw_design.model.structure import Profile

CLAUSE = "4.1.2.3.6"


class Tube(NamedTuple):
    """The thickness of the wall, and the area and the perimeter of its centre line."""

    thickness: Calc
    area: Calc
    perimeter: Calc

    @property
    def inputs(self) -> dict[str, Values]:
        return {"t": self.thickness, "Ak": self.area, "uk": self.perimeter}


class TorsionRules(Rules):
    clause = CLAUSE
    steepest = 1.0
    """Least cot θ in pure torsion. With shear, the limit of the shear holds too."""
    flattest = 2.5

    def wall(self, profile: Profile, edge: Values) -> Calc:
        solid = "{b}/4" if profile.round else "{b}·{h}/(2·({b} + {h}))"
        return self.calc("t", f"max({solid}; 2·{{c}})", self.clause, b=profile.b, h=profile.h, c=edge)

    def tube(self, profile: Profile, edge: Values) -> Tube:
        """Of the web alone. `edge` runs from the face to the axis of the longitudinal bars."""
        wall = self.wall(profile, edge)
        return self.tube_inside(profile, wall, "{t}", t=wall.value)

    def tube_inside(self, profile: Profile, wall: Calc, less: str, **sizes: Values) -> Tube:
        """The tube whose centre line is smaller than the web by the expression `less`, in width and in depth."""
        shape = ("π·({b} − #)²/4", "π·({b} − #)") if profile.round else ("({b} − #)·({h} − #)", "2·({b} + {h} − 2·#)")
        area, perimeter = (expression.replace("#", less) for expression in shape)
        sizes |= {"b": profile.b, "h": profile.h}
        return Tube(wall, self.calc("Ak", area, self.clause, **sizes), self.calc("uk", perimeter, self.clause, **sizes))

    def strut_resistance(self, tube: Tube, cot: Values) -> Calc:
        return self.calc("TRcd", "2·{Ak}·{t}·0.5·{fcd}·{cotθ}/(1 + {cotθ}²)", CLAUSE, cotθ=cot, **tube.inputs)

    def link_resistance(self, tube: Tube, leg: Values, pitch: Values, cot: Values) -> Calc:
        """`leg` is the area of one leg of the closed outer stirrup."""
        return self.calc("TRsd", "2·{Ak}·{Ast}/{s}·{fyd}·{cotθ}", CLAUSE, Ast=leg, s=pitch, cotθ=cot, **tube.inputs)

    def bar_resistance(self, tube: Tube, area: Values, cot: Values) -> Calc:
        """`area` is that of all the bars round the perimeter which bending leaves free."""
        return self.calc("TRld", "2·{Ak}·{Asl}/{uk}·{fyd}/{cotθ}", CLAUSE, Asl=area, cotθ=cot, **tube.inputs)

    def links_needed(self, torque: Values, tube: Tube, cot: Values) -> Calc:
        """Of one leg, in mm² per mm. It adds to that leg's share of the links for shear."""
        return self.calc("Ast/s", "{TEd}/(2·{Ak}·{fyd}·{cotθ})", CLAUSE, TEd=torque, cotθ=cot, **tube.inputs)

    def tension(self, torque: Values, tube: Tube, cot: Values) -> Calc:
        """The pull of the truss along the member, at the centre of the tube."""
        return self.calc("Ft", "{TEd}·{uk}·{cotθ}/(2·{Ak})", self.clause, TEd=torque, cotθ=cot, **tube.inputs)

    def bars_needed(self, tension: Values) -> Calc:
        """To be shared among the sides by their length, with a bar in each corner."""
        return self.calc("Asl,t", "{Ft}/{fyd}", CLAUSE, Ft=tension)

    def core_needed(self, torque: Values, wall: Values, cot: Values) -> Calc:
        """The Ak at which the struts just carry the torque alone."""
        expression = "{TEd}·(1 + {cotθ}²)/(2·{t}·0.5·{fcd}·{cotθ})"
        return self.calc("Ak,min", expression, CLAUSE, TEd=torque, t=wall, cotθ=cot)

    def interaction(self, torque: Values, twisting: Calc, shear: Values, shearing: Calc) -> Calc:
        """The sum of the two usages, of the struts or of the links, from resistances at one angle."""
        first, second = (calc.symbol.replace(",", "_") for calc in (twisting, shearing))
        inputs = {"TEd": torque, first: twisting.value, "VEd": shear, second: shearing.value}
        return self.calc("η", f"{{TEd}}/{{{first}}} + {{VEd}}/{{{second}}}", self.clause, **inputs)

    def strut_limit(self) -> Calc:
        """On the `interaction` of the struts."""
        return self.calc("ηmax", "1", CLAUSE)

    def best_angle(self, struts: Values, links: Values, bars: Values, steepest: Values, flattest: Values) -> Values:
        """The cot θ that makes the worst of three usages least. Each is given at cot θ = 1, with that of any shear.

        With c = cot θ they go as (c + 1/c)/2, 1/c and c, so the best angle is at a crossing of two of them.
        """
        half, links, bars = (np.maximum(usage, 1e-12) for usage in (struts / 2, links, bars))
        links_meet_struts = np.sqrt(np.maximum(links / half - 1, 1.0))
        bars_meet_struts = np.sqrt(half / np.maximum(bars - half, 1e-24))
        best = np.minimum(links_meet_struts, np.maximum(np.sqrt(links / bars), bars_meet_struts))
        return np.clip(best, steepest, flattest)

    def flattest_angle(self, struts: Values, flattest: Values) -> Values:
        """The largest cot θ for struts that have this usage at cot θ = 1; 1 where they fail even there."""
        k = 1 / np.clip(struts, 1e-9, 1.0)
        return np.minimum(k + np.sqrt(k**2 - 1), flattest)

    def pitch(self, profile: Profile) -> Calc:
        """NTC sets no limit of its own for the stirrups of a twisted member."""
        expression = "π·{b}/8" if profile.round else "min(({b} + {h})/4; {b}; {h})"
        return self.calc("smax,t", expression, "EN 1992-1-1 §9.2.3", b=profile.b, h=profile.h)
