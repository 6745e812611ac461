"""Running the writers of the outputs, on two cores when the job is large."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from rcdraw.process.child import Lost, can_start, child, cores
from rcdraw.process.collector import seldom_collected
from rcdraw_design.progress import tracked

if TYPE_CHECKING:
    from rcdraw.model import Design
    from rcdraw.output.kinds import Output

LARGE = 2500
"""With fewer bars, a second process costs about as much as it saves."""
SLOWEST = ("report", "ifc", "results")
"""The other process begins with these kinds, so that only short tasks are left to share at the end."""


@seldom_collected()
def render(design: "Design", outputs: Sequence["Output"], stage: Path) -> None:
    large = sum(bars.count for bars in design.cage.bars) >= LARGE
    divisible = len(outputs) > 1 and not all(output.composes for output in outputs)
    if large and divisible and cores() > 1 and can_start():
        _render_in_two(design, outputs, stage)
    else:
        for output in tracked(outputs, "Writing"):
            _write(design, output, stage)


def _write(design: "Design", output: "Output", stage: Path) -> None:
    module, function = output.writer.split(":")
    path = stage / output.name
    if not path.suffix:
        path.mkdir()
    subject = import_module("rcdraw.sheets").compose(design) if output.from_sheets else design
    getattr(import_module(module), function)(subject, path)


def _render_in_two(design: "Design", outputs: Sequence["Output"], stage: Path) -> None:
    """All that needs the sheets stays here, where they are composed once. The rest goes to whoever is free first."""
    rank = {kind: place for place, kind in enumerate(SLOWEST)}
    shared = sorted((each for each in outputs if not each.composes), key=lambda each: rank.get(each.kind, len(rank)))
    # No writer reads the layout, which is a third of what there would be to send.
    sent = replace(design, layout=None)
    with tempfile.TemporaryDirectory(dir=stage.parent) as name, ExitStack() as stack:
        board, finished = Path(name), iter(list["Output"]())
        # A machine that cannot start a process leaves everything to us.
        with suppress(OSError):
            finished = stack.enter_context(child(_write_unclaimed, sent, shared, stage, board))
        for output in tracked(outputs, "Writing"):
            if output.composes:
                _write(design, output, stage)
        theirs = set(shared) - set(_write_unclaimed(design, shared[::-1], stage, board))
        with suppress(Lost):
            while theirs:
                theirs.remove(next(finished))
        # Only a process that was killed, as for lack of memory, leaves any.
        for output in theirs:
            _write(design, output, stage)


def _write_unclaimed(design: "Design", outputs: Sequence["Output"], stage: Path, board: Path) -> Iterator["Output"]:
    for output in outputs:
        if _claim(board / output.name):
            _write(design, output, stage)
            yield output


def _claim(ticket: Path) -> bool:
    """Of two processes that make the same folder, one fails."""
    try:
        ticket.mkdir()
    except FileExistsError:
        return False
    return True
