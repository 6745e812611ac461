"""Shear and torsion by hand calculation and by their invariants."""

import math

import numpy as np
import pytest
from pytest import approx

import rcdraw
from rcdraw_design.codes import edition
from rcdraw_design.model.basis import Basis

FCD, FYD, D8, D20 = 0.85 * 25 / 1.5, 450 / 1.15, 16 * math.pi, 100 * math.pi
BEAM = {"size_cm": "30x50", "edge_mm": 50, "top": "3d20", "bottom": "3d20"}
SLAB = {"size_cm": "20x24", "edge_mm": 20, "bottom": "4d10"}
CODE = edition(Basis())


def failed(**options):
    return [check.rule for check in rcdraw.section(**BEAM | options).checks if not check.passed]


def capacity(result, rule):
    return next(check.capacity for check in result.checks if check.rule == rule)


@pytest.mark.parametrize(
    ("n_kn", "expected"),
    [(48, 26.956 + 0.15 * 44), (480, 26.956 + 0.15 * 0.2 * FCD * 44), (-1, 0)],
    ids=["1 MPa", "capped", "tension"],
)
def test_axial_force_without_stirrups(n_kn, expected):
    result = rcdraw.section(**SLAB, top="4d10", v_kn=10, n_kn=n_kn)
    assert (result.vrd_kN, result.passed) == (approx(expected, abs=0.01), expected > 0)


def test_only_the_bars_in_tension_help_the_concrete():
    slab = SLAB | {"top": "2d6", "v_kn": 25}
    found = [rcdraw.section(**slab, my_knm=moment).vrd_kN for moment in (1, -1, None)]
    assert found == approx([26.956, 21.023, 21.023], abs=0.01)


def test_inclined_bars():
    result = rcdraw.section(**BEAM, stirrups="d8/15", alpha_deg=45, cot_theta=2, v_kn=100)
    assert capacity(result, "shear.steel") == approx(405 * 2 * D8 / 150 * FYD * 3 / math.sqrt(2) / 1e3)
    assert capacity(result, "shear.strut") == approx(405 * 300 * FCD / 2 * 3 / 5 / 1e3)
    shifts = [rcdraw.section(**BEAM, stirrups="d8/15", alpha_deg=45, cot_theta=2, code="ntc2008").shift_mm]
    assert [result.shift_mm, *shifts] == approx([405, 202.5])


@pytest.mark.parametrize("alpha_deg", [90, 60, 45])
def test_balanced_and_largest_angles(alpha_deg):
    beam = BEAM | {"stirrups": "d10/8", "alpha_deg": alpha_deg, "v_kn": 420 if alpha_deg == 90 else 500}
    balanced, largest = rcdraw.section(**beam), rcdraw.section(**beam, cot_theta="largest")
    assert capacity(balanced, "shear.steel") == approx(capacity(balanced, "shear.strut"))
    assert capacity(largest, "shear.strut") == approx(beam["v_kn"])


def test_compression_strengthens_the_struts_and_in_2008_flattens_them():
    beam = BEAM | {"stirrups": "d12/5", "v_kn": 300, "n_kn": 450}
    now, before = rcdraw.section(**beam), rcdraw.section(**beam, code="ntc2008")
    assert (now.cot_theta, now.vrd_kN) == approx((1, 405 * 300 * (FCD + 3) / 4 / 1e3))
    # σ = τ = 3 MPa, so σI = √(1.5² + 3²) − 1.5.
    assert before.cot_theta == approx(3 / (math.hypot(1.5, 3) - 1.5))


def test_crushed_concrete_carries_no_shear():
    assert "shear.strut" in failed(stirrups="d8/10", v_kn=10, t_knm=1, n_kn=2200)


def test_a_uniform_load_relieves_the_stirrups_but_not_the_struts():
    assert failed(stirrups="d8/15", v_kn=280) == ["shear.steel"]
    assert failed(stirrups="d8/15", v_kn=280, q_kn_m=40) == []
    assert failed(stirrups="d12/5", v_kn=440, q_kn_m=200) == ["shear.strut"]


@pytest.mark.parametrize(("distance", "share"), [(220, 0.5), (50, 0.25), (600, 1)])
def test_a_load_near_the_support(distance, share):
    result = rcdraw.section(**SLAB, v_kn=30, point_kn=20, point_mm=distance)
    assert result.checks[-1].demand == approx(10 + 20 * share)


def test_a_discounted_load_must_be_lifted_by_the_stirrups_before_it():
    beam = BEAM | {"stirrups": "d8/10", "v_kn": 200, "cot_theta": 1}
    result = rcdraw.section(**beam, point_kn=200, point_mm=450)
    assert (result.passed, rcdraw.section(**beam).passed) == (True, False)
    assert capacity(result, "shear.near_load") == approx(0.75 * 450 * 2 * D8 / 100 * FYD / 1e3)
    assert "shear.unreduced" in failed(stirrups="d12/5", alpha_deg=45, v_kn=500, q_kn_m=100)


def test_a_discount_that_does_not_pay_is_not_taken():
    assert failed(stirrups="d8/15", v_kn=250, point_kn=50, point_mm=200) == []


