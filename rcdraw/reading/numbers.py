"""Numbers written as text, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable, Sequence

from rcdraw.reading.text import quoted, tidy

LARGEST = 1e30
"""Beyond any real value in any unit, and far from overflow."""
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<group>[.,'’ ])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d+)?", re.ASCII)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that these texts use in a way that only a decimal mark is used."""
    marks: set[str] = set()
    for text in texts:
        if ("." in text and "." not in marks) or ("," in text and "," not in marks):
            text = _bare(text)
            if match := _GROUPED.fullmatch(text):
                if match[3]:
                    marks.add(match[3][0])
            elif _PLAIN.fullmatch(text):
                marks.add("." if "." in text else ",")
    return marks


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
        bare = bare.replace(match["group"], "")
    value = float(bare.replace(",", "."))
    if abs(value) > LARGEST:
        raise ValueError(f"{quoted(text)} is too large. Check the number.")
    return value


def plain_numbers(texts: Sequence[str], mark: str) -> list[float] | None:
    """The quick way for a whole table. None unless every text is a number with no other mark than that."""
    joined = ";".join(texts)
    if re.search(rf"[^-+0-9eE ;{mark}]", joined):
        return None
    try:
        values = list(map(float, joined.replace(mark, ".").split(";")))
    except ValueError:
        return None
    return values if len(values) == len(texts) and max(map(abs, values)) <= LARGEST else None


def _bare(text: str) -> str:
    return re.sub(r"^([+-]) ", r"\1", tidy(text).lower())
