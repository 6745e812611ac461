"""Checks of a span's links."""

import numpy as np

from rcdraw_design.beams.demand import ENDS, hangers
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checks import Calc, Cure, Ledger, next_size
from rcdraw_design.placed import Links, gaps
from rcdraw_design.structure import Array

CORNER_SLACK = 30.0
"""A corner bar may stand this far from its bend, where it is cranked or gives way to another bar."""


def check_links(ledger: Ledger, steel: SpanSteel) -> float:
    """Returns the largest cot θ that the shear resistance relies on."""
    demand, code = steel.demand, steel.demand.context.code
    links = steel.placed.links.between(*demand.span.faces)
    if len(links.x) < 2:
        least = code.beams.least_links(demand.span.beam.profile.b)
        ledger.require("beam.least_links", least, Calc("Asw/s", 0.0), "mm²/mm", cure=Cure("links"))
        return code.shear.flattest
    _check_pitch(ledger, steel, links)
    _check_reversal(ledger, steel)
    return max(_check_shear(ledger, steel, links), _check_hangers(ledger, steel, links))


def _stretches(steel: SpanSteel, links: Links) -> tuple[Array, Array, Array]:
    """Edges of the stretches between links, with the pitch and the area of each. The outer two reach the faces."""
    edges = np.concatenate([steel.demand.span.faces[:1], links.x, steel.demand.span.faces[1:]])
    pitch, legs = gaps(edges), links.legs(1)
    pitch[[0, -1]] = np.maximum(pitch[[0, -1]], pitch[[1, -2]])
    return edges, pitch, np.minimum(np.append(legs[:1], legs), np.append(legs, legs[-1]))


def _check_shear(ledger: Ledger, steel: SpanSteel, links: Links) -> float:
    demand, rules = steel.demand, steel.demand.context.code.shear
    width = demand.span.beam.profile.b
    edges, pitch, area = _stretches(steel, links)
    cot = rules.best_angle(width, area / pitch, demand.flattest(edges[:-1], edges[1:]))
    # Each stretch is checked at both its edges.
    x, own = np.repeat(edges, 2)[1:-1], np.repeat(np.arange(len(pitch)), 2)
    shears = [(Calc("VEd", np.abs(demand.analysis_shear(x))), demand.context.ultimate_names)]
    shears += [(calc, []) for calc in demand.capacity_shears(x, steel.hinges) or ()]
    resistances = {
        "beam.shear.steel": rules.steel_resistance(steel.depth, area[own], pitch[own], cot[own]),
        "beam.shear.strut": rules.strut_resistance(width, steel.depth, cot[own]),
    }
    largest = demand.design_shear(x, steel.hinges).max()
    needed = next_size(width * largest / rules.strut_resistance(width, steel.depth, 1.0).value)
    cure = Cure("widen", size=needed) if needed > width else Cure("links")
    for rule, resistance in resistances.items():
        for shear, names in shears:
            ledger.require(rule, shear, resistance, "N", at=demand.span.local(x), combinations=names, cure=cure)
    return float(cot.max())


def _check_hangers(ledger: Ledger, steel: SpanSteel, links: Links) -> float:
    """Each link counts over the stretches beside it, so one at the edge of a zone counts in part."""
    found = hangers(steel.demand, steel.hinges, steel.depth)
    for hanger in found:
        edges, pitch, area = _stretches(steel, links)
        given = Calc("Asw/s", np.average(area / pitch, weights=np.diff(np.clip(edges, *hanger.zone))))
        at = steel.demand.span.local(sum(hanger.zone) / 2)
        ledger.require("beam.hangers", hanger.rate, given, "mm²/mm", at=at, cure=Cure("links"))
    return max((hanger.cot for hanger in found), default=1.0)


def _check_reversal(ledger: Ledger, steel: SpanSteel) -> None:
    demand = steel.demand
    x = np.array(demand.span.faces)
    if (shears := demand.capacity_shears(x, steel.hinges)) is None:
        return
    for end, name in enumerate(ENDS):
        smaller, larger = sorted((calc.pick(x.shape, (end,)) for calc in shears), key=lambda calc: calc.value)
        if demand.supports[end].hinging and larger.value > 0:
            width = demand.span.beam.profile.b
            limit = demand.context.code.beams.reversal_limit(-smaller.value / larger.value, width, steel.depth)
            cure = Cure("reversal", size=next_size(width * larger.value / limit.value)) if limit else None
            ledger.require("beam.shear.reversal", larger, limit, "N", place=name, cure=cure)


def _check_pitch(ledger: Ledger, steel: SpanSteel, links: Links) -> None:
    demand, rules, cure = steel.demand, steel.demand.context.code.beams, Cure("links")
    edges, pitch, area = _stretches(steel, links)
    at = demand.span.local((edges[:-1] + edges[1:]) / 2)
    least = rules.least_links(demand.span.beam.profile.b)
    ledger.require("beam.least_links", least, Calc("Asw/s", area / pitch), "mm²/mm", at=at, cure=cure)
    for limit in (rules.pitch(steel.depth), rules.compression_pitch(steel.thinnest)):
        ledger.require("beam.pitch", Calc("s", pitch), limit, "mm", at=at, cure=cure)
    thinnest = min(kind.diameter for kind in links.kinds)
    ledger.require("link.diameter", rules.least_link_diameter(), Calc("φst", thinnest), "mm", cure=cure)
    critical = demand.is_critical(edges[:-1], edges[1:])
    limit = rules.critical_pitch(steel.depth, steel.thinnest, thinnest)
    ledger.require("beam.critical_pitch", Calc("s", gaps(edges)[critical]), limit, "mm", at=at[critical], cure=cure)
    for end, name in enumerate(ENDS):
        if demand.ductile and demand.supports[end].hinging:
            first = Calc("a", gaps(edges)[-end])
            ledger.require("beam.first_link", first, rules.first_link(), "mm", place=name, cure=cure)
    stations = np.clip(np.searchsorted(steel.x, links.x), 0, len(steel.x) - 1)
    empty = np.zeros(len(links.x))
    for kind in links.kinds:
        own = links.like(kind)
        empty[own] = kind.empty_corners(steel.cut.points[stations[own]], steel.cut.present[stations[own]], CORNER_SLACK)
    none = Calc("nmax", 0.0, clause=demand.context.code.cite("7.4.6.2.1"))
    ledger.require("link.corner_bars", Calc("n", empty), none, at=demand.span.local(links.x), cure=Cure("steel"))
