"""Builds the cage in the order in which its bars have least freedom: straights, hooks, closures, then links."""

from collections.abc import Callable, Collection, Hashable
from functools import partial
from typing import Any, TypeVar

from rcdraw.cage.model import Bars, Cage, fingerprint
from rcdraw.cage.solids import solids
from rcdraw.cage.survey import survey
from rcdraw.detailing import beam_bars
from rcdraw.detailing.beam_links import stirrups
from rcdraw.detailing.bending import gathered
from rcdraw.detailing.column_bars import StackBars
from rcdraw.detailing.column_links import StackLinks
from rcdraw.detailing.rods import Rods
from rcdraw.detailing.site import Site
from rcdraw.detailing.walls import WallBars, WallLinks
from rcdraw_design.beams.layout import LineLayout
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.choosing.designer import Layout
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.columns.layout import StackLayout
from rcdraw_design.model.context import Context
from rcdraw_design.progress import tracked
from rcdraw_design.walls.layout import WallLayout

T = TypeVar("T")

STUB_HOOPS_ABOVE = 250.0
"""From the bottom of a stub to its lowest hoop, which clears the feet of the starters."""


class Assembler:
    """It remembers its work, so that a later layout costs only what has changed."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self._last: dict[Hashable, tuple[object, Any]] = {}

    def _once(self, job: Hashable, inputs: object, work: Callable[[], T]) -> T:
        if job not in self._last or self._last[job][0] != inputs:
            self._last[job] = inputs, work()
        result: T = self._last[job][1]
        return result

    def assemble(self, layout: Layout, first: Collection[str] = ()) -> Cage:
        """`first` names the columns whose joints have the first choice of hooks."""
        frame, site = self.context.frame, Site(self.context.frame.assemblies)
        chosen: dict[str, WallLayout | StackLayout] = {**layout.walls, **layout.stacks}
        uprights = {name: self._once(name, own, partial(self._upright, own)) for name, own in chosen.items()}
        shadows = {name: shadow for *_, own in uprights.values() for name, shadow in own.items()}
        footings = {name: bars.footing for name, (bars, *_) in uprights.items() if chosen[name].stack.carrier is None}

        for name, (bars, *_) in uprights.items():
            site.reserve(name, bars.draft())
        beam_bars.place_main_bars(layout.lines, site, shadows, first)
        for name in tracked(uprights, "Closing columns"):
            bars = uprights[name][0]
            site.put(name, self._once((name, "bars"), (bars, site.around(name)), partial(bars.bars, site, shadows)))

        hinges = {name: pair for line in layout.lines.values() for name, pair in line.hinges.items()}
        for name in tracked(uprights, "Threading hoops"):
            links, stub = uprights[name][1], footings[name][0] - STUB_HOOPS_ABOVE if name in footings else 0.0
            beams = [hinges[arm.beam.name] for lift in chosen[name].stack.lifts for arm in lift.arms]
            inputs = links, beams, fingerprint(site.bars[name]), site.around(name)
            site.add(name, gathered(self._once((name, "links"), inputs, partial(links.bars, site, hinges, stub))))
        for name in tracked(layout.lines, "Threading stirrups"):
            around = layout.lines[name], fingerprint(site.bars[name]), site.around(name)
            site.add(name, self._once((name, "links"), around, partial(_stirrups, layout.lines[name], site)))
        concrete = self._once(None, footings, partial(solids, frame, footings))
        return Cage(tuple(group for groups in site.bars.values() for group in groups), concrete)

    def _upright(
        self, layout: WallLayout | StackLayout
    ) -> tuple[WallBars | StackBars, WallLinks | StackLinks, dict[str, Rods]]:
        """What makes its bars and its links, and the shadows of the links in its joints."""
        if isinstance(layout, WallLayout):
            bars: WallBars | StackBars = WallBars(layout)
            links: WallLinks | StackLinks = WallLinks(layout)
        else:
            lifts = lift_demands(self.context, layout.stack)
            bars, links = StackBars(layout, lifts), StackLinks(layout, lifts)
        return bars, links, {upright.name: links.shadow(index) for index, upright in enumerate(layout.stack.members)}


def _stirrups(layout: LineLayout, site: Site) -> list[Bars]:
    placed = survey(layout.line, site.bars[layout.line.name])
    return gathered(stirrups(layout, [SpanSteel(demand, placed) for demand in layout.demands], site))
