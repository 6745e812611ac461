"""Biaxial bending and service stresses of the sections of a stack, which the solvers take all at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rcdraw_design.checking.checks import Calc, Cure, Ledger, ratios
from rcdraw_design.codes import Edition
from rcdraw_design.columns.steel import FOOT, HEAD, LAP, LiftSteel, side_by_side
from rcdraw_design.model.forces import MY, MZ, N
from rcdraw_design.model.structure import Array
from rcdraw_design.sections import Law, Section, Surface, axial_limits, cracked_stresses, resistance

CLAUSE = "4.1.2.3.4.2"
SCREEN = 0.95
"""Demands that the interpolated surface puts within this of the worst are solved exactly."""


def surface_of(section: Section) -> Surface:
    """Equal sections share one surface."""
    parts = (
        np.ascontiguousarray(part.round(1) + 0.0).tobytes() for part in (section.outline, section.bars, section.areas)
    )
    return _surface(*parts, section.law)


@lru_cache(maxsize=512)
def _surface(outline: bytes, bars: bytes, areas: bytes, law: Law) -> Surface:
    corners, points = (np.frombuffer(part).reshape(-1, 2) for part in (outline, bars))
    return Surface(Section(corners, points, np.frombuffer(areas), law))


class _Place(NamedTuple):
    """A section that is checked, and the distances from the foot at which its forces are read."""

    name: str
    section: Section
    surface: Surface
    limits: tuple[Calc, Calc]
    """Its strength in tension and in compression."""
    x: Array


def _places(steel: LiftSteel) -> Iterator[_Place]:
    demand, bottom = steel.demand, steel.demand.upright.bottom

    def place(name: str, own: LiftSteel, at: int, x: Array) -> _Place:
        section = own.section(at)
        surface, limits = own.memo.recall(
            ("surface", at), lambda: (surface_of(section), _limits(demand.context.code, section))
        )
        return _Place(name, section, surface, limits, x)

    yield place("foot", steel, FOOT, demand.ends[:1])
    yield place("head", steel, HEAD, demand.ends[1:])
    if steel.laps:
        levels = min(lap.start for lap in steel.laps), max(lap.end for lap in steel.laps)
        yield place("lap", steel, LAP, np.array(levels) - bottom)
    if len(demand.between_ends):
        between = replace(steel, elsewhere=np.minimum(bottom + demand.between_ends, steel.levels[HEAD]))
        yield from (place("middle", between, at, np.array([x])) for at, x in enumerate(demand.between_ends))


def _limits(code: Edition, section: Section) -> tuple[Calc, Calc]:
    (tension, compression), steel, concrete = axial_limits(section), section.areas.sum(), section.batch.concrete_area[0]
    inputs = {"As": steel, "Ac": concrete, "σc": section.law.plateau}
    squeezed = (compression - concrete * section.law.plateau) / max(steel, 1e-9)
    return (
        code.columns.calc("NRd", "{As}·{σs}", CLAUSE, σs=-tension / max(steel, 1e-9), **inputs),
        code.columns.calc("NRd", "{Ac}·{σc} + {As}·{σs}", CLAUSE, σs=squeezed, **inputs),
    )


def check_bending(ledgers: Sequence[Ledger], steels: Sequence[LiftSteel]) -> None:
    context, places, sections, demands = steels[0].demand.context, [], [], []
    code, names = context.code, context.ultimate_names
    for ledger, steel in zip(ledgers, steels, strict=True):
        own = list(_places(steel))
        everywhere, first = steel.demand.actions(np.concatenate([place.x for place in own])), 0
        for place in own:
            count = len(place.x)
            forces, first = everywhere[..., first : first + count], first + count
            actions = forces.reshape(3, -1)
            usage = ratios(np.hypot(*actions[1:]), place.surface.resistance(*actions))
            worst = np.flatnonzero(usage >= SCREEN * min(usage.max(), 1.0))
            places.append((ledger, place.name, [names[row // count] for row in worst.tolist()]))
            sections.append(place.section)
            demands.append(actions[:, worst])
            for axial, strength in zip((-forces[0], forces[0]), place.limits, strict=True):
                if axial.max() > 0:
                    force, cure = Calc("NEd", axial), Cure("steel")
                    ledger.require("column.axial_strength", force, strength, "N", combinations=names, cure=cure)
    counts = [len(names) for *_, names in places]
    moments = np.split(resistance(side_by_side(sections, counts), *np.hstack(demands)), np.cumsum(counts)[:-1])
    for (ledger, where, names), (axial, my, mz), resisted in zip(places, demands, moments, strict=True):
        moment = code.columns.calc("MEd", "√({My}² + {Mz}²)", CLAUSE, My=my, Mz=mz)
        capacity = Calc("MRd(NEd)", resisted, "", {"NEd": axial}, code.cite(CLAUSE))
        ledger.require("column.bending", moment, capacity, "Nmm", place=where, combinations=names, cure=Cure("steel"))


def check_service(ledgers: Sequence[Ledger], steels: Sequence[LiftSteel]) -> None:
    context = steels[0].demand.context
    rules, cure = context.code.general, Cure("enlarge")
    for situation, rows in context.service.items():
        if rules.concrete_stress_limit(situation) is None:
            continue
        sections = [steel.section(at) for steel in steels for at in (FOOT, HEAD)]
        forces = np.array([steel.demand.forces(steel.demand.ends, rows).swapaxes(0, 1) for steel in steels])
        axial, my, mz = forces.reshape(-1, 6).T[[N, MY, MZ]]
        stresses = cracked_stresses(side_by_side(sections, len(rows)), axial, my, mz, ratio=rules.modular_ratio)
        shape, names = (len(steels), 2, len(rows)), context.forces.names(rows)
        for rule, symbol, values, limit in (
            ("column.concrete_stress", "σc", stresses.concrete, rules.concrete_stress_limit(situation)),
            ("column.steel_stress", "σs", np.abs(stresses.steel).max(axis=-1), rules.steel_stress_limit(situation)),
        ):
            for ledger, own, acting in zip(ledgers, values.reshape(shape), forces, strict=True):
                stress = Calc(
                    symbol, own.T, "", {"N": acting[..., N].T, "My": acting[..., MY].T, "Mz": acting[..., MZ].T}
                )
                ledger.require(rule, stress, limit, "MPa", place=situation, combinations=names, cure=cure)
