"""Each limit is made to govern once. The expected values were worked out from the clauses, apart from the product."""

import math

import numpy as np
import pytest
from pytest import approx

from codes.editions import ALL_HELD, CORE, CORNERS_HELD, ntc2018
from rcdraw_design.codes import edition
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import Basis, Seismic
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Core


@pytest.mark.parametrize(
    ("name", "fcd", "fctm", "fctd", "ecm", "fbd", "good", "poor", "in_joint"),
    [
        ("C20/25", 11.33, 2.21, 1.032, 29962, 2.32, 42.1, 60.2, 60.6),
        ("C25/30", 14.17, 2.56, 1.197, 31476, 2.69, 36.3, 51.9, 52.2),
        ("C28/35", 15.87, 2.77, 1.291, 32308, 2.90, 33.7, 48.1, 48.4),
        ("C30/37", 17.00, 2.90, 1.352, 32837, 3.04, 32.2, 46.0, 46.2),
        ("C32/40", 18.13, 3.02, 1.411, 33346, 3.18, 30.8, 44.0, 44.3),
        ("C35/45", 19.83, 3.21, 1.498, 34077, 3.37, 29.0, 41.5, 41.7),
        ("C40/50", 22.67, 3.51, 1.637, 35220, 3.68, 26.6, 37.9, 38.2),
    ],
)
def test_strengths_and_anchorages_in_diameters(name, fcd, fctm, fctd, ecm, fbd, good, poor, in_joint):
    code = ntc2018(concrete=name)
    concrete, bond = code.concrete, code.bond.strength(20)
    assert (concrete.fcd, concrete.fctm, bond) == approx((fcd, fctm, fbd), abs=0.006)
    assert (concrete.fctd, concrete.ecm) == approx((fctd, ecm), rel=5e-4)
    lengths = (
        code.bond.anchorage(20, bond),
        code.bond.anchorage(20, code.bond.strength(20, good=False)),
        code.joints.anchorage(20, bond),
    )
    assert [length.value / 20 for length in lengths] == approx([good, poor, in_joint], abs=0.06)


def test_bond_falls_for_thick_bars_and_stops_rising_at_c60():
    assert ntc2018().bond.strength(40) == approx(0.92 * 2.693, rel=1e-3)
    assert ntc2018(concrete="C90/105").bond.strength(20) == approx(2.25 * 2.03, rel=2e-3)


@pytest.mark.parametrize(
    ("level", "height", "good"),
    [(200, 240, True), (250, 500, True), (260, 500, False), (500, 800, True), (510, 800, False)],
)
def test_bond_is_poor_at_the_top_of_a_pour(level, height, good):
    assert ntc2018().bond.is_good(level, 0, height) == good


def test_shortest_anchorages_and_laps():
    bond = ntc2018().bond
    assert [bond.anchorage(size, 2.7, stress=50).value for size in (6, 16)] == [150, 320]
    assert [bond.lap(size, 20.0).value for size in (8, 16)] == [200, 320]


@pytest.mark.parametrize(("gap", "factor", "expected"), [(0, 1, 1090), (50, 1, 1090), (70, 1, 1160), (0, 1.5, 1635)])
def test_lap_of_a_20_mm_bar(gap, factor, expected):
    bond = ntc2018().bond
    assert bond.lap(20, bond.strength(20), gap, factor).value == approx(expected, abs=1)


def test_bends_and_gaps():
    bond = ntc2018().bond
    assert [bond.mandrel(size).value for size in (16, 18)] == [64, 126]
    assert bond.bearing_mandrel(100e3, 20, 50).value == approx(317.6, abs=0.1)
    assert [bond.clear_spacing(size).value for size in (14, 28)] == [25, 28]
    assert ntc2018(aggregate=12).bond.clear_spacing(14).value == 20


@pytest.mark.parametrize(
    ("concrete", "exposure", "cover"),
    [("C25/30", "XC1", 25), ("Rck30", "XC1", 25), ("C35/45", "XC1", 20), ("C28/35", "XC4", 40), ("C45/55", "XS3", 40)],
)
def test_cover(concrete, exposure, cover):
    general = ntc2018(concrete=concrete, exposure=exposure).general
    assert (general.least_cover(plate=False).value, general.least_cover(plate=True).value) == (cover, cover - 5)


def test_service_limits():
    general, situations = ntc2018().general, ("characteristic", "frequent", "quasi-permanent")
    limits = general.concrete_stress_limit, general.steel_stress_limit, general.crack_limit
    found = [[calc.value if (calc := limit(one)) else None for one in situations] for limit in limits]
    assert found == [[15, None, 11.25], [360, None, None], [None, 0.4, 0.3]]


@pytest.mark.parametrize(
    ("stress", "pitch", "expected"),
    [
        pytest.param(250, 100, 272 * 192.2 / 200e3, id="close bars"),
        pytest.param(100, 100, 272 * 60 / 200e3, id="least strain"),
        pytest.param(250, 300, 446.25 * 192.2 / 200e3, id="bars far apart"),
    ],
)
def test_crack_width(stress, pitch, expected):
    assert ntc2018().general.crack_width(stress, 0.02, 16, 40, pitch, 350).value == approx(expected, rel=1e-3)


