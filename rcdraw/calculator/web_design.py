"""The stirrups and the longitudinal bars that shear and torsion need."""

from rcdraw.calculator.case import Case
from rcdraw.calculator.result import LINKS, Page
from rcdraw.calculator.web import Web
from rcdraw.calculator.web_check import check_minima, link_rate
from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.checking.formula import formula
from rcdraw_design.sections.sizing import first_true


def design_web(case: Case) -> tuple[Page, float]:
    """The working, and the area that the top and the bottom each gain where side bars replace the shift."""
    designs = [_design(web) for web in Web.readings(case)]
    return min(designs, key=lambda design: (bool(design[0].failures), design[0].figures["stirrups_mm2_per_m"]))


def _design(web: Web) -> tuple[Page, float]:
    page, case = Page("shear"), web.case
    web.show_relief(page)
    cot, origin = _angle(web)
    web.check_struts(page, cot, origin)
    if web.twisted and not web.sheared:
        page.show(web.twisting.core_needed(web.torque.value, web.tube.thickness.value, cot), "mm²")
    page.topic = "stirrups"
    web.show_concrete(page)
    if (left := web.shearing.left_to_links(web.reduced.value, web.concrete)).expression:
        page.show(left, "N")
    steps = _links(web, cot)
    for step in steps:
        page.show(step, "mm²/mm")
    needed, least = steps[-1], case.least_links()
    if stirrups := case.truss.stirrups:
        page.require("stirrups.area", needed, Calc("(Asw/s)given", link_rate(stirrups)), "mm²/mm", LINKS)
        check_minima(page, case, stirrups)
    else:
        page.topic = "minima"
        page.show(case.greatest_pitch(), "mm")
        if least:
            page.show(least, "mm²/mm")
    page.figures["stirrups_mm2_per_m"] = 1e3 * max(needed.value, least.value if least else 0.0)
    return page, _longitudinal(page, web, cot)


def _angle(web: Web) -> tuple[float, str]:
    """Given stirrups are used in full, which asks least of the bars. Else the flattest struts ask least of them."""
    if (chosen := web.chosen_angle()) is not None:
        return chosen, "chosen"
    largest, stirrups = web.largest_angle(), web.case.truss.stirrups
    if stirrups is None or web.case.truss.angle == "largest":
        return largest, "largest"
    least = web.angles[0]
    if least < 1:
        # Struts that are too steep fail as those that are too flat do, at the reciprocal of the angle.
        least = min(max(least, 1 / largest), 1.0)
    cot = first_true(lambda trial: _links(web, trial)[-1].value <= link_rate(stirrups), least, largest)
    return (largest, "largest") if cot is None else (cot, "least that the stirrups allow")


def _links(web: Web, cot: Values) -> list[Calc]:
    """The working, with the area of all the legs last. The legs are alike, and the outer ones carry the torsion."""
    steps = []
    if web.sheared:
        shear = web.shearing.left_to_links(web.reduced.value, web.concrete).value
        steps.append(web.shearing.links_needed(shear, web.depth, cot, web.lean))
    if web.relieved:
        unit = web.shearing.point_load_links(1.0, web.case.loads.distance, web.lean)
        inputs = {"Asw/s": steps[-1].value, "VEd_red": web.reduced.value, "VRd_av(1)": unit.value}
        steps.append(formula("Asw/s", "max({Asw/s}; {VEd_red}/{VRd_av(1)})", inputs, unit.clause))
    if web.twisted:
        steps.append(web.twisting.links_needed(web.torque.value, web.tube, cot))
        stirrups = web.case.truss.stirrups
        inputs = {step.symbol: step.value for step in steps} | {"legs": stirrups.legs or 2 if stirrups else 2}
        steps.append(formula("A/s", "{Asw/s} + " * web.sheared + "{legs}·{Ast/s}", inputs))
    return steps


def _longitudinal(page: Page, web: Web, cot: float) -> float:
    page.topic = "longitudinal"
    web.show_shift(page, cot)
    from_shear, from_torsion = web.pulls(cot, web.reduced.value, web.torque.value)
    chord = 0.0
    if web.case.truss.side_bars:
        sides = page.show(web.shearing.side_bars(page.show(from_shear, "N").value), "mm²")
        page.figures["sides_mm2"] = sides.value
        chord = page.show(formula("ΔAs", "{Asl_v}/2", {"Asl_v": sides.value}), "mm²").value
        page.notes.append("The top and the bottom each include ΔAs, for the tension that the side bars leave.")
    if web.twisted:
        bars = web.twisting.bars_needed(page.show(from_torsion, "N").value)
        page.figures["perimeter_mm2"] = page.show(bars, "mm²").value
    return chord
