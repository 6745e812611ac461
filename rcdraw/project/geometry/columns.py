"""From the [[columns]] entries to uprights."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from rcdraw.project.document import Document
from rcdraw.project.geometry.drafts import Draft, apply_entries, check_count, makes_members
from rcdraw.project.geometry.flush import FACES, made_flush
from rcdraw.project.geometry.plan import Node, Plan, unique
from rcdraw.project.schema.geometry import ColumnEntry
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Storey, Upright

Drafts = dict[tuple[Storey, Node], Draft[ColumnEntry]]


@dataclass(frozen=True)
class Column:
    """An upright, with the point that names it and the entry that shaped it."""

    upright: Upright
    node: Node
    place: str


def place_columns(entries: Sequence[ColumnEntry], plan: Plan, document: Document, problems: Problems) -> list[Column]:
    drafts: Drafts = {}
    apply_entries("column", entries, partial(_apply, plan=plan, drafts=drafts), document, problems)
    columns: list[Column] = []
    highest: dict[Node, Upright] = {}
    stacks: set[str] = set()
    for (storey, node), draft in sorted(drafts.items(), key=lambda item: (item[0][0].level, item[0][1].point[::-1])):
        floor = plan.floor(storey)
        below = highest[node] if node in highest and highest[node].top == floor else None
        with problems.at(draft.place):
            highest[node] = _upright(draft, floor, below, below.stack if below else unique(node.name, stacks))
            columns.append(Column(highest[node], node, draft.place))
    return columns


def _apply(entry: ColumnEntry, place: str, plan: Plan, drafts: Drafts) -> bool:
    """Whether the entry found or made any column."""
    makes = makes_members(entry)
    storeys, nodes = plan.select_storeys(entry.storeys), plan.select_nodes(entry.at)
    if makes:
        check_count(len(storeys) * len(nodes))
    keys = [(storey, node) for storey in storeys for node in nodes if makes or (storey, node) in drafts]
    for storey, node in keys:
        if entry.omit:
            del drafts[storey, node]
        else:
            drafts.setdefault((storey, node), Draft(storey, (node,), entry, place)).update(entry, place)
            check_count(len(drafts))
    return bool(keys)


def _upright(draft: Draft[ColumnEntry], floor: float, below: Upright | None, stack: str) -> Upright:
    (x, y), (dx, dy) = draft.nodes[0].point, draft.offset
    upright = Upright(
        name=draft.name,
        storey=draft.storey.name,
        stack=stack,
        centre=(x + dx, y + dy),
        bottom=floor,
        top=draft.storey.level,
        profile=draft.profile,
        angle=math.radians(draft.entry.angle_deg),
        secondary=draft.entry.secondary,
    )
    faces = set(draft.entry.flush or ())
    if len({face[1] for face in faces}) < len(faces):
        raise InputError("flush names two opposite faces. Keep one along x and one along y.")
    return made_flush(upright, below, [FACES[face] for face in sorted(faces)])
