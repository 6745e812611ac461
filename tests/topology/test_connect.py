import math
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rcdraw_design.errors import InputError
from rcdraw_design.model.frame import Load, Support
from rcdraw_design.topology import connect
from topology.members import assorted, beam, column, grid, portal, structure, turned, wall


def frame_of(*members, bearings=()):
    return connect(structure(*members, bearings=bearings))


def span_of(frame, name):
    line, index = frame.spans[name]
    return line.spans[index]


def chains(frame):
    return [[member.name for member in line.members] for line in frame.lines]


def row(*xs):
    return [column(f"C{n}", x, 0) for n, x in enumerate(xs, start=1)]


def test_spans_given_in_any_order_and_sense_make_one_line_towards_x():
    frame = frame_of(
        *row(1000, 6000, 10000),
        beam("B2", (10000, 0), (6000, 0)),
        beam("K", (10000, 0), (11500, 0)),
        beam("B1", (1000, 0), (6000, 0), line="A"),
    )
    (line,) = frame.lines
    assert (line.name, line.origin.tolist(), line.axes[0].tolist()) == ("A", [1000, 0, 0], [1, 0, 0])
    assert [(s.beam.name, s.start, s.end, s.flipped) for s in line.spans] == [
        ("B1", 0, 5000, False),
        ("B2", 5000, 9000, True),
        ("K", 9000, 10500, False),
    ]
    assert [s.faces for s in line.supports] == [(-200, 200), (4800, 5200), (8800, 9200), (10500, 10500)]
    assert line.supports[-1].kind == "free"


def test_a_line_nearly_along_y_runs_towards_y():
    (line,) = frame_of(column("C1", 100, 0), column("C2", 0, 5000), beam("B", (0, 5000), (100, 0))).lines
    assert line.axes[0, 1] > 0.99 and line.spans[0].flipped


@pytest.mark.parametrize(
    ("y", "size", "drop", "joined"),
    [
        (150, (300, 500), 0, True),
        (160, (300, 500), 0, False),
        (0, (800, 240), 0, True),
        (0, (300, 400), 350, True),
        (0, (300, 400), 360, False),
    ],
)
def test_webs_continue_when_they_share_150_mm(y, size, drop, joined):
    second = beam("B2", (5000, y), (9000, y), *size, drop=drop)
    frame = frame_of(*row(0, 5000, 9000), beam("B1", (0, 0), (5000, 0)), second)
    assert chains(frame) == ([["B1", "B2"]] if joined else [["B1"], ["B2"]])
    assert span_of(frame, "B2").offset == (y if joined else 0)


def test_a_kink_starts_a_new_line_and_names_stay_unique():
    frame = frame_of(
        *row(0, 5000),
        column("C3", 9000, 300),
        column("C4", 9000, 4000),
        beam("B1", (0, 0), (5000, 0), line="C1"),
        beam("B2", (5000, 0), (9000, 300), line="C1"),
        beam("B3", (9000, 300), (9000, 4000), line="C1_2"),
    )
    assert [line.name for line in frame.lines] == ["C1_3", "C1_4", "C1_2"]


def test_a_line_ends_in_the_plane_of_a_wall_and_passes_through_its_thickness():
    beams = beam("B1", (0, 0), (5000, 0)), beam("B2", (5000, 0), (10000, 0))
    along = frame_of(*row(0, 10000), wall("W", 5000, 0, 3000, 90), *beams)
    assert chains(along) == [["B1"], ["B2"]]
    assert span_of(along, "B1").right == Support("wall", "W", (3500, 6500), (3500, 6500))
    across = frame_of(*row(0, 10000), wall("W", 5000, 800, 3000, 0), *beams)
    assert chains(across) == [["B1", "B2"]]
    assert span_of(across, "B1").right.faces == (4875, 5125)


def test_faces_and_bearing_differ_at_a_turned_or_round_column():
    ends = column("D", 0, 0, degrees=45), column("R", 5000, 200, 500, 500, round=True)
    span = span_of(frame_of(*ends, beam("B", (0, 100), (5000, 100))), "B")
    corner = 200 * math.sqrt(2)
    assert span.left.faces == pytest.approx((-corner, corner))
    assert span.left.bearing == pytest.approx((100 - corner, corner - 100))
    assert span.right.faces == pytest.approx((4750, 5250), abs=0.5)
    assert span.right.bearing[0] == pytest.approx(5000 - math.sqrt(250**2 - 100**2), abs=0.5)


def test_a_beam_may_stop_at_the_face_or_pass_beside_the_column_with_its_axis():
    frame = frame_of(*row(0, 5000), beam("B", (210, 400), (4800, 400), 800, 240))
    assert [(s.name, s.faces, s.bearing) for s in frame.lines[0].supports] == [
        ("C1", (-410, -10), (-410, -10)),
        ("C2", (4590, 4990), (4590, 4990)),
    ]


