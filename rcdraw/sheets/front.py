"""What opens the set: the index, the general notes, the totals, and the bars that differ from the last issue."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np

from rcdraw.cage.shape import Shape
from rcdraw.cage.takeoff import takeoff
from rcdraw.model import Design
from rcdraw.output.register import Change, Listed
from rcdraw.output.revisions import issue_letter, latest_changes
from rcdraw.sheets.blocks import Block, overflowed, titled
from rcdraw.sheets.fonts import wrap
from rcdraw.sheets.panel import numbered, sentences
from rcdraw.sheets.primitives import Box, Item, Path, Text, line, rectangle
from rcdraw.sheets.sheet import View
from rcdraw.sheets.signs import heading
from rcdraw.sheets.steel import dot, trace
from rcdraw.sheets.style import NORMAL, SMALL, Style, cut_cm
from rcdraw.sheets.tables import PAD, ROW, Quantity, Row, evenly, failure_flag, tables

INDEX_COLUMNS = {"sheet": 24.0, "title": 90.0, "scale": 34.0, "revision": 10.0, "date": 28.0}
INDEX_HEIGHT = 230.0
NOTES_WIDTH = 150.0
MOST_CHANGES = 240
"""A longer list of changes is given member by member."""


@dataclass(frozen=True)
class Entry:
    sheet: str
    title: str
    scale: str
    revision: str
    date: str

    @cached_property
    def lines(self) -> list[Row]:
        """Only the title runs on, so that an entry takes the same room whatever its letter and its date."""
        cells = {key: wrap(getattr(self, key), SMALL, wide - 2 * PAD) or [""] for key, wide in INDEX_COLUMNS.items()}
        return [tuple(rows[0] for rows in cells.values()), *(("", row, "", "", "") for row in cells["title"][1:])]


def index_blocks(entries: Sequence[Entry], lines: int, style: Style, rooms: Sequence[Box]) -> list[Block]:
    """Their number and their sizes hang on `lines` alone."""
    most = int((min(max(rooms, key=lambda room: room.area).height, INDEX_HEIGHT) - 30.0) / ROW)
    rows = [row for entry in entries for row in entry.lines]
    views = [_index_table(rows[run.start : run.stop], len(run), style) for run in evenly(max(lines, 1), most)]
    return _blocks("index", views, style, rooms)


def general_blocks(design: Design, style: Style, rooms: Sequence[Box]) -> list[Block]:
    frame, shapes = design.project.frame, frozenset(design.cage.marks)
    kinds = dict.fromkeys(host.members[0].kind for host in frame.assemblies.values())
    notes = numbered(sentences(style, design.project.basis.cover, kinds, shapes), NOTES_WIDTH)
    views = [
        View.of([item for note in notes for item in note]),
        *([View.of(failure_flag(design.failures, style))] if design.failures else []),
        View.of(_measuring(style)),
        *map(View.of, _hooks(shapes, style)),
        *map(View.of, (*_mandrels(shapes, style), *_totals(design, style))),
    ]
    blocks = [
        replace(block, shapes=shapes, members=frozenset(frame.structure.members))
        for block in _blocks("notes", views, style, rooms)
    ]
    if found := latest_changes(design):
        title = style.say("title.changes", revision=issue_letter(design))
        blocks += _blocks("changes", list(map(View.of, _changes(found, style))), style, rooms, title)
    return blocks


def _blocks(kind: str, views: list[View], style: Style, rooms: Sequence[Box], title: str = "") -> list[Block]:
    title = title or style.say(f"title.{kind}-block")
    return overflowed(Block(kind, "", "", [titled(views[0], title), *views[1:]], rooms), title, style)


def _index_table(rows: Sequence[Row], lines: int, style: Style) -> View:
    edges = [0.0, *accumulate(INDEX_COLUMNS.values())]
    box = Box(0.0, -ROW * (lines + 1), edges[-1], 0.0)
    items: list[Item] = [rectangle(box, "border"), *(line((x, 0.0), (x, box.bottom), "rule") for x in edges[1:-1])]
    for index, row in enumerate([tuple(style.say(f"title-block.{key}") for key in INDEX_COLUMNS), *rows]):
        if index and row[0]:
            items.append(line((0.0, -ROW * index), (box.right, -ROW * index), "rule" if index > 1 else "border"))
        cells = zip(edges, row, strict=False)
        y = -ROW * (index + 0.5) + 0.1
        items += [Text((x + PAD, y), cell, align="left", bold=not (index and x)) for x, cell in cells if cell]
    return View(tuple(items), box)


def _measuring(style: Style) -> list[Item]:
    """A bent bar much enlarged: its legs run to the outside, and its length along the axis."""
    shape = Shape(4, (26.0, 8.0), (90.0,), (12.0,))
    axis = shape.points[:, :2]
    (a, b), (x, y) = shape.legs, shape.centres[0, :2].tolist()
    faces = [replace(shape, diameter=4 + 4 * side).points[:, :2] + np.array([0, -2 * side]) for side in (-1, 1)]
    items: list[Item] = [Path(tuple(map(tuple, np.vstack([faces[0], faces[1][::-1]]).tolist())), "beyond", True)]
    items += [trace(axis, 1.0, "grid"), Text((5.0, 4.6), style.say("label.on-axis"), align="left")]
    items += [line((0.0, -4.0), (a, -4.0), "dimension"), Text((a / 2, -6.4), style.say("label.outer-leg"))]
    items += [
        line((a + 2, -2.0), (a + 2, b - 2), "dimension"),
        Text((a + 4.4, b / 2 - 2), style.say("label.outer-leg"), vertical=True),
    ]
    items += [line((at, -5.0), (at, -2.6), "dimension") for at in (0.0, a)]
    items += [line((a + 0.6, at), (a + 3.0, at), "dimension") for at in (-2.0, b - 2)]
    items += [line((x + 4.2, y - 4.2), (x - 4.2, y + 4.2), "leader")]
    items += [Text((x - 4.8, y + 5.2), style.say("table.mandrel-long"), align="right")]
    return [*items, *heading((0.0, b + 2.0), style.say("title.measuring"), height=NORMAL)]


def _hooks(shapes: frozenset[Shape], style: Style) -> Iterator[list[Item]]:
    """The corner that closes a hoop, with the least angle and tail of the project."""
    hoops = [shape for shape in shapes if shape.closed and not shape.ring]
    if not hoops:
        return
    angle = min(abs(shape.bends[end]) for shape in hoops for end in (0, -1))
    tail = int(min(shape.straights[end] / shape.diameter for shape in hoops for end in (0, -1)) + 0.01)
    hook = Shape(1, (22.0, 14.0), (angle,), (4.0,))
    centre = hook.centres[0, :2]
    first = (hook.points[:, :2] - centre) * [-1, -1]
    items: list[Item] = [trace(points, 1.0, "hoop") for points in (first, -first[:, ::-1])]
    x, y = first[-1].tolist()
    items += [dot((0.0, 0.0), 4.0, 1.0), Text((x + 6.0, y - 2.5), f"≥ {tail}Ø", align="left")]
    items += [Text((x + 6.0, y - 6.0), f"≥ {angle:.0f}°", align="left")]
    yield [*items, *heading((-2.5, 7.0), style.say("title.hooks"), height=NORMAL)]


def _mandrels(shapes: frozenset[Shape], style: Style) -> list[list[Item]]:
    used: dict[int, set[float]] = defaultdict(set)
    for shape in shapes:
        used[shape.diameter].update(shape.bend_mandrels)
    body: list[Row] = [(str(d), f"{min(own):.0f}", f"{min(own) / d:.3g}Ø") for d, own in sorted(used.items()) if own]
    return tables(style.say("title.mandrels"), [(style.say("table.diameter"), "mm", "")], body, [], "centre")


def _totals(design: Design, style: Style) -> list[list[Item]]:
    quantities, say = takeoff(design), style.say
    total = Quantity(quantities.total.concrete, quantities.total.steel)
    drawn = []
    for key, parts in (
        ("kind", {say(f"kinds.{kind}"): part for kind, part in quantities.by_kind.items()}),
        ("storey", quantities.by_storey),
    ):
        head = [tuple(say(f"table.{name}") for name in (key, "concrete", "steel", "ratio")), ("", "m³", "kg", "kg/m³")]
        body = [(name, *Quantity(part.concrete, part.steel).figures) for name, part in parts.items()]
        drawn += tables(say(f"title.by-{key}"), head, body, [(say("table.total"), *total.figures)], "left")
    head = [tuple(say(f"table.{name}") for name in ("diameter", "main", "links", "total")), ("mm", "kg", "kg", "kg")]
    parts = {**{str(size): part for size, part in quantities.by_diameter.items()}, say("table.total"): quantities.total}
    *sizes, foot = [(name, f"{p.main:.1f}", f"{p.links:.1f}", f"{p.steel:.1f}") for name, p in parts.items()]
    return drawn + tables(say("title.by-diameter"), head, sizes, [foot], "centre")


def _changes(found: Sequence[Change], style: Style) -> list[list[Item]]:
    say = style.say
    head: list[Row] = [("", say("table.marks"), "kg")]
    kinds = {kind: [change for change in found if change.kind == kind] for kind in ("added", "removed", "changed")}
    *body, foot = [
        (name, str(len(own)), f"{sum(change.gain for change in own):+.1f}")
        for name, own in {
            **{say(f"change.{kind}"): own for kind, own in kinds.items()},
            say("table.total"): found,
        }.items()
    ]
    drawn = tables(say("title.balance"), head, body, [foot], "left")
    if len(found) <= MOST_CHANGES:
        head = [(*(say(f"table.{name}") for name in ("member", "before", "after")), "kg")]
        rows: list[Row] = [(c.member, _bars(c.old, style), _bars(c.new, style), f"{c.gain:+.1f}") for c in found]
        return drawn + tables(say("title.changed-bars"), head, rows, [], "left")
    gains: dict[str, dict[str, float]] = defaultdict(lambda: dict.fromkeys(kinds, 0.0))
    for change in found:
        gains[change.member][change.kind] += change.gain
    head = [(say("table.member"), *(say(f"change.{kind}") for kind in kinds)), ("", "kg", "kg", "kg")]
    rows = [(member, *(f"{kg:+.1f}" for kg in own.values())) for member, own in gains.items()]
    return drawn + tables(say("title.changed-members"), head, rows, [], "left")


def _bars(bars: Listed | None, style: Style) -> str:
    if bars is None:
        return "-"
    label = style.say("label.bar", count=bars.count, diameter=bars.diameter_mm, length=cut_cm(bars.length_mm))
    return f"({bars.mark}) {label}"
