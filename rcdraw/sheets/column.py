"""The elevation of a stack, with its exploded bars to the right."""

from collections.abc import Iterator, Sequence
from itertools import chain, count, groupby

import numpy as np
import shapely

from rcdraw.sheets import chains, concrete, steel
from rcdraw.sheets.board import Board, drift
from rcdraw.sheets.chains import PITCH, Rail
from rcdraw.sheets.concrete import FAR
from rcdraw.sheets.fonts import wrap
from rcdraw.sheets.grid import grid_lines
from rcdraw.sheets.links import LinkSet, find_zones, within
from rcdraw.sheets.primitives import Box, Item, Text, bounds, line, moved
from rcdraw.sheets.scene import Scene, zone_stations
from rcdraw.sheets.signs import GRID_RADIUS, MARKER_LENGTH, grid_bubble, level_mark, marker, tag
from rcdraw.sheets.style import NORMAL, SMALL, cm, level_text
from rcdraw_design.model.frame import Interval, Lift, Stack

ARM = 6.0
"""On paper: how much of the beams is shown on each side."""
NOTE_WIDTH = 52.0


class StackElevation:
    """Seen along the stack's z, with its y to the right. Each row begins where the last one ended."""

    def __init__(self, scene: Scene, assembly: Stack) -> None:
        self.scene, self.stack, self.scale, self.say = scene, assembly, scene.scales.main, scene.style.say
        members = scene.part.range
        self.lifts = assembly.lifts[members.start : members.stop]
        self.seen = assembly.lifts[max(members.start - 1, 0) : members.stop + 1]
        self.own = concrete.side_view((scene.subject.solids[lift.upright.name] for lift in self.seen), assembly)
        self.left = min(box.left for box in self.own) / self.scale
        self.right = max(box.right for box in self.own) / self.scale
        self.levels = [self.lifts[0].upright.bottom, *(lift.upright.top for lift in self.lifts)]
        self.board = Board()

    def draw(self, height: float) -> list[Item]:
        """The grid is left out where it alone would make it higher than that, and split the stack."""
        self._concrete_and_bars()
        body = self.board.box
        self._section_markers(body)
        self._hoop_zones(body.right)
        self._heights()
        self._exploded_bars()
        if not self.scene.subject.design.project.frame.structure.detached:
            self._levels(body)
        box = self.board.box
        too_high = box.height <= height < body.top + 2 * GRID_RADIUS + 2.0 - box.bottom
        if self.scene.subject.group.count == 1 and not too_high:
            self._grid(body)
        self._match_lines(body)
        return self.board.items

    def _concrete_and_bars(self) -> None:
        scene, scale = self.scene, self.scale
        footing = concrete.side_view(scene.subject.stubs, self.stack)
        low, high = max(scene.window[0], -FAR), min(scene.window[1], FAR)
        window = Box((self.left - ARM) * scale, low, (self.right + ARM) * scale, high)
        if carrier := self.stack.carrier:
            footing += concrete.side_view([scene.subject.solids[carrier.name]], self.stack)
        sideways, end_on = self._beams()
        for box in end_on:
            if window.overlaps(box):
                self.board.add(*concrete.shaded(shapely.box(*box) & shapely.box(*window), scale, "hidden"))
        area = concrete.merged(shapely.box(*box) for box in (*self.own, *footing, *sideways))
        self.board.add(*concrete.outline(area, window, scale))
        self.board.add(*steel.hoops(scene.visible_sets, (1, 0), scale))
        self.board.add(*steel.main_bars(scene.mains, (1, 0), window._replace(left=-FAR, right=FAR), scale))

    def _beams(self) -> tuple[list[Box], list[Box]]:
        """Those that run off to the sides, and those that come towards the viewer or go away."""
        sideways, end_on = list[Box](), list[Box]()
        for lift in self.seen:
            for arm in lift.arms:
                beam = arm.beam
                run = float(arm.outward @ lift.upright.plan_axes @ self.stack.axes[1, :2])
                ends = self.stack.local(np.array([(*beam.start, 0.0), (*beam.end, 0.0)]))[:, 1]
                centre = float(self.stack.centre(self.stack.lifts.index(lift))[0])
                if abs(run) > 0.5:
                    far = float(ends.max() if run > 0 else ends.min())
                    sideways.append(Box(min(centre, far), beam.bottom, max(centre, far), beam.top))
                else:
                    axis, half = float(min(ends, key=lambda y: abs(y - centre))), beam.profile.b / 2
                    end_on.append(Box(axis - half, beam.bottom, axis + half, beam.top))
        return sideways, list(dict.fromkeys(end_on))

    def _section_markers(self, body: Box) -> None:
        """In a joint or a footing there is one only, on the left, beyond the beams."""
        letters = []
        for section in self.scene.sections:
            for cut in section.cuts:
                left, y = (body.left if cut.remark else self.left) - 0.8, cut.x / self.scale
                self.board.add(*marker((left, y), (-1, 0), (0, -1)))
                if not cut.remark:
                    self.board.add(*marker((self.right + 0.8, y), (1, 0), (0, -1)))
                letters.append(Text((left - MARKER_LENGTH - 0.8, y), section.letter, NORMAL, "right", bold=True))
        for letter in letters:
            self.board.place(drift([letter], (-1.0, 0.0)))

    def _hoop_zones(self, edge: float) -> None:
        x = max(edge + 5.0, self.right + MARKER_LENGTH + 6.0)
        self._zones(self.scene.reading.sets, Rail(x, edge + 1.5, self.scale, vertical=True))

    def _zones(self, sets: Sequence[LinkSet], rail: Rail) -> None:
        part, x = self.scene.part, rail.line
        stretches = part.bays if part.index else [part.joints[0], *part.bays]
        found = {stretch: zones for stretch in stretches if (zones := find_zones(within(sets, stretch)))}
        chains.write(self.board, *(rail.chain(zone_stations(zones, stretch)) for stretch, zones in found.items()))
        for joint in part.joints[1:]:
            if hoops := within(sets, joint):
                self.board.place(self._beside(self._joint_label(hoops, joint), x, joint))
        for zone in sorted(chain(*found.values()), key=lambda zone: zone.end - zone.start):
            label = tag(zone.sets[0].marks, self.scene.zone_text(zone))
            self.board.place(self._beside(label, x, (zone.start, zone.end)))

    def _joint_label(self, hoops: list[LinkSet], joint: Interval) -> list[Item]:
        """Each kind of set, with the depth of every one under the floor."""
        items: list[Item] = []
        y = 0.0
        for marks, group in groupby(sorted(hoops, key=lambda each: (each.marks, -each.x)), key=lambda each: each.marks):
            alike = list(group)
            text = self.say("label.joint", count=len(alike), diameter=alike[0].links[0].shape.diameter)
            items += moved(tag(marks, text), 0.0, y)
            depths = "; ".join(cm(joint[1] - each.x, 5) for each in alike)
            y -= 0.9
            for row in wrap(f"{self.say('label.depths', level=level_text(joint[1]))} {depths}", SMALL, NOTE_WIDTH):
                y -= 3.4
                items.append(Text((0.0, y), row, align="left"))
            y -= 4.6
        return moved(items, 0.0, -bounds(items).centre[1])

    def _beside(self, label: list[Item], x: float, stretch: Interval) -> Iterator[list[Item]]:
        """Next to the middle of a stretch; slid a little along it; or further out, on a leader."""
        y = sum(stretch) / 2 / self.scale
        label = moved(label, x + 2.0, y)
        for step in range(int(max((stretch[1] - stretch[0]) / 2 / self.scale, 2.0)) + 1):
            yield from (moved(label, 0.0, side * step) for side in (-1, 1))
        for away in range(2, 12):
            for rise in (-away, away):
                yield [*moved(label, 3.0, rise), line((x + 0.8, y), (x + 4.5, y + rise), "leader")]
        yield from drift(label, (1.0, 0.0))

    def _heights(self) -> None:
        """Critical lengths, clear heights and joints, storey heights, and the names of the lifts."""
        board, part = self.board, self.scene.part
        x = board.box.left - 2.5
        chains.write(board, *self.scene.zone_lengths(Rail(x, x + 1.8, self.scale, vertical=True), -PITCH))
        for lift in self.lifts:
            self._name(lift, x - 2.0)
        stations = [level for stretch in (*part.bays, *part.joints[bool(part.index) :]) for level in stretch]
        # Without beams there are no clear heights to tell from those of the storeys.
        has_joints = any(self.levels[0] < level and level not in self.levels for level in stations)
        for levels in (stations, self.levels)[: 1 + has_joints]:
            x = board.box.left - 2.0
            chains.write(board, Rail(x, x + 1.5, self.scale, vertical=True).chain(levels))

    def _name(self, lift: Lift, x: float) -> None:
        upright, y = lift.upright, (lift.upright.bottom + lift.soffit) / 2 / self.scale
        name = Text((x, y), f"{upright.name}  {upright.profile.label}", NORMAL, vertical=True, bold=True)
        flag = Text((x - 4.2, y), self.say("failed"), NORMAL, pen="warning", vertical=True, bold=True)
        self.board.place(drift([name, flag] if self.scene.fails(upright.name) else [name], (-0.5, 0.0)))

    def _exploded_bars(self) -> None:
        items, _ = self.scene.exploded.draw()
        self.board.add(*moved((item.turned() for item in items), self.board.box.right + 3.0, 0.0))

    def _levels(self, body: Box) -> None:
        box = self.board.box
        names = {lift.upright.top: lift.upright.storey for lift in self.stack.lifts}
        for level in self.levels:
            y = level / self.scale
            mark = level_mark((box.left - 2.0, y), level_text(level), names.get(level, ""))
            self.board.place(drift(mark, (-1.0, 0.0)))
            self.board.thread((box.left - 5.0, y), (body.left - 0.8, y), "guide")
            self.board.thread((body.right + 0.8, y), (box.right, y), "guide")

    def _grid(self, body: Box) -> None:
        structure = self.scene.subject.design.project.frame.structure
        for grid in grid_lines(structure, self.stack.origin[:2], self.stack.axes[1:, :2]):
            x = grid.offset * grid.normal[0] / self.scale
            if abs(grid.normal[1]) < 1e-3 and body.left <= x <= body.right:
                bubbles = (grid_bubble((x, body.top + GRID_RADIUS + 2.0 + n), grid.name) for n in count())
                self.board.thread((x, self.board.place(bubbles)[0].box.bottom), (x, body.bottom - 1.5), "grid")

    def _match_lines(self, body: Box) -> None:
        for other, seam in self.scene.part.matches.items():
            y, onward = seam / self.scale, other > self.scene.part.index
            self.board.thread((body.left - 4.0, y), (body.right + 4.0, y), "match")
            text = self.say("match.next" if onward else "match.previous", part=other + 1)
            at = (self.right + 2.0, body.top + 2.5 if onward else body.bottom - 2.5)
            self.board.place(drift([Text(at, text, align="left")], (0.0, 0.5 if onward else -0.5)))
