"""Beams with bars laid by hand. A line's x starts at the centre of its first support, and its top is at 3000."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.beams import BEARINGS, SWAY, cage, flat, grillage, layer, planted, portal, published, simple, topics
from checks.projects import checked, context, failing, found, hoops, project, rod, sides
from rcdraw.text.wording import cure_text
from rcdraw_design.beams.demand import span_demand
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.model.placed import Hook, Lap, MainBar, Placed
from rcdraw_design.model.structure import Flange
from topology.members import beam, column


def test_resistances_of_the_published_span():
    design = published()
    capacities = [found(design, "B", "beam.bending", f"left {face}").capacity.value for face in ("top", "bottom")]
    assert capacities == approx([183.253e6, 158.098e6], rel=1e-3)


@pytest.mark.parametrize(
    ("code", "ductility", "factor"), [("ntc2008", "B", 1), ("ntc2018", "B", 1.1), ("ntc2018", "A", 1.2)]
)
def test_capacity_shear_comes_from_the_bars_placed(code, ductility, factor):
    shear = found(published(code, ductility), "B", "beam.shear.steel").demand.value
    assert shear == approx(42457.5 + factor * (183.253e6 + 158.098e6) / 2550, rel=1e-3)


@pytest.mark.parametrize(("ductility", "cot"), [("A", 1.0), ("B", 2.099)])
def test_struts_of_a_critical_zone(ductility, cot):
    resistance = found(published("ntc2018", ductility), "B", "beam.shear.steel").capacity
    assert resistance.value == approx(0.9 * 460 * 1.0053 * 391.3 * cot, rel=1e-3)


def test_reversed_shear_of_class_a():
    # The shear swings between 203.1 and -118.2 kN.
    check = found(published("ntc2018", "A"), "B", "beam.shear.reversal")
    assert sides(check) == approx((203.1e3, (2 - 118.2 / 203.1) * 1.197 * 300 * 460), rel=2e-3)
    assert ("B", "beam.shear.reversal") in failing(published("ntc2018", "A", top=(20,) * 4, bottom=(20,) * 4))


@pytest.mark.parametrize(
    ("rule", "bars"),
    [
        ("beam.least_ratio", {"top": (14, 14), "bottom": (14, 14)}),
        ("beam.greatest_ratio", {"top": (28,) * 4}),
        ("beam.greatest_steel", {"top": (40,) * 5, "bottom": (40,) * 5}),
        ("beam.compression_steel", {"bottom": (18, 18)}),
        ("beam.through_bars", {"top": (12, 12, 20, 12, 12)}),
        ("beam.running_steel", {"top": (14, 14), "more": layer(2910, 24, 24, 24, extent=(-2000, 900))}),
        ("beam.support_steel", {"bottom": (14, 14), "more": layer(2590, 24, 24, 24, extent=(700, 2100))}),
        ("beam.critical_pitch", {"pitch": 115}),
        ("beam.pitch", {"pitch": 215}),
        ("beam.least_links", {"pitch": 230}),
        ("beam.shear.steel", {"pitch": 250}),
        ("beam.shear.strut", {"top": (32,) * 4, "bottom": (32,) * 4}),
        ("bar.spacing", {"top": (16,) * 7}),
    ],
)
def test_each_fault_of_the_published_span_is_named(rule, bars):
    assert ("B", rule) not in failing(published("ntc2018"))
    assert ("B", rule) in failing(published("ntc2018", **bars))


def test_a_lap_may_not_reach_into_a_critical_zone():
    pair = rod(14, 50, 2540, -2000, 1400), rod(14, 64, 2540, 500, 9000)
    design = published(more=pair, laps=(Lap(0, 1, 500, 1400, 0),))
    assert sides(found(design, "B", "beam.lap_place")) == (150, 0)
    assert found(design, "B", "bar.lap").demand.value == approx(1.5 * 36.3 * 14, rel=1e-3)


def test_a_curtailed_bar_counts_only_past_its_anchorage_and_the_shift():
    def bending(start):
        added = layer(2540, 20, 20, width=80, extent=(start, 6000 - start))
        return found(simple({"U": {"B": {"qz": 30}}}, bottom=(16, 16), more=added, pitch=200), "B", "beam.bending")

    # Two bars of 16 mm carry about 69 kNm, which is reached at 900 mm: at 380 mm once the diagram is shifted.
    assert not bending(500).passed
    assert bending(-100).passed


def test_bottom_bars_must_reach_into_an_end_support():
    def tension(start):
        short = layer(2540, 20, 20, 20, extent=(start, 9000))
        return found(
            simple({"U": {"B": {"qz": 30}}}, bottom=(), more=short, pitch=200), "B", "beam.support_tension", "left"
        )

    # 85.5 kN at the face, with cot θ = 2.5; 450 mm of the 673 that develop a bar.
    assert sides(tension(-300)) == approx((85.5e3 * 1.25, 942.5 * 391.3 * 450 / 673.5), rel=2e-3)
    assert tension(-100).capacity.value == 0


def test_service_stresses_and_cracks():
    design = simple({"U": {}, "C": {"B": {"qz": 20}}, "Q": {"B": {"qz": 20}}}, top=())
    # 90 kNm on 942 mm²: x = 166.3 mm and a lever arm of 404.6 mm; ρeff = 0.0314 and sr,max = 210.2 mm.
    assert found(design, "B", "beam.steel_stress").demand.value == approx(236.0, rel=2e-3)
    assert sides(found(design, "B", "beam.concrete_stress", "bottom quasi-permanent")) == approx((8.92, 12.6), rel=2e-3)
    assert sides(found(design, "B", "beam.crack_width")) == approx((0.2039, 0.3), rel=3e-3)


@pytest.mark.parametrize(("n", "rule"), [(240, "beam.axial"), (-800, "beam.tension")])
def test_a_beam_is_neither_a_column_nor_a_tie(n, rule):
    assert ("B", rule) in failing(simple({"U": {"B": {"n": n}}}))
    assert ("B", rule) not in failing(simple({"U": {"B": {"n": n * 0.95}}}))


def test_a_lone_beam_needs_c16():
    def verdict(concrete):
        return checked(project([beam("B", (0, 0), (6000, 0))], {"U": {}}, BEARINGS, concrete=concrete), cage())

    assert [found(verdict(name), "*", "material.concrete").passed for name in ("C12/15", "C16/20")] == [False, True]


@pytest.mark.parametrize("ends", [((3000, 0), (3000, 4000)), ((3000, 4000), (3000, 0))])
def test_hangers_come_on_top_of_the_links_for_shear(ends):
    check = found(grillage(beam("S", *ends, 250, 400)), "B", "beam.hangers")
    assert sides(check) == approx(((80e3 / 500 + 50e3 / (414 * 2.5)) / 391.3, 100.53 / 200), rel=1e-3)
    assert not check.passed


def test_hangers_count_only_within_their_zone():
    def verdict(at):
        x = np.union1d(np.arange(200, 5801, 200), [at - 100, at + 100])
        return found(grillage(beam("S", (3000, 0), (3000, 4000), 250, 400), x=x), "B", "beam.hangers").passed

    assert (verdict(3000), verdict(3600)) == (True, False)


def test_beams_from_both_sides_are_hung_together():
    pair = (beam(name, (3000, 0), (3000, y), 250, 400, carried=True) for name, y in (("S", 4000), ("T", -4000)))
    assert found(grillage(*pair), "B", "beam.hangers").demand.inputs["REd"] == approx(160e3)


def test_a_beam_deeper_than_its_carrier_is_listed():
    assert topics(grillage(beam("S", (3000, 0), (3000, 4000), 250, 600)))["deep_carried"] == ("S",)


def test_a_planted_column_is_hung_only_when_it_pulls():
    assert found(planted(portal(), -40), "B", "beam.hangers").demand.inputs["REd"] == 40e3
    assert not any(check.rule == "beam.hangers" for check in planted(portal()).checks)


def test_a_beam_under_a_column():
    design = planted(portal())
    assert span_demand(context(design.project), "B").critical[-1] == (1850, 4150)
    assert topics(design)["planted"] == ("B",)
    assert not {("B", "beam.planted_supports"), ("B", "beam.planted_offset")} & failing(design)


def test_a_beam_under_a_column_needs_two_supports_on_its_axis():
    assert ("B", "beam.planted_supports") in failing(planted([column("C1", 0, 0), beam("B", (0, 0), (3200, 0))]))
    assert sides(found(planted([column("C1", 0, 50), *portal()[1:]]), "B", "beam.planted_offset")) == approx((50, 10))


@pytest.mark.parametrize(("pitch", "cure"), [(52, "make it 260 mm deep or more"), (100, "use closer")])
def test_close_stirrups_that_miss_a_quarter_of_the_depth_ask_for_a_deeper_beam(pitch, cure):
    """d = 200 mm allows 50 mm. 52 mm needs 8 mm more, and slabs come in steps of 20."""
    bars = *layer(2960, *[16] * 4, width=420), *layer(2800, *[16] * 4, width=420)
    placed = Placed(bars, (), hoops(np.arange(210, 5801, pitch), 440, 180, (0, 2880)))
    design = checked(project(portal(size=400, b=500, h=240), SWAY), {"LB": placed})
    assert cure_text(found(design, "B", "beam.critical_pitch"), "en").startswith(cure)


def test_width_of_a_flat_beam():
    assert sides(found(flat(), "B", "beam.greatest_width")) == approx((640, 660))
    assert sides(found(flat(), "B", "beam.overhang")) == approx((120, 130))
    assert ("B", "beam.greatest_width") in failing(flat(first=column("C1", 0, 0, 400, 300)))
    assert ("B", "beam.overhang") in failing(flat(first=column("C1", 0, 50)))
    assert ("B", "beam.flat") in failing(flat(ductility="A")) - failing(flat())


@pytest.mark.parametrize(
    ("tips", "reach"), [([], 0), ([(0, 2000)], 0), ([(0, 2000), (0, -2000)], 520), ([(-2000, 0)], 520)]
)
def test_bars_beside_an_end_column_need_a_cross_beam(tips, reach):
    others = (beam(f"K{index}", (0, 0), tip, 640, 260, line=None if tip[1] else "LB") for index, tip in enumerate(tips))
    design = flat(*others)
    assert sides(found(design, "B", "beam.bars_outside", "left")) == approx((70, reach))


@pytest.mark.parametrize(
    ("flange", "tips", "width"),
    [
        (Flange(150, 600, 600), [], 100),
        (Flange(150, 600, 600), [(0, 2000)], 400),
        (Flange(150, 600, 0), [(0, 2000)], 350),
        (Flange(150, 0, 600), [(0, 2000)], 50),
        (Flange(150, 600, 600), [(0, 2000), (0, -2000), (-2000, 0)], 1200),
    ],
)
def test_steel_of_the_flange_within_the_effective_width_joins_capacity_design(flange, tips, width):
    def hinge(flange):
        others = [beam(f"K{index}", (0, 0), tip) for index, tip in enumerate(tips)]
        subject = project([*portal(size=400, flange=flange), *others], SWAY)
        return SpanSteel(span_demand(context(subject), "B"), cage()["LB"]).hinges[0]

    plain, flanged, steel = hinge(None), hinge(flange), 0.005 * 150 * width
    assert flanged.areas[1] - plain.areas[1] == approx(steel)
    assert flanged.moments[1] - plain.moments[1] == approx(steel * 391.3 * 385, rel=0.08)


def test_three_quarters_of_the_top_steel_stay_in_the_web():
    design = checked(project(portal(flange=Flange(150, 400, 400)), SWAY), cage(more=layer(2960, 20, 20, width=500)))
    assert sides(found(design, "B", "beam.web_steel")) == approx((0.75 * 1724.7, 1096.4), rel=1e-4)
    assert topics(design)["flange"] == ("B",)


def test_a_secondary_beam_is_spared_the_ductile_rules_and_listed():
    *columns, primary = portal(b=180)
    bars = cage(top=(12, 12), bottom=(12, 12), pitch=150)
    ductile = {("B", f"beam.{rule}") for rule in ("least_width", "through_bars", "least_ratio", "critical_pitch")}
    assert ductile <= failing(checked(project([*columns, primary], SWAY), bars))
    design = checked(project([*columns, replace(primary, secondary=True)], SWAY), bars)
    assert not ductile & failing(design)
    assert ("B", "beam.bending") in failing(design)
    assert topics(design)["secondary_sway"] == ("B",)


def test_a_flange_keeps_its_side_when_the_beam_runs_against_its_line():
    def steel(start, end, flange):
        spans = beam("A", (-6000, 0), (0, 0), line="L"), beam("B", start, end, flange=flange, line="L")
        columns = column("C0", -6000, 0), *portal(size=400)[:2]
        demand = span_demand(context(project([*columns, *spans, beam("K", (6000, 0), (6000, 2000))], SWAY)), "B")
        return sorted(demand.slab_steel(end) for end in (0, 1))

    forward = steel((0, 0), (6000, 0), Flange(150, 600, 0))
    assert forward == steel((6000, 0), (0, 0), Flange(150, 0, 600)) == approx([0.005 * 150 * 350] * 2)


@pytest.mark.parametrize(("ductility", "limit"), [("A", 6 * 12), ("B", 8 * 12)])
def test_side_bars_limit_the_critical_pitch(ductility, limit):
    design = published("ntc2018", ductility, more=layer(2750, 12, 12))
    assert sides(found(design, "B", "beam.critical_pitch")) == (100, limit)


@pytest.mark.parametrize(("pitch", "cot", "passes"), [(100, 1.0, True), (200, 1.4, False)])
def test_short_bars_pass_only_with_the_links_for_steep_struts(pitch, cot, passes):
    """114 kN need cot θ = 1.4 of links at 200 mm. Up to 849 mm only 2d20 count, which resist 107 kNm."""
    short = layer(2540, 20, 20, 20, width=130, extent=(450, 5550))
    design = simple({"U": {"B": {"qz": 40}}}, top=(14, 14), bottom=(20, 20), more=short, pitch=pitch)
    check, shift = found(design, "B", "beam.bending", "left bottom"), 0.9 * 460 * cot / 2
    assert check.demand.steps[0].value == approx(shift)
    assert sides(check) == approx((40 * (849 + shift) * (6000 - 849 - shift) / 2, 107e6), rel=0.01)
    assert check.passed == passes


def test_a_bar_inside_a_wide_bend_has_lost_depth():
    """Halfway along a bend of radius 200 mm it has come down by 200·(1 − cos 30°) = 26.8 mm."""
    angles = np.radians(np.arange(0, 91, 5))
    arc = np.column_stack([1000 + 200 * np.sin(angles), 0 * angles, 200 * np.cos(angles)])
    hook = Hook(np.vstack([arc, (1200, 0, -300)]), ())
    bar = MainBar(16, np.array([(0, 0, 200.0), (1000, 0, 200)]), (None, hook))
    assert bar.at(np.array([500.0, 1100.0]))[:, 1] == pytest.approx([200, 173.2], abs=0.1)
