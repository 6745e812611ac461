"""On small members, the searches find what trying every layout finds."""

import itertools
import math
import random

import numpy as np
import pytest

from checks.projects import context, hoops, project
from rcdraw_design.beams.choose import LineDesigner
from rcdraw_design.beams.demand import span_demands
from rcdraw_design.beams.fill import Recipe
from rcdraw_design.beams.route import Surroundings
from rcdraw_design.beams.search import Menu, areas_of, settled
from rcdraw_design.choosing.economy import PRICES
from rcdraw_design.choosing.hints import Hints
from rcdraw_design.choosing.spacing import crowding, zoning
from rcdraw_design.columns.choose import StackDesigner
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.columns.passage import Traffic, eased
from rcdraw_design.columns.pattern import patterns
from rcdraw_design.model.basis import Basis
from topology.members import beam, column

SIZES = (14, 16, 20)


def portal(seed):
    """One or two bays under gravity and a sway in each sense."""
    rng = random.Random(seed)
    bays, span, height = rng.choice([1, 2]), rng.choice([4000, 5000]), rng.choice([450, 550])
    width, side = rng.choice([300, 350]), rng.choice([(450, 400), (500, 350), (450, 450)])
    members = [column(f"C{n}", n * span, 0, *side) for n in range(bays + 1)]
    members += [beam(f"B{n}", (n * span, 0), ((n + 1) * span, 0), width, height, line="L") for n in range(bays)]
    load, sway, axial = rng.uniform(15, 50), rng.uniform(20, 130), rng.uniform(100, 900)
    fixed, loads = load * (span / 1000) ** 2 / 14, {}
    for name, factor, sense in (("U", 1.4, 0), ("E+", 1, 1), ("E-", 1, -1)):
        ends = (sense * sway - factor * fixed, -sense * sway - factor * fixed)
        loads[name] = {f"B{n}": {"my": ends, "qz": factor * load} for n in range(bays)}
        for n in range(bays + 1):
            moments = {"mz": (2 * sense * sway, -sense * sway), "my": (rng.uniform(0, 120), 0)}
            loads[name][f"C{n}"] = {"n": factor * axial, **moments}
    prefer = rng.choice(list(PRICES))
    return context(project(members, loads, beam_diameters=SIZES, column_diameters=(14, 16, 18, 20), prefer=prefer))


@pytest.mark.parametrize("seed", range(12))
def test_the_bars_of_a_beam(seed):
    own = portal(seed)
    line = own.frame.lines[0]
    search = LineDesigner(span_demands(own, line), Hints()).cheapest(Surroundings((), ((),) * len(line.spans)))
    route, costs = search.route, []
    for bar in SIZES:
        for lanes in route.lanes(bar):
            faces, sizes = route.faces(lanes, bar), [size for size in SIZES if size <= bar]
            menus = [Menu(face, route.needed(face), 0.0, None, face.fill) for face in faces]
            recipes = [Recipe(*parts) for parts in itertools.product(sizes, range(len(lanes.positions) - 1), sizes)]
            for fillings in itertools.product(*([menu.fill(menu.needed, r) for r in recipes] for menu in menus)):
                # Settling only adds bars, and is the slow part.
                if sum(filling.cost for filling in fillings) < min(costs, default=math.inf):
                    chosen = settled(menus, fillings)
                    pieces = [piece for filling in chosen for piece in filling.pieces]
                    penalty = search.penalty(pieces, areas_of(faces, [filling.areas for filling in chosen]))
                    if max(piece.diameter for piece in pieces) == bar:
                        costs.append(sum(filling.cost for filling in chosen) + penalty)
    assert search.find()[0].cost == pytest.approx(min(costs))


@pytest.mark.parametrize("seed", range(6))
def test_the_bars_of_a_column(seed):
    own = portal(seed)
    stack, line = own.frame.stacks[seed % 2], own.frame.lines[0]
    beams, designer = LineDesigner(span_demands(own, line), Hints()), StackDesigner(lift_demands(own, stack), Hints())
    (run,), (asked,) = designer.runs, designer.beams(beams.need.hinges, {line.name: Traffic(beams.lanes)})
    costs = []
    for plain in patterns(own.code, stack.members[0].profile, designer.link):
        pattern = eased(own.code, plain, asked.entries)
        for upper, starters in itertools.combinations_with_replacement(own.code.basis.column_diameters, 2):
            if max(run.usage(pattern, starters, asked)[0], run.usage(pattern, upper, asked)[1]) <= 1:
                costs.append(run.cost(pattern, (starters, upper), asked))
    fresh = StackDesigner(lift_demands(own, stack), Hints()).runs[0]
    (found,) = fresh.cheapest(designer.link, asked, 1)
    assert found.cost == pytest.approx(min(costs))


@pytest.mark.parametrize("seed", range(8))
def test_the_zones_of_links(seed):
    rng, basis = np.random.default_rng(seed), Basis(link_pitches=(60, 80, 100, 150, 200))
    edges, kind = np.cumsum(rng.uniform(200, 900, 8)), hoops([0], 240, 440).sets[0]
    allowed = np.minimum(rng.uniform(70, 260, 7), 100 + 70 * np.minimum(np.arange(7), np.arange(7)[::-1]))
    closest = max(pitch for pitch in basis.link_pitches if pitch <= allowed.min())
    price, costs = basis.prices.links(kind.core.steel, 8, 0) * crowding(closest), []
    for first, last in itertools.combinations(range(8), 2):
        for left, middle, right in itertools.product(basis.link_pitches, repeat=3):
            pitches = np.repeat([left, middle, right], [first, last - first, 7 - last])
            if max(left, right) <= middle and (pitches <= allowed).all():
                costs.append(
                    price * (np.diff(edges) / pitches).sum() + basis.prices.zone * np.diff(pitches).astype(bool).sum()
                )
    assert zoning(edges, allowed, kind, basis).cost == pytest.approx(min(costs))
