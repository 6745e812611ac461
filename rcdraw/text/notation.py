"""Sizes and bars as an engineer writes them: `30x50`, `Ø40`, `3d20+1d14`, `Ø8/15`."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from rcdraw.reading.limits import LARGEST_CM, PITCHES, SMALLEST_CM, THICKEST_CM
from rcdraw.reading.names import quoted, tidy
from rcdraw_design.errors import InputError
from rcdraw_design.model.materials import DIAMETERS
from rcdraw_design.model.structure import Profile

# Beside Ø and its lookalikes: the f that the Symbol font shows as φ, and AutoCAD's code.
_DIAMETER = r"(?:[dføɸ⌀∅φϕф]|fi|phi|%%c)"
_NUMBER = r"(\d{1,9}(?:[.,]\d+)?)"
_RECTANGLE = re.compile(rf"{_NUMBER}\s*[x×*]\s*{_NUMBER}")
_CIRCLE = re.compile(rf"{_DIAMETER}\s*{_NUMBER}")
_BARS = re.compile(rf"(\d{{1,3}})\s*{_DIAMETER}\s*(\d{{1,3}})")
_STIRRUPS = re.compile(rf"{_DIAMETER}\s*(\d{{1,3}})\s*/\s*{_NUMBER}(?:\s*[x×]\s*(\d\d?)|\s+(\d\d?)\s*(?:br\.?|legs))?")


class Stirrups(NamedTuple):
    diameter: int
    pitch: float
    """mm"""
    legs: int | None = None
    """None when they were not written."""


def parse_size(text: str) -> Profile:
    """Width by depth (`30x50`) or a diameter (`Ø40`, `d40`), in cm."""
    plain = tidy(text).lower()
    match = _RECTANGLE.fullmatch(plain) or _CIRCLE.fullmatch(plain)
    if not match:
        raise InputError(f"{quoted(text)} is not a size. Write width x depth in cm, as 30x50, or a diameter, as d40.")
    sides = _numbers(match)
    if not SMALLEST_CM <= min(sides) < THICKEST_CM or max(sides) > LARGEST_CM:
        raise InputError(
            f"{quoted(text)} is not a likely size in cm. Write it in cm, as 30x50: the smaller side from "
            f"{SMALLEST_CM} to under {THICKEST_CM}, the larger up to {LARGEST_CM}."
        )
    return Profile(round(sides[0] * 10, 6), round(sides[-1] * 10, 6), round=len(sides) == 1)


def parse_width(text: str) -> float:
    """The width in mm of `30`, or of `30x50`."""
    plain = tidy(text).lower()
    match = re.fullmatch(_NUMBER, plain) or _RECTANGLE.fullmatch(plain)
    if not match or not SMALLEST_CM <= _numbers(match)[0] < THICKEST_CM:
        raise InputError(
            f"{quoted(text)} is not a width. Write it in cm, as 30, from {SMALLEST_CM} to under {THICKEST_CM}."
        )
    return round(_numbers(match)[0] * 10, 6)


def parse_flange(text: str) -> tuple[float, float]:
    """The whole width and the depth, in mm, of a flange written in cm (`80x12`)."""
    match = _RECTANGLE.fullmatch(tidy(text).lower())
    if not match or not 0 < min(_numbers(match)) <= max(_numbers(match)) <= LARGEST_CM:
        raise InputError(f"{quoted(text)} is not a flange. Write its whole width x its depth in cm, as 80x12.")
    width, depth = _numbers(match)
    return width * 10, depth * 10


def parse_bars(text: str) -> tuple[tuple[int, int], ...]:
    """The count and the diameter in mm of each group of `3d20+1d14`, in the order written."""
    groups = []
    for part in tidy(text).lower().split("+"):
        match = _BARS.fullmatch(part.strip())
        if not match:
            raise InputError(
                f"{quoted(text)} is not a set of bars. Write count, d and diameter in mm, as 3d20 or 3d20+1d14."
            )
        count, diameter = int(match[1]), int(match[2])
        if not count:
            raise InputError(f"{quoted(text)} has a group of no bars. Give it a count of 1 or more, or leave it out.")
        groups.append((count, _made(diameter, text)))
    return tuple(groups)


def parse_stirrups(text: str) -> Stirrups:
    """A diameter in mm and a pitch in cm (`Ø8/15`), then perhaps the legs (`d8/15x4`, `Ø8/15 4br`)."""
    match = _STIRRUPS.fullmatch(tidy(text).lower())
    if not match:
        raise InputError(
            f"{quoted(text)} is not a stirrup. Write d, diameter in mm, / and pitch in cm, as d8/15, "
            "or d8/15x4 for four legs."
        )
    diameter, pitch, legs = _made(int(match[1]), text), float(match[2].replace(",", ".")), match[3] or match[4]
    if not max(diameter, PITCHES[0]) <= pitch * 10 <= PITCHES[1]:
        low, high = (limit / 10 for limit in PITCHES)
        raise InputError(f"{quoted(text)} has no likely pitch. Write it in cm, as d8/15, from {low:g} to {high:g}.")
    if legs and not int(legs):
        raise InputError(f"{quoted(text)} has no legs. Give it 1 or more, or leave the count out.")
    return Stirrups(diameter, round(pitch * 10, 6), int(legs) if legs else None)


def parse_links(text: str) -> Stirrups:
    """As `parse_stirrups`, or a diameter alone (`Ø8`), whose pitch is then zero."""
    if match := re.fullmatch(rf"{_DIAMETER}\s*(\d{{1,3}})", tidy(text).lower()):
        return Stirrups(_made(int(match[1]), text), 0.0)
    return parse_stirrups(text)


def write_bars(groups: Iterable[tuple[int, int]]) -> str:
    return "+".join(f"{count}d{diameter}" for count, diameter in groups)


def write_stirrups(diameter: int, pitch: float, legs: int | None = None) -> str:
    return f"d{diameter}/{pitch / 10:g}" + (f"x{legs}" if legs else "")


def _made(diameter: int, text: str) -> int:
    if diameter not in DIAMETERS:
        sizes = ", ".join(map(str, DIAMETERS))
        raise InputError(f"{quoted(text)} asks for bars of {diameter} mm, which are not made. Use one of {sizes}.")
    return diameter


def _numbers(match: re.Match[str]) -> list[float]:
    return [float(number.replace(",", ".")) for number in match.groups()]
