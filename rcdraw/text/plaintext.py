"""A user's text, made safe to show: what several formats need alike."""

import re
import unicodedata

_FORMULA = re.compile(r"(?:\A(?![+-]\d+(?:[.,]\d+)?\Z)|(?<=;))(?=[\s\"]*[=+@-])")
"""Where a spreadsheet would find one to begin. An Italian Excel starts a cell after each semicolon."""


def printable(text: str) -> str:
    """On one line, without control characters, invisible marks, or codes that stand for no letter."""
    return text if text.isprintable() else "".join(map(_shown, text))


def _shown(letter: str) -> str:
    if letter.isprintable():
        return letter
    category = unicodedata.category(letter)
    return "" if category == "Cf" else " " if category in ("Cc", "Zs", "Zl", "Zp") else "\ufffd"


def inert(text: str) -> str:
    """For a CSV file, where a name such as `=A1` would be run as a formula. Numbers such as `-1` are harmless."""
    return _FORMULA.sub("'", printable(text))


def romanised(letter: str) -> str:
    """The nearest in ASCII. Only an accent that stands alone gives nothing."""
    from anyascii import anyascii

    return anyascii(letter) or ("" if unicodedata.category(letter) == "Mn" else "?")
