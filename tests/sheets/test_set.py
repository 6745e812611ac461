"""The set as a whole: groups, index, plans, the column table, joints and packing."""

import csv
import math
import random
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import openpyxl
import pytest

import rcdraw
from places import SAMPLES
from rcdraw.cage.groups import groups
from rcdraw.model import Zones
from rcdraw.sheets import compose, xray
from rcdraw.sheets.blocks import Block, overflowed
from rcdraw.sheets.composer import _Composer, _Page
from rcdraw.sheets.floor import floors
from rcdraw.sheets.joints import chosen
from rcdraw.sheets.layout import best_for, layouts
from rcdraw.sheets.links import link_sets
from rcdraw.sheets.packing import Packer, Space
from rcdraw.sheets.plan import Plan
from rcdraw.sheets.primitives import Box, Dimension, Path, Text, bounds
from rcdraw.sheets.scene import Reading
from rcdraw.sheets.sheet import View
from rcdraw.sheets.sketch import sketch
from rcdraw.sheets.style import Style
from rcdraw.sheets.subject import subjects
from rcdraw.writers.schedule import write_schedule_csv
from rcdraw.writers.workbook import write_schedule_xlsx
from rcdraw_design.analysis.loading import Slab, Weight
from sheets import cages
from sheets.reading import drawn, failing, read, rows_of, views
from sheets.rules import faults


@cache
def two_storeys():
    return cages.designed(cages.plane_frame((4500,), 2), paper="A3", language="en")


def names(design):
    return [group.names for group in groups(design)]


def test_equal_lines_and_stacks_are_grouped():
    assert names(two_storeys()) == [("T1B1", "T2B1"), ("A1", "A2")]


@pytest.mark.parametrize("role", ["main", "stirrup", "pin"])
def test_one_bar_moved_by_3_mm_parts_a_group(role):
    design = two_storeys()
    bars = list(design.cage.bars)
    index = next(n for n, own in enumerate(bars) if own.host == "T2B1" and own.role == role)
    origins = bars[index].origins.copy()
    origins[0, 0] += 3
    bars[index] = replace(bars[index], origins=origins)
    assert ("T2B1",) in names(replace(design, cage=replace(design.cage, bars=tuple(bars))))


def test_a_member_that_fails_is_not_grouped_with_one_that_passes():
    assert names(replace(two_storeys(), checks=(failing("P2-A2"),)))[1:] == [("A1",), ("A2",)]


def test_the_schedule_carries_the_count_of_a_group(tmp_path):
    write_schedule_xlsx(two_storeys(), tmp_path / "s.xlsx")
    head, first, *_, total = openpyxl.load_workbook(tmp_path / "s.xlsx").worksheets[0].iter_rows(4, values_only=True)
    row = dict(zip(head, first, strict=True))
    assert [row[key] for key in ("Member", "Equal members", "No. in each", "No.")] == ["T1B1 = T2B1", 2, 6, 12]
    write_schedule_csv(two_storeys(), tmp_path / "s.csv")
    with (tmp_path / "s.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert {(row["member"], row["group"], row["group_size"]) for row in rows if row["member"] == "T2B1"} == {
        ("T2B1", "T1B1", "2")
    }
    assert (
        sum(int(row["count"]) for row in rows)
        == total[head.index("No.")]
        == sum(b.count for b in two_storeys().cage.bars)
    )


def test_the_index_lists_every_sheet():
    sheets = compose(two_storeys())
    [(own, _)] = views(sheets, "LIST OF DRAWINGS")
    assert [row[0] for row in rows_of(own) if row[-1] == "A"] == [f"S{n + 1:02}" for n in range(len(sheets))]
    assert [sheet.number for sheet in sheets] == [f"S{n + 1:02}" for n in range(len(sheets))]


