"""The choices that change the form of the IFC outputs, and nothing in the design."""

from dataclasses import dataclass
from typing import Literal

Schema = Literal["IFC2X3", "IFC4", "IFC4X3"]


@dataclass(frozen=True)
class IfcOptions:
    schema: Schema = "IFC4"
    bars_only: bool = False
    """Leave the concrete out."""
    bar_sets: bool = False
    """One element for all the bars of a mark in a member, instead of one for each bar."""
