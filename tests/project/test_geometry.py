import math

import pytest

from rcdraw.project.document import read_document
from rcdraw.project.geometry.structure import build_frame, build_structure
from rcdraw.project.schema.geometry import Geometry
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Flange

GRID = """
[grid]
x_m = { 1 = 0, 2 = 4, 3 = 9, 4 = 10.5 }
y_m = { A = 0, M = 2, B = 5 }
[storeys]
P2 = { level_m = 6 }
P1 = { level_m = 3 }
P3 = { level_m = 9 }
"""
COLUMNS = '[[columns]]\nat = ["A1:A3", "B1:B3"]\nsection_cm = "40x50"\n'
BEAMS = '[[beams]]\nalong = ["A", "B", "1:3"]\nsection_cm = "30x50"\n'
BUILDING = GRID + COLUMNS + BEAMS


def entry(kind, **keys):
    lines = (f"{key.rstrip('_')} = {'true' if value is True else repr(value)}\n" for key, value in keys.items())
    return f"[[{kind}]]\n" + "".join(lines)


@pytest.fixture
def build(tmp_path):
    def frame_of(*parts):
        path = tmp_path / "p.toml"
        path.write_text("".join(parts), encoding="utf-8")
        problems = Problems()
        document = read_document(path, {}, problems)
        structure = build_structure(Geometry.model_validate(document.data), document, problems)
        if structure is None:
            raise problems.error()
        return build_frame(structure)

    return frame_of


def test_a_regular_building(build):
    frame = build(BUILDING)
    members = frame.structure.members
    assert (len(frame.structure.uprights), len(frame.structure.beams)) == (18, 21)
    assert [line.name for line in frame.lines[:5]] == ["P1-A", "P1-B", "P1-1", "P1-2", "P1-3"]
    assert [stack.name for stack in frame.stacks] == ["A1", "A2", "A3", "B1", "B2", "B3"]
    column, beam = members["P2-B3"], members["P2-A2-B2"]
    assert (column.centre, column.bottom, column.top) == ((9000, 5000), 3000, 6000)
    assert column.footprint.max(axis=0).tolist() == [9200, 5250]
    assert (beam.start, beam.end, beam.top, beam.bottom) == ((4000, 0), (4000, 5000), 6000, 5500)


@pytest.mark.parametrize(
    ("x", "y", "name"), [("2", "B", "B2"), ("B", "2", "B2"), ("X2", "Y1", "X2Y1"), ("2", "11", "2.11")]
)
def test_names_of_crossings(build, x, y, name):
    text = f"[grid]\nx_m = {{ {x} = 0 }}\ny_m = {{ {y} = 0 }}\n[storeys]\nT = {{ level_m = 3 }}\n"
    assert list(build(text, entry("columns", at=name, section_cm="40x40")).structure.members) == [f"T-{name}"]


def test_a_later_entry_changes_only_what_it_gives(build):
    members = build(
        BUILDING,
        entry("columns", at="A1", offset_cm=[5, -10]),
        entry("columns", at="a1:a2", storeys="p2:P3", section_cm="30 × 40"),
        entry("beams", along="A3-A2", storeys=["P1", "P3"], section_cm="40X60", secondary=True),
    ).structure.members
    assert [members[f"P{n}-A1"].profile.label for n in (1, 2, 3)] == ["40x50", "30x40", "30x40"]
    assert members["P3-A1"].centre == (50, -100)
    assert [members[f"P{n}-A2-A3"].profile.label for n in (1, 2, 3)] == ["40x60", "30x50", "40x60"]
    assert (members["P1-A2-A3"].secondary, members["P1-A1-A2"].secondary) == (True, False)
    assert len(members) == 39


def test_a_setback_shortens_the_beam_lines(build):
    frame = build(BUILDING, entry("columns", at="A3:B3", storeys="P3", omit=True))
    assert [b.name for b in frame.structure.beams if b.storey == "P3"] == [
        "P3-A1-A2",
        "P3-B1-B2",
        "P3-A1-B1",
        "P3-A2-B2",
    ]


