"""The plans of a building: where the uprights stand on the foundations, then the framing of each floor."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, groupby, pairwise, product

import numpy as np

from rcdraw.model import Design
from rcdraw.sheets.blocks import Block, overflowed, titled
from rcdraw.sheets.floor import Floor, floors
from rcdraw.sheets.formwork import PROFILE_SCALE, floor_section, knives, profiles
from rcdraw.sheets.plan import Plan
from rcdraw.sheets.primitives import Box, Item
from rcdraw.sheets.sheet import View
from rcdraw.sheets.style import Style, level_text
from rcdraw.sheets.tables import Quantity, Row, position, quantity_tables, tables
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Member

USUAL, SMALLER, LARGER = 50.0, 100.0, (25.0, 20.0)
BORDER = 62.0
"""On paper: what the grid, the chains and the title take, beside the floor itself."""
OVERLAP = 900.0
"""How far a part of a plan goes on beyond its match line."""
MOST_PARTS = 12
"""Each way."""
MOST_NAMED = 4


def plan_blocks(design: Design, style: Style, rooms: Sequence[Box], quantities: Mapping[str, Quantity]) -> list[Block]:
    """At 1:50 if every floor fits whole; else at 1:100, in as many parts as it takes."""
    every = floors(design, quantities)
    for scale in (USUAL, SMALLER):
        blocks: list[Block] = []
        for floor in every:
            # At the smaller scale, a large setting-out plan fills the sheet of the index and needs none of its own.
            large = not floor.name and floor.box.area / scale**2 > max(room.area for room in rooms) / 3
            if not (drawn := _fitted(floor, SMALLER if large else scale, style, rooms)):
                break
            if (floor.others or not floor.name) and len(drawn[0].views) == 1:
                blocks += _tables_apart(floor, style, rooms)
                drawn = [replace(block, larger=()) for block in drawn]
            blocks += drawn
        else:
            return blocks
    project = design.project
    fault = f"the plans do not fit on {project.presentation.paper}"
    raise InputError(f"{project.path}: paper: {fault}. Choose a larger paper, or shorter names.")


def _tables_apart(floor: Floor, style: Style, rooms: Sequence[Box]) -> list[Block]:
    """The centres, or the levels of equal floors, which no other sheet gives."""
    key, own = (f"{floor.name} (levels)", _contents) if floor.name else ("(centres)", _setting_out)
    block = Block("plan", _names(floor, style), key, list(map(View.of, own(floor, style))), rooms)
    return overflowed(block, _title(floor, style), style)


def _fitted(floor: Floor, scale: float, style: Style, rooms: Sequence[Box]) -> list[Block]:
    counts = range(1, 2 if scale == USUAL else MOST_PARTS + 1)
    for across, down in sorted(product(counts, counts), key=math.prod):
        columns, rows = _stretches(floor, 0, across), _stretches(floor, 1, down)[::-1]
        tiles = [Box(x[0], y[0], x[1], y[1]) for y in rows for x in columns]
        tiles = [tile for tile in tiles if floor.has_members_in(tile)]
        if all(_is_small(floor, tile, scale, rooms) for tile in tiles):
            drawn = [
                overflowed(_block(floor, tiles, tile, scale, style, rooms), _title(floor, style), style)
                for tile in tiles
            ]
            if all(drawn):
                return [block for blocks in drawn for block in blocks]
    return []


def _stretches(floor: Floor, axis: int, count: int) -> list[tuple[float, float]]:
    """About equal, and parted at the rows of uprights where there are any near."""
    low, high = floor.box[axis], floor.box[axis + 2]
    seams = []
    for seam in np.linspace(low, high, count + 1)[1:-1].tolist():
        near = [u.centre[axis] for u in floor.uprights if abs(u.centre[axis] - seam) < 0.45 * (high - low) / count]
        seams.append(min(near, key=lambda x: abs(x - seam), default=seam))
    return list(pairwise([-math.inf, *seams, math.inf]))


def _window(floor: Floor, tile: Box) -> Box:
    wide, whole = tile.grown(OVERLAP), floor.box.grown(1.0)
    return Box(max(wide[0], whole[0]), max(wide[1], whole[1]), min(wide[2], whole[2]), min(wide[3], whole[3]))


def _is_small(floor: Floor, tile: Box, scale: float, rooms: Sequence[Box]) -> bool:
    window = _window(floor, tile)
    return any(window.width / scale + BORDER <= r.width and window.height / scale + BORDER <= r.height for r in rooms)


def _title(floor: Floor, style: Style) -> str:
    return style.say("title.plan", storey=_names(floor, style)) if floor.name else style.say("title.setting-out")


def _names(floor: Floor, style: Style) -> str:
    if not floor.name:
        return style.say("name.setting-out")
    names, storeys = [each.name for each in floor.every], [storey.name for storey in floor.frame.structure.storeys]
    if len(names) > MOST_NAMED and storeys.index(names[-1]) - storeys.index(names[0]) == len(names) - 1:
        names[1:-1] = ["..."]
    return " = ".join(names)


def _block(floor: Floor, tiles: Sequence[Box], tile: Box, scale: float, style: Style, rooms: Sequence[Box]) -> Block:
    number, split = tiles.index(tile) + 1, len(tiles) > 1
    remarks = [style.say("title.level", level=level_text(floor.level))]
    remarks = [style.say("title.typical", storey=floor.name)] if floor.others else remarks
    remarks += [style.say("title.part", part=number, parts=len(tiles))] if split else []
    plan = Plan(floor, tiles, tile, _window(floor, tile), scale, style)
    part = f" ({number}/{len(tiles)})" if split else ""
    options = LARGER if scale == USUAL else () if floor.name or split else (USUAL,)
    larger = [s for s in options if _is_small(floor, tile, s, rooms)]

    def enlarged(to: float) -> Block | None:
        """Not at the cost of its tables and sections."""
        other = _block(floor, tiles, tile, to, style, rooms)
        return other if len(other.views) == len(block.views) else None

    own = {member.name for member in plan.members}
    shown = [index for index, member in enumerate(floor.members) if member.name in own]
    for view, more, scales in _choices(plan, split):
        block = Block(
            "plan",
            _names(floor, style) + part,
            floor.name + part,
            [titled(view, _title(floor, style), *remarks, f"1:{scale:g}"), *map(View.of, more)],
            rooms,
            (scale, *scales),
            frozenset(members[index].name for members in [each.members for each in floor.every] for index in shown),
            failed=any(member.name in floor.failing for member in plan.members),
            larger=[partial(enlarged, s) for s in larger],
        )
        if block.layouts:
            break
    return block


def _choices(plan: Plan, split: bool) -> Iterator[tuple[View, list[list[Item]], tuple[float, ...]]]:
    """The plan, what goes with it, and the scales of that: all of it first, and then ever less.

    Sizes and quantities are on the sheets of the members too, and the centres can go before the plan.
    """
    floor, style, view = plan.floor, plan.style, View.of(plan.draw())
    if floor.name and not split:
        figures, shapes, planes = _contents(floor, style), profiles(floor, style), knives(floor)
        scales = (PROFILE_SCALE,) if shapes else ()
        cuts = [(plan.markers(knife), floor_section(floor, knife, plan.scale, style)) for knife in planes]
        for some in (some for count in (2, 1) for some in combinations(cuts, count)):
            marked = view.plus([item for markers, _ in some for item in markers])
            yield marked, [*shapes, *figures, *(section for _, section in some)], scales
        yield view, [*shapes, *figures], scales
        yield view, figures, ()
    elif not split:
        yield view, _setting_out(floor, style), ()
    yield view, [], ()


def _contents(floor: Floor, style: Style) -> list[list[Item]]:
    """The quantities of its lines and of its uprights; or the levels and quantities of all the floors that equal it."""

    def total(members: Sequence[Member]) -> Quantity:
        return Quantity.total(floor.quantities[member.name] for member in members)

    if floor.others:
        names = ("storey", "level", "concrete", "steel", "ratio")
        head = [tuple(style.say(f"table.{name}") for name in names), ("", "m", "m³", "kg", "kg/m³")]
        body = [(each.name, level_text(each.level), *total(each.members).figures) for each in floor.every]
        return tables(style.say("title.floors"), head, body, [], "left")
    kinds = {
        "title.of-lines": {line.name: total(line.members) for line in floor.lines},
        "title.of-uprights": {upright.name: total([upright]) for upright in floor.uprights},
    }
    return [table for key, own in kinds.items() for table in quantity_tables(own, style, split=False, title=key)]


def _setting_out(floor: Floor, style: Style) -> list[list[Item]]:
    """The centre of every stack, again wherever it moves or turns."""
    body: list[Row] = []
    for stack in floor.frame.stacks:
        for place, same in groupby(stack.members, key=position):
            lifts = list(same)
            body.append((stack.name, "-".join(dict.fromkeys((lifts[0].storey, lifts[-1].storey))), *place))
    head = [tuple(style.say(f"table.{name}") for name in ("member", "storey", "x", "y", "angle"))]
    return tables(style.say("title.centres"), head, body, [], "left")
