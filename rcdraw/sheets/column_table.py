"""The column table: a column for each group of equal stacks, and a row for each storey, the lowest at the bottom."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby

from rcdraw.sheets import chains
from rcdraw.sheets.blocks import Block, overflowed, titled
from rcdraw.sheets.chains import Rail
from rcdraw.sheets.cuts import Cut, plain_cut
from rcdraw.sheets.fonts import text_width, wrap
from rcdraw.sheets.links import LinkSet, find_zones, within
from rcdraw.sheets.primitives import Box, Item, Text, bounds, line, moved, rectangle
from rcdraw.sheets.scene import Reading, zone_text
from rcdraw.sheets.section import draw_cut, draw_link
from rcdraw.sheets.sheet import View
from rcdraw.sheets.signs import tag
from rcdraw.sheets.style import NORMAL, Style, cm, level_text
from rcdraw.sheets.tables import Quantity, evenly
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Storey

SCALES = (20.0, 50.0, 100.0)
"""The first that lets the largest section into the table."""
PAD, LEADING, TAG = 2.5, 3.6, 5.0
MOST_ZONES = 10
KEPT = (20.0, 25.0)
"""Of a sheet, for the title and the padding."""


@dataclass(frozen=True, eq=False)
class _Cell:
    view: View
    cut: Cut
    members: frozenset[str]
    failed: bool


def column_tables(
    readings: Sequence[Reading], style: Style, rooms: Sequence[Box], quantities: Mapping[str, Quantity]
) -> list[Block]:
    if not readings:
        return []
    project = readings[0].subject.design.project
    for scale in SCALES:
        columns = [dict(_cells(reading, scale, style, quantities)) for reading in readings]
        storeys = [s for s in project.frame.structure.storeys if any(s.name in column for column in columns)]
        if blocks := _Table(readings, columns, storeys, scale, style, rooms).blocks():
            return blocks
    raise InputError(f"{project.path}: paper: the column table does not fit. Choose a larger paper.")


class _Table:
    def __init__(
        self,
        readings: Sequence[Reading],
        columns: Sequence[Mapping[str, _Cell]],
        storeys: Sequence[Storey],
        scale: float,
        style: Style,
        rooms: Sequence[Box],
    ) -> None:
        self.columns, self.storeys, self.scale, self.style, self.rooms = columns, storeys, scale, style, rooms
        self.names = [reading.subject.group.names for reading in readings]
        self.widths = [max(cell.view.box.width for cell in column.values()) + 2 * PAD for column in columns]
        self.heights = [max(c[s.name].view.box.height for c in columns if s.name in c) + 2 * PAD for s in storeys]
        self.heads = [wrap(", ".join(n), NORMAL, w - 2 * PAD) for n, w in zip(self.names, self.widths, strict=True)]
        self.stub = max(text_width(t, NORMAL) for s in storeys for t in (s.name, level_text(s.level))) + 2 * PAD

    def blocks(self) -> list[Block]:
        """In as few pieces as go on the paper."""
        room = max(self.rooms, key=lambda room: room.area)
        head = max(map(len, self.heads)) * 4.2 + PAD
        pieces = []
        for rows in _runs(self.heights, room.height - KEPT[1] - head):
            used = [column for column in range(len(self.columns)) if self._own([column], rows)]
            across = _runs([self.widths[column] for column in used], room.width - KEPT[0] - self.stub)
            pieces += [(used[run.start : run.stop], rows) for run in across]
        drawn = [self._block(*piece, f"({n}/{len(pieces)})" * (len(pieces) > 1)) for n, piece in enumerate(pieces, 1)]
        return [block for blocks in drawn for block in blocks] if all(drawn) else []

    def _own(self, columns: Sequence[int], rows: range) -> list[_Cell]:
        return [cell for c in columns for r in rows if (cell := self.columns[c].get(self.storeys[r].name))]

    def _block(self, columns: Sequence[int], rows: range, part: str) -> list[Block]:
        cells, title = self._own(columns, rows), f"{self.style.say('title.table')} {part}".strip()
        links = {link.mark: (link, cell.cut) for cell in cells for link in cell.cut.links}
        apart = [
            View.of(draw_link(link, cut.view, 1, self.scale, self.style)) for _, (link, cut) in sorted(links.items())
        ]
        views = [titled(self._grid(columns, rows), title, f"1:{self.scale:g}"), *apart]
        members, shapes = frozenset().union(*(c.members for c in cells)), frozenset(b.shape for b, _ in links.values())
        block = Block(
            "table", part, part, views, self.rooms, (self.scale,), members, shapes, any(c.failed for c in cells)
        )
        return overflowed(block, title, self.style)

    def _grid(self, columns: Sequence[int], rows: range) -> View:
        xs = [0.0, *accumulate(self.widths[c] for c in columns)]
        ys = [0.0, *accumulate(self.heights[r] for r in rows)]
        box = Box(-self.stub, 0.0, xs[-1], ys[-1] + max(len(self.heads[c]) for c in columns) * 4.2 + PAD)
        items: list[Item] = [rectangle(box, "border")]
        items += [line((x, 0.0), (x, box.top), "rule" if x else "border") for x in xs[:-1]]
        items += [line((box.left, y), (box.right, y), "rule" if y < ys[-1] else "border") for y in ys[1:]]
        for row, y in zip(rows, ys[1:], strict=True):
            storey, (x, middle) = self.storeys[row], (-self.stub / 2, y - self.heights[row] / 2)
            items.append(Text((x, middle + 2.2), storey.name, NORMAL, bold=True))
            items.append(Text((x, middle - 2.2), level_text(storey.level), NORMAL))
        for column, x in zip(columns, xs, strict=False):
            heads = enumerate(self.heads[column])
            items += [
                Text((x + self.widths[column] / 2, box.top - 3.3 - 4.2 * n), t, NORMAL, bold=True) for n, t in heads
            ]
            for row, y in zip(rows, ys[1:], strict=True):
                if cell := self.columns[column].get(self.storeys[row].name):
                    own = cell.view.box
                    items += moved(
                        cell.view.items, x + PAD - own.left, y - (self.heights[row] - own.height) / 2 - own.top
                    )
        return View(tuple(items), box)


def _runs(sizes: Sequence[float], room: float) -> list[range]:
    options = (evenly(len(sizes), most) for most in range(len(sizes), 0, -1))
    return next(
        (runs for runs in options if all(sum(sizes[r.start : r.stop]) <= room for r in runs)), evenly(len(sizes), 1)
    )


def _cells(
    reading: Reading, scale: float, style: Style, quantities: Mapping[str, Quantity]
) -> Iterator[tuple[str, _Cell]]:
    subject = reading.subject
    failing = {check.member for check in subject.design.failures}
    for index in range(len(subject.bays)):
        upright = subject.group.twins(index)[0]
        cut = plain_cut(subject, index, reading.sets, reading.runs)
        board, box = draw_cut(cut, scale), Box(*(side / scale for side in cut.area.bounds))
        below, beside = (
            Rail(box.bottom - 4.6, box.bottom - 0.6, scale),
            Rail(box.left - 2.2, box.left - 0.6, scale, True),
        )
        chains.write(board, below.chain(cut.area.bounds[::2]), beside.chain(cut.area.bounds[1::2]))
        failed = bool({upright.name, subject.assembly.name} & failing)
        rows: list[list[Item]] = [[Text((0, 0), style.say("failed"), align="left", pen="warning", bold=True)]] * failed
        for (mark, diameter), count in sorted(Counter((dot.mark, dot.diameter) for dot in cut.dots).items()):
            rows.append(tag([(mark, 1)], style.say("label.cut-bars", count=count, diameter=diameter), NORMAL))
        rows += _hoops(
            within(reading.sets, subject.joints[index + 1]), within(reading.sets, subject.bays[index]), style
        )
        rows.append([Text((0, 0), f"{quantities[upright.name].figures[2]} kg/m³", align="left")])
        notes, y = list[Item](), 0.0
        for row in rows:
            pitch = LEADING if len(row) == 1 else TAG
            notes += moved(row, 0.0, y - pitch / 2)
            y -= pitch
        items = [*board.items, *moved(notes, board.box.right + 2.5, box.centre[1] - y / 2)]
        members = frozenset(twin.name for twin in subject.group.twins(index))
        yield upright.storey, _Cell(View(tuple(items), bounds(items)), cut, members, failed)


def _hoops(joint: Sequence[LinkSet], bay: Sequence[LinkSet], style: Style) -> Iterator[list[Item]]:
    """From the top down. Marks are written where they change."""
    zones = find_zones(bay)[::-1]
    places = ["head", *["middle"] * (len(zones) - 2), "foot"] if len(zones) > 1 else ["all"] * len(zones)
    rows = []
    for marks, same in groupby(sorted(joint, key=lambda each: each.marks), key=lambda each: each.marks):
        sets = list(same)
        text = style.say("label.cut-bars", count=len(sets), diameter=sets[0].links[0].shape.diameter)
        rows.append((marks, f"{style.say('place.joint')} {text}"))
    for zone, place in zip(zones, places, strict=True):
        length = f" ({cm(zone.end - zone.start)})" if zone.spacing else ""
        rows.append((zone.sets[0].marks, f"{style.say(f'place.{place}')} {zone_text(zone, style)}{length}".strip()))
    if len(rows) > MOST_ZONES:
        yield [Text((0.0, 0.0), style.say("place.elsewhere"), align="left")]
        return
    for marks, alike in groupby(rows, key=lambda row: row[0]):
        yield tag(marks)
        for _, text in alike:
            yield [Text((1.5, 0.0), text, align="left")]
