"""Form every combination of a set of load cases."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rcdraw_design.actions.cases import FACTORS, PERMANENT, SEISMIC, Factors, LoadCase
from rcdraw_design.actions.gravity import Gravity
from rcdraw_design.actions.results import Results
from rcdraw_design.actions.seismic import effects
from rcdraw_design.errors import InputError
from rcdraw_design.model.forces import Combination, Forces, MemberForces, Situation
from rcdraw_design.model.structure import Array, Member, Structure

_PREFIXES: Mapping[Situation, str] = {
    "characteristic": "CAR",
    "frequent": "FRQ",
    "quasi-permanent": "QP",
}


def combine(
    cases: Sequence[LoadCase], members: Mapping[str, MemberForces], code: str, structure: Structure | None = None
) -> Forces:
    """The gravity, service and seismic combinations of every model, without repeats.

    The values of `members` are indexed by case, in the order of `cases`. The seismic combinations of a model are
    symmetric about its gravity load, G1 + G2 + Σψ2·Q, which is therefore their mean. The codes of 1996 have several
    such loads.

    Give the `structure` with unsigned cases: their signs are chosen so that all members sway together, and without
    it each member is taken to lie as a column that is not turned.
    """
    if code not in FACTORS:
        raise InputError(f"load cases cannot be combined under {code}. Give ready-made combinations.")
    if faults := list(case_faults(cases)):
        raise InputError(*faults)
    results, seen = Results(cases, members), set[object]()
    rows = [
        row
        for model in _models(cases)
        for row in _rows(results, model, FACTORS[code], structure.members if structure else {}, seen)
    ]
    return Forces(
        tuple(combination for combination, _ in rows),
        {
            name: MemberForces(members[name].stations, np.array([values[place] for _, values in rows]))
            for name, place in results.places.items()
        },
    )


def case_faults(cases: Sequence[LoadCase]) -> Iterator[str]:
    for case in cases:
        if case.kind == "Q" and case.category is None:
            yield f"{case.name} is a variable load. Give its category."
        if case.kind != "Q" and (case.category or case.alternative):
            yield f"{case.name} is not a variable load. Remove its category and alternative, or make it Q."
        if case.unsigned and case.kind not in SEISMIC:
            yield f"{case.name} is not seismic, so it cannot be unsigned. Give its forces with their signs."
    for model in _models(cases):
        kinds = {case.kind for case in cases if case.model in ("", model)}
        where = f" in the model {model}" if model else ""
        if not kinds & set(PERMANENT):
            yield f"no load case is permanent{where}. Add the self weight, as G1."
        for axis in "xy":
            if f"T{axis}" in kinds and f"E{axis}" not in kinds:
                yield f"the torque T{axis} has no earthquake to go with{where}. Add a case of kind E{axis}."


def _models(cases: Sequence[LoadCase]) -> list[str]:
    return list(dict.fromkeys(case.model for case in cases if case.model)) or [""]


def _rows(
    results: Results, model: str, factors: Factors, members: Mapping[str, Member], seen: set[object]
) -> Iterator[tuple[Combination, Array]]:
    def new(group: object, values: Array) -> bool:
        key = group, hashlib.sha256((values.round(3) + 0.0).tobytes()).digest()
        fresh = key not in seen
        seen.add(key)
        return fresh

    def named(situation: Situation, label: str) -> Combination:
        return Combination.of_model(prefixes[situation] + label, situation, model)

    prefixes = {"uls": factors.names[0], "seismic": factors.names[1], **_PREFIXES}
    gravity = Gravity(results, model, factors)
    for situation, sums in gravity.sums().items():
        for one, values in zip(sums, results.combined(sums), strict=True):
            if one.terms and new(situation, values):
                yield named(situation, one.label.replace("+", "", 1)), values
    loads = gravity.with_earthquake()
    # Repeats are sought before gravity is added and within one model, so that what is left stays symmetric.
    swings = effects(results, model, factors.orthogonal, members, factors.earthquake)
    swings = [(label, values) for label, values in swings if new(("seismic", model), values)]
    for load, weight in zip(loads, results.combined(loads), strict=True):
        if new(("weight", model), weight):
            yield from ((named("seismic", load.label.replace("+", "", 1) + name), weight + own) for name, own in swings)
