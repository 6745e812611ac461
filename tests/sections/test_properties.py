import math

import numpy as np
import pytest
import shapely
from pytest import approx

from rcdraw_design.model.structure import Profile
from rcdraw_design.sections import (
    ConvergenceError,
    Section,
    Surface,
    axial_limits,
    bend,
    cracked_stresses,
    first_yield,
    mm_domain,
    mn_domain,
    resistance,
)
from sections.specimens import KINDS, law, layered, random_demands, random_section


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture(params=KINDS)
def section(request):
    return random_section(np.random.default_rng(KINDS.index(request.param)), request.param)


def fibres(section, count=400):
    """Centres and area of a fine grid over the concrete, and the centroid."""
    low, size = section.outline.min(axis=0), np.ptp(section.outline, axis=0)
    grid = low + size * (np.indices((count, count)).reshape(2, -1).T + 0.5) / count
    polygon = shapely.Polygon(section.outline)
    return grid[shapely.contains_xy(polygon, *grid.T)], size.prod() / count**2, np.array(polygon.centroid.coords[0])


def total(points, forces):
    return np.array([forces.sum(), forces @ points[:, 1], forces @ points[:, 0]])


def scales(section):
    return axial_limits(section)[1] * np.r_[1, np.ptp(section.outline, axis=0)[::-1] / 4]


@pytest.mark.parametrize("solve", [bend, first_yield])
def test_fibres_at_the_reported_strains_balance_the_forces(section, solve, rng):
    centres, area, centroid = fibres(section)
    materials = section.law
    for n in random_demands(rng, section, 8)[0]:
        angle = rng.uniform(0, math.tau)
        state, up = solve(section, n, angle), np.array([math.sin(angle), math.cos(angle)])
        axis = (section.outline @ up).max() - state.depth
        share = (state.curvature * (centres @ up - axis) / materials.eps_c2).clip(0, 1)
        concrete = materials.peak * (1 - (1 - share) ** materials.exponent) * area
        steel = (materials.es * state.curvature * (section.bars @ up - axis)).clip(-materials.fyd, materials.fyd)
        found = total(centres - centroid, concrete) + total(section.bars - centroid, steel * section.areas)
        assert (found - (n, state.my, state.mz)) / scales(section) == approx(0, abs=4e-3)


def test_fibres_at_the_service_stresses_balance_the_forces(section, rng):
    centres, area, centroid = fibres(section)
    for load in rng.uniform(-0.1, 0.2, (8, 3)) * scales(section):
        stresses = cracked_stresses(section, *load, ratio=10)
        *slope, level = np.linalg.lstsq(np.c_[section.bars, np.ones(len(section.bars))], stresses.steel / 10)[0]
        concrete = np.maximum(centres @ slope + level, 0) * area
        found = total(centres - centroid, concrete) + total(section.bars - centroid, stresses.steel * section.areas)
        assert (found - load) / scales(section) == approx(0, abs=2e-3)
        assert stresses.concrete == approx(max((section.outline @ slope + level).max(), 0))


def test_turning_and_moving_a_section_turns_its_moments(section, rng):
    cos, sin = math.cos(0.7), math.sin(0.7)
    turn = np.array([[cos, -sin], [sin, cos]])
    turned = Section(section.outline @ turn + 900, section.bars @ turn + 900, section.areas, section.law)
    n, my, mz = random_demands(rng, section, 20, 0.1, 0.8)
    assert bend(turned, n, 1.0).moment == approx(bend(section, n, 0.3).moment, rel=1e-5)
    found = resistance(turned, n, my * cos - mz * sin, my * sin + mz * cos)
    assert found == approx(resistance(section, n, my, mz), rel=1e-4)


def test_mirroring_a_section_mirrors_its_moments(section, rng):
    mirrored = Section(section.outline[::-1] * (-1, 1), section.bars * (-1, 1), section.areas, section.law)
    n, my, mz = random_demands(rng, section, 20, 0.1, 0.8)
    assert resistance(mirrored, n, my, -mz) == approx(resistance(section, n, my, mz), rel=1e-4)


def test_resistance_finds_every_point_of_the_contour(section):
    n = axial_limits(section)[1] * np.array([0, 0.2, 0.6])
    my, mz = mm_domain(section, n, 60)
    assert resistance(section, n[:, None], my, mz) == approx(np.hypot(my, mz), rel=1e-4)


