"""From one of our own force tables, with a column of sections, to members without a place."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from rcdraw.imports.bars import X, Y, Z, result_rows
from rcdraw.imports.model import Girder, Loading, Model, Post, Track
from rcdraw.imports.tables import Table, heading, is_blank, key
from rcdraw.notation import parse_size
from rcdraw.project.forces.table import read_table
from rcdraw.reading.cells import HEADER_WITHIN, Row, Sheet
from rcdraw.reading.problems import Problems
from rcdraw.reading.text import fold, quoted
from rcdraw_design.errors import InputError
from rcdraw_design.structure import Array, Profile

SECTION = ("section_cm", "section")
KINDS = ("beam", "column", "wall")


def likeness(row: Row) -> int:
    """How much a row looks like the header."""
    return len({"member", "combination", "case", "kind", *map(key, SECTION)}.intersection(map(heading, row)))


def read_plain(sheets: Sequence[Sheet], path: Path) -> Model:
    problems, model = Problems(), Model("force table", placed=False)
    series = read_table(path, problems)
    described = _described(sheets, problems)
    results: dict[str, dict[str, Array]] = {}
    names: dict[str, str] = {}
    for one in series:
        name = names.setdefault(fold(one.combination), one.combination)
        model.loadings.setdefault(name, Loading(name, combination=True))
        results.setdefault(fold(one.member), {})[name] = result_rows(one.rows[:, 0], one.rows[:, 1:])
        if fold(one.member) not in described and not problems.count:
            problems.add(one.place, f"{one.member} has no kind and section_cm. Give them in one of its rows.")
    if problems.count:
        raise problems.error()
    for member, (name, kind, profile) in described.items():
        element, own = model.add(name, name, kind), results.get(member, {})
        length = max((float(rows[-1, 0]) for rows in own.values()), default=0.0)
        if kind == "beam":
            model.girders.append(
                Girder((element,), (0, 0), (length, 0), 0, profile, Track(np.zeros(3), np.eye(3), own))
            )
        else:
            model.posts.append(
                Post(
                    (element,),
                    (0, 0),
                    0,
                    length,
                    profile,
                    0,
                    Track(np.zeros(3), np.array([Z, X, Y]), own),
                    kind == "wall",
                )
            )
    return model


def _described(sheets: Sequence[Sheet], problems: Problems) -> dict[str, tuple[str, str, Profile]]:
    """The name, the kind and the section of each member, by its folded name."""
    found: dict[str, tuple[str, str, Profile]] = {}
    for sheet in sheets:
        header = next((row for row in islice(sheet.rows, HEADER_WITHIN) if likeness(row[1]) >= 2), None)
        if header is None:
            continue
        rows = [(n, row) for n, row in sheet.rows if not is_blank(row) and row != header[1]]
        table = Table(
            "the table", sheet.prefix, *header, [(n, row) for n, row in rows if not str(row[0]).startswith("#")]
        )
        if not table.has(*SECTION) or not table.has("kind"):
            cure = "Add the columns kind and section_cm, or name the table under [forces] in a project."
            raise InputError(f"{sheet.prefix}{header[0]}: the table does not describe its members. {cure}")
        for row, (name, kind, size) in enumerate(
            zip(*map(table.texts, ("member", "kind")), table.texts(*SECTION), strict=True)
        ):
            if not name or not (kind or size):
                continue
            try:
                if key(kind) not in KINDS:
                    raise InputError(f"{quoted(kind)} is not a kind. Write one of {', '.join(KINDS)}.")
                if found.setdefault(fold(name), (name, key(kind), parse_size(size)))[1:] != (
                    key(kind),
                    parse_size(size),
                ):
                    raise InputError(f"{name} has another kind or section in an earlier row. Give it one.")
            except InputError as error:
                problems.add(table.place(row), str(error), "rows that misdescribe their member")
    return found
