"""All the views of one part, which stay together on a sheet if they can."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rcdraw.cage.shape import Shape
from rcdraw.sheets.beam import BeamElevation
from rcdraw.sheets.column import StackElevation
from rcdraw.sheets.keyplan import key_plans
from rcdraw.sheets.layout import Layout, View, crammed, in_columns, layouts
from rcdraw.sheets.primitives import Box, Item, Point, bounds
from rcdraw.sheets.scene import Scene
from rcdraw.sheets.section import draw_section
from rcdraw.sheets.signs import heading
from rcdraw.sheets.style import level_text
from rcdraw.sheets.subject import Scales
from rcdraw.sheets.tables import Quantity, bar_tables, failure_flag, quantity_tables
from rcdraw_design.frame import Line

ROOMY_DETAIL = 10
"""The scale of sections that have a sheet to themselves."""


@dataclass(frozen=True, eq=False)
class Block:
    """Views, and what the title block and the notes of their sheet need to know about them."""

    name: str
    layouts: list[Layout]
    """The ways of arranging its views, the most compact first."""
    scales: Scales
    shapes: frozenset[Shape]
    quantity: Quantity
    failed: bool


def draw_blocks(scene: Scene, quantities: Mapping[str, Quantity], rooms: Sequence[Box]) -> list[Block]:
    """One block that fits one of `rooms`; or two, with the sections apart; or none, if even that is too large."""
    style, part = scene.style, scene.part
    elevation = _elevation(scene)
    own = {member.name: quantities[member.name] for member in part.members}
    flags = [View.of(failure_flag(scene.failures, style))] if scene.failures else []
    tables = [
        *flags,
        *map(View.of, (*bar_tables(scene.counted, style), *quantity_tables(own, style, bool(part.seams)))),
    ]
    name = scene.subject.assembly.name + (f" ({part.index + 1}/{len(part.seams) + 1})" if part.seams else "")
    shapes, total = frozenset(bar.shape for bar in scene.counted), Quantity.total(own.values())

    def block(main: View, details: list[View], tables: list[View], scales: Scales = scene.scales) -> Block:
        options = [
            each
            for each in layouts(main, details, tables)
            if any(each.width <= room.width and each.height <= room.height for room in rooms)
        ]
        options = options or crammed([main, *details, *tables], rooms[0])
        return Block(name, options, scales, shapes, total, bool(scene.failures))

    if (whole := block(_titled(elevation, scene), _details(scene), tables)).layouts:
        return [whole]
    if (first := block(_titled(elevation, scene, style.say("title.continues")), [], tables)).layouts:
        title = View.of(_title(scene, (0.0, 0.0), style.say("title.continued")))
        for scales in dict.fromkeys((replace(scene.scales, detail=ROOMY_DETAIL), scene.scales)):
            if (second := block(title, _details(replace(scene, scales=scales)), flags, scales)).layouts:
                return [first, second]
    return []


def _elevation(scene: Scene) -> View:
    assembly = scene.subject.assembly
    drawing = BeamElevation(scene, assembly) if isinstance(assembly, Line) else StackElevation(scene, assembly)
    return View.of(drawing.draw())


def _details(scene: Scene) -> list[View]:
    assembly, members = scene.subject.assembly, scene.part.range
    in_column = not isinstance(assembly, Line)
    sections = in_columns([draw_section(each, scene.scales.detail, scene.style, in_column) for each in scene.sections])
    if isinstance(assembly, Line):
        return sections
    return [*sections, *map(View.of, key_plans(scene, assembly.lifts[members.start : members.stop]))]


def _titled(view: View, scene: Scene, *remarks: str) -> View:
    title = _title(scene, (view.box.left, view.box.top + 4.0), f"1:{scene.scales.main:g}", *remarks)
    return View((*view.items, *title), Box.around([*view.box.corners, *bounds(title).corners]))


def _title(scene: Scene, at: Point, *last: str) -> list[Item]:
    assembly, part, say = scene.subject.assembly, scene.part, scene.style.say
    remarks = [say("title.part", part=part.index + 1, parts=len(part.seams) + 1)] if part.seams else []
    if isinstance(assembly, Line):
        remarks.append(say("title.storey", storey=assembly.storey, level=level_text(part.members[0].top)))
    return heading(at, say(f"title.{part.members[0].kind}", name=assembly.name), ", ".join([*remarks, *last]))
