"""The bars of one span, section by section."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from rcdraw_design.beams.demand import Hinge, Hinges, SpanDemand
from rcdraw_design.checking.anchorage import developed
from rcdraw_design.codes.ntc2018.torsion import Tube
from rcdraw_design.model.placed import Cut, Mask, Placed
from rcdraw_design.model.structure import Array, Indices, Profile
from rcdraw_design.sections import Law, Section, bend
from rcdraw_design.sharing import Memo, shared

Rows = tuple[tuple[float, float], ...]
"""The height above the middle of the web, and the area, of each row of bars."""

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
    def memo(self) -> Memo:
        """Shared with the spans that have the same concrete and the same bars. Their forces and levels differ."""
        return self.placed.memo.recall((type(self).__name__, self.demand.likeness), Memo)

    @shared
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
        top = self.demand.span.beam.top
        level, cut = self.memo.recall("cut", lambda: (top, self.placed.cut(self.x)))
        # Bars that are absent at all stations stay at the origin.
        rise = (top - level) * np.outer(cut.present.any(axis=0), [0.0, 1.0])
        return cut if top == level else Cut(cut.points + rise, cut.present, cut.areas)

    @shared
    def depths(self) -> Array:
        """Of each bar, from the face opposite to each face."""
        beam, levels = self.demand.span.beam, self.cut.points[..., 1]
        return np.stack([beam.top - levels, levels - beam.bottom])

    @shared
    def on_face(self) -> Mask:
        height, cover = self.demand.span.beam.profile.h, self.demand.context.code.basis.cover
        return self.cut.present & (self.depths > height - min(FACE_BAND * height, cover + FACE_DEPTH))

    @shared
    def in_web(self) -> Mask:
        return self.cut.present & ~(self.on_face[0] | self.on_face[1])

    @shared
    def side_bars(self) -> Mask:
        """The web bars that go the whole way, unlike those that a shallower neighbour anchors in this span."""
        reaching = self.placed.extents * [-1, 1] >= np.multiply(self.demand.sections, [-1, 1])
        return self.in_web & (reaching | self.placed.lapped).all(axis=1)

    @shared
    def tube(self) -> Tube:
        """Of the part of the section that has the same depth of concrete outside its bars on all four sides."""
        span, truss, bars = self.demand.span, self.demand.truss, self.cut.present[..., None]
        offsets = self.cut.points - (span.offset, (span.beam.top + span.beam.bottom) / 2)
        reaches = (np.stack([offsets, -offsets]) * bars).max(axis=2, initial=0.0).min(axis=1).round(1)
        if reaches.sum(axis=0).min() <= 0:
            return truss.tube
        edge = max(float((np.array([truss.profile.b, truss.profile.h]) / 2 - reaches).min()), 1.0)
        b, h = (reaches.sum(axis=0) + 2 * edge).tolist()
        return truss.code.torsion.tube(replace(truss.profile, b=b, h=h, flange=None), edge)

    @shared
    def areas(self) -> Array:
        return (self.cut.areas * self.on_face).sum(axis=-1)

    @shared
    def effective_depths(self) -> Array:
        moments = (self.cut.areas * self.on_face * self.depths).sum(axis=-1)
        bare = (1 - FACE_BAND) * self.demand.span.beam.profile.h
        return np.where(self.areas > 0, moments / np.maximum(self.areas, 1e-9), bare)

    @shared
    def depth(self) -> float:
        """The least effective depth of the span, which the rules for shear use."""
        return float(self.effective_depths.min())

    @shared
    def thinnest(self) -> float:
        return float(self.placed.diameters[self.on_face.any(axis=(0, 1))].min(initial=40.0))

    @shared
    def thinnest_counted(self) -> float:
        """Web bars too, since the strength relies on them."""
        return float(self.placed.diameters[self.cut.present.any(axis=0)].min(initial=40.0))

    @shared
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
        return self.memo.recall(("resistances", self.demand.axial, self.demand.rib), self._resistances)

    @shared
    def distinct(self) -> tuple[Indices, Indices]:
        """The stations at which the section changes, and for each station the place among them of its own section."""
        key = np.hstack([self.anchored_areas, self.cut.points[..., 1] * self.cut.present])
        changes = np.concatenate([[True], (key[1:] != key[:-1]).any(axis=1)])
        return np.flatnonzero(changes), np.cumsum(changes) - 1

    def _resistances(self) -> Array:
        stations, own = self.distinct
        moments = self._bending(self.anchored_areas, stations)
        if self.demand.rib:
            # No stirrup ties its compressed bars.
            alone = [self._bending(self.anchored_areas * on_face, stations) for on_face in self.on_face]
            moments = np.minimum(moments, np.maximum([alone[0][0], alone[1][1]], 0.0))
        lesser = moments.min(axis=0)
        return np.where(lesser < -NOISE, lesser, np.maximum(moments, 0.0))[:, own]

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
        beam, slabs = self.demand.span.beam, (self.demand.slab_steel(0), self.demand.slab_steel(1))
        law, axial = self.demand.context.code.beam_law(beam.profile), self.demand.axial[1]
        first, last = (
            Hinge(
                _yield_moments(beam.profile, law, axial, rows, slab),
                (areas[0], areas[1] + slab),
                (beam.top - depths[0], beam.bottom + depths[1]),
            )
            for (rows, areas, depths), slab in zip(self._ends, slabs, strict=True)
        )
        return first, last

    @shared
    def _ends(self) -> list[tuple[Rows, list[float], list[float]]]:
        """At each end: the bars, and for each face its area and the depth of its outermost bars."""
        ends = []
        for end in (0, 1):
            rows: dict[float, float] = {}
            heights = (self.demand.span.beam.profile.h / 2 - self.depths[0, -end]).round(6)
            for height, area in sorted(zip(heights.tolist(), self.cut.areas[-end].tolist(), strict=True)):
                if area:
                    rows[height] = rows.get(height, 0.0) + area
            areas = self.areas[:, -end] + (self._web_area(end) if self.in_web[-end].any() else 0.0)
            outermost = (self.depths[:, -end] * self.on_face[:, -end]).max(axis=-1, initial=0.0)
            ends.append((tuple(rows.items()), areas.tolist(), outermost.tolist()))
        return ends


@lru_cache(maxsize=4096)
def _yield_moments(profile: Profile, law: Law, axial: float, rows: Rows, slab: float) -> tuple[float, float]:
    """Sagging and hogging, with `slab` mm² in the middle of the flange."""
    heights, areas = zip(*rows, ((profile.h - profile.flange.depth) / 2 if profile.flange else 0.0, slab), strict=True)
    section = Section(profile.outline, [(0.0, height) for height in heights], areas, law)
    sagging, hogging = bend(section, axial, SAGGING_AND_HOGGING[:, 0]).moment.tolist()
    return sagging, hogging
