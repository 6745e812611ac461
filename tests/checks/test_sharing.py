"""Members with the same bars share work. That must never change a verdict."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from checks.beams import SWAY, cage, portal
from checks.projects import checked, failing, found, hoops, project, sides
from rcdraw.cage.survey import survey
from rcdraw.pipeline import design, verify
from rcdraw_design.model.forces import Forces, MemberForces
from rcdraw_design.model.placed import Placed
from rcdraw_design.sharing import Memo
from topology.members import beam, column, grid

BEAM = {"U": {"qz": 30, "my": (-60, -60)}, "E": {"qz": 20, "my": (40, -100)}, "Q": {"qz": 18, "my": (-35, -35)}}
COLUMN = {"U": {"n": 500}, "E": {"n": 350, "my": (40, -40), "mz": (20, -20)}, "Q": {"n": 300}}


@cache
def building():
    members = grid(1, 1, 3)
    loads = {name: {m.name: (BEAM if m.kind == "beam" else COLUMN)[name] for m in members} for name in BEAM}
    return design(project(members, loads))


def test_equal_lines_on_two_floors_share_their_survey():
    frame, bars = building().project.frame, building().cage.by_host
    lower, upper = (survey(frame.assemblies[name], bars[name]) for name in ("X0.1", "X0.2"))
    assert lower.memo is upper.memo
    assert upper.bars[0].run - lower.bars[0].run == approx(np.broadcast_to([0, 0, 3000], lower.bars[0].run.shape))
    assert survey(frame.assemblies["X0.1"], bars["X0.1"][1:]).memo is not lower.memo


@pytest.mark.parametrize("seed", range(2))
def test_sharing_changes_no_check(seed, monkeypatch):
    """Each member has forces of its own, with axial ones in some beams, and many fail."""
    subject, random = building().project, np.random.default_rng(seed)
    members = {
        name: MemberForces(
            own.stations, own.values * random.uniform(-1, 2) + random.choice([0, 0, -4e4, 9e4]) * np.eye(6)[0]
        )
        for name, own in subject.forces.members.items()
    }
    subject = replace(subject, forces=Forces(subject.forces.combinations, members))
    shared = verify(subject, building().cage)
    monkeypatch.setattr(Placed, "memo", property(lambda _: Memo()))
    alone = verify(subject, building().cage)
    assert failing(shared) == failing(alone) != set()
    assert [(c.member, c.rule, c.place) for c in shared.checks] == [(c.member, c.rule, c.place) for c in alone.checks]
    assert [c.ratio for c in shared.checks] == approx([c.ratio for c in alone.checks], rel=1e-6)
    assert [c.cure.values for c in shared.failures] == [c.cure.values for c in alone.failures]


def test_the_same_bars_in_other_concrete_are_checked_again():
    bars, rule = cage(), "beam.least_ratio"
    needed = [found(checked(project(portal(h=h), SWAY), bars), "B", rule).demand.value for h in (500, 550)]
    assert needed == approx([1.4 / 450 * 300 * 500, 1.4 / 450 * 300 * 550])
    narrow = [column("C1", 0, 0, 300, 120), column("C2", 6000, 0, 300, 300), beam("B", (0, 0), (6000, 0))]
    assert ("B", "beam.greatest_width") in failing(checked(project(narrow, SWAY), bars))


def test_stirrups_far_inside_the_concrete():
    sunk = replace(cage()["LB"], links=hoops(np.arange(200, 5801, 100), 240, 340, (0, 2700)))
    assert sides(found(checked(project(portal(), SWAY), {"LB": sunk}), "B", "beam.plain_cover")) == (126, 105)
    assert found(checked(project(portal(), SWAY), cage()), "B", "beam.plain_cover").passed
