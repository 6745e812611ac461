"""Interaction domains with the demands, and the strong-column ratios."""

import math
from collections.abc import Sequence

import numpy as np

from rcdraw.report.chart import Area, Chart, extent, legend
from rcdraw.report.figure import ACCENT, BAD, DEMAND, FAINT, GREY, INK, PALE, SMALL, TINY, WIDTH, Figure
from rcdraw.report.members import bars_label
from rcdraw.report.notation import clipped, fixed, maths
from rcdraw.report.subject import Subject
from rcdraw_design.checking.checks import Check
from rcdraw_design.columns.steel import LiftSteel
from rcdraw_design.model.structure import Array
from rcdraw_design.sections import Section, mm_domain, mn_domain

SIDE, PITCH, FIRST = 38.0, 50.0, 37.0
"""Of each domain on the paper, from one to the next, and where the first begins."""
SKETCH = Area(1.0, 9.0, 21.0, 21.0)
FARTHEST = 2.0
"""A larger ratio is drawn at this one."""


def domains_plot(subject: Subject, steel: LiftSteel, end: int, check: Check) -> Figure | None:
    """The section, N against each moment, and the two moments at the axial force of the governing combination."""
    section, figure = steel.section(end), Figure(SIDE + 12)
    if not section.areas.any():
        return None
    axial, my, mz = steel.demand.actions(steel.demand.ends[end : end + 1])[..., 0]
    row = subject.project.forces.names(subject.context.ultimate).index(check.combination)
    _sketch(figure, steel, end)
    forces, moments = mn_domain(section, np.array([0.0, 1.0, 0.5, -0.5]) * math.pi, points=31)
    for index, (name, demands) in enumerate((("My", my), ("Mz", mz))):
        n, m = (np.r_[side[2 * index], sign * side[2 * index + 1, ::-1]] for side, sign in ((forces, 1), (moments, -1)))
        chart = _domain(figure, index, (m / 1e6, n / 1e3), (demands / 1e6, axial / 1e3), (f"{name} (kNm)", "N (kN)"))
        _governing(chart, demands[row] / 1e6, axial[row] / 1e3, check)
    _biaxial(figure, section, axial[row], my[row], mz[row], check)
    return figure


def _biaxial(figure: Figure, section: Section, axial: float, my: float, mz: float, check: Check) -> None:
    round_y, round_z = (side / 1e6 for side in mm_domain(section, axial, points=48))
    reach = max(np.abs([round_y, round_z]).max(), abs(my) / 1e6, abs(mz) / 1e6)
    square = np.array([-reach, reach])
    chart = _domain(figure, 2, (round_y, round_z), (square[:0], square[:0]), ("My (kNm)", "Mz (kNm)"), square)
    if check.demand.value > 0:
        along = np.array([0.0, check.capacity.value / check.demand.value / 1e6])
        figure.line(chart.at(along * my, along * mz), GREY, 0.2, dashed=True)
    _governing(chart, my / 1e6, mz / 1e6, check)
    title = f"{maths('NEd')} = {fixed(axial / 1e3)} kN"
    figure.text(chart.area.x + SIDE / 2, chart.area.y - 1.3, title, SMALL, INK, "centre")


def _domain(
    figure: Figure,
    index: int,
    outline: tuple[Array, Array],
    demands: tuple[Array, Array],
    titles: tuple[str, str],
    least: Sequence[float] | Array = (),
) -> Chart:
    area = Area(FIRST + index * PITCH, 4.5, SIDE, SIDE)
    chart = Chart(figure, area, extent(outline[0], demands[0], least), extent(outline[1], demands[1], least))
    figure.polygon(chart.at(*outline), PALE)
    for axis, title in zip((chart.x_axis, chart.y_axis), titles, strict=True):
        axis(f"{maths(title.split()[0])} {title.split()[1]}")
    figure.polygon(chart.at(*outline), stroke=ACCENT, pen=0.35)
    figure.dots(chart.at(*demands).round(1).tolist(), 0.7, DEMAND)
    chart.frame()
    return chart


def _governing(chart: Chart, x: float, y: float, check: Check) -> None:
    chart.figure.dots(chart.at(x, y).tolist(), 1.9, INK if check.passed else BAD)
    chart.figure.dots(chart.at(x, y).tolist(), 1.0, DEMAND)


def _sketch(figure: Figure, steel: LiftSteel, end: int) -> None:
    """Its y runs to the right and its z up."""
    profile, (points, diameters) = steel.demand.upright.profile, steel.bars(end)
    scale = SKETCH.across / max(profile.b, profile.h)
    centre, turn = np.array([SKETCH.x + SKETCH.across / 2, SKETCH.y + SKETCH.down / 2]), np.array([scale, -scale])
    figure.polygon(centre + profile.outline * turn, FAINT, INK, 0.25)
    own = centre + (points - steel.demand.stack.centre(steel.demand.index)) * turn
    for diameter in np.unique(diameters):
        figure.dots(own[diameters == diameter].tolist(), max(diameter * scale, 0.7))
    x, y = centre.tolist()
    figure.line([(x + 3, y), (x, y), (x, y - 3)], GREY, 0.15)
    figure.text(x + 3.4, y + 0.6, "y", TINY, GREY)
    figure.text(x, y - 3.5, "z", TINY, GREY, "centre")
    for line, text in enumerate((profile.label, *bars_label(diameters).replace("+", " +").split())):
        figure.text(x, SKETCH.y + SKETCH.down + 4 + 2.9 * line, text, SMALL, INK, "centre")


def hierarchy_plot(subject: Subject, checks: Sequence[Check]) -> Figure:
    """Every joint, storey by storey, along each axis of its column."""
    members = subject.structure.members
    used = {members[check.member].storey for check in checks}
    rows = {name: row for row, name in enumerate(s.name for s in subject.structure.storeys if s.name in used)}
    down = min(max(7.0 * len(rows), 14.0), 190.0)
    figure, ratios = Figure(down + 13), np.minimum([check.ratio for check in checks], FARTHEST)
    chart = Chart(figure, Area(18, 5, WIDTH - 20, down), extent(ratios, 1.05), (-0.5, len(rows) - 0.5))
    chart.x_axis("D/C = " + maths("Mc,d / ΣMc,Rd"))
    for name, row in rows.items():
        figure.text(16.5, float(chart.down(row)) + 0.9, clipped(name, SMALL, 16), SMALL, INK, "right")
        figure.line(chart.at(chart.x, row + 0.5), FAINT, 0.15)
    figure.line(chart.at(1.0, chart.y), BAD, 0.35, dashed=True)
    levels = np.array([rows[members[check.member].storey] for check in checks])
    along_y = np.array(["y" in check.place.split() for check in checks])
    for own, shift, colour in ((along_y, 0.17, ACCENT), (~along_y, -0.17, DEMAND)):
        figure.dots(chart.at(ratios[own], levels[own] + shift).tolist(), 1.3, colour)
    chart.frame()
    legend(figure, 18, 2.6, [(ACCENT, subject.say("along", axis="y")), (DEMAND, subject.say("along", axis="z"))])
    return figure
