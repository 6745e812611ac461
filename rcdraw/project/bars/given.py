"""The keys of `[bars]` that apply to one member, and where each was typed."""

from dataclasses import dataclass, field
from typing import Any

from rcdraw.project.document import Document
from rcdraw.reading.problems import Problems
from rcdraw.text.notation import Stirrups


@dataclass
class Given:
    """The keys of one member, laid over those of its line or stack."""

    document: Document
    problems: Problems
    values: dict[str, tuple[Any, str]] = field(default_factory=dict)
    """With the name of the table that each came from."""

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key, (None, ""))[0]

    def refuse(self, key: str, message: str, *inner: int) -> None:
        self.problems.add(self.document.place("bars", self.values[key][1], key, *inner), message)


def one_kind(given: Given, key: str) -> tuple[int, int | None] | None:
    """The diameter and the legs that the zones of some links share."""
    zones: list[Stirrups] = [zone for zone in given[key] or () if zone]
    diameters, legs = {zone.diameter for zone in zones}, {zone.legs for zone in zones if zone.legs}
    if len(diameters) > 1 or len(legs) > 1:
        given.refuse(key, "the zones of one member differ in pitch alone. Give them one diameter and one set of legs.")
    return (max(diameters), max(legs, default=None)) if zones else None
