"""Checks of a span's web and links, in shear and in torsion."""

import math
from functools import partial

import numpy as np

from rcdraw_design.beams.check_anchorage import check_anchorages
from rcdraw_design.beams.check_bending import check_bending
from rcdraw_design.beams.check_torsion import check_pull, usage
from rcdraw_design.beams.demand import BOTTOM, ENDS, TOP
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.beams.web import Web
from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger, next_size
from rcdraw_design.checking.formula import formula
from rcdraw_design.model.forces import MY
from rcdraw_design.model.placed import Links, gaps
from rcdraw_design.model.structure import Array

CLOSE_PITCH = 60.0

PLAIN_COVER = 75.0
"""How much more than the cover may lie outside the stirrups."""
CORNER_SLACK = 30.0
"""A corner bar may stand this far from its bend, where it is cranked or gives way to another bar."""


def check_links(ledger: Ledger, steel: SpanSteel) -> float:
    """Returns the largest cot θ that the shear resistance relies on."""
    demand, code = steel.demand, steel.demand.context.code
    links = steel.placed.links.between(*demand.span.faces)
    if demand.rib and not len(links.x):
        check_plain(ledger, steel)
        return demand.cot
    if len(links.x) < 2:
        least = code.beams.least_links(demand.span.beam.profile.b, steel.depth)
        ledger.require("beam.least_links", least, Calc("Asw/s", 0.0), "mm²/mm", cure=Cure("links"))
        return demand.cot
    ledger.recall(steel.memo, "links", lambda own: _check_pitch(own, steel, links))
    edges, pitch, area, leg = steel.memo.recall("stretches", lambda: _stretches(steel, links))
    web, rate, legs = Web(steel, edges), area / pitch, area / leg
    _check_reversal(ledger, web)
    cot = _angles(web, rate, legs)
    _check_truss(ledger, web, cot, pitch, area, leg)
    return max(float(cot.max()), _check_hangers(ledger, web, cot, rate, legs))


def check_plain(ledger: Ledger, steel: SpanSteel) -> None:
    """Without links. The stretched bars count as far as they are anchored d before and d beyond the section."""
    demand, rules, x = steel.demand, steel.demand.context.code.shear, steel.x
    anchored = (steel.anchored_areas * steel.on_face).sum(axis=-1)
    anchored = np.where(np.abs(x[:, None] - x) <= steel.depth, anchored[:, None], np.inf).min(axis=-1)
    hogging = demand.forces(x, demand.context.ultimate)[..., MY] < 0
    profile, analysis = demand.span.beam.profile, Web(steel, x).actions[0]
    stretched, stress = np.where(hogging, anchored[TOP], anchored[BOTTOM]), round(demand.axial[0]) / profile.area
    resistance = rules.plain_resistance(profile.b, steel.depth, stretched, stress)[-1]
    options = {"at": demand.span.local(x), "combinations": analysis.combinations}
    ledger.require("beam.shear.concrete", analysis.relieved, resistance, "N", **options, cure=Cure("links"))
    struts = rules.strut_resistance(profile.b, steel.depth, 1.0)
    ledger.require("beam.shear.strut", analysis.shear, struts, "N", **options, cure=Cure("enlarge"))


def _stretches(steel: SpanSteel, links: Links) -> tuple[Array, Array, Array, Array]:
    """The edges of the stretches between links and faces; then the pitch, and the area of all legs and of one."""
    edges = np.concatenate([steel.demand.span.faces[:1], links.x, steel.demand.span.faces[1:]])
    pitch, legs = gaps(edges), links.legs(1)
    pitch[[0, -1]] = np.maximum(pitch[[0, -1]], pitch[[1, -2]])
    return edges, pitch, _lesser(legs), _lesser(np.pi * np.array([kind.diameter for kind in links.sets]) ** 2 / 4)


def _lesser(areas: Array) -> Array:
    """Of the links at the two edges of each stretch."""
    padded = np.concatenate([areas[:1], areas, areas[-1:]])
    return np.minimum(padded[:-1], padded[1:])


