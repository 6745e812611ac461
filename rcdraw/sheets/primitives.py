"""What a sheet is made of. Lengths are mm on paper, with y upwards; a pen is a key of `pens.toml`.

Items are never changed once made. They are not frozen only because that would treble the time it takes to make one.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from rcdraw.sheets.fonts import text_width
from rcdraw.sheets.style import SMALL

Point = tuple[float, float]
Align = Literal["left", "centre", "right"]

DESCENT = 0.3
ASCENT = 0.08
"""What letters reach below the baseline and above the capitals, as shares of the text height."""
TICK = 0.6
OVERSHOOT = 1.0
TEXT_GAP = 0.9
"""Of a dimension: half a tick, the extension line beyond the dimension line, and the room under its text."""


_new = tuple.__new__
"""Makes a box in half the time of its own constructor."""


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return _new(cls, (min(xs), min(ys), max(xs), max(ys)))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> tuple[Point, ...]:
        return (self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)

    def grown(self, margin: float) -> "Box":
        left, bottom, right, top = self
        return _new(Box, (left - margin, bottom - margin, right + margin, top + margin))

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.left + dx, self.bottom + dy, self.right + dx, self.top + dy)

    def joined(self, other: "Box") -> "Box":
        return Box(min(self[0], other[0]), min(self[1], other[1]), max(self[2], other[2]), max(self[3], other[3]))

    def overlaps(self, other: "Box") -> bool:
        return self[0] < other[2] and other[0] < self[2] and self[1] < other[3] and other[1] < self[3]

    def holds(self, other: "Box") -> bool:
        return max(self[0] - other[0], self[1] - other[1], other[2] - self[2], other[3] - self[3]) < 1e-6


@dataclass(slots=True, unsafe_hash=True)
class Path:
    points: tuple[Point, ...]
    pen: str
    closed: bool = False
    filled: bool = False
    """A solid patch of the pen's colour."""

    @property
    def box(self) -> Box:
        if len(self.points) == 2:
            (x0, y0), (x1, y1) = self.points
            return _new(
                Box, (x0 if x0 < x1 else x1, y0 if y0 < y1 else y1, x1 if x0 < x1 else x0, y1 if y0 < y1 else y0)
            )
        return Box.around(self.points)

    def moved(self, dx: float, dy: float) -> "Path":
        return Path(tuple([(x + dx, y + dy) for x, y in self.points]), self.pen, self.closed, self.filled)

    def turned(self) -> "Path":
        return Path(tuple(map(_turn, self.points)), self.pen, self.closed, self.filled)


@dataclass(slots=True, unsafe_hash=True)
class Circle:
    centre: Point
    radius: float
    pen: str
    filled: bool = False

    @property
    def box(self) -> Box:
        (x, y), radius = self.centre, self.radius
        return _new(Box, (x - radius, y - radius, x + radius, y + radius))

    def moved(self, dx: float, dy: float) -> "Circle":
        return Circle(_move(self.centre, dx, dy), self.radius, self.pen, self.filled)

    def turned(self) -> "Circle":
        return Circle(_turn(self.centre), self.radius, self.pen, self.filled)


@dataclass(slots=True, unsafe_hash=True)
class Text:
    """One line. `at` is half-way up its capitals, at the end or the middle that `align` names."""

    at: Point
    text: str
    height: float = SMALL
    align: Align = "centre"
    pen: str = "text"
    vertical: bool = False
    """It reads upwards."""
    bold: bool = False
    upright: bool = False
    """It stays level when its view is turned, as a number in a circle does."""

    @property
    def width(self) -> float:
        return text_width(self.text, self.height)

    @property
    def lead(self) -> float:
        """How far before `at` the text begins."""
        return text_width(self.text, self.height) * _LEADS[self.align]

    @property
    def baseline(self) -> Point:
        """The point of the baseline under `at`."""
        x, y = self.at
        return (x + self.height / 2, y) if self.vertical else (x, y - self.height / 2)

    @property
    def box(self) -> Box:
        (x, y), width = self.at, text_width(self.text, self.height)
        start = -width * _LEADS[self.align]
        end, below, above = start + width, self.height * (0.5 + DESCENT), self.height * (0.5 + ASCENT)
        if self.vertical:
            return _new(Box, (x - above, y + start, x + below, y + end))
        return _new(Box, (x + start, y - below, x + end, y + above))

    def moved(self, dx: float, dy: float) -> "Text":
        at = self.at[0] + dx, self.at[1] + dy
        return Text(at, self.text, self.height, self.align, self.pen, self.vertical, self.bold, self.upright)

    def turned(self) -> "Text":
        # A text that read upwards would be upside down, so it is set the other way round on the same spot.
        align = _OPPOSITE[self.align] if self.vertical else self.align
        vertical = not (self.vertical or self.upright)
        return Text(_turn(self.at), self.text, self.height, align, self.pen, vertical, self.bold, self.upright)


