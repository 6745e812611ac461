"""The one font of the PDF outputs, and the size of a text in it.

Arimo has the widths of Arial, which the DXF files name, so one measurement serves both. It covers Latin, Greek,
Cyrillic and the usual mathematical signs. It comes in one weight: `pdf.paint` thickens it for bold.
"""

import unicodedata
from functools import cache, lru_cache
from importlib.resources import as_file, files

from rcdraw.text.plaintext import printable, romanised

CAP_HEIGHT = 0.688
"""Height of a capital as a share of the font size. Text heights on a drawing are those of the capitals."""
_DIAMETER = str.maketrans("⌀∅", "ØØ")


@cache
def font() -> str:
    """Register the font with reportlab, and return its name there."""
    from reportlab.pdfbase import pdfmetrics
    from reportlab.pdfbase.ttfonts import TTFont

    with as_file(files("fontpkg_arimo") / "files" / "Arimo[wght].ttf") as path:
        pdfmetrics.registerFont(TTFont("Arimo", str(path)))
    return "Arimo"


def printed(text: str) -> str:
    """As a PDF shows it: what the font cannot print is spelt in Latin letters, and never left blank."""
    if text.isascii():
        return printable(text)
    return "".join(romanised(letter) if _lacks(letter) else letter for letter in _composed(text))


def lacking(text: str) -> list[str]:
    """Its letters that `printed` replaces, each once."""
    return [] if text.isascii() else list(filter(_lacks, dict.fromkeys(_composed(text))))


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", printable(text)).translate(_DIAMETER)


@cache
def _lacks(letter: str) -> bool:
    """The font has Hebrew, but it would be set back to front."""
    from reportlab.pdfbase.pdfmetrics import getFont

    return not getFont(font()).face.charToGlyph.get(ord(letter)) or unicodedata.bidirectional(letter) in ("R", "AL")


@lru_cache(maxsize=16384)
def text_width(text: str, height: float) -> float:
    """Width of a text whose capitals are `height` high, in the same unit."""
    from reportlab.pdfbase.pdfmetrics import stringWidth

    return float(stringWidth(printed(text), font(), height / CAP_HEIGHT))


def wrap(text: str, height: float, width: float) -> list[str]:
    """Lines no wider than `width`. A word is broken only if it is too long for a line of its own."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", height) <= width:
            lines[-1] += f" {word}"
            continue
        lines.append("")
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter, height) > width:
                lines.append("")
            lines[-1] += letter
    return lines
