import numpy as np
import pytest
from pytest import approx

import rcdraw
from checks.projects import failing
from manual.pages import examples
from pinned.own_bars import at_head, cut, face, links, pinned, placed
from places import SAMPLES
from rcdraw.pipeline import verify
from rcdraw.text.wording import cure_text, place_text, rule_text

PARTLY = """
P1-A1-A2 = { top = ["3d20+2d18", "2d20", "3d20+3d18"], stirrups = ["Ø10/8", "Ø10/17", "Ø10/9"], zones_cm = [80, 120] }
P2-A2-A3 = { bottom = ["auto", "2d16+1d12", "auto"], stirrups = "d10" }
P3-A = { top = "4d16" }
P3-A1 = { bars = "10d16", per_side = [4, 3], hoops = "d10/10", joint = "5d10" }
"""


def test_pinned_faces_are_kept_section_by_section():
    design = pinned(PARTLY)
    assert face(design, "P1-A1-A2", top=True) == [{20: 3, 18: 2}, {20: 2}, {20: 3, 18: 3}]
    assert face(design, "P2-A2-A3", top=False)[1] == {16: 2, 12: 1}
    assert face(design, "P3-A1-A2", top=True) == face(design, "P3-A2-A3", top=True) == [{16: 4}] * 3


def test_what_is_left_open_is_designed_to_pass():
    design = pinned(PARTLY)
    assert not {rule for _, rule in failing(design) if rule.startswith(("cage.", "column."))}
    # The pinned bars of 20 mm go on into P1-A2-A3, through a column that is too shallow for them.
    assert {rule for member, rule in failing(design) if member in ("P1-A2-A3", "P2-A1-A2")} == {"joint.bar_size"}


def test_pinned_stirrups_have_their_pitches_and_zones():
    sets, (start, end) = links(pinned(PARTLY), "P1-A1-A2")
    gaps, middles = np.diff(sets.x), (sets.x[1:] + sets.x[:-1]) / 2
    assert {kind.diameter for kind in sets.sets} == {10}
    assert gaps[middles < start + 800] == approx(80)
    assert gaps[middles > end - 1200] == approx(90)
    assert np.median(gaps[(middles > start + 900) & (middles < end - 1300)]) == gaps.max() == approx(170)
    assert {kind.diameter for kind in links(pinned(PARTLY), "P2-A2-A3")[0].sets} == {10}


def test_a_pinned_column_has_its_bars_hoops_and_joint():
    design = pinned(PARTLY)
    bars, stack, index = placed(design, "P3-A1")
    lift = stack.lifts[index]
    assert at_head(design, "P3-A1") == {16: 10}
    assert cut(bars, lift.soffit - 5, lambda points: points[:, 1] > 130) == {16: 4}
    assert np.diff(bars.links.between(lift.upright.bottom, lift.soffit).x).max() == approx(100)
    assert [kind.diameter for kind in bars.links.between(lift.soffit, lift.upright.top).sets] == [10] * 5


def test_the_checker_finds_the_same_without_the_pins():
    design = pinned(PARTLY)
    own = [(c.member, c.rule, c.place, c.ratio) for c in design.checks if c.rule != "cage.pinned"]
    plain = verify(rcdraw.load(SAMPLES / "frame.toml"), design.cage)
    assert own == [(c.member, c.rule, c.place, c.ratio) for c in plain.checks]


COLUMN = 'A1 = { bars = "8d18" }\n'
HEAVY = 'P2-A = { top = "8d20", bottom = "6d20" }\n'


def test_more_steel_in_a_beam_makes_a_pinned_column_fail_and_a_free_one_grow():
    assert ("P2-A1", "column.strong_column") not in failing(pinned(COLUMN))
    design = pinned(COLUMN + HEAVY)
    (check,) = (c for c in design.failures if (c.member, c.rule) == ("P2-A1", "column.strong_column"))
    # 1.3·As·fyd·z, with a lever arm of 0.33 to 0.40 m for two layers.
    assert 0.33 < check.demand.value / (1.3 * 8 * 314 * 391.3e3) < 0.40
    assert "take steel out of the beams" in cure_text(check, "en")
    assert at_head(design, "P2-A1") == {18: 8}
    assert ("P2-A3", "column.strong_column") not in failing(design)
    light, heavy = (sum(n * d**2 for d, n in at_head(own, "P2-A3").items()) for own in (pinned(COLUMN), design))
    assert heavy > light


def test_too_little_steel_fails_by_the_amount_worked_out_by_hand():
    design = pinned('P1-A.bottom = "2d12"', "beam")
    check = next(c for c in design.failures if c.rule == "beam.bending" and "span" in c.place)
    assert face(design, "P1-A1-A2", top=False)[1][12] >= 2
    assert check.demand.value >= 40 * 5**2 / 8 * 1e6 - 1
    assert check.ratio > 125e6 / (4 * 113 * 391.3 * 460)


