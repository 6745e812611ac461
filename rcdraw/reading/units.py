"""The units that head the columns of a table, and their size in N and mm."""

from typing import Literal

Quantity = Literal["length", "size", "force", "moment", "stress", "plain"]
"""A size is the length of a section or an offset, which SAF gives in a smaller unit."""

GRAVITY = 9.80665
PSI = 0.00689476
LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": 25.4, "ft": 304.8}
FORCES = {"n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "lb": 4.4482216, "lbf": 4.4482216, "kip": 4448.2216}
FORCES |= dict.fromkeys(("kg", "kgf"), GRAVITY) | dict.fromkeys(("t", "tf", "ton", "tonf"), 1e3 * GRAVITY)
_PAIRS = [(force, length, a, b) for force, a in FORCES.items() for length, b in LENGTHS.items()]
_STRESSES = {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3, "psi": PSI, "ksi": 1e3 * PSI}
UNITS: dict[Quantity, dict[str, float]] = {
    "length": LENGTHS,
    "size": LENGTHS,
    "force": FORCES,
    "moment": {force + times + length: a * b for force, length, a, b in _PAIRS for times in ("", "x")},
    "stress": _STRESSES | {f"{force}{length}2": a / b**2 for force, length, a, b in _PAIRS},
}
"""Spelt as `names.key` leaves them, so that `kN·m`, `kN-m` and `[kNm]` are one."""


def system_of(force: str, length: str, size: str | None = None) -> dict[Quantity, float]:
    a, b = FORCES[force], LENGTHS[length]
    return {"length": b, "size": LENGTHS[size or length], "force": a, "moment": a * b, "stress": a / b**2}
