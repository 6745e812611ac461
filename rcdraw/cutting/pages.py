"""The order list and the cutting plan as pages of the printed schedule."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from rcdraw.cutting.plan import Order, Pattern, cutting_plan
from rcdraw.cutting.tables import cut_texts, order_table
from rcdraw.model import Design
from rcdraw.sheets.fonts import text_width, wrap
from rcdraw.sheets.primitives import Align, Box, Item, Text, line, rectangle
from rcdraw.sheets.style import NORMAL, SMALL
from rcdraw_symbols import words

PAD, LEADING, TITLE, GAP = 1.2, 3.3, 6.5, 4.0
SHARES = {"stock_bars": 0.1, "cuts": 0.55, "bar_sketch": 0.25, "offcut_mm": 0.1}
"""Of the width of the page, for the columns of the patterns."""
SIDES: Sequence[Align] = ("right", "left", "left", "right")


class Page(NamedTuple):
    bookmark: str
    """Empty on a page that goes on from the one before."""
    items: list[Item]


def cutting_pages(design: Design, body: Box) -> list[Page]:
    """What goes inside `body` on each page."""
    orders, say = cutting_plan(design), words("schedule", design.project.presentation.language)
    if not orders:
        return []
    pen = _Pen(body, say["cutting"])
    _order_list(pen, orders, say)
    for order in orders:
        _patterns(pen, order, say)
    return pen.pages


class _Pen:
    """Writes down the pages."""

    def __init__(self, body: Box, bookmark: str) -> None:
        self.body, self.pages, self.y = body, [Page(bookmark, [])], body.top

    def draw(self, *items: Item) -> None:
        self.pages[-1].items.extend(items)

    def makes_room(self, height: float) -> bool:
        """Turns the page, and says so, unless this much still fits."""
        if self.y - height >= self.body.bottom:
            return False
        self.pages.append(Page("", []))
        self.y = self.body.top
        return True

    def title(self, text: str) -> None:
        box = Box(self.body.left, self.y - TITLE, self.body.right, self.y)
        label = Text((box.left + PAD, box.centre[1]), text, NORMAL, "left", bold=True)
        self.draw(rectangle(box, "shade", filled=True), rectangle(box, "rule"), label)
        self.y = box.bottom

    def row(
        self, shares: Sequence[float], cells: Sequence[Sequence[str]], sides: Sequence[Align], bold: bool = False
    ) -> list[Box]:
        """Each cell is given as its lines."""
        edges = [self.body.left + self.body.width * share for share in accumulate(shares, initial=0.0)]
        top, self.y = self.y, self.y - _height(cells)
        boxes = [Box(left, self.y, right, top) for left, right in pairwise(edges)]
        for box, lines, side in zip(boxes, cells, sides, strict=True):
            x = {"left": box.left + PAD, "centre": box.centre[0], "right": box.right - PAD}[side]
            first = box.centre[1] + LEADING * (len(lines) - 1) / 2
            self.draw(rectangle(box, "rule"))
            self.draw(*(Text((x, first - LEADING * n), text, SMALL, side, bold=bold) for n, text in enumerate(lines)))
        return boxes

    def head(self, shares: Sequence[float], names: Sequence[str]) -> None:
        cells = [wrap(name, SMALL, share * self.body.width - PAD) for name, share in zip(names, shares, strict=True)]
        self.row(shares, cells, ["centre"] * len(cells))


def _height(cells: Sequence[Sequence[str]]) -> float:
    return LEADING * max(map(len, cells)) + 1.5 * PAD


def _order_list(pen: _Pen, orders: Sequence[Order], say: Mapping[str, str]) -> None:
    table = order_table(orders)
    shares, total = [1 / len(table.columns)] * len(table.columns), {table.columns[0]: say["total"], **table.total}
    pen.title(say["order"])
    pen.head(shares, [say[key] for key in table.columns])
    for row in (*table.rows, total):
        pen.makes_room(TITLE)
        cells = [[str(row[key])] if key in row else [] for key in table.columns]
        pen.row(shares, cells, ["right"] * len(cells), bold=row is total)
    for text in wrap(say["cutting_note"], SMALL, pen.body.width):
        pen.makes_room(2 * LEADING)
        pen.y -= LEADING
        pen.draw(Text((pen.body.left, pen.y), text, SMALL, "left"))


def _patterns(pen: _Pen, order: Order, say: Mapping[str, str]) -> None:
    shares = list(SHARES.values())
    pen.y -= GAP
    for pattern in order.patterns:
        cuts = list(_lines(cut_texts(pattern, say), SHARES["cuts"] * pen.body.width - 2 * PAD))
        cells, first = [[str(pattern.bars)], cuts, [], [str(pattern.offcut)]], pattern is order.patterns[0]
        if pen.makes_room(_height(cells) + first * 3 * TITLE) or first:
            pen.title(say["cutting_of"].format(diameter=order.diameter, bars=order.bars, stock=order.stock))
            pen.head(shares, [say[key] for key in SHARES])
        pen.draw(*_sketch(pattern, order.stock, pen.row(shares, cells, SIDES)[2]))


def _lines(cuts: Sequence[str], width: float) -> Iterator[str]:
    """No cut is divided between two lines."""
    text = cuts[0]
    for cut in cuts[1:]:
        if text_width(f"{text} + {cut} +", SMALL) > width:
            yield f"{text} +"
            text = cut
        else:
            text = f"{text} + {cut}"
    yield text


def _sketch(pattern: Pattern, stock: int, cell: Box) -> Iterator[Item]:
    """The stock bar to scale: its pieces shaded, its offcut blank."""
    bar = Box(cell.left + PAD, cell.centre[1] - 1, cell.right - PAD, cell.centre[1] + 1)
    lengths = (cut.length for cut in pattern.cuts for _ in range(cut.pieces))
    ends = [bar.left + bar.width * end / stock for end in accumulate(lengths)]
    yield rectangle(bar._replace(right=ends[-1]), "shade", filled=True)
    yield rectangle(bar, "rule")
    yield from (line((x, bar.bottom), (x, bar.top), "rule") for x in ends)
