"""Builds the cage in the order in which its bars have least freedom: straights, hooks, closures, then links."""

from collections.abc import Collection

from rcdraw.cage.model import Cage
from rcdraw.cage.solids import solids
from rcdraw.cage.survey import survey
from rcdraw.detailing import beam_bars
from rcdraw.detailing.beam_links import stirrups
from rcdraw.detailing.bending import gathered
from rcdraw.detailing.column_bars import StackBars
from rcdraw.detailing.column_links import StackLinks
from rcdraw.detailing.site import Site
from rcdraw.detailing.walls import WallBars, WallLinks
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.context import Context
from rcdraw_design.designer import Layout

STUB_HOOPS_ABOVE = 250.0
"""From the bottom of a stub to its lowest hoop, which clears the feet of the starters."""


def assemble(context: Context, layout: Layout, first: Collection[str] = ()) -> Cage:
    frame = context.frame
    site = Site(frame.assemblies)
    uprights: dict[str, StackBars | WallBars] = {name: WallBars(wall) for name, wall in layout.walls.items()}
    hoops: dict[str, StackLinks | WallLinks] = {name: WallLinks(wall) for name, wall in layout.walls.items()}
    for name, column in layout.stacks.items():
        lifts = lift_demands(context, column.stack)
        uprights[name], hoops[name] = StackBars(column, lifts), StackLinks(column, lifts)
    shadows = {u.name: hoops[stack.name].shadow(i) for stack in frame.stacks for i, u in enumerate(stack.members)}
    footings = {name: bars.footing for name, bars in uprights.items() if bars.layout.stack.carrier is None}

    for name, bars in uprights.items():
        site.reserve(name, bars.draft())
    beam_bars.place_main_bars(layout.lines, site, shadows, first)
    for name, bars in uprights.items():
        site.put(name, bars.bars(site, shadows))

    steels = {}
    for name, line in layout.lines.items():
        placed = survey(line.line, site.bars[name])
        steels[name] = [SpanSteel(demand, placed) for demand in line.demands]
    hinges = {steel.demand.span.beam.name: steel.hinges for spans in steels.values() for steel in spans}
    for name, links in hoops.items():
        stub = footings[name][0] - STUB_HOOPS_ABOVE if name in footings else 0.0
        site.add(name, gathered(links.bars(site, hinges, stub)))
    for name, line in layout.lines.items():
        site.add(name, gathered(stirrups(line, steels[name], site)))
    return Cage(tuple(group for groups in site.bars.values() for group in groups), solids(frame, footings))
