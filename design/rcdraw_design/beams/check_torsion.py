"""Checks of torsion with shear, and of the pull that the truss puts on the bars."""

from dataclasses import replace

import numpy as np

from rcdraw_design.beams.demand import FACES
from rcdraw_design.beams.steel import SAGGING_AND_HOGGING, SpanSteel
from rcdraw_design.beams.truss import SIDE_SPACING
from rcdraw_design.checking.checks import Calc, Cure, Ledger, Values
from rcdraw_design.checking.formula import formula
from rcdraw_design.codes import Edition
from rcdraw_design.model.structure import Array
from rcdraw_design.sections import axial_limits, bend

SIDE_BAND = 45.0
"""Bars this near to the outermost one lie along the side of the stirrup."""


def usage(code: Edition, torque: Values, twisting: Calc, shear: Calc, shearing: Calc) -> Calc:
    """The sum for torsion and shear, with the working of both resistances."""
    return replace(code.torsion.interaction(torque, twisting, shear.value, shearing), steps=(twisting, shearing))


def check_pull(ledger: Ledger, steel: SpanSteel, cot: float) -> None:
    """The whole section takes the pull together with its moments, so that no bar is counted for both."""
    demand, code, truss = steel.demand, steel.demand.context.code, steel.demand.truss
    if not truss.pulls:
        return
    at, tensions = demand.span.local(steel.x), demand.tensions(steel.x, cot, steel.tube)
    pull = truss.pull(tensions)
    clause, axial = tensions[truss.twisted].clause, -demand.axial[0]
    total = formula("Ftot", "{F} + {NEd}", {"F": pull, "NEd": axial}) if axial else pull
    held = formula("FRd", "{As}·{fyd}", {"As": steel.anchored_areas.sum(axis=1), "fyd": code.steel.fyd}, clause)
    ledger.require("beam.truss.tension", total, held, "N", at=at, cure=Cure("steel"))
    moments = demand.moments(steel.x, demand.shift(float(steel.effective_depths.max()), cot))
    # Both sides are taken about the opposite bars. The verdict is the same, and the ratio follows the steel needed.
    arm = truss.height / 2
    for face, resistance in enumerate(_resistances(steel, pull.value)):
        inputs = {"MEd": moments[face], "MRd": resistance, "F": pull, "zs": arm}
        ledger.require(
            "beam.truss.bending",
            formula("Ms,Ed", "{MEd} + {F}·{zs}", inputs),
            formula("Ms,Rd", "{MRd} + {F}·{zs}", inputs | {"F": pull.value}, clause),
            "Nmm",
            place=FACES[face],
            at=at,
            combinations=demand.context.ultimate_names,
            cure=Cure("steel"),
        )
    if truss.side_bars:
        _check_sides(ledger, steel, truss.side_steel(tensions))


def _resistances(steel: SpanSteel, pull: Array) -> Array:
    """MRd by face and station, with the `pull` at the middle of the web, which a flange puts off the centroid."""
    section = steel.section(steel.anchored_areas, np.arange(len(steel.x)))
    axial = np.maximum(steel.demand.axial[0] - pull, 0.999 * axial_limits(section)[0])
    centroid = section.outline[0, 1] - section.batch.z[0, 0]
    return np.asarray(bend(section, axial, SAGGING_AND_HOGGING).moment - np.array([[1], [-1]]) * pull * centroid)


def _check_sides(ledger: Ledger, steel: SpanSteel, needed: Calc) -> None:
    demand, cure = steel.demand, Cure("side_bars")
    at, (across, up) = demand.span.local(steel.x), np.moveaxis(steel.cut.points, -1, 0)
    outward = np.where(steel.cut.present, np.stack([across, -across]), -np.inf)
    on_side = steel.cut.present & (outward >= outward.max(axis=-1, keepdims=True, initial=-np.inf) - SIDE_BAND)
    weaker = (steel.anchored_areas * (on_side & steel.in_web)).sum(axis=-1).min(axis=0)
    ledger.require("beam.side_bars", needed, Calc("Asl", 2 * weaker), "mm²", at=at, cure=cure)
    if demand.truss.twisted:
        levels = np.sort(np.where(on_side, up, np.nan), axis=-1)
        spacing = Calc("i", np.fmax.reduce(np.diff(levels, axis=-1), axis=(0, 2), initial=0.0).round(1))
        limit = Calc("imax", SIDE_SPACING, clause=demand.context.code.cite("EN 1992-1-1 §9.2.3"))
        ledger.require("beam.side_spacing", spacing, limit, "mm", at=at, cure=cure)
