"""The stirrups of a beam line."""

from collections.abc import Sequence

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.detailing.links import Variant, beam_variants
from rcdraw.detailing.site import Site
from rcdraw.detailing.threading import Thread
from rcdraw_design.beams.demand import SpanDemand
from rcdraw_design.beams.layout import LineLayout, Stirrup
from rcdraw_design.beams.links import choose_links, needs_links
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.choosing.spacing import Zoning
from rcdraw_design.choosing.zones import END_ZONE, pinned_zones

FIRST = 50.0
"""From the face of a support to the first stirrup."""


def stirrups(layout: LineLayout, steels: list[SpanSteel], site: Site) -> list[Bars]:
    return [bars for pair in zip(steels, layout.stirrups, strict=True) for bars in _span(layout, *pair, site)]


def span_links(layout: LineLayout, steel: SpanSteel, stirrup: Stirrup) -> tuple[int, Zoning] | None:
    """The diameter and the zones; None for a span that goes without."""
    demand, (start, end) = steel.demand, steel.demand.span.faces
    pin = demand.context.pins.span(demand.span.beam.name).stirrups
    if not (pin or needs_links(steel)):
        return None
    sizes = [link for link in sorted(demand.context.code.basis.link_diameters) if link <= layout.link]
    sizes = [pin.diameter] if pin else sizes or [layout.link]
    choice, zones = choose_links(steel, [beam_variants(stirrup, link, True)[0].kind for link in sizes])
    usual = min(demand.context.code.beams.critical_length(demand.span.beam.profile.h) or END_ZONE, (end - start) / 2)
    return sizes[choice], pinned_zones(pin, zones, (start, end), usual)


def set_backs(demand: SpanDemand, zones: Zoning) -> list[float]:
    """From each end of the clear span to its first stirrup."""
    tip, ends = demand.context.code.basis.cover + 2 * FIRST, zip(demand.supports, zones.pitches[::2], strict=True)
    return [tip if support.kind == "free" else min(FIRST, pitch) for support, pitch in ends]


def _span(layout: LineLayout, steel: SpanSteel, stirrup: Stirrup, site: Site) -> list[Bars]:
    if not (links := span_links(layout, steel, stirrup)):
        return []
    (link, zones), demand = links, steel.demand
    (start, end), (left, right), variants = (
        demand.span.faces,
        set_backs(demand, zones),
        beam_variants(stirrup, link, True),
    )
    thread = Thread.of(site, layout.line, variants, (start + max(left - 40, 10), end - max(right - 40, 10)))
    bars = thread.lay(thread.between(start + left, end - right).zoned(zones))
    for side, support in enumerate(demand.supports):
        if demand.truss.twisted and support.kind == "bearing" and not support.built_in:
            bars += _over_bearing(demand, side, variants, zones.pitches[-side], site)
    return bars


def _over_bearing(demand: SpanDemand, side: int, variants: Sequence[Variant], pitch: float, site: Site) -> list[Bars]:
    """The tube of a twisted span goes on over a bearing: to its middle, or up to the hooks at the end of the line."""
    faces, sense = demand.supports[side].faces, 1 if side else -1
    reach = faces[1] - faces[0] - demand.context.code.basis.cover - 2 * FIRST
    reach = reach if demand.terminal(side) else (faces[1] - faces[0]) / 2 - FIRST / 2
    if reach < FIRST / 2:
        return []
    low, high = sorted((faces[1 - side], faces[1 - side] + sense * reach))
    thread, places = Thread.of(site, demand.line, variants, (low, high)), list[float]()
    for depth in np.arange(max(pitch - FIRST, FIRST / 2), reach, max(pitch, 2 * thread.closest)):
        misses = np.abs(thread.free - faces[1 - side] - sense * depth)
        if misses.min(initial=np.inf) <= pitch / 5:
            places.append(float(thread.free[misses.argmin()]))
    return thread.lay(sorted(places)) if places else []
