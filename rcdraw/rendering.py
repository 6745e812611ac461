"""Running the writers of the outputs, on two cores when the job is large."""

import os
import pickle
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rcdraw.child import Lost, can_start, child

if TYPE_CHECKING:
    from rcdraw.model import Design
    from rcdraw.output import Output

LARGE = 2500
"""With fewer bars, a second process costs about as much as it saves."""

Task = Callable[[], None]


def render(design: "Design", outputs: Sequence["Output"], stage: Path) -> None:
    large = sum(bars.count for bars in design.cage.bars) >= LARGE
    divisible = len(outputs) > 1 or not Path(outputs[0].name).suffix
    if large and divisible and _cores() > 1 and can_start():
        _render_in_two(design, outputs, stage)
    else:
        for task in _tasks(design, outputs, stage, lambda: _composed(design, outputs)):
            task()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _composed(design: "Design", outputs: Sequence["Output"]) -> Sequence[Any]:
    return import_module("rcdraw.sheets").compose(design) if any(output.from_sheets for output in outputs) else ()


def _tasks(
    design: "Design", outputs: Sequence["Output"], stage: Path, compose: Callable[[], Sequence[Any]]
) -> Iterator[Task]:
    """The same series in every process: what needs no sheets, whole sets of sheets, then single sheets."""
    yield from (partial(_write, output, design, stage) for output in outputs if not output.from_sheets)
    sheets = compose()
    for output in sorted(outputs, key=lambda output: not Path(output.name).suffix):
        if output.from_sheets:
            parts = [sheets] if Path(output.name).suffix else [[sheet] for sheet in sheets]
            yield from (partial(_write, output, part, stage) for part in parts)


def _write(output: "Output", subject: object, stage: Path) -> None:
    module, function = output.writer.split(":")
    path = stage / output.name
    if not path.suffix:
        path.mkdir(exist_ok=True)
    getattr(import_module(module), function)(subject, path)


def _render_in_two(design: "Design", outputs: Sequence["Output"], stage: Path) -> None:
    """We compose the sheets while the other process writes. Then each takes whichever task is free next."""
    with tempfile.TemporaryDirectory(dir=stage.parent) as name, ExitStack() as stack:
        board, finished = Path(name), iter(list[int]())
        # A machine that cannot start a process leaves all the tasks to us.
        with suppress(OSError):
            finished = stack.enter_context(child(_assist, design, outputs, stage, board))
        sheets = _composed(design, outputs)
        (board / "draft").write_bytes(pickle.dumps(sheets, pickle.HIGHEST_PROTOCOL))
        (board / "draft").replace(board / "sheets")
        theirs = {}
        for number, task in enumerate(_tasks(design, outputs, stage, lambda: sheets)):
            if _claim(board, number):
                task()
            else:
                theirs[number] = task
        with suppress(Lost):
            while theirs:
                del theirs[next(finished)]
        # Only a process that was killed, as for lack of memory, leaves any.
        for task in theirs.values():
            task()


def _assist(design: "Design", outputs: Sequence["Output"], stage: Path, board: Path) -> Iterator[int]:
    """The other process. Yields the number of each task that it has done."""

    def handed_over() -> Sequence[Any]:
        while board.exists() and not (board / "sheets").exists():
            time.sleep(0.05)
        return pickle.loads((board / "sheets").read_bytes())

    for number, task in enumerate(_tasks(design, outputs, stage, handed_over)):
        if _claim(board, number):
            task()
            yield number


def _claim(board: Path, number: int) -> bool:
    """Of two processes that make the same folder, one fails."""
    try:
        (board / str(number)).mkdir()
    except FileExistsError:
        return False
    return True
