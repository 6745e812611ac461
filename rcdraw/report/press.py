"""Prints a book as an A4 PDF: a cover, the contents, running heads, bookmarks and links."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from reportlab.pdfgen.canvas import Canvas

from rcdraw.report.book import Book, Entry, Page
from rcdraw.report.figure import ACCENT, BAD, BODY, GREY, INK, RULE, SMALL, WIDTH, Figure, Reference, Text, rgb
from rcdraw.report.notation import MM_PER_POINT, SUBSCRIPT, clipped, runs, width
from rcdraw.sheets.fonts import font, printed
from rcdraw.sheets.pdf import binary_streams

PAPER = (210.0, 297.0)
LEFT, TOP = 21.0, 23.0
FOOT = 262.0
"""Baseline of the running foot, below the top of the text."""
BOLD = 0.036
"""The outline that makes a text bold, as a share of its size."""
LINE, CLOSEST, CHAPTER_GAP = 3.9, 3.3, 1.3
"""Of the contents: the usual and the least pitch of their lines, and the space before a chapter."""
FULL_CONTENTS = 48
"""Contents of up to this many lines list the third level too; the bookmarks always do."""


@dataclass(frozen=True)
class Imprint:
    """What stands round the text."""

    title: str
    project: str
    author: str
    language: str
    contents: str
    """Their title. Without one there are none."""
    note: str
    page: str
    """With the blanks `page` and `pages`."""
    warning: str = ""


@binary_streams()
def print_book(book: Book, cover: Figure, imprint: Imprint, path: Path) -> None:
    contents = _contents(book.entries, imprint.contents) if imprint.contents else []
    pages = [Page("", [(0.0, cover)]), *contents, *book.pages]
    numbers = {anchor: number for number, page in enumerate(pages, start=1) for anchor in page.anchors}
    press = _Press(path, imprint, numbers)
    for number, page in enumerate(pages, start=1):
        frame = [(0.0, _frame(imprint, page.chapter, number, len(pages)))] if number > 1 else []
        press.page([*frame, *page.blocks], page.anchors)
    if contents:
        press.canvas.addOutlineEntry(imprint.contents, "contents")
    for entry in book.entries:
        title = f"{entry.number} {''.join(runs(entry.title))}"
        press.canvas.addOutlineEntry(title, entry.anchor, entry.level, closed=True)
    press.canvas.showOutline()
    press.canvas.save()


def _contents(entries: Sequence[Entry], title: str) -> list[Page]:
    book, head = Book(), Figure()
    head.write(title, 14, ACCENT, bold=True)
    head.rule(0, head.height + 0.8, WIDTH, head.height + 0.8, ACCENT, 0.4)
    book.add(head, after=4.0, anchors=["contents"])
    listed = [entry for entry in entries if entry.level < 2 or len(entries) <= FULL_CONTENTS]
    # The lines close up a little, where that keeps a few of them off a page of their own.
    snug = (book.room - 0.1 - CHAPTER_GAP * sum(entry.level == 0 for entry in listed)) / max(len(listed), 1)
    for entry in listed:
        line, size, chapter = (
            Figure(snug if CLOSEST <= snug < LINE else LINE),
            BODY - 0.5 * entry.level,
            entry.level == 0,
        )
        x = (0.0, 7.0, 18.0, 31.0)[entry.level : entry.level + 2]
        name = clipped(entry.title, size, WIDTH - x[1] - 14)
        line.text(x[0], 3.2, entry.number, size, bold=chapter)
        line.text(x[1], 3.2, name, size, bold=chapter)
        line.dots([(dot, 3.1) for dot in range(int(WIDTH) - 9, int(x[1] + width(name, size)) + 2, -2)], 0.3, RULE)
        line.references.append(Reference(WIDTH, 3.2, entry.anchor, size, WIDTH))
        book.space(CHAPTER_GAP * chapter)
        book.add(line)
    return book.pages


def _frame(imprint: Imprint, chapter: str, number: int, pages: int) -> Figure:
    frame = Figure()
    frame.text(0, -8, clipped(f"{imprint.project} – {imprint.title}", SMALL, 0.62 * WIDTH), SMALL, GREY)
    frame.text(WIDTH, -8, chapter, SMALL, GREY, "right")
    frame.rule(0, -6.3, WIDTH, -6.3)
    frame.rule(0, FOOT - 3.8, WIDTH, FOOT - 3.8)
    frame.text(0, FOOT, imprint.note, SMALL, GREY)
    frame.text(WIDTH - 28, FOOT, imprint.warning, SMALL, BAD, "right", bold=True)
    frame.text(WIDTH, FOOT, imprint.page.format(page=number, pages=pages), SMALL, INK, "right")
    return frame


class _Press:
    def __init__(self, path: Path, imprint: Imprint, numbers: Mapping[str, int]) -> None:
        size = [side / MM_PER_POINT for side in PAPER]
        self.canvas = Canvas(
            str(path), size, invariant=True, pageCompression=True, initialFontName=font(), lang=imprint.language
        )
        self.canvas.setTitle("".join(runs(f"{imprint.project} – {imprint.title}")))
        self.canvas.setAuthor("".join(runs(imprint.author)))
        self.canvas.setSubject(imprint.title)
        self.canvas.setCreator("rcdraw")
        self._numbers = numbers
        self._codes: dict[str, str] = {}

    def page(self, blocks: Sequence[tuple[float, Figure]], anchors: Mapping[str, float]) -> None:
        scale, code = 1 / MM_PER_POINT, []
        for top, figure in blocks:
            texts = [*figure.texts, *(self._link(reference, top) for reference in figure.references)]
            code.append(f"q {scale:.5f} 0 0 {scale:.5f} {LEFT * scale:.2f} {_rise(top):.2f} cm 1 j")
            code += [*figure.shapes, *map(self._text, texts), "Q"]
        self.canvas.addLiteral("\n".join(code))
        for anchor, top in anchors.items():
            self.canvas.bookmarkPage(anchor, fit="XYZ", left=0, top=_rise(top - 5))
        self.canvas.showPage()

    def _link(self, reference: Reference, top: float) -> Text:
        x, y, anchor, size, reach = reference
        area = (LEFT + x - reach) / MM_PER_POINT, _rise(top + y + 1), (LEFT + x) / MM_PER_POINT, _rise(top + y - 2.8)
        self.canvas.linkAbsolute("", anchor, area, Border="[0 0 0]")
        number = str(self._numbers[anchor])
        return Text(x - width(number, size), y, number, size, ACCENT, False, False)

    def _text(self, text: Text) -> str:
        """Each different string is encoded once, at a size of one, and then scaled into place."""
        if (code := self._codes.get(text.text)) is None:
            writer = self.canvas.beginText()
            for index, run in enumerate(runs(text.text)):
                writer.setFont(font(), SUBSCRIPT if index % 2 else 1)
                if index:
                    writer.setRise(-0.2 * (index % 2))
                writer.textOut(printed(run))
            code = self._codes[text.text] = writer.getCode()
        size, colour = f"{text.size * MM_PER_POINT:.3f}", rgb(text.colour)
        turn = f"0 {size} -{size} 0" if text.upright else f"{size} 0 0 {size}"
        weight = f"{colour} RG {BOLD} w 2 Tr " if text.bold else ""
        return f"q {turn} {text.x:.2f} {-text.y:.2f} cm {colour} rg {weight}{code} Q"


def _rise(y: float) -> float:
    """In points from the foot of the paper."""
    return (PAPER[1] - TOP - y) / MM_PER_POINT