@pytest.mark.parametrize("shape", ["parabola", "block"])
@pytest.mark.parametrize("kind", KINDS)
def test_resistance_is_zero_just_where_the_contour_leaves_the_origin(kind, shape, rng):
    section = random_section(rng, kind, shape)
    near_limits = [random_demands(rng, section, 15, *shares) for shares in ((0, 0.08), (0.88, 1))]
    n, my, mz = np.hstack(near_limits)
    contours = shapely.polygons(np.stack(mm_domain(section, n, 240), axis=-1))
    assert list(resistance(section, n, my, mz) > 0) == list(shapely.contains_xy(contours, 0, 0))


def test_a_tie_with_bars_on_one_face_resists_nothing():
    section = layered(Profile(300, 500), {50: 100, 450: 2000}, law())
    assert bend(section, -700e3, 0).moment > 0 > bend(section, -700e3, math.pi).moment
    assert not resistance(section, -700e3, [1, -1, 0], [0, 0, 1]).any()


def test_a_force_beyond_the_limits_gives_no_resistance(section):
    tension, compression = axial_limits(section)
    n = [tension - 1, tension, 0, compression, compression + 1, math.nan]
    for state in (bend(section, n, 0.4), first_yield(section, n, 0.4)):
        assert list(state.possible) == [False, True, True, True, False, False]
        assert not np.array([state.moment, state.my, state.mz])[:, ~state.possible].any()
    assert not resistance(section, n, 1, 1)[[0, 4, 5]].any()
    assert not Surface(section).resistance(n, 1, 1)[[0, 4, 5]].any()


def test_surface_is_close_to_exact(section, rng):
    demands = random_demands(rng, section, 400)
    exact, quick = resistance(section, *demands), Surface(section).resistance(*demands)
    assert (quick <= 1.01 * exact).all()
    assert (quick >= 0.98 * exact).all()
    assert np.mean(quick >= 0.99 * exact) > 0.97


def test_a_batch_equals_its_single_cases(rng):
    outlines = np.array([Profile(300 + 50 * i, 500).outline for i in range(4)])
    bars, areas = rng.uniform(-120, 120, (4, 6, 2)), rng.uniform(100, 600, (4, 6))
    batch = Section(outlines, bars, areas, law(steel_limit=0.01))
    n, angle = rng.uniform(-2e5, 2e6, (900, 1)), rng.uniform(0, math.tau, (900, 4))
    solvers = [
        lambda section, n, angle: bend(section, n, angle).moment,
        lambda section, n, angle: first_yield(section, n, angle).depth,
        lambda section, n, angle: resistance(section, n, np.cos(angle), np.sin(angle)),
        lambda section, n, angle: cracked_stresses(section, n, 1e8 * np.cos(angle), 1e8 * np.sin(angle)).steel,
    ]
    for solve in solvers:
        together = solve(batch, n, angle)
        for row, i in zip((0, 300, 600, 899), range(4), strict=True):
            single = Section(outlines[i], bars[i], areas[i], batch.law)
            assert together[row, i] == approx(solve(single, n[row, 0], angle[row, i]), rel=1e-5)
        assert solve(batch, n[:0], angle[:0]).shape[:2] == (0, 4)
    assert mn_domain(batch, 0.0, 9)[1][3] == approx(mn_domain(single, 0.0, 9)[1], rel=1e-5)
    assert mm_domain(batch, 1e5, 9)[0][3] == approx(mm_domain(single, 1e5, 9)[0], rel=1e-5)


def test_padding_changes_nothing(section):
    outline = np.vstack([section.outline, section.outline[-1:]])
    padded = Section(outline, np.vstack([section.bars, (0, -9000)]), [*section.areas, 0], section.law)
    for solve in (bend, first_yield):
        assert solve(padded, 0, 0).moment == approx(solve(section, 0, 0).moment, rel=1e-6)
    assert cracked_stresses(padded, 0, 1e7).steel == approx([*cracked_stresses(section, 0, 1e7).steel, 0])


def test_a_solver_that_cannot_converge_raises(section):
    with pytest.raises(ConvergenceError):
        bend(section, 0, math.nan)
    with pytest.raises(ConvergenceError):
        cracked_stresses(section, 0, math.nan)
    with pytest.raises(ConvergenceError):
        resistance(section, 0, math.nan, 1)


def test_a_clockwise_outline_is_refused():
    with pytest.raises(ValueError, match="anticlockwise"):
        Section(Profile(300, 500).outline[::-1], [], [], law())
