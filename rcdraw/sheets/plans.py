"""The plans of a building: where the uprights stand on the foundations, then the framing of each floor."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise, product

import numpy as np

from rcdraw.model import Design
from rcdraw.sheets.blocks import Block, overflowed, titled
from rcdraw.sheets.floor import Floor, floors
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
            if not floor.name and len(drawn[0].views) == 1:
                centres = list(map(View.of, _setting_out(floor, style)))
                name, title = style.say("name.setting-out"), _title(floor, style)
                blocks += overflowed(Block("plan", name, "(centres)", centres, rooms), title, style)
                drawn = [replace(block, larger=()) for block in drawn]
            blocks += drawn
        else:
            return blocks
    project = design.project
    fault = f"the plans do not fit on {project.presentation.paper}"
    raise InputError(f"{project.path}: paper: {fault}. Choose a larger paper, or shorter names.")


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
    return style.say("title.plan", storey=floor.name) if floor.name else style.say("title.setting-out")


def _block(floor: Floor, tiles: Sequence[Box], tile: Box, scale: float, style: Style, rooms: Sequence[Box]) -> Block:
    number, split = tiles.index(tile) + 1, len(tiles) > 1
    remarks = [style.say("title.level", level=level_text(floor.level))]
    remarks += [style.say("title.part", part=number, parts=len(tiles))] if split else []
    plan = Plan(floor, tiles, tile, _window(floor, tile), scale, style)
    views = [titled(View.of(plan.draw()), _title(floor, style), *remarks, f"1:{scale:g}")]
    if not floor.name and not split:
        views += map(View.of, _setting_out(floor, style))
    elif floor.name and not split:
        views += map(View.of, _contents(floor, style))
    part = f" ({number}/{len(tiles)})" if split else ""
    options = LARGER if scale == USUAL else () if floor.name or split else (USUAL,)
    larger = [s for s in options if _is_small(floor, tile, s, rooms)]

    def enlarged(to: float) -> Block | None:
        """Not at the cost of its tables."""
        other = _block(floor, tiles, tile, to, style, rooms)
        return other if len(other.views) == len(views) else None

    block = Block(
        "plan",
        (floor.name or style.say("name.setting-out")) + part,
        floor.name + part,
        views,
        rooms,
        (scale,),
        frozenset(member.name for member in plan.members),
        failed=any(member.name in floor.failing for member in plan.members),
        larger=[partial(enlarged, s) for s in larger],
    )
    # The quantities are on the sheets of the members too, and the centres can go before the plan.
    return block if block.layouts else replace(block, views=views[:1])


def _contents(floor: Floor, style: Style) -> list[list[Item]]:
    """The quantities of its lines and its uprights."""
    parts: list[tuple[str, Sequence[Member]]] = [(line.name, line.members) for line in floor.lines]
    parts += [(upright.name, [upright]) for upright in floor.uprights]
    own = {name: Quantity.total(floor.quantities[member.name] for member in members) for name, members in parts}
    return quantity_tables(own, style, split=False)


def _setting_out(floor: Floor, style: Style) -> list[list[Item]]:
    """The centre of every stack, again wherever it moves or turns."""
    body: list[Row] = []
    for stack in floor.frame.stacks:
        for place, same in groupby(stack.members, key=position):
            lifts = list(same)
            body.append((stack.name, "-".join(dict.fromkeys((lifts[0].storey, lifts[-1].storey))), *place))
    head = [tuple(style.say(f"table.{name}") for name in ("member", "storey", "x", "y", "angle"))]
    return tables(style.say("title.centres"), head, body, [], "left")
