"""From the [[walls]] entries to uprights."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from rcdraw.project.document import Document
from rcdraw.project.geometry.drafts import Draft, apply_entries, check_count, makes_members
from rcdraw.project.geometry.flush import FACES, made_flush
from rcdraw.project.geometry.plan import SAME, Node, Plan, unique
from rcdraw.project.geometry.runs import Run, Stop, between
from rcdraw.project.schema.geometry import WallEntry
from rcdraw.reading.limits import LONGEST
from rcdraw.reading.names import quoted, tidy
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Profile, Storey, Upright
from rcdraw_design.topology.plan import close_pairs, footprint, penetration

Ends = tuple[Node, Node]
Drafts = dict[tuple[Storey, Ends], Draft[WallEntry]]
PARALLEL = 0.05
"""The sine of an angle that is taken for none."""
JOINT = 10.0
"""Walls with less between them are cast as one."""


@dataclass(frozen=True)
class Wall:
    """An upright, with the points that name it and the entry that shaped it."""

    upright: Upright
    ends: Ends
    place: str

    def lies_on(self, run: Run) -> bool:
        """Whether the run follows the wall, through its points or within its thickness."""
        if abs(self.upright.plan_axes[1] @ run.left) > PARALLEL:
            return False
        on_points = all(abs(run.aside(node.point)) < SAME for node in self.ends)
        return on_points or abs(run.aside(self.upright.centre)) < self.upright.profile.b / 2

    def stretch(self, run: Run) -> tuple[float, float]:
        """The part of a run that the wall and its points take up."""
        along = [*((self.upright.footprint - run.origin) @ run.direction), *(run.along(n.point) for n in self.ends)]
        return float(min(along)), float(max(along))

    def fills(self, run: Run, span: Ends) -> bool:
        """Whether the wall takes the place of a beam between those points."""
        if not self.lies_on(run):
            return False
        low, high = self.stretch(run)
        return all(low - SAME < run.along(node.point) < high + SAME for node in span)

    def stops(self, run: Run, plan: Plan) -> list[Stop]:
        """A run along the wall stops at both its points; any other, where it crosses the line between them."""
        if self.lies_on(run):
            (first, start), (second, end) = sorted((run.along(node.point), node.name) for node in self.ends)
            low, high = self.stretch(run)
            return [Stop(Node(start, run.point(first)), low, first), Stop(Node(end, run.point(second)), second, high)]
        axis = between(*self.ends)
        sine = float(np.dot(run.direction, axis.left))
        if abs(sine) <= PARALLEL:
            return []
        at = -axis.aside(run.origin) / sine
        low, high = self.stretch(axis)
        if not low - SAME < axis.along(run.point(at)) < high + SAME:
            return []
        half = self.upright.profile.b / 2 / abs(sine)
        return [Stop(plan.node_at(run.point(at)) or Node("", run.point(at)), at - half, at + half)]


def place_walls(entries: Sequence[WallEntry], plan: Plan, document: Document, problems: Problems) -> list[Wall]:
    drafts: Drafts = {}
    apply_entries("wall", entries, partial(_apply, plan=plan, drafts=drafts), document, problems)
    walls: list[Wall] = []
    highest: dict[Ends, Upright] = {}
    stacks: set[str] = set()
    for (storey, ends), draft in sorted(drafts.items(), key=lambda item: item[0][0].level):
        floor = plan.floor(storey)
        below = highest[ends] if ends in highest and highest[ends].top == floor else None
        with problems.at(draft.place):
            stack = below.stack if below else unique(between(*ends).label, stacks)
            highest[ends] = _flush(_upright(draft, floor, stack), below, draft.entry.flush)
            walls.append(Wall(highest[ends], ends, draft.place))
    _refuse_joined(walls, problems)
    return walls


def _refuse_joined(walls: Sequence[Wall], problems: Problems) -> None:
    """Walls that touch act as one section. Each two stacks are named once."""
    uprights, seen = [wall.upright for wall in walls], set()
    outlines = [footprint(upright) for upright in uprights]
    for i, j in close_pairs(uprights, outlines, JOINT):
        first, second = uprights[i], uprights[j]
        if first.storey != second.storey or penetration(outlines[i], outlines[j]) <= -JOINT:
            continue
        if (first.stack, second.stack) not in seen:
            seen.add((first.stack, second.stack))
            in_line = abs(first.plan_axes[0] @ second.plan_axes[1]) < PARALLEL
            cure = "Enter them as one wall" if in_line else "Flanged walls and cores are not designed: part them"
            problems.add(walls[j].place, f"walls {first.name} and {second.name} touch, and would act as one. {cure}.")


def _apply(entry: WallEntry, place: str, plan: Plan, drafts: Drafts) -> bool:
    """Whether the entry found or made any wall."""
    makes, known = makes_members(entry), {ends for _, ends in drafts}
    storeys, selected = plan.select_storeys(entry.storeys), dict.fromkeys(_ends(one, plan) for one in entry.along)
    for first, second in selected:
        if (second, first) in known:
            raise InputError(f"this wall runs from {second.name} to {first.name}. Write its points in that order.")
        known.add((first, second))
    keys = [(storey, ends) for storey in storeys for ends in selected if makes or (storey, ends) in drafts]
    for storey, ends in keys:
        if entry.omit:
            del drafts[storey, ends]
        else:
            drafts.setdefault((storey, ends), Draft(storey, ends, entry, place)).update(entry, place)
            check_count(len(drafts))
    return bool(keys)


def _ends(selector: str, plan: Plan) -> Ends:
    names = tidy(selector).split("-")
    if len(names) > 2:
        raise InputError(f"{quoted(selector)} has more than two points. Flanged walls and cores are not designed.")
    if len(names) < 2:
        raise InputError(f'{quoted(selector)} does not give the ends of a wall. Join two points: along = "A1-A2".')
    first, second = (plan.node(name) for name in names)
    if math.dist(first.point, second.point) < SAME:
        raise InputError(f"{first.name} and {second.name} are the same point. Give the wall two different ends.")
    return first, second


def _upright(draft: Draft[WallEntry], floor: float, stack: str) -> Upright:
    assert draft.entry.thickness_cm is not None
    run, thickness = between(*draft.nodes), draft.entry.thickness_cm * 10.0
    start, end = -draft.entry.extend_cm[0] * 10, run.extent[1] + draft.entry.extend_cm[1] * 10
    if not thickness < end - start <= LONGEST:
        raise InputError(
            f"{run.label} is {(end - start) / 1000:g} m long. A wall is longer than it is thick, and "
            f"{LONGEST / 1000:g} m at most: give positions in m, and check extend_cm."
        )
    (x, y), (dx, dy) = run.point((start + end) / 2), draft.offset
    return Upright(
        name=draft.name,
        storey=draft.storey.name,
        stack=stack,
        centre=(x + dx, y + dy),
        bottom=floor,
        top=draft.storey.level,
        profile=Profile(thickness, float(round(end - start))),
        angle=math.atan2(-run.direction[0], run.direction[1]) + 0.0,
        kind="wall",
        secondary=draft.entry.secondary,
    )


def _flush(upright: Upright, below: Upright | None, face: str | None) -> Upright:
    """A skew wall moves across its thickness only, so that its ends stay over those below."""
    if face is None:
        return upright
    across = float(upright.plan_axes[0] @ FACES[face])
    if abs(across) < 0.1:
        raise InputError(f"a wall in that direction has no {face} face. Name a face in flush, or use extend_cm.")
    x, y = (upright.plan_axes[0] * math.copysign(1.0, across)).tolist()
    return made_flush(upright, below, [(x, y)])
