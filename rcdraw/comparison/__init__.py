"""Several designs side by side."""

from collections.abc import Callable, Sequence
from pathlib import Path

from rcdraw.comparison.figures import Comparison
from rcdraw.comparison.outcome import Outcome
from rcdraw.comparison.running import run
from rcdraw.comparison.variants import Variant
from rcdraw.output.delivery import Delivery, deliver
from rcdraw.writers.tables import write_csv
from rcdraw_design.errors import InputError

FILES = ("comparison.csv", "comparison.xlsx", "comparison.pdf")


def compare(variants: Sequence[Variant], done: Callable[[Outcome], None] = lambda _: None) -> Comparison:
    """Raises only when no variant could be designed."""
    outcomes = []
    for outcome in run(variants):
        outcomes.append(outcome)
        done(outcome)
    outcomes.sort(key=lambda outcome: outcome.variant.number)
    if not any(outcome.result for outcome in outcomes):
        problems = dict.fromkeys(problem for outcome in outcomes for problem in outcome.problems)
        if all(outcome.status == "refused" for outcome in outcomes):
            raise InputError(*problems)
        raise RuntimeError("\n".join([*problems, *dict.fromkeys(outcome.trace for outcome in outcomes)]))
    return Comparison(tuple(outcomes))


def write_comparison(comparison: Comparison, folder: Path) -> Delivery:
    from rcdraw.comparison.pages import write_pdf
    from rcdraw.comparison.workbook import write_xlsx

    def render(stage: Path) -> None:
        csv, xlsx, pdf = (stage / name for name in FILES)
        rows = [["" if value is None else value for value in row.values()] for row in comparison.rows]
        write_csv(csv, list(comparison.rows[0]), rows)
        write_xlsx(comparison, xlsx)
        write_pdf(comparison, pdf)

    return deliver(folder, render, FILES)
