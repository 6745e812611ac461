"""The storey shear in walls and frames. The published shears are those of the lecture of `test_combinations`."""

from dataclasses import replace

import numpy as np
import pytest

from rcdraw_design.actions import LoadCase, combine
from rcdraw_design.actions.shares import check_system, storey_shares
from rcdraw_design.codes import edition
from rcdraw_design.model.basis import Basis, Seismic
from rcdraw_design.model.context import Context
from rcdraw_design.model.forces import VY, VZ, MemberForces
from rcdraw_design.topology import connect
from topology.members import column, structure

TOTAL = np.array([3802.1, 3520.4, 2988.3, 2205.7, 1172.7])
WALLS = {
    "X": np.array([3594.05, 3089.11, 2468.2, 1675.54, 536.27]),
    "Y": np.array([3550.4, 2993.8, 2361.5, 1576.4, 416.1]),
}
CASES = [LoadCase(kind, kind) for kind in ("G1", "Ex", "Ey", "Tx")]


def building(x=WALLS["X"], y=WALLS["Y"], secondary=False, across=0.0, **seismic):
    """One wall each way with those shears, and one column with the rest. Gravity and a torque shear them too."""
    members, forces = [], {}
    for n, total in enumerate(TOTAL):
        wall = {"b": 300, "h": 4000, "storey": n + 1, "kind": "wall"}
        own = {
            column(f"X{n}", 0, 0, stack="X", degrees=-90, **wall): [(0, 30), (0, x[n]), (0, 0), (0, 90)],
            column(f"Y{n}", 9000, 0, stack="Y", **wall): [(0, 0), (across, 0), (0, y[n]), (0, 0)],
            replace(column(f"C{n}", 0, 9000, storey=n + 1, stack="C"), secondary=secondary): [
                (-30, 0),
                (total - x[n] - across, 0),
                (0, total - y[n]),
                (-90, 0),
            ],
        }
        for member, shears in own.items():
            values = np.zeros((len(CASES), 2, 6))
            values[..., [VY, VZ]] = np.array(shears)[:, None] * -1e3
            members.append(member)
            forces[member.name] = MemberForces(np.array([0.0, 3000.0]), values)
    code = edition(Basis(code="ntc2008", seismic=Seismic(**seismic)))
    return Context(code, connect(structure(*members)), combine(CASES, forces, "ntc2008"))


def failures(context):
    return {(check.rule, check.place): check for check in check_system(context, "*") if not check.passed}


@pytest.mark.parametrize(
    ("direction", "frames", "percent"),
    [
        ("X", [208.05, 431.29, 520.1, 530.16, 636.43], [94.5, 87.7, 82.6, 76.0, 45.7]),
        ("Y", [251.7, 526.6, 626.8, 629.3, 756.6], [93.4, 85.0, 79.0, 71.5, 35.5]),
    ],
)
def test_the_published_shares(direction, frames, percent):
    shares = [share for share in storey_shares(building()) if share.direction == direction]
    assert [share.frames / 1e3 for share in shares] == pytest.approx(frames)
    assert [100 * share.in_walls for share in shares] == pytest.approx(percent, abs=0.05)
    assert sum(share.frames > 0.15 * (share.primary + share.secondary) for share in shares) == 3
    assert [share.system for share in shares if share.base] == ["walls"]


def test_the_frames_of_the_published_building_cannot_be_secondary():
    check = failures(building(secondary=True, system="walls"))["system.secondary", "X"]
    assert (check.demand.value, check.capacity.value) == pytest.approx((636.43e3, 0.15 * 536.27e3))
    assert check.combination == "P5"


@pytest.mark.parametrize(("share", "passes"), [(0.149, True), (0.151, False)])
def test_secondary_members_are_measured_against_the_primary_ones(share, passes):
    walls = TOTAL / (1 + share)
    assert (not failures(building(walls, walls, secondary=True, system="walls"))) == passes


@pytest.mark.parametrize(
    ("share", "declared", "cure"),
    [
        (0.34, "frame", None),
        (0.36, "frame", "dual-frame"),
        (0.49, "dual-frame", None),
        (0.51, "dual-frame", "dual-wall"),
        (0.66, "frame", "walls"),
        (0.64, "walls", "dual-wall"),
        (0.66, "walls", None),
        (0.2, "dual-wall", None),
    ],
)
def test_the_declared_type(share, declared, cure):
    found = failures(building(share * TOTAL, share * TOTAL, system=declared))
    assert {check.cure.values["system"] for check in found.values()} == {cure} - {None}


def test_walls_cannot_have_the_factor_of_a_dual_system():
    assert not failures(building(system="dual-wall", q=3.0))
    assert set(failures(building(system="dual-wall", q=3.6))) == {("system.factor", "X"), ("system.factor", "Y")}


def test_shear_across_a_wall_counts_with_the_frames():
    assert storey_shares(building(across=100.0))[0].frames == pytest.approx(208.05e3)
