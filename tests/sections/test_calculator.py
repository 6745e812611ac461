import json
import math
from xml.etree import ElementTree

import pypdfium2
import pytest
from pytest import approx

import rcdraw
from rcdraw.cli import main

COLUMN = {"size_cm": "30x50", "top": "3d20", "bottom": "3d20", "sides": "2d14", "edge_mm": 40}
FCD, FYD = 0.85 * 25 / 1.5, 450 / 1.15


def run(capsys, *extra, **options):
    flags = [text for key, value in (COLUMN | options).items() for text in (f"--{key.replace('_', '-')}", str(value))]
    with pytest.raises(SystemExit) as stop:
        main(["section", *flags, *extra])
    return stop.value.code, capsys.readouterr()


def test_published_column_about_both_axes():
    # The example rounds the areas of the bars to three figures.
    result = rcdraw.section(**COLUMN, n_kn=199, mz_knm=100, steel_modulus_mpa=210_000, code="ntc2008")
    assert (result.mrd_sagging_kNm, result.mrd_hogging_kNm) == approx((240.193, 240.193), rel=1e-3)
    assert (result.mrd_kNm, result.ratio) == approx((132.454, 100 / 132.454), rel=1e-3)


def test_published_beam_is_checked_in_the_sense_of_its_moment():
    beam = {"size_cm": "30x50", "top": "3d20+1d14", "bottom": "3d20", "edge_mm": 40, "steel_modulus_mpa": 210_000}
    sagging, hogging = rcdraw.section(**beam, my_knm=170), rcdraw.section(**beam, my_knm=-170)
    assert (sagging.mrd_kNm, hogging.mrd_kNm) == approx((158.098, 183.253), rel=1e-3)
    assert (sagging.passed, hogging.passed) == (False, True)


@pytest.mark.parametrize("overhang", ["both", "left", "right"])
def test_flanged_beam_with_the_stress_block(overhang):
    result = rcdraw.section(
        size_cm="30x50", flange_cm="80x4", overhang=overhang, bottom="3d20", edge_mm=50, law="block"
    )
    force = 300 * math.pi * FYD
    assert result.mrd_sagging_kNm == approx(force * (450 - force / (800 * FCD) / 2) / 1e6)


def test_positive_mz_compresses_the_left():
    beam = {"size_cm": "30x50", "flange_cm": "80x15", "top": "2d20", "bottom": "2d20", "edge_mm": 40}
    left, right = (rcdraw.section(**beam, overhang=side, mz_knm=10).mrd_kNm for side in ("left", "right"))
    assert left > 1.2 * right
    assert rcdraw.section(**beam, overhang="right", mz_knm=-10).mrd_kNm == approx(left, rel=1e-5)


def test_circle_compressed_to_its_centre():
    # Under a block on half the circle x = 250: the top bar yields, the side bars are at 0.07 %, the bottom one at
    # -0.14 %.
    area, concrete = 100 * math.pi, FCD * math.pi * 200**2 / 2
    n = concrete + area * (FYD + 2 * 140 - 280)
    result = rcdraw.section(size_cm="d40", ring="4d20", edge_mm=50, law="block", n_kn=n / 1e3)
    assert result.mrd_sagging_kNm * 1e6 == approx(FCD * 2 / 3 * 200**3 + area * (FYD + 280) * 150, rel=2e-3)


def test_steel_limit_deepens_the_neutral_axis_of_a_light_beam():
    beam = {"size_cm": "30x50", "bottom": "2d14", "edge_mm": 50}
    assert rcdraw.section(**beam, steel_limit=0.01).x_sagging_mm > 1.3 * rcdraw.section(**beam).x_sagging_mm


def test_json_has_both_resistances(capsys):
    status, output = run(capsys, "--json", n_kn=199)
    result = json.loads(output.out)
    assert (status, result["passed"]) == (0, True)
    assert (result["mrd_sagging_kNm"], result["mrd_hogging_kNm"]) == approx((240.2, 240.2), rel=5e-3)


