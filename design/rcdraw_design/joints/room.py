"""The sizes to try for a joint that is too crowded. They are estimates: only a new design shows that they do."""

from collections.abc import Callable

from rcdraw_design.checking.checks import Check, Cure, next_size
from rcdraw_design.model.frame import Lift

MORE_SIDE, MORE_DEPTH = 100.0, 50.0
"""Room for two more lanes, and for one more set of hoops."""
MOST_DEEPENING = 1.4


def roomier(lift: Lift, in_height: bool = False) -> Callable[[Check], Cure]:
    """`in_height` is for what falls short in proportion to the depth of the beams, as hoops do."""

    def cure(check: Check) -> Cure:
        upright, factor = lift.upright, min(check.ratio, MOST_DEEPENING) if in_height else 1.0
        depth = next_size((upright.top - lift.soffit) * factor + MORE_DEPTH)
        side = next_size(min(upright.profile.b, upright.profile.h) + MORE_SIDE)
        return Cure("joint", column=upright.name, size=side, depth=depth)

    return cure
