"""What the calculator returns, and the page on which it is worked out."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

from rcdraw_design.checking.checks import SHOWN, Calc, Check, Unit, figure

ENLARGE, BARS = "Enlarge the section.", "Add bars or enlarge the section."
LINKS = "Use closer or thicker stirrups."


@dataclass(frozen=True)
class Step:
    """A line of the working. `numbers` are in N and mm, and `value` is in `unit`."""

    topic: str
    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str
    clause: str


@dataclass(frozen=True)
class Verdict:
    rule: str
    condition: str
    demand: float
    capacity: float
    unit: str
    ratio: float | None
    """None where there is nothing to resist the demand."""
    passed: bool
    clause: str


@dataclass(frozen=True)
class Pair:
    """One figure by the two methods. A resistance is `scaled` by the ratio of the loads."""

    key: str
    allowable: float
    scaled: float | None
    limit_state: float | None


@dataclass(frozen=True)
class SectionResult:
    """A figure is None where nothing was asked, or the section cannot carry the axial force."""

    code: str
    concrete: str
    steel: str
    law: str
    fcd_MPa: float
    fyd_MPa: float
    n_kN: float
    steel_mm2: float | None = None
    nrd_tension_kN: float | None = None
    """Negative."""
    nrd_compression_kN: float | None = None
    mrd_sagging_kNm: float | None = None
    mrd_hogging_kNm: float | None = None
    x_sagging_mm: float | None = None
    """Depth of the neutral axis from the compressed face."""
    x_hogging_mm: float | None = None
    first_yield_sagging_kNm: float | None = None
    first_yield_hogging_kNm: float | None = None
    med_kNm: float | None = None
    """Length of the moment that was given."""
    mrd_kNm: float | None = None
    """Resistance in its direction."""
    ratio: float | None = None
    cot_theta: float | None = None
    vrd_kN: float | None = None
    trd_kNm: float | None = None
    shift_mm: float | None = None
    depth_mm: float | None = None
    top_mm2: float | None = None
    bottom_mm2: float | None = None
    sides_mm2: float | None = None
    perimeter_mm2: float | None = None
    stirrups_mm2_per_m: float | None = None
    working: tuple[Step, ...] = ()
    checks: tuple[Verdict, ...] = ()
    notes: tuple[str, ...] = ()
    load_ratio: float | None = None
    comparison: tuple[Pair, ...] = ()
    failure: str | None = None
    """Why the section fails, and the cure: a line for each reason."""

    @property
    def passed(self) -> bool:
        return self.failure is None

    def to_dict(self) -> dict[str, Any]:
        return {**_plain(asdict(self)), "passed": self.passed}


def _plain(value: Any) -> Any:
    """As JSON holds it, which has no infinity."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass
class Page:
    """Collects the working. `figures` are fields of the result."""

    topic: str = ""
    figures: dict[str, Any] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)
    checks: list[Verdict] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    def show(self, calc: Calc, unit: Unit = "") -> Calc:
        name, factor = SHOWN.get(unit, (unit, 1.0))
        value = float(calc.value) * factor
        self.steps.append(Step(self.topic, calc.symbol, calc.formula, calc.numbers, value, name, calc.clause))
        return calc

    def require(self, rule: str, demand: Calc, capacity: Calc, unit: Unit, cure: str) -> None:
        check = Check("", rule, demand.pick((), ()), capacity.pick((), ()), unit)
        (asked, name), (offered, _) = check.shown(check.demand.value), check.shown(check.capacity.value)
        ratio = check.ratio if math.isfinite(check.ratio) else None
        condition = f"{demand.symbol} ≤ {capacity.symbol}"
        self.checks.append(Verdict(rule, condition, asked, offered, name, ratio, check.passed, check.clause))
        if not check.passed:
            first, second = (f"{figure(value)} {name}".strip() for value in (asked, offered))
            self.failures.append(f"{demand.symbol} = {first} exceeds {capacity.symbol} = {second}. {cure}")

    @property
    def worst(self) -> float:
        return max((math.inf if check.ratio is None else check.ratio for check in self.checks), default=0.0)

    def add(self, other: "Page") -> None:
        self.figures |= other.figures
        self.steps += other.steps
        self.checks += other.checks
        self.notes += other.notes
        self.failures += other.failures

    def fields(self) -> dict[str, Any]:
        lists = {"working": tuple(self.steps), "checks": tuple(self.checks), "notes": tuple(self.notes)}
        figures = {key: float(value) for key, value in self.figures.items()}
        return figures | lists | {"failure": "\n".join(self.failures) or None}
