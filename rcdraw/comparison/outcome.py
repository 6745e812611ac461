"""One variant, designed in full and reduced to what the comparison shows. It is sent between processes."""

import traceback
from collections import Counter
from dataclasses import dataclass
from textwrap import shorten
from typing import Literal

import numpy as np

from rcdraw.cage.breakdown import Breakdown, breakdown
from rcdraw.cage.takeoff import Quantities, takeoff
from rcdraw.comparison.specimens import Specimen, specimens
from rcdraw.comparison.variants import Variant, as_varied
from rcdraw.model import Design, Project
from rcdraw.options.presentation import Language
from rcdraw.options.rates import Rates
from rcdraw.pipeline import design
from rcdraw.project import load
from rcdraw_design.checking.checks import Check
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.structure import Array

Status = Literal["passed", "failed", "refused", "error"]
PERIODS = np.linspace(0.0, 4.0, 401)


@dataclass(frozen=True, eq=False)
class Earthquake:
    """Pairs are along X and along Y."""

    q: float
    periods: tuple[float, float]
    base_shears: tuple[float, float]
    elastic: Array
    design: Array
    """In g, at `PERIODS`."""


@dataclass(frozen=True)
class Priced:
    """A cost, or a mass of CO₂."""

    rates: Rates
    parts: tuple[float, float, float] | None
    """Of concrete, steel and formwork; None when the class of concrete has no rate."""

    @property
    def total(self) -> float | None:
        return None if self.parts is None else sum(self.parts)


@dataclass(frozen=True, eq=False)
class Result:
    project: str
    language: Language
    basis: Basis
    analysed: bool
    """False when the forces were given, and so do not follow what is varied."""
    total: Quantities
    by_kind: dict[str, Quantities]
    breakdown: Breakdown
    cost: Priced | None
    co2: Priced | None
    earthquake: Earthquake | None
    specimens: dict[str, Specimen]
    failures: tuple[tuple[Check, int], ...]
    """For each rule that fails, its worst check and how many fail."""

    @property
    def failed(self) -> int:
        return sum(count for _, count in self.failures)


@dataclass(frozen=True, eq=False)
class Outcome:
    variant: Variant
    status: Status
    result: Result | None = None
    problems: tuple[str, ...] = ()
    """Why there is no result."""
    trace: str = ""


def evaluate(variant: Variant) -> Outcome:
    """Whatever goes wrong with one variant, the others are still worth having."""
    try:
        designed = design(load(variant.path, variant.overrides))
        return Outcome(variant, "passed" if designed.passed else "failed", result_of(designed))
    except InputError as error:
        return Outcome(variant, "refused", problems=tuple(map(as_varied, error.problems)))
    except Exception as error:
        problem = f"a fault of rcdraw, not of the input: {shorten(repr(error), 160)}"
        return Outcome(variant, "error", problems=(problem,), trace=traceback.format_exc())


def result_of(designed: Design) -> Result:
    project, quantities = designed.project, takeoff(designed)
    total, counts, worst = quantities.total, Counter(check.rule for check in designed.failures), dict[str, Check]()
    for check in designed.failures:
        worst.setdefault(check.rule, check)
    return Result(
        project=project.name,
        language=project.presentation.language,
        basis=project.basis,
        analysed=project.analysis is not None,
        total=total,
        by_kind=quantities.by_kind,
        breakdown=breakdown(designed),
        cost=_priced(project.presentation.prices, project.basis, total),
        co2=_priced(project.presentation.co2, project.basis, total),
        earthquake=_earthquake(project),
        specimens=specimens(designed),
        failures=tuple((check, counts[rule]) for rule, check in worst.items()),
    )


def _priced(rates: Rates | None, basis: Basis, total: Quantities) -> Priced | None:
    if rates is None:
        return None
    if (concrete := rates.of_concrete(basis.concrete)) is None:
        return Priced(rates, None)
    return Priced(rates, (concrete * total.concrete, rates.steel * total.steel, rates.formwork * total.formwork))


def _earthquake(project: Project) -> Earthquake | None:
    if project.analysis is None or (response := project.analysis.response) is None:
        return None
    spectrum, q = response.spectrum, response.behaviour.q
    return Earthquake(
        q, response.periods, response.storeys[0].shear, spectrum.elastic(PERIODS), spectrum.design(PERIODS, q)
    )
