"""Notation, page flow, and the curves of the plots."""

import re
import string

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rcdraw.report.beam_plots import curves, stirrup_zones
from rcdraw.report.book import HEIGHT, Book
from rcdraw.report.equilibrium import resistance, stress
from rcdraw.report.families import BANDS, colour, family, telling
from rcdraw.report.figure import BAD, Figure
from rcdraw.report.notation import DOWN, UP, maths, substituted, width, wrapped
from rcdraw.report.subject import Subject
from rcdraw.report.table import Column, table
from rcdraw_design.checking.checks import Calc, Check
from rcdraw_symbols import words
from report.reading import designed


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("VRsd = 0.9·d·Asw/s·fyd·cotθ", "V_Rsd = 0.9·d·A_sw/s·f_yd·cotθ"),
        ("As,min = max(γRd; ΣMb,Rd)", "A_s,min = max(γ_Rd; ΣM_b,Rd)"),
        ("(Asw/s)min", "(A_sw/s)_min"),
        ("Δc + b·x^3/3", "Δc + b·x³/3"),
    ],
)
def test_subscripts(written, expected):
    assert maths(written).replace(DOWN, "_").replace(UP, "") == expected


def test_numbers_are_bracketed_where_a_calculator_needs_it():
    calc = Calc("y", 0.0, "{a}/{a} + {a}² − {b}", {"a": 101_230_103.0, "b": -2.5})
    assert substituted(calc) == "101.23·10⁶/(101.23·10⁶) + (101.23·10⁶)² − (−2.5)"


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.text("Wi·/-0 φ", max_size=120), st.floats(6, 80))
def test_wrapping_loses_nothing_and_fits(text, room):
    lines = wrapped(text, 8, room)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(width(line, 8) <= room + 1e-6 for line in lines)


@pytest.mark.parametrize("filled", range(200, 254, 3))
@pytest.mark.parametrize("count", [1, 3, 14, 150])
def test_a_table_stays_with_its_heading_and_repeats_its_head(filled, count):
    book = Book()
    book.add(Figure(filled))
    book.heading(1, "Heading")
    table(book, [Column("Head", 1)], [[f"row{index}"] for index in range(count)])
    pages = [[text.text for _, block in page.blocks for text in block.texts] for page in book.pages]
    assert [text for page in pages for text in page if text.startswith("row")] == [f"row{i}" for i in range(count)]
    for page, texts in zip(book.pages, pages, strict=True):
        assert page.blocks[-1][0] + page.blocks[-1][1].height <= HEIGHT
        if texts:
            assert texts.count("Head") == 1
            assert len(texts) - texts.index("Head") > min(count, 2)


def test_a_failing_detail_outweighs_any_margin_of_strength():
    bending = Check("B", "beam.bending", Calc("MEd", 0.4), Calc("MRd", 1.0), "Nmm")
    tight, wide = (Check("B", "beam.pitch", Calc("s", pitch), Calc("smax", 200.0), "mm") for pitch in (200.0, 200.1))
    assert (family(bending), family(tight)) == ("bending", "detail")
    assert colour(telling([bending, tight])) == BANDS[0][1]
    assert colour(telling([bending, wide])) == BAD


@pytest.fixture(scope="module")
def subject():
    return Subject(designed("house"))


@pytest.mark.parametrize("name", ["P1-A1-A2", "P2-A2-B2"])
def test_the_plots_peak_at_the_recorded_ratios(subject, name):
    faces, shear = curves(subject.span_steel(name))
    own = subject.families(name)
    assert max((face.demand / face.capacity).max() for face in faces) == pytest.approx(own["bending"].ratio)
    assert (shear.demand / shear.capacity).max() == pytest.approx(own["shear"].ratio)


def test_the_stirrup_zones_are_those_of_the_cage(subject):
    steel = subject.span_steel("P1-A1-A2")
    zones = list(stirrup_zones(steel))
    assert len(zones) >= 3
    for start, end, name in zones:
        pitch = 10 * float(re.search(r"/([\d.]+)", name)[1])
        assert np.diff(steel.placed.links.between(start - 1, end + 1).x) == pytest.approx(pitch, abs=0.5)


def test_the_working_of_a_section_uses_the_textbook_block(subject):
    """The parabola-rectangle fills 17/21 of its rectangle, with its resultant at 99/238 of its depth."""
    check = subject.families("P1-A1-A2")["bending"]
    aside = resistance(subject, subject.span_steel(check.member), check)
    assert aside.steps[-1][0].inputs["ψ"] == pytest.approx(17 / 21, rel=1e-4)
    assert aside.capacity.inputs["κ"] == pytest.approx(99 / 238, rel=1e-2)


@pytest.mark.parametrize(("rule", "explain"), [("beam.bending", resistance), ("beam.steel_stress", stress)])
def test_no_working_is_printed_that_misses_the_recorded_value(subject, rule, explain):
    check = next(check for check in subject.by_member["P1-A1-A2"] if check.rule == rule)
    sides = (Calc(side.symbol, 1.01 * side.value) for side in (check.demand, check.capacity))
    other = Check(check.member, rule, *sides, check.unit, check.place, check.at, check.combination)
    steel = subject.span_steel(check.member)
    assert explain(subject, steel, check) is not None
    assert explain(subject, steel, other) is None


@pytest.mark.parametrize("topic", ["report", "glossary", "assumptions"])
def test_both_languages_have_the_same_blanks(topic):
    def blanks(text):
        return {name for _, name, _, _ in string.Formatter().parse(text) if name}, text.count("$") % 2

    italian, english = words(topic, "it"), words(topic, "en")
    assert [key for key in italian if blanks(italian[key]) != (blanks(english[key])[0], 0)] == []


def test_a_number_is_never_broken_in_a_table():
    book = Book()
    table(book, [Column("", 8), Column("", 167)], [["0.025851", ""]])
    (text,) = [text for _, block in book.pages[0].blocks for text in block.texts]
    assert text.text == "0.025851"
    assert width(text.text, text.size) < 8
