"""The bars of one span, section by section."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw_design.anchorage import developed
from rcdraw_design.beams.demand import Hinge, Hinges, SpanDemand
from rcdraw_design.placed import Cut, Mask, Placed
from rcdraw_design.sections import Section, bend
from rcdraw_design.structure import Array, Indices

SAGGING_AND_HOGGING = np.array([[0.0], [np.pi]])
NOISE = 1e3
"""Nmm that the solver may leave on a section with no resistance."""
FACE_BAND = 0.4
"""Bars within this part of the depth from a face belong to it; those between are web bars."""


@dataclass(frozen=True, eq=False)
class SpanSteel:
    """Arrays are indexed by face, station and bar, as far as they have them."""

    demand: SpanDemand
    placed: Placed

    @cached_property
    def x(self) -> Array:
        """The stations of the demand, and those where a bar begins to count or a lap begins or ends."""
        bond, placed = self.demand.context.code.bond, self.placed
        reach = (bond.least_anchorage(placed.diameters)[:, None, None] / [1.0, bond.poor] - 1) * [[1], [-1]]
        events = [(placed.extents[..., None] + reach).ravel(), *((lap.start, lap.end) for lap in placed.laps)]
        x = np.concatenate(events).round()
        start, end = self.demand.sections
        return np.union1d(self.demand.stations, x[(x > start) & (x < end)])

    @cached_property
    def cut(self) -> Cut:
        return self.placed.cut(self.x)

    @cached_property
    def depths(self) -> Array:
        """Of each bar, from the face opposite to each face."""
        beam, levels = self.demand.span.beam, self.cut.points[..., 1]
        return np.stack([beam.top - levels, levels - beam.bottom])

    @cached_property
    def on_face(self) -> Mask:
        return self.cut.present & (self.depths > (1 - FACE_BAND) * self.demand.span.beam.profile.h)

    @cached_property
    def areas(self) -> Array:
        return (self.cut.areas * self.on_face).sum(axis=-1)

    @cached_property
    def effective_depths(self) -> Array:
        moments = (self.cut.areas * self.on_face * self.depths).sum(axis=-1)
        bare = (1 - FACE_BAND) * self.demand.span.beam.profile.h
        return np.where(self.areas > 0, moments / np.maximum(self.areas, 1e-9), bare)

    @property
    def depth(self) -> float:
        """The least effective depth of the span, which the rules for shear use."""
        return float(self.effective_depths.min())

    @property
    def thinnest(self) -> float:
        return float(self.placed.diameters[self.on_face.any(axis=(0, 1))].min(initial=40.0))

    @cached_property
    def anchored_areas(self) -> Array:
        return self.cut.areas * developed(self.demand.context.code, self.placed, self.x, self.demand.pour)

    def section(self, areas: Array, stations: Indices) -> Section:
        """The slab keeps the neutral axis level, so only the heights of the bars matter."""
        beam, used = self.demand.span.beam, areas[stations].any(axis=0)
        areas, levels = areas[stations][:, used], self.cut.points[stations][:, used, 1]
        if not used.any():
            areas = levels = np.zeros((len(stations), 1))
        heights = (levels - (beam.top + beam.bottom) / 2) * (areas > 0)
        rows = np.unique(heights[areas > 0].round(6))
        if 0 < len(rows) < areas.shape[1]:
            # Bars at one height are one bar to the solver.
            areas = (areas[:, None] @ (heights.round(6)[..., None] == rows))[:, 0]
            heights = np.broadcast_to(rows, areas.shape)
        bars = np.stack([np.zeros_like(heights), heights], axis=-1)
        return Section(beam.profile.outline, bars, areas, self.demand.context.code.beam_law(beam.profile))

    @cached_property
    def resistances(self) -> Array:
        """MRd under the least favourable axial force, each distinct section solved once.

        It is negative in both senses where the section cannot carry that force without the help of a moment.
        """
        key = np.hstack([self.anchored_areas, self.cut.points[..., 1] * self.cut.present])
        changes = np.concatenate([[True], (np.diff(key, axis=0) != 0).any(axis=1)])
        section = self.section(self.anchored_areas, np.flatnonzero(changes))
        moments = np.min([bend(section, n, SAGGING_AND_HOGGING).moment for n in set(self.demand.axial)], axis=0)
        lesser = moments.min(axis=0)
        return np.where(lesser < -NOISE, lesser, np.maximum(moments, 0.0))[:, np.cumsum(changes) - 1]

    @cached_property
    def hinges(self) -> Hinges:
        ends = np.array([0, len(self.x) - 1])
        beam, section = self.demand.span.beam, self.section(self.cut.areas, ends)
        slab = np.array([[self.demand.slab_steel(end)] for end in (0, 1)])
        if beam.profile.flange:
            in_slab = np.full((2, 1, 2), [0.0, (beam.profile.h - beam.profile.flange.depth) / 2])
            bars, areas = np.hstack([section.bars, in_slab]), np.hstack([section.areas, slab])
            section = Section(section.outline, bars, areas, section.law)
        moments = bend(section, self.demand.axial[1], SAGGING_AND_HOGGING).moment
        outermost = (self.depths * self.on_face)[:, ends].max(axis=-1, initial=0.0)
        first, last = (
            Hinge(
                (float(moments[0, end]), float(moments[1, end])),
                (float(self.areas[0, ends[end]]), float(self.areas[1, ends[end]] + slab[end, 0])),
                (beam.top - float(outermost[0, end]), beam.bottom + float(outermost[1, end])),
            )
            for end in (0, 1)
        )
        return first, last
