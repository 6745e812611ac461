"""The construction drawings. A sheet is described once, in `primitives`; `dxf` and `pdf` write it out."""

from rcdraw.sheets.composer import compose
from rcdraw.sheets.sheet import Sheet

__all__ = ["Sheet", "compose"]
