"""From the [[beams]] entries to spans."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from rcdraw.project.document import Document
from rcdraw.project.geometry.columns import Column
from rcdraw.project.geometry.drafts import Draft, check_count, makes_members, nothing_selected
from rcdraw.project.geometry.flush import FACES, reach
from rcdraw.project.geometry.plan import SAME, Node, Plan
from rcdraw.project.geometry.runs import Run, bearing_stops, between, carrier_stops, column_stops, cut, runs_of
from rcdraw.project.geometry.walls import Wall
from rcdraw.project.schema.geometry import BeamEntry, FlangeTable
from rcdraw.reading.limits import DEEPEST_BEAM, LONGEST, SHALLOWEST_BEAM, SHORTEST
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Beam, Flange, Profile, Storey


@dataclass
class Floor:
    """The supports of one storey, and the spans laid on them so far."""

    storey: Storey
    plan: Plan
    columns: list[Column]
    walls: list[Wall]
    bearings: dict[Node, float]
    drafts: list[Draft[BeamEntry]] = field(default_factory=list)

    def apply(self, run: Run, entry: BeamEntry, place: str) -> int:
        """Change the spans that lie on the run and fill the gaps between them. Returns how many it touched."""
        if entry.uncut:
            if not (run.start and run.end):
                raise InputError("an uncut beam needs its two ends. Give them as points: A1-A2.")
            spans = [draft for draft in self.drafts if draft.nodes == (run.start, run.end)]
            gaps = [] if spans else [(run.start, run.end)]
        else:
            spans = self.spans_on(run)
            gaps = self.gaps(run, spans, entry.carried) if makes_members(entry) else []
        if makes_members(entry):
            new = [Draft(self.storey, ends, entry, place) for ends in gaps]
            self.drafts += new
            spans += new
        for span in spans:
            if entry.omit:
                self.drafts.remove(span)
            else:
                span.update(entry, place)
        return len(spans)

    def spans_on(self, run: Run) -> list[Draft[BeamEntry]]:
        low, high = run.extent
        spans = []
        for draft in self.drafts:
            if abs(run.aside(draft.nodes[0].point)) < SAME and abs(run.aside(draft.nodes[1].point)) < SAME:
                start, end = sorted(run.along(node.point) for node in draft.nodes)
                if start > low - SAME and end < high + SAME:
                    spans.append(draft)
                elif start < high - SAME and end > low + SAME:
                    raise InputError(f"{run.label} ends within the span {draft.name}. Go from support to support.")
        return spans

    def gaps(self, run: Run, spans: Sequence[Draft[BeamEntry]], carried: bool) -> list[tuple[Node, Node]]:
        """The ends of the spans that the run needs besides those."""
        stops = [*column_stops(run, self.columns), *bearing_stops(run, self.bearings)]
        stops += [stop for wall in self.walls for stop in wall.stops(run, self.plan)]
        if carried:
            stops += carrier_stops(run, [draft.nodes for draft in self.drafts if not draft.entry.carried], self.plan)
        laid = [sorted(span.nodes, key=lambda node: run.along(node.point)) for span in spans]
        laid.sort(key=lambda ends: run.along(ends[0].point))
        limits = [run.start, *(node for ends in laid for node in ends), run.end]
        gaps = [replace(run, start=start, end=end) for start, end in zip(limits[::2], limits[1::2], strict=True)]
        found = (ends for gap in gaps if gap.extent[1] - gap.extent[0] > SAME for ends in pairwise(cut(gap, stops)))
        return [ends for ends in found if not any(wall.fills(run, ends) for wall in self.walls)]


def place_beams(
    entries: Sequence[BeamEntry],
    floors: dict[Storey, Floor],
    plan: Plan,
    document: Document,
    problems: Problems,
    supports_known: bool,
) -> list[tuple[Beam, str]]:
    """Each span, with the place of the entry that shaped it."""
    before = problems.count
    for index, entry in enumerate(entries):
        place = document.place("beams", index)
        with problems.at(place):
            idle = _apply(entry, place, floors, plan)
            # After an earlier fault, an entry that finds nothing is most likely its echo.
            if idle and supports_known and problems.count == before:
                raise _idle_error(entry, idle)
    if not supports_known:
        return []
    beams = []
    for floor in floors.values():
        for draft in floor.drafts:
            with problems.at(draft.place):
                beams.append((_beam(draft, floor), draft.place))
    return beams


def _apply(entry: BeamEntry, place: str, floors: dict[Storey, Floor], plan: Plan) -> list[Run]:
    """Returns the runs on which the entry did nothing in any storey."""
    storeys = plan.select_storeys(entry.storeys)
    idle = []
    for run in runs_of(entry, plan):
        if not sum(floors[storey].apply(run, entry, place) for storey in storeys):
            idle.append(run)
        check_count(sum(len(floor.drafts) + len(floor.columns) for floor in floors.values()))
    return idle


def _idle_error(entry: BeamEntry, idle: Sequence[Run]) -> InputError:
    labels = ", ".join(run.label for run in idle)
    if not makes_members(entry):
        return InputError(f"along {labels}: {nothing_selected('beam')}")
    return InputError(
        f"along {labels} there are not two supports to span between. Add columns or bearings, give from and to, "
        "or give carried = true after the beams that carry it."
    )


def _beam(draft: Draft[BeamEntry], floor: Floor) -> Beam:
    first, last = draft.nodes
    run = between(first, last)
    dx, dy = np.multiply(run.left, _shift(draft, run, floor)).round(3).tolist()
    grid_line = floor.plan.line_through(first.point, last.point)
    beam = Beam(
        name=draft.name,
        storey=draft.storey.name,
        line=f"{draft.storey.name}-{grid_line.name if grid_line else f'{first.name}_{last.name}'}",
        start=(first.point[0] + dx, first.point[1] + dy),
        end=(last.point[0] + dx, last.point[1] + dy),
        top=draft.storey.level - draft.entry.drop_cm * 10,
        profile=beam_profile(draft.profile, draft.entry.flange_cm),
        carried=draft.entry.carried,
        secondary=draft.entry.secondary,
        rib=draft.entry.rib,
    )
    if not SHORTEST <= beam.length <= LONGEST:
        raise InputError(
            f"{run.label} is {beam.length / 1000:g} m long, not {SHORTEST / 1000:g} to {LONGEST / 1000:g} m. "
            "Give positions in m, and check its supports."
        )
    return beam


def beam_profile(profile: Profile, flange: FlangeTable | None) -> Profile:
    if profile.round:
        raise InputError('a beam cannot be round. Give width x depth: section_cm = "30x50".')
    in_mm = profile.b >= DEEPEST_BEAM / 3 and profile.h >= DEEPEST_BEAM * 2 / 3
    if in_mm or not SHALLOWEST_BEAM <= profile.h <= DEEPEST_BEAM:
        raise InputError(f"{profile.label} is not a likely beam in cm. Write width x depth in cm, as 30x50.")
    if flange is None or not (flange.left or flange.right):
        return profile
    if flange.depth * 10 >= profile.h:
        raise InputError(f"a flange {flange.depth:g} cm deep leaves no web in {profile.label}. Make it thinner.")
    return replace(profile, flange=Flange(flange.depth * 10, flange.left * 10, flange.right * 10))


def _shift(draft: Draft[BeamEntry], run: Run, floor: Floor) -> float:
    """How far the web lies to the left of its points."""
    face = draft.entry.flush
    if face is None:
        shift = float(np.dot(draft.offset, run.left))
        if any(draft.offset) and abs(shift) < 1e-6:
            raise InputError("offset_cm points along the beam, and only an offset across it counts. It is [x, y].")
        return shift
    across = float(np.dot(FACES[face], run.left))
    if abs(across) < 0.1:
        raise InputError(f"a beam in that direction has no {face} side. Name a side across it in flush.")
    side = 1.0 if across > 0 else -1.0
    outward = side * run.left[0], side * run.left[1]
    names = {node.name for node in draft.nodes}
    reaches = [reach(column.upright, outward) for column in floor.columns if column.node.name in names]
    reaches += [
        reach(wall.upright, outward)
        for wall in floor.walls
        if wall.lies_on(run) and not names.isdisjoint(node.name for node in wall.ends)
    ]
    if not reaches:
        raise InputError(f"{run.label} has no column to be flush with. Give offset_cm in place of flush.")
    return side * (min(reaches) - float(np.dot(run.origin, outward)) - draft.profile.b / 2)
