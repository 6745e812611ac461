"""Beams, columns, walls and stubs."""

from typing import NamedTuple

from rcdraw.cage.model import Prism, Solid
from rcdraw.cage.takeoff import Quantities, takeoff
from rcdraw.model import Design
from rcdraw.writers.ifc.model import Model
from rcdraw.writers.ifc.step import Token, enum, typed
from rcdraw_design.basis import Basis
from rcdraw_design.structure import Array
from rcdraw_symbols import words

CLASSES = {
    "beam": ("Beam", "BEAM"),
    "column": ("Column", "COLUMN"),
    "wall": ("Wall", "SHEAR"),
    "stub": ("Footing", "NOTDEFINED"),
}
GREY, TRANSPARENCY = (0.75, 0.75, 0.72), 0.6


class Host(NamedTuple):
    element: Token
    guid: str


def add_concrete(model: Model, design: Design) -> dict[str, Host]:
    """Write every solid, and return the members by name."""
    project, failed = design.project, {check.member for check in design.failures}
    quantities = {entry.member.name: entry.quantities for entry in takeoff(design).members}
    hosts, elements = {}, []
    for solid in design.cage.solids:
        if solid.kind == "stub":
            elements.append(_element(model, solid, words("schedule", project.presentation.language)["stub"]).element)
            continue
        hosts[solid.name] = host = _element(model, solid, project.frame.structure.members[solid.name].profile.label)
        passed = failed.isdisjoint((solid.name, solid.host))
        _describe(model, host.element, solid, quantities[solid.name], project.basis, passed)
        elements.append(host.element)
    model.make_of(elements, project.basis.concrete, "concrete")
    return hosts


def _element(model: Model, solid: Solid, description: str) -> Host:
    floor, (entity, predefined) = model.floors[solid.storey], CLASSES[solid.kind]
    shape, at = None, [0.0, 0.0, 0.0]
    if solid.prisms:
        corner, bottom = solid.prisms[0].outline[0], solid.prisms[0].bottom
        items = [_extrusion(model, prism, corner, bottom) for prism in solid.prisms]
        body = model.add("IfcShapeRepresentation", model.body, "Body", "SweptSolid", items)
        shape, at = model.add("IfcProductDefinitionShape", None, None, [body]), [*corner, bottom - floor.level]
    guid, placement = model.guid(f"{solid.kind} {solid.name}"), model.placement(floor.placement, at)
    attributes = solid.name, description, None, placement, shape, solid.name, enum(predefined)
    floor.elements.append(model.add(f"Ifc{entity}", guid, None, *attributes))
    return Host(floor.elements[-1], guid)


def _extrusion(model: Model, prism: Prism, corner: Array, bottom: float) -> Token:
    points = [model.shared("IfcCartesianPoint", point) for point in (prism.outline - corner).round(6).tolist()]
    outline = model.shared("IfcPolyline", [*points, points[0]])
    profile = model.shared("IfcArbitraryClosedProfileDef", enum("AREA"), None, outline)
    position = model.position((0.0, 0.0, prism.bottom - bottom))
    item = model.add("IfcExtrudedAreaSolid", profile, position, model.up, float(prism.top - prism.bottom))
    model.paint(item, "Concrete", GREY, TRANSPARENCY)
    return item


def _describe(model: Model, element: Token, solid: Solid, amounts: Quantities, basis: Basis, passed: bool) -> None:
    general = {
        "ConstructionMethod": typed("IfcLabel", "In-Situ"),
        "StrengthClass": typed("IfcLabel", basis.concrete),
        "ExposureClass": typed("IfcLabel", basis.exposure),
        "ReinforcementStrengthClass": typed("IfcLabel", basis.steel),
        "ConcreteCover": typed("IfcPositiveLengthMeasure", float(basis.cover)),
        "ReinforcementVolumeRatio": typed("IfcMassDensityMeasure", round(amounts.intensity, 1)),
    }
    own = {
        "Host": typed("IfcLabel", solid.host),
        "ChecksPassed": typed("IfcBoolean", passed),
        "FormworkArea": typed("IfcAreaMeasure", round(amounts.formwork, 3)),
        "MainBarMass": typed("IfcMassMeasure", round(float(amounts.main), 3)),
        "LinkMass": typed("IfcMassMeasure", round(float(amounts.links), 3)),
    }
    name, volume = solid.name, {"NetVolume": ("Volume", amounts.concrete)}
    model.define(
        f"member {name}",
        [element],
        model.properties("Pset_ConcreteElementGeneral", name, general),
        model.properties("rcdraw_Member", name, own),
        model.quantities(f"Qto_{CLASSES[solid.kind][0]}BaseQuantities", name, volume),
    )
