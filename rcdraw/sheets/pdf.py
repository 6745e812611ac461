"""The PDF back end: vector pages at true scale."""

import pathlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rcdraw.sheets.fonts import CAP_HEIGHT, font
from rcdraw.sheets.primitives import Circle, Item, Path, Sheet, Text, plain
from rcdraw.sheets.style import Pen, standard_pens

POINTS_PER_MM = 72 / 25.4
BOLD_STROKE = 0.055
"""The outline that makes a text bold, as a share of its height."""


def write_pdf(sheets: Sequence[Sheet], path: pathlib.Path) -> None:
    """One page and one bookmark for each sheet."""
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(str(path), invariant=True, pageCompression=True, initialFontName=font())
    canvas.setTitle(pathlib.Path(path).stem)
    canvas.setCreator("rcdraw")
    canvas.setAuthor("")
    canvas.setSubject("")
    # A print dialogue that shrinks the page to fit would spoil the scale.
    canvas.setViewerPreference("PrintScaling", "None")
    for sheet in sheets:
        canvas.setPageSize([side * POINTS_PER_MM for side in sheet.size])
        canvas.bookmarkPage(sheet.name)
        canvas.addOutlineEntry(f"{sheet.number} {sheet.title}", sheet.name)
        paint(canvas, sheet.items, sheet.pens)
        canvas.showPage()
    canvas.save()


def paint(canvas: Any, items: Iterable[Item], pens: Mapping[str, Pen] | None = None) -> None:
    """Draw items, given in mm, from the origin of a reportlab canvas that works in points. Its state is kept."""
    pens = pens or standard_pens()
    by_pen: dict[str, list[Path | Circle | Text]] = {name: [] for name in sorted(pens, key=lambda n: n != "shade")}
    for part in plain(items):
        by_pen[part.pen].append(part)
    canvas.saveState()
    canvas.scale(POINTS_PER_MM, POINTS_PER_MM)
    canvas.setLineJoin(1)
    for name, parts in by_pen.items():
        if parts:
            _paint_with(canvas, pens[name], parts)
    canvas.restoreState()


def _paint_with(canvas: Any, pen: Pen, parts: list[Path | Circle | Text]) -> None:
    canvas.setStrokeColor(pen.ink)
    canvas.setFillColor(pen.ink)
    canvas.setLineWidth(pen.width)
    canvas.setDash(list(pen.dashes))
    for part in parts:
        if isinstance(part, Path):
            # Written directly: the canvas's path object takes several times as long.
            points = " l ".join([f"{x:.3f} {y:.3f}" for x, y in part.points]).replace(" l ", " m ", 1)
            canvas.addLiteral(f"{points} l {'f' if part.filled else 's' if part.closed else 'S'}")
        elif isinstance(part, Circle):
            canvas.circle(*part.centre, part.radius, stroke=not part.filled, fill=part.filled)
        else:
            _paint_text(canvas, part)


def _paint_text(canvas: Any, text: Text) -> None:
    x, y = text.baseline
    writer = canvas.beginText()
    writer.setFont(font(), text.height / CAP_HEIGHT)
    writer.setTextTransform(*((0, 1, -1, 0, x, y - text.lead) if text.vertical else (1, 0, 0, 1, x - text.lead, y)))
    if text.bold:
        canvas.saveState()
        canvas.setLineWidth(text.height * BOLD_STROKE)
        writer.setTextRenderMode(2)
    writer.textOut(text.text)
    canvas.drawText(writer)
    if text.bold:
        canvas.restoreState()
