"""Each assumption that the report prints stands in the manual, with the same figures."""

import re

import pytest

from manual.pages import prose
from places import DOCS
from rcdraw_symbols import words

PASSAGES = {
    "assumptions.md": {
        "general.laws": ["| Steel |", "| Concrete |"],
        "general.sources": ["| NTC 2008, the [older codes]"],
        "general.cover": ["| Cover |"],
        "general.service": ["| Service |"],
        "general.factors": ["| Factors of EN"],
        "general.bond": ["| Bond |", "| Curtailed bars |"],
        "general.bearing": ["| Bearing in a bend |"],
        "beam.bending": ["| Bending |"],
        "beam.capacity": ["| Capacity shear | Hinges"],
        "beam.critical": ["| Critical zones |", "| Shear reversal |"],
        "beam.flange": ["| Flange |", "| Slab steel |"],
        "beam.hangers": ["| Hangers |"],
        "beam.secondary": ["| Secondary beams |"],
        "column.ends": ["| End forces |", "| Least eccentricity |"],
        "column.slenderness": ["| Slenderness |"],
        "column.slender": ["| Slenderness |"],
        "column.strong": ["| Strong column |", "| Opposed moments |"],
        "column.shear": ["| Capacity shear | The greatest"],
        "column.ductility": ["| Ductility |", "| Columns in seismic tension |"],
        "column.round": ["| Round columns |"],
        "column.secondary": ["| Secondary columns |"],
        "joint.forces": ["| Axial force |", "| Column shear |"],
        "joint.hooks": ["| Hooks in a joint |"],
        "wall.factor": ["| γRd in class B |", "| Periods |"],
        "wall.ratio": ["| Shear | αs"],
        "wall.axial": ["| ±50 % of the axial force |"],
        "wall.sliding": ["| Sliding |"],
        "wall.edges": ["| Hoops where beams come in |"],
    },
    "analysis.md": {
        "analysis.model": ["Members are elastic", "no rigid zones", "A wall is a column", "one rigid plate"],
        "analysis.torsion": ["torsional stiffness"],
        "analysis.floors": ["| One-way |"],
        "analysis.patterns": ["chequerboard"],
        "analysis.factor": ["serves both"],
        "analysis.signs": ["| Modal method |"],
        "analysis.p_delta": ["| P-Δ |"],
        "analysis.secondary": ["| Secondary members |"],
    },
    "older-codes.md": {
        "general.laws": ["the law peaks", "up to a strain"],
        "general.laps": ["Poor bond"],
        "beam.shift": ["diagram is shifted"],
        "column.shear": ["least axial force"],
        "joint.width": ["less one cover"],
    },
    "torsion.md": {"beam.torsion": ["A torque below"]},
    "rules.md": {"wall.edges": ["`wall.least_edge_steel`"]},
    "walls.md": {
        "wall.envelope": ["| Moment, slender |"],
        "wall.dual": ["| Shear, slender walls"],
        "wall.axial": ["| Axial force |"],
    },
}
"""By page and by assumption, some words of each row, item or paragraph that states it."""
PRINTED = {language: words("assumptions", language) for language in ("en", "it")}


def subject(key):
    return re.sub(r"@[^.]*", "", key)


def figures(text):
    """Without the digits of names, such as α6 and Eurocode 2, and without the numbers of formulas."""
    text = re.sub(r"3D|Eurocod\w+ \d|\d+(\.\d+){2,}", "", text)
    return {figure.replace(",", ".") for figure in re.findall(r"(?<![\w.])\d+(?:[.,]\d+)?", text)}


def test_no_assumption_is_left_out_and_none_is_stale():
    assert {name for page in PASSAGES.values() for name in page} == set(map(subject, PRINTED["en"]))


@pytest.mark.parametrize("page", PASSAGES)
def test_the_passages_exist(page):
    assert [word for own in PASSAGES[page].values() for word in own if not holding(page, word)] == []


def holding(page, word):
    passages = (" ".join(each.split()) for each in re.split(r"\n(?=[-|\n])", prose(DOCS / page)))
    return " ".join(passage for passage in passages if word in passage)


def test_the_manual_and_both_languages_give_the_same_figures():
    wrong = {}
    for key, text in PRINTED["en"].items():
        stated = " ".join(holding(page, word) for page, own in PASSAGES.items() for word in own.get(subject(key), ()))
        if odd := (figures(text) - figures(stated)) | (figures(text) ^ figures(PRINTED["it"][key])):
            wrong[key] = odd
    assert wrong == {}
