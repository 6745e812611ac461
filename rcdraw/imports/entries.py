"""The geometry of a project, as an engineer would type it: ranges where members repeat."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from rcdraw.imports.framing import Framed
from rcdraw.imports.framing.parts import Bearing, Part
from rcdraw.imports.naming import Names
from rcdraw.imports.ways import Floors, Way, label, stretches
from rcdraw.project.geometry.plan import crossing
from rcdraw.project.pending import MARK
from rcdraw_design.model.structure import Array, Beam, Profile, Upright

Keys = dict[str, Any]
Placed = tuple[Keys, Way, str]
"""The keys of a member, its points and its storey."""


def metres(length: float) -> float:
    return round(length / 1000, 3) + 0.0


def centimetres(length: float) -> float:
    value = round(length / 10, 1)
    return int(value) if value == int(value) else value


def section_keys(profile: Profile) -> Keys:
    b, h = centimetres(profile.b), centimetres(profile.h)
    keys: Keys = {"section_cm": f"d{b}" if profile.round else f"{b}x{h}"}
    if flange := profile.flange:
        sizes = {"depth": flange.depth, "left": flange.left, "right": flange.right}
        keys["flange_cm"] = {name: centimetres(size) for name, size in sizes.items() if size}
    return keys


def geometry_keys(framed: Framed, names: Names) -> Keys:
    keys: Keys = {"base_level_m": metres(framed.base)} if framed.base else {}
    if all(names.lines):
        xs, ys = ({line.name: metres(line.position) for line in lines} for lines in names.lines)
        keys["grid"] = {"x_m": xs, "y_m": ys}
    keys["points"] = {node.name: {"x_m": metres(node.point[0]), "y_m": metres(node.point[1])} for node in names.free}
    keys["storeys"] = {name: {"level_m": metres(float(level))} for level, name in names.storeys.items()}
    placed: dict[str, list[Placed]] = {"column": [], "wall": [], "beam": []}
    for part in framed.parts:
        way = tuple(names.nodes[point] for point in part.points)
        placed[part.member.kind].append((_member_keys(part), way, names.storeys[part.member.storey]))
    bearings = [(_bearing_keys(one), (names.nodes[one.point],), names.storeys[one.storey]) for one in framed.bearings]
    storeys = list(names.storeys.values())
    keys["columns"] = [{"at": _ranges(ways, names), **own} for own, ways, _ in _grouped(placed["column"], storeys)]
    keys["walls"] = [
        {"along": _one_or_all([*map(label, ways)]), **own} for own, ways, _ in _grouped(placed["wall"], storeys)
    ]
    keys["bearings"] = [{"at": _ranges(ways, names), **own} for own, ways, _ in _grouped(bearings, storeys)]
    floors = Floors(keys)
    # Carriers come before what they carry, and uncut spans last, so that no other entry runs into them.
    spans = sorted(placed["beam"], key=lambda span: "carried" in span[0])
    spans = [
        (own if floors.lay(way, storey, "carried" in own) else own | {"uncut": True}, way, storey)
        for own, way, storey in spans
    ]
    beams = sorted(_grouped(spans, storeys), key=lambda group: ("uncut" in group[0], "carried" in group[0]))
    keys["beams"] = [
        {"along": _one_or_all(floors.selectors(ways, [] if own.keys() & {"carried", "uncut"} else used)), **own}
        for own, ways, used in beams
    ]
    return {name: value for name, value in keys.items() if value}


def _bearing_keys(bearing: Bearing) -> Keys:
    width = centimetres(bearing.width)
    return {"width_cm": width if bearing.measured else f"{MARK} {width}"} | (
        {"built_in": True} if bearing.built_in else {}
    )


def _member_keys(part: Part) -> Keys:
    member, first = part.member, np.array(part.points[0])
    keys = section_keys(member.profile)
    if isinstance(member, Beam):
        offset = member.start - first
        keys |= {"drop_cm": centimetres(float(member.storey) - member.top), "carried": member.carried}
    elif member.kind == "column":
        offset = member.centre - first
        keys["angle_deg"] = round(math.degrees(member.angle), 2)
    else:
        keys, offset = _wall_keys(member, part)
    keys["offset_cm"] = _pair(offset)
    return {name: value for name, value in keys.items() if value}


def _wall_keys(wall: Upright, part: Part) -> tuple[Keys, Array]:
    across, along = wall.plan_axes @ np.subtract(wall.centre, part.points[0])
    first = round(wall.profile.h / 2 - along)
    beyond = np.array([first, wall.profile.h - first - math.dist(*part.points)])
    return {"thickness_cm": centimetres(wall.profile.b), "extend_cm": _pair(beyond)}, across * wall.plan_axes[0]


def _pair(lengths: Array) -> list[float] | None:
    pair = [centimetres(length) for length in lengths.tolist()]
    return pair if any(pair) else None


def _grouped(placed: Sequence[Placed], storeys: Sequence[str]) -> Iterator[tuple[Keys, list[Way], list[str]]]:
    """Places that have the same keys in the same storeys, the largest group first."""
    found: dict[tuple[str, Way], tuple[Keys, set[str]]] = {}
    for keys, way, storey in placed:
        found.setdefault((repr(keys), way), (keys, set()))[1].add(storey)
    groups: dict[tuple[str, tuple[str, ...]], tuple[Keys, list[Way]]] = {}
    for (text, way), (keys, own) in found.items():
        groups.setdefault((text, tuple(name for name in storeys if name in own)), (keys, []))[1].append(way)
    for (_, used), (keys, ways) in sorted(groups.items(), key=lambda item: -len(item[0][1]) * len(item[1][1])):
        selector = {} if len(used) == len(storeys) else {"storeys": _one_or_all(stretches(used, storeys))}
        yield selector | keys, sorted(ways, key=lambda way: [node.point[::-1] for node in way]), list(used)


def _one_or_all(selectors: list[str]) -> str | list[str]:
    return selectors[0] if len(selectors) == 1 else selectors


def _ranges(ways: Sequence[Way], names: Names) -> str | list[str]:
    """Rectangles of crossings, each as wide and then as deep as it can be, and the other points."""
    left = dict.fromkeys(node for (node,) in ways)
    rows = [[crossing(x, y) for x in names.lines[0]] for y in names.lines[1]]
    selectors = []
    for j, row in enumerate(rows):
        for i, first in enumerate(row):
            if first in left:
                end = next((n for n in range(i, len(row)) if row[n] not in left), len(row))
                top = next(
                    (n for n in range(j, len(rows)) if not all(node in left for node in rows[n][i:end])), len(rows)
                )
                for node in (node for covered in rows[j:top] for node in covered[i:end]):
                    del left[node]
                last = rows[top - 1][end - 1]
                selectors.append(first.name if first == last else f"{first.name}:{last.name}")
    return _one_or_all([*selectors, *(node.name for node in left)])
