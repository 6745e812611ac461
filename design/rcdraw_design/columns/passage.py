"""How well a pattern of column bars lets the bars of the beams pass."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from rcdraw_design.beams.lanes import find_lanes
from rcdraw_design.codes import Edition
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.layout import view_from
from rcdraw_design.columns.pattern import Pattern, is_allowed
from rcdraw_design.frame import Interval

BAR, EDGE, PITCH = 16.0, 19.0, 46.0
"""The beam bars that a pattern is tried with; the edge is from the outside of the stirrup."""
FREE_INSET = 22.0
"""A corner bar may give way by this much, as it must beside the corner bar of a column."""
SHIFTS = (0.0, 12.0, -12.0, 25.0, -25.0)

Entry = tuple[tuple[float, ...], Interval, bool]
"""A beam at a joint: the direction across it, the range for its bars from the column's centre, and if they stop."""


def entries(lifts: Sequence[LiftDemand]) -> tuple[Entry, ...]:
    found = set()
    for lift in lifts:
        for arm in lift.lift.arms:
            line, index = lift.context.frame.spans[arm.beam.name]
            across, centre = view_from(line, lift.stack, lift.index)
            middle = line.spans[index].offset - centre
            half = arm.beam.profile.b / 2 - lift.context.code.basis.cover - EDGE
            found.add(
                (
                    tuple(across.round(4).tolist()),
                    (round(middle - half), round(middle + half)),
                    line.hooks_at(index + arm.end),
                )
            )
    return tuple(sorted(found))


@lru_cache(maxsize=4096)
def hindrance(pattern: Pattern, beams: tuple[Entry, ...]) -> float:
    """About 1 for each lane that the beams lose, and for each 20 mm that their stirrups must be narrower."""
    total = 0.0
    for across, (low, high), hooked in beams:
        wanted = max(min(int((high - low) // PITCH) + 1, 4), 2)
        lanes = find_lanes([(low, high)], pattern.keepouts(np.array(across), 0, hooked), BAR, PITCH, wanted).positions
        total += (
            wanted - len(lanes) + sum(max(inset - FREE_INSET, 0) for inset in (lanes[0] - low, high - lanes[-1])) / 20
        )
    return total / max(len(beams), 1)


@lru_cache(maxsize=4096)
def eased(code: Edition, pattern: Pattern, beams: tuple[Entry, ...]) -> Pattern:
    """With its side bars off centre, where that helps the beams."""
    for axis in (0, 1) if not pattern.profile.round else ():
        if pattern.counts[axis] > 2 and hindrance(pattern, beams):
            options = (replace(pattern, shifts=(pattern.shifts[0], s) if axis else (s, 0.0)) for s in SHIFTS)
            allowed = [option for option in options if is_allowed(code, option)] or [pattern]
            pattern = min(allowed, key=lambda option: hindrance(option, beams) + abs(option.shifts[axis]) / 200)
    return pattern
