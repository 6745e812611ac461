"""Chooses the bars of a wall: the web for shear, the edges for bending, and then more web or an X for sliding."""

import itertools
import math

import numpy as np

from rcdraw_design.checking.checks import next_size
from rcdraw_design.model.materials import bar_area
from rcdraw_design.sections import Section
from rcdraw_design.walls.choose_bars import RunDesigner
from rcdraw_design.walls.choose_links import LinkDesigner
from rcdraw_design.walls.demand import Shear, WallDemand
from rcdraw_design.walls.layout import Cross, LiftLinks, Run, WallLayout
from rcdraw_design.walls.strength import Joint, Web, base_resistances

MOST_ROUNDS = 20
MARGIN = 1.002
MOST_WEB = 0.01
"""Beyond this ρv, a joint that still slides gets inclined bars."""
ANGLES = np.radians([45.0, 50, 55, 60, 65, 70, 75])
CROSS_PITCHES = (100.0, 70.0)
BESIDE_HOOP = 40.0


def choose_wall(demand: WallDemand) -> WallLayout:
    return _Designer(demand).layout()


class _Designer:
    def __init__(self, demand: WallDemand) -> None:
        self.demand, self.code = demand, demand.code
        link = max(min(demand.code.basis.link_diameters), min(demand.code.basis.web_diameters))
        self.runs = [RunDesigner(demand, lifts, link) for lifts in demand.runs]

    def layout(self) -> WallLayout:
        """A stronger base draws more shear, which may ask for more steel: the rounds end when it does not."""
        demand = self.demand
        factor = float(demand.shear_factor(demand.base_moment).value)
        for _ in range(MOST_ROUNDS):
            shears = demand.shears(factor)
            cot = self._mesh(shears)
            runs = self._choose(cot, lengthen=False)
            crosses = [cross for index, shear in enumerate(shears) if (cross := self._hold(runs, index, shear))]
            runs = self._choose(cot, lengthen=True)
            weakest, strongest = base_resistances(demand, self._base(runs[0], crosses))
            links = [self._links(runs, index, shear, weakest) for index, shear in enumerate(shears)]
            layout = WallLayout(demand, tuple(runs), tuple(links), tuple(crosses), factor)
            found = float(demand.shear_factor(MARGIN * strongest).value)
            if not self._learn(layout, shears) and found <= factor:
                break
            factor = max(factor, found)
        return layout

    def _choose(self, cot: float, lengthen: bool) -> list[Run]:
        runs: list[Run] = []
        for designer in self.runs:
            designer.below = runs[-1].tiers[-1] if runs else None
            runs.append(designer.choose(cot, lengthen))
        return runs

    def _mesh(self, shears: list[Shear]) -> float:
        """Give the web of a truss as much vertical steel as horizontal. Returns cot θ of the flattest struts."""
        webs = [Web(self.demand, index, shear, 0.0) for index, shear in enumerate(shears)]
        for web, upright in zip(webs, self.demand.uprights, strict=True):
            if web.ordinary:
                self.runs[self._place(web.index)].need_in_web(upright.bottom + 1, web.rate_needed / upright.profile.b)
        return max(web.cot(web.rate_needed) for web in webs)

    def _place(self, index: int) -> int:
        return next(number for number, designer in enumerate(self.runs) if index in designer.lifts)

    def _web(self, run: Run, index: int, shear: Shear) -> Web:
        return Web(self.demand, index, shear, run.edge_steel(run.tier_at(self.demand.uprights[index].top - 1)))

    def _links(self, runs: list[Run], index: int, shear: Shear, base_resistance: float) -> LiftLinks:
        place = self._place(index)
        stepped = index == runs[place].lifts[-1] and place + 1 < len(runs)
        dowel = runs[place + 1].tiers[0].edge_bar if stepped else 0
        return LinkDesigner(self._web(runs[place], index, shear), runs[place], base_resistance, dowel).choose()

    def _learn(self, layout: WallLayout, shears: list[Shear]) -> bool:
        """Whether the hoops and horizontal bars ask for more room or for more vertical bars."""
        changed = False
        for index, (links, upright) in enumerate(zip(layout.lifts, self.demand.uprights, strict=True)):
            designer, run = self.runs[self._place(index)], layout.run_of(index)
            if max(links.hoop, links.bar) > designer.link:
                designer.link, changed = max(links.hoop, links.bar), True
            # Between the bars of a beam there may be two more.
            rate = links.rate * (MARGIN + 2 * links.pitch / upright.length * bool(self.demand.stack.lifts[index].arms))
            if least := self._web(run, index, shears[index]).least_vertical(rate):
                more = designer.need_in_web(upright.top - 1, least.value)
                if more and least.value > run.web_ratio(run.tier_at(upright.top - 1)):
                    # The edges can give up what the web gains, or the base would draw ever more shear.
                    designer.edge_needs[:], changed = 0.0, True
        return changed

    def _base(self, run: Run, crosses: list[Cross]) -> Section:
        section = self.runs[0].section(run, 0)
        points, areas = section.bars.tolist(), section.areas.tolist()
        for cross in (cross for cross in crosses if cross.lift == 0):
            points += [(0.0, side * z) for z in cross.crossings for side in (-1, 1)]
            areas += [bar_area(cross.diameter) * math.sin(cross.angle)] * 2 * len(cross.crossings)
        return Section(section.outline, points, areas, section.law)

    # Sliding

    def _hold(self, runs: list[Run], index: int, shear: Shear) -> Cross | None:
        """Raise the web until the joint under a storey holds. Returns the inclined bars, if it needs any."""
        demand, rules, place = self.demand, self.code.walls, self._place(index)
        pinned = demand.context.pins.wall(demand.uprights[index].name).inclined
        given = self._cross(index, runs, 0.0, []) if pinned and pinned[0] else None
        if not demand.may_slide(index):
            return given
        designer, run, level = self.runs[place], runs[place], demand.uprights[index].bottom + 1
        shears, number, critical = MARGIN * shear.cases[demand.seismic], run.tier_at(level), demand.is_critical(index)
        least = float(rules.least_inclined(shears.max()).value) if critical and not demand.slender else 0.0
        steel = self.code.steel.fyd * given.sideways_area if given else 0.0
        while True:
            joint = Joint(demand, index, designer.section(run, number))
            lacking = float((shears - joint.resistance(max(least, steel)).value).max())
            strained = critical and joint.strains_web(run.edge.length)
            needed = float(rules.least_web_ratio(strained).value)
            if lacking > 0:
                # Dowel action grows in step with the steel, and friction by up to as much again.
                gain = 2 * rules.dowel_resistance(2 * run.edge.along[0] * run.edge.profile.b).value
                needed = max(needed, min(run.web_ratio(number) + lacking / gain, MOST_WEB))
            if needed <= run.web_ratio(number) or not designer.need_in_web(level, needed):
                break
            if number:
                designer.need_in_web(level - 2, needed)
            run = runs[place] = designer.select()
        force = least + max(lacking, 0.0)
        return self._cross(index, runs, force, designer.edge_sizes) if force > 0 and not pinned else given

    def _cross(self, index: int, runs: list[Run], force: float, sizes: list[int]) -> Cross:
        """The flattest X that stays between the edges; failing that, the strongest."""
        demand, code, run, options = self.demand, self.code, runs[self._place(index)], []
        upright = demand.uprights[index]
        reach = code.walls.inclined_reach(upright.profile.h, demand.uprights[-1].top - upright.bottom).value
        room = math.inf
        for other in range(max(index - 1, 0), demand.lift_at(upright.bottom + reach) + 1):
            edge, offset = runs[self._place(other)].edge, demand.stack.centre(other)[1] - demand.stack.centre(index)[1]
            room = min(room, edge.along[0] - edge.link - BESIDE_HOOP - abs(float(offset)))
        sizes = [size for size in sizes if size + 1 < run.edge.half - run.tiers[0].web_bar] or sizes[:1]
        pins = demand.context.pins.wall(upright.name)
        for pitch, angle in itertools.product(CROSS_PITCHES, [pins.angle] if pins.angle else ANGLES.tolist()):
            for size in [pins.inclined[1]] if pins.inclined else sizes:
                below = next_size(code.bond.anchorage(size, code.bond.strength(size)).value + 1)
                above = max(next_size(reach / math.sin(angle) + 1), below)
                first, last = below * math.cos(angle) - room, room - above * math.cos(angle)
                if index == 0:
                    # In the foundation it can pass between the starters of an edge.
                    first = max(first - run.edge.length, -room)
                wanted = math.ceil(force / code.walls.inclined_resistance(2 * bar_area(size), math.cos(angle)).value)
                wanted = pins.inclined[0] if pins.inclined else wanted
                count = min(wanted, max(int((last - first) // pitch) + 1, 1))
                # As near the middle as they can be, where they add least to the strength in bending.
                half = (count - 1) * pitch / 2
                middle = min(max(0.0, first + half), last - half) // 10 * 10
                crossings = tuple((middle - half + pitch * np.arange(count)).tolist())
                cross = Cross(index, size, angle, crossings, below, above)
                lacking = force - code.steel.fyd * cross.sideways_area if count < wanted else 0.0
                lacking = wanted - count if pins.inclined else lacking
                options.append((last < first, lacking, count * (bar_area(size) + 25) * (below + above), cross))
        return min(options, key=lambda option: option[:3])[-1]
