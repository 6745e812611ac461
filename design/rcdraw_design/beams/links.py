"""Chooses the stirrups of a span, once its main bars are in place."""

from collections.abc import Sequence

import numpy as np

from rcdraw_design.beams.check_shear import check_plain
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.beams.web import Web
from rcdraw_design.checking.checks import Ledger
from rcdraw_design.choosing.spacing import Zoning, lap_pitch, zoning
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import LinkSet
from rcdraw_design.model.structure import Array

MARGIN = 1.002
HANGER_MARGIN = 1.2
"""The bars of the carried member push some links out of the zone."""


def needs_links(steel: SpanSteel) -> bool:
    """All beams do, but for a rib whose concrete carries the shear and whose laps ask for none."""
    demand, placed = steel.demand, steel.placed
    if not demand.rib:
        return True
    ledger, (start, end) = Ledger(""), demand.span.faces
    check_plain(ledger, steel)
    laps = (lap for lap in placed.laps if lap.start < end and lap.end > start)
    tied = any(lap_pitch(demand.context.code, placed, lap, 8.0) < np.inf for lap in laps)
    return tied or not all(check.passed for check in ledger.checks)


def link_rates(steel: SpanSteel, edges: Array, legs: float = 2) -> Array:
    """The mm² per mm that each stretch between two `edges` needs, in stirrups of so many `legs`."""
    return _rates(Web(steel, edges), legs)


def _rates(web: Web, legs: float) -> Array:
    demand, edges = web.steel.demand, web.edges
    cot = np.minimum(web.largest(MARGIN), demand.cot)
    least = demand.context.code.beams.least_links(demand.span.beam.profile.b, web.steel.depth).value
    rates = np.maximum(web.rates(legs, cot, MARGIN), least)
    for hanger in web.hangers(cot):
        inside = (edges[1:] > hanger.zone[0]) & (edges[:-1] < hanger.zone[1])
        needed = HANGER_MARGIN * (hanger.rate.value + web.torsion_rates(legs, cot))
        rates = np.where(inside, np.maximum(rates, needed), rates)
    return rates


def choose_links(steel: SpanSteel, kinds: Sequence[LinkSet]) -> tuple[int, Zoning]:
    """Which of the `kinds`, and at what pitches."""
    demand, code = steel.demand, steel.demand.context.code
    start, end = demand.span.faces
    edges = np.unique(np.clip([start, end, *steel.x, *np.ravel(demand.critical)], start, end))
    web, critical = Web(steel, edges), demand.is_critical(edges[:-1], edges[1:])
    limits = [code.beams.pitch(steel.depth), code.beams.compression_pitch(steel.thinnest)]
    if demand.truss.twisted:
        limits.append(code.torsion.pitch(demand.span.beam.profile))
    legs = [round(kind.core.legs(1) / bar_area(kind.diameter), 3) for kind in kinds]
    rates = {count: _rates(web, count) for count in set(legs)}
    options = []
    for index, kind in enumerate(kinds):
        allowed = np.minimum(kind.core.legs(1) / rates[legs[index]], min(limit.value for limit in limits if limit))
        if limit := code.beams.critical_pitch(steel.depth, steel.thinnest_counted, kind.diameter):
            allowed[critical] = np.minimum(allowed[critical], limit.value)
        if limit := code.beams.support_pitch(steel.thinnest):
            near = demand.is_near_load(edges[:-1], edges[1:], steel.depth)
            allowed[near] = np.minimum(allowed[near], limit.value)
        for lap in steel.placed.laps:
            inside = (edges[1:] > lap.start) & (edges[:-1] < lap.end)
            allowed[inside] = np.minimum(allowed[inside], lap_pitch(code, steel.placed, lap, kind.diameter))
        zones = zoning(edges, allowed, kind, code.basis)
        options.append((max(code.basis.link_pitches[0] / allowed.min(), 1.0), zones.cost, index, zones))
    *_, index, zones = min(options, key=lambda option: option[:3])
    return index, zones
