"""What the sheets say, against the rule-of-thumb cages, whose figures are worked out by hand here."""

import re
from collections import Counter
from dataclasses import replace

import pytest

from rcdraw.sheets import compose
from rcdraw.sheets.cuts import choose_sections
from rcdraw.sheets.primitives import Dimension, Text
from rcdraw.sheets.scene import Reading
from rcdraw.sheets.subject import Part, subjects
from rcdraw_design.checking.verify import WHOLE
from rcdraw_symbols import words
from sheets import cages
from sheets.reading import drawn, failing, read, table_rows, views
from sheets.rules import faults


def texts(sheet):
    return [item.text for item in sheet.items if isinstance(item, Text)]


def figures(sheet, scale):
    return Counter(item.label.text for item in sheet.items if isinstance(item, Dimension) and item.scale == scale)


def of_kind(sheets, kind):
    return [sheet for sheet in sheets if any(key.startswith(f"{kind} ") for key in sheet.issued.contents)]


CASES = [
    ("portal", "A3", "it"),
    ("portal", "A0", "en"),
    ("long", "A3", "en"),
    ("tall", "A3", "it"),
    ("awkward", "A2", "it"),
    ("one long span", "A3", "it"),
]


@pytest.mark.parametrize("case", CASES, ids=" ".join)
def test_no_text_is_small_touches_anything_or_leaves_the_frame(case):
    assert [fault for sheet in drawn(*case)[1] for fault in faults(sheet)] == []


@pytest.mark.parametrize("case", CASES, ids=" ".join)
def test_the_tables_count_every_bar_once(case):
    design, sheets = drawn(*case)
    listed, built = Counter(), Counter()
    for mark, diameter, count, length in table_rows(sheets):
        listed[mark, diameter] += count
        shape = next(shape for shape, number in design.cage.marks.items() if number == mark)
        assert -0.5 <= 10 * length - shape.length < 10
    for bars in design.cage.bars:
        built[design.cage.marks[bars.shape], bars.shape.diameter] += bars.count
    assert listed == built


@pytest.mark.parametrize("case", CASES, ids=" ".join)
def test_the_labels_alone_account_for_every_main_bar(case):
    design, sheets = drawn(*case)
    labelled = 0
    for found, _ in views(sheets, "TRAVATA", "PILASTRATA", "BEAM LINE", "COLUMN STACK"):
        own = [text.text for text in found]
        times = re.search(r"(\d+) (volte|times)", " ".join(own))
        for text, after in zip(own, [*own[1:], ""], strict=True):
            if (label := re.fullmatch(r"(\d+)Ø\d+ L=\d+", text)) and not re.search("contati|counted", after):
                labelled += int(label[1]) * int(times[1] if times else 1)
    assert labelled == sum(bars.count for bars in design.cage.bars if bars.role in ("main", "pin"))


def test_a_beam_line_tells_the_fixer_everything():
    said, dimensions = read(drawn("portal")[1], "TRAVATA")
    # Clear spans 410 and 460; 5 + 50 at each end leaves 300 and 350, in 15 and 18 gaps.
    assert (said["6Ø8/10"], said["14Ø8/20"], said["17Ø8/20"]) == (4, 1, 1)
    assert {
        text: dimensions[text] for text in ("450", "500", "410", "460", "40", "5", "50", "300", "350", "Lcr 50")
    } == {
        **dict.fromkeys(("450", "500", "410", "460", "300", "350"), 1),
        **{"40": 3, "5": 4, "50": 4, "Lcr 50": 4},
    }
    # Through bars: 9620 + 2·240 + two quarter turns of radius 80 = 10351 long; 9800 over the bends, legs of 330.
    assert (said["3Ø20 L=1036"], said["980"], said["33"], dimensions["35"]) == (2, 2, 4, 4)
    assert (said["2Ø16 L=280"], dimensions["120"], said["1Ø20 L=25"]) == (1, 2, 2)
    assert {"+3.20", "P1-B1  30x50", "Sez. A-A", "Sez. B-B", "24", "44", "L=152"} <= set(said)
    assert "Sez. C-C" not in said


def test_a_stack_tells_the_fixer_everything():
    said, dimensions = read(drawn("portal")[1], "PILASTRATA A1 = A2 = A3")
    assert {"±0.00", "P1  +3.20", "4Ø8 nel nodo", "cm sotto +3.20: 9.5; 18; 19.5; 40", "7Ø8/20", "2Ø8/15"} <= set(said)
    assert {"320", "270", "160", "sovr. 100", "Lcr 50"} <= set(dimensions)


def sections_of(design, name):
    reading = Reading.of(next(subject for subject in subjects(design) if subject.assembly.name == name))
    return choose_sections(Part(reading.subject, (0, len(reading.subject.bays)), 0), reading.sets, reading.runs)


