"""Finding steel and depth, and bending by allowable stresses."""

import math

import numpy as np
import pytest
from pytest import approx

import rcdraw

FCD, FYD = 0.85 * 25 / 1.5, 450 / 1.15
BEAM = {"size_cm": "30x50", "edge_mm": 50}
ALLOWABLE = BEAM | {"code": "dm1996-ta", "concrete": "Rck25", "steel": "FeB44k"}


@pytest.mark.parametrize("sign", [1, -1])
def test_tension_steel_alone(sign):
    lever = 450 * (1 + math.sqrt(1 - 2 * 150e6 / (300 * 450**2 * FCD))) / 2
    result = rcdraw.section(**BEAM, find="steel", my_knm=150 * sign, law="block")
    assert (result.bottom_mm2, result.top_mm2)[::sign] == approx((150e6 / lever / FYD, 0), abs=1)


def test_compression_steel_for_a_limit_on_the_axis():
    x = 0.2 * 450
    force, stress = 17 / 21 * 300 * x * FCD, 700 * (x - 50) / x
    top = (200e6 - force * (450 - 99 / 238 * x)) / 400 / stress
    result = rcdraw.section(**BEAM, find="steel", my_knm=200, x_limit=0.2)
    assert (result.top_mm2, result.bottom_mm2, result.x_sagging_mm) == approx(
        (top, (force + top * stress) / FYD, x), abs=1
    )


def test_a_tie_shares_its_force_by_the_lever_rule():
    result = rcdraw.section(**BEAM, find="steel", n_kn=-400, my_knm=40)
    # The top would take 100 kN, but it must hold its half when the moment is absent.
    assert (result.bottom_mm2, result.top_mm2, result.passed) == (approx(300e3 / FYD, abs=1), 512, True)


def test_equal_faces_at_the_balanced_point():
    x = 450 * 0.0035 / (0.0035 + FYD / 200_000)
    force = 0.8 * x * 300 * FCD
    moment = force * (250 - 0.4 * x) + 1000 * FYD * 400
    result = rcdraw.section(**BEAM, find="symmetric", n_kn=force / 1e3, my_knm=moment / 1e6, law="block")
    assert (result.top_mm2, result.bottom_mm2) == approx((1000, 1000), abs=1.5)


def test_a_limit_that_compression_breaks_is_a_failure():
    column = BEAM | {"find": "steel", "n_kn": 2200, "my_knm": 60}
    assert rcdraw.section(**column).passed
    assert "x/d" in rcdraw.section(**column, x_limit=0.3).failure


@pytest.mark.parametrize("options", [{"my_knm": 1500}, {"n_kn": 20_000}, {"v_kn": 600}, {"t_knm": 80}], ids=str)
def test_a_section_that_is_too_small_fails(options):
    assert "nlarge" in rcdraw.section(**BEAM, find="steel", **options).failure


def test_depth_for_bending_and_for_shear():
    depth = math.sqrt(300e6 / (300 * FCD * 0.8 * 0.25 * 0.9)) + 50
    result = rcdraw.section(size_cm="30", edge_mm=50, find="depth", my_knm=300, x_limit=0.25, law="block")
    assert (result.working[0].value, result.depth_mm, result.top_mm2) == approx((depth, 700, 0))
    result = rcdraw.section(**BEAM, find="depth", my_knm=50, v_kn=600)
    assert (result.working[0].value, result.passed) == (approx(600e3 / (0.9 * 300 * FCD / 4) + 50), True)
    assert "Widen" in rcdraw.section(**BEAM, find="depth", v_kn=5000).failure


