"""From a design to its numbered set of sheets."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from weakref import WeakKeyDictionary

from rcdraw.cage.takeoff import takeoff
from rcdraw.model import Design
from rcdraw.output.register import Issued, next_letter
from rcdraw.sheets.blocks import Block
from rcdraw.sheets.column_table import column_tables
from rcdraw.sheets.front import Entry, general_blocks, index_blocks
from rcdraw.sheets.joints import joint_blocks
from rcdraw.sheets.layout import best_for
from rcdraw.sheets.members import MemberBlocks
from rcdraw.sheets.numbering import carried_over
from rcdraw.sheets.packing import Packer
from rcdraw.sheets.panel import Panel
from rcdraw.sheets.plans import plan_blocks
from rcdraw.sheets.primitives import Box, Item, line
from rcdraw.sheets.scene import Reading
from rcdraw.sheets.sheet import Placed, Sheet, View, digest
from rcdraw.sheets.style import Style
from rcdraw.sheets.subject import subjects
from rcdraw.sheets.tables import Quantity
from rcdraw_design.checking.verify import WHOLE
from rcdraw_design.progress import tracked

FILES = {"index": "index", "notes": "notes", "changes": "changes", "plan": "plans", "table": "column-table"}
"""How a DXF is named after the kind that it has most of. The others take an s."""
WELL_FILLED = 0.45
"""The share of a sheet that the boxes of its views cover, below which larger scales are tried."""
FRONT = ("index", "notes", "changes", "plan", "table")
"""Kinds that share a sheet freely."""
HALF_EMPTY, MIXED, KEPT = 6.0, 1.4, 0.9
"""Against the cost of one more sheet: that of each share of it short of well filled, that of two series on one sheet,
and what is saved by keeping a sheet of the last issue."""

_PART = re.compile(r"(.*?) ?\(\d+/(\d+)\)")
_KNOWN: WeakKeyDictionary[Design, list[Sheet]] = WeakKeyDictionary()


@dataclass(frozen=True)
class _Page:
    blocks: Sequence[Block]
    cells: Sequence[Box]

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(f"{block.kind} {block.key}" for block in self.blocks)

    @property
    def kinds(self) -> list[str]:
        return list(dict.fromkeys(block.kind for block in self.blocks))


def compose(design: Design) -> list[Sheet]:
    """Index and notes, plans, the column table, stacks, walls, beam lines and joints. Drawn once for each design."""
    if design not in _KNOWN:
        _KNOWN[design] = _Composer(design).sheets()
    return _KNOWN[design]


class _Composer:
    def __init__(self, design: Design) -> None:
        self.design, self.presentation = design, design.project.presentation
        self.style = Style.of(self.presentation)
        self.panel = Panel(design.project, self.style)
        self.rooms = self.panel.space.rooms
        entries = takeoff(design).members
        self.quantities = {e.member.name: Quantity(e.quantities.concrete, e.quantities.steel) for e in entries}
        self.all_fail = any(check.member == WHOLE for check in design.failures)
        self.earlier = self.presentation.previous.sheets if self.presentation.previous else ()

    def sheets(self) -> list[Sheet]:
        """The index lists the sheets that it is packed with, so it is given more lines until they are enough."""
        body, lines = self._blocks(), 0
        while True:
            pages = self._pack([*index_blocks([], lines, self.style, self.rooms), *body])
            before = carried_over([page.keys for page in pages], self.earlier)
            needed = sum(len(entry.lines) for entry in self._entries(pages, before))
            if needed <= lines:
                break
            lines = needed
        pages = [self._enlarged(page) for page in pages]
        # The letter of a sheet that holds the index cannot hang on itself: it is judged with its old letter listed.
        issues = [old if "index" in p.kinds else self._issued(p, old) for p, old in zip(pages, before, strict=True)]
        pages = self._indexed(pages, issues, lines)
        issues = [self._issued(p, new) if "index" in p.kinds else new for p, new in zip(pages, issues, strict=True)]
        pages = self._indexed(pages, issues, lines)
        issues = [replace(new, digest=self._digest(p, new)) for p, new in zip(pages, issues, strict=True)]
        return [self._sheet(pages[n], issued, f"{n + 1} / {len(pages)}") for n, issued in enumerate(issues)]

    def _blocks(self) -> list[Block]:
        design, style, rooms = self.design, self.style, self.rooms
        readings = [Reading.of(subject) for subject in subjects(design)]
        series = {
            kind: [reading for reading in readings if reading.subject.assembly.members[0].kind == kind]
            for kind in ("column", "wall", "beam")
        }
        ordered = tracked([reading for own in series.values() for reading in own], "Drawing")
        drawn = (MemberBlocks(reading, style, rooms, self.quantities).draw() for reading in ordered)
        return [
            *general_blocks(design, style, rooms),
            *plan_blocks(design, style, rooms, self.quantities),
            *column_tables(series["column"], style, rooms, self.quantities),
            *(block for blocks in drawn for block in blocks),
            *joint_blocks(design, readings, style, rooms),
        ]

    def _pack(self, blocks: Sequence[Block]) -> list[_Page]:
        """On few sheets that are evenly filled, and that change as little as they can from the last issue."""
        packer, kept = Packer([block.layouts for block in blocks], self.panel.space), {s.contents for s in self.earlier}
        filled = [0.0, *accumulate(block.area / self.panel.space.area for block in blocks)]

        def cost(start: int, end: int) -> float:
            page = _Page(blocks[start:end], ())
            mixed, share = len({"" if kind in FRONT else kind for kind in page.kinds}) - 1, filled[end] - filled[start]
            waste = (1 - share) ** 2 / 2 + HALF_EMPTY * max(WELL_FILLED - share, 0.0)
            return 1 + waste + MIXED * mixed - KEPT * (page.keys in kept)

        return [_Page(blocks[run.start : run.stop], packer.cells(run.start, run.stop)) for run in packer.pages(cost)]

    def _enlarged(self, page: _Page) -> _Page:
        """A kind at a time, so that its views keep one scale."""
        own = page.blocks
        for step in range(max(len(block.larger) for block in own)):
            for kind in page.kinds:
                if sum(block.area for block in page.blocks) >= WELL_FILLED * self.panel.space.area:
                    return page
                wanted = {n: b.larger[step]() for n, b in enumerate(own) if b.kind == kind and step < len(b.larger)}
                blocks = [wanted.get(index) or block for index, block in enumerate(page.blocks)]
                if wanted and (cells := Packer([b.layouts for b in blocks], self.panel.space).cells(0, len(blocks))):
                    page = _Page(blocks, cells)
        return page

    def _entries(self, pages: Sequence[_Page], issues: Sequence[Issued]) -> list[Entry]:
        entries = [
            Entry(self._label(issued), self._title(page, in_full=True), _scales(page), issued.revision, issued.date)
            for page, issued in zip(pages, issues, strict=True)
        ]
        gone = [old for old in self.earlier if old.number not in {issued.number for issued in issues}]
        return entries + [Entry(self._label(old), self.style.say("index.withdrawn"), "", "", "") for old in gone]

    def _indexed(self, pages: Sequence[_Page], issues: Sequence[Issued], lines: int) -> list[_Page]:
        index = iter(index_blocks(self._entries(pages, issues), lines, self.style, self.rooms))
        return [replace(p, blocks=[next(index) if b.kind == "index" else b for b in p.blocks]) for p in pages]

    def _issued(self, page: _Page, old: Issued) -> Issued:
        if self._digest(page, old) == old.digest:
            return old
        return replace(old, revision=next_letter(old.revision), date=self.presentation.title_block.get("date", ""))

    def _digest(self, page: _Page, issued: Issued) -> str:
        layers = " ".join(pen.layer for pen in self.style.pens.values()).encode()
        return digest(self._views(page, replace(issued, revision="", date=""), ""), self.panel.logo_digest + layers)

    def _sheet(self, page: _Page, issued: Issued, count: str) -> Sheet:
        areas: Counter[str] = Counter()
        for block in page.blocks:
            areas[block.kind] += round(block.area)
        kind = "index" if "index" in areas else areas.most_common(1)[0][0]
        scale = next((b.scales[0] for b in sorted(page.blocks, key=lambda b: b.kind != kind) if b.scales), 1.0)
        label, views = self._label(issued), tuple(self._views(page, issued, count))
        name, panel = f"{label}-{FILES.get(kind, f'{kind}s')}", self.panel
        return Sheet(label, name, self._title(page), panel.size, scale, views, self.style.pens, panel.logo, issued)

    def _views(self, page: _Page, issued: Issued, count: str) -> list[Placed]:
        panel, blocks = self.panel, page.blocks
        fields = {
            **self.presentation.title_block,
            "project": self.design.project.name,
            "title": self._title(page),
            "sheet": self._label(issued),
            "sheets": count,
            "revision": issued.revision,
            "date": issued.date,
            "scale": _scales(page),
            "paper": self.presentation.paper,
        }
        members = sorted(frozenset().union(*(block.members for block in blocks)) or self.quantities)
        furniture = [
            *panel.frame(),
            *panel.title_block(fields),
            *panel.materials(Quantity.total(self.quantities[name] for name in members)),
            *panel.notes(page.kinds, (shape for block in blocks for shape in block.shapes)),
            *_partitions(page.cells, panel.space.frame),
        ]
        cells = zip(blocks, page.cells, strict=True)
        drawn = (best_for(block.layouts, cell).placed(cell, alone=len(blocks) == 1) for block, cell in cells)
        return [Placed(View(tuple(furniture), panel.space.frame)), *(view for views in drawn for view in views)]

    def _label(self, issued: Issued) -> str:
        return f"{self.presentation.office.prefix}{issued.number:02}"

    def _title(self, page: _Page, in_full: bool = False) -> str:
        begun, named = {(block.kind, block.name) for block in page.blocks if not block.is_sequel}, []
        for block in page.blocks:
            name = block.name if in_full else block.short_name or block.name
            sequel = block.name and (block.kind, block.name) not in begun
            named.append((block.kind, f"{name} ({self.style.say('title.continued')})" if sequel else name))
        names = {kind: _wholes([name for own, name in named if own == kind]) for kind in page.kinds}
        title = ". ".join(self.style.say(f"sheet.{kind}", names=", ".join(own)).strip() for kind, own in names.items())
        failed = self.all_fail or any(block.failed for block in page.blocks)
        return f"{self.style.say('failed')} - {title}" if failed else title


def _wholes(names: Sequence[str]) -> list[str]:
    """Each once, and without the numbers of its parts if they are all there."""
    parts = {name: _PART.fullmatch(name) for name in names}
    present = Counter(part[1] for part in parts.values() if part)
    return list(dict.fromkeys(p[1] if p and present[p[1]] == int(p[2]) else name for name, p in parts.items()))


def _scales(page: _Page) -> str:
    scales = sorted({scale for block in page.blocks for scale in block.scales}, reverse=True)
    return (", " if len(scales) < 4 else "/").join(f"1:{scale:g}" for scale in scales) or "-"


def _partitions(cells: Sequence[Box], frame: Box) -> list[Item]:
    above = [line(c.corners[3], c.corners[2], "rule") for c in cells if c.top < frame.top - 1]
    return [*above, *(line(c.corners[0], c.corners[3], "rule") for c in cells if c.left > frame.left + 1)]
