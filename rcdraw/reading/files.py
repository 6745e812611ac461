"""Files as people save them."""

import codecs
import io
import re
import unicodedata
import zipfile
from pathlib import Path

from rcdraw.reading import limits
from rcdraw.reading.names import nearest
from rcdraw_design.errors import InputError

ZIP = b"PK\x03\x04"
# The UTF-32 marks come first: one of them begins with a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Any bytes decode as Windows-1252. These mark another code page, or UTF-8 with a stray byte.
_NOT_WESTERN = re.compile(rb"[\xc0-\xff]{3}|[\x80-\x9f\xa1-\xff]{4}|\xe2\x80[\x80-\xbf]|[\xc2\xc3][\x80-\xbf]")


def locate(folder: Path, name: str) -> Path:
    """The file that a project names. On Windows or macOS the name may differ in case, or in the form of an accent."""
    path = folder
    for part in Path(name.replace("\\", "/")).parts:
        twins = [other for other in _names_in(path) if _same(other) == _same(part)]
        path /= twins[0] if len(twins) == 1 else part
    return path


def _same(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _names_in(folder: Path) -> list[str]:
    try:
        return sorted(entry.name for entry in folder.iterdir())
    except (OSError, ValueError):
        return []


def read_text(path: Path, limit_mb: int) -> str:
    return decode(read_bytes(path, limit_mb), path)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    limit = limit_mb * limits.MB
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Name a file.")
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > limit else file.read(limit + 1)
            too_large = len(data) > limit or path.stat().st_size > limit
    except FileNotFoundError:
        cure = nearest(path.name, _names_in(path.parent)) or "Check its name."
        raise InputError(f"{path}: no such file. {cure}") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({reason}). Check its name, and close it elsewhere.") from None
    if too_large:
        raise InputError(f"{path}: larger than the limit of {limit_mb} MB. Check that it is the right file.")
    return data


def check_unpacked(data: bytes, path: Path, limit_mb: int, cure: str) -> None:
    """Refuse an archive by the sizes in its index. zipfile stops reading an entry at the size stated there."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(item.file_size for item in archive.infolist())
    if unpacked > limit_mb * limits.MB:
        raise InputError(f"{path}: it unpacks to more than the limit of {limit_mb} MB. {cure}")
    # A small file may well be very repetitive, and does no harm.
    if unpacked > max(limits.MOST_EXPANSION * len(data), 10 * limits.MB):
        raise InputError(f"{path}: it unpacks to more than the limit of {limits.MOST_EXPANSION} times its size. {cure}")


def decode(data: bytes, path: Path) -> str:
    """The text of a file in any Unicode form or in Windows-1252, with every line end as a line feed."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        text = text.rstrip("\x00\x1a").lstrip("\ufeff")
        if "\x00" not in text:
            return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{path}: this is not text in a known encoding. Save it as UTF-8.")


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return ("utf-8",) if _NOT_WESTERN.search(data) else ("utf-8", "cp1252")