def _angles(web: Web, rate: Array, legs: Array) -> Array:
    """cot θ on each stretch, for shear and torsion alike."""
    steel, demand, code = web.steel, web.steel.demand, web.steel.demand.context.code
    if code.basis.cot_theta != "balanced":
        return web.largest() if code.basis.cot_theta == "largest" else web.allowed
    if not demand.truss.pulls:
        width = demand.span.beam.profile.b
        flat: Array = steel.memo.recall("angles", lambda: code.shear.best_angle(width, rate, web.allowed))
        if flat.max() <= demand.cot:
            return flat
        trial = Ledger("")
        check_bending(trial, steel, float(flat.max()))
        check_anchorages(trial, steel, float(flat.max()))
        return (
            flat if all(check.passed for check in trial.checks) else np.minimum(flat, _steepest(web, rate, legs, flat))
        )
    largest = web.largest()
    steepest = _steepest(web, rate, legs, largest)
    planned, trial = np.minimum(largest, max(demand.cot, steepest)), Ledger("")
    check_pull(trial, steel, float(planned.max()))
    return planned if all(check.passed for check in trial.checks) else np.minimum(largest, steepest)


def _steepest(web: Web, rate: Array, legs: Array, largest: Array) -> float:
    """The steepest struts that the links allow ask least of the bars, so if any angle passes, that one does."""
    return max(math.ceil(100 * np.minimum(web.rates(legs, 1.0) / rate, largest).max()) / 100, 1.0)


def _check_truss(ledger: Ledger, web: Web, cot: Array, pitch: Array, area: Array, leg: Array) -> None:
    """Each stretch is checked at both its edges."""
    steel, demand, code = web.steel, web.steel.demand, web.steel.demand.context.code
    both = np.arange(2 * len(pitch))
    edge, own = (both + 1) // 2, both // 2
    at, cot, pitch = demand.span.local(web.edges[edge]), cot[own], pitch[own]
    links = code.shear.steel_resistance(steel.depth, area[own], pitch, cot)
    links = code.shear.with_concrete(links, demand.concrete_shear(steel.depth))
    struts = code.shear.strut_resistance(demand.span.beam.profile.b, steel.depth, cot)
    cure = partial(_cure, web)
    for action in web.actions:
        whole = action.shear.taken(edge)
        relieved = whole if action.relieved is action.shear else action.relieved.taken(edge)
        options = {"at": at, "combinations": action.combinations}
        ledger.require("beam.shear.steel", relieved, links, "N", **options, cure=cure)
        ledger.require("beam.shear.strut", whole, struts, "N", **options, cure=cure)
        if demand.truss.twisted:
            rules, torque = code.torsion, action.torque[..., edge]
            twisting = rules.link_resistance(steel.tube, leg[own], pitch, cot)
            limit = Calc("ηmax", 1.0, clause=twisting.clause)
            ledger.require(
                "beam.torsion.steel", usage(code, torque, twisting, relieved, links), limit, **options, cure=cure
            )
            twisting = rules.strut_resistance(steel.tube, cot)
            both_usages = usage(code, torque, twisting, whole, struts)
            ledger.require("beam.torsion.strut", both_usages, rules.strut_limit(), **options, cure=cure)
            ledger.require("beam.torsion.strut", Calc("TEd", torque), twisting, "Nmm", **options, cure=cure)


def _cure(web: Web, check: Check) -> Cure:
    demand, code = web.steel.demand, web.steel.demand.context.code
    if web.strut_usage.max() > 1 and demand.truss.twisted:
        return Cure("enlarge")
    if web.strut_usage.max() > 1:
        return Cure("widen", size=next_size(demand.span.beam.profile.b * web.strut_usage.max()))
    chosen = check.rule.endswith("strut") and not isinstance(code.basis.cot_theta, str)
    return Cure("steeper" if chosen else "links")


def _check_hangers(ledger: Ledger, web: Web, cot: Array, rate: Array, legs: Array) -> float:
    """Each link counts over the stretches beside it, so one at the edge of a zone counts in part."""
    found = web.hangers(cot)
    for hanger in found:
        spare = rate - web.torsion_rates(legs, cot)
        given = Calc("Asw/s", np.average(spare, weights=np.diff(np.clip(web.edges, *hanger.zone))))
        at = web.steel.demand.span.local(sum(hanger.zone) / 2)
        ledger.require("beam.hangers", hanger.rate, given, "mm²/mm", at=at, cure=Cure("links"))
    return max((hanger.cot for hanger in found), default=1.0)


