"""The cutting plan of a design: which marks come out of each stock bar, and what to order."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, groupby, repeat
from typing import NamedTuple

from rcdraw.cutting.solver import solve
from rcdraw.model import Design, once_per_design
from rcdraw_design.model.materials import STEEL_DENSITY, bar_area


class Cut(NamedTuple):
    mark: int
    length: int
    pieces: int


@dataclass(frozen=True)
class Pattern:
    """Stock bars that are all cut alike."""

    bars: int
    cuts: tuple[Cut, ...]
    offcut: int
    """mm, of each bar."""


@dataclass(frozen=True)
class Order:
    """The stock bars of one diameter and one length."""

    diameter: int
    stock: int
    patterns: tuple[Pattern, ...]
    bound: int
    """No plan takes fewer bars."""

    @property
    def bars(self) -> int:
        return sum(pattern.bars for pattern in self.patterns)

    @property
    def mass(self) -> float:
        return self._kg(self.bars * self.stock)

    @property
    def waste(self) -> float:
        """kg of offcuts."""
        return self._kg(sum(pattern.bars * pattern.offcut for pattern in self.patterns))

    def _kg(self, length: int) -> float:
        return length * bar_area(self.diameter) * STEEL_DENSITY


@once_per_design
def cutting_plan(design: Design) -> tuple[Order, ...]:
    """By diameter. A bar that is longer than the stock is ordered at its own length."""
    stock = round(design.project.basis.stock)
    wanted: dict[tuple[int, int], dict[int, Counter[int]]] = defaultdict(lambda: defaultdict(Counter))
    for bars in design.cage.bars:
        if bars.count:
            length = round(bars.shape.length)
            wanted[bars.shape.diameter, max(stock, length)][length][design.cage.marks[bars.shape]] += bars.count
    return tuple(_order(*key, wanted[key]) for key in sorted(wanted))


def _order(diameter: int, stock: int, wanted: Mapping[int, Counter[int]]) -> Order:
    """`wanted` has, for each length, the number of pieces of each mark."""
    solution = solve({length: marks.total() for length, marks in wanted.items()}, stock)
    queues: dict[int, Iterator[int]] = {length: iter(sorted(marks.elements())) for length, marks in wanted.items()}
    series = chain.from_iterable(repeat(*item) for item in sorted(solution.bars.items(), reverse=True))
    marked = Counter(tuple((next(queues[length]), length) for length in lengths) for lengths in series)
    patterns = []
    for pieces, bars in marked.items():
        cuts = tuple(Cut(mark, length, len(list(same))) for (mark, length), same in groupby(pieces))
        patterns.append(Pattern(bars, cuts, stock - sum(length for _, length in pieces)))
    return Order(diameter, stock, tuple(patterns), solution.bound)
