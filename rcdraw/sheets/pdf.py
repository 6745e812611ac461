"""The PDF back end: vector pages at true scale."""

import pathlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any
from weakref import WeakKeyDictionary

from rcdraw.sheets.fonts import CAP_HEIGHT, font, printed
from rcdraw.sheets.primitives import Circle, Item, Path, Text, plain
from rcdraw.sheets.sheet import Sheet
from rcdraw.sheets.style import TINTS, Pen, standard_pens

POINTS_PER_MM = 72 / 25.4
BOLD_STROKE = 0.055
"""The outline that makes a text bold, as a share of its height."""
ROUND = 0.55228
"""Reach of the handles of a Bézier curve that stands for a quarter of a unit circle."""

_SET: WeakKeyDictionary[Any, dict[tuple[str, float, bool], str]] = WeakKeyDictionary()
"""For each canvas, the operators of the texts already set in its fonts."""


def write_pdf(sheets: Sequence[Sheet], path: pathlib.Path) -> None:
    """One page and one bookmark for each sheet."""
    with document(path, pathlib.Path(path).stem) as canvas:
        # A print dialogue that shrinks the page to fit would spoil the scale.
        canvas.setViewerPreference("PrintScaling", "None")
        for sheet in sheets:
            canvas.setPageSize([side * POINTS_PER_MM for side in sheet.size])
            canvas.bookmarkPage(sheet.name)
            canvas.addOutlineEntry(f"{sheet.number} {sheet.title}", sheet.name)
            if logo := sheet.logo:
                place = (logo.box.left, logo.box.bottom, logo.box.width, logo.box.height)
                canvas.drawImage(_image(logo.path), *(side * POINTS_PER_MM for side in place), mask="auto")
            for view, shift in sheet.views:
                canvas.saveState()
                canvas.translate(*(step * POINTS_PER_MM for step in shift))
                paint(canvas, view.items, sheet.pens)
                canvas.restoreState()
            canvas.showPage()


@contextmanager
def document(path: pathlib.Path, title: str) -> Iterator[Any]:
    """A canvas that gives the same bytes every time, saved on leaving."""
    from reportlab.pdfgen.canvas import Canvas

    with binary_streams():
        canvas = Canvas(str(path), invariant=True, pageCompression=True, initialFontName=font())
        canvas.setTitle(title)
        canvas.setCreator("rcdraw")
        canvas.setAuthor("")
        canvas.setSubject("")
        yield canvas
        canvas.save()


@contextmanager
def binary_streams() -> Iterator[None]:
    """Spelling the pages out in ASCII, as reportlab would, takes longer than drawing them."""
    from reportlab import rl_config

    before, rl_config.useA85 = rl_config.useA85, 0
    try:
        yield
    finally:
        rl_config.useA85 = before


def paint(canvas: Any, items: Iterable[Item], pens: Mapping[str, Pen] | None = None) -> None:
    """Draw items, given in mm, from the origin of a reportlab canvas that works in points. Its state is kept.

    The operators are written directly: the canvas's own paths and texts take several times as long.
    """
    pens = pens or standard_pens()
    by_pen: dict[str, list[str]] = {name: [] for name in (*TINTS, *pens)}
    texts = _SET.setdefault(canvas, {})
    for part in plain(items):
        if isinstance(part, Path):
            points = " l ".join([f"{x:.2f} {y:.2f}" for x, y in part.points]).replace(" l ", " m ", 1)
            code = f"{points} l {'f' if part.filled else 's' if part.closed else 'S'}"
        elif isinstance(part, Circle):
            x, y = part.centre
            code = f"q 1 0 0 1 {x:.2f} {y:.2f} cm {_circle(part.radius)} {'f' if part.filled else 's'} Q"
        else:
            if (key := (part.text, part.height, part.bold)) not in texts:
                texts[key] = _set(canvas, part)
            x, y = part.baseline
            turn, x, y = ("0 1 -1 0", x, y - part.lead) if part.vertical else ("1 0 0 1", x - part.lead, y)
            code = f"q {turn} {x:.2f} {y:.2f} cm {texts[key]} Q"
        by_pen[part.pen].append(code)
    used = ["\n".join([_taken_up(pens[name]), *codes]) for name, codes in by_pen.items() if codes]
    canvas.addLiteral("\n".join([f"q {POINTS_PER_MM:.7f} 0 0 {POINTS_PER_MM:.7f} 0 0 cm 1 j", *used, "Q"]))


@lru_cache(maxsize=256)
def _taken_up(pen: Pen) -> str:
    ink = " ".join(f"{level / 255:.3f}" for level in bytes.fromhex(pen.ink[1:]))
    return f"{ink} RG {ink} rg {pen.width:g} w [{' '.join(f'{dash:g}' for dash in pen.dashes)}] 0 d"


@lru_cache(maxsize=256)
def _circle(radius: float) -> str:
    r, k, left, back = (f"{length:.3f}" for length in (radius, ROUND * radius, -radius, -ROUND * radius))
    upper = f"{r} {k} {k} {r} 0 {r} c {back} {r} {left} {k} {left} 0 c"
    return f"{r} 0 m {upper} {left} {back} {back} {left} 0 {left} c {k} {left} {r} {back} {r} 0 c"


def _set(canvas: Any, text: Text) -> str:
    """At the origin."""
    writer = canvas.beginText()
    writer.setFont(font(), text.height / CAP_HEIGHT)
    if text.bold:
        writer.setTextRenderMode(2)
    writer.textOut(printed(text.text))
    return (f"{text.height * BOLD_STROKE:.3f} w " if text.bold else "") + str(writer.getCode())


def _image(path: pathlib.Path) -> Any:
    """Named in the file by its content, and not by its path."""
    from reportlab.lib.utils import ImageReader

    return ImageReader(str(path))
