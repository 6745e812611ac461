import tomllib

import pytest

import rcdraw
from places import SAMPLES

FRAME = [
    ('P1-A1-A9.top = "2d16"', "no member, beam line or stack has this name"),
    ('P1-A1-A2.tpo = "2d16"', "Did you mean top?"),
    ('P1-A1-A2.top = "2x16"', "is not a set of bars"),
    ('P1-A1-A2.top = "2d17"', "which are not made"),
    ('P1-A1-A2.top = "1d20"', "need two bars"),
    ('P1-A1-A2.top = ["2d16", "3d16"]', "Give one, or three"),
    ('P1-A1-A2.bars = "8d16"', "P1-A1-A2 is a beam"),
    ('P1-A1-A2.stirrups = "d8/100"', "no likely pitch"),
    ('P1-A1-A2.stirrups = "d8/10x3"', "cannot have 3 legs"),
    ('P1-A1-A2.stirrups = ["d10/10", "d8/20", "d10/10"]', "differ in pitch alone"),
    ("P1-A1-A2.zones_cm = [50, 50]", "have no links"),
    ('P1-A1-A2 = { stirrups = "d8/10", zones_cm = [250, 250] }', "longer than the clear 415 cm"),
    ('P1-A1-A2.runs = [{ top = "2d16" }]', "belongs under [bars.P1-A]"),
    ('P1-A = { stirrups = "d10", link_room_mm = 8 }', "no room for links of 10 mm"),
    ('P1-A = { top = "2d16", runs = [{ top = "2d16" }] }', "already give this face"),
    ("P1-A.runs = [{ to_m = 2 }]", "either top or bottom"),
    ('P1-A.runs = [{ top = "2d16", to_m = 5.5 }]', "P1-A2-A3 has fewer than two top bars"),
    ('P1-A.runs = [{ top = "2d16", to_m = 550 }]', "runs from -0.25 to 9.75 m"),
    ('P1-A.runs = [{ top = "2d16", from_m = 3, to_m = 2 }]', "shorter than"),
    ('P1-A.runs = [{ top = "2d16", from_m = 4.45, to_m = 4.78 }]', "within a support"),
    ('P1-A.runs = [{ top = "3d16", across_mm = [-90, 90] }]', "3 different places"),
    ('P1-A.runs = [{ top = "2d16", across_mm = [50, 250] }]', "outside P1-A1-A2"),
    ('A1.bars = "4d20+4d16"', "mixes diameters"),
    ('A1.bars = "7d16"', "the same on opposite sides"),
    ('A1.bars = "90d20"', "do not fit side by side in 50x40"),
    ('A1 = { bars = "8d16", per_side = [4, 4] }', "this makes 12 bars"),
    ('A1 = { bars = "8d16", hoops = "d8/10x4" }', "too few bars for 4 by 4 legs"),
    ('A1 = { bars = "8d16", starters = "4d16" }', "each bar has one starter"),
    ("A1.rows_mm = [[240], [0]]", "beyond the corner bars"),
    ('A1.hoops = ["d8/10", "d8/20"]', "one value, or three"),
]
WALL = [
    ('P1-A1-A2.edges = "9d16"', "the same on both faces"),
    ('P1-A1-A2.edges = "10d16"\nP3-A1-A2.edges = "12d16"', "more or thicker bars than lower down"),
    ("P1-A1-A2.edge_cm = 100\nP2-A1-A2.edge_cm = 80", "share their edges"),
    ("A1-A2.edge_cm = 270", "do not suit a wall 550 cm long"),
    ('P1-A1-A2.web = "d10/20"\nP2-A1-A2.web = "d10/25"', "doubles once"),
    ('A1-A2 = { edges = "12d16", per_side = [2, 4] }', "places for 8 bars"),
    ("A1-A2.inclined_deg = 45", "no bars to give this slope"),
]


@pytest.mark.parametrize(("sample", "text", "said"), [("frame", *c) for c in FRAME] + [("wall", *c) for c in WALL])
def test_a_fault_is_told_once_with_its_key(sample, text, said):
    with pytest.raises(rcdraw.InputError) as error:
        rcdraw.load(SAMPLES / f"{sample}.toml", {"bars": tomllib.loads(text)})
    (problem,) = error.value.problems
    assert said in problem
    assert f"{sample}.toml: --set bars." in problem


def test_a_fault_names_its_line_and_hides_no_other(tmp_path):
    text = (SAMPLES / "beam.toml").read_text(encoding="utf-8")
    (tmp_path / "p.toml").write_text(f'{text}[bars.p1-a1-a2]\nBottom = "3d19"\n', encoding="utf-8")
    with pytest.raises(rcdraw.InputError) as error:
        rcdraw.load(tmp_path / "p.toml", {"cover_mm": 3})
    assert len(error.value.problems) == 2
    assert f"p.toml:{text.count(chr(10)) + 2}: bars.p1-a1-a2.bottom" in " ".join(error.value.problems)
