"""`rcdraw section`."""

import json
from typing import Annotated, Any

import typer

from rcdraw_design.model.basis import Basis

Text = str | None
Number = str | None
"""Read by the calculator, which takes a decimal comma too."""


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def section(
    context: typer.Context,
    size_cm: Annotated[str, _option("SIZE", "Width x depth of the web, as 30x50, or a diameter, as d40.")],
    edge_mm: Annotated[str, _option("MM", "From the face to the axis of the bars.")],
    top: Annotated[Text, _option("BARS", "Top bars, as 3d20 or 3d20+1d14.")] = None,
    bottom: Annotated[Text, _option("BARS", "Bottom bars.")] = None,
    sides: Annotated[Text, _option("BARS", "Bars on each side face, between top and bottom.")] = None,
    ring: Annotated[Text, _option("BARS", "The bars of a circular section.")] = None,
    stirrups: Annotated[Text, _option("LINKS", "As d8/15, pitch in cm; d8/15x4 for four legs.")] = None,
    flange_cm: Annotated[Text, _option("SIZE", "Whole width x depth of a top flange, as 80x12.")] = None,
    overhang: Annotated[str, _option("both|left|right", "Side of the flange: both for a T, one for an L.")] = "both",
    concrete: Annotated[str, _option("CLASS", "As C25/30 or Rck30.")] = Basis.concrete,
    steel: Annotated[str, _option("GRADE", "B450C, FeB44k or FeB38k.")] = Basis.steel,
    code: Annotated[str, _option("EDITION", "The code; dm1996-ta for allowable stresses.")] = Basis.code,
    law: Annotated[Text, _option("parabola|block", "Stress-strain law of the concrete; else parabola.")] = None,
    steel_limit: Annotated[Number, _option("STRAIN", "Largest steel strain, as 0.01; else the code's.")] = None,
    steel_modulus_mpa: Annotated[str, _option("MPA", "Modulus of the steel.")] = f"{Basis.steel_modulus:g}",
    n_kn: Annotated[str, _option("KN", "Axial force, compression positive.")] = "0",
    my_knm: Annotated[Number, _option("KNM", "Moment, sagging positive.")] = None,
    mz_knm: Annotated[Number, _option("KNM", "Moment for a biaxial check; positive compresses the left.")] = None,
    v_kn: Annotated[Number, _option("KN", "Shear along the depth.")] = None,
    t_knm: Annotated[Number, _option("KNM", "Torque.")] = None,
    q_kn_m: Annotated[Number, _option("KN/M", "Uniform load, where --v-kn is at the face of a support.")] = None,
    point_kn: Annotated[Number, _option("KN", "Part of --v-kn due to a load near the support.")] = None,
    point_mm: Annotated[Number, _option("MM", "From the face of the support to that load.")] = None,
    alpha_deg: Annotated[Number, _option("DEG", "Angle of the stirrups to the axis, 45 to 90; else 90.")] = None,
    cot_theta: Annotated[Text, _option("balanced|largest|N", "Slope of the struts; else balanced.")] = None,
    truss_tension: Annotated[Text, _option("shift|bars", "Shift the moments (default), or use side bars.")] = None,
    find: Annotated[Text, _option("steel|symmetric|depth", "Design for the forces; give no bars.")] = None,
    x_limit: Annotated[Number, _option("RATIO", "With --find: largest x/d; else 0.45.")] = None,
    load_ratio: Annotated[Number, _option("RATIO", "With dm1996-ta: factored over service loads; else 1.4.")] = None,
    plot: Annotated[Text, _option("FILE", "Draw the M-N domain in a .pdf or .svg file.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result for a program.")] = False,
) -> None:
    """Check one section in bending, shear and torsion, or find its steel."""
    from rcdraw import calculator
    from rcdraw.calculator.text import lines

    result = calculator.section(**{name: value for name, value in context.params.items() if name != "as_json"})
    typer.echo(json.dumps(result.to_dict(), indent=1, allow_nan=False) if as_json else "\n".join(lines(result)))
    raise typer.Exit(0 if result.passed else 1)