@pytest.mark.parametrize(
    "options", [{"n_kn": 3200}, {"n_kn": -1000}, {"n_kn": -600, "top": "2d8"}], ids=["crushed", "torn", "lopsided"]
)
def test_a_force_that_cannot_be_carried_is_a_failure_and_no_number(capsys, options):
    status, output = run(capsys, "--json", **options)
    result = json.loads(output.out)
    assert (status, result["mrd_sagging_kNm"], result["mrd_hogging_kNm"]) == (1, None, None)
    status, output = run(capsys, **options)
    assert (status, "FAILS" in output.out, "MRd" in output.out) == (1, True, False)


@pytest.mark.parametrize(("my", "mz", "expected"), [(200, 0, 0), (0, -110, 0), (200, -110, 1)])
def test_moments_that_pass_apart_fail_together(capsys, my, mz, expected):
    status, output = run(capsys, n_kn=199, my_knm=my, mz_knm=mz)
    assert (status, "FAILS" in output.out) == (expected, bool(expected))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"size_cm": "30"}, "--size-cm"),
        ({"top": "3d21"}, "--top"),
        ({"top": "15d20"}, "overlap"),
        ({"edge_mm": 4}, "not inside"),
        ({"edge_mm": 150}, "middle"),
        ({"ring": "6d16"}, "--ring"),
        ({"size_cm": "d40"}, "--ring"),
        ({"flange_cm": "20x10"}, "wider"),
        ({"flange_cm": "80"}, "80x12"),
        ({"overhang": "left"}, "--flange-cm"),
        ({"law": "triangle"}, "parabola or block"),
        ({"steel_limit": 1}, "0.01"),
        ({"n_kn": "nan"}, "--n-kn"),
        ({"my_knm": "inf"}, "--my-knm"),
        ({"concrete": "C25"}, "C25/30"),
        ({"code": "aci"}, "dm1996-ta"),
        ({"stirrups": "d8"}, "d8/15"),
        ({"stirrups": "d8/15x40"}, "do not fit"),
        ({"v_kn": "nan"}, "--v-kn"),
        ({"t_knm": 5}, "--stirrups"),
        ({"t_knm": 5, "stirrups": "d8/15", "alpha_deg": 45}, "upright"),
        ({"stirrups": "d8/15", "alpha_deg": 30}, "45 to 90"),
        ({"stirrups": "d8/15", "cot_theta": 3}, "from 1 to 2.5"),
        ({"stirrups": "d8/15", "cot_theta": "nan"}, "from 1 to 2.5"),
        ({"stirrups": "d8/15", "cot_theta": "flat"}, "balanced"),
        ({"stirrups": "d8/15", "cot_theta": 2, "code": "dm1996-ta"}, "only 1"),
        ({"stirrups": "d8/15", "truss_tension": "bars"}, "--v-kn"),
        ({"cot_theta": 2}, "no truss"),
        ({"q_kn_m": 20}, "--v-kn"),
        ({"v_kn": 50, "point_kn": 20}, "--point-mm"),
        ({"v_kn": 50, "point_kn": 60, "point_mm": 300}, "0 to 50"),
        ({"v_kn": 50, "q_kn_m": 20, "code": "dm1996-ta"}, "no reduction"),
        ({"law": "block", "code": "dm1996-ta"}, "linear"),
        ({"concrete": "C70/85", "code": "dm1996-ta"}, "Rck60"),
        ({"load_ratio": 1.5}, "dm1996-ta"),
        ({"x_limit": 0.3}, "--find"),
        ({"find": "steel", "my_knm": 50}, "--top, --bottom, --sides"),
        ({"plot": "domain.png"}, ".svg"),
    ],
)
def test_bad_input_gets_status_2_and_the_cure(capsys, options, words):
    status, output = run(capsys, **options)
    assert (status, output.out) == (2, "")
    assert words in output.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"find": "steel"}, "no force"),
        ({"find": "", "my_knm": 5}, "symmetric"),
        ({"find": "steel", "my_knm": 5, "mz_knm": 5}, "symmetric"),
        ({"find": "steel", "my_knm": 5, "x_limit": 45}, "x/d"),
        ({"find": "steel", "my_knm": 5, "size_cm": "d40"}, "--ring"),
        ({"find": "depth", "my_knm": 5, "size_cm": "300"}, "width"),
        ({"find": "depth", "v_kn": 5, "cot_theta": -1}, "from 1 to 2.5"),
    ],
)
def test_a_search_that_makes_no_sense_is_refused(options, words):
    with pytest.raises(rcdraw.InputError, match=words):
        rcdraw.section(**{"size_cm": "30x50", "edge_mm": 40} | options)


