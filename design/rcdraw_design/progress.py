"""Long loops tell whoever watches how far they are."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Watcher = Callable[[str, int, int], None]
"""Is told the name of the work, the steps done and the steps in all."""

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def tracked(items: Collection[T], work: str) -> Iterator[T]:
    watcher = _watcher.get()
    for done, item in enumerate(items):
        if watcher:
            watcher(work, done, len(items))
        yield item
    if watcher:
        watcher(work, len(items), len(items))
