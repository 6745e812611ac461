import math

import pytest

import rcdraw

BEAM = """
format = 1
concrete = "C25/30"
cover_mm = 30
grid.x_m = { 1 = 0.0, 2 = 5.0 }
storeys.P1.level_m = 3.0
bearings = [{ at = "A1:A2", width_cm = 30 }]
beams = [{ along = "A", section_cm = "30x50" }]
combinations.SLU = "uls"
forces.members.P1-A1-A2.SLU = { Vz_kN = [100, -100], My_kNm = [0, 0] }
"""


def load(tmp_path, text):
    (tmp_path / "p.toml").write_text(text)
    return rcdraw.load(tmp_path / "p.toml")


def test_the_source_model_is_named_placed_and_linked(tmp_path):
    keys = 'model = "in/a.ifc"\norigin_m = [500000, 2, -1.5]\nangle_deg = 30\nids = { p1-a1-a2 = "x", gone = ["y"] }'
    source = load(tmp_path, f"{BEAM}[source]\n{keys}").source
    assert source.path == tmp_path / "in" / "a.ifc"
    assert source.origin == (5e8, 2000, -1500)
    assert source.angle == pytest.approx(math.pi / 6)
    assert source.ids == {"P1-A1-A2": ("x",)}


def test_a_typed_project_has_no_source(tmp_path):
    assert load(tmp_path, BEAM).source is None