def test_a_section_is_a_cut_through_the_cage():
    plain, support = sections_of(drawn("portal")[0], "T1B1")
    assert (len(plain.cuts), len(support.cuts)) == (4, 2)
    cut = support.cuts[0]
    assert cut.area.bounds == pytest.approx((-150, 2700, 150, 3200))
    top = [(-92, 3152, 20), (-46, 3152, 16), (0, 3152, 20), (46, 3152, 16), (92, 3152, 20)]
    bottom = [(-92, 2748, 20), (0, 2748, 20), (92, 2748, 20)]
    assert sorted((round(dot.x), round(dot.y), dot.diameter) for dot in cut.dots) == sorted(top + bottom)


def test_a_flanged_beam_is_cut_with_its_flange_and_a_stepping_column_once_for_each_size():
    design = drawn("awkward", "A2")[0]
    assert sections_of(design, "T1T")[0].cuts[0].area.area == pytest.approx(300 * 500 + 2 * 300 * 150, rel=1e-4)
    lifts = [section.cuts[0].area.area for section in sections_of(design, "A1") if not section.cuts[0].remark]
    assert lifts == pytest.approx([400 * 500, 300 * 400])


def test_a_long_line_is_split_at_a_support_and_its_laps_are_dimensioned():
    sheets = of_kind(drawn("long", "A3", "en")[1], "beam")
    assert {sheet.scale for sheet in sheets} == {50}
    assert "see part 2" in texts(sheets[0]) and "from part 1" in texts(sheets[1])
    assert sum(figures(sheet, 50)["lap 100"] for sheet in sheets) == 4
    assert all("Section A-A" in texts(sheet) for sheet in sheets)


def test_the_scale_follows_the_room_there_is():
    assert [sheet.scale for sheet in of_kind(drawn("one long span")[1], "beam")] == [100]
    [sheet] = drawn("portal", "A0", "en")[1]
    assert sheet.size == (1189, 841) and figures(sheet, 50) == {}


@pytest.mark.parametrize(("member", "flagged"), [("P1-B1", {"beam"}), ("A2", {"column"}), (WHOLE, {"beam", "column"})])
def test_a_failing_member_is_flagged_on_its_own_sheet(member, flagged):
    sheets = compose(cages.designed(cages.plane_frame((12500,), 1), [failing(member)], paper="A3"))
    for kind, title in (("beam", "TRAVATA"), ("column", "PILASTRATA A2" if member == "A2" else "PILASTRATA A1 = A2")):
        said = " ".join(read(sheets, title)[0])
        assert (words("rules", "it")["beam.bending"] in said and "1.23" in said) == (kind in flagged)
    for sheet in sheets:
        assert sheet.title.startswith("NON VERIFICATO") or "NON VERIFICATO" not in texts(sheet)
        assert faults(sheet) == []
    assert of_kind(sheets, "plan")[-1].title.startswith("NON VERIFICATO")


def test_long_names_and_many_failures_stay_in_their_boxes():
    long = "Società Cooperativa Edilizia dell'Appennino " * 12
    block = dict.fromkeys(("client", "site", "designer", "site_engineer", "stage", "date"), long)
    checks = [failing(member, rule) for member in ("P1-B1", "T1B1", WHOLE) for rule in list(words("rules", "it"))[:4]]
    design = cages.designed(cages.plane_frame((4500,), 1), checks, name="W" * 300, paper="A3", title_block=block)
    sheets = compose(design)
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    assert any(text.startswith("Altre verifiche") for text in texts(of_kind(sheets, "beam")[0]))


def test_both_languages_have_the_same_blanks():
    italian, english = words("sheets", "it"), words("sheets", "en")
    for key, text in italian.items():
        assert set(re.findall(r"\{(\w+)\}", text)) == set(re.findall(r"\{(\w+)\}", english[key])), key


def test_bars_too_many_for_the_height_of_the_paper_follow_under_their_supports():
    design = cages.designed(cages.plane_frame((4500,), 1), paper="A3", language="en")
    line, shapes = design.project.frame.lines[0], [cages.bent(16, [3000 + 50 * n]) for n in range(16)]
    extra = [cages.placed(line, "main", shape, cages.ALONG_UP, [(400, 0, 2790)]) for shape in shapes]
    sheets = compose(replace(design, cage=replace(design.cage, bars=(*design.cage.bars, *extra))))
    said = Counter(text for sheet in of_kind(sheets, "beam") for text in texts(sheet))
    assert [said[f"1Ø16 L={300 + 5 * n}"] for n in range(16)] == [1] * 16 and said["Spans"] > 1
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