@dataclass(slots=True, unsafe_hash=True)
class Dimension:
    """A level or upright distance, read in cm."""

    start: Point
    end: Point
    line: float
    """The y of the dimension line, or its x when `vertical`."""
    scale: float
    """Of its view: 50 for 1:50."""
    vertical: bool = False
    pattern: str = "{}"
    shift: Point = (0.0, 0.0)
    """Of the text from its usual place, along the line and away from it."""
    pen: str = "dimension"

    @property
    def feet(self) -> tuple[Point, Point]:
        """The ends of the dimension line."""
        if self.vertical:
            return (self.line, self.start[1]), (self.line, self.end[1])
        return (self.start[0], self.line), (self.end[0], self.line)

    @property
    def length(self) -> float:
        return abs(self.end[self.vertical] - self.start[self.vertical])

    @property
    def label(self) -> Text:
        (x0, y0), (x1, y1) = self.feet
        along, away = self.shift[0], self.shift[1] + TEXT_GAP + SMALL / 2
        at = (x0 - away, (y0 + y1) / 2 + along) if self.vertical else ((x0 + x1) / 2 + along, y0 + away)
        value = f"{round((abs(x1 - x0) + abs(y1 - y0)) * self.scale / 10, 1):g}"
        return Text(at, self.pattern.format(value), SMALL, "centre", self.pen, self.vertical)

    @property
    def strokes(self) -> list[Path]:
        strokes = [Path(self.feet, self.pen)]
        for origin, (x, y) in zip((self.start, self.end), self.feet, strict=True):
            beyond = OVERSHOOT if self.line >= origin[not self.vertical] else -OVERSHOOT
            strokes.append(Path((origin, (x + beyond, y) if self.vertical else (x, y + beyond)), self.pen))
            rise = -TICK if self.vertical else TICK
            strokes.append(Path(((x - TICK, y - rise), (x + TICK, y + rise)), self.pen))
        return strokes

    @property
    def box(self) -> Box:
        left, bottom, right, top = self.label.box
        (x0, y0), (x1, y1), low, high = self.start, self.end, self.line - OVERSHOOT, self.line + OVERSHOOT
        if self.vertical:
            xs, ys = [left, right, x0, x1, low, high], [bottom, top, min(y0, y1) - OVERSHOOT, max(y0, y1) + OVERSHOOT]
        else:
            xs, ys = [left, right, min(x0, x1) - OVERSHOOT, max(x0, x1) + OVERSHOOT], [bottom, top, y0, y1, low, high]
        return _new(Box, (min(xs), min(ys), max(xs), max(ys)))

    def moved(self, dx: float, dy: float) -> "Dimension":
        start, end, line = _move(self.start, dx, dy), _move(self.end, dx, dy), self.line + (dx if self.vertical else dy)
        return Dimension(start, end, line, self.scale, self.vertical, self.pattern, self.shift, self.pen)

    def turned(self) -> "Dimension":
        if self.vertical:
            raise ValueError("An upright dimension cannot be turned: its text would change sides.")
        return Dimension(_turn(self.start), _turn(self.end), -self.line, self.scale, True, self.pattern, self.shift)


Item = Path | Circle | Text | Dimension
"""`turned` gives an item after a quarter turn anticlockwise about the origin."""


def line(start: Point, end: Point, pen: str) -> Path:
    return Path((start, end), pen)


def rectangle(box: Box, pen: str, filled: bool = False) -> Path:
    return Path(box.corners, pen, closed=True, filled=filled)


def bounds(items: Iterable[Item]) -> Box:
    lefts, bottoms, rights, tops = zip(*[item.box for item in items], strict=True)
    return Box(min(lefts), min(bottoms), max(rights), max(tops))


def moved(items: Iterable[Item], dx: float, dy: float) -> list[Item]:
    return [item.moved(dx, dy) for item in items]


def plain(items: Iterable[Item]) -> list[Path | Circle | Text]:
    """The items with each dimension taken apart into its lines and its text."""
    parts: list[Path | Circle | Text] = []
    for item in items:
        if isinstance(item, Dimension):
            parts += (*item.strokes, item.label)
        else:
            parts.append(item)
    return parts


_LEADS: dict[Align, float] = {"left": 0.0, "centre": 0.5, "right": 1.0}
_OPPOSITE: dict[Align, Align] = {"left": "right", "centre": "centre", "right": "left"}


def _move(point: Point, dx: float, dy: float) -> Point:
    return point[0] + dx, point[1] + dy


def _turn(point: Point) -> Point:
    return -point[1], point[0]
