"""Chooses the hoops of one storey of a column, once its main bars are in place."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from rcdraw_design.checking.checks import TOLERANCE, ratios
from rcdraw_design.choosing.spacing import Zoning, lap_pitch, zoning
from rcdraw_design.columns.links import Condition, LinkDemand
from rcdraw_design.model.placed import LinkSet, Mask
from rcdraw_design.model.structure import Array

COMFORTABLE_PITCH = 100.0
"""Where thin hoops need be no closer than this, thicker ones would save nothing."""


def choose_links(links: LinkDemand, kinds: Sequence[LinkSet]) -> tuple[int, Zoning]:
    """Which of the `kinds`, and at what pitches."""
    steel, demand = links.steel, links.steel.demand
    ends = [*demand.zones.values(), *((lap.start, lap.end) for lap in steel.laps)]
    edges = np.unique(np.clip(np.ravel(ends), *demand.bounds))
    middles, options = (edges[1:] + edges[:-1]) / 2, []
    pitches = np.array(demand.context.code.basis.link_pitches, dtype=float)
    for index, kind in enumerate(kinds):
        allowed, unmet, shear = np.full(len(middles), np.inf), 0, _fitting(links.shear(kind, pitches), pitches)
        for zone, (low, high) in demand.zones.items():
            detailing = partial(_fitting, links.detailing(zone, kind, pitches), pitches)
            own = steel.memo.recall(("pitches", zone, kind), detailing)
            found = own, shear, _fitting(links.confinement(zone, kind, pitches), pitches)
            fits = found[0][0] & found[1][0] & found[2][0]
            allowed[(middles > low) & (middles < high)] = pitches[fits].max(initial=pitches[0])
            unmet += sum(failing for _, failing in found)
        for lap in steel.laps:
            inside = (middles > lap.start) & (middles < lap.end)
            allowed[inside] = np.minimum(
                allowed[inside], lap_pitch(demand.context.code, steel.placed, lap, kind.diameter)
            )
        zones = zoning(edges, allowed, kind, demand.context.code.basis)
        options.append((unmet, zones.cost, index, zones))
        if not unmet and min(zones.pitches) >= COMFORTABLE_PITCH:
            break
    *_, index, zones = min(options, key=lambda option: option[:3])
    return index, zones


def _fitting(conditions: Iterable[Condition], pitches: Array) -> tuple[Mask, int]:
    """The pitches that meet every rule that can be met, and how many cannot."""
    fits, unmet = np.ones(len(pitches), dtype=bool), 0
    for rule, needed, given, *_ in conditions:
        if needed and given:
            passing = np.atleast_1d(ratios(needed.value, given.value) <= 1 + TOLERANCE)
            # Closer links steepen the struts and strengthen them, so the closest pitch is the best for every rule.
            unmet += not passing[0]
            if passing[0] or rule in ("column.shear.steel", "column.confinement", "column.hoop_ratio"):
                fits &= passing
    return fits, unmet
