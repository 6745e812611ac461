"""Checks of how a span sits on its uprights: when it is wider than they are, and when it carries a column."""

import numpy as np

from rcdraw_design.beams.demand import ENDS, TOP, SpanDemand
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.checks import Calc, Cure, Ledger


def check_width(ledger: Ledger, steel: SpanSteel) -> None:
    demand = steel.demand
    rigid = [(end, support) for end, support in enumerate(demand.supports) if support.rigid]
    seats = tuple((demand.context.breadth(demand.line, support), demand.neighbours(end)) for end, support in rigid)
    ledger.recall(steel.memo, ("width", seats), lambda own: _check_width(own, steel))


def _check_width(ledger: Ledger, steel: SpanSteel) -> None:
    demand = steel.demand
    rules, span, profile = demand.context.code.beams, demand.span, demand.span.beam.profile
    for end, support in enumerate(demand.supports):
        if not (demand.ductile and support.rigid):
            continue
        low, high = demand.context.breadth(demand.line, support)
        depth = support.bearing[1] - support.bearing[0]
        if limit := rules.greatest_width(profile.h, high - low, depth):
            cure = Cure("narrow", size=limit.value, column=support.name)
            ledger.require("beam.greatest_width", Calc("b", profile.b), limit, "mm", cure=cure)
        overhang = max(span.offset + profile.b / 2 - high, low - span.offset + profile.b / 2)
        if overhang > 1 and profile.b > high - low:
            limit, cure = rules.greatest_overhang(profile.h, depth), Cure("centre", column=support.name)
            ledger.require("beam.overhang", Calc("as", overhang), limit, "mm", cure=cure)
        if support.kind == "column" and rules.limits_band:
            _check_band(ledger, steel, end, (low, high))
        if profile.flange:
            top = steel.cut.areas[-end] * steel.on_face[TOP, -end]
            in_web = np.abs(steel.cut.points[-end, :, 0] - span.offset) < profile.b / 2
            needed, given = rules.least_web_steel(top.sum()), Calc("As,w", top[in_web].sum())
            ledger.require("beam.web_steel", needed, given, "mm²", place=ENDS[end], cure=Cure("web"))


def _check_band(ledger: Ledger, steel: SpanSteel, end: int, column: tuple[float, float]) -> None:
    """Bars that pass beside a column work only as far out as the floor can bring their force to it."""
    demand = steel.demand
    across = steel.cut.points[-end, steel.cut.present[-end], 0]
    for outside, reach in zip((column[0] - across, across - column[1]), demand.bands(end), strict=True):
        if outside.max(initial=0.0) > 0:
            cure = Cure("cross_beam", column=demand.supports[end].name)
            ledger.require("beam.bars_outside", Calc("as", outside), reach, "mm", place=ENDS[end], cure=cure)


def check_planted(ledger: Ledger, demand: SpanDemand) -> None:
    context, rules = demand.context, demand.context.code.beams
    members = context.frame.structure.members
    if not any(load.kind != "beam" and not members[load.name].secondary for load in demand.span.loads):
        return
    # The span itself may not rest on a beam, whatever the rest of its line does.
    supports = demand.line.supports if demand.cantilever else demand.supports
    count = Calc("n", sum(support.rigid for support in supports))
    ledger.require("beam.planted_supports", rules.least_planted_supports(), count, cure=Cure("direct"))
    for support in demand.supports:
        if support.kind == "column":
            offset = Calc("e", abs(demand.span.offset - sum(context.breadth(demand.line, support)) / 2))
            cure = Cure("centre", column=support.name)
            ledger.require("beam.planted_offset", offset, rules.greatest_planted_offset(), "mm", cure=cure)
