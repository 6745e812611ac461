"""Checks of how the bars of a span end in, or pass through, its supports."""

from functools import partial

import numpy as np

from rcdraw_design.beams.demand import BOTTOM, ENDS, FACES, TOP, SpanDemand
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.anchorage import anchored_length, bend_forces, straight_length
from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger, next_size
from rcdraw_design.joints.room import roomier
from rcdraw_design.model.placed import MainBar

BENT_LEG = 10.0
"""Diameters past the bend that, with a cross bar in it, excuse a thick bar in an exterior joint."""


def idle_length(demand: SpanDemand, end: int, diameter: float) -> float:
    """How far inside a support the bond of a bar begins to count."""
    return demand.context.code.joints.idle_diameters * diameter if can_hinge(demand, end) else 0.0


def can_hinge(demand: SpanDemand, end: int) -> bool:
    return demand.ductile and demand.supports[end].rigid


def embedded(demand: SpanDemand, end: int) -> bool:
    """Whether concrete goes on at the sides of the hooks, so that none of them lies at an edge."""
    return demand.supports[end].kind not in ("bearing", "free")


def bar_limit(demand: SpanDemand, end: int, through: bool, balance: float) -> Calc | None:
    """The thickest bar that a joint can hold. `through` is for a bar that goes on into the next span."""
    context, support = demand.context, demand.supports[end]
    if support.kind != "column" or not demand.ductile:
        return None
    spans = [span for span in demand.line.spans if support.faces in (span.left.faces, span.right.faces)]
    interior = through and all("free" not in (span.left.kind, span.right.kind) for span in spans)
    axial = float(context.axial_ratios(context.above(support.name), 0.0).min())
    return context.code.joints.greatest_bar(interior, axial, balance, support.bearing[1] - support.bearing[0])


def check_anchorages(ledger: Ledger, steel: SpanSteel, cot: float) -> None:
    demand, fyd = steel.demand, steel.demand.context.code.steel.fyd
    for end in (0, 1):
        if can_hinge(demand, end):
            _check_bar_sizes(ledger, steel, end)
            depth = demand.span.beam.top - demand.support_pour(end).bottom
            ledger.recall(steel.memo, ("joint", end, depth), partial(_check_hinge, steel=steel, end=end))
        else:
            for face, tension in enumerate(demand.end_tension(end, steel.depth, cot)):
                stress = min(fyd, tension / max(steel.areas[face, -end], 1.0))
                for index in _unlike(steel, end, face):
                    _check_hook(ledger, steel, end, f"{ENDS[end]} {FACES[face]}", index, stress)
        for index in np.flatnonzero(steel.side_bars[-end]).tolist() if demand.truss.side_bars else ():
            _check_hook(ledger, steel, end, f"{ENDS[end]} sides", index, _side_stress(steel, end, cot))
        if demand.terminal(end) and not can_hinge(demand, end) and demand.supports[end].kind != "free":
            area = (steel.anchored_areas[-end] * steel.on_face[BOTTOM, -end]).sum()
            held = demand.context.code.bond.calc("FRd", "{As}·{fyd}", "4.1.6.1.1", As=area)
            needed = demand.support_tension(end, cot)
            ledger.require("beam.support_tension", needed, held, "N", place=ENDS[end], cure=Cure("anchorage"))


def _side_stress(steel: SpanSteel, end: int, cot: float) -> float:
    demand, fyd = steel.demand, steel.demand.context.code.steel.fyd
    needed = demand.truss.side_steel(demand.tensions(steel.x[[-end]], cot, steel.tube)).value[0]
    return fyd * min(float(needed / max(steel.cut.areas[-end] @ steel.side_bars[-end], 1.0)), 1.0)


def _unlike(steel: SpanSteel, end: int, face: int) -> list[int]:
    """The bars of a face at one end, with one for all those that end in the same way, side by side."""

    def likeness(index: int) -> tuple[object, ...]:
        bar = steel.placed.bars[index]
        hook = bar.hooks[end]
        shape = hook and ((hook.path - [0, hook.path[0, 1], 0]).round(3).tobytes(), hook.bends)
        room = hook and _half_pitch(steel, end, index)
        return bar.diameter, bar.highest, bar.run[-end, 0], steel.placed.lapped[index, end], shape, room

    indices = np.flatnonzero(steel.on_face[face, -end]).tolist()
    return steel.memo.recall(("unlike", end, face), lambda: list({likeness(i): i for i in indices}.values()))


def _passes(demand: SpanDemand, bar: MainBar, end: int) -> bool:
    return (1 if end else -1) * (bar.extent[end] - demand.supports[end].faces[end]) > 0


def _held_by_bond(steel: SpanSteel, end: int) -> list[tuple[str, bool, float]]:
    """The place and the diameter of the thickest bars that pass through a joint, and of those that stop unpinned."""
    thickest: dict[tuple[str, bool], float] = {}
    for face in (BOTTOM, TOP):
        for bar in (steel.placed.bars[index] for index in _unlike(steel, end, face)):
            if (through := _passes(steel.demand, bar, end)) or not _hooked_round_pin(bar, end):
                key = f"{ENDS[end]} {FACES[face]}", through
                thickest[key] = max(thickest.get(key, 0.0), bar.diameter)
    return [(*key, diameter) for key, diameter in thickest.items()]


