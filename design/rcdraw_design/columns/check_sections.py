"""Biaxial bending and service stresses of the sections of a stack, which the solvers take all at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from rcdraw_design.checks import Calc, Cure, Ledger, ratios
from rcdraw_design.columns.steel import FOOT, HEAD, LAP, LiftSteel, side_by_side
from rcdraw_design.forces import MY, MZ, N
from rcdraw_design.sections import Law, Section, Surface, axial_limits, cracked_stresses, resistance
from rcdraw_design.structure import Array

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


def _sections(steel: LiftSteel) -> Iterator[tuple[str, Section, Array]]:
    """Each place, its section, and the distances from the foot at which its forces are read."""
    demand, bottom = steel.demand, steel.demand.upright.bottom
    yield "foot", steel.section(FOOT), demand.ends[:1]
    yield "head", steel.section(HEAD), demand.ends[1:]
    if steel.laps:
        levels = min(lap.start for lap in steel.laps), max(lap.end for lap in steel.laps)
        yield "lap", steel.section(LAP), np.array(levels) - bottom
    between = replace(steel, elsewhere=np.minimum(bottom + demand.between_ends, steel.levels[HEAD]))
    for at, x in enumerate(demand.between_ends):
        yield "middle", between.section(at), np.array([x])


def check_bending(ledgers: Sequence[Ledger], steels: Sequence[LiftSteel]) -> None:
    context, places, sections, demands = steels[0].demand.context, [], [], []
    code = context.code
    for ledger, steel in zip(ledgers, steels, strict=True):
        for place, section, x in _sections(steel):
            actions = steel.demand.actions(x).reshape(3, -1)
            names = context.ultimate_names if len(x) == 1 else [name for name in context.ultimate_names for _ in x]
            usage = ratios(np.hypot(*actions[1:]), surface_of(section).resistance(*actions))
            worst = np.flatnonzero(usage >= SCREEN * min(usage.max(), 1.0))
            places.append((ledger, place, [names[row] for row in worst]))
            sections.append(section)
            demands.append(actions[:, worst])
            for sense, limit in zip((-1, 1), axial_limits(section), strict=True):
                if (axial := sense * actions[0]).max() > 0:
                    force, strength = Calc("NEd", axial), Calc("NRd", sense * float(limit), clause=code.cite(CLAUSE))
                    ledger.require(
                        "column.axial_strength", force, strength, "N", combinations=names, cure=Cure("steel")
                    )
    counts = [len(names) for *_, names in places]
    moments = np.split(resistance(side_by_side(sections, counts), *np.hstack(demands)), np.cumsum(counts)[:-1])
    for (ledger, place, names), (axial, my, mz), resisted in zip(places, demands, moments, strict=True):
        moment = code.columns.calc("MEd", "√({My}² + {Mz}²)", CLAUSE, My=my, Mz=mz)
        capacity = Calc("MRd(NEd)", resisted, "", {"NEd": axial}, code.cite(CLAUSE))
        ledger.require("column.bending", moment, capacity, "Nmm", place=place, combinations=names, cure=Cure("steel"))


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
            for ledger, own in zip(ledgers, values.reshape(shape), strict=True):
                ledger.require(rule, Calc(symbol, own.T), limit, "MPa", place=situation, combinations=names, cure=cure)
