"""Torsion, the options of the shear truss, and ribs. Figures are worked by hand for 300 x 500 in C25/30 and B450C."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import rcdraw
from checks.beams import BEARINGS, portal, topics
from checks.projects import SAMPLE, checked, failing, found, project, sides
from checks.torsion import bars, rib, ribbed, twisted
from places import assert_audited, needs_auditor
from rcdraw.cage.shape import Shape
from rcdraw.pipeline import design, verify
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import Seismic
from rcdraw_design.model.forces import Forces, MemberForces, T
from rcdraw_design.model.structure import Flange
from sample_designs import sample_design
from topology.members import beam, column

BEAM = SAMPLE.with_name("beam.toml")
FYD, FCD, LEG = 391.3, 14.17, 50.27
AK, UK, WALL, DEPTH = 200 * 400, 1200, 100, 450
"""Of the tube, with the bars 50 mm from every face."""


def angle(result):
    return found(result, "B", "beam.shear.steel").capacity.inputs["cotθ"]


@pytest.mark.parametrize(("cot", "struts", "links"), [(1.0, 56.7, 20.8), (2.5, 39.1, 52.1)])
def test_resistances_of_the_published_tube(cot, struts, links):
    result = twisted(placed=bars(pitch=151), cot_theta=cot, load={"my": (0, 0)})
    assert 20 / found(result, "B", "beam.torsion.strut").ratio == approx(struts, rel=2e-3)
    assert 20 / found(result, "B", "beam.torsion.steel").ratio == approx(links, rel=3e-3)


def test_shear_and_torsion_add_up_at_one_angle():
    result = twisted(cot_theta=2.0)
    struts = 20e6 / (2 * AK * WALL * 0.5 * FCD * 0.4) + 20e3 / (0.9 * DEPTH * 300 * 0.5 * FCD * 0.4)
    links = 20e6 / (2 * AK * LEG / 100 * FYD * 2) + 20e3 / (0.9 * DEPTH * 2 * LEG / 100 * FYD * 2)
    assert [found(result, "B", f"beam.torsion.{part}").ratio for part in ("strut", "steel")] == approx(
        [struts, links], rel=1e-3
    )
    pull = 20e6 * UK * 2 / (2 * AK)
    assert sides(found(result, "B", "beam.truss.tension")) == approx((pull, (402 + 942.5 + 226) * FYD), rel=1e-3)
    assert sides(found(result, "B", "beam.side_bars")) == approx((pull / 3 / FYD, 226.2), rel=1e-2)


def test_no_bar_counts_for_both_bending_and_torsion():
    """150 kNm need 370 kN of the bottom bars, and 20 kNm add 100 kN to them. They have 369, and the sides 44."""
    result = twisted(load={"my": (150, 150)}, cot_theta=2.0)
    assert {rule for _, rule in failing(result) if "bending" in rule or "truss" in rule} == {"beam.truss.bending"}
    assert found(twisted(load={"my": (100, 100)}, cot_theta=2.0), "B", "beam.truss.bending").passed


def test_the_pull_acts_at_the_middle_of_the_web():
    """With the neutral axis just under the top bars, the moments about them are those of the bottom and side bars."""
    expected = (942.5 * 400 + 226.2 * 200) * FYD
    for flange in (None, Flange(100, 100, 100)):
        check = found(twisted(flange=flange, cot_theta=2.0), "B", "beam.truss.bending", "bottom")
        assert check.capacity.value == approx(expected, rel=0.06)


def test_the_balanced_angle_passes_whenever_any_angle_does():
    verdicts = set()
    for pitch, side, torque in [(200, 16, 22), (70, 12, 34), (100, 12, 28), (200, 12, 30), (100, 12, 45)]:

        def passes(cot):
            result = twisted(torque, placed=bars(side, pitch), cot_theta=cot)  # noqa: B023
            return not any(word in rule for _, rule in failing(result) for word in ("torsion", "truss", "side"))

        verdicts.add(some := any(passes(cot) for cot in np.arange(1.0, 2.51, 0.1).tolist()))
        assert passes("balanced") == some
    assert verdicts == {True, False}


def test_the_largest_angle_uses_up_the_struts():
    result = twisted(42, cot_theta="largest")
    assert found(result, "B", "beam.torsion.strut").ratio == approx(1)
    assert 1 < angle(result) < 2.5
    assert angle(twisted(0, cot_theta="largest", placed=bars(pitch=50))) == 2.5
    assert angle(twisted(0, placed=bars(pitch=50))) == approx((300 * 0.5 * FCD / (2 * LEG / 50 * FYD) - 1) ** 0.5, 1e-3)


def test_struts_that_fail_only_at_the_chosen_angle_say_so():
    assert found(twisted(42, cot_theta=2.5), "B", "beam.torsion.strut").cure.key == "steeper"
    assert found(twisted(70), "B", "beam.torsion.strut").cure.key == "enlarge"


def test_side_bars_take_the_place_of_the_shift():
    shifted, held = (twisted(0, cot_theta=2.0, truss_tension=way) for way in ("shift", "bars"))
    moments = [found(result, "B", "beam.bending", "span bottom").demand.value for result in (shifted, held)]
    assert moments[0] - moments[1] == approx(20e3 * 0.9 * DEPTH)
    assert found(held, "B", "beam.truss.tension").demand.value == approx(40e3)
    assert found(held, "B", "beam.side_bars").demand.value == approx(20e3 / FYD, rel=1e-3)
    assert not any("truss" in check.rule for check in shifted.checks)


def test_side_bars_leave_the_effective_depth_alone():
    result = twisted(placed=bars(levels=(2750,)))
    assert found(result, "B", "beam.shear.steel").capacity.inputs["d"] == DEPTH
    assert sides(found(twisted(placed=bars(levels=())), "B", "beam.side_spacing")) == (400, 350)


def test_relief_near_a_support_spares_the_links_and_not_the_struts():
    result = twisted(0, {"qz": 40}, support_relief=True)
    assert found(result, "B", "beam.shear.steel").demand.value == approx(40 * (2850 - DEPTH))
    assert found(result, "B", "beam.shear.strut").demand.value == approx(40 * 2850)
    assert found(twisted(0, {"qz": -40}, support_relief=True), "B", "beam.shear.steel").demand.value == approx(114e3)


def test_relief_stops_at_a_point_load_and_leaves_out_the_earthquake():
    subject = project([beam("B", (0, 0), (6000, 0))], {"U": {}}, BEARINGS, support_relief=True)
    values = np.zeros((1, 4, 6))
    values[0, :, 2] = 104e3, 100e3, 20e3, -36e3
    loaded = Forces(subject.forces.combinations, {"B": MemberForces(np.array([0.0, 400, 400, 6000]), values)})
    assert found(checked(replace(subject, forces=loaded), bars()), "B", "beam.shear.steel").demand.value > 100e3
    swayed = project([beam("B", (0, 0), (6000, 0))], {"E": {"B": {"qz": 40}}}, BEARINGS, support_relief=True)
    assert found(checked(swayed, bars()), "B", "beam.shear.steel").demand.value == approx(114e3)


def in_frame(torques, *more, name="B", **basis):
    result = checked(project([*portal(), *more], {"U": {name: {"t": torques}}}, **basis), bars())
    designed = any(check.rule == "beam.truss.tension" and check.member == name for check in result.checks)
    return designed, topics(result).get("compatibility_torsion"), topics(result).get("torsion")


def test_which_torsion_is_designed():
    assert in_frame((8, 8)) == (False, ("B",), None)
    assert in_frame((8, -8)) == in_frame((8, 8), compatibility_torsion=True) == (True, None, None)
    assert in_frame((8, 8), seismic=Seismic(built_in=True)) == (True, None, None)
    assert in_frame((8, 8), beam("K", (6000, 0), (7500, 0)), name="K") == (True, None, None)
    assert in_frame((8, 8), column("P", 3000, 0, 300, 300, storey=2)) == (True, None, None)
    assert in_frame((0.5, -0.5)) == (False, None, None)
    assert in_frame((8, 8), name="C1") == (False, None, ("C1",))


def test_the_torque_from_a_carried_beam_is_compatibility_torsion():
    members = [*portal(), beam("S", (3000, 0), (3000, 4000), 250, 400)]
    subject, values = project(members, {"U": {}}, [((3000, 4000), 300)]), np.zeros((1, 4, 6))
    values[0, :, T] = 9e6, 9e6, -9e6, -9e6
    given = {**subject.forces.members, "B": MemberForces(np.array([0.0, 3000, 3000, 6000]), values)}
    result = checked(replace(subject, forces=Forces(subject.forces.combinations, given)), bars())
    assert topics(result)["compatibility_torsion"] == ("B",)


def test_a_rib_is_checked_on_its_concrete():
    k, ratio = 1 + (200 / 260) ** 0.5, 307.9 / (160 * 260)
    expected = 5 * 2850, 0.12 * k * (100 * ratio * 25) ** (1 / 3) * 160 * 260
    assert sides(found(rib(), "B", "beam.shear.concrete")) == approx(expected, rel=1e-3)
    assert found(rib(cot_theta=1.0), "B", "beam.support_tension").demand.value == approx(5 * 2850)
    assert rib().passed
    assert ("B", "beam.least_links") in failing(rib(rib=False)) & failing(rib({"qz": 5, "t": (2, -2)}))
    assert ("B", "beam.shear.concrete") in failing(rib({"qz": 5, "n": -1}))


@pytest.mark.parametrize(("load", "stirrups"), [(5, False), (11, True)])
def test_a_rib_gets_stirrups_only_where_it_needs_them(load, stirrups):
    result = design(ribbed({"qz": load}))
    assert result.passed
    assert any(group.role == "stirrup" for group in result.cage.bars) == stirrups


def test_side_bars_run_through_joints_and_stop_in_the_next_span():
    members = [column(f"C{i}", 5000 * i, 0, 450, 450) for i in range(4)]
    members += [beam(f"B{i}", (5000 * i, 0), (5000 * i + 5000, 0), 300, 600, line="L") for i in range(3)]
    loads = {f"B{i}": {"qz": 25, "my": (-50, -50), "t": (20, -20) if i < 2 else (0, 0)} for i in range(3)}
    result = design(project(members, {"U": loads}))
    assert result.passed
    web = [group for group in result.cage.by_host["L"] if group.role == "main" and group.shape.diameter == 12]
    assert sum(group.count for group in web) == 2
    assert all(group.box[0, 0] < 0 and 10800 < group.box[1, 0] < 11500 for group in web)


def sample():
    return sample_design("beam")


def spoilt(change):
    """The rules that fail once each group of bars of the sample is changed, or dropped."""
    groups = (change(group) for group in sample().cage.bars)
    return {
        rule for _, rule in failing(verify(sample().project, replace(sample().cage, bars=(*filter(None, groups),))))
    }


def is_side(group):
    longest = group.shape.sides[np.argmax(group.shape.straights), 0] @ group.axes + group.origins[0]
    return group.role == "main" and abs(longest[2] - 2750) < 50


def test_the_sample_passes_and_owes_steel_to_its_torque():
    assert sample().passed
    assert sum(group.count for group in sample().cage.bars if is_side(group)) == 2
    assert not spoilt(lambda group: group)


def test_the_stirrups_of_the_sample_go_on_over_its_bearings():
    x = np.concatenate([group.origins[:, 0] for group in sample().cage.bars if group.role == "stirrup"])
    assert min((x < 200).sum(), (x > 4800).sum()) >= 2


def test_the_sample_without_side_bars():
    assert {"beam.side_bars", "beam.side_spacing"} <= spoilt(lambda group: None if is_side(group) else group)
    one_side = spoilt(lambda group: replace(group, origins=group.origins[:1]) if is_side(group) else group)
    assert {"beam.side_bars", "beam.side_spacing"} <= one_side


def test_the_sample_with_side_bars_that_stop_short():
    def short(group):
        origins = np.array([(100.0, y, 2750.0) for y in (-100, 100)])
        return replace(group, shape=Shape(16, (4800.0,)), axes=np.eye(3), origins=origins) if is_side(group) else group

    assert "beam.side_bars" in spoilt(short)


def test_the_sample_with_every_other_stirrup():
    first = max(sample().cage.bars, key=lambda group: group.count)
    assert {"beam.torsion.steel", "beam.torsion.pitch"} <= spoilt(lambda group: None if group is first else group)


@pytest.mark.parametrize(
    "options", [{"cot_theta": "1"}, {"cot_theta": "Largest"}, {"truss_tension": "bars"}, {"support_relief": True}]
)
def test_the_sample_under_other_options(options):
    result = rcdraw.design(rcdraw.load(BEAM, options))
    assert result.passed
    assert result.project.basis != sample().project.basis


@pytest.mark.parametrize("value", [0.5, 3, "steep", True])
def test_a_bad_angle_is_refused(value):
    with pytest.raises(InputError, match=r"cot_theta.*1 to 2\.5"):
        rcdraw.load(BEAM, {"cot_theta": value})


@needs_auditor
def test_the_sample_passes_the_audit(tmp_path):
    rcdraw.write(sample(), tmp_path)
    assert_audited(tmp_path, "--cover", "30")


def test_a_twisted_beam_that_is_continuous_over_bearings():
    members = [beam(f"B{i}", (4000 * i, 0), (4000 * i + 4000, 0), line="L") for i in range(2)]
    loads = {"B0": {"qz": 30, "my": (0, -60), "t": (15, -15)}, "B1": {"qz": 30, "my": (-60, 0), "t": (5, 5)}}
    result = design(project(members, {"U": loads}, [((4000 * i, 0), 300) for i in range(3)]))
    assert result.passed
    assert {check.member for check in result.checks if check.rule == "beam.side_bars"} == {"B0", "B1"}
