"""What the source can say has words in both languages and a place in the manual, and printed formulas are true."""

import ast
import re
from functools import cache
from string import Formatter

import pytest
from pytest import approx

import rcdraw
from checks.beams import flat, grillage, planted, portal, published, simple
from checks.columns import frame
from checks.formulas import on_paper, worked
from checks.projects import SAMPLE, sample_frame
from checks.torsion import rib, twisted
from places import DOCS, ROOT
from rcdraw.pipeline import verify
from rcdraw.text.wording import cure_text, omission_text, place_text, rule_text
from rcdraw_design.beams.check_bending import THIRDS
from rcdraw_design.beams.demand import ENDS, FACES
from rcdraw_design.columns.demand import AXES
from rcdraw_design.model.forces import SERVICE
from rcdraw_symbols import words
from topology.members import beam
from walls.projects import SAMPLE as WALL
from walls.projects import sample as sample_wall

RULE = re.compile(r"(beam|column|joint|bar|link|cage|material|wall|system|analysis)(\.[a-z_]+)+")
languages = pytest.mark.parametrize("language", ["it", "en"])


@cache
def nodes():
    """Of the code that makes checks."""
    files = [*(ROOT / "design").rglob("*.py"), ROOT / "rcdraw" / "cage" / "inspection.py"]
    return [node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))]


def literals(node):
    """The texts that an expression may come to."""
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def calls(name):
    return [n for n in nodes() if isinstance(n, ast.Call) and getattr(n.func, "id", "") == name and n.args]


def rules():
    return {text for node in nodes() for text in literals(node) if RULE.fullmatch(text)}


@cache
def designs():
    """Between them they use nearly every formula, in both editions and classes."""
    cage, others = sample_frame().cage, ({"code": "ntc2008"}, {"ductility": "A"})
    return [
        sample_frame(),
        *(verify(rcdraw.load(SAMPLE, overrides), cage) for overrides in others),
        *(published("ntc2018", "A"), flat(), planted(portal()), grillage(beam("S", (3000, 0), (3000, 4000)))),
        simple({name: {"B": {"qz": 20, "n": -30}} for name in "UCFQ"}),
        *(twisted(truss_tension=way, support_relief=True, n=-20) for way in ("shift", "bars")),
        *(twisted(code="ntc2008"), rib()),
        frame(above={"n": 800, "my": (30, 0), "mz": (-20, -45)}),
    ]


@languages
def test_every_rule_has_words(language):
    assert len(rules()) > 70
    assert rules() - set(words("rules", language)) == set()


@languages
def test_every_cure_has_words_whose_blanks_it_fills(language):
    texts = words("cures", language)
    assert calls("Cure")
    for call in calls("Cure"):
        for key in literals(call.args[0]):
            blanks = {name for _, name, _, _ in Formatter().parse(texts[key]) if name}
            assert blanks <= {keyword.arg for keyword in call.keywords}, key


@languages
def test_every_place_has_words(language):
    given = [text for n in nodes() if isinstance(n, ast.keyword) and n.arg == "place" for text in literals(n.value)]
    places = {*" ".join(given).split(), *THIRDS, *ENDS, *FACES, *AXES, *SERVICE, "middle", "lap"}
    assert places - set(words("places", language)) == set()


@languages
def test_every_omission_has_words(language):
    listing = next(node for node in nodes() if isinstance(node, ast.FunctionDef) and node.name == "omissions")
    keys = [key for node in ast.walk(listing) if isinstance(node, ast.Dict) for key in node.keys]
    topics = {text for node in (*keys, *(call.args[0] for call in calls("Omission"))) for text in literals(node)}
    assert "torsion" in topics
    assert topics - set(words("omissions", language)) == set()


@languages
def test_every_check_can_be_told(language):
    for design in designs():
        assert all(omission_text(omission, language) for omission in design.not_checked)
        for check in design.checks:
            assert rule_text(check, language)
            assert check.clause or check.rule == "cage.stock", check.rule
            assert place_text(check, language) or not check.place
            assert bool(cure_text(check, language)) != check.passed, check.rule


def test_the_manual_lists_every_rule_and_no_other():
    listed = re.findall(r"^\| `([a-z_.]+)` \|", (DOCS / "rules.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(listed) == sorted(words("rules", "en"))


def test_the_manual_gives_the_clauses_that_the_checks_cite():
    text = (DOCS / "rules.md").read_text(encoding="utf-8")
    rows = {cells[1].strip(" `"): cells[-3:-1] for line in text.splitlines() if len(cells := line.split("|")) == 6}
    for design in (*designs(), sample_wall(), verify(rcdraw.load(WALL, {"code": "ntc2018"}), sample_wall().cage)):
        for check in (check for check in design.checks if check.clause):
            latest, older = rows[check.rule]
            cell = older if design.project.basis.code == "ntc2008" and older.strip() != "same" else latest
            assert check.clause.split()[-1].lstrip("§") in re.findall(r"C?\d[\d.]*", cell), check.rule


def test_printed_numbers_give_the_printed_result():
    calcs = [
        c for d in designs() for check in d.checks for side in (check.demand, check.capacity) for c in worked(side)
    ]
    assert len({calc.expression for calc in calcs}) > 50
    for calc in calcs:
        # Inputs are printed to four figures, which a difference can magnify.
        assert on_paper(calc.numbers) == approx(calc.value, rel=4e-3, abs=1e-4), calc.formula
        assert all(step.value in calc.inputs.values() for step in calc.steps), calc.formula
