"""A drawing in progress, which knows where there is still room for a text."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise, product

from rcdraw.sheets.primitives import Box, Dimension, Item, Path, Point, Text, bounds, line, moved, plain
from rcdraw.sheets.style import TINTS

TEXT_CLEARANCE = 0.6
LINE_CLEARANCE = 0.28
"""Between a text and the next one, and the axis of a line: more than half the width of a bar's pen."""
FARTHEST = 60.0
FEW, SQUARE = 40, 32.0


class Board:
    """Lines go on first; texts are then offered several places and take the first that is clear."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self.items: list[Item] = []
        self._texts, self._strokes = _Index(), _Index()
        self._bubbles: list[Box] = []
        self._boxes: list[Box] = []
        self.add(*items)

    @property
    def box(self) -> Box:
        if len(self._boxes) != 1:
            lefts, bottoms, rights, tops = zip(*self._boxes, strict=True)
            self._boxes = [Box(min(lefts), min(bottoms), max(rights), max(tops))]
        return self._boxes[0]

    def add(self, *items: Item) -> None:
        self.items += items
        self._boxes += self._reserved(items)

    def add_figure(self, dimension: Dimension) -> None:
        """Add a dimension whose lines were reserved before its text had a place."""
        self.items.append(dimension)
        self._boxes.append(dimension.box)
        self.reserve(dimension.label)

    def add_unguarded(self, *items: Item) -> None:
        """Add items that lie where no text will be offered a place."""
        self.items += items
        self._boxes += [item.box for item in items]

    def reserve(self, *items: Item) -> None:
        """Keep later texts off these items, without drawing them."""
        self._reserved(items)

    def clear(self, items: Sequence[Item]) -> bool:
        """Whether their texts and bubbles would touch nothing, and their lines would cross no text."""
        return all(self._uncrossed(part) if isinstance(part, Path) else self.is_free(part.box) for part in plain(items))

    def place(self, candidates: Iterable[Sequence[Item]]) -> Sequence[Item]:
        """Draw the first candidate that is clear. The supply must not run out: end it with `drift`."""
        chosen = next(candidate for candidate in candidates if self.clear(candidate))
        self.add(*chosen)
        return chosen

    def thread(self, start: Point, end: Point, pen: str) -> None:
        """Draw a line that is interrupted where it would cross a text or a bubble."""
        near = Box.around((start, end)).grown(TEXT_CLEARANCE)
        met = [box for box, _ in self._texts.meeting(near)] + list(filter(near.overlaps, self._bubbles))
        hits = (crossing(start, end, box.grown(TEXT_CLEARANCE)) for box in met)
        reached = 0.0
        for enter, leave in [*sorted(hit for hit in hits if hit), (1.0, 1.0)]:
            if enter > reached:
                self.add(line(between(start, end, reached), between(start, end, enter), pen))
            reached = max(reached, leave)

    def is_free(self, box: Box) -> bool:
        if self._texts.meeting(box.grown(TEXT_CLEARANCE)):
            return False
        near = box.grown(LINE_CLEARANCE)
        met = self._strokes.meeting(near)
        return not (met and any(_touches(part, near) for _, part in met))

    def _uncrossed(self, path: Path) -> bool:
        met = self._texts.meeting(path.box.grown(LINE_CLEARANCE))
        return not (met and any(_touches(path, box.grown(LINE_CLEARANCE)) for box, _ in met))

    def _reserved(self, items: Iterable[Item]) -> list[Box]:
        boxes = []
        for part in plain(items):
            boxes.append(box := part.box)
            if isinstance(part, Text):
                self._texts.fresh.append((box, part))
            elif part.pen not in TINTS:
                self._strokes.fresh.append((box, part))
                if part.pen == "mark":
                    self._bubbles.append(box)
        return boxes


class _Index:
    """Items by their boxes. Once there are many, they are sorted into the squares of a grid."""

    def __init__(self) -> None:
        self.fresh: list[tuple[Box, Item]] = []
        self._squares: dict[tuple[int, int], list[tuple[Box, Item]]] = defaultdict(list)

    def meeting(self, box: Box) -> list[tuple[Box, Item]]:
        """Some may come more than once."""
        if len(self.fresh) > FEW:
            for entry in self.fresh:
                for square in _squares(entry[0]):
                    self._squares[square].append(entry)
            self.fresh = []
        near = self.fresh
        if self._squares:
            for square in _squares(box):
                near = near + self._squares[square]
        left, bottom, right, top = box
        # `Box.overlaps`, spelt out: this is the innermost loop of all drawing.
        return [e for e in near if (b := e[0])[0] < right and left < b[2] and b[1] < top and bottom < b[3]]


def _squares(box: Box) -> Iterable[tuple[int, int]]:
    left, bottom, right, top = box[0] // SQUARE, box[1] // SQUARE, box[2] // SQUARE, box[3] // SQUARE
    if left == right and bottom == top:
        return ((int(left), int(bottom)),)
    return product(range(int(left), int(right) + 1), range(int(bottom), int(top) + 1))


def drift(items: Sequence[Item], step: Point) -> Iterator[list[Item]]:
    """The items where they are, then ever further away."""
    return ([item.moved(step[0] * n, step[1] * n) for item in items] for n in count())


def around(label: Sequence[Item], point: Point, heading: float = 45.0, nearest: float = 4.0) -> Iterator[list[Item]]:
    """Places for a label on a leader from a point: ever further off, and nearest to a heading in degrees first."""
    box = bounds(label)
    for reach in count(nearest, 2.5):
        for turn in (0, 30, -30, 60, -60, 90, -90, 130, -130, 180):
            ux, uy = math.cos(math.radians(heading + turn)), math.sin(math.radians(heading + turn))
            x, y = point[0] + ux * reach, point[1] + uy * reach
            edge = 0.6 + min(box.width / max(abs(ux), 1e-9), box.height / max(abs(uy), 1e-9)) / 2
            items = moved(label, x + ux * edge - box.centre[0], y + uy * edge - box.centre[1])
            # Far out, a leader would always cross some text: there it is left out.
            yield [*items, line(point, (x, y), "leader")] if reach < nearest + FARTHEST else items


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def crossing(start: Point, end: Point, box: Box) -> tuple[float, float] | None:
    """The stretch of a segment that lies in a box, as shares of its length."""
    enter, leave = 0.0, 1.0
    for axis in (0, 1):
        low, high, run = box[axis] - start[axis], box[axis + 2] - start[axis], end[axis] - start[axis]
        if run:
            enter, leave = max(enter, min(low / run, high / run)), min(leave, max(low / run, high / run))
        elif low > 0 or high < 0:
            return None
    return (enter, leave) if enter < leave else None


def _touches(part: Item, box: Box) -> bool:
    """Given that their boxes overlap."""
    if not isinstance(part, Path) or part.filled:
        return True
    if len(part.points) == 2 and (part.points[0][0] == part.points[1][0] or part.points[0][1] == part.points[1][1]):
        return True
    points = (*part.points, part.points[0]) if part.closed else part.points
    return any(crossing(start, end, box) for start, end in pairwise(points))
