"""A check is data: two calculations that show their working, and where they were compared."""

import math
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal

import numpy as np

from rcdraw_design.sharing import Memo

Unit = Literal["", "mm", "mm²", "mm²/mm", "N", "Nmm", "MPa"]
Values = Any
"""A number, or an array of them with one for each place or combination."""

TOLERANCE = 1e-6
SHOWN: dict[str, tuple[str, float]] = {"N": ("kN", 1e-3), "Nmm": ("kNm", 1e-6), "mm²/mm": ("mm²/m", 1e3)}
_INPUT = re.compile(r"\{([^}]+)\}")


def figure(value: float) -> str:
    """Four significant figures, or the whole number, without an exponent."""
    if abs(value) >= 1000 or not math.isfinite(value):
        return f"{value:.0f}"
    if abs(value) >= 1e-4 or not value:
        return f"{value + 0.0:.4g}"
    return np.format_float_positional(value, precision=4, fractional=False, trim="-")


@cache
def _pieces(expression: str) -> tuple[str, ...]:
    """Plain text and the names of inputs, by turns."""
    return tuple(_INPUT.split(expression))


@cache
def _written(expression: str) -> str:
    return _INPUT.sub(lambda match: match[1].replace("_", ","), expression)


@dataclass(frozen=True, slots=True)
class Calc:
    """A value and its origin. `expression` writes each input in braces: `0.9·{d}·{fyd}`."""

    symbol: str
    value: Values
    expression: str = ""
    inputs: Mapping[str, Values] = field(default_factory=dict)
    clause: str = ""
    steps: tuple["Calc", ...] = ()
    """The working behind some of the inputs."""

    @property
    def formula(self) -> str:
        return f"{self.symbol} = {_written(self.expression)}" if self.expression else self.symbol

    @property
    def numbers(self) -> str:
        """The expression with its numbers put in, in N and mm."""
        pieces = list(_pieces(self.expression))
        for place in range(1, len(pieces), 2):
            value = self.inputs[pieces[place]]
            pieces[place] = f"({figure(value)})" if value < 0 else figure(value)
        return "".join(pieces)

    def pick(self, shape: tuple[int, ...], index: tuple[Any, ...]) -> "Calc":
        """The single calculation at `index`, when this one was made for an array of `shape`."""
        if isinstance(self.value, np.ndarray) and self.value.ndim:
            value, inputs = _one(self.value, shape, index), {k: _one(v, shape, index) for k, v in self.inputs.items()}
        elif type(self.value) is float and not self.inputs and not self.steps:
            return self
        else:
            value, inputs = float(self.value), {k: float(v) for k, v in self.inputs.items()}
        steps = tuple([step.pick(shape, index) for step in self.steps]) if self.steps else ()
        return Calc(self.symbol, value, self.expression, inputs, self.clause, steps)

    def taken(self, columns: Values) -> "Calc":
        """At some places along the last axis of its arrays."""

        def some(value: Values) -> Values:
            return value[..., columns] if isinstance(value, np.ndarray) and value.ndim else value

        inputs, steps = {name: some(v) for name, v in self.inputs.items()}, tuple(s.taken(columns) for s in self.steps)
        return Calc(self.symbol, some(self.value), self.expression, inputs, self.clause, steps)


def _one(value: Values, shape: tuple[int, ...], index: tuple[Any, ...]) -> float:
    if not isinstance(value, np.ndarray) or not value.ndim:
        return float(value)
    if value.shape != shape:
        index = tuple(at if size > 1 else 0 for at, size in zip(index[-value.ndim :], value.shape, strict=True))
    return float(value[index])


class Cure:
    """What would make a check pass: a key of the wording, and the sizes or names that fill its blanks."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, **values: float | str) -> None:
        self.key, self.values = key, values


@dataclass(frozen=True, slots=True)
class Check:
    """One rule at the place where it is closest to failing. It passes when demand <= capacity."""

    member: str
    rule: str
    """A stable key such as `beam.shear.steel`."""
    demand: Calc
    capacity: Calc
    unit: Unit = ""
    place: str = ""
    """Keys of the wording, separated by spaces: `top`, `foot y`."""
    at: float | None = None
    """Distance from the member's start or foot."""
    combination: str = ""
    cure: Cure | None = None
    """Given only when it fails."""

    @property
    def clause(self) -> str:
        return self.capacity.clause or self.demand.clause

    @property
    def ratio(self) -> float:
        """Demand over capacity; infinite where there is a demand and nothing to resist it."""
        return ratio(self.demand.value, self.capacity.value)

    @property
    def passed(self) -> bool:
        return self.ratio <= 1 + TOLERANCE

    def shown(self, value: float) -> tuple[float, str]:
        """A demand or capacity in the unit an engineer reads it in."""
        unit, factor = SHOWN.get(self.unit, (self.unit, 1.0))
        return value * factor, unit