def test_the_working_has_formula_numbers_and_clause(capsys):
    status, output = run(capsys, stirrups="d8/15", v_kn=300, cot_theta=2)
    assert status == 1
    assert "VRsd = 0.9·d·Asw/s·fyd·cotθ = 0.9·460·100.5/150·391.3·2 = 217.1 kN" in output.out
    assert "NTC 2018 §4.1.2.3.5.2" in output.out
    assert "FAILS. VEd = 300 kN exceeds VRsd = 217.1 kN. Use closer" in output.out


def test_json_holds_a_check_that_nothing_resists(capsys):
    status, output = run(capsys, "--json", v_kn=10, n_kn=-10)
    check = json.loads(output.out)["checks"][0]
    assert (status, check["rule"], check["ratio"], check["passed"]) == (1, "shear.concrete", None, False)


def test_the_plot_draws_the_domain_to_scale(tmp_path):
    result = rcdraw.section(**COLUMN, plot=tmp_path / "domain.svg")
    tree = ElementTree.parse(tmp_path / "domain.svg")
    places = {text.text: float(text.get("x")) for text in tree.iterfind(".//{*}text")}
    xs = [float(point.split()[0]) for point in tree.find(".//{*}polygon").get("points").split(",")]
    per_kn = (places["2000"] - places["1000"]) / 1000
    assert (max(xs) - min(xs)) / per_kn == approx(result.nrd_compression_kN - result.nrd_tension_kN, rel=1e-3)


def test_the_plot_names_its_curves(tmp_path):
    rcdraw.section(**COLUMN, code="dm1996-ta", n_kn=100, my_knm=30, mz_knm=10, plot=tmp_path / "domain.pdf")
    text = pypdfium2.PdfDocument(tmp_path / "domain.pdf")[0].get_textpage().get_text_range()
    assert all(words in text for words in ("D.M. 14/02/1992", "NTC 2018", "Mz [kNm]", "Ed (100; 30)"))
    with pytest.raises(rcdraw.InputError, match="cannot be written"):
        rcdraw.section(**COLUMN, plot=tmp_path / "domain.pdf" / "domain.pdf")


def test_a_section_needs_bars():
    with pytest.raises(rcdraw.InputError, match="no bars"):
        rcdraw.section(size_cm="30x50", edge_mm=40)


def test_flags_as_an_italian_types_them(capsys):
    clean = run(capsys, my_knm=120.5, v_kn=80, stirrups="d8/12.5", cot_theta=1.5, code="ntc2008", law="block")
    typed = {"size_cm": "30 X 50", "top": "3 Φ 20", "bottom": "3fi20", "edge_mm": "40,0", "stirrups": "Ø8/12,5"}
    assert run(capsys, my_knm="120,5", v_kn=" 80", cot_theta="1,5", code="NTC 2008", law="Block", **typed) == clean
    assert clean[0] == 0


def test_the_faults_of_all_flags_come_in_one_run(capsys):
    status, output = run(capsys, size_cm="300x500", top="3d21", n_kn="1,250", concrete="C25", overhang="up")
    flags = {line.split(": ")[1] for line in output.err.splitlines()}
    assert (status, flags) == (2, {"--size-cm", "--top", "--n-kn", "--concrete", "--overhang"})
    assert "may have decimals or thousands" in output.err


def test_json_holds_a_comparison_with_nothing():
    result = rcdraw.section(
        size_cm="199x3000", edge_mm=11, top="3d20", my_knm=5000, n_kn=1e-9, v_kn=1e9, code="dm1996-ta"
    )
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["passed"] is False
