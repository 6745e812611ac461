"""Checks of a span's size, bending strength and amounts of steel."""

import numpy as np

from rcdraw_design.beams.demand import BOTTOM, FACES, TOP, SpanDemand
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.checks import Calc, Cure, Ledger, next_size
from rcdraw_design.checking.formula import formula
from rcdraw_design.model.placed import Mask

SLAB_DEPTH = 320.0
"""A beam no deeper than this, and wider than it is deep, is taken to lie within the slab."""
THIRDS = ("left", "span", "right")


def thirds(demand: SpanDemand, x: np.ndarray) -> np.ndarray:
    """0, 1 or 2 for stations in the first quarter, the middle half and the last quarter of a span."""
    start, end = demand.span.hinges
    return np.searchsorted([0.25, 0.75], (x - start) / (end - start))


def check_size(ledger: Ledger, demand: SpanDemand) -> None:
    code, profile = demand.context.code, demand.span.beam.profile
    if demand.axial[1] > 0:
        most = code.beams.greatest_axial(profile.area)
        ledger.require("beam.axial", Calc("NEd", demand.axial[1]), most, "N", cure=Cure("enlarge"))
    if not demand.ductile:
        return
    width = Calc("b", profile.b)
    least = code.beams.least_width(profile.h)
    ledger.require("beam.least_width", least, width, "mm", cure=lambda c: Cure("widen", size=next_size(c.demand.value)))
    if not demand.cantilever:
        clear = Calc("l", demand.span.faces[1] - demand.span.faces[0])
        ledger.require("beam.least_span", code.beams.least_span(profile.h), clear, "mm", cure=Cure("shallower"))
    if profile.h <= SLAB_DEPTH:
        ledger.require("beam.flat", width, code.beams.greatest_flat_width(profile.h), "mm", cure=Cure("flat"))


def check_bending(ledger: Ledger, steel: SpanSteel, cot: float) -> None:
    demand, code = steel.demand, steel.demand.context.code
    depth = float(steel.effective_depths.max())
    shift, working = demand.shift(depth, cot), code.shear.diagram_shift(depth, cot)
    if shift != working.value:
        working = formula("a1", "{d}", {"d": depth})
    moments, steps = demand.moments(steel.x, shift), (working,) if shift else ()
    names, at, clause = demand.context.ultimate_names, demand.span.local(steel.x), code.cite("4.1.2.3.4.2")
    parts = steel.memo.recall("thirds", lambda: thirds(demand, steel.x).searchsorted(range(4)).tolist())
    for face, loaded in enumerate(moments.any(axis=1) | (steel.resistances < 0)):
        for third, here in zip(THIRDS, map(slice, parts, parts[1:]), strict=True):
            if loaded[here].any():
                ledger.require(
                    "beam.bending",
                    Calc("MEd", moments[face, :, here], steps=steps),
                    Calc("MRd", steel.resistances[face, here], clause=clause),
                    "Nmm",
                    place=f"{third} {FACES[face]}",
                    at=at[here],
                    combinations=names,
                    cure=Cure("steel"),
                )
    if demand.axial[0] < 0:
        held = code.beams.calc("NRd", "{As}·{fyd}", "4.1.2.3.4.2", As=steel.anchored_areas.sum(axis=1))
        ledger.require("beam.tension", Calc("NEd", -demand.axial[0]), held, "N", at=at, cure=Cure("steel"))


def check_amounts(ledger: Ledger, steel: SpanSteel) -> None:
    stretched = steel.demand.stretched(steel.x)
    ledger.recall(steel.memo, ("stretched", stretched.tobytes()), lambda own: _check_stretched(own, steel, stretched))
    ledger.recall(steel.memo, "amounts", lambda own: _check_amounts(own, steel))


def _check_stretched(ledger: Ledger, steel: SpanSteel, stretched: Mask) -> None:
    """The amounts that follow from a face being in tension."""
    demand, rules, cure = steel.demand, steel.demand.context.code.beams, Cure("steel")
    at, critical = (
        demand.span.local(steel.x),
        steel.memo.recall("critical", lambda: demand.is_critical(steel.x, steel.x)),
    )
    for face, place in enumerate(FACES):
        own, depths = Calc("As", steel.areas[face]), steel.effective_depths[face] * stretched[face]
        least = rules.least_steel(demand.tension_width(face), depths, demand.span.beam.profile.area)
        ledger.require("beam.least_steel", least, own, "mm²", place=place, at=at, cure=cure)
        if demand.ductile:
            share = rules.least_compression_steel(steel.areas[1 - face] * stretched[1 - face], critical)
            ledger.require("beam.compression_steel", share, own, "mm²", place=place, at=at, cure=cure)


def _check_amounts(ledger: Ledger, steel: SpanSteel) -> None:
    demand, rules = steel.demand, steel.demand.context.code.beams
    profile, at = demand.span.beam.profile, demand.span.local(steel.x)

    def require(rule: str, needed: Calc | None, given: Calc | None, cure: str = "steel") -> None:
        ledger.require(rule, needed, given, "mm²", place=FACES[face], at=at, cure=Cure(cure))

    for face in (BOTTOM, TOP):
        own, opposite = Calc("As", steel.areas[face]), steel.areas[1 - face]
        require("beam.greatest_steel", own, rules.greatest_steel(profile.area), "enlarge")
        if demand.ductile:
            require("beam.least_ratio", rules.least_ductile_steel(profile.b, profile.h), own)
            most = rules.greatest_ductile_steel(profile.b, profile.h, opposite, steel.effective_depths[face])
            require("beam.greatest_ratio", own, most, "enlarge")
            thick = steel.on_face[face] & (steel.cut.areas > 0) & (steel.placed.diameters >= rules.through_diameter)
            count, least = Calc("n", thick.sum(axis=1)), rules.least_through_bars()
            ledger.require("beam.through_bars", least, count, place=FACES[face], at=at, cure=Cure("steel"))
        if face == TOP and demand.ductile:
            require("beam.running_steel", rules.least_running_steel(own.value[[0, -1]].max()), own)
        if face == BOTTOM and not demand.cantilever:
            in_span = own.value[thirds(demand, steel.x) == 1].max(initial=0.0)
            require("beam.support_steel", rules.least_support_steel(in_span), own)
