"""The detail of a joint: a plan of the top bars, one of the bottom bars, and an elevation along each run of beams."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from rcdraw.cage.model import LINKS, Role
from rcdraw.cage.shape import Shape
from rcdraw.model import Design
from rcdraw.sheets import chains, concrete, xray
from rcdraw.sheets.board import Board, around, drift
from rcdraw.sheets.callouts import spread
from rcdraw.sheets.chains import Rail, from_nearest
from rcdraw.sheets.links import LinkSet
from rcdraw.sheets.primitives import Box, Item, Path, Text, bounds, moved, rectangle
from rcdraw.sheets.sheet import View
from rcdraw.sheets.signs import MARK_RADIUS, bubble, bubble_width, heading, tag
from rcdraw.sheets.style import NORMAL, Style, cut_cm, level_text
from rcdraw.sheets.subject import Bar
from rcdraw.sheets.tables import Row, tables
from rcdraw.sheets.xray import Piece
from rcdraw_design.model.frame import Stack
from rcdraw_design.model.structure import Array
from rcdraw_symbols import words

ARM = 110.0
"""How much of the beams and columns is shown round the joint."""
PAST = 35.0
LANE = 12.0
"""Bars that leave a view closer together than this are labelled in one row."""
FAN = 4.0
PLAN = np.diag([1.0, 1.0, -1.0])
ELEVATIONS = (np.array([[1.0, 0, 0], [0, 0, 1], [0, 1, 0]]), np.array([[0, 0, -1.0], [1, 0, 0], [0, 1, 0]]))
"""They turn the column's y, z and level into right, up and away."""


@dataclass(frozen=True, eq=False)
class _Bar:
    host: str
    mark: int
    role: Role
    shape: Shape
    points: Array

    @property
    def level(self) -> float:
        """Of its longest straight."""
        return float(self.points[np.abs(np.diff(self.points, axis=0)).sum(axis=1).argmax(), 2])

    def is_like(self, link: Bar) -> bool:
        """Whether it has the mark and the level of a link of a stack."""
        return self.mark == link.mark and abs(self.points[:, 2].min() - link.low[0]) < 1.5