@pytest.mark.parametrize(("cot", "strut", "steel"), [(1.0, 430.3, 106.2), (2.5, 296.8, 265.5)])
def test_truss(cot, strut, steel):
    shear = ntc2018().shear
    assert shear.strut_resistance(300, 450, cot).value / 1e3 == approx(strut, abs=0.06)
    assert shear.steel_resistance(450, 2 * bar_area(8), 150, cot).value / 1e3 == approx(steel, abs=0.06)


@pytest.mark.parametrize("rate", [0.3, 0.8, 1.5, 2.5, 6.0])
def test_no_strut_angle_beats_the_best(rate):
    shear = ntc2018().shear

    def resistance(cot):
        return np.minimum(shear.strut_resistance(300, 450, cot).value, shear.steel_resistance(450, rate, 1, cot).value)

    assert resistance(shear.best_angle(300, rate, 2.5)) == approx(resistance(np.linspace(1, 2.5, 3001)).max(), rel=1e-3)


def test_compression_strengthens_the_struts_and_then_weakens_them():
    code = ntc2018()
    stresses = np.array([-0.1, 0.1, 0.4, 0.8]) * code.concrete.fcd
    assert code.shear.compression_factor(stresses) == approx([1, 1.1, 1.25, 0.5])


@pytest.mark.parametrize(("ductility", "factors"), [("A", (1.2, 1.3, 1.3, 1.2)), ("B", (1.1, 1.3, 1.1, 1.1))])
def test_overstrength(ductility, factors):
    code = ntc2018(ductility)
    beams, columns, joints = code.beams, code.columns, code.joints
    assert (
        beams.overstrength,
        columns.bending_overstrength,
        columns.shear_overstrength,
        joints.overstrength,
    ) == factors


@pytest.mark.parametrize(
    ("ductility", "depth", "bar", "link", "expected"),
    [
        *[("B", 460, 16, 8, 115), ("B", 460, 12, 8, 96), ("B", 760, 20, 6, 144), ("B", 960, 30, 10, 225)],
        *[("A", 400, 20, 8, 100), ("A", 460, 16, 8, 96), ("A", 760, 26, 6, 144), ("A", 960, 30, 10, 175)],
    ],
)
def test_pitch_in_the_critical_zone_of_a_beam(ductility, depth, bar, link, expected):
    assert ntc2018(ductility).beams.critical_pitch(depth, bar, link).value == expected


def test_class_a_beams_have_longer_zones_and_steeper_struts():
    found = [(rules.critical_length(500), rules.critical_cot) for rules in (ntc2018("A").beams, ntc2018("B").beams)]
    assert found == [(750, 1.0), (500, 2.5)]


def test_shear_reversal_limits_class_a_only():
    assert ntc2018("A").beams.reversal_limit(-0.8, 300, 460).value == approx(1.2 * 1.197 * 300 * 460, rel=1e-3)
    assert ntc2018("A").beams.reversal_limit(-0.5, 300, 460) is None
    assert ntc2018("B").beams.reversal_limit(-1.0, 300, 460) is None


def test_sizes_and_least_steel_of_beams():
    beams = ntc2018().beams
    assert [beams.least_width(height).value for height in (500, 1000)] == [200, 250]
    assert [beams.greatest_width(height, 300).value for height in (240, 400)] == [540, 600]
    assert beams.least_steel(300, 460).value == approx(204.5, abs=0.1)
    assert ntc2018(concrete="C20/25").beams.least_steel(300, 460).value == approx(179.4)


@pytest.mark.parametrize(("width", "height", "half"), [(250, 500, 250), (200, 900, 400), (400, 280, 200)])
def test_zone_of_hangers(width, height, half):
    assert ntc2018().beams.hanger_zone((-width / 2, width / 2), height) == (-half, half)


@pytest.mark.parametrize(
    ("ductility", "side", "bar", "expected"),
    [
        ("A", 300, 20, 100),
        ("A", 500, 24, 125),
        ("A", 500, 16, 96),
        ("B", 300, 20, 150),
        ("B", 500, 24, 175),
        ("B", 500, 16, 128),
    ],
)
def test_pitch_in_the_critical_zone_of_a_column(ductility, side, bar, expected):
    assert ntc2018(ductility).columns.critical_pitch(side, bar).value == expected


@pytest.mark.parametrize(
    ("depth", "clear", "expected"), [(300, 2400, 450), (300, 3600, 600), (700, 3000, 700), (700, 2000, 2000)]
)
def test_critical_length_of_a_column(depth, clear, expected):
    assert ntc2018().columns.critical_length(depth, clear) == expected


