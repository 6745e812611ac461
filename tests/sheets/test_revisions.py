"""A second issue against the first. A Ø16 weighs 1.578 kg/m and a Ø20 2.466."""

import csv
from dataclasses import replace
from functools import cache

import pytest

from rcdraw.output.register import next_letter
from rcdraw.output.revisions import (
    REGISTER,
    changes,
    issue_letter,
    read_register,
    revised,
    write_changes,
    write_register,
)
from rcdraw.sheets import compose
from rcdraw.sheets.primitives import Text
from rcdraw_design.errors import InputError
from sheets import cages
from sheets.rules import faults

LINE = "T1B1"


@cache
def first():
    frame = cages.plane_frame((4500, 5000), 1)
    members = [*frame.members.values(), *(cages.column("A1", (0, 0), storey) for storey in (2, 3))]
    return cages.designed(
        cages.structure(members, frame.grid_x, frame.grid_y), paper="A3", title_block={"date": "1 May"}
    )


def issued(design, folder):
    write_register(design, folder / REGISTER)
    return read_register(folder)


def again(bars):
    looks = replace(first().project.presentation, title_block={"date": "9 June"})
    return replace(first(), project=replace(first().project, presentation=looks), cage=replace(first().cage, bars=bars))


def altered():
    """The 2Ø16 over the support become 2Ø20, the pins go, and a bar is added: first in the cage, to upset the marks."""
    line = first().project.frame.assemblies[LINE]
    bars = [cages.placed(line, "main", cages.bent(16, [1000]), cages.ALONG_UP, [(7000, 40, 2748)])]
    for own in (own for own in first().cage.bars if own.role != "pin"):
        bars.append(replace(own, shape=cages.bent(20, [2800])) if own.shape == cages.bent(16, [2800]) else own)
    return again(tuple(bars))


@pytest.fixture(scope="module")
def register(tmp_path_factory):
    return issued(first(), tmp_path_factory.mktemp("first"))


@pytest.fixture(scope="module")
def second(register):
    return revised(altered(), register)


def test_unchanged_bars_keep_their_marks_and_no_mark_is_used_again(second):
    old, new = first().cage.marks, second.cage.marks
    assert all(new[shape] == old[shape] for shape in old.keys() & new.keys())
    assert sorted(new[shape] for shape in new.keys() - old.keys()) == [len(old) + 1, len(old) + 2]


def test_the_list_gives_what_was_added_removed_and_changed_in_kg(second, tmp_path):
    write_changes(second, tmp_path / "changes.csv")
    with (tmp_path / "changes.csv").open(encoding="utf-8") as file:
        rows = {row["change"]: row for row in csv.DictReader(file)}
    assert len(changes(second)) == 3 and {row["member"] for row in rows.values()} == {LINE}
    assert {kind: float(row["difference_kg"]) for kind, row in rows.items()} == pytest.approx(
        {"added": 1.578, "removed": -0.5 * 2.466, "changed": 5.6 * (2.466 - 1.578)}, abs=0.005
    )
    assert (rows["changed"]["previous_diameter_mm"], rows["changed"]["diameter_mm"]) == ("16", "20")
    said = {item.text for sheet in compose(second) for item in sheet.items if isinstance(item, Text)}
    assert {"+1.6", "-1.2", "+5.0", "+5.3"} <= said and issue_letter(second) == "B"


def test_only_the_sheets_that_change_get_the_next_letter_and_the_new_date(second):
    before = {key: sheet for sheet in compose(first()) for key in sheet.issued.contents}
    after = {key: sheet for sheet in compose(second) for key in sheet.issued.contents}
    assert {sheet.issued.revision for sheet in before.values()} == {"A"}
    for key, expected in (
        ("column A1 (2/2)", ("A", "1 May")),
        (f"beam {LINE}", ("B", "9 June")),
        ("index ", ("B", "9 June")),
    ):
        assert (after[key].issued.revision, after[key].issued.date) == expected
        assert after[key].number == before[key].number
        assert set(expected) <= {item.text for item in after[key].items if isinstance(item, Text)}
    assert [fault for sheet in compose(second) for fault in faults(sheet)] == []


def test_the_same_design_again_revises_nothing(register, tmp_path):
    same = revised(again(first().cage.bars), register)
    assert changes(same) == [] and issued(same, tmp_path) == register


def test_building_a_revision_twice_revises_nothing_more(second, tmp_path):
    once = issued(second, tmp_path)
    assert issued(revised(altered(), once), tmp_path) == once


def test_a_mark_that_was_given_up_comes_back_with_its_shape(second, tmp_path):
    third = revised(again(first().cage.bars), issued(second, tmp_path))
    assert third.cage.marks == first().cage.marks and issue_letter(third) == "C"


def test_a_sheet_that_is_no_longer_needed_is_withdrawn(register):
    lone = cages.designed(cages.structure([cages.column("A1", (0, 0))]), paper="A3")
    sheets = compose(revised(lone, register))
    gone = {sheet.number for sheet in register.sheets} - {sheet.issued.number for sheet in sheets}
    said = [item.text for item in sheets[0].items if isinstance(item, Text)]
    assert said.count("Tavola annullata") == len(gone) > 0


@pytest.mark.parametrize("text", [None, "", "[]", '{"revision": "1", "marks": {}, "bars": [], "sheets": []}'])
def test_a_folder_without_a_sound_register_is_refused(text, tmp_path):
    if text is not None:
        (tmp_path / REGISTER).write_text(text)
    with pytest.raises(InputError, match=r"revision\.json.*earlier build"):
        read_register(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_register_saved_by_an_editor(encoding, tmp_path):
    clean, path = issued(first(), tmp_path), tmp_path / REGISTER
    text = path.read_text(encoding="utf-8")
    path.write_text(text, encoding=encoding)
    assert read_register(tmp_path) == clean
    path.write_text(text.replace(f'"mass_kg": {clean.bars[0].mass_kg}', '"mass_kg": NaN', 1), encoding=encoding)
    with pytest.raises(InputError, match="damaged"):
        read_register(tmp_path)


def test_letters():
    assert [next_letter(each) for each in ("", "A", "H", "N", "Z", "AZ")] == ["A", "B", "J", "P", "AA", "BA"]
