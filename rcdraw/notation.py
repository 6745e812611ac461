"""Sizes and bars as an engineer writes them: `30x50`, `Ø40`, `3d20+1d14`."""

import re

from rcdraw_design.errors import InputError
from rcdraw_design.materials import DIAMETERS
from rcdraw_design.structure import Profile

_DIAMETER = r"(?:[dø⌀∅φϕ]|fi|phi)"
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_RECTANGLE = re.compile(rf"{_NUMBER}\s*[x×*]\s*{_NUMBER}")
_CIRCLE = re.compile(rf"{_DIAMETER}\s*{_NUMBER}")
_BARS = re.compile(rf"(\d{{1,3}})\s*{_DIAMETER}\s*(\d{{1,3}})")

SMALLEST_CM, LARGEST_CM = 5, 3000
THICKEST_CM = 200
"""A section thicker than this both ways has almost surely been written in mm."""


def parse_size(text: str) -> Profile:
    """Width by depth (`30x50`) or a diameter (`Ø40`, `d40`), in cm."""
    plain = text.strip().lower()
    match = _RECTANGLE.fullmatch(plain) or _CIRCLE.fullmatch(plain)
    if not match:
        raise InputError(f"{text!r} is not a size. Write width x depth in cm, as 30x50, or a diameter, as d40.")
    sides = _numbers(match)
    if not SMALLEST_CM <= min(sides) < THICKEST_CM or max(sides) > LARGEST_CM:
        raise InputError(
            f"{text!r} is not a likely size in cm. Write it in cm, as 30x50: the smaller side from {SMALLEST_CM} to "
            f"under {THICKEST_CM}, the larger up to {LARGEST_CM}."
        )
    return Profile(round(sides[0] * 10, 6), round(sides[-1] * 10, 6), round=len(sides) == 1)


def parse_flange(text: str) -> tuple[float, float]:
    """The whole width and the depth, in mm, of a flange written in cm (`80x12`)."""
    match = _RECTANGLE.fullmatch(text.strip().lower())
    if not match or not 0 < min(_numbers(match)) <= max(_numbers(match)) <= LARGEST_CM:
        raise InputError(f"{text!r} is not a flange. Write its whole width x its depth in cm, as 80x12.")
    width, depth = _numbers(match)
    return width * 10, depth * 10


def parse_bars(text: str) -> tuple[tuple[int, int], ...]:
    """The count and the diameter in mm of each group of `3d20+1d14`, in the order written."""
    groups = []
    for part in text.lower().split("+"):
        match = _BARS.fullmatch(part.strip())
        if not match:
            raise InputError(f"{text!r} is not a set of bars. Write count, d and diameter in mm, as 3d20 or 3d20+1d14.")
        count, diameter = int(match[1]), int(match[2])
        if not count:
            raise InputError(f"{text!r} has a group of no bars. Give it a count of 1 or more, or leave it out.")
        if diameter not in DIAMETERS:
            sizes = ", ".join(map(str, DIAMETERS))
            raise InputError(f"{text!r} asks for bars of {diameter} mm, which are not made. Use one of {sizes}.")
        groups.append((count, diameter))
    return tuple(groups)


def _numbers(match: re.Match[str]) -> list[float]:
    return [float(number.replace(",", ".")) for number in match.groups()]
