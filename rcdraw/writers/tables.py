"""What the tabular outputs share."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from rcdraw.model import Design

Cell = str | float

_FORMULA = re.compile(r"(?![+-]\d+([.,]\d+)?\Z)\s*[=+@-]")


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows([_inert(cell) for cell in row] for row in rows)


def _inert(cell: Cell) -> Cell:
    """A spreadsheet would run a name such as `=A1` as a formula. A storey called `-1` is harmless."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def printable(text: str) -> str:
    """On one line, without control characters."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def failing_hosts(design: Design) -> set[str]:
    """The beam lines and stacks in which some check fails."""
    failed = {check.member for check in design.failures}
    assemblies = design.project.frame.assemblies.items()
    return {name for name, host in assemblies if name in failed or any(m.name in failed for m in host.members)}
