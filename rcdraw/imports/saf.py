"""From a SAF workbook to a model. Its forces have our signs, except that tension is positive."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from rcdraw.imports.materials import is_vouched, strength_of
from rcdraw.imports.model import Loading, Model, Panel, Track, UnfitError, leave_out
from rcdraw.imports.pieces import NO_FORCES, Section, add_bar, add_shell, add_support, direction, tee, turned
from rcdraw.imports.results import enveloped, result_rows
from rcdraw.imports.tables import Table, heading, mark_of
from rcdraw.reading.cells import Row, Sheet, is_blank, text_of
from rcdraw.reading.names import key, quoted
from rcdraw.reading.numbers import parse_number
from rcdraw.reading.problems import Problems
from rcdraw.reading.units import system_of
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Array, Profile

_TO_Z_UP = {"x": [1, 2, 0], "y": [2, 0, 1], "z": [0, 1, 2]}
_LISTED = {
    "StructuralCurveMemberRib": "it is a rib, whose forces include a slab",
    "StructuralProxyElement": "it is a proxy",
}
Material = tuple[str, float | None]
"""Why it is not concrete, and its strength."""


class _Book:
    def __init__(self, sheets: Sequence[Sheet], path: Path, problems: Problems) -> None:
        self._sheets, self._problems = {key(sheet.name): (sheet.prefix, sheet.rows) for sheet in sheets}, problems
        rows = self._sheets.get("model", ("", []))[1]
        facts = {key(name): text_of(value) for _, row in rows for name, value in pairwise(row)}
        units, vertical = key(facts.get("systemofunits")), key(facts.get("globalcoordinatesystem")) or "zvertical"
        if not units.startswith(("metric", "imperial")):
            raise InputError(f"{path}: its sheet Model gives no System of units. Set it to Metric or Imperial.")
        self.system = system_of("kn", "m", "mm") if units.startswith("metric") else system_of("kip", "ft", "in")
        if not (match := re.fullmatch(r"(minus)?([xyz])vertical", vertical)):
            raise InputError(f"{path}: its Global coordinate system is not known. Export with Z vertical.")
        self._to_world = np.eye(3)[:, _TO_Z_UP[match[2]]] * ([1, -1, -1] if match[1] else 1)
        self._mark = mark_of(self._sheets.get(key("StructuralPointConnection"), ("", []))[1])
        if key(layout := facts.get("lcsofcrosssection")) not in ("", "zyx"):
            raise InputError(f"{path}: its LCS of cross-section is {quoted(layout)}. Export with ZYX.")

    @property
    def up(self) -> Array:
        """In the file's coordinates."""
        return self._to_world[:, 2]

    def tables(self, name: str, first: str = "Name") -> Iterator[Table]:
        """Results may be split into several tables, side by side or one under another."""
        prefix, rows = self._sheets.get(key(name), ("", []))
        start = next((index for index, (_, row) in enumerate(rows) if key(first) in map(heading, row)), None)
        if start is None:
            if len(rows) > 1:
                raise InputError(f"{prefix}{rows[0][0]}: {name} has no column {first}. Export the whole table.")
            return
        line, header = rows[start]
        width = next((i for i, cell in enumerate(header) if i and cell and cell == header[0]), len(header))
        for left in range(0, len(header), width):
            parts = ((number, row[left : left + width]) for number, row in rows[start + 1 :])
            own: list[tuple[int, Row]] = [(n, row) for n, row in parts if not is_blank(row) and row != header[:width]]
            # The system of units holds, whatever a heading says.
            names = [re.sub(r"\[.*", "", text_of(cell)).strip() for cell in header[left : left + width]]
            if own:
                yield Table(name, prefix, line, names, self._problems, own, system=self.system, mark=self._mark)

    def defining(self, name: str) -> Iterator[Table]:
        for table in self.tables(name):
            table.check_distinct("Name")
            yield table

    def points(self, table: Table, required: bool = True) -> Array:
        default = None if required else 0.0
        columns = [table.numbers("length", f"Coordinate {axis}", default=default) for axis in "XYZ"]
        return np.column_stack(columns) @ self._to_world


