"""What every element needs, in the schema and the units of the file: placements, materials, styles and properties."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import PackageNotFoundError, version
from typing import get_args

from rcdraw.options.ifc import Schema
from rcdraw.writers.ifc.step import DERIVED, LONGEST_LABEL, Step, Token, enum

Colour = tuple[float, float, float]


@dataclass(frozen=True)
class Units:
    """The size of each unit of a file, in mm, mm², radians and kg."""

    length: float = 1.0
    area: float = 1e6
    angle: float = 1.0
    mass: float | None = 1.0
    """None when the file declares none: each mass then names the kilogram itself."""


OWN_UNITS = Units()


class Model(Step):
    body: Token
    """The context of all geometry."""
    project: Token

    def __init__(
        self, scope: str, schema: Schema, units: Units = OWN_UNITS, first: int = 1, taken: Container[str] = ()
    ) -> None:
        super().__init__(scope, first, taken)
        self.schema, self.units = schema, units
        self.joins = first > 1
        """The entities go into an existing file."""
        self.decimals = max(0, math.ceil(math.log10(units.length) - 1e-9))
        """How many more a length needs than it would in mm."""
        self._directions: dict[tuple[float, ...], Token] = {}
        if schema == "IFC2X3":
            self.history = self._owner_history(scope)

    def _owner_history(self, scope: str) -> Token:
        maker = self.add("IfcOrganization", None, "rcdraw", None, None, None)
        user = self.add("IfcPersonAndOrganization", self.add("IfcPerson", None, "", *[None] * 6), maker, None)
        # No two applications of a file may bear one name, and the file that we join may be ours as well.
        name = f"rcdraw: {scope}"[:LONGEST_LABEL] if self.joins else "rcdraw"
        application = self.add("IfcApplication", maker, _version(), name, name)
        # The date is left at zero, so that equal designs give equal entities.
        return self.add("IfcOwnerHistory", user, application, None, enum("NOCHANGE"), None, None, None, 0)

    def since(self, schema: Schema, *attributes: object) -> tuple[object, ...]:
        """Attributes that older schemas lack."""
        order = get_args(Schema)
        return attributes if order.index(self.schema) >= order.index(schema) else ()

    def si_unit(self, kind: str, prefix: str, name: str) -> Token:
        return self.shared("IfcSIUnit", DERIVED, enum(f"{kind}UNIT"), enum(prefix) if prefix else None, enum(name))

    def length(self, mm: float) -> float:
        return round(float(mm) / self.units.length, 6 + self.decimals)

    def point(self, mm: Iterable[float]) -> Token:
        return self.shared("IfcCartesianPoint", [self.length(value) for value in mm])

    def direction(self, vector: Iterable[float]) -> Token:
        if (ratios := tuple(map(float, vector))) not in self._directions:
            self._directions[ratios] = self.shared("IfcDirection", ratios)
        return self._directions[ratios]

    @cached_property
    def origin(self) -> Token:
        return self.position((0.0, 0.0, 0.0))

    def position(self, point: Iterable[float], z: Token | None = None, x: Token | None = None) -> Token:
        return self.shared("IfcAxis2Placement3D", self.point(point), z, x)

    def placement(self, parent: Token | None, point: Iterable[float] = (0.0, 0.0, 0.0)) -> Token:
        return self.add("IfcLocalPlacement", parent, self.position(point))

    def paint(self, item: Token, name: str, colour: Colour, transparency: float = 0.0) -> None:
        rgb, old = self.shared("IfcColourRgb", None, *colour), self.schema == "IFC2X3"
        if old:
            shading = self.shared("IfcSurfaceStyleRendering", rgb, transparency, *[None] * 6, enum("NOTDEFINED"))
        else:
            shading = self.shared("IfcSurfaceStyleShading", rgb, transparency)
        style = self.shared("IfcSurfaceStyle", name, enum("BOTH"), [shading])
        self.add(
            "IfcStyledItem", item, [self.shared("IfcPresentationStyleAssignment", [style]) if old else style], None
        )

    def properties(self, name: str, key: str, values: Mapping[str, Token]) -> Token:
        entries = [self.shared("IfcPropertySingleValue", label, None, value, None) for label, value in values.items()]
        return self.rooted("IfcPropertySet", f"{name} {key}", name, entries)

    def quantities(self, name: str, key: str, values: Mapping[str, tuple[str, float]]) -> Token:
        """`values` has the kind and the amount of each: a count, mm, m³ or kg."""
        entries = [
            self.shared(f"IfcQuantity{kind}", label, None, *self._measure(kind, amount), *self.since("IFC4", None))
            for label, (kind, amount) in values.items()
        ]
        return self.rooted("IfcElementQuantity", f"{name} {key}", name, "BaseQuantities", entries)

    def _measure(self, kind: str, amount: float) -> tuple[Token | None, float]:
        if kind == "Count":
            return None, int(amount) if self.schema == "IFC4X3" else float(amount)
        if kind == "Length":
            return None, self.length(amount)
        if kind != "Weight":
            return None, round(float(amount), 6)
        if self.units.mass is None:
            return self.si_unit("MASS", "KILO", "GRAM"), round(float(amount), 6)
        return None, round(float(amount), 6) / self.units.mass

    def define(self, key: str, elements: Sequence[Token], *definitions: Token) -> None:
        for definition in definitions:
            self.rooted("IfcRelDefinesByProperties", key, None, elements, definition)

    def make_of(self, elements: Sequence[Token], name: str, category: str) -> None:
        if elements:
            material = self.shared("IfcMaterial", name, *self.since("IFC4", None, category))
            self.rooted("IfcRelAssociatesMaterial", category, None, elements, material)

    def contain(self, key: str, elements: Sequence[Token], container: Token) -> None:
        if elements:
            self.rooted("IfcRelContainedInSpatialStructure", key, None, elements, container)


def _version() -> str:
    try:
        return version("rcdraw")
    except PackageNotFoundError:
        return ""
