"""The needs behind the split, against hand calculations on bars laid by hand. C28/35 and B450C."""

import numpy as np
import pytest
from pytest import approx

from checks.projects import BASIS, checked, context, hoops, project, rod
from rcdraw_design.beams.demand import span_demands
from rcdraw_design.causes.beams import SlicedSpan, span_causes
from rcdraw_design.causes.columns import stack_causes
from rcdraw_design.causes.layers import (
    ANCHORAGE,
    CAPACITY,
    CONFINEMENT,
    MINIMA,
    MISSING,
    ROUNDING,
    STRENGTH,
    Records,
    split,
)
from rcdraw_design.causes.scaling import beam_areas, least_shares
from rcdraw_design.codes import edition
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Placed
from rcdraw_design.model.structure import Flange, Profile
from rcdraw_design.sections import Section, resistance
from topology.members import beam, column, portal

FCD, FYD, LAW = 0.85 * 28 / 1.5, 450 / 1.15, edition(BASIS).law
FILL, CENTROID = 17 / 21, 99 / 238
"""Of the parabola-rectangle."""


def textbook_area(moment, width, depth):
    xi = (1 - np.sqrt(1 - 4 * CENTROID * moment / (FILL * width * depth**2 * FCD))) / (2 * CENTROID)
    return FILL * xi * width * depth * FCD / FYD


def causes(subject, name, placed, **others):
    design, host = checked(subject, {name: placed, **others}), subject.frame.assemblies[name]
    records = [Records(check for check in design.checks if check.member == m.name) for m in host.members]
    if host in subject.frame.lines:
        return span_causes(SlicedSpan(span_demands(context(subject), host)[0], placed), records[0])
    return list(stack_causes(lift_demands(context(subject), host), placed, records))


def at(found, x):
    return found.links[:, np.abs(found.x - x).argmin()]


@pytest.mark.parametrize(
    ("needs", "expected"),
    [
        pytest.param((2, 5, 6, 7, 9), (2, 3, 1, 1, 2, 1, 0), id="each adds"),
        pytest.param((6, 5, 8, 1, 0), (6, 0, 2, 0, 0, 2, 0), id="a smaller need is free"),
        pytest.param((7, 13, 4, 0, 0), (7, 3, 0, 0, 0, 0, 3), id="too little"),
    ],
)
def test_a_cause_is_charged_with_what_it_adds(needs, expected):
    assert split(10.0, *needs).tolist() == list(expected)


def test_the_steel_for_a_moment_is_that_of_the_textbook():
    moments, depths = np.array([20e6, 100e6, 200e6, 150e6]), np.array([450.0, 450.0, 450.0, 415.0])
    tension, compression = beam_areas(Profile(300, 500), LAW, True, moments, depths)
    assert tension == approx(textbook_area(moments, 300, depths), rel=0.003)
    assert not compression.any()


def test_a_flange_helps_only_where_it_is_compressed():
    tee, moment, depth = Profile(300, 500, Flange(150, 350, 350)), np.array([200e6]), np.array([450.0])
    assert beam_areas(tee, LAW, True, moment, depth)[0] == approx(textbook_area(moment, 1000, 450), rel=0.003)
    assert beam_areas(tee, LAW, False, moment, depth)[0] == approx(textbook_area(moment, 300, 450), rel=0.003)


def test_a_large_moment_takes_compression_steel():
    force = FILL * 0.45 * 450 * 300 * FCD
    couple = (400e6 - force * 450 * (1 - CENTROID * 0.45)) / 400 / FYD
    found = beam_areas(Profile(300, 500), LAW, True, np.array([400e6]), np.array([450.0]))
    assert np.ravel(found) == approx([force / FYD + couple, couple], rel=0.002)


def ring(b, h, along_b, along_h):
    points = [(y, z) for y in np.linspace(-1, 1, along_b) for z in np.linspace(-1, 1, along_h)]
    return np.array([point for point in points if 1 in np.abs(point)]) * [b / 2 - 50, h / 2 - 50]


@pytest.mark.parametrize(
    ("profile", "points"),
    [
        (Profile(400, 400), ring(400, 400, 3, 3)),
        (Profile(300, 800), ring(300, 800, 2, 5)),
        (Profile(250, 3000), ring(250, 3000, 2, 14)),
        (Profile(500, 500, round=True), 200 * np.array([(np.cos(a), np.sin(a)) for a in np.arange(8) * np.pi / 4])),
    ],
)
def test_the_share_of_bars_is_the_one_that_the_exact_solver_was_given(profile, points):
    random, areas = np.random.default_rng(1), np.full(len(points), bar_area(20))
    shares, turns = random.uniform(0.1, 1.4, 40), random.uniform(0, 2 * np.pi, 40)
    axial = random.uniform(-0.01, 0.6, 40) * FCD * profile.area
    my, mz = np.cos(turns) * profile.h, np.sin(turns) * profile.b
    reach = resistance(Section(profile.outline, points, areas * shares[:, None], LAW), axial, my, mz) / np.hypot(my, mz)
    found = least_shares(profile, points, areas, LAW, np.array([axial, my * reach, mz * reach]))
    assert found[reach > 0] == approx(shares[reach > 0], abs=0.04)


