"""Checks of a column's size, bars and bending strength."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from rcdraw_design.checks import Calc, Cure, Ledger, next_size, ratios
from rcdraw_design.columns.demand import AXES, LiftDemand
from rcdraw_design.columns.steel import FOOT, HEAD, LAP, LiftSteel
from rcdraw_design.forces import MY, MZ, SERVICE, N
from rcdraw_design.joints.demand import SENSES, Joint
from rcdraw_design.placed import Holding
from rcdraw_design.sections import Law, Section, Surface, axial_limits, cracked_stresses, resistance
from rcdraw_design.structure import Array

PLACES = {FOOT: "foot", HEAD: "head"}
SCREEN = 0.95
"""Demands that the interpolated surface puts within this of the worst are solved exactly."""


def surface_of(section: Section) -> Surface:
    """Equal sections share one surface."""
    parts = (
        np.ascontiguousarray(part.round(1) + 0.0).tobytes() for part in (section.outline, section.bars, section.areas)
    )
    return _surface(*parts, section.law)


@lru_cache(maxsize=512)
def _surface(outline: bytes, bars: bytes, areas: bytes, law: Law) -> Surface:
    corners, points = (np.frombuffer(part).reshape(-1, 2) for part in (outline, bars))
    return Surface(Section(corners, points, np.frombuffer(areas), law))


def check_size(ledger: Ledger, demand: LiftDemand) -> None:
    rules, area, forces = demand.context.code.columns, demand.upright.profile.area, demand.context.forces
    least, side = rules.least_side(), Calc("b", min(demand.sides))
    ledger.require("column.least_side", least, side, "mm", cure=lambda c: Cure("widen", size=c.demand.value))
    if len(forces.rows("seismic")) and not demand.upright.secondary:
        ledger.require(
            "column.axial",
            Calc("NEd", demand.seismic[:, 0, N]),
            rules.greatest_axial(area),
            "N",
            combinations=forces.names(demand.context.seismic),
            cure=lambda check: Cure("area", size=next_size(area * check.ratio / 100)),
        )
    names = forces.names(demand.context.ultimate)
    for axis, place in enumerate(AXES):
        if (demand.amplification[axis] > 1).any():
            axial, limit = Calc("NEd", demand.at_ends[:, 0, N]), demand.buckling_load(axis)
            ledger.require("column.buckling", axial, limit, "N", place=place, combinations=names, cure=Cure("enlarge"))
        else:
            ledger.require("column.slenderness", *demand.slenderness(axis), place=place, combinations=names)


def check_bars(ledger: Ledger, steel: LiftSteel) -> None:
    demand, rules = steel.demand, steel.demand.context.code.columns
    gross, cure = demand.upright.profile.area, Cure("steel")
    for at in (FOOT, HEAD):
        points, diameters = steel.bars(at)
        area, place = Calc("As", steel.cut.areas[at, steel.own[at]].sum()), PLACES[at]
        least = rules.least_steel(gross, demand.at_ends[..., N].max())
        ledger.require("column.least_steel", least, area, "mm²", place=place, cure=cure)
        ledger.require(
            "column.greatest_steel", area, rules.greatest_steel(gross), "mm²", place=place, cure=Cure("enlarge")
        )
        ledger.require("column.least_bar", rules.least_bar(), Calc("φ", diameters), "mm", cure=cure)
        spacing = Calc("i", Holding.of(points, np.ones(len(points), dtype=bool)).spacing)
        ledger.require("column.bar_spacing", spacing, rules.bar_spacing(), "mm", cure=cure)


def _sections(steel: LiftSteel) -> Iterator[tuple[str, Section, Array]]:
    """Each place, its section, and the distances from the foot at which its forces are read."""
    demand, bottom = steel.demand, steel.demand.upright.bottom
    yield "foot", steel.section(FOOT), demand.ends[:1]
    yield "head", steel.section(HEAD), demand.ends[1:]
    if steel.laps:
        levels = min(lap.start for lap in steel.laps), max(lap.end for lap in steel.laps)
        yield "lap", steel.section(LAP), np.array(levels) - bottom
    between = replace(steel, elsewhere=np.minimum(bottom + demand.between_ends, steel.levels[HEAD]))
    for at, x in enumerate(demand.between_ends):
        yield "middle", between.section(at), np.array([x])


def check_bending(ledger: Ledger, steel: LiftSteel) -> None:
    demand, code = steel.demand, steel.demand.context.code
    names, clause = demand.context.forces.names(demand.context.ultimate), code.cite("4.1.2.3.4.2")
    for place, section, x in _sections(steel):
        axial, my, mz = demand.actions(x).reshape(3, -1)
        usage = ratios(np.hypot(my, mz), surface_of(section).resistance(axial, my, mz))
        worst = np.flatnonzero(usage >= SCREEN * min(usage.max(), 1.0))
        moment = code.columns.calc("MEd", "√({My}² + {Mz}²)", "4.1.2.3.4.2", My=my[worst], Mz=mz[worst])
        capacity = Calc(
            "MRd(NEd)", resistance(section, axial[worst], my[worst], mz[worst]), "", {"NEd": axial[worst]}, clause
        )
        governing = [names[row] for row in worst // len(x)]
        ledger.require(
            "column.bending", moment, capacity, "Nmm", place=place, combinations=governing, cure=Cure("steel")
        )
        for sense, limit in zip((-1, 1), axial_limits(section), strict=True):
            if (sense * axial).max() > 0:
                force, strength = Calc("NEd", sense * axial), Calc("NRd", sense * float(limit), clause=clause)
                every = [name for name in names for _ in x]
                ledger.require("column.axial_strength", force, strength, "N", combinations=every, cure=Cure("steel"))


def strong_column_demands(joint: Joint) -> Iterator[tuple[int, Calc, tuple[int, ...]]]:
    """The axis, the moment, and the columns that must resist it together: 0 the one below, 1 the one above."""
    if joint.above is None or joint.below.upright.secondary:
        return
    for axis in (0, 1):
        for sense, beams in zip(SENSES, joint.beam_moments[axis], strict=True):
            opposed = joint.opposed(axis, sense)
            needed = joint.below.context.code.columns.strong_column(beams, opposed[1] if opposed else 0.0)
            if needed is not None and beams > 0:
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


def check_service(ledger: Ledger, steel: LiftSteel) -> None:
    demand, context = steel.demand, steel.demand.context
    rules = context.code.general
    for situation in SERVICE:
        rows = context.forces.rows(situation)
        if not len(rows) or rules.concrete_stress_limit(situation) is None:
            continue
        for at in (FOOT, HEAD):
            forces: Array = demand.forces(demand.ends[at : at + 1], rows)[:, 0]
            section = steel.section(at)
            if not section.areas.any():
                continue
            stresses = cracked_stresses(section, forces[:, N], forces[:, MY], forces[:, MZ], ratio=rules.modular_ratio)
            for rule, value, limit in (
                ("column.concrete_stress", Calc("σc", stresses.concrete), rules.concrete_stress_limit(situation)),
                (
                    "column.steel_stress",
                    Calc("σs", np.abs(stresses.steel).max(axis=-1)),
                    rules.steel_stress_limit(situation),
                ),
            ):
                names = context.forces.names(rows)
                ledger.require(rule, value, limit, "MPa", place=situation, combinations=names, cure=Cure("enlarge"))
