"""The thickness that would save a wall whose web crushes."""

from dataclasses import replace

from rcdraw_design.checking.checks import Cure, next_size
from rcdraw_design.walls.choose import choose_wall
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.scope import SLIMMEST_COLUMN
from rcdraw_design.walls.strength import Web

STEP = 50.0


def thicker(web: Web) -> Cure:
    """A thicker wall has other bars, which draw another shear, so each thickness is designed before it is named."""
    demand, index = web.demand, web.index
    least = demand.shears(float(demand.shear_factor(demand.base_moment).value))[index]
    thickness = next_size(web.profile.b + 1, STEP)
    while SLIMMEST_COLUMN * thickness < web.profile.h:
        trial = _thickened(demand, thickness)
        if _holds(Web(trial, index, least, 0.0)):
            shear = trial.shears(choose_wall(trial).shear_factor)[index]
            if _holds(Web(trial, index, shear, 0.0)):
                return Cure("thicken", size=thickness)
        thickness += STEP
    return Cure("larger_wall")


def _holds(web: Web) -> bool:
    return bool(web.strut(web.cot(0.0)).value >= web.shear.value * (1 - 1e-9))


def _thickened(demand: WallDemand, thickness: float) -> WallDemand:
    lifts = (
        replace(lift, upright=replace(u, profile=replace(u.profile, b=max(u.profile.b, thickness))))
        for lift, u in zip(demand.stack.lifts, demand.uprights, strict=True)
    )
    return WallDemand(demand.context, replace(demand.stack, lifts=tuple(lifts)))
