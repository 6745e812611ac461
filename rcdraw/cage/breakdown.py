"""Where the steel goes: the mass of each member, split by what required it."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rcdraw.cage.model import LINKS, Bars
from rcdraw.cage.shape import Shape
from rcdraw.cage.takeoff import Entry, takeoff
from rcdraw.cage.wall_survey import survey_host
from rcdraw.model import Design, once_per_design
from rcdraw_design.beams.demand import Hinges, span_demands
from rcdraw_design.causes.beams import SlicedSpan, span_causes
from rcdraw_design.causes.columns import stack_causes
from rcdraw_design.causes.layers import ANCHORAGE, CAUSES, MISSING, ROUNDING, Causes, Records
from rcdraw_design.causes.walls import wall_causes
from rcdraw_design.checking.checks import Check
from rcdraw_design.codes import edition
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.model.context import Context
from rcdraw_design.model.frame import Assembly, Line
from rcdraw_design.model.materials import STEEL_DENSITY
from rcdraw_design.model.placed import Placed
from rcdraw_design.model.structure import Array, Kind, Member
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.placed import PlacedWall
from rcdraw_design.walls.steel import WallSteel


@dataclass(frozen=True)
class Masses:
    """kg for each of `CAUSES`."""

    main: tuple[float, ...]
    links: tuple[float, ...]
    missing: float = 0.0
    """What members that fail a check need and lack."""

    @property
    def by_cause(self) -> dict[str, float]:
        return {cause: main + links for cause, main, links in zip(CAUSES, self.main, self.links, strict=True)}

    @property
    def provided(self) -> float:
        return sum(self.main) + sum(self.links)

    @property
    def required(self) -> float:
        return self.provided - self.main[ROUNDING] - self.links[ROUNDING] + self.missing

    @property
    def surplus(self) -> float:
        """Provided over required."""
        return self.provided / self.required if self.required else 1.0


@dataclass(frozen=True)
class Share:
    member: str
    kind: Kind
    storey: str
    masses: Masses
    passed: bool


@dataclass(frozen=True)
class Breakdown:
    members: tuple[Share, ...]
    """In the order of the takeoff."""

    @property
    def total(self) -> Masses:
        return _summed(self.members)

    @property
    def by_kind(self) -> dict[str, Masses]:
        kinds = sorted({share.kind for share in self.members})
        return {kind: _summed([share for share in self.members if share.kind == kind]) for kind in kinds}


@once_per_design
def breakdown(design: Design) -> Breakdown:
    entries = {entry.member.name: entry for entry in takeoff(design).members}
    found = {share.member: share for share in _shares(design, entries)}
    return Breakdown(tuple(found[name] for name in entries))


def placed_in(design: Design, host: Assembly) -> Placed:
    return design.placed.get(host.name) or survey_host(host, design.cage.by_host.get(host.name, []))


def _shares(design: Design, entries: Mapping[str, Entry]) -> Iterator[Share]:
    project, checks = design.project, defaultdict[str, list[Check]](list)
    context = Context(edition(project.basis), project.frame, project.forces)
    failing, solved = {check.member for check in design.failures}, dict[Hashable, Hinges]()
    for check in design.checks:
        checks[check.member].append(check)
    for name, host in project.frame.assemblies.items():
        bars = design.cage.by_host.get(name, [])
        members: tuple[Member, ...] = host.members
        records = [Records(checks[member.name]) for member in members]
        causes = list(_causes(context, host, placed_in(design, host), records, solved))
        for member, own, links in zip(members, causes, _link_splits(host, bars, causes), strict=True):
            quantities, passed = entries[member.name].quantities, member.name not in failing
            main = _fitted(own.main * STEEL_DENSITY, quantities.main)
            links = _fitted(links * quantities.links, quantities.links)
            missing = 0.0 if passed else float(main[MISSING] + links[MISSING])
            masses = Masses(tuple(main[:MISSING].tolist()), tuple(links[:MISSING].tolist()), missing)
            yield Share(member.name, member.kind, member.storey, masses, passed)


def _causes(
    context: Context, host: Assembly, placed: Placed, records: Sequence[Records], solved: dict[Hashable, Hinges]
) -> Iterable[Causes]:
    if isinstance(host, Line):
        return map(
            span_causes, (SlicedSpan(demand, placed, solved=solved) for demand in span_demands(context, host)), records
        )
    if isinstance(placed, PlacedWall):
        return wall_causes(WallSteel(WallDemand(context, host), placed), records)
    return stack_causes(lift_demands(context, host), placed, records)


def _fitted(parts: Array, mass: float) -> Array:
    """What the takeoff has beyond the steel that runs along the member is in laps, hooks and supports."""
    along = parts[:MISSING].sum()
    fitted = parts * min(mass / along, 1.0) if along else parts.copy()
    fitted[ANCHORAGE] += max(mass - along, 0.0)
    return fitted


def _link_splits(host: Assembly, bars: Sequence[Bars], causes: Sequence[Causes]) -> Array:
    """The bodies of the links of each member as shares of all their mass, (member, cause).

    A link goes with the nearest set. Hoops in the foundation only hold the starters, and count with the hooks.
    """
    splits, groups = np.zeros((len(causes), MISSING + 1)), [group for group in bars if group.role in LINKS]
    sets = np.concatenate([own.x for own in causes])
    if not groups or not len(sets):
        return splits
    order = np.argsort(sets)
    x = (np.concatenate([group.origins for group in groups]) - host.origin) @ host.axes[0]
    masses, bodies = np.repeat([link_masses(group.shape) for group in groups], [g.count for g in groups], axis=0).T
    if not isinstance(host, Line):
        bodies = bodies * (x > host.lifts[0].upright.bottom)
    nearest = order[np.searchsorted((sets[order][1:] + sets[order][:-1]) / 2, x)]
    borders = np.cumsum([len(own.x) for own in causes])[:-1]
    masses, bodies = (np.split(np.bincount(nearest, weights, len(sets)), borders) for weights in (masses, bodies))
    for row, own, mass, body in zip(splits, causes, masses, bodies, strict=True):
        row += own.links @ body / max(mass.sum(), 1e-9)
    return splits


@lru_cache(maxsize=4096)
def link_masses(shape: Shape) -> tuple[float, float]:
    """The mass of a link, and that of its body: once round a hoop, or from hook to hook of a tie."""
    if len(shape.bends) < 2:
        return shape.mass, shape.mass
    if shape.ring:
        return shape.mass, shape.mass * min(math.tau * max(shape.radii) / shape.length, 1.0)
    corner = 45.0 if shape.closed else 0.0
    hooks = sum(
        shape.straights[end] + shape.radii[end] * math.radians(abs(shape.bends[end]) - corner) for end in (0, -1)
    )
    return shape.mass, shape.mass * (1 - hooks / shape.length)


def _summed(shares: Sequence[Share]) -> Masses:
    main, links = (
        tuple(np.sum([getattr(share.masses, role) for share in shares], axis=0).tolist()) for role in ("main", "links")
    )
    return Masses(main, links, sum(share.masses.missing for share in shares))
