"""The envelopes of a wall against its height."""

import numpy as np

from rcdraw.report.beam_plots import SHADE
from rcdraw.report.chart import Area, Chart, extent, legend
from rcdraw.report.figure import ACCENT, DEMAND, GREY, INK, RULE, SMALL, TINY, Figure
from rcdraw.report.notation import clipped, maths
from rcdraw.report.plans import claim
from rcdraw.report.subject import Subject
from rcdraw.sheets.style import level_text
from rcdraw_design.model.frame import Stack
from rcdraw_design.walls.envelopes import Envelope, Envelopes

LEFT, ACROSS, APART = 25.0, 70.0, 9.0
CURVES = {"analysis": (GREY, 0.25), "design": (DEMAND, 0.3), "resistance": (ACCENT, 0.45)}


def envelope_plot(subject: Subject, stack: Stack, found: Envelopes) -> Figure:
    down = float(np.clip(12 * len(stack.lifts), 45, 110))
    figure, area = Figure(down + 13), Area(LEFT, 6, ACROSS, down)
    moments = _chart(figure, area, stack, found.moment, 1e6, "|M| (kNm)")
    shears = _chart(figure, area._replace(x=LEFT + ACROSS + APART), stack, found.shear, 1e3, "|V| (kN)")
    if found.critical_height:
        for chart in (moments, shears):
            figure.line(line := chart.at(chart.x, chart.y[0] + found.critical_height), INK, 0.2, dashed=True)
        figure.text(LEFT + ACROSS + APART / 2, line[0, 1] + 0.7, maths("hcr"), SMALL, INK, "centre")
    taken: list[Area] = []
    for name, level in (("", moments.y[0]), *((upright.storey, upright.top) for upright in stack.members)):
        if claim(Area(0, y := float(moments.down(level)), LEFT, 2), taken):
            figure.text(LEFT - 1.5, y + 0.8, f"{clipped(name, TINY, 13)}  {level_text(level)}", TINY, GREY, "right")
    legend(figure, LEFT, 3.2, [(colour, subject.say(f"plot.{key}")) for key, (colour, _) in CURVES.items()])
    return figure


def _chart(figure: Figure, area: Area, stack: Stack, envelope: Envelope, unit: float, title: str) -> Chart:
    levels, sides = envelope.levels, np.maximum([envelope.analysis, envelope.design, envelope.resistance], 0) / unit
    chart = Chart(figure, area, extent(sides), (stack.members[0].bottom, stack.members[-1].top))
    figure.polygon(chart.at(np.r_[0, sides[1], 0], np.r_[levels[0], levels, levels[-1]]), SHADE)
    chart.x_axis(title)
    for upright in stack.members:
        figure.line(chart.at(chart.x, upright.top), RULE, 0.12)
    for values, (colour, pen) in zip(sides, CURVES.values(), strict=True):
        figure.line(chart.at(values, levels), colour, pen)
    chart.frame()
    return chart
