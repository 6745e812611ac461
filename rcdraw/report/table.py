"""Tables whose rows flow across pages under a repeated head."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from rcdraw.report.book import Book
from rcdraw.report.figure import ACCENT, INK, PALE, SMALL, WIDTH, Align, Figure, Reference, leading
from rcdraw.report.notation import width, wrapped

PADDING = 1.0
GUTTER = 1.5
"""More padding, where a text follows a number."""
UNBROKEN = 50.0
"""A table no higher than this stays on one page."""
MOST_LINES = 30
"""In one cell, so that a row always fits on a page."""


class Column(NamedTuple):
    title: str
    share: float
    """Of the width, in any unit."""
    align: Align = "right"


class Cell(NamedTuple):
    text: str
    colour: str = INK
    fill: str = ""
    bold: bool = False
    page_of: str = ""
    """An anchor whose page stands in place of the text."""


Row = Sequence[str | Cell]


def table(
    book: Book, columns: Sequence[Column], rows: Iterable[Row], size: float = SMALL, across: float = WIDTH
) -> None:
    """Nothing is printed without rows."""
    scale = across / sum(column.share for column in columns)
    apart = [False, *(a.align == "right" and b.align == "left" and b.share * scale > 15 for a, b in pairwise(columns))]
    slots = [(c.share * scale, c.align, PADDING + GUTTER * wide) for c, wide in zip(columns, apart, strict=True)]
    titled = any(column.title for column in columns)
    head = _row(slots, [Cell(column.title, ACCENT, PALE, True) for column in columns], size) if titled else Figure()
    blocks = [_row(slots, row, size) for row in rows]
    together = len(blocks) if sum(block.height for block in blocks) <= UNBROKEN else 2
    for index, block in enumerate(blocks):
        needed = block.height + (index == len(blocks) - 2) * blocks[-1].height
        if index >= together and book.room < needed:
            book.turn()
            book.hold(head)
        elif index == 0:
            book.hold(head)
        (book.hold if index < min(together, len(blocks)) - 1 else book.add)(block)
    book.space(3.0 * bool(blocks))


def side_by_side(book: Book, columns: Sequence[Column], rows: Sequence[Row], size: float, count: int = 2) -> None:
    """A narrow table, cut into `count` parts that stand beside each other. Its first title is printed once."""
    depth, blank = -(-len(rows) // count), [""] * len(columns)
    parts = zip_longest(*(rows[part * depth : (part + 1) * depth] for part in range(count)), fillvalue=blank)
    further = [columns[0]._replace(title=""), *columns[1:]] * (count - 1)
    table(book, [*columns, *further], ([cell for row in line for cell in row] for line in parts), size)


def facts(book: Book, rows: Iterable[Row], share: float = 0.4) -> None:
    """Names and their values."""
    table(book, [Column("", share, "left"), Column("", 1 - share, "left")], rows, SMALL + 1)


def _row(slots: Sequence[tuple[float, Align, float]], row: Row, size: float) -> Figure:
    cells = [cell if isinstance(cell, Cell) else Cell(cell) for cell in row]
    fitted = [_fitted(cell.text, size, room - PADDING - pad) for cell, (room, _, pad) in zip(cells, slots, strict=True)]
    step = 0.92 * leading(size)
    figure, left, first = Figure(max(len(lines) for lines, _ in fitted) * step + 0.75), 0.0, 0.76 * step + 0.35
    for cell, (lines, own_size), (room, align, pad) in zip(cells, fitted, slots, strict=True):
        if cell.fill:
            figure.box(left, 0.06, room + 0.05, figure.height - 0.06, cell.fill)
        x = left + (pad if align == "left" else room / 2 if align == "centre" else room - PADDING)
        if cell.page_of:
            figure.references.append(Reference(left + room - PADDING, first, cell.page_of, size, room))
        for index, line in enumerate(lines):
            figure.text(x, first + index * step, line, own_size, cell.colour, align, cell.bold)
        left += room
    figure.rule(0, figure.height, left, figure.height, pen=0.1)
    return figure


def _fitted(text: str, size: float, room: float) -> tuple[list[str], float]:
    """Its lines and their size. A number or a name is set smaller rather than broken."""
    if " " not in text and room < (long := width(text, size)) < 2 * room:
        return [text], size * room / long
    lines = wrapped(text, size, room)
    return lines if len(lines) <= MOST_LINES else [*lines[: MOST_LINES - 1], "…"], size
