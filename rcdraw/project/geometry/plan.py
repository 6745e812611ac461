"""Grid lines, points and storeys, and the names and ranges that select them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from rcdraw.project.document import Document
from rcdraw.project.schema.geometry import Geometry
from rcdraw.reading.limits import MOST_MEMBERS, STOREY_HEIGHTS
from rcdraw.reading.names import fold, listing, nearest, quoted
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Point, Storey

SAME = 2.0
"""Positions closer than this, in mm, are one."""


def millimetres(metres: float) -> float:
    return round(metres * 1000, 3)


@dataclass(frozen=True)
class Node:
    """A named point in plan."""

    name: str
    point: Point


@dataclass(frozen=True)
class GridLine:
    name: str
    axis: int
    """0 for a line of constant x, 1 for one of constant y."""
    position: float


def crossing(first: GridLine, second: GridLine) -> Node:
    """Named with the letter before the number, or else x before y."""
    x, y = sorted((first, second), key=lambda line: line.axis)
    before, after = (y.name, x.name) if x.name[0].isdigit() and not y.name[0].isdigit() else (x.name, y.name)
    joint = "." if before[-1].isdigit() and after[0].isdigit() else ""
    return Node(before + joint + after, (x.position, y.position))


class Plan:
    def __init__(self, geometry: Geometry, document: Document, problems: Problems) -> None:
        self._document, self._problems = document, problems
        self.base = millimetres(geometry.base_level_m)
        storeys = (Storey(name, millimetres(storey.level_m)) for name, storey in geometry.storeys.items())
        self.storeys = sorted(storeys, key=lambda storey: storey.level)
        self.grid: list[list[GridLine]] = [[], []]
        self._lines: dict[str, GridLine] = {}
        self._nodes: dict[str, Node] = {}
        self._check_storeys(has_uprights=bool(geometry.columns or geometry.walls))
        if geometry.grid:
            self._add_lines(0, "x_m", geometry.grid.x_m)
            self._add_lines(1, "y_m", geometry.grid.y_m)
            with problems.at(document.place("grid")):
                self._add_crossings()
        for name, point in geometry.points.items():
            with problems.at(document.place("points", name)):
                x, y = self.node(point.origin).point if point.origin else (0.0, 0.0)
                self._add_node(Node(name, (x + millimetres(point.x_m), y + millimetres(point.y_m))))

    def floor(self, storey: Storey) -> float:
        """The level on which the uprights of a storey stand."""
        index = self.storeys.index(storey)
        return self.storeys[index - 1].level if index else self.base

    def select_storeys(self, selectors: Sequence[str] | None) -> list[Storey]:
        """`P1` or `P1:P3`; all when there is no selector."""
        if selectors is None:
            return self.storeys
        chosen: set[int] = set()
        for selector in selectors:
            ends = [self._storey_index(name) for name in _ends(selector)]
            chosen.update(range(min(ends), max(ends) + 1))
        return [self.storeys[index] for index in sorted(chosen)]

    def select_nodes(self, selectors: Sequence[str]) -> list[Node]:
        """`A1`, or `A1:B3` for the grid crossings in the rectangle of those corners."""
        nodes: dict[Node, None] = {}
        for selector in dict.fromkeys(selectors):
            corners = [self.node(name) for name in _ends(selector)]
            if len(corners) == 2:
                corners = self._rectangle(*corners)
            nodes.update(dict.fromkeys(corners))
        return list(nodes)

    def select_lines(self, selector: str) -> list[GridLine]:
        """`A`, or `A:C` for the parallel lines from one to the other."""
        ends = [self.line(name) for name in _ends(selector)]
        if ends[0].axis != ends[-1].axis:
            raise InputError(f"the lines of {selector} are not parallel. Give each direction a range of its own.")
        return self._between(ends[0].axis, ends[0].position, ends[-1].position)

    def node(self, name: str) -> Node:
        if fold(name) in self._nodes:
            return self._nodes[fold(name)]
        names = [node.name for node in self._nodes.values()]
        known = f"The points are {listing(names)}; add others" if names else "Add a [grid], or add it"
        raise InputError(f"there is no point {quoted(name)}. {known} under [points]. {nearest(name, names)}".strip())

    def line(self, name: str) -> GridLine:
        if fold(name) in self._lines:
            return self._lines[fold(name)]
        if fold(name) in self._nodes:
            raise InputError(f"{name} is a point, not a grid line. Join the points of a beam with a hyphen: A1-A3.")
        names = listing(line.name for line in self._lines.values())
        raise InputError(f"there is no grid line {quoted(name)}. " + (f"Use one of {names}." if names else "Add it."))

    def node_at(self, point: Point) -> Node | None:
        return next((node for node in self._nodes.values() if math.dist(node.point, point) < SAME), None)

    def line_through(self, start: Point, end: Point) -> GridLine | None:
        for line in self._lines.values():
            if abs(start[line.axis] - line.position) < SAME and abs(end[line.axis] - line.position) < SAME:
                return line
        return None

    @cached_property
    def _storey_indices(self) -> dict[str, int]:
        return {fold(storey.name): index for index, storey in enumerate(self.storeys)}

    def _storey_index(self, name: str) -> int:
        if fold(name) not in self._storey_indices:
            names = listing(storey.name for storey in self.storeys)
            raise InputError(f"there is no storey {quoted(name)}. Use one of {names}, or a range with a colon.")
        return self._storey_indices[fold(name)]

    def _between(self, axis: int, first: float, second: float) -> list[GridLine]:
        low, high = sorted((first, second))
        return [line for line in self.grid[axis] if low - SAME < line.position < high + SAME]

    def _rectangle(self, first: Node, second: Node) -> list[Node]:
        xs, ys = (self._between(axis, first.point[axis], second.point[axis]) for axis in (0, 1))
        nodes = [crossing(x, y) for y in ys for x in xs]
        if first not in nodes or second not in nodes:
            raise InputError(f'a range joins two grid crossings. List other points: ["{first.name}", "{second.name}"].')
        return nodes

    def _check_storeys(self, has_uprights: bool) -> None:
        low, high = STOREY_HEIGHTS
        # Without uprights nothing stands on the base, so the lowest storey may lie at any level.
        for storey in self.storeys[0 if has_uprights else 1 :]:
            height = storey.level - self.floor(storey)
            if not low <= height <= high:
                below = "base_level_m" if storey is self.storeys[0] else "the storey below"
                self._problems.add(
                    self._document.place("storeys", storey.name),
                    f"it lies {height / 1000:g} m above {below}, not {low / 1000:g} to {high / 1000:g} m. "
                    "level_m is the level of the floor in m, not the height of the storey.",
                )

    def _add_lines(self, axis: int, key: str, positions: dict[str, float]) -> None:
        place = self._document.place("grid", key)
        lines = (GridLine(name, axis, millimetres(position)) for name, position in positions.items())
        self.grid[axis] = sorted(lines, key=lambda line: line.position)
        for line in self.grid[axis]:
            if self._lines.setdefault(fold(line.name), line) is not line:
                self._problems.add(
                    place, f"{line.name} also names a line of x_m. Use letters one way, numbers the other."
                )
        for first, second in pairwise(self.grid[axis]):
            if second.position - first.position < 2 * SAME:
                self._problems.add(place, f"{first.name} and {second.name} coincide. Give positions, not spacings.")

    def _add_crossings(self) -> None:
        if len(self.grid[0]) * len(self.grid[1]) > MOST_MEMBERS:
            raise InputError(f"it has more than the limit of {MOST_MEMBERS} crossings. Remove the unused lines.")
        for y in self.grid[1]:
            for x in self.grid[0]:
                self._add_node(crossing(x, y))

    def _add_node(self, node: Node) -> None:
        if fold(node.name) in self._nodes or fold(node.name) in self._lines:
            raise InputError(f"{node.name} would name two things among the grid lines and points. Rename one.")
        self._nodes[fold(node.name)] = node


def _ends(selector: str) -> list[str]:
    ends = [end.strip() for end in selector.split(":")]
    if len(ends) > 2:
        raise InputError(f"{quoted(selector)} has too many colons. A range is first:last; put several in a list.")
    if "," in selector or ";" in selector:
        raise InputError(f'{quoted(selector)} holds several names. Write them as a list: ["A", "B"].')
    return ends


def unique(name: str, taken: set[str]) -> str:
    """The name, or the first of `name_2`, `name_3`... that is free; it is then taken."""
    candidates: Iterable[str] = (name if number == 1 else f"{name}_{number}" for number in range(1, len(taken) + 2))
    free = next(candidate for candidate in candidates if fold(candidate) not in taken)
    taken.add(fold(free))
    return free