def test_a_line_with_a_gap_becomes_two_with_names_of_their_own(build):
    text = GRID.replace("4 = 10.5", "4 = 13") + entry("columns", at="A1:A4", storeys="P1", section_cm="40x40")
    frame = build(text, entry("beams", along="A", section_cm="30x50"), entry("beams", along="A2-A3", omit=True))
    assert {line.name: line.members[0].name for line in frame.lines} == {"P1-A": "P1-A1-A2", "P1-A_2": "P1-A3-A4"}


def test_round_and_turned_columns(build):
    members = build(
        BUILDING, entry("columns", at="A2", section_cm="Ø50"), entry("columns", at="B2", angle_deg=90)
    ).structure.members
    assert members["P1-A2"].profile.round
    assert members["P1-B2"].angle == pytest.approx(math.pi / 2)
    assert members["P1-B2"].footprint.max(axis=0).tolist() == [4250, 5200]


def test_flush_faces(build):
    members = build(
        BUILDING,
        entry("columns", at="A1", flush=["-x", "-y"]),
        entry("columns", at="A1", storeys="P3", section_cm="30x30"),
        entry("beams", along="A", storeys="P1", flush="-y"),
        entry("beams", along="3", flush="+X"),
        entry("beams", along="3", storeys="P2", offset_cm=[-4, 0]),
    ).structure.members
    assert members["P3-A1"].footprint.min(axis=0).tolist() == [-200, -250]
    assert members["P1-A1-A2"].start == (0, -100)
    assert members["P1-A3-B3"].start == (9050, 0)
    assert members["P2-A3-B3"].start == (8960, 0)


def test_flanges_and_a_dropped_beam(build):
    text = entry("beams", along="A1-A2", drop_cm=20) + "flange_cm = { depth = 20, left = 45 }\n"
    beam = build(BUILDING, text).structure.members["P1-A1-A2"]
    assert (beam.top, beam.profile.flange) == (2800, Flange(200, 450, 0))


def test_cantilevers_continue_their_lines(build):
    frame = build(BUILDING, entry("beams", along=["A", "B"], from_="3", to=4, storeys="P1", section_cm="30x40"))
    line = frame.assemblies["P1-B"]
    assert [support.kind for support in line.supports] == ["column", "column", "column", "free"]
    assert (line.members[-1].name, line.members[-1].length) == ("P1-B3-B4", 1500)


def test_a_skew_beam_to_an_off_grid_column(build):
    frame = build(
        BUILDING,
        '[points]\nK = { from = "B3", x_m = 4, y_m = 3 }\n',
        entry("columns", at="K", storeys="P1", section_cm="d40"),
        entry("beams", along="B3-K", storeys="P1", section_cm="30x50"),
    )
    line, _ = frame.spans["P1-B3-K"]
    assert (line.name, line.members[0].length, line.supports[1].name) == ("P1-B3_K", 5000, "P1-K")


def test_a_column_a_little_off_the_line_still_cuts_the_beam(build):
    frame = build(
        GRID,
        "[points]\nK = { x_m = 4.2, y_m = 0.1 }\n",
        entry("columns", at=["A1", "K", "A3"], storeys="P1", section_cm="40x60"),
        entry("beams", along="A", section_cm="30x50"),
    )
    assert [(b.name, b.end) for b in frame.structure.beams] == [("P1-A1-K", (4200, 0)), ("P1-K-A3", (9000, 0))]


def test_a_beam_carried_by_beams_is_cut_where_it_crosses_them(build):
    frame = build(BUILDING, entry("beams", along="M", storeys="P1", section_cm="25x40", carried=True))
    assert [support.name for support in frame.assemblies["P1-M"].supports] == ["P1-A1-B1", "P1-A2-B2", "P1-A3-B3"]
    assert [beam.name for beam in frame.assemblies["P1-M"].members] == ["P1-M1-M2", "P1-M2-M3"]


def test_a_planted_column(build):
    frame = build(BUILDING, entry("columns", at="M2", storeys="P2:P3", section_cm="30x30"))
    assert frame.assemblies["M2"].carrier.name == "P1-A2-B2"
    assert [beam.name for beam in frame.assemblies["P2-2"].members] == ["P2-A2-M2", "P2-M2-B2"]


