"""The elevation of a beam line, with its exploded bars below."""

from collections.abc import Iterator
from itertools import chain, pairwise

import shapely

from rcdraw.cage.model import Solid
from rcdraw.sheets import chains, concrete, steel
from rcdraw.sheets.board import Board, drift
from rcdraw.sheets.chains import PITCH, Rail
from rcdraw.sheets.concrete import FAR
from rcdraw.sheets.exploded import Row, stacked, taken
from rcdraw.sheets.grid import grid_lines
from rcdraw.sheets.links import Zone, find_zones, within
from rcdraw.sheets.primitives import Box, Item, Path, Text, bounds, line, moved
from rcdraw.sheets.scene import Scene, zone_stations
from rcdraw.sheets.sheet import View
from rcdraw.sheets.signs import GRID_RADIUS, MARKER_LENGTH, grid_bubble, level_mark, marker, tag
from rcdraw.sheets.style import NORMAL, level_text
from rcdraw_design.model.frame import Line, Support

STUB = 4.5
"""On paper: how much of the columns is shown above and below the beam."""
NEAR_GRID = 300.0


class BeamElevation:
    """Drawn from the beam outwards, so that each row begins where the last one ended."""

    def __init__(self, scene: Scene, assembly: Line) -> None:
        self.scene, self.line, self.scale, self.say = scene, assembly, scene.scales.main, scene.style.say
        members = scene.part.range
        self.spans = assembly.spans[members.start : members.stop]
        self.supports = assembly.supports[members.start : members.stop + 1]
        near = [span.beam for span in assembly.spans[max(members.start - 1, 0) : members.stop + 1]]
        self.top, self.bottom = max(b.top for b in near) / self.scale, min(b.bottom for b in near) / self.scale
        self.board = Board()
        self.captions: list[tuple[str, float]] = []

    def draw(self, height: float) -> list[View]:
        """The exploded bars that would make it higher than that come in further views, under their supports."""
        self._concrete_and_bars()
        left = self.board.box.left
        self._section_markers()
        self._above()
        self._stirrup_zones()
        under = self._supports_chain()
        rows = self._exploded_bars(self.scene.exploded.rows(), under, height)
        self._match_lines()
        self._margin(left)
        views = [View(tuple(self.board.items), self.board.box)]
        while rows:
            self.board, self.captions = Board(), []
            rows = self._exploded_bars(rows, self._chain_of_faces(0.0), height)
            self._captions(self.board.box.left - 2.5)
            views.append(View(tuple(self.board.items), self.board.box))
        return views

    def _concrete_and_bars(self) -> None:
        scene, scale = self.scene, self.scale
        start, end = max(scene.window[0], -FAR), min(scene.window[1], FAR)
        window = Box(start, (self.bottom - STUB) * scale, end, (self.top + STUB) * scale)
        webs = [(s.offset - s.beam.profile.b / 2 - 2, s.offset + s.beam.profile.b / 2 + 2) for s in self.spans]
        depth = min(low for low, _ in webs), max(high for _, high in webs)
        own = concrete.side_view((scene.subject.solids[beam.name] for beam in self.line.members), self.line)
        around = concrete.side_view([*self._uprights(), *scene.subject.stubs], self.line, depth)
        crossing = self._crossing_beams()
        area = concrete.merged(shapely.box(*box) for box in (*own, *around, *crossing))
        for box in crossing:
            self.board.add(*concrete.shaded(shapely.box(*box) & shapely.box(*window), scale, "hidden"))
        self.board.add(*concrete.outline(area, window, scale))
        for span, flange in ((span, span.beam.profile.flange) for span in self.spans):
            if flange:
                under = ((x / scale, (span.beam.top - flange.depth) / scale) for x in span.faces)
                self.board.add(Path(tuple(under), "hidden"))
        self.board.add(*steel.hoops(scene.visible_sets, (0, 2), scale))
        self.board.add(*steel.main_bars(scene.mains, (0, 2), window, scale))

    def _uprights(self) -> Iterator[Solid]:
        frame, solids = self.scene.subject.design.project.frame, self.scene.subject.solids
        for support in self.supports:
            if support.rigid:
                stack, index = frame.lifts[support.name]
                yield from (solids[upright.name] for upright in stack.members[index : index + 2])
        yield from (solids[load.name] for span in self.spans for load in span.loads if load.kind != "beam")

    def _crossing_beams(self) -> list[Box]:
        members = self.scene.subject.design.project.frame.structure.members
        carriers = [(support.name, support.faces) for support in self.supports if support.kind == "beam"]
        carried = [(load.name, load.faces) for span in self.spans for load in span.loads if load.kind == "beam"]
        return [Box(x0, members[name].bottom, x1, members[name].top) for name, (x0, x1) in (*carriers, *carried)]

    def _section_markers(self) -> None:
        places = [(section.letter, cut.x / self.scale) for section in self.scene.sections for cut in section.cuts]
        for _, x in places:
            self.board.add(*marker((x, self.top + 0.8), (0, 1), (1, 0)))
            self.board.add(*marker((x, self.bottom - 0.8), (0, -1), (1, 0)))
        for letter, x in places:
            y = self.top + MARKER_LENGTH + 3.6
            sideways = ([Text((x + dx, y), letter, NORMAL, bold=True)] for dx in (0.0, 1.0, -1.0, 2.0, -2.0))
            self.board.place(chain(sideways, drift([Text((x, y), letter, NORMAL, bold=True)], (0.0, 1.0))))

    def _above(self) -> None:
        """Critical lengths, the names of the spans, the distances between axes, and the grid."""
        board = self.board
        y = board.box.top + 2.6
        chains.write(board, *self.scene.zone_lengths(Rail(y, y - 2.0, self.scale), PITCH))
        for span in self.spans:
            middle = sum(span.faces) / 2 / self.scale
            name = Text((middle, y + 2.2), f"{span.beam.name}  {span.beam.profile.label}", NORMAL, bold=True)
            flag = Text((middle, y + 6.4), self.say("failed"), NORMAL, pen="warning", bold=True)
            board.place(drift([name, flag] if self.scene.fails(span.beam.name) else [name], (0.0, 0.5)))
        y = board.box.top + 2.5
        axes = [axis for support in self.supports if support.kind != "free" for axis in self._axes(support)]
        chains.write(board, Rail(y, y - 1.5, self.scale).chain([x for x, _ in axes]))
        for x, grid in axes:
            reach = y
            if grid:
                bubble = board.place(drift(grid_bubble((x / self.scale, y + GRID_RADIUS + 4.2), grid), (0.0, 1.0)))
                reach = bubble[0].box.bottom
            board.thread((x / self.scale, reach), (x / self.scale, self.bottom - STUB - 1.5), "grid")

    def _axes(self, support: Support) -> list[tuple[float, str]]:
        """The grid line at a support, all those along a wall, or else its middle."""
        middle, reach = sum(support.bearing) / 2, (support.faces[1] - support.faces[0]) / 2 + NEAR_GRID
        structure = self.scene.subject.design.project.frame.structure
        lines = grid_lines(structure, self.line.origin[:2], self.line.axes[:2, :2])
        near = [(x, grid) for grid in lines if (x := grid.crossing(0)) is not None and abs(x - middle) <= reach]
        if not near:
            return [(middle, "")]
        places = sorted((x for x, _ in near), key=lambda x: abs(x - middle))[: None if support.kind == "wall" else 1]
        names = ("".join(sorted((grid.name for at, grid in near if abs(at - x) < 20), reverse=True)) for x in places)
        return [(x, name) for name, x in dict(zip(names, places, strict=True)).items()]

    def _stirrup_zones(self) -> None:
        part, y = self.scene.part, self.bottom - STUB - 6.0
        stretches = sorted([*part.bays, *part.joints])
        found = {
            stretch: zones for stretch in stretches if (zones := find_zones(within(self.scene.reading.sets, stretch)))
        }
        rail = Rail(y, y + 4.5, self.scale)
        chains.write(self.board, *(rail.chain(zone_stations(zones, stretch)) for stretch, zones in found.items()))
        for zone in sorted(chain(*found.values()), key=lambda zone: zone.end - zone.start):
            self.board.place(self._zone_labels(zone, y - 3.0))
        self.captions.append(("caption.links", y - 3.0))

    def _zone_labels(self, zone: Zone, y: float) -> Iterator[list[Item]]:
        """Under the middle of the zone; slid a little along it; or lower down, on a leader."""
        x, marks = (zone.start + zone.end) / 2 / self.scale, tag(zone.sets[0].marks)
        label = [Text((x, y), self.scene.zone_text(zone)), *moved(marks, x - bounds(marks).centre[0], y - 4.3)]
        slack = max((zone.end - zone.start) / 2 / self.scale, 3.0)
        for step in range(int(slack) + 1):
            yield from (moved(label, side * step, 0.0) for side in (-1, 1))
        for drop in range(2, 30):
            for side in (0.0, -4.0, 4.0):
                yield [*moved(label, side, -drop), line((x, y + 2.6), (x + side, y - drop + 1.8), "leader")]
        yield from drift(label, (0.0, -1.0))

    def _supports_chain(self) -> float:
        """Widths of the supports, clear spans and what rests on them. Returns the y of the lowest chain."""
        board = self.board
        y = board.box.bottom - 5.0
        loads = [span for span in self.spans if span.loads]
        if loads:
            rail = Rail(y, y + 2.0, self.scale)
            chains.write(board, *(rail.chain([*s.faces, *(x for load in s.loads for x in load.faces)]) for s in loads))
            for load in (load for span in loads for load in span.loads):
                board.place(drift([Text((sum(load.faces) / 2 / self.scale, y - 2.8), load.name)], (0.0, -0.5)))
            y = board.box.bottom - 5.0
        return self._chain_of_faces(y)

    def _chain_of_faces(self, y: float) -> float:
        board, faces = self.board, [face for support in self.supports for face in support.faces]
        chains.write(board, Rail(y, y + 2.0, self.scale).chain(faces))
        for support in self.supports:
            if support.name:
                board.place(drift([Text((sum(support.faces) / 2 / self.scale, y - 2.8), support.name)], (0.0, -0.5)))
        self.captions.append(("caption.spans", y + 1.0))
        return y

    def _exploded_bars(self, rows: list[Row], under: float, height: float) -> list[Row]:
        """Returns the rows that found no room."""
        count = taken(rows, height - self.board.box.height - 3.0)
        items, bands = stacked(rows[:count])
        edge = self.board.box.bottom - 3.0
        self.board.add(*moved(items, 0.0, edge))
        self.captions += [(f"caption.{band}", y + edge) for band, y in bands.items()]
        lowest = self.board.box.bottom
        for face in sorted({face for support in self.supports for face in support.faces}):
            self.board.thread((face / self.scale, under - 1.0), (face / self.scale, lowest), "guide")
        return rows[count:]

    def _margin(self, concrete_edge: float) -> None:
        """The level, and what each row is."""
        left = self.board.box.left - 2.5
        subject = self.scene.subject
        tops = {beam.top for beam in subject.group.twins(0)}
        if len(tops) == 1 and not subject.design.project.frame.structure.detached:
            self._levels(concrete_edge)
        self._captions(left)

    def _levels(self, concrete_edge: float) -> None:
        board = self.board
        first = self.spans[0].beam.top
        board.place(drift(level_mark((concrete_edge - 4.0, first / self.scale), level_text(first)), (-1.0, 0.0)))
        board.thread((concrete_edge - 7.0, first / self.scale), (concrete_edge - 0.8, first / self.scale), "leader")
        for before, span in pairwise(self.spans):
            if abs(span.beam.top - before.beam.top) >= 5:
                tip = (span.faces[0] / self.scale + 20.0, span.beam.top / self.scale)
                board.place(drift(level_mark(tip, level_text(span.beam.top)), (1.0, 0.0)))

    def _captions(self, left: float) -> None:
        for key, y in self.captions:
            self.board.place(drift([Text((left, y), self.say(key), align="right")], (-1.0, 0.0)))

    def _match_lines(self) -> None:
        lowest = self.board.box.bottom
        for other, seam in self.scene.part.matches.items():
            x, onward = seam / self.scale, other > self.scene.part.index
            self.board.thread((x, self.top + STUB + 3.0), (x, lowest), "match")
            edge = self.scene.window[onward] / self.scale + (3.5 if onward else -3.5)
            at = (edge, (self.top + self.bottom) / 2)
            note = Text(at, self.say("match.next" if onward else "match.previous", part=other + 1), vertical=True)
            self.board.place(drift([note], (1.0 if onward else -1.0, 0.0)))
