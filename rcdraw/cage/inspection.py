"""Checks that a cage can be built: no bar passes through another, lacks cover, or is longer than the stock."""

import numpy as np

from rcdraw.cage.clash import exposed, overlaps
from rcdraw.cage.model import Cage
from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger
from rcdraw_design.checking.verify import WHOLE
from rcdraw_design.model.context import Context
from rcdraw_design.model.frame import Assembly, Line

OVERLAP = 0.8
"""Bars may touch. The chords that stand for two bends can each stray by a quarter of a millimetre."""
COVER_TOLERANCE = 1.0


def inspect(context: Context, cage: Cage) -> list[Check]:
    hosts, basis = context.frame.assemblies, context.code.basis
    ledgers: dict[str, Ledger] = {}

    def ledger(member: str) -> Ledger:
        return ledgers.setdefault(member, Ledger(member))

    spacing, cover = (
        "EN 1992-1-1 §8.2",
        Calc("cnom", basis.cover - COVER_TOLERANCE, clause=context.code.cite("4.1.6.1.3")),
    )
    clashes = overlaps(cage.bars, OVERLAP)
    for clash in clashes:
        cure = Cure("clash", first=clash.first.host, second=clash.second.host)
        for host in {clash.first.host, clash.second.host}:
            member = _member_at(hosts[host], np.array(clash.point))
            ledger(member).require("cage.clash", Calc("n", 1.0), Calc("nmax", 0.0, clause=spacing), cure=cure)
    ledger(WHOLE).require(
        "cage.clash", Calc("n", len(clashes)), Calc("nmax", 0.0, clause=spacing), cure=Cure("enlarge")
    )
    bare = exposed(cage, basis.cover, COVER_TOLERANCE)
    for bar in bare:
        member = _member_at(hosts[bar.bars.host], np.array(bar.point))
        ledger(member).require("cage.cover", cover, Calc("c", bar.cover), "mm", cure=Cure("enlarge"))
    ledger(WHOLE).require(
        "cage.cover", Calc("n", len(bare)), Calc("nmax", 0.0, clause=cover.clause), cure=Cure("enlarge")
    )
    longest = Calc("L", round(max((shape.length for shape in cage.marks), default=0.0)))
    ledger(WHOLE).require("cage.stock", longest, Calc("Lmax", basis.stock), "mm", cure=Cure("stock"))
    return [check for member in sorted(ledgers) for check in ledgers[member].checks]


def _member_at(host: Assembly, point: np.ndarray) -> str:
    x = host.local(point)[0]
    if isinstance(host, Line):
        return next((span for span in host.spans if x <= sum(span.right.faces) / 2), host.spans[-1]).beam.name
    return next((upright for upright in host.members if x <= upright.top), host.members[-1]).name
