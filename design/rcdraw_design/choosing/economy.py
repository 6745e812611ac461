"""What a layout costs, in kg of steel, and the search for the cheapest."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any, Literal, Protocol, TypeVar

from rcdraw_design.model.materials import STEEL_DENSITY, bar_area

Preference = Literal["economy", "balance", "simplicity"]

LINK_HOOKS = 26.0
"""Diameters of bar in the two hooks of a link."""


@dataclass(frozen=True)
class Prices:
    """Of labour, as the kg of steel that would cost as much."""

    bar: float
    """To cut, carry and fix a main bar."""
    link: float
    """The same for a hoop or a tie."""
    bend: float
    """In a bar of 8 mm. It grows with the area."""
    mark: float
    """For each different bar in a face of a beam line, or in a column."""
    diameter: float
    """For each different diameter in the same."""
    zone: float
    """For each change in the pitch of links."""

    def bends(self, count: float, diameter: float) -> float:
        return count * self.bend * (diameter / 8) ** 2

    def links(self, steel: float, diameter: float, ties: float) -> float:
        """A hoop with so many `ties`, whose legs have the volume `steel`."""
        hooks = (1 + ties) * LINK_HOOKS * diameter * bar_area(diameter)
        return STEEL_DENSITY * (steel + hooks) + (1 + ties) * self.link + self.bends(5 + 2 * ties, diameter)


PRICES: dict[Preference, Prices] = {
    "economy": Prices(bar=0.3, link=0.02, bend=0.005, mark=0.3, diameter=0.3, zone=0.2),
    "balance": Prices(bar=1.0, link=0.08, bend=0.02, mark=1.5, diameter=2.0, zone=0.6),
    "simplicity": Prices(bar=3.0, link=0.25, bend=0.06, mark=8.0, diameter=12.0, zone=4.0),
}


class Priced(Protocol):
    @property
    def cost(self) -> float: ...


K = TypeVar("K")
T = TypeVar("T", bound=Priced)


def cheapest_first(
    bounded: Iterable[tuple[float, K]], work: Callable[[K], T], ceiling: Callable[[], float] = lambda: math.inf
) -> Iterator[T]:
    """The results of `work` in order of cost, as long as that is under the `ceiling`.

    The candidates come in order of a bound under their cost, and none is worked out before it could be the next.
    """
    done: list[tuple[float, int, T]] = []
    last: tuple[float, Any] = math.inf, None
    for number, (bound, candidate) in enumerate(chain(bounded, [last])):
        while done and done[0][0] <= bound:
            if done[0][0] >= ceiling():
                return
            yield heapq.heappop(done)[2]
        if bound >= ceiling():
            return
        result = work(candidate)
        heapq.heappush(done, (result.cost, number, result))
