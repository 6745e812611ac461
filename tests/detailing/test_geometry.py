"""Real geometry gets a cage that passes, and that is built as the manual says."""

import re

import numpy as np
import pytest

import rcdraw
from detailing.frames import BASE, crossing, designed, paths, place
from rcdraw_design.beams.demand import span_demands
from rcdraw_design.beams.laps import lapped
from rcdraw_design.beams.layout import Piece
from rcdraw_design.codes import edition
from rcdraw_design.model.context import Context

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
    design = designed(tmp_path, columns='{at="A1",section_cm="25x25"}', beams='{along=["A","1"],section_cm="25x30"}')
    rules = {rule for _, rule in failures(design)}
    assert "joint.anchorage" in rules
    assert "cage.clash" not in rules


def test_the_sizes_that_a_crowded_joint_names_do_cure_it(tmp_path):
    flat = '{{along="2",section_cm="50x{:g}"}}'
    crowded = designed(tmp_path, beams=flat.format(22))
    cures = [check.cure.values for check in crowded.failures if check.cure.key == "joint"]
    side, depth = (max(cure[key] for cure in cures) / 10 for key in ("size", "depth"))
    assert depth < 50, "it is the flat beam that lacks room, not the deep one"
    assert designed(tmp_path, f'{{at="A1:B3",section_cm="{side:g}x{side:g}"}}', flat.format(depth)).passed


def test_crossing_beams_take_the_two_outer_levels(tmp_path):
    design = designed(tmp_path)
    highest = [
        max(path[np.abs(np.diff(path[:, 0])).argmax(), 2] for path in paths(design, host)) for host in ("P1-A", "P1-2")
    ]
    assert 3400 - 55 <= highest[0] <= 3400 - 30 - 8 - 7
    assert 14 <= highest[0] - highest[1] <= 32
    assert all(round(bars.shape.length) % 50 == 0 for bars in design.cage.bars if bars.role == "main")


def test_top_and_bottom_laps_keep_apart_so_that_stirrups_can_be_hooked(tmp_path):
    """Thick bars in short spans: the latest lap that the stock allows would leave the next one no free place."""
    grid = "grid.x_m = { 1 = 0.0, 2 = 5.7, 3 = 11.2, 4 = 15.8, 5 = 21.9 }"
    text = re.sub(r"grid.x_m.*", grid, BASE.format(columns="", beams="", length=0))
    for old, new in (("A1:B3", "A1:B5"), ("45x45", "65x65"), ("30x50", "40x70"), ('"1:3"', '"1:5"')):
        text = text.replace(old, new)
    (tmp_path / "long.toml").write_text(text, encoding="utf-8")
    project = rcdraw.load(tmp_path / "long.toml")
    demands = span_demands(Context(edition(project.basis), project.frame, project.forces), project.frame.lines[0])
    pieces = [Piece(face, 0, 24, 0.0, z, -325.0, 22225.0, (0, 3)) for face, z in ((0, 2760.0), (1, 3340.0))]
    laps = [[(p.lap, p.end) for p in lapped(pieces, demands) if p.lap and p.face == face] for face in (0, 1)]
    assert all(laps)
    assert all(end < low or high < start for start, end in laps[0] for low, high in laps[1])
