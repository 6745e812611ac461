"""Where the vertical bars of a wall stand in plan, about the centre of its section. An edge is given at +z."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw_design.choosing.spacing import inner_radius
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Core, Holding, Mask
from rcdraw_design.model.structure import Array, Profile

CLOSEST = 80.0
"""Bars any closer leave no room for the hooks of their ties."""
TAIL = 10.0
CORNER = 14.0
"""The usual distance of a corner bar from the hoop, which sets out the others whatever their size."""
FAR = 3000.0
MIRROR = np.array([1.0, -1.0])


@dataclass(frozen=True)
class Edge:
    """A ring of bars inside a hoop."""

    profile: Profile
    cover: float
    link: int
    """The thickest hoop or horizontal bar that there is room for outside the vertical bars."""
    bend: float
    """Inner radius of the hooks of the horizontal bars, in which the corner bars sit."""
    length: float
    """From the end of the wall to the inside of the hoop's far side."""
    counts: tuple[int, int]
    """Bars in a row across the wall and along it, corners included."""
    every: int = 1
    """Ties hold every bar along the faces, or every second one."""

    @property
    def half(self) -> float:
        """From the middle of the wall to the inside of the hoop."""
        return self.profile.b / 2 - self.cover - self.link

    @property
    def along(self) -> tuple[float, float]:
        """The range of z inside the hoop."""
        return self.profile.h / 2 - self.length, self.profile.h / 2 - self.cover - self.link

    @cached_property
    def rows(self) -> tuple[Array, Array]:
        """The y and the z of the bars between the corners; z from the end of the wall inwards."""
        across = np.linspace(CORNER - self.half, self.half - CORNER, self.counts[0])
        along = np.linspace(self.along[1] - CORNER, self.along[0] + CORNER, self.counts[1])
        return across[1:-1].round(1), along[1:-1].round(1)

    @cached_property
    def tied(self) -> Mask:
        """Which of the bars along a face have a tie."""
        return np.arange(1, self.counts[1] - 1) % self.every == 0

    @cached_property
    def _layout(self) -> tuple[Array, Array, Mask]:
        """For each bar: where it touches the hoop, the way inwards, and if it is held.

        The corners come first and the free bars last, those nearest the web at the very end.
        """
        y, (low, high), (across, along), root = self.half, self.along, self.rows, math.sqrt(0.5)
        ends = ((high, -1.0), (low, 1.0))
        bars = [((a * y, z), (-a * root, b * root), True) for z, b in ends for a in (-1, 1)]
        bars += [((at, z), (0.0, b), True) for z, b in ends for at in across]
        for held in (True, False):
            bars += [((a * y, z), (-a, 0.0), held) for z in along[self.tied == held] for a in (-1, 1)]
        touching, inward, holds = (np.array(column) for column in zip(*bars, strict=True))
        return touching, inward, holds

    @property
    def inward(self) -> Array:
        return self._layout[1]

    @property
    def count(self) -> int:
        return len(self.inward)

    @property
    def fewest(self) -> int:
        """Free bars may be left off, two at a time."""
        return int(self._layout[2].sum())

    def points(self, diameter: float) -> Array:
        depth = np.full(self.count, diameter / 2)
        depth[:4] += self.bend * (math.sqrt(2) - 1)
        return self._layout[0] + self.inward * depth[:, None]

    def keepouts(self, across: Sequence[float], link: int, hooked: bool) -> list[Interval]:
        """What the links of both edges deny to the bars of a beam, along the direction `across` it."""
        if abs(across[0]) > 0.999:
            # A beam in the plane of the wall anchors nothing outside the hoops.
            return [(self.half - 1, FAR), (-FAR, 1 - self.half)]
        if not hooked or abs(across[1]) <= 0.999:
            return []
        reach, (low, high) = tie_reach(2 * self.half, link), self.along
        legs = [(z - reach, z + reach) for z in self.rows[1][self.tied]] + [(low - link, low), (high, FAR + high)]
        return legs + [(-end, -start) for start, end in legs]

    def holding(self, diameter: float, count: int | None = None) -> Holding:
        return Holding.of(self.points(diameter)[:count], self._layout[2][:count])

    def core(self, link: int) -> Core:
        b, h, area = 2 * self.half + link, self.along[1] - self.along[0] + link, bar_area(link)
        skew = 1.0 if has_room_for_tails(2 * self.half, link) else 0.7
        return Core(b, h, area * (2 + skew * self.tied.sum()), area * self.counts[0])

    def set_depths(self, link: int) -> tuple[float, float]:
        """How far a hoop and its ties reach below and above its level."""
        return 2.0 * link, link * (2.0 if self.counts[0] > 2 else 1.0)

    def admits(self, link: int, diameter: float) -> bool:
        """Whether the tails of such a hoop and its ties miss the bars, also where those are lapped."""
        radius, root = inner_radius(link), math.sqrt(0.5)
        plain, diagonal = self.points(diameter), np.array([root, root])
        offsets = np.vstack([plain, plain + self.inward * (diameter + 1)]) - (
            radius - self.half,
            self.along[0] + radius,
        )
        aside = np.abs(offsets @ [root, -root]) - radius - link / 2
        beyond = offsets @ diagonal - (offsets @ diagonal).clip(0, TAIL * link)
        clear = np.hypot(aside, beyond).min() >= (link + diameter) / 2 - 0.01
        inside = radius + (radius + link / 2 + TAIL * link) * root < 2 * self.half + link / 2
        pitch = np.abs(np.diff(self.rows[1][self.tied])).min(initial=np.inf)
        ties = diameter <= 2 * radius and pitch > 3 * link + tie_reach(2 * self.half, link)
        # A bar across the end must miss the hooks of the horizontal bars, and its tie the bars along the faces.
        beside = max(2 * max(self.bend, diameter + 2) + self.link + diameter / 2, 2 * diameter + 1 + 3 * link)
        return bool(clear and inside and ties and self.half - np.abs(self.rows[0]).max(initial=-np.inf) >= beside)

    def takes_hooks(self, bar: int, diameter: float) -> bool:
        """Whether the tail of such a horizontal bar would miss a lapped pair of bars on the other face."""
        link = max(bar, self.link)
        width = self.profile.b - 2 * (self.cover + link)
        return 2 * max(inner_radius(link), self.bend) + bar + 2 * diameter + 1 <= width

    @property
    def hooks_fit(self) -> bool:
        """Whether the hooks of the horizontal bars of the two faces find room at one level."""
        return self.half > 2 * self.bend + self.link + 0.5


