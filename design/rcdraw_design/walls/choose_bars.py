"""Chooses the vertical bars of a run of storeys: one pattern, with thinner or fewer bars from lap to lap."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rcdraw_design.checking.checks import next_size
from rcdraw_design.choosing.spacing import inner_radius
from rcdraw_design.codes import Edition
from rcdraw_design.model.materials import STEEL_DENSITY, bar_area
from rcdraw_design.model.structure import Array, Profile
from rcdraw_design.sections import Section
from rcdraw_design.sharing import Memo
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.layout import Run, Tier
from rcdraw_design.walls.passage import hindrance
from rcdraw_design.walls.pattern import CLOSEST, CORNER, Edge, Mesh, tie_reach
from rcdraw_design.walls.pinned import RunPins
from rcdraw_design.walls.strength import Bending, governing_bending

BEAM_LAYERS = 190.0
"""The gap that the layers of two crossing beams may force between the hoops of an edge."""
MARGINS = np.array([1.0, 1.004, 1.15])
"""On N, My and Mz: at a lap the bars stand further in."""
CLOSEST_WEB = 100.0
LONGER_EDGES = (1.0, 1.1, 1.25, 1.4, 1.6, 2.0)
CRANK_ROOM = 500.0
STARTER_FOOT = 500.0
SWELLING = 0.1
"""The part of its cost that a web is charged for each lap at which its bars get thicker."""
CLOSEST_ACROSS = 55.0
UNDER_STEP = 250.0
LINK_PITCH = 140.0
"""The usual pitch of hoops, at which a pattern's ties are costed."""
LAP = 50.0
"""The usual length of a lap, in diameters."""
HINDRANCE = 0.05
"""The part of its cost that an edge is charged for each lane that a beam loses."""
MOST_STEPS = 20


def lap_length(code: Edition, diameter: float, factor: float, gap: float = 0.0) -> float:
    return next_size(float(code.bond.lap(diameter, code.bond.strength(diameter), gap, factor).value), 10)


def within_limit(code: Edition, sizes: tuple[int, ...], thickness: float) -> list[int]:
    """The diameters that a wall so thick may have; the thinnest, if it may have none."""
    return sorted(size for size in sizes if size <= code.walls.greatest_bar(thickness).value) or [min(sizes)]


