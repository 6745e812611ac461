"""A progress bar for long work. It is drawn on a terminal only, and leaves nothing behind."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from rcdraw_design.progress import Watcher, watched

PATIENCE = 1.0
"""Seconds of work before a bar appears."""


@contextmanager
def progress_bar() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    with ExitStack() as stack:
        start, bars = time.monotonic(), list[Watcher]()
        running: dict[str, tuple[str, int, int]] = {}

        def watcher(work: str, done: int, total: int) -> None:
            running[work] = work, done, total
            if done == total:
                del running[work]
            if not bars and time.monotonic() - start >= PATIENCE:
                bars.append(stack.enter_context(_bar(start)))
            # When an inner loop ends, the one around it shows again.
            for bar in bars:
                bar(*next(reversed(running.values()), (work, done, total)))

        with watched(watcher):
            yield


@contextmanager
def _bar(start: float) -> Iterator[Watcher]:
    """Its clock runs on through a long step, so that the work does not seem to hang."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, ProgressColumn, Task

    class Clock(ProgressColumn):
        def render(self, task: Task) -> str:
            return f"{time.monotonic() - start:.0f} s"

    columns = "{task.description:<22}", BarColumn(), MofNCompleteColumn(), Clock()
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as progress:
        task = progress.add_task("", visible=False)
        yield lambda work, done, total: progress.update(
            task, description=work, completed=done, total=total, visible=True
        )
