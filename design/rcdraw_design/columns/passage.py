"""How well a pattern of column bars lets the bars of the beams pass."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from rcdraw_design.beams.lanes import CLEARANCE
from rcdraw_design.codes import Edition
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.layout import view_from
from rcdraw_design.columns.pattern import Pattern, keepouts_of, leaves_room, meets_code
from rcdraw_design.model.frame import Interval

BAR, EDGE, PITCH = 18.0, 20.0, 47.0
"""The beam bars that a pattern is tried with; the edge is from the outside of the stirrup."""
FREE_INSET = 22.0
"""A corner bar may give way by this much, as it must beside the corner bar of a column."""
MOST_INSET, BARE_SIDE = 68.0, 5.0
"""Beyond this the stirrups leave too much plain concrete, which counts as so many lanes."""
SHIFTS = (0.0, 12.0, -12.0, 25.0, -25.0, 45.0, -45.0)
SPREADS = (0.0, 12.0, -12.0, 25.0, -25.0, 45.0, -45.0)
"""By how much the bars between the corners may all move one way, and the outermost two away from one another."""


Gauge = tuple[float, float, float]
"""Such a bar, edge and pitch."""


@dataclass(frozen=True)
class Traffic:
    """The bars of one beam line, as far as the columns need to know them."""

    lanes: int
    taken: frozenset[Interval] = frozenset()
    """The ranges of its y that other columns have already taken."""
    gauge: Gauge | None = None
    """Of its bars, where they are pinned."""


@dataclass(frozen=True)
class Entry:
    """A beam at a joint. Ranges are measured across it, from the centre of the column."""

    across: tuple[float, ...]
    entering: tuple[float, ...] | None
    hooked: bool
    bounds: Interval
    lanes: int
    taken: frozenset[Interval]
    gauge: Gauge | None = None


def entries(lifts: Sequence[LiftDemand], traffic: Mapping[str, Traffic]) -> tuple[Entry, ...]:
    found: dict[Entry, None] = {}
    for lift in lifts:
        frame, carrier = lift.context.frame, lift.stack.carrier
        beams = [(arm.beam, frame.spans[arm.beam.name][0].hooks_at(arm.span + arm.end)) for arm in lift.lift.arms]
        for beam, hooked in beams + ([(carrier, False)] if carrier and not lift.index else []):
            line, index = frame.spans[beam.name]
            view, own = view_from(line, lift.stack, lift.index), traffic[line.name]
            taken = frozenset((round(low - view.centre), round(high - view.centre)) for low, high in own.taken)
            bounds = lane_bounds(line.spans[index].offset - view.centre, beam.profile.b, lift.context.code.basis.cover)
            found[Entry(view.across, view.entering, hooked, bounds, own.lanes, taken, own.gauge)] = None
    return tuple(found)


def hindrance(pattern: Pattern, beams: tuple[Entry, ...]) -> float:
    """About 1 for each lane that the beams lose, and for each 20 mm that their stirrups must be narrower.

    The beam that fares worst counts once more, beyond its first lane.
    """
    each = [_hindrance(pattern, beam) for beam in beams] or [0.0]
    return sum(each) / len(each) + max(max(each) - 1, 0.0)


def lost_lanes(keepouts: Iterable[Interval], bounds: Interval, wanted: int, gauge: Gauge | None = None) -> float:
    """Of those `wanted` within `bounds`. Corner bars that must give way count too."""
    bar, edge, pitch = gauge or (BAR, EDGE, PITCH)
    low, high, reach = bounds[0] + (edge - EDGE), bounds[1] - (edge - EDGE), bar / 2 + CLEARANCE
    lanes, position, last = [], low, low
    for start, end in [*sorted(keepouts), (np.inf, np.inf)]:
        limit = min(start - reach, high)
        last = limit if limit >= max(low, last) else last
        while position <= limit:
            lanes.append(position)
            position += pitch
        position, low = max(position, end + reach), max(low, end + reach)
    wanted = max(min(int((high - bounds[0]) // pitch) + 1, wanted), 2)
    if len(lanes) < 2:
        return 10.0 * wanted
    insets = lanes[0] - bounds[0], high - last
    narrowing = sum(max(inset - FREE_INSET, 0) / 20 + BARE_SIDE * (inset > MOST_INSET) for inset in insets)
    return max(wanted - len(lanes), 0) + narrowing


def lane_bounds(middle: float, width: float, cover: float) -> Interval:
    return round(middle - width / 2 + cover + EDGE), round(middle + width / 2 - cover - EDGE)


@lru_cache(maxsize=65536)
def _hindrance(pattern: Pattern, beam: Entry) -> float:
    own = keepouts_of(pattern, beam.across, 0, beam.hooked, beam.entering)
    return lost_lanes([*own, *beam.taken], beam.bounds, beam.lanes, beam.gauge)


@lru_cache(maxsize=1024)
def _uneven(pattern: Pattern, axis: int) -> list[tuple[float, Pattern]]:
    """The ways of moving one row, each with a price in lanes."""
    row, options = pattern.row(axis), []
    for shift, spread in product(SHIFTS, SPREADS[: 1 if len(row) < 2 else None]):
        option = pattern.with_row(axis, row + shift + spread * np.linspace(-1, 1, len(row)))
        if leaves_room(option):
            options.append(((abs(shift) + abs(spread) / 2) / 200, option))
    return sorted(options, key=lambda option: option[0])


@lru_cache(maxsize=4096)
def eased(code: Edition, pattern: Pattern, beams: tuple[Entry, ...]) -> Pattern:
    """With its side bars off their even spacing, where that helps the beams."""
    for axis in (0, 1) if not pattern.profile.round else ():
        crossing = tuple(beam for beam in beams if abs(beam.across[axis]) > 0.01)
        if pattern.counts[axis] == 2 or not (best := hindrance(pattern, crossing)):
            continue
        for unevenness, option in _uneven(pattern, axis):
            if unevenness >= best:
                break
            if (score := hindrance(option, crossing) + unevenness) < best and meets_code(code, option):
                pattern, best = option, score
    return pattern
