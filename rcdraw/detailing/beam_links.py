"""The stirrups of a beam line."""

from rcdraw.cage.model import Bars
from rcdraw.detailing.links import beam_variants
from rcdraw.detailing.site import Site
from rcdraw.detailing.threading import Thread
from rcdraw_design.beams.layout import LineLayout, Stirrup
from rcdraw_design.beams.links import choose_links, needs_links
from rcdraw_design.beams.steel import SpanSteel

FIRST = 50.0
"""From the face of a support to the first stirrup."""


def stirrups(layout: LineLayout, steels: list[SpanSteel], site: Site) -> list[Bars]:
    return [bars for pair in zip(steels, layout.stirrups, strict=True) for bars in _span(layout, *pair, site)]


def _span(layout: LineLayout, steel: SpanSteel, stirrup: Stirrup, site: Site) -> list[Bars]:
    if not needs_links(steel):
        return []
    demand, basis = steel.demand, steel.demand.context.code.basis
    options = [beam_variants(stirrup, link, True) for link in sorted(basis.link_diameters) if link <= layout.link]
    choice, zones = choose_links(steel, [variants[0].kind for variants in options])
    start, end = demand.span.faces
    left, right = (FIRST if support.kind != "free" else basis.cover + 2 * FIRST for support in demand.supports)
    thread = Thread.of(site, layout.line, options[choice], (start + left - 40, end - right + 40))
    return thread.lay(thread.between(start + left, end - right).zoned(zones))
