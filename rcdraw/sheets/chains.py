"""Chains of dimensions whose figures step aside where there is no room for them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise

from rcdraw.sheets.board import Board
from rcdraw.sheets.primitives import OVERSHOOT, TEXT_GAP, Dimension
from rcdraw.sheets.style import SMALL, snap
from rcdraw_design.model.frame import Interval

PITCH = 6.0
"""Between parallel chains."""
_RAISED = OVERSHOOT + 0.05
_UNDER = -(2 * TEXT_GAP + SMALL + 0.65)


@dataclass(frozen=True)
class Rail:
    """Where a chain runs on the paper: `line` is its y, or its x when vertical, and extension lines begin at `root`."""

    line: float
    root: float
    scale: float
    vertical: bool = False

    def dimension(self, start: float, end: float, pattern: str = "{}") -> Dimension:
        """Between two positions in the model."""
        first, second = ((x / self.scale, self.root) for x in (start, end))
        if self.vertical:
            first, second = first[::-1], second[::-1]
        return Dimension(first, second, self.line, self.scale, self.vertical, pattern)

    def chain(self, stations: Iterable[float]) -> list[Dimension]:
        """The stations are rounded, and not the distances, so that the figures add up to the whole."""
        stations = sorted(stations)
        rounded = dict.fromkeys(stations[0] + snap(x - stations[0], 5) for x in stations)
        return [self.dimension(start, end) for start, end in pairwise(rounded)]

    def stretch(self, interval: Interval, pattern: str = "{}") -> Dimension:
        """A length of steel or of a zone, in whole cm."""
        return self.dimension(interval[0], interval[0] + snap(interval[1] - interval[0], 10), pattern)


def from_nearest(position: float, datums: Iterable[float], step: float = 10.0) -> float:
    """The position rounded to a whole number of steps from the nearest datum."""
    datum = min(datums, key=lambda datum: abs(datum - position))
    return datum + snap(position - datum, step)


def write(board: Board, *chains: Sequence[Dimension]) -> None:
    """Draw the chains. Figures that fit between their ticks have first claim on the paper."""
    board.reserve(*(stroke for chain in chains for dimension in chain for stroke in dimension.strokes))
    cramped = []
    for chain in chains:
        for index, dimension in enumerate(chain):
            label = dimension.label
            if label.width < dimension.length and board.is_free(label.box):
                board.add_figure(dimension)
            else:
                cramped.append((dimension, -1 if index == 0 else 1, index in (0, len(chain) - 1) and len(chain) > 1))
    for dimension, side, outermost in cramped:
        box, shifts = dimension.label.box, _shifts(dimension, side, outermost)
        moves = ((shift, (-shift[1], shift[0]) if dimension.vertical else shift) for shift in shifts)
        board.add_figure(replace(dimension, shift=next(shift for shift, by in moves if board.is_free(box.moved(*by)))))


def lanes(intervals: Iterable[Interval]) -> list[list[Interval]]:
    """Share intervals among as few parallel chains as will keep them from overlapping."""
    result: list[list[Interval]] = []
    for interval in sorted(set(intervals)):
        lane = next((lane for lane in result if lane[-1][1] <= interval[0] + 1), None)
        if lane is None:
            result.append([interval])
        else:
            lane.append(interval)
    return result


def _shifts(dimension: Dimension, side: int, outermost: bool) -> Iterator[tuple[float, float]]:
    aside = side * ((dimension.length + dimension.label.width) / 2 + 0.95)
    if outermost:
        yield aside, 0.0
    yield from ((0.0, _RAISED), (0.0, _UNDER), (aside, 0.0), (-aside, 0.0), (aside, _UNDER), (-aside, _UNDER))
    for tier in count(1):
        for along in (0.0, aside, -aside):
            yield along, _RAISED + 1.7 * tier
            yield along, _UNDER - 1.7 * tier
