"""Models such as other programs write, and readings of a model that use only ifcopenshell."""

import math
from dataclasses import replace

import ifcopenshell
import ifcopenshell.guid
import ifcopenshell.validate
import numpy as np
from ifcopenshell.util.placement import get_local_placement, get_mappeditem_transformation
from ifcopenshell.util.unit import calculate_unit_scale

from rcdraw.options.ifc import IfcOptions

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")


def with_options(design, **options):
    presentation = replace(design.project.presentation, ifc=IfcOptions(**options))
    return replace(design, project=replace(design.project, presentation=presentation))


def schema_errors(model):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log)
    return log.statements


def cage_ends(design):
    """The two ends of every bar, in a fixed order."""
    return ordered([line[[0, -1]] for bars in design.cage.bars for line in bars.points])


def ordered(ends):
    ends = np.array(ends)
    return ends[np.argsort((ends - ends.min(axis=(0, 1))).reshape(-1, 6) @ np.sqrt([2, 3, 5, 7, 11, 13]))]


def bar_ends(model):
    """The two ends of every bar of ours, in mm in the world."""
    ends = []
    for bar in model.by_type("IfcReinforcingBar"):
        for item in bar.Representation.Representations[0].Items:
            points = item.MappingSource.MappedRepresentation.Items[0].Directrix.Points
            points = np.array([p.Coordinates for p in points] if model.schema == "IFC2X3" else points.CoordList)
            matrix = get_local_placement(bar.ObjectPlacement) @ get_mappeditem_transformation(item)
            ends.append(points[[0, -1]] @ matrix[:3, :3].T + matrix[:3, 3])
    return ordered(np.array(ends) * calculate_unit_scale(model) * 1000)


class Foreign:
    """A model with one storey, which may be moved and turned. Lengths are given in mm and angles in degrees."""

    def __init__(self, schema="IFC4", unit="METRE", origin=(0, 0, 0), angle=0.0):
        self.file = ifcopenshell.file(schema=schema)
        self.mm = {"METRE": 1000.0, "FOOT": 304.8}[unit]
        add = self.add
        office = add("Organization", None, "Studio")
        user = add("PersonAndOrganization", add("Person", None, "Rossi"), office)
        self.history = add("OwnerHistory", user, add("Application", office, "1", "CAD", "CAD"), None, "NOCHANGE")
        self.history.CreationDate = 0
        length = add("SIUnit", None, "LENGTHUNIT", None, "METRE")
        if unit == "FOOT":
            length = self._converted(length, 1, "foot", self.file.createIfcLengthMeasure(0.3048))
        radian = add("SIUnit", None, "PLANEANGLEUNIT", None, "RADIAN")
        degree = self._converted(radian, 0, "degree", self.file.createIfcPlaneAngleMeasure(math.pi / 180))
        grams = [add("SIUnit", None, "MASSUNIT", None, "GRAM")] if unit == "METRE" else []
        self.context = add("GeometricRepresentationContext", None, "Model", 3, 1e-6, self.position())
        project = self.rooted(
            "Project",
            RepresentationContexts=[self.context],
            UnitsInContext=add("UnitAssignment", [length, degree, *grams]),
        )
        site = add("LocalPlacement", None, self.position(origin, angle))
        building = self.rooted("Building", ObjectPlacement=site, CompositionType="ELEMENT")
        self.floor = add("LocalPlacement", site, self.position())
        self.storey = self.rooted("BuildingStorey", "Terra", ObjectPlacement=self.floor, CompositionType="ELEMENT")
        self.rooted("RelAggregates", RelatingObject=project, RelatedObjects=[building])
        self.rooted("RelAggregates", RelatingObject=building, RelatedObjects=[self.storey])

    def _converted(self, base, power, name, factor):
        dimensions = self.add("DimensionalExponents", power, 0, 0, 0, 0, 0, 0)
        return self.add(
            "ConversionBasedUnit", dimensions, base.UnitType, name, self.add("MeasureWithUnit", factor, base)
        )

    def add(self, entity, *attributes, **named):
        return self.file.create_entity(f"Ifc{entity}", *attributes, **named)

    def rooted(self, entity, name="Più; l'ala #1", **named):
        return self.add(entity, ifcopenshell.guid.new(), self.history, name, **named)

    def point(self, mm):
        return self.add("CartesianPoint", [float(value) / self.mm for value in mm])

    def direction(self, *ratios):
        return self.add("Direction", list(map(float, ratios)))

    def position(self, origin=(0, 0, 0), angle=0.0):
        x = self.direction(math.cos(math.radians(angle)), math.sin(math.radians(angle)), 0)
        return self.add("Axis2Placement3D", self.point(origin), self.direction(0, 0, 1), x)

    def polyline(self, *points):
        return self.add("Polyline", [self.point(point) for point in points])

    def extruded(self, profile, bottom, top):
        at, up = self.position((0, 0, bottom)), self.direction(0, 0, 1)
        return self.add("ExtrudedAreaSolid", profile, at, up, (top - bottom) / self.mm)

    def prism(self, outline, bottom, top):
        curve = self.polyline(*outline)
        curve.Points = [*curve.Points, curve.Points[0]]
        return self.extruded(self.add("ArbitraryClosedProfileDef", "AREA", None, curve), bottom, top)

    def box(self, low, high):
        (x0, y0, z0), (x1, y1, z1) = low, high
        return self.prism([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], z0, z1)

    def disk(self, curve, diameter):
        return self.add("SweptDiskSolid", curve, diameter / 2 / self.mm)

    def element(self, entity, name, *items, **named):
        body = self.add("ShapeRepresentation", self.context, "Body", "SweptSolid", items)
        shape = self.add("ProductDefinitionShape", None, None, [body]) if items else None
        at = self.add("LocalPlacement", self.floor, self.position())
        element = self.rooted(entity, name, ObjectPlacement=at, Representation=shape, **named)
        self.rooted("RelContainedInSpatialStructure", RelatedElements=[element], RelatingStructure=self.storey)
        return element

    def saved(self, path):
        self.file.write(str(path))
        return path
