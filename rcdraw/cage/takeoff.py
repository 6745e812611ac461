"""Quantities of concrete, formwork and steel, member by member."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rcdraw.cage.model import LINKS, Bars
from rcdraw.model import Design, once_per_design
from rcdraw_design.model.frame import Assembly, Line
from rcdraw_design.model.structure import Array, Member


@dataclass(frozen=True)
class Quantities:
    concrete: float
    """m³"""
    formwork: float
    """m²"""
    main_by_diameter: Mapping[int, float]
    links_by_diameter: Mapping[int, float]
    """kg"""

    @property
    def main(self) -> float:
        return sum(self.main_by_diameter.values())

    @property
    def links(self) -> float:
        return sum(self.links_by_diameter.values())

    @property
    def steel(self) -> float:
        return self.main + self.links

    @property
    def intensity(self) -> float:
        """kg/m³"""
        return self.steel / self.concrete if self.concrete else 0.0

    def of_diameter(self, diameter: int) -> "Quantities":
        """The steel of one diameter, in all of the concrete."""
        main, links = ({diameter: kg.get(diameter, 0.0)} for kg in (self.main_by_diameter, self.links_by_diameter))
        return Quantities(self.concrete, self.formwork, main, links)


@dataclass(frozen=True)
class Entry:
    member: Member
    host: str
    quantities: Quantities


@dataclass(frozen=True)
class Takeoff:
    members: tuple[Entry, ...]
    """Storey by storey, lowest first."""

    @property
    def total(self) -> Quantities:
        return _summed(self.members)

    @property
    def by_kind(self) -> dict[str, Quantities]:
        return dict(sorted(self._grouped(lambda member: member.kind).items()))

    @property
    def by_storey(self) -> dict[str, Quantities]:
        return self._grouped(lambda member: member.storey)

    @property
    def by_diameter(self) -> dict[int, Quantities]:
        total = self.total
        return {size: total.of_diameter(size) for size in sorted({*total.main_by_diameter, *total.links_by_diameter})}

    def _grouped(self, key: Callable[[Member], str]) -> dict[str, Quantities]:
        groups: dict[str, list[Entry]] = defaultdict(list)
        for entry in self.members:
            groups[key(entry.member)].append(entry)
        return {name: _summed(entries) for name, entries in groups.items()}


@once_per_design
def takeoff(design: Design) -> Takeoff:
    storeys = {storey.name: number for number, storey in enumerate(design.project.frame.structure.storeys)}
    return Takeoff(tuple(sorted(_entries(design), key=lambda entry: storeys[entry.member.storey])))


def shares(bars: Bars, host: Assembly) -> Array:
    """The part of each bar's length that lies in each member of its host, (bars, members)."""
    borders = _borders(host, bars.role in LINKS)
    along = bars.shape.points @ (bars.axes @ host.axes[0])
    # Each bar's own view of the borders; what lies exactly on one goes to the member before it.
    limits = borders - ((bars.origins - host.origin) @ host.axes[0])[:, None] + 1e-6
    before = np.ones((bars.count, len(borders) + 2))
    before[:, 0], before[:, 1:-1] = 0.0, limits >= along.max()
    bar, border = np.nonzero((limits > along.min()) & (limits < along.max()))
    if len(bar):
        lengths = np.linalg.norm(np.diff(bars.shape.points, axis=0), axis=1)
        low, extent = np.minimum(along[:-1], along[1:]), np.maximum(np.abs(np.diff(along)), 1e-9)
        before[bar, border + 1] = np.clip((limits[bar, border, None] - low) / extent, 0, 1) @ lengths / lengths.sum()
    return before[:, 1:] - before[:, :-1]


@lru_cache(maxsize=4)
def _borders(host: Assembly, links: bool) -> Array:
    if isinstance(host, Line):
        return np.array([sum(span.right.faces) / 2 for span in host.spans[:-1]])
    # The hoops of a joint stay with the column below, also where a beam stands above the floor.
    return np.array(
        [max([lift.upright.top, *(arm.beam.top for arm in lift.arms if links)]) for lift in host.lifts[:-1]]
    )


def _entries(design: Design) -> Iterator[Entry]:
    solids = {solid.name: solid for solid in design.cage.solids if solid.kind != "stub"}
    for name, host in design.project.frame.assemblies.items():
        masses: dict[tuple[bool, int], Array] = {}
        for bars in design.cage.by_host.get(name, ()):
            key = bars.role in LINKS, bars.shape.diameter
            masses[key] = masses.get(key, 0.0) + bars.shape.mass * shares(bars, host).sum(axis=0)
        members: tuple[Member, ...] = host.members
        for index, member in enumerate(members):
            main, links = (
                {size: float(kg[index]) for (link, size), kg in masses.items() if link == wanted and kg[index] > 0}
                for wanted in (False, True)
            )
            solid = solids[member.name]
            yield Entry(member, name, Quantities(solid.volume / 1e9, solid.formwork / 1e6, main, links))


def _summed(entries: Iterable[Entry]) -> Quantities:
    concrete = formwork = 0.0
    main: dict[int, float] = {}
    links: dict[int, float] = {}
    for part in (entry.quantities for entry in entries):
        concrete, formwork = concrete + part.concrete, formwork + part.formwork
        for total, masses in ((main, part.main_by_diameter), (links, part.links_by_diameter)):
            for diameter, mass in masses.items():
                total[diameter] = total.get(diameter, 0.0) + mass
    return Quantities(concrete, formwork, main, links)
