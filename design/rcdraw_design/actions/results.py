"""The results of all load cases as one array, so that a combination is one product."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from rcdraw_design.actions.cases import CaseKind, LoadCase
from rcdraw_design.model.forces import MemberForces
from rcdraw_design.model.structure import Array

SAMPLES = 11


@dataclass(frozen=True)
class Sum:
    """Factored cases, by their index, and how a name writes them."""

    label: str = ""
    terms: tuple[tuple[int, float], ...] = ()

    def __add__(self, other: "Sum") -> "Sum":
        return Sum(self.label + other.label, self.terms + other.terms)


def term(factor: float, name: str, indices: Sequence[int]) -> Sum:
    if not factor or not indices:
        return Sum()
    size = "" if abs(factor) == 1 else f"{abs(factor):.3g} "
    return Sum(f" {'+' if factor > 0 else '-'}{size}{name}", tuple((index, factor) for index in indices))


@dataclass(frozen=True, eq=False)
class Results:
    """Its arrays are indexed by case or combination, by the stations of all members in turn, and by component."""

    cases: Sequence[LoadCase]
    members: Mapping[str, MemberForces]

    @cached_property
    def values(self) -> Array:
        return np.concatenate([own.values for own in self.members.values()], axis=1)

    @cached_property
    def places(self) -> dict[str, slice]:
        ends = [0, *accumulate(len(own.stations) for own in self.members.values())]
        return {name: slice(ends[index], ends[index + 1]) for index, name in enumerate(self.members)}

    @cached_property
    def sampled(self) -> list[Array]:
        """For each member, the cases at its stations and at even steps between them."""
        return [
            np.concatenate([own.values, own.at(np.linspace(own.stations[0], own.stations[-1], SAMPLES))], axis=1)
            for own in self.members.values()
        ]

    def of(self, kind: CaseKind, model: str) -> list[int]:
        return [index for index, case in enumerate(self.cases) if case.kind == kind and case.model in ("", model)]

    def factors(self, sums: Sequence[Sum]) -> Array:
        matrix = np.zeros((len(sums), len(self.cases)))
        for row, one in zip(matrix, sums, strict=True):
            for index, factor in one.terms:
                row[index] += factor
        return matrix

    def combined(self, sums: Sequence[Sum]) -> Array:
        return np.tensordot(self.factors(sums), self.values, 1)
