"""From the grid, the storeys and the entries of a project to the structure."""

import math
from collections.abc import Sequence
from itertools import product

from rcdraw.model import Source
from rcdraw.project.document import Document
from rcdraw.project.geometry.beams import Floor, place_beams
from rcdraw.project.geometry.columns import place_columns
from rcdraw.project.geometry.drafts import check_count
from rcdraw.project.geometry.lone import lone_structure
from rcdraw.project.geometry.plan import Node, Plan, millimetres
from rcdraw.project.geometry.walls import place_walls
from rcdraw.project.schema.geometry import BearingEntry, Geometry
from rcdraw.reading.names import fold
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError
from rcdraw_design.model.frame import Frame
from rcdraw_design.model.structure import Member, Seating, Storey, Structure
from rcdraw_design.topology import connect
from rcdraw_design.walls.scope import refusals


def build_structure(geometry: Geometry, document: Document, problems: Problems) -> Structure | None:
    """None when the geometry has faults."""
    if geometry.lone:
        return lone_structure(geometry, document, problems)
    if not geometry.storeys:
        cure = "Add a [storeys] table, such as P1 = { level_m = 3.2 }."
        problems.add(document.place("storeys"), f"this key is missing. {cure}")
        return None
    before = problems.count
    plan = Plan(geometry, document, problems)
    if problems.count > before:
        return None
    floors = floors_of(geometry, plan, document, problems)
    columns = [(one.upright, one.place) for floor in floors.values() for one in floor.columns]
    uprights = columns + [(one.upright, one.place) for floor in floors.values() for one in floor.walls]
    bearings = _bearings(geometry, plan, document, problems)
    beams = place_beams(geometry.beams, floors, plan, document, problems, supports_known=problems.count == before)
    _check_names([*uprights, *beams], problems)
    if not uprights and not beams and problems.count == before:
        problems.add(document.place(), "the project has no members. Add [[columns]], [[walls]] or [[beams]].")
    if problems.count > before:
        return None
    grid_x, grid_y = (tuple((line.name, line.position) for line in lines) for lines in plan.grid)
    return Structure(
        storeys=tuple(plan.storeys),
        beams=tuple(beam for beam, _ in beams),
        uprights=tuple(upright for upright, _ in uprights),
        base=plan.base,
        grid_x=grid_x,
        grid_y=grid_y,
        bearings=tuple((node.point, width) for node, width, _ in bearings),
        seatings=tuple(Seating(names, built_in) for (_, _, built_in), names in bearings.items()),
    )


def floors_of(geometry: Geometry, plan: Plan, document: Document, problems: Problems) -> dict[Storey, Floor]:
    """The supports of each storey, with no beams on them yet."""
    columns = place_columns(geometry.columns, plan, document, problems)
    walls = place_walls(geometry.walls, plan, document, problems)
    bearings = _bearings(geometry, plan, document, problems)
    return {
        storey: Floor(
            storey,
            plan,
            [column for column in columns if column.upright.storey == storey.name],
            [wall for wall in walls if wall.upright.storey == storey.name],
            {node: width for (node, width, _), names in bearings.items() if storey.name in names},
        )
        for storey in plan.storeys
    }


def _bearings(
    geometry: Geometry, plan: Plan, document: Document, problems: Problems
) -> dict[tuple[Node, float, bool], tuple[str, ...]]:
    """The storeys that have a bearing at each point, of each width, built in or not."""
    entries: dict[tuple[Node, Storey], BearingEntry] = {}
    for index, entry in enumerate(geometry.bearings):
        with problems.at(document.place("bearings", index)):
            nodes, storeys = plan.select_nodes(entry.at), plan.select_storeys(entry.storeys)
            check_count(max(len(nodes) * len(storeys), len(entries)), "bearings")
            entries |= dict.fromkeys(product(nodes, storeys), entry)
    bearings: dict[tuple[Node, float, bool], tuple[str, ...]] = {}
    for (node, storey), entry in entries.items():
        key = node, entry.width_cm * 10, entry.built_in
        bearings[key] = (*bearings.get(key, ()), storey.name)
    return bearings


def _check_names(members: Sequence[tuple[Member, str]], problems: Problems) -> None:
    seen: set[str] = set()
    for member, place in members:
        if fold(member.name) in seen:
            problems.add(place, f"{member.name} names two members. Select one, or put {{storey}} in the name.")
        seen.add(fold(member.name))


def build_frame(structure: Structure) -> Frame:
    """Members, beam lines and stacks share one set of names, whatever the case. A lone member is its own."""
    frame = connect(structure)
    if refused := list(refusals(frame)):
        raise InputError(*refused)
    assemblies = {fold(name) for name in frame.assemblies}
    shared = [name for name in structure.members if fold(name) in assemblies]
    if shared and not structure.detached:
        raise InputError(*(f"{name} names a member and a beam line or stack. Rename the member." for name in shared))
    return frame


def source_of(geometry: Geometry, structure: Structure, document: Document) -> Source | None:
    """Members that were added, renamed or omitted after the import have no element in the model."""
    table = geometry.source
    if table is None:
        return None
    given = {fold(name): tuple(ids) for name, ids in table.ids.items()}
    ids = {name: given[fold(name)] for name in structure.members if fold(name) in given}
    x, y, z = map(millimetres, table.origin_m)
    return Source(document.file(table.model), ids, (x, y, z), math.radians(table.angle_deg))
