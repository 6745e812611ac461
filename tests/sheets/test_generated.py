"""The rules for texts, and the count of the bars, on generated buildings."""

from collections import Counter

import pytest

import rcdraw
from buildings import building
from rcdraw.sheets import compose
from sheets import cages
from sheets.reading import table_rows
from sheets.rules import faults


def loaded(seed, folder, **keys):
    (folder / "p.toml").write_text(building(seed), encoding="utf-8")
    return rcdraw.load(folder / "p.toml", keys)


def assert_sound(design):
    sheets, listed, built = compose(design), Counter(), Counter()
    assert [f"{sheet.name}: {fault}" for sheet in sheets for fault in faults(sheet)] == []
    for mark, _, count, _ in table_rows(sheets):
        listed[mark] += count
    for bars in design.cage.bars:
        built[design.cage.marks[bars.shape]] += bars.count
    assert listed == built


def test_a_designed_building(tmp_path):
    assert_sound(rcdraw.design(loaded(3, tmp_path, paper="A3", language="en")))


@pytest.mark.parametrize(("seed", "paper", "language"), [(14, "A1", "it")])
def test_a_building_caged_by_rule_of_thumb(seed, paper, language, tmp_path):
    assert_sound(cages.designed(loaded(seed, tmp_path).frame.structure, paper=paper, language=language))