def test_sparse_stirrups_fail_whatever_the_shear():
    assert failed(stirrups="d12/40", v_kn=10) == ["stirrups.pitch"]
    assert failed(stirrups="d6/20", v_kn=10) == ["stirrups.least"]


def test_allowable_shear_below_the_lower_stress_needs_only_the_minimum():
    # Vc0 = 72.9 kN, and Ø8/25 carry 41.5 kN.
    assert failed(stirrups="d8/25", v_kn=70, code="dm1996-ta") == []
    assert failed(stirrups="d8/25", v_kn=75, code="dm1996-ta") == ["shear.steel"]


def test_allowable_stress_rises_by_a_tenth_only_for_the_two_together():
    beam = {"stirrups": "d12/5", "code": "dm1996-ta"}
    assert failed(**beam, v_kn=0.54 * 222.2, t_knm=0.54 * 29.26) == []
    assert failed(**beam, v_kn=0.56 * 222.2, t_knm=0.56 * 29.26) == ["combined.strut"]
    assert failed(**beam, v_kn=1.05 * 222.2, t_knm=0.01) == ["shear.strut"]


def test_shear_and_torsion_that_pass_apart_fail_together():
    beam = {"stirrups": "d8/15", "cot_theta": 1}
    assert failed(**beam, v_kn=70) == failed(**beam, t_knm=14) == []
    assert failed(**beam, v_kn=70, t_knm=14) == ["combined.steel"]
    result = rcdraw.section(**BEAM, **beam, v_kn=70, t_knm=14)
    assert result.vrd_kN / 106.2 + result.trd_kNm / 20.98 == approx(1, rel=1e-3)


def test_inner_legs_do_not_carry_torsion():
    two, four = (rcdraw.section(**BEAM, stirrups=text, t_knm=5, cot_theta=1) for text in ("d8/15", "d8/15x4"))
    assert two.trd_kNm == four.trd_kNm == approx(2 * 80_000 * D8 / 150 * FYD / 1e6)


def test_bending_and_torsion_do_not_count_the_same_bars():
    beam = {"stirrups": "d10/10", "cot_theta": 2}
    assert failed(**beam, my_knm=130) == failed(**beam, t_knm=30) == []
    assert failed(**beam, my_knm=130, t_knm=30) == ["truss.tension"]


def test_the_lighter_face_limits_torsion():
    # Moments about the bottom bars: the top ones give half the pull, and the concrete below the bars a little.
    result = rcdraw.section(**BEAM | {"top": "2d10", "edge_mm": 12}, stirrups="d8/10", t_knm=5)
    assert capacity(result, "truss.tension") == approx(2 * 50 * math.pi * FYD / 1e3, rel=0.02)
    assert "corner" in rcdraw.section(**BEAM | {"top": "1d20"}, stirrups="d8/10", t_knm=1).failure


def test_a_flange_does_not_move_the_pull_off_the_web():
    result = rcdraw.section(**BEAM, flange_cm="120x15", stirrups="d8/10", t_knm=5)
    assert capacity(result, "truss.tension") == approx(6 * D20 * FYD / 1e3, rel=1e-4)


def test_side_bars_in_place_of_the_shift():
    beam = {"stirrups": "d8/10", "v_kn": 150, "cot_theta": 2, "truss_tension": "bars"}
    assert failed(**beam, sides="1d14") == ["shear.side_bars"]
    assert failed(**beam, sides="1d16") == []
    assert failed(**beam, sides="1d16", my_knm=140) == ["truss.tension"]


def test_a_circle_is_a_round_tube():
    result = rcdraw.section(size_cm="d40", edge_mm=50, ring="8d20", stirrups="d8/10", t_knm=5, cot_theta=1)
    assert result.trd_kNm == approx(2 * math.pi * 150**2 * D8 / 100 * FYD / 1e6)


def test_struts_steeper_than_45_degrees_serve_torsion_in_2008_alone():
    beam = BEAM | {"top": "2d10", "bottom": "2d10", "stirrups": "d10/8", "t_knm": 5}
    assert rcdraw.section(**beam, code="ntc2008").cot_theta == approx(math.sqrt(4 / 1200 * 80))
    assert rcdraw.section(**beam).cot_theta == rcdraw.section(**beam, code="ntc2008", v_kn=1).cot_theta == 1


def test_no_angle_beats_the_best():
    struts, links, bars = np.random.default_rng(1).uniform(0.05, 2, (3, 2000))

    def worst(cot):
        return np.maximum(struts * (cot + 1 / cot) / 2, np.maximum(links / cot, bars * cot))

    for steepest in (0.4, 1.0):
        best = CODE.torsion.best_angle(struts, links, bars, steepest, 2.5)
        assert (worst(best) <= worst(np.linspace(steepest, 2.5, 300)[:, None]).min(axis=0) + 1e-12).all()


def test_the_balanced_angle_leaves_bending_its_bars():
    beam = BEAM | {"sides": "1d14", "stirrups": "d10/10", "my_knm": 130, "v_kn": 120, "t_knm": 15}
    best = rcdraw.section(**beam)
    assert best.passed
    assert all(rcdraw.section(**beam, cot_theta=cot).trd_kNm < best.trd_kNm for cot in (1, 1.4, 1.8, 2.5))
