"""What the bars of a run of storeys cost, with the hoops and ties that they call for in the columns and the joints."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from rcdraw_design.choosing.spacing import round_pitch
from rcdraw_design.codes import Edition
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.pattern import Pattern, patterns
from rcdraw_design.joints.check import hoop_area, strength_axes, width
from rcdraw_design.joints.demand import Joint
from rcdraw_design.model.materials import STEEL_DENSITY, bar_area
from rcdraw_design.model.placed import Core

CROWDING = 0.03
"""Each bar beyond the fewest narrows the lanes for the beams' bars, and is charged this part of the cost."""
CRAMPED_CLOSURE = 2000.0
"""The mm of bar charged for a closure so wide that it reaches the middle of the section."""
JOINT_PITCH = 70.0
"""The hoops of a joint seldom find room any closer on average, between the bars of its beams."""
BESIDE_BARS = 25.0
"""Of the height between the top and the bottom bars of a beam, what the hoops cannot use."""


@dataclass(frozen=True)
class JointNeed:
    depth: float
    rates: tuple[float, float]
    """The mm² per mm of the legs along y and along z, where there is room for hoops."""

    @classmethod
    def of(cls, joint: Joint, boost: float) -> "JointNeed":
        lift, rules, rates = joint.below, joint.below.context.code.joints, [0.0, 0.0]
        for axis in strength_axes(joint):
            spread, (low, high) = lift.sides[axis] - 2 * lift.context.code.basis.cover - 40, joint.between_bars(axis)
            area = min(float(hoop_area(joint, max(spread, 1.0), axis).value), 1e5)
            rates[axis] = area / max(high - low - BESIDE_BARS, BESIDE_BARS)
        for axis in (axis for axis in (0, 1) if joint.arms(axis)):
            if rate := rules.least_hoop_rate(width(joint, axis), joint.confined):
                rates[axis] = max(rates[axis], float(rate.value))
        return cls(lift.upright.top - lift.lift.soffit, (boost * rates[0], boost * rates[1]))

    def pitch(self, pattern: Pattern, link: int) -> float:
        """The mean, of hoops with all their ties."""
        core = _core(pattern, link)
        return min((core.legs(axis) / rate for axis, rate in enumerate(self.rates) if rate), default=math.inf)


@dataclass(frozen=True)
class RunCost:
    """Equal for runs of the same sizes. Bar k serves the head of lift k - 1 and the foot of lift k."""

    code: Edition
    heights: tuple[tuple[float, float, float], ...]
    """Of each lift: in all, clear, and within its critical zones."""

    @classmethod
    def of(cls, lifts: Sequence[LiftDemand]) -> "RunCost":
        clear = [lift.lift.clear_height for lift in lifts]
        critical = [min(2 * lift.critical_length, own) for lift, own in zip(lifts, clear, strict=True)]
        return cls(
            lifts[0].context.code, tuple(zip((lift.upright.length for lift in lifts), clear, critical, strict=True))
        )

    @cached_property
    def lengths(self) -> list[float]:
        """Of each bar, without its lap."""
        halves = [0.0, *(height / 2 for height, _, _ in self.heights), 0.0]
        return [below + above for below, above in pairwise(halves)]

    def plain(self, pattern: Pattern, diameters: Sequence[int]) -> float:
        """With no more hoops in the joints than in the columns. Only the counts of the pattern matter."""
        code, prices, sizes = self.code, self.code.basis.prices, [_sized(self.code, pattern, d) for d in diameters]
        cost = sum(own.per_mm * length + own.lap for own, length in zip(sizes, self.lengths, strict=True))
        for (height, clear, critical), foot, head in zip(self.heights, sizes, sizes[1:], strict=False):
            cost += (critical + height - clear) * max(foot.critical, head.critical)
            cost += (clear - critical) * max(foot.middle, head.middle) + max(foot.lap_links, head.lap_links)
        cost += (prices.diameter + 2 * prices.mark) * len(set(diameters)) + sizes[-1].closure
        return cost * (1 + CROWDING * (pattern.count - patterns(code, pattern.profile, pattern.link)[0].count))

    def joints(self, pattern: Pattern, diameters: Sequence[int], needs: Sequence[JointNeed]) -> float:
        """What the joints cost beyond that. Hoops that may find no room are dear."""
        link, cost = max(self.code.basis.link_diameters), 0.0
        price = _set_price(self.code, pattern, link)
        for need, diameter in zip(needs, diameters[1:], strict=False):
            pitch = need.pitch(pattern, link)
            hoops = price * need.depth / pitch * max(JOINT_PITCH / pitch, 1.0) ** 3
            cost += max(hoops - need.depth * _sized(self.code, pattern, diameter).critical, 0.0)
        return cost


