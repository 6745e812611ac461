import math
import random
from itertools import pairwise
from types import SimpleNamespace

import pytest

from imports.outcome import Outcome, assert_same_members
from rcdraw.imports import importer
from rcdraw.imports.model import Girder, Model, Post, Prop
from rcdraw.imports.naming import name_all
from rcdraw_design.model.structure import Profile


class Sketch(Model):
    def __init__(self):
        super().__init__("sketch")

    def post(self, x, y, bottom=0, top=3000, size=(400, 400), degrees=0):
        element = self.add("", f"post {x} {y} {bottom}", "Post")
        self.posts.append(Post((element,), (x, y), bottom, top, Profile(*size), math.radians(degrees)))

    def girder(self, start, end, top=3000, size=(300, 500)):
        self.girders.append(Girder((self.add("", f"girder {start} {end}", "Girder"),), start, end, top, Profile(*size)))

    def bay(self):
        corners = [(0, 0), (6000, 0), (6000, 5000), (0, 5000)]
        for start, end in pairwise([*corners, corners[0]]):
            self.post(*start)
            self.girder(start, end)
        return self


@pytest.fixture
def framed(tmp_path, monkeypatch):
    """Imports a sketch, and holds what the project file gives against what the import meant."""

    def run(sketch):
        meant = []

        def naming(frame, model):
            names = name_all(frame, model)
            meant.append((frame, names))
            return names

        monkeypatch.setattr(importer, "read_model", lambda *_: sketch)
        monkeypatch.setattr(importer, "name_all", naming)
        done = Outcome(tmp_path / "sketch", overwrite=True)
        ((frame, names),) = meant
        assert_same_members(done, SimpleNamespace(members={names.of(part): part.member for part in frame.parts}))
        return done

    return run


def supports(done):
    return {line.name: [support.kind for support in line.supports] for line in done.frame.lines}


def test_of_two_beams_that_cross_the_stiffer_carries(framed):
    sketch = Sketch().bay()
    sketch.girder((0, 2500), (6000, 2500), size=(250, 300))
    sketch.girder((3000, 150), (3000, 4850), size=(300, 500))
    done = framed(sketch)
    assert done.members["P1-PT1-PT5"].profile == Profile(300, 500)
    assert supports(done)["P1-PT2_PT3"] == ["beam"] * 3
    assert "the stiffer is taken to carry" in done.summary


def test_cantilevers_carry_the_edge_beam_that_runs_past_their_tips(framed):
    sketch = Sketch().bay()
    sketch.post(11_000, 0)
    sketch.girder((6000, 0), (11_000, 0))
    for x in (0, 6000, 11_000):
        sketch.girder((x, 0), (x, -1500))
    sketch.girder((-150, -1500), (11_150, -1500), size=(200, 600))
    done = framed(sketch)
    assert not done.reasons
    assert supports(done)["P1-PT1_PT2"] == ["beam"] * 3
    assert supports(done)["P1-3"] == ["free", "column"]
    assert "cantilevers: " in done.summary


def test_a_beam_whose_carrier_is_left_out_does_not_become_a_cantilever(framed):
    sketch = Sketch().bay()
    sketch.post(12_000, 0)
    sketch.post(12_000, 5000)
    sketch.girder((12_000, 0), (12_000, 5000), size=(80, 500))
    sketch.post(6000, 2500)
    sketch.girder((6000, 2500), (12_000, 2500))
    assert list(framed(sketch).reasons.values()) == [
        "it is thinner than 10 cm",
        "it rests on something that is left out",
    ]


def test_a_beam_that_changes_section_in_mid_air_is_left_out(framed):
    sketch = Sketch().bay()
    sketch.post(12_000, 0)
    sketch.girder((6000, 0), (9000, 0))
    sketch.girder((9000, 0), (12_000, 0), size=(300, 700))
    assert set(framed(sketch).reasons.values()) == {"its section or its line changes within a span"}


def test_a_bearing_belongs_to_its_storey_alone(framed):
    sketch = Sketch()
    sketch.post(0, 0, top=6000)
    sketch.props.append(Prop([(3900, -2000), (4200, -2000), (4200, 2000), (3900, 2000)], 0, 2500))
    for top in (3000, 6000):
        sketch.girder((0, 0), (4050, 0), top)
    done = framed(sketch)
    assert list(supports(done).values()) == [["column", "bearing"], ["column", "free"]]
    assert done.keys["bearings"] == [{"at": "PT2", "storeys": "P1", "width_cm": 30}]


def test_a_landing_makes_a_storey_but_a_stray_beam_does_not(framed):
    sketch = Sketch().bay()
    sketch.girder((20_000, 0), (24_000, 0), 1500)
    assert list(framed(sketch).keys["storeys"]) == ["P1"]
    sketch = Sketch().bay()
    sketch.girder((0, 0), (6000, 0), 1500)
    assert [storey.level for storey in framed(sketch).frame.structure.storeys] == [1500, 3000]


def test_a_pit_below_the_foundations_does_not_unseat_the_building(framed):
    sketch = Sketch().bay()
    sketch.post(9000, 0, bottom=-2000)
    sketch.post(3000, 0, bottom=3000, top=6000, size=(300, 300))
    done = framed(sketch)
    assert "below the level" in done.reasons["post 9000 0 -2000"]
    assert sorted(stack.carrier is None for stack in done.frame.stacks) == [False, *[True] * 5]


def untidy(seed):
    """Offsets, walls, turned columns, missing members, dropped, skew and stray beams."""
    dice, sketch = random.Random(seed), Sketch()
    xs, ys = ([n * 4500 + dice.randrange(900) for n in range(3)] for _ in "xy")

    def jolt():
        return dice.choice([0, 0, 0, 0.4, 3, 50, -100, 180])

    for x in xs:
        for y in ys:
            size, degrees = (
                dice.choice([(400, 400), (300, 700), (500, 300), (250, 2000)]),
                dice.choice([0, 0, 90, 17.3]),
            )
            for bottom in (0, 3000) if dice.random() < 0.93 else ():
                sketch.post(x + jolt(), y + jolt(), bottom, bottom + 3000 - jolt(), size, degrees)
    ways = [[(x, y) for x in xs] for y in ys] + [[(x, y) for y in ys] for x in xs]
    for top in (3000, 6000):
        for way in ways:
            dx, dy = jolt(), jolt()
            for start, end in pairwise(way[:: dice.choice([1, 1, -1, 2])]):
                size = dice.choice([(300, 500), (300, 500), (700, 250)])
                sketch.girder(
                    (start[0] + dx, start[1] + dy), (end[0] + dx + jolt(), end[1] + dy), top - abs(jolt()), size
                )
        for _ in range(2):
            at = dice.uniform(xs[0], xs[-1])
            sketch.girder(
                (at, ys[0] - dice.choice([0, 1200])),
                (at + dice.choice([0, 1500]), dice.choice(ys[1:])),
                top,
                (250, 400),
            )
    return sketch


@pytest.mark.parametrize("seed", range(12))
def test_any_model_gives_a_project_that_reads_back_as_it_was_meant(framed, seed):
    assert len(framed(untidy(seed)).members) > 20


def test_a_coupling_beam_and_a_wall_on_a_beam_are_left_out(framed):
    sketch = Sketch().bay()
    for x in (10_000, 14_000):
        sketch.post(x, 0, size=(3000, 300))
    sketch.girder((11_500, 0), (12_500, 0), size=(300, 800))
    sketch.post(3000, 0, 3000, 6000, (2000, 250))
    assert sorted(framed(sketch).reasons.values()) == ["it is a coupling beam", "it is a wall that stands on a beam"]
