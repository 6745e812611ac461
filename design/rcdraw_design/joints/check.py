"""Checks of a joint: its strut and its hoops."""

import numpy as np

from rcdraw_design.beams.demand import BOTTOM
from rcdraw_design.checking.checks import Calc, Cure, Ledger, next_size
from rcdraw_design.columns.demand import AXES
from rcdraw_design.columns.steel import HEAD, LiftSteel
from rcdraw_design.joints.demand import SENSES, Joint
from rcdraw_design.joints.room import roomier
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.placed import Links, gaps

SQUARE_OF_CIRCLE = np.sqrt(np.pi) / 2


def width(joint: Joint, axis: int) -> Calc:
    return joint.memo.recall(("width", axis), lambda: _width(joint, axis))


def _width(joint: Joint, axis: int) -> Calc:
    scale = SQUARE_OF_CIRCLE if joint.below.upright.profile.round else 1.0
    depth, breadth = joint.below.sides[axis] * scale, joint.below.sides[1 - axis] * scale
    beam = min(arm.beam.profile.b for arm in joint.arms(axis))
    return joint.below.context.code.joints.width(breadth, beam, depth)


def strength_axes(joint: Joint) -> list[int]:
    """The axes along which the joint's strength is checked."""
    if joint.below.upright.secondary or not joint.below.context.code.joints.needs_strength(joint.confined):
        return []
    return [axis for axis in (0, 1) if joint.arms(axis)]


def shear(joint: Joint, axis: int) -> Calc:
    rules = joint.below.context.code.joints
    sways = (rules.shear(joint.steel(axis, sense), joint.column_shear(axis, sense)) for sense in SENSES)
    return joint.memo.recall(("shear", axis), lambda: max(sways, key=lambda calc: calc.value))


def hoop_area(joint: Joint, spread: float, axis: int) -> Calc:
    """Ash between the beam bars, by whichever route asks for less. `spread` is that of the column's bars."""
    context = joint.below.context
    rules, (low, high) = context.code.joints, joint.between_bars(axis)
    above = float(context.axial_ratios(context.above(joint.below.upright.name), 0.0).min())
    force = max(shear(joint, axis), Calc("Vjbd", 0.0), key=lambda calc: calc.value)
    uncracked = rules.hoops_uncracked(force, above, width(joint, axis), max(spread, 1.0), high - low)
    if joint.interior(axis):
        cracked = rules.hoops_cracked(max(joint.steel(axis, sense) for sense in SENSES), above)
    else:
        below = float(context.axial_ratios(joint.below.upright, joint.below.ends[1]).min())
        cracked = rules.hoops_cracked(max(joint.steel(axis, sense, BOTTOM) for sense in SENSES), below)
    return min(uncracked, cracked, key=lambda calc: calc.value)


def hoop_rates(joint: Joint, links: Links, axis: int) -> list[Calc]:
    """The least mm² per mm: that of the adjoining column zones, and any the code sets by itself."""
    rules, rates = joint.below.context.code.joints, []
    for lift, zone in ((joint.below, "head"), (joint.above, "foot")):
        if lift is not None:
            pitch, kinds = links.zone(*lift.zones[zone], lift.bounds)
            rates += [rules.least_hoops(kind.core.legs(axis), pitch, joint.confined) for kind in kinds]
    if joint.arms(axis):
        rates.append(rules.least_hoop_rate(width(joint, axis), joint.confined))
    return [rate for rate in rates if rate is not None]


def hooped_stretch(joint: Joint, links: Links, axis: int) -> tuple[Interval, float]:
    """From the last column hoop below to the first above, or to the top bars; and the area those two bring to it."""
    below = links.between(*joint.below.bounds)
    above = links.between(*joint.above.bounds) if joint.above else Links()
    top = max(joint.hinge(arm).levels[1] for arm in joint.below.lift.arms)
    stretch = below.x[-1] if len(below.x) else joint.below.lift.soffit, above.x[0] if len(above.x) else top
    return stretch, sum(kind.core.legs(axis) for kind in (*below.sets[-1:], *above.sets[:1])) / 2


def check_joint(ledger: Ledger, joint: Joint, steel: LiftSteel) -> None:
    if not joint.below.lift.arms:
        return
    context, upright, links = joint.below.context, joint.below.upright, steel.placed.links
    cure = roomier(joint.below.lift, upright.top - joint.below.lift.soffit, in_height=True)
    for axis in strength_axes(joint):
        axial = float(context.axial_ratios(context.above(joint.below.upright.name), 0.0).max())
        force = shear(joint, axis)
        strut = context.code.joints.strut(joint.interior(axis), axial, width(joint, axis), steel.spread(axis))
        side = joint.below.sides[axis]
        needed = next_size(
            side + steel.spread(axis) * (force.value / strut.value - 1) if strut.value > 0 else 1.5 * side
        )
        deeper = Cure("column_side", size=needed, axis=AXES[axis])
        ledger.require("joint.strut", force, strut, "N", place=AXES[axis], cure=deeper)
        given = Calc("Ash", links.between(*joint.between_bars(axis)).legs(axis).sum())
        least = hoop_area(joint, steel.spread(axis), axis)
        depth, exemptible = (
            max(arm.beam.profile.h for arm in joint.arms(axis)),
            context.code.joints.exemptible(joint.confined),
        )
        higher = roomier(joint.below.lift, depth, in_height=True, key="confined_joint" if exemptible else "joint")
        ledger.require("joint.hoops", least, given, "mm²", place=AXES[axis], cure=higher)
    inside, rates = (
        links.between(joint.below.bounds[1], upright.top),
        [hoop_rates(joint, links, axis) for axis in (0, 1)],
    )
    for axis in (0, 1):
        (low, high), shared = hooped_stretch(joint, links, axis)
        given = Calc("Ash/s", (inside.legs(axis).sum() + shared) / max(high - low, 1.0))
        for rate in rates[axis]:
            ledger.require("joint.least_hoops", rate, given, "mm²/mm", place=AXES[axis], cure=cure)
    if rates[0]:
        gap = Calc("s", gaps(np.array([low, *inside.x, high])).max())
        thinnest = steel.bars(HEAD)[1].min(initial=40.0)
        ledger.require("joint.pitch", gap, context.code.columns.pitch(thinnest), "mm", cure=cure)
