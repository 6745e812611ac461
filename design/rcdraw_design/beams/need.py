"""An estimate of the steel that each face of a beam line needs, from which bars are chosen."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise, product

import numpy as np

from rcdraw_design.beams.check_anchorage import can_hinge
from rcdraw_design.beams.demand import BOTTOM, TOP, Hinge, Hinges, SpanDemand
from rcdraw_design.checking.anchorage import Pour
from rcdraw_design.choosing.hints import Hints
from rcdraw_design.choosing.spacing import round_pitch
from rcdraw_design.codes import Edition
from rcdraw_design.model.forces import MY
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.materials import STEEL_DENSITY, bar_area
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array, Indices, Profile
from rcdraw_design.sections import Section, bend

MARGIN = 1.01
USUAL_EDGE = 20.0
"""From the outside of the stirrup to the axis of a bar."""
SPARE_RATIO = 0.0078
"""Of b·h: tension steel beyond this is matched by compression steel, which keeps a section ductile."""
ROUNDING = 1.06
"""By how much real bars usually exceed the need."""
COLUMN_SHARE = 0.25
"""How often it is the beams, and not its minimum or its own forces, that size a column."""


@lru_cache(maxsize=1024)
def _strength_table(code: Edition, profile: Profile, face: int, edge: float) -> tuple[Array, Array]:
    """Moments, and the areas of tension steel that resist them."""
    areas = np.linspace(0, 1, 17) ** 2 * 0.08 * profile.b * profile.h
    opposite = np.maximum(0.25 * areas, areas - SPARE_RATIO * profile.b * profile.h)
    level = (profile.h / 2 - edge) * (1 if face == TOP else -1)
    bars = np.array([[0.0, level], [0.0, -level + np.sign(level) * USUAL_EDGE]])
    section = Section(profile.outline, bars, np.column_stack([areas, opposite])[1:], code.beam_law(profile))
    return np.append(0.0, bend(section, 0.0, np.pi * face).moment), areas


@lru_cache(maxsize=1024)
def _link_price(code: Edition, profile: Profile, bar: int) -> float:
    """For each mm of a critical zone."""
    basis, link = code.basis, min(code.basis.link_diameters)
    pitch = code.beams.critical_pitch(profile.h - basis.cover - USUAL_EDGE, bar, link)
    steel = 2 * (profile.b + profile.h - 4 * basis.cover) * bar_area(link)
    return basis.prices.links(steel, link, 0) / float(round_pitch(pitch.value, basis.link_pitches)) if pitch else 0.0


@dataclass(frozen=True, eq=False)
class Need:
    """Arrays are indexed by face and by the stations of all spans in turn."""

    demands: tuple[SpanDemand, ...]
    hints: Hints

    @property
    def code(self) -> Edition:
        return self.demands[0].context.code

    @cached_property
    def x(self) -> Array:
        return np.concatenate([demand.stations for demand in self.demands])

    @cached_property
    def positions(self) -> list[float]:
        return list(self.x.tolist())

    @cached_property
    def supports(self) -> list[Interval]:
        """The faces of each."""
        return [support.faces for support in self.demands[0].line.supports]

    @cached_property
    def joint_pours(self) -> set[Pour]:
        return {demand.support_pour(end) for demand in self.demands for end in (0, 1)}

    @cached_property
    def hinge_lengths(self) -> dict[tuple[int, int], float | None]:
        """By span and end: the critical length beyond that support, if a hinge can form on either side of it."""
        lengths = {}
        for index, pair in enumerate(pairwise(self.demands)):
            hinging = can_hinge(pair[0], 1) or can_hinge(pair[1], 0)
            for key, beyond in (((index, 1), pair[1]), ((index + 1, 0), pair[0])):
                lengths[key] = self.code.beams.critical_length(beyond.span.beam.profile.h) if hinging else None
        return lengths

    @cached_property
    def hook_rooms(self) -> dict[tuple[int, int], tuple[float, float] | None]:
        """By span and end: about the straight length that an L from the bottom and from the top is worth in a joint."""
        rooms: dict[tuple[int, int], tuple[float, float] | None] = {}
        for (index, demand), end in product(enumerate(self.demands), (0, 1)):
            support, rooms[index, end] = demand.supports[end], None
            if can_hinge(demand, end):
                depth, height = (
                    support.bearing[1] - support.bearing[0] - self.edge,
                    demand.span.beam.profile.h - 2 * self.edge,
                )
                rooms[index, end] = (
                    depth + height + 400 * bool(demand.context.above(support.name)),
                    depth + height / self.code.bond.poor,
                )
        return rooms

    @cached_property
    def bands(self) -> list[Interval]:
        """The bars of a wide beam keep near enough to its columns to load them."""
        places = [(span.beam.profile.b, span.offset) for span in (demand.span for demand in self.demands)]
        bands = dict.fromkeys(places, (-np.inf, np.inf))
        for (demand, place), end in product(zip(self.demands, places, strict=True), (0, 1)):
            if demand.supports[end].kind == "column" and demand.ductile:
                first, last = demand.context.breadth(demand.line, demand.supports[end])
                if abs(place[1] - (first + last) / 2) + place[0] / 2 > (last - first) / 2:
                    (before, beyond), (low, high) = demand.bands(end), bands[place]
                    bands[place] = max(low, first - before.value), min(high, last + beyond.value)
        return [bands[place] for place in places]

    @cached_property
    def legs(self) -> list[int | None]:
        """Those that the stirrups of each span are pinned to."""
        return [demand.context.pins.span(demand.span.beam.name).legs for demand in self.demands]

    @cached_property
    def bounds(self) -> Indices:
        """The index of the first station of each span, and the number of stations."""
        return np.cumsum([0, *(len(demand.stations) for demand in self.demands)])

    @cached_property
    def span(self) -> Indices:
        return np.repeat(np.arange(len(self.demands)), np.diff(self.bounds))

    @cached_property
    def edge(self) -> float:
        return self.code.basis.cover + USUAL_EDGE

    @cached_property
    def depth(self) -> Array:
        """The effective depth that `strength` assumes."""
        return np.array([demand.span.beam.profile.h - self.edge for demand in self.demands])[self.span]

    @cached_property
    def critical(self) -> Mask:
        """With the station after each zone, since the checks also look between the stations."""
        return np.concatenate([d.is_critical(d.stations - 100, d.stations + 100) for d in self.demands])

    @cached_property
    def stretched(self) -> Mask:
        return np.hstack([demand.moments(demand.stations, 100.0).max(axis=1) > 0 for demand in self.demands])

    @cached_property
    def strength(self) -> Array:
        return np.hstack([self._strength(demand) for demand in self.demands])

    def _strength(self, demand: SpanDemand) -> Array:
        code, beam, forces = self.code, demand.span.beam, demand.context.forces
        depth = beam.profile.h - self.edge
        moments = demand.moments(demand.stations, demand.shift(depth + USUAL_EDGE / 2, demand.cot)).max(axis=1)
        areas = np.array(
            [np.interp(moments[face], *_strength_table(code, beam.profile, face, self.edge)) for face in (0, 1)]
        )
        areas += (demand.face_pull(demand.stations, demand.cot) - demand.axial[0] / 2) / code.steel.fyd
        if (limit := code.general.steel_stress_limit("characteristic")) and len(rows := forces.rows("characteristic")):
            service = demand.forces(demand.stations, rows)[..., MY]
            areas = np.maximum(
                areas, np.array([service.max(axis=0), -service.min(axis=0)]) / (0.88 * depth * limit.value)
            )
        for end in (0, 1):
            if demand.terminal(end) and demand.supports[end].kind in ("bearing", "beam"):
                tension = demand.support_tension(end, demand.cot).value
                areas[BOTTOM, -end] = max(areas[BOTTOM, -end], tension / code.steel.fyd)
        return areas * MARGIN * np.array([[self.hints.boost(beam.name, face)] for face in (0, 1)])

    @cached_property
    def least(self) -> Array:
        """What the code asks whatever the forces."""
        rules, rows = self.code.beams, []
        for demand in self.demands:
            profile = demand.span.beam.profile
            ductile = rules.least_ductile_steel(profile.b, profile.h) if demand.ductile else None
            widths = demand.tension_width(BOTTOM), demand.tension_width(TOP)
            plain = [
                rules.least_steel(width, profile.h - self.code.basis.cover, profile.area).value for width in widths
            ]
            rows.append([*plain, ductile.value if ductile else 0.0])
        values = np.array(rows)[self.span].T
        return np.maximum(values[:2] * self.stretched, values[2])

    @cached_property
    def _spare(self) -> Array:
        rules, values = self.code.beams, []
        for demand in self.demands:
            profile = demand.span.beam.profile
            limit = rules.greatest_ductile_steel(profile.b, profile.h, 0.0) if demand.ductile else None
            values.append(limit.value if limit else 1.5 * SPARE_RATIO * profile.b * profile.h)
        return np.array(values)[self.span]

    @cached_property
    def _ductile(self) -> Mask:
        return np.array([demand.ductile for demand in self.demands])[self.span]

    @cached_property
    def hinges(self) -> dict[str, Hinges]:
        """About what its bars will give, for the first choice of the columns."""
        areas = np.maximum(self.strength, self.least)
        areas = ROUNDING * np.maximum(areas, [self.following(face, areas) for face in (0, 1)])
        found = {}
        for demand, first, after in zip(self.demands, self.bounds, self.bounds[1:], strict=False):
            beam, ends = demand.span.beam, areas[:, [first, after - 1]]
            ends[TOP] += demand.slab_steel(0), demand.slab_steel(1)
            tables = (_strength_table(self.code, beam.profile, face, self.edge) for face in (0, 1))
            moments = np.array([np.interp(own, table[1], table[0]) for own, table in zip(ends, tables, strict=True)])
            levels = beam.bottom + self.edge, beam.top - self.edge
            left, right = (Hinge(tuple(m), tuple(a), levels) for m, a in zip(moments.T, ends.T, strict=True))
            found[beam.name] = left, right
        return found

    @cached_property
    def knock_on(self) -> Array:
        """The kg in stirrups, joint hoops and columns that each mm² at a hinge brings with it, by station.

        The capacity shear grows by γRd·fyd·z/l over half the span. The joint takes the bar's own force in hoops. The
        two columns gain γRd times its moment, from bars all round them at a lever of a third of their depth.
        """
        code, lengths = self.code, np.zeros(len(self.x))
        for (index, demand), end in product(enumerate(self.demands), (0, 1)):
            if can_hinge(demand, end):
                support, profile = demand.supports[end], demand.span.beam.profile
                depth, length = support.bearing[1] - support.bearing[0], 0.0
                length += (code.beams.overstrength or 0.0) * (profile.b + profile.h) / (2 * demand.truss.flattest)
                if support.kind == "column":
                    length += 1.5 * depth * code.joints.needs_strength(confined=False)
                    if above := demand.context.above(support.name):
                        lever = (
                            (code.columns.bending_overstrength or 0.0) * (profile.h - 2 * self.edge) / (2 * depth / 3)
                        )
                        length += COLUMN_SHARE * lever * above.length
                lengths[self.bounds[index + end] - end] = length
        return STEEL_DENSITY * lengths

    def link_price(self, bar: int) -> float:
        """Half the cost of the stirrups in the critical zones, whose pitch follows the thinnest `bar`."""
        return sum(_link_price(self.code, profile, bar) * length for profile, length in self._critical_lengths.items())

    @cached_property
    def _critical_lengths(self) -> dict[Profile, float]:
        lengths = dict[Profile, float]()
        for demand in self.demands:
            profile = demand.span.beam.profile
            lengths[profile] = lengths.get(profile, 0.0) + sum(high - low for low, high in demand.critical) / 2
        return lengths

    def following(self, face: int, areas: Array) -> Array:
        """What a face needs because of the `areas` that both faces have."""
        rules, opposite = self.code.beams, areas[1 - face]
        ductile = self._ductile
        # A bar may begin between two stations.
        opposite = np.maximum.reduce([opposite, np.append(opposite[1:], 0), np.append(0, opposite[:-1])])
        needs = [opposite - self._spare]
        if compression := rules.least_compression_steel(opposite * self.stretched[1 - face], self.critical):
            needs.append(compression.value * ductile)
        first, last = self.bounds[:-1], self.bounds[1:] - 1
        if face == BOTTOM:
            needs.append(rules.least_support_steel(np.maximum.reduceat(areas[BOTTOM], first)).value[self.span])
        elif running := rules.least_running_steel(np.maximum(areas[TOP, first], areas[TOP, last])):
            needs.append(running.value[self.span] * ductile)
        # Half as many bars of the same size are exactly enough, whatever the rounding.
        return np.maximum.reduce(needs) - 1e-7
