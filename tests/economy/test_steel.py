"""Whole designs, weighed from their cages and passed by the checker."""

import itertools

import numpy as np
import pytest

import rcdraw
from checks.projects import found, project
from places import SAMPLES
from rcdraw import pipeline
from rcdraw_design.choosing.economy import PRICES
from topology.members import beam

# The published bars, mended as lightly as the rules allow. The columns keep their number of bars, spread round
# all four sides, and get the ties that they lack; hoops and stirrups are closed up only where they fail.
MENDED = """
[bars]
P1-A = { top = ["5d22", "3d22", "5d22"], stirrups = ["d10/10", "auto", "d10/10"] }
P2-A = { top = ["5d22", "3d22", "5d22"], bottom = "4d18", stirrups = ["d10/10", "auto", "d10/10"] }
P3-A = { bottom = "3d18", stirrups = ["d10/10", "auto", "d10/10"] }
P1-A1-A2 = { bottom = ["5d18", "4d18", "4d18"] }
P1-A2-A3 = { bottom = "4d18" }
P3-A1-A2 = { top = ["4d18", "3d18", "5d18"] }
P3-A2-A3 = { top = ["5d18", "3d18", "4d18"] }
"""
COLUMNS = {"A1": (10, 12, 8), "A2": (14, 20, 14), "A3": (10, 12, 8)}


def mass(design):
    return sum(bars.count * bars.shape.mass for bars in design.cage.bars)


def frame(**settings):
    return rcdraw.design(rcdraw.load(SAMPLES / "frame.toml", settings))


def test_the_published_frame_takes_five_percent_less_steel_than_its_own_bars_mended(tmp_path):
    text = (SAMPLES / "frame-opcm.toml").read_text(encoding="utf-8").partition("[bars]")[0]
    (tmp_path / "frame-forces.csv").write_bytes((SAMPLES / "frame-forces.csv").read_bytes())
    columns = (f'P{n}-{name} = {{ bars = "{c}d18" }}' for name, own in COLUMNS.items() for n, c in enumerate(own, 1))
    (tmp_path / "ours.toml").write_text(text, encoding="utf-8")
    (tmp_path / "theirs.toml").write_text(text + MENDED + "\n".join(columns), encoding="utf-8")
    ours, theirs = (rcdraw.design(tmp_path / f"{name}.toml") for name in ("ours", "theirs"))
    assert ours.passed and theirs.passed
    assert mass(ours) <= 0.95 * mass(theirs)


@pytest.mark.parametrize("shear", [60, 95, 130])
def test_no_row_of_equal_bars_that_passes_the_checker_is_lighter(tmp_path, shear):
    text = (
        (SAMPLES / "beam.toml")
        .read_text(encoding="utf-8")
        .partition("SLU = {")[0]
        .replace(', QP = "quasi-permanent"', "")
    )
    text = f'prefer = "economy"\n{text}SLU = {{ Vz_kN = [{shear}, -{shear}], My_kNm = [0, 0] }}\n'
    path, designs = tmp_path / "beam.toml", []
    for pin in ("", *(f'[bars.P1-A]\nbottom = "{n}d{size}"' for n, size in itertools.product((2, 3, 4), (14, 16, 20)))):
        path.write_text(text + pin, encoding="utf-8")
        designs.append(rcdraw.design(path))
    ours, *rows = designs
    assert ours.passed and not all(row.passed for row in rows)
    assert mass(ours) <= min(mass(row) for row in rows if row.passed)


def test_economy_saves_steel_and_simplicity_saves_marks():
    thrifty, simple = frame(prefer="economy"), frame(prefer="simplicity")
    assert thrifty.passed and simple.passed
    assert mass(thrifty) < mass(simple)
    assert len(simple.cage.marks) < len(thrifty.cage.marks)


def test_only_the_allowed_pitches_and_diameters_are_used():
    design = frame(link_pitches_mm=[50, 100, 200], beam_diameters_mm=[14, 16], column_diameters_mm=[16, 20])
    assert design.passed
    for line in design.project.frame.lines:
        assert set(design.placed[line.name].diameters) <= {14, 16}
        for span in line.spans:
            gaps = np.diff(design.placed[line.name].links.between(*span.faces).x).round()
            # The two runs of a span meet with an odd gap, which may be shared between two.
            assert (~np.isin(gaps, (50, 100, 200))).sum() <= 2


def test_pitches_that_are_all_too_wide_fail_and_say_so():
    assert {"beam.critical_pitch", "column.critical_pitch"} <= {c.rule for c in frame(link_pitches_mm=[200]).failures}


def test_a_wall_keeps_to_its_pitches():
    design = rcdraw.design(rcdraw.load(SAMPLES / "wall.toml", {"wall_pitches_mm": [50, 100, 200]}))
    (wall,) = design.layout.walls.values()
    assert design.passed
    assert {pitch for lift in wall.lifts for pitch in (*lift.pitches, lift.pitch)} <= {50, 100, 200}
    assert {run.mesh.pitch for run in wall.runs} <= {100, 200}


def test_a_light_shear_gets_steeper_struts_and_a_shorter_shift():
    """Ø8 at the widest pitch of 300 mm is less than the 1.5·300 mm²/m of any beam. With d = 500 − 2·46 = 408 mm, that
    carries 0.9·408·0.45·391.3 = 64.7 kN at cot θ = 1, and so the 30·4.7/2 = 70.5 kN at the faces at cot θ = 1.09."""
    subject = project(
        [beam("B", (0, 0), (5000, 0))], {"U": {"B": {"qz": 30}}}, bearings=[((0, 0), 300), ((5000, 0), 300)]
    )
    design = pipeline.design(subject)
    assert design.passed
    assert design.layout.lines["LB"].demands[0].cot == pytest.approx(1.1)
    assert found(design, "B", "beam.least_links").ratio > 0.9


def test_the_price_of_a_hoop_with_two_ties():
    """1.6 m of Ø8 legs and three pairs of hooks of 208 mm weigh 0.878 kg; three pieces and nine bends cost 0.42."""
    assert PRICES["balance"].links(1600 * 50.27, 8, 2) == pytest.approx(1.298, abs=0.001)


@pytest.mark.parametrize(("span", "laps"), [(10_800, False), (11_600, True)])
def test_a_span_about_as_long_as_the_stock_is_lapped_only_if_it_must_be_and_clear_of_its_hooks(span, laps):
    members, bearings = [beam("B", (0, 0), (span, 0), 250, 700)], [((0, 0), 400), ((span, 0), 400)]
    design = pipeline.design(project(members, {"U": {"B": {"qz": 8}}}, bearings=bearings))
    assert design.passed
    assert bool(design.placed["LB"].laps) == laps
