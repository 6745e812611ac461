"""Forces that are well formed and yet must not be designed for."""

import numpy as np
import pytest

from rcdraw_design.errors import InputError
from rcdraw_design.model.forces import MY, VZ, N, T


def scale(frame, factor, *columns, where=lambda row: True):
    header, *rows = frame.rows()
    for row in filter(where, rows):
        for index in map(header.index, columns):
            row[index] = float(row[index]) * factor
    frame.save([header, *rows])


def drop(frame, where):
    frame.save([row for row in frame.rows() if not where(row)])


def test_typed_forces_of_a_uniform_load(beam):
    forces = beam(Vz_kN=[100, -100], N_kN=12, T_kNm=["2,5", -2.5])
    midspan = forces.at(np.array([2500.0]))[0, 0]
    assert midspan[[MY, N, T]] == pytest.approx([40 * 5000**2 / 8, 12e3, 0])


@pytest.mark.parametrize("step", [1, -1], ids=["rising", "falling"])
def test_a_jump_in_one_combination_leaves_the_others_as_they_were(beam, step):
    point_load = {"x_m": [0, 2, 2, 5], "Vz_kN": [60, 60, -40, -40], "My_kNm": [0, 120, 120, 0]}
    forces = beam(**{key: values[::step] for key, values in point_load.items()})
    assert forces.stations.tolist() == [0, 2000, 2000, 5000]
    assert forces.values[0, :, VZ].tolist() == [60e3, 60e3, -40e3, -40e3]
    assert forces.at(np.array([2500.0]))[:, 0, MY] == pytest.approx([100e6, 24 * 5000**2 / 8])


def test_stations_at_the_faces_are_enough(beam):
    forces = beam(x_m=[0.15, 4.85], Vz_kN=[94, -94], My_kNm=14.55)
    assert forces.at(np.array([2500.0]))[0, 0, MY] == pytest.approx(125e6)


@pytest.mark.parametrize(
    ("forces", "message"),
    [
        ({"x_m": [0, 2.5], "Vz_kN": [100, 0], "My_kNm": [0, 125]}, "clear length, from x_m = 0.15 to 4.85"),
        ({"x_m": [0, 500], "Vz_kN": [100, -100]}, "the member is 5 m long"),
        ({"My_kNm": [0, 125, 0]}, "slope of My is 50 kN, but Vz goes from 0 to 0"),
        ({"Vz_kN": [-100, 0, 100], "My_kNm": [0, 125, 0]}, "reverse those of Vz, or of My"),
        ({"Vz_kN": [-100, 100]}, "loads that act upwards"),
        ({"Vz_kN": [100, -100], "My_kNm": [83, 83]}, "sag at their supports"),
        ({"Vz_kN": [80, -20]}, "Add stations"),
        ({"Vz_kN": [100, 0, -100], "My_kNm": [0, 0]}, "lists have 2 and 3 values"),
        ({"Vz_kN": [1e12, -1e12]}, "far beyond what any section of 30x50 carries"),
        ({"Vz": [100, -100]}, "Did you mean Vz_kN"),
        ({"Vz_kN": [100, float("nan")]}, "not a number"),
    ],
)
def test_typed_forces_that_cannot_be_right(beam, forces, message):
    with pytest.raises(InputError, match=message):
        beam(**forces)


def test_a_member_without_forces(frame):
    drop(frame, lambda row: row[0] == "P2-B2")
    assert "no forces are given for P2-B2" in frame.problem()


def test_a_member_without_one_combination(frame):
    drop(frame, lambda row: row[:2] == ["P2-B2", "SLV3"])
    assert "P2-B2 has no forces in SLV3" in frame.problem()


def test_forces_for_no_member(frame):
    frame.save([["P1-A2-A1" if row[0] == "P1-A1-A2" else row[0], *row[1:]] for row in frame.rows()])
    assert "no member 'P1-A2-A1'. Did you mean P1-A1-A2?" in frame.problems()[0]


def test_a_situation_is_never_guessed(frame):
    frame.save([[cell.replace("SLV8", "SLU2") for cell in row] for row in frame.rows()])
    assert "'SLU2' is not in [combinations]" in frame.problem()
    assert len(frame.load({"combinations.SLU2": "ignored"}).forces.combinations) == 8


def test_a_name_in_full_wins_over_a_pattern(frame):
    forces = frame.load({"combinations.slv2": "frequent"}).forces
    assert forces.names(forces.rows("frequent")) == ["slv2"]
    assert len(forces.rows("seismic")) == 7


