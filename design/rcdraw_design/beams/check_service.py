"""Stresses and crack widths of a span under the service combinations."""

from collections.abc import Callable
from itertools import pairwise, product

import numpy as np

from rcdraw_design.beams.demand import BOTTOM, FACES, TOP
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checks import Calc, Cure, Ledger, Unit
from rcdraw_design.forces import MY, N, Situation
from rcdraw_design.sections import Stresses, cracked_stresses
from rcdraw_design.structure import Array, Indices

SENSES = np.array([[1], [-1]])
"""Of the moment that stretches each face."""


def check_service(ledger: Ledger, steel: SpanSteel) -> None:
    """Each face, at each station, under the combination of each situation that stretches it most."""
    demand, context, rules = steel.demand, steel.demand.context, steel.demand.context.code.general
    if not context.service:
        return
    rows, forces = _governing(steel)
    reinforced = (steel.anchored_areas * steel.on_face).any(axis=-1)
    cases = np.nonzero((SENSES * forces[..., MY] > 0) & reinforced)
    situations, faces, stations = cases
    if not len(stations):
        return
    section, forces = steel.section(steel.anchored_areas, stations), forces[cases]
    stresses = cracked_stresses(section, forces[:, N], forces[:, MY], ratio=rules.modular_ratio, restrained=True)
    tension = np.maximum(-np.where(section.areas > 0, stresses.steel, 0.0).min(axis=-1), 0.0)
    results: list[tuple[str, Calc, Callable[[Situation], Calc | None], Unit]] = [
        ("beam.concrete_stress", Calc("σc", stresses.concrete), rules.concrete_stress_limit, "MPa"),
        ("beam.steel_stress", Calc("σs", tension), rules.steel_stress_limit, "MPa"),
        ("beam.crack_width", _crack_width(steel, faces, stations, stresses, tension), rules.crack_limit, "mm"),
    ]
    for (number, situation), face in product(enumerate(context.service), (BOTTOM, TOP)):
        own = np.flatnonzero((situations == number) & (faces == face))
        for rule, values, limit_of, unit in results:
            if len(own) and (limit := limit_of(situation)):
                worst = own[values.value[own].argmax()]
                ledger.require(
                    rule,
                    values.pick(stations.shape, (worst,)),
                    limit,
                    unit,
                    place=f"{FACES[face]} {situation}",
                    at=demand.span.local(steel.x[stations[worst]]),
                    combinations=[context.forces.combinations[rows[number, face, stations[worst]]].name],
                    cure=Cure("steel"),
                )


def _governing(steel: SpanSteel) -> tuple[Indices, Array]:
    """The combinations and their forces, by situation, face and station."""
    groups = list(steel.demand.context.service.values())
    rows = np.concatenate(groups)
    forces, bounds = steel.demand.bending_forces(steel.x, rows), np.cumsum([0, *map(len, groups)])
    moments = SENSES[..., None] * forces[..., MY]
    chosen = np.array([first + moments[:, first:last].argmax(axis=1) for first, last in pairwise(bounds)])
    return rows[chosen], forces[chosen, np.arange(len(steel.x))]


def _crack_width(steel: SpanSteel, faces: Indices, stations: Indices, stresses: Stresses, tension: Array) -> Calc:
    profile, diameters = steel.demand.span.beam.profile, steel.placed.diameters
    counted = steel.on_face[faces, stations] & (steel.cut.areas[stations] > 0)
    depths = steel.depths[faces, stations] * counted
    cracked = profile.h - np.clip(stresses.depth, 0.0, 0.99 * profile.h)
    in_tension = np.where(stresses.depth > 0, cracked / 3, profile.h / 2)
    band = np.minimum(2.5 * (profile.h - steel.effective_depths[faces, stations]), in_tension)
    diameter = (counted * diameters**2).sum(axis=1) / (counted * diameters).sum(axis=1)
    cover = profile.h - (depths + counted * diameters / 2).max(axis=1)
    outer = counted & (depths >= depths.max(axis=1, keepdims=True) - diameters)
    across = np.sort(np.where(outer, steel.cut.points[stations, :, 0], np.nan), axis=1)
    pitch = np.fmax.reduce(np.diff(across, axis=1), axis=1, initial=0.0)
    flange = profile.flange
    overhangs = (faces == TOP) * (flange.left + flange.right) * np.minimum(band, flange.depth) if flange else 0.0
    ratio = steel.areas[faces, stations] / (profile.b * band + overhangs)
    general, pitch = steel.demand.context.code.general, np.where(pitch > 0, pitch, profile.b)
    return general.crack_width(tension, ratio, diameter, cover, pitch, cracked, bent=stresses.depth > 0)