class JointViews:
    def __init__(
        self, design: Design, stack: Stack, index: int, hoops: Sequence[LinkSet], scale: float, style: Style
    ) -> None:
        """`hoops` are the sets of links within the joint, lowest first."""
        self.hoops = hoops
        self.design, self.stack, self.scale, self.style = design, stack, scale, style
        self.lift, self.uprights = stack.lifts[index], stack.members[index : index + 2]
        upright, arms = self.lift.upright, self.lift.arms
        self.origin, self.axes = np.array([*upright.centre, 0.0]), np.eye(3)
        self.axes[:2, :2] = upright.plan_axes
        self.half = np.array([upright.profile.b, upright.profile.h]) / 2
        self.levels = self.lift.soffit, max(upright.top, *(arm.beam.top for arm in arms))
        self.members = frozenset([upright.name, *(arm.beam.name for arm in arms)])
        widths = [np.abs(arm.outward[::-1]) * arm.beam.profile.b / 2 for arm in arms]
        reach = np.max([self.half, *widths], axis=0) + ARM
        self.low, self.high = np.array([*-reach, self.levels[0] - ARM]), np.array([*reach, self.levels[1] + ARM])
        self.bars = [
            bar for host in dict.fromkeys((stack.name, *(arm.line for arm in arms))) for bar in self._bars(host)
        ]
        self.shapes = frozenset(bar.shape for bar in self.bars)
        self._shown: set[int] = set()

    def draw(self) -> list[View]:
        runs = sorted({int(abs(arm.outward[1]) > abs(arm.outward[0])) for arm in self.lift.arms})
        return [self._plan(top=True), self._plan(top=False), *map(self._elevation, runs)]

    def _bars(self, host: str) -> Iterator[_Bar]:
        cage = self.design.cage
        for bars in cage.by_host.get(host, ()):
            if bars.count and bars.box[0, 2] < self.high[2] and self.low[2] < bars.box[1, 2]:
                points = (bars.points - self.origin) @ self.axes.T
                near = ((points.min(axis=1) < self.high) & (self.low < points.max(axis=1))).all(axis=1)
                yield from (_Bar(host, cage.marks[bars.shape], bars.role, bars.shape, own) for own in points[near])

    def _plan(self, top: bool) -> View:
        """It stops just past the innermost bars of its face. Those of the other face show only where they pierce it."""
        stack, (low, high) = self.stack.name, (self.low.copy(), self.high.copy())
        face = [bar for bar in self.bars if bar.host != stack and bar.role == "main" and self._is_top(bar) == top]
        if top:
            low[2], high[2] = min([bar.level for bar in face], default=self.levels[0]) - PAST, self.levels[1]
        else:
            low[2], high[2] = self.levels[0], max([bar.level for bar in face], default=self.levels[1]) + PAST
        deeper = np.array([*low[:2], min(low[2], sum(self.levels) / 2)])
        links = self.hoops[-1 if top else 0].links if self.hoops else []
        others = self._pieces(lambda bar: bar.host != stack and bar.role == "main" and bar not in face, PLAN, low, high)
        pieces = [
            *self._pieces(lambda bar: bar in face or (bar.host != stack and bar.role != "main"), PLAN, low, high),
            *self._pieces(lambda bar: bar.host == stack and bar.role not in LINKS, PLAN, deeper, high),
            *self._pieces(lambda bar: bar.host == stack and any(map(bar.is_like, links)), PLAN, self.low, self.high),
            *(piece for piece in others if piece.end_on),
        ]
        window = Box(*self.low[:2].tolist(), *self.high[:2].tolist())
        column = shapely.Polygon(self.lift.upright.profile.outline)
        area = concrete.merged([column, *(plan for plan, _, _ in self._beams)])
        board = Board([*concrete.outline(area, window, self.scale), *concrete.shaded(column, self.scale, "hidden")])
        board.add_unguarded(*xray.draw(pieces, [-high[2]], self.scale))
        self._keep_off(board, [column, *(plan for plan, _, _ in self._beams)], window)
        faces = [[-half, half] for half in self.half.tolist()]
        return self._annotated(board, pieces, window, faces, "title.top-bars" if top else "title.bottom-bars", PLAN)

    def _is_top(self, bar: _Bar) -> bool:
        beam = min((arm.beam for arm in self.lift.arms if arm.line == bar.host), key=lambda beam: beam.profile.h)
        return 2 * bar.level > beam.top + beam.bottom

    def _elevation(self, axis: int) -> View:
        """With the beams' bars through the whole column, and behind them the far half of the column's own."""
        view, across = ELEVATIONS[axis], 1 - axis
        low, high, half_low, half_high = self.low.copy(), self.high.copy(), self.low.copy(), self.high.copy()
        along = [arm.beam.profile.b / 2 for arm in self.lift.arms if abs(arm.outward[axis]) > 0.7]
        depth = max([self.half[across], *along]) + 1.0
        low[across], high[across] = -depth, depth
        (half_high if axis else half_low)[across] = 3.0 if axis else -3.0
        stack = self.stack.name
        pieces = self._pieces(lambda bar: bar.host != stack and not self._crosses(bar, axis), view, low, high)
        pieces += self._pieces(lambda bar: bar.host == stack, view, half_low, half_high)
        window = Box(self.low[axis], self.low[2], self.high[axis], self.high[2])
        slab = shapely.box(*(low[:2] + 2), *(high[:2] - 2))
        uprights = [(shapely.Polygon(self._local(u.footprint)), u.bottom, u.top) for u in self.uprights]
        boxes = [
            shapely.box(plan.bounds[axis], bottom, plan.bounds[axis + 2], top)
            for plan, bottom, top in (*uprights, *self._beams)
            if (plan & slab).area > 1
        ]
        board = Board(concrete.outline(concrete.merged(boxes), window, self.scale))
        board.add_unguarded(*self._crossing_beams(axis, window))
        board.add_unguarded(*xray.draw(pieces, [-depth, -3.0], self.scale))
        self._keep_off(board, boxes, window)
        faces = [[-self.half[axis], self.half[axis]], list(self.levels)]
        return self._annotated(board, pieces, window, faces, "title.elevation", view)

    def _crossing_beams(self, axis: int, window: Box) -> Iterator[Item]:
        """The webs that come straight towards the viewer, or go away."""
        beams = [arm.beam for arm in self.lift.arms if abs(arm.outward[axis]) < 0.02]
        middles = (float(self._local(np.array(beam.start))[axis]) for beam in beams)
        webs = ((round(x), beam.profile.b / 2, beam) for x, beam in zip(middles, beams, strict=True))
        for box in dict.fromkeys(Box(x - half, beam.bottom, x + half, beam.top) for x, half, beam in webs):
            if window.holds(box):
                yield rectangle(Box(*(side / self.scale for side in box)), "hidden")

    def _keep_off(self, board: Board, areas: Sequence[shapely.Geometry], window: Box) -> None:
        """No text goes inside the concrete."""
        seen = [area for area in shapely.clip_by_rect(areas, *window) if not area.is_empty]
        boxes = (Box(*(side / self.scale for side in area.bounds)) for area in seen)
        board.reserve(*(rectangle(box, "concrete", filled=True) for box in boxes))

    def _crosses(self, bar: _Bar, axis: int) -> bool:
        """Whether it is a stirrup of a beam that comes towards the viewer."""
        return bar.role in LINKS and bool(np.ptp(bar.points[:, axis]) > np.ptp(bar.points[:, 1 - axis]))

    def _local(self, points: Array) -> Array:
        return (points - self.origin[:2]) @ self.axes[:2, :2].T

    @cached_property
    def _beams(self) -> list[tuple[shapely.Polygon, float, float]]:
        names = {arm.beam.name for arm in self.lift.arms}
        prisms = (prism for solid in self.design.cage.solids if solid.name in names for prism in solid.prisms)
        return [(shapely.Polygon(self._local(prism.outline)), prism.bottom, prism.top) for prism in prisms]

    def _pieces(self, wanted: Callable[[_Bar], bool], view: Array, low: Array, high: Array) -> list[Piece]:
        bars = list(filter(wanted, self.bars))
        return [
            Piece(points @ view, bars[n].mark, bars[n].shape.diameter, bars[n].role in LINKS, cut)
            for n, points, cut in xray.clipped([bar.points for bar in bars], low, high)
        ]

    def _annotated(
        self, board: Board, pieces: Sequence[Piece], window: Box, faces: list[list[float]], title: str, view: Array
    ) -> View:
        """The marks of the bars where they leave the view, the chains that place them, and the names of the beams."""
        mains = [piece for piece in pieces if not piece.is_link]
        self._shown |= {piece.mark for piece in pieces}
        rows, labelled = [], set[int]()
        for axis in (0, 1):
            exits = [_exits(mains, window, axis, side) for side in (0, 2)]
            exits[0] = [each for each in exits[0] if not any(each[1] is other for _, other in exits[1])]
            for side, own in zip((0, 2), exits, strict=True):
                self._marks(board, own, window, axis, side)
                labelled |= {piece.mark for _, piece in own}
            rows.append([at for own in exits for at, _ in own])
        # The hooks of the other face pierce a plan, and are named on their own.
        hooks = {bar.mark for bar in self.bars if bar.host != self.stack.name and bar.role == "main"}
        labelled |= hooks if view is PLAN else set()
        middle = np.array([0.0, sum(faces[1]) / 2])
        for piece in {
            p.mark: p for p in sorted(mains, key=lambda p: p.points[0, 1]) if p.mark not in labelled
        }.values():
            point = piece.points[len(piece.points) // 2, :2]
            signs = np.where(point < middle, -1, 1)
            corner = np.array([faces[0][int(signs[0] > 0)], faces[1][int(signs[1] > 0)]])
            (x, y), (dx, dy) = (point / self.scale).tolist(), ((corner - point) / self.scale + signs * 2.0).tolist()
            label = bubble((0.0, 0.0), str(piece.mark))
            board.place(around(label, (x, y), math.degrees(math.atan2(dy, dx)), math.hypot(dx, dy)))
        self._names(board, window, view)
        self._chains(board, rows, faces, in_plan=view is PLAN)
        box = board.box
        level = level_text(self.lift.upright.top) if view is not PLAN else ""
        return View.of([*board.items, *heading((box.left, box.top + 3.5), self.style.say(title), level, NORMAL)])

    def _marks(self, board: Board, exits: list[tuple[float, Piece]], window: Box, axis: int, side: int) -> None:
        """A row of bubbles for each lane, outwards, the nearest bar first."""
        lanes: list[tuple[float, list[Piece]]] = []
        for at, piece in sorted(exits, key=lambda each: each[0]):
            if not lanes or at - lanes[-1][0] > LANE:
                lanes.append((at, []))
            lanes[-1][1].append(piece)
        widest = max((bubble_width(str(piece.mark)) for _, piece in exits), default=0.0)
        along, pitch = (2 * MARK_RADIUS, widest) if axis else (widest, 2 * MARK_RADIUS)
        edge, out = window[axis + side] / self.scale, side - 1
        for (at, own), spot in zip(lanes, spread([at / self.scale for at, _ in lanes], pitch + 0.7), strict=True):
            order = -1 if axis else 1
            marks = dict.fromkeys(piece.mark for piece in sorted(own, key=lambda piece: piece.depth))
            points = (edge, at / self.scale), (edge + out * 1.2, at / self.scale), (edge + out * FAN, spot)
            board.add(Path(tuple((p[::order][0], p[::order][1]) for p in points), "leader"))
            for n, mark in enumerate(marks):
                x, y = (edge + out * (FAN + along / 2 + n * (along + 0.7)), spot)[::order]
                board.add(*bubble((x, y), str(mark)))

    def _chains(self, board: Board, rows: list[list[float]], faces: list[list[float]], in_plan: bool) -> None:
        """In plan, the lanes from the faces of the column. In elevation, the layers and the hoops from the floor."""
        written = [(True, rows[0]), (False, rows[1]) if in_plan else (True, [each.x for each in self.hoops])]
        for number, (vertical, stations) in enumerate(written):
            own, kept = faces[vertical], list[float]()
            for at in sorted(stations):
                kept += [from_nearest(at, own, 5)] if not kept or at - kept[-1] > LANE else []
            edge = board.box.left if vertical else board.box.bottom
            rail = Rail(edge - (2.5 if vertical else 5.5), edge - 0.5, self.scale, vertical)
            chains.write(board, rail.chain([*own, *kept]))
            if vertical and not in_plan:
                caption = self.style.say("caption.hoops" if number else "caption.bars")
                spot = (rail.line - 1.0, own[0] / self.scale - 2.0)
                board.place(drift([Text(spot, caption, align="right", vertical=True)], (0.0, -0.5)))

    def _names(self, board: Board, window: Box, view: Array) -> None:
        """In the corner beside each beam, if there is room."""
        left, bottom, right, top = (side / self.scale for side in window)
        for arm in self.lift.arms:
            ux, uy, _ = (np.array([*arm.outward, 0.0]) @ view).tolist()
            if abs(uy) > abs(ux) and view is PLAN:
                at = arm.beam.profile.b / 2 / self.scale + 1.5, top - 2.0 if uy > 0 else bottom + 2.0
                board.place(drift([Text(at, arm.beam.name, align="left")], (1.0, 0.0)))
            elif abs(ux) > 0.7:
                y = (-arm.beam.profile.b / 2 if view is PLAN else arm.beam.bottom) / self.scale - 3.0
                name = Text(
                    (right - 8.0 if ux > 0 else left + 8.0, y), arm.beam.name, align="left" if ux > 0 else "right"
                )
                board.place(drift([name], (math.copysign(0.7, ux), -0.5)))

    def legend(self) -> list[list[Item]]:
        """Of the bars in the views that have been drawn."""
        say, shown = self.style.say, {(bar.mark, bar.host): bar for bar in self.bars if bar.mark in self._shown}
        roles = words("schedule", self.style.language)
        body: list[Row] = [
            (str(mark), str(bar.shape.diameter), str(cut_cm(bar.shape.length)), host, roles[f"role_{bar.role}"])
            for (mark, host), bar in sorted(shown.items())
        ]
        head = [tuple(say(f"table.{name}") for name in ("mark", "diameter", "length", "member", "role"))]
        drawn = tables(say("title.joint-bars"), head, body, [], "centre")
        sets = [each.marks for each in self.hoops]
        y = bounds(drawn[-1]).bottom
        for marks in dict.fromkeys(sets):
            diameter = self.hoops[sets.index(marks)].links[0].shape.diameter
            y -= 5.2
            drawn[-1] += moved(tag(marks, say("label.joint", count=sets.count(marks), diameter=diameter)), 0.0, y)
        return drawn


def _exits(pieces: Sequence[Piece], window: Box, axis: int, side: int) -> list[tuple[float, Piece]]:
    """Where bars cross one edge of the window, along that edge."""
    ends = ((end, piece) for piece in pieces if not piece.end_on for end in piece.ends)
    return [(float(end[1 - axis]), piece) for end, piece in ends if abs(end[axis] - window[axis + side]) < 1e-3]
