"""The published frame to OPCM 3431, rule by rule. Its analysis is in tests/analysis/test_published.py."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from actions.forming import formed
from older import lecture
from rcdraw.calculator.case import Case, Loads, Truss
from rcdraw.calculator.solve import solve
from rcdraw_design.actions import LoadCase
from rcdraw_design.codes.opcm3431 import Opcm3431
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.forces import N
from rcdraw_design.model.materials import Steel
from rcdraw_design.model.structure import Profile
from rcdraw_design.sections import Section, bend
from rcdraw_design.sections.sizing import TwoFaces, equal_bars


class Published(Opcm3431):
    """The lecture rounds fyk up from 375 and fctd down from 1.01."""

    def design_concrete(self, *names):
        return replace(super().design_concrete(*names), fctd=1.0)

    def design_steel(self, grade, fyk):
        return Steel(grade, 380.0, 380 / 1.15, 210e3)


CODE = Published(Basis("opcm3431", "A", "Rck25", "FeB38k", cover=18.0))
BLOCK, BEAM, LEGS = replace(CODE.law, shape="block"), Profile(300, 500), 2 * 78


def cases(table):
    return pytest.mark.parametrize("name", table)


def close(expected, **more):
    return approx(expected, rel=2e-3, **more)


def faces(b, h, top, bottom):
    return Section(Profile(b, h).outline, [(0, h / 2 - 30), (0, 30 - h / 2)], [100 * top, 100 * bottom], BLOCK)


def test_materials():
    concrete = Opcm3431(CODE.basis).concrete
    assert (concrete.fcd, CODE.law.peak, CODE.steel.fyd) == close((12.97, 11.0245, 330.4))
    assert concrete.fctd == approx(1.0, abs=0.011)


def test_limits_of_the_beams():
    beams = CODE.beams
    areas = beams.least_ductile_steel(300, 500), beams.greatest_ductile_steel(300, 500, 0)
    assert [area.value for area in areas] == close([552.632, 2763.16])
    assert beams.critical_length(500) == 940
    assert [beams.critical_pitch(470, bar, 10).value for bar in (22, 18)] == [117.5, 108]
    # The lecture's 0.8·d is 376 mm; three to the metre are closer.
    assert [beams.pitch(depth).value for depth in (470, 400)] == approx([1000 / 3, 376 * 400 / 470])


def test_depths_of_the_neutral_axis_at_which_the_state_changes():
    section, fyd = TwoFaces(BEAM.outline, 30, BLOCK, sagging=True), CODE.steel.fyd
    assert (section.at([89.6, 90.0]).compression_stress < fyd).tolist() == [True, False]
    assert (section.at([324.0, 324.5]).tension_stress < fyd).tolist() == [False, True]
    state = bend(faces(300, 500, 0, section.at(121.852).force / fyd / 100), 0.0, 0.0)
    assert state.curvature * np.array([state.depth, 470 - state.depth]) == close([0.0035, 0.01])
    assert section.at(125).moment / (300 * 500**2 * BLOCK.peak) == close(0.168)


@cases(lecture.BEAM_STEEL)
def test_steel_for_a_moment(name):
    moment, depth, tension, compression = lecture.BEAM_STEEL[name]
    loads = Loads(my=moment * (-1e6 if name.endswith("hog") else 1e6))
    result, _ = solve(Case(CODE, BLOCK, BEAM, 30, np.empty((0, 3)), loads, Truss(), "steel", 125 / 470), "opcm3431")
    steps = {step.symbol: step.value for step in reversed(result.working)}
    assert steps["x"] / 500 == close(depth)
    assert (steps["As"] / 100, steps.get("As'", 0) / 100) == close((tension, compression), abs=0.005)


@cases(lecture.BEAM_MOMENTS)
def test_resistances_of_a_beam(name):
    top, bottom, depths, moments = lecture.BEAM_MOMENTS[name]
    state = bend(faces(300, 500, top, bottom), 0.0, [0.0, math.pi])
    assert (*state.depth, *state.moment / 1e6) == close((*depths, *moments))


@cases(lecture.BEAM_SHEARS)
def test_capacity_shear_of_a_beam(name):
    span, load, hogging, sagging, plus, minus = lecture.BEAM_SHEARS[name]
    gravity = load * span / 2 * np.array([1, -1])
    assert -CODE.beams.capacity_shear(-gravity, sagging[0], hogging[1], span).value == close(plus)
    assert CODE.beams.capacity_shear(gravity, hogging[0], sagging[1], span).value == close(minus)


@cases(lecture.BEAM_WEBS)
def test_stirrups_of_a_beam(name):
    shear, steel, plain, pitch, adopted, resistance = lecture.BEAM_WEBS[name]
    rules = CODE.shear
    assert rules.plain_resistance(300, 470, 100 * steel)[-1].value / 1e3 == close(plain)
    assert rules.strut_resistance(300, 470, 1.0).value == close(548_631)
    assert LEGS / rules.link_rate(shear * 1e3, 470, 1.0) / 10 == close(pitch)
    assert rules.steel_resistance(470, LEGS, 10 * adopted, 1.0).value / 1e3 == close(resistance)
    widest = int(min(pitch, CODE.beams.critical_pitch(470, 18, 10).value / 10))
    assert widest == 10
    assert (adopted > widest) == (name == "10-11 left")


@cases(lecture.JOINT_MOMENTS)
def test_amplified_moments_of_the_columns(name):
    moments, beams, factor, amplified = lecture.JOINT_MOMENTS[name]
    below, above = np.array(moments) * np.sign(moments[0]) * 1e6
    found = CODE.columns.amplified_moments(beams * 1e6, below, above)
    assert found[0].inputs["αM"] == close(factor)
    assert [calc.value / 1e6 for calc in found] == approx(np.abs(amplified), rel=0.007)


@cases(lecture.AXIAL_FORCES)
def test_axial_forces_with_the_added_weights(name):
    (gravity, plus, minus), weight, factored, unfactored = lecture.AXIAL_FORCES[name]
    loads, mean, sway = [LoadCase("G", "G1"), LoadCase("E", "Ex")], (plus + minus) / 2, (plus - minus) / 2

    def axial(code, situation, *forces):
        combined, values = formed(loads, code, n=forces)
        return values[combined.rows(situation), 0, N].tolist()

    assert max(axial("opcm3431", "uls", gravity / 1.4 + weight, 0)) == close(factored[0])
    assert axial("opcm3431", "seismic", mean + weight, sway) == close(unfactored[1:])
    # The lecture keeps 1.4 on these weights in the earthquake, as the combination of 1996 does.
    assert axial("dm1996", "seismic", mean / 1.4 + weight, sway / 1.5)[:2] == close(factored[1:])


@cases(lecture.COLUMN_STEEL)
def test_steel_of_a_column(name):
    b, h, moment, axials, polygon, chart, least, most = lecture.COLUMN_STEEL[name]
    section = faces(b, h, 1, 1)
    area = max(equal_bars(section.outline, section.bars, BLOCK, n * 1e3, moment * 1e6, None, 1e4) for n in axials)
    ratio = area * CODE.steel.fyd / (b * h * BLOCK.peak)
    # The lecture's polygon has its corners on the exact domain, so it asks for a little more.
    assert polygon - 0.008 < ratio <= polygon * 1.002
    assert max(math.ceil(ratio / 0.025) * 0.025, 0.1) == approx(chart)
    limits = CODE.columns.least_steel(b * h, max(axials) * 1e3), CODE.columns.greatest_steel(b * h)
    assert [limit.value / 100 for limit in limits] == approx([least, most])


@cases(lecture.COLUMN_SHEARS)
def test_resistances_and_capacity_shear_of_a_column(name):
    ends = []
    for end in ("head", "foot"):
        b, h, steel, axials, depths, moments = lecture.COLUMN_MOMENTS[f"{name} {end}"]
        state = bend(faces(b, h, steel, steel), np.array(axials) * 1e3, 0.0)
        assert (*state.depth, *state.moment / 1e6) == close((*depths, *moments))
        ends.append(state.moment)
    assert CODE.columns.capacity_shear(*ends, 4000).value / 1e3 == close(lecture.COLUMN_SHEARS[name])


@cases(lecture.COLUMN_WEBS)
def test_hoops_of_a_column(name):
    (shear, axial, moment), expected = lecture.COLUMN_WEBS[name]
    (b, h, steel, *_), rules = lecture.COLUMN_MOMENTS[name], CODE.shear
    gain = rules.axial_gain(Profile(b, h), 1, axial * 1e3, moment * 1e6)
    plain = rules.plain_resistance(b, h - 30, 100 * steel, gain=gain.value)[-1]
    concrete = rules.concrete_share(b, h - 30, gain)
    left = rules.left_to_links(shear * 1e3, concrete)
    pitch = LEGS / rules.link_rate(left.value, h - 30, 1.0)
    forces = (calc.value / 1e3 for calc in (plain, rules.strut_resistance(b, h - 30, 1.0), concrete, left))
    assert (gain.inputs["M0"] / 1e6, gain.value, *forces, pitch / 10) == close(expected)
    assert rules.with_concrete(rules.steel_resistance(h - 30, LEGS, pitch, 1.0), concrete).value == close(shear * 1e3)
    middle, ends = lecture.COLUMN_PITCHES[name.split()[0]]
    assert min(pitch, CODE.columns.middle_pitch(min(b, h), 18).value) / 10 == close(middle)
    # The lecture takes a quarter of d where the code takes a quarter of the smaller side.
    assert CODE.columns.critical_pitch(h - 30, 18).value / 10 == close(ends)
    assert CODE.columns.critical_pitch(min(b, h), 18).value == 100


@pytest.mark.parametrize(("width", "pitch"), [(470, 67.2681), (770, 41.0597), (370, 85.4486)])
def test_hoops_of_a_joint(width, pitch):
    assert 4 * 78 / CODE.joints.least_hoop_rate(width, confined=False).value == close(pitch)
    assert CODE.joints.least_hoop_rate(width, confined=True) is None
