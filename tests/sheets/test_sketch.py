import pytest

from rcdraw.sheets.fonts import font, text_width, wrap
from rcdraw.sheets.primitives import Box, Text, bounds
from rcdraw.sheets.sheet import Placed, Sheet, View
from rcdraw.sheets.sketch import sketch
from rcdraw.sheets.style import cut_cm, level_text, standard_pens
from sheets.cages import bent, hoop, ring, tie
from sheets.rules import faults

# Outer legs by hand: a 90° bend of a Ø20 on its 140 mandrel adds 70 + 20, one of a Ø8 adds 16 + 8.
SHAPES = {
    "straight": (bent(16, [4500]), ["4500"]),
    "L": (bent(20, [310, 4410], [90]), ["400", "4500"]),
    "C": (bent(20, [110, 220, 8820, 310], [90, 90, 90]), ["200", "400", "400", "9000"]),
    "crank": (bent(20, [3000, 236, 1000], [5.7, -5.7]), ["1004", "245 (e=24)", "3004"]),
    "hoop": (hoop(250, 450), ["104", "250", "450"]),
    "tie": (tie(450), ["104", "104", "450"]),
    "ring": (ring(440), ["104", "Ø440"]),
    "trough": (bent(20, [500, 600, 2000], [-45, 45]), ["2037", "45°", "537", "675"]),
}


@pytest.mark.parametrize("size", [(60, 20), (42, 14)])
@pytest.mark.parametrize("name", SHAPES)
def test_a_sketch_gives_the_outer_legs_inside_its_box(name, size):
    shape, expected = SHAPES[name]
    box = Box(0, 0, *size).moved(30, 20)
    items = sketch(shape, box, "mm")
    assert sorted(item.text for item in items if isinstance(item, Text)) == expected
    assert box.holds(bounds(items))
    assert faults(Sheet("", "", "", (200, 100), 1, (Placed(View.of(items)),), standard_pens())) == []


def test_the_font_has_the_widths_of_arial_and_the_signs_we_print():
    from reportlab.pdfbase.pdfmetrics import getFont, stringWidth

    text = "12Ø8/10 L=152 più"
    assert stringWidth(text, font(), 10) == pytest.approx(stringWidth(text, "Helvetica", 10), rel=0.002)
    assert {ord(sign) for sign in "Ø³²°×±àèìòùαγρσω≤√"} <= set(getFont(font()).face.charToGlyph)


def test_wrapping_loses_nothing_and_breaks_a_word_only_if_it_must():
    lines = wrap("una parola\nlunghissimalunghissimalunghissima e poi altre", 2, 25)
    assert lines[0] == "una parola"
    assert "".join(lines).replace(" ", "") == "unaparolalunghissimalunghissimalunghissimaepoialtre"
    assert max(text_width(line, 2) for line in lines) <= 25


def test_figures():
    assert [cut_cm(length) for length in (1556.5, 4500.0, 4500.4, 4501.0)] == [156, 450, 450, 451]
    assert [level_text(level) for level in (3200, -0.2, -1500)] == ["+3.20", "±0.00", "-1.50"]
