"""A check is data: two calculations that show their working, and where they were compared."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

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
    return np.format_float_positional(value + 0.0, precision=4, fractional=False, trim="-")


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
        written = _INPUT.sub(lambda match: match[1].replace("_", ","), self.expression)
        return f"{self.symbol} = {written}" if written else self.symbol

    @property
    def numbers(self) -> str:
        """The expression with its numbers put in, in N and mm."""

        def number(match: re.Match[str]) -> str:
            value = self.inputs[match[1]]
            return f"({figure(value)})" if value < 0 else figure(value)

        return _INPUT.sub(number, self.expression)

    def pick(self, shape: tuple[int, ...], index: tuple[Any, ...]) -> "Calc":
        """The single calculation at `index`, when this one was made for an array of `shape`."""

        inputs = {name: _one(value, shape, index) for name, value in self.inputs.items()}
        steps = tuple(step.pick(shape, index) for step in self.steps)
        return Calc(self.symbol, _one(self.value, shape, index), self.expression, inputs, self.clause, steps)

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
    if math.isnan(demand) or math.isnan(capacity) or demand == math.inf:
        return math.inf
    if capacity > 0:
        return max(demand / capacity, 0.0)
    return math.inf if demand > capacity else 0.0


def ratios(demand: Values, capacity: Values) -> Values:
    """`ratio` for arrays."""
    if (capacity.min(initial=1.0) if isinstance(capacity, np.ndarray) else capacity) > 0:
        return demand / capacity
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(capacity > 0, np.divide(demand, capacity), np.where(demand <= capacity, 0.0, np.inf))


class Ledger:
    """Collects the checks of one member, keeping for each rule and place the one that governs."""

    def __init__(self, member: str) -> None:
        self.member = member
        self._worst: dict[tuple[str, str], tuple[float, Check]] = {}

    @property
    def checks(self) -> list[Check]:
        return [check for _, check in self._worst.values()]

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
        if isinstance(demand.value, np.ndarray) or isinstance(capacity.value, np.ndarray):
            usage = ratios(demand.value, capacity.value)
            if not usage.size:
                return
            shape = usage.shape
            index = (usage.argmax(),) if len(shape) == 1 else np.unravel_index(usage.argmax(), shape)
        used = ratio(_one(demand.value, shape, index), _one(capacity.value, shape, index))
        if (earlier := self._worst.get((rule, place))) and used <= earlier[0]:
            return
        if isinstance(at, np.ndarray):
            at = at[index[-1]] if index else at[0]
        combination = combinations[index[0] if index else 0] if len(combinations) else ""
        fields = (self.member, rule, demand.pick(shape, index), capacity.pick(shape, index), unit, place)
        check = Check(*fields, None if at is None else float(at), combination)
        if used > 1 + TOLERANCE:
            check = Check(*fields, check.at, combination, cure(check) if callable(cure) else cure)
        self._worst[rule, place] = used, check
