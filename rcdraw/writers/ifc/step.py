"""An ISO 10303-21 file, written as text.

A model holds a few entities for each of tens of thousands of bars, all of a handful of kinds. Formatting them
directly is many times faster than building them through a general IFC library.
"""

import base64
import hashlib
import re
import string
import uuid
from collections import Counter
from collections.abc import Container
from datetime import UTC, datetime
from pathlib import Path

NAMESPACE = uuid.UUID("5b0c5a0e-7d43-4c6b-9b1e-2f8a6d3c9e71")
"""Of every GlobalId. Changing it would change them all."""
LONGEST_LABEL = 255

_UPPER, _LOWER = string.ascii_uppercase, string.ascii_lowercase
_IFC_DIGITS = str.maketrans(_UPPER + _LOWER + string.digits + "+/", string.digits + _UPPER + _LOWER + "_$")
_NOT_ASCII = re.compile(r"[^ -~]")


class Token(str):
    """Text that goes into the file as it is: a reference, an enumeration, a typed value."""

    __slots__ = ()


DERIVED = Token("*")


def enum(name: str) -> Token:
    return Token(f".{name}.")


def typed(kind: str, value: object) -> Token:
    return Token(f"{kind.upper()}({encoded(value)})")


def real(value: float) -> str:
    """Twelve decimals at most, and no more digits than a float holds."""
    decimals = max(1, min(12, 15 - len(str(int(abs(value))))))
    return f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0")


def encoded(value: object) -> str:
    match value:
        case Token():
            return value
        case None:
            return "$"
        case str():
            return "'" + _NOT_ASCII.sub(_escape, value.replace("\\", "\\\\").replace("'", "''")) + "'"
        case bool():
            return ".T." if value else ".F."
        case int():
            return str(value)
        case float():
            return real(float(value))
        case list() | tuple():
            return f"({','.join(map(encoded, value))})"
    raise TypeError(f"{type(value).__name__} has no form in a STEP file")


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"


class Step:
    """Entities in the order in which they are added. `scope` sets its GlobalIds apart from those of other models.

    Entities that are to join an existing file are numbered from `first`, and avoid the GlobalIds that are `taken`.
    """

    def __init__(self, scope: str, first: int = 1, taken: Container[str] = ()) -> None:
        self.lines: list[str] = []
        self.history: Token | None = None
        """The owner history of everything with a GlobalId."""
        self._first, self._taken = first, taken
        self._shared: dict[str, Token] = {}
        self._namespace = uuid.uuid5(NAMESPACE, scope).bytes
        self._uses: Counter[str] = Counter()

    def add(self, entity: str, *attributes: object) -> Token:
        return self.add_text(entity.upper() + encoded(attributes))

    def add_text(self, text: str) -> Token:
        reference = Token(f"#{self._first + len(self.lines)}")
        self.lines.append(f"{reference}={text};\n")
        return reference

    def shared(self, entity: str, *attributes: object) -> Token:
        """An entity without identity, written once however often it is asked for."""
        text = entity.upper() + encoded(attributes)
        if text not in self._shared:
            self._shared[text] = self.add_text(text)
        return self._shared[text]

    def rooted(self, entity: str, key: str, name: str | None, *attributes: object) -> Token:
        """An entity with a GlobalId, given the attributes that follow its description."""
        return self.add(
            entity, self.guid(f"{entity} {key}"), self.history, name and name[:LONGEST_LABEL], None, *attributes
        )

    def guid(self, key: str) -> str:
        """The same in every run. A key that is used again gives the next of a series."""
        self._uses[key] += 1
        # A version 5 UUID, made in a fraction of the time that uuid.uuid5 takes.
        name = self._namespace + f"{key} {self._uses[key]}".encode()
        raw = bytearray(hashlib.sha1(name, usedforsecurity=False).digest()[:16])
        raw[6], raw[8] = raw[6] & 0x0F | 0x50, raw[8] & 0x3F | 0x80
        guid = base64.b64encode(b"\0\0" + raw).decode().translate(_IFC_DIGITS)[2:]
        return self.guid(key) if guid in self._taken else guid

    def write(self, path: Path, schema: str, view: str, name: str) -> None:
        now = datetime.now(UTC).isoformat(timespec="seconds")
        with path.open("w", encoding="ascii", newline="\n") as file:
            file.write(f"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [{view}]'),'2;1');\n")
            file.write(f"FILE_NAME{encoded((name[:LONGEST_LABEL], now, [''], [''], 'rcdraw', 'rcdraw', ''))};\n")
            file.write(f"FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n")
            file.writelines(self.lines)
            file.write("ENDSEC;\nEND-ISO-10303-21;\n")
