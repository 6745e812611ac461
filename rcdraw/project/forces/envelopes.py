"""Combinations given as `NAME [Max]` and `NAME [Min]`, in which each force was enveloped on its own."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from rcdraw.reading.names import fold
from rcdraw_design.actions import LoadCase
from rcdraw_design.actions.results import Results
from rcdraw_design.actions.seismic import effects
from rcdraw_design.errors import InputError
from rcdraw_design.model.forces import MY, MZ, VY, VZ, Combination, Forces, MemberForces, N, T
from rcdraw_design.model.structure import Array, Structure

_BOUND = re.compile(r"\s*\[\s*(max|min)\s*\]", re.IGNORECASE)
_GROUPS = {"N": [N, T], "My": [VZ, MY], "Mz": [VY, MZ]}
"""The forces that take their extremes together in a pairing."""


def is_bound(name: str) -> bool:
    """Whether a combination is one side of an envelope, which obeys no statics."""
    return bool(_BOUND.search(name))


def without_bound(name: str) -> str:
    return _BOUND.sub("", name)


def signed(forces: Forces) -> Forces:
    """Without the envelopes."""
    rows = [row for row, combination in enumerate(forces.combinations) if not is_bound(combination.name)]
    members = {name: replace(own, values=own.values[rows]) for name, own in forces.members.items()}
    return Forces(tuple(forces.combinations[row] for row in rows), members)


def steady(forces: Forces) -> Forces:
    """With each envelope replaced by its mean, in which the loads that do not swing are left."""
    pairs, kept = np.array(list(_pairs(forces)), dtype=int).reshape(-1, 2), signed(forces)
    means = (forces.combinations[row] for row in pairs[:, 0])
    return Forces(
        (*kept.combinations, *(replace(one, name=without_bound(one.name)) for one in means)),
        {
            name: replace(own, values=np.concatenate([kept.members[name].values, own.values[pairs].mean(axis=1)]))
            for name, own in forces.members.items()
        },
    )


def paired(forces: Forces, structure: Structure) -> Forces:
    """With each envelope replaced by the eight ways in which the extremes of N, My and Mz may meet."""
    pairs = list(_pairs(forces))
    if not pairs:
        return forces
    kept = signed(forces)
    results = Results((), forces.members)
    combinations, rows = list(kept.combinations), [Results((), kept.members).values]
    for high, low in pairs:
        combination = forces.combinations[high]
        middle = (results.values[high] + results.values[low]) / 2
        half = np.abs(results.values[high] - middle)
        ways = _swayed(results, half, structure) if combination.situation == "seismic" else _plain(half)
        for label, swing in ways:
            combinations.append(replace(combination, name=_BOUND.sub(label, combination.name)))
            rows.append((middle + swing)[None])
    values = np.concatenate(rows)
    members = {name: replace(own, values=values[:, results.places[name]]) for name, own in forces.members.items()}
    return Forces(tuple(combinations), members)


def _pairs(forces: Forces) -> Iterator[tuple[int, int]]:
    found: dict[Combination, list[int]] = {}
    for row, combination in enumerate(forces.combinations):
        if is_bound(combination.name):
            found.setdefault(replace(combination, name=fold(without_bound(combination.name))), []).append(row)
    for rows in found.values():
        if len(rows) != 2:
            name = forces.combinations[rows[0]].name
            raise InputError(f"{name} is half of an envelope. Give its [Max] and its [Min], with one situation.")
        yield rows[0], rows[1]


def _plain(half: Array) -> Iterator[tuple[str, Array]]:
    for signs in product((1, -1), repeat=len(_GROUPS)):
        factors = np.zeros(half.shape[-1])
        for sign, components in zip(signs, _GROUPS.values(), strict=True):
            factors[components] = sign
        senses = (name + ("+" if sign > 0 else "-") for name, sign in zip(_GROUPS, signs, strict=True))
        yield f" ({' '.join(senses)})", half * factors


def _swayed(results: Results, half: Array, structure: Structure) -> Iterator[tuple[str, Array]]:
    """Signed as a sway, from which capacity design can tell the shear of gravity from that of the earthquake."""
    members = {
        name: MemberForces(own.stations, half[None, results.places[name]]) for name, own in results.members.items()
    }
    spectrum = Results([LoadCase("E", "Ex", unsigned=True)], members)
    for label, swing in effects(spectrum, "", 0.0, structure.members):
        yield f" {label[label.rindex('(') :]}", swing