def read_saf(sheets: Sequence[Sheet], path: Path, vouched: Sequence[str], problems: Problems) -> Model:
    book, model = _Book(sheets, path, problems), Model("SAF")
    nodes: dict[str, Array] = {}
    for table in book.defining("StructuralPointConnection"):
        nodes |= zip(table.texts("Name"), book.points(table), strict=True)
    materials = dict(_materials(book, vouched))
    sections, results = dict(_sections(book, materials)), _results(book, model)
    for table in book.defining("StructuralCurveMember"):
        _add_members(table, book.points(table, required=False), model, nodes, sections, results)
    pierced = {name for table in book.tables("StructuralSurfaceMemberOpening") for name in table.texts("2D Member")}
    for table in book.defining("StructuralSurfaceMember"):
        _add_surfaces(table, model, nodes, materials, pierced)
    for kind, reason in _LISTED.items():
        for name in (name for table in book.tables(kind) for name in table.texts("Name")):
            model.add(name, name, kind, reason)
    for table in book.tables("StructuralPointSupport"):
        columns = (table.texts(name, required=False) for name in ("Node", "ux", "uy", "uz", "fix", "fiy", "fiz"))
        for node, *held in zip(*columns, strict=True):
            fixed = np.array([key(one) not in ("", "free") for one in held]).reshape(2, 3) @ np.abs(book.up)
            if node in nodes and fixed[0]:
                add_support(model, nodes[node], all(key(one) == "rigid" for one in held[3:]))
    for table in book.tables("StructuralStorey"):
        model.storeys += zip(table.texts("Name"), table.numbers("length", "Height level").tolist(), strict=True)
    return model


def _materials(book: _Book, vouched: Sequence[str]) -> Iterator[tuple[str, Material]]:
    for table in book.defining("StructuralMaterial"):
        columns = table.texts("Name"), table.texts("Type"), table.texts("Quality", required=False)
        for name, kind, quality in zip(*columns, strict=True):
            concrete = key(kind) == "concrete" or is_vouched(name, vouched)
            strength = strength_of(quality) or strength_of(name)
            yield name, ("" if concrete else f"its material is {kind.lower() or 'not given'}", strength)


def _sections(book: _Book, materials: Mapping[str, Material]) -> Iterator[tuple[str, Section]]:
    for table in book.defining("StructuralCrossSection"):
        optional = (table.texts(name, required=False) for name in ("Shape", "Cross-section Type", "Parameters"))
        rows = zip(table.texts("Name"), table.texts("Material"), *optional, strict=True)
        for row, (name, material, shape, kind, parameters) in enumerate(rows):
            fault, strength = materials.get(material, (f"the file does not define its material {material}", None))
            if fault:
                yield name, Section(None, fault, concrete=False)
                continue
            try:
                sizes = [
                    round(parse_number(p, ".") * book.system["size"], 1) for p in parameters.split(";") if p.strip()
                ]
            except ValueError as error:
                table.problems.add(f"{table.place(row)}: Parameters", str(error), "cells that are not numbers")
                continue
            match key(shape), sizes:
                case "rectangle", [depth, width]:
                    yield name, Section(Profile(width, depth), strength=strength)
                case "circle", [diameter]:
                    yield name, Section(Profile(diameter, diameter, round=True), strength=strength)
                case "tsection", [depth, width, slab, web]:
                    yield name, Section(tee(depth, width, slab, web), strength=strength)
                case _:
                    yield name, Section(None, f"its section is of the shape {shape or kind}")


def _corners(listed: str, nodes: Mapping[str, Array]) -> Array:
    names = [name.strip() for name in listed.split(";") if name.strip()]
    if len(names) < 2 or not all(name in nodes for name in names):
        raise UnfitError("the file has no coordinates for it")
    return np.array([nodes[name] for name in names])


def _is_straight(segments: str) -> bool:
    return all(key(segment) in ("", "line") for segment in segments.split(";"))


def _add_members(
    table: Table,
    aims: Array,
    model: Model,
    nodes: Mapping[str, Array],
    sections: Mapping[str, Section],
    results: Mapping[str, dict[str, Array]],
) -> None:
    names, used, listed, systems = (table.texts(name) for name in ("Name", "Cross section", "Nodes", "LCS"))
    varying, segments, lines = (
        table.texts(n, required=False) for n in ("Arbitrary definition", "Segments", "System line")
    )
    angles = table.numbers("plain", "LCS Rotation", default=0.0)
    structural, analysed = (
        np.array(
            [
                [table.numbers("size", f"{use} {axis} Eccentricity of {end} Node", default=0.0) for axis in "YZ"]
                for end in ("Beg", "End")
            ]
        )
        for use in ("Structural", "Analysis")
    )
    for row, name in enumerate(names):
        element = model.add(name, name, table.title)
        section = sections.get(used[row], Section(None, f"the file does not define its section {used[row]}"))
        if varying[row] and section.profile:
            section = Section(None, "its section varies")
        try:
            points = _corners(listed[row], nodes)
            if not _is_straight(segments[row]):
                raise UnfitError("it is curved")
            x = direction(points[0], points[-1])
            if np.linalg.norm(np.cross(points - points[0], x), axis=1).max() > 5:
                raise UnfitError("it is not straight")
            aim = aims[row] - (points[0] if "point" in key(systems[row]) else 0)
            axes = turned(x, np.cross(x, aim) if key(systems[row]).startswith("y") else aim, angles[row])
            offsets = structural[..., row] if structural[..., row].any() else analysed[..., row]
            shifts = (offsets + _off_line(lines[row], section, model)) @ axes[1:]
            add_bar(model, element, section, Track(points[0], axes, results.get(name, {})), points[-1], shifts)
        except UnfitError as error:
            leave_out([element], section.reason or str(error))


