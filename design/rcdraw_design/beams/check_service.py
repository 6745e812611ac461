"""Stresses and crack widths of a span under the service combinations."""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from rcdraw_design.beams.demand import FACES, TOP
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.checks import Calc, Cure, Ledger, Unit, Values
from rcdraw_design.model.forces import N
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array, Indices
from rcdraw_design.sections import cracked_stresses

SENSES = np.array([[1], [-1]])
"""Of the moment that stretches each face."""
IDLE = 1e-3
"""An axial force below this is the noise of the analysis."""
SOME_MOMENT = 1e6


class _Layers(NamedTuple):
    """The bars that hold the cracks, by face and station."""

    reinforced: Mask
    diameter: Array
    cover: Array
    pitch: Array


def check_service(ledger: Ledger, steel: SpanSteel) -> None:
    """Each face, at each station, under the combination of each situation that stretches it most."""
    demand, context, rules = steel.demand, steel.demand.context, steel.demand.context.code.general
    if not context.service:
        return
    (rows, moments), layers = _governing(steel), steel.memo.recall("layers", lambda: _layers(steel))
    cases = (moments > 0) & layers.reinforced
    if not cases.any():
        return
    concrete, tension, depth = _stresses(steel, rows, moments, cases, layers)
    results: list[tuple[str, Calc, Values, Unit]] = [
        ("beam.concrete_stress", Calc("σc", concrete), rules.concrete_stress_limit, "MPa"),
        ("beam.steel_stress", Calc("σs", tension), rules.steel_stress_limit, "MPa"),
        ("beam.crack_width", _crack_width(steel, layers, depth, tension), rules.crack_limit, "mm"),
    ]
    worst = [np.where(cases, values.value, -1.0).argmax(axis=-1).tolist() for _, values, _, _ in results]
    at, loaded, cure = demand.span.local(steel.x), np.asarray(cases.any(axis=-1)).tolist(), Cure("steel")
    for number, situation in enumerate(context.service):
        limits = context.memo.recall(("limits", situation), lambda: [result[2](situation) for result in results])  # noqa: B023
        for face in (face for face, stretched in enumerate(loaded[number]) if stretched):
            for (rule, values, _, unit), limit, stations in zip(results, limits, worst, strict=True):
                if limit:
                    index = number, face, stations[number][face]
                    ledger.require(
                        rule,
                        values.pick(cases.shape, index),
                        limit,
                        unit,
                        place=f"{FACES[face]} {situation}",
                        at=at[index[2]],
                        combinations=[context.forces.combinations[rows[index]].name],
                        cure=cure,
                    )


def _governing(steel: SpanSteel) -> tuple[Indices, Array]:
    """The combinations, and the moments with which they stretch the face: by situation, face and station."""
    groups = list(steel.demand.context.service.values())
    rows, bounds = np.concatenate(groups), [0, *accumulate(map(len, groups))]
    moments = steel.demand.signed_moments(steel.x, rows)
    parts = [(first, moments[first:last]) for first, last in pairwise(bounds)]
    chosen = np.array([(first + part.argmax(axis=0), first + part.argmin(axis=0)) for first, part in parts])
    return rows[chosen], SENSES * moments[chosen, np.arange(len(steel.x))]


def _stresses(steel: SpanSteel, rows: Indices, moments: Array, cases: Mask, layers: _Layers) -> Array:
    """The compression of the concrete, the tension of the bars, and the compressed depth, in each of the `cases`."""
    demand, given = steel.demand, steel.demand.context.forces.members[steel.demand.span.beam.name]
    if np.abs(given.values[np.concatenate(list(demand.context.service.values())), :, N]).max() < IDLE:
        # In bending alone the neutral axis stays where it is, and the stresses follow the moment.
        concrete, tension, depth = steel.memo.recall("bent", lambda: _bent(steel, layers))
        share = np.where(cases, moments / SOME_MOMENT, 0.0)
        return np.array([concrete * share, tension * share, depth * cases])
    _, faces, stations = np.nonzero(cases)
    axial = given.linear_at(demand.span.local(steel.x), np.arange(len(given.values)), N)[rows[cases], stations]
    found = np.zeros((3, *cases.shape))
    found[:, cases] = _solved(steel, stations, axial, moments[cases] * SENSES[faces, 0])
    return found


def _bent(steel: SpanSteel, layers: _Layers) -> Array:
    """Under `SOME_MOMENT` alone, by face and station."""
    stations, own = steel.distinct
    faces, sections = np.nonzero(layers.reinforced[:, stations])
    found = np.zeros((3, 2, len(stations)))
    found[:, faces, sections] = _solved(steel, stations[sections], 0.0, SOME_MOMENT * SENSES[faces, 0])
    return found[..., own]


def _solved(steel: SpanSteel, stations: Indices, axial: Values, moments: Array) -> Array:
    section, ratio = steel.section(steel.anchored_areas, stations), steel.demand.context.code.general.modular_ratio
    stresses = cracked_stresses(section, axial, moments, ratio=ratio, restrained=True)
    tension = np.maximum(-np.where(section.areas > 0, stresses.steel, 0.0).min(axis=-1), 0.0)
    return np.array([stresses.concrete, tension, stresses.depth])


def _layers(steel: SpanSteel) -> _Layers:
    profile, diameters = steel.demand.span.beam.profile, steel.placed.diameters
    counted = steel.on_face & (steel.cut.areas > 0)
    depths = steel.depths * counted
    diameter = (counted * diameters**2).sum(axis=-1) / np.maximum((counted * diameters).sum(axis=-1), 1.0)
    cover = profile.h - (depths + counted * diameters / 2).max(axis=-1, initial=0.0)
    outer = counted & (depths >= depths.max(axis=-1, keepdims=True, initial=0.0) - diameters)
    across = np.sort(np.where(outer, steel.cut.points[..., 0], np.nan), axis=-1)
    pitch = np.fmax.reduce(np.diff(across, axis=-1), axis=-1, initial=0.0)
    reinforced = (steel.anchored_areas * steel.on_face).any(axis=-1)
    return _Layers(reinforced, diameter, cover, np.where(pitch > 0, pitch, profile.b))


def _crack_width(steel: SpanSteel, layers: _Layers, depth: Array, tension: Array) -> Calc:
    profile, flange = steel.demand.span.beam.profile, steel.demand.span.beam.profile.flange
    cracked = profile.h - np.minimum(np.maximum(depth, 0.0), 0.99 * profile.h)
    band = np.minimum(2.5 * (profile.h - steel.effective_depths), np.where(depth > 0, cracked / 3, profile.h / 2))
    concrete = profile.b * band
    if flange:
        concrete[:, TOP] += (flange.left + flange.right) * np.minimum(band[:, TOP], flange.depth)
    ratio, general = np.maximum(steel.areas, 1.0) / concrete, steel.demand.context.code.general
    return general.crack_width(tension, ratio, layers.diameter, layers.cover, layers.pitch, cracked, bent=depth > 0)
