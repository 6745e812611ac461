"""Match the names in the forces with the combinations and load cases that the project declares."""

import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Literal

from rcdraw.project.document import Document
from rcdraw.project.forces.table import Series
from rcdraw.project.schema.actions import IGNORED, Actions, CaseTable
from rcdraw.reading.limits import MOST_COMBINATIONS
from rcdraw.reading.names import fold, listing, natural, nearest, quoted
from rcdraw.reading.problems import Problems
from rcdraw_design.actions import LoadCase
from rcdraw_design.actions.combinations import case_faults
from rcdraw_design.model.forces import Combination, Situation

Loading = Combination | LoadCase
Key = tuple[str, str]
"""A model, and the folded name of a combination or a load case."""
_Roles = dict[str, tuple[str, Situation | CaseTable]]
"""By folded name: its spelling, and what it is."""


def key_of(series: Series) -> Key:
    return series.model, fold(series.combination)


def loadings(
    actions: Actions, series: Sequence[Series], whole: bool, document: Document, problems: Problems
) -> dict[Key, Loading]:
    """What to design for, in the order in which it is declared. `whole` is false when a table could not be read."""
    first: dict[Key, Series] = {}
    for one in series:
        first.setdefault(key_of(one), one)
    if len(first) > MOST_COMBINATIONS:
        problems.add(document.place("forces"), f"more than the limit of {MOST_COMBINATIONS} combinations. Keep fewer.")
        return {}
    before = problems.count
    named: dict[str, Series] = {}
    for (_, name), one in first.items():
        named.setdefault(name, one)
    roles = _roles(actions, named, whole, document, problems)
    if whole:
        _check_models(roles, list(actions.forces.models), first, document, problems)
    found = {
        (model, name): _loading(*role, model)
        for model in dict.fromkeys(("", *actions.forces.models))
        for name, role in roles.items()
        if (model, name) in first
    }
    cases = [loading for loading in found.values() if isinstance(loading, LoadCase)]
    if cases and whole and problems.count == before:
        for fault in case_faults(cases):
            problems.add(document.place("cases"), fault)
    return found


def _loading(name: str, role: Situation | CaseTable, model: str) -> Loading:
    if isinstance(role, CaseTable):
        return LoadCase(name, role.kind, role.category, role.alternative, role.unsigned, model)
    return Combination.of_model(name, role, model)


def _roles(
    actions: Actions, first: Mapping[str, Series], whole: bool, document: Document, problems: Problems
) -> _Roles:
    declared: list[tuple[str, str, Situation | Literal["ignored"] | CaseTable]] = [
        *(("cases", key, case) for key, case in actions.cases.items()),
        *(("combinations", key, situation) for key, situation in actions.combinations.items()),
    ]
    exact = {fold(key) for _, key, _ in declared}
    earlier: dict[str, object] = {}
    roles: _Roles = {}
    for table, key, role in declared:
        place, names = document.place(table, key), _matching(key, first, exact)
        if not names and whole and role != IGNORED:
            hint = nearest(key, (one.combination for name, one in first.items() if name not in exact))
            problems.add(place, f"no forces are given for it. Add them, or remove it. {hint}".strip())
        for name in names:
            if (other := earlier.setdefault(name, role)) != role:
                what = "a load case" if isinstance(other, CaseTable) else other
                cure = "Keep one of the two." if name in exact else "List it."
                problems.add(place, f"{first[name].combination} is {what} by an earlier line. {cure}")
            elif role != IGNORED:
                roles[name] = key if name in exact else first[name].combination, role
    for name, one in first.items():
        if name not in earlier and declared:
            tables = "[cases] or [combinations]. Give its kind or" if actions.cases else "[combinations]. Give"
            fault = f'the combination {quoted(one.combination)} is not in {tables} its situation there, or "{IGNORED}".'
            problems.add(one.place, fault, "combinations without a situation")
    return roles


def _check_models(
    roles: _Roles, models: Sequence[str], first: Mapping[Key, Series], document: Document, problems: Problems
) -> None:
    for model in models:
        place = document.place("forces", "models", model)
        if not model:
            problems.add(place, "a model needs a name. Give it one.")
            continue
        if twice := [
            spelling for name, (spelling, _) in roles.items() if ("", name) in first and (model, name) in first
        ]:
            problems.add(place, f"[forces] already gives {listing(twice)} to every model. Keep one of the two.")
        cases = {name: spelling for name, (spelling, role) in roles.items() if isinstance(role, CaseTable)}
        if missing := [cases[name] for name in cases if ("", name) not in first and (model, name) not in first]:
            problems.add(place, f"it has no forces for {listing(missing)}. Give every model every load case.")
        elif all((model, name) not in first for name in roles):
            problems.add(place, "it has no forces of its own. Add them, or remove it.")


def _matching(key: str, names: Mapping[str, object], exact: set[str]) -> list[str]:
    """A `*` stands for any characters, but does not take the names that are listed in full."""
    if fold(key) in names:
        return [fold(key)]
    if "*" not in key:
        return []
    pattern = re.sub(r"[\[?]", r"[\g<0>]", fold(key))
    return sorted((name for name in names if name not in exact and fnmatchcase(name, pattern)), key=natural)
