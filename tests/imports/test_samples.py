"""Public files that other programs wrote. Not all have a licence, so the project holds none of them."""

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest

import rcdraw
from imports.outcome import Outcome, refusal, tally
from places import MODELS, needs_models

pytestmark = needs_models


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
    done = Outcome(MODELS / name, tmp_path)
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
    message = refusal(MODELS / name, tmp_path)
    assert [reason for reason in reasons if reason not in message] == []


def test_the_grid_frame_goes_from_import_to_bars_inside_their_hosts(tmp_path):
    """One bay of it, for speed. Its hosts are 30x30 columns and 20x20 beams."""
    done = Outcome(MODELS / "ifc" / "bsi_grid_frame.ifc", tmp_path)
    assert done.keys["columns"] == [{"at": "E1:A5", "section_cm": "30x30"}]
    assert done.keys["beams"] == [{"along": ["1:5", "E:A"], "section_cm": "20x20"}]
    bay = {"columns[1].at": "E2:D3", "beams[1].along": ["2:3", "E:D"], "cover_mm": 20}
    rcdraw.write(rcdraw.design(done.completed(bay)), tmp_path / "out", only="ifc")
    model = ifcopenshell.open(tmp_path / "out" / "merged.ifc")
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    boxes = [((x - 0.15, y - 0.15, -1.5), (x + 0.15, y + 0.15, 2.8)) for x in (-14, -10) for y in (8, 10)]
    boxes += [((-14, y - 0.1, 2.6), (-10, y + 0.1, 2.8)) for y in (8, 10)]
    boxes += [((x - 0.1, 8, 2.6), (x + 0.1, 10, 2.8)) for x in (-14, -10)]
    low, high = np.array(boxes).swapaxes(0, 1)
    bars = model.by_type("IfcReinforcingBar")
    assert len(bars) > 100
    for bar in bars[::25]:
        shape = ifcopenshell.geom.create_shape(settings, bar)
        points = np.reshape(shape.geometry.verts, (-1, 1, 3))
        inside = ((low < points) & (points < high)).all(axis=2).any(axis=1)
        assert (inside | (points[:, 0, 2] < 0)).all(), bar.Name
    hosts = {relation.RelatingProduct.GlobalId for relation in model.by_type("IfcRelAssignsToProduct")}
    assert hosts == {
        done.keys["source"]["ids"][name]
        for name in ("P1-E2", "P1-E3", "P1-D2", "P1-D3", "P1-E2-D2", "P1-E3-D3", "P1-E2-E3", "P1-D2-D3")
    }
