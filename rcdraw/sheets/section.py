"""The drawing of a section: the cut with its marks and sizes, and beside it each link on its own."""

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from functools import lru_cache

import numpy as np
import shapely

from rcdraw.cage.shape import Shape
from rcdraw.sheets import chains, concrete
from rcdraw.sheets.board import Board
from rcdraw.sheets.callouts import callouts
from rcdraw.sheets.chains import Rail, from_nearest
from rcdraw.sheets.cuts import Cut, Section
from rcdraw.sheets.legs import write_legs, write_ring
from rcdraw.sheets.links import LinkSet
from rcdraw.sheets.primitives import Box, Circle, Dimension, Item, Text, bounds, moved, rectangle
from rcdraw.sheets.sheet import View
from rcdraw.sheets.signs import MARK_RADIUS, heading, tag
from rcdraw.sheets.steel import dot, trace
from rcdraw.sheets.style import NORMAL, Style, cut_cm
from rcdraw.sheets.subject import Bar
from rcdraw_design.model.structure import Array

LINK_GAP = 3.5
CHAIN_PITCH = 5.5
CLOSEST_AXES = 25.0
"""Bars nearer than this to the one before get no dimension of their own."""


def draw_sections(sections: Sequence[Section], scale: float, style: Style, in_column: bool) -> list[View]:
    """A link is drawn apart beside the first section that has it."""
    views, seen = [], set[int]()
    for section in sections:
        views.append(View.of(draw_section(section, scale, style, in_column, seen)))
        seen |= {link.mark for link in section.cuts[0].links}
    return views


def draw_cut(cut: Cut, scale: float) -> Board:
    board = Board(concrete.shaded(cut.area, scale, "hidden" if cut.remark == "section.footing" else "cut"))
    board.reserve(rectangle(board.box, "cut", filled=True))
    board.add_unguarded(*(trace(link.points @ cut.view, scale, "hoop") for link in cut.links))
    board.add(*(trace(bar.points @ cut.view, scale, "beyond") for bar in cut.beyond))
    board.add_unguarded(*(dot((each.x, each.y), each.diameter, scale) for each in cut.dots))
    board.add_unguarded(
        *(Circle((each.x / scale, each.y / scale), each.diameter / 2 / scale, "beyond") for each in cut.tails)
    )
    return board


def draw_section(
    section: Section, scale: float, style: Style, in_column: bool, seen: Set[int] = frozenset()
) -> list[Item]:
    """`seen` has the marks of the links that are drawn apart elsewhere."""
    cut = section.cuts[0]
    box, board = Box(*(side / scale for side in cut.area.bounds)), draw_cut(cut, scale)
    steel = board.box
    board.add(*callouts(cut.dots, box._replace(right=steel.right), scale, style, in_column))
    _dimension(board, cut, steel.left, scale)
    drawn = board.box
    items = [*board.items, *_links_apart(cut, drawn.right + LINK_GAP, box, scale, style, seen)]
    if any(link.mark in seen for link in cut.links):
        name = style.say("label.link", diameter=cut.links[0].shape.diameter)
        label = moved(tag(LinkSet(list(cut.links)).marks, name), box.left, drawn.bottom - MARK_RADIUS - 0.8)
        if bounds(label).right > drawn.right:
            label = moved(label, 0.0, bounds(items).bottom - drawn.bottom)
        items += label
    remarks = dict.fromkeys(each.remark for each in section.cuts)
    remark = style.say(cut.remark) + ", " if len(remarks) == 1 and cut.remark else ""
    whole = drawn.joined(bounds(items[len(board.items) :])) if len(items) > len(board.items) else drawn
    title = style.say("title.section", letter=section.letter)
    return [*items, *heading((whole.left, whole.top + 3.5), title, f"{remark}1:{scale:g}", NORMAL)]