@dataclass(frozen=True)
class Omission:
    """Something that was not checked. `topic` is a key of the wording."""

    topic: str
    members: tuple[str, ...] = ()


def next_size(size: float, step: float = 50.0) -> float:
    """The round size that is at least `size`."""
    return step * math.ceil(size / step - 1e-9) if math.isfinite(size) else size


def ratio(demand: float, capacity: float) -> float:
    if capacity > 0 and demand < math.inf:
        return demand / capacity if demand > 0 else 0.0
    return 0.0 if demand <= capacity and demand < math.inf else math.inf


def ratios(demand: Values, capacity: Values) -> Values:
    """`ratio` for arrays."""
    if (capacity.min(initial=1.0) if isinstance(capacity, np.ndarray) else capacity) > 0:
        return demand / capacity
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(capacity > 0, np.divide(demand, capacity), np.where(demand <= capacity, 0.0, np.inf))


class _Entry:
    """A comparison that governs so far. Its working is cut down to the one place only if it still does at the end."""

    __slots__ = ("cure", "particulars", "sides", "used", "where")

    def __init__(
        self,
        used: float,
        sides: tuple[Calc, Calc],
        where: tuple[tuple[int, ...], tuple[Any, ...]] | None,
        particulars: tuple[Unit, str, float | None, str],
        cure: Cure | Callable[[Check], Cure] | None,
    ) -> None:
        self.used, self.sides, self.where, self.particulars, self.cure = used, sides, where, particulars, cure

    def check(self, member: str, rule: str) -> Check:
        if self.where:
            self.sides, self.where = (self.sides[0].pick(*self.where), self.sides[1].pick(*self.where)), None
        check = Check(member, rule, self.sides[0], self.sides[1], *self.particulars)
        return replace(check, cure=self.cure(check) if callable(self.cure) else self.cure) if self.cure else check


class Ledger:
    """Collects the checks of one member, keeping for each rule and place the one that governs."""

    def __init__(self, member: str) -> None:
        self.member = member
        self._worst: dict[tuple[str, str], _Entry] = {}

    @property
    def checks(self) -> list[Check]:
        return [entry.check(self.member, rule) for (rule, _), entry in self._worst.items()]

    def recall(self, memo: Memo, key: Hashable, work: Callable[["Ledger"], object]) -> None:
        """Record what `work` requires, or required of an equal member. Failures name members, so are redone."""
        if (entries := memo.get(key)) is None:
            own = Ledger(self.member)
            work(own)
            entries = own._worst
            if all(entry.used <= 1 + TOLERANCE for entry in entries.values()):
                memo[key] = entries
        for name, entry in entries.items():
            if name not in self._worst or entry.used > self._worst[name].used:
                self._worst[name] = entry

    def require(
        self,
        rule: str,
        demand: Calc | None,
        capacity: Calc | None,
        unit: Unit = "",
        *,
        place: str = "",
        at: Values = None,
        combinations: Sequence[str] = (),
        cure: Cure | Callable[[Check], Cure] | None = None,
    ) -> None:
        """Record demand <= capacity. A side that is None is a rule the code edition does not have.

        `at` runs along the last axis of the arrays and `combinations` along the first.
        """
        if demand is None or capacity is None:
            return
        index: tuple[Any, ...] = ()
        shape: tuple[int, ...] = ()
        needed, given = demand.value, capacity.value
        if isinstance(needed, np.ndarray) or isinstance(given, np.ndarray):
            usage = ratios(needed, given)
            if not usage.size:
                return
            shape, worst = usage.shape, int(usage.argmax())
            index = (worst,) if len(shape) == 1 else divmod(worst, shape[1]) if len(shape) == 2 else ()
            index = index or np.unravel_index(worst, shape)
            needed, given = _one(needed, shape, index), _one(given, shape, index)
        used = ratio(needed, given)
        if (earlier := self._worst.get((rule, place))) and used <= earlier.used:
            return
        if isinstance(at, np.ndarray):
            at = at[index[-1]] if index else at[0]
        combination = combinations[index[0] if index else 0] if len(combinations) else ""
        particulars = unit, place, None if at is None else float(at), combination
        cure = cure if used > 1 + TOLERANCE else None
        self._worst[rule, place] = _Entry(used, (demand, capacity), (shape, index), particulars, cure)