def _off_line(line: str, section: Section, model: Model) -> Array:
    """From the system line to the centre, in y and z."""
    if (profile := section.profile) is None:
        return np.zeros(2)
    side, rise = ("left" in key(line)) - ("right" in key(line)), ("bottom" in key(line)) - ("top" in key(line))
    if side:
        model.note("A system line on the left is taken on the side of the local axis -y. Check the offsets.")
    width = profile.b + (profile.flange.left + profile.flange.right if profile.flange else 0.0)
    return np.array([side * width / 2, rise * profile.h / 2])


def _add_surfaces(
    table: Table, model: Model, nodes: Mapping[str, Array], materials: Mapping[str, Material], pierced: set[str]
) -> None:
    optional = (table.texts(name, required=False) for name in ("Edges", "Thickness type", "System plane at"))
    required = (table.texts(name) for name in ("Name", "Material", "Nodes", "Thickness"))
    shifts = table.numbers("size", "Structural Z Eccentricity", default=0.0)
    for row, (name, material, listed, size, edges, kind, plane) in enumerate(zip(*required, *optional, strict=True)):
        element = model.add(name, name, table.title)
        reason, element.strength = materials.get(material, (f"the file does not define its material {material}", None))
        try:
            corners, constant = _corners(listed, nodes), key(kind) in ("", "constant")
            thickness = (
                replace(table, rows=[table.rows[row]]).numbers("size", "Thickness")[0] if constant and size else 0.0
            )
            faults = {
                reason: bool(reason),
                "its section varies": not constant,
                "it has an opening": name in pierced,
                "it is curved": not _is_straight(edges),
                NO_FORCES + " as a pier": bool(model.loadings),
            }
            spread = corners - corners[0]
            normal = np.cross(spread[:-1], spread[1:]).sum(axis=0)
            shift = shifts[row] + thickness / 2 * {"bottom": 1, "top": -1}.get(key(plane), 0)
            corners = corners + shift * normal / max(float(np.linalg.norm(normal)), 1.0) * [1, 1, 0]
            add_shell(
                model,
                Panel(element, corners, float(thickness), not reason),
                next((why for why in faults if faults[why]), ""),
            )
        except UnfitError as error:
            leave_out([element], str(error))


def _results(book: _Book, model: Model) -> dict[str, dict[str, Array]]:
    """By member and loading. A combination whose rows come from several sums of cases is an envelope."""
    hints: dict[str, str] = {}
    for sheet, columns in (
        ("LoadCase", ("Action type", "Load type")),
        ("LoadCombination", ("Category", "National standard")),
    ):
        for table in book.tables(f"Structural{sheet}"):
            words = (table.texts(column, required=False) for column in columns)
            hints |= {name: " ".join(hint) for name, *hint in zip(table.texts("Name"), *words, strict=True)}
    rows: dict[tuple[str, str], list[Array]] = defaultdict(list)
    sums: dict[str, set[str]] = defaultdict(set)
    for table in book.tables("ResultInternalForce1D", "Result for"):
        forces = [table.numbers("force", name) for name in ("N", "Vy", "Vz")]
        moments = [table.numbers("moment", name) for name in ("Mx", "My", "Mz")]
        places = table.numbers("length", "Section at"), table.numbers("plain", "Index", default=0.0)
        values = np.column_stack([*places, -forces[0], *forces[1:], *moments])
        names = ("Member", "Result for", "Load case", "Load combination", "Combination key")
        texts = (table.texts(name, required=False) for name in names)
        for row, member, kind, case, combination, formula in zip(values, *texts, strict=True):
            combined = key(kind) != "loadcase"
            if member and (name := combination if combined else case):
                model.loadings.setdefault(name, Loading(name, combined, hint=hints.get(name, "")))
                rows[member, name].append(row)
                sums[name].add(key(formula.replace("-", "m")))
    found: dict[str, dict[str, Array]] = defaultdict(dict)
    for (member, name), own in rows.items():
        ordered = np.array(sorted(own, key=lambda row: (round(row[0], 1), row[1])))
        if len(sums[name]) > 1:
            model.loadings[name] = replace(model.loadings[name], form="envelope")
        found[member][name] = (enveloped if len(sums[name]) > 1 else result_rows)(ordered[:, 0], ordered[:, 2:])
    return found
