"""The cutting-stock problem: pieces of given lengths from the fewest bars of one length.

A greedy plan comes first. Unless it is as good as can be, a linear programme over cutting patterns (Gilmore and
Gomory) gives a lower bound and a fractional plan, which is rounded a few patterns at a time. The effort is limited by
counting rounds, never by a clock, so that the same pieces always give the same plan.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from rcdraw_design.model.structure import Array, Indices

NEAR_ENOUGH = 0.003
"""The search ends within this share of the lower bound."""
FIRST_ROUNDS, LATER_ROUNDS = 60, 4
"""Of seeking better patterns: for the bound, and after each step of rounding."""
MOST_STEPS = 25
SETTLED = 0.05
"""A fractional plan within this many bars of its bound needs no better patterns."""

Plan = Counter[tuple[int, ...]]
"""How many bars are cut to each pattern. A pattern has the number of pieces of each length."""


class Solution(NamedTuple):
    bars: Counter[tuple[int, ...]]
    """How many bars are cut into each series of lengths, longest first."""
    bound: int
    """No plan takes fewer bars."""


def solve(pieces: Mapping[int, int], stock: int) -> Solution:
    """`pieces` has the number wanted of each length, none of them longer than `stock`."""
    lengths = np.array(sorted(pieces, reverse=True))
    wanted, unit = np.array([pieces[length] for length in lengths.tolist()]), int(np.gcd.reduce(lengths))
    plan, bound = _Problem(lengths // unit, stock // unit).solve(wanted)
    return Solution(Counter({tuple(lengths.repeat(counts).tolist()): bars for counts, bars in plan.items()}), bound)


class _Problem:
    def __init__(self, lengths: Indices, stock: int) -> None:
        self.lengths, self.stock = lengths, stock

    def solve(self, wanted: Indices) -> tuple[Plan, int]:
        best, bound = self._greedy(wanted), -int(-(self.lengths @ wanted) // self.stock)
        patterns, fixed, left = np.array(list(best)), Plan(), wanted.copy()
        for step in range(MOST_STEPS):
            if best.total() <= bound * (1 + NEAR_ENOUGH) or not left.any():
                break
            patterns, amounts, least = self._relaxed(patterns, left, LATER_ROUNDS if step else FIRST_ROUNDS)
            bound = bound if step else max(bound, math.ceil(least - 1e-6))
            whole = np.floor(amounts + 1e-6).astype(int)
            if whole.any():
                chosen = [(row, whole[row]) for row in np.flatnonzero(whole)]
            else:
                order = np.argsort(-amounts, kind="stable")
                chosen = [(row, 1) for row in order[: max(1, min(int(amounts.sum() / 4), (amounts > 0.5).sum()))]]
            for index, (row, bars) in enumerate(chosen):
                if not index or (patterns[row] <= left).all():
                    _cut(fixed, np.minimum(patterns[row], left), left, bars)
            rest = self._greedy(left)
            best = min(best, fixed + rest, key=Counter.total)
            patterns = np.vstack([patterns, *rest])
        return best, bound

    def _greedy(self, wanted: Indices) -> Plan:
        """Each bar takes the longest piece that is left, and then whatever fills it best, long pieces by choice."""
        plan, left, lengths = Plan(), wanted.copy(), self.lengths.tolist()
        while left.any():
            pattern = np.zeros_like(left)
            pattern[first := np.flatnonzero(left)[0]] = 1
            room = self.stock - lengths[first]
            # Bit n of an entry tells whether the lots before it can add up to a length of n.
            lots, reached, mask = [], [1], (2 << room) - 1
            for row, count in _lots(np.minimum(left - pattern, room // self.lengths)):
                lots.append((row, count))
                reached.append((reached[-1] | reached[-1] << count * lengths[row]) & mask)
                if reached[-1] >> room:
                    break
            total = reached.pop().bit_length() - 1
            for (row, count), before in zip(lots[::-1], reached[::-1], strict=True):
                if not before >> total & 1:
                    pattern[row] += count
                    total -= count * lengths[row]
            _cut(plan, pattern, left, int(left.max()))
        return plan

    def _relaxed(self, patterns: Indices, wanted: Indices, rounds: int) -> tuple[Indices, Array, float]:
        """The patterns, with those found on the way; the fractional bars cut to each; and a lower bound."""
        from scipy.optimize import linprog
        from scipy.sparse import csc_array

        least, rows = float(self.lengths @ wanted) / self.stock, np.flatnonzero(wanted)
        patterns = np.unique(np.minimum(patterns, wanted), axis=0)
        while True:
            costs, columns = np.ones(len(patterns)), csc_array(-patterns[:, rows].T.astype(float))
            result = linprog(costs, columns, -wanted[rows], method="highs-ds", options={"presolve": False})
            if result.status:
                raise RuntimeError(f"The cutting plan was not solved: {result.message}")
            prices = np.zeros(len(wanted))
            prices[rows] = np.maximum(-result.ineqlin.marginals, 0.0)
            worth, better = self._dearest(prices, wanted)
            # No bar holds more than `worth` at these prices, whether or not they are the final ones.
            least, rounds = max(least, float(prices @ wanted) / worth), rounds - 1
            if not rounds or result.fun - least < SETTLED:
                return patterns, result.x, least
            patterns = np.unique(np.vstack([patterns, better]), axis=0)

    def _dearest(self, prices: Array, wanted: Indices) -> tuple[float, Indices]:
        """The most that the pieces of one bar can be worth, and for each length the dearest pattern that has it."""
        lots = list(_lots(np.minimum(wanted, self.stock // self.lengths) * (prices > 0)))
        worth, taken = np.zeros(self.stock + 1), np.zeros((len(lots), self.stock + 1), bool)
        for (row, count), took in zip(lots, taken, strict=True):
            size = count * self.lengths[row]
            offer = worth[:-size] + count * prices[row]
            np.greater(offer, worth[size:], out=took[size:])
            np.maximum(offer, worth[size:], out=worth[size:])
        patterns = np.vstack([np.eye(len(wanted), dtype=int)[wanted > 0], np.zeros_like(wanted)])
        room = self.stock - patterns @ self.lengths
        for (row, count), took in zip(lots[::-1], taken[::-1], strict=True):
            chosen = took[room] * count
            patterns[:, row] += chosen
            room -= chosen * self.lengths[row]
        patterns = np.minimum(patterns, wanted)
        return float(worth[-1]), patterns[patterns @ prices > 1 - 1e-6]


def _lots(limits: Indices) -> Iterator[tuple[int, int]]:
    """Lots of 1, 2, 4... pieces of each length, which together can make any number up to its limit."""
    for row, limit in enumerate(limits.tolist()):
        count = 1
        while limit > 0:
            yield row, min(count, limit)
            limit, count = limit - count, 2 * count


def _cut(plan: Plan, pattern: Indices, left: Indices, most: int) -> None:
    """Cut up to `most` bars to a pattern, as far as its pieces are still wanted."""
    if (used := np.flatnonzero(pattern)).size:
        bars = int(min(most, (left[used] // pattern[used]).min()))
        plan[tuple(pattern.tolist())] += bars
        left -= bars * pattern
