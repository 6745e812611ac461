"""Real files of other programs. The counts are those of the SOURCES.md beside them."""

import re
from collections import Counter

import openpyxl
import pytest

import rcdraw
from imports.outcome import ROOT, Outcome, refusal
from imports.test_lone import steel_at
from rcdraw_design.forces import MY, VZ, N

SAMPLES = ROOT.parent / "shared" / "formats" / "samples"
pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the sample files are not here")
TONF = 9806.65


def tally(done, *classes):
    """For each class, how many elements it has and how many of them are imported."""
    return [
        (
            len(own := [row for row in done.elements if re.fullmatch(kind, row["class"])]),
            sum(bool(row["members"]) for row in own),
        )
        for kind in classes
    ]


@pytest.mark.parametrize(
    ("name", "counts", "reasons"),
    [
        ("ifc/bsi_grid_frame.ifc", {"IfcColumn": (25, 25), "IfcBeam": (10, 10)}, {}),
        (
            "ifc/revit2021_mixed_structure.ifc",
            {"IfcColumn": (42, 12), "IfcBeam": (43, 0), "IfcWall.*": (17, 1), "IfcSlab": (9, 0)},
            {"Steel": 73, "it joins": 15, "no support": 1},
        ),
        (
            "ifc/archicad16_columns_walls.ifc",
            {"IfcColumn": (8, 8), "IfcWall.*": (8, 0), "IfcSlab": (4, 0)},
            {"opening": 2, "joins another wall": 6},
        ),
        ("ifc/sofistik_basement.ifc", {"IfcBeam": (1, 1), "IfcWall": (8, 0), "IfcSlab": (1, 0)}, {"joins another": 7}),
        ("ifc/allplan2016_crane_foundation.ifc", {"IfcColumn": (2, 2), "IfcFooting": (1, 0)}, {"foundation": 1}),
        (
            "saf/house_220.xlsx",
            {"StructuralCurveMember": (42, 1), "StructuralSurfaceMember": (11, 0)},
            {"its material is": 29},
        ),
        (
            "csi/etabs22_small_complete.xlsx",
            {"Beam": (1, 0), "Column": (2, 0), "Pier": (3, 1), "Spandrel": (1, 0)},
            {"assigns no section": 3, "not one plain wall": 2},
        ),
        ("csi/sap2000_v19_model.xlsx", {"Frame": (276, 49)}, {"steel": 224, "it slopes": 3}),
    ],
)
def test_files_that_import(tmp_path, name, counts, reasons):
    done = Outcome(SAMPLES / name, tmp_path)
    assert tally(done, *counts) == list(counts.values())
    assert {text: sum(text in row["left_out"] for row in done.elements) for text in reasons} == reasons


@pytest.mark.parametrize(
    ("name", "reasons"),
    [
        ("ifc/bsi_reinforcing_assembly.ifc", ["1 IfcBeam: it has no support"]),
        ("ifc/revit2022_house.ifc", ["19 IfcBeam: it is thinner than 10 cm", "57 IfcSlab", "Tijolo"]),
        ("ifc/allplan2014_walls_rebar.ifc", ["4 IfcWallStandardCase: it joins another wall", "1 IfcFooting"]),
        ("ifc/allplan2018_two_stirrups.ifc", ["It has no elements"]),
        ("saf/sofistik_t_beam.xlsx", ["1 StructuralCurveMember: it has no support", "2 StructuralSurfaceMember"]),
        ("saf/karamba_truss_forces.xlsx", ["25 StructuralCurveMember: its material is steel"]),
        ("csi/sap2000_v23_frame.$2k", ["58 Frame: its material is steel"]),
        ("bvbs/bridge_crossbeam.abs", ["BVBS"]),
    ],
)
def test_files_that_are_refused(tmp_path, name, reasons):
    message = refusal(SAMPLES / name, tmp_path)
    assert [reason for reason in reasons if reason not in message] == []


def test_the_etabs_building_hogs_where_the_file_says_and_gets_its_steel_on_top(tmp_path):
    path = SAMPLES / "csi" / "etabs22_building_forces.xlsx"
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
    only = {"lone": {name: done.keys["lone"][name] | {"secondary": True}}, "beam_diameters_mm": [12]}
    design = rcdraw.design(done.completed(only))
    top, bottom = steel_at(design, name, 50)
    assert top > -values[..., MY].min() / (391 * 660) > bottom
    assert not [check for check in design.failures if check.rule == "beam.bending"]
