"""What cannot be analysed is refused by name."""

import pytest

from analysis.models import SITE, box, floor, project, refusal, solved, storeys
from rcdraw_design.analysis.loading import Stiffness
from rcdraw_design.errors import InputError

BOX = "grid.x_m.7 = 12\ngrid.x_m.8 = 16\ngrid.y_m.Z = -2\n" + box(2) + floor(6)
COLUMNS = '[[columns]]\nat = {}\nsection_cm = "40x40"\n'
BEAM = '[[beams]]\nalong = "{}"\nsection_cm = "30x50"\n'


def test_a_beam_that_tips_over_its_only_bearing_is_a_mechanism():
    text = f"""
grid.x_m = {{ 1 = 0, 2 = 3, 3 = 5 }}
{storeys(1)}
bearings = [{{ at = "A2", width_cm = 30 }}]
beams = [{{ along = "A1-A3", section_cm = "30x50" }}]
line_loads = [{{ along = "A", G2_kN_m = 10 }}]
"""
    assert "P1-A1-A2 and P1-A2-A3 rests only on a bearing" in refusal(text, site="")


def test_the_solver_names_the_members_of_a_mechanism():
    """Without any torsional stiffness, a beam lets the column that stands on it fall over."""
    text = f"""
grid.x_m = {{ 1 = 0, 2 = 3, 3 = 6 }}
{storeys(2)}
columns = [
  {{ at = ["A1", "A3"], storeys = "P1", section_cm = "40x40" }},
  {{ at = "A2", storeys = "P2", section_cm = "30x30" }},
]
beams = [{{ along = "A", storeys = "P1", section_cm = "30x50" }}]
"""
    subject = project(text)
    with pytest.raises(InputError, match="mechanism: nothing holds P2-A2 in place"):
        solved(subject, stiffness=Stiffness(torsion=0.0))


def test_a_column_that_no_beam_reaches():
    text = BOX + COLUMNS.format('"Z7"')
    assert "No beam reaches column Z7 (P1-Z7, P2-Z7)" in refusal(text)


def test_a_frame_that_stands_apart():
    message = refusal(BOX + COLUMNS.format('["Z7", "Z8"]') + BEAM.format("Z7-Z8"))
    assert "P1-Z7-Z8, P1-Z7, P1-Z8: not connected to the rest of floor P1" in message


def test_a_floor_that_was_forgotten():
    message = refusal(box(2, xs=(0, 6, 10)) + floor(6, more='storeys = "P1"'))
    assert "In storey P2 the panel around" in message
    assert "and 1 more have no floor load" in message
    assert "no floor load" in refusal(box())


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (floor(6, more='at = "Z1:A2"'), "floors[2]: beams and walls enclose no panel there"),
        (floor(6, more='at = "Z7:A8"\nbalcony = true'), "floors[2]: in storey P1, no beam or wall carries its joists"),
        (floor(6, span='"x"', more='at = "Z1:A2"\nbalcony = true'), "no beam or wall carries its joists"),
        (floor(6, more="balcony = true"), "a balcony needs its corners"),
        (floor(6, more='at = "A1:A2"'), "A1:A2 encloses no area"),
        (floor(600), "600 is not between 0 and 100 kN/m²"),
        ('[[line_loads]]\nalong = "Z"\nG2_kN_m = 5', "line_loads[1]: there is no beam along that line"),
        ('[[line_loads]]\nalong = "A1-A7"\nG2_kN_m = 5', "lie under 6.00 m of its 12.00 m"),
        ('[[line_loads]]\nalong = "A"\nQ_kN_m = 5', "a variable load needs its category"),
        ('[[point_loads]]\nat = "Z7"\nG2_kN = 5', "point_loads[1]: storey P1 has no member at"),
        ('[combinations]\nSLU = "uls"', "this is for given forces"),
    ],
)
def test_loads_that_cannot_be_placed(more, message):
    assert message in refusal(BOX + more)


@pytest.mark.parametrize(
    ("site", "message"),
    [
        ("", "this table is missing. Add it, with slv, sld and soil"),
        (SITE.replace('seismic.soil = "A"', ""), "seismic.soil: this key is missing"),
        (SITE.replace("0.05", "0.3"), "ag_g must rise"),
        (SITE.replace("0.2", "1.96"), "1.96 is not between 0.005 and 0.8 g"),
        (SITE + 'seismic.method = "static"\n', "the static method needs regular_in_height"),
        (SITE + "seismic.period_s = 0.5\n", "this is for given forces"),
        (SITE + "seismic.q = 3.0\nseismic.q0 = 2.0\n", "q cannot exceed q0"),
    ],
)
def test_a_site_that_cannot_be_used(site, message):
    assert message in refusal(BOX, site)
