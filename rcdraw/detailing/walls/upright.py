"""The bars that rise through a wall: starters, tiers lapped above the floors, dowels at a step, and inclined bars."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.cage.shape import Shape
from rcdraw.detailing.bending import LENGTH_STEP, Bent, Corner, bent_bars, gathered, in_world
from rcdraw.detailing.rods import Rods
from rcdraw.detailing.site import Site
from rcdraw.detailing.walls.dowels import dowels
from rcdraw_design.beams.layout import CRANK_SLOPE
from rcdraw_design.checking.checks import next_size
from rcdraw_design.model.structure import Array
from rcdraw_design.walls.choose_bars import lap_length
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.layout import Cross, Run, WallLayout
from rcdraw_design.walls.pattern import MIRROR

FOOT = 10.0
"""Diameters of the foot on which a starter stands."""
PAST_LAP = 60.0
DOWEL_REACH = 2200.0


@dataclass(frozen=True, eq=False)
class WallBars:
    layout: WallLayout

    @property
    def demand(self) -> WallDemand:
        return self.layout.demand

    def _mandrel(self, diameter: int) -> float:
        return float(self.demand.code.bond.mandrel(diameter).value)

    def _lap(self, level: float, diameter: float) -> float:
        """Of a lap that begins or ends at that level. It may be checked with either storey."""
        factor = max(self.demand.anchorage_factor(self.demand.lift_at(level + shift)) for shift in (-1, 1))
        return lap_length(self.demand.code, diameter, factor)

    @cached_property
    def _embedment(self) -> float:
        """The straight part alone anchors a starter. All stand at one level, below any inclined bar."""
        tier, bond = self.layout.runs[0].tiers[0], self.demand.code.bond
        size = max(tier.edge_bar, tier.web_bar)
        lengths = [bond.anchorage(size, bond.strength(size), factor=self.demand.anchorage_factor(0)).value]
        lengths += [cross.below * math.sin(cross.angle) for cross in self.layout.crosses if cross.lift == 0]
        return next_size(max(lengths) + self._mandrel(size) / 2)

    def _foot(self, diameter: int) -> float:
        return next_size(FOOT * diameter + self._mandrel(diameter) / 2)

    @property
    def footing(self) -> tuple[float, float]:
        """The depth and the margin of the stub that holds the starters."""
        tier, cover = self.layout.runs[0].tiers[0], self.demand.code.basis.cover
        size = max(tier.edge_bar, tier.web_bar)
        return next_size(self._embedment + size + max(cover, 50)), next_size(self._foot(size) + LENGTH_STEP + cover)

    def draft(self) -> Rods:
        """All but the dowels, which find their places among the bars of the beams."""
        return Rods.joined(Rods.along(group.points, group.shape.diameter / 2) for group in self._fixed)

    def bars(self, site: Site, shadows: Mapping[str, Rods]) -> list[Bars]:
        steps = (dowels(self.layout, run, self._crossing(run, site), shadows) for run in self.layout.runs[1:])
        return [*self._fixed, *gathered([bar for step in steps for bar in step])]

    @cached_property
    def _fixed(self) -> list[Bars]:
        bars = [bar for run in self.layout.runs for number in range(len(run.tiers)) for bar in self._tier(run, number)]
        return gathered([*bars, *(bar for pair in enumerate(self.layout.crosses) for bar in self._cross(*pair))])

    def _tier(self, run: Run, number: int) -> Iterator[Bars]:
        """Edge bars start inside those below and are cranked out above the lap. Web bars stand beside those below."""
        stack, tier, centre = self.layout.stack, run.tiers[number], self.layout.stack.centre(run.lifts[0])
        inward = run.edge.inward[: tier.edge_count]
        web = run.web_points(number)
        starter, last = run.lifts[0] == 0 and number == 0, number == len(run.tiers) - 1
        for points, directions, size, cranked in (
            (run.edge_points(number), np.vstack([inward * MIRROR, inward]), tier.edge_bar, number > 0),
            (web, -np.sign(web) * [1, 0], tier.web_bar, False),
        ):
            if last:
                end = stack.members[run.lifts[-1]].top - self.demand.code.basis.cover - LENGTH_STEP
            else:
                above = run.tiers[number + 1]
                end = above.start + self._lap(above.start, max(size, above.web_bar) if points is web else size)
            corners: list[Corner] = [(tier.start, 0.0), (end, 0.0)]
            if starter:
                corners[:1] = [(tier.start - self._embedment, -self._foot(size)), (tier.start - self._embedment, 0.0)]
                directions = _feet(points, directions)
            elif cranked:
                offset = run.tiers[number - 1].edge_bar + 1.0
                crank = tier.start + self._lap(tier.start, offset - 1) + LENGTH_STEP + PAST_LAP
                corners[:1] = [(tier.start, offset), (crank, offset), (crank + CRANK_SLOPE * offset, 0.0)]
            mandrels = (self._mandrel(size),) * (len(corners) - 2)
            for dy, dz in np.unique(directions, axis=0).tolist():
                own = (points[(directions == (dy, dz)).all(axis=1)] + centre).tolist()
                yield from bent_bars(stack, [Bent(tuple(corners), size, mandrels, 1, (y, z), (dy, dz)) for y, z in own])

    def _cross(self, number: int, cross: Cross) -> Iterator[Bars]:
        """Its two arms lie side by side in the middle of the wall, and those of a higher joint outside them."""
        stack, run = self.layout.stack, self.layout.run_of(cross.lift)
        # In the foundation they pass on each side of any starter in the middle of an edge.
        nearest = (cross.diameter + 1 + run.edge.counts[0] % 2 * run.tiers[0].edge_bar) / 2
        aside = nearest + sum(other.diameter + 1 for other in self.layout.crosses[:number])
        if aside + cross.diameter / 2 > run.edge.half - max(tier.web_bar for tier in run.tiers):
            aside = (cross.diameter + 1) / 2
        shape, level = Shape(cross.diameter, (cross.below + cross.above,)), stack.members[cross.lift].bottom
        for side in (-1, 1):
            direction = np.array([math.sin(cross.angle), 0.0, side * math.cos(cross.angle)])
            crossings = np.array([(level, side * aside, side * z) for z in cross.crossings])
            origins = crossings + np.array([0.0, *stack.centre(cross.lift)]) - cross.below * direction
            yield in_world(stack, "inclined", shape, np.array([direction, [0.0, 1.0, 0.0]]), origins)

    def _crossing(self, run: Run, site: Site) -> Rods:
        """The bars of beams, and the inclined ones, round the floor on which a run stands."""
        stack, upright = self.layout.stack, self.layout.stack.members[run.lifts[0]]
        middle = np.array([upright.bottom, *stack.centre(run.lifts[0])])
        reach = np.array([DOWEL_REACH, upright.profile.b / 2, upright.profile.h / 2])
        inclined = [
            Rods.along(stack.local(g.points), g.shape.diameter / 2) for g in self._fixed if g.role == "inclined"
        ]
        beams = site.near(stack, middle - reach, middle + reach, stack.name)
        return Rods.joined([beams, *inclined]).clipped(middle - reach, middle + reach)


def _feet(points: Array, inward: Array) -> Array:
    """The opposite of the way in which each foot points: out of its face, or else towards the end of the wall."""
    on_face = inward[:, :1] != 0
    return np.where(on_face, -np.sign(points) * [1, 0], -np.sign(points) * [0, 1]) + 0.0
