"""The drawing of a floor, or of one part of it, seen from above."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from rcdraw.sheets import chains, concrete
from rcdraw.sheets.board import Board, around, between, drift
from rcdraw.sheets.chains import Rail
from rcdraw.sheets.floor import Floor, lies_in, middle
from rcdraw.sheets.formwork import Knife, size_label
from rcdraw.sheets.primitives import Box, Dimension, Item, Path, Point, Text, bounds, moved, rectangle
from rcdraw.sheets.signs import GRID_RADIUS, MARKER_LENGTH, grid_bubble, marker
from rcdraw.sheets.style import NORMAL, SMALL, Style, level_text
from rcdraw_design.analysis.loading import Slab
from rcdraw_design.model.frame import Line, Span
from rcdraw_design.model.structure import Member, Upright

NEAR_GRID = 400.0
"""A grid line this close to the floor is drawn with it."""
LEADING = 3.4
CHAIN = 7.0


class Plan:
    def __init__(self, floor: Floor, tiles: Sequence[Box], tile: Box, window: Box, scale: float, style: Style) -> None:
        self.floor, self.tiles, self.tile, self.window, self.scale, self.style = (
            floor,
            tiles,
            tile,
            window,
            scale,
            style,
        )
        self.members = [member for member in floor.members if lies_in(middle(member), tile)]
        self.spans = [(own, span) for own in floor.lines for span in own.spans if lies_in(middle(span.beam), tile)]
        structure, reach = floor.frame.structure, window.grown(NEAR_GRID)
        self.grids = [
            sorted((at, name) for name, at in lines if reach[axis] <= at <= reach[axis + 2])
            for axis, lines in enumerate((structure.grid_x, structure.grid_y))
        ]
        self.board = Board()

    def draw(self) -> list[Item]:
        self._concrete()
        self._balconies()
        chains.write(self.board, *self._offsets())
        for upright in (*self.floor.uprights, *self.floor.planted):
            if lies_in(upright.centre, self.tile):
                box = bounds(i for i in self.board.place(self._upright_label(upright)) if isinstance(i, Text))
                # Or the name of a beam would read as part of it.
                self.board.reserve(rectangle(box._replace(left=box.left - 3, right=box.right + 3), "text", True))
        for own, span in self.spans:
            self.board.place(self._beside(own, span, self._name(span.beam), 1))
        firsts = dict(self.spans[::-1])
        for own, span in firsts.items():
            self.board.place(self._beside(own, span, [(self.style.say("label.line", name=own.name), "text")], -1))
        self._panels()
        self._borders()
        return list(self.board.items)

    def markers(self, knife: Knife) -> list[Item]:
        """The ends of that plane, outside all that has been drawn."""
        box, items = self.board.box, list[Item]()
        for out in (-1.0, 1.0):
            # On the side of the grid bubbles, they stand in the same row.
            inset = 2 * GRID_RADIUS if (out > 0) == bool(knife.axis) and self.grids[1 - knife.axis] else -2.0
            edge, at = box[knife.axis + 1 + int(out)] - out * inset, knife.at / self.scale
            foot, outward = ((at, edge), (0.0, out)) if knife.axis else ((edge, at), (out, 0.0))
            spot = between(foot, (foot[0] + outward[0], foot[1] + outward[1]), MARKER_LENGTH + 2.8)
            sign = marker(foot, outward, (-1.0, 0.0) if knife.axis else (0.0, 1.0))
            items += self.board.place(drift([*sign, Text(spot, knife.letter, NORMAL, bold=True)], outward))
        return items

    def _concrete(self) -> None:
        floor, frame = self.floor, shapely.box(*self.window)
        self.board.add(*concrete.outline(floor.area, self.window, self.scale))
        for upright in floor.uprights:
            if (cut := shapely.Polygon(upright.footprint) & frame).area:
                self.board.add(*concrete.shaded(cut, self.scale))
        hidden = [shapely.LinearRing(upright.footprint) for upright in floor.planted]
        flanged = [(each, span) for each in floor.lines for span in each.spans if span.beam.profile.flange]
        for own, span in flanged:
            sides = (span.offset + side * span.beam.profile.b / 2 for side in (-1, 1))
            webs = (shapely.LineString([_point(own, x, y) for x in span.faces]) for y in sides)
            hidden += [web & floor.area.buffer(-2) for web in webs]
        for part in shapely.get_parts(shapely.intersection(hidden, frame)):
            if part.length:
                self.board.add(Path(concrete.on_paper(shapely.get_coordinates(part), self.scale), "hidden"))

    def _balconies(self) -> None:
        """Their free edges, and the way they span."""
        for part, slab in self.floor.balconies:
            free = (part.boundary - self.floor.area.buffer(0.5)) & shapely.box(*self.window)
            for edge in shapely.get_parts(shapely.line_merge(free)):
                self.board.add(Path(concrete.on_paper(shapely.get_coordinates(edge), self.scale), "sign"))
            x, y = part.centroid.coords[0]
            sign = moved(_spanning(slab), x / self.scale, y / self.scale)
            if lies_in((x, y), self.tile) and self.board.is_free(bounds(sign)):
                self.board.add(*sign)

    def _offsets(self) -> Iterator[list[Dimension]]:
        """From the nearest grid line to the faces of each beam that runs beside it, and not on it."""
        done = set()
        for own, span in self.spans:
            axis = int(abs(own.axes[0, 0]) > 0.5)
            start, end = (_point(own, x, span.offset) for x in span.faces)
            if abs(start[axis] - end[axis]) > 1 or not self.grids[axis]:
                continue
            grid = min((at for at, _ in self.grids[axis]), key=lambda at: abs(at - start[axis]))
            stations: tuple[float, ...] = (
                grid,
                *(round(start[axis] + side * span.beam.profile.b / 2, 1) for side in (-1, 1)),
            )
            if not stations[1] < grid < stations[2]:
                stations = grid, min(stations[1:], key=lambda face: abs(face - grid))
            along = between(start, end, 0.8)[1 - axis] / self.scale
            if abs(grid - start[axis]) >= 5 and (own, stations) not in done:
                done.add((own, stations))
                yield Rail(along, along, self.scale, vertical=bool(axis)).chain(stations)

    def _name(self, member: Member) -> list[tuple[str, str]]:
        """Lines of text, each with its pen."""
        size = size_label(member.profile)
        if not isinstance(member, Upright) and abs(member.top - self.floor.level) >= 5:
            size += f" ({level_text(member.top)})"
        flag = [(self.style.say("failed"), "warning")] if member.name in self.floor.failing else []
        return [(member.name, "text"), (size, "text"), *flag]

    def _upright_label(self, upright: Upright) -> Iterator[list[Item]]:
        """At a corner, between the beams; or else on a leader."""
        rows = self._name(upright)
        rows += [(self.style.say("label.planted"), "text")] if upright in self.floor.planted else []
        label = _stacked(rows, bold=True)
        own, box = Box.around(concrete.on_paper(upright.footprint, self.scale)), bounds(label)
        if upright.kind == "wall":
            (x, y), (wide, high) = own.centre, (own.width + box.width, own.height + box.height)
            steps = ((1, 0), (-1, 0)) if own.height > own.width else ((0, 1), (0, -1))
            for across, up in steps:
                yield moved(label, x + across * (wide / 2 + 1) - box.centre[0], y + up * (high / 2 + 1) - box.centre[1])
        for gap in (0.8, 2.5, 4.5):
            for x, y in (
                (own.right + gap - box.left, own.top + gap - box.bottom),
                (own.left - gap - box.right, own.bottom - gap - box.top),
            ):
                yield moved(label, x, y)
            yield moved(label, own.right + gap - box.left, own.bottom - gap - box.top)
            yield moved(label, own.left - gap - box.right, own.top + gap - box.bottom)
        yield from around(label, own.centre)

    def _beside(self, own: Line, span: Span, rows: list[tuple[str, str]], side: int) -> Iterator[list[Item]]:
        """Along a span, above it or to its left for `side` 1: on one line, on several, then on a leader."""
        start, end = (np.divide(_point(own, x, span.offset), self.scale).tolist() for x in span.faces)
        nx, ny = own.axes[1, :2].tolist()
        upright = abs(nx) > abs(ny)
        nx, ny = (nx * side, ny * side) if (-nx if upright else ny) > 0 else (-nx * side, -ny * side)
        joined = [("  ".join(text for text, _ in rows[:2]), "text"), *rows[2:]]
        labels = [[item.turned() if upright else item for item in _stacked(each)] for each in (joined, rows)]
        flange, half = span.beam.profile.flange, span.beam.profile.b / 2
        half = (half + (max(flange.left, flange.right) if flange else 0.0)) / self.scale + 0.7
        for sense in (1, -1):
            for label in labels:
                box = bounds(label)
                reach = sense * (half + (abs(nx) * box.width + abs(ny) * box.height) / 2)
                for share in (0.5, 0.42, 0.58, 0.33, 0.67):
                    x, y = between(start, end, share)
                    yield moved(label, x + nx * reach - box.centre[0], y + ny * reach - box.centre[1])
        yield from around(_stacked(rows), between(start, end, 0.5), math.degrees(math.atan2(ny, nx)))

    def _panels(self) -> None:
        """The way the floor spans, where there is room to say so; and its level, once, if it has only one."""
        levelled = bool(self.floor.others)
        for panel, slab in self.floor.panels():
            x, y = panel.centroid.coords[0]
            if not lies_in((x, y), self.tile) or not panel.contains(panel.centroid):
                continue
            at = (x / self.scale, y / self.scale)
            sign = moved(_spanning(slab), *at) if slab else []
            if sign and self.board.is_free(bounds(sign)):
                self.board.add(*sign)
            level = Text((at[0], at[1] - (10.0 if sign else 0.0)), level_text(self.floor.level), NORMAL)
            if not levelled and self.board.is_free(level.box.grown(1.5)):
                self.board.add(level, rectangle(level.box.grown(1.0), "sign"))
                levelled = True

    def _borders(self) -> None:
        """The grid above and to the left; the widths of the beams and the gaps between them below and to the right."""
        board, scale, window = self.board, self.scale, self.window
        inner = board.box.joined(Box(*(side / scale for side in window.grown(NEAR_GRID))))
        written = []
        for axis, (near, far, out) in enumerate(((inner.top, inner.bottom, 1), (inner.left, inner.right, -1))):
            stations = [at for at, _ in self.grids[axis]] or self._centres(axis)
            for row, own in enumerate(dict.fromkeys((tuple(stations), (*stations[:1], *stations[1:][-1:])))):
                at = near + out * (2.5 + row * CHAIN)
                written += [Rail(at, at - out * 1.5, scale, bool(axis)).chain(own)] if len(own) > 1 else []
            if len(faces := self._faces(axis)) > 1:
                written.append(Rail(far - out * 6.0, far - out * 1.0, scale, bool(axis)).chain(faces))
        chains.write(board, *written)
        outer, ends = board.box.joined(inner), []
        for axis, grid in enumerate(self.grids):
            for at, name in grid:
                x, y = (
                    (outer.left - GRID_RADIUS - 1.5, at / scale)
                    if axis
                    else (at / scale, outer.top + GRID_RADIUS + 1.5)
                )
                bubble = board.place(drift(grid_bubble((x, y), name), (-1.0, 0.0) if axis else (0.0, 1.0)))[0].box
                ends.append(((bubble.right, y), (inner.right, y)) if axis else ((x, bubble.bottom), (x, inner.bottom)))
        self._match_lines(inner)
        for start, end in ends:
            board.thread(start, end, "grid")

    def _centres(self, axis: int) -> list[float]:
        """In place of a grid."""
        return sorted({round(m.centre[axis], -1) for m in self.members if isinstance(m, Upright)})

    def _faces(self, axis: int) -> list[float]:
        """Where a line across the floor meets the concrete: of those that meet most, the nearest to its chain."""
        window, floor = self.window, self.floor
        across = [m for m in self.members if not isinstance(m, Upright) and abs(m.direction[axis]) < 1e-3]
        square = [shapely.Polygon(u.footprint) for u in floor.uprights if abs(math.sin(2 * u.angle)) < 1e-3]
        area = floor.area if across else shapely.union_all(square)
        found: list[list[float]] = [[]]
        for at in sorted({middle(m)[1 - axis] for m in across or self.members}, reverse=bool(axis)):
            knife = [(at, window.bottom), (at, window.top)] if axis else [(window.left, at), (window.right, at)]
            points = shapely.get_coordinates(shapely.boundary(area) & shapely.LineString(knife)) if area.area else ()
            found.append([float(point[axis]) for point in points])
        # Uprights differ from row to row, so the chain is that of the nearest row that has two.
        return max(found, key=lambda faces: len(faces) if across else min(len(faces), 4))

    def _match_lines(self, inner: Box) -> None:
        tile, notes = self.tile, []
        for number, other in enumerate(self.tiles, start=1):
            for axis, side in ((0, 0), (0, 2), (1, 0), (1, 2)):
                if other[axis + 2 - side] == tile[axis + side] and other[1 - axis] == tile[1 - axis]:
                    notes.append((number, axis, tile[axis + side] / self.scale, side - 1))
        for number, axis, _, out in notes:
            edge = inner[axis + 1 + out] + out * 2.0
            text = self.style.say("match.next", part=number)
            spot = (inner.centre[0], edge) if axis else (edge, inner.centre[1])
            self.board.place(drift([Text(spot, text, vertical=not axis)], (0.0, out) if axis else (out, 0.0)))
        for _, axis, at, _ in notes:
            ends = ((inner.left, at), (inner.right, at)) if axis else ((at, inner.bottom), (at, inner.top))
            self.board.thread(*ends, "match")


def _point(own: Line, x: float, y: float) -> Point:
    east, north = (own.origin[:2] + x * own.axes[0, :2] + y * own.axes[1, :2]).tolist()
    return east, north


def _stacked(rows: Sequence[tuple[str, str]], bold: bool = False) -> list[Item]:
    return [
        Text((0.0, -LEADING * n), text, SMALL, pen=pen, bold=pen == "warning" or (bold and not n))
        for n, (text, pen) in enumerate(rows)
    ]


def _spanning(slab: Slab) -> list[Item]:
    """Half-headed arrows along the joists, or both ways."""
    items: list[Item] = []
    for angle in (0.0, math.pi / 2) if slab.span is None else (slab.span,):
        cos, sin = math.cos(angle), math.sin(angle)
        points = ((-4.0, -1.2), (-6.0, 0.0), (6.0, 0.0), (4.0, 1.2))
        items.append(Path(tuple((x * cos - y * sin, x * sin + y * cos) for x, y in points), "sign"))
    return items
