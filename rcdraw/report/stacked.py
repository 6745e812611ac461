"""Charts of horizontal bars that are split into coloured parts."""

from collections.abc import Sequence
from typing import NamedTuple

from rcdraw.report.book import Book
from rcdraw.report.chart import Area, Chart, extent
from rcdraw.report.figure import BAD, INK, SMALL, TINY, WHITE, WIDTH, Figure
from rcdraw.report.notation import fixed, width, wrapped

PITCH = 6.0
MOST_ROWS = 34
WIDEST_NAME = 58.0


class Stack(NamedTuple):
    name: str
    parts: Sequence[float]
    """One for each key of the chart, or none."""
    note: str
    warning: str = ""


def keyed(figure: Figure, keys: Sequence[tuple[str, str]]) -> None:
    """Add colours and their names at the foot, on as many lines as they need."""
    x = WIDTH
    for colour, name in keys:
        if x + width(name, SMALL) + 4.6 > WIDTH:
            x, figure.height = 0.0, figure.height + 3.6
        figure.box(x, figure.height - 2.9, 3.6, 2.1, colour)
        figure.text(x + 4.6, figure.height - 1.0, name)
        x += width(name, SMALL) + 8.5


def stacked(book: Book, stacks: Sequence[Stack], keys: Sequence[tuple[str, str]], axis: str, caption: str) -> None:
    """A long chart goes on over the page, to the same scale."""
    for first in range(0, len(stacks), MOST_ROWS):
        figure = Figure()
        draw_stacks(figure, stacks[first : first + MOST_ROWS], stacks, keys, axis)
        if caption:
            book.picture(figure, caption)
        else:
            book.add(figure, after=3.0)


def draw_stacks(
    figure: Figure, some: Sequence[Stack], stacks: Sequence[Stack], keys: Sequence[tuple[str, str]], axis: str
) -> None:
    """Add `some` at the foot, to the scale of all the `stacks`."""
    left = min(max(width(stack.name, SMALL) for stack in stacks), WIDEST_NAME) + 2.5
    right = max(width(f"{stack.note}  {stack.warning}", SMALL) for stack in stacks if stack.parts) + 2
    low, high = extent([sum(stack.parts) for stack in stacks], margin=right / (WIDTH - left - right))
    keyed(figure, keys)
    area = Area(left, figure.height + 1, WIDTH - left, PITCH * len(some))
    chart = Chart(figure, area, (low, high), (len(some) - 0.5, -0.5))
    if high < 1e5:
        chart.x_axis(axis)
    else:
        Chart(figure, area, (low, high / 1000), chart.y).x_axis(f"{axis} × 1000")
    for row, stack in enumerate(some):
        _bar(chart, float(chart.down(row)), stack, [colour for colour, _ in keys])
    chart.frame()
    figure.height = area.y + area.down + 7.5


def _bar(chart: Chart, y: float, stack: Stack, colours: Sequence[str]) -> None:
    figure, x = chart.figure, chart.area.x
    lines = wrapped(stack.name, SMALL, WIDEST_NAME + 0.1)
    lines = lines if len(lines) < 3 else [lines[0], f"… {lines[-1]}"]
    for index, line in enumerate(lines):
        rise = 2.6 * (index - (len(lines) - 1) / 2)
        figure.text(x - 1.5, y + 0.9 + rise, line, SMALL, BAD if stack.warning else INK, "right")
    for part, colour in zip(stack.parts, colours, strict=False):
        long = float(chart.across(part)) - chart.area.x
        figure.box(x, y - 0.35 * PITCH, long, 0.7 * PITCH, colour)
        if width(fixed(part), TINY) + 1 < long:
            dark = sum(bytes.fromhex(colour)) < 400
            figure.text(x + long / 2, y + 0.8, fixed(part), TINY, WHITE if dark else INK, "centre")
        x += long
    figure.text(x + 1, y + 0.9, stack.note)
    figure.text(
        x + 1 + width(f"{stack.note}  ", SMALL) * bool(stack.note), y + 0.9, stack.warning, SMALL, BAD, bold=True
    )
