"""Piers, and the shells that are in no pier."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np
import shapely

from rcdraw.imports.csi.files import Tables
from rcdraw.imports.csi.results import Forces
from rcdraw.imports.csi.sections import Materials
from rcdraw.imports.model import Model, Panel, Post, Track, UnfitError, leave_out
from rcdraw.imports.pieces import NO_FORCES, Z, add_shell, plan, turned
from rcdraw.imports.tables import Table
from rcdraw.reading.names import key
from rcdraw_design.model.structure import Array, Profile

_ID = ("Unique Name", "Area")
_SAME = 5.0


def add_walls(tables: Tables, model: Model, forces: Forces, materials: Materials, joints: Mapping[str, Array]) -> None:
    labels = {
        name: f"{storey}-{pier}"
        for table in tables.all("Area Assignments - Pier Labels")
        for name, storey, pier in zip(table.texts(*_ID), table.texts("Story"), table.texts("Pier Name"), strict=True)
    }
    areas = _areas(tables, joints)
    shells: dict[str, list[Array]] = defaultdict(list)
    for name in labels.keys() & areas.keys():
        shells[labels[name]] += areas[name]
    properties = dict(_properties(tables))
    thicknesses = [thickness for thickness, _ in properties.values()]
    piers = _add_piers(tables, model, forces, materials, shells, thicknesses)
    titles = "Area Section Assignments", "Area Assignments - Section Properties"
    assigned = tables.lookup(titles, _ID, ("Section", "Section Property"))
    for name, pieces in areas.items():
        if labels.get(name) in piers:
            continue
        element = model.add(name, name, "Area")
        thickness, material = properties.get(assigned.get(name, ""), (0.0, ""))
        element.strength, fault = materials.strength(material), materials.fault(material) if material else ""
        for corners in pieces:
            try:
                add_shell(
                    model, Panel(element, corners, thickness, not fault), fault or NO_FORCES * bool(model.loadings)
                )
            except UnfitError as error:
                leave_out([element], str(error))
        if not pieces:
            leave_out([element], "the file has no coordinates for it")
    spandrels = tables.all("Spandrel Section Properties", "Spandrel Forces")
    for name in dict.fromkeys(name for table in spandrels for name in _names(table, "Spandrel")):
        model.add(name, name, "Spandrel", "it is a coupling beam")


def _names(table: Table, kind: str) -> list[str]:
    return [f"{storey}-{name}" for storey, name in zip(table.texts("Story"), table.texts(kind), strict=True)]


def _properties(tables: Tables) -> Iterator[tuple[str, tuple[float, str]]]:
    """The thickness and the material of each section of a shell."""
    for table in tables.all("Area Section Properties", "Wall Property Definitions - Specified"):
        thicknesses = table.numbers("size", "Thickness", "Wall Thickness", default=0.0).tolist()
        values = zip(thicknesses, table.texts("Material", required=False), strict=True)
        yield from zip(table.texts("Section", "Name"), values, strict=True)


def _areas(tables: Tables, joints: Mapping[str, Array]) -> dict[str, list[Array]]:
    """The corners of each area, or of each element of its mesh."""
    objects = tables.all("Connectivity - Area", "Wall Object Connectivity", "Floor Object Connectivity")
    outlines: dict[tuple[str, int], list[str]] = defaultdict(list)
    for table in objects or [table for table in tables.all("Objects and Elements - Areas") if table.has("Elm Jt1")]:
        corners = [table.texts(f"Joint{n}", f"UniquePt{n}", f"Elm Jt{n}", required=False) for n in range(1, 5)]
        for row, (name, *names) in enumerate(zip(table.texts(*_ID, "Object Name"), *corners, strict=True)):
            # An area with more than four corners goes on in the next row.
            outlines[name, 0 if objects else row] += [n if objects else f"element {n}" for n in names if n]
    areas: dict[str, list[Array]] = {name: [] for name, _ in outlines}
    for (name, _), names in outlines.items():
        if len(names) > 2 and all(joint in joints for joint in names):
            areas[name].append(np.array([joints[joint] for joint in names]))
    return areas


def _add_piers(
    tables: Tables,
    model: Model,
    forces: Forces,
    materials: Materials,
    shells: Mapping[str, Sequence[Array]],
    thicknesses: Sequence[float],
) -> set[str]:
    """Returns their names."""
    results: dict[str, dict[str, Array]] = {}
    for table in tables.all("Pier Forces"):
        tops = np.array([key(place) == "top" for place in table.texts("Location")], dtype=float)
        results |= forces.read(table, _names(table, "Pier"), tops)
    names = set()
    for table in tables.all("Pier Section Properties"):
        ends = ("Bottom", "Top")
        centres = np.array([[table.numbers("length", f"CG {end} {axis}") for axis in "XYZ"] for end in ends])
        sizes = np.array([[table.numbers("size", f"{side} {end}") for side in ("Thickness", "Width")] for end in ends])
        angles, lines = table.numbers("plain", "AxisAngle"), table.numbers("plain", "# Line Objects", default=0.0)
        for row, (name, material) in enumerate(zip(_names(table, "Pier"), table.texts("Material"), strict=True)):
            names.add(name)
            element, (foot, head) = model.add(name, name, "Pier"), centres[..., row]
            element.strength, profile = materials.strength(material), Profile(*sizes[0, :, row].round(1).tolist())
            axes = turned(Z, np.array([math.cos(math.radians(angles[row])), math.sin(math.radians(angles[row])), 0]), 0)
            if lines[row] or not _is_one_wall(profile, foot, head, axes, shells.get(name, ()), thicknesses):
                element.reason = "it is not one plain wall, but has flanges, openings or several thicknesses"
            elif np.ptp(sizes[..., row], axis=0).max() > _SAME or math.dist(foot[:2], head[:2]) > 2 * _SAME:
                element.reason = "its section varies"
            else:
                element.reason = materials.fault(material, presumed=True)
            scale = np.array([head[2] - foot[2], *[1.0] * 12])
            track = Track(foot, axes, {loading: rows * scale for loading, rows in results.get(name, {}).items()})
            angle = math.atan2(axes[1, 1], axes[1, 0])
            if element.reason:
                for corners in shells.get(name, ()):
                    with suppress(UnfitError):
                        add_shell(model, Panel(element, corners, min(profile.b, max(thicknesses, default=profile.b))))
            else:
                model.posts.append(
                    Post((element,), plan(foot), float(foot[2]), float(head[2]), profile, angle, track, True)
                )
                if name not in shells:
                    model.note("The file does not hold the shells of the piers. Check that each is one plain wall.")
    for name in (name for name in results if name not in names):
        model.add(name, name, "Pier", "the file has no Pier Section Properties for it")
    return names


def _is_one_wall(
    profile: Profile, foot: Array, head: Array, axes: Array, shells: Sequence[Array], thicknesses: Sequence[float]
) -> bool:
    """The thickness of a pier of several walls is only their area over its length."""
    if thicknesses and min(abs(profile.b - thickness) for thickness in thicknesses) > 1:
        return False
    if not shells:
        return True
    local = [(corners - foot) @ axes.T for corners in shells]
    area = sum(shapely.Polygon(corners[:, [0, 2]]).area for corners in local)
    flat = all(np.abs(corners[:, 1]).max() < 2 * _SAME for corners in local)
    return flat and area > 0.99 * profile.h * (head[2] - foot[2])