def test_bars_that_find_no_room_are_reported():
    design = pinned('P1-A1-A2.bottom = "14d20"', "beam")
    check = next(c for c in design.failures if c.rule == "cage.pinned")
    # 30 cm hold five bars of 20 mm at most, in each of two layers.
    assert check.demand.value == 14
    assert check.capacity.value == face(design, "P1-A1-A2", top=False)[1][20] <= 10
    assert all(rule_text(check, language) and place_text(check, language) for language in ("it", "en"))


@pytest.mark.parametrize(("places", "rule"), [("[-90, 0, 10]", "cage.clash"), ("[-135, 0, 135]", "cage.cover")])
def test_bars_in_impossible_places_are_reported(places, rule):
    design = pinned(f'P1-A.runs = [{{ bottom = "3d20", across_mm = {places} }}]', "beam")
    assert ("P1-A1-A2", rule) in failing(design)


def test_runs_side_bars_and_legs():
    text = """
    P1-A.runs = [{ bottom = "4d16" }, { bottom = "2d18", from_m = 1.0, to_m = 4.0 }]
    P1-A1-A2 = { sides = "2d14", stirrups = "d8/10x4" }
    """
    design = pinned(text, "beam", **{"beams[1].section_cm": "50x60"})
    bars, *_ = placed(design, "P1-A1-A2")
    assert bars.extents[bars.diameters == 18] == approx(np.array([[1000, 4000]] * 2), abs=50)
    assert cut(bars, 2500, lambda points: np.abs(points[:, 1] - 2700) < 150) == {14: 4}
    assert bars.links.legs(1) == approx(4 * 50.27, rel=1e-3)
    assert not {rule for _, rule in failing(design) if rule.startswith("cage.")}


def test_a_wall_keeps_its_pins_and_the_rest_is_designed():
    text = """
    P1-A1-A2 = { edges = "24d24", hoops = "d10/10", horizontal = "d12/20", web = "d14/20" }
    P5-A1-A2 = { edges = "16d16" }
    """
    design = pinned(text, "wall")
    bars, *_ = placed(design, "P1-A1-A2")
    assert cut(bars, 2500, lambda points: points[:, 1] > 0)[24] == 24
    assert cut(bars, 15500, lambda points: points[:, 1] > 0)[16] == 16
    assert np.diff(bars.edges[0].between(0, 3000).x) == approx(100)
    assert {kind.diameter for kind in bars.edges[0].between(0, 3000).sets} == {10}
    assert np.diff(
        sorted({round(bar.level) for bar in bars.horizontals if 0 < bar.level < 3000 and bar.y > 0})
    ) == approx(200)
    assert set(cut(bars, 2500)) == {14, 24}
    assert not {rule for _, rule in failing(design) if rule.startswith("cage.") or rule == "wall.bending"}


def test_the_published_frame_shows_its_two_slips():
    design = pinned(sample="frame-opcm")
    found = {(c.member, c.rule, c.place): c for c in design.failures}
    pitch = next(c for c in design.failures if c.rule == "beam.critical_pitch")
    assert (pitch.member, pitch.demand.value, pitch.capacity.value) == ("P3-A1-A2", 150, approx(108, abs=1))
    assert pitch.at < 1200
    for joint in ("P1-A2", "P2-A2", "P3-A2"):
        # The lecture's own rule allows 41 mm, where it has 80.
        assert found[joint, "joint.least_hoops", "y"].ratio == approx(80 / 41, rel=0.12)
    assert not {rule for _, rule in failing(design) if rule.startswith("cage.")}
    assert face(design, "P1-A1-A2", top=True) == [{22: 5}, {22: 3}, {22: 5}]
    assert [cut(placed(design, "P1-A2")[0], level) for level in (300, 4300, 8300)] == [{18: 14}, {18: 20}, {18: 14}]


def test_bars_given_for_one_code_are_checked_under_another():
    design = pinned(sample="frame-opcm", code="dm1996")
    assert face(design, "P3-A1-A2", top=True) == [{18: 4}, {18: 3}, {18: 5}]
    assert not {rule for _, rule in failing(design)} & {"beam.critical_pitch", "joint.least_hoops"}


def test_the_examples_of_the_manual_load(tmp_path):
    text = (SAMPLES / "frame.toml").read_text(encoding="utf-8") + "".join(examples("own-bars.md", "toml"))
    (tmp_path / "p.toml").write_text(text, encoding="utf-8")
    pins = rcdraw.load(tmp_path / "p.toml", {"forces.table": str(SAMPLES / "frame-forces.csv")}).pins
    assert pins.column("P3-A2").diameter == 18
    assert pins.column("P1-A2").joint.pitch == 70
    assert len(pins.runs["P2-A"]) == 3
