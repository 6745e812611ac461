"""The blocks of a beam line or a stack: choosing its scales, and splitting it where it is too long."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import takewhile

from rcdraw.sheets.beam import BeamElevation
from rcdraw.sheets.blocks import Block, overflowed, titled
from rcdraw.sheets.column import StackElevation
from rcdraw.sheets.fonts import text_width
from rcdraw.sheets.keyplan import key_plans
from rcdraw.sheets.primitives import Box
from rcdraw.sheets.scene import Reading, Scene
from rcdraw.sheets.section import draw_sections
from rcdraw.sheets.sheet import View
from rcdraw.sheets.style import HEADING, Style, level_text
from rcdraw.sheets.subject import Part, Scales
from rcdraw.sheets.tables import Quantity, bar_tables, failure_flag, quantity_tables, twin_tables
from rcdraw.sheets.wall import WallElevation
from rcdraw.sheets.wall_details import wall_details, wall_scales
from rcdraw.sheets.wall_scene import WallScene
from rcdraw_design.errors import InputError
from rcdraw_design.model.frame import Line

USUAL = Scales(50, 20)
LARGER = (Scales(50, 10), Scales(25, 10), Scales(20, 10))
"""For a sheet that would be left half empty."""
LONE = Scales(10, 5)
"""Also for a beam line that is the whole project, and so need not match the scale of any other."""
SMALLER = (Scales(50, 25), Scales(100, 25), Scales(100, 50), Scales(200, 50), Scales(500, 100))
"""Tried in turn for a single member that is too large for the paper."""
ELEVATION_MARGIN = 30.0
"""Less than any elevation needs, on paper, beside its own length."""
HEADROOM = 15.0
"""Of a sheet, for the title and the padding of an elevation."""
LONGEST_TITLE, MOST_NAMED = 90.0, 3


@dataclass(frozen=True, eq=False)
class MemberBlocks:
    reading: Reading
    style: Style
    rooms: Sequence[Box]
    quantities: Mapping[str, Quantity]

    def draw(self) -> list[Block]:
        """In as few parts as will each have their sections beside them; failing that, the sections follow."""
        subject, block = self.reading.subject, cache(self._block)

        def snug(part: Part, scales: Scales) -> Block:
            return block(part, SMALLER[0] if scales == USUAL and not block(part, scales).layouts else scales)

        for scales in (USUAL, *SMALLER):
            options = list(self._splits(scales))
            for parts in (each for each in options[:3] if each is options[0] or 2 * len(each) <= len(subject.bays) + 1):
                whole = list(takewhile(lambda each: each.layouts, (snug(part, scales) for part in parts)))
                if len(whole) == len(parts):
                    return whole
            for parts in options:
                pieces = list(takewhile(bool, (self._overflowed(part, block(part, scales)) for part in parts)))
                if len(pieces) == len(parts):
                    return [each for blocks in pieces for each in blocks]
        project = subject.design.project
        fault = f"{subject.assembly.name} does not fit on {project.presentation.paper}"
        raise InputError(f"{project.path}: paper: {fault}. Choose a larger paper.")

    def _splits(self, scales: Scales) -> Iterator[list[Part]]:
        """Into ever more parts, of about equal numbers of members, that are short enough for the paper."""
        members = len(self.reading.subject.bays)
        for count in range(1, members + 1):
            cuts = tuple(math.ceil(members * index / count) for index in range(count + 1))
            parts = [Part(self.reading.subject, cuts, index) for index in range(count)]
            if all(self._is_short(part, scales) for part in parts):
                yield parts

    def _is_short(self, part: Part, scales: Scales) -> bool:
        length = (part.joints[-1][1] - part.joints[0][0]) / scales.main + ELEVATION_MARGIN
        return any(length <= (room.width if part.members[0].kind == "beam" else room.height) for room in self.rooms)

    def _overflowed(self, part: Part, block: Block) -> list[Block]:
        title = f"{self._title(part)} {part.label}".strip()
        return overflowed(block, title, self.style, block.views[1:2] if block.failed else ())

    def _enlarged(self, part: Part, scales: Scales) -> Block | None:
        return self._block(part, scales) if self._is_short(part, scales) else None

    def _block(self, part: Part, scales: Scales) -> Block:
        kind = WallScene if part.members[0].kind == "wall" else Scene
        scene, style, group = kind(self.reading, part, scales, self.style), self.style, part.subject.group
        own = {member.name: self.quantities[member.name] for member in part.members}
        tables = [
            *([] if part.index or _is_detached(part) else twin_tables(group, style)),
            *bar_tables(scene.counted, style, group.count),
            *quantity_tables(own, style, bool(part.seams), group.count),
        ]
        elevation, *more = _elevation(scene, max(self.rooms, key=lambda room: room.area).height - HEADROOM)
        views = [
            titled(elevation, self._title(part), *self._remarks(part), f"1:{scales.main:g}"),
            *([View.of(failure_flag(scene.failures, style))] if scene.failures else []),
            *more,
            *_details(scene),
            *map(View.of, tables),
        ]
        return Block(
            part.members[0].kind,
            f"{' = '.join(group.names)} {part.label}".strip(),
            f"{group.lead.name} {part.label}".strip(),
            views,
            self.rooms,
            (scales.main, *(wall_scales(scales) if isinstance(scene, WallScene) else (scales.detail,))),
            frozenset(twin.name for index in part.range for twin in group.twins(index)),
            frozenset(bar.shape for bar in scene.counted),
            bool(scene.failures),
            [partial(self._enlarged, part, larger) for larger in _larger(part)] if scales == USUAL else (),
            f"{group.lead.name} ×{group.count} {part.label}".strip() if group.count > MOST_NAMED else "",
        )

    def _title(self, part: Part) -> str:
        group = part.subject.group
        names = " = ".join(group.names)
        if group.count > 1 and text_width(names, HEADING) > LONGEST_TITLE:
            names = self.style.say("title.and-others", name=group.lead.name, count=group.count - 1)
        return self.style.say(f"title.{part.members[0].kind}", name=names)

    def _remarks(self, part: Part) -> Iterator[str]:
        say, group = self.style.say, part.subject.group
        if group.count > 1:
            yield say("title.times", count=group.count)
        elif isinstance(group.lead, Line) and not _is_detached(part):
            yield say("title.storey", storey=group.lead.storey, level=level_text(part.members[0].top))
        if part.seams:
            yield say("title.part", part=part.index + 1, parts=len(part.seams) + 1)


def _larger(part: Part) -> Sequence[Scales]:
    if part.seams:
        return LARGER[:1]
    frame = part.subject.design.project.frame
    return (*LARGER, LONE) if len(frame.assemblies) == len(frame.lines) == 1 else LARGER


def _is_detached(part: Part) -> bool:
    return bool(part.subject.design.project.frame.structure.detached)


def _elevation(scene: Scene, height: float) -> list[View]:
    assembly = scene.subject.assembly
    if isinstance(assembly, Line):
        return BeamElevation(scene, assembly).draw(height)
    drawing = WallElevation(scene) if isinstance(scene, WallScene) else StackElevation(scene, assembly)
    return [View.of(drawing.draw(height))]


def _details(scene: Scene) -> list[View]:
    if isinstance(scene, WallScene):
        return wall_details(scene)
    in_column = not isinstance(scene.subject.assembly, Line)
    sections = draw_sections(scene.sections, scene.scales.detail, scene.style, in_column)
    return [*sections, *map(View.of, key_plans(scene))] if in_column else sections
