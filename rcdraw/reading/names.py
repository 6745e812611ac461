"""Names as people type them, and as a message shows them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from rcdraw.reading.italian import meanings
from rcdraw.text.plaintext import printable

_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")
_PRIMES = dict.fromkeys(map(ord, "’′"), "'")
_PLAIN = _DASHES | _PRIMES


def tidy(text: str) -> str:
    """Without stray spaces, invisible characters, and a word processor's dashes and apostrophes."""
    return " ".join(unicodedata.normalize("NFC", printable(text)).translate(_PLAIN).split())


@lru_cache(maxsize=50_000)
def fold(name: str) -> str:
    """What two spellings of one name have in common."""
    return tidy(name).replace(" ", "").casefold()


def key(word: object) -> str:
    """The same for a heading, a unit or another program's keyword, in which punctuation does not count either."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(word or ""))).casefold()


def natural(text: str) -> list[str]:
    """A key that sorts 9 before 10."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", text)]


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests the closest of the known names; empty when none is close."""
    match = closest(name, known)
    return f"Did you mean {match}?" if match else ""


def closest(name: str, known: Iterable[str]) -> str:
    spellings = {fold(candidate): candidate for candidate in known}
    if fold(name) not in spellings and (match := translated(name, spellings.values())):
        return match
    matches = difflib.get_close_matches(fold(name)[:100], spellings, n=1)
    return spellings[matches[0]] if matches else ""


def translated(name: str, known: Iterable[str]) -> str:
    """The known name that an Italian one stands for, whatever unit follows either; or else nothing."""
    ours = meanings(re.split(r"[\W_]", tidy(name).casefold())[0])
    return next((candidate for candidate in known if ours and fold(candidate).partition("_")[0] in ours), "")


def listing(names: Iterable[str], most: int = 8) -> str:
    every = list(names)
    rest = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + rest


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to write an integer of thousands of digits.
        return "this value"
    return text if len(text) <= 60 else text[:57] + "..."
