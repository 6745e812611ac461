"""The structural system, found from how the building takes a lateral load, and its behaviour factor."""

from dataclasses import dataclass, replace

import numpy as np

from rcdraw_design.analysis.action import LEAST_FACTOR, Action, Resistance
from rcdraw_design.analysis.dynamics import Dynamics
from rcdraw_design.analysis.model import GROUND
from rcdraw_design.checking.checks import Calc
from rcdraw_design.model.basis import System
from rcdraw_design.model.frame import Frame
from rcdraw_design.model.structure import Upright

ALONG = 0.5
"""The cosine beyond which a beam or a wall counts as lying in a direction."""


@dataclass(frozen=True)
class Behaviour:
    """One factor serves both directions: the smaller."""

    system: System
    q0: float
    q: float
    limit: Calc
    """The largest q that the system allows."""
    wall_shares: tuple[float, float]
    """Of the base shear along X and Y."""
    torsional_ratio: float
    """The least r²/ls² of the floors."""
    yields_at_sld: bool = False
    """The q that was given is too high for the SLV forces to cover those at SLD."""


def behaviour(action: Action, dynamics: Dynamics) -> Behaviour:
    given, frame = action.earthquake, dynamics.solver.model.frame
    shares, ratio = (_wall_share(dynamics, 0), _wall_share(dynamics, 1)), _torsional_ratio(dynamics)
    options = [_resistance(frame, axis, shares[axis], len(dynamics.weights)) for axis in (0, 1)]
    if not action.dissipative:
        system = given.system or _overall(options[0].system, {option.system for option in options})
        return Behaviour(system, 1.0, 1.0, Calc("qlim", 1.0), shares, ratio)
    if given.system:
        # No declaration makes a frame of columns that stand free.
        options = [replace(option, system=given.system, presumed=False) for option in options] + [
            option for option in options if option.system == "pendulum"
        ]
    if action.torsionally_flexible(ratio):
        options += [replace(option, system="torsional") for option in options]
    governing = min(options, key=action.basic_factor)
    q0 = action.basic_factor(governing)
    limit = action.greatest_factor(q0)
    caps = [action.damage_factor(governing.system, dynamics.fundamental(axis)) for axis in (0, 1)]
    undamaged = max(min(cap or np.inf for cap in caps), LEAST_FACTOR)
    if given.q:
        q, q0 = given.q, max(given.q0 or 0.0, given.q / action.regularity)
    else:
        q0 = given.q0 or q0
        q = min(float(action.greatest_factor(q0).value), undamaged)
    system = _overall(governing.system, {option.system for option in options})
    return Behaviour(system, q0, q, limit, shares, ratio, q > undamaged)


def _overall(governing: System, systems: set[System]) -> System:
    """Walls one way and frames the other make a dual system, whose walls have the stricter rules for shear."""
    if governing in ("torsional", "pendulum") or len(systems) == 1:
        return governing
    return "dual-frame" if systems.isdisjoint(("walls", "dual-wall")) else "dual-wall"


def _wall_share(dynamics: Dynamics, axis: int) -> float:
    """Out of its plane a wall works as a column of the frames."""
    solver = dynamics.solver
    shears = -solver.end_forces(dynamics.unit @ dynamics.triangle(axis)[:, None])[:, 2, 0] * solver.axes[:, 2, axis]
    walls = [e.member.kind == "wall" and e.nodes[0] == GROUND for e in solver.model.elements]
    return float(np.clip(shears[walls].sum(), 0.0, 1.0))


def _torsional_ratio(dynamics: Dynamics) -> float:
    """r² is the shift of a floor that cannot turn over its turn, under equal forces and torques."""
    flexibility, pattern = dynamics.flexibility, dynamics.triangle(0)[::3]
    turning = flexibility[2::3, 2::3]
    ratios = []
    for axis in (0, 1):
        coupling = flexibility[axis::3, 2::3]
        held = flexibility[axis::3, axis::3] - coupling @ np.linalg.solve(turning, coupling.T)
        ratios.append(held @ pattern / (turning @ pattern) / dynamics.gyrations)
    return float(np.min(ratios))


def _resistance(frame: Frame, axis: int, share: float, storeys: int) -> Resistance:
    primary = [stack for stack in frame.stacks if not stack.members[0].secondary]
    walls = [s for s in primary if s.kind == "wall" and abs(s.members[0].plan_axes[1, axis]) > ALONG]
    bays = max(
        (
            sum(span.left.rigid and span.right.rigid and not span.beam.secondary for span in line.spans)
            for line in frame.lines
            if abs(line.axes[0, axis]) > ALONG
        ),
        default=0,
    )
    system: System = (
        "walls" if share >= 0.65 else "dual-wall" if share >= 0.5 else "dual-frame" if share > 0.35 else "frame"
    )
    if system == "frame" and not (bays and (storeys > 1 or all(_framed(frame, s.members[0], axis) for s in primary))):
        system = "pendulum"
    heights = sum(wall.members[-1].top - wall.members[0].bottom for wall in walls)
    aspect = heights / sum(wall.members[0].profile.h for wall in walls) if walls else Resistance.wall_aspect
    return Resistance(system, storeys, bays, len(walls), aspect, presumed=True)


def _framed(frame: Frame, upright: Upright, axis: int) -> bool:
    stack, _ = frame.lifts[upright.name]
    return any(abs(arm.beam.direction[axis]) > ALONG for lift in stack.lifts for arm in lift.arms)
