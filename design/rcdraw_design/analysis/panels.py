"""A floor in plan: the axes of its beams and walls, and the panels that they enclose."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from rcdraw_design.analysis.model import Model
from rcdraw_design.model.structure import Beam, Point, Upright
from rcdraw_design.topology.plan import Strip

NEAR = 300.0
"""Axes closer than this, such as those of a flush beam and of its grid line, stand for one another."""
SLIVER = 1e4
"""Faces of less area are artefacts of members that nearly coincide."""


class Edge(NamedTuple):
    """A stretch of a beam from node to node, or of a wall between the members that meet it."""

    element: int
    start: Point
    end: Point

    def point(self, t: float) -> Point:
        (x0, y0), (x1, y1) = self.start, self.end
        return x0 + t * (x1 - x0), y0 + t * (y1 - y0)


class Patch(NamedTuple):
    """An area, a length or a point, as its mass sees it."""

    size: float
    centre: Point
    gyration: float = 0.0
    """The mean square of the distance from the centre."""


@dataclass(frozen=True, eq=False)
class Panel:
    edges: tuple[Edge, ...]
    corners: tuple[Point, ...]
    """Anticlockwise; edge i runs between corners i and i + 1, either way."""

    @cached_property
    def patch(self) -> Patch:
        return polygon_patch(self.corners)

    def holds(self, point: Point) -> bool:
        x, y = point
        across = [(a, b) for a, b in ring(self.corners) if (a[1] > y) != (b[1] > y)]
        return sum(x < x0 + (y - y0) * (x1 - x0) / (y1 - y0) for (x0, y0), (x1, y1) in across) % 2 == 1


def ring(corners: Sequence[Point]) -> Iterator[tuple[Point, Point]]:
    return zip(corners, [*corners[1:], *corners[:1]], strict=True)


def polygon_patch(corners: Sequence[Point]) -> Patch:
    """The area is negative when the corners run clockwise."""
    ox, oy = corners[0]
    area = first_x = first_y = polar = 0.0
    for (x0, y0), (x1, y1) in ring([(x - ox, y - oy) for x, y in corners]):
        cross = x0 * y1 - x1 * y0
        area += cross / 2
        first_x += cross * (x0 + x1) / 6
        first_y += cross * (y0 + y1) / 6
        polar += cross * (x0 * x0 + x0 * x1 + x1 * x1 + y0 * y0 + y0 * y1 + y1 * y1) / 12
    if not area:
        return Patch(0.0, corners[0])
    x, y = first_x / area, first_y / area
    return Patch(area, (ox + x, oy + y), polar / area - x * x - y * y)


class Layout:
    """The edges of one storey."""

    def __init__(self, model: Model, storey: str) -> None:
        self._model = model
        self._walls: dict[int, tuple[int, Upright]] = {}
        self._seeds: dict[tuple[int, int], Point] = {}
        self._axes: dict[tuple[int, int], list[Strip]] = defaultdict(list)
        self._links: list[tuple[int, tuple[int, int], tuple[int, int]]] = []
        elements = [(index, model.elements[index]) for index in model.by_storey[storey]]
        for index, element in elements:
            if isinstance(element.member, Upright) and element.member.kind == "wall":
                self._walls[element.nodes[1]] = index, element.member
        for index, element in elements:
            if isinstance(element.member, Beam):
                self._link(index, element.nodes, element.points, Strip.of(element.member))
        for wall, point, other in model.contacts:
            if wall.storey == storey:
                nodes = model.head(wall), model.head(other)
                self._link(self._walls[nodes[0]][0], nodes, (point, point), _axis(wall))
        for node in self._walls:
            self._along_wall(node)
        places = {key: _meeting(seed, self._axes[key]) for key, seed in self._seeds.items()}
        distinct = {frozenset((a, b)): (index, a, b) for index, a, b in reversed(self._links)}
        edges = [Edge(index, places[a], places[b]) for index, a, b in reversed(distinct.values())]
        self.edges = [edge for edge in edges if math.dist(edge.start, edge.end) > 1]

    @cached_property
    def panels(self) -> list[Panel]:
        return [face for face in self._faces if face.patch.size > SLIVER]

    @cached_property
    def perimeter(self) -> list[Edge]:
        return [edge for face in self._faces if face.patch.size < -SLIVER for edge in face.edges]

    @cached_property
    def _faces(self) -> list[Panel]:
        """The outside of the floor is a face too, and runs clockwise."""
        leaving: dict[Point, list[tuple[float, Point, Edge]]] = defaultdict(list)
        for edge in _enclosing(self.edges):
            for start, end in ((edge.start, edge.end), (edge.end, edge.start)):
                leaving[start].append((math.atan2(end[1] - start[1], end[0] - start[0]), end, edge))
        following: dict[tuple[Point, Point], tuple[Point, Edge]] = {}
        for corner, ways in leaving.items():
            ways.sort()
            for index, (_, origin, _) in enumerate(ways):
                following[origin, corner] = ways[index - 1][1:]
        faces = []
        while following:
            step, corners, edges = next(iter(following)), [], []
            while step in following:
                target, edge = following.pop(step)
                corners.append(step[1])
                edges.append(edge)
                step = step[1], target
            faces.append(Panel(tuple(edges), tuple(corners)))
        return faces

    def _link(self, element: int, nodes: tuple[int, int], points: tuple[Point, Point], axis: Strip) -> None:
        first, second = (self._vertex(node, point) for node, point in zip(nodes, points, strict=True))
        self._axes[first].append(axis)
        self._axes[second].append(axis)
        self._links.append((element, first, second))

    def _vertex(self, node: int, point: Point) -> tuple[int, int]:
        """A node is one vertex, except that a wall has one wherever something meets it."""
        if node not in self._walls:
            self._seeds.setdefault((node, 0), point)
            return node, 0
        axis = _axis(self._walls[node][1])
        seed = axis.world(axis.local(point)[0], 0)
        own = [key for key in self._seeds if key[0] == node]
        key = next((key for key in own if math.dist(self._seeds[key], seed) <= NEAR), (node, len(own)))
        self._seeds.setdefault(key, seed)
        return key

    def _along_wall(self, node: int) -> None:
        element, wall = self._walls[node]
        axis = _axis(wall)
        for side in (-1, 1):
            self._vertex(node, axis.world(side * wall.profile.h / 2, 0))
        keys = sorted((key for key in self._seeds if key[0] == node), key=lambda key: axis.local(self._seeds[key])[0])
        for key in keys:
            if all(other.sine(axis) > 0.1 for other in self._axes[key]):
                self._axes[key].append(axis)
        self._links += [(element, a, b) for a, b in pairwise(keys)]


def _axis(wall: Upright) -> Strip:
    x, y = wall.plan_axes[1].tolist()
    return Strip(wall.centre, (x, y), wall.profile.b / 2)


def _meeting(seed: Point, axes: Sequence[Strip]) -> Point:
    """The point nearest to all the axes. Where they hardly cross, the seed decides the place along them."""
    xx = xy = yy = x = y = 0.0
    for axis in axes:
        (cos, sin), aside = axis.direction, axis.local(seed)[1]
        xx, xy, yy = xx + sin * sin, xy - sin * cos, yy + cos * cos
        x, y = x + sin * aside, y - cos * aside
    determinant = xx * yy - xy * xy
    if determinant < 0.2:
        return round(seed[0] + x / len(axes), 3), round(seed[1] + y / len(axes), 3)
    return round(seed[0] + (yy * x - xy * y) / determinant, 3), round(seed[1] + (xx * y - xy * x) / determinant, 3)


def _enclosing(edges: Sequence[Edge]) -> Sequence[Edge]:
    """Without those that lead nowhere."""
    while True:
        uses = Counter(point for edge in edges for point in (edge.start, edge.end))
        kept = [edge for edge in edges if uses[edge.start] > 1 and uses[edge.end] > 1]
        if len(kept) == len(edges):
            return edges
        edges = kept
