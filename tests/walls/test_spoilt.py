"""The checker sees only the bars: spoil a cage that passes, and the rule that is broken must fail."""

from dataclasses import replace

import numpy as np
import pytest

import rcdraw
from rcdraw.cage.wall_survey import survey_wall
from rcdraw_design.walls.check import check_wall
from walls.projects import demand_of, designed, load
from walls.test_design import FRAMED

SLENDER = {"code": "ntc2018", "ductility": "B", "shear": 420}
CONFINED = {"weight": 2900, "shear": 800, "thickness": 35}
SQUAT = {"length": 5.0, "heights": (3.2,), "shear": 700, "weight": 600, "code": "ntc2008"}
SLIDING = {"length": 3.0, "heights": (3.1, 3.1), "shear": 1100, "weight": 50, "code": "ntc2008"}
STEPPED = {"more": '[[walls]]\nalong = "A1-A2"\nstoreys = "P2"\nthickness_cm = 25\nflush = "+y"'}
ALL = (-np.inf, np.inf)
WEB, LEFT = (700, 2300), (0, 650)
"""Along X, in the wall that is 3 m long."""


def broken(options, spoil):
    design = designed(**options)
    assert design.passed
    demand = demand_of(design.project)
    bars = [new for old in design.cage.bars for new in spoil(old) if new.count]
    return {check.rule for check in check_wall(demand, survey_wall(demand.stack, bars)) if not check.passed}


def change(roles, edit, x=ALL, z=ALL, y=ALL, every=1):
    """Edit every so-manieth bar of those roles whose middle lies in a box of the world. None removes them."""

    def spoil(bars):
        if bars.role not in roles.split():
            return [bars]
        middles = (bars.points.min(axis=1) + bars.points.max(axis=1)) / 2
        inside = np.all([(low < at) & (at < high) for at, (low, high) in zip(middles.T, (x, y, z), strict=True)], 0)
        inside &= (inside.cumsum() - 1) % every == 0
        edited = [edit(replace(bars, origins=bars.origins[inside]))] if edit else []
        return [replace(bars, origins=bars.origins[~inside]), *edited]

    return spoil


def reshaped(**changes):
    return lambda bars: replace(bars, shape=replace(bars.shape, **{k: f(bars.shape) for k, f in changes.items()}))


def sized(diameter):
    return reshaped(diameter=lambda shape: diameter)


def shifted(*by):
    return lambda bars: replace(bars, origins=bars.origins + by)


def shortened(by):
    def straights(shape):
        return tuple(length - by * (length == max(shape.straights)) for length in shape.straights)

    return reshaped(straights=straights)


@pytest.mark.parametrize(
    ("options", "spoil", "rules"),
    [
        pytest.param(SLENDER, change("main", sized(10), x=LEFT), "bending least_edge_steel", id="one edge too light"),
        pytest.param(SLENDER, change("main", sized(40), x=LEFT), "greatest_edge_steel bar_size", id="or too heavy"),
        pytest.param(SLENDER, change("main", None, x=(0, 70)), "corner_bars", id="no corner bars"),
        pytest.param(SLENDER, change("main", None, x=(1200, 1800)), "vertical_pitch vertical_ratio", id="a bare strip"),
        pytest.param(SLENDER, change("main", None, x=WEB, y=(0, 200)), "vertical_ratio ties", id="a bare face"),
        pytest.param(
            SLENDER, change("main", shifted(0, 0, 400), z=(0, 3000)), "anchorage sliding", id="shallow starters"
        ),
        pytest.param(SLENDER, change("main", shifted(0, 0, 200), z=(4000, 7000)), "bar.lap", id="short laps"),
        pytest.param(SLENDER, change("main", shifted(0, 0, 1500), z=(4000, 7000)), "bending", id="no laps"),
        pytest.param(
            SLENDER, change("horizontal", None, every=2), "shear.steel horizontal_ratio", id="half the courses"
        ),
        pytest.param(SLENDER, change("horizontal", None, y=(0, 200)), "shear.steel horizontal_pitch", id="on one face"),
        pytest.param(SLENDER, change("horizontal", None, z=(2900, 3500)), "horizontal_pitch", id="none at a floor"),
        pytest.param(SLENDER, change("horizontal", shortened(300)), "horizontal_ends", id="hooked short of the end"),
        pytest.param(
            SLENDER,
            change("horizontal", reshaped(bends=lambda shape: (180.0, 90.0))),
            "horizontal_ends",
            id="square hooks",
        ),
        pytest.param(SLENDER, change("horizontal", sized(20)), "shear.vertical", id="nothing to balance them"),
        pytest.param(SLENDER, change("tie", None, x=WEB, every=2), "ties", id="half the web ties"),
        pytest.param(SLENDER, change("tie", shifted(70, 0, 0), x=WEB), "ties", id="ties round nothing"),
        pytest.param(SLENDER, change("tie", None, x=LEFT), "held_bars", id="no ties in an edge"),
        pytest.param(SLENDER, change("stirrup tie", None, x=LEFT, z=(900, 1200)), "critical_pitch", id="hoops missing"),
        pytest.param(SLENDER, change("stirrup tie", None, x=LEFT), "edge_length hoop_pitch", id="no hoops at all"),
        pytest.param(SLENDER, change("stirrup tie", sized(5), x=LEFT), "hoop_diameter", id="thin hoops"),
        pytest.param(CONFINED, change("tie", None, x=LEFT), "confinement", id="too little confinement"),
        pytest.param(SLIDING, change("main", sized(8), x=WEB), "sliding", id="a light web slides"),
        pytest.param(SQUAT, change("inclined", None), "inclined", id="no inclined bars"),
        pytest.param(SQUAT, change("inclined", None, y=(0, 200)), "inclined", id="half an X"),
        pytest.param(SQUAT, change("inclined", shortened(600)), "inclined inclined_reach", id="a low X"),
        pytest.param(SQUAT, change("inclined", shifted(0, 0, 300)), "inclined", id="an X that is not anchored"),
        pytest.param(STEPPED, change("main", None, z=(2900, 3500)), "anchorage bending", id="no dowels at a step"),
    ],
)
def test_a_spoilt_cage_fails(options, spoil, rules):
    assert broken(options, spoil) >= {rule if rule.startswith("bar.") else f"wall.{rule}" for rule in rules.split()}


def test_more_steel_at_the_base_draws_more_shear():
    """No bar is taken away, and yet the web fails: the shear follows the strength that is placed."""
    assert "wall.shear.steel" in broken(SLENDER, change("main", sized(26), z=(0, 3000)))


def test_a_gap_in_the_hoops_is_blamed_on_the_beams_only_where_they_are():
    """The upper floor is at 6.6 m, and its beams are 50 cm deep."""
    design = rcdraw.design(load(FRAMED))
    demand = demand_of(design.project)
    for levels, cure in (((6250, 6550), "room_for_hoops"), ((4800, 5400), "links")):
        spoil = change("stirrup tie", None, z=levels)
        bars = [new for old in design.cage.by_host[demand.stack.name] for new in spoil(old) if new.count]
        checks = check_wall(demand, survey_wall(demand.stack, bars))
        assert {c.cure.key for c in checks if c.rule == "wall.hoop_pitch" and not c.passed} == {cure}


def test_a_cage_without_bars_fails_and_does_not_crash():
    assert broken(SLENDER, lambda bars: []) >= {"wall.bending", "wall.shear.steel", "wall.ties", "wall.hoop_pitch"}


def test_a_cage_that_is_left_alone_passes():
    assert not broken(SLENDER, lambda bars: [bars])
