"""`schedule.pdf`: the bars of each beam line and stack with their sketches, the totals, and the cutting plan."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from pathlib import Path
from typing import Any

from rcdraw.cage.takeoff import takeoff
from rcdraw.cutting.pages import cutting_pages
from rcdraw.model import Design
from rcdraw.output.revisions import issue_letter
from rcdraw.sheets.fonts import text_width, wrap
from rcdraw.sheets.pdf import POINTS_PER_MM, document, paint
from rcdraw.sheets.primitives import Align, Box, Item, Text, rectangle
from rcdraw.sheets.sketch import sketch
from rcdraw.sheets.style import HEADING, NORMAL, SMALL
from rcdraw.text.plaintext import printable
from rcdraw.writers.schedule import Row, by_diameter, grouped
from rcdraw.writers.tables import failing_hosts
from rcdraw_symbols import words

PAGE = (210.0, 297.0)
BODY = Box(20.0, 24.0, 200.0, 270.0)
"""Where the tables go. The wide left margin is for binding."""
PADDING, LEADING = 1.2, 3.3
BAR_ROW, PLAIN_ROW, HEAD_ROW = 19.0, 6.5, 11.5

Columns = Mapping[str, float]
"""Widths, by the key of the wording."""
BAR_COLUMNS: Columns = {"mark": 11, "diameter_mm": 10, "count": 13, "sketch": 63, "mandrel": 17}
BAR_COLUMNS = {**BAR_COLUMNS, "length_mm": 17, "outer_length_mm": 17, "metres": 16, "mass_kg": 16}
TOTAL_COLUMNS: Columns = {"diameter_mm": 20, "count": 24, "metres": 28, "kg_per_m": 24}
TOTAL_COLUMNS = {**TOTAL_COLUMNS, "main_kg": 28, "links_kg": 28, "steel_kg": 28}
CENTRED = ("mark", "diameter_mm", "mandrel", "sketch")


@dataclass(frozen=True)
class _Band:
    """A strip across the page, drawn above y = 0."""

    height: float
    items: Sequence[Item]
    mark: int | None = None
    """Of the bars whose ruled row and sketch it shows."""
    bookmark: str = ""


@dataclass(frozen=True)
class _Section:
    opening: Sequence[_Band]
    """What introduces it part of the way down a page."""
    heading: Sequence[_Band]
    """What introduces or resumes it at the top of a page."""
    blocks: Sequence[Sequence[_Band]]
    """No block is divided between two pages."""


def write_schedule_pdf(design: Design, path: Path) -> None:
    say = words("schedule", design.project.presentation.language)
    rows = grouped(design)
    pages = _paginated([*_hosts(rows, failing_hosts(design), say), _totals(design, rows, say)])
    pages += [[(0.0, _Band(BODY.top, page.items, bookmark=page.bookmark))] for page in cutting_pages(design, BODY)]
    with document(path, f"{printable(design.project.name)}: {say['schedule']}") as canvas:
        canvas.setPageSize(_points(*PAGE))
        _define_sketches(canvas, rows)
        _paint_pages(canvas, pages, _furniture(design, say), say)


def _paint_pages(
    canvas: Any, pages: Sequence[Sequence[tuple[float, _Band]]], furniture: Sequence[Item], say: Mapping[str, str]
) -> None:
    bookmarks = {""}
    for number, page in enumerate(pages, start=1):
        folio = say["page"].format(number=number, count=len(pages))
        paint(canvas, [*furniture, Text((BODY.right, BODY.top + 13), folio, SMALL, "right")])
        for index, (y, band) in enumerate(page):
            _paint_band(canvas, band, y)
            if band.bookmark not in bookmarks:
                bookmarks.add(band.bookmark)
                canvas.bookmarkHorizontalAbsolute(f"{number}.{index}", (y + band.height) * POINTS_PER_MM)
                canvas.addOutlineEntry(band.bookmark, f"{number}.{index}")
        canvas.showPage()


def _points(*lengths: float) -> tuple[float, ...]:
    return tuple(length * POINTS_PER_MM for length in lengths)


def _define_sketches(canvas: Any, rows: Sequence[Row]) -> None:
    """Each mark is drawn once and shown wherever it is used."""
    box = _cells(BAR_COLUMNS, BAR_ROW)["sketch"].grown(-PADDING)
    for mark, shape in {row.mark: row.shape for row in rows}.items():
        canvas.beginForm(f"mark{mark}", *_points(0, -BAR_ROW, *PAGE))
        paint(canvas, [*_rules(BAR_COLUMNS, BAR_ROW), *sketch(shape, box, "mm")])
        canvas.endForm()


def _paint_band(canvas: Any, band: _Band, y: float) -> None:
    canvas.saveState()
    canvas.translate(*_points(0, y))
    paint(canvas, band.items)
    if band.mark:
        canvas.doForm(f"mark{band.mark}")
    canvas.restoreState()


def _paginated(sections: Sequence[_Section]) -> list[list[tuple[float, _Band]]]:
    """The bands of each page, with their y."""
    pages: list[list[tuple[float, _Band]]] = []
    y = BODY.bottom
    for section in sections:
        for index, block in enumerate(section.blocks):
            bands = block if index else [*section.opening, *block]
            if y - sum(band.height for band in bands) < BODY.bottom:
                pages.append([])
                y, bands = BODY.top, [*section.heading, *block]
            for band in bands:
                y -= band.height
                pages[-1].append((y, band))
    return pages


def _hosts(rows: Sequence[Row], failing: set[str], say: Mapping[str, str]) -> Iterator[_Section]:
    head = _head(BAR_COLUMNS, say)
    for host, group in groupby(rows, key=lambda row: row.host):
        own = list(group)
        label = say["total_of"].format(member=_shortened(host, SMALL, 40)) + f" ×{own[0].times}" * bool(own[0].twins)
        total = {"sketch": label, "mass_kg": f"{sum(row.mass for row in own):.2f}"}
        blocks = [[_bar_band(row)] for row in own]
        blocks[-1].append(_band(BAR_COLUMNS, total, PLAIN_ROW, bold=True))
        name = say["times"].format(member=host, count=own[0].times) if own[0].twins else host
        title = _title(name, say["not_verified"] if host in failing else "")
        twins = wrap(printable(own[0].hosts), SMALL, BODY.width - 2 * PADDING) if own[0].twins else []
        names = [
            _Band(LEADING + 1, [Text((BODY.left + PADDING, LEADING / 2 + 0.5), row, align="left")]) for row in twins
        ]
        blocks[0] = [*names, *blocks[0]]
        yield _Section([title], [head, title], blocks)


def _bar_band(row: Row) -> _Band:
    mandrels = row.shape.bend_mandrels
    texts = {key: str(cell) for key, cell in row.cells.items()}
    texts |= {"mandrel": " ".join(map(str, mandrels)), "metres": f"{row.metres:.2f}", "mass_kg": f"{row.mass:.2f}"}
    if row.twins:
        texts["count"] = f"{row.count} ({row.times}×{row.count // row.times})"
    return _Band(BAR_ROW, _texts(BAR_COLUMNS, texts, BAR_ROW), row.mark)


def _totals(design: Design, rows: Sequence[Row], say: Mapping[str, str]) -> _Section:
    quantities = takeoff(design)
    masses, total = quantities.by_diameter, quantities.total
    bands = []
    for size, own in by_diameter(rows).items():
        metres, part = sum(row.metres for row in own), masses[size]
        figures = [f"{metres:.2f}", f"{part.steel / metres:.3f}", *_masses(part.main, part.links, part.steel)]
        texts = [str(size), str(sum(row.count for row in own)), *figures]
        bands.append(_band(TOTAL_COLUMNS, dict(zip(TOTAL_COLUMNS, texts, strict=True)), PLAIN_ROW))
    texts = [say["total"], str(sum(row.count for row in rows)), "", "", *_masses(total.main, total.links, total.steel)]
    bands.append(_band(TOTAL_COLUMNS, dict(zip(TOTAL_COLUMNS, texts, strict=True)), PLAIN_ROW, bold=True))
    summary = say["summary"].format(concrete=total.concrete, formwork=total.formwork, intensity=total.intensity)
    bands.append(_Band(PLAIN_ROW + 2, [Text((BODY.left, PLAIN_ROW / 2), summary, NORMAL, "left")]))
    heading = [_title(say["totals"], ""), _head(TOTAL_COLUMNS, say)]
    return _Section([_Band(PLAIN_ROW, []), *heading], heading, [bands])


def _masses(*masses: float) -> list[str]:
    return [f"{mass:.2f}" for mass in masses]


def _cells(columns: Columns, height: float) -> dict[str, Box]:
    rights = accumulate(columns.values())
    return {
        key: Box(BODY.left + right - width, 0.0, BODY.left + right, height)
        for (key, width), right in zip(columns.items(), rights, strict=True)
    }


def _band(columns: Columns, texts: Mapping[str, str], height: float, bold: bool = False, head: bool = False) -> _Band:
    return _Band(height, [*_rules(columns, height), *_texts(columns, texts, height, bold, head)])


def _rules(columns: Columns, height: float) -> list[Item]:
    return [rectangle(cell, "rule") for cell in _cells(columns, height).values()]


def _texts(
    columns: Columns, texts: Mapping[str, str], height: float, bold: bool = False, head: bool = False
) -> list[Item]:
    items: list[Item] = []
    for key, cell in _cells(columns, height).items():
        align: Align = "centre" if head or key in CENTRED else "right"
        x = cell.centre[0] if align == "centre" else cell.right - PADDING
        lines = wrap(texts.get(key, ""), SMALL, cell.width - PADDING)
        for index, text in enumerate(lines):
            y = height / 2 + LEADING * ((len(lines) - 1) / 2 - index)
            items.append(Text((x, y), text, SMALL, align, bold=bold or (key == "mark" and not head)))
    return items


def _head(columns: Columns, say: Mapping[str, str]) -> _Band:
    return _band(columns, {key: say[key] for key in columns}, HEAD_ROW, head=True)


def _title(name: str, warning: str) -> _Band:
    box = Box(BODY.left, 0.0, BODY.right, PLAIN_ROW)
    items: list[Item] = [rectangle(box, "shade", filled=True), rectangle(box, "rule")]
    items.append(Text((box.left + PADDING, box.centre[1]), _shortened(name, NORMAL, 130), NORMAL, "left", bold=True))
    if warning:
        items.append(Text((box.right - PADDING, box.centre[1]), warning, NORMAL, "right", "warning", bold=True))
    return _Band(PLAIN_ROW, items, bookmark=printable(name))


def _furniture(design: Design, say: Mapping[str, str]) -> list[Item]:
    """What stands on every page, above and below the tables."""
    project = design.project
    parties = [project.presentation.title_block.get(key, "") for key in ("client", "site", "date")]
    revision = say["revision"].format(letter=issue_letter(design))
    details = " · ".join(filter(None, [revision, say["steel"].format(grade=project.basis.steel), *parties]))
    title = f"{say['schedule']}: {project.name}"
    items: list[Item] = [
        Text((BODY.left, BODY.top + 13), _shortened(title, HEADING, 150), HEADING, "left", bold=True),
        Text((BODY.left, BODY.top + 7.5), _shortened(details, SMALL, BODY.width), SMALL, "left"),
    ]
    if design.failures:
        warning = say["failures"].format(count=len(design.failures))
        items.append(Text((BODY.left, BODY.top + 3.2), warning, SMALL, "left", "warning", bold=True))
    for index, text in enumerate(wrap(say["note"], SMALL, BODY.width)):
        items.append(Text((BODY.left, BODY.bottom - 4 - LEADING * index), text, SMALL, "left"))
    return items


def _shortened(text: str, height: float, width: float) -> str:
    text = printable(text)
    if text_width(text, height) <= width:
        return text
    widths = accumulate(text_width(letter, height) for letter in text)
    return text[: sum(reached <= width - text_width("…", height) for reached in widths)] + "…"
