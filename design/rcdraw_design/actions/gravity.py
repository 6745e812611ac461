"""The combinations without an earthquake, NTC §2.5.3."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, compress, islice, product

import numpy as np

from rcdraw_design.actions.cases import WEATHER, Category, Factors, Psi
from rcdraw_design.actions.results import Results, Sum, term
from rcdraw_design.errors import InputError
from rcdraw_design.model.forces import VZ, N, Situation
from rcdraw_design.model.structure import Array

MOST_ARRANGEMENTS = 500
FEW_PARTS = 4
"""Up to this many parts of an action are arranged in every possible way."""
NEGLIGIBLE = 0.002
"""Of a member's largest axial force, shear or moment."""
_LIKE = ([0], [1, 2], [1, 2], [3, 4, 5], [3, 4, 5], [3, 4, 5])
"""For each component, those that it is measured against."""

Part = tuple[int, ...]


@dataclass(frozen=True)
class Action:
    """A variable action."""

    category: Category
    psi: Psi
    arrangements: dict[Part, str]
    """The sets of cases that may act together, with their names."""
    full: Part
    """The whole load, which is what the earthquake finds on the floors."""
    patterns: dict[str, dict[Part, str]]
    """What takes the place of the arrangements in each pattern."""

    def loaded(self, factor: float, pattern: str = "") -> list[Sum]:
        arrangements = self.patterns.get(pattern, self.arrangements)
        return [term(factor, name, part) for part, name in arrangements.items()] if factor else []


class Gravity:
    """The permanent and variable loads of one model."""

    def __init__(self, results: Results, model: str, factors: Factors) -> None:
        self.results, self.model, self.factors = results, model, factors
        groups: dict[Category, list[int]] = {}
        for index in results.of("Q", model):
            if category := results.cases[index].category:
                groups.setdefault(category, []).append(index)
        self.actions = [_action(results, category, factors, indices) for category, indices in groups.items()]

    def sums(self) -> dict[Situation, list[Sum]]:
        if not self.factors.service:
            return {"uls": self._ultimate()}
        whole = self._permanent(1.0, 1.0)
        service: dict[Situation, list[Sum]] = {
            "characteristic": self._variable(lambda _: 1.0, lambda psi: psi.rare),
            "frequent": self._variable(lambda psi: psi.frequent, lambda psi: psi.lasting),
            "quasi-permanent": self._variable(lambda psi: psi.lasting, lambda psi: psi.lasting),
        }
        return {"uls": self._ultimate(), **{key: [whole + load for load in loads] for key, loads in service.items()}}

    def with_earthquake(self) -> list[Sum]:
        """One load without a name; or the heaviest factored load with each action leading, and the lightest."""
        gamma = self.factors
        if (present := gamma.present) is not None:
            loads = (term(present[action.category], "", action.full) for action in self.actions)
            return [Sum("", sum(loads, self._permanent(1.0, 1.0)).terms)]
        actions = [action for action in self.actions if action.category not in WEATHER]
        heavy, light = (self._permanent(*pair) for pair in zip(gamma.structural, gamma.other, strict=True))

        def led(lead: Action) -> Sum:
            shares = (gamma.variable * (1.0 if action is lead else action.psi.rare) for action in actions)
            return sum((term(k, f"Q({a.category})", a.full) for k, a in zip(shares, actions, strict=True)), heavy)

        return [*([led(action) for action in actions] or [heavy]), light]

    def _ultimate(self) -> list[Sum]:
        """G1 and G2 nearly always pull the same way, so one is favourable without the other only where it tells."""
        gamma = self.factors
        loads = self._variable(lambda _: gamma.variable, lambda psi: gamma.variable * psi.rare)
        alike, mixed = (
            [self._permanent(*pair) + load for pair in zip(gamma.structural, other, strict=True) for load in loads]
            for other in (gamma.other, gamma.other[::-1])
        )
        return alike + _widening(self.results, alike, mixed)

    def _permanent(self, structural: float, other: float) -> Sum:
        results, model = self.results, self.model
        return term(structural, "G1", results.of("G1", model)) + term(other, "G2", results.of("G2", model))

    def _variable(self, leading: Callable[[Psi], float], accompanying: Callable[[Psi], float]) -> list[Sum]:
        """Each action leads in turn, and each of the others accompanies it or is absent.

        Patterns already take the load off where it relieves, so with them the others come and go together.
        """
        patterns = dict.fromkeys(pattern for action in self.actions for pattern in action.patterns)

        def loads(pattern: str) -> Iterator[Sum]:
            for lead in self.actions:
                others = [a.loaded(accompanying(a.psi), pattern) for a in self.actions if a is not lead]
                if patterns:
                    others = [[sum(choice, Sum()) for choice in product(*filter(None, others))]]
                choices = product(lead.loaded(leading(lead.psi), pattern), *([*other, Sum()] for other in others))
                yield from (sum(choice, Sum()) for choice in choices)

        found = list(islice(chain(loads(""), [Sum()], *map(loads, patterns)), MOST_ARRANGEMENTS + 1))
        if len(found) > MOST_ARRANGEMENTS:
            raise InputError(
                f"the variable loads can be arranged in more than {MOST_ARRANGEMENTS} ways. Merge the cases of "
                "alternate spans into one, and mark as alternative those that exclude each other."
            )
        return found


