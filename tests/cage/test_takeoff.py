import math

import pytest

from cage.bars import UPRIGHT, bent, put
from rcdraw.cage.takeoff import shares, takeoff
from writers.designs import KG_PER_M, small_design, with_every_shape


def test_bars_are_shared_by_length_and_stubs_are_left_out():
    found = {entry.member.name: entry.quantities for entry in takeoff(small_design()).members}
    main = {"B1": 8 * KG_PER_M[20], "B2": 12 * KG_PER_M[20], "C1": 7.5 * KG_PER_M[16], "U1": 2 * KG_PER_M[16], "C2": 0}
    assert {name: found[name].main for name in main} == pytest.approx(main, rel=1e-4)
    links = {"B1": 2 * 1.516, "B2": 2 * 1.516, "C1": 2 * 1.476, "U1": 1.476}
    assert {name: found[name].links / KG_PER_M[8] for name in links} == pytest.approx(links, rel=1e-4)
    assert (found["C1"].concrete, found["B2"].concrete) == pytest.approx((0.48, 5.6 * 0.15))
    assert found["B2"].intensity == pytest.approx((main["B2"] + links["B2"] * KG_PER_M[8]) / 0.84, rel=1e-4)


def test_a_hook_counts_where_it_lies():
    bars = put(bent(16, (1960, 300), (90,)), (0, 0, 2000), (0, 0, 0), axes=UPRIGHT)
    below = 1000 / (2260 + 20 * math.pi)
    found = shares(bars, small_design().project.frame.assemblies["S1"])
    assert found.ravel() == pytest.approx([below, 1 - below, 1, 0], abs=1e-4)


def test_every_breakdown_adds_up_to_the_bars():
    design = with_every_shape()
    quantities, mass = takeoff(design), sum(bars.count * bars.shape.mass for bars in design.cage.bars)
    for parts in (quantities.by_kind, quantities.by_storey, quantities.by_diameter):
        assert sum(part.steel for part in parts.values()) == pytest.approx(mass)
    assert list(quantities.by_storey) == ["P1", "P2"]
    assert {kind: part.concrete for kind, part in quantities.by_kind.items()} == pytest.approx(
        {"beam": 9.2 * 0.15, "column": 4 * 0.48}
    )
