"""From the tables of ETABS or SAP2000 to a model."""

from collections.abc import Sequence

import numpy as np

from rcdraw.imports.csi.files import Tables
from rcdraw.imports.csi.frames import Frames
from rcdraw.imports.csi.results import Forces
from rcdraw.imports.csi.sections import Materials, Sections
from rcdraw.imports.csi.walls import add_walls
from rcdraw.imports.model import Model
from rcdraw.imports.pieces import add_support
from rcdraw.imports.tables import Table
from rcdraw.reading.names import key
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Array


def read_csi(tables: Tables, vouched: Sequence[str]) -> Model:
    model, joints = Model(tables.program), _joints(tables)
    forces, materials = Forces(tables, model), Materials(tables, vouched)
    frames = Frames(tables, model, forces)
    model.placed = not model.loadings or (frames.connected and bool(joints))
    frames.add_to_model(Sections(tables, materials), joints)
    add_walls(tables, model, forces, materials, joints)
    forces.close()
    if not model.elements:
        raise InputError(f"{tables.path}: it has no frames, piers or areas. Export the model and the element forces.")
    for table in tables.all("Joint Restraint Assignments", "Joint Assignments - Restraints"):
        flags = (table.texts(*names, required=False) for names in (("U3", "UZ"), ("R1", "RX"), ("R2", "RY")))
        for name, held, *turns in zip(table.texts("Joint", "Unique Name"), *flags, strict=True):
            if key(held) == "yes" and name in joints:
                add_support(model, joints[name], all(key(turn) == "yes" for turn in turns))
    model.storeys = _storeys(tables)
    model.floors += [level for _, level in model.storeys]
    _read_grid(tables, model)
    return model


def _points(table: Table) -> Array:
    if table.has("GlobalX"):
        return np.column_stack([table.numbers("length", f"Global{axis}") for axis in "XYZ"])
    systems = zip(table.texts("CoordSys", required=False), table.texts("CoordType", required=False), strict=True)
    for row, (system, kind) in enumerate(systems):
        if key(system) not in ("", "global") or key(kind) not in ("", "cartesian"):
            cure = "Export the model as a workbook, which has the global ones."
            raise InputError(f"{table.place(row)}: the coordinates are not global and Cartesian. {cure}")
    return np.column_stack([table.numbers("length", *names) for names in (("X", "XorR"), ("Y",), ("Z",))])


def _joints(tables: Tables) -> dict[str, Array]:
    joints: dict[str, Array] = {}
    for table in tables.defining(("Joint Coordinates", "Point Object Connectivity"), ("Joint", "Unique Name")):
        joints |= zip(table.texts("Joint", "Unique Name"), _points(table), strict=True)
    for table in tables.all("Objects and Elements - Joints"):
        if table.has("Element Name"):
            columns = (table.texts(name) for name in ("Element Name", "Object Type", "Object Name"))
            for point, element, kind, name in zip(_points(table), *columns, strict=True):
                joints[f"element {element}"] = point
                if key(kind) == "joint":
                    joints.setdefault(name, point)
    return joints


def _storeys(tables: Tables) -> list[tuple[str, float]]:
    """From the highest joint of each, or else from their heights."""
    levels: dict[str, float] = {}
    for table in tables.all("Point Object Connectivity", "Objects and Elements - Joints"):
        if table.has("Story"):
            for name, level in zip(table.texts("Story"), _points(table)[:, 2].tolist(), strict=True):
                levels[name] = max(level, levels.get(name, level))
    bases = tables.all("Tower and Base Story Definitions")
    for table in tables.all("Story Definitions") if bases else ():
        rising = bases[0].numbers("length", "BSElev")[0] + np.cumsum(table.numbers("length", "Height")[::-1])
        if len(set(table.texts("Tower", required=False))) == 1:
            levels |= zip(table.texts("Name")[::-1], rising.tolist(), strict=True)
    return list(levels.items())


def _read_grid(tables: Tables, model: Model) -> None:
    """A system that is moved or turned is passed over later, since its lines miss the columns."""
    for table in tables.all("Grid Lines", "Grid Definitions - Grid Lines"):
        columns = ("GridID", "ID"), ("AxisDir", "Grid Line Type")
        positions = table.numbers("length", "XRYZCoord", "Ordinate", default=0.0).tolist()
        for at, name, axis in zip(positions, *(table.texts(*names, required=False) for names in columns), strict=True):
            if key(axis) in ("x", "xcartesian"):
                model.grid.append((name, (at, 0.0), (at, 1000.0)))
            elif key(axis) in ("y", "ycartesian"):
                model.grid.append((name, (0.0, at), (1000.0, at)))
