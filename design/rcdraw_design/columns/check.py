"""All checks of one column stack, with the joints in it."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from rcdraw_design.beams.demand import Hinges
from rcdraw_design.checking.anchorage import Pour, anchored_length, check_bends, check_lap, check_spacing, distinct_laps
from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger
from rcdraw_design.columns import check_bending as bending
from rcdraw_design.columns.check_sections import check_bending, check_service
from rcdraw_design.columns.demand import LiftDemand
from rcdraw_design.columns.links import LinkDemand, check_links
from rcdraw_design.columns.steel import FOOT, HEAD, LiftSteel
from rcdraw_design.joints.check import check_joint
from rcdraw_design.joints.demand import joints_of
from rcdraw_design.joints.room import roomier
from rcdraw_design.model.placed import Placed


def check_stack(lifts: tuple[LiftDemand, ...], placed: Placed, hinges: Mapping[str, Hinges]) -> list[Check]:
    steels = [LiftSteel(lift, placed) for lift in lifts]
    joints = joints_of(lifts, hinges)
    ledgers = [Ledger(lift.upright.name) for lift in lifts]
    for ledger, steel in zip(ledgers, steels, strict=True):
        bending.check_size(ledger, steel.demand)
        bending.check_bars(ledger, steel)
    check_bending(ledgers, steels)
    check_service(ledgers, steels)
    for index, (ledger, steel) in enumerate(zip(ledgers, steels, strict=True)):
        if index == 0:
            bending.check_base(ledger, steel)
        if index + 1 < len(steels):
            bending.check_strong_column(ledger, joints[index], steel, steels[index + 1])
        check_links(ledger, LinkDemand(steels, joints, index))
        check_joint(ledger, joints[index], steel)
        ledger.recall(steel.memo, ("continuity", steel.demand.anchorage_factor), partial(check_continuity, steel=steel))
        ledger.recall(steel.memo, "enclosure", partial(check_enclosure, steel=steel))
    return [check for ledger in ledgers for check in ledger.checks]


def foot_pour(demand: LiftDemand) -> Pour:
    """The concrete in which the bars at the foot of a stack are anchored."""
    carrier, level = demand.stack.carrier, demand.upright.bottom
    return Pour(carrier.bottom, level, up=0) if carrier else Pour(level, level, up=0)


def check_continuity(ledger: Ledger, steel: LiftSteel) -> None:
    """Every bar that stops in this storey is lapped, or anchored past the section that needs it."""
    demand, placed, code = steel.demand, steel.placed, steel.demand.context.code
    upright, factor, (foot, head) = demand.upright, demand.anchorage_factor, demand.bounds
    for lap in distinct_laps(code, placed, steel.laps, steel.pour):
        check_lap(code, ledger, placed, lap, steel.pour, (lap.start + lap.end) / 2 - foot, factor)
    for index in np.flatnonzero(steel.own.any(axis=0)):
        bar, lapped = placed.bars[index], placed.lapped[index]
        if lapped.all():
            continue
        bond = code.bond.working(bar.diameter)
        anchorage, lap_length = (
            code.bond.anchorage(bar.diameter, bond, factor=factor),
            code.bond.lap(bar.diameter, bond, factor=factor),
        )
        if not lapped[1] and bar.extent[1] < steel.levels[HEAD]:
            ledger.require("bar.lap", lap_length, Calc("l", 0.0), "mm", at=bar.extent[1] - foot, cure=Cure("lap"))
        elif not lapped[1] and bar.extent[1] <= upright.top and demand.lift.arms:
            length = Calc("lb", anchored_length(code, bar, 1, head, steel.pour))
            cure = roomier(demand.lift, upright.top - head, in_height=True)
            ledger.require("column.anchorage", anchorage, length, "mm", place="head", cure=cure)
        if not lapped[0] and steel.own[FOOT, index]:
            length = Calc("lb", anchored_length(code, bar, 0, foot, foot_pour(demand)))
            needed = lap_length if demand.index else anchorage
            ledger.require("column.anchorage", needed, length, "mm", place="foot", cure=Cure("anchorage"))
    check_spacing(
        code, ledger, placed, steel.cut, steel.cut.present & (steel.own | (steel.cut.areas == 0)), steel.levels - foot
    )
    bars = [placed.bars[index] for index in np.flatnonzero(steel.own.any(axis=0))]
    check_bends(code, ledger, bars, placed.links.between(foot, upright.top))


def check_enclosure(ledger: Ledger, steel: LiftSteel) -> None:
    """The legs of a hoop are counted in shear and in the joint on the understanding that it goes round all the bars."""
    upright, rules = steel.demand.upright, steel.demand.context.code.columns
    links = steel.placed.links.between(upright.bottom, upright.top)
    cut, outside = steel.placed.cut(links.x), np.zeros(len(links.x))
    for kind in links.kinds:
        own = links.like(kind)
        outside[own] = (cut.present[own] & ~kind.encloses(cut.points[own])).sum(axis=1)
    none, at = rules.calc("nmax", "0", "7.4.6.2.2"), links.x - upright.bottom
    ledger.require("link.bars_outside", Calc("n", outside), none, at=at, cure=Cure("hoop"))
