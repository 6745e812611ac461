"""Telling concrete, and its class, from the free text of a material's name."""

import re
from collections.abc import Iterable

from rcdraw.reading.names import fold
from rcdraw.reading.units import PSI
from rcdraw_design.model.materials import CUBE_STRENGTH

_CLASS = re.compile(r"(?<![a-z0-9])c\s*(\d{2})\s*[/_-]\s*(\d{2,3})(?!\d)", re.IGNORECASE)
_CUBE = re.compile(r"rck\s*(\d{2,3})(?!\d)", re.IGNORECASE)
_CONCRETE = re.compile(
    r"concret|calcestruzz|cemento armato|(?<![a-z])(cls|c\.\s?a\.|rc)(?![a-z])|b[eé]ton|betão|hormig|betong"
    r"|бетон|コンクリート|混凝土|콘크리트",
    re.IGNORECASE,
)
_MASONRY = re.compile(
    r"block|blocc|bloco|bloque|masonry|murat|cmu|aerated|cellular|poren|gasbeton|screed|massett|lean\b|magrone",
    re.IGNORECASE,
)
_OTHER = re.compile(
    r"steel|acciaio|stahl|acier|acero|aço|metal|alumin|allumin|timber|wood|lumber|legno|holz|bois|brick|lateriz|matton"
    r"|(?<![a-z])(s[234]\d5|ipe ?\d+|he ?[abm] ?\d+|he ?\d+ ?[abm]|upn ?\d+)(?![a-z])",
    re.IGNORECASE,
)


def is_vouched(name: str, vouched: Iterable[str]) -> bool:
    """`vouched` are parts of the names of materials that the user takes for concrete."""
    return any(fold(part) in fold(name) for part in vouched)


def is_concrete(name: str, vouched: Iterable[str] = ()) -> bool:
    if is_vouched(name, vouched):
        return True
    return bool((_CONCRETE.search(name) or strength_in(name)) and not _MASONRY.search(name))


def is_other(name: str) -> bool:
    """Whether a name speaks of another material."""
    return bool(_OTHER.search(name) or _MASONRY.search(name))


def strength_in(name: str) -> float | None:
    """The fck of `C25/30` or `Rck 30` within a name."""
    if (match := _CLASS.search(name)) and CUBE_STRENGTH.get(int(match[1])) == int(match[2]):
        return float(match[1])
    if (match := _CUBE.search(name)) and 15 <= int(match[1]) <= 105:
        cylinders = {cube: float(cylinder) for cylinder, cube in CUBE_STRENGTH.items()}
        return cylinders.get(int(match[1]), 0.83 * int(match[1]))
    return None


def strength_of(name: str) -> float | None:
    """The same for a material that is known to be concrete, which may also be named `C30` or `4000Psi`."""
    if match := re.search(r"(?<!\d)(\d{4})\s*psi", name, re.IGNORECASE):
        return int(match[1]) * PSI
    short = re.fullmatch(r"c\s*(\d\d)", name, re.IGNORECASE)
    return strength_in(name) or (float(short[1]) if short else None)


def class_below(strength: float) -> tuple[str, bool]:
    """The strongest class that a concrete reaches, and whether it is exactly that. Empty when it reaches none."""
    fck = max((fck for fck in CUBE_STRENGTH if fck <= strength * 1.005), default=0)
    return f"C{fck}/{CUBE_STRENGTH[fck]}" if fck else "", abs(strength - fck) <= 0.005 * fck
