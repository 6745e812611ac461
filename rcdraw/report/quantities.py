"""The chapter on quantities."""

from collections import defaultdict
from collections.abc import Mapping

from rcdraw.cage.takeoff import Quantities, Takeoff, takeoff
from rcdraw.report.book import Book
from rcdraw.report.chart import Area, Chart, extent, legend
from rcdraw.report.figure import INK, SMALL, TINY, WIDTH, Figure
from rcdraw.report.notation import clipped, fixed
from rcdraw.report.subject import Subject
from rcdraw.report.table import Cell, Column, Row, table

COLOURS = {"beam": ("1f4068", "8fb0d6"), "column": ("c8551b", "f0b490"), "wall": ("1c6b3a", "94cda6")}
"""Of the main bars and of the links."""


def write_quantities(book: Book, subject: Subject) -> None:
    say, found = subject.say, takeoff(subject.design)
    book.heading(0, say("quantities"))
    book.paragraph(say("quantities.text"), lead=True)
    book.picture(_steel_plot(subject, found), say("quantities.caption"))
    _table(book, subject, "kind", {say(f"kind.{kind}"): part for kind, part in found.by_kind.items()}, found.total)
    _table(book, subject, "storey", found.by_storey, found.total)
    columns = [Column("Ø (mm)", 1, "left"), *(Column(say(f"quantity.{key}"), 1) for key in ("main", "links", "steel"))]
    rows = [(str(size), *map(fixed, (part.main, part.links, part.steel))) for size, part in found.by_diameter.items()]
    table(book, columns, rows, across=4 / 7 * WIDTH)


def _table(book: Book, subject: Subject, title: str, parts: Mapping[str, Quantities], total: Quantities) -> None:
    def row(name: str, part: Quantities) -> list[str]:
        masses = map(fixed, (part.main, part.links, part.steel, part.intensity))
        return [name, fixed(part.concrete, 2), fixed(part.formwork, 1), *masses]

    keys = ("concrete", "formwork", "main", "links", "steel", "intensity")
    columns = [Column(subject.say(title), 1, "left"), *(Column(subject.say(f"quantity.{key}"), 1) for key in keys)]
    rows: list[Row] = [row(name, part) for name, part in parts.items()]
    table(book, columns, [*rows, [Cell(text, bold=True) for text in row(subject.say("total"), total)]])


def _steel_plot(subject: Subject, found: Takeoff) -> Figure:
    masses: dict[tuple[str, str], float] = defaultdict(float)
    for entry in found.members:
        for colour, mass in zip(
            COLOURS[entry.member.kind], (entry.quantities.main, entry.quantities.links), strict=True
        ):
            masses[entry.member.storey, colour] += mass
    storeys = found.by_storey
    down = min(6.0 * len(storeys) + 2, 170.0)
    figure, pitch = Figure(down + 13), down / len(storeys)
    reach = extent([part.steel for part in storeys.values()], margin=0.14)
    chart = Chart(figure, Area(18, 5, WIDTH - 22, down), reach, (-0.5, len(storeys) - 0.5))
    chart.x_axis(subject.say("quantity.steel"))
    keys = [
        (colour, subject.say(f"steel.{role}", kind=subject.say(f"kind.{kind}")))
        for kind in found.by_kind
        for role, colour in zip(("main", "links"), COLOURS[kind], strict=True)
    ]
    for row, (name, part) in enumerate(storeys.items()):
        x, y = chart.area.x, float(chart.down(row))
        figure.text(x - 1.5, y + 0.9, clipped(name, SMALL, 16), SMALL, INK, "right")
        for colour, _ in keys:
            long = float(chart.across(masses[name, colour])) - chart.area.x
            figure.box(x, y - 0.33 * pitch, long, 0.66 * pitch, colour)
            x += long
        figure.text(x + 1, y + 0.8, f"{part.intensity:.0f} kg/m³", TINY)
    chart.frame()
    legend(figure, 18 if len(keys) < 6 else 0, 2.6, keys)
    return figure