@pytest.mark.parametrize("seed", range(24))
def test_the_steel_found_carries_the_forces_with_little_to_spare(seed):
    random = np.random.default_rng(seed)
    code, scale = ("dm1996-ta", 0.5) if seed % 3 == 0 else ("ntc2018", 1.0)
    options = {"n_kn": scale * random.uniform(-300, 1500), "my_knm": scale * random.uniform(220, 330) * (-1) ** seed}
    options |= {"flange_cm": "70x12"} if seed % 5 == 0 else {}
    options |= {"find": "symmetric", "mz_knm": 20 * scale} if seed % 4 == 1 else {"find": "steel"}
    result = rcdraw.section(size_cm="35x55", edge_mm=45, code=code, **options)
    assert result.passed
    steps = {step.symbol: step.value for step in result.working}
    assert (0.98 if steps["As"] > steps["As,min"] else 0.8) < result.ratio <= 1
    if "ξmax" in steps:
        assert (result.x_hogging_mm if seed % 2 else result.x_sagging_mm) < steps["ξmax"] * 505 + 0.5


def test_real_bars_that_cover_the_design_pass_the_check():
    forces = BEAM | {"my_knm": 100, "v_kn": 120, "t_knm": 15, "cot_theta": 2, "truss_tension": "bars"}
    found = rcdraw.section(**forces, find="steel")
    # The top and the bottom are each a sixth of the perimeter; the sides take the rest.
    share = found.perimeter_mm2 / 6
    assert found.top_mm2 + share < 2 * 154
    assert found.bottom_mm2 + share < 3 * 314
    assert found.sides_mm2 + 4 * share < 4 * 201
    assert found.stirrups_mm2_per_m < 100.5 / 0.15
    bars = {"top": "2d14", "sides": "2d16", "stirrups": "d8/15"}
    assert rcdraw.section(**forces, **bars, bottom="3d20").passed
    assert not rcdraw.section(**forces, **bars, bottom="3d16").passed


def test_allowable_moment_of_a_singly_reinforced_beam():
    for bars, area in (("2d16", 128 * math.pi), ("5d20", 500 * math.pi)):
        x = 15 * area / 300 * (math.sqrt(1 + 2 * 300 * 450 / (15 * area)) - 1)
        lever = 450 - x / 3
        result = rcdraw.section(**ALLOWABLE, bottom=bars, my_knm=30)
        stresses = {check.rule: check.demand for check in result.checks}
        assert result.mrd_sagging_kNm * 1e6 == approx(min(255 * area, 8.5 * 300 * x / 2) * lever)
        assert stresses["bending.steel"] == approx(30e6 / area / lever)
        assert stresses["bending.concrete"] == approx(2 * 30e6 / (300 * x * lever))


def test_allowable_depth_has_the_tabulated_coefficient():
    # d = r·√(M/b), with r = √(2/(σc·ξ·(1 − ξ/3))) and ξ = 1/3 for 8.5 and 255 MPa.
    result = rcdraw.section(**ALLOWABLE, find="depth", my_knm=100)
    assert result.working[0].value - 50 == approx(math.sqrt(2 / (8.5 / 3 * 8 / 9) * 100e6 / 300))


@pytest.mark.parametrize(("side", "factor"), [(30, 0.7), (20, 0.7 * 0.85)])
def test_allowable_axial_force(side, factor):
    column = ALLOWABLE | {"size_cm": f"{side}x50", "top": "2d20", "bottom": "2d20"}
    limit = factor * 8.5 * (side * 5000 + 15 * 400 * math.pi) / 1e3
    assert rcdraw.section(**column).nrd_compression_kN == approx(limit)
    assert [rcdraw.section(**column, n_kn=share * limit).passed for share in (0.99, 1.01)] == [True, False]
    found = rcdraw.section(**ALLOWABLE | {"size_cm": f"{side}x50"}, find="symmetric", n_kn=limit)
    assert (found.top_mm2, found.passed) == (approx(200 * math.pi, abs=1), True)


def test_the_comparison_factors_the_axial_force():
    column = {"top": "3d20", "bottom": "3d20"}
    result = rcdraw.section(**ALLOWABLE, **column, n_kn=200, load_ratio=1.5)
    ultimate = rcdraw.section(**ALLOWABLE | {"code": "ntc2018"}, **column, n_kn=300)
    pair = result.comparison[0]
    assert (pair.scaled, pair.limit_state) == approx((1.5 * result.mrd_sagging_kNm, ultimate.mrd_sagging_kNm))
