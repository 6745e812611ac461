"""The published column, 300 x 500 with 6d20 + 4d14, between two of the published beams. Its 500 mm lie along X."""

from dataclasses import replace

import pytest
from pytest import approx

from checks.columns import BEAMS, column_bars, frame
from checks.projects import checked, failing, found, project, rod, sides
from rcdraw_design.model.placed import Lap, Placed
from topology.members import beam, column

STRONG, WEAK = 240.193e6, 132.454e6
"""MRd of the column under 199 kN."""


@pytest.mark.parametrize(("code", "factor"), [("ntc2008", 1.1), ("ntc2018", 1.3)])
def test_strong_column(code, factor):
    assert sides(found(frame(code=code), "C1", "column.strong_column")) == approx(
        (factor * BEAMS, 2 * STRONG), rel=1e-3
    )


def test_ten_bars_of_14_mm_are_too_weak_for_the_beams():
    assert ("C1", "column.strong_column") in failing(frame(code="ntc2008", bars={"main": 14}))


def test_a_column_that_turns_the_other_way_joins_the_beams():
    check = found(frame(above={"mz": (-20, -45)}), "C1", "column.strong_column")
    assert sides(check) == approx((1.3 * (BEAMS + 20e6), STRONG), rel=1e-3)


@pytest.mark.parametrize(("code", "head"), [("ntc2008", STRONG), ("ntc2018", BEAMS / 2)])
def test_capacity_shear(code, head):
    design = frame(code=code)
    shears = [found(design, "C1", "column.shear.steel", axis).demand.value for axis in "yz"]
    assert shears == approx([1.1 * (STRONG + head) / 2500, 1.1 * 2 * WEAK / 2500], rel=1e-3)


def test_bending_takes_the_least_eccentricity_about_the_other_axis():
    check = found(frame(), "C1", "column.bending", "foot")
    assert {name: abs(value) for name, value in check.demand.inputs.items()} == approx({"Mz": 60e6, "My": 199e3 * 20})
    assert 0.95 * STRONG < check.capacity.value < STRONG


def test_two_moments_that_pass_alone_fail_together():
    verdicts = [
        found(frame(below=m), "C1", "column.bending").passed
        for m in ({"mz": (190, -190)}, {"mz": (0, 0), "my": (105, -105)}, {"mz": (190, -190), "my": (105, -105)})
    ]
    assert verdicts == [True, True, False]


def test_a_slender_column_has_its_moments_amplified():
    # Free at its head: l0 = 6000 mm, λ = 69 against 40.7, and Ncr = 1213 kN about the weak axis.
    design = frame(above={"n": 800, "my": (30, 0)})
    assert sides(found(design, "C2", "column.buckling", "z")) == approx((800e3, 1213.5e3), rel=1e-3)
    moment = found(design, "C2", "column.bending", "foot").demand.inputs["My"]
    assert moment == approx(30e6 / (1 - 800 / 1213.5), rel=2e-3)


@pytest.mark.parametrize(
    ("rule", "change"),
    [
        ("column.axial", {"below": {"n": 1390}}),
        ("column.axial_strength", {"below": {"n": 3200}}),
        ("column.axial_strength", {"below": {"n": -1000}}),
        ("column.least_steel", {"bars": {"main": 12}}),
        ("column.greatest_steel", {"bars": {"main": 32, "side": 20}}),
        ("column.least_bar", {"bars": {"side": 10}}),
        ("column.bar_spacing", {"bars": {"side": 0}}),
        ("column.critical_pitch", {"bars": {"pitch": 115}}),
        ("column.pitch", {"bars": {"pitch": 170}}),
        ("column.hoop_ratio", {"bars": {"pitch": 160, "link": 6, "legs": (2, 2)}}),
        ("column.free_bars", {"code": "ntc2008"}),
        ("column.shear.steel", {"bars": {"pitch": 150, "link": 6}}),
        ("column.shear.strut", {"below": {"mz": (900, -900)}}),
        ("link.diameter", {"ductility": "A", "bars": {"main": 22}}),
        ("joint.strut", {"top": (28,) * 4}),
    ],
)
def test_each_fault_is_named(rule, change):
    assert ("C1", rule) in failing(frame(**change)) - failing(frame())


def test_interior_joint():
    design = frame()
    # 1096 + 942 mm² pull on it and 30 kN of the column above relieve it; νd = 0.0936, bj = 300, hjc = hjw = 420.
    assert sides(found(design, "C1", "joint.strut")) == approx((847.6e3, 876.4e3), rel=1e-3)
    assert sides(found(design, "C1", "joint.hoops")) == approx(
        (1.1 * 2038.9 * (1 - 0.8 * 0.09365), 5 * 100.53), rel=1e-3
    )


def test_exterior_joint():
    design = frame(below={"n": 425}, spans=(1,))
    assert sides(found(design, "C1", "joint.strut")) == approx((441.9e3, 682.4e3), rel=1e-3)
    assert found(design, "C1", "joint.hoops").demand.value == approx(1.1 * 942.5 * (1 - 0.8 * 0.2), rel=1e-3)


