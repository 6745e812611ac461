"""Standard output and error as they come: in any encoding, closed early by their reader, or missing."""

import errno
import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO

from rcdraw_design.errors import InputError

_PLAIN = {
    **{"Ø": "d", "⌀": "d", "×": "x", "·": "*", "−": "-", "–": "-", "—": "-", "±": "+/-", "√": "sqrt", "§": "par. "},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "→": "->", "°": " deg", "‰": " per mille", "′": "'", "’": "'"},
    **{"λ": "lambda", "Σ": "sum ", "∞": "inf", "‘": "'", "“": '"', "”": '"', "«": '"', "»": '"'},
}
_POWER = re.compile("⁻?[⁰¹²³⁴-⁹]+")
_NO_READER = (errno.EPIPE, errno.EINVAL, errno.EBADF)
"""Windows reports a broken pipe as EINVAL."""


@contextmanager
def tolerant_streams() -> Iterator[None]:
    with redirect_stdout(_Stream(sys.stdout, essential=True)), redirect_stderr(_Stream(sys.stderr, essential=False)):
        yield


class _Stream(io.StringIO):
    """A reader that has gone, as `head` does, changes neither the work nor the exit status."""

    def __init__(self, stream: TextIO | None, essential: bool) -> None:
        super().__init__()
        self._stream, self._essential = stream, essential
        self._encoding = getattr(stream, "encoding", None) or "utf-8"

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self._encoding

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def fileno(self) -> int:
        return super().fileno() if self._stream is None else self._stream.fileno()

    def write(self, text: str) -> int:
        legible = _legible(text, self._encoding)
        try:
            if legible and self._stream is not None:
                self._stream.write(legible)
                self._stream.flush()
        except OSError as error:
            self._abandon()
            if self._essential and error.errno not in _NO_READER:
                fault = f"standard output cannot be written ({error.strerror}), so it is cut short."
                raise InputError(f"{fault} Free some space, or send it elsewhere.") from None
        return len(text)

    def _abandon(self) -> None:
        """Python flushes the stream once more as it exits, and would replace our status if that failed too."""
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), self.fileno())
        self._stream = None


def _legible(text: str, encoding: str) -> str:
    if _fits(text, encoding):
        return text
    # Sign by sign, 10⁶ would read 106.
    text = _POWER.sub(lambda power: power[0] if _fits(power[0], encoding) else f"^{power[0]}".replace("⁻", "-"), text)
    return text.translate({ord(sign): _spelt(sign) for sign in set(text) if not _fits(sign, encoding)})


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _spelt(sign: str) -> str:
    """In ASCII: `≤` as `<=`, `γ` as `gamma`, `à` as `a`."""
    if sign in _PLAIN:
        return _PLAIN[sign]
    bare = "".join(part for part in unicodedata.normalize("NFKD", sign) if not unicodedata.combining(part))
    if bare.isascii():
        return bare
    name = unicodedata.name(bare[0], "").split()
    if name[:1] == ["GREEK"]:
        return name[-1].capitalize() if bare.isupper() else name[-1].lower()
    return "?"
