"""The bars of one span, section by section."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rcdraw_design.anchorage import developed
from rcdraw_design.beams.demand import Hinge, Hinges, SpanDemand
from rcdraw_design.codes.ntc2018.torsion import Tube
from rcdraw_design.placed import Cut, Mask, Placed
from rcdraw_design.sections import Section, bend
from rcdraw_design.structure import Array, Indices

SAGGING_AND_HOGGING = np.array([[0.0], [np.pi]])
NOISE = 1e3
"""Nmm that the solver may leave on a section with no resistance."""
FACE_BAND, FACE_DEPTH = 0.4, 160.0
"""Bars belong to a face within this part of the depth from it, and this far inside the cover. The rest are web bars."""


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
        height, cover = self.demand.span.beam.profile.h, self.demand.context.code.basis.cover
        return self.cut.present & (self.depths > height - min(FACE_BAND * height, cover + FACE_DEPTH))

    @cached_property
    def in_web(self) -> Mask:
        return self.cut.present & ~(self.on_face[0] | self.on_face[1])

    @cached_property
    def side_bars(self) -> Mask:
        """The web bars that go the whole way, unlike those that a shallower neighbour anchors in this span."""
        reaching = self.placed.extents * [-1, 1] >= np.multiply(self.demand.sections, [-1, 1])
        return self.in_web & (reaching | self.placed.lapped).all(axis=1)

    @cached_property
    def tube(self) -> Tube:
        """Of the part of the section that has the same depth of concrete outside its bars on all four sides."""
        span, truss, bars = self.demand.span, self.demand.truss, self.cut.present[..., None]
        offsets = self.cut.points - (span.offset, (span.beam.top + span.beam.bottom) / 2)
        reaches = (np.stack([offsets, -offsets]) * bars).max(axis=2, initial=0.0).min(axis=1)
        if reaches.sum(axis=0).min() <= 0:
            return truss.tube
        edge = max(float((np.array([truss.profile.b, truss.profile.h]) / 2 - reaches).min()), 1.0)
        b, h = (reaches.sum(axis=0) + 2 * edge).tolist()
        return truss.code.torsion.tube(replace(truss.profile, b=b, h=h, flange=None), edge)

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
        moments = self._bending(self.anchored_areas, np.flatnonzero(changes))
        if self.demand.rib:
            # No stirrup ties its compressed bars.
            alone = [self._bending(self.anchored_areas * on_face, np.flatnonzero(changes)) for on_face in self.on_face]
            moments = np.minimum(moments, np.maximum([alone[0][0], alone[1][1]], 0.0))
        lesser = moments.min(axis=0)
        return np.where(lesser < -NOISE, lesser, np.maximum(moments, 0.0))[:, np.cumsum(changes) - 1]

    def _bending(self, areas: Array, stations: Indices) -> Array:
        section = self.section(areas, stations)
        return np.asarray(
            np.min([bend(section, n, SAGGING_AND_HOGGING).moment for n in set(self.demand.axial)], axis=0)
        )

    def _web_area(self, end: int) -> float:
        """Of the web bars that pull on the joint at one end, in either sense of sway."""
        line = self.demand.line
        stopping = line.hooks_at(line.spans.index(self.demand.span) + end)
        return float(self.cut.areas[-end] @ (self.side_bars if stopping else self.in_web)[-end])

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
        areas = self.areas[:, ends] + ([self._web_area(0), self._web_area(1)] if self.in_web.any() else 0.0)
        first, last = (
            Hinge(
                (float(moments[0, end]), float(moments[1, end])),
                (float(areas[0, end]), float(areas[1, end] + slab[end, 0])),
                (beam.top - float(outermost[0, end]), beam.bottom + float(outermost[1, end])),
            )
            for end in (0, 1)
        )
        return first, last
