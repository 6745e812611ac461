"""Unless stated: 300 x 500, fcd 15, fyd 400, Es 200000."""

import math

import numpy as np
import pytest
from pytest import approx

from rcdraw_design.model.structure import Flange, Profile
from rcdraw_design.sections import Section, axial_limits, bend, cracked_stresses, first_yield, mn_domain, resistance
from sections.specimens import law, layered

BEAM = Profile(300, 500)
TEE = Profile(300, 500, Flange(100, 250, 250))


@pytest.mark.parametrize(
    ("b", "h", "layers", "n_kn", "expected"),
    [
        pytest.param(300, 500, {40: 942, 460: 1096}, 0, 183.253, id="beam hogging"),
        pytest.param(300, 500, {40: 1096, 460: 942}, 0, 158.098, id="beam sagging"),
        pytest.param(300, 500, {40: 462, 180: 308, 320: 308, 460: 462}, 128.8, 151.851, id="column with 10d14"),
        pytest.param(300, 500, {40: 942, 180: 308, 320: 308, 460: 942}, 199, 240.193, id="column, published 242"),
        pytest.param(500, 300, {40: 936, 150: 628, 260: 936}, 199, 132.454, id="weak axis, published 133"),
    ],
)
def test_worked_example_to_ntc2008(b, h, layers, n_kn, expected):
    section = layered(Profile(b, h), layers, law(fcd=14.167, fyd=391.3, es=210_000))
    assert bend(section, n_kn * 1e3, 0).moment / 1e6 == approx(expected, rel=1e-4)
    assert resistance(section, n_kn * 1e3, 1, 0) / 1e6 == approx(expected, rel=1e-4)


def test_parabola_rectangle_has_the_textbook_coefficients():
    state = bend(layered(BEAM, {450: 1000}, law()), 0, 0)
    x = 400e3 / (17 / 21 * 300 * 15)
    assert (state.depth, state.concrete_force, state.curvature) == approx((x, 400e3, 0.0035 / x))
    assert state.moment == approx(400e3 * (450 - 99 / 238 * x))


def test_steel_stays_elastic_in_an_overreinforced_beam():
    x = max(np.roots([17 / 21 * 4500, 5000 * 700, -5000 * 700 * 450]))
    assert bend(layered(BEAM, {450: 5000}, law()), 0, 0).moment == approx(17 / 21 * 4500 * x * (450 - 99 / 238 * x))


@pytest.mark.parametrize(("fck", "depth", "stress"), [(25, 0.8, 15.0), (70, 0.75, 13.5)])
@pytest.mark.parametrize("steel_limit", [None, 0.01])
def test_stress_block(fck, depth, stress, steel_limit):
    state = bend(layered(BEAM, {450: 600}, law(fck, shape="block", steel_limit=steel_limit)), 0, 0)
    block = 240e3 / (300 * stress)
    assert (state.depth, state.moment) == approx((block / depth, 240e3 * (450 - block / 2)), rel=1e-6)


def test_stress_block_reaching_the_web_of_a_tee():
    # The overhangs take 750 kN of the 1400; the web takes the rest.
    block = 650e3 / 4500
    state = bend(layered(TEE, {450: 3500}, law(shape="block")), 0, 0)
    assert state.moment == approx(750e3 * 400 + 650e3 * (450 - block / 2))


def test_stress_block_on_half_a_circle():
    section = Section(Profile(400, 400, round=True).outline, [], [], law(shape="block"))
    assert bend(section, 15 * math.pi * 200**2 / 2, 0.3).moment == approx(15 * 2 / 3 * 200**3, rel=1e-4)


def test_stress_block_on_the_corner_of_a_square():
    # A triangle with legs of 200 mm, whose centroid is 200/3 from each face.
    section = Section(Profile(400, 400).outline, [], [], law(shape="block"))
    assert resistance(section, 300e3, 1, -1) == approx(300e3 * (200 - 200 / 3) * math.sqrt(2))


def test_steel_limit_stops_the_concrete_short_of_crushing():
    # 0.2 % over 1 % puts the axis at d/6, under a whole parabola of 2/3·75·300·15 = 225 kN.
    state = bend(layered(BEAM, {450: 562.5}, law(steel_limit=0.01)), 0, 0)
    assert (state.depth, state.curvature, state.moment) == approx((75, 0.012 / 450, 225e3 * (450 - 3 / 8 * 75)))


def test_steel_limit_with_the_whole_section_in_tension():
    # The bottom bars yield with 400 kN, which leaves 300 kN and a strain of 0.15 % to the top ones.
    state = bend(layered(BEAM, {50: 1000, 450: 1000}, law(steel_limit=0.01)), -700e3, 0)
    assert (state.moment, state.curvature, state.concrete_force) == approx((100e3 * 200, 0.0085 / 400, 0), rel=1e-6)


def test_fully_compressed_section_pivots_on_the_peak_strain():
    # With 0.1 % at the bottom, the lower 4/7 of the depth lacks a parabolic spandrel of fcd/4 at its deepest.
    spandrel = 15 / 4 * 300 * (4 / 7 * 500) / 3
    state = bend(Section(BEAM.outline, [], [], law()), 2250e3 - spandrel, 0)
    assert (state.curvature, state.moment) == approx((0.001 / (4 / 7 * 500), spandrel * (250 - 500 / 7)), rel=1e-6)


