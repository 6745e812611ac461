"""The checks of a wall's size and strength."""

import numpy as np

from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger, next_size
from rcdraw_design.model.forces import MY, MZ, SERVICE, VY, N
from rcdraw_design.sections import cracked_stresses
from rcdraw_design.walls.advice import thicker
from rcdraw_design.walls.check_bars import check_bars
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.placed import Inclined, PlacedWall
from rcdraw_design.walls.steel import SIDES, LiftSteel, WallSteel
from rcdraw_design.walls.strength import Joint, Web, governing_bending


def check_wall(demand: WallDemand, placed: PlacedWall) -> list[Check]:
    steel, checks = WallSteel(demand, placed), []
    for lift in steel.lifts:
        ledger = Ledger(lift.upright.name)
        _check_size(ledger, demand, lift.index)
        _check_bending(ledger, lift, steel.cot)
        _check_service(ledger, lift)
        _check_shear(ledger, steel, steel.webs[lift.index])
        _check_across(ledger, lift)
        if demand.may_slide(lift.index):
            _check_sliding(ledger, steel, lift)
        check_bars(ledger, steel, lift)
        checks += ledger.checks
    return checks


def _check_size(ledger: Ledger, demand: WallDemand, index: int) -> None:
    upright, rules = demand.uprights[index], demand.code.walls
    thickness, axial = upright.profile.b, demand.at_foot(index)[:, N]
    least = rules.least_thickness(upright.length)
    ledger.require(
        "wall.thickness", least, Calc("bw", thickness), "mm", cure=Cure("thicken", size=next_size(least.value, 10))
    )
    if demand.ductile:
        ledger.require(
            "wall.axial",
            Calc("NEd", axial * demand.seismic),
            rules.greatest_axial(upright.profile.area),
            "N",
            combinations=demand.names,
            cure=lambda check: Cure("thicken", size=next_size(thickness * check.ratio)),
        )
    slenderness, limit = demand.slenderness(index)
    if (slenderness.value > limit.value).any():
        load, cure = demand.buckling_load(index), Cure("larger_wall")
        ledger.require("wall.buckling", Calc("NEd", axial), load, "N", combinations=demand.names, cure=cure)
    else:
        ledger.require("wall.slenderness", slenderness, limit, combinations=demand.names)


def _check_bending(ledger: Ledger, lift: LiftSteel, cot: float) -> None:
    demand, code = lift.demand, lift.demand.code
    worst = governing_bending(lift.upright.profile, *lift.bars, code.law, lift.actions(cot))
    ledger.require(
        "wall.bending",
        code.walls.calc("MEd", "√({My}² + {Mz}²)", "7.4.4.5.1", My=worst.my or 1.0, Mz=worst.mz),
        Calc("MRd(NEd)", worst.resistance, "", {"NEd": worst.axial}, code.cite("7.4.4.5.1")),
        "Nmm",
        at=lift.levels[worst.station] - lift.upright.bottom,
        combinations=[demand.names[worst.case]],
        cure=Cure("edge_bars"),
    )


def _check_service(ledger: Ledger, lift: LiftSteel) -> None:
    context, rules = lift.demand.context, lift.demand.code.general
    rows = context.forces.rows(*(s for s in SERVICE if rules.concrete_stress_limit(s)))
    if not len(rows) or not lift.bars[1][0].any():
        return
    forces = context.forces.members[lift.upright.name].at(np.zeros(1))[rows, 0]
    stresses = cracked_stresses(lift.section(0), forces[:, N], forces[:, MY], forces[:, MZ], ratio=rules.modular_ratio)
    for situation in SERVICE:
        own = np.isin(rows, context.forces.rows(situation))
        acting = {"N": forces[own, N], "My": forces[own, MY], "Mz": forces[own, MZ]}
        concrete = Calc("σc", stresses.concrete[own], "", acting)
        steel = Calc("σs", np.abs(stresses.steel[own]).max(axis=-1), "", acting)
        for rule, stress, limit in (
            ("wall.concrete_stress", concrete, rules.concrete_stress_limit(situation)),
            ("wall.steel_stress", steel, rules.steel_stress_limit(situation)),
        ):
            names, cure = context.forces.names(rows[own]), Cure("larger_wall")
            ledger.require(rule, stress, limit, "MPa", place=situation, combinations=names, cure=cure)


