"""Where an entry of [[beams]] runs, and the supports that cut it into spans."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rcdraw.project.geometry.columns import Column
from rcdraw.project.geometry.flush import reach
from rcdraw.project.geometry.plan import SAME, GridLine, Node, Plan, crossing
from rcdraw.project.schema.geometry import BeamEntry
from rcdraw.reading.names import tidy
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Point


@dataclass(frozen=True)
class Run:
    """A straight way in plan. An end left open lies at the outermost support."""

    label: str
    origin: Point
    direction: Point
    start: Node | None
    end: Node | None

    @property
    def left(self) -> Point:
        return -self.direction[1], self.direction[0]

    def along(self, point: Point) -> float:
        return (point[0] - self.origin[0]) * self.direction[0] + (point[1] - self.origin[1]) * self.direction[1]

    def aside(self, point: Point) -> float:
        return (point[1] - self.origin[1]) * self.direction[0] - (point[0] - self.origin[0]) * self.direction[1]

    def point(self, along: float) -> Point:
        x, y = (round(self.origin[axis] + along * self.direction[axis], 3) for axis in (0, 1))
        return x, y

    @property
    def extent(self) -> tuple[float, float]:
        return (
            self.along(self.start.point) if self.start else -math.inf,
            self.along(self.end.point) if self.end else math.inf,
        )


@dataclass(frozen=True)
class Stop:
    """A support on a run, with the stretch of the run that it takes up."""

    node: Node
    low: float
    high: float


def between(start: Node, end: Node) -> Run:
    length = math.dist(start.point, end.point)
    if length < SAME:
        raise InputError(f"{start.name} and {end.name} are the same point. Give the beam two different ends.")
    direction = (end.point[0] - start.point[0]) / length, (end.point[1] - start.point[1]) / length
    return Run(f"{start.name}-{end.name}", start.point, direction, start, end)


def runs_of(entry: BeamEntry, plan: Plan) -> list[Run]:
    """`A` or `A:C` follow grid lines, `A1-B2-B4` goes from point to point."""
    runs: list[Run] = []
    for selector in dict.fromkeys(map(tidy, entry.along)):
        if "-" not in selector:
            runs += [_on_line(line, entry, plan) for line in plan.select_lines(selector)]
        elif entry.start or entry.end:
            raise InputError(f"{selector} has its own ends. Remove from and to, which are for grid lines.")
        else:
            runs += [between(*ends) for ends in pairwise(plan.node(name) for name in selector.split("-"))]
    return runs


def _on_line(line: GridLine, entry: BeamEntry, plan: Plan) -> Run:
    def limit(name: str | None) -> Node | None:
        if name is None:
            return None
        if plan.line(name).axis == line.axis:
            raise InputError(f"{name} does not cross {line.name}. Give from and to as lines of the other direction.")
        return crossing(line, plan.line(name))

    start, end = limit(entry.start), limit(entry.end)
    if start and end:
        return between(*sorted((start, end), key=lambda node: node.point))
    origin, direction = ((line.position, 0.0), (0.0, 1.0)) if line.axis == 0 else ((0.0, line.position), (1.0, 0.0))
    return Run(line.name, origin, direction, start, end)


def column_stops(run: Run, columns: Sequence[Column]) -> Iterator[Stop]:
    """The columns whose point lies on the run, or whose outline the run passes through."""
    for column in columns:
        upright = column.upright
        if abs(run.aside(column.node.point)) >= SAME:
            if abs(run.aside(upright.centre)) > upright.profile.b + upright.profile.h:
                continue
            sides = (upright.footprint - run.origin) @ run.left
            if sides.min() > -SAME or sides.max() < SAME:
                continue
        half = reach(upright, run.direction) - float(np.dot(upright.centre, run.direction))
        at, centre = run.along(column.node.point), run.along(upright.centre)
        yield Stop(Node(column.node.name, run.point(at)), min(at, centre - half), max(at, centre + half))


def bearing_stops(run: Run, bearings: dict[Node, float]) -> Iterator[Stop]:
    for node, width in bearings.items():
        if abs(run.aside(node.point)) < SAME:
            yield Stop(node, run.along(node.point) - width / 2, run.along(node.point) + width / 2)


def carrier_stops(run: Run, carriers: Sequence[tuple[Node, ...]], plan: Plan) -> Iterator[Stop]:
    """Where the run meets the beams with those ends. A crossing that has no name gets an empty one."""
    for start, end in carriers:
        first, second = run.aside(start.point), run.aside(end.point)
        if abs(first - second) > 2 * SAME and min(first, second) < SAME and max(first, second) > -SAME:
            share = first / (first - second)
            at = run.along(start.point) * (1 - share) + run.along(end.point) * share
            yield Stop(plan.node_at(run.point(at)) or Node("", run.point(at)), at - SAME, at + SAME)


def cut(run: Run, stops: Sequence[Stop]) -> list[Node]:
    """The ends of the spans of a run, in order. Of stops that overlap, the first listed counts."""
    low, high = run.extent
    nodes = [node for node in (run.start, run.end) if node]
    taken = [(end, end) for end in (low, high)]
    for stop in stops:
        inside = low < run.along(stop.node.point) < high
        if inside and not any(stop.low - SAME < upper and lower < stop.high + SAME for lower, upper in taken):
            nodes.append(stop.node)
            taken.append((stop.low, stop.high))
    for node in nodes:
        if not node.name:
            x, y = (round(value / 1000, 3) for value in node.point)
            raise InputError(
                f"{run.label} meets a beam or a wall at x_m = {x:g}, y_m = {y:g}. Name that point in [points]."
            )
    return sorted(nodes, key=lambda node: run.along(node.point))
