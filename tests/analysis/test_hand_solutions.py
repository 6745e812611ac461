"""Rigid floors, walls, modes and the CQC against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from analysis.models import SITE, TEXTBOOK, E, box, case, floor, kept, solved, storeys
from rcdraw_design.analysis.loading import PointLoad, Weight
from rcdraw_design.model.forces import MY, MZ, VY, VZ, N

RIGID_BEAMS = replace(TEXTBOOK, beams=1e6, axial=1e7)
Q_OF_2 = SITE + "seismic.q = 2\n"
PLATEAU = 0.25
CORNERS = {"A1": (-3, -2), "A2": (3, -2), "B1": (-3, 2), "B2": (3, 2)}
COLUMN = 12 * E * 0.4**4 / 12 / 3**3
"""kN/m, with both ends held."""


def bare(text, method="modal", stiffness=RIGID_BEAMS, **loading):
    subject = kept(text, Q_OF_2)
    earthquake = replace(subject.analysis.loading.earthquake, method=method)
    return solved(subject, stiffness=stiffness, unit_weight=0.0, earthquake=earthquake, **loading)


def correlation(first, second):
    """Der Kiureghian's, at 5 % damping."""
    r = first / second
    return 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)


def test_a_rigid_floor_shares_its_force_and_its_accidental_torque():
    solution, weight = bare(box() + floor(50), "static"), 50 * 24
    force, polar = PLATEAU * weight, 4 * (3**2 + 2**2)
    for name, (x, y) in CORNERS.items():
        assert case(solution, "Ex", f"P1-{name}")[0, [VY, MZ]] == pytest.approx([-force / 4, force / 4 * 1.5], rel=1e-4)
        for torque, across in (("Tx", 4.4), ("Ty", 6.4)):
            turn = 0.05 * across * force / polar
            assert case(solution, torque, f"P1-{name}")[0, [VY, VZ]] == pytest.approx([turn * y, -turn * x], rel=1e-4)
    mass = weight / 9.81
    sway, twist = math.sqrt(mass / 4 / COLUMN), math.sqrt(mass * (6**2 + 4**2) / 12 / (COLUMN * polar))
    assert solution.quake.dynamics.periods == pytest.approx(math.tau * np.array([sway, sway, twist]), rel=1e-4)


def test_two_storeys_of_a_shear_frame():
    solution, mass, golden = bare(box(2) + floor(25)), 25 * 24 / 9.81, (1 + 5**0.5) / 2
    periods = math.tau * math.sqrt(mass / 4 / COLUMN) * np.array([golden, 1 / golden])
    shapes = np.array([[1, golden], [1, -1 / golden]])
    participation = shapes.sum(axis=1) / (shapes**2).sum(axis=1)
    assert 0.4 / 3 < periods[0] < 0.4
    accelerations = np.array([PLATEAU, 0.2 + (PLATEAU - 0.2) * periods[1] / (0.4 / 3)])
    forces = 25 * 24 * (participation * accelerations)[:, None] * shapes
    response = solution.quake.response()
    assert response.periods == pytest.approx((periods[0],) * 2, rel=1e-4)
    assert np.sum([mode.masses for mode in response.modes], axis=0) == pytest.approx([1, 1, 1])
    for storey, (first, second) in zip(response.storeys, (forces.sum(axis=1), forces[:, 1]), strict=True):
        shear = math.sqrt(first**2 + second**2 + 2 * correlation(*periods) * first * second)
        assert storey.shear == pytest.approx((shear * 1e3,) * 2, rel=1e-4)
        assert case(solution, "Ey", f"{storey.name}-A1")[0, VZ] == pytest.approx(-shear / 4, rel=1e-4)


def test_close_modes_of_an_eccentric_floor_are_correlated():
    """The masses are on the columns, so that sway and twist have nearly one period, and SRSS would be far out."""
    weights = {"A1": 280, "B1": 280, "A2": 320, "B2": 320}
    points = [
        PointLoad(("P1",), Weight(g2=weights[n] * 1e3), (3e3 + x * 1e3, 2e3 + y * 1e3)) for n, (x, y) in CORNERS.items()
    ]
    solution = bare(box() + floor(0), points=tuple(points))
    # About the centre of stiffness, in Y and the turn times √13, the mass matrix is m·[[1, e], [e, 1]].
    mass, e = 1200 / 9.81, 80 * 3 / 1200 / 13**0.5
    periods = math.tau * np.sqrt(mass * np.array([1 + e, 1 - e]) / 4 / COLUMN)
    shears = PLATEAU * 1200 * np.array([1 + e, 1 - e]) / 2
    rho = correlation(*periods)
    assert rho > 0.7
    for name, side in (("A1", -1), ("A2", 1)):
        first, second = shears / 4 * (1 + side * 3 / 13**0.5 * np.array([1, -1]))
        expected = math.sqrt(first**2 + second**2 + 2 * rho * first * second)
        assert -case(solution, "Ey", f"P1-{name}")[0, VZ] == pytest.approx(expected, rel=1e-4)


WALL = f"""
grid.x_m = {{ 1 = 0.0, 2 = 4.0, 3 = 9.0 }}
{storeys(1)}
walls = [{{ along = "A1-A2", thickness_cm = 25 }}]
"""
WALL_EI, WALL_GA = E * 0.25 * 4**3 / 12, E / 2.4 * 0.25 * 4 / 1.2


def test_a_cracked_wall_bends_and_shears():
    subject = kept(WALL + 'point_loads = [{ at = ["A1", "A2"], G2_kN = 500 }]')
    mass = (1000 + 25 * 0.25 * 4 * 1.5) / 9.81
    flexibility = (3**3 / 3 / WALL_EI + 3 / WALL_GA) / 0.5
    assert subject.analysis.response.periods[0] == pytest.approx(math.tau * math.sqrt(mass * flexibility), rel=1e-6)


def test_a_beam_restrains_a_wall_through_its_rigid_arm():
    more = 'bearings = [{ at = "A3", width_cm = 30 }]\nbeams = [{ along = "A2-A3", section_cm = "25x150" }]\n'
    solution = bare(WALL + more + 'point_loads = [{ at = ["A1", "A2"], G2_kN = 500 }]', "static", TEXTBOOK)
    force = solution.quake.response().storeys[0].shear[0] / 1e3 * solution.quake.amplification[0]
    # The bearing's reaction R acts 7 m from the wall's axis, and undoes the drop of the beam's end.
    beam = E * 0.25 * 1.5**3 / 12
    reaction = (force * 3**2 / 2 / WALL_EI * 7) / (7**2 * 3 / WALL_EI + 5**3 / 3 / beam)
    assert case(solution, "Ex", "P1-A2-A3")[0, [VZ, MY]] == pytest.approx([-reaction, 5 * reaction], rel=1e-4)
    expected = [-reaction, -force, 3 * force - 7 * reaction]
    assert case(solution, "Ex", "P1-A1-A2")[0, [N, VZ, MY]] == pytest.approx(expected, rel=1e-4)


def test_a_flush_beam_loads_its_column_off_centre():
    text = f"""
grid.x_m = {{ 1 = 0.0, 2 = 6.0 }}
{storeys(1)}
columns = [{{ at = "A1:A2", section_cm = "40x60" }}]
beams = [{{ along = "A", section_cm = "30x50", flush = "+y" }}]
line_loads = [{{ along = "A", G2_kN_m = 20 }}]
"""
    assert case(bare(text), "G2", "P1-A1")[0, [N, MY]] == pytest.approx([60, 60 * 0.15], rel=1e-4)
