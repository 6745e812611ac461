"""All checks of one span."""

import numpy as np

from rcdraw_design.beams.check_anchorage import check_anchorages
from rcdraw_design.beams.check_bending import check_amounts, check_bending, check_size
from rcdraw_design.beams.check_seats import check_planted, check_width
from rcdraw_design.beams.check_service import check_service
from rcdraw_design.beams.check_shear import check_links
from rcdraw_design.beams.check_torsion import check_pull
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.anchorage import check_bends, check_lap, check_spacing, distinct_laps
from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger


def check_span(steel: SpanSteel) -> list[Check]:
    demand, ledger = steel.demand, Ledger(steel.demand.span.beam.name)
    ledger.recall(steel.memo, ("size", demand.axial[1]), lambda own: check_size(own, demand))
    check_width(ledger, steel)
    check_planted(ledger, demand)
    cot = check_links(ledger, steel)
    check_bending(ledger, steel, cot)
    check_pull(ledger, steel, cot)
    check_amounts(ledger, steel)
    check_service(ledger, steel)
    check_anchorages(ledger, steel, cot)
    ledger.recall(steel.memo, "bars", lambda own: _check_bars(own, steel))
    return ledger.checks


def _check_bars(ledger: Ledger, steel: SpanSteel) -> None:
    placed, code, span = steel.placed, steel.demand.context.code, steel.demand.span
    _check_laps(ledger, steel)
    check_spacing(code, ledger, placed, steel.cut, steel.cut.present, span.local(steel.x))
    bars = [placed.bars[index] for index in np.flatnonzero(steel.cut.present.any(axis=0))]
    check_bends(code, ledger, bars, placed.links.between(*span.faces))


def _check_laps(ledger: Ledger, steel: SpanSteel) -> None:
    demand, code, span = steel.demand, steel.demand.context.code, steel.demand.span
    barred = [*demand.critical, *(support.faces for support in demand.supports if demand.ductile and support.hinging)]
    own = (lap for lap in steel.placed.laps if lap.end > span.left.faces[0] and lap.start < span.right.faces[1])
    for lap in distinct_laps(code, steel.placed, own, demand.pour):
        at = float(span.local((lap.start + lap.end) / 2))
        check_lap(code, ledger, steel.placed, lap, demand.pour, at)
        inside = max((min(lap.end, high) - max(lap.start, low) for low, high in barred), default=0.0)
        none = Calc("lmax", 0.0, clause=code.cite("7.4.6.2.1"))
        ledger.require("beam.lap_place", Calc("l", max(round(inside), 0)), none, "mm", at=at, cure=Cure("stock"))
