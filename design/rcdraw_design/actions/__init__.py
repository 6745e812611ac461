"""From load cases to combinations, and what the combinations say about the structure as a whole."""

from rcdraw_design.actions.cases import CaseKind, Category, LoadCase
from rcdraw_design.actions.combinations import combine

__all__ = ["CaseKind", "Category", "LoadCase", "combine"]