def test_ntc2008_checks_the_strength_of_joints_in_class_a_only():
    rules = [{check.rule for check in frame(code="ntc2008", ductility=name).checks} for name in "AB"]
    assert ["joint.strut" in found for found in rules] == [True, False]


def test_tension_lengthens_the_anchorages():
    def needed(n):
        subject = project([column("C", 0, 0, 500, 300)], {"E": {"C": {"n": n}}}, concrete="C25/30")
        return found(checked(subject, {"C": column_bars(side=0)}), "C", "column.anchorage").demand.value

    assert (needed(100), needed(-100)) == approx((36.3 * 20, 1.5 * 36.3 * 20), rel=1e-3)


@pytest.mark.parametrize(("starter", "passes"), [(20, True), (16, False)])
def test_the_base_may_not_be_weaker_than_the_head(starter, passes):
    corners = [(y, z) for y in (-210, 210) for z in (-110, 110)]
    bars = [rod(size, *at, *ends) for size, ends in ((starter, (-900, 1700)), (20, (600, 9000))) for at in corners]
    placed = Placed(tuple(bars), tuple(Lap(index, index + 4, 600, 1700, 0) for index in range(4)))
    subject = project([column("C", 0, 0, 500, 300)], {"E": {"C": {"n": 199}}})
    assert found(checked(subject, {"C": placed}), "C", "column.base").passed == passes


def test_a_secondary_column_is_confined_at_both_ends_and_may_be_the_weaker():
    def places(design, rule):
        return {(check.member, check.place) for check in design.checks if check.rule == rule and "C" in check.member}

    primary, secondary = frame(), frame(secondary=True)
    assert places(primary, "column.confinement") == {("C1", "foot")}
    assert places(secondary, "column.confinement") == {(name, end) for name in ("C1", "C2") for end in ("foot", "head")}
    assert not places(secondary, "column.strong_column")


def test_service_stress_of_a_column():
    subject = project([column("C", 0, 0, 500, 300)], {"E": {}, "Q": {"C": {"n": 2400}}})
    check = found(checked(subject, {"C": column_bars()}), "C", "column.concrete_stress")
    assert sides(check) == approx((2400e3 / (150e3 + 15 * 2500.7), 0.45 * 28), rel=1e-4)
    assert not check.passed


def test_compression_flattens_the_struts_under_ntc2008():
    def cot(code):
        design = frame(below={"n": 1000}, code=code, bars={"link": 10, "pitch": 60})
        return found(design, "C1", "column.shear.strut", "y").capacity.inputs["cotθ"]

    # σ = 6.7 MPa and τ is about 2.7 MPa, so τ/σI passes 2.5.
    assert (cot("ntc2018") < 1.5, cot("ntc2008")) == (True, 2.5)


def test_a_lap_in_the_head_section_leaves_the_least_steel_to_the_thicker_bars():
    corners = [(y, z) for y in (-210, 210) for z in (-110, 110)]
    bars = [rod(size, *at, *ends) for size, ends in ((22, (-900, 2990)), (16, (1800, 9000))) for at in corners]
    placed = Placed(tuple(bars), tuple(Lap(index, index + 4, 1800, 2990, 0) for index in range(4)))
    design = checked(project([column("C", 0, 0, 500, 300)], {"E": {}}), {"C": placed})
    assert sides(found(design, "C", "column.least_steel", "head")) == approx((1500, 1520.5), rel=1e-4)


def test_a_detached_column_yields_at_both_ends():
    subject = project([column("C", 0, 0, 500, 300)], {"E": {"C": {"n": 199}}}, concrete="C25/30", steel_modulus=210e3)
    detached = replace(subject.frame, structure=replace(subject.frame.structure, detached=True))
    designs = [checked(one, {"C": column_bars()}) for one in (subject, replace(subject, frame=detached))]
    shears = [found(design, "C", "column.shear.steel", "y").demand.value for design in designs]
    assert shears == approx([1.1 * STRONG / 3000, 1.1 * 2 * STRONG / 3000], rel=1e-3)
    assert ["neighbours" in {omission.topic for omission in design.not_checked} for design in designs] == [False, True]


@pytest.mark.parametrize(
    ("code", "length", "passes"), [("ntc2018", 1200, True), ("ntc2018", 1500, False), ("ntc2008", 1500, False)]
)
def test_a_wall_does_not_pass_as_a_column(code, length, passes):
    members = [column("C1", 0, 0, length, 300), column("C2", 5000, 0), beam("B", (0, 0), (5000, 0))]
    check = found(checked(project(members, {"E": {}}, code=code), {}), "C1", "column.side_ratio")
    assert sides(check) == approx((0.25, 300 / length))
    assert check.passed == passes
    assert passes or (check.cure.key, check.cure.values) == ("widen_or_wall", {"size": 400})