def _check_shear(ledger: Ledger, steel: WallSteel, web: Web) -> None:
    rate, shear, names = steel.rate(web.index), web.shear.calc, [web.shear.combination]
    cot = web.cot(rate)
    ledger.require("wall.shear.strut", shear, web.strut(cot), "N", combinations=names, cure=lambda _: thicker(web))
    ledger.require("wall.shear.steel", shear, web.resistance(rate, cot), "N", combinations=names, cure=Cure("web_bars"))
    given = Calc("ρv", steel.lifts[web.index].web_ratio)
    ledger.require("wall.shear.vertical", web.least_vertical(rate), given, cure=Cure("web_bars"))


def _check_across(ledger: Ledger, lift: LiftSteel) -> None:
    """The ties are too far apart to count as links."""
    demand, profile, forces = lift.demand, lift.upright.profile, lift.demand.samples[lift.index][1]
    if not forces[..., VY].any():
        return
    points, diameters = lift.body
    offsets, areas = points[:, 0] - lift.centre[0], np.pi / 4 * diameters**2
    depth = profile.b / 2 + float(np.median(np.abs(offsets))) if len(offsets) else profile.b / 2
    steel, axial = min(areas[side * offsets > 0].sum() for side in SIDES), forces[..., N].min(axis=1)
    given = demand.code.shear.plain_resistance(profile.h, depth, steel, axial.clip(0) / profile.area)[-1]
    if axial.min() < 0:
        given = demand.code.walls.pulled_resistance(given.value, (-axial).clip(0), profile.b, depth)
    shear = Calc("VEd", np.abs(forces[..., VY]).max(axis=1))
    ledger.require("wall.shear.across", shear, given, "N", combinations=demand.names, cure=Cure("larger_wall"))


def _check_sliding(ledger: Ledger, steel: WallSteel, lift: LiftSteel) -> None:
    demand, rules, shear = steel.demand, steel.demand.code.walls, steel.shears[lift.index]
    joint, inclined = Joint(demand, lift.index, lift.section(0)), _inclined_resistance(ledger, lift)
    names, cure = np.array(demand.names)[demand.seismic].tolist(), Cure("inclined_bars")
    shears = Calc("VEd", shear.cases[demand.seismic])
    ledger.require(
        "wall.sliding", shears, joint.resistance(inclined.value), "N", place="foot", combinations=names, cure=cure
    )
    if not demand.is_critical(lift.index):
        return
    if not demand.slender:
        needed = rules.least_inclined(float(shears.value.max()))
        ledger.require("wall.inclined", needed, inclined, "N", place="foot", cure=cure)
    if joint.strains_web(min(lift.edge_lengths)):
        ledger.require(
            "wall.vertical_ratio", rules.least_web_ratio(True), Calc("ρv", lift.web_ratio), cure=Cure("web_bars")
        )


def _inclined_resistance(ledger: Ledger, lift: LiftSteel) -> Calc:
    """The earthquake comes from both sides, so it is twice that of the weaker arm of the X."""
    demand, rules, level = lift.demand, lift.demand.code.walls, lift.upright.bottom
    reach = rules.inclined_reach(lift.upright.profile.h, demand.uprights[-1].top - level)
    floor_below = demand.uprights[lift.index - 1].bottom if lift.index else -np.inf
    arms = np.zeros((2, 2))
    for bar in lift.inclined():
        if bar.low[0] > floor_below:
            given = Calc("h", bar.high[0] - level)
            ledger.require("wall.inclined_reach", reach, given, "mm", place="foot", cure=Cure("inclined_bars"))
        if bar.high[0] - level >= reach.value:
            arms[int(bar.direction[2] > 0)] += _anchored_area(demand, bar, level) * np.array([1, abs(bar.direction[2])])
    area, sideways = arms[arms[:, 1].argmin()]
    return rules.inclined_resistance(2 * area, sideways / area if area else 0.0)


def _anchored_area(demand: WallDemand, bar: Inclined, level: float) -> float:
    bond = demand.code.bond
    length = min(level - bar.low[0], bar.high[0] - level) / bar.direction[0]
    needed = bond.anchorage(bar.diameter, bond.strength(bar.diameter, bar.direction[0] > 0.707)).value
    return float(bar.area * min(length / needed, 1.0) * (length >= bond.least_anchorage(bar.diameter)))
