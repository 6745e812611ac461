"""A drawing in progress, which knows where there is still room for a text."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise

from rcdraw.sheets.primitives import Box, Circle, Dimension, Item, Path, Point, Text, bounds, line, moved, plain
from rcdraw.sheets.style import TINTS

TEXT_CLEARANCE = 0.6
LINE_CLEARANCE = 0.28
"""Between a text and the next one, and the axis of a line: more than half the width of a bar's pen."""
FARTHEST = 40.0


class Board:
    """Lines go on first; texts are then offered several places and take the first that is clear."""

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self.items: list[Item] = []
        self._texts: list[Box] = []
        self._strokes: list[tuple[Box, Path | Circle]] = []
        self._measured = 0
        self._corners: tuple[Point, ...] = ()
        self.add(*items)

    @property
    def box(self) -> Box:
        if fresh := self.items[self._measured :]:
            self._corners = Box.around([*self._corners, *bounds(fresh).corners]).corners
            self._measured = len(self.items)
        return Box(*self._corners[0], *self._corners[2])

    def add(self, *items: Item) -> None:
        self.items += items
        self.reserve(*items)

    def add_figure(self, dimension: Dimension) -> None:
        """Add a dimension whose lines were reserved before its text had a place."""
        self.items.append(dimension)
        self.reserve(dimension.label)

    def reserve(self, *items: Item) -> None:
        """Keep later texts off these items, without drawing them."""
        for part in plain(items):
            if isinstance(part, Text):
                self._texts.append(part.box)
            elif part.pen not in TINTS:
                self._strokes.append((part.box, part))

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
        bubbles = [box for box, part in self._strokes if part.pen == "mark"]
        hits = (crossing(start, end, box.grown(TEXT_CLEARANCE)) for box in (*self._texts, *bubbles))
        reached = 0.0
        for enter, leave in [*sorted(hit for hit in hits if hit), (1.0, 1.0)]:
            if enter > reached:
                self.add(line(between(start, end, reached), between(start, end, enter), pen))
            reached = max(reached, leave)

    def is_free(self, box: Box) -> bool:
        if any(map(box.grown(TEXT_CLEARANCE).overlaps, self._texts)):
            return False
        left, bottom, right, top = near = box.grown(LINE_CLEARANCE)
        # `Box.overlaps`, spelt out: this is the innermost loop of all drawing.
        met = [
            part for (x0, y0, x1, y1), part in self._strokes if x0 < right and left < x1 and y0 < top and bottom < y1
        ]
        return not any(_touches(part, near) for part in met)

    def _uncrossed(self, path: Path) -> bool:
        extent = path.box.grown(LINE_CLEARANCE)
        return not any(_touches(path, box.grown(LINE_CLEARANCE)) for box in self._texts if extent.overlaps(box))


def drift(items: Sequence[Item], step: Point) -> Iterator[list[Item]]:
    """The items where they are, then ever further away."""
    return ([item.moved(step[0] * n, step[1] * n) for item in items] for n in count())


def around(label: Sequence[Item], point: Point, heading: float = 45.0) -> Iterator[list[Item]]:
    """Places for a label on a leader from a point: ever further off, and nearest to a heading in degrees first."""
    box = bounds(label)
    for reach in count(4.0, 2.5):
        for turn in (0, 30, -30, 60, -60, 90, -90, 130, -130, 180):
            ux, uy = math.cos(math.radians(heading + turn)), math.sin(math.radians(heading + turn))
            x, y = point[0] + ux * reach, point[1] + uy * reach
            edge = 0.6 + min(box.width / max(abs(ux), 1e-9), box.height / max(abs(uy), 1e-9)) / 2
            items = moved(label, x + ux * edge - box.centre[0], y + uy * edge - box.centre[1])
            # Far out, a leader would always cross some text: there it is left out.
            yield [*items, line(point, (x, y), "leader")] if reach < FARTHEST else items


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


def _touches(part: Path | Circle, box: Box) -> bool:
    if isinstance(part, Circle) or part.filled:
        return True
    points = (*part.points, part.points[0]) if part.closed else part.points
    return any(crossing(start, end, box) for start, end in pairwise(points))
