import csv
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pypdfium2
import pytest
from pytest import approx

import rcdraw
from places import TEMPLATES
from rcdraw.comparison import FILES, compare, outcome, pages, running, write_comparison
from rcdraw.comparison.variants import parse_vary, variants_of
from rcdraw.process.child import Lost
from rcdraw_design.causes.layers import CAUSES
from rcdraw_symbols import words

HUT = Path(__file__).with_name("hut.toml")
RATES = """
[prices]
concrete_per_m3 = { "C25/30" = 150, "c32/40" = 170 }
steel_per_kg = 2
formwork_per_m2 = 30

[co2_kg]
concrete_per_m3 = 300
steel_per_kg = 0.8
"""


@pytest.fixture(autouse=True)
def one_process(monkeypatch):
    monkeypatch.setattr(running, "cores", lambda: 1)


@pytest.fixture
def beam(tmp_path):
    path = tmp_path / "beam.toml"
    path.write_text((TEMPLATES / "beam.toml").read_text("utf-8") + RATES, "utf-8")
    return path


def rows_of(folder):
    with (Path(folder) / "comparison.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def text_of(folder):
    return "\n".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(folder / "comparison.pdf"))


def test_values_are_split_outside_brackets_and_quotes():
    found = parse_vary(["code=ntc2008, ntc2018", "link_diameters_mm=[8,10],[10]", "name=\"a, b\",dell'est,l'ovest"])
    assert found == {
        "code": ["ntc2008", "ntc2018"],
        "link_diameters_mm": [[8, 10], [10]],
        "name": ["a, b", "dell'est", "l'ovest"],
    }


def test_a_name_holds_only_what_differs():
    found = variants_of([Path("a.toml"), Path("b.toml")], {"ductility": ["A", "B"], "language": ["en"]})
    assert [one.name for one in found] == ["a ductility=A", "a ductility=B", "b ductility=A", "b ductility=B"]
    assert found[1].overrides == {"ductility": "B", "language": "en"}
    assert [one.name for one in variants_of([Path("x/a.toml"), Path("y/a.toml")], {})] == ["x/a.toml", "y/a.toml"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--vary", "concrete"], "write KEY=A,B,C"),
        (["--vary", "cover_mm=30,,35"], "write KEY=A,B,C"),
        (["--vary", "cover_mm=30,30"], "30 is given twice"),
        (["--vary", "cover_mm=30", "--vary", "Cover_mm=35"], "the key is given twice"),
        (["--vary", "link_diameters_mm=[8,10"], "--vary link_diameters_mm: '[8,10' cannot be read"),
        (["--vary", "covr_mm=30,35"], "--vary covr_mm"),
        (["--vary", "cover_mm=" + ",".join(map(str, range(101)))], "101 variants"),
        (["beam.toml"], "the project is given twice"),
        (["-o", "beam.toml/out"], "this is a file"),
    ],
)
def test_input_that_cannot_be_used_writes_nothing(run, beam, arguments, message):
    status, _, errors = run("compare", beam, *arguments)
    assert (status, message in errors, "Traceback" in errors) == (2, True, False)
    assert [path.name for path in beam.parent.iterdir()] == ["beam.toml"]


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("prices.steel_per_kg", -1, "not between 0"),
        ("prices.concrete_per_m3", {"C26/30": 150}, "not a concrete class"),
        ("prices.concrete_per_m3", [150], "not a rate"),
        ("co2_kg", {"steel_per_kg": 1}, "concrete_per_m3"),
    ],
)
def test_bad_rates_are_refused(beam, key, value, message):
    with pytest.raises(rcdraw.InputError, match=message):
        rcdraw.load(beam, {key: value})


def test_each_row_is_what_a_build_of_that_variant_gives(run, beam):
    status, shown, _ = run("compare", beam, "--vary", "concrete=C25/30,C32/40", "-o", "out")
    assert status == 0
    assert sorted(path.name for path in Path("out").glob("c*")) == sorted(FILES)
    rows = rows_of("out")
    for row, name, price in zip(rows, ("C25/30", "C32/40"), (150, 170), strict=True):
        total = rcdraw.check(rcdraw.load(beam, {"concrete": name}))["takeoff"]["total"]
        assert (row["variant"], row["failed_checks"]) == (f"concrete={name}", "0")
        assert {key: float(row[key]) for key in total} == total
        assert sum(float(row[f"{cause}_kg"]) for cause in CAUSES) == approx(total["steel_kg"], abs=1e-6)
        cost = price * total["concrete_m3"] + 2 * total["steel_kg"] + 30 * total["formwork_m2"]
        assert float(row["cost"]) == approx(cost, abs=0.05)
        assert float(row["co2_kg"]) == approx(300 * total["concrete_m3"] + 0.8 * total["steel_kg"], abs=0.1)
    assert [row["cheapest"] for row in rows] == ["1", "0"]
    assert "Cheapest of those that pass: 1 (concrete=C25/30)" in shown
    assert "Given forces (1, 2)" in shown


