"""The checks of how a wall is detailed: its web, its edges, and the ends of its bars."""

import numpy as np

from rcdraw_design.checking.anchorage import Pour, anchored_length, check_bends, check_spacing
from rcdraw_design.checking.checks import Calc, Cure, Ledger
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Holding, Lap, Links, LinkSet, gaps
from rcdraw_design.model.structure import Array
from rcdraw_design.walls.confinement import Confinement
from rcdraw_design.walls.placed import Horizontal
from rcdraw_design.walls.steel import SIDES, LiftSteel, WallSteel

EDGES = ("first_edge", "second_edge")
DETAIL = "7.4.6.2.4"
AT_END = 30.0
"""How far inside the cover the hoops and the horizontal bars may stop."""


def check_bars(ledger: Ledger, steel: WallSteel, lift: LiftSteel) -> None:
    _check_web(ledger, steel, lift)
    _check_horizontal_ends(ledger, steel, lift)
    for end in (0, 1):
        _check_edge_bars(ledger, lift, end)
        _check_hoops(ledger, steel, lift, end)
    _check_laps(ledger, steel, lift)
    _check_starters(ledger, lift)
    code, placed = steel.demand.code, steel.placed
    check_spacing(code, ledger, placed, lift.cut, lift.cut.present, lift.levels - lift.upright.bottom)
    for links in placed.edges:
        check_bends(code, ledger, [placed.bars[i] for i in np.flatnonzero(lift.used)], links.between(*lift.bounds))
    for diameter, mandrel in placed.bends if lift.index == 0 else ():
        ledger.require("bar.mandrel", code.bond.mandrel(diameter), Calc("φm", mandrel), "mm", cure=Cure("bend"))


def _extent(lift: LiftSteel) -> Interval:
    """From the foot to just under the top of the storeys that have its section."""
    demand = lift.demand
    run = next(run for run in demand.runs if lift.index in run)
    return demand.uprights[run[0]].bottom, demand.uprights[run[-1]].top - demand.code.basis.cover - AT_END


def _check_web(ledger: Ledger, steel: WallSteel, lift: LiftSteel) -> None:
    rules, profile, cure = steel.demand.code.walls, lift.upright.profile, Cure("web_bars")
    (foot, top), (points, diameters) = lift.bounds, lift.body
    ledger.require("wall.vertical_ratio", rules.least_web_ratio(), Calc("ρv", lift.web_ratio), cure=cure)
    horizontal = Calc("ρh", steel.rate(lift.index) / profile.b)
    ledger.require("wall.horizontal_ratio", rules.least_web_ratio(), horizontal, cure=cure)
    for side, (levels, _) in zip(SIDES, steel.courses, strict=True):
        offsets = points - lift.centre
        row = np.sort(offsets[side * offsets[:, 0] > 0, 1])
        pitch = Calc("s", gaps(np.array([-profile.h / 2, *row, profile.h / 2])).max())
        ledger.require("wall.vertical_pitch", pitch, rules.web_pitch(), "mm", cure=cure)
        pitch = Calc("s", _widest_gap(levels, lift.bounds, (steel.demand.base, _extent(steel.lifts[-1])[1])))
        ledger.require("wall.horizontal_pitch", pitch, rules.web_pitch(), "mm", cure=cure)
    sizes = [*diameters, *(bar.diameter for bar in steel.placed.horizontals if foot <= bar.level < top)]
    ledger.require(
        "wall.bar_size",
        Calc("φ", max(sizes, default=0.0)),
        rules.greatest_bar(profile.b),
        "mm",
        cure=lambda check: Cure("thicken", size=profile.b * check.ratio),
    )
    density = rules.calc(
        "n", "10^6·{nt}/({lweb}·{hs})", DETAIL, nt=_working_ties(lift), lweb=max(lift.web_length, 1.0), hs=top - foot
    )
    ledger.require("wall.ties", rules.least_ties(), density, cure=Cure("web_ties"))


def _widest_gap(levels: Array, zone: Interval, extent: Interval) -> float:
    """Among the gaps that reach into a zone."""
    return Links(levels).zone(*zone, extent)[0]


