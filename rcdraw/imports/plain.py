"""From one of our own force tables, with a column of sections, to members without a place."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from rcdraw.imports.model import Girder, Loading, Model, Post, Track
from rcdraw.imports.pieces import X, Y, Z
from rcdraw.imports.results import enveloped, result_rows
from rcdraw.imports.tables import Table, heading
from rcdraw.project.forces.envelopes import is_bound, without_bound
from rcdraw.project.forces.table import Series, series_in
from rcdraw.reading.cells import HEADER_WITHIN, Row, Sheet, is_note
from rcdraw.reading.names import fold, key, nearest, quoted
from rcdraw.reading.problems import Problems
from rcdraw.text.notation import parse_size
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import KINDS, Array, Profile

SECTION = ("section_cm", "section")
Description = tuple[str, Profile]
"""A kind and a section."""


def likeness(row: Row) -> int:
    """How much a row looks like the header."""
    return len({"member", "combination", "case", "kind", *map(key, SECTION)}.intersection(map(heading, row)))


def read_plain(sheets: Sequence[Sheet], path: Path, problems: Problems) -> Model:
    model, members = Model("force table", placed=False), defaultdict[str, list[Series]](list)
    for one in series_in(sheets, path, problems):
        members[fold(one.member)].append(one)
    described, spellings = _described(sheets, problems), dict[str, str]()
    for member, series in members.items():
        name, results = series[0].member, _results(series, spellings, model, problems)
        if member not in described:
            fault = f"{name} has no kind and section_cm. Give them in one of its rows."
            problems.add(series[0].place, fault, "members that are not described")
        elif description := described[member]:
            _add_member(model, name, *description, results)
    return model


def _results(series: Sequence[Series], spellings: dict[str, str], model: Model, problems: Problems) -> dict[str, Array]:
    """Of one member, by loading. The Max and the Min of an envelope are one loading."""
    groups: dict[str, list[Series]] = defaultdict(list)
    for one in series:
        name = without_bound(one.combination)
        groups[spellings.setdefault(fold(name), name)].append(one)
    results = {}
    for name, own in groups.items():
        rows, bounds = np.concatenate([one.rows for one in own]), sum(is_bound(one.combination) for one in own)
        loading = Loading(name, combination=True, form="envelope" if bounds else "signed")
        whole = len(own) == len({fold(one.combination) for one in own}) == (2 if bounds else 1) and bounds != 1
        if not whole or model.loadings.setdefault(name, loading) != loading:
            fault = (
                f"give {own[0].member} in {name} once, or once as its [Max] and once as its [Min], as for all members."
            )
            problems.add(own[-1].place, fault, "forces given twice or in part")
        elif not np.isnan(rows).any():
            results[name] = (enveloped if bounds else result_rows)(rows[:, 0], rows[:, 1:])
    return results


def _add_member(model: Model, name: str, kind: str, profile: Profile, results: dict[str, Array]) -> None:
    elements = (model.add(name, name, kind),)
    length = max((float(rows[-1, 0]) for rows in results.values()), default=0.0)
    if kind == "beam":
        model.girders.append(Girder(elements, (0, 0), (length, 0), 0, profile, Track(np.zeros(3), np.eye(3), results)))
    else:
        track = Track(np.zeros(3), np.array([Z, X, Y]), results)
        model.posts.append(Post(elements, (0, 0), 0, length, profile, 0, track, kind == "wall"))


def _described(sheets: Sequence[Sheet], problems: Problems) -> dict[str, Description | None]:
    """By the folded name of each member; None where its description has been reported."""
    found: dict[str, Description | None] = {}
    for table in filter(None, (_table(sheet, problems) for sheet in sheets)):
        columns = table.texts("member"), table.texts("kind"), table.texts(*SECTION)
        for row, (name, kind, size) in enumerate(zip(*columns, strict=True)):
            if name and (kind or size):
                with problems.at(table.place(row), "rows that misdescribe their member"):
                    earlier = found.setdefault(fold(name), None)
                    found[fold(name)] = _description(kind, size)
                    if earlier and earlier != found[fold(name)]:
                        raise InputError(f"{name} has another kind or section in an earlier row. Give it one.")
    return found


def _table(sheet: Sheet, problems: Problems) -> Table | None:
    index = next((index for index, (_, row) in enumerate(sheet.rows[:HEADER_WITHIN]) if likeness(row) >= 2), None)
    if index is None:
        return None
    number, header = sheet.rows[index]
    rows = [(line, row) for line, row in sheet.rows[index + 1 :] if row != header and not is_note(row)]
    table = Table("the table", sheet.prefix, number, header, problems, rows)
    if not table.has(*SECTION) or not table.has("kind"):
        cure = "Add the columns kind and section_cm, or name the table under [forces] in a project."
        raise InputError(f"{sheet.prefix}{number}: the table does not describe its members. {cure}")
    return table


def _description(kind: str, size: str) -> Description:
    if key(kind) not in KINDS:
        raise InputError(
            f"{quoted(kind)} is not a kind. Write one of {', '.join(KINDS)}. {nearest(kind, KINDS)}".strip()
        )
    return key(kind), parse_size(size)