def has_room_for_tails(width: float, link: float) -> bool:
    """Whether both hooks of a tie across that inner width can turn to the same side. If not, it is an S."""
    return width - 2 * inner_radius(link) - link >= TAIL * link


def tie_reach(width: float, link: float) -> float:
    """How far such a tie spreads beside its bars. Where its tails overlap, one hook is wider than the other."""
    if width - 2 * inner_radius(link) > 2 * TAIL * link:
        return 3.0 * link
    return 4.5 * link + 2 if has_room_for_tails(width, link) else 3.0 * link + TAIL * link


@dataclass(frozen=True)
class Mesh:
    """The vertical bars of the web, between two edges."""

    edge: Edge
    pitch: float
    stagger: float
    """Bars that are lapped stand this far apart, so that a tie fits round either."""

    @cached_property
    def places(self) -> Array:
        """Along z."""
        span = 2 * (self.edge.along[0] + CORNER + self.edge.link / 2)
        count = math.ceil((span + self.stagger) / self.pitch) - 1
        if count > 1 and (span - (count - 1) * self.pitch - self.stagger) / 2 < CLOSEST + self.edge.link:
            count -= 1
        return (np.arange(max(count, 1)) - (max(count, 1) - 1) / 2) * self.pitch

    def kept(self, thinned: bool) -> Array:
        """The places that have a bar, when every second one is left off."""
        index, count = np.arange(len(self.places)), len(self.places)
        keep = (np.minimum(index, count - 1 - index) % 2 == 0) | ((index == count / 2) & (count % 4 == 0))
        return self.places[keep] if thinned else self.places

    def points(self, diameter: float, thinned: bool, parity: int) -> Array:
        z = self.kept(thinned) + self.stagger * (parity % 2 - 0.5)
        return np.array([(side * (self.edge.half - diameter / 2), at) for side in (-1, 1) for at in z])

    def ratio(self, diameter: float, thinned: bool) -> float:
        """ρv."""
        return 2 * len(self.kept(thinned)) * bar_area(diameter) / (self.edge.profile.b * 2 * self.edge.along[0])
