"""The choices that change how the outputs look, and nothing in the design."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from rcdraw.options.ifc import IfcOptions
from rcdraw.options.rates import Rates
from rcdraw.output.register import Register

Language = Literal["it", "en"]
Detail = Literal["governing", "full"]


@dataclass(frozen=True)
class Office:
    """What an office puts in place of our house style."""

    template: Path | None = None
    """A DXF of its title block."""
    logo: Path | None = None
    prefix: str = "S"
    """Of the numbers of the sheets."""
    layers: Mapping[str, str] = field(default_factory=dict)
    """Its name for each of ours."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """Patterns, by the key of the wording."""


@dataclass(frozen=True)
class Presentation:
    """How the outputs look."""

    language: Language = "it"
    paper: str = "A1"
    title_block: Mapping[str, str] = field(default_factory=dict)
    """Any of client, site, designer, site_engineer, stage and date, and the office's own fields."""
    report: Detail = "governing"
    """Which checks the report writes out with their working."""
    ifc: IfcOptions = field(default_factory=IfcOptions)
    office: Office = Office()
    previous: Register | None = None
    """Of the issue that these outputs revise."""
    prices: Rates | None = None
    co2: Rates | None = None
