"""Every key of format 1 is still read, and still means the same. The expected values are in N and mm."""

import math
import tomllib
from dataclasses import astuple
from fnmatch import fnmatchcase

import pytest

import rcdraw
from rcdraw_design.analysis.loading import Earthquake, Hazard, Weight
from rcdraw_design.model.basis import Seismic
from rcdraw_design.model.forces import VZ
from rcdraw_design.model.pins import ColumnPins, JointPin, LinkPin, Plan, RunPin, SpanPins, WallPins
from rcdraw_design.model.structure import Flange, Profile
from release.keys import FORMAT1, keys


@pytest.fixture(scope="module")
def building():
    return rcdraw.load(FORMAT1 / "building.toml")


def has(subject, **expected):
    assert {name: getattr(subject, name) for name in expected} == expected


def typed(value, path=()):
    yield path
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from typed(inner, (*path, key))
    elif isinstance(value, list):
        for inner in value:
            yield from typed(inner, path)


def test_every_key_is_used():
    used = {path for file in FORMAT1.glob("*.toml") for path in typed(tomllib.loads(file.read_text(encoding="utf-8")))}

    def is_used(parts):
        return any(len(path) == len(parts) and all(map(fnmatchcase, path, parts)) for path in used)

    assert len(keys()) > 200
    assert sorted(key for key in keys() if not is_used(key.split("."))) == []


def test_the_settings(building):
    assert building.name == "Ogni chiave"
    basis = building.basis
    has(basis, code="ntc2008", ductility="A", concrete="Rck37", steel="B450C", cover=35, exposure="XC4", aggregate=16)
    has(basis, steel_modulus=210_000, exempt_confined_joints=True, stock=14_000, cot_theta=1.5, truss_tension="bars")
    has(basis, beam_diameters=(16, 20), column_diameters=(18, 22), link_diameters=(8, 10), side_diameters=(12,))
    has(basis, link_pitches=(50, 100, 150, 200), wall_pitches=(100, 200), prefer="simplicity")
    has(basis, wall_diameters=(14, 16), web_diameters=(10, 12), wall_cot_theta=1.2, wall_dynamic_axial=False)
    has(basis, support_relief=True, compatibility_torsion=True)


def test_the_look_of_the_outputs(building):
    look = building.presentation
    has(look, language="en", paper="A0", report="full")
    assert look.title_block == {
        **{"client": "Cliente", "site": "Cantiere", "designer": "Progettista", "site_engineer": "Direttore dei lavori"},
        **{"stage": "Esecutivo", "date": "1 marzo 2027", "job": "27-001"},
    }
    has(look.office, template=FORMAT1 / "title-block.dxf", logo=FORMAT1 / "logo.png", prefix="STR-")
    assert look.office.layers == {"RC-BARS": "FERRI"}
    assert look.office.labels == {
        **{"label.bar": "{count} fi {diameter} x {length}", "label.cut-bars": "{count} fi {diameter}"},
        **{"label.zone": "{count} st. {diameter}/{spacing}", "label.link": "st. {diameter}"},
        **{"label.length": "sv. {length}", "dimension.lap": "s. {length}", "dimension.critical": "z.c. {length}"},
    }
    has(look.ifc, schema="IFC2X3", bars_only=True, bar_sets=True)
    has(look.prices, concrete={"Rck37": 160}, steel=1.9, formwork=32, unit="CHF")
    has(look.co2, concrete=300, steel=0.8, formwork=2)
    has(building.source, path=FORMAT1 / "models" / "architect.ifc", ids={"P1-A1": ("0123456789ABCDEFGHIJKL",)})
    has(building.source, origin=(100_000, 200_000, 30_000), angle=math.pi / 2)


def test_the_members(building):
    structure = building.frame.structure
    members = structure.members
    assert (len(structure.beams), len(structure.uprights)) == (20, 15)
    assert not members.keys() & {"P2-K", "P2-A2-B2", "P1-Z1-Z2"}
    has(members["P1-A1"], centre=(0, 0), bottom=-500, top=3000, profile=Profile(400, 500), secondary=False)
    has(members["P2-A1"], centre=(0, -50), top=6000, profile=Profile(400, 400))
    has(members["C5-P2"], centre=(5020, 4970), angle=math.pi / 2)
    has(members["P1-K"], centre=(10_000, 8000), profile=Profile(400, 400, round=True), secondary=True)
    has(members["W-P1"], kind="wall", centre=(14_040, 2550), profile=Profile(300, 5400), secondary=False)
    has(members["W-P2"], centre=(14_065, 2550), profile=Profile(250, 5400))
    has(members["P1-A1-A2"], start=(0, -100), end=(5000, -100), top=3000, profile=Profile(300, 500))
    has(members["T7"], start=(10_030, 5000), end=(10_030, 8000), top=2900, profile=Profile(250, 400))
    has(members["P1-M1-M2"], profile=Profile(200, 300, Flange(60, 150, 250)), carried=True, secondary=True, rib=True)
    assert structure.bearings == (((10_000, -1500), 350),)
    has(structure.seatings[0], storeys=("P1",), built_in=True)


