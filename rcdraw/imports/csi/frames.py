"""Beams and columns, with or without coordinates."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from rcdraw.imports.csi.files import Tables
from rcdraw.imports.csi.results import Forces
from rcdraw.imports.csi.sections import Sections
from rcdraw.imports.model import Element, Model, Track, UnfitError, leave_out
from rcdraw.imports.pieces import Section, X, Y, Z, add_bar, direction, turned
from rcdraw.imports.tables import Table
from rcdraw.reading.names import key
from rcdraw_design.model.structure import Array

ID = ("Unique Name", "Frame")
_LABEL = ("Label", "Beam", "Column", "Brace", "BeamBay", "ColumnBay", "BraceBay", "Object Label")
_KINDS = ("Beam", "Column", "Brace")
_ASSIGNED = ("Frame Section Assignments", "Frame Assignments - Summary", "Frame Assignments - Section Properties")
_BEDDED = "it is bedded on springs, as a pile or a foundation beam"
_BARRED = {
    "Frame Local Axes Assignments 2 - Advanced": "it has advanced local axes",
    "Frame Spring Assignments": _BEDDED,
    "Frame Assignments - Line Springs": _BEDDED,
}
VERTICAL = 1e-3
"""The sine below which the programs take a frame for vertical, and put its axis 2 along X."""
COLUMN_STRESS = 1.0
"""MPa of mean compression that mark a column, where the file does not tell."""


@dataclass
class _Frame:
    element: Element
    joints: list[str] = field(default_factory=list)
    results: dict[str, Array] = field(default_factory=dict)


class Frames:
    """All that the tables say of each frame."""

    def __init__(self, tables: Tables, model: Model, forces: Forces) -> None:
        self._tables, self._model = tables, model
        self._frames: dict[str, _Frame] = {}
        self._read_joints()
        for kind in (*_KINDS, "Frame"):
            for table in tables.all(f"Element Forces - {kind}s", f"{kind} Forces"):
                names = [frame.element.id for frame in self._rows(table, kind)]
                for name, results in forces.read(table, names, table.numbers("length", "Station")).items():
                    for loading, rows in results.items():
                        earlier = self._frames[name].results.get(loading, rows[:0])
                        self._frames[name].results[loading] = np.concatenate([earlier, rows])
        for table in tables.defining(_ASSIGNED, ID):
            self._rows(table, "Frame")

    def _rows(self, table: Table, kind: str, ids: tuple[str, ...] = ID) -> list[_Frame]:
        storeys, labels = (table.texts(*names, required=False) for names in (["Story"], _LABEL))
        frames = []
        for name, storey, label in zip(table.texts(*ids), storeys, labels, strict=True):
            if name not in self._frames:
                self._frames[name] = _Frame(self._model.add(name, f"{storey}-{label}" if label else name, kind))
            frames.append(self._frames[name])
            if kind != "Frame":
                frames[-1].element.kind = kind
        return frames

    def _read_joints(self) -> None:
        tables = self._tables
        named = [(kind, table) for kind in _KINDS for table in tables.all(f"{kind} Object Connectivity")]
        for kind, table in (*named, *(("Frame", table) for table in tables.all("Connectivity - Frame"))):
            ends = zip(table.texts("JointI", "UniquePtI"), table.texts("JointJ", "UniquePtJ"), strict=True)
            table.check_distinct(*ID)
            curves = table.texts("IsCurved", "Curve Type", required=False)
            for frame, joints, curve in zip(self._rows(table, kind), ends, curves, strict=True):
                frame.joints = list(joints)
                leave_out([frame.element], "it is curved" * (key(curve) not in ("", "no", "none")))
        whole = {name for name, frame in self._frames.items() if frame.joints}
        for table in tables.all("Objects and Elements - Frames"):
            if table.has("Object Name") and table.has("Elm JtI"):
                frames = self._rows(table, "Frame", ("Object Name",))
                meshed: dict[str, list[tuple[str, str]]] = {}
                for frame, start, end in zip(frames, table.texts("Elm JtI"), table.texts("Elm JtJ"), strict=True):
                    meshed.setdefault(frame.element.id, []).append((start, end))
                for name in meshed.keys() - whole:
                    starts, stops = map(set, zip(*meshed[name], strict=True))
                    self._frames[name].joints = [f"element {joint}" for joint in (*starts - stops, *stops - starts)]

    @property
    def connected(self) -> bool:
        return any(frame.joints for frame in self._frames.values())

    def add_to_model(self, sections: Sections, joints: Mapping[str, Array]) -> None:
        tables, model = self._tables, self._model
        assigned = tables.lookup(_ASSIGNED, ID, ("AnalSect", "Section Property", "Analysis Section"))
        materials = tables.lookup(_ASSIGNED, ID, ("MatProp",))
        materials |= tables.lookup(["Frame Assignments - Material Overwrites"], ID, ("Material", "Material Overwrite"))
        shapes = tables.lookup(_ASSIGNED, ID, ("Shape",))
        angles, barred, insertions = self._angles(), self._barred(), self._insertions()
        for name, frame in self._frames.items():
            section = sections.of(assigned.get(name, ""), materials.get(name, ""), shapes.get(name, ""))
            try:
                if frame.element.reason:
                    continue
                if name in barred:
                    raise UnfitError(barred[name])
                if model.placed:
                    start, end, axes = _placed(frame, joints, angles.get(name, 0.0))
                else:
                    start, end, axes = self._unplaced(frame, section, angles.get(name, 0.0))
                shifts = self._shifts(insertions.get(name), section, axes)
                add_bar(model, frame.element, section, Track(start, axes, frame.results), end, shifts)
            except UnfitError as error:
                leave_out([frame.element], section.reason or str(error))
        if not angles and any(post.profile.b != post.profile.h for post in model.posts) and model.placed:
            model.note("The file has no table of local axes, so no frame is turned. Check the sides of the columns.")

    def _angles(self) -> dict[str, float]:
        titles = "Frame Local Axes Assignments 1 - Typical", "Frame Assignments - Local Axes", _ASSIGNED[1]
        angles: dict[str, float] = {}
        for table in reversed(self._tables.all(*titles)):
            if table.has("Angle", "Axis Angle"):
                values = table.numbers("plain", "Angle", "Axis Angle", default=0.0).tolist()
                angles |= zip(table.texts(*ID), values, strict=True)
        return angles

    def _barred(self) -> dict[str, str]:
        tables = ((table, reason) for title, reason in _BARRED.items() for table in self._tables.all(title))
        return {name: reason for table, reason in tables for name in table.texts(*ID)}

    def _insertions(self) -> dict[str, tuple[int, int, bool, Array]]:
        """The cardinal point, its side along axis 3, whether the offsets are local, and those of the two ends."""
        found = {}
        for table in self._tables.all("Frame Insertion Point Assignments", "Frame Assignments - Insertion Point"):
            columns = [
                table.numbers(
                    "size", f"JtOffset{axis}{end}", f"Offset {axis}{end}", f"{axis} Offset {end}", default=0.0
                )
                for end in "IJ"
                for axis in "XYZ"
            ]
            offsets = np.column_stack(columns).reshape(-1, 2, 3)
            others = (("CardinalPt", "Cardinal Point"), ("Mirror2",), ("CoordSys", "Offset CSys", "Coordinate System"))
            texts = (table.texts(*names, required=False) for names in others)
            for name, offset, point, mirror, system in zip(table.texts(*ID), offsets, *texts, strict=True):
                number = int(match[0]) if (match := re.match(r"\d+", point)) else 10
                side = (-1, 1, 0)[number % 3] if number < 10 else 0
                found[name] = number, (-side if key(mirror) == "yes" else side), key(system) == "local", offset
        return found

    def _shifts(self, insertion: tuple[int, int, bool, Array] | None, section: Section, axes: Array) -> Array:
        if insertion is None or section.profile is None or not self._model.placed:
            return np.zeros((2, 3))
        (number, side, local, offsets), profile, (x, y, z) = insertion, section.profile, axes
        rise = 1 - (number - 1) // 3 if number < 10 else 0
        if side:
            self._model.note(
                "Cardinal points on the left are taken on the side of the local axis +3. Check the offsets."
            )
        width = profile.b + (profile.flange.left + profile.flange.right if profile.flange else 0.0)
        return (offsets @ np.array([x, z, -y]) if local else offsets) + side * width / 2 * y + rise * profile.h / 2 * z

    def _unplaced(self, frame: _Frame, section: Section, angle: float) -> tuple[Array, Array, Array]:
        if not frame.results:
            raise UnfitError("the file has neither coordinates nor forces for it")
        rows, kind = np.concatenate([*frame.results.values()]), frame.element.kind
        if kind == "Brace":
            raise UnfitError("it is a brace")
        if kind == "Frame" and section.profile:
            self._model.unsure_kinds = True
            kind = "Column" if rows[:, 1].max() > COLUMN_STRESS * section.profile.area else "Beam"
        axes = np.array([Z, X, Y]) if kind == "Column" else turned(X, Z, angle)
        return np.zeros(3), axes[0] * rows[:, 0].max(), axes


def _placed(frame: _Frame, joints: Mapping[str, Array], angle: float) -> tuple[Array, Array, Array]:
    if len(frame.joints) != 2 or not all(name in joints for name in frame.joints):
        raise UnfitError("the file has no coordinates for it")
    start, end = (joints[name] for name in frame.joints)
    x = direction(start, end)
    return start, end, turned(x, X if math.hypot(*x[:2]) < VERTICAL else Z, angle)
