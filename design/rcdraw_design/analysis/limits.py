"""The checks of the building as a whole. Their member is a storey, a column, or `*`."""

from collections.abc import Iterator

import numpy as np

from rcdraw_design.analysis.dynamics import Dynamics
from rcdraw_design.analysis.seismic import AXES, Quake
from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger, Omission
from rcdraw_design.model.forces import MY, MZ, Forces, N
from rcdraw_design.model.frame import Frame
from rcdraw_design.model.structure import Array

PLACES = ("X", "Y")
LONG_SPAN = 20_000.0


def seismic_checks(quake: Quake, forces: Forces) -> list[Check]:
    action, model, whole = quake.action, quake.dynamics.solver.model, quake.whole
    ledgers = {name: Ledger(name) for name in ("*", *model.by_storey)}
    own = quake.behaviour
    limit = own.limit if action.dissipative else None
    ledgers["*"].require("analysis.q", Calc("q", own.q), limit, cure=Cure("factor", size=round(own.limit.value, 2)))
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
    return [check for ledger in (*ledgers.values(), *_columns(quake, forces)) for check in ledger.checks]


def _columns(quake: Quake, forces: Forces) -> Iterator[Ledger]:
    """What the structural type and P-Δ ask of each primary column."""
    action, model, rows = quake.action, quake.dynamics.solver.model, forces.rows("seismic")
    thetas = np.max([theta.value for theta in quake.thetas], axis=0)
    soft = {f.storey.name for f, theta in zip(model.swaying, thetas, strict=True) if theta > action.negligible_theta}
    for column in model.frame.structure.uprights:
        if column.kind != "column" or column.secondary:
            continue
        ledger, values = Ledger(column.name), forces.members[column.name].values[rows]
        if len(model.swaying) == 1 and quake.behaviour.system == "frame":
            inputs = {"NEd": values[:, 0, N], "Ac": column.profile.area, "fcd": action.concrete.fcd}
            axial, most = (
                action.calc("νd", "{NEd}/({Ac}·{fcd})", "7.4.3.1", **inputs),
                action.greatest_one_storey_axial(),
            )
            ledger.require("analysis.one_storey", axial, most, combinations=forces.names(rows), cure=Cure("enlarge"))
        for place, moment, depth in (("y", MZ, column.profile.b), ("z", MY, column.profile.h)):
            if column.storey in soft:
                least = action.least_column_depth(_shear_span(values[:, [0, -1], moment], column.length))
                ledger.require(
                    "analysis.column_depth", least, Calc("h", depth), "mm", place=place, cure=Cure("enlarge")
                )
        yield ledger


def _shear_span(moments: Array, length: float) -> float:
    """From the point of contraflexure to the farther end, in the combination that bends the column most."""
    foot, head = moments[np.abs(moments).max(axis=1).argmax()]
    return float(length * max(abs(foot), abs(head)) / abs(foot - head)) if foot * head < 0 else length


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
    yield from (Omission("diaphragms"), Omission("wind"))
    if quake.behaviour.yields_at_sld:
        yield Omission("damage_strength")
    if given.regular_in_plan or given.regular_in_height:
        yield Omission("regularity")
    if quake.action.shakes_vertically and (members := tuple(_sensitive(frame, quake.action.long_cantilever))):
        yield Omission("vertical_earthquake", members)


def _sensitive(frame: Frame, long_cantilever: float) -> Iterator[str]:
    """The beams for which §7.2.2 asks for the vertical component."""
    for span in (span for line in frame.lines for span in line.spans):
        cantilever = "free" in (span.left.kind, span.right.kind)
        planted = any(load.kind != "beam" for load in span.loads)
        if planted or span.faces[1] - span.faces[0] > (long_cantilever if cantilever else LONG_SPAN):
            yield span.beam.name