def test_bearings_carry_a_continuous_beam_with_an_overhang():
    beams = beam("B", (0, 0), (5000, 0)), beam("K", (5000, 0), (6500, 0))
    (line,) = frame_of(*beams, bearings=[((0, 0), 300), ((5000, 0), 400)]).lines
    assert [(s.kind, s.faces) for s in line.supports] == [
        ("bearing", (-150, 150)),
        ("bearing", (4800, 5200)),
        ("free", (6500, 6500)),
    ]


def test_a_beam_that_ends_in_another_is_carried_by_it():
    frame = frame_of(*portal(), *portal(4000, "b"), beam("S", (2000, 0), (2000, 4000), b=250))
    assert span_of(frame, "S").left == Support("beam", "B", (-150, 150), (-150, 150))
    assert span_of(frame, "Bb").loads == (Load("beam", "S", (1875, 2125)),)


def secondary(carried):
    first, second = (2000, 0), (2000, 4000)
    beams = beam("S1", first, second, carried=carried), beam("S2", second, (2000, 5500), carried=carried)
    return *portal(), *portal(4000, "b"), *beams


def test_a_carried_line_passes_through_its_carrier():
    frame = frame_of(*secondary(carried=True))
    assert ["S1", "S2"] in chains(frame)
    assert [load.name for load in span_of(frame, "Bb").loads] == ["S1", "S2"]


def balcony(carried, xs=(0, 6000)):
    members = [column(f"C{x}", x, 0) for x in xs] + [beam(f"K{x}", (x, 0), (x, 1500)) for x in xs]
    return members + [beam(f"E{a}", (a, 1500), (b, 1500), b=200, carried=carried) for a, b in pairwise(xs)]


def test_cantilevers_reach_to_the_far_face_of_the_edge_beam_that_they_carry():
    frame = frame_of(*balcony(carried=True, xs=(0, 3000, 6000)))
    assert ["E0", "E3000"] in chains(frame)
    assert span_of(frame, "E0").right == Support("beam", "K3000", (2850, 3150), (2850, 3150))
    for name in ("K0", "K3000"):
        span = span_of(frame, name)
        assert (span.right.kind, span.faces, span.end, span.loads[0].faces) == ("free", (200, 1600), 1500, (1400, 1600))


def test_a_cantilever_does_not_rest_on_the_prolongation_of_a_skew_back_span():
    back = beam("B", (0, 1100), (5000, 0), 800, 240)
    frame = frame_of(column("C1", 0, 1100), column("C2", 5000, 0), back, beam("K", (5000, 0), (6600, 0), 800, 240))
    assert span_of(frame, "K").right.kind == "free"


def test_stacks_are_sorted_may_step_and_know_their_arms():
    upper = column("U", 50, 0, 300, 300, storey=2, stack="C1", degrees=90)
    frame = frame_of(upper, column("C1", 0, 0, degrees=90), column("C2", 6000, 0), beam("B", (0, 0), (6000, 0)))
    first, second = frame.stacks
    assert [member.name for member in first.members] == ["C1", "U"] and first.carrier is None
    assert [(arm.line, arm.span, arm.end, arm.outward) for arm in first.lifts[0].arms] == [("LB", 0, 0, (0, -1))]
    assert [(arm.end, arm.outward) for arm in second.lifts[0].arms] == [(1, (-1, 0))]
    assert (first.lifts[0].clear_height, first.lifts[1].arms) == (2500, ())


def test_a_round_lift_may_have_any_angle():
    frame = frame_of(column("C", 0, 0), column("U", 0, 0, storey=2, stack="C", degrees=30, round=True))
    assert len(frame.stacks[0].lifts) == 2


def test_a_column_may_stand_on_a_beam():
    frame = frame_of(*portal(), column("P", 2500, 0, 350, 300, storey=2))
    assert frame.assemblies["P"].carrier.name == "B"
    assert span_of(frame, "B").loads == (Load("column", "P", (2325, 2675)),)


CROSSING = *portal(), column("D1", 3000, -3000), column("D2", 3000, 3000)
BEARING = [((0, 0), 300)]


