"""Ductile walls: §7.4.4.5, §7.4.6.1.4 and §7.4.6.2.4."""

from collections.abc import Callable

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.ntc2018.columns import LARGEST_Q0, ColumnRules, Requirement
from rcdraw_design.codes.rules import Rules
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.materials import Concrete, Steel
from rcdraw_design.model.placed import Core, Holding

STRENGTH, DUCTILITY, GEOMETRY, DETAIL = "7.4.4.5.1", "7.4.4.5.2", "7.4.6.1.4", "7.4.6.2.4"
SHORTEST_TD = 1.6
USUAL_F0 = 2.5


class WallRules(Rules):
    lever = 0.8
    """z, as a part of the length."""
    slender = 2.0
    """A wall is slender above this height over length."""
    axial_variation = 0.5

    def __init__(
        self, basis: Basis, concrete: Concrete, steel: Steel, cite: Callable[[str], str], columns: ColumnRules
    ) -> None:
        super().__init__(basis, concrete, steel, cite)
        self.columns = columns

    # Size and demand

    def least_thickness(self, storey: float) -> Calc:
        return self.calc("bw,min", "max(150; {hs}/20)", GEOMETRY, hs=storey)

    def greatest_axial(self, area: float) -> Calc:
        return self.calc("Nmax", self.by_class("0.35", "0.40") + "·{Ac}·{fcd}", STRENGTH, Ac=area)

    def critical_height(self, length: float, height: float, clear_storey: float, storeys: int) -> Calc:
        expression = "min(max({lw}; {hw}/6); 2·{lw}; " + ("{hs})" if storeys <= 6 else "2·{hs})")
        return self.calc("hcr", expression, STRENGTH, lw=length, hw=height, hs=clear_storey)

    @property
    def behaviour_factor(self) -> float:
        """q. Where the project gives none, the largest that it can have been."""
        seismic = self.basis.seismic
        return seismic.q or seismic.q0 or self.by_class(*LARGEST_Q0[seismic.system])

    @property
    def varies_axial(self) -> bool:
        """The decree asks for it only of large, lightly reinforced walls."""
        return bool(self.basis.wall_dynamic_axial)

    def shear_factor(self, slender: bool, resistance: float, moment: float, period: float | None) -> Calc:
        """(7.4.14) and (7.4.15). Class B has no γRd in Tab. 7.2.I: it takes 1, and at least the 1.5 of NTC 2008."""
        tc, inputs = self.basis.seismic.tc, {"q": self.behaviour_factor, "γRd": self.by_class(1.2, 1.0)}
        inputs |= {"MRd": resistance, "MEd": max(moment, 1.0)}
        if not slender:
            return self.calc(
                "ε", f"max(min({{γRd}}·{{MRd}}/{{MEd}}; {{q}}); {self.by_class(1, 1.5)})", STRENGTH, **inputs
            )
        if not (period and tc):
            return self.calc("ε", "max({q}; 1.5)", STRENGTH, **inputs)
        expression = "max(min({q}·√(({γRd}·{MRd}/({q}·{MEd}))² + 0.1·{rS}²); {q}); 1.5)"
        return self.calc("ε", expression, STRENGTH, **inputs, rS=spectral_ratio(period, tc))

    def amplified_shear(self, gravity: Values, earthquake: Values, factor: float) -> Calc:
        return self.calc("VEd", "abs({VG} + {ε}·{VE})", STRENGTH, VG=gravity, VE=earthquake, ε=factor)

    def dual_shear(self, base: float, third: float, x: float, height: float) -> Calc:
        """At `x`, above a third of the height: on a line from the shear there to half of that at the base."""
        expression = "{VA}/2 + max({VB} − {VA}/2; 0)·1.5·(1 − {hx}/{hw})"
        return self.calc("VEd", expression, STRENGTH, VA=base, VB=third, hx=x, hw=height)

    # Shear

    @property
    def ordinary_truss(self) -> bool:
        """Whether the web of a ductile wall is checked as that of a beam, with a free slope of the struts."""
        return False

    def strut_resistance(self, length: float, thickness: Values, cot: Values, factor: Values, hinge: bool) -> Calc:
        expression = "0.4·" * hinge + "0.8·{lw}·{bw}·{αc}·0.5·{fcd}·{cotθ}/(1 + {cotθ}²)"
        return self.calc("VRcd", expression, STRENGTH, lw=length, bw=thickness, αc=factor, cotθ=cot)

    def truss_resistance(self, length: float, rate: Values, cot: Values) -> Calc:
        """`rate` is the mm² per mm of horizontal bars, both faces together."""
        return self.calc("VRsd", "0.8·{lw}·{Ash/s}·{fyd}·{cotθ}", STRENGTH, lw=length, cotθ=cot, **{"Ash/s": rate})

    def shear_ratio(self, moment: float, shear: float, length: float) -> Calc:
        return self.calc("αs,w", "{MEd}/({VEd}·{lw})", STRENGTH, MEd=moment, VEd=max(shear, 1.0), lw=length)

    def is_short(self, shear_ratio: float) -> bool:
        return shear_ratio < 2

    def short_resistance(self, length: float, thickness: float, rate: Values, ratio: float, concrete: Values) -> Calc:
        """(7.4.16)."""
        inputs = {"VRd_c": concrete, "ρh": rate / thickness, "bw": thickness, "αs_w": ratio, "lw": length}
        return self.calc("VRd", "{VRd_c} + 0.75·{ρh}·{fyd}·{bw}·{αs_w}·{lw}", STRENGTH, **inputs)

    def balancing_ratio(self, length: float, thickness: float, rate: float, axial: float) -> Calc:
        """(7.4.17), solved for the vertical bars."""
        inputs = {"ρh": rate / thickness, "NEd": axial, "bw": thickness, "lw": length}
        return self.calc("ρv,min", "{ρh} − {NEd}/({fyd}·{bw}·0.8·{lw})", STRENGTH, **inputs)

    def pulled_resistance(self, plain: Values, tension: Values, thickness: float, depth: float) -> Calc:
        """Out of plane, where `plain` is the resistance without links and without that axial `tension`."""
        inputs = {"VRd_c": plain, "Nt": tension, "d": depth, "bw": thickness}
        return self.calc("VRd", "max({VRd_c} − 0.15·{Nt}·{d}/{bw}; 0)", "EN 1992-1-1 §6.2.2", **inputs)

    # Sliding

    def dowel_resistance(self, steel: Values) -> Calc:
        return self.calc("Vdd", "min(1.3·{ΣAsj}·√({fcd}·{fyd}); 0.25·{fyd}·{ΣAsj})", STRENGTH, ΣAsj=steel)

    def inclined_resistance(self, steel: Values, cosine: Values) -> Calc:
        return self.calc("Vid", "{fyd}·{ΣAsi}·{cosφ}", STRENGTH, ΣAsi=steel, cosφ=cosine)

    def friction_resistance(
        self, length: float, thickness: float, steel: Values, axial: Values, moment: Values, compressed: Values
    ) -> Calc:
        """`compressed` is ξ, the depth of the neutral axis over the length."""
        friction = "0.6·(({ΣAsj}·{fyd} + {NEd})·{ξ} + {MEd}/(0.8·{lw}))"
        strut = "0.5·0.6·(1 − {fck}/250)·{fcd}·{ξ}·{lw}·{bw}"
        inputs = {"ΣAsj": steel, "NEd": axial, "MEd": moment, "ξ": compressed, "lw": length, "bw": thickness}
        return self.calc("Vfd", f"min({friction}; {strut})", STRENGTH, **inputs)

    def sliding_resistance(self, dowel: Values, inclined: Values, friction: Values) -> Calc:
        return self.calc("VRd,S", "{Vdd} + {Vid} + {Vfd}", STRENGTH, Vdd=dowel, Vid=inclined, Vfd=friction)

    def least_inclined(self, shear: float) -> Calc:
        """In a squat wall."""
        return self.calc("Vid,min", "{VEd}/2", STRENGTH, VEd=shear)

    def inclined_reach(self, length: float, height: float) -> Calc:
        return self.calc("hmin", "min({hw}/2; {lw}/2)", DETAIL, hw=height, lw=length)

    # Web

    def least_web_ratio(self, strained: bool = False) -> Calc:
        """`strained` is for vertical bars where the concrete is compressed beyond 0.2 %."""
        return self.calc("ρmin", "0.005" if strained else "0.002", DETAIL)

    def web_pitch(self) -> Calc:
        return self.calc("smax", "300", DETAIL)

    def greatest_bar(self, thickness: float) -> Calc:
        return self.calc("φmax", "{bw}/10", DETAIL, bw=thickness)

    def least_ties(self) -> Calc:
        """To the square metre."""
        return self.calc("nmin", "9", DETAIL)

    # Edges

    def edge_length(self, length: float, thickness: float) -> Calc:
        return self.calc("lc,min", "max(0.2·{lw}; 1.5·{bw})", DUCTILITY, lw=length, bw=thickness)

    def least_edge_steel(self, length: float, thickness: float, critical: bool) -> Calc:
        """Above the critical zone, the 0.5 % that is recommended wherever the strain can pass 0.2 %."""
        return self.calc("As,min", ("0.01" if critical else "0.005") + "·{lc}·{bw}", DETAIL, lc=length, bw=thickness)

    def greatest_edge_steel(self, length: float, thickness: float) -> Calc:
        return self.calc("As,max", "0.04·{lc}·{bw}", DETAIL, lc=length, bw=thickness)

    def critical_pitch(self, thickness: float, bar: float) -> Calc | None:
        return self.columns.critical_pitch(thickness, bar)

    def holding(self, bars: Holding) -> list[Requirement]:
        spacing = self.columns.bar_spacing()
        return [
            *([("wall.bar_spacing", Calc("i", bars.spacing), spacing)] if spacing else []),
            *(("wall.held_bars", found, limit) for _, found, limit in self.columns.holding(bars)),
        ]

    def least_hoops(self, core: Core, pitch: Values) -> list[Requirement]:
        return [("wall.hoop_ratio", least, found) for _, least, found in self.columns.least_links(core, pitch, True)]

    def confinement_demand(
        self, axial_ratio: float, web_ratio: float, share: float, thickness: float, core: float
    ) -> Calc | None:
        """(7.4.32). `web_ratio` is ρv, and `share` is MEd/MRd at the base."""
        inputs = {"μφ": self.columns.curvature_ductility(min(share, 1.0)).value, "νd": axial_ratio, "ρv": web_ratio}
        expression = "30·{μφ}·({νd} + {ρv}·{fyd}/{fcd})·{fyd}/{Es}·{bc}/{b0} − 0.035"
        return self.calc("(α·ωwd)min", expression, DETAIL, bc=thickness, b0=core, **inputs)


def spectral_ratio(period: float, tc: float) -> float:
    """Se(TC)/Se(T1), from the shape of the elastic spectrum of §3.2.3.2.1."""
    if (rise := 3 * period / tc) < 1:
        return 1 / (rise + (1 - rise) / USUAL_F0)
    return max(period / tc, 1.0) * max(period / SHORTEST_TD, 1.0)
