"""The tables that go with a view: its bars, its quantities, and the checks that it fails."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from rcdraw.cage.groups import Group
from rcdraw.sheets.fonts import text_width, wrap
from rcdraw.sheets.primitives import Align, Box, Item, Text, bounds, line, rectangle
from rcdraw.sheets.signs import heading
from rcdraw.sheets.style import HEADING, NORMAL, SMALL, Style, cut_cm, level_text
from rcdraw.sheets.subject import Bar
from rcdraw.text.wording import cure_text, place_text, rule_text
from rcdraw_design.checking.checks import Check
from rcdraw_design.checking.verify import WHOLE
from rcdraw_design.model.frame import Line
from rcdraw_design.model.structure import Upright

ROW, PAD, LEADING = 4.0, 1.2, 3.4
MOST_ROWS = 24
MOST_FAILURES = 8
FLAG_WIDTH = 120.0

Row = tuple[str, ...]


@dataclass(frozen=True)
class Quantity:
    concrete: float
    """m³"""
    steel: float
    """kg"""

    @classmethod
    def total(cls, quantities: Iterable["Quantity"]) -> "Quantity":
        each = list(quantities)
        return cls(sum(q.concrete for q in each), sum(q.steel for q in each))

    @property
    def figures(self) -> Row:
        return (
            f"{self.concrete:.2f}",
            f"{self.steel:.1f}",
            f"{self.steel / self.concrete:.0f}" if self.concrete else "-",
        )


def table(title: str, head: Sequence[Row], body: Sequence[Row], foot: Sequence[Row], first: Align) -> list[Item]:
    """With its top left corner at the origin. The first column is aligned as `first`, and figures to the right."""
    rows = [*head, *body, *foot]
    widths = [max(text_width(cell, SMALL) for cell in column) + 2 * PAD for column in zip(*rows, strict=True)]
    edges, depth = [0.0, *accumulate(widths)], ROW * len(rows)
    items = [*heading((0.0, 3.0), title, height=NORMAL), rectangle(Box(0.0, -depth, edges[-1], 0.0), "border")]
    items += [line((x, 0.0), (x, -depth), "rule") for x in edges[1:-1]]
    for index, row in enumerate(rows):
        if index >= len(head):
            strong = index in (len(head), len(head) + len(body))
            items.append(line((0.0, -ROW * index), (edges[-1], -ROW * index), "border" if strong else "rule"))
        for column, cell in enumerate(row):
            align: Align = "centre" if index < len(head) else "right" if column else first
            left, right = edges[column] + PAD, edges[column + 1] - PAD
            x = {"left": left, "centre": (left + right) / 2, "right": right}[align]
            if cell:
                last = bool(foot) and index == len(rows) - 1
                items.append(Text((x, -ROW * (index + 0.5) + 0.1), cell, align=align, bold=last))
    return items


def tables(title: str, head: Sequence[Row], body: Sequence[Row], foot: Sequence[Row], first: Align) -> list[list[Item]]:
    """A long table comes in several pieces."""
    pieces = [body[piece.start : piece.stop] for piece in evenly(len(body), MOST_ROWS)]
    return [table(title, head, rows, foot if rows is pieces[-1] else [], first) for rows in pieces]


def evenly(count: int, most: int) -> list[range]:
    """In as few pieces of no more than `most` as can be, and about equal."""
    pieces = math.ceil(count / most)
    return [range(math.ceil(count * n / pieces), math.ceil(count * (n + 1) / pieces)) for n in range(pieces)]


def bar_tables(bars: Sequence[Bar], style: Style, times: int = 1) -> list[list[Item]]:
    """One row for each mark, then the totals by diameter, for all of `times` equal members."""
    counts = Counter(bar.mark for bar in bars)
    shapes = {bar.mark: bar.shape for bar in bars}
    body: list[Row] = []
    totals: dict[int, tuple[float, float]] = {}
    for mark, count in sorted(counts.items()):
        shape = shapes[mark]
        length, mass = times * count * round(shape.length) / 1000, times * count * shape.mass
        mandrels = map(str, shape.bend_mandrels)
        sizes = (str(shape.diameter), str(times * count), str(cut_cm(shape.length)), "/".join(mandrels) or "-")
        body.append((str(mark), *sizes, f"{length:.2f}", f"{mass:.1f}", str(count)))
        before = totals.get(shape.diameter, (0.0, 0.0))
        totals[shape.diameter] = before[0] + length, before[1] + mass
    total = style.say("table.total")
    foot: list[Row] = [
        (total, str(d), "", "", "", f"{m:.2f}", f"{kg:.1f}", "") for d, (m, kg) in sorted(totals.items())
    ]
    foot.append((total, "", "", "", "", "", f"{sum(kg for _, kg in totals.values()):.1f}", ""))
    names = ("mark", "diameter", "count", "length", "mandrel", "total-length", "mass", "count")
    head = [
        tuple(style.say(f"table.{name}") for name in names),
        ("", "mm", "", "cm", "mm", "m", "kg", style.say("table.each")),
    ]
    title = style.say("title.bars") if times == 1 else style.say("title.bars-times", count=times)
    head, body, foot = ([row[: 7 + (times > 1)] for row in rows] for rows in (head, body, foot))
    return tables(title, head, body, foot, "centre")


def twin_tables(group: Group, style: Style) -> list[list[Item]]:
    """Where each of several equal lines or stacks stands."""
    if group.count == 1:
        return []
    body: list[Row] = []
    for host in group.assemblies:
        if isinstance(host, Line):
            ends = (member.name for member in (host.members[0], host.members[-1]))
            body.append((host.name, level_text(host.members[0].top), *ends))
        else:
            body.append((host.name, *position(host.members[0])))
    names = ("level", "first-span", "last-span") if isinstance(group.lead, Line) else ("x", "y", "angle")
    head = [tuple(style.say(f"table.{name}") for name in ("member", *names))]
    return tables(style.say("title.twins", name=group.lead.name), head, body, [], "left")


def position(upright: Upright) -> Row:
    x, y = (f"{round(coordinate) / 1000:.3f}" for coordinate in upright.centre)
    return x, y, f"{round(math.degrees(upright.angle), 1) + 0.0:g}°"


def quantity_tables(
    quantities: dict[str, Quantity], style: Style, split: bool, times: int = 1, title: str = "title.quantities"
) -> list[list[Item]]:
    """Where a subject is split, these differ from the bar table, which counts whole bars: a footnote says why."""
    names = ("member", "concrete", "steel", "ratio")
    head = [tuple(style.say(f"table.{name}") for name in names), ("", "m³", "kg", "kg/m³")]
    body = [(name, *quantity.figures) for name, quantity in quantities.items()]
    foot = [(style.say("table.total"), *Quantity.total(quantities.values()).figures)] if len(quantities) > 1 else []
    if times > 1:
        foot.append((f"× {times}", *Quantity.total([*quantities.values()] * times).figures))
    drawn = tables(style.say(title), head, body, foot, "left")
    if split:
        box = bounds(drawn[-1])
        rows = enumerate(wrap(style.say("table.shared"), SMALL, box.width), start=1)
        drawn[-1] += [Text((0.0, box.bottom + 0.6 - LEADING * n), row, align="left") for n, row in rows]
    return drawn


def failure_flag(failures: Sequence[Check], style: Style) -> list[Item]:
    """The worst case of each rule that each member fails, with its cure."""
    worst = list({(check.member, check.rule): check for check in reversed(failures)}.values())
    worst.sort(key=lambda check: -check.ratio)
    sentences = [_sentence(check, style) for check in worst[:MOST_FAILURES]]
    if len(worst) > MOST_FAILURES:
        sentences.append(style.say("failed.more", count=len(worst) - MOST_FAILURES))
    items: list[Item] = [Text((3.0, -4.5), style.say("failed.title"), HEADING, "left", "warning", bold=True)]
    y = -6.5
    for sentence in sentences:
        y -= 0.6
        for row in wrap(sentence, SMALL, FLAG_WIDTH - 6.0):
            y -= LEADING
            items.append(Text((3.0, y), row, align="left", pen="warning"))
    return [*items, rectangle(Box(0.0, y - 3.5, max(item.box.right for item in items) + 3.0, 0.0), "warning")]


def _sentence(check: Check, style: Style) -> str:
    language = style.language
    member = style.say("failed.whole") if check.member == WHOLE else check.member
    where = ", ".join(filter(None, [place_text(check, language), check.clause]))
    sentence = f"{member}: {rule_text(check, language)}" + (f" ({where})" if where else "")
    if math.isfinite(check.ratio):
        sentence += ", " + style.say("failed.ratio", ratio=f"{math.ceil(check.ratio * 100 - 1e-9) / 100:.2f}")
    cure = cure_text(check, language)
    return f"{sentence}. {cure[:1].upper()}{cure[1:]}." if cure else f"{sentence}."