@pytest.mark.parametrize(
    ("fck", "eps_c2", "eps_cu", "exponent"),
    [(50, 2.0, 3.5, 2.0), (55, 2.2, 3.1, 1.75), (60, 2.3, 2.9, 1.6), (70, 2.4, 2.7, 1.45), (90, 2.6, 2.6, 1.4)],
)
def test_high_strength_concrete_follows_table_3_1_of_en_1992(fck, eps_c2, eps_cu, exponent):
    found = law(fck)
    assert (found.eps_c2 * 1e3, found.eps_cu * 1e3) == approx((eps_c2, eps_cu), abs=0.05)
    assert found.exponent == approx(exponent, abs=0.015)
    fullness = 1 - found.eps_c2 / found.eps_cu / (found.exponent + 1)
    assert bend(layered(BEAM, {450: 500}, found), 0, 0).depth == approx(200e3 / (fullness * 4500), rel=1e-4)


@pytest.mark.parametrize("shape", ["parabola", "block"])
def test_first_yield_of_the_steel(shape):
    # 0.1 % over 0.2 % puts the axis at d/3; the half parabola has a mean of 5/12 and its centroid at 0.35·x.
    state = first_yield(layered(BEAM, {450: 703.125}, law(shape=shape)), 0, 0)
    assert (state.depth, state.curvature, state.moment) == approx((150, 0.003 / 450, 281_250 * (450 - 0.35 * 150)))


def test_first_yield_of_the_concrete():
    # 0.2 % over 0.1 %: x = 300, 900 kN in the concrete and 200 kN in the bars.
    state = first_yield(layered(BEAM, {450: 1000}, law()), 700e3, 0)
    assert (state.depth, state.moment) == approx((300, 900e3 * (250 - 3 / 8 * 300) + 200e3 * 200))


@pytest.mark.parametrize(("fyd", "compressed"), [(350, 350), (450, 400)])
def test_axial_limits_hold_the_steel_to_the_peak_strain_of_the_concrete(fyd, compressed):
    section = layered(BEAM, {50: 1000, 450: 1000}, law(fyd=fyd))
    assert np.array(axial_limits(section)) == approx([-2000 * fyd, 2250e3 + 2000 * compressed])


def test_domain_runs_between_the_plastic_centroids():
    n, moment = mn_domain(layered(BEAM, {50: 500, 450: 1500}, law()), 0, 21)
    assert (n[0], n[-1], moment[0], moment[-1]) == approx((-800e3, 3050e3, 80e6, -80e6), rel=1e-6)


@pytest.mark.parametrize("restrained", [False, True])
def test_cracked_beam_with_compression_bars(restrained):
    x = max(np.roots([150, 15 * 1500, -15 * (500 * 50 + 1000 * 450)]))
    slope = 100e6 / (100 * x**3 + 15 * 500 * (x - 50) ** 2 + 15 * 1000 * (450 - x) ** 2)
    stresses = cracked_stresses(layered(BEAM, {50: 500, 450: 1000}, law()), 0, 100e6, restrained=restrained)
    assert (stresses.depth, stresses.concrete) == approx((x, slope * x))
    assert stresses.steel == approx([15 * slope * (x - 50), 15 * slope * (x - 450)])


def test_restrained_ell_has_the_stresses_of_a_tee():
    x = max(np.roots([150, 50_000 + 45_000, -50_000 * 50 - 45_000 * 450]))
    inertia = 800 * x**3 / 3 - 500 * (x - 100) ** 3 / 3 + 45_000 * (450 - x) ** 2
    ell = layered(Profile(300, 500, Flange(100, 500, 0)), {450: 3000}, law())
    assert cracked_stresses(ell, 0, 200e6, restrained=True).concrete == approx(200e6 * x / inertia)
    assert cracked_stresses(ell, 0, 200e6).concrete > 1.2 * 200e6 * x / inertia


@pytest.mark.parametrize(
    ("n", "my", "concrete", "steel", "depth"),
    [
        pytest.param(0, 0, 0, (0, 0), 0, id="no load"),
        pytest.param(900e3, 0, 5, (75, 75), 500, id="uniform compression"),
        pytest.param(900e3, 43.25e6, 7.5, (105, 45), 500, id="full compression"),
        pytest.param(-300e3, 0, 0, (-150, -150), 0, id="uniform tension"),
        pytest.param(-300e3, 20e6, 0, (-100, -200), 0, id="full tension"),
    ],
)
def test_stresses_with_the_neutral_axis_outside(n, my, concrete, steel, depth):
    # Transformed area 180000 mm², inertia 4325e6 mm⁴.
    stresses = cracked_stresses(layered(BEAM, {50: 1000, 450: 1000}, law()), n, my)
    assert (stresses.concrete, *stresses.steel, stresses.depth) == approx((concrete, *steel, depth), abs=1e-4)


def test_plain_concrete_stands_only_under_a_force_inside_it():
    stresses = cracked_stresses(layered(BEAM, {450: 0}, law()), [450e3, 450e3, 0, -1e3], [67.5e6, 120e6, 1e6, 0])
    assert stresses.concrete == approx([2 * 450e3 / (300 * 300), math.inf, math.inf, math.inf])
