"""Plots of the interaction domains, as PDF or SVG. They hold only symbols and names, so they serve any language."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from reportlab.graphics import renderPDF, renderSVG
from reportlab.graphics.shapes import Circle, Drawing, Group, Line, Polygon, Rect, String
from reportlab.lib.colors import HexColor

from rcdraw.calculator.case import Case
from rcdraw.output.delivery import save
from rcdraw_design.model.structure import Array
from rcdraw_design.sections import Section, axial_limits, bend, mm_domain

WIDTH, PANEL, HEAD = 595.0, 370.0, 110.0
LEFT, RIGHT, BOTTOM, TOP = 62.0, 24.0, 46.0, 10.0
"""Points: the page's width, the heights of a chart and of the heading, and the margins of a chart."""
BLACK, GREY, PALE, RED, BLUE = map(HexColor, ("#000000", "#707070", "#e2e2e2", "#b01818", "#143c8c"))
POINTS = 160


@dataclass(frozen=True, eq=False)
class Curve:
    """A closed domain in kN and kNm."""

    name: str
    x: Array
    y: Array
    colour: Any = BLUE
    dashed: bool = False


def write_plot(path: Path, case: Case, ultimate: Case | None, ratio: float) -> None:
    """`ultimate` is the same section at the limit state, to set beside a `case` by allowable stresses."""
    drawing = _drawing(case, ultimate, ratio)
    if path.suffix.lower() == ".svg":
        data = renderSVG.drawToString(drawing).encode()
    else:
        data = renderPDF.drawToString(drawing)
    save({path: data})


def _drawing(case: Case, ultimate: Case | None, ratio: float) -> Any:
    loads = case.loads
    curves = [_mn(f"MRd, {case.code.title}", case.section, case.axial_limits[1])]
    if ultimate is None:
        elastic = Section(case.profile.outline, case.bars[:, :2], case.bars[:, 2], case.law.until_yield())
        curves.append(replace(_mn("M'yd", elastic), colour=GREY, dashed=True))
    else:
        curves.append(Curve(f"{ratio:g} × MRd", curves[0].x * ratio, curves[0].y * ratio, dashed=True))
        curves.append(replace(_mn(f"MRd, {ultimate.code.title}", ultimate.section), colour=GREY))
    my = (loads.my or 0.0) / 1e6
    demand = (loads.n / 1e3, my) if loads.n or loads.my is not None else None
    charts = [_chart(curves, demand, "N [kN]", "My [kNm]")]
    tension, compression = case.axial_limits
    if loads.mz is not None and tension < loads.n < compression:
        along, across = mm_domain(case.section, loads.n, POINTS)
        contour = Curve(f"N = {loads.n / 1e3:g} kN", across / 1e6, along / 1e6)
        charts.append(_chart([contour], (loads.mz / 1e6, my), "Mz [kNm]", "My [kNm]"))
    drawing = Drawing(WIDTH, HEAD + PANEL * len(charts))
    drawing.add(Rect(0, 0, drawing.width, drawing.height, fillColor=HexColor("#ffffff"), strokeColor=None))
    for place, part in enumerate([*charts[::-1], _heading(case)]):
        part.translate(0, place * PANEL)
        drawing.add(part)
    return drawing


def _mn(name: str, section: Section, most: float = math.inf) -> Curve:
    tension, compression = map(float, axial_limits(section))
    n = np.linspace(tension, min(compression, most), POINTS)
    sagging, hogging = (bend(section, n, angle).my for angle in (0.0, math.pi))
    return Curve(name, np.r_[n, n[::-1]] / 1e3, np.r_[sagging, hogging[::-1]] / 1e6)


def _text(x: float, y: float, text: str, anchor: str = "start", size: float = 9) -> Any:
    return String(x, y, text, textAnchor=anchor, fontName="Helvetica", fontSize=size, fillColor=BLACK)


