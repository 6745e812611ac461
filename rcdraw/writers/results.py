"""`results.json`: every check with its working, what was not checked, and the totals of the takeoff."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rcdraw.cage.takeoff import Takeoff, takeoff
from rcdraw.model import Design
from rcdraw.options.presentation import Language
from rcdraw.text.wording import cure_text, omission_text, place_text, rule_text
from rcdraw.writers.takeoff import amounts, steel_amounts
from rcdraw_design.checking.checks import Check, figure
from rcdraw_design.codes import edition

FORMAT = 1


def results(design: Design) -> dict[str, Any]:
    return {**_head(design), "checks": list(_records(design))}


def write_results(design: Design, path: Path) -> None:
    """Each check stands on one line, which suits grep and diff, and is written faster."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode
    head = json.dumps(_head(design), indent=1, ensure_ascii=False, allow_nan=False).removesuffix("\n}")
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(f'{head},\n "checks": [\n')
        file.writelines((",\n  " if number else "  ") + encode(each) for number, each in enumerate(_records(design)))
        file.write("\n ]\n}\n")


def _head(design: Design) -> dict[str, Any]:
    project, basis, language = design.project, design.project.basis, design.project.presentation.language
    return {
        "format": FORMAT,
        "project": project.name,
        "code": basis.code,
        "ductility": edition(basis).ductility,
        "concrete": basis.concrete,
        "steel": basis.steel,
        "cover_mm": basis.cover,
        "passed": design.passed,
        "failed_checks": len(design.failures),
        "takeoff": _totals(takeoff(design)),
        "not_checked": [
            {"topic": left.topic, "description": omission_text(left, language), "members": list(left.members)}
            for left in design.not_checked
        ],
    }


def _records(design: Design) -> Iterator[dict[str, Any]]:
    return (_record(check, design.project.presentation.language) for check in design.checks)


def _totals(quantities: Takeoff) -> dict[str, Any]:
    return {
        "total": amounts(quantities.total),
        "by_kind": {kind: amounts(part) for kind, part in quantities.by_kind.items()},
        "by_storey": {storey: amounts(part) for storey, part in quantities.by_storey.items()},
        "by_diameter": {str(diameter): steel_amounts(part) for diameter, part in quantities.by_diameter.items()},
    }


def _record(check: Check, language: Language) -> dict[str, Any]:
    left, right = check.demand, check.capacity
    (demand, unit), (capacity, _) = check.shown(left.value), check.shown(right.value)
    return {
        "member": check.member,
        "rule": check.rule,
        "description": rule_text(check, language),
        "clause": check.clause,
        "place": place_text(check, language),
        "combination": check.combination,
        "formula": f"{left.formula} ≤ {right.formula}",
        "numbers": f"{left.numbers or figure(left.value)} ≤ {right.numbers or figure(right.value)}",
        "demand": _number(demand),
        "capacity": _number(capacity),
        "unit": unit,
        "ratio": _number(check.ratio),
        "passed": bool(check.passed),
        "cure": cure_text(check, language),
    }


def _number(value: float) -> float | None:
    """Seven figures show on which side of 1 a ratio is. JSON has no infinity."""
    return float(f"{value:.7g}") if math.isfinite(value) else None
