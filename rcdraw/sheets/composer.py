"""From a design to its numbered sheets: choosing scales, splitting what is too long, and filling each sheet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from rcdraw.cage.takeoff import takeoff
from rcdraw.model import Design
from rcdraw.sheets import panel
from rcdraw.sheets.blocks import Block, draw_blocks
from rcdraw.sheets.layout import best_for
from rcdraw.sheets.packing import BLOCK_GAP, first_fit, stretched
from rcdraw.sheets.primitives import Box, Sheet, rectangle
from rcdraw.sheets.scene import Reading, Scene
from rcdraw.sheets.style import Style
from rcdraw.sheets.subject import Part, Scales, subjects
from rcdraw.sheets.tables import Quantity
from rcdraw_design.errors import InputError

KINDS = ("column", "wall", "beam")
"""The series of sheets, in the order in which things are built."""
USUAL = Scales(50, 20)
LARGER = (Scales(20, 10), Scales(25, 10), Scales(50, 10), Scales(25, 20))
"""Tried in turn for a series that would leave most of its only sheet empty."""
SMALLER = (Scales(50, 25), Scales(100, 25), Scales(100, 50), Scales(200, 50), Scales(500, 100))
"""Tried in turn for a single member that is too large for the paper."""
WELL_FILLED = 0.75
SLACK = 5.0
"""The most that a block stands off the top left corner of its cell, so that the titles of a sheet line up."""
ELEVATION_MARGIN = 30.0
"""Less than any elevation needs, on paper, beside its own length."""


@dataclass
class _Page:
    blocks: list[Block] = field(default_factory=list)
    cells: list[Box] = field(default_factory=list)


def compose(design: Design) -> list[Sheet]:
    """The whole set: the column stacks, then the beam lines."""
    composer = _Composer(design, Style.standard(design.project.presentation.language))
    readings = [Reading.of(subject) for subject in subjects(design)]
    series = {kind: [r for r in readings if r.subject.assembly.members[0].kind == kind] for kind in KINDS}
    pages = [(kind, page) for kind, own in series.items() if own for page in composer.series(own)]
    return [composer.sheet(kind, page, number, len(pages)) for number, (kind, page) in enumerate(pages, start=1)]


class _Composer:
    def __init__(self, design: Design, style: Style) -> None:
        self.project, self.style, self.paper = design.project, style, design.project.presentation.paper
        self.quantities = _quantities(design)
        self.room = panel.frame_box(self.paper).grown(-BLOCK_GAP)
        self.panel = panel.panel_box(self.paper, style)
        # The largest rectangles that are free on an empty sheet.
        self.rooms = (
            self.room._replace(bottom=self.panel.top + BLOCK_GAP + 1e-3),
            self.room._replace(right=self.panel.left - BLOCK_GAP - 1e-3),
        )

    def series(self, readings: Sequence[Reading]) -> list[_Page]:
        pages = self._pack([block for reading in readings for block in self._split(reading)])
        filled = sum(cell.width * cell.height for cell in pages[0].cells) / (self.room.width * self.room.height)
        if len(pages) == 1 and filled < WELL_FILLED:
            for scales in LARGER:
                whole = [self._fit(r, (0, len(r.subject.bays)), 0, scales) for r in readings]
                if all(len(own) == 1 for own in whole) and len(larger := self._pack([own[0] for own in whole])) == 1:
                    return larger
        return pages

    def sheet(self, kind: str, page: _Page, number: int, sheets: int) -> Sheet:
        style, basis, blocks = self.style, self.project.basis, page.blocks
        label = f"S{number:0{max(len(str(sheets)), 2)}}"
        title = style.say(f"sheet.{kind}", names=", ".join(dict.fromkeys(block.name for block in blocks)))
        if any(block.failed for block in blocks):
            title = f"{style.say('failed')} - {title}"
        scales = sorted({s for block in blocks for s in (block.scales.main, block.scales.detail)}, reverse=True)
        fields = {
            **self.project.presentation.title_block,
            "project": self.project.name,
            "title": title,
            "sheet": label,
            "sheets": f"{number} / {sheets}",
            "scale": ", ".join(f"1:{scale:g}" for scale in scales),
            "paper": self.paper,
        }
        items = [
            *panel.frame(self.paper),
            *panel.title_block(fields, self.panel, style),
            *panel.materials(basis, Quantity.total({b.name: b.quantity for b in blocks}.values()), self.panel, style),
            *panel.notes(kind, basis, (shape for block in blocks for shape in block.shapes), self.panel, style),
        ]
        for block, cell in zip(blocks, stretched(page.cells, self.room, [self.panel]), strict=True):
            layout = best_for(block.layouts, cell)
            items += [*layout.draw(cell, SLACK), rectangle(cell, "rule")] if len(blocks) > 1 else layout.draw(cell)
        size = panel.PAPERS[self.paper]
        return Sheet(label, f"{label}-{kind}s", title, size, blocks[0].scales.main, tuple(items), style.pens)

    def _split(self, reading: Reading) -> list[Block]:
        """In as few parts as will fit on a sheet, of about equal numbers of members."""
        members = len(reading.subject.bays)
        for scales in (USUAL, *SMALLER):
            for parts in range(1, members + 1):
                cuts = tuple(math.ceil(members * index / parts) for index in range(parts + 1))
                drawn = list(takewhile(bool, (self._fit(reading, cuts, index, scales) for index in range(parts))))
                if len(drawn) == parts:
                    return [block for blocks in drawn for block in blocks]
        name = reading.subject.assembly.name
        raise InputError(f"{self.project.path}: paper: {name} does not fit on {self.paper}. Choose a larger paper.")

    def _fit(self, reading: Reading, cuts: tuple[int, ...], index: int, scales: Scales) -> list[Block]:
        part = Part(reading.subject, cuts, index)
        length = (part.joints[-1][1] - part.joints[0][0]) / scales.main + ELEVATION_MARGIN
        if length > (self.room.width if part.members[0].kind == "beam" else self.room.height):
            return []
        return draw_blocks(Scene(reading, part, scales, self.style), self.quantities, self.rooms)

    def _pack(self, blocks: Sequence[Block]) -> list[_Page]:
        """In order. Each sheet takes as many blocks as will go, with their widths held to whichever limit is best."""
        pages: list[_Page] = []
        done = 0
        while done < len(blocks):
            widths = ((self.room.width + BLOCK_GAP) / across - BLOCK_GAP for across in range(1, 7))
            trials = [self._fill(blocks[done:], width) for width in (*widths, None)]
            pages.append(max(trials, key=lambda page: len(page.blocks)))
            done += len(pages[-1].blocks)
        return pages

    def _fill(self, blocks: Sequence[Block], width: float | None) -> _Page:
        """With the lowest layouts that are no wider than `width`, or else with the most compact."""
        page = _Page()
        for block in blocks:
            options = block.layouts
            if width:
                options = sorted(options, key=lambda layout: layout.height if layout.width <= width else math.inf)
            taken = [self.panel, *page.cells]
            # Never above the block before it, so that they read in order.
            rest = self.room._replace(top=page.cells[-1].top) if page.cells else self.room
            places = (first_fit(each.width, each.height, rest, taken) for each in options)
            cell = next(filter(None, places), None)
            if cell is None:
                break
            page.blocks.append(block)
            page.cells.append(cell)
        return page


def _quantities(design: Design) -> Mapping[str, Quantity]:
    return {e.member.name: Quantity(e.quantities.concrete, e.quantities.steel) for e in takeoff(design).members}
