import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from cage.bars import SHAPES, bent, hoop, put, ring, straight
from rcdraw.cage.clash import overlaps
from rcdraw.cage.model import Cage
from rcdraw.cage.shape import SAG, Shape


def test_a_stirrup_against_hand_values():
    shape = hoop(250, 450)
    assert shape.legs == pytest.approx((104, 250, 450, 250, 450, 104))
    assert shape.length == pytest.approx(1556.5, abs=0.05)
    assert shape.mass == pytest.approx(1.556 * 0.3946, rel=1e-3)
    assert shape.centres[-1] == pytest.approx(shape.centres[0] + [0, 0, 8])


@pytest.mark.parametrize(
    ("diameter", "mandrel", "angle", "deduction"),
    [(8, 32, 45, 4.2), (12, 48, 90, 24.9), (16, 64, 135, 1.8), (20, 140, 135, -8.5), (20, 140, -180, -71.3)],
)
def test_outer_legs_exceed_the_axis_by_the_tabled_deduction(diameter, mandrel, angle, deduction):
    shape = bent(diameter, (300, 500), (angle,), mandrel)
    assert sum(shape.legs) - shape.length == pytest.approx(deduction, abs=0.06)


def test_an_l_bar_ends_where_it_should():
    assert bent(16, (1000, 300), (-90,)).points[-1] == pytest.approx((1040, -340, 0))


def test_a_ring_keeps_its_diameter():
    shape = ring(440)
    assert shape.ring and not hoop(250, 450).ring
    assert np.linalg.norm((shape.points - shape.centres[1])[:, :2], axis=1).max() == pytest.approx(216)


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_the_traced_axis_is_continuous_and_as_long_as_the_bar(shape):
    assert all(np.allclose(before[-1], after[0]) for before, after in pairwise(shape.pieces))
    assert np.allclose(shape.pieces[-1][-1], shape.points[-1])
    chords = np.linalg.norm(np.diff(shape.points, axis=0), axis=1)
    assert chords.min() > 0
    assert chords.sum() == pytest.approx(shape.length, abs=0.2 + SAG / 3 * math.radians(sum(map(abs, shape.bends))))


@pytest.mark.parametrize("shape", [hoop(250, 450), hoop(200, 200, 10), ring(440)], ids=["hoop", "small", "ring"])
def test_the_ends_of_a_hoop_pass_one_another(shape):
    """Each chord becomes a bar of its own; only those that are close along the bar may overlap."""
    chords = []
    for start, end in pairwise(shape.points):
        turn = Rotation.align_vectors([end - start], [[1, 0, 0]])[0].as_matrix().T
        chords.append(put(straight(shape.diameter, math.dist(start, end)), start, axes=turn))
    apart = [chords.index(found.second) - chords.index(found.first) for found in overlaps(chords)]
    assert 0 < max(apart) <= 3


LEGS = st.lists(st.tuples(st.integers(0, 3000), st.sampled_from([90, -90, 135, -135, 180, 5.71, -5.71])), max_size=4)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.integers(1, 3000), LEGS)
def test_normalising_moves_no_bar_and_gives_equal_bars_one_shape(first, legs):
    shape = bent(16, (first, *(length for length, _ in legs)), tuple(bend for _, bend in legs))
    bars = put(shape, (10, 20, 30), (0, 0, 0), axes=Rotation.from_euler("xyz", (1, 2, 3)).as_matrix())
    normal = bars.normalised()
    assert np.linalg.det(normal.axes) == pytest.approx(1)
    assert np.allclose(normal.points, bars.points) or np.allclose(normal.points[:, ::-1], bars.points)
    for twin in (shape.reversed(), shape.mirrored(), shape.reversed().mirrored()):
        assert put(twin, (0, 0, 0)).normalised().shape == normal.shape


def test_marks_run_through_the_project_in_order_of_first_use():
    uses = [(Shape(16, (900.0,)), "A"), (hoop(250, 450), "B"), (Shape(16, (900,)), "B"), (Shape(18, (900.0,)), "A")]
    cage = Cage(tuple(put(shape, (0, 0, 0), host=host) for shape, host in uses), ())
    assert [cage.marks[shape] for shape, _ in uses] == [1, 2, 1, 3]
    assert cage.by_host["A"] == [cage.bars[0], cage.bars[3]]