def _working_ties(lift: LiftSteel) -> int:
    """Those that are hooked round a vertical bar on each face."""
    placed, code = lift.placed, lift.demand.code
    ties = placed.ties[(placed.ties[:, 0] >= lift.bounds[0]) & (placed.ties[:, 0] < lift.bounds[1])]
    level, z, low, high, angle = ties.T
    used = np.flatnonzero(lift.used)
    points = np.array([placed.bars[index].run[-1, 1:] for index in used]).reshape(-1, 2)
    present = (placed.extents[used, 0] <= level[:, None]) & (level[:, None] <= placed.extents[used, 1])
    inside = present & (np.abs(points[:, 1] - z[:, None]) < AT_END)
    held = [
        (inside & (np.abs(points[:, 0] - (tip[:, None] - side * AT_END / 2)) < AT_END / 2)).any(axis=1)
        for side, tip in zip(SIDES, (low, high), strict=True)
    ]
    return int((held[0] & held[1] & (angle >= code.bond.hook_angle)).sum())


def _check_horizontal_ends(ledger: Ledger, steel: WallSteel, lift: LiftSteel) -> None:
    """Each end is hooked into the core of an edge, at the end of the wall, or is lapped with the next bar."""
    bars = [bar for bar in steel.placed.horizontals if lift.bounds[0] <= bar.level < lift.bounds[1]]
    cores = [links.between(*lift.bounds).kinds for links in steel.placed.edges]
    loose = [
        bar.level - lift.upright.bottom
        for bar in bars
        for end in (0, 1)
        if not _hooked(lift, bar, end, cores[end]) and not _lapped(lift, bar, end, bars)
    ]
    limit, at = steel.demand.code.walls.calc("nmax", "0", DETAIL), min(loose, default=None)
    ledger.require("wall.horizontal_ends", Calc("n", len(loose)), limit, at=at, cure=Cure("anchorage"))


def _hooked(lift: LiftSteel, bar: Horizontal, end: int, cores: list[LinkSet]) -> bool:
    hook, code = bar.ends[end], lift.demand.code
    if hook is None or not cores or hook.angle < code.bond.hook_angle or hook.tail < code.bond.hook_tail - 0.01:
        return False
    kind = cores[0]
    inside = (np.abs(hook.tip - kind.centre) < (kind.core.b / 2, kind.core.h / 2)).all()
    return bool(inside and SIDES[end] * (bar.extent[end] - kind.centre[1]) > kind.core.h / 2 - AT_END)


def _lapped(lift: LiftSteel, bar: Horizontal, end: int, bars: list[Horizontal]) -> bool:
    bond = lift.demand.code.bond
    needed = bond.lap(bar.diameter, bond.strength(bar.diameter, False)).value
    return any(
        np.hypot(other.level - bar.level, other.y - bar.y) <= 5 * bar.diameter
        and other.diameter >= bar.diameter
        and SIDES[end] * (other.extent[end] - bar.extent[end]) > 0
        and SIDES[end] * (bar.extent[end] - other.extent[1 - end]) >= needed
        for other in bars
    )


def _check_edge_bars(ledger: Ledger, lift: LiftSteel, end: int) -> None:
    rules, profile, place = lift.demand.code.walls, lift.upright.profile, EDGES[end]
    critical, length, area = (
        lift.demand.is_critical(lift.index),
        lift.edge_lengths[end],
        Calc("As", lift.edge_steel(end)),
    )
    if critical:
        needed = rules.edge_length(profile.h, profile.b)
        ledger.require(
            "wall.edge_length", needed, Calc("lc", _confined(lift, end)), "mm", place=place, cure=Cure("links")
        )
    least, most = rules.least_edge_steel(length, profile.b, critical), rules.greatest_edge_steel(length, profile.b)
    ledger.require("wall.least_edge_steel", least, area, "mm²", place=place, cure=Cure("edge_bars"))
    ledger.require("wall.greatest_edge_steel", area, most, "mm²", place=place, cure=Cure("larger_wall"))


def _confined(lift: LiftSteel, end: int) -> float:
    """The length of the edge, less whatever lies between the cover and a hoop that stops short of it."""
    kinds, slack = lift.placed.edges[end].between(*lift.bounds).kinds, lift.demand.code.basis.cover + AT_END
    return min([lift.edge_lengths[end], *(kind.core.h + slack for kind in kinds)])


