"""The bars chosen for a wall."""

import math
from dataclasses import dataclass

import numpy as np

from rcdraw_design.columns.layout import view_from
from rcdraw_design.model.frame import Interval, Line, Stack
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.structure import Array
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.pattern import MIRROR, Edge, Mesh


@dataclass(frozen=True)
class Tier:
    """The vertical bars from one lap to the next."""

    start: float
    edge_bar: int
    edge_count: int
    web_bar: int
    thinned: bool


@dataclass(frozen=True)
class Run:
    """Storeys of one section, whose bars are lapped with one another. Dowels join it to the run below."""

    lifts: range
    mesh: Mesh
    tiers: tuple[Tier, ...]

    @property
    def edge(self) -> Edge:
        return self.mesh.edge

    def tier_at(self, level: float) -> int:
        return max((number for number, tier in enumerate(self.tiers) if tier.start <= level), default=0)

    def edge_points(self, number: int) -> Array:
        """Of both edges."""
        tier = self.tiers[number]
        points = self.edge.points(tier.edge_bar)[: tier.edge_count]
        return np.vstack([points * MIRROR, points])

    def web_points(self, number: int) -> Array:
        return self.mesh.points(self.tiers[number].web_bar, self.tiers[number].thinned, number)

    def bars(self, number: int) -> tuple[Array, Array]:
        """The positions and the diameters of a tier, its edges first."""
        tier, edges, web = self.tiers[number], self.edge_points(number), self.web_points(number)
        return np.vstack([edges, web]), np.repeat([float(tier.edge_bar), tier.web_bar], [len(edges), len(web)])

    def edge_steel(self, number: int) -> float:
        return self.tiers[number].edge_count * bar_area(self.tiers[number].edge_bar)

    def web_ratio(self, number: int) -> float:
        return self.mesh.ratio(self.tiers[number].web_bar, self.tiers[number].thinned)


@dataclass(frozen=True)
class LiftLinks:
    """What lies level in one storey. The pitches share a module, so that no horizontal bar meets a hoop."""

    hoop: int
    pitches: tuple[float, float]
    """Of the hoops, up to the level `until` and above it."""
    until: float
    bar: int
    pitch: float
    """Of the horizontal bars."""

    @property
    def rate(self) -> float:
        return 2 * bar_area(self.bar) / self.pitch


@dataclass(frozen=True)
class Cross:
    """An X of inclined bars through the joint under a storey. The arm that rises towards +z is described."""

    lift: int
    diameter: int
    angle: float
    """To the horizontal, in radians."""
    crossings: tuple[float, ...]
    """The z, about the centre, at which its bars cross the joint."""
    below: float
    above: float
    """Their lengths."""

    @property
    def sideways_area(self) -> float:
        """ΣAsi·cos φ of both arms."""
        return 2 * len(self.crossings) * bar_area(self.diameter) * math.cos(self.angle)


@dataclass(frozen=True)
class WallLayout:
    demand: WallDemand
    runs: tuple[Run, ...]
    lifts: tuple[LiftLinks, ...]
    crosses: tuple[Cross, ...]
    shear_factor: float

    @property
    def stack(self) -> Stack:
        return self.demand.stack

    def run_of(self, index: int) -> Run:
        return next(run for run in self.runs if index in run.lifts)

    def keepouts(self, index: int, line: Line, hooked: bool) -> list[Interval]:
        """The ranges of a line's y that its bars must leave free at the head of a storey."""
        run, link = self.run_of(index), self.lifts[index].hoop
        view = view_from(line, self.stack, index)
        across = np.array(view.across)
        points, diameters = run.bars(run.tier_at(self.stack.members[index].top - 1))
        ranges = list(zip(points @ across - diameters / 2, points @ across + diameters / 2, strict=True))
        ranges += run.edge.keepouts(view.across, link, hooked)
        return view.placed([(float(low), float(high)) for low, high in ranges])

    def starters(self, line: Line) -> list[Interval]:
        """A wall never stands on a beam."""
        return []
