"""Names for the storeys, the grid lines and the points, and through them for the members."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from rcdraw.imports.framing import Framed
from rcdraw.imports.framing.grid import Lines
from rcdraw.imports.framing.parts import Part
from rcdraw.imports.framing.reaches import mirrored
from rcdraw.imports.model import Model
from rcdraw.project.geometry.plan import SAME, GridLine, Node, crossing, unique
from rcdraw.project.schema.fields import checked_name
from rcdraw.reading.names import fold
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Beam, Point
from rcdraw_design.topology.seats import DROP


def clean(text: str, longest: int, joined: bool = False) -> str:
    """As much of a text as may be a name. Empty if nothing may."""
    name = re.sub(r"[^\w.'-]+" if joined else r"[^\w.']+", "_", text).strip("_.'-")[:longest].rstrip("_.-")
    try:
        return checked_name(name, joined=joined)
    except InputError:
        return ""


@dataclass
class Names:
    storeys: dict[str, str]
    """By their provisional names, lowest first."""
    lines: tuple[list[GridLine], list[GridLine]]
    nodes: dict[Point, Node]
    free: list[Node]
    """The points that are no crossings."""

    def of(self, part: Part) -> str:
        return "-".join((self.storeys[part.member.storey], *(self.nodes[point].name for point in part.points)))


def name_all(framed: Framed, model: Model) -> Names:
    storeys = _storeys(framed.levels, model.storeys)
    points = list(dict.fromkeys(point for part in framed.parts for point in part.points))
    lines = _lines(framed.grid, points)
    crossings = [crossing(x, y) for x in lines[0] for y in lines[1]]
    taken = {fold(node.name) for node in crossings} | {fold(line.name) for line in lines[0] + lines[1]}
    nodes: dict[Point, Node] = {}
    for point in points:
        x, y = (
            next((line for line in lines[axis] if abs(line.position - point[axis]) < SAME / 2), None) for axis in (0, 1)
        )
        if x and y:
            nodes[point] = crossing(x, y)
    free = _remembered(framed.parts, storeys, nodes, taken)
    numbers = (name for number in count(1) if fold(name := f"PT{number}") not in taken)
    for point in sorted(set(points) - nodes.keys(), key=lambda point: point[::-1]):
        twin = next((node for node in free if math.dist(node.point, point) < SAME), None)
        nodes[point] = twin or Node(next(numbers), point)
        free += [nodes[point]] * (twin is None)
    return Names(storeys, lines, nodes, free)


def _storeys(levels: Sequence[float], given: Sequence[tuple[str, float]]) -> dict[str, str]:
    names, taken = {}, set[str]()
    for number, level in enumerate(levels, start=1):
        near = [(abs(at - level), clean(name, 16)) for name, at in given if abs(at - level) <= DROP]
        names[f"{level:.0f}"] = unique(min(near, default=(0, ""))[1] or f"P{number}", taken)
    return names


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _lines(grid: tuple[Lines, Lines], points: Sequence[Point]) -> tuple[list[GridLine], list[GridLine]]:
    """The file's own names if all of them will do, or else numbers along x and letters along y."""
    on_grid = [point for point in points if all(point[axis] in grid[axis] for axis in (0, 1))]
    kept = [
        sorted(at for at, name in grid[axis].items() if name or any(p[axis] == at for p in on_grid)) for axis in (0, 1)
    ]
    if not on_grid:
        return [], []
    made = [[str(index + 1) for index in range(len(kept[0]))], [*map(_letters, range(len(kept[1])))]]
    given = [[clean(grid[axis][at], 8) for at in kept[axis]] for axis in (0, 1)]
    for names in (given, [own if all(own) else other for own, other in zip(given, made, strict=True)], made):
        xs, ys = (
            [GridLine(name, axis, at) for name, at in zip(names[axis], kept[axis], strict=True)] for axis in (0, 1)
        )
        if all(names[0] + names[1]):
            every = [fold(line.name) for line in xs + ys] + [fold(crossing(x, y).name) for x in xs for y in ys]
            if len(set(every)) == len(every):
                break
    return xs, ys


def _remembered(
    parts: Sequence[Part], storeys: dict[str, str], nodes: dict[Point, Node], taken: set[str]
) -> list[Node]:
    """Elements that are named as we name members give their points' names back, and a beam its direction."""
    free = []
    for part in sorted(parts, key=lambda part: len(part.points)):
        storey, *names = part.elements[0].name.split("-")
        if storey != storeys[part.member.storey] or len(names) != len(part.points):
            continue
        known = [nodes[point].name if point in nodes else "" for point in part.points]
        if isinstance(beam := part.member, Beam) and (known[0] == names[1] or known[1] == names[0]):
            part.member = replace(beam, start=beam.end, end=beam.start, profile=mirrored(beam.profile))
            part.points = part.points[::-1]
        for point, name in zip(part.points, names, strict=True):
            if point not in nodes and name and name == clean(name, 16) and fold(name) not in taken:
                nodes[point] = Node(unique(name, taken), point)
                free.append(nodes[point])
    return free
