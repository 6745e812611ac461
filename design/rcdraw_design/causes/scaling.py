"""The least steel with which a section resists given forces, read from tables that equal sections share."""

from functools import lru_cache

import numpy as np

from rcdraw_design.model.structure import Array, Profile
from rcdraw_design.sections import Law, Section
from rcdraw_design.sections.biaxial import axis_angle
from rcdraw_design.sections.domains import STAGES
from rcdraw_design.sections.planes import LAST_STAGE, Planes, first_stage
from rcdraw_design.sections.sizing import NO_AREA, TwoFaces

SHARES = np.array([0.0, 0.08, 0.2, 0.35, 0.55, 0.75, 1.0, 1.6, 3.0])
MERIDIANS = np.linspace(0, np.pi / 2, 7)
LEVELS = 240
MIRRORS = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])[:, None]
DEEPEST_AXIS = 0.45
"""Of the effective depth. A larger moment is given compression steel."""


def beam_areas(profile: Profile, law: Law, sagging: bool, moments: Array, depths: Array) -> tuple[Array, Array]:
    """The tension and the compression steel for moments at those effective depths."""
    depth = min(5 * round(float(depths.max()) / 5), profile.h - 5)
    table, areas, stress = _couples(profile, law, sagging, depth)
    # At another depth, the same strains give a force in proportion to it and a moment in proportion to its square.
    scale = depths / depth
    beyond = np.maximum(moments - table[-1] * scale**2, 0.0) / (depths + depth - profile.h)
    return np.interp(moments / scale**2, table, areas) * scale + beyond / law.fyd, beyond / stress


@lru_cache(maxsize=1024)
def _couples(profile: Profile, law: Law, sagging: bool, depth: float) -> tuple[Array, Array, float]:
    faces = TwoFaces(profile.outline, profile.h - depth, law, sagging)
    couple = faces.at(np.linspace(0, 1, 25) ** 1.5 * DEEPEST_AXIS * depth)
    return couple.moment, couple.force / couple.tension_stress, max(float(couple.compression_stress[-1]), law.fyd / 4)


def least_shares(profile: Profile, points: Array, areas: Array, law: Law, actions: Array) -> Array:
    """For each column of (N, My, Mz), the factor on the area of every bar at which the section just resists it."""
    if not areas.any():
        return np.zeros(actions.shape[1])
    bars = np.column_stack([np.abs(points).round(), areas.round()])
    levels, contours, concrete, steel = _contours(profile, law, bars[np.lexsort(bars.T)].tobytes())
    axial, moment = actions[0], np.abs(actions[1]) / profile.h + 1j * np.abs(actions[2]) / profile.b + 1.0
    place = np.clip((axial - levels[0]) / (levels[1] - levels[0]), 0, LEVELS - 1.001)
    below = place.astype(int)
    corners = contours[below] + (contours[below + 1] - contours[below]) * (place - below)[:, None, None]
    # The contour is convex, so the side that a moment comes nearest to crossing is the one that limits it.
    sides = (corners[..., 1:] - corners[..., :-1]).conj()
    reach, asked = -(sides * corners[..., 1:]).imag, -(sides * moment[:, None, None]).imag
    usage = np.divide(asked, reach, out=np.full(reach.shape, np.inf), where=reach > 1e-6).max(axis=-1)
    margin = 1 / np.maximum(usage, 1e-9) - 1
    enough = margin >= 0
    after = np.where(enough.any(axis=1), enough.argmax(axis=1), len(SHARES) - 1).clip(1)
    rows = np.arange(len(after))
    low, high = margin[rows, after - 1], margin[rows, after]
    between = np.clip(-low / np.maximum(high - low, 1e-9), 0.0, 1.0)
    bending = SHARES[after - 1] + (SHARES[after] - SHARES[after - 1]) * between
    return np.maximum(bending, np.maximum(-axial, axial - concrete) / steel)


@lru_cache(maxsize=512)
def _contours(profile: Profile, law: Law, bars: bytes) -> tuple[Array, Array, float, float]:
    """Axial forces; at each, for each share, a quarter of the contour; and the squash loads of concrete and steel.

    The bars are taken as symmetric about both axes. On a given strain plane the forces are linear in their share.
    """
    table = np.frombuffer(bars).reshape(-1, 3)
    unique, index = np.unique(table[:, :2], axis=0, return_inverse=True)
    points, areas = (unique * MIRRORS).reshape(-1, 2), np.tile(np.bincount(index.ravel(), table[:, 2]) / 4, 4)
    angles = axis_angle(MERIDIANS, np.array(profile.b), np.array(profile.h))
    stages = np.unique(STAGES.clip(first_stage(law), LAST_STAGE))[None]
    plain, full = (
        Planes.of(Section(profile.outline, points, areas * share, law).batch, law, angles).resultants(stages)
        for share in (NO_AREA, 1.0)
    )
    n, my, mz = (
        first + (last - first) * SHARES[:, None, None] for first, last in zip(plain[:3], full[:3], strict=True)
    )
    n, moments = np.maximum.accumulate(n, axis=-1), my / profile.h + 1j * mz / profile.b
    levels = np.linspace(n[-2].min(), n[-2].max(), LEVELS)
    meridians = zip(n.reshape(-1, n.shape[-1]), moments.reshape(-1, n.shape[-1]), strict=True)
    contours = np.array([np.interp(levels, *meridian) for meridian in meridians]).T.reshape(LEVELS, len(SHARES), -1)
    return levels, np.ascontiguousarray(contours), float(plain.n.max()), float(areas.sum()) * law.fyd
