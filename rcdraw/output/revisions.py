"""A design as the revision of an earlier issue: the marks that it keeps, and the bars that differ."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from itertools import count
from os import PathLike
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from rcdraw.cage.shape import Shape
from rcdraw.model import Design
from rcdraw.output.register import LETTERS, Change, Listed, Register, next_letter
from rcdraw.reading.files import read_text
from rcdraw.reading.limits import REGISTER_MB
from rcdraw.writers.schedule import schedule
from rcdraw.writers.tables import Cell, write_csv
from rcdraw_design.errors import InputError

REGISTER = "revision.json"
LARGEST = 1e8
"""Beyond any mark, count, length or mass of a sound record."""
FIGURES = ("mark", "diameter_mm", "length_mm", "count", "mass_kg")
COLUMNS = ("member", "change", *FIGURES, *(f"previous_{name}" for name in FIGURES), "difference_kg")


def read_register(folder: str | PathLike[str]) -> Register:
    """Of the outputs in a folder."""
    path = Path(folder) / REGISTER
    cure = "Name the output folder of an earlier build, as it was written."
    if not os.path.lexists(path):
        raise InputError(f"{path}: cannot be read (no such file). {cure}")
    try:
        register = TypeAdapter(Register).validate_json(read_text(path, REGISTER_MB))
    except ValidationError:
        register = None
    if register is None or not _is_sound(register):
        raise InputError(f"{path}: this is not the record of an issue, or it is damaged. {cure}")
    return register


def revised(design: Design, previous: Register) -> Design:
    """The same design, whose outputs will follow an earlier issue. A new shape gets a mark that was never used."""
    unused, marks = count(max(previous.marks.values(), default=0) + 1), dict[Shape, int]()
    free = dict(previous.marks)
    for shape in design.cage.marks:
        marks[shape] = free.pop(_key(shape), 0) or next(unused)
    project = replace(design.project, presentation=replace(design.project.presentation, previous=previous))
    return replace(design, project=project, cage=replace(design.cage, given_marks=marks))


def changes(design: Design) -> list[Change]:
    """Member by member. A bar is changed when its count is, or when another of its role takes its place."""
    if (previous := design.project.presentation.previous) is None:
        return []
    sides: dict[str, tuple[dict[int, Listed], dict[int, Listed]]] = defaultdict(lambda: ({}, {}))
    for side, bars in ((1, _listed(design)), (0, previous.bars)):
        for each in bars:
            sides[each.member][side][each.mark] = each
    return [change for old, new in sides.values() for change in _compared(old, new)]


def latest_changes(design: Design) -> tuple[Change, ...]:
    """Those that led to the present letter, which stands as long as no bar differs."""
    previous = design.project.presentation.previous
    return tuple(changes(design)) or (previous.changes if previous else ())


def issue_letter(design: Design) -> str:
    """Of the list of bars: the next one whenever a bar differs."""
    previous = design.project.presentation.previous
    return previous.revision if previous and not changes(design) else next_letter(previous.revision if previous else "")


def write_register(design: Design, path: Path) -> None:
    from rcdraw.sheets import compose

    previous = design.project.presentation.previous or Register("", {}, (), ())
    sheets = {old.number: replace(old, digest="", contents=()) for old in previous.sheets}
    sheets |= {sheet.issued.number: sheet.issued for sheet in compose(design) if sheet.issued}
    marks = {**previous.marks, **{_key(shape): mark for shape, mark in design.cage.marks.items()}}
    register = Register(
        issue_letter(design), marks, tuple(_listed(design)), tuple(sheets.values()), latest_changes(design)
    )
    path.write_text(json.dumps(asdict(register), ensure_ascii=False) + "\n", encoding="utf-8")


def write_changes(design: Design, path: Path) -> None:
    rows = ([c.member, c.kind, *_cells(c.new), *_cells(c.old), round(c.gain, 3)] for c in changes(design))
    if design.project.presentation.previous:
        write_csv(path, COLUMNS, rows)


def _cells(bars: Listed | None) -> Sequence[Cell]:
    return (bars.mark, bars.diameter_mm, bars.length_mm, bars.count, bars.mass_kg) if bars else ("", "", "", 0, 0)


def _is_sound(register: Register) -> bool:
    revisions = [register.revision, *(sheet.revision for sheet in register.sheets)]
    numberings = list(register.marks.values()), [sheet.number for sheet in register.sheets]
    listed = [*register.bars, *(bars for change in register.changes for bars in (change.old, change.new) if bars)]
    sizes = [n for bars in listed for n in (bars.mark, bars.diameter_mm, bars.length_mm, bars.count, bars.mass_kg)]
    sizes += [abs(end) for bars in listed for end in bars.extent_mm]
    return (
        all(change.old or change.new for change in register.changes)
        and all(len(letters) <= 3 and set(letters) <= set(LETTERS) for letters in revisions)
        and all(len(set(numbers)) == len(numbers) and all(0 < n < LARGEST for n in numbers) for numbers in numberings)
        and all(0 <= size < LARGEST for size in sizes)
    )


def _key(shape: Shape) -> str:
    lists = (" ".join(f"{x + 0.0:.3f}" for x in each) for each in (shape.straights, shape.bends, shape.mandrels))
    return "|".join([str(shape.diameter), *lists, "closed" if shape.closed else "open"])


def _listed(design: Design) -> list[Listed]:
    reached: dict[tuple[str, Shape], list[float]] = defaultdict(list)
    for bars in (each for each in design.cage.bars if each.count):
        host = design.project.frame.assemblies[bars.host]
        along, starts = bars.shape.points @ (bars.axes @ host.axes[0]), (bars.origins - host.origin) @ host.axes[0]
        reached[bars.host, bars.shape] += [along.min() + starts.min(), along.max() + starts.max()]
    listed = []
    for row in schedule(design.cage):
        ends = reached[row.host, row.shape]
        sizes = row.shape.diameter, row.length, row.count, round(row.mass, 3)
        listed.append(Listed(row.host, row.mark, row.role, *sizes, (round(min(ends)), round(max(ends)))))
    return listed


def _compared(old: dict[int, Listed], new: dict[int, Listed]) -> Iterator[Change]:
    yield from (Change(old[mark], bars) for mark, bars in new.items() if mark in old and old[mark].count != bars.count)
    gone, come = [b for mark, b in old.items() if mark not in new], [b for mark, b in new.items() if mark not in old]
    pairs = sorted(((a, b) for a in gone for b in come if _overlap(a, b) > 0.5), key=lambda pair: -_overlap(*pair))
    for before, after in pairs:
        if before in gone and after in come:
            gone.remove(before)
            come.remove(after)
            yield Change(before, after)
    yield from (Change(None, bars) for bars in come)
    yield from (Change(bars, None) for bars in gone)


def _overlap(a: Listed, b: Listed) -> float:
    """How much of their joint extent two marks of one role share, weighed by how alike their lengths are."""
    low, second, third, high = sorted([*a.extent_mm, *b.extent_mm])
    if a.role != b.role or a.extent_mm[1] < b.extent_mm[0] or b.extent_mm[1] < a.extent_mm[0]:
        return 0.0
    return (third - second + 1) / (high - low + 1) * min(a.length_mm, b.length_mm) / max(a.length_mm, b.length_mm, 1)
