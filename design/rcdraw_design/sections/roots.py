"""Bracketed root finding for many equations at once."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcdraw_design.model.structure import Array
from rcdraw_design.sections.section import ALL, Rows

Residual = Callable[[Array], Array]
"""Maps trial values, indexed by equation and trial, to the residuals there."""

FAST_STEPS = 8
MAX_STEPS = 150
_NOT_FOUND = f"No equilibrium was found for a section in {MAX_STEPS} steps."


class ConvergenceError(ArithmeticError):
    """A solver could not reach its tolerance."""


class Bracket(NamedTuple):
    """For each equation, two places and the residuals there: `below` <= 0 <= `above`, not both zero."""

    low: Array
    high: Array
    below: Array
    above: Array

    def take(self, rows: Rows) -> "Bracket":
        return Bracket(*(values[rows] for values in self))


def narrow(residual: Residual, bracket: Bracket, parts: int) -> Bracket:
    """Shrink the brackets by two scans: an even one, then one that crowds round the root as first estimated.

    For a few equations numpy evaluates many trials in the time of one, so this saves most of the iterations.
    """
    even, pull, rest = _fractions(parts)
    low, high = bracket.low[:, None], bracket.high[:, None]
    bracket = _first_rise(residual, bracket, low + (high - low) * even)
    low, high, below, above = (values[:, None] for values in bracket)
    share = below / (below - above - 1e-300)
    return _first_rise(residual, bracket, low + (high - low) * (share * pull + rest))


def _first_rise(residual: Residual, bracket: Bracket, trials: Array) -> Bracket:
    values = residual(trials)
    values[:, 0], values[:, -1] = bracket.below, bracket.above
    positive = values > 0
    positive[:, -1] = True
    after = positive.argmax(axis=1) + np.arange(0, values.size, values.shape[1])
    before = after - 1
    return Bracket(trials.take(before), trials.take(after), values.take(before), values.take(after))


def find_roots(equations: Callable[[Rows], Residual], bracket: Bracket, tolerance: float) -> Array:
    """Places where each residual is within `tolerance` of zero. `equations` gives the residual of some rows.

    False position with the Anderson-Björck correction. Stragglers are bisected every other step, so that kinks and
    flat stretches cannot stall them.
    """
    kept, last, at_kept, at_last = bracket
    roots = np.empty(len(kept))
    rows: NDArray[np.intp] = np.arange(len(kept))
    residual = equations(ALL)
    with np.errstate(divide="ignore", invalid="ignore"):
        for step in range(MAX_STEPS):
            share = at_last / (at_last - at_kept)
            if step >= FAST_STEPS and step % 2:
                share = np.full(len(rows), 0.5)
            if step:
                share[np.abs(at_last) <= tolerance] = 0.0
            trial = last + (kept - last) * np.fmax(share, 0.0)
            value = residual(trial[:, None])[:, 0]
            done = np.abs(value) <= tolerance
            finished = np.count_nonzero(done)
            roots[rows] = trial
            if finished == len(rows):
                return roots
            gain = 1 - value / at_last
            crossed = (gain > 1) | (at_last == 0)
            kept = np.where(crossed, last, kept)
            at_kept = np.where(crossed, at_last, at_kept * np.where(gain > 0, gain, 0.5))
            last, at_last = trial, value
            if 3 * finished >= len(rows):
                rows = rows[~done]
                kept, last, at_kept, at_last = (values[~done] for values in (kept, last, at_kept, at_last))
                residual = equations(rows)
    raise ConvergenceError(_NOT_FOUND)


def find_root(
    residual: Callable[[float], float], kept: float, last: float, at_kept: float, at_last: float, tolerance: float
) -> float:
    """`find_roots` for one equation, given the two ends of its bracket and the residuals there."""
    for step in range(MAX_STEPS):
        share = 0.5 if step >= FAST_STEPS and step % 2 else at_last / (at_last - at_kept)
        trial = last + (kept - last) * share
        if abs(value := residual(trial)) <= tolerance:
            return trial
        gain = 1 - value / at_last if at_last else 2.0
        kept, at_kept = (last, at_last) if gain > 1 else (kept, at_kept * (gain if gain > 0 else 0.5))
        last, at_last = trial, value
    raise ConvergenceError(_NOT_FOUND)


@cache
def _fractions(parts: int) -> tuple[Array, Array, Array]:
    """Even steps from 0 to 1; then a and b such that a·share + b goes from 0 to 1 in steps that shrink near share."""
    crowded = np.linspace(-1.0, 1.0, parts + 1) ** 3
    return np.linspace(0.0, 1.0, parts + 1), 1 - np.abs(crowded), np.maximum(crowded, 0.0)
