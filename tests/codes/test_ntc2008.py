"""A published beam and column of a wall-frame building in class B, and what NTC 2008 has apart from NTC 2018."""

import numpy as np
import pytest
from pytest import approx

from codes.editions import CORE, CORNERS_HELD, ntc2008, ntc2018
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Core
from rcdraw_design.model.structure import Profile
from rcdraw_design.sections import Section, bend

CODE = ntc2008(steel_modulus=210_000)


def state(b, h, top, bottom, n_kn=0):
    """Sagging, with those areas 40 mm from the faces."""
    section = Section(Profile(b, h).outline, [(0, h / 2 - 40), (0, 40 - h / 2)], [top, bottom], CODE.law)
    return bend(section, np.multiply(n_kn, 1e3), 0)


def test_singly_reinforced_beam_with_its_axis_at_the_published_depth():
    found = state(300, 500, 0, 0.81 * 0.259 * 460 * 300 * 14.167 / 391.3)
    assert (found.depth / 460, found.moment / 1e6) == approx((0.259, 168.341), rel=0.005)
    assert 0.46 * np.sqrt(0.3 / (found.moment / 1e6)) == approx(0.0194189, rel=0.005)


@pytest.mark.parametrize(
    ("h", "b", "tension", "compression", "published"),
    [
        pytest.param(500, 300, 1017.9, 890.8, 164.9, id="steel for hogging"),
        pytest.param(500, 300, 890.8, 1017.9, 144.3, id="steel for sagging"),
        pytest.param(500, 300, 936.1, 808.7, 151.64, id="for the corrected hogging"),
        pytest.param(500, 300, 808.7, 936.1, 131.0, id="for the corrected sagging"),
        pytest.param(500, 300, 1096, 942, 177.55, id="hogging resistance"),
        pytest.param(500, 300, 942, 1096, 152.602, id="sagging resistance"),
        pytest.param(260, 600, 770, 616, 65.6234 / 1.1, id="flat beam"),
    ],
)
def test_lever_arm_of_nine_tenths_is_at_most_four_per_cent_short_of_the_solver(h, b, tension, compression, published):
    assert 1 <= state(b, h, compression, tension).moment / 1e6 / published <= 1.04


@pytest.mark.parametrize("code", [CODE, ntc2018()])
def test_limits_of_the_beam(code):
    beams = code.beams
    assert beams.least_ductile_steel(300, 500).value == approx(466.667)
    assert beams.greatest_ductile_steel(300, 500, 0).value == approx(1166.667)
    assert (beams.critical_pitch(460, 14, 8).value, beams.pitch(460).value) == approx((112, 333.3333))
    assert (beams.critical_length(500), beams.least_links(300).value) == approx((500, 0.45))


@pytest.mark.parametrize(
    ("code", "gravity", "expected"), [(CODE, 1, 171.948), (CODE, -1, 87.0327), (ntc2018(), 1, 184.9)]
)
def test_capacity_shear_of_the_beam(code, gravity, expected):
    assert code.beams.capacity_shear(gravity * 42457.5, 177.6e6, 152.6e6, 2550).value / 1e3 == approx(
        expected, rel=1e-4
    )


@pytest.mark.parametrize(
    ("b", "d", "shear", "rate", "strut"),
    [(300, 460, 171.9, 0.530561, 352.728), (300, 460, 161.3, 0.497845, 352.728), (500, 260, 88.7, 0.48436, 332.28)],
)
def test_links_of_the_beam_and_the_column(b, d, shear, rate, strut):
    assert CODE.shear.link_rate(shear * 1e3, d, 2.0) == approx(rate, rel=1e-4)
    # The example rounds half of fcd up to 7.1 MPa.
    assert CODE.shear.strut_resistance(b, d, 2.0).value / 1e3 == approx(strut, rel=0.005)


def test_areas_of_bars():
    # The example takes 50 mm² for a bar of 8 mm.
    assert Core(232, 432, 0, 2 * bar_area(8)).legs(1) / 150 == approx(0.666667, rel=0.007)
    assert 6 * bar_area(20) + 4 * bar_area(14) == approx(2500.71, rel=1e-5)


