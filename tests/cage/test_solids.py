import math
import random
from itertools import combinations

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from rcdraw.cage.solids import solids
from rcdraw.cage.surface import Surface
from rcdraw_design.model.structure import Flange
from rcdraw_design.topology import connect
from topology.members import assorted, beam, column, portal, structure, turned, wall

SQUARE = [(0, 0), (5000, 0), (5000, 5000), (0, 5000)]


def solids_of(*members, footings=None, bearings=()):
    return {solid.name: solid for solid in solids(connect(structure(*members, bearings=bearings)), footings or {})}


def quantities(solid, tolerance=1e-4):
    """m³ and m²."""
    return pytest.approx((solid.volume / 1e9, solid.formwork / 1e6), abs=tolerance)


def bounds(solid):
    return shapely.union_all([shapely.Polygon(prism.outline) for prism in solid.prisms]).bounds


def test_the_columns_own_the_joints_and_stand_on_stubs():
    found = solids_of(*portal(), footings={"C1": (900, 200), "C2": (900, 6000)})
    assert quantities(found["B"]) == (5.6 * 0.3 * 0.5, 5.6 * 1.3)
    assert quantities(found["C1"]) == (0.4 * 0.4 * 3, 1.6 * 3 - 0.3 * 0.5)
    assert (found["B"].host, found["B"].storey, len(found["B"].prisms[0].outline)) == ("LB", "P1", 4)
    stub = found["C1/F"]
    assert (stub.kind, stub.host, bounds(stub)) == ("stub", "C1", (-400, -400, 400, 400))
    assert (stub.prisms[0].bottom, stub.prisms[0].top, stub.volume) == (-900, 0, 800 * 800 * 900)


def test_a_round_column_has_the_volume_of_its_cylinder():
    found = solids_of(column("C", 0, 0, 500, 500, round=True), footings={"C": (500, 100)})
    assert found["C"].volume == pytest.approx(math.pi * 250**2 * 3000)
    assert found["C"].formwork == pytest.approx(math.pi * 500 * 3000, rel=1e-3)


def test_a_flat_beam_runs_round_its_columns():
    columns = [column(f"C{x}", x, 0) for x in (0, 5000, 9000)]
    found = solids_of(*columns, beam("A", (0, 0), (5000, 0), 800, 240), beam("B", (5000, 0), (9000, 0), 600, 240))
    assert bounds(found["A"]) == (-200, -400, 5000, 400)
    plan = 5.2 * 0.8 - 0.4 * 0.4 - 0.2 * 0.4
    assert quantities(found["A"]) == (plan * 0.24, plan + (2 * 5.2 + 0.4 + 0.2) * 0.24)


def test_the_corner_of_two_flat_beams_is_filled_once():
    columns = column("C", 0, 0), column("D", 5000, 0), column("E", 0, 4000)
    found = solids_of(*columns, beam("X", (0, 0), (5000, 0), 800, 240), beam("Y", (0, 0), (0, 4000), 800, 240))
    plan = 5.6 * 0.8 + 3.8 * 0.8 - 3 * 0.4 * 0.4
    sides = 2 * 5.6 + 2 * 4.6 - 2 * 0.4
    assert found["X"].volume + found["Y"].volume == pytest.approx(plan * 0.24e9)
    assert found["X"].formwork + found["Y"].formwork == pytest.approx((plan + sides * 0.24) * 1e6, abs=100)


def test_a_carried_beam_stops_at_its_carrier_but_runs_on_under_it():
    found = solids_of(*portal(), *portal(4000, "b"), beam("S", (2000, 0), (2000, 4000), 250, 600))
    assert found["S"].volume == pytest.approx(250 * (500 * 3700 + 100 * 4300))
    assert quantities(found["B"]) == (5.6 * 0.15, 5.6 * 1.3 - 0.25 * 0.5 - 0.25 * 0.3)


def test_a_flange_keeps_its_side_when_the_beam_runs_against_its_line():
    found = solids_of(*portal()[:2], beam("L", (6000, 0), (0, 0), b=400, flange=Flange(200, 500, 0)))
    assert bounds(found["L"]) == (-200, -700, 6200, 200)
    assert found["L"].volume == pytest.approx(5600 * 400 * 500 + 6400 * 500 * 200)


def test_a_beam_runs_to_the_far_face_of_its_bearings():
    found = solids_of(beam("B", (0, 0), (5000, 0)), bearings=[((0, 0), 300), ((5000, 0), 400)])
    assert quantities(found["B"]) == (5.35 * 0.15, 5.35 * 1.0 + 4.65 * 0.3 + 2 * 0.15)
    assert bounds(found["LB/S2"]) == (4800, -150, 5200, 150) and found["LB/S2"].prisms[0].top == 2500


def test_a_wide_beam_does_not_run_the_length_of_a_wall():
    found = solids_of(column("C", 0, 0), wall("W", 6000, 0, 3000, 90), beam("B", (0, 0), (4700, 0), b=350))
    assert bounds(found["B"]) == (200, -175, 4700, 175)


def test_a_planted_column_leaves_a_hole_in_an_upstand_beam():
    members = *portal()[:2], beam("B", (0, 0), (6000, 0), 400, 600, drop=-200), column("P", 3000, 0, 250, 250, storey=2)
    found = solids_of(*members)
    assert found["B"].volume == pytest.approx(400 * (400 * 5600 + 200 * 6400) - 250 * 250 * 200)


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.floats(0, 360))
def test_solids_never_overlap_and_turning_changes_no_quantity(degrees):
    found = solids_of(*turned(assorted(), degrees, (31415.9, -2718.2)))
    for name, solid in solids_of(*assorted()).items():
        assert quantities(found[name], 5e-4) == (solid.volume / 1e9, solid.formwork / 1e6)
    prisms = [(shapely.Polygon(p.outline), p.bottom, p.top) for solid in found.values() for p in solid.prisms]
    assert all(plan.is_valid and plan.exterior.is_ccw for plan, _, _ in prisms)
    for (a, a0, a1), (b, b0, b1) in combinations(prisms, 2):
        assert min(a1, b1) <= max(a0, b0) or a.intersection(b).area < 1


@pytest.mark.parametrize("seed", range(25))
def test_skew_floors_give_sound_outlines_that_fill_their_union(seed):
    """Turned columns touch the edges of flat beams in single points, where rounding can tangle an outline."""
    pick = random.Random(seed)
    corners = [(x + pick.uniform(-600, 600), y + pick.uniform(-600, 600)) for x, y in SQUARE]
    members = [
        column(f"C{n}", *at, degrees=pick.choice([0, 30]), round=pick.random() < 0.3) for n, at in enumerate(corners)
    ]
    for n, at in enumerate(corners):
        size, flange = pick.choice([(300, 500), (800, 240), (600, 280)]), pick.choice([None, Flange(150, 400, 300)])
        members.append(beam(f"B{n}", corners[n - 1], at, *size, flange=flange))
    found = solids_of(*members).values()
    prisms = [prism for solid in found for prism in solid.prisms]
    assert all(shapely.Polygon(prism.outline).is_valid for prism in prisms)
    union = Surface(prisms)
    volume = shapely.area(union.plans[1:-1]) @ np.diff(union.levels)
    assert sum(solid.volume for solid in found) == pytest.approx(volume, rel=1e-4)
