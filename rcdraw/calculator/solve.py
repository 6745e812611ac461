"""Answer a `Case`, and set the answer by allowable stresses beside that of the limit state."""

from dataclasses import replace

from rcdraw.calculator.bending import check_bending
from rcdraw.calculator.case import Case
from rcdraw.calculator.find import find
from rcdraw.calculator.result import Pair, SectionResult
from rcdraw.calculator.web_check import check_web
from rcdraw_design.codes import edition
from rcdraw_design.codes.allowable import Allowable
from rcdraw_design.model.basis import Basis

LOAD_RATIO = 1.4
"""Factored over service loads: between the 1.3 of permanent loads and the 1.5 of variable ones."""
RESISTANCES = ("mrd_sagging_kNm", "mrd_hogging_kNm", "vrd_kN", "trd_kNm")
AMOUNTS = ("depth_mm", "top_mm2", "bottom_mm2", "sides_mm2", "perimeter_mm2", "stirrups_mm2_per_m")


def solve(case: Case, code: str) -> tuple[SectionResult, Case | None]:
    """The result, and the section with its bars; None where a search found none."""
    solved: Case | None = case
    if case.find:
        page, solved = find(case)
    else:
        page = check_bending(case)
        if case.loads.shear is not None or case.truss.stirrups:
            page.add(check_web(case, bending_passed=not page.failures))
    concrete, steel = case.code.concrete, case.code.steel
    law = "linear" if isinstance(case.code, Allowable) else case.law.shape
    given = (code, concrete.name, steel.name, law, concrete.fcd, steel.fyd, case.loads.n / 1e3)
    return SectionResult(*given, **page.fields()), solved


def limit_state(case: Case, basis: Basis, ratio: float) -> Case:
    """The same question under the present code, with the loads factored."""
    code = edition(replace(basis, code=Basis.code))
    truss = replace(case.truss, angle="balanced")
    return replace(case, code=code, law=code.law, loads=case.loads.times(ratio), truss=truss)


def compare(allowable: SectionResult, factored: Case, ratio: float) -> tuple[Pair, ...]:
    ultimate, _ = solve(factored, Basis.code)
    return tuple(
        Pair(key, value, None if factored.find else value * ratio, getattr(ultimate, key))
        for key in (AMOUNTS if factored.find else RESISTANCES)
        if (value := getattr(allowable, key)) is not None
    )
