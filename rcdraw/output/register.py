"""What one issue of the outputs leaves for the next to be compared with: the contents of `revision.json`."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Literal

LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]


@dataclass(frozen=True)
class Listed:
    """The bars of one mark in one beam line or stack."""

    member: str
    mark: int
    role: str
    diameter_mm: int
    length_mm: int
    count: int
    mass_kg: float
    extent_mm: tuple[int, int]
    """Along the line, or up the stack."""


@dataclass(frozen=True)
class Change:
    old: Listed | None
    new: Listed | None

    @property
    def kind(self) -> Literal["added", "removed", "changed"]:
        return "changed" if self.old and self.new else "added" if self.new else "removed"

    @property
    def member(self) -> str:
        return next(bars.member for bars in (self.new, self.old) if bars)

    @property
    def gain(self) -> float:
        """kg"""
        return (self.new.mass_kg if self.new else 0.0) - (self.old.mass_kg if self.old else 0.0)


@dataclass(frozen=True)
class Issued:
    """A sheet as it was last sent out."""

    number: int
    revision: str
    date: str
    digest: str
    """Of all that it shows but its revision, its date and the number of sheets. Empty once it is withdrawn."""
    contents: tuple[str, ...]
    """The keys of its blocks."""


@dataclass(frozen=True)
class Register:
    revision: str
    """Of the list of bars."""
    marks: Mapping[str, int]
    """Every mark ever given, by its shape, so that none is given twice."""
    bars: tuple[Listed, ...]
    sheets: tuple[Issued, ...]
    changes: tuple[Change, ...] = ()
    """Those that led to its letter."""


def next_letter(revision: str) -> str:
    """A after nothing, then on to Z, AA, AB; I and O are left out, as they read like figures."""
    if not revision:
        return LETTERS[0]
    if revision[-1] == LETTERS[-1]:
        return next_letter(revision[:-1]) + LETTERS[0]
    return revision[:-1] + LETTERS[LETTERS.index(revision[-1]) + 1]