def test_the_loads_and_the_site(building):
    loading = building.analysis.loading
    (floor, balcony), (line,), (point,) = loading.slabs, loading.lines, loading.points
    has(floor, storeys=("P1", "P2"), span=None, region=None, balcony=False)
    assert astuple(floor.weight) == pytest.approx((3e-3, 2.5e-3, 2e-3, "B"))
    has(balcony, storeys=("P1",), span=math.pi / 2, region=((0, -1500), (5000, 0)), balcony=True)
    has(line, storeys=("P1",), weight=Weight(1, 6.5, 0.5, "A"), line=((0, 5000), (5000, 5000)))
    has(point, storeys=("P2",), weight=Weight(5000, 20_000, 3000, "H"), point=(10_000, 5000))
    has(loading.stiffness, beams=0.6, columns=0.7, walls=0.8)
    assert loading.earthquake == Earthquake(
        **{"slv": Hazard(0.14, 2.45, 0.30), "sld": Hazard(0.06, 2.50, 0.27), "slo": Hazard(0.04, 2.55, 0.25)},
        **{"soil": "C", "topography": "T2", "method": "static", "regular_in_plan": True, "regular_in_height": True},
        **{"infill": "designed", "eccentricity": 0.1, "system": "torsional", "q0": 3.0, "q": 2.5},
        **{"zone": 2, "importance": 1.2, "foundation_factor": 1.1},
    )


def test_the_pinned_bars(building):
    pins = building.pins
    faces = (((3, 16),),) * 3, (((3, 20), (1, 14)), ((2, 20),), ((3, 20),))
    assert pins.span("P1-A1-A2") == SpanPins(faces, LinkPin(8, (100, None, 120), (800, 900)), sides=(1, 12))
    assert pins.runs["P2-B"] == (RunPin(1, 2, 18), RunPin(0, 2, 16), RunPin(1, 2, 14, 3000, 7000, 1, (-90, 90), 100))
    assert (pins.rooms["P2-B"], pins.bar_rooms["P2-B"], pins.hooks_first) == (10, 22, {"P1-A2": True})
    plan, joint = Plan(10, (3, 4), ((0,), (-70, 70)), (2, 2)), JointPin(10, count=5, legs=(2, 2))
    assert pins.column("P1-A2") == ColumnPins(plan, 18, 20, LinkPin(10, (100, 100, 100)), (3, 4), joint)
    wall = WallPins(((10, 16),), 800, (2, 5), 2, ((10, 200),), (12, 150), 8, (90, 180), (4, 20), math.pi / 4)
    assert pins.wall("W-P1") == wall


def test_given_forces():
    project = rcdraw.load(FORMAT1 / "forces.toml")
    assert project.basis.seismic == Seismic("dual-frame", period=0.35, tc=0.5, periods=(0.45, 0.35))
    forces = project.forces
    starts = forces.members["P1-A1-A2"].values[:, 0]
    names = [combination.name for combination in forces.combinations]
    assert starts[names.index("Typed")] == pytest.approx([1e3, 2e3, 30e3, 4e6, 0, 0])
    cracked = [row for row in forces.rows("seismic") if forces.combinations[row].model == "cracked"]
    assert starts[cracked].max(axis=0) == pytest.approx([9e3, 1e3, 56e3, 3e6, 12e6, 2e6])
    # The two winds are alternatives, and the rows of Spare are left out.
    assert starts[forces.rows("uls"), VZ].max() == pytest.approx((1.3 * 50 + 1.5 * 4) * 1e3)
    assert set(starts[forces.rows("seismic"), VZ]) == {42e3, 44e3, 56e3, 58e3}


def test_members_without_a_place():
    structure = rcdraw.load(FORMAT1 / "lone.toml").frame.structure
    has(structure.members["T1"], kind="beam", length=4600, profile=Profile(300, 500, Flange(120, 200, 300)))
    assert structure.members["T1"].secondary and [width for _, width in structure.bearings] == [400, 400]
