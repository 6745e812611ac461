"""What the design assumes, what it leaves unchecked, and what its symbols mean."""

import re

from rcdraw.report.book import Book
from rcdraw.report.notation import maths
from rcdraw.report.subject import Subject, typeset
from rcdraw.report.table import Column, side_by_side
from rcdraw.text.wording import omission_texts
from rcdraw_design.checking.checks import Calc
from rcdraw_symbols import words

SCOPES = ("general", "analysis", "beam", "column", "joint", "wall")
MOST_MEMBERS = 40
EQUILIBRIUM = ("ψ", "κ", "x", "εc", "yG", "Icr", "M")
"""Symbols that the report itself brings in."""


def write_assumptions(book: Book, subject: Subject) -> None:
    say = subject.say
    book.heading(0, say("assumptions.chapter"))
    book.heading(1, say("omissions"), ["omissions"])
    book.paragraph(say("omissions.text"), lead=True)
    topics = omission_texts(subject.design.not_checked, subject.language)
    book.bullets(
        f"{text}: {subject.listing(own, MOST_MEMBERS)}." if own else f"{text}." for text, own in topics.items()
    )
    book.heading(1, say("assumptions"))
    present = {"general", *(check.rule.partition(".")[0] for check in subject.design.checks)}
    present = present | {"analysis"} if subject.project.analysis else present
    absent = _absent(subject)
    texts = {key: text for key, text in words("assumptions", subject.language).items() if not key.endswith(absent)}
    for scope in (scope for scope in SCOPES if scope in present):
        if own := [typeset(text) for key, text in texts.items() if _applies(key, scope, subject.project.basis.code)]:
            book.label(say(f"scope.{scope}"))
            book.bullets(own)
    book.heading(1, say("reading"))
    book.bullets(say(f"reading.{key}") for key in ("ratio", "units", "axes", "groups", "colours", "members"))


def _absent(subject: Subject) -> tuple[str, ...]:
    """The ends of the keys of assumptions about things that this structure does not have."""
    members = subject.structure.members.values()
    has = {
        ".round": any(member.profile.round for member in members),
        ".flange": any(member.profile.flange for member in members),
        ".secondary": any(member.secondary for member in members),
        ".hangers": any(span.loads for line in subject.frame.lines for span in line.spans),
    }
    return tuple(ending for ending, present in has.items() if not present)


def _applies(key: str, scope: str, code: str) -> bool:
    """A key is `scope.name`, or `scope@code+code.name` where it holds for some editions only."""
    own, _, codes = key.partition(".")[0].partition("@")
    return own == scope and (not codes or code in codes.split("+"))


def write_glossary(book: Book, subject: Subject) -> None:
    """Only the symbols that the checks of this design use."""
    used = set(EQUILIBRIUM if subject.structure.beams else ())
    forms = {(side.symbol, side.expression): side for c in subject.design.checks for side in (c.demand, c.capacity)}
    for calc in forms.values():
        used |= symbols_of(calc)
    entries = [
        (maths(name), subject.glossary[name]) for name in sorted(used & set(subject.glossary), key=_alphabetical)
    ]
    book.turn()
    book.heading(0, subject.say("glossary"))
    book.paragraph(subject.say("glossary.text"), lead=True)
    side_by_side(book, [Column("", 15, "left"), Column("", 72, "left")], entries, 6.5)


def symbols_of(calc: Calc) -> set[str]:
    """As the glossary lists them: a limit goes under the quantity that it limits."""
    names = (name.replace("_", ",") for name in (calc.symbol, *calc.inputs))
    own = {re.sub(r"^\((.*)\)$", r"\1", re.sub(r",?(min|max|lim)$", "", name)) for name in names}
    return own.union(*map(symbols_of, calc.steps))


def _alphabetical(name: str) -> tuple[str, str]:
    return name.lstrip("(").lower(), name
