"""The rules of the older editions where the checker applies them, against hand calculations."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import rcdraw
from checks.beams import SWAY, cage, portal, published
from checks.columns import BEAMS, frame
from checks.formulas import on_paper, worked
from checks.projects import checked, failing, found, hoops, project, rod, sides
from rcdraw.report.assumptions import symbols_of
from rcdraw.text.wording import cure_text, rule_text
from rcdraw_design.codes import EDITIONS, edition
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.placed import Placed
from rcdraw_design.model.structure import Flange, Profile
from rcdraw_symbols import words
from topology.members import beam, column

OLDER = [("opcm3431", "A"), ("opcm3431", "B"), ("circ1997", "B"), ("dm1996", "B"), ("dm1996-ta", "B")]
CONCRETE, LINKS = 0.6 * 1.14047 * 300 * 460, 0.9 * 460 * 100.531 / 100 * 391.304
"""Vcd of 300 x 460 in Rck 30, and Vwd of two legs of 8 mm at 100."""
SECTION = {"size_cm": "30x50", "edge_mm": 30, "concrete": "Rck25", "steel": "FeB44k"}
BARS = {"top": "3d18", "bottom": "3d18"}


def rules_of(design):
    return {check.rule for check in design.checks}


@pytest.mark.parametrize(
    ("code", "ductility", "resistance"),
    [("dm1996", "B", LINKS + CONCRETE), ("opcm3431", "B", LINKS + CONCRETE), ("opcm3431", "A", LINKS)],
)
def test_the_concrete_shares_the_shear_except_in_class_a(code, ductility, resistance):
    check = found(published(code, ductility), "B", "beam.shear.steel")
    assert check.capacity.value == approx(resistance, rel=1e-4)
    assert ("γRd" in check.demand.inputs) == (ductility == "A")


def test_the_links_carry_at_least_half_of_the_shear():
    assert found(published("dm1996", pitch=300), "B", "beam.shear.steel").capacity.value == approx(LINKS * 2 / 3, 1e-4)


def test_tension_leaves_the_concrete_no_shear():
    pulled = {name: {"B": loads["B"] | {"n": -5}} for name, loads in SWAY.items()}
    design = checked(project(portal(2850), pulled, code="dm1996", concrete="Rck30"), cage())
    assert found(design, "B", "beam.shear.steel").capacity.value == approx(LINKS, rel=1e-4)


@pytest.mark.parametrize(("pitch", "expected"), [(300, 0.9 * 460 * 300 * 0.6), (100, LINKS * 255 / 391.304)])
def test_by_allowable_stresses_the_concrete_takes_all_or_nothing(pitch, expected):
    assert found(published("dm1996-ta", pitch=pitch), "B", "beam.shear.steel").capacity.value == approx(expected, 1e-4)


def test_stirrups_close_up_within_d_of_a_support_only():
    wide_middle = [*range(200, 700, 160), *range(930, 2000, 250), *range(2170, 2700, 160)]
    assert sides(found(published("dm1996", x=wide_middle), "B", "beam.support_pitch")) == (160, 12 * 14)
    assert ("B", "beam.support_pitch") in failing(published("dm1996", pitch=200))


def test_1996_has_no_seismic_details():
    seismic = {"beam.critical_pitch", "beam.least_ratio", "column.critical_pitch", "joint.least_hoops"}
    for code in ("dm1996", "dm1996-ta"):
        assert not seismic & rules_of(frame(code=code))
        assert "link.corner_bars" in {check.rule for check in frame(code=code).checks if check.member == "C1"}
    assert seismic <= rules_of(published("circ1997")) | rules_of(frame(code="circ1997"))


@pytest.mark.parametrize(("code", "ductility"), OLDER)
def test_only_class_a_has_capacity_design(code, ductility):
    design = frame(code=code, ductility=ductility)
    assert ("column.strong_column" in rules_of(design)) == (ductility == "A")
    assert ("γRd" in found(design, "C1", "column.shear.steel").demand.inputs) == (ductility == "A")
    assert not {"joint.strut", "column.confinement", "column.axial"} & rules_of(design)


def test_each_column_takes_its_own_share_of_the_beams():
    # At the face of the beam the lower column has 50 kNm, against the 45 of the upper.
    check = found(frame(code="opcm3431", ductility="A"), "C1", "column.strong_column")
    assert check.demand.value == approx(1.2 * BEAMS * 50 / 95, rel=0.01)
    assert list(check.capacity.inputs) == ["Mc_inf"]
    lopsided = frame(code="opcm3431", ductility="A", above={"mz": (5, -5)})
    assert ("C1", "column.strong_column") in failing(lopsided)


def test_columns_share_alike_where_the_analysis_does_not_bend_them():
    halves = edition(Basis("opcm3431", "A")).columns.amplified_moments(100e6, 0.0, 0.0)
    assert [half.value for half in halves] == [60e6, 60e6]


def test_the_two_faults_of_the_published_frame():
    """Beam 10-11 with stirrups at 150 mm, into the 800 mm column whose joint has four legs of 10 mm at 80."""
    members = [column("C1", 0, 0, 500, 400), column("C2", 4600, 0, 400, 800), beam("B", (0, 0), (4600, 0))]
    subject = project(members, SWAY, code="opcm3431", ductility="A", concrete="Rck25", steel="FeB38k")
    bars = Placed(tuple(rod(18, y, z, -2000, 9000) for y in (-160, 160) for z in (-360, 360)))
    placed = cage(top=(18,) * 4, bottom=(18,) * 3, x=np.arange(300, 4400, 150))
    placed["C2"] = replace(bars, links=hoops(np.arange(40, 2990, 80), 340, 740, legs=(4, 4), diameter=10))
    design = checked(subject, placed)
    assert sides(found(design, "B", "beam.critical_pitch")) == (150, 108)
    needed, given = sides(found(design, "C2", "joint.least_hoops"))
    assert (4 * 78.54 / needed, 4 * 78.54 / given) == approx((4 * 78.54 / (0.15 * 25 / 375 * 770), 80), rel=0.1)


@pytest.mark.parametrize(("moments", "limit"), [((60, -60), 16), ((60, 20), 10), ((60, 0), 10)])
def test_a_column_in_single_curvature_must_be_stockier(moments, limit):
    design = frame(code="circ1997", above={"mz": moments})
    assert sides(found(design, "C2", "column.height_ratio", "y")) == (3000 / 500, limit)


def test_proportions_under_the_circolare():
    members = [column("C1", 0, 0, 1100, 300), column("C2", 2100, 0, 300, 300), beam("B", (0, 0), (2100, 0), 700)]
    design = checked(project(members, SWAY, code="circ1997"), {})
    assert sides(found(design, "C1", "column.side_ratio")) == approx((0.3, 300 / 1100))
    assert sides(found(design, "B", "beam.least_span")) == (1500, 1400)
    assert sides(found(design, "B", "beam.greatest_width")) == (700, 600)
    assert sides(found(design, "B", "beam.overhang")) == (200, 150)


@pytest.mark.parametrize(
    ("code", "limit"), [("dm1996", 0.85 * 24.9 / 2 * 15e4 + 2500.7 * 391.304), ("dm1996-ta", 6.825 * (15e4 + 37510))]
)
def test_centred_compression(code, limit):
    design = frame(code=code, below={"n": 2600})
    assert sides(found(design, "C1", "column.compression")) == approx((2600e3, limit), rel=1e-4)


@pytest.mark.parametrize(("slenderness", "factor"), [(50, 1), (70, 1.08), (100, 1.62), (120, 1.62 * 1.44)])
def test_slenderness_lowers_the_allowable_compression(slenderness, factor):
    limit = edition(Basis("dm1996-ta")).columns.greatest_compression(Profile(200, 300), 0.0, slenderness)
    assert limit.value == approx(0.85 * 6.825 * 6e4 / factor)


def test_a_flange_lowers_the_allowable_stress():
    code = edition(Basis("dm1996-ta"))
    assert [code.beam_law(Profile(300, 500, f)).peak for f in (None, Flange(50, 300, 300))] == approx([9.75, 8.775])


def test_bond():
    strengths = [edition(Basis(code, concrete="Rck25")).bond.strength(16) for code in ("dm1996", "dm1996-ta")]
    assert strengths == approx([2.25 * 0.7 * 0.27 * 25 ** (2 / 3) / 1.6, 1.6])


def test_limits_of_service():
    general = edition(Basis("dm1996", steel="FeB44k", cover=25.0)).general
    assert general.steel_stress_limit("characteristic").value == approx(301)
    assert [general.crack_limit(name).value for name in ("frequent", "quasi-permanent")] == approx([0.5, 0.25])
    assert edition(Basis("dm1996", exposure="XS1")).general.least_cover(plate=False).value == 40


def test_strong_concrete_is_refused():
    with pytest.raises(InputError, match="do not cover C60/75"):
        edition(Basis("opcm3431", concrete="C60/75"))


@pytest.mark.parametrize(("code", "ductility"), OLDER)
def test_every_check_can_be_followed(code, ductility):
    designs = [published(code, ductility), frame(code=code, ductility=ductility, below={"n": 2600})]
    for check in (check for design in designs for check in design.checks):
        assert rule_text(check, "it")
        assert bool(cure_text(check, "it")) != check.passed
        assert f"source.{check.clause.partition(' §')[0]}" in words("report", "en"), check.rule
        assert not check.clause.startswith("NTC") or check.rule == "column.buckling", check.rule
        assert symbols_of(check.demand) | symbols_of(check.capacity) <= set(words("glossary", "en"))
        for calc in (*worked(check.demand), *worked(check.capacity)):
            assert not np.isfinite(calc.value) or on_paper(calc.numbers) == approx(calc.value, rel=4e-3, abs=1e-4)


@pytest.mark.parametrize("code", EDITIONS)
def test_the_calculator_checks_what_it_finds(code):
    loads = {"code": code, "my_knm": 60, "v_kn": 90, "t_knm": 5}
    assert rcdraw.section(**SECTION, **loads, find="steel").bottom_mm2 > 300
    assert rcdraw.section(**SECTION, **loads, top="3d18", bottom="5d20", stirrups="d10/10").passed


def test_the_calculator_shares_the_shear_of_a_column():
    result = rcdraw.section(**SECTION, **BARS, code="dm1996", n_kn=600, my_knm=100, v_kn=200, stirrups="d8/10")
    # M0 = 600·0.5/6 = 50 kNm, so δ = 1.5.
    assert result.vrd_kN == approx((0.6 * 1.00995 * 300 * 470 * 1.5 + 0.9 * 470 * 1.00531 * 373.913) / 1e3, rel=1e-4)
    needed = rcdraw.section(**SECTION, code="dm1996", v_kn=200, find="steel").stirrups_mm2_per_m
    assert needed == approx((200e3 - 0.6 * 1.00995 * 300 * 470) / (0.9 * 470 * 373.913) * 1e3, rel=1e-4)


def test_the_tube_of_1996_runs_through_the_corner_bars():
    steps = {
        s.symbol: s.value for s in rcdraw.section(**SECTION, **BARS, code="dm1996", t_knm=9, stirrups="d8/10").working
    }
    assert (steps["t"], steps["Ak"], steps["uk"]) == approx((40, 240 * 440, 1360))
    assert steps["TRcd"] == approx(0.5 * 12.96875 * 240 * 440 * 40 / 1e6)
