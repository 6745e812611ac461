"""Concrete and steel: the names they go by, and the design values that a code edition gives them."""

import math
import re
from dataclasses import dataclass

from rcdraw_design.errors import InputError

STEEL_DENSITY = 7.85e-6
"""kg/mm³"""
CUBE_STRENGTH = {12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60}
CUBE_STRENGTH |= {55: 67, 60: 75, 70: 85, 80: 95, 90: 105}
YIELD_STRENGTH = {"B450C": 450.0, "FeB44k": 430.0, "FeB38k": 375.0}
DIAMETERS = (6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 25, 26, 28, 30, 32, 40)


@dataclass(frozen=True)
class Concrete:
    name: str
    fck: float
    rck: float
    fcd: float
    fctm: float
    fctd: float
    ecm: float


@dataclass(frozen=True)
class Steel:
    name: str
    fyk: float
    fyd: float
    es: float


def bar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def concrete_class(name: str) -> tuple[str, float, float]:
    """The proper spelling, fck and Rck of `C25/30` or `Rck30`."""
    text = "".join(name.split()).upper()
    if (match := re.fullmatch(r"C(\d+)/(\d+)", text)) and CUBE_STRENGTH.get(int(match[1])) == int(match[2]):
        return text, float(match[1]), float(match[2])
    if (match := re.fullmatch(r"RCK(\d+)", text)) and 15 <= int(match[1]) <= 105:
        return f"Rck{match[1]}", 0.83 * int(match[1]), float(match[1])
    classes = ", ".join(f"C{fck}/{rck}" for fck, rck in CUBE_STRENGTH.items())
    raise InputError(f"{name!r} is not a concrete class. Write one of {classes}, or Rck15 to Rck105.")


def steel_grade(name: str) -> tuple[str, float]:
    """The proper spelling and fyk of a steel grade."""
    for grade, fyk in YIELD_STRENGTH.items():
        if grade.upper() == "".join(name.split()).upper():
            return grade, fyk
    raise InputError(f"{name!r} is not a steel grade. Write one of {', '.join(YIELD_STRENGTH)}.")
