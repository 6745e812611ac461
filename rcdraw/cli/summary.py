"""What the terminal says about a design. Plain lines, which read the same on any console and in a log."""

import math
from collections.abc import Callable, Iterable, Sequence

from rcdraw.cage.takeoff import takeoff
from rcdraw.model import Design
from rcdraw.reading.names import listing
from rcdraw.text.terminal import LANGUAGE, aligned
from rcdraw.text.wording import cure_text, omission_texts, place_text, rule_text
from rcdraw_design.checking.checks import Check, figure
from rcdraw_design.codes import edition

MOST_FAILURES = 12
MOST_CLOSEST = 5
STRENGTH_UNITS = ("N", "Nmm", "MPa")
"""Rules in other units are of detailing, and the design meets them with a ratio near 1 on purpose."""
EQUAL_BY_DESIGN = ("column.base",)
"""Strength rules that compare two resistances which the same bars give."""


def summary_lines(design: Design) -> list[str]:
    parts = (_verdict(design), _quantities(design), _failures(design), _closest(design), _not_checked(design))
    return [line for part in parts if part for line in ("", *part)][1:]


def _verdict(design: Design) -> list[str]:
    project, basis, total = design.project, design.project.basis, len(design.checks)
    grade = f"class {basis.ductility}, " if edition(basis).ductility else ""
    return [
        f"{project.name}: {basis.code}, {grade}{basis.concrete}, {basis.steel}, cover {basis.cover:g} mm",
        f"PASSES: all {total} checks." if design.passed else f"FAILS: {len(design.failures)} of {total} checks.",
    ]


def _quantities(design: Design) -> list[str]:
    quantities = takeoff(design)
    parts = {f"{kind}s": part for kind, part in quantities.by_kind.items()}
    if len(parts) > 1:
        parts["total"] = quantities.total
    rows = [(name, f"{q.concrete:.2f}", f"{q.steel:.0f}", f"{q.intensity:.0f}") for name, q in parts.items()]
    return aligned([("", "concrete m³", "steel kg", "kg/m³"), *rows], "<>>>")


def _failures(design: Design) -> list[str]:
    """One entry for each member and rule; when they are too many, each rule is shown before any is repeated."""
    worst = _worst_of_each(design.failures, lambda check: (check.member, check.rule))
    leading = _worst_of_each(worst, lambda check: check.rule)
    chosen = [*leading, *(check for check in worst if all(check is not other for other in leading))]
    shown = sorted(chosen[: max(MOST_FAILURES, len(leading))], key=lambda check: -check.ratio)
    lines = []
    for check, line in zip(shown, _check_lines(shown), strict=True):
        lines += [line, f"        {_working(check)}"]
        if cure := cure_text(check, LANGUAGE):
            lines.append(f"        Cure: {cure}")
    if hidden := len(design.failures) - len(shown):
        lines.append(f"  ... and {hidden} more of the same rules, in results.json or with check --json.")
    return ["Failures, worst first", *lines] if lines else []


def _closest(design: Design) -> list[str]:
    forces = (
        check for check in design.checks if check.unit in STRENGTH_UNITS or check.rule.startswith("beam.torsion.s")
    )
    strength = (check for check in forces if check.rule not in EQUAL_BY_DESIGN)
    passing = (check for check in strength if check.passed)
    ranked = _worst_of_each(sorted(passing, key=lambda check: -check.ratio), lambda check: check.rule)
    return ["Closest to failing, by rule", *_check_lines(ranked[:MOST_CLOSEST])] if ranked else []


def _not_checked(design: Design) -> list[str]:
    topics = omission_texts(design.not_checked, LANGUAGE)
    lines = [f"  {text} ({listing(members, 3)})" if members else f"  {text}" for text, members in topics.items()]
    return ["Not checked", *lines] if lines else []


def _worst_of_each(ranked: Iterable[Check], key: Callable[[Check], object]) -> list[Check]:
    first: dict[object, Check] = {}
    for check in ranked:
        first.setdefault(key(check), check)
    return list(first.values())


def _check_lines(checks: Sequence[Check]) -> list[str]:
    rows = []
    for check in checks:
        where = ", ".join(filter(None, (place_text(check, LANGUAGE), check.combination)))
        rows.append((_ratio(check), check.member, rule_text(check, LANGUAGE) + (f" ({where})" if where else "")))
    return aligned(rows, "><<")


def _ratio(check: Check) -> str:
    """A failure never reads 1.00."""
    if math.isinf(check.ratio):
        return "inf"
    return f"{check.ratio if check.passed else max(check.ratio, 1.01):.2f}"


def _working(check: Check) -> str:
    sides = []
    for side in (check.demand, check.capacity):
        value, unit = check.shown(side.value)
        amount = f"{figure(value)} {unit}".strip()
        sides.append(f"{side.symbol} = {amount}" if side.symbol else amount)
    return " > ".join(sides) + (f"  [{check.clause}]" if check.clause else "")
