"""Names as people type them, and as a message shows them."""

import difflib
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from rcdraw.plaintext import printable

_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")


def tidy(text: str) -> str:
    """Without stray spaces, invisible characters and a word processor's dashes."""
    return " ".join(unicodedata.normalize("NFC", printable(text)).translate(_DASHES).split())


@lru_cache(maxsize=50_000)
def fold(name: str) -> str:
    """What two spellings of one name have in common."""
    return tidy(name).replace(" ", "").casefold()


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests the closest of the known names; empty when none is close."""
    match = closest(name, known)
    return f"Did you mean {match}?" if match else ""


def closest(name: str, known: Iterable[str]) -> str:
    spellings = {fold(candidate): candidate for candidate in known}
    matches = difflib.get_close_matches(fold(name)[:100], spellings, n=1)
    return spellings[matches[0]] if matches else ""


def listing(names: Iterable[str], most: int = 8) -> str:
    every = list(names)
    rest = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + rest


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
