"""What the site tells of the bars in place, against a look at every one of them."""

import numpy as np
import pytest

from rcdraw.cage.model import Bars
from rcdraw.cage.shape import Shape
from rcdraw.detailing.rods import Pose
from rcdraw.detailing.site import Site

ELL = Shape(12, (300.0, 200.0), (90.0,), (48.0,))


def turn(rng):
    axes = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    return axes * np.linalg.det(axes)


@pytest.mark.parametrize("seed", range(4))
def test_it_finds_every_piece_of_bar_that_enters_a_turned_box(seed):
    rng, site = np.random.default_rng(seed), Site("abc")
    for host in "abc":
        shapes = ("main", ELL), ("tie", ELL), ("tie", Shape(8, (500.0,)))
        site.add(host, [Bars(host, *kind, turn(rng), rng.uniform(-500, 500, (9, 3))) for kind in shapes])
    pose, half = Pose(rng.uniform(-100, 100, 3), turn(rng)), np.array([400.0, 150.0, 250.0])
    rods = site.near(pose, -half, half, without="c")
    found = (rods.starts + rods.ends) / 2
    for host, groups in site.bars.items():
        paths = [pose.local(path) for group in groups for path in group.points]
        middles = np.vstack([(path[1:] + path[:-1]) / 2 for path in paths])
        inside = middles[(np.abs(middles) < half).all(axis=1)]
        assert len(inside)
        assert ((np.linalg.norm(inside[:, None] - found, axis=-1).min(axis=1) < 1e-6) == (host != "c")).all()


@pytest.mark.parametrize("role", ["main", "tie"])
def test_the_neighbours_of_a_host_change_only_with_the_bars_near_it(role):
    site = Site("ab")
    site.put("a", [Bars("a", "main", ELL, np.eye(3), np.zeros((1, 3)))])

    def around(near, far):
        site.put("b", [Bars("b", role, ELL, np.eye(3), np.array([(0.0, 0.0, near), (0.0, 0.0, far)]))])
        return site.around("a")

    first, far_moved, near_moved = around(50, 2000), around(50, 3000), around(60, 2000)
    assert first == far_moved
    assert first != near_moved
