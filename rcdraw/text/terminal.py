"""What all texts for the terminal share."""

from collections.abc import Sequence

from rcdraw.options.presentation import Language

LANGUAGE: Language = "en"


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    """`sides` has `<` or `>` for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    cells = (zip(row, sides, widths, strict=True) for row in rows)
    return ["".join(f"  {cell:{side}{width}}" for cell, side, width in row).rstrip() for row in cells]
