import pytest

from rcdraw.cage.takeoff import Takeoff
from rcdraw.cli import summary
from rcdraw.model import Design
from rcdraw.project import load
from rcdraw_design.checking.checks import Calc, Check, Cure, Omission


def check(member, ratio, rule="beam.bending", unit="Nmm", cure=None):
    return Check(member, rule, Calc("MEd", ratio * 2e8), Calc("MRd", 2e8, clause="§4.1"), unit, cure=cure)


@pytest.fixture
def text(run, monkeypatch):
    run("init", "beam")
    monkeypatch.setattr(summary, "takeoff", lambda design: Takeoff(()))
    project = load("project.toml")
    return lambda *checks, omitted=(): "\n".join(summary.summary_lines(Design(project, None, checks, omitted, {})))


def test_detailing_rules_stay_out_of_the_closest(text):
    shown = text(
        check("B1", 0.5), check("B2", 0.8), check("B3", 1.0, "cage.cover", "mm"), check("B3", 1.0, "column.base")
    )
    assert "PASSES: all 4 checks." in shown
    assert "0.80  B2" in shown
    assert "B3" not in shown


def test_a_narrow_failure_does_not_read_as_one(text):
    shown = text(check("B1", 1.002))
    assert "1.01  B1" in shown
    assert "MEd = 200.4 kNm > MRd = 200 kNm  [§4.1]" in shown


def test_many_failures_of_one_rule_do_not_hide_another(text):
    many = [check(f"B{number}", 2 + number / 100) for number in range(40)]
    shown = text(*many, check("C1", 1.1, "cage.cover", "mm", Cure("enlarge")))
    assert "FAILS: 41 of 41 checks." in shown
    assert shown.index("B39") < shown.index("B38") < shown.index("C1") < shown.index("Cure: ")
    assert "... and 29 more" in shown


def test_what_was_not_checked_names_a_few_members(text):
    shown = text(check("B1", 0.5), omitted=(Omission("foundations", tuple("ABCDE")),))
    assert shown.endswith("(A, B, C and 2 more)")
