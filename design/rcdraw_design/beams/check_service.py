"""Stresses and crack widths of a span under the service combinations."""

import numpy as np

from rcdraw_design.beams.demand import BOTTOM, FACES, TOP
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checks import Calc, Cure, Ledger, Unit
from rcdraw_design.forces import MY, SERVICE, N, Situation
from rcdraw_design.sections import Stresses, cracked_stresses
from rcdraw_design.structure import Array, Indices


def check_service(ledger: Ledger, steel: SpanSteel) -> None:
    for situation in SERVICE:
        if len(steel.demand.context.forces.rows(situation)):
            for face in (BOTTOM, TOP):
                _check_face(ledger, steel, situation, face)


def _check_face(ledger: Ledger, steel: SpanSteel, situation: Situation, face: int) -> None:
    demand, context = steel.demand, steel.demand.context
    rules, rows, sense = context.code.general, context.forces.rows(situation), -1 if face else 1
    forces = demand.bending_forces(steel.x, rows)
    governing = (sense * forces[..., MY]).argmax(axis=0)
    forces = forces[governing, np.arange(len(steel.x))]
    reinforced = (steel.anchored_areas * steel.on_face[face]).any(axis=1)
    stations = np.flatnonzero((sense * forces[:, MY] > 0) & reinforced)
    if not len(stations):
        return
    section = steel.section(steel.anchored_areas, stations)
    axial, moment = forces[stations, N], forces[stations, MY]
    stresses = cracked_stresses(section, axial, moment, ratio=rules.modular_ratio, restrained=True)
    tension = np.maximum(-np.where(section.areas > 0, stresses.steel, 0.0).min(axis=-1), 0.0)
    results: list[tuple[str, Calc, Calc | None, Unit]] = [
        ("beam.concrete_stress", Calc("σc", stresses.concrete), rules.concrete_stress_limit(situation), "MPa"),
        ("beam.steel_stress", Calc("σs", tension), rules.steel_stress_limit(situation), "MPa"),
        (
            "beam.crack_width",
            _crack_width(steel, face, stations, stresses, tension),
            rules.crack_limit(situation),
            "mm",
        ),
    ]
    names = context.forces.names(rows[governing[stations]])
    for rule, value, limit, unit in results:
        place, at = f"{FACES[face]} {situation}", demand.span.local(steel.x[stations])
        ledger.require(rule, value, limit, unit, place=place, at=at, combinations=names, cure=Cure("steel"))


def _crack_width(steel: SpanSteel, face: int, stations: Indices, stresses: Stresses, tension: Array) -> Calc:
    profile, diameters = steel.demand.span.beam.profile, steel.placed.diameters
    counted = steel.on_face[face][stations] & (steel.cut.areas[stations] > 0)
    depths = steel.depths[face][stations] * counted
    cracked = profile.h - np.clip(stresses.depth, 0.0, 0.99 * profile.h)
    in_tension = np.where(stresses.depth > 0, cracked / 3, profile.h / 2)
    band = np.minimum(2.5 * (profile.h - steel.effective_depths[face][stations]), in_tension)
    diameter = (counted * diameters**2).sum(axis=1) / (counted * diameters).sum(axis=1)
    cover = profile.h - (depths + counted * diameters / 2).max(axis=1)
    outer = counted & (depths >= depths.max(axis=1, keepdims=True) - diameters)
    across = np.sort(np.where(outer, steel.cut.points[stations, :, 0], np.nan), axis=1)
    pitch = np.nan_to_num(np.diff(across, axis=1)).max(axis=1, initial=0.0)
    flange = profile.flange if face == TOP else None
    overhangs = (flange.left + flange.right) * np.minimum(band, flange.depth) if flange else 0.0
    ratio = steel.areas[face][stations] / (profile.b * band + overhangs)
    general, pitch = steel.demand.context.code.general, np.where(pitch > 0, pitch, profile.b)
    return general.crack_width(tension, ratio, diameter, cover, pitch, cracked, bent=stresses.depth > 0)
