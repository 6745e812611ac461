"""A project file as plain data, with the overrides laid over it, and the place that each key came from."""

import copy
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from rcdraw.reading.files import decode, read_bytes
from rcdraw.reading.problems import Problems
from rcdraw.reading.text import fold, quoted
from rcdraw_design.errors import InputError

LIMIT_MB = 20
Key = tuple[str | int, ...]
"""The way to a value. Entries of a list count from 0 here and from 1 for the user."""

_PART = r"""(?:"[^"]*"|'[^']*'|[^\s.=\[\]"'#]+)"""
_DOTTED = rf"{_PART}(?:\s*\.\s*{_PART})*"
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_DOTTED})\s*\]\]?\s*(#.*)?")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")
_SYNTAX_CURES = (
    (r"[“”‘’]", 'Use straight quotes (").'),
    (r"\\", "Write paths with / in place of \\."),
    (r"=\s*[+-]?\d+,\d", "Write decimals with a point: 4.5."),
    (r"^[^=\"']*[^\x00-\x7f][^=\"']*=", "Put a name with accents in double quotes."),
    (r"=\s*(?!true|false|[\d.+-]+\s*($|[,}#]))[^\s\"'\[{]", 'Put text in double quotes: section_cm = "30x50".'),
)


@dataclass
class Document:
    path: Path
    text: str
    data: dict[str, Any]
    overridden: list[Key] = field(default_factory=list)

    def place(self, *key: str | int) -> str:
        """The file, line and key, as a message begins."""
        label = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")
        folded = _folded(key)
        if any(folded[: len(other)] == other for other in self.overridden):
            return f"{self.path}: --set {label}"
        line = next((self._lines[folded[:n]] for n in range(len(key), 0, -1) if folded[:n] in self._lines), None)
        return ": ".join(filter(None, (f"{self.path}:{line}" if line else str(self.path), label)))

    @cached_property
    def _lines(self) -> dict[Key, int]:
        return {key: number for number, key in reversed(list(_keys(self.text)))}

    def override(self, dotted: str, value: object) -> None:
        """Set `seismic.q0` or `beams[2].section_cm`. Whether such a key exists is for the schema to say."""
        parts = _split(re.sub(r"\[(\d+)\]", r".\1", dotted))
        if not parts:
            raise InputError("the key is missing. Write KEY=VALUE, such as cover_mm=35.")
        holder: Any = self.data
        key: list[str | int] = []
        for part in parts[:-1]:
            key.append(_slot(holder, part))
            holder = holder.setdefault(key[-1], {}) if isinstance(holder, dict) else holder[key[-1]]
        key.append(_slot(holder, parts[-1]))
        holder[key[-1]] = copy.deepcopy(value)
        self.overridden.append(_folded(tuple(key)))


def read_document(path: Path, overrides: Mapping[str, object], problems: Problems) -> Document:
    text = decode(read_bytes(path, LIMIT_MB), path).replace("\xa0", " ")
    document = Document(path, text, _parse(text, path))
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
    try:
        return key, tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        raise InputError(f"--set {key}: {quoted(text)} cannot be read. Write it as in the file: [8, 10].") from None


def _parse(text: str, path: Path) -> dict[str, Any]:
    try:
        data = tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path}: its brackets are nested too deeply. Check that it is a project file.") from None
    except ValueError as error:
        match = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
        if not match:
            raise InputError(f"{path}: not valid TOML: {error}. Close every quote and bracket.") from None
        line = text.split("\n")[int(match[2]) - 1].strip()
        cures = (cure for pattern, cure in _SYNTAX_CURES if re.search(pattern, line[:500]))
        twice = re.search("overwrite|twice|Duplicate", match[1])
        cure = "Give each key once." if twice else next(cures, "Write each line as key = value.")
        raise InputError(f"{path}:{match[2]}: not valid TOML at {quoted(line)}: {match[1]}. {cure}") from None
    if not data:
        raise InputError(f"{path}: the file is empty. `rcdraw init` writes a project to start from.")
    return data


def _slot(holder: Any, part: str) -> str | int:
    if isinstance(holder, dict):
        return next((key for key in holder if fold(key) == fold(part)), part)
    if not isinstance(holder, list):
        raise InputError(f"{quoted(holder)} is a single value and has no {part}. Shorten the key.")
    if part not in map(str, range(1, len(holder) + 1)):
        raise InputError(f"{part} is not an entry of that list. Give a number from 1 to {len(holder)}.")
    return int(part) - 1


def _split(dotted: str) -> list[str]:
    return [part[1:-1] if part[0] in "\"'" else part for part in re.findall(_PART, dotted)]


def _folded(key: Key) -> Key:
    return tuple(fold(part) if isinstance(part, str) else part for part in key)


def _keys(text: str) -> Iterator[tuple[int, Key]]:
    """The keys that begin a line, with its number. tomllib keeps no positions."""
    table: Key = ()
    entries: Counter[Key] = Counter()
    for number, line in enumerate(text.split("\n"), start=1):
        if header := _HEADER.fullmatch(line):
            table = _folded(tuple(_split(header[2])))
            if header[1] == "[[":
                entries[table] += 1
                table = (*table, entries[table] - 1)
            yield number, table
        elif assignment := _ASSIGNMENT.match(line):
            yield number, (*table, *_folded(tuple(_split(assignment[1]))))
