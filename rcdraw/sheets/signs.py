"""Conventional signs: bar marks, grid bubbles, levels, section markers, break lines and view titles."""

import math
from collections.abc import Sequence
from functools import lru_cache

from rcdraw.sheets.fonts import text_width
from rcdraw.sheets.primitives import Circle, Item, Path, Point, Text, line, moved
from rcdraw.sheets.style import HEADING, NORMAL, SMALL

MARK_RADIUS = 2.2
GRID_RADIUS = 3.5
MARKER_LENGTH = 3.5


def bubble(centre: Point, text: str, radius: float = MARK_RADIUS, height: float = SMALL) -> list[Item]:
    """A text in a circle, drawn out into an oval if the text needs it."""
    stretch = bubble_width(text, radius, height) / 2 - radius
    if not stretch:
        return [Circle(centre, radius, "mark"), Text(centre, text, height, pen="mark", upright=True)]
    return [_oval(stretch, radius).moved(*centre), Text(centre, text, height, pen="mark")]


@lru_cache(maxsize=64)
def _oval(stretch: float, radius: float) -> Path:
    half = [(stretch + radius * math.sin(k * math.pi / 6), -radius * math.cos(k * math.pi / 6)) for k in range(7)]
    return Path((*half, *((-x, -y) for x, y in half)), "mark", closed=True)


@lru_cache(maxsize=4096)
def bubble_width(text: str, radius: float = MARK_RADIUS, height: float = SMALL) -> float:
    width = text_width(text, height)
    return 2 * radius if math.hypot(width, height) / 2 + 0.25 <= radius else max(width + 0.9 * height, 2 * radius + 0.1)


def grid_bubble(centre: Point, name: str) -> list[Item]:
    return bubble(centre, name, GRID_RADIUS, NORMAL)


def tag(marks: Sequence[tuple[int, int]], text: str = "", height: float = SMALL) -> list[Item]:
    """Circled marks, each given with how many times it occurs, then a text. It starts at the origin."""
    items: list[Item] = []
    x = 0.0
    for index, (mark, times) in enumerate(marks):
        if joiner := ("+" if index else "") + (f"{times}×" if times > 1 else ""):
            items.append(Text((x, 0.0), joiner, align="left"))
            x += text_width(joiner, SMALL) + 0.4
        width = bubble_width(str(mark))
        items += bubble((x + width / 2, 0.0), str(mark))
        x += width + 0.4
    return [*items, Text((x + 0.6, 0.0), text, height, "left")] if text else items


def level_mark(tip: Point, level: str, name: str = "") -> list[Item]:
    """A triangle standing on a level, with the figures to its left."""
    x, y = tip
    text = f"{name}  {level}" if name else level
    label = Text((x + 1.3, y + 4.4), text, NORMAL, "right")
    return [
        Path((tip, (x - 1.3, y + 2.0), (x + 1.3, y + 2.0)), "sign", closed=True),
        Path((tip, (x, y + 2.0), (x + 1.3, y + 2.0)), "sign", closed=True, filled=True),
        line((label.box.left, y + 2.0), (x, y + 2.0), "sign"),
        label,
    ]


def marker(foot: Point, outward: Point, looking: Point) -> list[Item]:
    """One end of a cutting plane: a thick stroke, and an arrowhead that shows which way the section looks."""

    def at(out: float, ahead: float) -> Point:
        return foot[0] + outward[0] * out + looking[0] * ahead, foot[1] + outward[1] * out + looking[1] * ahead

    head = (at(MARKER_LENGTH, 0.0), at(MARKER_LENGTH - 0.7, 1.5), at(MARKER_LENGTH - 1.4, 0.0))
    return [line(foot, at(MARKER_LENGTH, 0.0), "marker"), Path(head, "marker", closed=True, filled=True)]


def break_line(start: Point, end: Point) -> Path:
    """The zigzag where something goes on beyond the view."""
    length = math.dist(start, end)
    ux, uy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    steps = ((-1.0, 0.0), *((length / 2 + a, b) for a, b in ((-0.8, 0), (-0.4, 0.9), (0.4, -0.9), (0.8, 0))))
    points = (*steps, (length + 1.0, 0.0))
    return Path(tuple((start[0] + ux * a - uy * b, start[1] + uy * a + ux * b) for a, b in points), "break")


def heading(at: Point, title: str, remark: str = "", height: float = HEADING) -> list[Item]:
    """An underlined title that begins at `at`, and a smaller remark after it on the same baseline."""
    name = Text((0.0, height / 2), title, height, "left", "title", bold=True)
    under = -0.3 * height - 0.5
    items: list[Item] = [name, line((0.0, under), (name.width, under), "title")]
    if remark:
        small = NORMAL if height > NORMAL else SMALL
        items.append(Text((name.width + height, small / 2), remark, small, "left"))
    return moved(items, *at)
