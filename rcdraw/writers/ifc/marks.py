"""What the bars of one mark share: a swept disk, properties and, from IFC4 on, a type."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from rcdraw.cage.arcs import WIDEST_CHORD, arc_through
from rcdraw.cage.model import LINKS, Bars
from rcdraw.cage.shape import SAG, Shape
from rcdraw.writers.bending import bending
from rcdraw.writers.ifc.model import Model
from rcdraw.writers.ifc.step import Token, encoded, enum, typed
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.structure import Array

RED, BLUE = (0.55, 0.08, 0.08), (0.08, 0.24, 0.55)
SHORTEST = 1e-3
"""No segment is shorter and no arc flatter than this, in mm: some readers crash on them."""
OWN = "rcdraw_Bar"
"""The property set of a mark, the same in every schema."""


@dataclass
class Mark:
    shape: Shape
    key: str
    """Stands for the shape, so that identifiers outlast a renumbering of the marks."""
    name: str
    source: Token
    """The map of its body."""
    properties: Sequence[Token]
    kind: Token | None
    """Its type, in a schema that has bar types."""
    tail: str
    """The attributes of an occurrence, from its tag on."""
    elements: dict[int, list[Token]] = field(default_factory=lambda: defaultdict(list))
    """Its occurrences, by the number of bars that each stands for."""


def add_mark(model: Model, bars: Bars, number: int, pattern: str, steel: str) -> Mark:
    shape, bent, link = bars.shape, bending(bars.shape), bars.role in LINKS
    key = f"{shape.diameter} {bent.legs} {bent.angles} {bent.mandrels}"
    diameter, length = model.length(shape.diameter), model.length(round(shape.length))
    name = pattern.format(mark=number, diameter=shape.diameter, length=round(shape.length))
    disk = _disk(model, shape)
    model.paint(disk, *(("Links", BLUE) if link else ("Main bars", RED)))
    body = model.add("IfcShapeRepresentation", model.body, "Body", "AdvancedSweptSolid", [disk])
    source = model.add("IfcRepresentationMap", model.origin, body)
    common = {
        "Reference": typed("IfcIdentifier", str(number)),
        "NominalDiameter": typed("IfcPositiveLengthMeasure", diameter),
        "BarLength": typed("IfcPositiveLengthMeasure", length),
        "BendingShapeCode": typed("IfcIdentifier", bent.code),
    }
    names = [OWN, "Pset_ReinforcingBarCommon"] if model.schema == "IFC4" else [OWN]
    properties = [model.properties(title, key, common) for title in names]
    role, surface = enum("LIGATURE" if link else "MAIN"), enum("TEXTURED")
    sizes = diameter, round(bar_area(shape.diameter), 6) / model.units.area, length
    if model.schema == "IFC2X3":
        return Mark(shape, key, name, source, properties, None, _listed(str(number), steel, *sizes, role, surface))
    parameters = [typed("IfcLengthMeasure", model.length(bent.legs[0]))]
    for angle, leg in zip(bent.angles, bent.legs[1:], strict=True):
        parameters.append(typed("IfcPlaneAngleMeasure", round(math.radians(angle) / model.units.angle, 6)))
        parameters.append(typed("IfcLengthMeasure", model.length(leg)))
    general = None, properties, [source], str(number), None, role
    kind = model.rooted("IfcReinforcingBarType", key, name, *general, *sizes, surface, bent.code, parameters)
    return Mark(shape, key, name, source, properties, kind, _listed(str(number), None, diameter, *[None] * 4))


def close_marks(model: Model, marks: Sequence[Mark], steel: str) -> None:
    """Relate the occurrences to what they share, once they have all been written."""
    untyped = []
    for mark in marks:
        elements = [element for group in mark.elements.values() for element in group]
        if mark.kind:
            model.rooted("IfcRelDefinesByType", mark.key, None, elements, mark.kind)
        else:
            model.define(f"properties {mark.key}", elements, *mark.properties)
            untyped += elements
        for count, group in mark.elements.items():
            key, length, mass = f"{count} {mark.key}", count * round(mark.shape.length), count * mark.shape.mass
            amounts = {"Count": ("Count", count), "Length": ("Length", length), "Weight": ("Weight", mass)}
            model.define(key, group, model.quantities("Qto_ReinforcingElementBaseQuantities", key, amounts))
    types = [mark.kind for mark in marks if mark.kind]
    model.make_of(types or untyped, steel, "steel")
    if types:
        model.rooted("IfcRelDeclares", "bar types", None, model.project, types)
        standard = model.add("IfcDocumentReference", None, "ISO 3766", "Bending shape codes", None, None)
        # The project of someone else's model may follow another standard for its own bars.
        coded = types if model.joins else [model.project]
        model.rooted("IfcRelAssociatesDocument", "shape codes", None, coded, standard)


def _listed(*attributes: object) -> str:
    return ",".join(map(encoded, attributes))


def _disk(model: Model, shape: Shape) -> Token:
    radius = model.length(shape.diameter / 2)
    pieces = [_simplified(piece) for piece in shape.pieces if math.dist(piece[0], piece[-1]) >= SHORTEST]
    if model.schema == "IFC2X3":
        # Readers agree on the parameters that this schema requires only when the directrix is a polyline.
        corners = [np.zeros(3), *(point for piece in pieces for point in chords(piece))]
        line = model.add("IfcPolyline", [model.point(corner) for corner in corners])
        return model.add("IfcSweptDiskSolid", line, radius, None, 0.0, float(len(corners) - 1))
    points, segments = [[0.0, 0.0, 0.0]], []
    for piece in pieces:
        first = len(points)
        points += [[model.length(value) for value in point] for point in piece[1:]]
        indices = list(range(first, len(points) + 1))
        segments.append(typed("IfcArcIndex" if len(piece) == 3 else "IfcLineIndex", indices))
    listed = model.add("IfcCartesianPointList3D", points, *model.since("IFC4X3", None))
    curve = model.add("IfcIndexedPolyCurve", listed, segments, False)
    return model.add("IfcSweptDiskSolid", curve, radius, None, None, None)


def _simplified(piece: Array) -> Array:
    flat = len(piece) == 3 and math.dist(piece[1], (piece[0] + piece[2]) / 2) <= SHORTEST
    return piece[[0, 2]] if flat else piece


def chords(piece: Array) -> Array:
    """The corners after the first."""
    if len(piece) == 2:
        return piece[1:]
    arc = arc_through(piece)
    return arc.chords(min(WIDEST_CHORD, 2 * math.acos(1 - SAG / arc.radius)))[1:]
