"""The checks of the building as a whole. Their member is a storey, or `*`."""

from collections.abc import Iterator

import numpy as np

from rcdraw_design.analysis.dynamics import Dynamics
from rcdraw_design.analysis.seismic import AXES, Quake
from rcdraw_design.checks import Calc, Check, Cure, Ledger, Omission
from rcdraw_design.frame import Frame

PLACES = ("X", "Y")
LONG_SPAN, LONG_CANTILEVER = 20_000.0, 4_000.0


def seismic_checks(quake: Quake, whole: Dynamics | None) -> list[Check]:
    """`whole` has the stiffness of the secondary members too, where there are any."""
    action, model = quake.action, quake.dynamics.solver.model
    ledgers = {name: Ledger(name) for name in ("*", *model.by_storey)}
    own = quake.behaviour
    ledgers["*"].require("analysis.q", Calc("q", own.q), own.limit, cure=Cure("factor", size=round(own.limit.value, 2)))
    for axis in AXES:
        stiffen = Cure("stiffen", axis=PLACES[axis])
        if action.earthquake.method == "static":
            period, longest = Calc("T1", quake.periods[axis]), action.longest_static_period()
            ledgers["*"].require("analysis.static", period, longest, place=PLACES[axis], cure=Cure("modal"))
        if whole:
            share, most = _secondary_share(quake.dynamics, whole, axis), action.greatest_secondary_share()
            ledgers["*"].require("analysis.secondary", share, most, place=PLACES[axis], cure=Cure("primary"))
        for index, floor in enumerate(model.swaying):
            theta = quake.thetas[axis].pick((len(model.swaying),), (index,))
            ledger = ledgers[floor.storey.name]
            ledger.require("analysis.p_delta", theta, action.greatest_theta(), place=PLACES[axis], cure=stiffen)
        for name, index in _worst_uprights(quake, axis).items():
            drift = Calc("dr", float(quake.drifts[index, axis]))
            limit = action.greatest_drift(float(model.lengths[model.upright[index]]))
            ledgers[name].require("analysis.drift", drift, limit, "mm", place=PLACES[axis], cure=stiffen)
    if action.earthquake.regular_in_height:
        _regularity(quake, [ledgers[floor.storey.name] for floor in model.swaying])
    return [check for ledger in ledgers.values() for check in ledger.checks]


def _worst_uprights(quake: Quake, axis: int) -> dict[str, int]:
    model = quake.dynamics.solver.model
    order = np.argsort(quake.drifts[:, axis] / model.lengths[model.upright], kind="stable")
    return {model.elements[model.upright[index]].member.storey: int(index) for index in order}


def _secondary_share(primary: Dynamics, whole: Dynamics, axis: int) -> Calc:
    loads = primary.triangle(axis)
    soft, stiff = (float(loads @ dynamics.flexibility @ loads) for dynamics in (primary, whole))
    return Calc("Ks/Kp", soft / stiff - 1)


def _regularity(quake: Quake, ledgers: list[Ledger]) -> None:
    """What can be measured of a regularity in height that the engineer declared.

    The roof is spared, as is the stiffness where walls take half of the shear, and of the second storey against the
    first its fall: the fixed base alone makes the first far stiffer.
    """
    action, dynamics, cure = quake.action, quake.dynamics, Cure("irregular")
    for ledger, below, above in zip(ledgers[1:-1], dynamics.weights, dynamics.weights[1:], strict=False):
        change = action.calc("Δm/m", "abs({Wi}/{Wi-1} − 1)", "7.2.1", **{"Wi": above, "Wi-1": below})
        ledger.require("analysis.mass", change, action.greatest_mass_change(), cure=cure)
    for axis in (axis for axis in AXES if quake.behaviour.wall_shares[axis] < 0.5):
        loads = dynamics.triangle(axis)
        stiffness = dynamics.storey_shears(axis, loads) / dynamics.storey_drifts(axis, loads)
        for index, step in enumerate((stiffness[1:] / stiffness[:-1] - 1).tolist()[:-1], start=1):
            if step > 0 or index > 1:
                change, most = Calc("ΔK/K", abs(step)), action.greatest_stiffness_change(step > 0)
                ledgers[index].require("analysis.stiffness", change, most, place=PLACES[axis], cure=cure)


def seismic_omissions(quake: Quake) -> Iterator[Omission]:
    given, frame = quake.action.earthquake, quake.dynamics.solver.model.frame
    yield Omission("diaphragms")
    if given.regular_in_plan or given.regular_in_height:
        yield Omission("regularity")
    if quake.action.shakes_vertically and (members := tuple(_sensitive(frame))):
        yield Omission("vertical_earthquake", members)
    if secondary := tuple(name for name in frame.structure.members if sways_along(frame, name)):
        yield Omission("secondary_sway", secondary)


def sways_along(frame: Frame, name: str) -> bool:
    """Whether a member is secondary and yet joined so that the sway of the building bends it."""
    if not frame.structure.members[name].secondary:
        return False
    if name in frame.lifts:
        return True
    line, index = frame.spans[name]
    span = line.spans[index]
    return "free" not in (span.left.kind, span.right.kind) and (span.left.rigid or span.right.rigid)


def _sensitive(frame: Frame) -> Iterator[str]:
    """The beams for which §7.2.2 asks for the vertical component."""
    for span in (span for line in frame.lines for span in line.spans):
        cantilever = "free" in (span.left.kind, span.right.kind)
        planted = any(load.kind != "beam" for load in span.loads)
        if planted or span.faces[1] - span.faces[0] > (LONG_CANTILEVER if cantilever else LONG_SPAN):
            yield span.beam.name
