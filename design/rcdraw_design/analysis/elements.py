"""Timoshenko elements. The freedoms of each end are the shifts along the local x, y and z, then the turns."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from rcdraw_design.analysis.loading import Stiffness
from rcdraw_design.analysis.model import Model
from rcdraw_design.model.structure import Array, Member, Profile, Upright

POISSON = 0.2


@lru_cache(maxsize=1024)
def properties(profile: Profile) -> tuple[float, float, float, float, float]:
    """The area, the shear area, the torsion constant, and the inertias about y and about z."""
    b, h, area = profile.b, profile.h, profile.area
    if profile.round:
        inertia = math.pi * b**4 / 64
        return area, 0.9 * area, 2 * inertia, inertia, inertia
    thin, wide = sorted((b, h))
    torsion = wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12))
    about_y = b * h**3 / 12
    if flange := profile.flange:
        overhangs, arm = area - b * h, (h - flange.depth) / 2
        about_y += overhangs * (flange.depth**2 / 12 + arm**2 * b * h / area)
    return area, b * h / 1.2, torsion, about_y, h * b**3 / 12


def local_axes(members: Sequence[Member]) -> Array:
    """For each member, rows: its x, y and z in the world."""
    axes = np.zeros((len(members), 3, 3))
    for own, member in zip(axes, members, strict=True):
        if isinstance(member, Upright):
            own[0, 2], own[1:, :2] = 1.0, member.plan_axes
        else:
            cos, sin = member.direction
            own[:] = (cos, sin, 0.0), (-sin, cos, 0.0), (0.0, 0.0, 1.0)
    return axes


def local_stiffness(model: Model, modulus: float, stiffness: Stiffness, shares: Array) -> tuple[Array, Array]:
    """The matrices, and each element's ratio φ of shear to bending flexibility along z.

    `shares` reduce the bending and shear stiffness of each element beyond what cracking does.
    """
    members, length = [element.member for element in model.elements], model.lengths
    area, shear_area, torsion, about_y, about_z = np.array([properties(member.profile) for member in members]).T
    by_kind = {"beam": stiffness.beams, "column": stiffness.columns, "wall": stiffness.walls}
    cracked = modulus * shares * [by_kind[member.kind] for member in members]
    # A beam lies in a rigid floor, which neither stretches it nor bends it sideways.
    standing = np.isin(np.arange(len(members)), model.upright)
    slender = 24 * (1 + POISSON) * stiffness.shear_deformation / (shear_area * length**2)
    matrices = np.zeros((len(members), 12, 12))

    def put(freedoms: list[int], block: Array) -> None:
        matrices[:, np.array(freedoms)[:, None], freedoms] = block

    spring = np.array([[1.0, -1.0], [-1.0, 1.0]])
    put([0, 6], np.multiply.outer(standing * stiffness.axial * modulus * area / length, spring))
    put([3, 9], np.multiply.outer(stiffness.torsion * modulus / (2 + 2 * POISSON) * torsion / length, spring))
    put([1, 5, 7, 11], _bending(standing * cracked * about_z, slender * about_z, length, 1))
    put([2, 4, 8, 10], _bending(cracked * about_y, slender * about_y, length, -1))
    return matrices, slender * about_y


def _bending(rigidity: Array, phi: Array, length: Array, sense: int) -> Array:
    shift, mixed = np.full_like(length, 12.0), 6 * sense * length
    near, far = (4 + phi) * length**2, (2 - phi) * length**2
    rows = [
        [shift, mixed, -shift, mixed],
        [mixed, near, -mixed, far],
        [-shift, -mixed, shift, -mixed],
        [mixed, far, -mixed, near],
    ]
    return (np.array(rows) * rigidity / ((1 + phi) * length**3)).transpose(2, 0, 1)


def deflections(t: Array, phi: Array, length: Array) -> Array:
    """The shift along z at the fractions `t` of an element, for a unit value of its freedoms 2, 4, 8 and 10."""
    far = (3 * t**2 - 2 * t**3 + phi * t) / (1 + phi)
    bow = length * t * (1 - t) / (1 + phi)
    return np.array([1 - far, -bow * (1 - t + phi / 2), far, bow * (t + phi / 2)])