def test_a_plan_names_every_member_and_dimensions_the_grid():
    design, sheets = drawn("awkward", "A2")
    said, dimensions = read(sheets, "CARPENTERIA P1")
    words = " ".join(said).split()
    assert {m.name for m in design.project.frame.structure.members.values() if m.storey == "P1"} <= set(words)
    assert {"80x28", "Ø50", "30x70", "T", "P2-X", "falso", "+3.20"} <= set(words)
    assert {"600", "300", "900", "500"} <= set(dimensions)
    [(own, _)] = views(sheets, "Centri")
    assert {("A1", "P1", "0.050", "0.100", "0°"), ("B1", "P1", "0.000", "5.000", "20°")} <= set(
        map(tuple, rows_of(own))
    )


def test_a_plan_shows_the_free_edges_of_a_balcony_and_the_way_it_spans():
    design = two_storeys()
    slab = Slab(("P1",), Weight(), math.pi / 2, ((1000, -1500), (3500, 0)), balcony=True)
    floor = replace(floors(design, {})[1], slabs=[slab])
    whole = floor.box.grown(1.0)
    items = Plan(floor, [whole], whole, whole, 50, Style.of(design.project.presentation)).draw()
    edge, arrow = (item for item in items if isinstance(item, Path) and item.pen == "sign")
    # It begins at the face of the beam, 150 from its axis.
    assert np.allclose(sorted(edge.points), [(20, -30), (20, -3), (70, -30), (70, -3)], atol=0.02)
    assert (*arrow.box.centre, arrow.box.height) == pytest.approx((45, -16.5, 12))


def test_a_plan_too_large_for_the_paper_comes_in_parts_that_lose_nothing():
    columns = [cages.column(f"C{x}{y}", (15000 * x, 12000 * y)) for x in range(4) for y in range(3)]
    sheets = compose(cages.designed(cages.structure(columns), paper="A3", language="en"))
    parts = [" ".join(text.text for text in own) for own, _ in views(sheets, "FRAMING PLAN")]
    assert len(parts) == 4 and all("1:100" in part and part.count("see part") == 2 for part in parts)
    assert all(any(column.name in part for part in parts) for column in columns)
    [(own, _)] = views(sheets, "Centres")
    assert {column.stack for column in columns} <= {text.text for text in own}


def test_the_column_table_gives_bars_and_hoops_by_storey():
    said, dimensions = read(compose(two_storeys()), "COLUMN TABLE")
    rows = ("4Ø20", "joint 4Ø8", "head 6Ø8/10 (50)", "middle 7Ø8/20 (160)", "foot 6Ø8/10 (50)")
    assert [said[row] for row in rows] == [2] * 5 and {"A1, A2", "P1", "+6.40"} <= set(said) and dimensions["40"] == 4


def test_a_joint_places_each_bar_and_hoop():
    sheets = drawn("portal")[1]
    said, _ = read(sheets, "NODO P1-A2")
    assert {"Pianta, ferri superiori", "Pianta, ferri inferiori", "Prospetto", "4Ø8 nel nodo"} <= set(said)
    plan, elevation = (
        Counter(item.label.text for item in list(views(sheets, title))[1][1].items if isinstance(item, Dimension))
        for title in ("Pianta, ferri superiori", "Prospetto")
    )
    # Five top bars 46 apart, the outer 108 from the faces; hoops 95, 180, 195 and 400 below the floor, 500 deep.
    assert plan == {"11": 2, "4.5": 4, "40": 1}
    assert elevation == {"5": 2, "40": 1, "9.5": 1, "8.5": 1, "1.5": 1, "20.5": 1, "10": 1}


def test_of_many_joints_each_kind_shows_its_most_crowded_and_a_typical_one():
    design = cages.designed(cages.plane_frame([3000 + 100 * n for n in range(6)], 2))
    line = design.project.frame.assemblies["T1B1"]
    extra = [(line.supports[3].faces[0] - 500, y, 3100) for y in (-60, 60)]
    bars = (*design.cage.bars, cages.placed(line, "main", cages.bent(24, [1400]), cages.ALONG_UP, extra))
    design = replace(design, cage=replace(design.cage, bars=bars))
    found = chosen(design, [Reading.of(subject) for subject in subjects(design)])
    through = {why: same[0].lift.upright.name for same, why in found if same[0].kind == ("in-line",)}
    assert through["crowded"] == "P1-A4" and through["typical"] != "P1-A4"
    assert max(Counter(same[0].kind for same, _ in found).values()) == 2


