from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

from cage.bars import SHAPES, UPRIGHT, bent, hoop, put, ring, squared, straight
from rcdraw.cage import boxes
from rcdraw.cage.clash import exposed, overlaps
from rcdraw.cage.model import Cage, Prism, Solid
from rcdraw.cage.solids import solids
from rcdraw_design.topology import connect
from topology.members import column, portal, structure

ALONG_Y = [[0, 1, 0], [-1, 0, 0], [0, 0, 1]]


def dense(points, step):
    """Points along a polyline."""
    pieces = pairwise(points)
    return np.vstack([np.linspace(a, b, int(np.linalg.norm(b - a) / step) + 2) for a, b in pieces])


def scattered(seed, count, spread):
    random = np.random.default_rng(seed)
    shapes, square = list(SHAPES.values()), Rotation.create_group("O")
    groups = []
    for n in range(count):
        turn = Rotation.from_quat(random.normal(size=4)) if n % 2 else square[random.integers(24)]
        shape, axes = shapes[n % len(shapes)], turn.as_matrix()
        origin = random.uniform(-spread, spread, 3) - (shape.points @ axes).mean(axis=0)
        origins = origin + np.outer(range(3), axes[2] * random.uniform(5, 120))
        groups.append(put(shape, origins, axes=axes, role="stirrup" if shape.closed else "main"))
    return groups


@pytest.mark.parametrize(("height", "depths"), [(18, []), (17.6, []), (17.4, [0.6]), (0, [18])])
def test_crossing_bars_may_touch(height, depths):
    first, second = put(straight(16, 12000), (0, 0, 0)), put(straight(20, 900), (7000, -400, height), axes=ALONG_Y)
    found = overlaps([first, second])
    assert [overlap.depth for overlap in found] == pytest.approx(depths)
    assert all(overlap.point == pytest.approx((7000, 0, height / 2)) for overlap in found)


def test_a_lap_lies_side_by_side_and_a_pair_is_told_once():
    bars = put(bent(16, (3000, 400), (90,)), (0, 0, 0), (0, 0, 16), (0, 0, 26))
    (found,) = overlaps([bars])
    assert (found.first, found.first_index, found.second_index, found.depth) == (bars, 1, 2, pytest.approx(6))


def test_a_bar_cuts_only_the_hoops_that_it_reaches():
    hoops = squared(hoop(340, 340), [(0, 0, z) for z in range(100, 3000, 100)])
    inside, astray = (put(straight(16, 1000), (x, 0, 450), axes=UPRIGHT) for x in (154, 157))
    assert overlaps([hoops, inside]) == []
    found = overlaps([hoops, astray])
    assert [overlap.first_index for overlap in found] == list(range(4, 14))
    assert [overlap.point[2] for overlap in found] == pytest.approx(np.arange(500, 1500, 100) - 4)


@pytest.mark.parametrize(("seed", "batch"), [(1, 500_000), (2, 100)])
def test_overlaps_agree_with_brute_force(seed, batch, monkeypatch):
    monkeypatch.setattr(boxes, "BATCH", batch)
    groups = scattered(seed, 22, 250)
    bars = [((id(g), i), g.shape.diameter / 2, cKDTree(dense(p, 0.5))) for g in groups for i, p in enumerate(g.points)]
    found = {((id(o.first), o.first_index), (id(o.second), o.second_index)): o.depth for o in overlaps(groups)}
    assert len(found) > 20
    for (a, ra, first), (b, rb, second) in combinations(bars, 2):
        # Every fortieth point shows where to look closely.
        rough = np.flatnonzero(first.query(second.data[::40], distance_upper_bound=ra + rb + 20)[0] < np.inf)
        rows = np.clip(40 * rough[:, None] + np.arange(40), 0, second.n - 1).ravel()
        close = first.query(second.data[rows], distance_upper_bound=ra + rb)[0] if len(rows) else np.empty(0)
        depth = ra + rb - close.min(initial=ra + rb)
        assert max(depth, 0.5) - 0.02 <= found.get((a, b), 0.5) <= max(depth + 0.4, 0.5)


def covers(bars, *members, cover=30, footings=None):
    cage = Cage(tuple(bars), solids(connect(structure(*members)), footings or {}))
    return {(cage.bars.index(e.bars), e.index): pytest.approx(e.cover, abs=0.3) for e in exposed(cage, cover)}


def test_cover_runs_across_members_and_bar_ends_are_flat():
    through = put(straight(20, 6340), (-170, 110, 2960), (-170, 114, 2900), (-175, 0, 2900), (-170, 0, 2535))
    assert covers([through], *portal()) == {(0, 1): 26, (0, 2): 25, (0, 3): 25}


def test_a_bar_outside_the_concrete_or_through_its_face_has_no_cover():
    bars = put(straight(16, 1000), (3000, 0, 1000), (3000, 0, 2000), (0, 0, -400), axes=UPRIGHT)
    assert covers([bars], *portal()) == {(0, 0): 0, (0, 1): 0, (0, 2): 0}
    assert covers([bars], *portal(), footings={"C1": (440, 100)}) == {(0, 0): 0, (0, 1): 0}
    assert len(exposed(Cage((bars,), ()), 30)) == 3


def test_cover_in_a_round_column():
    rings = [squared(ring(outer), [(0, 0, z)]) for outer, z in ((440, 500), (450, 900))]
    assert covers(rings, column("C", 0, 0, 500, 500, round=True)) == {(1, 0): 24.9}


def test_nothing_to_look_at():
    assert overlaps([]) == [] and overlaps([put(straight(16, 900), (0, 0, 0))]) == []
    assert exposed(Cage((), ()), 30) == []


@pytest.mark.parametrize(("seed", "degrees"), [(1, 0), (2, 33)])
def test_cover_agrees_with_brute_force(seed, degrees):
    """The concrete is a block less a notch and a shaft, whose distances are known in closed form."""
    half, voids = 1500, [((300, -2000, 300), (2000, 2000, 2000)), ((-600, -200, -2000), (-300, 200, 2000))]
    xs, ys, zs = (-half, -600, -300, 300, half), (-half, -200, 200, half), (-half, 300, half)
    turn = Rotation.from_euler("z", degrees, degrees=True).as_matrix()
    prisms = [
        Prism(np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]) @ turn[:2, :2].T, z0, z1)
        for x0, x1 in pairwise(xs)
        for y0, y1 in pairwise(ys)
        for z0, z1 in pairwise(zs)
        if (x0, y0) != (-600, -200) and (x0, z0) != (300, 300)
    ]
    groups = scattered(seed, 130, 1100)
    cage = Cage(tuple(groups), (Solid("S", "wall", "H", "P1", tuple(prisms), 0, 0),))
    found = {(id(e.bars), e.index): e.cover for e in exposed(cage, 201)}
    assert sum(0 < cover < 200 for cover in found.values()) > 40
    for group in groups:
        radius = group.shape.diameter / 2
        for index, line in enumerate(group.points):
            for end, inner in ((0, 1), (-1, -2)):
                line[end] += (line[inner] - line[end]) * radius / np.linalg.norm(line[inner] - line[end])
            points = dense(line, 1.0) @ turn
            to_voids = [np.linalg.norm(points - np.clip(points, *void), axis=1).min() for void in voids]
            cover = np.clip(min(half - np.abs(points).max(), *to_voids) - radius, 0, 200)
            assert found.get((id(group), index), 200) == pytest.approx(cover, abs=0.05)
