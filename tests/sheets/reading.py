"""Sheets drawn for the tests, and what can be read on them."""

from collections import Counter
from functools import cache

from rcdraw.sheets import compose
from rcdraw.sheets.primitives import Dimension, Text
from rcdraw_design.checking.checks import Calc, Check, Cure
from sheets import cages

STRUCTURES = {
    "portal": lambda: cages.plane_frame((4500, 5000), 1),
    "long": lambda: cages.plane_frame((5000, 4000, 6000, 3000, 5000), 1),
    "tall": lambda: cages.structure([cages.column("A1", (0, 0), storey) for storey in range(1, 6)]),
    "awkward": cages.awkward,
    "one long span": lambda: cages.plane_frame((19000,), 1),
}


@cache
def drawn(name, paper="A3", language="it"):
    design = cages.designed(STRUCTURES[name](), paper=paper, language=language)
    return design, compose(design)


def views(sheets, *titles):
    """The texts of each view that has one of those titles."""
    for view in (view for sheet in sheets for view, _ in sheet.views):
        own = [item for item in view.items if isinstance(item, Text)]
        if any(text.pen == "title" and text.bold and text.text.startswith(titles) for text in own):
            yield own, view


def rows_of(own):
    heights = sorted({round(text.at[1], 1) for text in own}, reverse=True)
    return [[t.text for t in sorted(own, key=lambda t: t.at) if round(t.at[1], 1) == y] for y in heights]


def table_rows(sheets):
    """Mark, diameter, count and length of each row of the bar tables, read as a person would."""
    for own, _ in views(sheets, "Distinta ferri", "Bar table"):
        yield from (tuple(map(int, row[:4])) for row in rows_of(own) if row[0].isdigit())


def is_title(item):
    return isinstance(item, Text) and item.height >= 3.5 and item.pen == "title"


def read(sheets, title):
    """The texts and the dimensions of the block that has a title: its views follow it, up to the next large one."""
    every = [view for sheet in sheets for view, _ in sheet.views]
    start = every.index(next(views(sheets, title))[1])
    large = (n for n, view in enumerate(every) if any(map(is_title, view.items)))
    items = [item for view in every[start : next((n for n in large if n > start), None)] for item in view.items]
    said = Counter(item.text for item in items if isinstance(item, Text))
    return said, Counter(item.label.text for item in every[start].items if isinstance(item, Dimension))


def failing(member, rule="beam.bending"):
    return Check(member, rule, Calc("MEd", 123.0), Calc("MRd", 100.0), place="top", cure=Cure("enlarge"))
