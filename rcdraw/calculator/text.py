"""A result as lines for the terminal."""

from collections.abc import Sequence
from itertools import groupby

from rcdraw.calculator.result import SectionResult, Step
from rcdraw_design.checking.checks import figure

WIDTH = 100
TOPICS = {
    "depth": "Depth",
    "bending": "Bending",
    "shear": "Shear",
    "struts": "Concrete struts",
    "stirrups": "Stirrups",
    "longitudinal": "Longitudinal tension",
    "minima": "Limits on the stirrups",
}
NAMES = {
    "mrd_sagging_kNm": "Sagging moment, kNm",
    "mrd_hogging_kNm": "Hogging moment, kNm",
    "vrd_kN": "Shear, kN",
    "trd_kNm": "Torque, kNm",
    "depth_mm": "Depth, mm",
    "top_mm2": "Top bars, mm²",
    "bottom_mm2": "Bottom bars, mm²",
    "sides_mm2": "Side bars for shear, both sides, mm²",
    "perimeter_mm2": "Further bars round the perimeter, mm²",
    "stirrups_mm2_per_m": "Stirrups, all legs, mm²/m",
}


def lines(result: SectionResult) -> list[str]:
    parts = [_heading(result), _bending(result), *_working(result.working), _answers(result), _comparison(result)]
    parts += [_checks(result), [f"Note: {note}" for note in result.notes]]
    parts.append([f"FAILS. {reason}" for reason in result.failure.splitlines()] if result.failure else [])
    return [line for part in parts if part for line in ("", *part)][1:]


def _heading(result: SectionResult) -> list[str]:
    concrete, steel = ("σc,adm", "σs,adm") if result.law == "linear" else ("fcd", "fyd")
    heading = [
        f"{result.code}: {result.concrete} ({concrete} {result.fcd_MPa:.2f} MPa, {result.law}), "
        f"{result.steel} ({steel} {result.fyd_MPa:.1f} MPa)"
    ]
    if result.steel_mm2 is not None:
        heading[0] += f", {result.steel_mm2:.0f} mm² of bars"
        limits = f"{result.nrd_tension_kN:.1f} to {result.nrd_compression_kN:.1f} kN"
        heading.append(f"N = {result.n_kN:g} kN; axial capacity from {limits}")
    if any(step.numbers for step in result.working):
        heading.append("Formulas are worked in N and mm.")
    return heading


def _bending(result: SectionResult) -> list[str]:
    rows = (
        ("MRd, kNm", result.mrd_sagging_kNm, result.mrd_hogging_kNm),
        ("Depth of the axis, mm", result.x_sagging_mm, result.x_hogging_mm),
        ("First yield, kNm", result.first_yield_sagging_kNm, result.first_yield_hogging_kNm),
    )
    known = [(name, f"{sagging:.1f}", f"{hogging:.1f}") for name, sagging, hogging in rows if sagging is not None]
    return _table(("Neutral axis horizontal", "sagging", "hogging"), known)


def _working(steps: Sequence[Step]) -> list[list[str]]:
    parts = []
    for topic, group in groupby(steps, key=lambda step: step.topic):
        own = list(group)
        clauses = "; ".join(dict.fromkeys(step.clause for step in own if step.clause))
        parts.append([TOPICS[topic] + f" ({clauses})" * bool(clauses), *(line for step in own for line in _step(step))])
    return parts


def _step(step: Step) -> list[str]:
    value = f"{figure(step.value)} {step.unit}".strip()
    if step.formula == f"{step.symbol} = {step.numbers}":
        return [f"  {step.symbol} = {value}: {step.numbers}"]
    rest = f"= {step.numbers} = {value}" if step.numbers else f"= {value}"
    if len(line := f"  {step.formula} {rest}") <= WIDTH:
        return [line]
    return [f"  {step.formula}", f"  {' ' * len(step.symbol)} {rest}"]


def _answers(result: SectionResult) -> list[str]:
    if result.comparison:
        return []
    rows = [(NAMES[key], _number(value)) for key in list(NAMES)[2:] if (value := getattr(result, key)) is not None]
    return _table(("Needed" if result.vrd_kN is result.trd_kNm is None else "Resistance", ""), rows)


def _comparison(result: SectionResult) -> list[str]:
    scaled = any(pair.scaled is not None for pair in result.comparison)
    rows = [
        (NAMES[pair.key], *map(_number, (pair.allowable, *[pair.scaled] * scaled, pair.limit_state)))
        for pair in result.comparison
    ]
    factor = f"× {result.load_ratio or 1:g}"
    heads = ("Resistance", "allowable", factor) if scaled else ("Needed", "allowable")
    return _table((*heads, f"ntc2018, loads {factor}"), rows)


def _checks(result: SectionResult) -> list[str]:
    rows = [
        (
            f"{check.rule:<24}{check.condition}" + f", {check.unit}" * bool(check.unit),
            figure(check.demand),
            figure(check.capacity),
            "∞" if check.ratio is None else f"{check.ratio:.3f}",
            "passes" if check.passed else "fails",
        )
        for check in result.checks
    ]
    return _table(("Checks", "demand", "capacity", "ratio", ""), rows)


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.1f}"


def _table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    table = [heads, *((f"  {name}", *cells) for name, *cells in rows)]
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    lines = [name.ljust(first) + "".join(map(str.rjust, cells, [w + 3 for w in widths])) for name, *cells in table]
    return [line.rstrip() for line in lines] if rows else []
