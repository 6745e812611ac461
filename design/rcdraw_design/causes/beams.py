"""What required the bars and the stirrups of a span."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import cast

import numpy as np

from rcdraw_design.beams.demand import BOTTOM, FACES, TOP, Hinges
from rcdraw_design.beams.hangers import hangers
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.causes.layers import Causes, Records, at_laps, bare_hoops, pitches, split
from rcdraw_design.causes.scaling import beam_areas
from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.model.forces import MY, Situation, T
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Links
from rcdraw_design.model.structure import Array

SLICE = 250.0
CORNER_BARS = 2 * bar_area(12)
"""The codes want a bar in each corner of a stirrup, and give it no size."""


@dataclass(frozen=True, eq=False)
class SlicedSpan(SpanSteel):
    """Its stations are the two end sections, and between them the middle of each slice."""

    solved: dict[Hashable, Hinges] = field(default_factory=dict)
    """Shared by the spans of a building, many of which have equal ends."""

    @cached_property
    def edges(self) -> Array:
        """No bar, lap or anchorage begins or ends inside a slice."""
        code, placed, (start, end) = self.demand.context.code, self.placed, self.demand.sections
        length = code.bond.anchorage(placed.diameters, code.bond.strength(placed.diameters)).value
        reach = length[:, None, None] * [0.0, 1.0, 1 / code.bond.poor] * [[1], [-1]]
        events = np.concatenate([(placed.extents[..., None] + reach).ravel(), np.ravel(self.demand.critical)]).round()
        grid = np.linspace(start, end, int((end - start) / SLICE) + 2)
        return np.union1d(grid, events[(events > start) & (events < end)])

    @cached_property
    def x(self) -> Array:
        return np.concatenate([self.edges[:1], (self.edges[1:] + self.edges[:-1]) / 2, self.edges[-1:]])

    @property
    def end_strengths(self) -> Hinges:
        """Hinges of which only the moments are good."""
        demand, areas, depths = self.demand, self.cut.areas[[0, -1]], self.depths[BOTTOM, [0, -1]].round(1)
        bars = (np.sort(own[own > 0] + 1j * down[own > 0]).tobytes() for own, down in zip(areas, depths, strict=True))
        key = demand.span.beam.profile, demand.axial[1], demand.slab_steel(0), demand.slab_steel(1), *bars
        if key not in self.solved:
            self.solved[key] = self.hinges
        return self.solved[key]

    @property
    def lengths(self) -> Array:
        """An end section stands for half of a support that the bars run through."""
        line, span = self.demand.line, self.demand.span
        index = line.spans.index(span)
        before, after = (
            0.0 if line.hooks_at(index + end) else abs(sum(support.faces) / 2 - self.edges[-end])
            for end, support in enumerate(self.demand.supports)
        )
        return np.concatenate([[before], np.diff(self.edges), [after]])


def span_causes(steel: SlicedSpan, records: Records) -> Causes:
    demand, rules = steel.demand, steel.demand.context.code.shear
    links, cot = steel.placed.links.between(*demand.span.faces), demand.cot
    if len(links.x) < 2:
        return Causes(_main(steel, records, cot), np.zeros(1), split(np.ones(1), minima=1.0))
    rate, flattest = links.legs(1) / pitches(links.x), demand.flattest(links.x, links.x)
    if demand.truss.pulls:
        flattest = np.minimum(flattest, cot)
    cot = float(np.max(rules.best_angle(demand.span.beam.profile.b, rate, flattest)))
    return Causes(_main(steel, records, cot), links.x, _links(steel, records, links, rate, flattest))


def _main(steel: SlicedSpan, records: Records, cot: float) -> Array:
    demand, code, profile = steel.demand, steel.demand.context.code, steel.demand.span.beam.profile
    depths, law = steel.effective_depths, code.beam_law(profile)
    moments = demand.moments(steel.x, demand.shift(float(depths.max()), cot)).max(axis=1)
    bottom, top = (beam_areas(profile, law, face == BOTTOM, moments[face], depths[face]) for face in (BOTTOM, TOP))
    strength = np.array([np.maximum(bottom[0], top[1]), np.maximum(top[0], bottom[1])])
    strength = _in_service(
        steel, records, strength + (demand.face_pull(steel.x, cot) - demand.axial[0] / 2) / code.steel.fyd
    )
    minima = _minima(steel, strength, moments > 0)
    anchoring = steel.cut.areas * (steel.anchored_areas < 0.999 * steel.cut.areas)
    with_anchorages = np.minimum(np.maximum(strength, minima) + (anchoring * steel.on_face).sum(axis=-1), steel.areas)
    faces = split(steel.areas, strength, minima=minima, anchorage=with_anchorages).sum(axis=1)
    truss = demand.truss
    sides = truss.side_steel(demand.tensions(steel.x, cot, truss.tube)).value if truss.side_bars else 0.0
    web = split(np.maximum(steel.cut.areas.sum(axis=-1) - steel.areas.sum(axis=0), 0.0), sides)
    return (faces + web) @ steel.lengths


def _in_service(steel: SlicedSpan, records: Records, ultimate: Array) -> Array:
    """Where stresses or cracks ask for more, they are taken as proportional to the moment over the area."""
    demand, needs, distances = steel.demand, ultimate.copy(), steel.demand.span.local(steel.x)
    for check in (*records.of("beam.steel_stress"), *records.of("beam.crack_width")):
        side, situation = check.place.split()
        face, at = FACES.index(side), np.abs(distances - check.at).argmin()
        area = check.ratio * (steel.anchored_areas[at] @ steel.on_face[face, at])
        if ultimate[face, at] < area < np.inf:
            rows = demand.context.forces.rows(cast(Situation, situation))
            moments = (demand.bending_forces(steel.x, rows)[..., MY] * (-1 if face else 1)).max(axis=0)
            needs[face] = np.maximum(needs[face], area * np.minimum(moments / max(moments[at], 1.0), 1.0))
    return needs


def _minima(steel: SlicedSpan, strength: Array, stretched: Array) -> Array:
    """Rules that tie a face to other steel are applied to the steel that is needed, not to what is there."""
    demand, rules, profile = steel.demand, steel.demand.context.code.beams, steel.demand.span.beam.profile
    least = np.full(strength.shape, CORNER_BARS)
    for face, depths in enumerate(steel.effective_depths * stretched):
        least[face] = np.maximum(
            least[face], _value(rules.least_steel(demand.tension_width(face), depths, profile.area))
        )
    if demand.ductile:
        through = _value(rules.least_through_bars()) * bar_area(rules.through_diameter)
        least = np.maximum(least, max(through, _value(rules.least_ductile_steel(profile.b, profile.h))))
    needed = np.maximum(strength, least)
    if not demand.cantilever:
        least[BOTTOM] = np.maximum(least[BOTTOM], _value(rules.least_support_steel(needed[BOTTOM].max())))
    if demand.ductile:
        least[TOP] = np.maximum(least[TOP], _value(rules.least_running_steel(needed[TOP, [0, -1]].max())))
        critical = demand.is_critical(steel.x, steel.x)
        least = np.maximum(least, _value(rules.least_compression_steel((needed * stretched)[::-1], critical)))
        unmatched = _value(rules.greatest_ductile_steel(profile.b, profile.h, 0.0), np.inf)
        least = np.maximum(least, needed[::-1] - unmatched)
    return least


def _links(steel: SlicedSpan, records: Records, links: Links, rate: Array, flattest: Array) -> Array:
    demand, code, depth = steel.demand, steel.demand.context.code, steel.depth
    rules, width, pitch = code.beams, demand.span.beam.profile.b, pitches(links.x)
    shear = np.abs(demand.analysis_shear(links.x)).max(axis=0)
    shears, hinges = np.array([shear, shear]), steel.end_strengths
    for calc in demand.capacity_shears(links.x, hinges) or ():
        shears[1] = np.maximum(shears[1], calc.value)
    left = code.shear.left_to_links(shears, demand.concrete_shear(depth)).value
    needs = code.shear.link_rate(left, depth, code.shear.flattest_angle(shears, width, depth, flattest))
    if demand.truss.twisted:
        torque = np.abs(demand.forces(links.x, demand.context.ultimate)[..., T]).max(axis=0)
        needs += 2 * code.torsion.links_needed(torque, steel.tube, flattest).value
    for hanger in hangers(demand, hinges, depth) if demand.span.loads else ():
        inside = np.abs(links.x - sum(hanger.zone) / 2) <= (hanger.zone[1] - hanger.zone[0]) / 2
        needs += inside * np.maximum(hanger.rate.value - needs[1], 0.0)
    thinnest = float(rules.least_link_diameter().value)
    bare = bare_hoops(links, thinnest) * pitch
    minima = np.maximum(_value(rules.least_links(width, depth)) / rate, bare / records.limit("beam.pitch"))
    near = demand.is_near_load(links.x, links.x, depth)
    minima = np.maximum(minima, near * bare / _value(rules.support_pitch(steel.thinnest), np.inf))
    closest = _value(rules.critical_pitch(depth, steel.thinnest_counted, thinnest), np.inf)
    confinement = demand.is_critical(links.x, links.x) * bare / closest
    laps = ((lap.start, lap.end) for lap in steel.placed.laps)
    return split(
        np.ones(len(rate)),
        needs[0] / rate,
        needs[1] / rate,
        minima,
        confinement,
        at_laps(records, links, laps, thinnest),
    )


def _value(calc: Calc | None, otherwise: float = 0.0) -> Values:
    return otherwise if calc is None else calc.value