def test_the_share_of_bars_under_an_axial_force_alone():
    areas, concrete = np.full(8, 300.0), 400 * 400 * FCD
    actions = np.array([[-1200 * FYD, 0, 0], [0.5 * concrete, 0, 0], [concrete + 600 * FYD, 0, 0]]).T
    assert least_shares(Profile(400, 400), ring(400, 400, 3, 3), areas, LAW, actions) == approx(
        [0.5, 0, 0.25], abs=0.06
    )


def simple_beam(load=40, bottom=4, link=8, pitch=200, extra=()):
    """30x50 on two bearings of 30 cm, 5 m apart. Its bars run on far enough to be anchored; d = 450."""
    subject = project([beam("B", (0, 0), (5000, 0))], {"U": {"B": {"qz": load}}}, [((0, 0), 300), ((5000, 0), 300)])
    bars = [rod(20, y, 2550, -2000, 7000) for y in np.linspace(-100, 100, bottom)]
    bars += [rod(14, y, 2950, -2000, 7000) for y in (-100, 100)]
    links = hoops(np.arange(200, 4801, pitch), 232, 432, (0, 2750), diameter=link)
    return causes(subject, "LB", Placed((*bars, *extra), (), links))


def test_the_main_bars_of_a_simple_beam():
    x = np.arange(150.5, 4850)
    shifted = np.minimum(2500 - np.abs(x - 2500) + 0.9 * 450 * 2.5 / 2, 2500)
    strength = textbook_area(40 * shifted * (5000 - shifted) / 2, 300, 450)
    least = 0.26 * 0.3 * 28 ** (2 / 3) / 450 * 300 * 450
    assert strength.min() > max(least, strength.max() / 4)
    hangers = 2 * bar_area(12) * 4700
    given = (4 * bar_area(20) + 2 * bar_area(14)) * 4700
    expected = [strength.sum(), 0, hangers, 0, 0, given - strength.sum() - hangers, 0]
    assert simple_beam().main == approx(expected, rel=0.005)


def test_an_unloaded_beam_has_only_minima():
    least = 0.26 * 0.3 * 28 ** (2 / 3) / 450 * 300 * 450
    assert least < 2 * bar_area(12)
    assert simple_beam(load=0).main[:ROUNDING] == approx([0, 0, 4 * bar_area(12) * 4700, 0, 0], abs=1)


def test_the_stirrups_of_a_simple_beam():
    found, given = simple_beam(load=90), 2 * bar_area(8) / 200
    strength = 90 * 2300 / (0.9 * 450 * FYD * 2.5) / given
    assert at(found, 200)[[STRENGTH, ROUNDING, MISSING]] == approx([1, 0, strength - 1])
    least = 0.0015 * 300 / given
    strength *= 1100 / 2300
    assert at(found, 1400)[:MISSING] == approx([strength, 0, least - strength, 0, 0, 1 - least])


def test_spare_steel_is_rounding_whoever_chose_it():
    lean, heavy = simple_beam(), simple_beam(bottom=5, link=10)
    assert heavy.main[:ROUNDING] == approx(lean.main[:ROUNDING])
    assert heavy.main[ROUNDING] - lean.main[ROUNDING] == approx(bar_area(20) * 4700)
    assert heavy.links[:ROUNDING] * 10**2 == approx(lean.links[:ROUNDING] * 8**2)


def test_the_ends_of_a_curtailed_bar_are_anchorage():
    length = 16 * FYD / (4 * 2.25 * 0.7 * 0.3 * 28 ** (2 / 3) / 1.5)
    more = simple_beam(extra=[rod(16, 0, 2550, 1000, 4000)]).main - simple_beam().main
    assert more[[ANCHORAGE, ROUNDING]] == approx(bar_area(16) * np.array([2 * length, 3000 - 2 * length]), rel=0.005)


def test_what_a_weak_beam_lacks_is_kept_apart():
    weak, strong = simple_beam(bottom=2), simple_beam()
    assert weak.main[MISSING] > 0
    assert weak.main[STRENGTH] + weak.main[MISSING] == approx(strong.main[STRENGTH])