@pytest.mark.parametrize(
    ("code", "beams", "each"), [(CODE, 177.55 + 152.602, 181.584), (CODE, 59.658, 32.8117), (ntc2018(), 330.152, 214.6)]
)
def test_moment_that_each_column_takes_from_the_beams(code, beams, each):
    assert code.columns.strong_column(beams * 1e6).value / 2e6 == approx(each, rel=1e-4)


@pytest.mark.parametrize(("b", "h", "area", "moment"), [(300, 500, 922.933, 181.6), (500, 300, 157.804, 32.9)])
def test_symmetric_steel_of_the_column_just_carries_its_moment(b, h, area, moment):
    assert state(b, h, area, area, [128.8, 197.4]).moment.min() / 1e6 == approx(moment, rel=1e-3)


def test_column_needs_three_bars_on_a_face():
    assert [state(300, 500, n * 314, n * 314, 128.8).moment >= 181.6e6 for n in (2, 3)] == [False, True]


def test_limits_of_the_column():
    columns = CODE.columns
    assert (columns.least_steel(150e3, 197.4e3).value, columns.greatest_steel(150e3).value) == (1500, 6000)
    assert columns.critical_length(500, 3000) == 500
    assert (columns.critical_pitch(300, 14).value, columns.pitch(14).value) == (112, 168)


@pytest.mark.parametrize(("moment", "bare", "expected"), [(242, 161.333, 177.467), (133, 88.6667, 97.5333)])
def test_capacity_shear_of_the_column(moment, bare, expected):
    shear = CODE.columns.capacity_shear(moment * 1e6, moment * 1e6, 3000)
    assert (shear.value / shear.inputs["γRd"] / 1e3, shear.value / 1e3) == approx((bare, expected), rel=1e-5)


def test_columns_take_their_full_resistance_for_shear():
    assert (CODE.columns.hinge_share(330, 484), ntc2018().columns.hinge_share(330, 484)) == approx((1, 330 / 484))


def test_class_a_keeps_its_overstrength_and_alone_checks_joints():
    high = ntc2008("A")
    assert (high.beams.overstrength, high.columns.bending_overstrength, high.joints.overstrength) == (1.2, 1.3, 1.2)
    assert (high.joints.needs_strength(True), CODE.joints.needs_strength(False)) == (True, False)


def test_eccentricity_and_slenderness():
    assert [CODE.columns.least_eccentricity(depth, 9000) for depth in (300, 800)] == [20, 40]
    assert CODE.columns.slenderness_limit(0.25, np.array([1, -1])).value == approx([21.56, 83.16])


@pytest.mark.parametrize(
    ("ductility", "critical", "least"), [("A", True, 0.12), ("A", False, 0.08), ("B", False, 0.08)]
)
def test_least_hoops_hold_over_the_whole_height_in_the_weaker_direction(ductility, critical, least):
    ((_, needed, given),) = ntc2008(ductility).columns.least_links(Core(232, 432, 150, 100), 100, critical)
    assert (needed.value, given.value) == approx((least, 150 * 391.3 / (100 * 432 * 14.167)), rel=1e-4)


def test_every_second_bar_may_be_free():
    assert [(found.value, limit.value) for _, found, limit in CODE.columns.holding(CORNERS_HELD)] == [
        (152, 200),
        (1, 1),
    ]
    assert CODE.columns.confinement_demand(0.5, 400, CORE.b) is None


def test_hoops_of_joints():
    joints = CODE.joints
    assert joints.least_hoop_rate(400, confined=False).value == approx(0.05 * 25 / 450 * 400)
    assert (joints.least_hoop_rate(400, confined=True), joints.least_hoops(100, 100, confined=True)) == (None, None)


def test_bond_cover_and_end_supports():
    assert CODE.bond.strength(20, good=False) == approx(2.693 / 1.5, rel=1e-3)
    assert ntc2008(concrete="C28/35", exposure="XC4").general.least_cover(plate=False).value == 35
    assert [CODE.shear.support_tension(100, cot).value for cot in (1, 2.5)] == [100, 125]


def test_clauses_are_cited_by_their_own_numbers():
    assert CODE.shear.strut_resistance(300, 460, 1).clause == "NTC 2008 §4.1.2.1.3.2"
    assert CODE.general.least_cover(plate=False).clause == "Circ. 617/2009 C4.1.6.1.3"
