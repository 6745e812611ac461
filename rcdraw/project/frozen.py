"""A copy of a project file with other bars in it. Its comments and its order stay as they were typed."""

from collections.abc import Mapping
from pathlib import Path

import tomlkit

from rcdraw.project.document import Document, read_document
from rcdraw.reading.names import fold
from rcdraw.reading.problems import Problems


def with_bars(path: Path, overrides: Mapping[str, object], tables: str) -> str:
    """The overrides are written in, since the bars were chosen under them."""
    text = read_document(path, {}, Problems()).text.replace("\r\n", "\n")
    kept = tomlkit.parse(text)
    document = Document(path, text, kept)
    for key, value in overrides.items():
        document.override(key, value)
    for key in [key for key in kept if fold(key) == "bars"]:
        del kept[key]
    return f"{tomlkit.dumps(kept).rstrip()}\n\n{tables}"
