"""The five-storey wall of a published NTC 2008 lecture example, case by case. Figures are in kN, kNm and cm."""

import numpy as np
import pytest
from scipy.optimize import brentq

import rcdraw
from rcdraw_design.model.forces import MY, VZ
from rcdraw_design.model.materials import bar_area
from rcdraw_design.sections import Section, bend
from rcdraw_design.walls.layout import LiftLinks
from rcdraw_design.walls.strength import Joint, Web, governing_bending
from walls.projects import SAMPLE, demand_of

LEVELS = np.array([0.0, 3600, 6800, 10_000, 13_200, 16_400])
LENGTH, THICKNESS, EDGE, WEB = 5500.0, 300.0, 1100.0, 3300.0


def close(expected, tolerance=0.005, absolute=0.0):
    return pytest.approx(expected, rel=tolerance, abs=absolute)


@pytest.fixture(scope="module")
def wall():
    return demand_of(rcdraw.load(SAMPLE))


def seismic_peak(wall, values):
    return np.abs(values[wall.seismic]).max(axis=0)


def smeared(wall, edge_cm2, web_cm2):
    """The example spreads its steel evenly over each edge and over the web."""
    share = (np.arange(100) + 0.5) / 100
    edge = LENGTH / 2 - EDGE * share
    z = np.concatenate([edge, -edge, WEB * (share - 0.5)])
    areas = np.repeat([edge_cm2, edge_cm2, web_cm2], 100).astype(float)
    return Section(wall.uprights[0].profile.outline, np.column_stack([0 * z, z]), areas, wall.code.law)


def test_shear_envelope(wall):
    feet = [wall.at_foot(index)[:, VZ] for index in range(5)]
    earthquake = [np.ptp(shears[wall.seismic]) / 2e3 for shears in feet]
    assert earthquake == close([2070.2, 1672.2, 1362.0, 984.2, 468.4])
    amplified = [wall.amplified_shear(index, 1.5).value / 1e3 for index in range(5)]
    assert amplified == close([3114.2, 2509.2, 2043.4, 1477.0, 706.6])
    assert wall.shear_factor(1e12).value == 1.5
    design, published = [shear.value / 1e3 for shear in wall.shears(1.5)], [3114.2, 2509.2, 2191.7, 1874.1, 1556.6]
    assert design[:2] == close(published[:2])
    # The example steps its line storey by storey. The true line has those values near the head of each storey,
    # and the design reads it at the foot.
    line = [wall.code.walls.dual_shear(design[0], design[1], x, 16_400).value for x in LEVELS[2:]]
    assert line[1:] == close(published[2:], 0.04)
    assert design[2:] == close(line[:-1])
    assert all(ours >= theirs for ours, theirs in zip(design[2:], published[2:], strict=True))


@pytest.mark.parametrize(
    ("shear", "cot", "steel", "ratio", "pitch"),
    [
        (3114.2, 1.0, 18.1, 0.6, 12.5),
        (3114.2, 2.0, 9.0, 0.3, 25.0),
        (2509.2, 2.0, 7.29, 0.24, 31.0),
        (2191.7, 2.0, 6.36, 0.21, 36.0),
        (1874.1, 2.0, 5.44, 0.18, 42.0),
        (1556.6, 2.0, 4.52, 0.15, 50.0),
    ],
)
def test_horizontal_web_steel(wall, shear, cot, steel, ratio, pitch):
    rate = shear * 1e3 / wall.code.walls.truss_resistance(LENGTH, 1.0, cot).value
    assert rate * 10 == close(steel, absolute=0.05)
    assert rate / THICKNESS * 100 == close(ratio, absolute=0.005)
    assert 2 * bar_area(12) / rate / 10 == close(pitch, absolute=0.5)


def test_the_design_asks_for_that_steel_or_the_minimum(wall):
    needed = [Web(wall, index, shear, 0.0).rate_needed * 10 for index, shear in enumerate(wall.shears(1.5))]
    assert [needed[0], needed[1], needed[4]] == close([9.04, 7.29, 6.0])


