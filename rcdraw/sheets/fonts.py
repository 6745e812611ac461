"""The one font of the PDF outputs, and the size of a text in it.

Arimo has the widths of Arial, which the DXF files name, so one measurement serves both. It covers Latin, Greek and
the usual mathematical signs. It comes in one weight: `pdf.paint` thickens it for bold.
"""

from functools import cache, lru_cache
from importlib.resources import as_file, files

CAP_HEIGHT = 0.688
"""Height of a capital as a share of the font size. Text heights on a drawing are those of the capitals."""


@cache
def font() -> str:
    """Register the font with reportlab, and return its name there."""
    from reportlab.pdfbase import pdfmetrics
    from reportlab.pdfbase.ttfonts import TTFont

    with as_file(files("fontpkg_arimo") / "files" / "Arimo[wght].ttf") as path:
        pdfmetrics.registerFont(TTFont("Arimo", str(path)))
    return "Arimo"


@lru_cache(maxsize=16384)
def text_width(text: str, height: float) -> float:
    """Width of a text whose capitals are `height` high, in the same unit."""
    from reportlab.pdfbase.pdfmetrics import stringWidth

    return float(stringWidth(text, font(), height / CAP_HEIGHT))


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
