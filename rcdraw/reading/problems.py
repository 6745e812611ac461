"""Faults of the input, gathered so that one run reports them all."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from rcdraw_design.errors import InputError

MOST_OF_A_KIND = 10
MOST_OTHERS = 100


class Problems:
    def __init__(self) -> None:
        self._messages: list[str] = []
        self._seen: set[str] = set()
        self._kinds: Counter[str] = Counter()
        self.count = 0
        """Rises with every fault, shown or not, so that a step can tell whether it added any."""

    def add(self, place: str, message: str, kind: str = "") -> None:
        """`kind` names, in the plural, faults that may come by the thousand; only the first few are spelt out."""
        self.count += 1
        text = f"{place}: {message}" if place else message
        if text not in self._seen:
            self._seen.add(text)
            self._kinds[kind] += 1
            if self._kinds[kind] <= _shown(kind):
                self._messages.append(text)

    @contextmanager
    def at(self, place: str = "", kind: str = "") -> Iterator[None]:
        """Take note of an InputError and carry on after the block."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.add(place, problem, kind)

    def error(self) -> InputError:
        hidden = [(kind or "faults", count - _shown(kind)) for kind, count in self._kinds.items()]
        return InputError(*self._messages, *(f"... and {count} more {kind}." for kind, count in hidden if count > 0))

    def raise_any(self) -> None:
        if self.count:
            raise self.error() from None


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Give an InputError the place that its raiser does not know."""
    problems = Problems()
    with problems.at(place):
        yield
    problems.raise_any()


def _shown(kind: str) -> int:
    return MOST_OF_A_KIND if kind else MOST_OTHERS
