"""The web under shear and torsion: what its check and its design have in common."""

from rcdraw.calculator.case import Case
from rcdraw.calculator.result import ENLARGE, Page
from rcdraw_design.checking.checks import Calc, ratios
from rcdraw_design.codes.allowable import AllowableShear
from rcdraw_design.codes.ntc2018.torsion import Tube
from rcdraw_design.errors import InputError

HOPELESS = 1e9
"""Stands for the usage of something that has no resistance."""


def usage(demand: float, capacity: float) -> float:
    return min(float(ratios(demand, capacity)), HOPELESS)


class Web:
    """`relieved` discounts the load near the support, which brings conditions of its own."""

    def __init__(self, case: Case, relieved: bool = False) -> None:
        self.case, self.relieved, self.lean = case, relieved, case.truss.lean
        self.shearing, self.twisting = case.code.shear, case.code.torsion
        self.width, self.depth = case.web
        self.stress = case.loads.n / case.profile.area
        self.factor = float(self.shearing.compression_factor(self.stress))
        self.twisted = case.loads.torque is not None
        self.sheared = case.loads.shear is not None or not self.twisted
        self.shear, self.torque = Calc("VEd", case.loads.shear or 0.0), Calc("TEd", case.loads.torque or 0.0)
        self.tube: Tube = self.twisting.tube(case.profile, case.edge)
        self.reliefs = self._reliefs()
        self.reduced = self.reliefs[-1] if self.reliefs else self.shear
        """The shear that the steel, or concrete without it, must carry. The struts take the whole."""
        self.gain = self.shearing.axial_gain(case.profile, 1, case.loads.n, case.loads.my)
        alone = self.twisted or isinstance(self.shearing, AllowableShear)
        self.concrete = None if alone else self.shearing.concrete_share(self.width, self.depth, self.gain)
        """What it carries together with the stirrups."""

    @classmethod
    def readings(cls, case: Case) -> list["Web"]:
        """The discount for a point load is a choice, and not always a gain."""
        return [cls(case, relieved=True), cls(case)] if case.loads.point else [cls(case)]

    def _reliefs(self) -> list[Calc]:
        loads, shear, found = self.case.loads, self.shear.value, []
        if loads.spread:
            reach = min(self.depth, loads.distance) if loads.point else self.depth
            found.append(self.shearing.spread_load_relief(shear, loads.spread, reach))
            shear = found[-1].value
        if self.relieved:
            found.append(self.shearing.point_load_relief(shear, min(loads.point, shear), loads.distance, self.depth))
        return found

    @property
    def angles(self) -> tuple[float, float]:
        """The least and the largest cot θ."""
        if not self.sheared:
            return self.twisting.steepest, self.twisting.flattest
        profile = self.case.profile
        area = profile.area if profile.round else profile.b * profile.h
        least = float(self.shearing.steepest_angle(self.shear.value, area, self.stress))
        return least, min(self.shearing.flattest, self.twisting.flattest) if self.twisted else self.shearing.flattest

    def chosen_angle(self) -> float | None:
        angle, (least, largest) = self.case.truss.angle, self.angles
        if isinstance(angle, str):
            return None
        if not least - 1e-9 <= angle <= largest:
            allowed = f"from {least:.4g} to {largest:g}" if least < largest else f"only {largest:g}"
            raise InputError(f"--cot-theta: {angle:g} is not allowed here. {self.case.code.title} takes {allowed}.")
        return angle

    def largest_angle(self) -> float:
        """The flattest that the struts allow."""
        least, largest = self.angles
        if self.twisted:
            return max(float(self.twisting.flattest_angle(self.strut_usage(1.0), largest)), least)
        sizes = (self.shear.value, self.width, self.depth, largest, self.factor, self.lean)
        return max(float(self.shearing.flattest_angle(*sizes)), least)

    def shear_struts(self, cot: float) -> Calc:
        return self.shearing.strut_resistance(self.width, self.depth, cot, self.factor, self.lean)

    def strut_usage(self, cot: float, shear: float | None = None, torque: float | None = None) -> float:
        shearing = usage(self.shear.value if shear is None else shear, self.shear_struts(cot).value)
        resistance = self.twisting.strut_resistance(self.tube, cot)
        twisting = usage(self.torque.value if torque is None else torque, resistance.value)
        return max(shearing, twisting, (shearing + twisting) / self.twisting.strut_limit().value)

    def show_relief(self, page: Page) -> None:
        for relief in self.reliefs:
            page.show(relief, "N")
        if self.reliefs:
            limit = page.show(self.shearing.greatest_shear(self.width, self.depth), "N")
            page.require("shear.unreduced", self.shear, limit, "N", ENLARGE)
        if self.case.loads.point and not self.relieved:
            page.notes.append(
                "The load near the support is not discounted: the conditions for that cost more than it gains."
            )

    def check_struts(self, page: Page, cot: float, origin: str) -> tuple[Calc, Calc]:
        """Opens the working of the truss. Returns the resistance of the struts to shear and to torsion."""
        shearing, twisting = self.shear_struts(cot), self.twisting.strut_resistance(self.tube, cot)
        least, largest = self.angles
        page.topic, page.figures["cot_theta"] = "struts", cot
        page.show(Calc("cotθ", cot, f"{origin}, from {least:.3g} to {largest:g}" if least < largest else ""))
        if isinstance(self.shearing, AllowableShear):
            page.show(self.shearing.upper_stress(), "MPa")
        cure = "Take a cot θ nearer to 1, or enlarge the section." if self.strut_usage(1.0) <= 1 else ENLARGE
        if self.sheared:
            if self.factor != 1:
                page.show(Calc("αc", self.factor, f"for σcp = {self.stress:.3g} MPa"))
            page.show(shearing, "N")
            self.require_shear(page, "shear.strut", self.shear, shearing, cure)
        if self.twisted:
            page.show(self.tube.thickness, "mm")
            page.show(self.tube.area, "mm²")
            page.show(self.tube.perimeter, "mm")
            page.require("torsion.strut", self.torque, page.show(twisting, "Nmm"), "Nmm", cure)
        if self.sheared and self.twisted and shearing.value > 0:
            both = self.twisting.interaction(self.torque.value, twisting, self.shear.value, shearing)
            page.require("combined.strut", page.show(both), self.twisting.strut_limit(), "", cure)
        return shearing, twisting

    def show_gain(self, page: Page) -> None:
        for moment in self.gain.steps:
            page.show(moment, "Nmm")
        if self.gain.expression:
            page.show(self.gain)

    def show_concrete(self, page: Page) -> None:
        if self.concrete:
            self.show_gain(page)
            page.show(self.concrete, "N")

    def require_shear(self, page: Page, rule: str, demand: Calc, capacity: Calc, cure: str) -> None:
        """Without a shear, only the resistances were asked for."""
        if self.case.loads.shear is not None:
            page.require(rule, demand, capacity, "N", cure)

    def pulls(self, cot: float, shear: float, torque: float) -> tuple[Calc, Calc]:
        """The longitudinal tension from shear, unless the moments are shifted for it, and that from torsion."""
        web = self.shearing.web_tension(shear if self.case.truss.side_bars else 0.0, cot, self.lean)
        return web, self.twisting.tension(torque, self.tube, cot)

    def show_shift(self, page: Page, cot: float) -> None:
        if self.sheared and not self.case.truss.side_bars:
            shift = page.show(self.shearing.diagram_shift(self.depth, cot, self.lean), "mm")
            page.figures["shift_mm"] = shift.value
            if self.reduced.value:
                page.show(self.shearing.support_tension(self.reduced.value, cot), "N")
            if self.case.loads.my is not None:
                page.notes.append(f"The moment must be that of the diagram shifted by {shift.value:.0f} mm.")
