"""What ifcopenshell finds in a model, as plain records. This runs in a process of its own: see `isolation`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.element import get_material, get_materials, get_type

from rcdraw.foreign.files import (
    AGAIN,
    MALFORMED,
    Entity,
    broken_references,
    described_by,
    open_model,
    read_text,
    reason_of,
    unit_size,
)
from rcdraw.foreign.kernel import leave_grids
from rcdraw.foreign.placement import straight, world_matrix
from rcdraw.imports.ifc.records import Contents, Item, Mesh, Record
from rcdraw.imports.materials import is_concrete, is_other, strength_in
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Array, Point

ROLES = {"IfcBeam": "beam", "IfcColumn": "column", "IfcWall": "wall", "IfcMember": "member", "IfcSlab": "slab"}
_UNLISTED = ("IfcFeatureElement", "IfcReinforcingElement", "IfcElementAssembly", "IfcBuildingElementPart")
"""Parts of the elements, or of no substance."""
THINNEST_CORE = 100.0


def records(path: Path, vouched: Sequence[str], first: int = 0) -> Iterator[Record]:
    """The contents, then for each item from `first` on its index and, if it is needed, its mesh or what went wrong."""
    model = open_model(read_text(path), path)
    broken = broken_references(path)
    try:
        if not (metres := unit_size(model, "LENGTH")):
            raise ValueError("it declares no unit of length")
        scale = metres * 1000
        elements = [element for element in model.by_type("IfcElement") if not any(map(element.is_a, _UNLISTED))]
        general = {one.id(): values for one, values in described_by(model, "Pset_ConcreteElementGeneral")}
        bearing = {one.id(): values.get("LoadBearing") for one, values in described_by(model, "Pset_WallCommon")}
        items = [_item(one, general.get(one.id(), {}), bearing.get(one.id()), vouched, scale) for one in elements]
    except MALFORMED as error:
        raise InputError(f"{path}: cannot be imported, since {reason_of(error)}. {AGAIN}") from None
    yield Contents(model.schema, items, list(_storeys(model, scale)), list(_grid(model, scale)), broken)
    leave_grids(model)
    settings = ifcopenshell.geom.settings()
    for index, (element, item) in enumerate(zip(elements, items, strict=True)):
        if index >= first and item.needs_mesh:
            yield index
            try:
                yield _mesh(element, settings, vouched, scale)
            except MALFORMED:
                yield "its shape cannot be built"


def _item(element: Entity, general: dict[str, object], bearing: object, vouched: Sequence[str], scale: float) -> Item:
    role = next((role for name, role in ROLES.items() if element.is_a(name)), "")
    item = Item(element.GlobalId or f"#{element.id()}", (element.Name or "").strip(), element.is_a(), role)
    if not role:
        return item
    parts = [element] if element.Representation else [element, *_parts(element)]
    materials = [material for part in parts for material in get_materials(part) if material]
    names = [_material_name(material) for material in materials if _is_named(material)]
    grade = str(general.get("StrengthClass") or "")
    title = f"{item.name} {getattr(get_type(element), 'Name', None) or ''}"
    layers = _layers(element)
    if len(layers) > 1:
        concrete = sum(layer.LayerThickness for layer in layers if _is_core(layer, vouched)) * scale >= THINNEST_CORE
    else:
        concrete = any(is_concrete(name, vouched) for name in names or [title]) or bool(strength_in(grade))
    presumed = not names and not concrete and not is_other(title) and (role in ("beam", "column") or bearing is True)
    cover = general.get("ConcreteCover")
    return replace(
        item,
        material=", ".join(dict.fromkeys(material.Name or "" for material in materials if _is_named(material))),
        concrete=concrete or presumed,
        presumed=presumed,
        strength=next(filter(None, map(strength_in, (grade, *names))), None),
        cover=cover * scale if isinstance(cover, float) else None,
        bearing=bearing if isinstance(bearing, bool) else None,
        pierced=bool(element.HasOpenings),
    )


def _is_named(material: Entity) -> bool:
    """Whether its name says anything."""
    return (material.Name or "").strip(" <>").casefold() not in ("", "unnamed", "default", "undefined")


def _material_name(material: Entity) -> str:
    return f"{material.Name} {getattr(material, 'Category', None) or ''}"


def _parts(element: Entity) -> list[Entity]:
    return [part for relation in element.IsDecomposedBy for part in relation.RelatedObjects if part.Representation]


def _layers(element: Entity) -> Sequence[Entity]:
    usage = get_material(element)
    layered = element.is_a("IfcWall") and usage is not None and usage.is_a("IfcMaterialLayerSetUsage")
    return usage.ForLayerSet.MaterialLayers if layered else ()


def _is_core(layer: Entity, vouched: Sequence[str]) -> bool:
    return layer.Material is not None and is_concrete(_material_name(layer.Material), vouched)


def _mesh(element: Entity, settings: Entity, vouched: Sequence[str], scale: float) -> Mesh | str:
    parts = [element] if element.Representation else _parts(element)
    cores = [
        part for part in parts if any(is_concrete(_material_name(one), vouched) for one in get_materials(part) if one)
    ]
    triangles = []
    for part in cores or parts:
        shape = ifcopenshell.geom.create_shape(settings, part)
        points = np.array(shape.geometry.verts).reshape(-1, 3) * 1000
        if part is element:
            points[:, 1] = points[:, 1].clip(*_core(element, vouched, scale))
        matrix = np.array(shape.transformation.matrix).reshape(4, 4)
        triangles.append((points @ matrix[:3, :3] + matrix[3, :3] * 1000)[np.reshape(shape.geometry.faces, (-1, 3))])
    if not triangles or not np.isfinite(joined := np.concatenate(triangles)).all() or not len(joined):
        return "it has no shape"
    return Mesh(joined)


def _core(element: Entity, vouched: Sequence[str], scale: float) -> tuple[float, float]:
    """The range of its own y that the concrete of a wall of several layers takes up."""
    layers = _layers(element)
    cores = [index for index, layer in enumerate(layers) if _is_core(layer, vouched)]
    if not cores or len(cores) == len(layers):
        return -np.inf, np.inf
    usage = get_material(element)
    depths = np.cumsum([0.0, *(layer.LayerThickness for layer in layers)])
    faces = (usage.OffsetFromReferenceLine + depths * (-1 if usage.DirectionSense == "NEGATIVE" else 1)) * scale
    core = max(cores, key=lambda index: layers[index].LayerThickness)
    low, high = sorted(faces[core : core + 2].tolist())
    return low, high


def _storeys(model: Entity, scale: float) -> Iterator[tuple[str, float]]:
    for storey in model.by_type("IfcBuildingStorey"):
        try:
            yield storey.Name or "", float(world_matrix(storey.ObjectPlacement)[2, 3] or storey.Elevation or 0) * scale
        except MALFORMED:
            continue


def _grid(model: Entity, scale: float) -> Iterator[tuple[str, Point, Point]]:
    for grid in model.by_type("IfcGrid"):
        for axis in (*(grid.UAxes or ()), *(grid.VAxes or ())):
            try:
                matrix, (start, along) = world_matrix(grid.ObjectPlacement), straight(axis.AxisCurve)
            except MALFORMED:
                continue
            ends: Array = (np.array([start, start + along * 10_000 / scale]) @ matrix[:3, :3].T + matrix[:3, 3]) * scale
            (x0, y0, _), (x1, y1, _) = ends.tolist()
            yield axis.AxisTag or "", (x0, y0), (x1, y1)
