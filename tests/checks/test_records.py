"""The record of a check, and the ledger that keeps the one that governs."""

import math

import numpy as np
import pytest
from pytest import approx

from rcdraw_design.checking.checks import Calc, Cure, Ledger
from rcdraw_design.checking.formula import formula
from rcdraw_design.model.forces import MY, VZ, MemberForces


@pytest.mark.parametrize("wrap", [float, lambda value: np.array([value])])
@pytest.mark.parametrize(
    ("demand", "capacity", "passed"),
    [
        (1, 1, True),
        (1.001, 1, False),
        (0, 0, True),
        (1, 0, False),
        (0, -1, False),
        (math.nan, 1, False),
        (1, math.nan, False),
        (math.inf, 1, False),
    ],
)
def test_only_a_demand_within_its_capacity_passes(wrap, demand, capacity, passed):
    ledger = Ledger("B")
    ledger.require("rule", Calc("d", wrap(0.5)), Calc("c", wrap(1.0)))
    ledger.require("rule", Calc("d", wrap(demand)), Calc("c", wrap(capacity)), cure=Cure("enlarge"))
    (check,) = ledger.checks
    assert (check.passed, check.cure is None) == (passed, passed)


def test_a_place_that_cannot_be_worked_out_governs_the_others():
    ledger = Ledger("B")
    ledger.require("rule", Calc("d", np.array([0.9, math.nan, 0.1])), Calc("c", 1.0))
    assert not ledger.checks[0].passed


def test_the_governing_place_brings_its_combination_and_its_working():
    depth = formula("d", "{h} − 40", {"h": np.array([540.0, 240.0, 440.0])})
    demand = Calc("M", np.array([[10.0, 10.0, 30.0], [40.0, 20.0, 10.0]]))
    ledger = Ledger("B")
    capacity = formula("R", "{k}·{d}", {"k": np.array([[1.0], [0.5]]), "d": depth})
    ledger.require("rule", demand, capacity, at=np.array([0, 100, 200]), combinations=["U", "E"])
    (check,) = ledger.checks
    assert (check.at, check.combination, check.ratio) == (100, "E", 0.2)
    assert (check.capacity.numbers, check.capacity.steps[0].numbers) == ("0.5·200", "240 − 40")


def test_moments_between_stations_follow_the_loads():
    """A simple span of 4 m under 10 N/mm and 20 kN at its middle."""
    values = np.zeros((1, 4, 6))
    values[0, :, VZ], values[0, :, MY] = [30e3, 10e3, -10e3, -30e3], [0, 40e6, 40e6, 0]
    forces, x = MemberForces(np.array([0.0, 2000, 2000, 4000]), values), np.array([-50.0, 1000, 3500, 4000])
    assert forces.at(x)[0, :, VZ] == approx([30e3, 20e3, -25e3, -30e3])
    assert forces.at(x)[0, :, MY] == approx([0, 25e6, 13.75e6, 0])
    assert forces.bending_at(x, np.array([0]))[0] == approx([0, 25e6, 13.75e6, 0])
