"""Walls of many kinds go from their forces to a cage that passes."""

import numpy as np
import pytest

import rcdraw
from rcdraw.sheets.composer import compose
from rcdraw.sheets.primitives import Text, plain
from rcdraw_design.errors import InputError
from sheets.rules import faults
from walls.projects import designed, failing, found, load, steel_of, wall_text

UPPER = '[[walls]]\nalong = "A1-A2"\nstoreys = "P2"\n'
SQUAT = {"length": 5.0, "heights": (3.2,), "shear": 700, "weight": 600, "code": "ntc2008"}
STEPPED = {"more": UPPER + 'thickness_cm = 25\nflush = "+y"'}
FRAMED = """format = 1
ductility = "B"
concrete = "C28/35"
cover_mm = 30
[seismic]
slv = { ag_g = 0.13, F0 = 2.45, tc_star_s = 0.30 }
sld = { ag_g = 0.052, F0 = 2.50, tc_star_s = 0.27 }
soil = "B"
[grid]
x_m = { 1 = 0.0, 2 = 4.8 }
y_m = { A = 0.0, B = 4.5, C = 7.0 }
[storeys]
P1 = { level_m = 3.4 }
P2 = { level_m = 6.6 }
[[walls]]
along = ["B1-C1", "B2-C2"]
thickness_cm = 30
extend_cm = [20, 20]
[[columns]]
at = "A1:A2"
section_cm = "45x45"
[[beams]]
along = ["A:C", "1:2"]
section_cm = "30x50"
[[floors]]
G1_kN_m2 = 3.0
G2_kN_m2 = 2.0
Q_kN_m2 = 2.0
category = "A"
span = "y"
"""


def roles(design):
    return {bars.role for bars in design.cage.bars}


@pytest.mark.parametrize("code", ["ntc2018", "ntc2008"])
@pytest.mark.parametrize("ductility", ["A", "B"])
def test_a_slender_wall_in_each_edition_and_class(code, ductility):
    design = designed(code=code, ductility=ductility, shear=600, thickness=35)
    assert design.passed
    assert roles(design) == {"main", "stirrup", "tie", "horizontal", "cap"}
    assert found(design, "wall.bending").ratio > 0.75
    lower, upper = steel_of(design).lifts
    assert upper.edge_steel(0) <= lower.edge_steel(0) == lower.edge_steel(1)


def test_a_squat_wall_gets_inclined_bars_for_half_its_shear():
    design = designed(**SQUAT)
    assert design.passed
    check = found(design, "wall.inclined")
    assert check.demand.value == pytest.approx(1.5 * 700e3 / 2)
    assert check.ratio > 0.7
    assert min(bar.high[0] for bar in steel_of(design).placed.inclined) >= 1600


def test_inclined_bars_come_only_when_the_web_cannot_stop_the_sliding():
    options = {"length": 3.0, "heights": (3.1, 3.1), "shear": 1100, "weight": 50, "code": "ntc2008"}
    assert "inclined" not in roles(designed(**options))
    thin_web = designed(**options, web_diameters_mm=[8], wall_diameters_mm=[24], concrete="C20/25")
    assert "wall.sliding" not in failing(thin_web)
    assert "inclined" in roles(thin_web)


@pytest.mark.parametrize(
    "options",
    [
        pytest.param(STEPPED, id="thinner, with one face flush"),
        pytest.param({"more": UPPER + "extend_cm = [0, -60]"}, id="shorter"),
        pytest.param({"thickness": 20, "shear": 200}, id="thin"),
        pytest.param({"thickness": 50, "across": 120}, id="thick, and bent out of plane"),
        pytest.param(
            {"heights": (9.0,), "thickness": 45, "length": 2.0, "shear": 150, "stock_m": 6}, id="a tall storey"
        ),
        pytest.param({"length": 6.5, "heights": (3.0,), "code": "ntc2008", "stock_m": 6}, id="longer than the stock"),
    ],
)
def test_awkward_walls(options):
    assert not failing(designed(**options))


def test_a_secondary_wall_has_no_critical_zone_and_no_shear_factor():
    design = designed(more="secondary = true")
    assert design.passed
    assert design.zones["A1-A2"].critical == ()
    assert found(design, "wall.shear.steel").demand.value == pytest.approx(300e3)
    assert not {"wall.sliding", "wall.confinement", "wall.axial"} & {check.rule for check in design.checks}


@pytest.mark.parametrize(
    ("options", "rule", "thickness"),
    [
        ({"weight": 3200, "shear": 100}, "wall.axial", 350),
        ({"thickness": 20, "heights": (4.6,), "length": 2.0, "shear": 50}, "wall.thickness", 230),
    ],
)
def test_a_wall_that_is_too_thin_names_its_thickness(options, rule, thickness):
    assert found(designed(**options), rule).cure.values == {"size": thickness}


def test_beams_frame_into_the_ends_and_the_faces():
    design = rcdraw.design(load(FRAMED))
    assert not failing(design)
    steel = steel_of(design)
    assert steel.demand.critical_height == 2900
    for links in steel.placed.edges:
        assert np.diff(links.between(2800, 3500).x).max() <= 150


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (SQUAT, ("in an X", "U-bars")),
        (STEPPED, ("critical height 300", "Section B-B", "Edge, section", "lap ")),
    ],
)
def test_sheets_show_every_mark_and_keep_their_texts_clear(options, said):
    design = designed(**options, language="en")
    sheets = [sheet for sheet in compose(design) if "A1-A2" in sheet.title]
    assert not [fault for sheet in sheets for fault in faults(sheet)]
    texts = [part for sheet in sheets for part in plain(sheet.items) if isinstance(part, Text)]
    assert {text.text for text in texts if text.pen == "mark"} >= {str(mark) for mark in design.cage.marks.values()}
    assert all(any(words in text.text for text in texts) for words in said)


GRID = "x_m = { 1 = 0.0, 2 = 3.0, 3 = 4.2, 4 = 7.2 }\ny_m = { A = 0.0, B = 3.0 }"


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ('[[walls]]\nalong = "A2-B2"\nthickness_cm = 30', "Flanged walls and cores are not designed"),
        ('[[walls]]\nalong = "A2-A4"\nthickness_cm = 30', "Enter them as one wall"),
        ('[[walls]]\nalong = "B2-B3"\nthickness_cm = 30', "enter it as a column"),
        (
            '[[walls]]\nalong = "A3-A4"\nthickness_cm = 30\n[[beams]]\nalong = "A2-A3"\nsection_cm = "30x60"',
            "Coupling beams are not designed",
        ),
        (
            '[[walls]]\nalong = "B2-B3"\nstoreys = "P2"\nthickness_cm = 20\n[[columns]]\nat = ["B1", "B4"]\n'
            'storeys = "P1"\nsection_cm = "40x40"\n[[beams]]\nalong = "B1-B4"\nstoreys = "P1"\nsection_cm = "40x60"',
            "stands on beam",
        ),
    ],
)
def test_what_is_refused(more, said):
    with pytest.raises(InputError, match=said):
        load(wall_text(more=more).replace("x_m = { 1 = 0.0, 2 = 3.0 }", GRID))