def draw_link(link: Bar, view: Array, times: int, scale: float, style: Style) -> list[Item]:
    """A hoop or a tie as it lies in the section, with its sizes, and its label underneath."""
    shape = link.shape
    figure = _figure(shape, tuple((link.axes @ view).round(6).ravel().tolist()), scale)
    box = figure.box
    name = tag([(link.mark, times)], style.say("label.link", diameter=shape.diameter))
    y = box.bottom - MARK_RADIUS - 1.0
    length = Text((box.centre[0], y - MARK_RADIUS - 1.8), style.say("label.length", length=cut_cm(shape.length)))
    return [*figure.items, *moved(name, box.centre[0] - bounds(name).centre[0], y), length]


@lru_cache(maxsize=1024)
def _figure(shape: Shape, pose: tuple[float, ...], scale: float) -> View:
    turn = np.reshape(pose, (3, 2))
    board = Board([trace(shape.points @ turn, scale, "hoop")])
    if shape.ring:
        x, y = (shape.centres[np.argmax(shape.mandrels)] @ turn / scale).tolist()
        write_ring(board, shape, (x, y))
    write_legs(board, shape, shape.sides @ turn / scale)
    return View(tuple(board.items), board.box)


def _links_apart(cut: Cut, left: float, section: Box, scale: float, style: Style, seen: Set[int]) -> list[Item]:
    """In a row, level with where they lie."""
    times = Counter(link.mark for link in cut.links)
    first = {link.mark: link for link in reversed(cut.links)}
    items: list[Item] = []
    for mark in (mark for mark in times if mark not in seen):
        figure = draw_link(first[mark], cut.view, times[mark], scale, style)
        box = bounds(figure)
        items += moved(figure, left - box.left, section.centre[1] - figure[0].box.centre[1])
        left += box.width + LINK_GAP
    return items


def _dimension(board: Board, cut: Cut, left: float, scale: float) -> None:
    """Below and to the left: the axes of the bars, the steps of the outline, and the whole."""
    corners, (x0, y0, x1, y1) = shapely.get_coordinates(cut.area), cut.area.bounds
    lowest = min(box.bottom for item in board.items if (box := item.box).left < x1 / scale)
    for vertical, root, ends in ((False, lowest - 0.5, [x0, x1]), (True, left - 0.8, [y0, y1])):
        axis, rows = int(vertical), [ends]
        if len(corners) < 20 and len(steps := set(np.round(corners[:, axis]).tolist())) > 2:
            rows.insert(0, sorted(steps))
        if cut.dots and len(corners) < 20:
            axes = bar_axes([each[axis] for each in cut.dots], ends, CLOSEST_AXES, 5 if scale <= 10 else 10)
            rows.insert(0, [*ends, *axes])
        stations = tuple(tuple(round(at - ends[0], 2) for at in row) for row in rows)
        shift = (root, ends[0] / scale) if vertical else (ends[0] / scale, root)
        drawn = moved(_chains(stations, scale, vertical), *shift)
        if board.clear(drawn):
            board.add(*drawn)
        else:
            chains.write(board, *_rails(rows, root, scale, vertical))


@lru_cache(maxsize=1024)
def _chains(rows: tuple[tuple[float, ...], ...], scale: float, vertical: bool) -> list[Item]:
    """As they would be with nothing else in their way, which is the same for most sections."""
    board = Board()
    board.reserve(rectangle(Box(0.3, -0.3, 1e3, 1e3) if vertical else Box(-0.3, 0.3, 1e3, 1e3), "cut", filled=True))
    chains.write(board, *_rails(rows, 0.0, scale, vertical))
    return board.items


def _rails(rows: Sequence[Sequence[float]], root: float, scale: float, vertical: bool) -> Iterator[list[Dimension]]:
    for index, stations in enumerate(rows):
        line = root - (2.2 if vertical else 4.6 + 2.0 * (index > 0)) - index * CHAIN_PITCH
        yield Rail(line, root if index == 0 else line + 2.0, scale, vertical).chain(stations)


def bar_axes(positions: Sequence[float], faces: Sequence[float], closest: float, step: float) -> list[float]:
    """Rounded to `step` from the nearest face, without those that all but coincide."""
    kept: list[float] = []
    for position in sorted(positions, key=lambda position: min(abs(position - face) for face in faces)):
        if all(abs(position - other) >= closest for other in kept):
            kept.append(position)
    return [from_nearest(position, faces, step) for position in kept]
