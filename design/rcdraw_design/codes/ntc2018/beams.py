"""Beams: §4.1.6.1.1, §7.4.4.1 and §7.4.6."""

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.rules import Rules
from rcdraw_design.model.frame import Interval

GEOMETRY, DETAIL, MINIMA = "7.4.6.1.1", "7.4.6.2.1", "4.1.6.1.1"


class BeamRules(Rules):
    through_diameter = 14.0
    """Two bars of this size run along each face."""
    dissipative = True
    """Whether beams that frame into uprights have critical zones, and the rules that go with them."""
    limits_band = True
    """Whether bars beside a column must lie within the `band`."""

    @property
    def counts_concrete(self) -> bool:
        """Whether a dissipative beam may rely on the concrete's share of the shear, where the edition has one."""
        return True

    @property
    def overstrength(self) -> float | None:
        """γRd of the capacity shear."""
        return self.by_class(1.2, 1.1)

    @property
    def critical_cot(self) -> float:
        """Largest cot θ in a critical zone."""
        return self.by_class(1.0, 2.5)

    def least_width(self, height: float) -> Calc | None:
        return self.calc("bmin", "max(200; 0.25·{h})", GEOMETRY, h=height)

    def greatest_width(self, height: float, column: float, column_depth: float = 0.0) -> Calc | None:
        return self.calc("bmax", "min({bc} + {h}; 2·{bc})", GEOMETRY, bc=column, h=height)

    def greatest_overhang(self, height: float, column_depth: float = 0.0) -> Calc | None:
        """Of a beam that is wider than its column, on each side."""
        return self.calc("as,max", "{h}/2", GEOMETRY, h=height)

    def least_span(self, height: float) -> Calc | None:
        """Clear. A shorter member is a coupling beam."""
        return None

    def band(self, slab: float, interior: bool, cross_beam: bool) -> Calc:
        """How far beside a column the bars of a floor of depth `slab` work with the beam."""
        return self.calc("as,max", "{k}·{hf}", "7.4.4.1.1", k=2 * interior + 2 * cross_beam, hf=slab)

    def least_web_steel(self, top: float) -> Calc | None:
        """Of the top bars at the support of a flanged beam."""
        return self.calc("As,w,min", "0.75·{As}", DETAIL, As=top)

    def least_planted_supports(self) -> Calc | None:
        """Columns or walls under a beam that carries a column."""
        return self.calc("nmin", "2", GEOMETRY)

    def greatest_planted_offset(self) -> Calc | None:
        """The code allows none between such a beam and its columns; this is a tolerance of setting out."""
        return self.calc("emax", "10", GEOMETRY)

    def greatest_flat_width(self, height: float) -> Calc | None:
        """Frames of beams that lie within the slab may be of class B only."""
        return self.calc("bmax", "{h}", "7.4.3.2", h=height) if self.basis.ductility == "A" else None

    def greatest_axial(self, area: float) -> Calc:
        """Beyond this a member is a column, and the rules for beams do not hold."""
        return self.calc("Nmax", "0.1·{Ac}·{fcd}", "EN 1998-1 §5.1.2", Ac=area)

    def critical_length(self, height: float) -> float:
        return self.by_class(1.5, 1.0) * height

    def least_steel(self, width: float, depth: Values, area: float = 0.0) -> Calc:
        """On a face in tension. `depth` is zero where it is not, and `area` is that of the whole section."""
        return self.calc("As,min", "max(0.26·{fctm}/{fyk}; 0.0013)·{bt}·{d}", MINIMA, bt=width, d=depth)

    def greatest_steel(self, area: float) -> Calc:
        return self.calc("As,max", "0.04·{Ac}", MINIMA, Ac=area)

    def least_ductile_steel(self, width: float, height: float) -> Calc | None:
        return self.calc("As,min", "1.4/{fyk}·{b}·{h}", DETAIL, b=width, h=height)

    def greatest_ductile_steel(
        self, width: float, height: float, opposite: Values, depth: Values = None
    ) -> Calc | None:
        return self.calc("As,max", "{As_comp} + 3.5/{fyk}·{b}·{h}", DETAIL, As_comp=opposite, b=width, h=height)

    def least_compression_steel(self, tension: Values, critical: Values) -> Calc | None:
        return self.calc("As,comp,min", "{k}·{As}", DETAIL, k=np.where(critical, 0.5, 0.25), As=tension)

    def least_through_bars(self) -> Calc | None:
        return self.calc("nmin", "2", DETAIL)

    def least_running_steel(self, at_supports: Values) -> Calc | None:
        """Top steel along the whole span."""
        return self.calc("As,min", "0.25·{As_sup}", DETAIL, As_sup=at_supports)

    def least_support_steel(self, in_span: Values) -> Calc:
        """Bottom steel carried to a support."""
        return self.calc("As,min", "0.25·{As}", "EN 1992-1-1 §9.2.1.4", As=in_span)

    def capacity_shear(self, gravity: Values, first: Values, second: Values, length: float) -> Calc:
        """`gravity` is the simply supported shear, taken in the sense of the shear from the two end moments."""
        inputs = {"Vg": gravity, "γRd": self.overstrength, "MRd_1": first, "MRd_2": second, "l": length}
        return self.calc("VEd", "{Vg} + {γRd}·({MRd_1} + {MRd_2})/{l}", "7.4.4.1.1", **inputs)

    def reversal_limit(self, reversal: float, width: float, depth: float) -> Calc | None:
        """The shear above which crossed bars are needed. `reversal` is VEd,min/VEd,max."""
        if self.basis.ductility != "A" or reversal >= -0.5:
            return None
        return self.calc("VR1", "(2 − abs({ζ}))·{fctd}·{bw}·{d}", "7.4.4.1.1", ζ=reversal, bw=width, d=depth)

    def least_links(self, width: float, depth: float = 0.0) -> Calc:
        return self.calc("(Asw/s)min", "0.0015·{b}", MINIMA, b=width)

    def pitch(self, depth: float) -> Calc:
        return self.calc("smax", "min(1000/3; 0.8·{d})", MINIMA, d=depth)

    def compression_pitch(self, bar: float) -> Calc | None:
        """Compression bars count in the strength only when they are tied this closely."""
        return self.calc("smax", "15·{φl}", MINIMA, φl=bar)

    def support_pitch(self, bar: float) -> Calc | None:
        """Within the effective depth of a support or of a point load."""
        return None

    def critical_pitch(self, depth: float, bar: Values, link: Values) -> Calc | None:
        expression = self.by_class("min({d}/4; 175; 6·{φl}; 24·{φst})", "min({d}/4; 225; 8·{φl}; 24·{φst})")
        return self.calc("smax", expression, DETAIL, d=depth, φl=bar, φst=link)

    def first_link(self) -> Calc | None:
        return self.calc("amax", "50", DETAIL)

    def least_link_diameter(self) -> Calc:
        return self.calc("φst,min", "6", DETAIL)

    def hanger_zone(self, faces: Interval, height: float) -> Interval:
        """Figure 9.7 of EN 1992-1-1: within h/3 of the faces of what is carried, and within h/2 of its axis."""
        spread = max(min(height / 3, (height - (faces[1] - faces[0])) / 2), 0.0)
        return faces[0] - spread, faces[1] + spread

    def hanger_links(self, reaction: float, length: float, shear: float, depth: float, cot: float) -> Calc:
        """The links that hang up `reaction` over `length` come on top of those for the shear."""
        expression = "({REd}/{l} + {VEd}/(0.9·{d}·{cotθ}))/{fyd}"
        inputs = {"REd": reaction, "l": length, "VEd": shear, "d": depth, "cotθ": cot}
        return self.calc("(Asw/s)min", expression, "EN 1992-1-1 §9.2.5", **inputs)
