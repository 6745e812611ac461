"""The rules of each edition and class, against hand calculations. C25/30 and B450C, in N and mm."""

import numpy as np
import pytest

from rcdraw_design.codes import edition
from rcdraw_design.model.basis import Basis, Seismic
from rcdraw_design.model.forces import MY
from rcdraw_design.walls.strength import Web
from walls.projects import demand_of, load, wall_text


def rules(code="ntc2018", ductility="B", q=3.0, **keys):
    return edition(Basis(code, ductility, seismic=Seismic("walls", q, 0.6, 0.5, q), **keys)).walls


@pytest.mark.parametrize(
    ("length", "height", "storeys", "expected"),
    [
        pytest.param(2500, 12_000, 4, 2500, id="the length"),
        pytest.param(2000, 16_800, 6, 2800, id="a sixth of the height"),
        pytest.param(1300, 18_000, 6, 2600, id="twice the length"),
        pytest.param(7000, 18_000, 6, 3000, id="one storey"),
        pytest.param(7000, 21_000, 7, 6000, id="two storeys in a tall building"),
    ],
)
def test_critical_height(length, height, storeys, expected):
    assert rules().critical_height(length, height, 3000, storeys).value == expected


@pytest.mark.parametrize(
    ("code", "ductility", "slender", "overstrength", "period", "expected"),
    [
        pytest.param("ntc2008", "B", True, 2.5, 1.0, 1.5, id="flat in 2008, class B"),
        pytest.param("ntc2008", "B", False, 2.5, 1.0, 1.5, id="also when squat"),
        pytest.param("ntc2008", "A", True, 1.1, 1.0, (1.32**2 + 0.9 * 4) ** 0.5, id="2008, class A"),
        pytest.param("ntc2018", "A", True, 1.1, 0.4, (1.32**2 + 0.9) ** 0.5, id="on the plateau"),
        pytest.param("ntc2018", "B", True, 1.1, 1.0, (1.1**2 + 0.9 * 4) ** 0.5, id="class B has no γRd"),
        pytest.param("ntc2018", "B", True, 1.0, 0.4, 1.5, id="at least 1.5"),
        pytest.param("ntc2018", "B", True, 1.1, 2.0, 3.0, id="at most q"),
        pytest.param("ntc2018", "B", True, 1.1, 0.5 / 6, (1.1**2 + 0.9 / 0.49) ** 0.5, id="below the plateau"),
        pytest.param("ntc2018", "B", True, 1.1, None, 3.0, id="q without a period"),
        pytest.param("ntc2018", "A", False, 1.1, 1.0, 1.32, id="squat"),
        pytest.param("ntc2018", "A", False, 2.8, 1.0, 3.0, id="squat, at most q"),
        pytest.param("ntc2018", "B", False, 1.1, 1.0, 1.5, id="squat, class B"),
    ],
)
def test_shear_factor(code, ductility, slender, overstrength, period, expected):
    factor = rules(code, ductility).shear_factor(slender, overstrength * 1e9, 1e9, period)
    assert factor.value == pytest.approx(expected)


@pytest.mark.parametrize(
    ("code", "q", "asked", "varies"),
    [
        ("ntc2008", 3, None, True),
        ("ntc2008", 2, None, False),
        ("ntc2008", 3, False, False),
        ("ntc2018", 3, None, False),
        ("ntc2018", 3, True, True),
    ],
)
def test_where_the_axial_force_is_varied(code, q, asked, varies):
    assert rules(code, q=q, wall_dynamic_axial=asked).varies_axial == varies


def test_sizes():
    assert [rules().least_thickness(height).value for height in (2800, 4000)] == [150, 200]
    assert [rules().edge_length(length, 300).value for length in (2000, 5500)] == [450, 1100]
    assert [rules(ductility=d).greatest_axial(1e6).value for d in "AB"] == pytest.approx([4.958e6, 5.667e6], 1e-3)


def test_web_crushing_in_and_out_of_the_critical_zone():
    found = [rules().strut_resistance(5500, 300, 1.0, 1.0, hinge).value for hinge in (False, True)]
    assert found == pytest.approx([4675e3, 1870e3], 1e-3)


def test_a_web_with_a_low_shear_ratio():
    """ρh = 0.5 %: 400 + 0.75·0.005·391.3·300·1.2·5000/1000 kN, and ρv = 0.005 − 900e3/(391.3·300·4000)."""
    assert rules().short_resistance(5000, 300, 1.5, 1.2, 400e3).value == pytest.approx(3041.3e3, 1e-4)
    assert rules().balancing_ratio(5000, 300, 1.5, 900e3).value == pytest.approx(0.003083, 1e-3)


