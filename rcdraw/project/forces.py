"""Gather the forces of a project and match them with its members and combinations."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from typing import cast

import numpy as np

from rcdraw.project.document import Document
from rcdraw.project.problems import MOST_OF_A_KIND, Problems
from rcdraw.project.schema import IGNORED, MOST_COMBINATIONS, Actions, TypedForces
from rcdraw.project.stations import blocks_of, merged
from rcdraw.project.table import Series, read_table
from rcdraw.project.text import fold, listing, nearest, quoted
from rcdraw.project.trust import check_building, check_member
from rcdraw_design.errors import InputError
from rcdraw_design.forces import Combination, Forces, MemberForces, Situation
from rcdraw_design.frame import Frame
from rcdraw_design.structure import Array, Structure

_TYPED_UNITS = np.array([1e3, 1e3, 1e3, 1e6, 1e6, 1e6])


def read_forces(
    actions: Actions, structure: Structure | None, frame: Frame | None, document: Document, problems: Problems
) -> Forces | None:
    """None when the forces have faults. They are examined as far as a faulty geometry allows."""
    before = problems.count
    series, whole = _gather(actions, structure, document, problems)
    combinations = _combinations(actions.combinations, series, whole, document, problems)
    if structure is None:
        return None
    given = _by_member(series, combinations, structure, problems)
    if whole:
        _check_complete(given, combinations, document, problems)
    members = {name: _member_forces([*own.values()], frame, name, problems) for name, own in given.items() if own}
    if frame is None or problems.count > before:
        return None
    forces = Forces(tuple(combinations.values()), {name: own for name, own in members.items() if own})
    with problems.at(document.place("forces")):
        check_building(frame, forces)
    return forces


def _gather(
    actions: Actions, structure: Structure | None, document: Document, problems: Problems
) -> tuple[list[Series], bool]:
    """All that is given, and whether every table could be read."""
    series: list[Series] = []
    unread = list(actions.forces.table or ())
    for name in tuple(unread):
        with problems.at():
            series += read_table(document.path.parent / name.replace("\\", "/"), problems)
            unread.remove(name)
    lengths = {fold(name): member.length for name, member in structure.members.items()} if structure else {}
    for member, cases in actions.forces.members.items():
        for combination, typed in cases.items():
            place = document.place("forces", "members", member, combination)
            series.append(Series(member, combination, place, _typed_rows(typed, lengths.get(fold(member), 0.0))))
    if not series and not unread:
        problems.add(document.place("forces"), "no forces are given. Name a table that has rows, or type them.")
    return series, bool(series) and not unread


def _typed_rows(typed: TypedForces, length: float) -> Array:
    count = max(2, *map(len, typed.components))
    x = np.multiply(typed.x_m, 1000) if typed.x_m else np.linspace(0, length, count)
    values = np.column_stack([np.broadcast_to(values, len(x)) for values in typed.components])
    return np.column_stack([x, values * _TYPED_UNITS])


def _combinations(
    declared: Mapping[str, str], series: Sequence[Series], whole: bool, document: Document, problems: Problems
) -> dict[str, Combination]:
    """The combinations to design for, by their folded names, in the order in which they are declared."""
    first: dict[str, Series] = {}
    for one in series:
        first.setdefault(fold(one.combination), one)
    if len(first) > MOST_COMBINATIONS:
        problems.add(document.place("forces"), f"more than the limit of {MOST_COMBINATIONS} combinations. Keep fewer.")
        return {}
    exact = {fold(key) for key in declared}
    situations: dict[str, str] = {}
    combinations: dict[str, Combination] = {}
    for key, situation in declared.items():
        place = document.place("combinations", key)
        names = _matching(key, first, exact)
        if not names and whole and situation != IGNORED:
            hint = nearest(key, (one.combination for name, one in first.items() if name not in exact))
            problems.add(place, f"no forces are given for it. Add them, or remove it. {hint}".strip())
        for name in names:
            if situations.setdefault(name, situation) != situation:
                problems.add(place, f"{first[name].combination} is {situations[name]} by an earlier line. List it.")
            elif situation != IGNORED:
                spelling = key if name in exact else first[name].combination
                combinations[name] = Combination(spelling, cast(Situation, situation))
    for name, one in first.items():
        if name not in situations:
            fault = (
                f'the combination {quoted(one.combination)} is not in [combinations]. Give its situation there, or "'
            )
            problems.add(one.place, f'{fault}{IGNORED}".', "combinations without a situation")
    return combinations


def _matching(key: str, names: Mapping[str, object], exact: set[str]) -> list[str]:
    """A `*` stands for any characters, but does not take the names that are listed in full."""
    if fold(key) in names:
        return [fold(key)]
    if "*" not in key:
        return []
    pattern = re.sub(r"[\[?]", r"[\g<0>]", fold(key))
    return sorted((name for name in names if name not in exact and fnmatchcase(name, pattern)), key=_natural)


def _natural(name: str) -> list[str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def _by_member(
    series: Sequence[Series], combinations: Mapping[str, Combination], structure: Structure, problems: Problems
) -> dict[str, dict[str, Series]]:
    """For every member, what is given for it, in the order of the combinations."""
    names = {fold(name): name for name in structure.members}
    found: dict[str, dict[str, Series]] = defaultdict(dict)
    strangers: dict[str, Series] = {}
    for one in series:
        member, combination = fold(one.member), fold(one.combination)
        if member not in names:
            strangers.setdefault(member, one)
        elif combination in combinations:
            earlier = found[member].setdefault(combination, one)
            if earlier is not one:
                fault = f"{one.member} in {one.combination} is also given at {earlier.place}. Keep one of the two."
                problems.add(one.place, fault, "forces given twice")
    bare = [name for key, name in names.items() if key not in found] or list(names.values())
    for count, one in enumerate(strangers.values()):
        hint = nearest(one.member, bare) if count < MOST_OF_A_KIND else ""
        fault = f"the project has no member {quoted(one.member)}. {hint or f'Use names such as {listing(bare, 3)}.'}"
        problems.add(one.place, fault, "unknown members")
    return {name: {c: found[key][c] for c in combinations if c in found[key]} for key, name in names.items()}


def _check_complete(
    given: Mapping[str, Mapping[str, Series]],
    combinations: Mapping[str, Combination],
    document: Document,
    problems: Problems,
) -> None:
    if combinations and (bare := [name for name, own in given.items() if not own]):
        problems.add(document.place("forces"), f"no forces are given for {listing(bare, 30)}. Add them.")
    for name, own in given.items():
        if own and (missing := [c.name for key, c in combinations.items() if key not in own]):
            fault = f"{name} has no forces in {listing(missing)}. Give every member every combination."
            problems.add(next(iter(own.values())).place, fault, "members that lack a combination")


def _member_forces(series: Sequence[Series], frame: Frame | None, name: str, problems: Problems) -> MemberForces | None:
    """Only the first fault of a member is reported: its other combinations nearly always repeat it."""
    if np.isnan(np.concatenate([one.rows for one in series])).any():
        return None
    try:
        blocks = blocks_of(series)
        if frame:
            check_member(frame, name, blocks)
        return merged(series, blocks)
    except InputError as error:
        problems.add("", str(error), "members with unusable forces")
        return None
