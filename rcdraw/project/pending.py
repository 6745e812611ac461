"""Values that an import left for the engineer: `"?"` to fill in, and `"? uls"` to confirm."""

from collections.abc import Iterator
from typing import Any

from rcdraw.project.document import Document
from rcdraw.project.syntax import Key
from rcdraw.reading.names import fold
from rcdraw.reading.problems import Problems

MARK = "?"


def report_pending(document: Document, problems: Problems) -> set[str]:
    """Returns their places, folded."""
    places = set()
    for key, value in _marked((), document.data):
        if proposal := value.removeprefix(MARK).strip():
            fault = f"{proposal} is only proposed. Remove the question mark to confirm it, or correct it."
        else:
            fault = f'this is still to be filled in. Replace "{MARK}" with its value.'
        problems.add(document.place(*key), fault, "values to confirm" if proposal else "")
        places.add(fold(document.place(*key)))
    return places


def _marked(key: Key, data: Any) -> Iterator[tuple[Key, str]]:
    if isinstance(data, str) and data.strip().startswith(MARK):
        yield key, data.strip()
    elif isinstance(data, dict | list):
        for part, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _marked((*key, part), value)
