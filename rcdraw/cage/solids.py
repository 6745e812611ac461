"""The concrete of a frame, shared out among its members so that none is counted twice."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
import shapely

from rcdraw.cage.model import Prism, Solid
from rcdraw.cage.prisms import GRID, contact_areas, disjoint, polygons
from rcdraw_design.model.frame import Assembly, Frame, Interval, Line, Span, Stack, Support
from rcdraw_design.model.structure import Array, Profile

BEARING_DEPTH = 300.0
"""Of the stub that shows a bearing."""

Piece = tuple[str, Prism]
"""Concrete, with the name of the member that claims it."""


@dataclass(frozen=True, eq=False)
class _Run:
    """A span, with the stretch of its line that its concrete takes up."""

    line: Line
    span: Span
    extent: Interval

    def plan(self, along: Interval, across: Interval | None = None) -> Array:
        """A rectangle in the world; `across` is measured from the middle of the web, and is the web by default."""
        half = self.span.beam.profile.b / 2
        return _rectangle(along, across or (-half, half), self.span.offset) @ self.line.axes[:2, :2] + self.origin

    @property
    def origin(self) -> Array:
        return self.line.origin[:2]


def solids(frame: Frame, footings: Mapping[str, tuple[float, float]]) -> tuple[Solid, ...]:
    """Uprights, beams, then stubs. `footings` has the depth and the margin of the stub under each founded stack."""
    runs = _by_precedence([run for line in frame.lines for run in _runs(line, frame)])
    claims = [(u.name, Prism(u.footprint, u.bottom, u.top)) for stack in frame.stacks for u in stack.members]
    whole = len(claims)
    claims += [*map(_web, runs), *_corners(runs), *(piece for run in runs for piece in _flanges(run))]
    prisms: dict[str, list[Prism]] = defaultdict(list)
    for (name, _), parts in zip(claims, disjoint([prism for _, prism in claims], whole), strict=True):
        prisms[name] += parts
    stubs = [_footing(stack, *footings[stack.name]) for stack in frame.stacks if stack.name in footings]
    stubs += _bearings(runs)
    assemblies: list[Assembly] = [*frame.stacks, *frame.lines]
    members = [(assembly.name, member) for assembly in assemblies for member in assembly.members]
    formwork = _formwork([(host, prisms[member.name]) for host, member in members], stubs)
    return (
        *(
            Solid(m.name, m.kind, host, m.storey, tuple(prisms[m.name]), _volume(prisms[m.name]), area)
            for (host, m), area in zip(members, formwork, strict=True)
        ),
        *stubs,
    )


def _rectangle(along: Interval, across: Interval, offset: float = 0.0) -> Array:
    (x0, x1), (y0, y1) = along, (across[0] + offset, across[1] + offset)
    return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], dtype=float)


def _runs(line: Line, frame: Frame) -> Iterator[_Run]:
    first, last = line.spans[0], line.spans[-1]
    cuts = [
        min(_far_end(first.left, 0, first.start, frame), first.faces[0]),
        *(sum(support.faces) / 2 for support in line.supports[1:-1]),
        max(_far_end(last.right, 1, last.end, frame), last.faces[1]),
    ]
    return (_Run(line, span, extent) for span, extent in zip(line.spans, pairwise(cuts), strict=True))


def _far_end(support: Support, side: int, own_end: float, frame: Frame) -> float:
    """Where the concrete of a line stops: at the far face, except that it does not run the length of a wall."""
    if support.kind == "wall":
        wall = frame.structure.members[support.name].profile
        if support.faces[1] - support.faces[0] > max(wall.h / 2, 3 * wall.b):
            return min(max(own_end, support.faces[0]), support.faces[1])
    return support.faces[side]


def _by_precedence(runs: Sequence[_Run]) -> list[_Run]:
    """In the order in which they claim shared concrete: carriers before what they carry, then the deeper, the wider."""
    spans = {run.span.beam.name: run.span for run in runs}

    def tier(span: Span, above: frozenset[str] = frozenset()) -> int:
        carriers = [s.name for s in (span.left, span.right) if s.kind == "beam" and s.name not in above]
        return max((1 + tier(spans[name], above | {name}) for name in carriers), default=0)

    return sorted(runs, key=lambda run: (tier(run.span), -run.span.beam.profile.h, -run.span.beam.profile.b))


def _web(run: _Run) -> Piece:
    beam = run.span.beam
    return beam.name, Prism(run.plan(run.extent), beam.bottom, beam.top)


def _flanges(run: _Run) -> Iterator[Piece]:
    beam = run.span.beam
    if flange := beam.profile.flange:
        left, right = (flange.right, flange.left) if run.span.flipped else (flange.left, flange.right)
        half = beam.profile.b / 2
        for across in ((half, half + left), (-half - right, -half)):
            if across[1] > across[0]:
                yield beam.name, Prism(run.plan(run.extent, across), beam.top - flange.depth, beam.top)


def _corners(runs: Sequence[_Run]) -> Iterator[Piece]:
    """Where two lines end at one upright, the concrete that both webs would cover if they ran on."""
    ends: dict[str, list[tuple[_Run, Support]]] = defaultdict(list)
    for run in runs:
        for support, outermost in ((run.span.left, run.line.spans[0]), (run.span.right, run.line.spans[-1])):
            if support.rigid and run.span is outermost:
                ends[support.name].append((run, support))
    for meeting in ends.values():
        for (first, on_first), (second, on_second) in combinations(meeting, 2):
            a, b = first.span.beam, second.span.beam
            bottom, top = max(a.bottom, b.bottom), min(a.top, b.top)
            if top <= bottom or abs(first.line.axes[0] @ second.line.axes[1]) < 0.1:
                continue
            beyond = [_beyond(first, on_first, b.profile), _beyond(second, on_second, a.profile)]
            corner = shapely.intersection(*beyond, grid_size=GRID)
            if corner.area > 1:
                outline = shapely.get_coordinates(corner.convex_hull)[:0:-1]
                yield a.name, Prism(outline, bottom, top)


def _beyond(run: _Run, support: Support, other: Profile) -> shapely.Polygon:
    """The web past the end of its line, as far as another web could reach."""
    start, end = run.extent
    return shapely.Polygon(run.plan((start - other.b, start) if support is run.span.left else (end, end + other.b)))


def _footing(stack: Stack, depth: float, margin: float) -> Solid:
    foot = stack.members[0]
    y, z = foot.profile.b / 2 + margin, foot.profile.h / 2 + margin
    prism = Prism(_rectangle((-y, y), (-z, z)) @ foot.plan_axes + foot.centre, foot.bottom - depth, foot.bottom)
    return Solid(f"{stack.name}/F", "stub", stack.name, foot.storey, (prism,), _volume([prism]), 0.0)


def _bearings(runs: Sequence[_Run]) -> Iterator[Solid]:
    """A stub under each end that lies on a bearing, up to the soffit of its own span."""
    found: dict[tuple[Line, int], list[tuple[Array, float]]] = defaultdict(list)
    for run in runs:
        stretches = (run.extent[0], run.span.faces[0]), (run.span.faces[1], run.extent[1])
        for support, along in zip((run.span.left, run.span.right), stretches, strict=True):
            if support.kind == "bearing":
                found[run.line, run.line.supports.index(support) + 1].append((run.plan(along), run.span.beam.bottom))
    for (line, number), seats in found.items():
        bottom = min(soffit for _, soffit in seats) - BEARING_DEPTH
        prisms = tuple(Prism(outline, bottom, soffit) for outline, soffit in seats)
        yield Solid(f"{line.name}/S{number}", "stub", line.name, line.storey, prisms, _volume(prisms), 0.0)


def _volume(prisms: Sequence[Prism]) -> float:
    volume = 0.0
    for prism in prisms:
        corners = (prism.outline - prism.outline[0]).tolist()
        volume += sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise(corners)) / 2 * (prism.top - prism.bottom)
    return volume


def _formwork(members: Sequence[tuple[str, Sequence[Prism]]], stubs: Sequence[Solid]) -> list[float]:
    """For each member, given as its host and its prisms."""
    groups = [*members, *((stub.host, stub.prisms) for stub in stubs)]
    prisms = [prism for _, own in groups for prism in own]
    if not prisms:
        return []
    owner = np.repeat(np.arange(len(groups)), [len(own) for _, own in groups])
    hosts = np.unique([host for host, _ in groups], return_inverse=True)[1][owner]
    plans = polygons(prisms)
    areas = shapely.area(plans) + shapely.length(plans) * [prism.top - prism.bottom for prism in prisms]
    touched, touching, shared = contact_areas(prisms, plans)
    # Stubs may overlap, so each counts only against its own host.
    counts = (owner[touching] < len(members)) | (hosts[touched] == hosts[touching])
    areas -= np.bincount(touched[counts], shared[counts], len(prisms))
    return list(np.bincount(owner, areas, len(groups))[: len(members)].tolist())
