"""Chooses the stirrups of a span, once its main bars are in place."""

from collections.abc import Sequence

import numpy as np

from rcdraw_design.beams.demand import hangers
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.placed import LinkSet
from rcdraw_design.spacing import PITCHES, Zoning, lap_pitch, zoning
from rcdraw_design.structure import Array

HANGER_MARGIN = 1.2
"""The bars of the carried member push some links out of the zone."""


def link_rates(steel: SpanSteel, edges: Array) -> Array:
    """The mm² per mm that each stretch between two `edges` needs."""
    demand, code = steel.demand, steel.demand.context.code
    width, at_edges = demand.span.beam.profile.b, demand.design_shear(edges, steel.hinges)
    shear = 1.002 * np.maximum(at_edges[1:], at_edges[:-1])
    cot = code.shear.flattest_angle(shear, width, steel.depth, demand.flattest(edges[:-1], edges[1:]))
    rates = np.maximum(code.shear.link_rate(shear, steel.depth, cot), code.beams.least_links(width).value)
    for hanger in hangers(demand, steel.hinges, steel.depth):
        inside = (edges[1:] > hanger.zone[0]) & (edges[:-1] < hanger.zone[1])
        rates[inside] = np.maximum(rates[inside], HANGER_MARGIN * hanger.rate.value)
    return rates


def choose_links(steel: SpanSteel, kinds: Sequence[LinkSet]) -> tuple[int, Zoning]:
    """Which of the `kinds`, and at what pitches."""
    demand, code = steel.demand, steel.demand.context.code
    start, end = demand.span.faces
    edges = np.unique(np.clip([start, end, *steel.x, *np.ravel(demand.critical)], start, end))
    rates, critical = link_rates(steel, edges), demand.is_critical(edges[:-1], edges[1:])
    limits = code.beams.pitch(steel.depth), code.beams.compression_pitch(steel.thinnest)
    options = []
    for index, kind in enumerate(kinds):
        allowed = np.minimum(kind.core.legs(1) / rates, min(limit.value for limit in limits if limit))
        if limit := code.beams.critical_pitch(steel.depth, steel.thinnest, kind.diameter):
            allowed[critical] = np.minimum(allowed[critical], limit.value)
        for lap in steel.placed.laps:
            inside = (edges[1:] > lap.start) & (edges[:-1] < lap.end)
            allowed[inside] = np.minimum(allowed[inside], lap_pitch(code, steel.placed, lap, kind.diameter))
        zones = zoning(edges, allowed)
        options.append((max(PITCHES[0] / allowed.min(), 1.0), zones.cost(kind.core.steel), index, zones))
    *_, index, zones = min(options, key=lambda option: option[:3])
    return index, zones
