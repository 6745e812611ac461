"""Faults of the input, gathered so that one run reports them all."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from rcdraw_design.errors import InputError

MOST_OF_A_KIND = 10


class Problems:
    def __init__(self) -> None:
        self._messages: dict[str, None] = {}
        self._kinds: Counter[str] = Counter()
        self.count = 0
        """Rises with every fault, shown or not, so that a step can tell whether it added any."""

    def add(self, place: str, message: str, kind: str = "") -> None:
        """`kind` names, in the plural, faults that may come by the thousand; only the first few are spelt out."""
        self.count += 1
        text = f"{place}: {message}" if place else message
        if text not in self._messages:
            self._kinds[kind] += 1
            if not kind or self._kinds[kind] <= MOST_OF_A_KIND:
                self._messages[text] = None

    @contextmanager
    def at(self, place: str = "") -> Iterator[None]:
        """Take note of an InputError and carry on after the block."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.add(place, problem)

    def error(self) -> InputError:
        hidden = [(kind, count - MOST_OF_A_KIND) for kind, count in self._kinds.items() if kind]
        return InputError(*self._messages, *(f"... and {count} more {kind}." for kind, count in hidden if count > 0))
