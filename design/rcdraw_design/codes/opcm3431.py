"""OPCM 3274/2003 as amended by OPCM 3431/2005, Allegato 2. It grew from the Circolare of 1997, and is written so.

Materials and resistances are those of D.M. 9/01/1996. Only class A has capacity design.
"""

from typing import ClassVar

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes import circ1997, dm1996
from rcdraw_design.codes.ntc2018.beams import DETAIL, GEOMETRY, BeamRules
from rcdraw_design.codes.ntc2018.columns import CAPACITY
from rcdraw_design.codes.ntc2018.columns import DETAIL as COLUMN_DETAIL

TITLE = "OPCM 3431/2005"
OVERSTRENGTH = 1.2


class General(dm1996.General):
    def least_strength(self, seismic: bool = True) -> Calc | None:
        return self.calc("fck,min", "20", "7.4.2.1") if seismic else None


class Beams(circ1997.Beams):
    @property
    def overstrength(self) -> float | None:
        return self.by_class(OVERSTRENGTH, None)

    @property
    def counts_concrete(self) -> bool:
        return self.by_class(False, True)

    greatest_flat_width = BeamRules.greatest_flat_width
    least_web_steel = BeamRules.least_web_steel

    def least_span(self, height: float) -> Calc | None:
        return None

    def critical_length(self, height: float) -> float:
        return self.by_class(2, 1) * self.deepest(height)

    def greatest_ductile_steel(
        self, width: float, height: float, opposite: Values, depth: Values = None
    ) -> Calc | None:
        return self.calc("As,max", "7/{fyk}·{b}·{h}", DETAIL, b=width, h=height)

    def reversal_limit(self, reversal: float, width: float, depth: float) -> Calc | None:
        """This limit holds whether the shear reverses or not."""
        return self.calc("VR1", "10·{Rck}^(2/3)/28·{bw}·{d}", "7.4.4.1.1", bw=width, d=depth)

    def critical_pitch(self, depth: float, bar: Values, link: Values) -> Calc | None:
        return self.calc("smax", self.by_class("min({d}/4; 150; 6·{φl})", "min({d}/4; 150)"), DETAIL, d=depth, φl=bar)


class Columns(circ1997.Columns):
    @property
    def bending_overstrength(self) -> float | None:
        return self.by_class(OVERSTRENGTH, None)

    @property
    def shear_overstrength(self) -> float | None:
        return self.by_class(OVERSTRENGTH, None)

    def greatest_height_ratio(self, double_curvature: bool) -> Calc | None:
        return None

    def amplified_moments(self, beams: float, below: float, above: float) -> tuple[Calc, Calc] | None:
        """α times the moments of the analysis. Where these do not turn against the beams, the columns share alike."""
        if self.bending_overstrength is None:
            return None
        inputs = {"γRd": self.bending_overstrength, "ΣMb_Rd": beams}
        if below + above <= 1:
            half = self.calc("Mc,d", "{γRd}·{ΣMb_Rd}/2", CAPACITY, **inputs)
            return half, half
        inputs |= {"ΣMc_Ed": max(below, 0.0) + max(above, 0.0), "Mc_Ed": -min(below, above)}
        driving = "({ΣMb_Rd} + {Mc_Ed})" if min(below, above) < 0 else "{ΣMb_Rd}"
        factor = self.calc("αM", "{γRd}·" + driving + "/{ΣMc_Ed}", CAPACITY, **inputs)
        first, second = (self.calc("Mc,d", "{αM}·{Mc_Ed}", CAPACITY, αM=factor, Mc_Ed=abs(m)) for m in (below, above))
        return first, second

    def critical_pitch(self, side: float, bar: float) -> Calc | None:
        expression = self.by_class("min({b}/4; 150; 6·{φl})", "min({b}/4; 150)")
        return self.calc("smax", expression, COLUMN_DETAIL, b=side, φl=bar)


class Joints(circ1997.Joints):
    def width(self, column: float, beam: float, depth: float) -> Calc:
        """That of NTC, but never less than the column's own within one cover."""
        expression = "max(min(max({bc}; {bw}); min({bc}; {bw}) + {hc}/2); {bc} − {c})"
        return self.calc("bj", expression, "7.4.6.2.3", bc=column, bw=beam, hc=depth, c=self.basis.cover)

    def least_hoop_rate(self, width: Values, confined: bool) -> Calc | None:
        return None if confined else self.calc("(Ash/s)min", "0.15·{Rck}/{fyk}·{bj}", "7.4.6.2.3", bj=width)


class Opcm3431(circ1997.Circ1997):
    title = TITLE
    has_classes = True
    clauses: ClassVar = dm1996.Dm1996.clauses | dm1996.clauses_of(
        TITLE,
        {
            "7.4.2.1": "5.2.1",
            "7.4.3.1": "5.3.1",
            "7.4.3.2": "5.3.2",
            "7.4.4.1.1": "5.4.1",
            CAPACITY: "5.4.2",
            "7.4.6.2.3": "5.4.3",
            GEOMETRY: "5.5.2.1",
            DETAIL: "5.5.2",
            circ1997.SIZE: "5.5.3.1",
            COLUMN_DETAIL: "5.5.3",
        },
    )

    general_rules = General
    beam_rules = Beams
    column_rules = Columns
    joint_rules = Joints
