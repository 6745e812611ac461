"""Checks of a column's size and bars, and of its strength against that of the beams."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger, next_size
from rcdraw_design.checking.formula import formula
from rcdraw_design.columns.demand import AXES, LiftDemand
from rcdraw_design.columns.steel import FOOT, HEAD, LiftSteel
from rcdraw_design.joints.demand import SENSES, Joint
from rcdraw_design.model.forces import N
from rcdraw_design.model.placed import Holding
from rcdraw_design.walls.scope import SLIMMEST_COLUMN

PLACES = {FOOT: "foot", HEAD: "head"}


def check_size(ledger: Ledger, demand: LiftDemand) -> None:
    rules, area, forces = demand.context.code.columns, demand.upright.profile.area, demand.context.forces
    least, side = rules.least_side(), Calc("b", min(demand.sides))
    ledger.require("column.least_side", least, side, "mm", cure=lambda c: Cure("widen", size=c.demand.value))
    shape = formula("b/h", "{b}/{h}", {"b": min(demand.sides), "h": max(demand.sides)})
    ledger.require("column.side_ratio", rules.least_side_ratio(), shape, cure=partial(_widen, demand))
    for axis, (place, size) in enumerate(zip(AXES, demand.sides, strict=True)):
        if limit := rules.greatest_height_ratio(demand.double_curvature(axis)):
            height = rules.calc("l/b", "{l}/{b}", "7.4.6.1.2", l=demand.lift.clear_height, b=size)
            cure = Cure("column_side", size=next_size(size * height.value / limit.value), axis=place)
            ledger.require("column.height_ratio", height, limit, place=place, cure=cure)
    if len(forces.rows("seismic")) and not demand.upright.secondary:
        ledger.require(
            "column.axial",
            Calc("NEd", demand.seismic[:, 0, N]),
            rules.greatest_axial(area),
            "N",
            combinations=forces.names(demand.context.seismic),
            cure=lambda check: Cure("area", size=next_size(area * check.ratio / 100)),
        )
    names = demand.context.ultimate_names
    for axis, place in enumerate(AXES):
        if (demand.amplification[axis] > 1).any():
            axial, limit = Calc("NEd", demand.at_ends[:, 0, N]), demand.buckling_load(axis)
            ledger.require("column.buckling", axial, limit, "N", place=place, combinations=names, cure=Cure("enlarge"))
        else:
            ledger.require("column.slenderness", *demand.slenderness(axis), place=place, combinations=names)


def _widen(demand: LiftDemand, check: Check) -> Cure:
    wall = demand.context.code.designs_walls and max(demand.sides) > SLIMMEST_COLUMN * min(demand.sides)
    return Cure("widen_or_wall" if wall else "widen", size=next_size(min(demand.sides) * check.ratio))


def check_bars(ledger: Ledger, steel: LiftSteel) -> None:
    demand, rules, names = steel.demand, steel.demand.context.code.columns, steel.demand.context.ultimate_names
    least = rules.least_steel(demand.upright.profile.area, demand.at_ends[..., N].max())
    for at, place in PLACES.items():
        area = Calc("As", steel.amount(at))
        ledger.require("column.least_steel", least, area, "mm²", place=place, cure=Cure("steel"))
        axial, most = (
            Calc("NEd", demand.at_ends[:, at, N]),
            demand.compression_limit(steel.cut.areas[at] @ steel.own[at]),
        )
        ledger.require("column.compression", axial, most, "N", combinations=names, cure=Cure("enlarge"))
    ledger.recall(steel.memo, "pattern", partial(_check_pattern, steel=steel))


def _check_pattern(ledger: Ledger, steel: LiftSteel) -> None:
    rules, cure = steel.demand.context.code.columns, Cure("steel")
    most = rules.greatest_steel(steel.demand.upright.profile.area)
    for at, place in PLACES.items():
        (points, diameters), area = steel.bars(at), Calc("As", steel.cut.areas[at, steel.own[at]].sum())
        ledger.require("column.greatest_steel", area, most, "mm²", place=place, cure=Cure("enlarge"))
        ledger.require("column.least_bar", rules.least_bar(), Calc("φ", diameters), "mm", cure=cure)
        spacing = Calc("i", Holding.of(points, np.ones(len(points), dtype=bool)).spacing)
        ledger.require("column.bar_spacing", spacing, rules.bar_spacing(), "mm", cure=cure)


def strong_column_demands(joint: Joint) -> Iterator[tuple[int, Calc, tuple[int, ...]]]:
    """The axis, the moment, and the columns that must resist it together: 0 the one below, 1 the one above."""
    if joint.above is None or joint.below.upright.secondary:
        return
    rules = joint.below.context.code.columns
    for axis in (0, 1):
        for sense, beams in zip(SENSES, joint.beam_moments[axis], strict=True):
            opposed = joint.opposed(axis, sense)
            needed = rules.strong_column(beams, opposed[1] if opposed else 0.0)
            if needed is None or beams <= 0:
                continue
            if alone := rules.amplified_moments(beams, *joint.column_moments(axis, sense)):
                yield from ((axis, moment, (column,)) for column, moment in enumerate(alone))
            else:
                yield axis, needed, (opposed[0],) if opposed else (0, 1)


def check_strong_column(ledger: Ledger, joint: Joint, below: LiftSteel, above: LiftSteel) -> None:
    rules = joint.below.context.code.columns
    for axis, needed, columns in strong_column_demands(joint):
        moments = {"Mc_inf": below.weakest[HEAD, axis], "Mc_sup": above.weakest[FOOT, axis]}
        expression = " + ".join(("{Mc_inf}", "{Mc_sup}")[column] for column in columns)
        given = rules.calc("ΣMc,Rd", expression, "7.4.4.2.1", **moments)
        ledger.require("column.strong_column", needed, given, "Nmm", place=AXES[axis], cure=Cure("strong_column"))


def check_base(ledger: Ledger, steel: LiftSteel) -> None:
    """The base must be as strong as the head of the same storey, under the same axial force."""
    demand, code = steel.demand, steel.demand.context.code
    if code.columns.bending_overstrength is None or demand.upright.secondary:
        return
    axial = demand.seismic_axials[FOOT]
    foot, head = (steel.uniaxial(at, axial).min(axis=1) for at in (FOOT, HEAD))
    given = Calc("Mc,Rd,base", foot, clause=code.cite("7.4.4.2.1"))
    ledger.require("column.base", Calc("Mc,Rd,top", head), given, "Nmm", place="foot", cure=Cure("steel"))
