"""The moments and the shears of a wall against its height, for a report to plot."""

from dataclasses import dataclass

import numpy as np

from rcdraw_design.checking.checks import Calc
from rcdraw_design.model.forces import MY, VZ, N
from rcdraw_design.model.structure import Array
from rcdraw_design.sections import Section, bend
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.placed import PlacedWall
from rcdraw_design.walls.steel import LiftSteel, WallSteel
from rcdraw_design.walls.strength import ANGLES


@dataclass(frozen=True, eq=False)
class Envelope:
    """Magnitudes in the plane of the wall. A floor has two levels, one for each storey."""

    levels: Array
    analysis: Array
    design: Array
    resistance: Array


@dataclass(frozen=True, eq=False)
class Envelopes:
    moment: Envelope
    """Its resistance is that under the least favourable axial force."""
    shear: Envelope
    """Its resistance is the smaller of the struts' and the bars'."""
    critical_height: float
    shift: float
    shear_factor: Calc


def envelopes(demand: WallDemand, placed: PlacedWall) -> Envelopes:
    steel = WallSteel(demand, placed)
    moments, shears = [_moments(lift, steel.cot) for lift in steel.lifts], []
    for lift, web in zip(steel.lifts, steel.webs, strict=True):
        rate = steel.rate(lift.index)
        analysis = np.abs(demand.samples[lift.index][1][..., VZ]).max()
        resistance = min(web.strut(web.cot(rate)).value, web.resistance(rate, web.cot(rate)).value)
        shears += [(level, analysis, web.shear.value, resistance) for level in lift.bounds]
    shift = max(demand.shift(steel.cot), demand.critical_height * demand.slender)
    both = Envelope(*np.hstack(moments)), Envelope(*np.array(shears).T)
    return Envelopes(*both, demand.critical_height, shift, steel.factor)


def _moments(lift: LiftSteel, cot: float) -> Array:
    forces, (points, areas) = lift.demand.forces(lift.index, lift.levels), lift.bars
    sections = Section(lift.upright.profile.outline, points, areas, lift.demand.code.law)
    axial = np.array([forces[..., N].min(axis=0), forces[..., N].max(axis=0)])
    resistance = bend(sections, axial, ANGLES[:2, None, None]).moment.min(axis=(0, 1))
    design = np.abs(lift.actions(cot)[1]).max(axis=1)
    return np.array([lift.levels, np.abs(forces[..., MY]).max(axis=0), design, resistance])
