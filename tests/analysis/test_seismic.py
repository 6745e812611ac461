"""The spectrum, the behaviour factor, P-Δ, drift and secondary members, against the clauses worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from analysis.models import SITE, TEXTBOOK, E, box, case, failing, floor, found, kept, project, solved, storeys
from rcdraw_design.actions.shares import check_system
from rcdraw_design.analysis.loading import Hazard
from rcdraw_design.analysis.run import analyse
from rcdraw_design.analysis.spectrum import Spectrum
from rcdraw_design.codes import edition
from rcdraw_design.model.context import Context
from rcdraw_design.model.forces import MZ, VY

REGULAR = {"seismic__regular_in_plan": True, "seismic__regular_in_height": True}
SLO = {"ag_g": 0.04, "F0": 2.5, "tc_star_s": 0.4}
SQUARE = {"xs": (0, 5, 10), "ys": (0, 5, 10)}
RIGID_BEAMS = replace(TEXTBOOK, beams=1e6, axial=1e7)


@pytest.mark.parametrize(
    ("soil", "ag", "ss", "tc"),
    [
        ("A", 0.2, 1.0, 0.3),
        ("B", 0.1, 1.2, 0.4198),
        ("B", 0.3, 1.1, 0.4198),
        ("C", 0.2, 1.4, 0.4687),
        ("D", 0.1, 1.8, 0.6847),
        ("D", 0.45, 0.9, 0.6847),
        ("E", 0.2, 1.45, 0.5584),
    ],
)
def test_soils(soil, ag, ss, tc):
    spectrum = Spectrum.of(Hazard(ag, 2.5, 0.3), soil, "T1")
    assert (spectrum.ss, spectrum.tc) == pytest.approx((ss, tc), abs=1e-4)


def test_each_branch_of_the_spectrum_on_a_ridge():
    spectrum, periods = Spectrum.of(Hazard(0.2, 2.5, 0.3), "A", "T4"), np.array([0, 0.05, 0.2, 0.6, 3.0])
    assert spectrum.elastic(periods) == pytest.approx([0.28, 0.49, 0.7, 0.35, 0.056])
    assert spectrum.design(periods, 4.0) == pytest.approx([0.28, 0.2275, 0.175, 0.0875, 0.04])


def walled(count, length=5):
    """A wall in the middle of each side."""
    walls = '["A2-A3", "D2-D3", "B1-C1", "B4-C4"]'
    grid = 0, 4, 4 + length, 8 + length
    return (
        box(count, xs=grid, ys=grid)
        + '[[columns]]\nat = ["A2:A3", "D2:D3", "B1:C1", "B4:C4"]\nomit = true\n'
        + f"[[walls]]\nalong = {walls}\nthickness_cm = 30\nextend_cm = [20, 20]\n{floor(6)}"
    )


PLANE = f"""
grid.x_m = {{ 1 = 0.0, 2 = 5.0, 3 = 10.0 }}
{storeys(2)}
columns = [{{ at = "A1:A3", section_cm = "40x40" }}]
beams = [{{ along = "A", section_cm = "30x50" }}]
"""
CORE = box(2, "30x30", **SQUARE) + '[[columns]]\nat = "B2"\nsection_cm = "150x150"\n' + floor(6)
FRAME = box(2, **SQUARE) + floor(6)


@pytest.mark.parametrize(
    ("text", "keys", "system", "q0", "q"),
    [
        pytest.param(FRAME, REGULAR, "frame", 3.9, 3.9, id="frame"),
        pytest.param(FRAME, REGULAR | {"ductility": "A"}, "frame", 5.85, 5.85, id="class A"),
        pytest.param(FRAME, {}, "frame", 3.45, 2.76, id="not regular"),
        pytest.param(box(2) + floor(6), REGULAR, "frame", 3.6, 3.6, id="one bay"),
        pytest.param(box(1) + floor(6), REGULAR, "frame", 2.5, 2.5, id="one storey"),
        pytest.param(box(1) + floor(6), REGULAR | {"code": "ntc2008"}, "frame", 3.3, 3.3, id="one storey, 2008"),
        pytest.param(walled(4), REGULAR, "walls", 3.0, 3.0, id="walls"),
        pytest.param(walled(4), REGULAR | {"ductility": "A"}, "walls", 4.0, 4.0, id="two walls each way"),
        pytest.param(walled(2, 5.6), REGULAR, "walls", 2.0, 2.0, id="squat walls"),
        pytest.param(CORE, REGULAR, "torsional", 2.0, 2.0, id="stiff core"),
        pytest.param(CORE, REGULAR | {"seismic__system": "frame"}, "torsional", 2.0, 2.0, id="core called a frame"),
        pytest.param(PLANE, {}, "pendulum", 1.5, 1.5, id="no beams one way"),
        pytest.param(PLANE, {"seismic__system": "frame"}, "pendulum", 1.5, 1.5, id="pendulum called a frame"),
        pytest.param(FRAME, {"seismic__q": 2.0}, "frame", 2.5, 2.0, id="q given"),
        pytest.param(FRAME, {"seismic__q": 2.4, "seismic__q0": 2.4}, "frame", 3.0, 2.4, id="q0 too low for q"),
        pytest.param(FRAME, {"seismic__q0": 3.0}, "frame", 3.0, 2.4, id="q0 given"),
    ],
)
def test_behaviour_factor(text, keys, system, q0, q):
    seismic = project(text, **keys).basis.seismic
    assert (seismic.system, seismic.q0, seismic.q) == (system, pytest.approx(q0), pytest.approx(q))


@pytest.mark.parametrize(
    ("keys", "q"), [({}, 3.0), ({"code": "ntc2008"}, 3.9), ({"code": "ntc2008", "seismic__slo": SLO}, 3.0)]
)
def test_q_is_lowered_so_that_nothing_yields_at_sld(keys, q):
    subject = project(FRAME, SITE.replace("0.05", "0.1"), **REGULAR, **keys)
    assert subject.basis.seismic.q == pytest.approx(q)


def test_a_q_that_is_too_high_fails_or_leaves_sld_unchecked():
    assert failing(project(FRAME, seismic__q=3.0)) == {"analysis.q"}
    subject = project(FRAME, SITE.replace("0.05", "0.1"), **REGULAR, seismic__q=3.5)
    assert not failing(subject)
    assert "damage_strength" in {omission.topic for omission in subject.analysis.omissions}


def test_a_wall_out_of_its_plane_is_part_of_the_frames():
    text = box(3, "30x30", xs=(0, 5, 10)) + '[[columns]]\nat = ["A1:B1", "A3:B3"]\nomit = true\n'
    text = text.replace('"1:3"', '"2"') + '[[walls]]\nalong = ["A1-B1", "A3-B3"]\nthickness_cm = 30\n'
    behaviour = project(text + "extend_cm = [20, 20]\n" + floor(6)).analysis.response.behaviour
    assert (behaviour.system, behaviour.wall_shares) == ("dual-wall", pytest.approx((0, 1), abs=0.05))


def test_lateral_forces_of_three_storeys():
    subject = project(box(3, "50x50") + floor(10, 2), **REGULAR, seismic__method="static", seismic__eccentricity=0.1)
    response = subject.analysis.response
    weights = 10.6 * 24 + 75 + np.array([75, 75, 37.5])
    shear = 0.85 * weights.sum() * 0.5 / 3.6 * min(0.4 / response.periods[0], 1)
    forces = shear * weights * [1, 2, 3] / (weights @ [1, 2, 3])
    assert [storey.weight / 1e3 for storey in response.storeys] == pytest.approx(weights)
    assert [storey.force[0] / 1e3 for storey in response.storeys] == pytest.approx(forces)
    assert [storey.torque[0] / 1e6 for storey in response.storeys] == pytest.approx(forces * 0.1 * 4.5)


def test_the_static_method_fails_for_a_long_period():
    subject = project(box(6, "35x35", "30x35") + floor(10), **REGULAR, seismic__method="static")
    check = found(subject, "analysis.static", place="X")
    assert (check.demand.value, check.capacity.value) == pytest.approx((subject.analysis.response.periods[0], 1.0))
    assert not check.passed


def shear_frame(load, text=None, **keys):
    """One storey on four columns 30x30 that are held at both ends, with q = 2.5."""
    subject = project(text or box(column="30x30") + floor(load), **keys)
    loading = replace(subject.analysis.loading, stiffness=RIGID_BEAMS, unit_weight=0.0)
    return replace(subject, analysis=analyse(subject.frame, edition(subject.basis), loading))


STOREY = 4 * E * 0.3**4 / 3**3
"""kN/m."""


@pytest.mark.parametrize(("load", "amplified", "passes"), [(40, False, True), (100, True, True)])
def test_p_delta(load, amplified, passes):
    subject, weight = shear_frame(load, seismic__q=5.0), load * 24
    period, theta = math.tau * math.sqrt(weight / 9.81 / STOREY), weight / STOREY / 3
    theta *= 5 if period > 0.4 else 1 + 4 * 0.4 / period
    check = found(subject, "analysis.p_delta")
    assert (check.demand.value, check.passed, theta > 0.1) == (pytest.approx(theta, rel=1e-4), passes, amplified)
    shear = weight * 0.1 * min(0.4 / period, 1) / (1 - theta * amplified)
    solution = solved(subject)
    assert -4 * case(solution, "Ex", "P1-A1")[0, VY] == pytest.approx(shear, rel=1e-4)


SOFT = box(2, "25x25", "25x40", xs=(0, 5)).replace("3.0", "4.5").replace("6.0", "9.0") + floor(25)


def test_a_soft_storey_fails_p_delta_and_under_ntc2008_needs_deeper_columns():
    assert "analysis.p_delta" in failing(project(SOFT))
    assert "analysis.column_depth" not in failing(project(SOFT))
    check = found(project(SOFT, code="ntc2008"), "analysis.column_depth", "P1-A1", "y")
    assert 4500 / 2 / 10 < check.demand.value < 0.6 * 4500 / 10
    assert check.capacity.value == 250


@pytest.mark.parametrize(
    ("keys", "acceleration", "limit"),
    [
        ({}, 0.125, 15.0),
        ({"seismic__infill": "ductile"}, 0.125, 22.5),
        ({"seismic__infill": "ductile", "code": "ntc2008"}, 0.125, 15.0),
        ({"seismic__infill": "designed"}, 0.125, 30.0),
        ({"seismic__slo": SLO}, 0.1, 10.0),
    ],
)
def test_the_drift_is_that_of_a_corner_column_under_the_elastic_spectrum(keys, acceleration, limit):
    check = found(shear_frame(40, **keys), "analysis.drift", place="Y")
    twist = 0.05 * (6.3 + 0.3 * 4.3) * 3 / 13
    expected = acceleration * 40 * 24 / STOREY * (1 + twist) * 1e3
    assert (check.demand.value, check.capacity.value) == pytest.approx((expected, limit), rel=1e-4)


def test_a_frame_of_one_storey_must_be_lightly_loaded():
    assert "analysis.one_storey" not in failing(shear_frame(40))
    check = found(shear_frame(70), "analysis.one_storey")
    assert check.demand.value > 70 * 6 / (0.09 * 14_167) > check.capacity.value == 0.3


@pytest.mark.parametrize(("code", "collapse"), [("ntc2018", 1.25), ("ntc2008", 1.0)])
def test_a_secondary_column_takes_no_shear_from_the_others_and_follows_their_drift(code, collapse):
    text = box(column="40x40", xs=(0, 5, 10)) + '[[columns]]\nat = "A2:B2"\nsection_cm = "25x25"\nsecondary = true\n'
    subject = shear_frame(0, text + floor(25), code=code, seismic__q=2.0)
    stiffness, solution = 4 * E * 0.4**4 / 27, solved(subject)
    period = math.tau * math.sqrt(1000 / 9.81 / stiffness)
    drift = collapse * (1 + 0.4 / period) * 250 / stiffness
    assert case(solution, "Ex", "P1-A1")[0, VY] == pytest.approx(-250 / 4, rel=1e-3)
    assert case(solution, "Ex", "P1-A2")[0, MZ] == pytest.approx(6 * E * 0.25**4 / 12 * drift / 9, rel=1e-3)
    assert found(subject, "analysis.secondary").demand.value == pytest.approx(0.25**4 / 0.4**4 / 2, rel=2e-3)
    assert not check_system(Context(edition(subject.basis), subject.frame, subject.forces), "*")


def test_secondary_members_that_are_too_stiff_fail():
    text = box(2, xs=(0, 5, 10)) + '[[columns]]\nat = "A2:B2"\nsecondary = true\n' + floor(6)
    assert "analysis.secondary" in failing(project(text))


@pytest.mark.parametrize(
    ("more", "rules"),
    [
        ("", set()),
        (floor(12, more='storeys = "P2"'), {"analysis.mass"}),
        ('[[columns]]\nat = "A1:B2"\nstoreys = "P3:P4"\nsection_cm = "30x30"', {"analysis.stiffness"}),
    ],
)
def test_a_declared_regularity_is_measured(more, rules):
    text = box(4, "45x45") + floor(6) + more
    assert failing(project(text, **REGULAR)) == rules
    assert not failing(project(text))


def test_both_periods_reach_the_design():
    subject = kept(box(2, "30x60") + floor(6))
    along_x, along_y = subject.basis.seismic.periods
    assert along_x > 1.3 * along_y
    assert subject.basis.seismic.period == along_y


def test_the_vertical_earthquake_is_listed_for_a_long_cantilever_on_a_strong_site():
    text = "grid.y_m.Z = -4.5\n" + box() + floor(6) + '[[beams]]\nalong = "Z1-A1"\nsection_cm = "30x50"'
    for site, members in ((SITE, ("P1-Z1-A1",)), (SITE.replace("0.2", "0.12"), None)):
        omissions = {omission.topic: omission.members for omission in project(text, site).analysis.omissions}
        assert omissions.get("vertical_earthquake") == members
