"""Moments and shears along a beam line, against what its bars resist."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from rcdraw.report.chart import Area, Chart, extent, legend
from rcdraw.report.figure import ACCENT, BAD, DEMAND, GREY, INK, TINY, WIDTH, Figure
from rcdraw.report.members import bars_label
from rcdraw.report.notation import clipped, width
from rcdraw.report.plans import claim
from rcdraw.report.subject import Subject
from rcdraw_design.beams.check_bending import check_bending
from rcdraw_design.beams.check_shear import check_links
from rcdraw_design.beams.demand import BOTTOM, FACES, TOP
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.checks import Calc, Ledger
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import gaps
from rcdraw_design.model.structure import Array

LEFT = 12.0
SHADE, SUPPORT = "f6d9c6", "d9dce0"
MOMENTS, SHEARS = Area(LEFT, 8.0, WIDTH - LEFT, 35.0), Area(LEFT, 45.0, WIDTH - LEFT, 19.0)
END_SUPPORT = 600.0
"""No more than this is shown of a wall at the end of a line."""
STRIP = 5.8
"""The height of the two rows in which the stirrup zones are named."""


@dataclass(frozen=True, eq=False)
class Curve:
    """Along the line, in kN and kNm."""

    x: Array
    demand: Array
    capacity: Array


class _Recorder(Ledger):
    """Keeps both sides of each comparison at every station, so that a plot shows just what was checked."""

    def __init__(self) -> None:
        super().__init__("")
        self.sides: dict[str, list[tuple[str, Array, Array, Array]]] = defaultdict(list)

    def require(self, rule: str, demand: Calc | None, capacity: Calc | None, unit: str = "", **options: Any) -> None:
        if demand and capacity and isinstance(at := options.get("at"), np.ndarray) and at.ndim and at.size:
            most, least = (np.broadcast_arrays(np.atleast_2d(side.value), at)[0] for side in (demand, capacity))
            self.sides[f"{rule} {unit}"].append((options.get("place", ""), at, most.max(0), least.min(0)))


def curves(steel: SpanSteel) -> tuple[list[Curve], Curve | None]:
    """The moment on the bottom and on the top face, and the shear."""
    recorder, span = _Recorder(), steel.demand.span
    check_bending(recorder, steel, check_links(recorder, steel))
    moments, local = np.zeros((2, len(steel.x))), span.local(steel.x)
    for place, at, demand, _ in recorder.sides["beam.bending Nmm"]:
        moments[int(FACES[TOP] in place.split()), np.isin(local, at)] = demand
    faces = [
        Curve(steel.x, moments[face] / 1e6, np.maximum(steel.resistances[face], 0) / 1e6) for face in (BOTTOM, TOP)
    ]
    shears = [*recorder.sides["beam.shear.steel N"], *recorder.sides["beam.shear.strut N"]]
    if not shears:
        return faces, None
    _, places, demands, capacities = zip(
        *(side for side in shears if np.array_equal(side[1], shears[0][1])), strict=True
    )
    x = span.end - places[0] if span.flipped else span.start + places[0]
    return faces, Curve(x, np.max(demands, axis=0) / 1e3, np.min(capacities, axis=0) / 1e3)


def line_plot(subject: Subject, steels: Sequence[SpanSteel]) -> Figure:
    spans, found = [steel.demand.span for steel in steels], [curves(steel) for steel in steels]
    figure = Figure(SHEARS.y + SHEARS.down + STRIP)
    (first, start), (end, last) = spans[0].left.faces, spans[-1].right.faces
    along = max(first, start - END_SUPPORT), min(last, end + END_SUPPORT)
    signed = [
        sign * side
        for faces, _ in found
        for sign, c in zip((1, -1), faces, strict=True)
        for side in (c.demand, c.capacity)
    ]
    low, high = extent(*signed, margin=0.12)
    moments = Chart(figure, MOMENTS, along, (high, low))
    shears = Chart(figure, SHEARS, along, extent(*(side for _, c in found if c for side in (c.demand, c.capacity))))
    moments.y_axis("M (kNm)")
    shears.y_axis("|V| (kN)")
    _supports(figure, steels, moments)
    labels: list[Area] = []
    for steel, (faces, shear) in zip(steels, found, strict=True):
        for face, curve in enumerate(faces):
            _curve(moments, curve, -1 if face else 1)
        _bars(moments, steel, faces, labels)
        if shear:
            _curve(shears, shear, 1)
        _zones(shears, steel, labels)
    moments.frame()
    shears.frame()
    keys = [(DEMAND, subject.say("plot.demand")), (ACCENT, subject.say("plot.resistance"))]
    legend(figure, LEFT, 2.2, keys)
    return figure


def _supports(figure: Figure, steels: Sequence[SpanSteel], chart: Chart) -> None:
    for span in (steel.demand.span for steel in steels):
        for support in (span.left, span.right):
            start, end = chart.across(np.clip(support.faces, *chart.x)).tolist()
            for area in (MOMENTS, SHEARS):
                figure.box(start, area.y, end - start, area.down, SUPPORT)
        start, end = chart.across(span.faces).tolist()
        names = f"{span.beam.name}  (l = {(span.faces[1] - span.faces[0]) / 1000:.2f} m)", span.beam.name
        if end - start > 6:
            name = next(
                (name for name in names if width(name, TINY) < end - start), clipped(names[1], TINY, end - start)
            )
            figure.text((start + end) / 2, MOMENTS.y - 1.2, name, TINY, INK, "centre")


def _curve(chart: Chart, curve: Curve, sign: int) -> None:
    chart.fill(curve.x, sign * curve.demand, SHADE, DEMAND)
    chart.figure.line(chart.at(curve.x, sign * curve.capacity), ACCENT, 0.4)
    if (beyond := curve.demand > curve.capacity * (1 + 1e-6)).any():
        chart.figure.dots(chart.at(curve.x[beyond], sign * curve.demand[beyond]).tolist(), 1.1, BAD)


def _bars(chart: Chart, steel: SpanSteel, faces: Sequence[Curve], taken: list[Area]) -> None:
    """The bars of each face at the two ends and in the middle, outside the line of their resistance."""
    x, middle = chart.across(steel.x), int(np.searchsorted(steel.x, steel.x[[0, -1]].mean()))
    for face, curve in enumerate(faces):
        counted = steel.on_face[face] & (steel.anchored_areas > 0)
        names = [bars_label(steel.placed.diameters[counted[station]]) for station in (0, middle, -1)]
        for station, shift, name in zip((0, middle, -1), (0.0, 0.5, 1.0), names, strict=True):
            long = width(name, TINY)
            left = x[station] - shift * long + 0.6 * (1 - 2 * shift)
            if (station != middle and name == names[1]) or long > x[-1] - x[0]:
                continue
            under = np.linspace(left - 0.5, left + long + 0.5, 24)
            peak = np.interp(under, x, np.maximum(curve.capacity, curve.demand)).max()
            y = float(chart.down(-peak)) - 0.9 if face else float(chart.down(peak)) + 2.4
            if claim(Area(left, y - 1.6, long, 1.6), taken):
                chart.figure.text(left, y, name, TINY, ACCENT)


def stirrup_zones(steel: SpanSteel) -> Iterator[tuple[float, float, str]]:
    """Stretches of equal stirrups at an equal pitch. A lone gap that makes up a length is left out."""
    links = steel.placed.links.between(*steel.demand.span.faces)
    kinds = [(kind.diameter, round(kind.core.legs(1) / bar_area(kind.diameter))) for kind in links.sets[1:]]
    first = 0
    for (pitch, (diameter, legs)), same in groupby(zip(gaps(links.x).round().tolist(), kinds, strict=True)):
        last = first + len(list(same))
        if last - first > 1:
            yield links.x[first], links.x[last], f"Ø{diameter:g}/{pitch / 10:g}" + (f"({legs})" if legs != 2 else "")
        first = last


def _zones(chart: Chart, steel: SpanSteel, taken: list[Area]) -> None:
    figure, top = chart.figure, SHEARS.y + SHEARS.down
    for index, (start, end, name) in enumerate(stirrup_zones(steel)):
        left, right = chart.across([start, end]).tolist()
        figure.line([(left, top + 0.3), (left, top + 1.2), (right, top + 1.2), (right, top + 0.3)], GREY, 0.15)
        long = width(name, TINY)
        for row in (index % 2 * (long > right - left), 1, 0):
            spot = Area(min((left + right - long) / 2, WIDTH - long), top + 1.9 + 2.4 * row, long, 1.6)
            if claim(spot, taken):
                figure.text(spot.x, spot.y + 1.6, name, TINY, ACCENT)
                break