def test_a_nearer_bar_hides_a_further_one():
    near, far = np.array([[0.0, -100, 0], [0, 100, 0]]), np.array([[-100.0, 0, 50], [100, 0, 50]])
    items = xray.draw([xray.Piece(points, 1, 20, False, (False, False)) for points in (far, near)], [], 10)
    outlines = sorted(tuple(round(side, 3) for side in item.box) for item in items if item.pen == "beyond")
    assert outlines == [(-10, -1, -1, 1), (-1, -10, 1, 10), (1, -1, 10, 1)]


def test_equal_ties_that_cross_belong_to_one_set():
    design = cages.designed(cages.structure([cages.column("A1", (0, 0))]))
    stack, at = design.project.frame.stacks[0], np.array([500.0, 700.0])
    bars = [*cages.links(stack, cages.hoop(340, 340), at, (0, 0))]
    bars += [each for n in (0, 1) for each in cages.links(stack, cages.tie(340), at + 8 + 8 * n, (0, 0), 90 * n)]
    [subject] = subjects(replace(design, cage=replace(design.cage, bars=tuple(bars))))
    assert [each.marks for each in link_sets(subject.bars)] == [((1, 1), (2, 2))] * 2


@pytest.mark.parametrize(("size", "ratio"), [((340, 340), 1.0), ((450, 300), 1.5), ((300, 450), 1.5)])
def test_the_sketch_of_a_hoop_has_its_proportions(size, ratio):
    box = bounds(item for item in sketch(cages.hoop(*size), Box(0, 0, 60, 17), "mm") if isinstance(item, Path))
    assert box.width / box.height == pytest.approx(ratio, rel=0.08)


@pytest.mark.parametrize("seed", range(6))
def test_packed_views_stay_apart_and_off_the_panel(seed):
    rng, frame = random.Random(seed), Box(20, 10, 831, 584)
    space = Space(frame, Box(rng.choice([375, 651]), 10, 831, rng.choice([62, 380])))
    sizes = [[(rng.uniform(20, 330), rng.uniform(20, 160)) for _ in range(rng.randint(1, 3))] for _ in range(25)]
    blocks = [layouts([View((Text((0, 0), "x"),), Box(0, 0, *size)) for size in own], space.rooms) for own in sizes]
    packer = Packer(blocks, space)
    pages = packer.pages(lambda start, end: 1.0)
    assert [index for page in pages for index in page] == list(range(25))
    for page in pages:
        cells = zip(page, packer.cells(page.start, page.stop), strict=True)
        boxes = [view.box.moved(*shift) for n, cell in cells for view, shift in best_for(blocks[n], cell).placed(cell)]
        assert all(map(frame.holds, boxes)) and not any(
            a.overlaps(b) for a, b in combinations([*boxes, space.panel], 2)
        )
    assert sum(w * h for own in sizes for w, h in own) > 0.45 * space.area * (len(pages) - 1)


def test_members_without_a_place_get_no_plan_and_no_level():
    sheets = compose(cages.designed(replace(cages.plane_frame((4500,), 1), detached=True), paper="A2"))
    assert not any(key.startswith("plan") for sheet in sheets for key in sheet.issued.contents)
    assert not any(text.endswith("+3.20") for title in ("TRAVATA", "PILASTRATA") for text in read(sheets, title)[0])


def test_a_title_names_a_large_group_by_its_first_and_the_index_names_them_all():
    sheets = compose(cages.designed(cages.structure([cages.column(f"C{n}", (3000 * n, 0)) for n in range(5)])))
    [(own, _)] = views(sheets, "ELENCO")
    assert "C0 ×5" in sheets[-1].title and "C0 = C1 = C2 = C3 = C4" in " ".join(text.text for text in own)