def test_confinement():
    """q0·MEd/MRd = 2.4, so μφ = 1.2·3.8; ωv = 0.003·391.3/14.17."""
    expected = 30 * 4.56 * (0.2 + 0.08286) * 391.3 / 200_000 * 300 / 240 - 0.035
    assert rules().confinement_demand(0.2, 0.003, 0.8, 300, 240).value == pytest.approx(expected, 1e-3)
    assert rules("ntc2008").confinement_demand(0.2, 0.003, 0.8, 300, 240) is None


@pytest.mark.parametrize(
    ("code", "ductility", "bar", "expected"),
    [("ntc2008", "A", 12, 96), ("ntc2008", "B", 20, 100), ("ntc2018", "A", 14, 84), ("ntc2018", "B", 20, 150)],
)
def test_hoop_pitch_in_the_critical_zone(code, ductility, bar, expected):
    assert rules(code, ductility).critical_pitch(300, bar).value == expected


@pytest.mark.parametrize(
    ("code", "ductility", "reduced"), [("ntc2008", "B", False), ("ntc2008", "A", True), ("ntc2018", "B", True)]
)
def test_only_the_ordinary_truss_has_free_struts_and_its_full_strength(code, ductility, reduced):
    wall = demand_of(load(wall_text(length=2.5, shear=500, code=code, ductility=ductility)))
    webs = [Web(wall, index, shear, 2000.0) for index, shear in enumerate(wall.shears(1.5))]
    assert [web.strut(1.0).expression.startswith("0.4") for web in webs] == [reduced, False]
    assert (webs[0].cot(0.6) == 1) == reduced


def test_the_envelope_of_a_slender_wall_by_hand():
    """Forces of 100, 200 and 300 kN at 3, 6 and 9 m: 4200 kNm at the base. The line is shifted by hcr = 2 m."""
    wall = demand_of(load(wall_text(length=2.0, heights=(3, 3, 3), shear=600)))
    moments = np.abs(wall.moments(np.array([0.0, 2000, 5000, 9000]), 1.0)[wall.seismic]).max(axis=0)
    assert moments / 1e6 == pytest.approx([4200, 4200, 2800, 4200 * 2 / 9], 1e-4)
    assert [shear.value / 1e3 for shear in wall.shears(2.0)] == pytest.approx([1200, 1000, 600])


def test_in_a_dual_system_the_shear_falls_along_a_line():
    text = wall_text(length=2.0, heights=(3,) * 6, shear=210, seismic='system = "dual-wall"\nperiod_s = 1\ntc_s = 0.5')
    shears = [shear.value / 2e3 for shear in demand_of(load(text)).shears(2.0)]
    # The analysis gives 210, 200, 180, 150, 110 and 60. The line runs from 200 at 6 m to 105 at 18 m.
    assert shears == pytest.approx([210, 200, 200, 176.25, 152.5, 128.75])


def test_a_squat_wall_keeps_its_diagram_shifted_by_the_truss():
    wall = demand_of(load(wall_text(length=5.0, heights=(3, 3), shear=300)))
    assert not wall.slender
    moments = np.abs(wall.moments(np.array([2000.0, 5000]), 1.0)).max(axis=0)
    assert moments / 1e6 == pytest.approx([1500, 600])


def test_the_line_clears_a_diagram_that_bulges_above_its_chord():
    text = wall_text(length=2.0, heights=(3, 3)).split("[forces.members")[0]
    for storey, moments, shear in (("P1", [-900, -750], 50), ("P2", [-750, 0], 250)):
        text += (
            f"[forces.members.{storey}-A1-A2]\nG = {{ N_kN = 300 }}\nE = {{ Vz_kN = {shear}, My_kNm = {moments} }}\n"
        )
    wall = demand_of(load(text))
    governing = wall.at_foot(0)[:, MY].argmin()
    assert wall.linear(np.array([0.0, 3000, 6000]))[governing] / 1e6 == pytest.approx([-900, -750, -600], 1e-4)


def test_the_period_is_that_of_the_direction_of_the_wall():
    assert demand_of(load(wall_text(seismic='system = "walls"\nperiod_s = [0.9, 0.4]\ntc_s = 0.5'))).period == 0.9
