"""Finds the cheapest bars for all the faces of a line together, since each asks for compression steel in the other."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw_design.beams.fill import Face, Filling, Recipe
from rcdraw_design.beams.layout import Piece
from rcdraw_design.choosing.economy import cheapest_first
from rcdraw_design.model.structure import Array

MOST_TRIALS = 24
"""Of whole layouts in one set of lanes. Only long or stepped lines come to so many."""
PENALISED_TRIAL = 6
"""A layout with a bar too thick for a joint counts as so many, since its neighbours are seldom better."""
MOST_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class Menu:
    """The ways of filling one face."""

    face: Face
    needed: Array
    least: float
    """A bound under the cost of all."""
    recipes: Callable[[bool], Iterator[tuple[float, Recipe]]]
    """In order of their bounds; on request, only those that use the thickest bar."""
    fill: Callable[[Array, Recipe], Filling]


@dataclass(frozen=True)
class Found:
    cost: float
    pieces: tuple[Piece, ...]


class Search:
    """Face by face, giving up a branch as soon as it must cost more than the best so far.

    Where `bar` is given, some face must use it: layouts without it are found in the lanes of a thinner one.
    """

    def __init__(
        self, menus: Sequence[Menu], bar: int | None, penalty: Callable[[Sequence[Piece], Array], float], ceiling: float
    ) -> None:
        self._menus, self._bar, self._penalty = menus, bar, penalty
        self._trials, self.best = 0, Found(ceiling, ())
        self._descend(())

    def _descend(self, chosen: tuple[Filling, ...]) -> None:
        if len(chosen) == len(self._menus):
            self._try(list(chosen))
            return
        menu, later = self._menus[len(chosen)], self._menus[len(chosen) + 1 :]
        needed = np.maximum(menu.needed, menu.face.need.following(menu.face.face, self._areas(chosen)))
        committed = sum(filling.cost for filling in chosen) + sum(other.least for other in later)
        recipes = menu.recipes(not later and not self._uses_bar(chosen))

        def ceiling() -> float:
            return self.best.cost - committed if self._trials < MOST_TRIALS else -math.inf

        for filling in cheapest_first(recipes, lambda recipe: menu.fill(needed, recipe), ceiling):
            self._descend((*chosen, filling))

    def _uses_bar(self, chosen: Sequence[Filling]) -> bool:
        return self._bar is None or any(piece.diameter == self._bar for filling in chosen for piece in filling.pieces)

    def _areas(self, chosen: Sequence[Filling]) -> Array:
        areas = [*(own.areas for own in chosen), *(menu.needed for menu in self._menus[len(chosen) :])]
        return areas_of([menu.face for menu in self._menus], areas)

    def _try(self, chosen: list[Filling]) -> None:
        self._trials += 1
        if not self._uses_bar(chosen):
            return
        chosen = settled(self._menus, chosen)
        pieces, cost = tuple(p for filling in chosen for p in filling.pieces), sum(own.cost for own in chosen)
        if cost < self.best.cost:
            penalty = self._penalty(pieces, self._areas(chosen))
            self._trials += (PENALISED_TRIAL - 1) * (penalty > 0)
            self.best = min(self.best, Found(cost + penalty, pieces), key=lambda found: found.cost)


def areas_of(faces: Sequence[Face], areas: Sequence[Array]) -> Array:
    """Of the bottom and the top, from those of each of their parts."""
    both = np.zeros((2, len(areas[0])))
    for face, own in zip(faces, areas, strict=True):
        both[face.face, face.own] = own[face.own]
    return both


def settled(menus: Sequence[Menu], chosen: Sequence[Filling]) -> list[Filling]:
    """With bars added by the same recipes, wherever the bars of one face ask for more in the other."""
    faces, chosen, unchanged = [menu.face for menu in menus], list(chosen), 0
    for step in range(MOST_ROUNDS * len(menus)):
        index = step % len(menus)
        face, filling = menus[index].face, chosen[index]
        following = face.need.following(face.face, areas_of(faces, [own.areas for own in chosen]))
        if (following > np.maximum(filling.areas, filling.needed) + 1e-6)[face.own].any():
            chosen[index], unchanged = menus[index].fill(np.maximum(filling.needed, following), filling.recipe), 0
        elif (unchanged := unchanged + 1) == len(menus):
            break
    return chosen
