"""The causes, and how needs that overlap are shared among them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from rcdraw_design.checking.checks import Check, Values
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Links
from rcdraw_design.model.structure import Array

CAUSES = ("strength", "capacity", "minima", "confinement", "anchorage", "rounding")
STRENGTH, CAPACITY, MINIMA, CONFINEMENT, ANCHORAGE, ROUNDING, MISSING = range(7)
"""A split has an entry for each cause, and a last one for what is needed and is not there."""


def split(
    given: Values,
    strength: Values = 0.0,
    capacity: Values = 0.0,
    minima: Values = 0.0,
    confinement: Values = 0.0,
    anchorage: Values = 0.0,
) -> Array:
    """Each need is charged with what it adds to those before it. The causes, along a new first axis, sum to `given`."""
    levels = np.zeros((MISSING + 1, *np.shape(given)))
    for cause, need in enumerate((strength, capacity, minima, confinement, anchorage)):
        levels[cause + 1] = np.maximum(levels[cause], need)
    parts = np.empty_like(levels)
    parts[MISSING] = np.maximum(levels[ANCHORAGE + 1] - given, 0.0)
    levels[-1] = given
    levels = np.minimum(levels, given)
    parts[:MISSING] = levels[1:] - levels[:-1]
    return parts


@dataclass(frozen=True, eq=False)
class Causes:
    """Of one member."""

    main: Array
    """The split of its main bars in mm³, as far as they run along it. A lapped pair counts once."""
    x: Array
    """Where its sets of links are, rising."""
    links: Array
    """The split of each set, without its hooks, as shares of one: (cause, set)."""


class Records:
    """The checks of one member."""

    def __init__(self, checks: Iterable[Check]) -> None:
        self._by_rule: dict[str, list[Check]] = {}
        for check in checks:
            self._by_rule.setdefault(check.rule, []).append(check)

    def of(self, rule: str, place: str | None = None) -> Iterator[Check]:
        return (check for check in self._by_rule.get(rule, ()) if place in (None, check.place))

    def ratio(self, rule: str, place: str | None = None) -> float:
        """Zero for a rule that was not checked. Where nothing resists, all that is there is needed."""
        return max((check.ratio if check.ratio < np.inf else 1.0 for check in self.of(rule, place)), default=0.0)

    def demand(self, rule: str, place: str | None = None) -> float:
        return max((check.demand.value for check in self.of(rule, place)), default=0.0)

    def limit(self, rule: str, place: str | None = None) -> float:
        return min((check.capacity.value for check in self.of(rule, place)), default=np.inf)


def pitches(x: Array) -> Array:
    """The length that each of two or more sets of links serves."""
    gaps = np.maximum(np.diff(x), 1.0)
    return (np.concatenate([gaps[:1], gaps]) + np.concatenate([gaps, gaps[-1:]])) / 2


def bare_hoops(links: Links, diameter: float) -> Array:
    """The share of each set that a lone hoop of that diameter would weigh."""
    cores = {kind: kind.core for kind in set(links.sets)}
    rounds = {kind: np.pi * core.b if core.round else 2 * (core.b + core.h) for kind, core in cores.items()}
    shares = {kind: rounds[kind] * bar_area(diameter) / max(core.steel, 1.0) for kind, core in cores.items()}
    return np.array([shares[kind] for kind in links.sets])


def thinned(links: Links, diameter: float) -> Array:
    """The share of each set that the same hoops and ties would weigh in that diameter."""
    return np.array([(diameter / kind.diameter) ** 2 for kind in links.sets])


def at_laps(records: Records, links: Links, laps: Iterable[tuple[float, float]], diameter: float) -> Array:
    """The share of each set that the outer thirds of the laps need."""
    inside = np.zeros(len(links.x), dtype=bool)
    if not (area := records.ratio("bar.lap_links")):
        return np.zeros(len(inside))
    for start, end in laps:
        inside |= np.abs(np.abs(links.x - (start + end) / 2) - (end - start) / 3) <= (end - start) / 6
    spaced = pitches(links.x) / records.limit("bar.lap_pitch") * bare_hoops(links, diameter)
    return inside * np.maximum(spaced, area * bare_hoops(links, min(kind.diameter for kind in links.kinds)))
