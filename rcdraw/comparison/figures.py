"""The figures of a comparison, under the names that every output gives them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from rcdraw.cage.breakdown import Masses
from rcdraw.comparison.outcome import Outcome, Result
from rcdraw.options.presentation import Language
from rcdraw.text.wording import cure_text, rule_text
from rcdraw.writers.takeoff import amounts
from rcdraw_design.causes.layers import CAUSES
from rcdraw_design.codes import edition
from rcdraw_design.model.structure import KINDS
from rcdraw_symbols import words

Value = str | float | None


class Field(NamedTuple):
    key: str
    places: int | None = None
    """Decimals for a reader; None for a text."""


GROUPS = {
    "basis": (Field("code"), Field("ductility"), Field("concrete"), Field("steel")),
    "earthquake": (
        Field("q", 2),
        *(Field(f"period_{axis}_s", 2) for axis in "xy"),
        *(Field(f"base_shear_{axis}_kN", 0) for axis in "xy"),
    ),
    "quantities": (
        Field("concrete_m3", 2),
        Field("formwork_m2", 1),
        *(Field(key, 0) for key in ("main_kg", "links_kg", "steel_kg", "kg_per_m3")),
    ),
    "kinds": tuple(
        Field(f"{kind}_{key}", places)
        for kind in KINDS
        for key, places in (("concrete_m3", 2), ("steel_kg", 0), ("kg_per_m3", 0))
    ),
    "causes": (
        *(Field(f"{cause}_kg", 0) for cause in CAUSES),
        Field("required_kg", 0),
        Field("provided_over_required", 2),
    ),
    "cost": (Field("cost", 0), Field("currency"), Field("co2_kg", 0)),
}
HEAD = ("variant", "status", "failed_checks", "cheapest", "project")
KEYS = (*HEAD, *(field.key for fields in GROUPS.values() for field in fields), "problem")


@dataclass(frozen=True, eq=False)
class Comparison:
    outcomes: tuple[Outcome, ...]
    """At least one has a result."""

    @property
    def passed(self) -> bool:
        return all(outcome.status == "passed" for outcome in self.outcomes)

    @cached_property
    def results(self) -> list[tuple[Outcome, Result]]:
        return [(outcome, outcome.result) for outcome in self.outcomes if outcome.result]

    @property
    def language(self) -> Language:
        return self.results[0][1].language

    @property
    def title(self) -> str:
        return "; ".join(dict.fromkeys(result.project for _, result in self.results))

    @cached_property
    def _passing(self) -> list[tuple[Outcome, Result]]:
        return [pair for pair in self.results if pair[0].status == "passed"]

    def _least(self, measure: Callable[[Result], float | None]) -> list[Outcome]:
        """Among those that pass; none unless all of them have the figure."""
        values = [round(value, 2) for _, result in self._passing if (value := measure(result)) is not None]
        if len(values) < len(self._passing):
            return []
        return [outcome for (outcome, _), value in zip(self._passing, values, strict=True) if value == min(values)]

    @cached_property
    def best(self) -> dict[str, list[Outcome]]:
        currencies = {result.cost.rates.unit for _, result in self._passing if result.cost}
        return {
            "cheapest": self._least(lambda result: result.cost.total if result.cost and len(currencies) == 1 else None),
            "lightest": self._least(lambda result: result.total.steel),
            "cleanest": self._least(lambda result: result.co2.total if result.co2 else None),
        }

    @cached_property
    def rows(self) -> list[dict[str, Value]]:
        """Those of `comparison.csv`."""
        rows = []
        for outcome in self.outcomes:
            row: dict[str, Value] = dict.fromkeys(KEYS)
            row |= {"variant": outcome.variant.name, "status": outcome.status, "problem": " ".join(outcome.problems)}
            row["cheapest"] = int(outcome in self.best["cheapest"])
            rows.append(row | (_figures(outcome.result) if outcome.result else {}))
        return rows

    def designed(self, some: slice) -> tuple[list[Outcome], list[dict[str, Value]]]:
        """Some of the variants that have a result, and their rows."""
        outcomes = [outcome for outcome, _ in self.results[some]]
        return outcomes, [self.rows[self.outcomes.index(outcome)] for outcome in outcomes]

    def fields(self, group: str) -> list[Field]:
        """Those that some variant has."""
        return [field for field in GROUPS[group] if any(row[field.key] is not None for row in self.rows)]

    def verdict(self, language: Language) -> list[str]:
        say = words("comparison", language)
        lines = [
            say[f"best.{key}"].format(names="; ".join(f"{one.variant.number} ({one.variant.name})" for one in best))
            for key, best in self.best.items()
            if best
        ]
        return lines or [say["best.none"]]

    def notes(self, language: Language) -> Iterator[str]:
        say, results = words("comparison", language), self.results
        priced = [result.cost for _, result in results if result.cost]
        topics: dict[str, Callable[[Result], bool]] = {
            "given_forces": lambda result: not result.analysed,
            "no_prices": lambda result: result.cost is None,
            "no_price": lambda result: bool(result.cost and result.cost.parts is None),
            "no_factor": lambda result: bool(result.co2 and result.co2.parts is None),
        }
        for topic, concerns in topics.items():
            if numbers := [str(outcome.variant.number) for outcome, result in results if concerns(result)]:
                yield say[f"note.{topic}"].format(numbers=", ".join(numbers))
        if len({cost.rates.unit for cost in priced}) > 1:
            yield say["note.currencies"]

    def records(self) -> list[dict[str, Any]]:
        """What `rcdraw.compare` returns."""
        return [
            {
                **row,
                "failures": _failures(outcome.result) if outcome.result else [],
                "members": member_rows(outcome.result) if outcome.result else [],
            }
            for row, outcome in zip(self.rows, self.outcomes, strict=True)
        ]


def _figures(result: Result) -> dict[str, Value]:
    basis, quake = result.basis, result.earthquake
    row: dict[str, Value] = {"project": result.project, "failed_checks": result.failed, **amounts(result.total)}
    row |= {"code": basis.code, "concrete": basis.concrete, "steel": basis.steel}
    row["ductility"] = edition(basis).ductility
    for kind, part in result.by_kind.items():
        row |= {f"{kind}_{key}": value for key, value in amounts(part).items() if f"{kind}_{key}" in KEYS}
    row |= cause_figures(result.breakdown.total)
    if quake:
        row["q"] = round(float(quake.q), 3)
        for axis, period, shear in zip("xy", quake.periods, quake.base_shears, strict=True):
            row[f"period_{axis}_s"], row[f"base_shear_{axis}_kN"] = (
                round(float(period), 3),
                round(float(shear) / 1e3, 1),
            )
    if result.cost and result.cost.total is not None:
        row |= {"cost": round(result.cost.total, 2), "currency": result.cost.rates.unit}
    if result.co2 and result.co2.total is not None:
        row["co2_kg"] = round(result.co2.total, 1)
    return row


def cause_figures(masses: Masses) -> dict[str, float]:
    """In whole grams, which still add up to the mass of the takeoff."""
    parts = {f"{cause}_kg": round(mass, 3) for cause, mass in masses.by_cause.items()}
    largest = max(parts, key=parts.__getitem__)
    parts[largest] = round(parts[largest] + round(masses.provided, 3) - sum(parts.values()), 3)
    return parts | {"required_kg": round(masses.required, 3), "provided_over_required": round(masses.surplus, 3)}


def member_rows(result: Result) -> list[dict[str, Value]]:
    return [
        {
            "member": share.member,
            "kind": share.kind,
            "storey": share.storey,
            "status": "passed" if share.passed else "failed",
            "steel_kg": round(share.masses.provided, 3),
            **cause_figures(share.masses),
        }
        for share in result.breakdown.members
    ]


def _failures(result: Result) -> list[dict[str, Value]]:
    return [
        {
            "rule": check.rule,
            "description": rule_text(check, result.language),
            "count": count,
            "member": check.member,
            "ratio": float(check.ratio) if check.ratio < float("inf") else None,
            "cure": cure_text(check, result.language),
        }
        for check, count in result.failures
    ]


def label(key: str, language: Language) -> str:
    """Of a key of the rows."""
    say = words("comparison", language)
    kind, _, rest = key.partition("_")
    if kind in KINDS:
        return say[f"of_kind.{rest}"].format(kind=words("report", language)[f"kind.{kind}"])
    if kind in CAUSES:
        return f"{words('report', language)[f'cause.{kind}']} (kg)"
    return say.get(key) or words("schedule", language)[key]


def shown(value: Value, field: Field) -> str:
    if value is None:
        return "-"
    return str(value) if field.places is None else f"{value:.{field.places}f}"
