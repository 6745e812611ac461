"""Bars: an occurrence for each bar or set of bars, and an assembly for each member."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw.cage.shape import Shape
from rcdraw.cage.takeoff import shares
from rcdraw.model import Design
from rcdraw.writers.ifc.marks import Mark, add_mark, close_marks
from rcdraw.writers.ifc.model import Model
from rcdraw.writers.ifc.step import LONGEST_LABEL, Token, encoded, enum, typed
from rcdraw.writers.tables import failing_hosts
from rcdraw_design.model.structure import Array
from rcdraw_symbols import words

LINK = "rcdraw_Reinforcement"
"""The property set that tells an assembly of ours, and names its member."""

Parallel = tuple[Array, Array]
"""The axes and the origins of some bars of one mark."""


@dataclass(frozen=True)
class Seat:
    """Where the bars of a member go in the model."""

    parent: Token | None
    """The placement of their storey."""
    datum: Token
    """The origin and the axes of the project, seen from `parent`."""
    contents: list[Token]
    """The elements of their storey, which their assembly joins."""
    hosts: Mapping[str, Token]
    """The concrete of the member, by GlobalId."""


def add_rebar(model: Model, design: Design, seats: Mapping[str, Seat]) -> None:
    project, numbers = design.project, design.cage.marks
    say, steel = words("schedule", project.presentation.language), project.basis.steel
    write = _add_set if project.presentation.ifc.bar_sets else _add_singly
    # Bars run from one member into the next, so a failure counts against the whole line or stack.
    failing = failing_hosts(design)
    marks: dict[Shape, Mark] = {}
    for bars in design.cage.bars:
        if bars.count and bars.shape not in marks:
            marks[bars.shape] = add_mark(model, bars, numbers[bars.shape], say["bar_name"], steel)
    for (host, member), groups in _by_member(design).items():
        seat = seats[member]
        placement = model.add("IfcLocalPlacement", seat.parent, seat.datum)
        parts = [bar for shape, own in groups.items() for bar in write(model, marks[shape], own, member, placement)]
        name, kind = say["unit_name"].format(member=member), (enum("SITE"), enum("REINFORCEMENT_UNIT"))
        assembly = model.rooted("IfcElementAssembly", member, name, None, placement, None, member, *kind)
        seat.contents.append(assembly)
        model.rooted("IfcRelAggregates", f"bars {member}", None, assembly, parts)
        for element in seat.hosts.values():
            model.rooted("IfcRelAssignsToProduct", member, None, [assembly], None, element)
        names = {"Project": project.name, "Host": host, "Member": member}
        link = {key: typed("IfcLabel", text[:LONGEST_LABEL]) for key, text in names.items()}
        link["ChecksPassed"] = typed("IfcBoolean", host not in failing)
        if seat.hosts:
            link["MemberGlobalId"] = typed("IfcIdentifier", next(iter(seat.hosts)))
        model.define(f"bars {member}", [assembly], model.properties(LINK, member, link))
    close_marks(model, list(marks.values()), steel)


def _by_member(design: Design) -> dict[tuple[str, str], dict[Shape, list[Parallel]]]:
    """Each bar goes to the member that holds most of it. The keys are the names of a host and of its member."""
    found: dict[tuple[str, str], dict[Shape, list[Parallel]]] = defaultdict(lambda: defaultdict(list))
    for bars in design.cage.bars:
        if bars.count:
            host = design.project.frame.assemblies[bars.host]
            # Rounding settles a bar that lies half in each of two members the same way everywhere.
            owners = np.argmax(shares(bars, host).round(6), axis=1)
            for index in sorted(set(owners.tolist())):
                found[bars.host, host.members[index].name][bars.shape].append(
                    (bars.axes, bars.origins[owners == index])
                )
    return found


def _locations(model: Model, origins: Array) -> Iterator[Token]:
    decimals = 3 + model.decimals
    for x, y, z in ((origins / model.units.length).round(decimals) + 0.0).tolist():
        yield model.add_text(f"IFCCARTESIANPOINT(({x:.{decimals}f},{y:.{decimals}f},{z:.{decimals}f}))")


def _add_singly(model: Model, mark: Mark, groups: Sequence[Parallel], member: str, parent: Token) -> Iterator[Token]:
    """This runs for every bar, and so formats its entities by hand."""
    unmoved = model.shared("IfcCartesianTransformationOperator3D", None, None, model.point((0, 0, 0)), None, None)
    add, name = model.add_text, encoded(mark.name)
    for axes, origins in groups:
        x, z = model.direction(axes[0]), model.direction(axes[2])
        for location in _locations(model, origins):
            position = add(f"IFCAXIS2PLACEMENT3D({location},{z},{x})")
            item = add(f"IFCMAPPEDITEM({mark.source},{unmoved})")
            yield _occurrence(model, mark, name, member, add(f"IFCLOCALPLACEMENT({parent},{position})"), [item])


def _add_set(model: Model, mark: Mark, groups: Sequence[Parallel], member: str, parent: Token) -> Iterator[Token]:
    items = []
    for axes, origins in groups:
        x, y, z = map(model.direction, axes)
        for location in _locations(model, origins):
            target = model.add_text(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D({x},{y},{location},$,{z})")
            items.append(model.add_text(f"IFCMAPPEDITEM({mark.source},{target})"))
    yield _occurrence(model, mark, encoded(mark.name), f"set {member}", model.placement(parent), items)


def _occurrence(model: Model, mark: Mark, name: str, key: str, placement: Token, items: Sequence[Token]) -> Token:
    body = model.add_text(f"IFCSHAPEREPRESENTATION({model.body},'Body','MappedRepresentation',({','.join(items)}))")
    shape = model.add_text(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
    head = f"'{model.guid(f'bar {key} {mark.key}')}',{model.history or '$'},{name}"
    bar = model.add_text(f"IFCREINFORCINGBAR({head},$,$,{placement},{shape},{mark.tail})")
    mark.elements[len(items)].append(bar)
    return bar
