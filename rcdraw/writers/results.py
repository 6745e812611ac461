"""`results.json`: every check with its working, what was not checked, and the totals of the takeoff."""

import json
import math
from pathlib import Path
from typing import Any

from rcdraw.cage.takeoff import Takeoff, takeoff
from rcdraw.model import Design
from rcdraw.presentation import Language
from rcdraw.wording import cure_text, omission_text, place_text, rule_text
from rcdraw.writers.takeoff import amounts, steel_amounts
from rcdraw_design.checks import Check, figure
from rcdraw_design.codes import edition

FORMAT = 1


def results(design: Design) -> dict[str, Any]:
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
        "checks": [_record(check, language) for check in design.checks],
    }


def write_results(design: Design, path: Path) -> None:
    """Each check stands on one line, which suits grep and diff, and is written faster."""
    content, encode = results(design), json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    checks = ",\n".join(f"  {encode(check)}" for check in content.pop("checks"))
    head = json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False).removesuffix("\n}")
    path.write_text(f'{head},\n "checks": [\n{checks}\n ]\n}}\n', encoding="utf-8", newline="\n")


def _totals(quantities: Takeoff) -> dict[str, Any]:
    return {
        "total": amounts(quantities.total),
        "by_kind": {kind: amounts(part) for kind, part in quantities.by_kind.items()},
        "by_storey": {storey: amounts(part) for storey, part in quantities.by_storey.items()},
        "by_diameter": {str(diameter): steel_amounts(part) for diameter, part in quantities.by_diameter.items()},
    }


def _record(check: Check, language: Language) -> dict[str, Any]:
    sides = check.demand, check.capacity
    (demand, unit), (capacity, _) = (check.shown(side.value) for side in sides)
    return {
        "member": check.member,
        "rule": check.rule,
        "description": rule_text(check, language),
        "clause": check.clause,
        "place": place_text(check, language),
        "combination": check.combination,
        "formula": " ≤ ".join(side.formula for side in sides),
        "numbers": " ≤ ".join(side.numbers or figure(side.value) for side in sides),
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
