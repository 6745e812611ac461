"""A published frame of two storeys, detailed to the codes of 1996, 1997 and 2008. Bars are 14 mm, and links 8 mm."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

import rcdraw
from analysis.models import TEXTBOOK, case, solved
from places import SAMPLES
from rcdraw.cage.shape import Shape
from rcdraw.cage.takeoff import takeoff
from rcdraw.detailing.links import hoop
from rcdraw_design.analysis.editions import Action1996
from rcdraw_design.analysis.loading import Earthquake, Slab, Weight
from rcdraw_design.codes import edition
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.forces import N
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Core
from rcdraw_design.model.structure import Profile
from rcdraw_design.sections import Section, bend

SAMPLE = SAMPLES / "comparison.toml"
OF_1996, OF_1997, OF_2008 = (edition(Basis(code)) for code in ("dm1996", "circ1997", "ntc2008"))
LEGS = 2 * bar_area(8)


def cm(*limits):
    return int(min(getattr(limit, "value", limit) for limit in limits) / 10)


def test_the_seismic_coefficient():
    spectrum = Action1996(OF_1996, Earthquake(zone=3, importance=1.1)).ultimate
    assert spectrum.ag == 0.04
    assert spectrum.design(np.array([0.29, 0.8, 1.5]), 1.0) == approx([0.044, 0.044, 0.0289445], rel=1e-5)


def test_design_strengths():
    code = edition(Basis("ntc2008", concrete="Rck30"))
    assert (code.concrete.fcd / 30, code.steel.fyd) == approx((0.470333, 391.304), rel=1e-5)


def test_the_factor_for_strong_columns_is_higher_in_class_a():
    assert [edition(Basis("ntc2008", name)).columns.bending_overstrength for name in "AB"] == [1.3, 1.1]


def test_axial_forces_against_the_tributary_area():
    floors = tuple(Slab((name,), Weight(g1=load), np.pi / 2) for name, load in (("P1", 8.53e-3), ("P2", 6.45e-3)))
    solution = solved(rcdraw.load(SAMPLE), slabs=floors, unit_weight=0.0, stiffness=TEXTBOOK, earthquake=None)
    # Continuity brings an inner column a few per cent more than its 4.5 x 2.25 m.
    assert [case(solution, "G1", name)[0, N] for name in ("P2-A2", "P1-A2")] == approx([65.3062, 151.672], rel=0.06)


def moments(b, h, face, axials):
    bars = [(0, h / 2 - 30), (0, 30 - h / 2)]
    section = Section(Profile(b, h).outline, bars, [face] * 2, replace(OF_2008.law, steel_limit=0.01))
    return bend(section, axials, 0.0).moment / 1e4


@pytest.mark.parametrize(
    ("depth", "face", "beam", "each", "columns", "beams"),
    [(400, 770, 462, [11456, 12854], 24310.1, 7516.86), (300, 616, 616, None, 14424.8, 10022.5)],
)
def test_strong_columns(depth, face, beam, each, columns, beams):
    found = moments(300, depth, face, [65306.2, 151672])
    assert found.sum() == approx(columns, rel=1e-3)
    assert each is None or found == approx(each, rel=1e-3)
    needed = OF_2008.columns.strong_column(2 * moments(500 if depth == 400 else 700, 240, beam, 0.0)).value
    # The lecture's 0.9·d·As·fyd is a little below the resistance of the section.
    assert beams < needed < 1.05 * beams < found.sum()


@pytest.mark.parametrize(("bars", "ratio", "allowed"), [(4, 0.684169, False), (6, 1.02625, True), (16, 2.73668, True)])
def test_steel_ratio_of_the_square_column(bars, ratio, allowed):
    result = rcdraw.section(size_cm="30x30", edge_mm=30, top=f"{bars // 2}d14", bottom=f"{bars // 2}d14")
    assert result.steel_mm2 / 900 == approx(ratio, rel=1e-5)
    for rules, expected in ((OF_1996.columns, True), (OF_1997.columns, allowed), (OF_2008.columns, allowed)):
        assert (rules.least_steel(9e4, 0).value <= result.steel_mm2 <= rules.greatest_steel(9e4).value) == expected


@pytest.mark.parametrize(("between_legs", "ends"), [(262, 11), (362, 9)])
def test_pitches_in_a_column(between_legs, ends):
    assert cm(OF_1996.columns.pitch(14)) == 21
    assert (cm(OF_1997.columns.critical_pitch(300, 14)), cm(OF_1997.columns.middle_pitch(300, 14))) == (7, 14)
    ((_, needed, given),) = OF_2008.columns.least_links(Core(262, between_legs, LEGS, LEGS), 1.0, True)
    assert cm(OF_2008.columns.critical_pitch(300, 14), given.value / needed.value) == ends
    assert cm(OF_2008.columns.pitch(14)) == 16


@pytest.mark.parametrize(
    ("width", "legs", "pitches", "steel"), [(700, 2 * LEGS, (13, 16), 522.667), (500, LEGS, (16, 13), 373.333)]
)
def test_rules_for_a_flat_beam(width, legs, pitches, steel):
    old, new = OF_1996.beams, OF_2008.beams
    assert cm(old.pitch(210), LEGS / old.least_links(width, 210).value) == pitches[0]
    assert cm(new.pitch(210), legs / new.least_links(width, 210).value) == pitches[1]
    assert [cm(code.beams.critical_pitch(210, 14, 8)) for code in (OF_1997, OF_2008)] == [5, 5]
    assert [code.beams.greatest_width(240, 300, 300).value for code in (OF_1997, OF_2008)] == [600, 540]
    assert new.least_ductile_steel(width, 240).value == approx(steel, rel=1e-5)


@pytest.mark.parametrize(
    ("size", "bars", "lap", "zones", "expected"),
    [
        ((300, 300, 3000), 4, 700, ((1160, 120, 2), (1840, 210, 2)), (66.239, 33.3956)),
        ((300, 300, 3000), 6, 700, ((1160, 70, 2), (1840, 140, 2)), (99.3585, 53.8472)),
        ((300, 300, 3000), 16, 700, ((1160, 80, 2), (1840, 160, 2)), (264.956, 47.1163)),
        ((300, 400, 3000), 4, 700, ((1160, 120, 2), (1840, 210, 2)), (49.6792, 29.0865)),
        ((300, 400, 3000), 10, 700, ((1160, 90, 2), (1840, 160, 2)), (124.198, 38.4939)),
        ((700, 240, 4500), 8, 700, ((4200, 130, 2),), (66.4947, 32.3761)),
        ((700, 240, 4500), 8, 1000, ((840, 50, 2), (3360, 130, 2)), (70.331, 42.7365)),
        ((700, 240, 4500), 8, 1000, ((480, 50, 2), (3720, 160, 4)), (70.331, 45.3782)),
        ((500, 240, 4500), 6, 700, ((4200, 160, 2),), (69.8195, 29.1554)),
        ((500, 240, 4500), 6, 1000, ((480, 50, 2), (3720, 130, 2)), (73.8475, 42.4451)),
    ],
)
def test_steel_for_each_cubic_metre(size, bars, lap, zones, expected):
    (b, h, length), volume = size, np.prod(size) / 1e9
    outer, inner = (hoop(8, (8, width - 8), (23, h - 23), (0, 0)).shape.mass for width in (b - 30, (b - 30) / 3))
    links = sum(reach / pitch * (outer + inner * (legs == 4)) for reach, pitch, legs in zones)
    assert bars * Shape(14, (length + lap,), (), ()).mass / volume == approx(expected[0], rel=2e-3)
    # The estimate by hand measures a hoop on its outside, with sharp corners.
    assert links / volume == approx(expected[1], rel=0.02)


@cache
def designed(code):
    return rcdraw.design(rcdraw.load(SAMPLE, {"code": code}))


def test_the_columns_of_the_sample_grow_heavier_from_1996_to_2008():
    ratios = []
    for code in ("dm1996", "ntc2008"):
        columns = [entry.quantities for entry in takeoff(designed(code)).members if entry.member.kind == "column"]
        ratios.append(sum(own.steel for own in columns) / sum(own.concrete for own in columns))
    assert ratios == approx([95, 161], rel=0.2)
    assert designed("dm1996").passed
