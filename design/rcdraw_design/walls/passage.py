"""How well the edges of a wall let in the bars of the beams that meet its face."""

import numpy as np

from rcdraw_design.columns.layout import view_from
from rcdraw_design.columns.passage import lane_bounds, lost_lanes
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.pattern import MIRROR, Edge

BAR, LANES = 18.0, 3
"""The bars of the edge, and the lanes of a beam, that a pattern is tried with."""


def hindrance(demand: WallDemand, lifts: range, edge: Edge) -> float:
    """About the lanes that are lost by the beam that fares worst."""
    frame, stack, entries = demand.context.frame, demand.stack, set()
    for index in lifts:
        for arm in stack.lifts[index].arms:
            line = frame.spans[arm.beam.name][0]
            if abs((view := view_from(line, stack, index)).across[1]) > 0.999:
                bounds = lane_bounds(line.spans[arm.span].offset - view.centre, arm.beam.profile.b, edge.cover)
                entries.add((view.across, bounds, line.hooks_at(arm.span + arm.end)))
    points, lost = np.vstack([edge.points(BAR), edge.points(BAR) * MIRROR]), [0.0]
    for across, bounds, hooked in entries:
        bars = [(y - BAR / 2, y + BAR / 2) for y in (points @ across).tolist()]
        lost.append(lost_lanes([*bars, *edge.keepouts(across, edge.link, hooked)], bounds, LANES))
    return max(lost)
