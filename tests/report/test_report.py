"""The report of a small building, read back from its PDF."""

import re
from dataclasses import replace

import pytest

import rcdraw
from rcdraw.project.starter import write_starter
from rcdraw.report.assumptions import symbols_of
from rcdraw.report.families import by_rule
from rcdraw.text.wording import omission_text, rule_text
from rcdraw_design.checking.checks import Calc, Check, Cure
from rcdraw_symbols import words
from report.reading import Report, designed, recomputed, shown, touching
from sample_designs import sample_design

VERDICTS = {"it": ("TUTTE LE VERIFICHE SONO SODDISFATTE", "VERIFICATO"), "en": ("ALL CHECKS PASS", "PASSES")}


@pytest.fixture(scope="module", params=["it", "en"])
def language(request):
    return request.param


@pytest.fixture(scope="module")
def report(language, tmp_path_factory):
    return Report.of(shown(designed("house"), language=language), tmp_path_factory.mktemp(language))


@pytest.fixture(scope="module")
def beam(tmp_path_factory):
    folder = tmp_path_factory.mktemp("beam")
    return rcdraw.design(write_starter("beam", folder / "beam.toml")[0])


def test_every_printed_sum_gives_its_printed_result(report):
    sums = list(recomputed(report.text))
    assert [text for text, value, printed, slack in sums if abs(value - printed) > slack] == []
    assert len({re.sub(r"[\d.]+", "", text) for text, *_ in sums}) > 30


@pytest.mark.parametrize(
    "wrong", ["= 0.9·451·100.5/180·391.3·2.5 = 223 kN", "= 72.96 / 101.2 = 0.70 ≤ 1", "= 5·10⁶/2·10⁶ = 2.5"]
)
def test_the_reviewer_catches_a_wrong_sum(wrong):
    ((_, value, printed, slack),) = recomputed(wrong)
    assert abs(value - printed) > slack


def test_each_ratio_that_is_written_out_is_a_recorded_one(report):
    ratios = re.findall(r" / \S+ = (\d+\.\d\d) ≤ 1", report.text)
    assert len(ratios) > 40
    assert set(ratios) <= {f"{check.ratio:.2f}" for check in designed("house").checks}


def test_the_verdict_is_on_the_cover_and_on_one_page_with_the_plans(report, language):
    verdict, passes = VERDICTS[language]
    assert [index for index, page in enumerate(report.pages) if verdict in page] == [0, 2]
    assert "P1 (+3.40 m)" in report.pages[2]
    assert "P2 (+6.60 m)" in report.pages[2]
    assert passes in report.text


def test_every_member_rule_combination_and_omission_is_named(report, language):
    design = designed("house")
    names = [*design.project.frame.structure.members, *(one.name for one in design.project.forces.combinations)]
    names += [rule_text(check, language) for check in by_rule(design.checks)]
    names += [omission_text(omission, language) for omission in design.not_checked]
    assert [name for name in names if name not in report.text] == []


def test_the_contents_and_the_bookmarks_lead_to_their_headings(report):
    assert len(report.bookmarks) > 30
    for title, index in report.bookmarks[1:]:
        assert title in report.pages[index]
        assert title.count(".") > 1 or f"{title} {index + 1} " in report.pages[1] + " "


def test_texts_stay_inside_the_margins_and_apart(report):
    for index in range(len(report.pages)):
        boxes = report.text_boxes(index)
        assert (boxes[:, :2].min(axis=0) > (20, 8)).all(), index
        assert (boxes[:, 2:].max(axis=0) < (199, 287)).all(), index
        assert touching(boxes) == 0, index


def test_greek_letters_and_signs_print(report):
    assert set("γφσνωθΣΔ√≤·−²Ø§") <= set(report.text)
    assert "\0" not in report.text


def test_the_spectrum_is_that_of_the_code(report):
    """Soil B: SS = 1.2, TC = 1.1·0.3^0.8 = 0.420 s, TB = TC/3, TD = 4·0.18 + 1.6."""
    assert "SLV 0.180 2.450 0.300 1.200 1.000 0.140 0.420 2.320" in report.text


def test_every_symbol_is_explained():
    used = {name for c in designed("house").checks for side in (c.demand, c.capacity) for name in symbols_of(side)}
    assert used - set(words("glossary", "en")) == set()


def test_a_failing_design_says_so_plainly(tmp_path):
    design = shown(designed("house"), language="en")
    barely = Check(
        "P2-B2", "column.axial", Calc("NEd", 1002e3), Calc("Nmax", 1000e3), "N", cure=Cure("area", size=2600)
    )
    bare = Check("P1-A1-A2", "cage.clash", Calc("n", 1.0), Calc("nmax", 0.0), cure=Cure("enlarge"))
    report = Report.of(replace(design, checks=(*design.checks, barely, bare)), tmp_path)
    assert all("THE STRUCTURE FAILS" in page for page in report.pages)
    assert "ALL CHECKS PASS" not in report.text
    assert (
        f"Do not build. Checks that fail: 2 of {len(design.checks) + 2}. Members concerned: 2 of 26." in report.pages[2]
    )
    page = int(re.search(r"P2-B2 1002 kN 1000 kN 1\.01 .*?(\d+)", report.pages[2])[1])
    assert "B2" in report.pages[page - 1]
    assert "= 1002 / 1000 = 1.01 > 1 FAILS Cure: give it a section of 2600 cm² or more." in report.text
    assert "Bars that overlap P1-A1-A2 1 0 ∞" in report.pages[2]


def test_a_full_report_writes_out_every_check(beam, tmp_path):
    report = Report.of(shown(beam, language="en", report="full"), tmp_path)
    assert report.text.count("PASSES") == len(beam.checks)
    assert [text for text, value, printed, slack in recomputed(report.text) if abs(value - printed) > slack] == []


def test_what_the_user_types_stays_text(beam, tmp_path):
    typed = "<b>R&D</b> $fyd$ {x} \\) Tj (100%"
    given = {"client": typed, "site": "Via " + "lunga " * 60, "designer": "Łęcka\tØ"}
    report = Report.of(shown(beam, name=typed, title_block=given), tmp_path)
    assert report.pages[0].count(typed) == 2
    assert all(typed in page for page in report.pages)
    assert "Łęcka Ø" in report.pages[0]
    assert report.text_boxes(0)[:, 2].max() < 197


def test_a_wall_has_its_envelopes_and_its_working(tmp_path):
    design = sample_design("wall")
    report = Report.of(shown(design, language="en"), tmp_path)
    assert "design envelope" in report.text
    assert "Factor on the shear" in report.text
    assert [check.rule for check in by_rule(design.checks) if rule_text(check, "en") not in report.text] == []
    assert [text for text, value, printed, slack in recomputed(report.text) if abs(value - printed) > slack] == []
    assert not any(touching(report.text_boxes(index)) for index in range(len(report.pages)))


def test_the_same_design_gives_the_same_bytes(beam, tmp_path):
    first = Report.of(beam, tmp_path).path.read_bytes()
    assert rcdraw.write(beam, tmp_path / "out", only="report")[0].read_bytes() == first


def test_the_resistance_of_every_column_and_wall_comes_with_its_equilibrium(report):
    resistances = re.findall(r"(?<!/ )M ?Rd ?\(N ?Ed ?\) = (.)", report.text)
    assert len(resistances) > 3 and set(resistances) == {"√"}
