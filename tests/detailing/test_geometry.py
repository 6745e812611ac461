"""Real geometry gets a cage that passes, and that is built as the manual says."""

import numpy as np
import pytest

from detailing.frames import crossing, designed, paths, place

FLUSH = '{along="A",flush="-y"}, {along="B",flush="+y"}, {along="1",flush="-x"}, {along="3",flush="+x"}'
CASES = {
    "flush beams": {"beams": FLUSH},
    "a flat beam": {"beams": '{along="2",section_cm="70x28"}'},
    "a change of depth": {"beams": '{along="A:B",from="2",to="3",section_cm="30x40"}'},
    "a change of width": {"beams": '{along="A:B",from="2",to="3",section_cm="40x50"}'},
    "cantilevers": {"beams": '{along=["Z1-A1","Z2-A2"],section_cm="30x35"}'},
    "T and L beams": {
        "beams": '{along="2",flange_cm={depth=15,left=30,right=30}}, {along="A",flange_cm={depth=15,left=30}}'
    },
    "round columns": {"columns": '{at="A1:B3",section_cm="d55"}'},
    "a turned column": {"columns": '{at="A1",section_cm="50x50",angle_deg=28}'},
}


def failures(design):
    return [(check.member, check.rule) for check in design.failures]


@pytest.mark.parametrize("case", CASES)
def test_it_passes_with_no_clash_and_full_cover(tmp_path, case):
    design = designed(tmp_path, **CASES[case])
    assert failures(design) == []
    assert {"cage.clash", "cage.cover"} <= {check.rule for check in design.checks}


def test_a_small_step_cranks_the_bars_within_the_joint(tmp_path):
    design = designed(tmp_path, columns='{at="A1:B3",storeys="P1",section_cm="50x50"}')
    assert failures(design) == []
    soffit, floor = 2900, 3400
    through = [path for path in crossing(paths(design, "A2"), floor) if path[:, 0].min() < 2000]
    assert len(through) >= 4
    moves = np.array([place(path, floor) - place(path, soffit) for path in through])
    assert np.abs(moves).max(axis=1) == pytest.approx(25, abs=1)
    assert np.hypot(*moves.T).max() <= (floor - soffit) / 6


def test_a_step_of_ten_centimetres_on_one_face_takes_dowels(tmp_path):
    design = designed(tmp_path, columns='{at="A1:B3",storeys="P1",section_cm="45x55",offset_cm=[0,5]}')
    assert failures(design) == []
    bars = paths(design, "A2")
    stopped = [path for path in crossing(bars, 3000) if path[:, 0].max() < 3400]
    dowels = [path for path in crossing(bars, 3400) if path[:, 0].min() > 2200]
    assert len(stopped) >= 3 and len(dowels) >= 3
    assert all(path[:, 2].max() < 175 - 30 for path in dowels)


def test_a_carried_beam_lies_inside_its_carrier_and_is_hung(tmp_path):
    design = designed(tmp_path, beams='{along="S-T",section_cm="25x50",carried=true,secondary=true}')
    assert failures(design) == []
    carried = design.project.frame.spans["P1-S-T"][0].name
    lowest = [min(path[:, 2].min() for path in paths(design, host)) for host in ("P1-A", carried)]
    assert lowest[0] + 14 <= lowest[1]
    assert any(check.rule == "beam.hangers" and check.demand.value > 0 for check in design.checks)


def test_a_line_longer_than_the_stock_is_lapped_clear_of_the_joints(tmp_path):
    design = designed(tmp_path, length=11.8, beams='{along="A:B",section_cm="30x60"}')
    assert failures(design) == []
    assert max(bars.shape.length for bars in design.cage.bars) <= 12_000
    zones = design.zones["P1-A"]
    assert zones.laps
    assert all(end <= low or high <= start for start, end in zones.laps for low, high in zones.critical)


def test_bars_that_find_no_room_fail_and_clash_with_nothing(tmp_path):
    design = designed(tmp_path, columns='{at="A1",section_cm="25x25"}', beams='{along=["A","1"],section_cm="25x35"}')
    rules = {rule for _, rule in failures(design)}
    assert "joint.anchorage" in rules
    assert "cage.clash" not in rules


def test_crossing_beams_take_the_two_outer_levels(tmp_path):
    design = designed(tmp_path)
    highest = [
        max(path[np.abs(np.diff(path[:, 0])).argmax(), 2] for path in paths(design, host)) for host in ("P1-A", "P1-2")
    ]
    assert 3400 - 55 <= highest[0] <= 3400 - 30 - 8 - 7
    assert 14 <= highest[0] - highest[1] <= 32
    assert all(round(bars.shape.length) % 50 == 0 for bars in design.cage.bars if bars.role == "main")
