"""Rules are shown in families, and ratios in bands of colour."""

from collections.abc import Callable, Hashable, Iterable
from functools import cache
from typing import TypeVar

from rcdraw.report.figure import BAD, INK, WHITE
from rcdraw.report.notation import ratio_text
from rcdraw.report.table import Cell
from rcdraw_design.checking.checks import Check

Key = TypeVar("Key", bound=Hashable)

STRENGTH = ("bending", "shear", "axial", "hierarchy", "joint", "confinement", "service", "sway")
"""The families whose ratio measures a margin. The design meets the others with a ratio near 1 on purpose."""
FAMILIES = (*STRENGTH, "anchorage", "detail")
_BY_NAME = {
    "anchorage": ("anchorage", "bar.lap", "bar.bearing", "bar_size", "cut_off", "hook_depth", "support_tension"),
    "detail": ("column.base", "material.", "least_", "pitch", "system."),
    "sway": ("p_delta", "drift"),
    "hierarchy": ("strong_column",),
    "joint": ("joint.strut", "joint.hoops"),
    "confinement": (".confinement",),
    "service": ("_stress", "crack", "deflection"),
    "bending": ("bending",),
    "shear": ("hangers", "beam.torsion.s"),
}
_SHEARS = ("shear", "torsion", "sliding", "inclined")
_BY_UNIT = {"N": "axial", "Nmm": "bending", "MPa": "service"}
BANDS = ((0.5, "a9cbe8"), (0.7, "9fd3a8"), (0.85, "f2e27c"), (1.0, "f5b25f"))
UNCHECKED = "d9dce0"


def family(check: Check) -> str:
    return _family(check.rule, check.unit)


@cache
def _family(rule: str, unit: str) -> str:
    named = next((name for name, parts in _BY_NAME.items() if any(part in rule for part in parts)), None)
    if named is None and unit in _BY_UNIT and any(part in rule for part in _SHEARS):
        return "shear"
    return named or _BY_UNIT.get(unit, "detail")


def worst_by(checks: Iterable[Check], key: Callable[[Check], Key]) -> dict[Key, Check]:
    """In the order in which the keys first appear."""
    found: dict[Key, tuple[float, Check]] = {}
    for check in checks:
        own, ratio = key(check), check.ratio
        if own not in found or ratio > found[own][0]:
            found[own] = ratio, check
    return {own: check for own, (_, check) in found.items()}


def by_rule(checks: Iterable[Check]) -> list[Check]:
    """The governing check of each rule, family by family."""
    return sorted(worst_by(checks, lambda check: check.rule).values(), key=lambda check: FAMILIES.index(family(check)))


def telling(checks: Iterable[Check]) -> Check | None:
    """The worst failure, or else the strength check with the least margin."""
    counted = (check for check in checks if family(check) in STRENGTH or not check.passed)
    return max(counted, key=lambda check: check.ratio, default=None)


def colour(check: Check | None) -> str:
    if check is None:
        return UNCHECKED
    return next(fill for limit, fill in BANDS if round(check.ratio, 2) <= limit) if check.passed else BAD


def ratio_cell(check: Check | None) -> Cell:
    if check is None:
        return Cell("–")
    if not check.passed:
        return Cell(ratio_text(check), WHITE, BAD, bold=True)
    return Cell(ratio_text(check), INK, colour(check) if family(check) in STRENGTH else "")
