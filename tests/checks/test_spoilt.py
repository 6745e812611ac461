"""The finished cage of the sample frame, spoilt in one way at a time."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import rcdraw
from checks.projects import SAMPLE, failing, found, sample_frame, sides
from rcdraw.cage.shape import Shape
from rcdraw.pipeline import verify

LINE, SPAN, STACK, COLUMN = "P1-A", "P1-A1-A2", "A1", "P1-A1"
FLOOR, SOFFIT, INNER = 4000, 3500, 4600
"""The levels of the first beam line, and the X of the inner column."""


def pick(host, *roles, where=lambda low, high: True):
    """Single bars, by the corners of their boxes."""
    return [bar for bar in singles() if bar.host == host and bar.role in roles and where(*bar.box)]


@cache
def singles():
    return [replace(bars, origins=origin[None]) for bars in sample_frame().cage.bars for origin in bars.origins]


def spoilt(out, into=()):
    """The members and rules that fail with the bars `out` replaced by those `into`."""
    assert out
    design = sample_frame()
    bars = (*(bar for bar in singles() if bar not in out), *into)
    return failing(verify(design.project, replace(design.cage, bars=bars)))


def moved(bar, step):
    return replace(bar, origins=bar.origins + step)


def lowered(bar, length):
    """With its higher end cut back."""
    straights, (first, last) = list(bar.shape.straights), bar.points[0, [0, -1], 2]
    straights[0 if first > last else -1] -= length
    shorter = replace(bar, shape=replace(bar.shape, straights=tuple(straights)))
    return moved(shorter, length * bar.axes[0]) if first > last else shorter


def unhooked(bar):
    """Only its longest straight."""
    start, end = bar.shape.sides[np.argmax(bar.shape.straights)]
    cos, sin, _ = (end - start) / max(bar.shape.straights)
    axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ bar.axes
    shape = Shape(bar.shape.diameter, (max(bar.shape.straights),))
    return replace(bar, shape=shape, axes=axes, origins=bar.origins + start @ bar.axes)


def level(bar):
    return unhooked(bar).box[:, 2].mean()


def top_bars():
    """Over the inner column, the outermost first."""
    over = pick(LINE, "main", where=lambda low, high: low[0] < INNER < high[0])
    return sorted((bar for bar in over if level(bar) > FLOOR - 200), key=lambda bar: -abs(bar.origins[0, 1]))


def starters():
    """The corner bars first."""
    bars = pick(STACK, "main", where=lambda low, _: low[2] < 0)
    return sorted(bars, key=lambda bar: -np.abs(unhooked(bar).origins[0, :2]).prod())


def test_the_cage_passes_however_its_bars_are_grouped():
    assert sample_frame().passed
    assert spoilt(singles()[:1], singles()[:1]) == set()


def test_a_corner_bar_out_of_a_column():
    assert (COLUMN, "link.corner_bars") in spoilt(starters()[:1])


def test_a_side_bar_out_of_a_column():
    assert {(COLUMN, "column.bar_spacing"), (COLUMN, "column.held_bars")} <= spoilt(starters()[4:])


def test_top_bars_out_of_a_beam():
    bars = top_bars()
    assert (SPAN, "beam.bending") in spoilt(bars[-(len(bars) // 3 + 1) :])


def test_a_stirrup_out_of_a_critical_zone():
    stirrups = sorted(pick(LINE, "stirrup"), key=lambda bar: bar.box[0, 0])
    faults = spoilt(stirrups[2:3])
    assert (SPAN, "beam.critical_pitch") in faults
    assert {member for member, _ in faults} == {SPAN}


def test_the_first_stirrup_too_far_from_the_column():
    first = min(pick(LINE, "stirrup"), key=lambda bar: bar.box[0, 0])
    assert (SPAN, "beam.first_link") in spoilt([first], [moved(first, (30, 0, 0))])


def test_hoops_wider_apart_at_the_foot_of_a_column():
    links = pick(STACK, "stirrup", "tie", where=lambda low, high: low[2] > 0 and high[2] < 450)
    faults = spoilt([bar for bar in links if bar.box[0, 2] > 110])
    assert {(COLUMN, "column.critical_pitch"), (COLUMN, "column.confinement")} <= faults
    assert {member for member, _ in faults} == {COLUMN}


def test_a_tie_out():
    tie = min(pick(STACK, "tie", where=lambda low, _: low[2] > 100), key=lambda bar: bar.box[0, 2])
    assert (COLUMN, "column.held_bars") in spoilt([tie])


def test_a_lap_shorter():
    bar = starters()[0]
    needed, given = sides(found(sample_frame(), COLUMN, "bar.lap"))
    faults = spoilt([bar], [lowered(bar, given - 0.9 * needed)])
    assert (COLUMN, "bar.lap") in faults
    assert all(rule.startswith("bar.lap") for _, rule in faults)


def test_a_beam_bar_without_its_hook():
    bar = min(pick(LINE, "main"), key=lambda bar: bar.box[0, 0])
    assert (SPAN, "joint.anchorage") in spoilt([bar], [unhooked(bar)])


def test_a_starter_too_shallow_in_the_foundation():
    bar = starters()[0]
    assert (COLUMN, "column.anchorage") in spoilt([bar], [moved(bar, (0, 0, -0.6 * bar.box[0, 2]))])


def test_the_pins_out_of_a_joint():
    faults = spoilt(pick(LINE, "pin", where=lambda _, high: high[0] < 1000))
    assert (SPAN, "bar.bearing") in faults
    assert faults <= {(SPAN, "bar.bearing"), (SPAN, "joint.bar_size")}


def test_the_hoops_out_of_a_joint():
    faults = spoilt(pick(STACK, "stirrup", "tie", where=lambda low, high: high[2] > SOFFIT and low[2] < FLOOR))
    assert {(COLUMN, rule) for rule in ("joint.hoops", "joint.least_hoops", "joint.pitch")} <= faults


def test_a_joint_hoop_that_does_not_go_round_the_bars():
    hoop = min(pick(STACK, "stirrup", where=lambda low, _: low[2] > SOFFIT + 100), key=lambda bar: bar.box[0, 2])
    straights = tuple(side - 100 * (side > 150) for side in hoop.shape.straights)
    assert (COLUMN, "link.bars_outside") in spoilt(
        [hoop], [replace(hoop, shape=replace(hoop.shape, straights=straights))]
    )


def test_a_bar_moved_into_another():
    bar, *others = top_bars()
    other = min(
        others, key=lambda one: (round(abs(level(one) - level(bar))), abs(one.origins[0, 1] - bar.origins[0, 1]))
    )
    faults = spoilt([bar], [moved(bar, (0, other.origins[0, 1] - bar.origins[0, 1] + 3, 0))])
    assert {(SPAN, "bar.spacing"), ("*", "cage.clash")} <= faults


def test_a_bar_moved_into_the_cover():
    bar = max(top_bars(), key=level)
    faults = spoilt([bar], [moved(bar, (0, 0, FLOOR - 20 - level(bar)))])
    assert ("*", "cage.cover") in faults
    assert any(member.startswith(LINE) and rule == "cage.cover" for member, rule in faults)


@pytest.mark.parametrize(
    ("rule", "change"),
    [
        ("link.hook_angle", lambda shape: {"bends": (90.0, *shape.bends[1:])}),
        ("link.hook_tail", lambda shape: {"straights": (*shape.straights[:-1], 5.0 * shape.diameter)}),
        ("link.mandrel", lambda shape: {"mandrels": (*shape.mandrels[:-1], 2.0 * shape.diameter)}),
    ],
)
def test_a_stirrup_badly_bent(rule, change):
    bar = min(pick(LINE, "stirrup"), key=lambda bar: abs(bar.box[0, 0] - 2000))
    assert (SPAN, rule) in spoilt([bar], [replace(bar, shape=replace(bar.shape, **change(bar.shape)))])


def test_a_bar_longer_than_the_stock():
    design = sample_frame()
    project = replace(design.project, basis=replace(design.project.basis, stock=3000))
    assert failing(verify(project, design.cage)) == {("*", "cage.stock")}


def test_in_class_a_the_inner_column_is_too_thin_for_any_beam_bar():
    """The published 400 mm allows bars of 0.03·400 mm or so, and the thinnest that a beam may have is 14 mm."""
    design = verify(rcdraw.load(SAMPLE, {"ductility": "A"}), sample_frame().cage)
    check = found(design, "P3-A1-A2", "joint.bar_size", "right top")
    assert not check.passed
    assert check.capacity.inputs["hc"] == 400
    assert check.capacity.value < 14
    assert check.cure.values["column"] == "P3-A2"
    assert check.cure.values["size"] >= 400 * 14 / check.capacity.value