def _check_hoops(ledger: Ledger, steel: WallSteel, lift: LiftSteel, end: int) -> None:
    """Where beams come in, their bars may push hoops aside: there the mean pitch stands for the critical one."""
    demand, links, (points, diameters) = steel.demand, steel.placed.edges[end], lift.edge_bars(end)
    (foot, top), soffit, hinge = lift.bounds, demand.stack.lifts[lift.index].soffit, demand.critical_zone[1]
    widest, kinds = links.zone(foot, top, _extent(lift))
    zones = [(False, widest, kinds)]
    if demand.is_critical(lift.index):
        zones.append((True, *links.zone(foot, min(soffit, hinge), _extent(lift))))
    if min(top, hinge) > soffit + 1:
        around = links.x[max(np.searchsorted(links.x, soffit) - 1, 0) : np.searchsorted(links.x, top) + 1]
        zones.append((True, gaps(around).mean() if len(around) > 1 else top - soffit, links.between(soffit, top).kinds))
    bars = float(diameters.min(initial=40.0)), float(diameters.max(initial=0.0))
    edge = Confinement(demand, lift.index, bars, lift.web_ratio, steel.base_resistances[0])
    place, cure = EDGES[end], Cure("links")
    if not kinds or not len(points):
        limit = demand.code.columns.pitch(bars[0])
        ledger.require("wall.hoop_pitch", Calc("s", top - foot), limit, "mm", place=place, cure=cure)
        return
    among_beams = top > soffit + 1 and widest > links.zone(foot, soffit, _extent(lift))[0] + 1
    for critical, pitch, own in zones:
        for kind in own or kinds:
            holding = Holding.of(points, kind.holds(points, diameters))
            for rule, needed, given, unit in edge.conditions(critical, kind.core, kind.diameter, holding, pitch):
                remedy = Cure("room_for_hoops") if among_beams and rule == "wall.hoop_pitch" else cure
                ledger.require(rule, needed, given, unit, place=place, cure=remedy)
            empty = Calc("n", float(kind.empty_corners(points, np.ones(len(points), dtype=bool))))
            limit = demand.code.walls.calc("nmax", "0", DETAIL)
            ledger.require("wall.corner_bars", empty, limit, place=place, cure=cure)


def _check_laps(ledger: Ledger, steel: WallSteel, lift: LiftSteel) -> None:
    """Hoops and horizontal bars both cross a lap."""
    bond, placed, factor = steel.demand.code.bond, steel.placed, steel.demand.anchorage_factor(lift.index)
    alike: dict[tuple[float, int, int, int, int, int], Lap] = {}
    for lap in lift.laps:
        (y, z), size = placed.bars[lap.first].run[-1, 1:], placed.diameters[[lap.first, lap.second]].max()
        end = next((end for end in (0, 1) if lift.in_edge(end, z)), -1)
        alike[size, round(lap.start), round(lap.end), round(lap.gap), int(y > lift.centre[0]), end] = lap
    for (size, *_, face, end), lap in alike.items():
        length, at = lap.end - lap.start, (lap.start + lap.end) / 2 - lift.upright.bottom
        needed = bond.lap(size, bond.working(size), lap.gap, factor)
        ledger.require("bar.lap", needed, Calc("l", length), "mm", at=at, cure=Cure("lap"))
        hoops = placed.edges[end] if end >= 0 else Links()
        levels = np.append(steel.courses[face][0], hoops.x)
        areas = np.append(steel.courses[face][1], [bar_area(kind.diameter) for kind in hoops.sets])
        for third in ((lap.start, lap.start + length / 3), (lap.end - length / 3, lap.end)):
            area = Calc("ΣAst", areas[(levels >= third[0]) & (levels < third[1])].sum())
            ledger.require("bar.lap_links", bond.lap_links(size), area, "mm²", at=at, cure=Cure("links"))
            pitch = Calc("s", _widest_gap(np.sort(levels), third, third))
            ledger.require("bar.lap_pitch", pitch, bond.lap_pitch(size), "mm", at=at, cure=Cure("links"))


def _check_starters(ledger: Ledger, lift: LiftSteel) -> None:
    """A bar that begins under this storey, with no lap, is anchored in the foundation or passes its force on."""
    code, placed, foot = lift.demand.code, lift.placed, lift.upright.bottom
    floor_below = lift.demand.uprights[lift.index - 1].bottom if lift.index else -np.inf
    starting = lift.cut.present[0] & ~placed.lapped[:, 0] & (placed.extents[:, 0] > floor_below)
    bars = [placed.bars[index] for index in np.flatnonzero(starting)]
    sizes, factor = placed.diameters[starting], lift.demand.anchorage_factor(lift.index)
    lengths = np.array([anchored_length(code, bar, 0, foot, Pour(foot, foot, up=0)) for bar in bars])
    cure = Cure("dowels" if lift.index else "anchorage")
    needed = (code.bond.lap if lift.index else code.bond.anchorage)(sizes, code.bond.working(sizes), factor=factor)
    ledger.require("wall.anchorage", needed, Calc("lb", lengths), "mm", place="foot", cure=cure)