@pytest.mark.parametrize(
    ("ductility", "axial", "link", "reach", "ratio"), [("A", 0.55, 10, 150, 0.12), ("B", 0.65, 6.25, 200, 0.08)]
)
def test_limits_of_columns_by_class(ductility, axial, link, reach, ratio):
    columns = ntc2018(ductility).columns
    assert columns.greatest_axial(1.0).value == approx(axial * 14.167, rel=1e-4)
    assert columns.least_link_diameter(25, critical=True).value == link
    assert [(found.value, limit.value) for _, found, limit in columns.holding(CORNERS_HELD)] == [(304, reach)]
    assert [least.value for _, least, _ in columns.least_links(CORE, 100, critical=True)] == [ratio]
    assert not columns.least_links(CORE, 100, critical=False)


def test_eccentricity_and_slenderness():
    columns = ntc2018().columns
    assert [columns.least_eccentricity(800, length) for length in (3000, 6000)] == [20, 30]
    assert columns.slenderness_limit(0.25, 1.0).value == 50
    assert columns.buckling_load(1e9, 5000).value == approx(math.pi**2 * 3934.5e9 / 5000**2, rel=1e-4)


def test_confinement_of_a_square_column():
    confinement = ntc2018().columns.confinement(CORE, ALL_HELD, 100)
    assert confinement.inputs == approx({"αn": 0.721, "αs": 0.721, "ωwd": 0.251}, abs=6e-4)
    assert confinement.value == approx(0.130, abs=6e-4)


def test_confinement_of_a_round_column():
    ring = Core(400, 400, 2 * bar_area(10), 2 * bar_area(10), round=True)
    expected = {"αn": 1, "αs": 0.81, "ωwd": 4 * 78.54 / (400 * 80) * 391.3 / 14.167}
    assert ntc2018().columns.confinement(ring, ALL_HELD, 80).inputs == approx(expected, rel=1e-3)


@pytest.mark.parametrize(("modulus", "expected"), [(210_000, 0.102), (200_000, 0.109)])
def test_confinement_that_a_column_needs(modulus, expected):
    columns = ntc2018(steel_modulus=modulus, seismic=Seismic(q0=3.9, period=0.6, tc=0.5)).columns
    assert columns.curvature_ductility().value == approx(8.16)
    assert columns.confinement_demand(0.25, 400, 332).value == approx(expected, abs=6e-4)


@pytest.mark.parametrize(("seismic", "expected"), [(Seismic(q0=3, period=0.25, tc=0.5), 10.8), (Seismic(), 18.6)])
def test_stiff_and_unknown_buildings_need_more_ductility(seismic, expected):
    assert ntc2018(seismic=seismic).columns.curvature_ductility().value == approx(expected)


@pytest.mark.parametrize(("ductility", "exterior", "interior"), [("B", 0.0570, 0.0456), ("A", 0.0475, 0.0346)])
def test_bar_size_through_a_joint(ductility, exterior, interior):
    found = [ntc2018(ductility).joints.greatest_bar(inner, 0.2, 0.5, 300).value / 300 for inner in (False, True)]
    assert found == approx([exterior, interior], abs=6e-5)


def test_strength_of_a_joint():
    joints = ntc2018().joints
    assert [joints.width(*sizes).value for sizes in ((400, 300, 500), (800, 300, 400), (300, 700, 300))] == [
        400,
        500,
        450,
    ]
    assert joints.shear(2000, 100e3).value == approx(760.9e3, rel=1e-4)
    assert [joints.strut(inner, 0.2, 400, 300).value for inner in (True, False)] == approx([728.4e3, 538.2e3], rel=1e-3)
    assert joints.strut(False, 0.45, 400, 300).value == 0
    assert joints.hoops_uncracked(600e3, 0.2, 400, 300, 400).value == approx(2047, rel=1e-3)
    assert joints.hoops_uncracked(200e3, 0.2, 400, 300, 400).value == 0
    assert joints.hoops_uncracked(200e3, -0.1, 400, 300, 400).value == math.inf
    assert joints.hoops_cracked(2000, 0.2).value == approx(1848)


@pytest.mark.parametrize(
    ("pitch", "confined", "expected"), [(100, False, 100), (60, True, 120), (100, True, 150), (170, True, 170)]
)
def test_hoops_of_a_confined_joint_may_be_twice_as_far_apart(pitch, confined, expected):
    assert 1 / ntc2018().joints.least_hoops(1, pitch, confined).value == approx(expected)


def test_only_a_confined_joint_of_class_b_can_be_exempted():
    spared = {c: ntc2018(c, exempt_confined_joints=True).joints for c in "AB"}
    assert [spared[c].needs_strength(confined) for c in "AB" for confined in (False, True)] == [True, True, True, False]
    assert ntc2018().joints.needs_strength(confined=True)


@pytest.mark.parametrize("wrong", [{"code": "ntc2081"}, {"concrete": "C25/35"}, {"steel": "B500"}])
def test_an_unknown_name_is_refused_with_the_known_ones(wrong):
    with pytest.raises(InputError, match="Write one of"):
        edition(Basis(**wrong))
