"""`comparison.pdf`."""

from collections.abc import Callable, Sequence
from pathlib import Path

from rcdraw.comparison import drawings
from rcdraw.comparison.figures import GROUPS, Comparison, label, shown
from rcdraw.comparison.outcome import Outcome, Result
from rcdraw.comparison.specimens import PLACES
from rcdraw.report.book import HEIGHT, Book
from rcdraw.report.causes import COLOURS as CAUSE_COLOURS
from rcdraw.report.causes import explain_causes
from rcdraw.report.figure import ACCENT, BAD, BODY, GOOD, GREY, INK, SMALL, WIDTH, Figure
from rcdraw.report.notation import clipped, fixed, ratio_text
from rcdraw.report.press import Imprint, print_book
from rcdraw.report.quantities import COLOURS as KIND_COLOURS
from rcdraw.report.stacked import PITCH, Stack, draw_stacks, stacked
from rcdraw.report.table import Cell, Column, Row, table
from rcdraw.report.verdict import program
from rcdraw.text.wording import cure_text, rule_text
from rcdraw_design.model.structure import KINDS
from rcdraw_symbols import words

Parts = Callable[[Result], Sequence[float] | None]
ABREAST = 6
PALE_RED = "fbe3e4"
MATERIALS = {"concrete": "aab1ba", "steel": "1f4068", "formwork": "d9b36c"}


def write_pdf(comparison: Comparison, path: Path) -> None:
    pages = _Pages(comparison)
    for chapter in (pages.variants, pages.quantities, pages.causes, pages.costs, pages.spectra, pages.sections):
        chapter()
    pages.failures()
    say, language = pages.say, comparison.language
    imprint = Imprint(say["title"], comparison.title, "", language, "", program(), pages.terms["page_of"])
    print_book(pages.book, pages.cover(), imprint, path)


