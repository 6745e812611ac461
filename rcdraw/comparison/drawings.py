"""The spectra and the sections of the variants, as figures of a page."""

from collections.abc import Sequence

import numpy as np

from rcdraw.comparison.outcome import PERIODS, Earthquake, Outcome
from rcdraw.comparison.specimens import Specimen
from rcdraw.report.chart import Area, Chart, extent
from rcdraw.report.figure import ACCENT, BAD, DEMAND, FAINT, GREY, INK, SMALL, WIDTH, Figure
from rcdraw.report.notation import clipped, maths, wrapped
from rcdraw.report.stacked import keyed
from rcdraw_design.model.structure import Array

PENS = ("1f4068", "c8551b", "1c6b3a", "7b3f98", "b8901a", "2a9db5", "a3306a", "5f6670")
SCALES = (10, 15, 20, 25, 40, 50, 100, 200)
TALLEST = 42.0
LINE = 3.1


def spectra(quakes: Sequence[tuple[Outcome, Earthquake]], titles: Sequence[str]) -> Figure:
    """The elastic spectra beside the design ones, each on its own scale. Equal curves are drawn once."""
    figure, half = Figure(), WIDTH / 2
    longest = min(max(2.0, *(1.2 * period for _, quake in quakes for period in quake.periods)), PERIODS[-1])
    shown = PERIODS[longest >= PERIODS]
    alike: dict[bytes, list[tuple[Outcome, Earthquake]]] = {}
    for pair in quakes:
        alike.setdefault(np.round([pair[1].elastic, pair[1].design], 5).tobytes(), []).append(pair)
    pens = {key: PENS[index % len(PENS)] for index, key in enumerate(alike)}
    names = {
        key: f"{same[0][0].variant.number}  {same[0][0].variant.name}"
        if len(same) == 1
        else ", ".join(str(outcome.variant.number) for outcome, _ in same)
        for key, same in alike.items()
    }
    keyed(figure, [(pens[key], clipped(name, SMALL, half - 10)) for key, name in names.items()])
    top = figure.height + 5
    for side, (title, symbol) in enumerate(zip(titles, ("Se (g)", "Sd (g)"), strict=True)):
        curves = {key: (same[0][1].design if side else same[0][1].elastic)[: len(shown)] for key, same in alike.items()}
        chart = Chart(figure, Area(side * half + 13, top, half - 15, 48), (0.0, longest), extent(*curves.values()))
        figure.text(chart.area.x, top - 1.5, title, bold=True)
        chart.x_axis("T (s)")
        chart.y_axis(maths(symbol))
        for index, (key, curve) in enumerate(curves.items()):
            hidden = any(np.allclose(curve, other) for other in list(curves.values())[:index])
            figure.line(chart.at(shown, curve), pens[key], 0.45, dashed=hidden)
            periods = np.array([quake.periods for _, quake in alike[key]]).ravel()
            figure.dots(chart.at(periods, np.interp(periods, shown, curve)).tolist(), 1.5, pens[key])
        chart.frame()
    figure.height = top + 56
    return figure


def sections(cuts: Sequence[tuple[Outcome, Specimen]], failing: str) -> tuple[list[Figure], int]:
    """Rows of sections, and the one scale of them all."""
    across, down = np.max([np.ptp(_turned(cut, cut.profile.outline), axis=0) for _, cut in cuts], axis=0)
    abreast = 1 if across > 5 * down else 2 if across > 2.5 * down and across > 1200 else 4
    room = WIDTH / abreast
    scale = next((s for s in SCALES if across / s <= room - 5 and down / s <= TALLEST), SCALES[-1])
    rows = []
    for first in range(0, len(cuts), abreast):
        figure = Figure()
        for index, (outcome, cut) in enumerate(cuts[first : first + abreast]):
            x, y = room * (index + 0.5), down / scale + 1
            _section(figure, cut, np.array([x, y]), scale)
            variant, colour = outcome.variant, INK if outcome.status == "passed" else BAD
            lines = [(line, colour, True) for line in wrapped(f"{variant.number}  {variant.name}", SMALL, room - 3)[:3]]
            lines += [(failing, BAD, True)] * (outcome.status != "passed")
            for text in (f"{cut.member}  {cut.profile.label}", " / ".join(cut.bar_labels), cut.link_label):
                lines += [(line, INK, False) for line in wrapped(text, SMALL, room - 3)]
            for number, (line, ink, bold) in enumerate(lines, start=1):
                figure.text(x, y + 1 + LINE * number, line, SMALL, ink, "centre", bold)
            figure.height = max(figure.height, y + 2.5 + LINE * len(lines))
        rows.append(figure)
    return rows, scale


def _turned(cut: Specimen, points: Array) -> Array:
    """To the right and down the page. A long section lies on its side."""
    return points[:, ::-1] if cut.profile.h > 3.5 * cut.profile.b and cut.profile.h > 1000 else points * [1, -1]


def _section(figure: Figure, cut: Specimen, foot: Array, scale: float) -> None:
    outline = _turned(cut, cut.profile.outline)
    origin = foot - np.array([(outline[:, 0].min() + outline[:, 0].max()) / 2, outline[:, 1].max()]) / scale
    figure.polygon(origin + outline / scale, FAINT, GREY, 0.25)
    for link in cut.links:
        figure.line(origin + _turned(cut, link) / scale, DEMAND, round(max(6 / scale, 0.15), 2))
    for size in np.unique(cut.bars[:, 2]):
        points = origin + _turned(cut, cut.bars[cut.bars[:, 2] == size, :2]) / scale
        figure.dots(points.tolist(), max(size / scale, 0.5), ACCENT)
