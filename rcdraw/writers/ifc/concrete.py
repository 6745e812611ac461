"""Beams, columns, walls and stubs."""

from collections.abc import Mapping

from rcdraw.cage.model import Prism, Solid
from rcdraw.cage.takeoff import Quantities, takeoff
from rcdraw.model import Design
from rcdraw.writers.ifc.model import Model
from rcdraw.writers.ifc.spatial import Floor
from rcdraw.writers.ifc.step import Token, enum, typed
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.structure import Array
from rcdraw_symbols import words

CLASSES = {
    "beam": ("Beam", "BEAM"),
    "column": ("Column", "COLUMN"),
    "wall": ("Wall", "SHEAR"),
    "stub": ("Footing", "NOTDEFINED"),
}
GREY, TRANSPARENCY = (0.75, 0.75, 0.72), 0.6


def add_concrete(model: Model, design: Design, floors: Mapping[str, Floor]) -> dict[str, dict[str, Token]]:
    """Write every solid. Returns the element of each member by its GlobalId, under the name of the member."""
    project, failed = design.project, {check.member for check in design.failures}
    quantities = {entry.member.name: entry.quantities for entry in takeoff(design).members}
    stub = words("schedule", project.presentation.language)["stub"]
    hosts, elements = {}, []
    for solid in design.cage.solids:
        guid = model.guid(f"{solid.kind} {solid.name}")
        description = stub if solid.kind == "stub" else project.frame.structure.members[solid.name].profile.label
        element = _element(model, solid, floors[solid.storey], guid, description)
        elements.append(element)
        if solid.kind != "stub":
            hosts[solid.name] = {guid: element}
            passed = failed.isdisjoint((solid.name, solid.host))
            _describe(model, element, solid, quantities[solid.name], project.basis, passed)
    model.make_of(elements, project.basis.concrete, "concrete")
    return hosts


def _element(model: Model, solid: Solid, floor: Floor, guid: str, description: str) -> Token:
    entity, predefined = CLASSES[solid.kind]
    shape, at = None, [0.0, 0.0, 0.0]
    if solid.prisms:
        corner, bottom = solid.prisms[0].outline[0], solid.prisms[0].bottom
        items = [_extrusion(model, prism, corner, bottom) for prism in solid.prisms]
        body = model.add("IfcShapeRepresentation", model.body, "Body", "SweptSolid", items)
        shape, at = model.add("IfcProductDefinitionShape", None, None, [body]), [*corner, bottom - floor.level]
    attributes = solid.name, description, None, model.placement(floor.placement, at), shape, solid.name
    kind = [enum(predefined)] if solid.kind == "stub" else model.since("IFC4", enum(predefined))
    floor.elements.append(model.add(f"Ifc{entity}", guid, model.history, *attributes, *kind))
    return floor.elements[-1]


def _extrusion(model: Model, prism: Prism, corner: Array, bottom: float) -> Token:
    points = [model.shared("IfcCartesianPoint", point) for point in (prism.outline - corner).round(6).tolist()]
    outline = model.shared("IfcPolyline", [*points, points[0]])
    profile = model.shared("IfcArbitraryClosedProfileDef", enum("AREA"), None, outline)
    position, up = model.position((0.0, 0.0, prism.bottom - bottom)), model.direction((0.0, 0.0, 1.0))
    item = model.add("IfcExtrudedAreaSolid", profile, position, up, model.length(prism.top - prism.bottom))
    model.paint(item, "Concrete", GREY, TRANSPARENCY)
    return item


def _describe(model: Model, element: Token, solid: Solid, amounts: Quantities, basis: Basis, passed: bool) -> None:
    own = {
        "Host": typed("IfcLabel", solid.host),
        "ChecksPassed": typed("IfcBoolean", passed),
        "FormworkArea": typed("IfcAreaMeasure", round(amounts.formwork, 3)),
        "MainBarMass": typed("IfcMassMeasure", round(float(amounts.main), 3)),
        "LinkMass": typed("IfcMassMeasure", round(float(amounts.links), 3)),
        "SteelRatio": typed("IfcMassDensityMeasure", round(amounts.intensity, 1)),
    }
    name, volume = solid.name, {"NetVolume": ("Volume", amounts.concrete)}
    model.define(
        f"member {name}",
        [element],
        model.properties("Pset_ConcreteElementGeneral", name, _general(model, basis, own["SteelRatio"])),
        model.properties("rcdraw_Member", name, own),
        model.quantities(f"Qto_{CLASSES[solid.kind][0]}BaseQuantities", name, volume),
    )


def _general(model: Model, basis: Basis, ratio: Token) -> dict[str, Token]:
    """The standard property set, in the names of each schema."""
    cover, exposure = typed("IfcPositiveLengthMeasure", float(basis.cover)), typed("IfcLabel", basis.exposure)
    if model.schema == "IFC2X3":
        return {"EnvironmentalClass": exposure, "ConcreteCoverAtLinks": cover}
    return {
        **({"ConstructionMethod": typed("IfcLabel", "In-Situ")} if model.schema == "IFC4" else {}),
        "StrengthClass": typed("IfcLabel", basis.concrete),
        "ExposureClass": exposure,
        "ReinforcementStrengthClass": typed("IfcLabel", basis.steel),
        "ConcreteCover": cover,
        "ReinforcementVolumeRatio": ratio,
    }