class _Pages:
    def __init__(self, comparison: Comparison) -> None:
        self.comparison, self.language, self.book = comparison, comparison.language, Book()
        self.say, self.terms = words("comparison", self.language), words("report", self.language)

    def cover(self) -> Figure:
        """The verdict, and the steel of as many variants as fit under it."""
        comparison, figure = self.comparison, Figure(4.0)
        figure.box(0, -4, WIDTH, 2.2, ACCENT)
        figure.write(self.say["title"].upper(), 13, ACCENT, bold=True)
        figure.write(clipped(comparison.title, 22, 1.8 * WIDTH), 22, bold=True)
        figure.height += 6
        for line in comparison.verdict(self.language):
            figure.write(clipped(line, 10, 2.8 * WIDTH), 10, bold=True)
        if count := sum(outcome.status != "passed" for outcome in comparison.outcomes):
            figure.write(self.say["not_passing"].format(count=count, of=len(comparison.outcomes)), 10, BAD, bold=True)
        figure.height += 2
        for note in comparison.notes(self.language):
            figure.write(note, SMALL + 1, GREY)
        figure.height += 10
        stacks = self._stacks(lambda result: list(result.breakdown.total.by_cause.values()), comparison.outcomes)
        if figure.height + PITCH * len(stacks) + 25 < HEIGHT:
            figure.write(self.terms["causes"], 11, ACCENT, bold=True)
            draw_stacks(figure, stacks, stacks, self._cause_keys, label("steel_kg", self.language))
        return figure

    @property
    def _cause_keys(self) -> list[tuple[str, str]]:
        return [(colour, self.terms[f"cause.{cause}"]) for cause, colour in CAUSE_COLOURS.items()]

    def variants(self) -> None:
        book, comparison = self.book, self.comparison
        book.heading(0, self.say["variants"])
        columns = [Column("", 0.5), Column(self.say["variant"], 9, "left"), Column(self.say["status"], 3, "left")]
        table(book, columns, ([str(o.variant.number), o.variant.name, self._state(o)] for o in comparison.outcomes), 8)
        for first in range(0, len(comparison.results), ABREAST):
            self._side_by_side(slice(first, first + ABREAST))

    def _state(self, outcome: Outcome) -> Cell:
        return Cell(self.say[f"status.{outcome.status}"], GOOD if outcome.status == "passed" else BAD, bold=True)

    def _side_by_side(self, some: slice) -> None:
        outcomes, figures = self.comparison.designed(some)
        fills = ["" if outcome.status == "passed" else PALE_RED for outcome in outcomes]

        def row(title: str | Cell, cells: Sequence[Cell]) -> Row:
            return [title, *(cell._replace(fill=fill) for cell, fill in zip(cells, fills, strict=True))]

        counts = [Cell(str(own["failed_checks"])) for own in figures]
        rows = [row(self.say["status"], list(map(self._state, outcomes))), row(self.say["failed_checks"], counts)]
        for group in GROUPS:
            if fields := self.comparison.fields(group):
                rows.append(row(Cell(self.say[f"group.{group}"], ACCENT, bold=True), [Cell("")] * len(outcomes)))
            for field in fields:
                rows.append(row(label(field.key, self.language), [Cell(shown(f[field.key], field)) for f in figures]))
        columns = [Column("", 52, "left"), *(Column(str(outcome.variant.number), 20.5) for outcome in outcomes)]
        table(self.book, columns, rows, across=min(WIDTH, 52 + 30 * len(outcomes)))

    def _chart(self, keys: Sequence[tuple[str, str]], values: Parts, axis: str, caption: str) -> None:
        stacked(self.book, self._stacks(values, [pair[0] for pair in self.comparison.results]), keys, axis, caption)

    def _stacks(self, values: Parts, outcomes: Sequence[Outcome]) -> list[Stack]:
        """A bar for each variant. One that does not pass says so."""
        stacks = []
        for outcome in outcomes:
            parts = (values(outcome.result) if outcome.result else None) or ()
            warning = "" if outcome.status == "passed" else self.say[f"status.{outcome.status}"]
            name = f"{outcome.variant.number}  {outcome.variant.name}"
            stacks.append(Stack(name, parts, fixed(sum(parts)) if parts else "" if warning else "-", warning))
        return stacks

    def quantities(self) -> None:
        self.book.heading(0, self.say["group.quantities"])
        kinds = [kind for kind in KINDS if any(kind in result.by_kind for _, result in self.comparison.results)]
        keys = [
            (colour, self.terms[f"steel.{role}"].format(kind=self.terms[f"kind.{kind}"]))
            for kind in kinds
            for role, colour in zip(("main", "links"), KIND_COLOURS[kind], strict=True)
        ]

        def masses(result: Result) -> list[float]:
            parts = [result.by_kind.get(kind) for kind in kinds]
            return [mass for part in parts for mass in ((part.main, part.links) if part else (0.0, 0.0))]

        self._chart(keys, masses, label("steel_kg", self.language), self.say["caption.steel"])
        for index, kind in enumerate(kinds):

            def intensities(result: Result, kind: str = kind) -> list[float] | None:
                part = result.by_kind.get(kind)
                return [part.main / part.concrete, part.links / part.concrete] if part else None

            self._chart(keys[2 * index : 2 * index + 2], intensities, label(f"{kind}_kg_per_m3", self.language), "")

    def causes(self) -> None:
        self.book.heading(0, self.terms["causes"])
        keys, axis = self._cause_keys, label("steel_kg", self.language)
        self._chart(keys, lambda r: list(r.breakdown.total.by_cause.values()), axis, self.say["caption.causes"])
        kinds = [kind for kind in KINDS if any(kind in result.by_kind for _, result in self.comparison.results)]
        for kind in kinds if len(kinds) > 1 else ():

            def masses(result: Result, kind: str = kind) -> list[float] | None:
                part = result.breakdown.by_kind.get(kind)
                return list(part.by_cause.values()) if part else None

            self._chart(keys, masses, label(f"{kind}_steel_kg", self.language), "")
        explain_causes(self.book, self.language)

    def costs(self) -> None:
        results, keys = self.comparison.results, [(colour, self.say[name]) for name, colour in MATERIALS.items()]
        units = dict.fromkeys(result.cost.rates.unit for _, result in results if result.cost and result.cost.parts)
        emits = any(result.co2 and result.co2.parts for _, result in results)
        if units or emits:
            self.book.heading(0, self.say["group.cost"])
        for unit in units:

            def parts(result: Result, unit: str = unit) -> Sequence[float] | None:
                return result.cost.parts if result.cost and result.cost.rates.unit == unit else None

            self._chart(keys, parts, f"{self.say['cost']} ({unit})", self.say["caption.cost"])
        if emits:
            self._chart(keys, lambda r: r.co2.parts if r.co2 else None, self.say["co2_kg"], self.say["caption.co2"])
        rows: dict[tuple[str, ...], list[str]] = {}
        for topic in ("cost", "co2"):
            for outcome, result in results:
                if (priced := getattr(result, topic)) and priced.parts:
                    rates = priced.rates.of_concrete(result.basis.concrete), priced.rates.steel, priced.rates.formwork
                    unit = priced.rates.unit if topic == "cost" else "kg CO₂"
                    row = tuple(f"{rate:g} {unit}/{per}" for rate, per in zip(rates, ("m³", "kg", "m²"), strict=True))
                    rows.setdefault(row, []).append(str(outcome.variant.number))
        columns = [Column(self.say["variants"], 1, "left"), *(Column(name, 1) for _, name in keys)]
        table(self.book, columns, ([", ".join(numbers), *row] for row, numbers in rows.items()))

    def spectra(self) -> None:
        if quakes := [(outcome, result.earthquake) for outcome, result in self.comparison.results if result.earthquake]:
            self.book.heading(0, self.say["spectra"])
            figure = drawings.spectra(quakes, (self.say["spectra.elastic"], self.say["spectra.design"]))
            self.book.picture(figure, self.say["caption.spectra"])

    def sections(self) -> None:
        self.book.heading(0, self.say["sections"])
        self.book.paragraph(self.say["sections.text"], BODY - 0.5, INK, lead=True)
        for place in PLACES:
            if cuts := [(o, r.specimens[place]) for o, r in self.comparison.results if place in r.specimens]:
                rows, scale = drawings.sections(cuts, self.say["status.failed"])
                self.book.label(f"{self.say[f'section.{place}']}, 1:{scale}")
                for row in rows:
                    self.book.add(row, after=2.0)

    def failures(self) -> None:
        if self.comparison.passed:
            return
        book, language = self.book, self.language
        book.heading(0, self.say["sheet.failures"])
        shares = {"rule": 5, "failed_checks": 1.7, "member": 2, "ratio": 1.5, "cure": 6}
        columns = [Column(label(key, language), s, "right" if s < 2 else "left") for key, s in shares.items()]
        for outcome in self.comparison.outcomes:
            if outcome.status != "passed":
                book.label(f"{outcome.variant.number}  {outcome.variant.name}: {self._state(outcome).text}")
                if outcome.problems:
                    book.bullets(outcome.problems)
                rows = [
                    (rule_text(check, language), str(n), check.member, ratio_text(check), cure_text(check, language))
                    for check, n in (outcome.result.failures if outcome.result else ())
                ]
                table(book, columns, rows)
