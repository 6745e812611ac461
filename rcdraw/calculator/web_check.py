"""The check of a given section in shear and torsion."""

from functools import cached_property

from rcdraw.calculator.case import Case
from rcdraw.calculator.result import BARS, LINKS, Page
from rcdraw.calculator.web import Web, usage
from rcdraw.text.notation import Stirrups
from rcdraw_design.checking.checks import Calc
from rcdraw_design.checking.formula import formula
from rcdraw_design.model.materials import bar_area
from rcdraw_design.sections.sizing import spare_tension

SOME_SHEAR, SOME_TORQUE = 1e3, 1e6
"""Any force balances the truss at the same angle, so these serve when only a resistance is asked for."""


def check_web(case: Case, bending_passed: bool) -> Page:
    """By the reading that suits the section best. Concrete alone is tried where the stirrups fall short."""
    webs, stirrups = Web.readings(case), case.truss.stirrups
    if stirrups is None:
        page = _plain(webs[0])
        page.notes.append("Only a slab or a rib may go without stirrups: a beam always takes the minimum.")
        page.notes.append("The tension bars must be anchored beyond the section, and at a support carry the shear.")
        return page
    pages = [_Truss(web, stirrups, bending_passed).check() for web in webs]
    page = min(pages, key=lambda page: page.worst)
    if page.failures and not webs[0].twisted and not (plain := _plain(webs[0])).failures:
        page = plain
        page.notes.append("The concrete alone carries the shear, so the stirrups need only be the minimum.")
    check_minima(page, case, stirrups)
    return page


def check_minima(page: Page, case: Case, stirrups: Stirrups) -> None:
    page.topic = "minima"
    page.require("stirrups.pitch", Calc("s", stirrups.pitch), page.show(case.greatest_pitch(), "mm"), "mm", LINKS)
    if least := case.least_links():
        page.require("stirrups.least", page.show(least, "mm²/mm"), Calc("Asw/s", link_rate(stirrups)), "mm²/mm", LINKS)
    if case.loads.torque and stirrups.pitch > (advised := case.code.torsion.pitch(case.profile)).value:
        page.notes.append(f"In torsion, {advised.clause} would keep the stirrups within {advised.value:.0f} mm.")


def link_rate(stirrups: Stirrups) -> float:
    """Of all legs, in mm² per mm."""
    return (stirrups.legs or 2) * bar_area(stirrups.diameter) / stirrups.pitch


def _plain(web: Web) -> Page:
    page, case = Page("shear"), web.case
    web.show_relief(page)
    rows = {face: float(case.row(face).sum()) for face in (-1, 1)}
    # Without a moment the tension face is not known: it is the lighter of those that have bars.
    unknown = min((area for area in rows.values() if area), default=0.0)
    steel = rows[-1 if case.loads.my > 0 else 1] if case.loads.my else unknown
    *steps, resistance = web.shearing.plain_resistance(web.width, web.depth, steel, web.stress, web.gain.value)
    web.show_gain(page)
    for step in steps:
        page.show(step, "MPa" if step.symbol in ("vmin", "τc0") else "")
    page.figures["vrd_kN"] = page.show(resistance, "N").value / 1e3
    cure = "Concrete in tension carries no shear: add stirrups." if web.stress < 0 else "Add stirrups or enlarge it."
    web.require_shear(page, "shear.concrete", web.reduced, resistance, cure)
    return page


