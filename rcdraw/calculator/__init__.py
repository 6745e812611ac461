"""The section calculator: `rcdraw.section` and `rcdraw section`."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from rcdraw.calculator.case import Case
from rcdraw.calculator.flags import as_typed
from rcdraw.calculator.geometry import corner, read_bars, read_profile
from rcdraw.calculator.guards import refuse
from rcdraw.calculator.reading import read_law, read_loads, read_truss
from rcdraw.calculator.result import SectionResult
from rcdraw.calculator.sense import require_sense
from rcdraw.calculator.solve import LOAD_RATIO, compare, limit_state, solve
from rcdraw_design.codes import edition
from rcdraw_design.codes.allowable import Allowable
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import Basis

__all__ = ["SectionResult", "section"]


@as_typed
def section(
    *,
    size_cm: str,
    edge_mm: float,
    top: str | None = None,
    bottom: str | None = None,
    sides: str | None = None,
    ring: str | None = None,
    stirrups: str | None = None,
    flange_cm: str | None = None,
    overhang: str = "both",
    concrete: str = Basis.concrete,
    steel: str = Basis.steel,
    code: str = Basis.code,
    law: str | None = None,
    steel_limit: float | None = None,
    steel_modulus_mpa: float = Basis.steel_modulus,
    n_kn: float = 0.0,
    my_knm: float | None = None,
    mz_knm: float | None = None,
    v_kn: float | None = None,
    t_knm: float | None = None,
    q_kn_m: float | None = None,
    point_kn: float | None = None,
    point_mm: float | None = None,
    alpha_deg: float | None = None,
    cot_theta: str | float | None = None,
    truss_tension: str | None = None,
    find: str | None = None,
    x_limit: float | None = None,
    load_ratio: float | None = None,
    plot: str | PathLike[str] | None = None,
) -> SectionResult:
    """Check one section in bending, shear and torsion, or find its steel. The arguments are the flags of the command.

    `my_knm` alone is checked with the neutral axis horizontal; with `mz_knm`, even zero, the axis is free to turn.
    Raises InputError for a section that cannot be built. One that is too weak is a result that has not `passed`.
    """
    loads = read_loads(n_kn, my_knm, mz_knm, v_kn, t_knm, q_kn_m, point_kn, point_mm)
    truss = read_truss(stirrups, alpha_deg, cot_theta, truss_tension)
    basis = Basis(code=code, concrete=concrete, steel=steel, steel_modulus=steel_modulus_mpa)
    rules = edition(basis)
    profile = read_profile(size_cm, flange_cm, overhang, free_depth=find == "depth")
    if find is None:
        refuse("it guides a design. Add --find steel, or leave it out.", x_limit=x_limit)
        bars = read_bars(profile, edge_mm, top=top, bottom=bottom, sides=sides, ring=ring)
    else:
        refuse("--find gives the bars. Leave them out.", top=top, bottom=bottom, sides=sides, ring=ring)
        corner(profile, edge_mm)
        bars = np.empty((0, 3))
    if stirrups is None and (find is None or (v_kn is None and t_knm is None)):
        reason = "there is no truss. Give --stirrups, or --find steel with --v-kn or --t-knm."
        refuse(reason, alpha_deg=alpha_deg, cot_theta=cot_theta, truss_tension=truss_tension)
    case = Case(rules, read_law(rules, profile, law, steel_limit), profile, edge_mm, bars, loads, truss, find, x_limit)
    require_sense(case)
    if not isinstance(rules, Allowable):
        refuse("it compares allowable stresses with the limit state. Add --code dm1996-ta.", load_ratio=load_ratio)
    if plot is not None and Path(plot).suffix.lower() not in (".pdf", ".svg"):
        raise InputError(f"--plot: {plot} is neither a PDF nor an SVG. End its name in .pdf or .svg.")
    result, solved = solve(case, code)
    ratio, allowable = load_ratio or LOAD_RATIO, isinstance(rules, Allowable)
    if allowable:
        result = replace(result, load_ratio=ratio, comparison=compare(result, limit_state(case, basis, ratio), ratio))
    if plot is None:
        return result
    if solved is None:
        return replace(result, notes=(*result.notes, "There are no bars for bending, so no domain was drawn."))
    from rcdraw.calculator.plot import write_plot

    write_plot(Path(plot), solved, limit_state(solved, basis, ratio) if allowable else None, ratio)
    return result
