"""The bars of a model, and the elements that may hold them, as plain data."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from ifcopenshell.util.element import get_container

from rcdraw.foreign.curves import UnknownCurve, axis_of
from rcdraw.foreign.files import MALFORMED, Entity, described_by, elements_with, reason_of, unit_size
from rcdraw.foreign.placement import DEEPEST, mapping, world_matrix
from rcdraw.writers.ifc.rebar import LINK
from rcdraw_design.model.structure import Array

KINDS = {
    "IfcBeam": "beam",
    "IfcColumn": "column",
    "IfcWall": "wall",
    "IfcSlab": "slab",
    "IfcFooting": "footing",
    "IfcPile": "pile",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcRamp": "ramp",
    "IfcRampFlight": "ramp",
    "IfcMember": "other",
    "IfcPlate": "other",
    "IfcBuildingElementPart": "other",
    "IfcBuildingElementProxy": "other",
}
MARKS = ("Reference", "Position", "Rebar Number", "Position number")
"""Properties that give the mark of a bar, the most trusted last."""


class Skipped(NamedTuple):
    element: str
    reason: str


class Holder(NamedTuple):
    """An element that may be of concrete."""

    name: str
    label: str
    kind: str
    storey: str
    guid: str


class Axis(NamedTuple):
    """In mm."""

    points: Array
    diameter: float


class Use(NamedTuple):
    """A solid where a bar element shows it."""

    label: str
    mark: str
    solid: int
    scale: float
    holder: int | None
    """The element that the model names as its host."""
    member: str
    line: str
    """The member, and its beam line or stack, when rcdraw wrote the bar."""
    matrix: Array | None
    """To the world, in mm; only where the host has to be sought."""


@dataclass
class Contents:
    schema: str
    uses: list[Use] = field(default_factory=list)
    solids: dict[int, Axis | str | None] = field(default_factory=dict)
    """By entity number: an axis, the reason why there is none, or None for a solid that must be meshed."""
    holders: dict[int, Holder] = field(default_factory=dict)
    skipped: list[Skipped] = field(default_factory=list)

    @property
    def to_mesh(self) -> list[int]:
        """Solids of bars, then elements."""
        named = {use.holder for use in self.uses}
        seeking = any(use.matrix is not None for use in self.uses)
        solids = [number for number, axis in self.solids.items() if axis is None]
        return [*solids, *(number for number in self.holders if seeking or number in named)]


def label_of(element: Entity) -> str:
    name = str(element.Name or "").strip()
    return f"{element.is_a()} #{element.id()}" + (f" {name!r}" if name else "")


def read_contents(model: Entity) -> Contents:
    contents = Contents(model.schema)
    mm, radian = 1e3 * (unit_size(model, "LENGTH") or 1.0), unit_size(model, "PLANEANGLE") or 1.0
    for entity, kind in KINDS.items():
        for element in model.by_type(entity):
            if element.Representation:
                storey = str(getattr(get_container(element), "Name", None) or "")
                name = str(element.Name or "").strip() or f"{kind} #{element.id()}"
                contents.holders[element.id()] = Holder(name, label_of(element), kind, storey, element.GlobalId)
    marks, hosts = _marks(model), _hosts(model, contents)
    links = {part.id(): link for assembly, link in described_by(model, LINK) for part in _parts(assembly)}
    for element in model.by_type("IfcReinforcingElement"):
        try:
            if not (element.is_a("IfcReinforcingBar") or element.is_a("IfcReinforcingMesh")):
                raise ValueError("it is for prestressing")
            number = element.id()
            link, mark = links.get(number, {}), marks.get(number) or str(element.Tag or "")
            names = str(link.get("Member", "")), str(link.get("Host", ""))
            origin = None if number in hosts or link else world_matrix(element.ObjectPlacement)
            label, uses = label_of(element), []
            for solid, matrix in _solids(_body(element).Items, np.eye(4), 0):
                if solid.id() not in contents.solids:
                    contents.solids[solid.id()] = _axis(solid, mm, radian)
                world = None if origin is None else (origin @ matrix)[:3] * (1, 1, 1, mm)
                uses.append(Use(label, mark, solid.id(), _scale(matrix), hosts.get(number), *names, world))
            contents.uses += uses
        except MALFORMED as error:
            contents.skipped.append(Skipped(label_of(element), reason_of(error)))
    return contents


def _marks(model: Entity) -> dict[int, str]:
    return {element.id(): str(value).strip() for name in MARKS for element, value in elements_with(model, name)}


def _parts(whole: Entity) -> list[Entity]:
    return [part for relation in whole.IsDecomposedBy for part in relation.RelatedObjects]


def _hosts(model: Entity, contents: Contents) -> dict[int, int]:
    """The element that each bar is a part of or is assigned to, itself or through its assemblies."""
    above: dict[int, list[int]] = defaultdict(list)
    for entity, end in (("IfcRelAssignsToProduct", "RelatingProduct"), ("IfcRelAggregates", "RelatingObject")):
        for relation in model.by_type(entity):
            if whole := getattr(relation, end):
                above[whole.id()] += [part.id() for part in relation.RelatedObjects or ()]
    hosts: dict[int, int] = {}
    for holder in contents.holders:
        pending = list(above[holder])
        while pending:
            if (number := pending.pop()) not in hosts and number not in contents.holders:
                hosts[number] = holder
                pending += above.get(number, ())
    return hosts


def _body(element: Entity) -> Entity:
    shapes = element.Representation.Representations if element.Representation else ()
    for names in (("Body",), ("Body-Fallback", "Facetation", "", None)):
        for shape in shapes:
            if shape.RepresentationIdentifier in names and shape.Items:
                return shape
    raise ValueError("it has no body")


def _solids(items: tuple[Entity, ...], matrix: Array, depth: int) -> Iterator[tuple[Entity, Array]]:
    if depth > DEEPEST:
        raise ValueError("its body refers to itself")
    for item in items:
        if item.is_a("IfcMappedItem"):
            yield from _solids(item.MappingSource.MappedRepresentation.Items, matrix @ mapping(item), depth + 1)
        else:
            yield item, matrix


def _scale(matrix: Array) -> float:
    x, y, z = (round(square**0.5, 9) for square in (matrix[:3, :3] ** 2).sum(axis=0).tolist())
    if max(x, y, z) > 1.001 * min(x, y, z):
        raise ValueError("it is stretched more along one axis than along another")
    return x


def _axis(solid: Entity, mm: float, radian: float) -> Axis | str | None:
    try:
        return Axis(axis_of(solid, radian) * mm, 2 * solid.Radius * mm) if solid.is_a("IfcSweptDiskSolid") else None
    except UnknownCurve:
        return None
    except MALFORMED as error:
        return reason_of(error)
