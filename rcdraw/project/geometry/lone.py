"""From the [lone] table to members that stand side by side and touch nothing."""

from rcdraw.project.document import Document
from rcdraw.project.geometry.beams import beam_profile
from rcdraw.project.geometry.plan import millimetres
from rcdraw.project.schema.fields import checked_name
from rcdraw.project.schema.geometry import Geometry, LoneTable
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Beam, Member, Point, Seating, Storey, Structure, Upright

STOREY = "0"
GAP = 3000.0
"""Keeps the stubs and the starter bars of neighbours apart."""


def lone_structure(geometry: Geometry, document: Document, problems: Problems) -> Structure | None:
    """None when the table has faults."""
    before = problems.count
    for key in sorted(geometry.model_fields_set.intersection(Geometry.model_fields) - {"lone"}):
        problems.add(document.place(key), "members under [lone] have no place. Put them in a project of their own.")
    heights = [millimetres(table.length_m) for table in geometry.lone.values() if table.kind != "beam"]
    level, y = max(heights, default=0.0), 0.0
    members: list[Member] = []
    bearings: list[tuple[Point, float]] = []
    for name, table in geometry.lone.items():
        y += (GAP + table.section_cm.h) / 2
        with problems.at(document.place("lone", name)):
            members.append(_member(name, table, y, level))
            if table.kind == "beam":
                width = table.support_cm * 10
                bearings += [((x, y), width) for x in (-width / 2, members[-1].length + width / 2)]
        y += (GAP + table.section_cm.h) / 2
    if problems.count > before:
        return None
    return Structure(
        storeys=(Storey(STOREY, level),),
        beams=tuple(member for member in members if isinstance(member, Beam)),
        uprights=tuple(member for member in members if isinstance(member, Upright)),
        bearings=tuple(bearings),
        seatings=(Seating((STOREY,), built_in=True),) * len(bearings),
        detached=True,
    )


def _member(name: str, table: LoneTable, y: float, level: float) -> Member:
    checked_name(name, joined=True)
    length, profile = millimetres(table.length_m), table.section_cm
    if table.kind == "beam":
        profile = beam_profile(profile, table.flange_cm)
        return Beam(name, STOREY, name, (0.0, y), (length, y), level, profile, secondary=table.secondary)
    if extra := sorted(table.model_fields_set & {"flange_cm", "support_cm"}):
        raise InputError(f"only a beam takes {' and '.join(extra)}. Remove it.")
    if table.kind == "wall" and (profile.round or profile.h <= profile.b):
        raise InputError('a wall is longer than it is thick. Give thickness x length: section_cm = "25x300".')
    return Upright(name, STOREY, name, (0.0, y), 0.0, length, profile, kind=table.kind, secondary=table.secondary)
