"""`rcdraw section`."""

import json
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rcdraw_design.basis import Basis

if TYPE_CHECKING:
    from rcdraw.calculator import SectionResult


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def section(
    size_cm: Annotated[str, _option("SIZE", "Width x depth of the web, as 30x50, or a diameter, as d40.")],
    edge_mm: Annotated[float, _option("MM", "From the face to the axis of the bars.")],
    top: Annotated[str | None, _option("BARS", "Top bars, as 3d20 or 3d20+1d14.")] = None,
    bottom: Annotated[str | None, _option("BARS", "Bottom bars.")] = None,
    sides: Annotated[str | None, _option("BARS", "Bars on each side face, between top and bottom.")] = None,
    ring: Annotated[str | None, _option("BARS", "The bars of a circular section.")] = None,
    flange_cm: Annotated[str | None, _option("SIZE", "Whole width x depth of a top flange, as 80x12.")] = None,
    overhang: Annotated[str, _option("both|left|right", "Side of the flange: both for a T, one for an L.")] = "both",
    concrete: Annotated[str, _option("CLASS", "As C25/30 or Rck30.")] = Basis.concrete,
    steel: Annotated[str, _option("GRADE", "B450C, FeB44k or FeB38k.")] = Basis.steel,
    code: Annotated[str, _option("EDITION", "The code that gives the design strengths.")] = Basis.code,
    law: Annotated[str, _option("parabola|block", "Stress-strain law of the concrete.")] = "parabola",
    steel_limit: Annotated[float | None, _option("STRAIN", "Largest steel strain, as 0.01; else the code's.")] = None,
    steel_modulus_mpa: Annotated[float, _option("MPA", "Modulus of the steel.")] = Basis.steel_modulus,
    n_kn: Annotated[float, _option("KN", "Axial force, compression positive.")] = 0.0,
    my_knm: Annotated[float | None, _option("KNM", "Moment to check, sagging positive.")] = None,
    mz_knm: Annotated[float | None, _option("KNM", "Moment for a biaxial check; positive compresses the left.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result for a program.")] = False,
) -> None:
    """Find the bending resistance of one section, and check it."""
    from rcdraw import calculator

    result = calculator.section(
        size_cm=size_cm,
        edge_mm=edge_mm,
        top=top,
        bottom=bottom,
        sides=sides,
        ring=ring,
        flange_cm=flange_cm,
        overhang=overhang,
        concrete=concrete,
        steel=steel,
        code=code,
        law=law,
        steel_limit=steel_limit,
        steel_modulus_mpa=steel_modulus_mpa,
        n_kn=n_kn,
        my_knm=my_knm,
        mz_knm=mz_knm,
    )
    typer.echo(json.dumps(result.to_dict(), indent=1, allow_nan=False) if as_json else "\n".join(_lines(result)))
    raise typer.Exit(0 if result.passed else 1)


def _lines(result: "SectionResult") -> list[str]:
    lines = [
        f"{result.code}: {result.concrete} (fcd {result.fcd_MPa:.2f} MPa, {result.law}), "
        f"{result.steel} (fyd {result.fyd_MPa:.1f} MPa), {result.steel_mm2:.0f} mm2 of bars",
        f"N = {result.n_kN:g} kN; axial capacity from {result.nrd_tension_kN:.1f} to "
        f"{result.nrd_compression_kN:.1f} kN",
    ]
    if result.mrd_sagging_kNm is not None:
        rows = (
            ("MRd, kNm", result.mrd_sagging_kNm, result.mrd_hogging_kNm),
            ("Depth of the axis, mm", result.x_sagging_mm, result.x_hogging_mm),
            ("First yield, kNm", result.first_yield_sagging_kNm, result.first_yield_hogging_kNm),
        )
        lines += ["", f"{'Neutral axis horizontal':<24}{'sagging':>10}{'hogging':>10}"]
        lines += [f"{name:<24}{sagging:>10.1f}{hogging:>10.1f}" for name, sagging, hogging in rows]
    if result.ratio is not None:
        verdict = ": passes" if result.passed else ""
        lines += ["", f"MEd / MRd = {result.med_kNm:.1f} / {result.mrd_kNm:.1f} kNm = {result.ratio:.3f}{verdict}"]
    if result.failure:
        lines += ["", f"FAILS. {result.failure}"]
    return lines
