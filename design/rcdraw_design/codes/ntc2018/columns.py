"""Columns: §4.1.2.3, §4.1.6.1.2, §7.4.4.2 and §7.4.6."""

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.rules import Rules
from rcdraw_design.model.placed import Core, Holding
from rcdraw_design.model.structure import Profile

DETAIL, MINIMA, CAPACITY = "7.4.6.2.2", "4.1.6.1.2", "7.4.4.2.1"
Requirement = tuple[str, Calc, Calc]
"""A rule, its demand and its capacity."""

CREEP = 2.0
LARGEST_Q0 = {
    "frame": (4.5 * 1.3, 3.0 * 1.3),
    "dual-frame": (4.5 * 1.3, 3.0 * 1.3),
    "dual-wall": (4.5 * 1.2, 3.0 * 1.2),
    "walls": (4.0 * 1.1, 3.0),
    "torsional": (3.0, 2.0),
    "pendulum": (3.5, 2.5),
}


class ColumnRules(Rules):
    tension_anchorage = 1.5
    """Factor on anchorages and laps of a column that the earthquake puts in tension."""

    @property
    def bending_overstrength(self) -> float | None:
        return 1.3

    @property
    def shear_overstrength(self) -> float | None:
        return self.by_class(1.3, 1.1)

    def least_side(self) -> Calc | None:
        return self.calc("bmin", "250", "7.4.6.1.2")

    def least_side_ratio(self) -> Calc | None:
        """A slimmer section is that of a wall, whose rules are stricter."""
        return self.calc("(b/h)min", "0.25", "7.4.4.5")

    def greatest_height_ratio(self, double_curvature: bool) -> Calc | None:
        """Of the clear height to a side."""
        return None

    def greatest_compression(self, profile: Profile, steel: float, slenderness: float = 0.0) -> Calc | None:
        """A limit on the axial force below the strength of the section."""
        return None

    def greatest_axial(self, area: float) -> Calc | None:
        return self.calc("Nmax", self.by_class("0.55", "0.65") + "·{Ac}·{fcd}", CAPACITY, Ac=area)

    def least_eccentricity(self, depth: float, buckling_length: float) -> float:
        return max(buckling_length / 200, 20.0)

    def slenderness_limit(self, axial_ratio: Values, moment_ratio: Values) -> Calc:
        """`moment_ratio` is the smaller end moment over the larger, positive in single curvature."""
        return self.calc("λlim", "25/√({ν})", "4.1.2.3.9.2", ν=axial_ratio)

    def buckling_load(self, inertia: float, length: float) -> Calc:
        expression = "π²·0.3·{Ecm}/1.2·{Ic}/(1 + 0.5·{φef})/{l0}²"
        return self.calc("Ncr", expression, "4.1.2.3.9.3", Ic=inertia, φef=CREEP, l0=length)

    def critical_length(self, depth: float, clear_height: float) -> float:
        return clear_height if clear_height < 3 * depth else max(depth, clear_height / 6, 450.0)

    def strong_column(self, beams: Values, opposed: Values = 0.0) -> Calc | None:
        """`opposed` is the smaller column moment, where the two at the joint turn in opposite senses."""
        if self.bending_overstrength is None:
            return None
        expression = "{γRd}·({ΣMb_Rd} + {Mc_Ed})" if np.any(opposed) else "{γRd}·{ΣMb_Rd}"
        return self.calc("Mc,d", expression, CAPACITY, γRd=self.bending_overstrength, ΣMb_Rd=beams, Mc_Ed=opposed)

    def amplified_moments(self, beams: float, below: float, above: float) -> tuple[Calc, Calc] | None:
        """What each column at a joint must resist alone, in place of `strong_column` for the two together.

        `below` and `above` are their moments in the analysis, positive where they turn against the beams.
        """
        return None

    def hinge_share(self, beams: float, columns: float) -> float:
        """The part of its resistance that a column end can reach before the beams yield."""
        return min(1.0, beams / columns) if columns > 0 else 1.0

    def capacity_shear(self, head: float, foot: float, length: float) -> Calc | None:
        if self.shear_overstrength is None:
            return None
        inputs = {"γRd": self.shear_overstrength, "Ms_d": head, "Mi_d": foot, "lp": length}
        return self.calc("VEd", "{γRd}·({Ms_d} + {Mi_d})/{lp}", CAPACITY, **inputs)

    def least_steel(self, area: float, axial: float) -> Calc:
        return self.calc("As,min", "max(0.01·{Ac}; 0.1·{NEd}/{fyd})", DETAIL, Ac=area, NEd=axial)

    def greatest_steel(self, area: float) -> Calc:
        return self.calc("As,max", "0.04·{Ac}", DETAIL, Ac=area)

    def least_bar(self) -> Calc:
        return self.calc("φmin", "12", MINIMA)

    def bar_spacing(self) -> Calc | None:
        return self.calc("imax", "250", DETAIL)

    def holding(self, bars: Holding) -> list[Requirement]:
        """How closely links must hold the bars in a critical zone."""
        limit = self.calc("imax", self.by_class("150", "200"), DETAIL)
        return [("column.held_bars", Calc("i", bars.widest_gap), limit)]

    def least_link_diameter(self, bar: float, critical: bool) -> Calc:
        if critical and self.basis.ductility == "A":
            return self.calc("φst,min", "max(6; 0.4·{φl})", DETAIL, φl=bar)
        return self.calc("φst,min", "max(6; {φl}/4)", MINIMA, φl=bar)

    def pitch(self, bar: float) -> Calc:
        return self.calc("smax", "min(12·{φl}; 250)", MINIMA, φl=bar)

    def middle_pitch(self, side: float, bar: float) -> Calc | None:
        """Between the critical zones, besides `pitch`."""
        return None

    def critical_pitch(self, side: float, bar: float) -> Calc | None:
        expression = self.by_class("min({b}/3; 125; 6·{φl})", "min({b}/2; 175; 8·{φl})")
        return self.calc("smax", expression, DETAIL, b=side, φl=bar)

    def least_links(self, core: Core, pitch: Values, critical: bool) -> list[Requirement]:
        if not critical:
            return []
        least = self.calc("ωwd,min", self.by_class("0.12", "0.08"), DETAIL)
        return [("column.hoop_ratio", least, self.volumetric_ratio(core, pitch))]

    def volumetric_ratio(self, core: Core, pitch: Values) -> Calc:
        return self.calc("ωwd", "{Vst}/({A0}·{s})·{fyd}/{fcd}", DETAIL, Vst=core.steel, A0=core.area, s=pitch)

    def confinement(self, core: Core, bars: Holding, pitch: Values) -> Calc:
        """α·ωwd."""
        sizes = {"b0": core.b, "h0": core.h, "s": pitch, "Σbi²": min(bars.squared_gaps, 6 * core.area)}
        in_plan = self.calc("αn", "1" if core.round else "1 − {Σbi²}/(6·{b0}·{h0})", DETAIL, **sizes)
        in_height = self.calc("αs", "max(1 − {s}/(2·{b0}); 0)·max(1 − {s}/(2·{h0}); 0)", DETAIL, **sizes)
        ratio = self.volumetric_ratio(core, pitch)
        return self.calc("α·ωwd", "{αn}·{αs}·{ωwd}", DETAIL, αn=in_plan, αs=in_height, ωwd=ratio)

    def curvature_ductility(self, share: float = 1.0) -> Calc:
        """μφ. Without the periods, TC/T1 is taken as 2.5, which covers all but the stiffest buildings."""
        seismic = self.basis.seismic
        q0 = max(share * (seismic.q0 or self.by_class(*LARGEST_Q0[seismic.system])), 1.0)
        stiffness = seismic.tc / seismic.period if seismic.tc and seismic.period else 2.5
        return self.calc("μφ", "1.2·(1 + 2·({q0} − 1)·{k})", "7.4.4.1.2", q0=q0, k=max(stiffness, 1.0))

    def confinement_demand(self, axial_ratio: float, side: float, core_side: float) -> Calc | None:
        inputs = {"μφ": self.curvature_ductility(), "νd": axial_ratio, "bc": side, "b0": core_side}
        return self.calc("(α·ωwd)min", "30·{μφ}·{νd}·{fyd}/{Es}·{bc}/{b0} − 0.035", DETAIL, **inputs)
