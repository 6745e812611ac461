"""The drawing of a section: the cut with its marks and sizes, and beside it each link on its own."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from rcdraw.sheets import chains, concrete
from rcdraw.sheets.board import Board
from rcdraw.sheets.callouts import callouts
from rcdraw.sheets.chains import Rail, from_nearest
from rcdraw.sheets.cuts import Cut, Section
from rcdraw.sheets.legs import write_legs, write_ring
from rcdraw.sheets.primitives import Box, Circle, Dimension, Item, Text, bounds, moved
from rcdraw.sheets.signs import MARK_RADIUS, heading, tag
from rcdraw.sheets.steel import dot, trace
from rcdraw.sheets.style import NORMAL, Style, cut_cm
from rcdraw.sheets.subject import Bar
from rcdraw_design.structure import Array

LINK_GAP = 3.5
CHAIN_PITCH = 5.5
CLOSEST_AXES = 25.0
"""Bars nearer than this to the one before get no dimension of their own."""


def draw_section(section: Section, scale: float, style: Style, in_column: bool) -> list[Item]:
    cut = section.cuts[0]
    box = Box(*(side / scale for side in cut.area.bounds))
    board = Board(concrete.shaded(cut.area, scale, "hidden" if cut.remark == "section.footing" else "cut"))
    board.add(*(trace(link.points @ cut.view, scale, "hoop") for link in cut.links))
    board.add(*(trace(bar.points @ cut.view, scale, "beyond") for bar in cut.beyond))
    board.add(*(dot((each.x, each.y), each.diameter, scale) for each in cut.dots))
    board.add(*(Circle((each.x / scale, each.y / scale), each.diameter / 2 / scale, "beyond") for each in cut.tails))
    steel = board.box
    board.add(*callouts(cut.dots, box._replace(right=steel.right), scale, style, in_column))
    _dimension(board, cut, steel.left, scale, in_column)
    items = [*board.items, *_links_apart(cut, board.box.right + LINK_GAP, box, scale, style)]
    remarks = dict.fromkeys(each.remark for each in section.cuts)
    remark = style.say(cut.remark) + ", " if len(remarks) == 1 and cut.remark else ""
    whole = bounds(items)
    title = style.say("title.section", letter=section.letter)
    return [*items, *heading((whole.left, whole.top + 3.5), title, f"{remark}1:{scale:g}", NORMAL)]


def draw_link(link: Bar, view: Array, times: int, scale: float, style: Style) -> list[Item]:
    """A hoop or a tie as it lies in the section, with its sizes, and its label underneath."""
    shape = link.shape
    board = Board([trace(link.points @ view, scale, "hoop")])
    if shape.ring:
        x, y = ((shape.centres[np.argmax(shape.mandrels)] @ link.axes + link.origin) @ view / scale).tolist()
        write_ring(board, shape, (x, y))
    write_legs(board, shape, link.sides @ view / scale)
    box = board.box
    name = tag([(link.mark, times)], style.say("label.link", diameter=shape.diameter))
    y = box.bottom - MARK_RADIUS - 1.0
    length = Text((box.centre[0], y - MARK_RADIUS - 1.8), style.say("label.length", length=cut_cm(shape.length)))
    return [*board.items, *moved(name, box.centre[0] - bounds(name).centre[0], y), length]


def _links_apart(cut: Cut, left: float, section: Box, scale: float, style: Style) -> list[Item]:
    """In a row, level with where they lie."""
    times = Counter(link.mark for link in cut.links)
    first = {link.mark: link for link in reversed(cut.links)}
    items: list[Item] = []
    for mark in times:
        figure = draw_link(first[mark], cut.view, times[mark], scale, style)
        box = bounds(figure)
        items += moved(figure, left - box.left, section.centre[1] - figure[0].box.centre[1])
        left += box.width + LINK_GAP
    return items


def _dimension(board: Board, cut: Cut, left: float, scale: float, in_column: bool) -> None:
    """Below and to the left: the axes of the bars, the steps of the outline, and the whole."""
    corners = shapely.get_coordinates(cut.area)
    lowest = min(item.box.bottom for item in board.items if item.box.left < corners[:, 0].max() / scale)
    written: list[Sequence[Dimension]] = []
    for vertical, root, first in ((False, lowest - 0.5, 4.6), (True, left - 0.8, 2.2)):
        axis = int(vertical)
        ends = [float(corners[:, axis].min()), float(corners[:, axis].max())]
        rows = [ends]
        if len(corners) < 20 and len(steps := set(np.round(corners[:, axis]).tolist())) > 2:
            rows.insert(0, sorted(steps))
        if (in_column or vertical) and cut.dots and len(corners) < 20:
            rows.insert(0, [*ends, *_axes([each[axis] for each in cut.dots], ends, scale)])
        for index, stations in enumerate(rows):
            line = root - first - index * CHAIN_PITCH - (index > 0) * (0.0 if vertical else 2.0)
            written.append(Rail(line, root if index == 0 else line + 2.0, scale, vertical).chain(stations))
    chains.write(board, *written)


def _axes(positions: list[float], faces: list[float], scale: float) -> list[float]:
    kept: list[float] = []
    for position in sorted(positions, key=lambda position: min(abs(position - face) for face in faces)):
        if all(abs(position - other) >= CLOSEST_AXES for other in kept):
            kept.append(position)
    return [from_nearest(position, faces, 5 if scale <= 10 else 10) for position in kept]
