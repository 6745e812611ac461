"""The links that hang up what a span carries."""

from dataclasses import dataclass

import numpy as np

from rcdraw_design.beams.demand import Hinges, SpanDemand, span_demand
from rcdraw_design.checking.checks import Calc
from rcdraw_design.model.forces import N
from rcdraw_design.model.frame import Interval, Load
from rcdraw_design.model.structure import Array


@dataclass(frozen=True)
class Hanger:
    """Where the links of a span hang up a beam or a column that rests on it."""

    zone: Interval
    rate: Calc
    """The mm² per mm of links that the zone needs, for the load and for the span's own shear together."""
    cot: float
    """The cot θ that `rate` relies on."""


def hangers(
    demand: SpanDemand, hinges: Hinges, depth: float, struts: tuple[Array, Array] | None = None
) -> list[Hanger]:
    """One for each load on a span of effective `depth`. Where two zones overlap, each takes its share of the other.

    `struts` has the edges of some stretches and the cot θ of each, where that is already settled.
    """
    code, profile, (first, last) = demand.context.code, demand.span.beam.profile, demand.span.faces
    loads, found = [], []
    for load in demand.span.loads:
        low, high = code.beams.hanger_zone(load.faces, profile.h)
        if min(high, last) - max(low, first) > 1 and (reaction := _reaction(demand, load)):
            loads.append((max(low, first), min(high, last), reaction))
    for start, end, _ in loads:
        force = sum(own * max(min(high, end) - max(low, start), 0.0) / (high - low) for low, high, own in loads)
        shear = float(demand.design_shear(np.linspace(start, end, 9), hinges).max())
        flattest = demand.flattest(np.array([start]), np.array([end]))[0]
        if struts:
            flattest = struts[1][(struts[0][1:] > start) & (struts[0][:-1] < end)].min(initial=flattest)
        cot = float(code.shear.flattest_angle(shear, profile.b, depth, flattest))
        found.append(Hanger((start, end), code.beams.hanger_links(force, end - start, shear, depth, cot), cot))
    return found


def _reaction(demand: SpanDemand, load: Load) -> float:
    """The largest force that a load hangs on a span. A column bears on top, so only its tension needs links."""
    context = demand.context
    if load.kind != "beam":
        return max(-float(context.forces.members[load.name].values[context.ultimate, 0, N].min()), 0.0)
    carried = span_demand(context, load.name)
    end = int(carried.span.right.name == demand.span.beam.name)
    x = np.array([carried.span.hinges[end], carried.span.end if end else carried.span.start])
    return float(np.abs(carried.analysis_shear(x)).max())