class _Truss:
    def __init__(self, web: Web, stirrups: Stirrups, bending_passed: bool) -> None:
        self.web, self.case, self.stirrups, self.page = web, web.case, stirrups, Page("shear")
        self.leg = bar_area(stirrups.diameter)
        self.shares_bars = bending_passed and (web.twisted or self.case.truss.side_bars)
        """Whether the pull of the truss is set against what bending leaves of the bars."""

    def check(self) -> Page:
        web, page = self.web, self.page
        web.show_relief(page)
        cot, origin = web.chosen_angle(), "chosen"
        if cot is None:
            origin = str(self.case.truss.angle)
            cot = web.largest_angle() if origin == "largest" else self._balanced_angle()
        struts, links = web.check_struts(page, cot, origin), self._check_links(cot)
        bars = self._check_bars(cot)
        shear, torque = min(struts[0].value, links[0]), min(struts[1].value, links[1], bars)
        if web.reduced.value and web.torque.value:
            shear, torque = web.reduced.value / page.worst, web.torque.value / page.worst
            page.notes.append("The resistances to shear and torsion hold together, in the proportion of the forces.")
        if web.sheared:
            page.figures["vrd_kN"] = shear / 1e3
        if web.twisted:
            page.figures["trd_kNm"] = torque / 1e6
        return page

    @cached_property
    def spare(self) -> float:
        loads = self.case.loads
        return spare_tension(self.case.section, loads.n, loads.my or 0.0, loads.mz)

    def _links(self, cot: float) -> tuple[Calc, Calc]:
        web, pitch = self.web, self.stirrups.pitch
        shearing = web.shearing.steel_resistance(web.depth, (self.stirrups.legs or 2) * self.leg, pitch, cot, web.lean)
        return shearing, web.twisting.link_resistance(web.tube, self.leg, pitch, cot)

    def _balanced_angle(self) -> float:
        web, (least, largest) = self.web, self.web.angles
        whole, reduced, torque = web.shear.value, web.reduced.value, web.torque.value
        if not whole and not torque:
            whole, reduced, torque = (0.0, 0.0, SOME_TORQUE) if web.twisted else (SOME_SHEAR, SOME_SHEAR, 0.0)
        if web.lean:
            rate = link_rate(self.stirrups) * whole / max(reduced, 1.0)
            return max(float(web.shearing.best_angle(web.width, rate, largest, web.factor, web.lean)), least)
        shearing, twisting = self._links(1.0)
        links = reduced / shearing.value + torque / twisting.value
        from_shear, from_torsion = web.pulls(1.0, reduced, torque)
        bars = max(
            usage(torque, web.twisting.bar_resistance(web.tube, self.case.steel, 1.0).value),
            usage(web.shearing.side_bars(from_shear.value).value, self.case.row(0).sum()),
            usage(from_shear.value + from_torsion.value, self.spare) if self.shares_bars else 0.0,
        )
        return float(web.twisting.best_angle(web.strut_usage(1.0, whole, torque), links, bars, least, largest))

    def _check_links(self, cot: float) -> tuple[float, float]:
        """Returns the resistance of the stirrups to shear and to torsion."""
        web, page = self.web, self.page
        page.topic = "stirrups"
        shearing, twisting = self._links(cot)
        if web.concrete:
            web.show_concrete(page)
            shearing = web.shearing.with_concrete(page.show(shearing, "N"), web.concrete)
        lifted = shearing
        if web.sheared:
            web.require_shear(page, "shear.steel", web.reduced, page.show(shearing, "N"), LINKS)
        if web.relieved:
            near = web.shearing.point_load_links(link_rate(self.stirrups), self.case.loads.distance, web.lean)
            web.require_shear(page, "shear.near_load", web.reduced, page.show(near, "N"), LINKS)
            lifted = min(shearing, near, key=lambda calc: calc.value)
        if web.twisted:
            page.require("torsion.steel", web.torque, page.show(twisting, "Nmm"), "Nmm", LINKS)
        if web.sheared and web.twisted:
            both = web.twisting.interaction(web.torque.value, twisting, web.reduced.value, lifted)
            page.require("combined.steel", page.show(both), Calc("ηmax", 1.0), "", LINKS)
        return lifted.value, twisting.value

    def _check_bars(self, cot: float) -> float:
        """Returns the torque that the longitudinal bars allow."""
        web, page, case = self.web, self.page, self.case
        page.topic = "longitudinal"
        web.show_shift(page, cot)
        from_shear, from_torsion = web.pulls(cot, web.reduced.value, web.torque.value)
        resistance = web.twisting.bar_resistance(web.tube, case.steel, cot)
        pulls = []
        if case.truss.side_bars:
            pulls.append(page.show(from_shear, "N"))
            needed, sides = page.show(web.shearing.side_bars(from_shear.value), "mm²"), case.row(0).sum()
            page.require("shear.side_bars", needed, Calc("As,sides", sides), "mm²", "Add side bars.")
        if web.twisted:
            page.require("torsion.bars", web.torque, page.show(resistance, "Nmm"), "Nmm", BARS)
            pulls.append(page.show(from_torsion, "N"))
            if len(case.bars) < 4 or (not case.profile.round and min(len(case.row(1)), len(case.row(-1))) < 2):
                page.failures.append("Torsion needs a bar in each corner of the stirrup. Add bars.")
        if not self.shares_bars:
            return resistance.value
        inputs = {pull.symbol: pull.value for pull in pulls}
        total = page.show(formula("F", "{Fv} + {Ft}", inputs), "N") if len(pulls) > 1 else pulls[0]
        spare = page.show(Calc("FRd", self.spare, "tension that the section takes on top of N and M"), "N")
        page.require("truss.tension", total, spare, "N", BARS)
        return min(resistance.value, self.spare / web.twisting.tension(1.0, web.tube, cot).value)
