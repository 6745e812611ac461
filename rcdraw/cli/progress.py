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

        def watcher(work: str, done: int, total: int) -> None:
            if not bars and time.monotonic() - start >= PATIENCE:
                bars.append(stack.enter_context(_bar()))
            for bar in bars:
                bar(work, done, total)

        with watched(watcher):
            yield


@contextmanager
def _bar() -> Iterator[Watcher]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    columns = "{task.description:<22}", BarColumn(), MofNCompleteColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as progress:
        task = progress.add_task("")
        yield lambda work, done, total: progress.update(task, description=work, completed=done, total=total)
