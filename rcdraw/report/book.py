"""Blocks flow onto pages under numbered headings."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from rcdraw.report.figure import ACCENT, BODY, GREY, INK, SMALL, WIDTH, Figure, leading
from rcdraw.report.notation import width, wrapped

HEIGHT = 254.0
"""Of the text on a page."""
HEADINGS = ((14.0, 9.0, 4.0), (11.0, 5.5, 1.8), (9.5, 4.5, 1.2))
"""For each level: the size, and the space above and below."""
LEAST_LINES = 2
"""Of a paragraph, at the foot or the head of a page."""


@dataclass(frozen=True)
class Entry:
    level: int
    number: str
    title: str

    @property
    def anchor(self) -> str:
        return f"section:{self.number}"


@dataclass
class Page:
    chapter: str
    blocks: list[tuple[float, Figure]] = field(default_factory=list)
    anchors: dict[str, float] = field(default_factory=dict)


class Book:
    def __init__(self) -> None:
        self.pages: list[Page] = []
        self.entries: list[Entry] = []
        self._y, self._gap, self._chapter = HEIGHT, 0.0, ""
        self._numbers: list[int] = []
        self._held: list[tuple[float, Figure, Sequence[str]]] = []

    @property
    def room(self) -> float:
        """What is left of the page."""
        return HEIGHT - self._y - self._gap - sum(gap + figure.height for gap, figure, _ in self._held)

    def turn(self) -> None:
        """What comes next begins a page."""
        self._y = HEIGHT

    def space(self, gap: float) -> None:
        self._gap = max(self._gap, gap)

    def hold(self, figure: Figure, anchors: Sequence[str] = ()) -> None:
        """Add a block that must stay on the page of the next one."""
        self._held.append((self._gap, figure, anchors))
        self._gap = 0.0

    def add(self, figure: Figure, after: float = 0.0, anchors: Sequence[str] = ()) -> None:
        self.hold(figure, anchors)
        if self.room < 0 or not self.pages:
            self.pages.append(Page(self._chapter))
            self._y = -self._held[0][0]
        page = self.pages[-1]
        for gap, block, names in self._held:
            page.blocks.append((self._y + gap, block))
            page.anchors |= dict.fromkeys(names, self._y + gap)
            self._y += gap + block.height
        self._held, self._gap = [], after

    def heading(self, level: int, title: str, anchors: Sequence[str] = ()) -> None:
        """`level` is 0 for a chapter."""
        self._numbers = [*self._numbers, 0, 0][: level + 1]
        self._numbers[level] += 1
        entry = Entry(level, ".".join(map(str, self._numbers)), title)
        self.entries.append(entry)
        size, above, below = HEADINGS[level]
        figure = Figure()
        figure.write(title, size, ACCENT, max(11.0, width(entry.number, size) + 3), bold=True)
        figure.text(0, 0.73 * leading(size), entry.number, size, ACCENT, bold=True)
        if level == 0:
            self._chapter = title
            figure.height += 0.8
            figure.rule(0, figure.height, WIDTH, figure.height, ACCENT, 0.4)
        self.space(above if not self._held else 0.0)
        self.hold(figure, (entry.anchor, *anchors))
        self.space(below)

    def label(self, text: str) -> None:
        """A small heading without a number."""
        figure = Figure()
        figure.write(text, BODY - 0.5, bold=True)
        self.space(2.5 if not self._held else 0.0)
        self.hold(figure)
        self.space(1.0)

    def paragraph(self, text: str, size: float = BODY, colour: str = INK, bullet: str = "", lead: bool = False) -> None:
        """One that `lead`s stays with what follows it."""
        indent = 5.0 if bullet else 0.0
        lines = wrapped(text, size, WIDTH - indent)
        for index, line in enumerate(lines):
            figure = Figure()
            figure.write(line, size, colour, indent, room=2 * WIDTH)
            figure.text(1.2, 0.73 * leading(size), "" if index else bullet, size, ACCENT)
            left = len(lines) - 1 - index
            if (lead and left <= LEAST_LINES) or (left and (index < LEAST_LINES - 1 or left < LEAST_LINES)):
                self.hold(figure)
            else:
                self.add(figure)
        self.space(0.9 if bullet else 2.0)

    def bullets(self, texts: Iterable[str]) -> None:
        for text in texts:
            self.paragraph(text, BODY - 0.5, bullet="•")
        self.space(2.0)

    def picture(self, figure: Figure, caption: str) -> None:
        figure.height += 0.8
        figure.write(caption, SMALL, GREY)
        self.add(figure, after=3.0)
