"""The frame as nodes and straight elements. Nodes lie at the floor levels, and rigid arms reach out to the elements."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from rcdraw_design.analysis.loading import PointLoad
from rcdraw_design.errors import InputError
from rcdraw_design.model.frame import Frame, Line, Span, Support
from rcdraw_design.model.structure import Array, Beam, Indices, Member, Point, Storey, Upright
from rcdraw_design.topology.plan import REACH, Strip, footprint, penetration

MERGE = 50.0
"""What meets a beam closer than this to one of its nodes joins that node."""
GROUND = 0
"""The node that all foundations share."""


@dataclass(frozen=True, slots=True)
class Element:
    member: Member
    nodes: tuple[int, int]
    start: float
    end: float
    """Distances from the member's start or foot."""

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def points(self) -> tuple[Point, Point]:
        """Its ends in plan."""
        if isinstance(self.member, Upright):
            return self.member.centre, self.member.centre
        axis = Strip.of(self.member)
        return axis.world(self.start, 0), axis.world(self.end, 0)


@dataclass(frozen=True, eq=False)
class Floor:
    """A storey's nodes that move together in plan."""

    storey: Storey
    nodes: tuple[int, ...]
    sways: bool
    """False where it lies on bearings alone."""


@dataclass(frozen=True, eq=False)
class Model:
    frame: Frame
    points: Array
    """Of the nodes, in plan."""
    elements: tuple[Element, ...]
    floors: tuple[Floor, ...]
    bearings: tuple[int, ...]
    """Nodes that cannot move vertically."""
    contacts: tuple[tuple[Upright, Point, Upright], ...]
    """A wall, one of its ends and the upright that this end touches."""

    @cached_property
    def by_member(self) -> dict[str, list[int]]:
        """Indices of the elements, from the start of each member to its end."""
        indices = defaultdict(list)
        for index, element in enumerate(self.elements):
            indices[element.member.name].append(index)
        return dict(indices)

    @cached_property
    def by_storey(self) -> dict[str, list[int]]:
        indices: dict[str, list[int]] = {storey.name: [] for storey in self.frame.structure.storeys}
        for index, element in enumerate(self.elements):
            indices[element.member.storey].append(index)
        return indices

    @cached_property
    def swaying(self) -> tuple[Floor, ...]:
        return tuple(floor for floor in self.floors if floor.sways)

    @cached_property
    def lengths(self) -> Array:
        return np.array([element.length for element in self.elements])

    @cached_property
    def ends(self) -> Array:
        """(element, end, x or y)."""
        return np.array([element.points for element in self.elements])

    @cached_property
    def nodes(self) -> Indices:
        """(element, end)."""
        return np.array([element.nodes for element in self.elements])

    @cached_property
    def upright(self) -> Indices:
        """Indices of the elements that stand."""
        return np.flatnonzero([isinstance(element.member, Upright) for element in self.elements])

    def head(self, upright: Upright) -> int:
        return self.elements[self.by_member[upright.name][0]].nodes[1]


