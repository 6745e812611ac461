"""Symbols with their subscripts, numbers as an engineer writes them, and the width of both.

A text is plain, except that what stands between `DOWN` and `UP` is a subscript. The two are Unicode noncharacters, so
nothing that a user types is ever markup.
"""

import math
import re
from functools import lru_cache

from rcdraw.sheets.fonts import CAP_HEIGHT, text_width
from rcdraw.text.plaintext import printable
from rcdraw_design.checking.checks import Calc, Check, figure

DOWN, UP = "\ufdd0", "\ufdd1"
SUBSCRIPT = 0.74
"""Its size, as a share of the text's."""
MM_PER_POINT = 25.4 / 72
FUNCTIONS = ("min", "max", "abs", "cot", "tan", "sin", "cos", "ln", "log", "exp")

_LETTER = "A-Za-zΑ-ω"
_TAIL = f"[{_LETTER}0-9]+(?:,[{_LETTER}0-9]+)*"
NAME = re.compile(rf"(?<=\))(?:min|max|lim)\b|[{_LETTER}]'?(?:,?{_TAIL})?")
_PARTS = re.compile(rf"([ΣΔ]?[{_LETTER}]'?),?(.*)")
_INPUT = re.compile(r"(/?)\{([^}]+)\}([²³^]?)")
_ABSOLUTE = re.compile(r"abs\(((?:[^()]|\([^()]*\))*)\)")
_POWERS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@lru_cache(maxsize=4096)
def maths(text: str) -> str:
    """`VRsd = 0.9·d·Asw/s`, with all but the first letter of each symbol as its subscript."""

    def lowered(match: re.Match[str]) -> str:
        name = match[0]
        if match.string[: match.start()].endswith(")") and name in ("min", "max", "lim"):
            return f"{DOWN}{name}{UP}"
        parts = _PARTS.fullmatch(name)
        if parts is None or not parts[2] or name.startswith(FUNCTIONS):
            return name
        return f"{parts[1]}{DOWN}{parts[2]}{UP}"

    return NAME.sub(lowered, _signs(text))


def number(value: float) -> str:
    """Millions are written as such, so that a moment in Nmm reads as its kNm."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "−∞" if value < 0 else "?"
    if abs(value) < 1e6:
        return figure(0.0 if abs(value) < 1e-9 else value).replace("-", "−")
    power = 3 * int(math.log10(abs(value)) // 3)
    return f"{value / 10**power:.5g}·10{str(power).translate(_POWERS)}".replace("-", "−")


def fixed(value: float, places: int = 0) -> str:
    return f"{round(value, places) + 0.0:.{places}f}".replace("-", "−") if math.isfinite(value) else number(value)


def substituted(calc: Calc) -> str:
    """The expression with its numbers put in."""

    def put(match: re.Match[str]) -> str:
        text = number(calc.inputs[match[2]])
        loose = text.startswith("−") or ("·" in text and bool(match[1] or match[3]))
        return f"{match[1]}({text}){match[3]}" if loose else f"{match[1]}{text}{match[3]}"

    return _signs(_INPUT.sub(put, calc.expression))


def _signs(text: str) -> str:
    """Whole powers raised, and bars for an absolute value."""
    text = re.sub(r"\^([3-9])(?![\d.])", lambda power: power[1].translate(_POWERS), text)
    return _ABSOLUTE.sub(r"|\1|", text)


def amount(check: Check, value: float) -> str:
    """One side of a check, with its unit."""
    shown, unit = check.shown(value)
    return f"{number(shown)}\u00a0{unit}" if unit else number(shown)


def ratio_text(check: Check) -> str:
    """A failure never reads 1.00."""
    if check.passed:
        return f"{check.ratio:.2f}"
    return fixed(max(check.ratio, 1.01), 2 if check.ratio < 100 else 0)


@lru_cache(maxsize=65536)
def runs(text: str) -> tuple[str, ...]:
    """Its pieces, of which every second one is a subscript. Control characters and no-break spaces become spaces."""
    return tuple(map(printable, re.split(f"[{DOWN}{UP}]", text)))


@lru_cache(maxsize=65536)
def _ems(text: str) -> float:
    return sum(text_width(run, CAP_HEIGHT) * (SUBSCRIPT if i % 2 else 1) for i, run in enumerate(runs(text)))


def width(text: str, size: float) -> float:
    """In mm, for a size in points."""
    return _ems(text) * size * MM_PER_POINT


def wrapped(text: str, size: float, room: float) -> list[str]:
    """Lines no wider than `room`. A word is broken only if it is too long for a line of its own."""
    if width(text, size) <= room:
        return [text]
    lines, used, space = [""], 0.0, width(" ", size)
    for word in filter(None, text.split(" ")):
        for index, piece in enumerate([word] if width(word, size) <= room else _pieces(word, size, room)):
            gap = " " if lines[-1] and not index else ""
            used += width(piece, size) + space * len(gap)
            if used > room and lines[-1]:
                lines.append(piece)
                used = width(piece, size)
            else:
                lines[-1] += gap + piece
    return lines


def _pieces(word: str, size: float, room: float) -> list[str]:
    """The factors of a long product, or else the letters."""
    factors = re.split(r"(?<=[·/-])(?!10[⁰-⁹¹])", word)
    if all(width(factor, size) <= room for factor in factors):
        return factors
    return re.findall(f"{DOWN}[^{UP}]*{UP}|.", word, flags=re.DOTALL)


def clipped(text: str, size: float, room: float) -> str:
    """On one line, with an ellipsis for what does not fit."""
    if width(text, size) <= room:
        return text
    return wrapped(text, size, max(room - width("…", size), 0.0))[0] + "…"