@dataclass(frozen=True)
class _Sized:
    """In kg, for a pattern of bars of one diameter."""

    per_mm: float
    lap: float
    """With the handling of the bars."""
    critical: float
    middle: float
    """The links, for each mm of those zones."""
    lap_links: float
    closure: float


@lru_cache(maxsize=16384)
def _sized(code: Edition, pattern: Pattern, diameter: int) -> _Sized:
    prices, bond, per_mm = code.basis.prices, code.bond, STEEL_DENSITY * pattern.count * bar_area(diameter)
    lap, links = float(bond.lap(diameter, bond.strength(diameter)).value), sorted(code.basis.link_diameters)
    least = code.columns.least_link_diameter(diameter, True).value
    links = [link for link in links if least <= link <= pattern.link] or [pattern.link]
    critical, middle, link = min((*_link_prices(code, pattern, diameter, link), link) for link in links[:2])
    area, at_lap = bond.lap_links(diameter), 0.0
    if area:
        at_lap = max(3 * math.ceil(area.value / bar_area(link)) * _set_price(code, pattern, link) - lap * middle, 0.0)
    cramped = bond.mandrel(diameter).value + diameter > 0.7 * pattern.half.min()
    handling = pattern.count * (prices.bar + prices.bends(2, diameter))
    return _Sized(per_mm, per_mm * lap + handling, critical, middle, at_lap, per_mm * CRAMPED_CLOSURE * bool(cramped))


def _link_prices(code: Edition, pattern: Pattern, diameter: int, link: int) -> tuple[float, float]:
    """For each mm of a critical zone and of the middle, as far as no force decides."""
    rules, side, found = code.columns, min(pattern.profile.b, pattern.profile.h), []
    for critical, limit in ((True, rules.critical_pitch(side, diameter)), (False, rules.middle_pitch(side, diameter))):
        allowed = min(
            rules.pitch(diameter).value, limit.value if limit else math.inf, _filled(code, pattern, link, critical)
        )
        found.append(_set_price(code, pattern, link) / float(round_pitch(allowed, code.basis.link_pitches)))
    return found[0], found[1]


@lru_cache(maxsize=4096)
def _filled(code: Edition, pattern: Pattern, link: int, critical: bool) -> float:
    """The pitch that gives the least amount of links."""
    amounts = code.columns.least_links(_core(pattern, link), 1.0, critical)
    return float(min((given.value / needed.value for _, needed, given in amounts), default=math.inf))


@lru_cache(maxsize=4096)
def _core(pattern: Pattern, link: int) -> Core:
    b, h = (2 * pattern.half + link).tolist()
    if pattern.profile.round:
        return Core(b, h, 2 * bar_area(link), 2 * bar_area(link), round=True)
    return Core(b, h, (2 + len(pattern.tied(1))) * bar_area(link), (2 + len(pattern.tied(0))) * bar_area(link))


@lru_cache(maxsize=4096)
def _set_price(code: Edition, pattern: Pattern, link: int) -> float:
    core = _core(pattern, link)
    return code.basis.prices.links(core.steel, link, round((core.legs_y + core.legs_z) / bar_area(link)) - 4)
