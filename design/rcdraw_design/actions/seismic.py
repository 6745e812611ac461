"""The effects of the earthquake: accidental torsion, the two directions and every sign, NTC §7.2.6 and §7.3.5."""

from collections.abc import Mapping
from itertools import product

import numpy as np

from rcdraw_design.actions.cases import SEISMIC, CaseKind
from rcdraw_design.actions.results import Results, Sum, term
from rcdraw_design.model.forces import MY, MZ, VY, VZ, N, T
from rcdraw_design.model.structure import Array, Beam, Member

_DIRECTIONS: tuple[tuple[CaseKind, CaseKind], ...] = (("Ex", "Tx"), ("Ey", "Ty"))
_PLANES = ((VY, MZ), (VZ, MY))
"""The shear and the moment of bending along a member's y and along its z."""
_SIGNS = {1: "+", -1: "-"}


def effects(
    results: Results, model: str, orthogonal: float, members: Mapping[str, Member], factor: float = 1.0
) -> list[tuple[str, Array]]:
    """Named, and without gravity. With each one comes its opposite."""
    cases = [results.cases[index] for kind in SEISMIC for index in results.of(kind, model)]
    if not any(case.unsigned for case in cases):
        sums = _sums(results, model, orthogonal, (factor, -factor))
        return list(zip((one.label for one in sums), results.combined(sums), strict=True))
    sums = _sums(results, model, orthogonal, (factor,))
    magnitudes = np.tensordot(results.factors(sums), np.abs(results.values), 1)
    found = []
    for one, magnitude in zip(sums, magnitudes, strict=True):
        parts = _swayed(results, magnitude, members)
        for signs in product(_SIGNS, repeat=3):
            senses = " ".join(name + _SIGNS[sign] for name, sign in zip("XYN", signs, strict=True))
            found.append((f"{one.label} ({senses})", np.tensordot(signs, parts, 1)))
    return found


def _sums(results: Results, model: str, orthogonal: float, signs: tuple[float, ...]) -> list[Sum]:
    def options(kind: CaseKind, factor: float) -> list[Sum]:
        indices = results.of(kind, model)
        return [term(sign * factor, results.cases[i].name, [i]) for i in indices for sign in signs if factor] or [Sum()]

    return [
        sum(choice, Sum())
        for leading, other in (_DIRECTIONS, _DIRECTIONS[::-1])
        if results.of(leading[0], model)
        for choice in product(*(options(kind, 1.0) for kind in leading), *(options(kind, orthogonal) for kind in other))
    ]


def _swayed(results: Results, magnitudes: Array, members: Mapping[str, Member]) -> Array:
    """Magnitudes split into three parts whose signs are free: a sway towards +X, one towards +Y, and N with T."""
    parts = np.zeros((3, *magnitudes.shape))
    parts[2][:, [N, T]] = magnitudes[:, [N, T]]
    for name, place in results.places.items():
        stations = results.members[name].stations
        for (shear, moment), (axis, sense) in zip(_PLANES, _sways(members.get(name)), strict=True):
            shears, moments = magnitudes[place, shear], magnitudes[place, moment]
            parts[axis, place, shear] = -sense * shears
            parts[axis, place, moment] = -sense * _rising(stations, shears, moments)
    return parts


def _sways(member: Member | None) -> tuple[tuple[int, float], tuple[int, float]]:
    """For bending along y and along z: the global axis of the sway that causes it, and its sense.

    A sway along an upright's own axis, or from the start of a beam to its end, makes the shear negative.
    """
    if member is None:
        return (0, 1.0), (1, 1.0)
    if isinstance(member, Beam):
        z = member.direction
        y = np.array([-z[1], z[0]])
    else:
        y, z = member.plan_axes
    axis = int(abs(z[1]) >= abs(z[0]))
    return (1 - axis, float(np.sign(y[1 - axis]))), (axis, float(np.sign(z[axis])))


def _rising(stations: Array, shears: Array, moments: Array) -> Array:
    """Moments signed to suit a positive shear: negative up to a point of contraflexure, if the member has one."""
    count = len(stations)
    candidates = np.where(np.arange(count) < np.arange(count + 1)[:, None], -moments, moments)
    rise = (shears[:-1] + shears[1:]) / 2 * np.diff(stations)
    return candidates[np.abs(np.diff(candidates) - rise).sum(axis=1).argmin()]
