import random
import shutil
import tomllib

import pytest

import rcdraw
from pinned.own_bars import at_head, cage_of, face, pinned
from places import SAMPLES
from rcdraw.cli import main
from rcdraw.own_bars.freeze import frozen


def small_building(seed):
    """With a column that steps; and by turns round columns, a flat beam and a cantilever."""
    pick = random.Random(seed).choice
    x, size = pick([4.5, 5.35, 6.2]), pick([45, 50])
    column = f"d{size + 10}" if seed % 3 == 0 else f"{size}x{size}"
    lower = f"d{size + 15}" if seed % 3 == 0 else f"{size + pick([5, 10])}x{size}"
    extra = ['along = "A", from = "2", to = "3", section_cm = "30x40"', 'along = "2", from = "A", section_cm = "65x30"']
    extra.append('along = "Z1-A1", section_cm = "30x35"')
    return f"""
    format = 1
    code = "{pick(["ntc2018", "ntc2008"])}"
    ductility = "B"
    concrete = "C32/40"
    cover_mm = {pick([25, 30, 33])}
    grid = {{ x_m = {{ 1 = 0, 2 = {x}, 3 = {x + 5.1} }}, y_m = {{ Z = -1.4, A = 0, B = {pick([4.1, 4.83])} }} }}
    storeys = {{ P1.level_m = 3.37, P2.level_m = 6.5 }}
    columns = [{{ at = "A1:B3", section_cm = "{column}" }}, {{ at = "A2", storeys = "P1", section_cm = "{lower}" }}]
    beams = [
      {{ along = ["A", "B"], section_cm = "30x50" }},
      {{ along = "1:3", from = "A", section_cm = "30x45" }},
      {{ {extra[seed % 3]} }},
    ]
    floors = [{{ at = "A1:B3", G1_kN_m2 = 3, G2_kN_m2 = 2, Q_kN_m2 = 2, category = "A", span = "y" }}]
    [seismic]
    slv = {{ ag_g = {pick([0.1, 0.15])}, F0 = 2.45, tc_star_s = 0.3 }}
    sld = {{ ag_g = 0.04, F0 = 2.5, tc_star_s = 0.27 }}
    soil = "B"
    regular_in_plan = true
    """


def comes_back(design):
    text = frozen(design)
    again = rcdraw.design(rcdraw.load(design.project.path, tomllib.loads(text)))
    assert cage_of(again) == cage_of(design)
    assert [(c.member, c.rule, c.place) for c in again.failures] == [
        (c.member, c.rule, c.place) for c in design.failures
    ]
    assert frozen(again) == text


@pytest.mark.parametrize("seed", range(3))
def test_a_frozen_building_gives_the_same_cage(seed, tmp_path):
    (tmp_path / "p.toml").write_text(small_building(seed), encoding="utf-8")
    comes_back(rcdraw.design(tmp_path / "p.toml"))


@pytest.mark.parametrize("sample", ["beam", "wall", "frame-opcm"])
def test_a_frozen_sample_gives_the_same_cage(sample):
    comes_back(pinned(sample=sample))


def test_a_loose_freeze_keeps_the_bars_of_each_section():
    design = pinned()
    text = frozen(design, loose=True)
    again = rcdraw.design(rcdraw.load(design.project.path, tomllib.loads(text)))
    assert "_mm" not in text
    for beam in design.project.frame.spans:
        assert [face(again, beam, top) for top in (True, False)] == [face(design, beam, top) for top in (True, False)]
    assert all(at_head(again, name) == at_head(design, name) for name in design.project.frame.lifts)


def run(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    return stop.value.code


def test_the_command_writes_a_project_that_keeps_its_bars_under_other_loads(tmp_path, capsys):
    project, target = shutil.copy(SAMPLES / "beam.toml", tmp_path), tmp_path / "beam-frozen.toml"
    assert run("freeze", project, "--set", "cover_mm=35", "--set", "bars.P1-A.bottom=4d20") == 0
    text = target.read_text(encoding="utf-8")
    assert text.startswith("# An edge beam")
    design = rcdraw.design(target)
    assert design.project.basis.cover == 35
    assert face(design, "P1-A1-A2", top=False)[1][20] == 4
    loaded = rcdraw.design(rcdraw.load(target, {"forces.members.P1-A1-A2.SLU.Vz_kN": [200, -200]}))
    assert "beam.bending" in {check.rule for check in loaded.failures}
    assert [b.count for b in loaded.cage.bars if b.role == "stirrup"] == [
        b.count for b in design.cage.bars if b.role == "stirrup"
    ]

    assert run("freeze", project) == run("freeze", project, "-o", tmp_path / "other" / "p.toml") == 2
    assert "--overwrite" in capsys.readouterr().err
    assert target.read_text(encoding="utf-8") == text
    assert run("freeze", target, "-o", target, "--overwrite") == 0
    assert tomllib.loads(target.read_text(encoding="utf-8")) == tomllib.loads(text)
