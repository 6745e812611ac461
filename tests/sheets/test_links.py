from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rcdraw.sheets.links import find_zones, link_sets
from rcdraw.sheets.subject import Bar
from sheets.cages import hoop, tie

HOOP, INNER, TIE = hoop(240, 440), hoop(100, 440), tie(440)


def link(x, shape=HOOP, y=0.0):
    mark, half = {HOOP: (1, 116), INNER: (2, 46), TIE: (3, 20)}[shape]
    role = "stirrup" if shape.closed else "tie"
    return Bar(mark, role, shape, np.eye(3), np.zeros(3), shape.points, (x, y - half, -216), (x, y + half, 216), x)


def zones_of(bars):
    return [(zone.start, zone.end, len(zone.sets), zone.spacing) for zone in find_zones(link_sets(bars))]


def at(*gaps):
    return np.cumsum([50, *gaps]).tolist()


@pytest.mark.parametrize(
    ("positions", "expected"),
    [
        pytest.param(
            at(*[100] * 5, *[200] * 10, *[100] * 5),
            [(50, 550, 6, 100), (550, 2550, 9, 200), (2550, 3050, 6, 100)],
            id="a border stirrup belongs to the closer zone",
        ),
        pytest.param(at(*[125] * 4), [(50, 550, 5, 125)], id="a round half centimetre is kept"),
        pytest.param(at(*[143] * 4), [(50, 622, 5, 150)], id="an odd spacing is rounded up"),
        pytest.param(at(*[200] * 4, 170, *[200] * 4), [(50, 1820, 10, 200)], id="a nudged stirrup makes no zone"),
        pytest.param(
            at(*[100] * 6, *[110] * 12), [(50, 650, 7, 100), (650, 1970, 12, 110)], id="close spacings stay apart"
        ),
        pytest.param(
            at(*[200] * 5, *[50] * 3, *[200] * 5),
            [(50, 1050, 5, 200), (1050, 1200, 4, 50), (1200, 2200, 5, 200)],
            id="hanger stirrups are a zone",
        ),
        pytest.param([300], [(300, 300, 1, 0)], id="a lone stirrup"),
        pytest.param([], [], id="none"),
    ],
)
def test_zones(positions, expected):
    assert zones_of(map(link, positions)) == expected


def test_a_zone_ends_where_the_ties_do():
    bars = [*map(link, at(*[100] * 9)), *(link(x + 16, TIE) for x in at(*[100] * 3))]
    assert zones_of(bars) == [(50, 350, 4, 100), (350, 950, 6, 100)]


def test_ties_and_inner_hoops_join_their_hoop_even_at_5_cm():
    bars = [link(x + dx, *rest) for x in at(50, 50) for dx, *rest in ((0,), (16, INNER), (24, TIE, -60), (24, TIE, 60))]
    assert [(each.x, each.marks) for each in link_sets(bars)] == [(x, ((1, 1), (2, 1), (3, 2))) for x in (50, 100, 150)]


def test_hoops_that_touch_are_two_sets_with_a_tie_each():
    bars = [link(100), link(116), link(130, TIE), link(138, TIE)]
    assert [(each.x, each.marks) for each in link_sets(bars)] == [(100, ((1, 1), (3, 1))), (116, ((1, 1), (3, 1)))]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.tuples(st.integers(40, 300), st.integers(1, 8)), min_size=1, max_size=7))
def test_every_set_is_counted_once_and_no_gap_exceeds_its_label(runs):
    positions = at(*(gap for gap, count in runs for _ in range(count)))
    zones = find_zones(link_sets(map(link, positions)))
    assert [each.x for zone in zones for each in zone.sets] == positions
    for zone in zones:
        inside = [x for x in positions if zone.start <= x <= zone.end]
        assert max(b - a for a, b in pairwise(inside)) <= zone.spacing + 0.5