def _check_reversal(ledger: Ledger, web: Web) -> None:
    demand, width, shears = web.steel.demand, web.steel.demand.span.beam.profile.b, [a.shear for a in web.actions[1:]]
    for end, name in enumerate(ENDS if shears else ()):
        smaller, larger = sorted(shears, key=lambda calc: calc.value[-end])
        if not demand.supports[end].hinging or (most := larger.value[-end]) <= 0:
            continue
        if limit := demand.context.code.beams.reversal_limit(-smaller.value[-end] / most, width, web.steel.depth):
            cure = Cure("reversal", size=next_size(width * most / limit.value))
            ledger.require(
                "beam.shear.reversal", larger.pick(web.edges.shape, (-end,)), limit, "N", place=name, cure=cure
            )


def _check_plain_cover(ledger: Ledger, steel: SpanSteel, links: Links) -> None:
    """No rule limits the concrete outside the stirrups, but too much of it would crack widely and spall."""
    span, code = steel.demand.span, steel.demand.context.code
    middle, sides = (span.offset, (span.beam.top + span.beam.bottom) / 2), (span.beam.profile.b, span.beam.profile.h)
    limit = formula("cmax", f"{{c}} + {PLAIN_COVER:g}", {"c": code.basis.cover}, code.cite("EN 1992-1-1 §9.2.4"))
    for kind in links.kinds:
        outside = (np.subtract(sides, (kind.core.b, kind.core.h)) - kind.diameter) / 2 + np.abs(kind.centre - middle)
        ledger.require("beam.plain_cover", Calc("c", outside.max().round(1)), limit, "mm", cure=Cure("align"))


def _closer_or_deeper(steel: SpanSteel, check: Check) -> Cure:
    """Links that are already about as close as they can be laid can meet d/4 only in a deeper beam."""
    missing = 4 * check.demand.value - steel.depth
    if check.demand.value > CLOSE_PITCH or missing <= 0:
        return Cure("links")
    return Cure("deepen", size=next_size(steel.demand.span.beam.profile.h + missing, 20.0))


def _check_pitch(ledger: Ledger, steel: SpanSteel, links: Links) -> None:
    demand, rules, cure = steel.demand, steel.demand.context.code.beams, Cure("links")
    edges, pitch, area, _ = _stretches(steel, links)
    at = demand.span.local((edges[:-1] + edges[1:]) / 2)
    least = rules.least_links(demand.span.beam.profile.b, steel.depth)
    ledger.require("beam.least_links", least, Calc("Asw/s", area / pitch), "mm²/mm", at=at, cure=cure)
    for limit in (rules.pitch(steel.depth), rules.compression_pitch(steel.thinnest)):
        ledger.require("beam.pitch", Calc("s", pitch), limit, "mm", at=at, cure=cure)
    if demand.truss.twisted:
        limit = demand.context.code.torsion.pitch(demand.span.beam.profile)
        ledger.require("beam.torsion.pitch", Calc("s", pitch), limit, "mm", at=at, cure=cure)
    if limit := rules.support_pitch(steel.thinnest):
        near = demand.is_near_load(edges[:-1], edges[1:], steel.depth)
        ledger.require("beam.support_pitch", Calc("s", gaps(edges)[near]), limit, "mm", at=at[near], cure=cure)
    thinnest = min(kind.diameter for kind in links.kinds)
    ledger.require("link.diameter", rules.least_link_diameter(), Calc("φst", thinnest), "mm", cure=cure)
    critical = demand.is_critical(edges[:-1], edges[1:])
    limit = rules.critical_pitch(steel.depth, steel.thinnest_counted, thinnest)
    widest, deeper = Calc("s", gaps(edges)[critical]), partial(_closer_or_deeper, steel)
    ledger.require("beam.critical_pitch", widest, limit, "mm", at=at[critical], cure=deeper)
    for end, name in enumerate(ENDS):
        if demand.ductile and demand.supports[end].hinging:
            first = Calc("a", gaps(edges)[-end])
            ledger.require("beam.first_link", first, rules.first_link(), "mm", place=name, cure=cure)
    _check_plain_cover(ledger, steel, links)
    stations = np.clip(np.searchsorted(steel.x, links.x), 0, len(steel.x) - 1)
    empty = np.zeros(len(links.x))
    for kind in links.kinds:
        own = links.like(kind)
        empty[own] = kind.empty_corners(steel.cut.points[stations[own]], steel.cut.present[stations[own]], CORNER_SLACK)
    none = Calc("nmax", 0.0, clause=demand.context.code.cite("7.4.6.2.1"))
    ledger.require("link.corner_bars", Calc("n", empty), none, at=demand.span.local(links.x), cure=Cure("steel"))