def test_a_variant_that_fails_or_is_refused_is_never_the_cheapest(run, beam):
    status, shown, _ = run("compare", beam, "--vary", "beams.1.section_cm=20x22,wide,40x70", "--vary", "language=en")
    failing, refused, passing = rows = rows_of("out")
    assert status == 1
    assert [(row["status"], row["cheapest"]) for row in rows] == [("failed", "0"), ("refused", "0"), ("passed", "1")]
    assert float(failing["cost"]) < float(passing["cost"])
    assert int(failing["failed_checks"]) > 0
    assert (refused["steel_kg"], refused["failed_checks"]) == ("", "")
    assert "--vary beams[1].section_cm" in refused["problem"]
    book = openpyxl.load_workbook("out/comparison.xlsx")
    cells = {row[0]: row[1:] for row in book["Comparison"].values}
    assert cells["Status"] == ("FAILS", "REFUSED", "passes")
    assert cells["Steel (kg)"] == (float(failing["steel_kg"]), None, float(passing["steel_kg"]))
    assert book["Steel by member"].max_row == 3
    for text in (shown, text_of(Path("out"))):
        assert "Cheapest of those that pass: 3 (" in text
        assert all(word in text for word in ("FAILS", "REFUSED", "'wide'", "Bending"))


def test_none_is_the_cheapest_unless_all_that_pass_are_priced_alike(beam):
    for vary in ({"concrete": ["C25/30", "C28/35"]}, {"prices.currency": ["EUR", "CHF"]}):
        rows = rcdraw.compare(beam, vary)
        assert [(row["status"], row["cheapest"]) for row in rows] == [("passed", 0)] * 2
    assert [path.name for path in beam.parent.iterdir()] == ["beam.toml"]


def test_the_function_takes_plain_values_and_returns_the_members(beam, tmp_path):
    first, second = rcdraw.compare(
        [beam], {"cover_mm": np.array([30, 35]), "concrete": "C32/40"}, folder=tmp_path / "out"
    )
    assert (first["variant"], second["concrete"], first["failures"]) == ("cover_mm=30", "C32/40", [])
    assert [(row["member"], row["steel_kg"]) for row in first["members"]] == [("P1-A1-A2", first["steel_kg"])]
    assert len(rows_of(tmp_path / "out")) == 2


def test_a_fault_in_one_variant_spares_the_others(beam, monkeypatch):
    design = outcome.design
    monkeypatch.setattr(outcome, "design", lambda project: design(project) if project.basis.cover == 30 else 1 / 0)
    good, bad = rcdraw.compare(beam, {"cover_mm": [30, 35]})
    assert (good["status"], bad["status"], "ZeroDivisionError" in bad["problem"]) == ("passed", "error", True)
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        rcdraw.compare(beam, {"cover_mm": [35]})


def test_a_process_that_dies_loses_one_variant(beam, monkeypatch):
    def started(variants, stack):
        for variant in variants:
            if variant.number == 1:
                raise Lost("crashed")
            yield outcome.Outcome(variant, "refused")

    monkeypatch.setattr(running, "cores", lambda: 2)
    monkeypatch.setattr(running, "_started", started)
    found = running.run(variants_of([beam], {"cover_mm": range(30, 35)}))
    assert [(one.variant.number, one.status) for one in found] == [(1, "error"), *((n, "refused") for n in range(2, 6))]


def test_a_script_without_a_main_guard_runs_once_and_in_other_processes(beam):
    script = beam.with_name("script.py")
    script.write_text(
        "import rcdraw\nfrom rcdraw.comparison import outcome, running\n"
        "running.cores, outcome.design = lambda: 2, None\nprint('once')\n"
        "print(*(row['steel_kg'] for row in rcdraw.compare('beam.toml', {'cover_mm': [30, 40, 50]})))\n"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run([sys.executable, script], cwd=beam.parent, env=environment, capture_output=True, text=True)
    here = [str(row["steel_kg"]) for row in rcdraw.compare(beam, {"cover_mm": [30, 40, 50]})]
    assert done.stdout.split() == ["once", *here], done.stderr


def test_the_outputs_appear_whole_or_not_at_all(beam, tmp_path, monkeypatch):
    rcdraw.compare(beam, folder=tmp_path / "out")
    before = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    rcdraw.compare(beam, folder=tmp_path / "out")

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(pages, "print_book", full)
    with pytest.raises(rcdraw.InputError, match="Nothing was changed"):
        rcdraw.compare(beam, {"cover_mm": [35]}, folder=tmp_path / "out")
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


def test_a_building_is_analysed_anew_for_each_variant(tmp_path):
    found = compare(variants_of([HUT], {"columns.1.section_cm": ["50x50", "60x60"]}))
    slim, stout = found.rows
    assert stout["period_x_s"] < slim["period_x_s"]
    assert stout["column_concrete_m3"] == approx(4 * 0.6 * 0.6 * 6.6)
    for (_, result), side in zip(found.results, (500, 600), strict=True):
        assert result.earthquake.elastic.max() == approx(0.10 * 1.2 * 2.45)
        cut = result.specimens["column_foot"]
        assert (cut.member, cut.profile.b) == (found.results[0][1].specimens["column_foot"].member, side)
        assert (np.pi / 4 * cut.bars[:, 2] ** 2).sum() >= 0.01 * side**2
        assert np.abs(cut.bars[:, :2]).max() < max(np.abs(link).max() for link in cut.links) < side / 2 - 30
    write_comparison(found, tmp_path)
    text = text_of(tmp_path)
    assert all(part in text for part in ("Spectra", "Column, at the foot", "60x60", cut.link_label, "Where the steel"))


def test_both_languages_have_the_same_blanks():
    italian, english = words("comparison", "it"), words("comparison", "en")
    blanks = {"names": "#", "numbers": "#", "kind": "#", "count": "#", "of": "#"}
    assert all(italian[key].format(**blanks).count("#") == english[key].format(**blanks).count("#") for key in italian)
