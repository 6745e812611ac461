"""Chooses the hoops and the horizontal bars of one storey together, as they must lie at different heights."""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property

from rcdraw_design.checking.checks import ratios
from rcdraw_design.choosing.spacing import crowding
from rcdraw_design.model.materials import STEEL_DENSITY, bar_area
from rcdraw_design.model.pins import WallPins
from rcdraw_design.walls.choose_bars import lap_length, within_limit
from rcdraw_design.walls.confinement import Confinement
from rcdraw_design.walls.layout import LiftLinks, Run
from rcdraw_design.walls.strength import Web

WIDEST_HOOPS, CLOSEST_BARS = 250, 75
BEAM_MARGIN = 1.02
"""The bars of a beam push some horizontal bars aside."""
PAST_LAP = 100.0
CLEARANCE = 2.0


def course_depth(run: Run, bar: int, stock: float) -> float:
    """The height that a pair of horizontal bars takes: more where one must pass above another."""
    return bar * (1 + (not run.edge.hooks_fit or run.edge.profile.h + 40 * bar > stock))


@dataclass(frozen=True, eq=False)
class LinkDesigner:
    web: Web
    run: Run
    base_resistance: float
    dowel: int
    """The thickest bar that comes down into the storey from a different section; 0 if none does."""

    @property
    def _pins(self) -> WallPins:
        return self.web.demand.context.pins.wall(self.web.demand.uprights[self.web.index].name)

    def _pitches(self, closest: float, widest: float) -> list[int]:
        """Widest first; all that the engineer allows, if none is within those bounds."""
        allowed = self.web.demand.code.basis.wall_pitches[::-1]
        return [pitch for pitch in allowed if closest <= pitch <= widest] or list(allowed)

    @cached_property
    def _tiers(self) -> range:
        upright = self.web.demand.uprights[self.web.index]
        return range(self.run.tier_at(upright.bottom + 1), self.run.tier_at(upright.top - 1) + 1)

    @cached_property
    def _lapped(self) -> tuple[int, float]:
        """The thickest bar that is lapped in the storey, and the level that the laps reach."""
        demand, run, index = self.web.demand, self.run, self.web.index
        upright, factor = demand.uprights[index], demand.anchorage_factor(index)
        laps = [(0, upright.bottom)]
        for number, tier in enumerate(run.tiers):
            size = run.tiers[max(number - 1, 0)].edge_bar
            end = tier.start + lap_length(demand.code, size, factor, 0 if number else 4 * size) + PAST_LAP
            if tier.start > demand.base and tier.start < upright.top and end > upright.bottom:
                laps.append((size, end))
        if self.dowel:
            laps.append((max(self.dowel, run.tiers[-1].edge_bar), upright.top))
        return max(size for size, _ in laps), max(end for _, end in laps)

    def _hoops(self, link: int, critical: bool) -> dict[int, int]:
        """How many rules each pitch breaks."""
        run, tiers = self.run, [self.run.tiers[number] for number in self._tiers]
        bars = tiers[-1].edge_bar, tiers[0].edge_bar
        # The web is measured to the axis of the hoops.
        ratio = run.web_ratio(self._tiers[0]) / (1 - link / 2 / run.edge.along[0])
        edge = Confinement(self.web.demand, self.web.index, bars, ratio, 0.99 * self.base_resistance)
        core, holding = run.edge.core(link), run.edge.holding(bars[0], tiers[-1].edge_count)
        return {
            pitch: sum(
                bool(ratios(needed.value * (1 + 0.01 * (unit == "" and needed.symbol != "n")), given.value) > 1)
                for _, needed, given, unit in edge.conditions(critical, core, link, holding, pitch)
                if needed and given
            )
            for pitch in {*self._pitches(0, WIDEST_HOOPS), *(round(pitch) for pitch in self._pins.pitches if pitch)}
        }

    @cached_property
    def _lap_needs(self) -> tuple[float, float, float]:
        """The length of a third of a lap, the steel that must cross it, and the widest pitch of that."""
        code, (size, _) = self.web.demand.code, self._lapped
        area, widest = code.bond.lap_links(size), code.bond.lap_pitch(size)
        return (
            lap_length(code, size, 1.0) / 3 if size else 0.0,
            area.value if area else 0.0,
            widest.value if widest else math.inf,
        )

    def _holds_laps(self, link: int, pitch: int, bar: int, spacing: int) -> bool:
        third, area, widest = self._lap_needs
        return pitch <= widest and third // pitch * bar_area(link) + third // spacing * bar_area(bar) >= area

    def choose(self) -> LiftLinks:
        demand, index, edge = self.web.demand, self.web.index, self.run.edge
        code, upright, critical = demand.code, demand.uprights[index], demand.is_critical(index)
        needed = self.web.rate_needed * (BEAM_MARGIN if demand.stack.lifts[index].arms else 1.0)
        hinge = upright.top if demand.critical_zone[1] >= demand.stack.lifts[index].soffit else demand.critical_zone[1]
        until = min(max(self._lapped[1], hinge if critical else -math.inf), upright.top)
        links = sorted(code.basis.link_diameters)
        links = [d for d in links if edge.admits(d, self.run.tiers[self._tiers[0]].edge_bar)] or links[:1]
        bars, options = within_limit(code, code.basis.web_diameters, edge.profile.b), []
        bars = [bar for bar in bars if edge.takes_hooks(bar, self.run.tiers[0].edge_bar)] or bars[:1]
        pins, courses = self._pins, list(itertools.product(bars, self._pitches(CLOSEST_BARS, math.inf)))
        prices, pitches = code.basis.prices, self._pitches(0, WIDEST_HOOPS)
        courses = [(pins.horizontal[0], round(pins.horizontal[1]))] if pins.horizontal else courses
        denser, sparser = ((round(pitch),) if pitch else () for pitch in pins.pitches)
        for link in [pins.hoop] if pins.hoop else links:
            lower, upper = self._hoops(link, critical), self._hoops(link, False)
            steel = 2 * prices.links(edge.core(link).steel, link, edge.tied.sum())
            for bar, spacing in courses:
                lacking = round(max(1 - 2 * bar_area(bar) / spacing / needed, 0.0), 4)
                module = sum(edge.set_depths(link)) + course_depth(self.run, bar, code.basis.stock) + CLEARANCE
                # In a short web, as much vertical steel comes with it.
                area = bar_area(bar) * (1 if self.web.ratio is None else 2)
                one = STEEL_DENSITY * area * edge.profile.h + prices.bar / 2 + prices.bends(2, bar)
                cost = 2 * one * upright.length / spacing * crowding(spacing)
                fitting = [pitch for pitch in pitches if math.gcd(pitch, spacing) >= module]
                # Pitches that are pinned, or few, may share no module. The horizontal bars then give way to the hoops.
                for dense in denser or fitting or pitches:
                    wider = [p for p in pitches if p > dense and math.gcd(p, dense, spacing) >= module]
                    sparse = next((p for p in wider if not upper[p] and upright.top - until > 3 * p), dense)
                    sparse = sparser[0] if sparser else sparse
                    sets = (until - upright.bottom) / dense + (upright.top - until) / sparse
                    dense = dense if until > upright.bottom else sparse
                    unmet = lower[dense] + (not self._holds_laps(link, dense, bar, spacing))
                    unmet += math.gcd(dense, sparse, spacing) < module
                    choice = LiftLinks(link, (dense, sparse), until, bar, spacing)
                    options.append(((unmet, lacking, cost + sets * steel * crowding(dense)), choice))
        return min(options, key=lambda option: option[0])[1]