@pytest.mark.parametrize(
    ("members", "words"),
    [
        ([*portal(), column("P", 2500, 900, storey=2)], "Column P starts at level 3 m with nothing under it"),
        ([*portal(), column("P", 0, 0, storey=2)], "stands on column C1 of stack C1"),
        ([column("C", 0, 0), column("U", 0, 0, storey=3, stack="C")], "C and U of stack C do not meet"),
        ([column("C", 0, 0), column("U", 300, 0, storey=2, stack="C")], "out of line"),
        ([column("C", 0, 0), column("U", 0, 0, storey=2, stack="C", degrees=10)], "U is turned against C"),
        ([wall("W", 0, 0, 2000, 0), column("U", 0, 0, storey=2, stack="W")], "a wall and a column"),
        ([*portal(), column("M", 3000, 0)], "B runs over column M at x = 3 m, y = 0 m without ending there. Split"),
        ([*portal(), beam("X", (0, 2000), (3000, 2000))], "X rests on nothing"),
        ([*portal(), beam("X", (2000, 0), (2000, 1500))], "cantilever X rests only on B"),
        ([*row(0, 6000), beam("A", (0, 0), (2000, 0)), beam("B", (2010, 0), (6000, 0))], "they are one span. Join"),
        ([*row(0, 6000), beam("A", (0, 0), (3000, 90)), beam("B", (3000, 90), (6000, 0))], "they are one span"),
        (secondary(carried=False), "S1 and S2 cross Bb at x = 2 m, y = 4 m with no column there. Mark them as carried"),
        ([*CROSSING, beam("X", (3000, -3000), (3000, 3000))], "B and X cross with no column there. Split the one"),
        ([*CROSSING, beam("X", (3000, -3000), (3000, 3000), carried=True)], "Split X into two beams"),
        ([*portal(), beam("Twin", (0, 100), (6000, 100))], "Beam B and beam Twin overlap by 200 mm"),
        ([column("C", 0, 1100), wall("W", 0, 0, 2000, 0)], "Column C and wall W overlap by 100 mm"),
        ([wall("W", 0, 0, 3000, 0), beam("B", (0, -1500), (0, 1500))], "no clear span: it lies within W"),
        ([*portal(), beam("K", (0, 0), (0, 1500), drop=1500)], "K meets column C1 between floors"),
        ([*portal(), beam("B", (0, 0), (0, 1500))], "2 members are named B"),
        ([*portal(), beam("K", (0, 0), (0, 0))], "K has no length"),
        ([*portal(), beam("K", (0, 0), (0, math.nan))], "not a number"),
        ([*portal(), beam("K", (0, 0), (0, 900), b=0)], "greater than zero"),
    ],
)
def test_each_fault_is_told_once(members, words):
    with pytest.raises(InputError) as error:
        frame_of(*members)
    assert len(error.value.problems) == 1 and words in error.value.problems[0]


def test_all_faults_come_in_one_error():
    with pytest.raises(InputError) as error:
        frame_of(*balcony(carried=False), column("P", 3000, -900, storey=2))
    assert [problem.split(" meet at a corner")[0][:20] for problem in error.value.problems] == [
        "Beams E0 and K0",
        "Beams E0 and K6000",
        "Column P starts at l",
    ]


def test_a_beam_split_where_it_carries_another_is_one_span():
    halves = beam("A1", (0, 0), (3000, 0)), beam("A2", (3000, 0), (6000, 0))
    with pytest.raises(InputError) as error:
        frame_of(*row(0, 6000), column("D", 3000, 3000), *halves, beam("S", (3000, 0), (3000, 3000)))
    (problem,) = error.value.problems
    assert "A1 and A2" in problem and "Join them into one beam, or mark both as carried if they rest on S" in problem


def test_two_cantilevers_do_not_balance_on_one_bearing():
    with pytest.raises(InputError, match="rests only on a bearing"):
        frame_of(beam("A", (-1000, 0), (0, 0)), beam("B", (0, 0), (1000, 0)), bearings=BEARING)


def test_a_regular_building():
    frame = frame_of(*grid(6, 4, 10))
    assert (len(frame.structure.members), len(frame.lines), len(frame.stacks)) == (930, 120, 35)
    assert sum(len(lift.arms) for stack in frame.stacks for lift in stack.lifts) == 2 * 580


def summary(frame):
    return {
        span.beam.name: (
            {span.left.name, span.right.name},
            len(line.spans),
            {load.name for load in span.loads},
            pytest.approx(span.faces[1] - span.faces[0], abs=0.01),
        )
        for line in frame.lines
        for span in line.spans
    }


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.floats(0, 360), st.randoms(use_true_random=False))
def test_the_frame_does_not_depend_on_position_order_or_sense(degrees, random):
    members = turned(assorted(), degrees, (5e8, 4e9))
    members = [
        replace(m, start=m.end, end=m.start) if m.kind == "beam" and random.random() < 0.5 else m for m in members
    ]
    random.shuffle(members)
    found = {name: (*facts[:3], facts[3].expected) for name, facts in summary(frame_of(*members)).items()}
    assert found == summary(frame_of(*assorted()))
