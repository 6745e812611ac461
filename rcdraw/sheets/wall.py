"""The elevation of a wall: its mesh and its edges, their zones, and its vertical bars exploded to the right."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np
import shapely

from rcdraw.sheets import chains, concrete, steel
from rcdraw.sheets.board import drift
from rcdraw.sheets.chains import PITCH, Rail
from rcdraw.sheets.column import ARM, StackElevation
from rcdraw.sheets.concrete import FAR
from rcdraw.sheets.exploded import Exploded
from rcdraw.sheets.grid import grid_lines
from rcdraw.sheets.links import LinkSet, within
from rcdraw.sheets.primitives import Box, Circle, Item, Path, Text, bounds, line, moved, rectangle
from rcdraw.sheets.signs import GRID_RADIUS, MARKER_LENGTH, grid_bubble, tag
from rcdraw.sheets.style import cm, cut_cm
from rcdraw.sheets.subject import Bar
from rcdraw.sheets.wall_scene import WallScene, middle_z
from rcdraw_design.model.frame import Interval

FACE = (2, 0)
TIE = 0.45
"""On paper: the radius of the ring that stands for a tie of the web."""


class WallElevation(StackElevation):
    """Seen from its +y face, with its z to the right."""

    def __init__(self, scene: WallScene) -> None:
        super().__init__(scene, scene.stack)
        self.wall = scene
        shown = [(scene.extents[self.stack.lifts.index(lift)], lift.upright) for lift in self.seen]
        self.own = [Box(low, upright.bottom, high, upright.top) for (low, high), upright in shown]
        self.left = min(box.left for box in self.own) / self.scale
        self.right = max(box.right for box in self.own) / self.scale

    def draw(self, height: float) -> list[Item]:
        """A wall always shows the grid, whatever its height."""
        self._concrete_and_bars()
        body, wall = self.board.box, self.wall
        self._section_markers(body)
        self._widths(body)
        x = max(body.right + 5.0, self.right + MARKER_LENGTH + 6.0)
        for caption, sets in self._columns():
            self._captioned_zones(sets, x, caption, body.top)
            x = self.board.box.right + 7.0
        self._notes(self.board.box.right + 3.0)
        self._heights()
        for caption, in_edge in (("caption.edge-bars", True), ("caption.web-bars", False)):
            self._exploded(caption, in_edge, body.top)
        self._levels(body)
        if wall.subject.group.count == 1:
            self._grid(body)
        self._match_lines(body)
        return self.board.items

    def _concrete_and_bars(self) -> None:
        wall, scale, board = self.wall, self.scale, self.board
        low, high = max(wall.window[0], -FAR), min(wall.window[1], FAR)
        stubs = [(concrete.plan(p, self.stack).bounds, p) for stub in wall.subject.stubs for p in stub.prisms]
        footing = [Box(plan[1], prism.bottom, plan[3], prism.top) for plan, prism in stubs]
        reach = max([self.right + ARM, *(box.right / scale + 1 for box in footing)]) - self.right
        window = Box((self.left - reach) * scale, low, (self.right + reach) * scale, high)
        for box in self._confined():
            if (area := shapely.box(*box) & shapely.box(*window)).area:
                board.add(rectangle(Box(*(side / scale for side in area.bounds)), "shade", filled=True))
        sideways, end_on = self._beams()
        for box in (box for box in end_on if window.overlaps(box)):
            board.add(*concrete.outline(shapely.box(*box), window, scale, "hidden"))
        board.add(
            *concrete.outline(concrete.merged(shapely.box(*b) for b in (*self.own, *footing, *sideways)), window, scale)
        )
        board.reserve(rectangle(board.box._replace(left=self.left, right=self.right), "concrete", filled=True))
        for sets in (*wall.edges.values(), wall.courses):
            for each in within(sets, wall.window):
                ends = min(link.low[2] for link in each.links), max(link.high[2] for link in each.links)
                board.add_unguarded(line((ends[0] / scale, each.x / scale), (ends[1] / scale, each.x / scale), "link"))
        everywhere = window._replace(left=-FAR, right=FAR)
        thin = steel.main_bars([*wall.mains, *wall.having("cap")], FACE, everywhere, scale)
        board.add_unguarded(*(Path(item.points, "beyond") for item in thin if isinstance(item, Path)))
        board.add_unguarded(*steel.main_bars(wall.having("inclined"), FACE, everywhere, scale))
        board.add_unguarded(
            *(Circle((middle_z(t) / scale, t.x / scale), TIE, "link") for t in wall.ties if low < t.x < high)
        )

    def _confined(self) -> Iterator[Box]:
        """The edges, within the critical height."""
        for start, end in self.wall.subject.zones.critical:
            for upright, (low, high), web in zip(self.stack.members, self.wall.extents, self.wall.webs, strict=True):
                if upright.bottom < end - 1:
                    bottom, top = max(start, upright.bottom), min(end, upright.top)
                    yield from (Box(low, bottom, web[0], top), Box(web[1], bottom, high, top))

    def _beams(self) -> tuple[list[Box], list[Box]]:
        """Those that carry on from its ends, and those that meet a face."""
        sideways, end_on = list[Box](), list[Box]()
        for lift in self.seen:
            for arm in lift.arms:
                beam, centre = arm.beam, sum(self.wall.extents[self.stack.lifts.index(lift)]) / 2
                ends = self.stack.local(np.array([(*beam.start, 0.0), (*beam.end, 0.0)]))
                near = min(ends[:, 1:].tolist(), key=lambda end: abs(end[0]))
                if abs(arm.outward[1]) > 0.85:
                    tip = float(ends[:, 2].max() if arm.outward[1] > 0 else ends[:, 2].min())
                    sideways.append(Box(min(centre, tip), beam.bottom, max(centre, tip), beam.top))
                else:
                    half = beam.profile.b / 2 / abs(arm.outward[0])
                    end_on.append(Box(near[1] - half, beam.bottom, near[1] + half, beam.top))
        return sideways, list(dict.fromkeys(end_on))

    def _widths(self, body: Box) -> None:
        """Under the wall: where inclined bars cross its foot, its edges and web, and its length."""
        index, foot = self.wall.part.range.start, self.levels[0]
        ends, web = self.wall.extents[index], self.wall.webs[index]
        rows = [[*ends, *(chains.from_nearest(z, ends) for z in web)], list(ends)]
        for rising in (True, False):
            zs = [
                _crossing(bar, foot) for bar in self._inclined(foot) if (bar.points[-1, 2] > bar.points[0, 2]) == rising
            ]
            rows[:0] = [[*ends, *(chains.from_nearest(z, ends) for z in (min(zs), max(zs)))]] if zs else []
        for number, stations in enumerate(rows):
            y = body.bottom - 6.0 - number * PITCH
            chains.write(self.board, Rail(y, y + (2.0 if number else 5.0), self.scale).chain(stations))

    def _inclined(self, level: float) -> list[Bar]:
        """The bars whose lowest joint is at that level."""
        floors = [upright.bottom for upright in self.stack.members]
        return [b for b in self.wall.having("inclined") if next((x for x in floors if x > b.low[0]), None) == level]

    def _columns(self) -> list[tuple[str, list[LinkSet]]]:
        """The edges share one column of labels, unless beams make them differ."""
        left, right = ([(round(each.x), each.marks) for each in self.wall.edges[side]] for side in (-1, 1))
        edges = [("caption.hoops-both", self.wall.edges[1])]
        if left != right:
            edges = [("caption.hoops-left", self.wall.edges[-1]), ("caption.hoops-right", self.wall.edges[1])]
        return [*edges, ("caption.horizontal", self.wall.courses)]

    def _captioned_zones(self, sets: list[LinkSet], x: float, caption: str, top: float) -> None:
        self._zones(sets, Rail(x, x - 2.0, self.scale, vertical=True))
        self._caption(caption, x - 2.0, top)

    def _caption(self, key: str, x: float, top: float) -> None:
        rows = self.say(key).split("|")[::-1]
        texts = [Text((x, top + 4.0 + 3.6 * n), row, align="left", bold=True) for n, row in enumerate(rows)]
        self.board.place(drift(texts, (0.0, 1.0)))

    def _notes(self, x: float) -> None:
        """For each storey: the ties of its web, its inclined bars and its caps."""
        for index in self.wall.part.range:
            upright, rows = self.stack.members[index], list[list[Item]]()
            storey = upright.bottom, upright.top
            area = (self.wall.webs[index][1] - self.wall.webs[index][0]) * upright.length / 1e6
            for bar, number in _by_mark(self.wall.having("cap"), storey):
                rows.append(tag([(bar.mark, 1)], self.say("label.caps", count=number, diameter=bar.shape.diameter)))
            for bar, number in _by_mark(self.wall.ties, storey):
                text = self.say(
                    "label.ties", count=number, diameter=bar.shape.diameter, density=math.floor(number / area)
                )
                rows.append(tag([(bar.mark, 1)], text))
            rows += self._inclined_rows(upright.bottom)
            items = [item for number, row in enumerate(rows) for item in moved(row, 0.0, -5.2 * number)]
            if items:
                y = sum(storey) / 2 / self.scale - bounds(items).centre[1]
                self.board.place(drift(moved(items, x, y), (0.0, 1.0)))

    def _inclined_rows(self, level: float) -> list[list[Item]]:
        if not (bars := self._inclined(level)):
            return []
        bar = bars[0]
        rise, length = bar.high[0] - bar.low[0], bar.shape.length
        arm = sorted(_crossing(other, level) for other in bars if np.allclose(other.axes, bar.axes))
        blanks = {"count": len(arm), "diameter": bar.shape.diameter, "length": cut_cm(length)}
        how = {
            "angle": round(math.degrees(math.asin(rise / length))),
            "below": cm((level - bar.low[0]) * length / rise),
        }
        rows = [tag([(bar.mark, 1)], self.say("label.inclined", **blanks))]
        rows.append([Text((0.0, 0.0), self.say("label.inclined-how", **how), align="left")])
        if len(arm) > 1:
            rows.append([Text((0.0, 0.0), self.say("label.inclined-pitch", pitch=cm(arm[1] - arm[0])), align="left")])
        return rows

    def _exploded(self, caption: str, in_edge: bool, top: float) -> None:
        wall = self.wall
        runs = [
            run
            for run in wall.reading.runs
            if run.first.bar.role == "main" and bool(wall.side(run.ends[1] - 100, run.first.level)) == in_edge
        ]
        items, _ = Exploded(wall.part, runs, wall.window, self.scale, wall.style).draw()
        if items:
            x = self.board.box.right + 5.0
            self.board.add(*moved((item.turned() for item in items), x, 0.0))
            self._caption(caption, x, top)

    def _grid(self, body: Box) -> None:
        structure = self.wall.subject.design.project.frame.structure
        for grid in grid_lines(structure, self.stack.origin[:2], self.stack.axes[:0:-1, :2]):
            x = grid.offset * grid.normal[0] / self.scale
            if abs(grid.normal[1]) < 1e-3 and body.left <= x <= body.right:
                bubbles = (grid_bubble((x, body.top + GRID_RADIUS + 4.0 + n), grid.name) for n in count())
                self.board.thread((x, self.board.place(bubbles)[0].box.bottom), (x, body.top + 0.5), "grid")


def _crossing(bar: Bar, level: float) -> float:
    low, high = sorted(bar.points.tolist())
    return float(np.interp(level, [low[0], high[0]], [low[2], high[2]]))


def _by_mark(bars: Sequence[Bar], stretch: Interval) -> list[tuple[Bar, int]]:
    """One bar of each mark in a stretch, and how many there are."""
    own = [bar for bar in bars if stretch[0] <= bar.x < stretch[1]]
    counts = Counter(bar.mark for bar in own)
    return [(bar, counts[mark]) for mark, bar in {bar.mark: bar for bar in own}.items()]
