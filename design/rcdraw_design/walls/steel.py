"""The bars of a wall, measured storey by storey."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw_design.checking.anchorage import Pour, developed
from rcdraw_design.checking.checks import Calc
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Cut, Lap, Mask
from rcdraw_design.model.structure import Array, Upright
from rcdraw_design.sections import Section
from rcdraw_design.walls.demand import Shear, WallDemand
from rcdraw_design.walls.placed import Horizontal, Inclined, PlacedWall
from rcdraw_design.walls.strength import Web, base_resistances

SIDES = (-1, 1)
BELOW_TOP = 80.0
"""The most by which vertical bars may stop short of the cover at the top, and still be counted near it."""
SAMPLES = 7


@dataclass(frozen=True, eq=False)
class LiftSteel:
    demand: WallDemand
    placed: PlacedWall
    index: int

    @property
    def upright(self) -> Upright:
        return self.demand.uprights[self.index]

    @property
    def bounds(self) -> Interval:
        return self.upright.bottom, self.upright.top

    @property
    def is_top(self) -> bool:
        return self.index == len(self.demand.uprights) - 1

    @cached_property
    def centre(self) -> Array:
        return self.demand.stack.centre(self.index)

    @cached_property
    def laps(self) -> list[Lap]:
        foot, top = self.bounds
        return [lap for lap in self.placed.laps if foot <= (lap.start + lap.end) / 2 < top]

    @cached_property
    def _thinning(self) -> list[tuple[Lap, float, float]]:
        """The laps with a thinner bar above: each with the anchorage length below, and the ratio of the two areas."""
        bond, sizes = self.demand.code.bond, self.placed.diameters
        full = bond.anchorage(sizes, bond.strength(sizes)).value
        thinning = (lap for lap in self.laps if sizes[lap.second] < sizes[lap.first])
        return [(lap, full[lap.first], (sizes[lap.second] / sizes[lap.first]) ** 2) for lap in thinning]

    @cached_property
    def used(self) -> Mask:
        """The vertical bars that reach into the storey."""
        return (self.placed.extents[:, 0] < self.bounds[1] - 1) & (self.placed.extents[:, 1] > self.bounds[0] + 1)

    def _below_top(self, length: Array) -> float:
        return self.upright.top - self.demand.code.basis.cover - BELOW_TOP - float(length.max(initial=0.0))

    @cached_property
    def enveloped_to(self) -> float:
        """The shifted envelope cannot ask for bars nearer to the top of the wall than their anchorage length."""
        if not self.is_top:
            return np.inf
        bond, sizes = self.demand.code.bond, self.placed.diameters[self.used]
        return self._below_top(np.asarray(bond.anchorage(sizes, bond.strength(sizes)).value))

    @cached_property
    def levels(self) -> Array:
        """The foot, the head, and between them each level at which some bars have just ceased to count."""
        placed, least = self.placed, self.demand.code.bond.least_anchorage(self.placed.diameters)
        foot, head = self.upright.bottom + 1, self.demand.stack.lifts[self.index].soffit - 1
        if self.is_top:
            head = max(min(head, self._below_top(least[self.used])), foot)
        weak = (placed.extents + (least - 1)[:, None] * [1, -1])[~placed.lapped]
        laps = [level for lap in self.laps for level in (lap.start + 1, lap.end - 1)]
        laps += [lap.end - max(full * ratio, least[lap.first]) + 1 for lap, full, ratio in self._thinning]
        between = np.concatenate([weak, laps, [self.enveloped_to]]).round()
        between = np.unique(between[(between > foot) & (between < head)])
        return np.array([foot, *between, head])

    def actions(self, cot: float) -> Array:
        """N, My and Mz, (3, level, case)."""
        demand, read = self.demand, np.append(self.levels[:-1], self.demand.head(self.index))
        enveloped = (self.levels <= max(self.enveloped_to + 1, self.levels[0]))[:, None]
        return np.where(enveloped, demand.actions(self.index, read, cot), demand.actions(self.index, read, None))

    @cached_property
    def cut(self) -> Cut:
        return self.placed.cut(self.levels)

    @cached_property
    def anchored_areas(self) -> Array:
        """A lapped pair counts as its thinner bar, or as what the thicker one below can still carry alone."""
        areas, base, placed = self.cut.areas.copy(), self.demand.base, self.placed
        for lap, full, ratio in self._thinning:
            left, bar = lap.end - self.levels, placed.bars[lap.first]
            least = self.demand.code.bond.least_anchorage(bar.diameter)
            alone = (self.levels >= lap.start) & (left >= max(full * ratio, least))
            areas[alone, lap.first], areas[alone, lap.second] = bar.area * np.minimum(left[alone] / full, 1.0), 0.0
        return areas * developed(self.demand.code, self.placed, self.levels, Pour(base, base, up=0))

    @cached_property
    def bars(self) -> tuple[Array, Array]:
        """Positions about the centre of the section and anchored areas, by level and bar."""
        used = self.cut.present.any(axis=0)
        if not used.any():
            return np.zeros((len(self.levels), 1, 2)), np.zeros((len(self.levels), 1))
        points = np.where(self.cut.present[..., None], self.cut.points - self.centre, 0.0)
        return points[:, used], self.anchored_areas[:, used]

    def section(self, at: int) -> Section:
        return Section(self.upright.profile.outline, self.bars[0][at], self.bars[1][at], self.demand.code.law)

    @cached_property
    def body(self) -> tuple[Array, Array]:
        """Positions in the stack and diameters of the bars, at the highest level where they are fewest."""
        highest = min(self.levels[-1], self._below_top(np.zeros(1)))
        cut = self.placed.cut(np.linspace(highest, self.levels[0], SAMPLES))
        at = int(cut.present.sum(axis=1).argmin())
        return cut.points[at, cut.areas[at] > 0], self.placed.diameters[cut.areas[at] > 0]

    # Edges and web

    @cached_property
    def edge_lengths(self) -> tuple[float, float]:
        """From each end of the wall to the far side of its shortest hoop."""
        lengths = []
        for side, links in zip(SIDES, self.placed.edges, strict=True):
            inner = [side * (k.centre[1] - self.centre[1]) - k.core.h / 2 for k in links.between(*self.bounds).kinds]
            lengths.append(self.upright.profile.h / 2 - float(max(inner, default=self.upright.profile.h / 2)))
        return lengths[0], lengths[1]

    def in_edge(self, end: int, z: Array) -> Mask:
        return SIDES[end] * (z - self.centre[1]) > self.upright.profile.h / 2 - self.edge_lengths[end]

    def edge_bars(self, end: int) -> tuple[Array, Array]:
        points, diameters = self.body
        inside = self.in_edge(end, points[:, 1])
        return points[inside], diameters[inside]

    def edge_steel(self, end: int) -> float:
        return float(np.pi / 4 * (self.edge_bars(end)[1] ** 2).sum())

    @property
    def web_length(self) -> float:
        return self.upright.profile.h - sum(self.edge_lengths)

    @cached_property
    def web_ratio(self) -> float:
        """ρv, as twice that of the weaker face."""
        points, diameters = self.body
        areas = np.pi / 4 * diameters**2 * ~(self.in_edge(0, points[:, 1]) | self.in_edge(1, points[:, 1]))
        face = min(areas[side * (points[:, 0] - self.centre[0]) > 0].sum() for side in SIDES)
        return float(2 * face / (self.upright.profile.b * max(self.web_length, 1.0)))

    def inclined(self) -> list[Inclined]:
        """The bars that cross the joint at its foot."""
        return [bar for bar in self.placed.inclined if bar.low[0] < self.upright.bottom < bar.high[0]]


@dataclass(frozen=True, eq=False)
class WallSteel:
    demand: WallDemand
    placed: PlacedWall

    @cached_property
    def lifts(self) -> list[LiftSteel]:
        return [LiftSteel(self.demand, self.placed, index) for index in range(len(self.demand.uprights))]

    def face_of(self, bar: Horizontal) -> int:
        return int(bar.y > self.lifts[self.demand.lift_at(bar.level)].centre[0])

    @cached_property
    def courses(self) -> list[tuple[Array, Array]]:
        """For each face: the rising levels and the areas of the horizontal bars that cross the middle of the wall."""
        found: list[dict[float, float]] = [defaultdict(float), defaultdict(float)]
        for bar in sorted(self.placed.horizontals, key=lambda bar: bar.level):
            middle, face = self.lifts[self.demand.lift_at(bar.level)].centre[1], found[self.face_of(bar)]
            # The two bars of a lap make one course.
            lapped = bool(face) and bar.level - next(reversed(face)) < 2.5 * bar.diameter
            if bar.extent[0] < middle < bar.extent[1] and bar.level > self.demand.base and not lapped:
                face[bar.level] = bar_area(bar.diameter)
        return [(np.array(list(face)), np.array(list(face.values()))) for face in found]

    def rate(self, index: int) -> float:
        """The least mm² per mm of horizontal bars over the height of a crack, as twice that of the weaker face."""
        lift = self.lifts[index]
        (foot, top), rates = lift.bounds, []
        window = min(self.demand.code.walls.lever * lift.upright.profile.h, top - foot)
        for all_levels, all_areas in self.courses:
            own = (all_levels >= foot) & (all_levels < top)
            levels, total = all_levels[own], np.append(0.0, all_areas[own].cumsum())
            rates.append(total[-1] / (top - foot))
            if len(levels) > 1:
                # Each bar is spread over the height that lies nearer to it than to the next.
                padded = np.pad(levels, 1, "reflect", reflect_type="odd")
                edges = (padded[1:] + padded[:-1]) / 2
                height = min(window, edges[-1] - edges[0])
                starts = np.linspace(edges[0], edges[-1] - height, 2 * SAMPLES)
                rates.append(
                    (np.interp(starts + height, edges, total) - np.interp(starts, edges, total)).min() / height
                )
        return float(2 * min(rates))

    @cached_property
    def base_resistances(self) -> tuple[float, float]:
        """With every bar at its full strength, the inclined ones too."""
        lift = self.lifts[0]
        used, inclined = lift.cut.areas[0] > 0, lift.inclined()
        points = np.vstack([lift.cut.points[0, used], *(bar.at(self.demand.base) for bar in inclined), lift.centre])
        areas = [*lift.cut.areas[0, used], *(bar.area * bar.direction[0] for bar in inclined), 0.0]
        section = Section(lift.upright.profile.outline, points - lift.centre, areas, self.demand.code.law)
        return base_resistances(self.demand, section)

    @cached_property
    def factor(self) -> Calc:
        return self.demand.shear_factor(self.base_resistances[1])

    @cached_property
    def shears(self) -> list[Shear]:
        return self.demand.shears(float(self.factor.value))

    @cached_property
    def webs(self) -> list[Web]:
        return [
            Web(self.demand, lift.index, shear, min(lift.edge_steel(0), lift.edge_steel(1)))
            for lift, shear in zip(self.lifts, self.shears, strict=True)
        ]

    @cached_property
    def cot(self) -> float:
        """Of the flattest struts in any storey, by which the moments are shifted."""
        return max(web.cot(self.rate(web.index)) for web in self.webs)
