"""Gather the forces of a project and match them with its members, combinations and load cases."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcdraw.project.document import Document
from rcdraw.project.forces.declared import Key, Loading, key_of, loadings
from rcdraw.project.forces.statics import check_building, check_member
from rcdraw.project.forces.stations import blocks_of, merged, station_count
from rcdraw.project.forces.table import KILO, Series, read_table
from rcdraw.project.schema.actions import Actions, ForcesTable, ModelTable, TypedForces
from rcdraw.reading.limits import LONGEST, MOST_FORCE_ROWS
from rcdraw.reading.names import fold, listing, nearest, quoted
from rcdraw.reading.problems import MOST_OF_A_KIND, Problems
from rcdraw_design.actions import LoadCase, combine
from rcdraw_design.actions.cases import SEISMIC
from rcdraw_design.model.forces import Combination, Forces, MemberForces
from rcdraw_design.model.frame import Frame
from rcdraw_design.model.structure import Array, Structure

_UNUSABLE = "members with unusable forces"


def read_forces(
    actions: Actions,
    code: str,
    structure: Structure | None,
    frame: Frame | None,
    document: Document,
    problems: Problems,
) -> Forces | None:
    """None when the forces have faults. They are examined as far as a faulty geometry allows."""
    before = problems.count
    series, whole = _gather(actions.forces, structure, document, problems)
    declared = loadings(actions, series, whole, document, problems)
    if structure is None:
        _check_rows([one for one in series if key_of(one) in declared], problems)
        return None
    given = _by_member(series, declared, structure, problems)
    if whole:
        _check_complete(given, declared, document, problems)
    if sum(len(own) * station_count(own.values()) for own in given.values() if own) > MOST_FORCE_ROWS:
        fault = (
            f"more than the limit of {MOST_FORCE_ROWS} rows, once each combination has all the stations of its member."
        )
        problems.add(document.place("forces"), f"{fault} Give all combinations the same stations, or fewer.")
        return None
    members = {name: _member_forces(own, declared, frame, name, problems) for name, own in given.items() if own}
    if frame is None or not declared or problems.count > before:
        return None
    forces = None
    with problems.at(document.place("forces")):
        forces = _combined([*declared.values()], {name: own for name, own in members.items() if own}, code, structure)
        check_building(frame, forces)
    return forces


def check_tables(forces: ForcesTable, document: Document, problems: Problems) -> None:
    """What can be told of the forces while their combinations have faults."""
    _gather(forces, None, document, problems)


def _check_rows(series: Sequence[Series], problems: Problems) -> None:
    """What can be told of them while the members are not known."""
    members: dict[str, dict[Key, Series]] = defaultdict(dict)
    for one in series:
        members[fold(one.member)].setdefault(key_of(one), one)
    for own in members.values():
        with problems.at(kind=_UNUSABLE):
            blocks_of(list(own.values()))


def _combined(
    declared: Sequence[Loading], members: Mapping[str, MemberForces], code: str, structure: Structure
) -> Forces:
    """The ready-made combinations, then those formed from the load cases."""
    ready = {row: one for row, one in enumerate(declared) if isinstance(one, Combination)}
    cases = {row: one for row, one in enumerate(declared) if isinstance(one, LoadCase)}
    if not cases:
        return Forces(tuple(ready.values()), members)
    results = {name: replace(own, values=own.values[[*cases]]) for name, own in members.items()}
    formed = combine([*cases.values()], results, code, structure)
    return Forces(
        (*ready.values(), *formed.combinations),
        {
            name: replace(own, values=np.concatenate([own.values[[*ready]], formed.members[name].values]))
            for name, own in members.items()
        },
    )


def _gather(
    forces: ForcesTable, structure: Structure | None, document: Document, problems: Problems
) -> tuple[list[Series], bool]:
    """All that is given, and whether every table could be read."""
    series: list[Series] = []
    lengths = {fold(name): member.length for name, member in structure.members.items()} if structure else {}
    sources: list[tuple[str, ModelTable]] = [("", forces), *forces.models.items()]
    unread = 0
    for model, source in sources:
        for name in source.table or ():
            unread += 1
            with problems.at():
                rows = read_table(document.file(name), problems)
                series += [replace(one, model=model) for one in rows]
                unread -= 1
        for member, cases in source.members.items():
            for name, typed in cases.items():
                place = document.place("forces", *(("models", model) if model else ()), "members", member, name)
                series.append(
                    Series(member, name, place, _typed_rows(typed, lengths.get(fold(member), LONGEST)), model)
                )
    if not series and not unread:
        problems.add(document.place("forces"), "no forces are given. Name a table that has rows, or type them.")
    return series, bool(series) and not unread


def _typed_rows(typed: TypedForces, length: float) -> Array:
    count = max(2, *map(len, typed.components))
    x = np.multiply(typed.x_m, 1000) if typed.x_m else np.linspace(0, length, count)
    values = np.column_stack([np.broadcast_to(values, len(x)) for values in typed.components])
    return np.column_stack([x, values * KILO])


def _by_member(
    series: Sequence[Series], combinations: Mapping[Key, Loading], structure: Structure, problems: Problems
) -> dict[str, dict[Key, Series]]:
    """For every member, what is given for it, in the order of the combinations."""
    names = {fold(name): name for name in structure.members}
    found: dict[str, dict[Key, Series]] = defaultdict(dict)
    strangers: dict[str, Series] = {}
    for one in series:
        member, combination = fold(one.member), key_of(one)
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
    given: Mapping[str, Mapping[Key, Series]],
    combinations: Mapping[Key, Loading],
    document: Document,
    problems: Problems,
) -> None:
    if combinations and (bare := [name for name, own in given.items() if not own]):
        problems.add(document.place("forces"), f"no forces are given for {listing(bare, 30)}. Add them.")
    for name, own in given.items():
        if own and (missing := [_title(c) for key, c in combinations.items() if key not in own]):
            fault = f"{name} has no forces in {listing(missing)}. Give every member every combination."
            problems.add(next(iter(own.values())).place, fault, "members that lack a combination")


def _title(loading: Loading) -> str:
    return f"{loading.name} [{loading.model}]" if isinstance(loading, LoadCase) and loading.model else loading.name


def _member_forces(
    given: Mapping[Key, Series], declared: Mapping[Key, Loading], frame: Frame | None, name: str, problems: Problems
) -> MemberForces | None:
    """Only the first fault of a member is reported: its other combinations nearly always repeat it."""
    series = list(given.values())
    cases = {one: case for key, one in given.items() if isinstance(case := declared[key], LoadCase)}
    with problems.at(kind=_UNUSABLE):
        blocks = blocks_of(series)
        if any(np.isnan(one.rows).any() for one in series):
            return None
        if frame:
            seismic = {one for one, case in cases.items() if case.kind in SEISMIC}
            check_member(frame, name, blocks, seismic, {one for one in seismic if cases[one].unsigned})
        return merged(series, blocks)
    return None
