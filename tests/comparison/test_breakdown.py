"""The split of whole designs."""

import math
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from pytest import approx

import rcdraw
from checks.projects import sample_frame
from rcdraw.cage.breakdown import breakdown, link_masses
from rcdraw.cage.shape import Shape
from rcdraw.cage.takeoff import takeoff
from rcdraw.pipeline import verify
from rcdraw_design.causes.layers import ANCHORAGE, CAPACITY, CONFINEMENT
from rcdraw_design.codes.ntc2018.beams import BeamRules
from rcdraw_design.codes.ntc2018.columns import ColumnRules
from rcdraw_design.codes.ntc2018.joints import JointRules
from sample_designs import sample_design

HUT = Path(__file__).with_name("hut.toml")


@cache
def hut():
    return rcdraw.design(HUT)


def wall():
    return sample_design("wall")


def shaken(design, factor):
    """The same bars under seismic combinations that are so many times larger."""
    return verify(rcdraw.load(HUT, {"seismic.slv.ag_g": 0.10 * factor}), design.cage)


@pytest.mark.parametrize("designed", [hut, wall, sample_frame])
def test_the_parts_add_up_to_the_takeoff(designed):
    found, entries = breakdown(designed()), takeoff(designed()).members
    assert [share.member for share in found.members] == [entry.member.name for entry in entries]
    for share, entry in zip(found.members, entries, strict=True):
        assert sum(share.masses.main) == approx(entry.quantities.main, abs=1e-9)
        assert sum(share.masses.links) == approx(entry.quantities.links, abs=1e-9)
        assert min(share.masses.main + share.masses.links) >= 0
        assert 1 <= share.masses.surplus < 2
    assert found.total.provided == approx(takeoff(designed()).total.steel)
    assert found.total.main[CONFINEMENT] == 0 < found.total.links[CONFINEMENT]


def test_a_larger_earthquake_moves_mass_from_the_minima_to_strength():
    weak, strong = (breakdown(design).total for design in (hut(), shaken(hut(), 2.5)))
    assert strong.provided == approx(weak.provided)
    assert strong.by_cause["strength"] > 1.5 * weak.by_cause["strength"]
    assert strong.by_cause["minima"] < weak.by_cause["minima"] - 0.05 * weak.provided


def test_members_that_fail_for_lack_of_steel_require_more_than_they_have():
    found = breakdown(shaken(hut(), 7.5))
    failing = [share for share in found.members if not share.passed]
    assert min(share.masses.surplus for share in failing) < 1
    assert found.total.missing == approx(sum(share.masses.missing for share in failing))
    assert found.total.provided == approx(takeoff(hut()).total.steel)
    assert breakdown(hut()).total.missing == 0


def test_a_code_without_capacity_design_has_none(monkeypatch):
    assert min(part.by_cause["capacity"] for part in breakdown(hut()).by_kind.values()) > 0
    monkeypatch.setattr(BeamRules, "overstrength", None)
    monkeypatch.setattr(ColumnRules, "bending_overstrength", None)
    monkeypatch.setattr(ColumnRules, "shear_overstrength", None)
    monkeypatch.setattr(JointRules, "needs_strength", lambda self, confined: False)
    assert breakdown(verify(hut().project, hut().cage)).total.by_cause["capacity"] == 0


def test_bars_added_to_a_finished_cage_are_not_required():
    """The split reads the cage, and knows nothing of how it was chosen."""
    design = hut()
    line = design.project.frame.lines[0]
    stirrups = next(bars for bars in design.cage.by_host[line.name] if bars.role == "stirrup")
    x = sorted(line.local(stirrups.origins)[:, 0])
    middle = stirrups.origins[abs(line.local(stirrups.origins)[:, 0] - x[len(x) // 2]).argmin()]
    extra = replace(stirrups, origins=middle[None] + 45 * line.axes[0])
    more = breakdown(verify(design.project, replace(design.cage, bars=(*design.cage.bars, extra)))).total.by_cause
    gained = {cause: mass - breakdown(design).total.by_cause[cause] for cause, mass in more.items()}
    assert gained["rounding"] + gained["anchorage"] == approx(extra.shape.mass, rel=0.1)
    assert gained["rounding"] > 0.7 * extra.shape.mass


def test_the_laps_and_starters_of_a_column_are_measured():
    """Whatever is not one bar for each place, from the foot to the roof beams."""
    design = hut()
    stack = design.project.frame.stacks[0]
    bars = [group for group in design.cage.by_host[stack.name] if group.role == "main"]
    mass = sum(group.shape.mass * group.count for group in bars)
    starters = [group for group in bars if group.box[0, 2] < 0]
    area = sum(group.count * math.pi * group.shape.diameter**2 / 4 for group in starters)
    shares = [share for share in breakdown(design).members if share.member in {m.name for m in stack.members}]
    assert sum(share.masses.main[ANCHORAGE] for share in shares) == approx(mass - area * 6100 * 7.85e-6, rel=0.02)


def test_the_envelopes_of_a_wall_are_capacity_design():
    lowest, *_, highest = (share.masses for share in breakdown(wall()).members)
    assert lowest.by_cause["strength"] > lowest.main[CAPACITY] > 0
    assert highest.main[CAPACITY] > highest.by_cause["strength"]
    assert lowest.links[CONFINEMENT] > 0 == highest.links[CONFINEMENT]


def test_the_hooks_of_links_are_anchorage():
    hoop = Shape(8, (80, 200, 400, 200, 400, 80), (135, 90, 90, 90, 135), (32,) * 5, closed=True)
    tie = Shape(8, (80, 300, 80), (135, 135), (32, 32))
    assert link_masses(hoop)[1] == approx((1200 + math.tau * 20) * 0.3946e-3, rel=0.002)
    assert link_masses(tie)[1] == approx(300 * 0.3946e-3, rel=0.002)


def test_the_decree_of_1996_asks_for_neither_capacity_design_nor_confinement():
    found = breakdown(rcdraw.design(rcdraw.load(HUT, {"code": "dm1996", "seismic.zone": 2}))).total.by_cause
    assert found["capacity"] == found["confinement"] == 0
    assert min(found["strength"], found["minima"]) > 0
