"""Resistance to bending with axial force, and its check."""

import math

from rcdraw.calculator.case import Case
from rcdraw.calculator.result import BARS, Page
from rcdraw_design.checking.checks import Calc
from rcdraw_design.codes.allowable import Allowable, StressRules
from rcdraw_design.sections import bend, cracked_stresses, first_yield, resistance

SENSES = {"sagging": 0.0, "hogging": math.pi}
CLAUSE = "4.1.2.3.4.2"


def check_bending(case: Case) -> Page:
    page, loads = Page("bending"), case.loads
    tension, compression = case.axial_limits
    page.figures |= {"steel_mm2": case.steel, "nrd_tension_kN": tension / 1e3, "nrd_compression_kN": compression / 1e3}
    if not tension <= loads.n <= compression:
        limit, cure = (compression, BARS) if loads.n > 0 else (tension, "Add bars.")
        page.failures.append(f"N = {loads.n / 1e3:g} kN is beyond the axial capacity, {limit / 1e3:.1f} kN. {cure}")
        return page
    _resistances(page, case)
    if not page.failures and (loads.my is not None or loads.mz is not None):
        _check_moment(page, case)
    return page


def _resistances(page: Page, case: Case) -> None:
    angles = list(SENSES.values())
    ultimate = bend(case.section, case.loads.n, angles)
    if ultimate.moment.min() <= 0:
        page.failures.append(_off_centre(case))
        return
    for sense, moment, depth in zip(SENSES, ultimate.moment, ultimate.depth, strict=True):
        page.figures |= {f"mrd_{sense}_kNm": moment / 1e6, f"x_{sense}_mm": depth}
    if not isinstance(case.code, Allowable):
        for sense, moment in zip(SENSES, first_yield(case.section, case.loads.n, angles).moment, strict=True):
            page.figures[f"first_yield_{sense}_kNm"] = max(moment, 0.0) / 1e6


def _check_moment(page: Page, case: Case) -> None:
    n, my, mz = case.loads.n, case.loads.my or 0.0, case.loads.mz
    demand = math.hypot(my, mz or 0.0)
    if mz is None:
        capacity = page.figures["mrd_sagging_kNm" if my >= 0 else "mrd_hogging_kNm"] * 1e6
    else:
        capacity = float(resistance(case.section, n, my, mz))
    page.figures["med_kNm"] = demand / 1e6
    if not capacity:
        page.failures.append(_off_centre(case))
        return
    page.figures |= {"mrd_kNm": capacity / 1e6, "ratio": demand / capacity}
    if isinstance(case.code, Allowable):
        clause = _show_stresses(page, case, case.code.stresses)
    else:
        clause = case.code.cite(CLAUSE)
    page.require("bending", Calc("MEd", demand), Calc("MRd", capacity, clause=clause), "Nmm", BARS)


def _show_stresses(page: Page, case: Case, rules: StressRules) -> str:
    """The stresses that the allowable moment stands for. Returns their clause."""
    n, my, mz = case.loads.n, case.loads.my or 0.0, case.loads.mz
    stresses = cracked_stresses(case.section, n, my, mz or 0.0, rules.modular_ratio, restrained=mz is None)
    flange = case.profile.flange
    limit = page.show(rules.concrete_limit(flange.depth if flange else None), "MPa")
    page.require("bending.concrete", Calc("σc", stresses.concrete), limit, "MPa", BARS)
    page.require("bending.steel", Calc("σs", abs(stresses.steel).max()), rules.steel_limit(), "MPa", BARS)
    if n > 0:
        mean = page.show(rules.mean_stress(n, case.profile.area, case.steel), "MPa")
        page.require("bending.mean", mean, page.show(rules.mean_limit(case.least_side), "MPa"), "MPa", BARS)
    return limit.clause


def _off_centre(case: Case) -> str:
    return (
        f"With these bars the section cannot carry N = {case.loads.n / 1e3:g} kN at its centroid. "
        "Add bars on the weaker side or enlarge the section."
    )
