"""The choices that change how the outputs look, and nothing in the design."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from rcdraw.ifc_options import IfcOptions

Language = Literal["it", "en"]
Detail = Literal["governing", "full"]


@dataclass(frozen=True)
class Presentation:
    """How the outputs look."""

    language: Language = "it"
    paper: str = "A1"
    title_block: Mapping[str, str] = field(default_factory=dict)
    """Any of client, site, designer, site_engineer, stage and date."""
    report: Detail = "governing"
    """Which checks the report writes out with their working."""
    ifc: IfcOptions = field(default_factory=IfcOptions)