@pytest.mark.parametrize(("cot", "published"), [(1.0, 4686.0), (2.0, 3748.8)])
def test_web_crushing(wall, cot, published):
    assert wall.code.walls.strut_resistance(LENGTH, THICKNESS, cot, 1.0, False).value / 1e3 == close(published)


@pytest.mark.parametrize(("cot", "steel", "ratio", "pitch"), [(1.0, 24.1, 0.8, 16.7), (2.0, 48.2, 1.6, 8.3)])
def test_vertical_steel_if_the_web_alone_took_the_pull_of_the_truss(wall, cot, steel, ratio, pitch):
    """The example works this out and discards it: like the design, it shifts the moments instead."""
    pull = wall.code.shear.web_tension(3114.2e3, cot).value
    rate = pull / wall.code.steel.fyd / WEB
    assert [rate * 10, 2 * bar_area(16) / rate / 10] == close([steel, pitch], absolute=0.05)
    assert rate / THICKNESS * 100 == close(ratio, absolute=0.05)
    assert wall.shift(cot) * 3114.2e3 == close(pull / 2 * 0.8 * LENGTH)


@pytest.mark.parametrize(("pitch", "steel", "ratio"), [(250, 9.0, 0.3), (300, 7.5, 0.25), (375, 6.0, 0.2)])
def test_web_steel_provided(wall, pitch, steel, ratio):
    rules, rate = wall.code.walls, LiftLinks(8, (100, 100), 0.0, 12, pitch).rate
    assert rate * 10 == close(steel, absolute=0.05)
    assert rate / THICKNESS * 100 == close(ratio, absolute=0.005)
    assert rate / THICKNESS >= rules.least_web_ratio().value
    assert (pitch <= rules.web_pitch().value) == (pitch != 375)


@pytest.mark.parametrize(("pitch", "published"), [(250, 29.7), (300, 24.75), (150, 49.8)])
def test_web_steel_in_all(wall, pitch, published):
    web = LENGTH - 2 * wall.code.walls.edge_length(LENGTH, THICKNESS).value
    assert LiftLinks(8, (100, 100), 0.0, 12, pitch).rate * web / 100 == close(published, 0.01)


def test_moment_combination(wall):
    ends = np.hstack([wall.forces(index, LEVELS[index : index + 2])[wall.seismic, :, MY] for index in range(5)])
    published = [18_623, 11_429, 11_742, 6653, 7118, 3031, 3532, 816, 1111, 491]
    assert np.ptp(ends, axis=0) / 2e6 == close(published)


def test_moment_envelope(wall):
    assert (wall.critical_height, wall.shift(2.0)) == close((3600, 4400))
    feet = [seismic_peak(wall, wall.at_foot(index)[:, MY]) / 1e6 for index in range(5)]
    assert feet == close([18_721, 11_781, 7140, 3546, 1126])
    governing = wall.at_foot(0)[:, MY].argmin()
    linear = wall.linear(np.append(LEVELS, 4400))[governing] / 1e6
    assert linear == close([-18_721, -14_504, -10_756, -7008, -3260, 488, -13_567])
    shifted = wall.moments(LEVELS, 2.0).min(axis=0) / 1e6
    assert shifted == close([-18_721, -18_721, -15_910, -12_162, -8414, -4666])


def test_axial_range(wall):
    """The example adds the earthquake along the wall only. The larger one across it widens the range."""
    axials = np.array([wall.axials(index)[:, 0] for index in range(5)]) / 1e3
    along = [name.split()[1] in ("+Fx", "-Fx") for name in wall.names]
    assert axials[:, along].max(axis=1) == close([2491.5, 1977.9, 1459.5, 938.8, 418.5])
    assert axials[:, along].min(axis=1) == close([732.3, 573.5, 419.6, 268.0, 115.9])
    assert axials[0, wall.seismic].max() == close(1.5 * 1611.9 + 103.7 + 0.3 * 42.5)


