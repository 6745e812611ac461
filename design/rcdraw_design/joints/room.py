"""The sizes to try for a joint that is too crowded. They are estimates: only a new design shows that they do."""

from collections.abc import Callable

from rcdraw_design.checking.checks import Check, Cure, next_size
from rcdraw_design.model.frame import Lift

MORE_SIDE, MORE_DEPTH = 100.0, 50.0
"""Room for two more lanes, and for one more set of hoops."""
MOST_DEEPENING = 1.4


def roomier(lift: Lift, depth: float, in_height: bool = False, key: str = "joint") -> Callable[[Check], Cure]:
    """`depth` is that of the beams that lack room. `in_height` is for what falls short in proportion to it."""

    def cure(check: Check) -> Cure:
        upright, factor = lift.upright, min(check.ratio, MOST_DEEPENING) if in_height else 1.0
        side = next_size(min(upright.profile.b, upright.profile.h) + MORE_SIDE)
        return Cure(key, column=upright.name, size=side, depth=next_size(depth * factor + MORE_DEPTH))

    return cure
