"""Hooks all the layers that stop in one support, going back on a choice when a later layer finds no room."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice, product

import numpy as np

from rcdraw.detailing.hooks.layer import Anchoring, Layer, Search
from rcdraw.detailing.hooks.pocket import Pocket
from rcdraw.detailing.rods import Pose, Rods

BRANCHES, MOST_ORDERS = 3, 3
EFFORT = 2.5
"""Searches allowed for each layer, in one order of the layers."""
PARALLEL = 0.99

Task = tuple[int, Layer]
"""A layer, with the number of its pocket."""
Done = tuple[int, Anchoring]


@dataclass(frozen=True)
class Knot:
    pockets: tuple[Pocket, ...]
    places: tuple[tuple[float, ...], ...]
    """Of each pocket in the coordinates of the first: its origin, and its u as a direction in plan."""
    tasks: tuple[Task, ...]
    """Outer layers before inner ones."""
    halved: bool = False
    """Whether the hooks of the top and the bottom bars keep each to its own half of the depth."""

    @cached_property
    def _poses(self) -> list[Pose]:
        return [Pose(np.array(origin), np.array([[a, b, 0], [-b, a, 0], [0, 0, 1]])) for *origin, a, b in self.places]

    def seen(self, rods: Rods, source: int, target: int) -> Rods:
        if source == target:
            return rods
        return rods.moved(lambda points: self._poses[target].local(self._poses[source].world(points)))

    def searches(self, done: Sequence[Done], waiting: Sequence[Task], thorough: bool) -> Iterator[Search]:
        """For the first of the layers `waiting`. The others keep the room that they cannot do without."""
        (end, layer), parts, yielding = waiting[0], [self.pockets[waiting[0][0]].bars], False
        parts += [self.seen(anchoring.rods, other, end) for other, anchoring in done]
        for other, later in waiting[1:]:
            crossing = int(abs(self._poses[other].axes[0] @ self._poses[end].axes[0]) < PARALLEL)
            parts.append(self.seen(later.stubs(min(later.grip.reaches[crossing], later.grip.straight)), other, end))
            yielding |= other == end and later.grip.inward != layer.grip.inward
        for wider in (False, True)[: 1 + thorough]:
            yield Search(layer, self.pockets[end], Rods.joined(parts), yielding, wider, self.halved and yielding)

    def orders(self) -> Iterator[list[Task]]:
        """Beam by beam or face by face, beginning with either. What comes first lies outermost."""
        seen = []
        for by_face, beams, faces in product((False, True), (1, -1), (-1, 1)):
            keys = [(beams * end, faces * layer.grip.inward)[:: -1 if by_face else 1] for end, layer in self.tasks]
            if (order := sorted(range(len(keys)), key=keys.__getitem__)) not in seen:
                seen.append(order)
                yield [self.tasks[index] for index in order]


class _Attempt:
    def __init__(self, knot: Knot, order: list[Task], thorough: bool) -> None:
        self.knot, self.thorough, self.budget = knot, thorough, EFFORT * len(order)
        self.furthest: tuple[list[Done], list[Task]] = [], order
        self.solved = self._descend([], order)

    def _descend(self, done: list[Done], waiting: list[Task]) -> bool:
        if len(waiting) < len(self.furthest[1]):
            self.furthest = done, waiting
        if not waiting or self.budget <= 0:
            return not waiting
        self.budget -= 1
        found = (
            anchoring
            for search in self.knot.searches(done, waiting, self.thorough)
            for anchoring in search.anchorings()
        )
        for anchoring in islice(found, BRANCHES):
            if self._descend([*done, (waiting[0][0], anchoring)], waiting[1:]):
                return True
            if self.budget <= 0:
                break
        return False


@lru_cache(maxsize=4096)
def untie(knot: Knot) -> tuple[Done, ...]:
    """Every bar gets a form that clashes with nothing. Those that could not be anchored say so."""
    for order in islice(knot.orders(), 2):
        if (attempt := _Attempt(knot, order, thorough=False)).solved:
            return tuple(attempt.furthest[0])
    bare, results = replace(knot, pockets=tuple(pocket.without_ties for pocket in knot.pockets)), []
    parts = [part for task in knot.tasks for part in _possible_parts(bare, task)]
    tasks, hopeless = (tuple(task for task, possible in parts if possible == kind) for kind in (True, False))
    for variant in (knot, bare, replace(bare, halved=True))[2 * bool(hopeless) :]:
        attempts = []
        for order in islice(replace(variant, tasks=tasks).orders(), 1 if hopeless else MOST_ORDERS):
            attempts.append(_Attempt(variant, order, thorough=True))
            if attempts[-1].solved:
                break
        done, waiting = min((attempt.furthest for attempt in attempts), key=lambda furthest: len(furthest[1]))
        results.append(_piecemeal(variant, done, [*waiting, *hopeless]))
        if all(anchoring.holds for _, anchoring in results[-1]):
            break
    return min(results, key=lambda done: sum(len(each.leans) for _, each in done if not each.holds))


def _halves(task: Task) -> list[Task]:
    end, layer = task
    middle = len(layer.lanes) // 2
    return [(end, layer.part(slice(middle))), (end, layer.part(slice(middle, None)))] if middle else []


def _possible_parts(knot: Knot, task: Task) -> Iterator[tuple[Task, bool]]:
    """A layer, split if it must be, and whether each part could be hooked if it had the joint to itself."""
    possible = any(next(search.anchorings(), None) for search in knot.searches([], [task], True))
    if possible or not _halves(task):
        yield task, possible
    else:
        yield from (part for half in _halves(task) for part in _possible_parts(knot, half))


def _piecemeal(knot: Knot, done: list[Done], waiting: list[Task]) -> tuple[Done, ...]:
    """A layer that cannot be hooked as one is split, down to single bars."""
    while waiting:
        end, searches = waiting[0][0], list(knot.searches(done, waiting, True))
        found = next((anchoring for search in searches for anchoring in search.anchorings()), None)
        if found is None and (halves := _halves(waiting[0])):
            waiting = halves + waiting[1:]
        else:
            done, waiting = [*done, (end, found or searches[0].best_effort())], waiting[1:]
    return tuple(done)
