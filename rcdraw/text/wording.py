"""Checks and omissions in words."""

from collections.abc import Iterable

from rcdraw.options.presentation import Language
from rcdraw_design.checking.checks import Check, Omission, figure
from rcdraw_symbols import words


def rule_text(check: Check, language: Language) -> str:
    return words("rules", language)[check.rule]


def place_text(check: Check, language: Language) -> str:
    places = words("places", language)
    parts = [places[key] for key in check.place.split()]
    if check.at is not None:
        parts.append(f"x = {check.at / 1000:.2f} m")
    return ", ".join(parts)


def cure_text(check: Check, language: Language) -> str:
    if check.cure is None:
        return ""
    values = {name: value if isinstance(value, str) else figure(value) for name, value in check.cure.values.items()}
    return words("cures", language)[check.cure.key].format(**values)


def omission_text(omission: Omission, language: Language) -> str:
    return words("omissions", language)[omission.topic]


def omission_texts(omissions: Iterable[Omission], language: Language) -> dict[str, list[str]]:
    """Each once, with its members."""
    topics: dict[str, list[str]] = {}
    for omission in omissions:
        topics.setdefault(omission_text(omission, language), []).extend(omission.members)
    return topics