@pytest.mark.parametrize(
    ("key", "situation", "message"),
    [
        ("QP", "quasi-permanent", "no forces are given for it"),
        ("*1", "uls", "SLV1 is seismic by an earlier line"),
        ("SLU", "ignored", 'none is "uls"'),
        ("SLV*", "uls", 'none is "seismic"'),
    ],
)
def test_combinations_that_do_not_add_up(frame, key, situation, message):
    assert message in frame.problem({f"combinations.{key}": situation})


def test_a_duplicate_row(frame):
    frame.save([*frame.rows(), frame.rows()[3]])
    assert "P1-A1-A2 in SLV1: the row at x_m = 0 is a duplicate" in frame.problem()


def test_two_combinations_under_one_name(frame):
    frame.save([[cell.replace("SLV8", "SLV1") for cell in row] for row in frame.rows()])
    assert "give each combination a name of its own" in frame.problems()[0]


def test_forces_both_typed_and_in_the_table(frame):
    assert "is also given at" in frame.problem({"forces.members.P1-A1.SLU": {"N_kN": 200}})


def test_a_column_given_at_its_foot_only(frame):
    drop(frame, lambda row: row[0] == "P1-A1" and row[2] != "0")
    assert "one station only" in frame.problem()


def test_a_table_of_another_geometry(frame):
    assert "do not cover the clear length" in frame.problems({"grid.x_m.3": 9.6})[0]


def test_a_beam_that_carries_another_needs_a_station_under_it(frame):
    frame.edit("B = 5.0", "M = 2.0, B = 5.0")
    frame.edit('["A:B", "1:3"]', '["A", "B", "1:3"]')
    frame.edit('at = "A1:B3"', 'at = ["A1:A3", "B1:B3"]')
    frame.edit("[combinations]", '[[beams]]\nalong = "M1-M2"\nstoreys = "P1"\nsection_cm = "25x40"\n[combinations]')
    assert any("P1-A1-B1 in SLU: P1-M1-M2 rests on it" in problem for problem in frame.problems())


def is_beam(row):
    return row[0].count("-") == 2


@pytest.mark.parametrize(
    ("factor", "columns", "where", "message"),
    [
        (-1, ["N_kN"], lambda row: True, "Make N positive in compression"),
        (0, ["N_kN"], lambda row: row[1] == "SLV2", "in SLV2 the columns together carry no weight"),
        (-1, ["Vy_kN"], lambda row: True, "reverse those of Vy, or of Mz"),
        (-1, ["Vz_kN"], is_beam, "reverse those of Vz, or of My"),
        (-1, ["My_kNm"], is_beam, "reverse those of Vz, or of My"),
        (-1, ["Vz_kN", "My_kNm"], is_beam, "Make My positive where a beam sags"),
        (-1, ["My_kNm"], lambda row: is_beam(row) and row[1] == "SLU", "in SLU the beams sag at their supports"),
        (-1, ["Vy_kN", "Mz_kNm"], lambda row: True, "Reverse the signs of Vy and Mz in the columns"),
        (-1, ["Vz_kN", "My_kNm"], lambda row: not is_beam(row), "Reverse the signs of Vz and My in the columns"),
        (10, ["My_kNm", "Mz_kNm"], lambda row: True, "the slope of M"),
        (100, ["My_kNm", "Mz_kNm"], lambda row: True, "not in N, daN or kg"),
        (100, ["N_kN"], lambda row: True, "not in N, daN or kg"),
    ],
)
def test_signs_and_units_of_another_program(frame, factor, columns, where, message):
    scale(frame, factor, *columns, where=where)
    assert message in frame.problems()[0]


def test_the_axes_of_the_columns_follow_their_angle(frame):
    assert "Swap Vy with Vz and My with Mz" in frame.problem({"columns.1.angle_deg": 90})
    header, *rows = frame.rows()
    for row in rows:
        if not is_beam(row):
            vy, vz, torsion, my, mz = map(float, row[4:])
            row[4:] = vz, -vy, torsion, -mz, my
    frame.save([header, *rows])
    assert "Swap Vy with Vz and My with Mz" in frame.problem()
    assert len(frame.load({"columns.1.angle_deg": 90}).forces.members) == 26


def test_joints_that_a_slab_helps_to_balance_are_accepted(frame):
    scale(frame, 0.6, "Vz_kN", "My_kNm", where=is_beam)
    assert len(frame.load().forces.members) == 26


def test_an_earthquake_in_one_sense_only(frame):
    drop(frame, lambda row: row[1] in ("SLV3", "SLV4", "SLV6", "SLV8"))
    assert "along X acts in one sense only" in frame.problem()


def test_second_order_moments_are_accepted(frame):
    first_order = frame.load().forces.members["P1-A1"].values[..., MY]
    scale(frame, 1.15, "My_kNm", "Mz_kNm", where=lambda row: not is_beam(row))
    assert frame.load().forces.members["P1-A1"].values[..., MY] == pytest.approx(1.15 * first_order)