@pytest.mark.parametrize(
    ("moment", "axials", "web", "published", "tolerance", "bars", "usage"),
    [
        (18_721, (732.3, 2491.5), 29.7, 79.2, 0.01, 26, 0.9767),
        pytest.param(18_721, (573.5, 1977.9), 29.7, 79.2, 0.025, 26, 0.9927, id="read from a chart"),
        (15_910, (419.6, 1459.5), 24.75, 69.3, 0.01, 22, 0.9951),
        (12_162, (268.0, 938.8), 24.75, 49.5, 0.01, 16, 0.9824),
        pytest.param(8414, (115.9, 418.5), 24.75, 33.0, 0.01, 12, 0.8553, id="the 1 % governs"),
    ],
)
def test_boundary_steel(wall, moment, axials, web, published, tolerance, bars, usage):
    def spare(edge):
        return bend(smeared(wall, edge, web), np.multiply(axials, 1e3), 0.0).moment.min() - moment * 1e6

    least = wall.code.walls.least_edge_steel(EDGE, THICKNESS, critical=True).value / 100
    assert max(brentq(spare, 5, 150, xtol=0.01), least) == close(published, tolerance)
    section = smeared(wall, bars * bar_area(20) / 100, web)
    actions = np.array([[np.multiply(axials, 1e3)], [[moment * 1e6] * 2], [[0.0, 0.0]]])
    worst = governing_bending(wall.uprights[0].profile, section.bars[None], section.areas[None], section.law, actions)
    assert worst.usage == close(usage)


@pytest.mark.parametrize(
    ("web", "axial", "shear", "depth", "concrete", "dowel", "friction", "total", "holds"),
    [
        pytest.param(29.4, 732.3, 3114.2, 922, 3171.3, 1865.8, 1057.7, 2923.5, False, id="base"),
        pytest.param(49.8, 732.3, 3114.2, 1034, 3556.2, 2062.9, 1186.1, 3249.0, True, id="base, more web"),
        pytest.param(29.4, 573.5, 2509.2, 900, 3096.1, 1865.8, 1032.6, 2898.4, True, id="second storey"),
    ],
)
def test_sliding(wall, web, axial, shear, depth, concrete, dowel, friction, total, holds):
    rules, section = wall.code.walls, smeared(wall, 81.7, web)
    state, steel = bend(section, axial * 1e3, 0.0), section.areas.sum()
    assert (state.depth, state.concrete_force / 1e3) == close((depth, concrete))
    terms = (
        rules.dowel_resistance(steel).value,
        rules.friction_resistance(LENGTH, THICKNESS, steel, axial * 1e3, 18_721e6, state.depth / LENGTH).value,
    )
    assert np.divide(terms, 1e3) == close([dowel, friction])
    assert rules.sliding_resistance(terms[0], 0.0, terms[1]).value / 1e3 == close(total)
    assert (total >= shear) == holds
    # The same through the combinations, among which is the axial force of the example.
    index = int(shear < 3000)
    case = np.abs(wall.axials(index)[wall.seismic, 0] - axial * 1e3).argmin()
    assert Joint(wall, index, section).resistance(0.0).value[case] / 1e3 == close(total)


def test_the_steel_that_cures_the_sliding(wall):
    assert 190.7e3 / wall.code.walls.dowel_resistance(100.0).value == close(19.7)


def test_the_friction_term_of_the_code_where_it_governs(wall):
    """0.6·((19 280·391.3 + 732 300)·0.1676 + 18 721e6/4400), in a wall too thick for its strut to govern."""
    friction = wall.code.walls.friction_resistance(LENGTH, 3000.0, 19_280.0, 732.3e3, 18_721e6, 0.167641)
    assert friction.value / 1e3 == close(3385.4)
