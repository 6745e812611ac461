import numpy as np
import pytest

from rcdraw.project.document import read_document
from rcdraw.project.geometry.structure import build_frame, build_structure
from rcdraw.project.validation import validate
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError

HEAD = """format = 1
concrete = "C25/30"
cover_mm = 30
forces = {}
[grid]
x_m = { 1 = 0.0, 2 = 4.0, 3 = 7.0, 4 = 10.0, 5 = 14.0 }
y_m = { A = 0.0, B = 5.0 }
[storeys]
P1 = { level_m = 3.5 }
P2 = { level_m = 6.5 }
"""
WALL = '[[walls]]\nalong = "A2-A4"\nthickness_cm = 30\n'
COLUMNS = '[[columns]]\nat = ["A1", "A5", "B1:B5"]\nsection_cm = "40x40"\n'


@pytest.fixture
def build(tmp_path):
    def frame(text):
        (tmp_path / "p.toml").write_text(HEAD + text, encoding="utf-8")
        problems = Problems()
        document = read_document(tmp_path / "p.toml", {}, problems)
        geometry = validate(document, problems).geometry
        structure = build_structure(geometry, document, problems) if geometry else None
        if problems.count:
            raise problems.error()
        return build_frame(structure)

    return frame


def extent(upright):
    return [*upright.footprint.min(axis=0), *upright.footprint.max(axis=0)]


def test_a_wall_runs_between_its_points_on_every_storey(build):
    (stack,) = build(WALL).stacks
    assert (stack.name, stack.kind, [wall.name for wall in stack.members]) == (
        "A2-A4",
        "wall",
        ["P1-A2-A4", "P2-A2-A4"],
    )
    wall = stack.members[1]
    assert (wall.profile.b, wall.profile.h, wall.bottom, wall.top) == (300, 6000, 3500, 6500)
    assert extent(wall) == pytest.approx([4000, -150, 10_000, 150])


@pytest.mark.parametrize(
    ("along", "z"), [("A2-A4", (1, 0)), ("A4-A2", (-1, 0)), ("A1-B1", (0, 1)), ("B3-A2", (-3, -5))]
)
def test_z_points_from_the_first_point_to_the_second(build, along, z):
    wall = build(WALL.replace("A2-A4", along)).structure.uprights[0]
    assert wall.plan_axes[1] == pytest.approx(np.divide(z, np.hypot(*z)))


def test_extensions_offsets_and_a_thinner_storey_flush_with_the_one_below(build):
    upper = '[[walls]]\nalong = "A2-A4"\nstoreys = "P2"\nthickness_cm = 20\nflush = "-y"\n'
    first, second = build(WALL + "extend_cm = [15, -50]\noffset_cm = [0, 5]\n" + upper).structure.uprights
    assert extent(first) == pytest.approx([3850, -100, 9500, 200])
    assert extent(second) == pytest.approx([3850, -100, 9500, 100])


def test_a_later_entry_omits_a_storey(build):
    frame = build(WALL + '[[walls]]\nalong = "A2-A4"\nstoreys = "P2"\nomit = true\n')
    assert list(frame.structure.members) == ["P1-A2-A4"]


def test_beams_stop_at_the_ends_and_on_the_face_of_a_wall(build):
    beams = '[[beams]]\nalong = ["A", "B", "2:4"]\nstoreys = "P1"\nsection_cm = "30x50"\n'
    frame = build(WALL + "extend_cm = [15, 15]\n" + COLUMNS + beams)
    spans = {span.beam.name: span for line in frame.lines for span in line.spans}
    on_wall = {
        name: span.faces[1] - span.faces[0]
        for name, span in spans.items()
        if "wall" in (span.left.kind, span.right.kind)
    }
    assert on_wall == pytest.approx(
        {"P1-A1-A2": 3650, "P1-A4-A5": 3650, "P1-A2-B2": 4650, "P1-A3-B3": 4650, "P1-A4-B4": 4650}
    )
    assert len(spans) == 9


def test_a_beam_is_flush_with_the_wall_that_it_continues(build):
    beams = '[[beams]]\nalong = "A1-A2"\nstoreys = "P1"\nsection_cm = "25x50"\nflush = "-y"\n'
    (beam,) = build(WALL + COLUMNS + beams).structure.beams
    assert beam.start[1] == pytest.approx(-150 + 125)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (WALL + "openings = [{ width_cm = 90 }]", "walls[1].openings: walls with openings are not designed"),
        (WALL.replace("A2-A4", "A2-A4-B4"), "Flanged walls and cores are not designed"),
        (WALL.replace("A2-A4", "A"), "Join two points"),
        (WALL.replace("A2-A4", "A2-A2"), "the same point"),
        (WALL.replace("30", "0.3"), "Give it in cm"),
        (WALL + "extend_cm = [0, 0]\n" + WALL.replace("A2-A4", "A4-A2"), "runs from A2 to A4"),
        (WALL.replace("A2-A4", "A2-A3") + "extend_cm = [-150, -150]", "longer than it is thick"),
        (WALL + 'flush = "+x"', "no +x face"),
        ('[[walls]]\nalong = "A2-A4"\nsecondary = true', "Give thickness_cm"),
    ],
)
def test_what_is_refused(build, text, said):
    with pytest.raises(InputError) as error:
        build(text)
    (only,) = error.value.problems
    assert said in only
    assert "p.toml:" in only