class _Mesh:
    """Nodes while they are being made. Those that prove to be one are joined at the end."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.points: list[Point] = [(0.0, 0.0)]
        self.joined: list[tuple[int, int]] = []
        self.heads = {upright.name: self.node(upright.centre) for upright in frame.structure.uprights}
        self.bearings: dict[tuple[str, Point], int] = {}
        self.cuts: dict[str, dict[float, int]] = defaultdict(dict)
        self.feet: dict[str, int] = {}
        carried = [seat for line in frame.lines for seat in self._lay(line)]
        for node, carrier in carried:
            self.joined.append((node, self.cut(carrier, self.points[node])))
        for stack in frame.stacks:
            lowest = self.cut(stack.carrier, stack.members[0].centre) if stack.carrier else GROUND
            feet = [lowest, *(self.heads[upright.name] for upright in stack.members)]
            self.feet |= {upright.name: foot for upright, foot in zip(stack.members, feet, strict=False)}

    def node(self, point: Point) -> int:
        self.points.append(point)
        return len(self.points) - 1

    def cut(self, beam: Beam, point: Point) -> int:
        """The node of a beam that is under a point."""
        axis, cuts = Strip.of(beam), self.cuts[beam.name]
        x = min(max(axis.local(point)[0], min(cuts)), max(cuts))
        nearest = min(cuts, key=lambda other: abs(other - x))
        if abs(nearest - x) <= MERGE:
            return cuts[nearest]
        return cuts.setdefault(round(x, 3), self.node(axis.world(x, 0)))

    def _lay(self, line: Line) -> list[tuple[int, Beam]]:
        """Give each span its end nodes. Returns those that rest on a beam."""
        carried = []
        for index, support in enumerate(line.supports):
            spans = [(line.spans[i], index - i) for i in (index - 1, index) if 0 <= i < len(line.spans)]
            places = [(span.beam, self._station(span, support, end)) for span, end in spans]
            point = Strip.of(places[0][0]).world(places[0][1], 0)
            if support.rigid:
                node = self.heads[support.name]
            else:
                node = self._bearing(line.storey, point) if support.kind == "bearing" else self.node(point)
            if isinstance(carrier := self.frame.structure.members.get(support.name), Beam):
                carried.append((node, carrier))
            for beam, x in places:
                self.cuts[beam.name][x] = node
        return carried

    def _station(self, span: Span, support: Support, end: int) -> float:
        """A span bends from the middle of its support, or from the end of a wall in whose plane it lies."""
        low, high = support.bearing
        along_wall = support.kind == "wall" and high - low > 2 * self.frame.structure.members[support.name].profile.b
        return round(float(span.local((low if end else high) if along_wall else (low + high) / 2)), 3) + 0.0

    def _bearing(self, storey: str, point: Point) -> int:
        key = storey, min((centre for centre, _ in self.frame.structure.bearings), key=lambda c: math.dist(c, point))
        if key not in self.bearings:
            self.bearings[key] = self.node(point)
        return self.bearings[key]


def build_model(frame: Frame, loads: Sequence[PointLoad] = ()) -> Model:
    """Beams get a node under each of the `loads`. Raises InputError for members that are not connected."""
    structure, mesh = frame.structure, _Mesh(frame)
    for load in loads:
        for storey in load.storeys:
            if isinstance(member := member_under(frame, storey, load.point), Beam):
                mesh.cut(member, load.point)
    groups = _groups(len(mesh.points), mesh.joined)
    _, first = np.unique(groups, return_index=True)
    # A group keeps the place of its bearing, where it has one.
    first[groups[list(mesh.bearings.values())]] = list(mesh.bearings.values())
    node = groups.tolist()
    elements = [
        Element(beam, (node[i], node[j]), start, end)
        for beam in structure.beams
        for (start, i), (end, j) in pairwise(sorted(mesh.cuts[beam.name].items()))
    ]
    elements += [
        Element(u, (node[mesh.feet[u.name]], node[mesh.heads[u.name]]), 0.0, u.length) for u in structure.uprights
    ]
    contacts = tuple(_contacts(structure.uprights))
    ties = [(wall.storey, node[mesh.heads[wall.name]], node[mesh.heads[other.name]]) for wall, _, other in contacts]
    floors = _floors(frame, elements, ties)
    bearings = tuple(dict.fromkeys(node[index] for index in mesh.bearings.values()))
    return Model(frame, np.array(mesh.points)[first], tuple(elements), floors, bearings, contacts)


def member_under(frame: Frame, storey: str, point: Point) -> Member | None:
    """An upright if there is one, or else the beam that carries the others."""
    for upright in frame.structure.uprights:
        if upright.storey == storey and _covers(upright, point):
            return upright
    beams = []
    for beam in frame.structure.beams:
        if beam.storey == storey:
            x, y = Strip.of(beam).local(point)
            if -REACH <= x <= beam.length + REACH and abs(y) <= beam.profile.b / 2 + REACH:
                beams.append(beam)
    return min(beams, key=lambda beam: beam.carried, default=None)


def _covers(upright: Upright, point: Point) -> bool:
    y, z = np.abs(upright.plan_axes @ np.subtract(point, upright.centre))
    return bool(y <= upright.profile.b / 2 + REACH and z <= upright.profile.h / 2 + REACH)


def _contacts(uprights: Sequence[Upright]) -> Iterator[tuple[Upright, Point, Upright]]:
    for wall in (upright for upright in uprights if upright.kind == "wall"):
        for other in uprights:
            if other.storey != wall.storey or other is wall:
                continue
            for side in (-1, 1):
                x, y = (wall.centre + side * wall.profile.h / 2 * wall.plan_axes[1]).tolist()
                if _covers(other, (x, y)) and penetration(footprint(wall), footprint(other)) > -REACH:
                    yield wall, (x, y), other


def _groups(count: int, pairs: Sequence[tuple[int, int]]) -> Indices:
    """For each of `count` things, the number of the group that the pairs join it into, in order of appearance."""
    first, second = np.array(pairs, dtype=int).reshape(-1, 2).T
    links = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)


def _floors(frame: Frame, elements: Sequence[Element], ties: Sequence[tuple[str, int, int]]) -> tuple[Floor, ...]:
    structure = frame.structure
    links = [*((e.member.storey, *e.nodes) for e in elements if isinstance(e.member, Beam)), *ties]
    heads = {e.member.name: e.nodes[1] for e in elements if isinstance(e.member, Upright)}
    if not structure.beams:
        links += [(u.storey, heads[u.name], heads[u.name]) for u in structure.uprights]
    groups = _groups(max(max(e.nodes) for e in elements) + 1, [link[1:] for link in links])
    floors, problems = [], []
    for storey in structure.storeys:
        nodes = sorted({node for name, *pair in links if name == storey.name for node in pair})
        sways = not set(nodes).isdisjoint(heads.values())
        if sways and len(set(groups[nodes].tolist())) > 1:
            problems.append(_apart(storey, nodes, groups, elements))
        if nodes:
            floors.append(Floor(storey, tuple(nodes), sways))
    held = {node for floor in floors for node in floor.nodes}
    problems += [
        f"No beam reaches {stack.kind} {stack.name} ({names(stack.members)}), so it is not connected to the "
        "structure. End a beam on it, or remove it."
        for stack in frame.stacks
        if not stack.carrier and held.isdisjoint(heads[upright.name] for upright in stack.members)
    ]
    if problems:
        raise InputError(*problems)
    return tuple(floors)


def _apart(storey: Storey, nodes: Sequence[int], groups: Indices, elements: Sequence[Element]) -> str:
    main = np.bincount(groups[list(nodes)]).argmax()
    strays = [e.member for e in elements if e.nodes[1] in nodes and groups[e.nodes[1]] != main]
    return (
        f"{names(strays)}: not connected to the rest of floor {storey.name}, which the analysis takes as one rigid "
        "plate. Join them to it with a beam, or make them a project of their own."
    )


def names(members: Iterable[Member], most: int = 6) -> str:
    distinct = list(dict.fromkeys(member.name for member in members))
    return ", ".join(distinct[:most]) + (f" and {len(distinct) - most} more" if len(distinct) > most else "")
