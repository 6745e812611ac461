"""All the views of one part, which stay together on a sheet."""

from collections.abc import Mapping
from dataclasses import dataclass

from rcdraw.cage.shape import Shape
from rcdraw.sheets.beam import BeamElevation
from rcdraw.sheets.column import StackElevation
from rcdraw.sheets.keyplan import key_plans
from rcdraw.sheets.packing import View
from rcdraw.sheets.primitives import Item, bounds
from rcdraw.sheets.scene import Scene
from rcdraw.sheets.section import draw_section
from rcdraw.sheets.signs import heading
from rcdraw.sheets.style import level_text
from rcdraw.sheets.subject import Scales
from rcdraw.sheets.tables import Quantity, bar_tables, failure_flag, quantity_tables
from rcdraw_design.frame import Line


@dataclass(frozen=True, eq=False)
class Block:
    """Views, and what the title block and the notes of their sheet need to know about them."""

    name: str
    views: tuple[View, ...]
    """The main one first."""
    scales: Scales
    shapes: frozenset[Shape]
    quantity: Quantity
    failed: bool


def draw_block(scene: Scene, quantities: Mapping[str, Quantity]) -> Block:
    assembly, style = scene.subject.assembly, scene.style
    plans: list[list[Item]] = []
    if isinstance(assembly, Line):
        main = BeamElevation(scene, assembly).draw()
    else:
        elevation = StackElevation(scene, assembly)
        main, plans = elevation.draw(), key_plans(scene, elevation.lifts)
    own = {member.name: quantities[member.name] for member in scene.part.members}
    sections = (draw_section(s, scene.scales.detail, style, not isinstance(assembly, Line)) for s in scene.sections)
    views = (
        View.of(_titled(main, scene)),
        *([View.of(failure_flag(scene.failures, style))] if scene.failures else []),
        *(View.of(items, follows=index > 0) for index, items in enumerate(sections)),
        *map(View.of, plans),
        *(View.of(items, follows=index > 0) for index, items in enumerate(bar_tables(scene.counted, style))),
        *map(View.of, quantity_tables(own, style, split=bool(scene.part.seams))),
    )
    shapes = frozenset(bar.shape for bar in scene.counted)
    total = Quantity.total(own.values())
    part = scene.part
    name = f"{assembly.name} ({part.index + 1}/{len(part.seams) + 1})" if part.seams else assembly.name
    return Block(name, views, scene.scales, shapes, total, bool(scene.failures))


def _titled(items: list[Item], scene: Scene) -> list[Item]:
    assembly, part, say = scene.subject.assembly, scene.part, scene.style.say
    remarks = [say("title.part", part=part.index + 1, parts=len(part.seams) + 1)] if part.seams else []
    if isinstance(assembly, Line):
        remarks.append(say("title.storey", storey=assembly.storey, level=level_text(assembly.members[0].top)))
    title = say(f"title.{assembly.members[0].kind}", name=assembly.name)
    box = bounds(items)
    return [*items, *heading((box.left, box.top + 4.0), title, ", ".join([*remarks, f"1:{scene.scales.main:g}"]))]
