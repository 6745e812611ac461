"""What the terminal says about the files that were written."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from rcdraw.model import Project
from rcdraw.output.delivery import Delivery
from rcdraw.reading.names import listing


def delivery_lines(delivery: Delivery, folder: Path) -> list[str]:
    lines = [f"Wrote to {folder}: {_outputs(delivery.written, folder)}"]
    if delivery.older:
        lines.append(f"Left from an earlier build, and perhaps out of date: {_outputs(delivery.older, folder)}")
    return lines + [f"Kept a file of yours that was in the way as {path}" for path in delivery.set_aside]


def lettering_lines(delivery: Delivery, texts: Iterable[str]) -> list[str]:
    """Says which letters of the user's texts the PDFs could not print."""
    from rcdraw.sheets.fonts import lacking, printed

    if not any(path.suffix == ".pdf" for path in delivery.written) or not (letters := lacking(" ".join(texts))):
        return []
    spelt = listing(f"{letter} as {printed(letter)}" for letter in letters)
    return [f"The font of the PDFs lacks some of your letters. They are printed in Latin ones: {spelt}."]


def typed_texts(project: Project) -> list[str]:
    """Those that the PDFs show."""
    presentation, structure = project.presentation, project.frame.structure
    return [
        project.name,
        *presentation.title_block.values(),
        *presentation.office.labels.values(),
        *structure.members,
        *(storey.name for storey in structure.storeys),
        *(name for name, _ in (*structure.grid_x, *structure.grid_y)),
        *(combination.name for combination in project.forces.combinations),
    ]


def _outputs(paths: Sequence[Path], folder: Path) -> str:
    tops = (path.relative_to(folder).parts for path in paths)
    return ", ".join(dict.fromkeys(parts[0] + "/" * (len(parts) > 1) for parts in tops))
