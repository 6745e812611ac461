"""Numbers written as text, with a decimal point or a decimal comma."""

import datetime
import re
from collections.abc import Iterable, Sequence

import numpy as np

from rcdraw.reading.names import quoted, tidy
from rcdraw_design.model.structure import Array

LARGEST = 1e30
"""Beyond any real value in any unit, and far from overflow."""
LOST_POINT = (
    "this whole number stands among decimals stored as text, so a spreadsheet may have dropped its decimal point. "
    "Use the file as it was exported, or store every number as a number."
)
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<group>[.,'’ ])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d+)?", re.ASCII)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)


def decimal_mark(cells: Iterable[object], implied: str | None = None) -> str | None:
    """The mark that the texts use in a way that only a decimal mark is used. None if they use both."""
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and (("." in cell and "." not in marks) or ("," in cell and "," not in marks)):
            text = _bare(cell)
            if match := _GROUPED.fullmatch(text):
                if match[3]:
                    marks.add(match[3][0])
            elif _PLAIN.fullmatch(text):
                marks.add("." if "." in text else ",")
    return marks.pop() if len(marks) == 1 else None if marks else implied


def parse_number(text: str, mark: str | None) -> float:
    """Read a finite number. `mark` is the decimal mark known to be in use, which settles what `1.234` means."""
    bare = _bare(text)
    if (match := _AMBIGUOUS.fullmatch(bare)) and match[1] != mark:
        whole, decimal = bare.replace(match[1], ""), bare.replace(match[1], mark or match[1])
        among = f" among decimal {'commas' if mark == ',' else 'points'}" if mark else ""
        raise ValueError(f"{quoted(text)}{among} may have decimals or thousands. Write {decimal}0 or {whole}.")
    if not _PLAIN.fullmatch(bare):
        if not (match := _GROUPED.fullmatch(bare)):
            raise ValueError(f"{quoted(text)} is not a number. Write digits only, without a unit.")
        if match["group"] == mark and not match[3]:
            raise ValueError(f"{quoted(text)} has several decimal marks. Write it with one, and no thousands.")
        bare = bare.replace(match["group"], "")
    value = float(bare.replace(",", "."))
    if abs(value) > LARGEST:
        raise ValueError(f"{quoted(text)} is too large. Check the number.")
    return value


def number_of(value: object, mark: str | None = ".") -> float:
    """The finite number in a cell, a key or an argument, whether it is stored as one or as text."""
    if isinstance(value, str):
        return parse_number(value, mark)
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        raise ValueError(f"{value} is a date or a time, which a spreadsheet may have made of a number. Write it again.")
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) <= LARGEST:
        raise ValueError(f"{quoted(value)} is not a number. Write one, such as 30 or 4.5.")
    return float(value)


def lost_point(column: Sequence[object]) -> int | None:
    """The index of a number that a spreadsheet in Italian has made of a text with a decimal point.

    It reads 12.345 as 12345 and leaves 12.34 as text, so the column mixes texts with far larger whole numbers.
    """
    numbers = {index: abs(cell) for index, cell in enumerate(column) if isinstance(cell, int | float)}
    if not numbers or any(number % 1 for number in numbers.values()):
        return None
    texts = [_bare(cell) for cell in column if isinstance(cell, str) and "." in cell]
    pointed = [abs(float(text)) for text in texts if _PLAIN.fullmatch(text)]
    largest = max(numbers, key=numbers.__getitem__)
    return largest if pointed and numbers[largest] > max(100, 10 * max(pointed)) else None


def plain_numbers(texts: Sequence[str], mark: str) -> Array | None:
    """The quick way for a whole table. None unless every text is a number with no other mark than that."""
    if re.search(rf"[^-+0-9eE {mark}]", "".join(texts)):
        return None
    try:
        pointed = texts if mark == "." else (text.replace(",", ".") for text in texts)
        values = np.fromiter(map(float, pointed), float, len(texts))
    except ValueError:
        return None
    return values if (np.abs(values) <= LARGEST).all() else None


def _bare(text: str) -> str:
    return re.sub(r"^([+-]) ", r"\1", tidy(text).lower().removeprefix("'"))
