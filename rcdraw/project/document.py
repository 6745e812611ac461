"""A project file as plain data, with the overrides laid over it, and the place that each key came from."""

import copy
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from rcdraw.project.syntax import DEEPEST, Key, decimal_commas, folded, key_lines, parse, split_key
from rcdraw.reading.files import locate, read_text
from rcdraw.reading.limits import PROJECT_MB
from rcdraw.reading.names import fold, quoted
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError


@dataclass
class Document:
    path: Path
    text: str
    data: dict[str, Any]
    unread: set[int] = field(default_factory=set)
    """The lines that have been reported as not being TOML."""
    overridden: list[Key] = field(default_factory=list)

    def place(self, *key: str | int) -> str:
        """The file, line and key, as a message begins."""
        label = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")
        if self._is_overridden(key):
            return f"{self.path}: --set {label}"
        line = self.line(*key)
        return ": ".join(filter(None, (f"{self.path}:{line}" if line else str(self.path), label)))

    def line(self, *key: str | int) -> int | None:
        """That of the key, or else of the nearest table around it."""
        ways = (folded(key[:length]) for length in range(len(key), 0, -1))
        return (
            None if self._is_overridden(key) else next((self._lines[way] for way in ways if way in self._lines), None)
        )

    def file(self, name: str) -> Path:
        return locate(self.path.parent, name)

    def _is_overridden(self, key: Key) -> bool:
        return any(folded(key[: len(other)]) == other for other in self.overridden)

    @cached_property
    def _lines(self) -> dict[Key, int]:
        return {key: number for number, key in reversed(list(key_lines(self.text)))}

    def override(self, dotted: str, value: object) -> None:
        """Set `seismic.q0` or `beams[2].section_cm`. Whether such a key exists is for the schema to say."""
        parts = split_key(re.sub(r"\[(\d+)\]", r".\1", dotted))
        if not 0 < len(parts) <= DEEPEST:
            raise InputError("this is not a key. Write KEY=VALUE, such as cover_mm=35.")
        holder: Any = self.data
        key: list[str | int] = []
        for part in parts[:-1]:
            key.append(_slot(holder, part))
            holder = holder.setdefault(key[-1], {}) if isinstance(holder, dict) else holder[key[-1]]
        key.append(_slot(holder, parts[-1]))
        holder[key[-1]] = copy.deepcopy(value)
        self.overridden.append(folded(tuple(key)))


def read_document(path: Path, overrides: Mapping[str, object], problems: Problems) -> Document:
    text = read_text(path, PROJECT_MB).replace("\xa0", " ")
    document = Document(path, text, *parse(text, path, problems))
    if not document.data:
        raise InputError(f"{path}: the file is empty. `rcdraw init` writes a project to start from.")
    for key, value in overrides.items():
        with problems.at(f"{path}: --set {key}"):
            document.override(key, value)
    return document


def parse_override(argument: str) -> tuple[str, object]:
    """Read KEY=VALUE. A value needs no quotes: the schema knows which keys take numbers."""
    key, equals, text = (part.strip() for part in argument.partition("="))
    if not equals or not key:
        raise InputError(f"--set {argument}: write KEY=VALUE, such as cover_mm=35.")
    if not text.startswith(("[", "{", '"', "'")):
        return key, text
    if fault := decimal_commas(f"{key}={text}"):
        raise InputError(f"--set {fault}")
    try:
        return key, tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        # Single quotes inside double ones pass through every shell.
        cure = """Write it as in the file, with each text in quotes: [8, 10] or "['A', 'B']"."""
        raise InputError(f"--set {key}: {quoted(text)} cannot be read. {cure}") from None


def _slot(holder: Any, part: str) -> str | int:
    if isinstance(holder, dict):
        return next((key for key in holder if fold(key) == fold(part)), part)
    if not isinstance(holder, list):
        raise InputError(f"{quoted(holder)} is a single value and has no {part}. Shorten the key.")
    if part not in map(str, range(1, len(holder) + 1)):
        raise InputError(f"{part} is not an entry of that list. Give a number from 1 to {len(holder)}.")
    return int(part) - 1
