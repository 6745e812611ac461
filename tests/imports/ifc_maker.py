"""IFC models as different exporters would write them. Lengths are given in mm."""

import math

import ifcopenshell
import numpy as np
from ifcopenshell import guid

CORNERS = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
BOX_FACES = [(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]


def rectangle(b, h):
    return [(x * b / 2, y * h / 2) for x, y in CORNERS]


class Ifc:
    def __init__(self, schema="IFC4", unit=1.0, origin=(0, 0, 0), degrees=0.0):
        self.file, self.unit, self.ids = ifcopenshell.file(schema=schema), unit, {}
        new = self.new
        length = new("SIUnit", None, "LENGTHUNIT", "MILLI" if unit == 1 else None, "METRE")
        if unit not in (1, 1000):
            factor = new("MeasureWithUnit", new("LengthMeasure", unit / 1000), length)
            length = new("ConversionBasedUnit", new("DimensionalExponents", 1, *[0] * 6), "LENGTHUNIT", "FOOT", factor)
        self.context = new("GeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        self.rooted("Project", RepresentationContexts=[self.context], UnitsInContext=new("UnitAssignment", [length]))
        turn = math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0
        self.site = new("LocalPlacement", None, self.axes(origin, x=turn))

    def new(self, kind, *values, **named):
        return self.file.create_entity(f"Ifc{kind}", *values, **named)

    def rooted(self, kind, **named):
        return self.new(kind, GlobalId=guid.new(), **named)

    def point(self, at):
        return self.new("CartesianPoint", [value / self.unit for value in at])

    def direction(self, ratios):
        return self.new("Direction", [float(ratio) for ratio in ratios])

    def axes(self, at=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
        return self.new("Axis2Placement3D", self.point(at), self.direction(z), self.direction(x))

    def placed(self, *where, **how):
        return self.new("LocalPlacement", self.site, self.axes(*where, **how))

    def storey(self, name, level):
        self.rooted("BuildingStorey", Name=name, ObjectPlacement=self.placed((0, 0, level)))

    def profile(self, section):
        """A diameter, two sides, or an outline."""
        centre = self.new("Axis2Placement2D", self.point((0, 0)))
        if isinstance(section, int):
            return self.new("CircleProfileDef", "AREA", None, centre, section / 2 / self.unit)
        if isinstance(section, tuple):
            return self.new("RectangleProfileDef", "AREA", None, centre, *(side / self.unit for side in section))
        points = [*map(self.point, section)]
        return self.new("ArbitraryClosedProfileDef", "AREA", None, self.new("Polyline", [*points, points[0]]))

    def extrusion(self, section, length, start=0):
        position = self.axes((0, 0, start))
        return self.new(
            "ExtrudedAreaSolid", self.profile(section), position, self.direction((0, 0, 1)), length / self.unit
        )

    def brep(self, corners):
        points = [*map(self.point, corners)]
        loops = (self.new("PolyLoop", [points[index] for index in face]) for face in BOX_FACES)
        faces = [self.new("Face", [self.new("FaceOuterBound", loop, True)]) for loop in loops]
        return self.new("FacetedBrep", self.new("ClosedShell", faces))

    def shape(self, items, kind="SweptSolid"):
        return self.new("ShapeRepresentation", self.context, "Body", kind, items)

    def body(self, section, length, style):
        match style:
            case "outline":
                return self.shape([self.extrusion(rectangle(*section), length)])
            case "pieces":
                return self.shape([self.extrusion(section, length / 3, n * length / 3) for n in range(3)])
            case "mesh":
                return self.shape([self.brep([(*xy, z) for z in (0, length) for xy in rectangle(*section)])], "Brep")
            case "mapped":
                source = self.new("RepresentationMap", self.axes(), self.shape([self.extrusion(section, length, 700)]))
                target = self.new("CartesianTransformationOperator3D", LocalOrigin=self.point((0, 0, -700)))
                return self.shape([self.new("MappedItem", source, target)], "MappedRepresentation")
            case "clipped":
                beyond = self.new("HalfSpaceSolid", self.new("Plane", self.axes((0, 0, length))), False)
                solid = self.new("BooleanClippingResult", "DIFFERENCE", self.extrusion(section, length + 900), beyond)
                return self.shape([solid], "Clipping")
        return self.shape([self.extrusion(section, length)])

    def element(self, kind, name, placement, body, material="Calcestruzzo C25/30"):
        shape = self.new("ProductDefinitionShape", None, None, [body])
        element = self.rooted(kind, Name=name, ObjectPlacement=placement, Representation=shape)
        if material:
            made_of = self.new("Material", material) if isinstance(material, str) else material
            self.rooted("RelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=made_of)
        self.ids[name] = element.GlobalId
        return element

    def column(self, name, at, bottom, top, section=(400, 400), style="", degrees=0, kind="Column", **others):
        turn = math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0
        return self.element(
            kind, name, self.placed((*at, bottom), x=turn), self.body(section, top - bottom, style), **others
        )

    def wall(self, name, start, end, bottom, top, thickness=250, **others):
        x, y = np.subtract(end, start).tolist()
        middle, degrees = (start[0] + x / 2, start[1] + y / 2), math.degrees(math.atan2(y, x))
        return self.column(
            name, middle, bottom, top, (math.hypot(x, y), thickness), degrees=degrees, kind="Wall", **others
        )

    def beam(self, name, start, end, top, section=(300, 500), style="", rise=0, **others):
        """An outline has its x to the left and its y up, from the top of the web."""
        along = np.array([*np.subtract(end, start), rise])
        centre = top - (section[1] / 2 if isinstance(section, tuple) else 0)
        placement = self.placed((*start, centre), z=along, x=(-along[1], along[0], 0))
        return self.element("Beam", name, placement, self.body(section, float(np.linalg.norm(along)), style), **others)

    def slab(self, name, centre, sides, top, depth=200):
        return self.column(name, centre, top - depth, top, sides, kind="Slab")

    def pierce(self, element, at, bottom, top, sides):
        hole = self.column("hole", at, bottom, top, sides, kind="OpeningElement", material=None)
        self.rooted("RelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=hole)

    def grid(self, xs, ys):
        def axis(name, *ends):
            return self.new("GridAxis", name, self.new("Polyline", [*map(self.point, ends)]), True)

        along_x = {name: axis(name, (-1000, y), (50_000, y)) for name, y in ys.items()}
        along_y = {name: axis(name, (x, -1000), (x, 50_000)) for name, x in xs.items()}
        self.rooted("Grid", ObjectPlacement=self.placed(), UAxes=[*along_x.values()], VAxes=[*along_y.values()])
        return along_x | along_y

    def portal(self, y=0, span=5000, **beam):
        for x in (0, span):
            self.column(f"C{x}/{y}", (x, y), 0, 3000)
        return self.beam(f"B{y}", (0, y), (span, y), 3000, **beam)

    def save(self, folder):
        self.file.write(str(folder / "model.ifc"))
        return folder / "model.ifc"