def _check_bar_sizes(ledger: Ledger, steel: SpanSteel, end: int) -> None:
    demand, support, areas = steel.demand, steel.demand.supports[end], steel.areas[:, -end].tolist()
    bars, depth = (
        steel.memo.recall(("bond", end), lambda: _held_by_bond(steel, end)),
        support.bearing[1] - support.bearing[0],
    )
    limits = {through: bar_limit(demand, end, through, min(areas) / max(areas)) for through in {bar[1] for bar in bars}}

    def cure(check: Check) -> Cure:
        needed = next_size(depth * check.ratio) if check.capacity.value > 0 else 2 * depth
        return Cure("column_depth", column=support.name, size=needed, line=demand.line.name)

    for place, through, diameter in bars:
        ledger.require("joint.bar_size", Calc("φ", diameter), limits[through], "mm", place=place, cure=cure)


def _check_hinge(ledger: Ledger, steel: SpanSteel, end: int) -> None:
    for face in (BOTTOM, TOP):
        for index in _unlike(steel, end, face):
            place = f"{ENDS[end]} {FACES[face]}"
            _check_in_joint(ledger, steel, end, place, index)
            _check_hook(ledger, steel, end, place, index, steel.demand.context.code.steel.fyd)


def _check_in_joint(ledger: Ledger, steel: SpanSteel, end: int, place: str, index: int) -> None:
    demand, code, bar = steel.demand, steel.demand.context.code, steel.placed.bars[index]
    support, sense, through = demand.supports[end], 1 if end else -1, _passes(demand, bar, end)
    if steel.placed.lapped[index, end]:
        return
    start = demand.sections[end] + sense * idle_length(demand, end, bar.diameter)
    length = Calc("lb", anchored_length(code, bar, end, start, demand.support_pour(end)))
    required = code.joints.anchorage(bar.diameter, code.bond.working(bar.diameter))
    stack, level = demand.context.frame.lifts[support.name]
    cure = roomier(stack.lifts[level], demand.span.beam.profile.h)
    ledger.require("joint.anchorage", required, length, "mm", place=place, cure=cure)
    clause = code.cite("7.4.6.2.1")
    if through and bar.hooks[end] is None and not demand.terminal(end):
        beyond = demand.line.spans[demand.line.spans.index(demand.span) + sense]
        zone = min(code.beams.critical_length(beyond.beam.profile.h), (beyond.faces[1] - beyond.faces[0]) / 2)
        reach = Calc("l", sense * (bar.extent[end] - support.faces[end]))
        ledger.require(
            "joint.cut_off", Calc("lcr", zone, clause=clause), reach, "mm", place=place, cure=Cure("anchorage")
        )
    elif not through and support.kind == "column":
        half = Calc("hc/2", (support.bearing[1] - support.bearing[0]) / 2, clause=clause)
        reach = Calc("l", sense * (bar.extent[end] - demand.sections[end]) + bar.diameter / 2)
        ledger.require("joint.hook_depth", half, reach, "mm", place=place, cure=cure)


def _hooked_round_pin(bar: MainBar, end: int) -> bool:
    hook = bar.hooks[end]
    if hook is None or not hook.bends[0].pinned:
        return False
    return bool(
        np.linalg.norm(np.diff(hook.path, axis=0), axis=1).sum() - hook.bends[0].end >= BENT_LEG * bar.diameter - 1
    )


def _check_hook(ledger: Ledger, steel: SpanSteel, end: int, place: str, index: int, stress: float) -> None:
    demand, code, bar = steel.demand, steel.demand.context.code, steel.placed.bars[index]
    sense, hook, pour = 1 if end else -1, bar.hooks[end], demand.support_pour(end)
    if hook is None or _passes(demand, bar, end):
        return
    start = demand.sections[end] + sense * idle_length(demand, end, bar.diameter)
    forces = bend_forces(code, hook, bar.diameter, stress, straight_length(code, bar, end, start, pour), pour)
    for bend, force in zip(hook.bends, forces, strict=True):
        if force > 0 and not (bend.pinned and embedded(demand, end)):
            needed = code.bond.bearing_mandrel(force, bar.diameter, _half_pitch(steel, end, index))
            ledger.require("bar.bearing", needed, Calc("φm", bend.mandrel), "mm", place=place, cure=Cure("bearing"))


def _half_pitch(steel: SpanSteel, end: int, index: int) -> float:
    """ab: half the distance to the next bar of the layer, or the distance to the side of the beam."""
    span, points = steel.demand.span, steel.cut.points[-end]
    across, up = np.abs(points - points[index])[steel.cut.present[-end]].T
    beside = across[(across > 1) & (up < steel.placed.diameters[index])]
    edge = span.beam.profile.b / 2 - abs(points[index, 0] - span.offset)
    return float(min(beside.min(initial=np.inf) / 2, edge))
