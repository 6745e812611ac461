"""What the terminal says about a comparison."""

from collections.abc import Iterator

from rcdraw.comparison.figures import GROUPS, Comparison, label, shown
from rcdraw.comparison.outcome import Outcome
from rcdraw.text.terminal import LANGUAGE, aligned
from rcdraw.text.wording import rule_text
from rcdraw_symbols import words

ABREAST = 6
MOST_REASONS = 4


def state(outcome: Outcome) -> str:
    return words("comparison", LANGUAGE)[f"status.{outcome.status}"]


def comparison_lines(comparison: Comparison) -> list[str]:
    lines = [comparison.title]
    lines += aligned([(str(one.variant.number), one.variant.name, state(one)) for one in comparison.outcomes], "><<")
    for first in range(0, len(comparison.results), ABREAST):
        lines += ["", *_table(comparison, slice(first, first + ABREAST))]
    for outcome in comparison.outcomes:
        if reasons := list(_reasons(outcome)):
            lines += ["", f"{outcome.variant.number} ({outcome.variant.name}): {state(outcome)}"]
            lines += [f"  {reason}" for reason in reasons[:MOST_REASONS]]
            if hidden := reasons[MOST_REASONS:]:
                lines.append(f"  ... and {len(hidden)} more, in comparison.pdf.")
    return [*lines, "", *comparison.verdict(LANGUAGE), *comparison.notes(LANGUAGE)]


def _table(comparison: Comparison, some: slice) -> list[str]:
    outcomes, figures = comparison.designed(some)
    rows = [
        ["", *(str(outcome.variant.number) for outcome in outcomes)],
        [label("status", LANGUAGE), *map(state, outcomes)],
        [label("failed_checks", LANGUAGE), *(str(row["failed_checks"]) for row in figures)],
    ]
    for group in GROUPS:
        fields = [field for field in comparison.fields(group) if group != "kinds" or field.key.endswith("per_m3")]
        rows += [[""] * len(rows[0])] * bool(fields and group != "kinds")
        rows += [[label(field.key, LANGUAGE), *(shown(row[field.key], field) for row in figures)] for field in fields]
    return [line.replace("₂", "2") for line in aligned(rows, "<" + ">" * len(outcomes))]


def _reasons(outcome: Outcome) -> Iterator[str]:
    yield from outcome.problems
    for check, count in outcome.result.failures if outcome.result else ():
        yield f"{count} x {rule_text(check, LANGUAGE)}; worst {max(check.ratio, 1.01):.2f} in {check.member}"
