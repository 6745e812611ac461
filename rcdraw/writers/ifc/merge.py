"""`merged.ifc`: the model that the project came from, with our bars in it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from ifcopenshell.util.element import get_container

from rcdraw.foreign.files import AGAIN, MALFORMED, Entity, described_by, open_model, read_text, reason_of, unit_size
from rcdraw.foreign.placement import world_matrix
from rcdraw.model import Design, Project, Source
from rcdraw.options.ifc import Schema
from rcdraw.writers.ifc.marks import OWN
from rcdraw.writers.ifc.model import Model, Units
from rcdraw.writers.ifc.rebar import LINK, Seat, add_rebar
from rcdraw.writers.ifc.statements import Statements
from rcdraw.writers.ifc.step import LONGEST_LABEL, Token
from rcdraw_design.errors import InputError

Hosts = Mapping[str, Sequence[Entity]]
"""The elements of each member, by its name."""
MOST_LISTED = 10


def merged(design: Design, source: Source) -> bytes:
    text = read_text(source.path)
    try:
        return _merged(design, source, Statements(text), open_model(text, source.path)).encode("latin-1")
    except MALFORMED as error:
        raise InputError(f"{source.path}: the bars cannot be added, since {reason_of(error)}. {AGAIN}") from error


def _merged(design: Design, source: Source, statements: Statements, theirs: Entity) -> str:
    project = design.project
    hosts = _hosts(project, source, theirs)
    statements.remove(_earlier(theirs, project.name, {host.GlobalId for own in hosts.values() for host in own}))
    model = Model(project.name, _schema(theirs), _units(theirs), statements.next_number, statements.global_ids)
    model.body, model.project = _token(_context(theirs)), _token(theirs.by_type("IfcProject")[0])
    contents: dict[Entity, list[Token]] = defaultdict(list)
    seats = {}
    for name, container in _containers(project, source, hosts, theirs, model.units).items():
        parent = container.ObjectPlacement if container else None
        linked = {host.GlobalId: _token(host) for host in hosts[name]}
        seats[name] = Seat(parent and _token(parent), _datum(model, source, parent), contents[container], linked)
    add_rebar(model, design, seats)
    for container, assemblies in contents.items():
        if container:
            model.contain(container.GlobalId, assemblies, _token(container))
    return statements.joined_by(model.lines)


def _token(entity: Entity) -> Token:
    return Token(f"#{entity.id()}")


def _hosts(project: Project, source: Source, theirs: Entity) -> Hosts:
    elements = {element.GlobalId: element for element in theirs.by_type("IfcElement")}
    ids = {name: source.ids.get(name, ()) for name in project.frame.structure.members}
    lost = [(name, guid) for name, own in ids.items() for guid in own if guid not in elements]
    if lost:
        cure = "Import the model again, or correct [source.ids]."
        faults = [f"{source.path}: it has no element {guid}, which {name} came from. {cure}" for name, guid in lost]
        more = [f"... and {len(lost) - MOST_LISTED} more."] if len(lost) > MOST_LISTED else []
        raise InputError(*faults[:MOST_LISTED], *more)
    return {name: [elements[guid] for guid in own] for name, own in ids.items()}


def _earlier(theirs: Entity, project: str, guids: set[str]) -> Iterator[int]:
    """The bars that an earlier build added, with their assemblies and types.

    Those of another project stay, unless they reinforce one of our members: the project may have been renamed.
    """
    ours = {bar.id() for bar, _ in described_by(theirs, OWN)}
    bars = set()
    for assembly, link in described_by(theirs, LINK):
        if link.get("Project") == project[:LONGEST_LABEL] or link.get("MemberGlobalId") in guids:
            parts = {part.id() for relation in assembly.IsDecomposedBy for part in relation.RelatedObjects}
            bars |= parts & ours
            # Someone may have put a bar of their own in it.
            if parts <= ours:
                yield assembly.id()
    yield from bars
    for relation in theirs.by_type("IfcRelDefinesByType") if bars else ():
        if all(element.id() in bars for element in relation.RelatedObjects):
            yield relation.RelatingType.id()


def _schema(theirs: Entity) -> Schema:
    """In what we add, IFC4X1 and IFC4X2 are like IFC4X3."""
    name: Schema = theirs.schema
    return name if name in ("IFC2X3", "IFC4") else "IFC4X3"


def _units(theirs: Entity) -> Units:
    length, area, angle, grams = (unit_size(theirs, kind) for kind in ("LENGTH", "AREA", "PLANEANGLE", "MASS"))
    return Units(1e3 * (length or 1), 1e6 * (area or 1), angle or 1.0, grams / 1e3 if grams else None)


def _context(theirs: Entity) -> Entity:
    def rank(context: Entity) -> tuple[bool, ...]:
        whole = not context.is_a("IfcGeometricRepresentationSubContext")
        return (context.ContextType or "").lower() == "model", context.ContextIdentifier == "Body", whole

    contexts = theirs.by_type("IfcGeometricRepresentationContext")
    solid = [c for c in contexts if getattr(c, "ParentContext", c).CoordinateSpaceDimension == 3]
    if not solid:
        raise ValueError("it has no context for geometry in three dimensions")
    return max(solid, key=rank)


def _containers(project: Project, source: Source, hosts: Hosts, theirs: Entity, units: Units) -> dict[str, Entity]:
    """The storey of each member's host; for a member that was added by hand, the storey that it stands in."""
    storeys = theirs.by_type("IfcBuildingStorey")
    levels = {s: world_matrix(s.ObjectPlacement)[2, 3] * units.length - source.origin[2] for s in storeys}
    whole = next(iter([*theirs.by_type("IfcBuilding"), *theirs.by_type("IfcSite")]), None)
    containers = {}
    for name, member in project.frame.structure.members.items():
        height = member.top if member.kind == "beam" else member.bottom
        nearest = min(levels, key=lambda storey: abs(levels[storey] - height), default=whole)
        containers[name] = next(filter(None, map(get_container, hosts[name])), nearest)
    return containers


def _datum(model: Model, source: Source, parent: Entity | None) -> Token:
    """The origin and the axes of the project, seen from a placement of the model."""
    matrix = world_matrix(parent)
    back = matrix[:3, :3].T
    origin = back @ (np.array(source.origin) - matrix[:3, 3] * model.units.length)
    x = back @ (math.cos(source.angle), math.sin(source.angle), 0.0)
    return model.position(origin, model.direction(back[:, 2]), model.direction(x))