@dataclass(eq=False)
class RunDesigner:
    """It keeps what each tier needs: the area of an edge, and ρv of the web."""

    demand: WallDemand
    lifts: range
    link: int
    reach: int = 0
    """Which of the `LONGER_EDGES`."""
    below: Tier | None = None
    """The top tier of the run below, with which its dowels are lapped."""
    _memo: Memo = field(default_factory=Memo)
    _solved: dict[tuple[object, ...], Bending] = field(default_factory=dict)

    def __post_init__(self) -> None:
        rules = self.code.walls
        self.pins = RunPins.of(self.demand, self.lifts, self.starts)
        self.link = max(self.link, self.pins.link)
        while self.pins.crowd(self._edge_length(self.reach), self.code.basis.cover) and self._lengthen():
            pass
        self.edge_needs = np.zeros(len(self.starts))
        self.web_needs = np.full(len(self.starts), float(rules.least_web_ratio().value))

    @property
    def code(self) -> Edition:
        return self.demand.code

    @property
    def profile(self) -> Profile:
        return self.demand.uprights[self.lifts[0]].profile

    @cached_property
    def edge_sizes(self) -> list[int]:
        code = self.code
        sizes, hoop = within_limit(code, code.basis.wall_diameters, self.profile.b), max(code.basis.link_diameters)
        if any(self.demand.stack.lifts[index].arms for index in self.lifts):
            sizes = [d for d in sizes if code.columns.pitch(d).value >= BEAM_LAYERS] or sizes[-1:]
        return [d for d in sizes if code.columns.least_link_diameter(d, True).value <= hoop] or sizes[:1]

    @cached_property
    def web_sizes(self) -> list[int]:
        """Bars so thick that their laps need hoops are for the edges."""
        sizes = within_limit(self.code, self.code.basis.web_diameters, self.profile.b)
        return [size for size in sizes if self.code.bond.lap_links(size) is None] or sizes[:1]

    @cached_property
    def starts(self) -> list[float]:
        """Of the tiers: at each floor but the foundation, and between floors that are further apart than the stock."""
        demand, uprights = self.demand, [self.demand.uprights[index] for index in self.lifts]
        lap = lap_length(self.code, self.edge_sizes[-1], max(map(demand.anchorage_factor, self.lifts)))
        longest = max(self.code.basis.stock - 2 * lap - STARTER_FOOT, lap + CRANK_ROOM)
        starts = [uprights[0].bottom]
        for upright in uprights:
            for level in np.linspace(upright.bottom, upright.top, math.ceil(upright.length / longest) + 1)[:-1].round():
                if starts[-1] + lap + CRANK_ROOM <= level <= uprights[-1].top - lap - CRANK_ROOM:
                    starts.append(float(level))
        return starts

    @cached_property
    def ends(self) -> list[float]:
        return [*self.starts[1:], self.demand.uprights[self.lifts[-1]].top]

    def need_in_web(self, level: float, ratio: float) -> bool:
        """Ask for that ρv at a level. Returns whether it is more than was asked before."""
        tier = int(np.searchsorted(self.starts, level, side="right")) - 1
        more, self.web_needs[tier] = ratio > self.web_needs[tier] + 1e-9, max(ratio, self.web_needs[tier])
        return bool(more)

    def choose(self, cot: float, lengthen: bool) -> Run:
        """Edge bars are added to the web's until every tier carries its moments."""
        run = self.select()
        for _ in range(MOST_STEPS):
            short = {n: worst for n in range(len(run.tiers)) if (worst := self._bending(run, n, cot)).usage > 1}
            if not short:
                break
            for number, worst in short.items():
                lacking = 1 - 1 / worst.usage
                forces = abs(worst.my) * lacking / self.profile.h, abs(worst.mz) * lacking / self.profile.b
                needed = run.edge_steel(number) + max(*forces, 1e3) / (0.85 * self.code.steel.fyd)
                self.edge_needs[number] = max(needed, self.edge_needs[number])
            previous, run = run, self.select()
            if run == previous:
                # A longer edge takes no more bars than its lowest tier is pinned to.
                if not (
                    lengthen and (self._fill_web(run, max(short)) or (not self.pins.edges[0] and self._lengthen()))
                ):
                    break
                run = self.select()
        return run

    def _fill_web(self, run: Run, number: int) -> bool:
        """Where an edge is full, every web bar carries on."""
        tier = run.tiers[number]
        return tier.thinned and self.need_in_web(tier.start, run.mesh.ratio(tier.web_bar, False))

    def _lengthen(self) -> bool:
        """Make room for more bars, while that leaves a web."""
        if self.reach + 1 == len(LONGER_EDGES) or self._edge_length(self.reach + 1) > 0.4 * self.profile.h:
            return False
        self.reach += 1
        return True

    def _lapped(self, run: Run, number: int) -> tuple[Array, Array]:
        """The bars of a tier at its foot, where a lapped pair counts as its thinner bar."""
        points, diameters = run.bars(number)
        if lower := run.tiers[number - 1] if number else self.below:
            web = slice(2 * run.tiers[number].edge_count, None)
            diameters[web] = np.minimum(diameters[web], lower.web_bar)
        return points, diameters

    def section(self, run: Run, number: int) -> Section:
        points, diameters = self._lapped(run, number)
        return Section(self.profile.outline, points, np.pi / 4 * diameters**2, self.code.law)

    def _bending(self, run: Run, number: int, cot: float) -> Bending:
        points, diameters = self._lapped(run, number)
        key = number, cot, points.tobytes(), diameters.tobytes()
        if key not in self._solved:
            actions = self._actions(number, cot).reshape(3, 1, -1)
            areas = np.pi / 4 * diameters**2
            self._solved[key] = governing_bending(self.profile, points[None], areas[None], self.code.law, actions)
        return self._solved[key]

    def _actions(self, number: int, cot: float) -> Array:
        demand, parts = self.demand, []
        for index in self.lifts:
            low = max(self.starts[number], demand.uprights[index].bottom) + 1
            if low < (high := min(self.ends[number], demand.head(index))):
                if self.below and number == 0 and index == self.lifts[0]:
                    # Its dowels carry the wall from where their lap begins, under the step.
                    low -= lap_length(self.code, self.below.edge_bar, demand.anchorage_factor(index)) + UNDER_STEP
                parts.append(demand.actions(index, np.linspace(low, high, 3), cot))
        return np.hstack(parts) * MARGINS[:, None, None]

    # Patterns

    def select(self) -> Run:
        """The least steel that gives each tier what it needs, or comes nearest to that."""
        options = [(*self._edge_tiers(edge), edge) for edge in self._edges(self.link, self.reach)]
        _, edges, edge = min(options, key=lambda option: option[0])
        edge = replace(edge, bend=max(edge.bend, edges[0][0] + 2.0))
        meshes = [(*self._web_tiers(mesh), mesh) for mesh in self._meshes(edge)]
        _, webs, mesh = min(meshes, key=lambda option: option[0])
        tiers = (Tier(start, *bars, *web) for start, bars, web in zip(self.starts, edges, webs, strict=True))
        return Run(self.lifts, mesh, tuple(tiers))

    def _edge_length(self, reach: int) -> float:
        least = self.code.walls.edge_length(self.profile.h, self.profile.b).value
        return self.pins.length or next_size(LONGER_EDGES[reach] * least, 10)

    def _edges(self, link: int, reach: int) -> list[Edge]:
        if (link, reach) not in self._patterns:
            plain = Edge(
                self.profile, self.code.basis.cover, link, inner_radius(link), self._edge_length(reach), (2, 2)
            )
            span = plain.along[1] - plain.along[0] - 2 * CORNER
            rows = range(int(span // 300) + 2, max(int(span // CLOSEST), 1) + 2)
            found: list[Edge] = []
            for across in range(2, max(int(2 * (plain.half - CORNER) // CLOSEST_ACROSS), 1) + 2):
                tried = [replace(plain, counts=(across, n), every=e) for n in rows for e in (1, 2) if n > 2 or e == 1]
                if found := [edge for edge in tried if self._is_allowed(edge)]:
                    break
            self._patterns[link, reach] = self.pins.patterns(
                plain, found or tried[-2:-1] or tried or [plain], self._is_allowed
            )
        return self._patterns[link, reach]

    @cached_property
    def _patterns(self) -> dict[tuple[int, int], list[Edge]]:
        return {}

    def _is_allowed(self, edge: Edge) -> bool:
        limits = self.code.walls.holding(edge.holding(self.edge_sizes[0], edge.count))
        thinned = self.code.walls.holding(edge.holding(self.edge_sizes[0], edge.fewest))
        return all(found.value <= limit.value - 0.05 * (found.symbol == "i") for _, found, limit in limits + thinned)

    def _sizes_for(self, edge: Edge) -> list[int]:
        """Those for which some hoop is thick enough, and finds room."""
        if edge not in self._sizes:
            least, hoops = self.code.columns.least_link_diameter, self.code.basis.link_diameters
            self._sizes[edge] = [
                size
                for size in self.edge_sizes
                if any(link >= least(size, True).value and edge.admits(link, size) for link in hoops)
            ]
        return self._sizes[edge]

    @cached_property
    def _sizes(self) -> dict[Edge, list[int]]:
        return {}

    def _edge_tiers(self, edge: Edge) -> tuple[tuple[float, float], list[tuple[int, int]]]:
        """What is lacking and what it costs; then the diameter and the count for each tier."""
        rules, length, thickness = self.code.walls, edge.length + edge.link / 2, self.profile.b
        least = [
            rules.least_edge_steel(length, thickness, self.demand.is_critical(self.demand.lift_at(start + 1)))
            for start in self.starts
        ]
        needs = _carried_down(np.maximum(self.edge_needs, [calc.value for calc in least]))
        most, sizes = rules.greatest_edge_steel(edge.length, thickness).value, self._sizes_for(edge)
        counts = range(edge.fewest, edge.count + 1, 2)
        tried = {*(sizes or self.edge_sizes), *(bars[1] for bars in self.pins.edges if bars)}
        options = sorted((count * bar_area(size), size, count) for size in tried for count in counts)
        thickest = self.below.edge_bar if self.below else math.inf
        options = [option for option in options if option[0] <= most and option[1] <= thickest] or options[:1]
        chosen, lacking, cost = [], 0.0 if sizes else most, 0.0
        for number, (need, start, end) in enumerate(zip(needs, self.starts, self.ends, strict=True)):
            own = options
            if pinned := next(filter(None, self.pins.edges[number:]), None):
                # Under pinned bars there are at least as many, and as thick.
                exact = (pinned[0] * bar_area(pinned[1]), pinned[1], pinned[0])
                fuller = [option for option in options if option[1] >= pinned[1] and option[2] >= pinned[0]]
                own = [exact] if self.pins.edges[number] else fuller or [exact]
            area, size, count = next((o for o in own if o[0] >= need), own[-1])
            options = [o for o in options if o[1] <= size and o[2] <= count] or [(area, size, count)]
            chosen.append((size, count))
            lacking += max(need - area, 0.0)
            cost += count * self._bar_price(size, end - start)
        hoops = self.code.basis.prices.links(edge.tied.sum() * 2 * edge.half * bar_area(8), 8, edge.tied.sum())
        cost += hoops * (self.ends[-1] - self.starts[0]) / LINK_PITCH
        return (round(lacking), (cost + self._variety(chosen)) * self._hindering(edge)), chosen

    def _hindering(self, edge: Edge) -> float:
        return self._memo.recall(edge, lambda: 1 + HINDRANCE * hindrance(self.demand, self.lifts, edge))

    def _bar_price(self, size: int, height: float) -> float:
        return STEEL_DENSITY * bar_area(size) * (height + LAP * size) + self.code.basis.prices.bar

    def _variety(self, tiers: Sequence[tuple[int, object]]) -> float:
        prices = self.code.basis.prices
        return (prices.diameter + prices.mark) * len({size for size, _ in tiers})

    def _meshes(self, edge: Edge) -> Iterator[Mesh]:
        tie, widest = min(self.code.basis.link_diameters), self.code.walls.web_pitch().value
        stagger = 2 * math.ceil((3 * tie + self.web_sizes[-1] / 2 + 1) / 2)
        closest = stagger + tie_reach(2 * edge.half, tie) + self.web_sizes[-1]
        allowed = map(float, self.code.basis.wall_pitches)
        pitches = [pitch for pitch in allowed if max(closest, CLOSEST_WEB) <= pitch <= widest] or [widest]
        pinned = [web[1] for web in self.pins.webs if web]
        return (Mesh(edge, pitch, stagger) for pitch in pinned[:1] or pitches)

    def _web_tiers(self, mesh: Mesh) -> tuple[tuple[float, float], list[tuple[int, bool]]]:
        """Every second bar may stop at some lap, and none starts again above it."""
        count, options = len(self.starts), []
        sizes = {*self.web_sizes, *(web[0] for web in self.pins.webs if web)}
        ratios = {(size, thinned): mesh.ratio(size, thinned) for size in sizes for thinned in (False, True)}
        pinned = {number: web[1] > mesh.pitch for number, web in enumerate(self.pins.webs) if web}
        first = 1 if 2 * mesh.pitch <= self.code.walls.web_pitch().value or any(pinned.values()) else count
        for whole in range(first, count + 1):
            if any(thinned != (number >= whole) for number, thinned in pinned.items()):
                continue
            chosen, lacking, cost = [], 0.0, 0.0
            for number, (need, start, end) in enumerate(zip(self.web_needs, self.starts, self.ends, strict=True)):
                thinned = number >= whole
                size = next((size for size in self.web_sizes if ratios[size, thinned] >= need), self.web_sizes[-1])
                size = web[0] if (web := self.pins.webs[number]) else size
                chosen.append((size, thinned))
                lacking += max(need - ratios[size, thinned], 0.0)
                bars = ratios[size, thinned] * 2 * mesh.edge.along[0] * self.profile.b / bar_area(size)
                cost += bars * self._bar_price(size, end - start)
            swelling = sum(upper > lower for (lower, _), (upper, _) in itertools.pairwise(chosen))
            options.append(((round(lacking, 6), cost * (1 + SWELLING * swelling) + self._variety(chosen)), chosen))
        return min(options)


def _carried_down(needs: Array) -> Array:
    """No tier has less than one above it."""
    return np.maximum.accumulate(needs[::-1])[::-1]
