"""The project, site, building and storeys of a new model, in mm, m², m³, kg and radians."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from rcdraw.model import Project
from rcdraw.writers.ifc.model import Model
from rcdraw.writers.ifc.step import DERIVED, Token, enum
from rcdraw_design.model.structure import Structure

OVERHANG = 1500.0
"""Of the grid lines beyond the outermost crossing ones."""


@dataclass
class Floor:
    level: float
    placement: Token
    datum: Token
    """The origin of the project, seen from the storey."""
    storey: Token
    elements: list[Token] = field(default_factory=list)


def add_spatial_structure(model: Model, project: Project) -> dict[str, Floor]:
    world = model.add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, model.origin, None)
    model.body = _context(model, "Body", world)
    model.project = model.rooted("IfcProject", "", project.name, None, None, None, [world], _units(model))
    whole, on_site = enum("ELEMENT"), model.placement(None)
    in_building = model.placement(on_site)
    site_name = project.presentation.title_block.get("site") or project.name
    site = model.rooted("IfcSite", "", site_name, None, on_site, None, None, whole, *[None] * 5)
    building = model.rooted("IfcBuilding", "", project.name, None, in_building, None, None, whole, None, None, None)
    floors = {}
    for storey in project.frame.structure.storeys:
        name, level = storey.name, float(storey.level)
        at = model.placement(in_building, (0.0, 0.0, level))
        entity = model.rooted("IfcBuildingStorey", name, name, None, at, None, None, whole, level)
        floors[name] = Floor(level, at, model.position((0.0, 0.0, -level)), entity)
    model.rooted("IfcRelAggregates", "project", None, model.project, [site])
    model.rooted("IfcRelAggregates", "site", None, site, [building])
    model.rooted("IfcRelAggregates", "building", None, building, [floor.storey for floor in floors.values()])
    _add_grid(model, project.frame.structure, building, in_building, world)
    return floors


def _add_grid(model: Model, structure: Structure, building: Token, parent: Token, world: Token) -> None:
    """At the level of the foundations. IFC knows no grid with lines in one direction only."""
    if not (structure.grid_x and structure.grid_y):
        return
    xs, ys = ([at for _, at in lines] for lines in (structure.grid_x, structure.grid_y))
    left, right, front, back = min(xs) - OVERHANG, max(xs) + OVERHANG, min(ys) - OVERHANG, max(ys) + OVERHANG
    lines = [((x, front), (x, back)) for x in xs] + [((left, y), (right, y)) for y in ys]
    curves = [model.add("IfcPolyline", [model.point(end) for end in ends]) for ends in lines]
    named = zip((*structure.grid_x, *structure.grid_y), curves, strict=True)
    axes = [model.add("IfcGridAxis", name, curve, True) for (name, _), curve in named]
    items = [model.add("IfcGeometricCurveSet", curves)]
    context = _context(model, "FootPrint", world)
    plan = model.add("IfcShapeRepresentation", context, "FootPrint", "GeometricCurveSet", items)
    shape, at = (
        model.add("IfcProductDefinitionShape", None, None, [plan]),
        model.placement(parent, (0, 0, structure.base)),
    )
    families = axes[: len(xs)], axes[len(xs) :], None, *model.since("IFC4", enum("RECTANGULAR"))
    model.contain("the grid", [model.rooted("IfcGrid", "", None, None, at, shape, *families)], building)


def close_floors(model: Model, floors: Mapping[str, Floor]) -> None:
    for name, floor in floors.items():
        model.contain(name, floor.elements, floor.storey)


def _context(model: Model, name: str, world: Token) -> Token:
    inherited, view = [DERIVED] * 4, enum("MODEL_VIEW")
    return model.add("IfcGeometricRepresentationSubContext", name, "Model", *inherited, world, None, view, None)


def _units(model: Model) -> Token:
    kilogram, metre = model.si_unit("MASS", "KILO", "GRAM"), model.si_unit("LENGTH", "", "METRE")
    powers = [model.add("IfcDerivedUnitElement", kilogram, 1), model.add("IfcDerivedUnitElement", metre, -3)]
    units = [
        model.si_unit("LENGTH", "MILLI", "METRE"),
        model.si_unit("AREA", "", "SQUARE_METRE"),
        model.si_unit("VOLUME", "", "CUBIC_METRE"),
        model.si_unit("PLANEANGLE", "", "RADIAN"),
        kilogram,
        model.add("IfcDerivedUnit", powers, enum("MASSDENSITYUNIT"), None, *model.since("IFC4X3", None)),
    ]
    return model.add("IfcUnitAssignment", units)
