"""Runs the geometry kernel in a process of its own, so that a shape which crashes or hangs it costs only that shape."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path

from rcdraw.imports.ifc.records import Contents, Mesh, Record
from rcdraw.process.child import Lost, can_start, child
from rcdraw_design.errors import InputError

PATIENCE = 60.0
"""Seconds, and one more for each megabyte of the file, after which the kernel is taken to hang."""
MOST_CRASHES = 20


def read_isolated(path: Path, vouched: Sequence[str]) -> tuple[Contents, dict[int, Mesh | str]]:
    """The contents, and by the index of each item that needs it, its mesh or why it has none."""
    contents, meshes = None, dict[int, Mesh | str]()
    patience = PATIENCE + path.stat().st_size / 2**20
    for _ in range(MOST_CRASHES):
        arguments, current = (path, vouched, max(meshes, default=-1) + 1), None
        try:
            with (
                child(work, *arguments, patience=patience) if can_start() else nullcontext(work(*arguments)) as records
            ):
                for record in records:
                    if isinstance(record, Contents):
                        contents = record
                    elif isinstance(record, int):
                        current = record
                    elif current is not None:
                        meshes[current], current = record, None
        except Lost as lost:
            if current is None:
                break
            meshes[current] = f"the geometry kernel {lost} on its shape"
        else:
            assert contents is not None
            return contents, meshes
    raise InputError(f"{path}: the model is damaged, and the IFC library fails on it. Export it again.")


def work(path: Path, vouched: Sequence[str], first: int) -> Iterator[Record]:
    """Only the other process loads the library."""
    from rcdraw.imports.ifc.extract import records

    return records(path, vouched, first)