def test_a_lone_beam_is_drawn_large_enough_for_its_sheet():
    [sheet] = compose(rcdraw.design(SAMPLES / "beam.toml"))
    assert faults(sheet) == []
    assert max(view.box.width for view, _ in sheet.views[1:]) > 5400 / 10


def test_a_block_alone_on_a_sheet_is_centred():
    room, views = Box(0, 0, 800, 500), [View((), Box(0, 0, 400, 300)), View((), Box(0, 0, 50, 90))]
    first, second = (view.box.moved(*shift) for view, shift in layouts(views, [room])[0].placed(room, alone=True))
    assert first.joined(second).centre == pytest.approx((400, 250))


def test_equal_floors_share_a_plan_unless_one_fails():
    frame = cages.structure([cages.column("A1", (0, 0), storey) for storey in (1, 2, 3)])
    sheets = compose(cages.designed(frame, language="en"))
    [(plan, _)], [(table, _)] = views(sheets, "FRAMING PLAN"), views(sheets, "Equal floors")
    assert "FRAMING PLAN P1 = P2 = P3" in {text.text for text in plan}
    assert [row[:3] for row in rows_of(table)[3:]] == [[f"P{n}", f"+{3.2 * n:.2f}", "0.51"] for n in (1, 2, 3)]
    apart = floors(cages.designed(frame, [failing("P2-A1")]), {})[1:]
    assert [[each.name for each in floor.every] for floor in apart] == [["P1", "P3"], ["P2"]]


def test_a_floor_is_cut_through_and_its_profiles_are_dimensioned():
    corners = {"A1": (0, 0), "A2": (4000, 0), "B1": (0, 5000), "B2": (4000, 5000)}
    beams = [
        cages.beam("left", corners["A1"], corners["B1"]),
        cages.beam("right", corners["A2"], corners["B2"], size=(400, 240)),
    ]
    sheets = compose(cages.designed(cages.structure([*map(cages.column, corners, corners.values()), *beams])))
    section, profile = (
        Counter(item.label.text for item in next(views(sheets, title))[1].items if isinstance(item, Dimension))
        for title in ("Sez. a-a", "Trave 40x24")
    )
    assert section == {"30": 1, "365": 1, "40": 1, "24": 1, "50": 1} and profile == {"40": 1, "24": 1}
    assert [fault for sheet in sheets for fault in faults(sheet)] == []


def test_each_of_two_laps_side_by_side_has_its_own_length():
    design = cages.designed(cages.plane_frame((6000,), 1))
    line = design.project.frame.assemblies["T1B1"]
    bars = [bars for bars in design.cage.bars if bars.host != "T1B1" or bars.role != "main"]
    for diameter, y, lap in ((16, -60, 870), (14, 60, 800)):
        for length, spot in ((2000 + lap, (0, y, 2760)), (3000, (2000, y + diameter, 2760))):
            bars.append(cages.placed(line, "main", cages.bent(diameter, [length]), cages.ALONG_UP, [spot]))
    design = replace(design, cage=replace(design.cage, bars=tuple(bars)), zones={"T1B1": Zones(laps=((2000, 2800),))})
    _, dimensions = read(compose(design), "TRAVATA")
    assert {text: count for text, count in dimensions.items() if "sovr." in text} == {"sovr. 87": 1, "sovr. 80": 1}


def test_a_stack_without_beams_has_its_storey_heights_once():
    [(_, view)] = views(drawn("tall", "A1")[1], "PILASTRATA")
    assert [item.label.text for item in view.items if isinstance(item, Dimension) and item.line < 0].count("320") == 5


def test_a_sheet_that_only_continues_a_member_says_so_in_its_title():
    rooms, style = [Box(0, 0, 200, 120)], Style.of(two_storeys().project.presentation)
    pieces = overflowed(Block("beam", "T1", "T1", [View((), Box(0, 0, 180, 90))] * 2, rooms), "T1", style)
    titles = [_Composer(two_storeys())._title(_Page(blocks, ())) for blocks in (pieces[:1], pieces[1:], pieces)]
    assert [title.removeprefix("Beam reinforcement: ") for title in titles] == ["T1", "T1 (continued)", "T1"]
