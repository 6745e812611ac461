"""The forces of a real building, without its coordinates."""

from collections import Counter

import openpyxl
import pytest

import rcdraw
from imports.lone import steel_at
from imports.outcome import Outcome, tally
from places import MODELS, needs_models
from rcdraw_design.model.forces import MY, VZ, N

pytestmark = needs_models
TONF = 9806.65


def test_the_etabs_building_hogs_where_the_file_says_and_gets_its_steel_on_top(tmp_path):
    path = MODELS / "csi" / "etabs22_building_forces.xlsx"
    done = Outcome(path, tmp_path)
    assert tally(done, "Beam", "Column", "Pier") == [(37, 36), (30, 26), (36, 35)]
    assert Counter(done.keys["combinations"].values()) == {"? uls": 2, "? seismic": 4}
    project = done.completed({"seismic.system": "dual-wall"})
    assert len(project.forces.combinations) == 2 + 4 * 8

    # A cantilever of 20x70 that the file hogs by 7.4 tonf·m at its root and never sags.
    name = "Cielo_S01-B150"
    book = openpyxl.load_workbook(path, read_only=True)
    rows = [
        row for row in book["Element Forces - Beams"].iter_rows(values_only=True) if row[:2] == ("Cielo S01", "B150")
    ]
    book.close()
    *_, station, p, v2, _, _, _, m3 = rows[0][:13]
    assert (station, m3 < 0, v2 < 0) == (0, True, True)
    values = project.forces.members[name].values
    assert values[0, 0, [N, VZ, MY]] == pytest.approx([-p * TONF, -v2 * TONF, m3 * TONF * 1e3], abs=600)
    assert values[..., MY].min() == pytest.approx(min(row[12] for row in rows) * TONF * 1e3, abs=600)
    walls = [wall for wall in project.frame.structure.uprights if wall.kind == "wall"]
    assert all(project.forces.members[wall.name].values[0, 0, N] > 0 for wall in walls)

    table = tmp_path / "p-forces.csv"
    header, *lines = table.read_text().splitlines()
    table.write_text("\n".join([header, *(line for line in lines if line.startswith(name))]))
    # At its real depth the least steel would govern on both faces.
    only = {"lone": {name: done.keys["lone"][name] | {"section_cm": "25x35"}}}
    design = rcdraw.design(done.completed(only))
    top, bottom = steel_at(design, name, 50)
    assert top > max(-values[..., MY].min() / (391 * 310), bottom)
    assert not [check for check in design.failures if check.rule == "beam.bending"]
