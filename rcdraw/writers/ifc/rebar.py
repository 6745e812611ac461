"""Bars: a type with a swept disk for each mark, an occurrence for each bar, an assembly for each member."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from rcdraw.cage.model import LINKS, Bars
from rcdraw.cage.shape import Shape
from rcdraw.cage.takeoff import shares
from rcdraw.model import Design
from rcdraw.writers.bending import bending
from rcdraw.writers.ifc.concrete import Host
from rcdraw.writers.ifc.model import Floor, Model
from rcdraw.writers.ifc.step import Token, encoded, enum, real, typed
from rcdraw_design.frame import Assembly
from rcdraw_design.materials import bar_area
from rcdraw_symbols import words

RED, BLUE = (0.55, 0.08, 0.08), (0.08, 0.24, 0.55)
SHORTEST = 1e-3
"""No segment is shorter and no arc flatter than this, in mm: some readers crash on them."""


@dataclass
class _Mark:
    number: int
    key: str
    """Stands for the shape, so that identifiers outlast a renumbering of the marks."""
    name: str
    entity: Token
    source: Token
    """The map of its body."""
    bars: list[Token] = field(default_factory=list)


@dataclass
class _Unit:
    """The bars that lie mostly in one member."""

    floor: Floor
    placement: Token
    bars: list[Token] = field(default_factory=list)


def add_rebar(model: Model, design: Design, hosts: Mapping[str, Host]) -> None:
    project, cage = design.project, design.cage
    say = words("schedule", project.presentation.language)
    marks: dict[Shape, _Mark] = {}
    units: dict[str, _Unit] = {}
    for bars in (bars for bars in cage.bars if bars.count):
        if bars.shape not in marks:
            marks[bars.shape] = _mark(model, bars, cage.marks[bars.shape], say["bar_name"])
        _add_bars(model, bars, marks[bars.shape], project.frame.assemblies[bars.host], units)
    for shape, mark in marks.items():
        model.rooted("IfcRelDefinesByType", mark.key, None, mark.bars, mark.entity)
        amounts = {"Count": ("Count", 1), "Length": ("Length", round(shape.length)), "Weight": ("Weight", shape.mass)}
        model.define(mark.key, mark.bars, model.quantities("Qto_ReinforcingElementBaseQuantities", mark.key, amounts))
    for name, unit in units.items():
        _add_assembly(model, name, say["unit_name"].format(member=name), unit, hosts[name])
    if marks:
        types = [mark.entity for mark in marks.values()]
        model.make_of(types, project.basis.steel, "steel")
        model.rooted("IfcRelDeclares", "bar types", None, model.project, types)
        standard = model.add("IfcDocumentReference", None, "ISO 3766", "Bending shape codes", None, None)
        model.rooted("IfcRelAssociatesDocument", "shape codes", None, [model.project], standard)


def _mark(model: Model, bars: Bars, number: int, pattern: str) -> _Mark:
    shape, bent, link = bars.shape, bending(bars.shape), bars.role in LINKS
    key = f"{shape.diameter} {bent.legs} {bent.angles} {bent.mandrels}"
    diameter, length = float(shape.diameter), float(round(shape.length))
    name = pattern.format(mark=number, diameter=shape.diameter, length=round(shape.length))
    disk = model.add("IfcSweptDiskSolid", _directrix(model, shape), diameter / 2, None, None, None)
    model.paint(disk, *(("Links", BLUE) if link else ("Main bars", RED)))
    body = model.add("IfcShapeRepresentation", model.body, "Body", "AdvancedSweptSolid", [disk])
    source = model.add("IfcRepresentationMap", model.origin, body)
    common = {
        "Reference": typed("IfcIdentifier", str(number)),
        "NominalDiameter": typed("IfcPositiveLengthMeasure", diameter),
        "BarLength": typed("IfcPositiveLengthMeasure", length),
        "BendingShapeCode": typed("IfcLabel", bent.code),
    }
    properties = [model.properties("Pset_ReinforcingBarCommon", key, common)]
    parameters = [typed("IfcLengthMeasure", float(bent.legs[0]))]
    for angle, leg in zip(bent.angles, bent.legs[1:], strict=True):
        parameters += [typed("IfcPlaneAngleMeasure", math.radians(angle)), typed("IfcLengthMeasure", float(leg))]
    general = None, properties, [source], str(number), None, enum("LIGATURE" if link else "MAIN")
    sizes = diameter, bar_area(diameter) / 1e6, length, enum("TEXTURED"), bent.code, parameters
    return _Mark(number, key, name, model.rooted("IfcReinforcingBarType", key, name, *general, *sizes), source)


def _directrix(model: Model, shape: Shape) -> Token:
    points, segments = [[0.0, 0.0, 0.0]], []
    for piece in shape.pieces:
        if math.dist(piece[0], piece[-1]) < SHORTEST:
            continue
        arc = len(piece) == 3 and math.dist(piece[1], (piece[0] + piece[2]) / 2) > SHORTEST
        first = len(points)
        points += piece[1 if arc else -1 :].tolist()
        segments.append(typed("IfcArcIndex" if arc else "IfcLineIndex", list(range(first, len(points) + 1))))
    return model.add("IfcIndexedPolyCurve", model.add("IfcCartesianPointList3D", points), segments, False)


def _add_bars(model: Model, bars: Bars, mark: _Mark, host: Assembly, units: dict[str, _Unit]) -> None:
    """The one loop that runs for every bar, and so the one that formats its entities by hand."""
    axis, heading = (model.shared("IfcDirection", bars.axes[row].astype(float).tolist()) for row in (2, 0))
    origin = model.shared("IfcCartesianPoint", (0.0, 0.0, 0.0))
    unmoved = model.shared("IfcCartesianTransformationOperator3D", None, None, origin, None, None)
    name, tail = encoded(mark.name), f"'{mark.number}',$,{real(bars.shape.diameter)},$,$,$,$"
    key, add = f"bar {bars.host} {mark.key}", model.add_text
    by_member: dict[int, list[list[float]]] = defaultdict(list)
    # Rounding settles a bar that lies half in each of two members the same way everywhere.
    for index, point in zip(
        np.argmax(shares(bars, host).round(6), axis=1), (bars.origins.round(3) + 0.0).tolist(), strict=True
    ):
        by_member[index].append(point)
    for index, points in by_member.items():
        member = host.members[index]
        if member.name not in units:
            floor = model.floors[member.storey]
            units[member.name] = _Unit(floor, model.placement(floor.placement))
        unit = units[member.name]
        for x, y, z in points:
            location = add(f"IFCCARTESIANPOINT(({x:.3f},{y:.3f},{z - unit.floor.level:.3f}))")
            position = add(f"IFCAXIS2PLACEMENT3D({location},{axis},{heading})")
            placement = add(f"IFCLOCALPLACEMENT({unit.placement},{position})")
            item = add(f"IFCMAPPEDITEM({mark.source},{unmoved})")
            body = add(f"IFCSHAPEREPRESENTATION({model.body},'Body','MappedRepresentation',({item}))")
            shape = add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
            bar = add(f"IFCREINFORCINGBAR('{model.guid(key)}',$,{name},$,$,{placement},{shape},{tail})")
            unit.bars.append(bar)
            mark.bars.append(bar)


def _add_assembly(model: Model, member: str, name: str, unit: _Unit, host: Host) -> None:
    kind = enum("SITE"), enum("REINFORCEMENT_UNIT")
    assembly = model.rooted("IfcElementAssembly", member, name, None, unit.placement, None, member, *kind)
    unit.floor.elements.append(assembly)
    model.rooted("IfcRelAggregates", f"bars {member}", None, assembly, unit.bars)
    model.rooted("IfcRelAssignsToProduct", member, None, [assembly], None, host.element)
    link = {"Member": typed("IfcLabel", member), "MemberGlobalId": typed("IfcIdentifier", host.guid)}
    model.define(f"bars {member}", [assembly], model.properties("rcdraw_Reinforcement", member, link))
