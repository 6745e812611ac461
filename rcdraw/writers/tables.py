"""What the tabular outputs share."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

from rcdraw.model import Design
from rcdraw.text.plaintext import inert

Cell = str | float


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)


def failing_hosts(design: Design) -> set[str]:
    """The beam lines and stacks in which some check fails."""
    failed = {check.member for check in design.failures}
    assemblies = design.project.frame.assemblies.items()
    return {name for name, host in assemblies if name in failed or any(m.name in failed for m in host.members)}
