"""Python's collector of reference cycles, slowed down for work that makes millions of lasting objects.

At its usual pace it goes through all of a large design again and again, and finds next to nothing.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

PATIENCE = 3_000_000
"""New objects between two collections."""


@contextmanager
def seldom_collected() -> Iterator[None]:
    """Also a decorator. The caller's own pace comes back afterwards."""
    before = gc.get_threshold()
    # A threshold of zero means that the caller wants no collections at all.
    gc.set_threshold(before[0] and max(before[0], PATIENCE), *before[1:])
    try:
        yield
    finally:
        gc.set_threshold(*before)
