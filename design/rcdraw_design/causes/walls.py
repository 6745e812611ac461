"""What required the bars of a wall, storey by storey."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rcdraw_design.causes.layers import MISSING, Causes, Records, bare_hoops, pitches, split, thinned
from rcdraw_design.causes.scaling import least_shares
from rcdraw_design.checking.checks import Calc
from rcdraw_design.model.forces import VZ
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Links
from rcdraw_design.model.structure import Array
from rcdraw_design.walls.check_bars import EDGES
from rcdraw_design.walls.steel import LiftSteel, WallSteel
from rcdraw_design.walls.strength import Web


def wall_causes(steel: WallSteel, records: Sequence[Records]) -> Iterator[Causes]:
    """The hoops and ties of a storey share one split, which stands at its foot and at its top."""
    for lift, own in zip(steel.lifts, records, strict=True):
        foot, top = lift.bounds
        main = _vertical(lift, own, steel.cot) + _horizontal(steel, lift) + _inclined(lift)
        yield Causes(main, np.array([foot + 1, top - 1]), np.tile(_links(lift, own)[:, None], 2))


def _vertical(lift: LiftSteel, records: Records, cot: float) -> Array:
    demand, profile, (points, diameters) = lift.demand, lift.upright.profile, lift.body
    areas, levels = np.pi / 4 * diameters**2, np.array([lift.upright.bottom + 1, demand.head(lift.index)])
    actions = np.stack([demand.actions(lift.index, levels, angle).reshape(3, -1) for angle in (None, cot)], axis=1)
    shares = least_shares(profile, points - lift.centre, areas, demand.code.law, actions.reshape(3, -1))
    analysed, enveloped = areas.sum() * shares.reshape(2, -1).max(axis=1)
    minima = sum(records.demand("wall.least_edge_steel", edge) for edge in EDGES)
    minima += records.demand("wall.vertical_ratio") * profile.b * lift.web_length
    strength = analysed if demand.ductile and demand.slender else enveloped
    height = lift.upright.length - demand.code.basis.cover * lift.is_top
    return split(areas.sum(), strength, enveloped, minima) * height


def _horizontal(steel: WallSteel, lift: LiftSteel) -> Array:
    demand, web, profile, (foot, top) = lift.demand, steel.webs[lift.index], lift.upright.profile, lift.bounds
    given = sum(areas[(levels >= foot) & (levels < top)].sum() for levels, areas in steel.courses) / (top - foot)
    analysed = Calc("VEd", float(np.abs(demand.samples[lift.index][1][..., VZ]).max()))
    strength = min(_rate(replace(web, shear=replace(web.shear, calc=analysed))), capacity := _rate(web))
    minima = demand.code.walls.least_web_ratio().value * profile.b
    return split(given, strength, capacity, minima) * (top - foot) * (profile.h - 2 * demand.code.basis.cover)


def _rate(web: Web) -> float:
    none, one = web.resistance(np.array([0.0, 1.0]), web.cot(0.0)).value
    return float((web.shear.value - none) / max(one - none, 1.0))


def _inclined(lift: LiftSteel) -> Array:
    """They resist sliding under the amplified shear. What lies below the joint is their anchorage."""
    foot = lift.upright.bottom
    volume = sum(bar.area * (bar.high[0] - foot) / bar.direction[0] for bar in lift.inclined())
    return split(volume, capacity=volume)


def _links(lift: LiftSteel, records: Records) -> Array:
    volumes, thickest = np.zeros(MISSING + 1), 0.0
    for place, edge in zip(EDGES, lift.placed.edges, strict=True):
        if len((links := edge.between(*lift.bounds)).x) > 1:
            volumes += _hoops(lift, records, place, links) @ [kind.core.steel for kind in links.sets]
            thickest = max(thickest, *(kind.diameter for kind in links.kinds))
    level, _, low, high, _ = lift.placed.ties.T
    ties = bar_area(thickest or 8) * (high - low)[(level >= lift.bounds[0]) & (level < lift.bounds[1])].sum()
    volumes += split(ties, minima=ties * records.ratio("wall.ties"))
    return volumes / max(volumes[:MISSING].sum(), 1.0)


def _hoops(lift: LiftSteel, records: Records, place: str, links: Links) -> Array:
    pitch, thinnest = pitches(links.x), records.demand("wall.hoop_diameter", place)
    minima = bare_hoops(links, thinnest) * pitch / records.limit("wall.hoop_pitch", place)
    amount = max(records.ratio("wall.hoop_ratio", place), records.ratio("wall.confinement", place))
    need = np.maximum(
        amount / max(records.demand("wall.critical_pitch", place), 1.0),
        thinned(links, thinnest) / records.limit("wall.critical_pitch", place),
    )
    return split(
        np.ones(len(pitch)), minima=minima, confinement=need * pitch * (links.x < lift.demand.critical_zone[1])
    )