def frame_beam():
    """30x50 between the faces at 200 and 5800, with 3Ø20 above and below."""
    bars = [rod(20, y, z, -2000, 8000) for y in (-100, 0, 100) for z in (2550, 2950)]
    return Placed(tuple(bars), (), hoops(np.arange(250, 5751, 100), 232, 432, (0, 2750)))


def test_the_stirrups_of_a_beam_that_can_hinge():
    found = causes(project(portal(), {"E": {"B": {"qz": 20}}}), "LB", frame_beam())
    # With equal faces the lever arm is close to the 400 mm between them, and a little more.
    moment = float(beam_resistance())
    assert moment == approx(3 * bar_area(20) * FYD * 400, rel=0.04)
    carried = 0.9 * 450 * FYD * 2.5 * 2 * bar_area(8) / 100
    strength, capacity = 20 * 2750 / carried, (20 * 2750 + 1.1 * 2 * moment / 5600) / carried
    least, critical = 0.45 / (2 * bar_area(8) / 100), (6 / 8) ** 2 * 100 / (450 / 4)
    expected = [strength, capacity - strength, least - capacity, critical - least, 0, 1 - critical]
    assert at(found, 250)[:MISSING] == approx(expected, abs=0.002)
    assert at(found, 3000)[CONFINEMENT] == 0


def beam_resistance():
    bars = [(0, -200), (0, 200)]
    return resistance(Section(Profile(300, 500).outline, bars, [3 * bar_area(20)] * 2, LAW), 0, 1, 0)


def test_a_ductile_beam_needs_its_least_ratio_on_both_faces():
    found = causes(project(portal(), {"E": {"B": {"qz": 1}}}), "LB", frame_beam())
    assert found.main[STRENGTH] + found.main[MINIMA] == approx(2 * 1.4 / 450 * 300 * 500 * 5600)


def column_bars(top, diameter=20):
    bars = [rod(diameter, y, z, -2000, top) for y, z in ring(400, 400, 3, 3)]
    return Placed(tuple(bars), (), hoops(np.arange(50, top - 2000, 100), 332, 332, legs=(3, 3)))


def test_the_bars_of_a_column_go_from_its_moment_to_one_per_cent():
    section = Section(Profile(400, 400).outline, ring(400, 400, 3, 3), np.full(8, 100.0), LAW)
    moment = float(resistance(section, 300e3, 1, 300e3 * 20 / 100e6)) / 1e6
    subject = project(portal(), {"E": {"C1": {"n": 300, "my": (moment, 0)}}})
    (found,) = causes(subject, "C1", column_bars(5000), LB=frame_beam())
    expected = np.array([800, 0, 800, 0, 0, 8 * bar_area(20) - 1600, 0])
    assert found.main / 2500 == approx(expected, abs=30)


def test_strong_columns_are_capacity_design():
    members = (*portal(), column("C3", 0, 0, storey=2, stack="C1"))
    subject = project(members, {"E": {"C1": {"n": 100}, "C3": {"n": 100}}})
    below, _ = causes(subject, "C1", column_bars(8000), LB=frame_beam())
    area = (below.main[STRENGTH] + below.main[CAPACITY]) / 3000
    section = Section(Profile(400, 400).outline, ring(400, 400, 3, 3), np.full(8, area / 8), LAW)
    assert resistance(section, 100e3, 0, 1) == approx(1.3 * beam_resistance() / 2, rel=0.015)
    assert below.main[STRENGTH] == 0


def test_the_hoops_of_a_column():
    subject = project(portal(), {"E": {"C1": {"n": 100, "my": (60, -60)}}})
    (found,) = causes(subject, "C1", column_bars(5000), LB=frame_beam())
    section = Section(Profile(400, 400).outline, ring(400, 400, 3, 3), np.full(8, bar_area(20)), LAW)
    carried = 0.9 * 350 * FYD * 2.5 * 3 * bar_area(8) / 100
    own, beams = float(resistance(section, 100e3, 0, 1)), float(beam_resistance())
    strength, capacity = 40e3 / carried, 1.1 * (own + min(beams, own)) / 2500 / carried
    assert at(found, 1250)[[STRENGTH, CAPACITY, MINIMA]] == approx([strength, capacity - strength, 0], abs=0.002)
    ratio = 0.08 / (6 * bar_area(8) * 332 / (332**2 * 100) * FYD / FCD)
    assert at(found, 2350)[:ANCHORAGE].sum() == approx(max(ratio, (6 / 8) ** 2 * 100 / 160))
    assert at(found, 2350)[CONFINEMENT] > 0 == at(found, 1250)[CONFINEMENT]