def _heading(case: Case) -> Any:
    """The names, and the section as it is calculated: +y, the left, is on the left."""
    group, outline = Group(), case.profile.outline
    group.add(_text(LEFT, HEAD - 42, f"{case.profile.label} cm", size=16))
    materials = f"{case.code.concrete.name}, {case.code.steel.name}, {case.code.title}"
    group.add(_text(LEFT, HEAD - 60, materials, size=10))
    group.add(_text(LEFT, HEAD - 75, f"As = {case.steel:.0f} mm², c = {case.edge:g} mm", size=10))
    scale = min(200 / np.ptp(outline[:, 0]), (HEAD - 26) / case.profile.h)
    origin = np.array([WIDTH - RIGHT + outline[:, 0].min() * scale, HEAD / 2 - 6])
    corners, centres = (origin + points * (-scale, scale) for points in (outline, case.bars[:, :2]))
    group.add(Polygon(corners.ravel().tolist(), fillColor=PALE, strokeColor=BLACK, strokeWidth=0.7))
    for (x, y), area in zip(centres.tolist(), case.bars[:, 2].tolist(), strict=True):
        if area:
            group.add(Circle(x, y, max(math.sqrt(area / math.pi) * scale, 1.0), fillColor=RED, strokeColor=None))
    return group


def _ticks(values: Array) -> Array:
    """Round values that reach past all of these."""
    rough = np.ptp(values) / 9
    step = min(s for s in 10 ** math.floor(math.log10(rough)) * np.array([1, 2, 5, 10]) if s >= rough)
    return step * np.arange(math.floor(values.min() / step - 0.1), math.ceil(values.max() / step + 0.1) + 1)


def _chart(curves: list[Curve], demand: tuple[float, float] | None, across: str, up: str) -> Any:
    marked = demand or (0.0, 0.0)
    xs = _ticks(np.concatenate([*(curve.x for curve in curves), [marked[0], 0.0]]))
    ys = _ticks(np.concatenate([*(curve.y for curve in curves), [marked[1], 0.0]]))
    right, top = WIDTH - RIGHT, PANEL - TOP - 16

    def place(x: Any, y: Any) -> Array:
        return np.column_stack([np.interp(x, xs[[0, -1]], (LEFT, right)), np.interp(y, ys[[0, -1]], (BOTTOM, top))])

    group = Group()
    for value, x in zip(xs, place(xs, xs)[:, 0].tolist(), strict=True):
        group.add(Line(x, BOTTOM, x, top, strokeColor=PALE if value else GREY, strokeWidth=0.5))
        group.add(_text(x, BOTTOM - 13, f"{value:g}", "middle"))
    for value, y in zip(ys, place(ys, ys)[:, 1].tolist(), strict=True):
        group.add(Line(LEFT, y, right, y, strokeColor=PALE if value else GREY, strokeWidth=0.5))
        group.add(_text(LEFT - 5, y - 3, f"{value:g}", "end"))
    group.add(Rect(LEFT, BOTTOM, right - LEFT, top - BOTTOM, fillColor=None, strokeColor=BLACK, strokeWidth=0.6))
    group.add(_text((LEFT + right) / 2, BOTTOM - 28, across, "middle", 10))
    group.add(Group(_text(0, 0, up, "middle", 10), transform=(0, 1, -1, 0, 22, (BOTTOM + top) / 2)))
    x, y = LEFT, top + 8
    for curve in curves:
        pen = {"strokeColor": curve.colour, "strokeWidth": 1.3, "strokeDashArray": [4, 2] if curve.dashed else None}
        group.add(Polygon(place(curve.x, curve.y).ravel().tolist(), fillColor=None, strokeLineJoin=1, **pen))
        group.add(Line(x, y + 3, x + 16, y + 3, **pen))
        group.add(label := _text(x + 20, y, curve.name))
        x = label.getEast() + 14
    if demand:
        for centre in (place(*demand)[0].tolist(), (x + 3, y + 3)):
            group.add(Circle(*centre, 3, fillColor=RED, strokeColor=None))
        group.add(_text(x + 10, y, f"Ed ({demand[0]:g}; {demand[1]:g})"))
    return group