def test_a_column_that_resumes_higher_up_is_another_stack(build):
    frame = build(BUILDING, entry("columns", at="M2", storeys=["P1", "P3"], section_cm="30x30"))
    assert frame.assemblies["M2_2"].carrier.name == "P2-A2-B2"


def test_a_continuous_beam_on_bearings(build):
    frame = build(
        GRID, entry("bearings", at="A1:A3", width_cm=30), entry("beams", along="A", storeys="P1", section_cm="30x50")
    )
    assert [support.faces for support in frame.lines[0].supports] == [(-150, 150), (3850, 4150), (8850, 9150)]


def test_names_of_ones_own(build):
    members = build(
        BUILDING, entry("columns", at="A1", name="C1-{storey}"), entry("beams", along="A1-A2", storeys="P1", name="101")
    ).structure.members
    assert {"C1-P1", "C1-P2", "C1-P3", "101"} <= set(members)
    assert "P1-A1" not in members


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (entry("columns", at="C7", section_cm="40x40"), r"p.toml:15: columns\[2\]: there is no point 'C7'"),
        (entry("columns", at="A1", storeys="P9", section_cm="40x40"), "no storey 'P9'. Use one of P1, P2, P3"),
        (entry("columns", at="A1, A2", section_cm="40x40"), "Write them as a list"),
        (entry("columns", at="A4", angle_deg=30), "no earlier entry puts a column there"),
        (entry("columns", at="A1", omit=True, section_cm="40x40"), "omits members and also gives"),
        (entry("columns", at="A1", name="C1"), "C1 names two members"),
        (entry("columns", at="A1", storeys="P1", name="p1-a"), "names a member and a beam line"),
        (entry("columns", at="A1", storeys="P1", name="../x"), "cannot be a name"),
        (entry("columns", at="A1", storeys="P1", name="Aux"), "Windows forbids"),
        (entry("columns", at="A1", flush=["-x", "+x"]), "opposite faces"),
        (entry("columns", at="M4", storeys="P2", section_cm="40x40"), "nothing under it"),
        (entry("beams", along="A1:A3", section_cm="30x50"), "A1 is a point, not a grid line"),
        (entry("beams", along="A:3", section_cm="30x50"), "not parallel"),
        (entry("beams", along="A", from_="B", section_cm="30x50"), "B does not cross A"),
        (entry("beams", along="M", section_cm="30x50"), "not two supports"),
        (entry("beams", along="A1-M1", section_cm="30x60"), "ends within the span P1-A1-B1"),
        (entry("beams", along="A", section_cm="d40"), "cannot be round"),
        (entry("beams", along="A", flush="+x"), r"no \+x side"),
        (entry("beams", along="A", offset_cm=[5, 0]), "points along the beam"),
        (entry("beams", along="A") + "flange_cm = { depth = 50, left = 20 }", "leaves no web"),
        (entry("beams", along="M1-B3", section_cm="25x40", carried=True), "x_m = 4, y_m = 3.333. Name that point"),
        ("[points]\na1 = { x_m = 1, y_m = 1 }", "a1 would name two things"),
    ],
)
def test_faults_are_named(build, extra, message):
    with pytest.raises(InputError, match=message):
        build(BUILDING, extra)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("level_m = 6", "level_m = 3", "not the height of the storey"),
        ("level_m = 9", "level_m = 900", "894 m above"),
        ("3 = 9", "3 = 4", "2 and 3 coincide"),
        ("3 = 9, 4 = 10.5", "3 = 900, 4 = 950", "896 m long"),
    ],
)
def test_unlikely_dimensions(build, old, new, message):
    with pytest.raises(InputError, match=message):
        build(BUILDING.replace(old, new))


def test_a_range_of_a_million_members_is_refused(build):
    xs, ys = (", ".join(f"{axis}{n} = {n * 4}" for n in range(100)) for axis in "XY")
    storeys = "".join(f"P{n} = {{ level_m = {3 * n} }}\n" for n in range(1, 101))
    text = f"[grid]\nx_m = {{ {xs} }}\ny_m = {{ {ys} }}\n[storeys]\n{storeys}"
    with pytest.raises(InputError, match="limit of 20000 members"):
        build(text, entry("columns", at="X0Y0:X99Y99", section_cm="40x40"))
