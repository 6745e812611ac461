"""What the elements of an IFC4 model hang on: units, contexts, storeys, materials, styles and property sets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rcdraw.model import Project
from rcdraw.writers.ifc.step import DERIVED, Step, Token, enum

Colour = tuple[float, float, float]


@dataclass
class Floor:
    level: float
    placement: Token
    storey: Token
    elements: list[Token] = field(default_factory=list)


class Model(Step):
    """Lengths are in mm, areas in m², volumes in m³, masses in kg and angles in radians."""

    def __init__(self, project: Project) -> None:
        super().__init__(project.name)
        self.origin = self.position((0.0, 0.0, 0.0))
        self.up = self.shared("IfcDirection", (0.0, 0.0, 1.0))
        world = self.add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.origin, None)
        inherited, view = [DERIVED] * 4, enum("MODEL_VIEW")
        self.body = self.add(
            "IfcGeometricRepresentationSubContext", "Body", "Model", *inherited, world, None, view, None
        )
        self.project = self.rooted("IfcProject", "", project.name, None, None, None, [world], self._units())
        self.floors = self._floors(project)

    def _units(self) -> Token:
        def unit(kind: str, prefix: str, name: str) -> Token:
            return self.shared("IfcSIUnit", DERIVED, enum(f"{kind}UNIT"), enum(prefix) if prefix else None, enum(name))

        kilogram, metre = unit("MASS", "KILO", "GRAM"), unit("LENGTH", "", "METRE")
        powers = [self.add("IfcDerivedUnitElement", kilogram, 1), self.add("IfcDerivedUnitElement", metre, -3)]
        units = [
            unit("LENGTH", "MILLI", "METRE"),
            unit("AREA", "", "SQUARE_METRE"),
            unit("VOLUME", "", "CUBIC_METRE"),
            unit("PLANEANGLE", "", "RADIAN"),
            kilogram,
            self.add("IfcDerivedUnit", powers, enum("MASSDENSITYUNIT"), None),
        ]
        return self.add("IfcUnitAssignment", units)

    def _floors(self, project: Project) -> dict[str, Floor]:
        whole, on_site = enum("ELEMENT"), self.placement(None)
        in_building = self.placement(on_site)
        site_name = project.presentation.title_block.get("site") or project.name
        site = self.rooted("IfcSite", "", site_name, None, on_site, None, None, whole, *[None] * 5)
        building = self.rooted("IfcBuilding", "", project.name, None, in_building, None, None, whole, None, None, None)
        floors = {}
        for storey in project.frame.structure.storeys:
            name, level = storey.name, float(storey.level)
            at = self.placement(in_building, (0.0, 0.0, level))
            entity = self.rooted("IfcBuildingStorey", name, name, None, at, None, None, whole, level)
            floors[name] = Floor(level, at, entity)
        self.rooted("IfcRelAggregates", "project", None, self.project, [site])
        self.rooted("IfcRelAggregates", "site", None, site, [building])
        self.rooted("IfcRelAggregates", "building", None, building, [floor.storey for floor in floors.values()])
        return floors

    def position(self, point: Sequence[float]) -> Token:
        return self.shared("IfcAxis2Placement3D", self.shared("IfcCartesianPoint", list(map(float, point))), None, None)

    def placement(self, parent: Token | None, point: Sequence[float] = (0.0, 0.0, 0.0)) -> Token:
        return self.add("IfcLocalPlacement", parent, self.position(point))

    def paint(self, item: Token, name: str, colour: Colour, transparency: float = 0.0) -> None:
        shading = self.shared("IfcSurfaceStyleShading", self.shared("IfcColourRgb", None, *colour), transparency)
        self.add("IfcStyledItem", item, [self.shared("IfcSurfaceStyle", name, enum("BOTH"), [shading])], None)

    def properties(self, name: str, key: str, values: Mapping[str, Token]) -> Token:
        entries = [self.shared("IfcPropertySingleValue", label, None, value, None) for label, value in values.items()]
        return self.rooted("IfcPropertySet", f"{name} {key}", name, entries)

    def quantities(self, name: str, key: str, values: Mapping[str, tuple[str, float]]) -> Token:
        """`values` has the kind and the amount of each."""
        entries = [
            self.shared(f"IfcQuantity{kind}", label, None, None, float(amount), None)
            for label, (kind, amount) in values.items()
        ]
        return self.rooted("IfcElementQuantity", f"{name} {key}", name, "BaseQuantities", entries)

    def define(self, key: str, elements: Sequence[Token], *definitions: Token) -> None:
        for definition in definitions:
            self.rooted("IfcRelDefinesByProperties", key, None, elements, definition)

    def make_of(self, elements: Sequence[Token], name: str, category: str) -> None:
        if elements:
            material = self.shared("IfcMaterial", name, None, category)
            self.rooted("IfcRelAssociatesMaterial", category, None, elements, material)

    def close_floors(self) -> None:
        for name, floor in self.floors.items():
            if floor.elements:
                self.rooted("IfcRelContainedInSpatialStructure", name, None, floor.elements, floor.storey)
