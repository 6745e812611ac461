"""The walls of NTC 2008, as their differences from NTC 2018."""

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.ntc2018.columns import Requirement
from rcdraw_design.codes.ntc2018.walls import DETAIL, STRENGTH, WallRules
from rcdraw_design.model.placed import Core, Holding


class Walls(WallRules):
    @property
    def varies_axial(self) -> bool:
        asked = self.basis.wall_dynamic_axial
        return self.behaviour_factor > 2 if asked is None else asked

    def shear_factor(self, slender: bool, resistance: float, moment: float, period: float | None) -> Calc:
        if self.basis.ductility == "B":
            return self.calc("ε", "1.5", STRENGTH)
        return super().shear_factor(slender, resistance, moment, period)

    @property
    def ordinary_truss(self) -> bool:
        return self.basis.ductility == "B"

    def edge_length(self, length: float, thickness: float) -> Calc:
        return self.calc("lc,min", "max(0.2·{lw}; 1.5·{bw})", DETAIL, lw=length, bw=thickness)

    def critical_pitch(self, thickness: float, bar: float) -> Calc | None:
        return self.calc("smax", "min(8·{φl}; 100)", DETAIL, φl=bar)

    def holding(self, bars: Holding) -> list[Requirement]:
        return [
            ("wall.bar_spacing", Calc("i", bars.spacing), self.web_pitch()),
            ("wall.held_bars", Calc("i", bars.farthest_free), self.calc("imax", "150", DETAIL)),
            ("wall.free_bars", Calc("n", bars.free_in_a_row), self.calc("nmax", "1", DETAIL)),
        ]

    def least_hoops(self, core: Core, pitch: Values) -> list[Requirement]:
        return []

    def confinement_demand(
        self, axial_ratio: float, web_ratio: float, share: float, thickness: float, core: float
    ) -> Calc | None:
        return None