def _action(results: Results, category: Category, factors: Factors, indices: Sequence[int]) -> Action:
    patterns: dict[str, dict[Part, str]]
    patterns = {case.pattern: {(index,): case.name} for index in indices if (case := results.cases[index]).pattern}
    indices = [index for index in indices if not results.cases[index].pattern]
    parts = tuple(index for index in indices if not results.cases[index].alternative)
    alternatives: list[Part] = [(index,) for index in indices if results.cases[index].alternative]
    sets = [some + one for some in _subsets(results, parts) for one in (*alternatives, ()) if some + one]

    def name(cases: Part) -> str:
        names = [results.cases[index].name for index in cases]
        if len(names) == 1:
            return names[0]
        return f"Q({category})" if len(names) == len(indices) else f"({'+'.join(names)})"

    heaviest = max(alternatives, key=lambda one: np.abs(results.values[one[0]][:, [N, VZ]]).sum(), default=())
    return Action(category, factors.psi[category], {cases: name(cases) for cases in sets}, parts + heaviest, patterns)


def _subsets(results: Results, parts: Part) -> list[Part]:
    """The fullest first. Of many parts, only the sets that make some force greatest or least somewhere."""
    if len(parts) <= FEW_PARTS:
        return [some for count in range(len(parts), -1, -1) for some in combinations(parts, count)]
    found = {parts, ()}
    for sampled in results.sampled:
        values = sampled[list(parts)]
        signs = np.sign(values) * (np.abs(values) > 1e-9 * _scale(values))
        for pattern in np.unique(signs.reshape(len(parts), -1), axis=1).T:
            found |= {tuple(compress(parts, pattern > 0)), tuple(compress(parts, pattern < 0))}
    return sorted(found, key=lambda some: (-len(some), some))


def _widening(results: Results, kept: Sequence[Sum], candidates: Sequence[Sum]) -> list[Sum]:
    """The candidates that govern some force beyond the envelope of those kept."""
    factors, governing = results.factors([*kept, *candidates]), set[int]()
    for sampled in results.sampled:
        values = np.tensordot(factors, sampled, 1)
        margin = NEGLIGIBLE * _scale(values)
        for signed in (values, -values):
            beyond = signed.max(axis=0) > signed[: len(kept)].max(axis=0) + margin
            governing.update(signed[len(kept) :, beyond].argmax(axis=0).tolist())
    return [candidates[index] for index in sorted(governing)]


def _scale(values: Array) -> Array:
    largest = np.abs(values).max(axis=(0, 1))
    return np.array([largest[like].max() for like in _LIKE])
