"""The details of a wall: a plan section of each different storey, its edge enlarged, and each bent bar apart."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

import numpy as np
import shapely

from rcdraw.sheets import chains, concrete
from rcdraw.sheets.board import Board, around
from rcdraw.sheets.chains import Rail, from_nearest
from rcdraw.sheets.cuts import Cut, Dot, Section
from rcdraw.sheets.links import LinkSet
from rcdraw.sheets.primitives import Box, Item, Path, Point, Text, bounds, moved
from rcdraw.sheets.section import CHAIN_PITCH, LINK_GAP, bar_axes, draw_cut, draw_link
from rcdraw.sheets.sheet import View
from rcdraw.sheets.signs import heading, tag
from rcdraw.sheets.steel import dot, trace
from rcdraw.sheets.style import NORMAL, cm
from rcdraw.sheets.subject import Bar, Scales
from rcdraw.sheets.wall_scene import PLAN, WallScene, middle_z

CLOSEST_AXES = 40.0
LARGEST_PLAN = 20.0
EDGE_SCALES = {20.0: 10.0, 25.0: 10.0, 50.0: 20.0, 100.0: 50.0}
"""By the scale of the plan."""
BEYOND_HOOP = 260.0
"""How much of the web an enlarged edge shows."""
UPRIGHT = np.array([[0.0, 1.0], [1.0, 0.0], [0.0, 0.0]])


def wall_scales(scales: Scales) -> tuple[float, float]:
    """Of the plans of a wall, and of its edges."""
    plan = max(scales.detail, LARGEST_PLAN)
    return plan, EDGE_SCALES[plan]


def wall_details(scene: WallScene) -> list[View]:
    (scale, edge_scale), drawn = wall_scales(scene.scales), set[int]()
    views = [View.of(_plan(scene, section, scale, drawn)) for section in scene.sections]
    alike: dict[Hashable, list[Section]] = {}
    for section in scene.sections:
        cut = section.cuts[0]
        bars = frozenset((round(d.x), round(d.y), d.diameter) for d in _in(scene, cut, 1))
        links = frozenset(link.mark for link in cut.links if link.role != "tie" or scene.side(cut.x, middle_z(link)))
        alike.setdefault((cut.area.bounds, bars, links), []).append(section)
    views += [View.of(_edge(scene, sections, edge_scale, drawn)) for sections in alike.values()]
    return [*views, *_loose(scene, edge_scale, drawn)]


def _in(scene: WallScene, cut: Cut, side: int) -> list[Dot]:
    return [each for each in cut.dots if scene.side(cut.x, each.x) == side]


def _titled(items: list[Item], title: str, remark: str) -> list[Item]:
    whole = bounds(items)
    return [*items, *heading((whole.left, whole.top + 3.5), title, remark, NORMAL)]


def _point(board: Board, label: list[Item], at: Point, scale: float, heading: float) -> None:
    board.place(around(label, (at[0] / scale, at[1] / scale), heading))


def _plan(scene: WallScene, section: Section, scale: float, drawn: set[int]) -> list[Item]:
    cut, say = section.cuts[0], scene.style.say
    board, (left, bottom, right, top) = draw_cut(cut, scale), cut.area.bounds
    inclined = {bar.mark for bar in scene.having("inclined")}
    web = [each for each in _in(scene, cut, 0) if each.mark not in inclined]
    ends = [left, right]
    stations = [*scene.webs[scene.lift_at(cut.x)], *(pick(each.x for each in web) for pick in (min, max) if web)]
    y, x = bottom / scale - 6.0, left / scale - 3.5
    chains.write(
        board,
        Rail(y, bottom / scale - 1.0, scale).chain([*ends, *(from_nearest(z, ends) for z in stations)]),
        Rail(y - CHAIN_PITCH - 1.5, y - CHAIN_PITCH + 0.5, scale).chain(ends),
        Rail(x, x + 2.5, scale, vertical=True).chain([bottom, top]),
    )
    for side in (-1, 1, 0):
        for number, mark in enumerate(sorted({each.mark for each in _in(scene, cut, side)})):
            dots = [each for each in _in(scene, cut, side) if each.mark == mark]
            row = sorted(each for each in dots if 2 * each.y > bottom + top) or sorted(dots)
            text = say("label.cut-bars", count=len(dots), diameter=dots[0].diameter)
            if not side and mark not in inclined and len(row) > 1 and 2 * len(row) == len(dots):
                pitch = cm(float(np.diff([each.x for each in row]).max()), 5)
                text = say("label.both-faces", count=len(row), diameter=dots[0].diameter, spacing=pitch)
            chosen = row[(len(row) * (1 + number)) // (4 + number)]
            _point(board, tag([(mark, 1)], text), chosen[:2], scale, 75)
    ties = [link for link in cut.links if link.role == "tie" and not scene.side(cut.x, middle_z(link))]
    if ties:
        tie = sorted(ties, key=middle_z)[2 * len(ties) // 3]
        label = tag([(tie.mark, 1)], say("label.tie", diameter=tie.shape.diameter))
        _point(board, label, (middle_z(tie), -tie.low[1]), scale, 75)
    if bars := [link for link in cut.links if link.role == "horizontal"]:
        label = tag(LinkSet(bars).marks, say("label.link", diameter=bars[0].shape.diameter))
        _point(board, label, (left + 0.5 * (right - left) + 70, -min(bar.low[1] for bar in bars)), scale, 75)
    items = list(board.items)
    for figure in _apart(scene, sorted(bars, key=lambda bar: -bar.low[1]), PLAN, scale, drawn):
        items += moved(
            figure,
            (left + right) / 2 / scale - figure[0].box.centre[0],
            bounds(items).bottom - 1.5 - bounds(figure).top,
        )
    storeys = dict.fromkeys(scene.stack.members[scene.lift_at(each.x)].storey for each in section.cuts)
    return _titled(items, say("title.section", letter=section.letter), f"{', '.join(storeys)}, 1:{scale:g}")


def _apart(
    scene: WallScene, bars: Sequence[Bar], view: np.ndarray, scale: float, drawn: set[int]
) -> Iterator[list[Item]]:
    """Each mark among the bars that is not yet `drawn`."""
    times = Counter(bar.mark for bar in bars)
    for bar in bars:
        if bar.mark not in drawn:
            drawn.add(bar.mark)
            yield draw_link(bar, view, times[bar.mark], scale, scene.style)


def _edge(scene: WallScene, sections: Sequence[Section], scale: float, drawn: set[int]) -> list[Item]:
    """The right-hand one. Its hoop is drawn apart under it, and its ties beside that."""
    cut, say = sections[0].cuts[0], scene.style.say
    (_, bottom, right, top), start = cut.area.bounds, scene.webs[scene.lift_at(cut.x)][1]
    window, dots = Box(start - BEYOND_HOOP, bottom - 1, right + 1, top + 1), _in(scene, cut, 1)
    links = [link for link in cut.links if link.role != "horizontal" and scene.side(cut.x, middle_z(link)) == 1]
    board = Board(concrete.shaded(cut.area & shapely.box(*window), scale)[:1])
    board.add(*concrete.outline(cut.area, window, scale, "cut"))
    for bar in (link for link in cut.links if link.role == "horizontal"):
        pieces = shapely.get_parts(shapely.clip_by_rect(shapely.linestrings(bar.points @ PLAN), *window))
        board.add(*(trace(shapely.get_coordinates(piece), scale, "beyond") for piece in pieces))
    board.add(*(trace(link.points @ PLAN, scale, "hoop") for link in links))
    board.add(*(dot(each[:2], each.diameter, scale) for each in cut.dots if each.x > window.left + each.diameter))
    y, x = bottom / scale - 6.0, right / scale + 6.0
    sides = enumerate(([right], [bottom, top]))
    along, across = (bar_axes([each[axis] for each in dots], faces, CLOSEST_AXES, 5) for axis, faces in sides)
    chains.write(
        board,
        Rail(y, bottom / scale - 1.0, scale).chain([right, *along]),
        Rail(y - CHAIN_PITCH - 1.5, y - CHAIN_PITCH + 0.5, scale).chain([from_nearest(start, [right]), right]),
        Rail(x, right / scale + 1.0, scale, vertical=True).chain([bottom, top, *across]),
    )
    board.reserve(Path(Box(*(side / scale for side in window)).corners, "cut", True, True))
    _edge_labels(scene, board, cut, links, scale)
    items, row, x = list(board.items), list[Item](), start / scale
    for figure in _apart(
        scene, sorted(links, key=lambda link: -link.shape.length * (1 + link.shape.closed)), PLAN, scale, drawn
    ):
        box = bounds(figure)
        if row and box.width > box.height:
            items += moved(row, 0.0, bounds(items).bottom - 2.0)
            row, x = [], start / scale
        row += moved(figure, x - box.left, -box.top)
        x += box.width + LINK_GAP
    items += moved(row, 0.0, bounds(items).bottom - 2.0)
    letters = ", ".join(section.letter for section in sections)
    return _titled(items, say("title.edge", letters=letters), f"{say('remark.mirrored')}, 1:{scale:g}")


def _edge_labels(scene: WallScene, board: Board, cut: Cut, links: Sequence[Bar], scale: float) -> None:
    say, dots = scene.style.say, _in(scene, cut, 1)
    for size, number in Counter(each.diameter for each in dots).items():
        chosen = max((each for each in dots if each.diameter == size), key=lambda each: (round(each.y / 10), -each.x))
        _point(board, [Text((0.0, 0.0), say("label.cut-bars", count=number, diameter=size))], chosen[:2], scale, 100)
    times = Counter(link.mark for link in links)
    for link in {link.mark: link for link in sorted(links, key=middle_z)}.values():
        z = link.low[2] + 0.3 * (link.high[2] - link.low[2]) if link.shape.closed else middle_z(link)
        label = tag([(link.mark, times[link.mark])], say("label.link", diameter=link.shape.diameter))
        _point(board, label, (z, -link.low[1]), scale, 80)


def _loose(scene: WallScene, scale: float, drawn: set[int]) -> Iterator[View]:
    """The ties of the web and the caps, where no edge has shown their like."""
    low, high = scene.part.bays[0][0], scene.part.joints[-1][1]
    for key, bars, view in (("title.web-tie", scene.ties, PLAN), ("title.cap", scene.having("cap"), UPRIGHT)):
        own = {bar.mark: bar for bar in bars if low <= bar.x < high}
        for figure in _apart(scene, list(own.values()), view, scale, drawn):
            yield View.of(_titled(figure, scene.style.say(key), f"1:{scale:g}"))
