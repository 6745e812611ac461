"""The quick trial of hooks against the distances between points, on random obstacles."""

from itertools import pairwise

import numpy as np
import pytest

from rcdraw.detailing.hooks.blocks import Blocks, Planes
from rcdraw.detailing.hooks.forms import Form
from rcdraw.detailing.rods import Rods, Room

BAR, RADIUS = 16.0, 40.0
REACHES, RISES = np.arange(200.0, 400, 15), np.arange(150.0, 400, 40)


def clearance(rods, planes, index, path):
    """Between the surfaces, from points 1 mm apart on the hook."""
    points = np.vstack([np.linspace(a, b, int(np.hypot(*(b - a))) + 2) for a, b in pairwise(path)])
    offsets, steps = planes.points(index, points)[:, None] - rods.starts, rods.ends - rods.starts
    shares = np.clip((offsets * steps).sum(axis=-1) / (steps**2).sum(axis=-1), 0, 1)
    return (np.linalg.norm(offsets - shares[..., None] * steps, axis=-1) - rods.radii - BAR / 2).min()


@pytest.mark.parametrize("seed", range(8))
def test_a_hook_called_free_is_free_and_a_roomy_one_is_called_free(seed):
    rng = np.random.default_rng(seed)
    middles = rng.uniform((100, -40, 30), (420, 40, 420), (5, 3))
    steps = np.vstack([np.eye(3) * 60, rng.normal(0, 30, (2, 3))])
    rods = Rods(middles - steps, middles + steps, rng.choice([4.0, 8.0, 10.0], 5))
    leans = np.array([0.0, 0.1])
    planes = Planes(np.zeros((2, 3)), np.array([1.0, 0, 0]), np.column_stack([0 * leans, leans, np.sqrt(1 - leans**2)]))
    blocks, radii = Blocks.of(rods, planes, BAR / 2), np.full(len(REACHES), RADIUS)
    stem = blocks.first_bend(REACHES, radii) & (blocks.run(0.0)[:, None] >= REACHES - RADIUS)
    free = stem[..., None] & (blocks.leg(REACHES, radii)[..., None] >= RISES - RADIUS)
    free &= blocks.second_bend(REACHES, radii, RISES) & (blocks.tail(REACHES, radii, RISES) <= REACHES[:, None] - 150)
    assert free.any() and not free.all()
    for plane, stem, rise in np.ndindex(free.shape):
        path = Form(REACHES[stem], 2 * RADIUS - BAR, RISES[rise], 150.0).path(BAR, 0.0, 0.0)
        gap = clearance(rods, planes, plane, path)
        assert gap > -0.7 if free[plane, stem, rise] else gap < 10


def test_hooks_tried_together_fare_as_each_does_alone():
    rng = np.random.default_rng(0)
    middles, steps = rng.uniform((100, -10, 30), (420, 10, 420), (12, 3)), rng.normal(0, 20, (12, 3))
    planes = Planes(np.zeros((1, 3)), np.array([1.0, 0, 0]), np.array([[0.0, 0.0, 1.0]]))
    blocks = Blocks.of(Rods(middles - steps, middles + steps, np.full(12, 8.0)), planes, BAR / 2)
    reaches, radii = rng.choice(REACHES, 20), rng.choice([40.0, 55.0, 70.0], 20)
    for trial, more in (
        (blocks.first_bend, ()),
        (blocks.leg, ()),
        (blocks.second_bend, [RISES]),
        (blocks.tail, [RISES]),
    ):
        alone = np.hstack([trial(reaches[[stem]], radii[[stem]], *more) for stem in range(20)])
        assert len(np.unique(alone)) > 1
        assert (trial(reaches, radii, *more) == alone).all()


def test_equal_rods_are_equal_in_any_order_and_sense():
    points = np.random.default_rng(0).uniform(-200, 200, (2, 12, 3)).round()
    box, radii = (np.full(3, -150.0), np.full(3, 150.0)), np.full(12, 8.0)
    rods, turned = Rods(*points, radii).settled(*box), Rods(points[1, ::-1], points[0, ::-1], radii).settled(*box)
    assert rods == turned
    assert rods != Rods(*points, radii + 1).settled(*box)


def test_the_chord_of_a_room():
    room = Room.inside(np.array([(0.0, -200), (400, -200), (400, 200), (0, 200)]), 40.0, (0.0, 500.0))
    low, high = room.chord(np.array([[0.0, 100.0], [0.0, 155.0]]), np.array([1.0, 0.0]), 8.0)
    assert (low[0], high[0]) == pytest.approx((48, 352), abs=0.02)
    assert high[1] < low[1]
