"""What required the bars and the hoops of a column, and the hoops of the joint at its head."""

from collections.abc import Iterator, Sequence

import numpy as np

from rcdraw_design.causes.layers import Causes, Records, at_laps, bare_hoops, pitches, split, thinned
from rcdraw_design.causes.scaling import least_shares
from rcdraw_design.columns.demand import AXES, SHEAR, LiftDemand
from rcdraw_design.columns.steel import FOOT, HEAD, LiftSteel
from rcdraw_design.model.forces import N
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Links, Placed
from rcdraw_design.model.structure import Array


def stack_causes(lifts: Sequence[LiftDemand], placed: Placed, records: Sequence[Records]) -> Iterator[Causes]:
    for lift, own, below in zip(lifts, records, (Records(()), *records), strict=False):
        steel = LiftSteel(lift, placed)
        links = placed.links.between(*lift.bounds)
        top = max([lift.upright.top, *(arm.beam.top for arm in lift.lift.arms)])
        joint = placed.links.between(lift.lift.soffit, top)
        shares = [_hoops(steel, own, links), _joint_hoops(own, joint)]
        yield Causes(_main(steel, own, below), np.concatenate([links.x, joint.x]), np.hstack(shares))


def _main(steel: LiftSteel, own: Records, below: Records) -> Array:
    """Bars are not curtailed within a storey, so the end that needs more sets the need of its whole height."""
    demand, law = steel.demand, steel.demand.context.code.law
    actions = demand.actions(np.concatenate([demand.ends, demand.between_ends]))
    areas = steel.cut.areas[:2] * steel.own[:2]
    strength = capacity = _centred(demand)
    for end, records, name in ((FOOT, below, "Mc_sup"), (HEAD, own, "Mc_inf")):
        analysed = (actions[..., 1:] if end == HEAD else actions[..., :1]).reshape(3, -1)
        cases = np.hstack([analysed, _hierarchy(demand, records, end, name)])
        used = areas[end] > 0
        needs = areas[end].sum() * least_shares(
            demand.upright.profile, steel.points[end, used], areas[end, used], law, cases
        )
        strength, capacity = max(strength, needs[: analysed.shape[1]].max()), max(capacity, needs.max())
    # The bars of the foot give way to those of the head in the lap; those that end at a roof are anchored in its joint.
    foot, top = demand.upright.bottom, demand.upright.top
    if demand.index == len(demand.stack.lifts) - 1:
        top = demand.lift.soffit
    change = np.mean([(lap.start + lap.end) / 2 for lap in steel.laps]) if steel.laps else (foot + top) / 2
    lengths = np.diff([foot, min(change, top), top])
    return split(areas.sum(axis=1), strength, capacity, _least_steel(demand, own)) @ lengths


def _centred(demand: LiftDemand) -> float:
    """The steel that an edition's own limit on the axial force asks for."""
    plain, unit = demand.compression_limit(0.0), demand.compression_limit(1.0)
    if plain is None or unit is None:
        return 0.0
    return max(float(demand.at_ends[..., N].max() - plain.value) / max(unit.value - plain.value, 1e-9), 0.0)


def _hierarchy(demand: LiftDemand, records: Records, end: int, name: str) -> Array:
    """The columns at a joint share what the beams ask in proportion to their resistances."""
    axial, cases = demand.seismic[:, end, N], []
    for check in records.of("column.strong_column"):
        if name in check.capacity.inputs and np.isfinite(check.ratio):
            moment = check.ratio * check.capacity.inputs[name]
            about = (0.0, moment) if check.place == AXES[0] else (moment, 0.0)
            cases += [(axial.min(), *about), (axial.max(), *about)]
    return np.reshape(cases, (-1, 3)).T


def _least_steel(demand: LiftDemand, records: Records) -> float:
    """The least ratio, or the thinnest bars at their widest spacing."""
    spacing, inside = records.limit("column.bar_spacing"), np.array(demand.sides) - 2 * demand.context.code.basis.cover
    if demand.upright.profile.round:
        count = np.ceil(np.pi * (inside[0] - 40) / spacing)
    else:
        count = 2 * np.ceil((inside - 40) / spacing).sum()
    return max(records.demand("column.least_steel"), max(count, 4) * bar_area(records.demand("column.least_bar")))


def _hoops(steel: LiftSteel, records: Records, links: Links) -> Array:
    count = len(links.x)
    if count < 2:
        return split(np.ones(count), minima=1.0)
    pitch, confinement = pitches(links.x), np.zeros(count)
    thinnest = min((check.demand.value for check in records.of("link.diameter")), default=0.0)
    minima = bare_hoops(links, thinnest) * pitch / records.limit("column.pitch")
    for zone, (low, high) in steel.demand.zones.items():
        # A ratio of the checker holds at the widest pitch of its zone.
        amount = max(records.ratio("column.hoop_ratio", zone), records.ratio("column.confinement", zone))
        need = np.full(count, amount / max(records.demand("column.pitch", zone), 1.0))
        if np.isfinite(closest := records.limit("column.critical_pitch", zone)):
            tied = thinned if any(records.of("column.held_bars", zone)) else bare_hoops
            need = np.maximum(need, tied(links, records.demand("link.diameter", zone)) / closest)
        confinement = np.where((links.x >= low) & (links.x < high), need * pitch, confinement)
    laps = at_laps(records, links, ((lap.start, lap.end) for lap in steel.laps), thinnest)
    strength, capacity = _shear(steel, records, links) * pitch
    return split(np.ones(count), strength, capacity, minima, confinement, laps)


def _shear(steel: LiftSteel, records: Records, links: Links) -> Array:
    """The share of each set, for each mm of its pitch, that the shear of the analysis and the design shear need."""
    demand, rules, needs = steel.demand, steel.demand.context.code.shear, np.zeros((2, len(links.x)))
    factor = float(rules.compression_factor(demand.at_ends[..., N] / demand.upright.profile.area).min())
    for axis, place in enumerate(AXES):
        analysed = float(np.abs(demand.at_ends[..., SHEAR[axis]]).max())
        shears, (width, depth) = np.array([analysed, records.demand("column.shear.steel", place)]), steel.depth(axis)
        left = rules.left_to_links(shears, steel.concrete_shear(axis)).value
        rates = rules.link_rate(left, depth, rules.flattest_angle(shears, width, depth, rules.flattest, factor))
        needs = np.maximum(needs, rates[:, None] / np.maximum(links.legs(axis), 1.0))
    return needs


def _joint_hoops(records: Records, links: Links) -> Array:
    thinnest = min((check.demand.value for check in records.of("link.diameter")), default=0.0)
    return split(
        np.ones(len(links.x)),
        capacity=records.ratio("joint.hoops"),
        minima=records.ratio("joint.pitch") * bare_hoops(links, thinnest),
        confinement=records.ratio("joint.least_hoops"),
    )
