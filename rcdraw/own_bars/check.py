"""Whether the engineer's own bars have all found their place, and which failures other bars could still cure."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

from rcdraw_design.beams.check_bending import THIRDS
from rcdraw_design.beams.demand import FACES
from rcdraw_design.beams.layout import LineLayout, Piece
from rcdraw_design.beams.pinned import extent
from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger
from rcdraw_design.choosing.designer import Layout
from rcdraw_design.choosing.hints import MORE_COLUMN, MORE_STEEL, THICKER_LINKS
from rcdraw_design.columns.layout import StackLayout
from rcdraw_design.model.context import Context
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.pins import LinkPin, Pins
from rcdraw_design.model.placed import Links, Placed
from rcdraw_design.walls.layout import WallLayout

END_LINKS = 2
"""The links that the set-backs at the ends of a member and the changes of pitch may save."""

Count = tuple[str, str, float, float]
"""A member, a place in it, how many are pinned there, and how many have been laid."""


def check_pins(context: Context, layout: Layout, placed: Mapping[str, Placed]) -> list[Check]:
    pins, ledgers = context.pins, dict[str, Ledger]()
    counts = [count for name, own in layout.lines.items() for count in _line(pins, own, placed[name].links)]
    counts += [count for name, own in layout.stacks.items() for count in _stack(pins, own, placed[name].links)]
    counts += [count for own in layout.walls.values() for count in _wall(pins, own)]
    for member, place, pinned, laid in counts:
        ledger = ledgers.setdefault(member, Ledger(member))
        ledger.require("cage.pinned", Calc("n,pin", pinned), Calc("n", laid), place=place, cure=Cure("pinned"))
    return [check for ledger in ledgers.values() for check in ledger.checks]


def _present(pieces: Iterable[Piece], x: float) -> Counter[tuple[int, int]]:
    """By face and diameter; side bars have face -1."""
    there = (piece for piece in pieces if piece.start <= x < (piece.end if piece.lap is None else piece.lap))
    return Counter((-1 if piece.side else piece.face, piece.diameter) for piece in there)


def _line(pins: Pins, layout: LineLayout, links: Links) -> Iterator[Count]:
    line = layout.line
    runs = [(run, *extent(line, run)[:2]) for run in pins.runs.get(line.name, ())]
    for span in line.spans:
        name, own, (start, end) = span.beam.name, pins.span(span.beam.name), span.faces
        for number, x in enumerate((start + 1, (start + end) / 2, end - 1)):
            wanted = Counter[tuple[int, int]]()
            for face, sections in enumerate(own.faces):
                for count, diameter in sections[number] or ():
                    wanted[face, diameter] += count
            for key, count in wanted.items():
                yield name, f"{FACES[key[0]]} {THIRDS[number]}", count, _present(layout.pieces, x)[key]
        for x in {(max(low, start) + min(high, end)) / 2 for _, low, high in runs if low < end and high > start}:
            wanted, present = Counter(), _present(layout.pieces, x)
            for run in (run for run, low, high in runs if low <= x < high):
                wanted[run.face, run.diameter] += run.count
            yield from ((name, FACES[key[0]], count, present[key]) for key, count in wanted.items())
        if own.sides:
            yield name, "sides", 2 * own.sides[0], _present(layout.pieces, (start + end) / 2)[-1, own.sides[1]]
        if own.stirrups:
            yield from _links(name, own.stirrups, links, span.faces)
        if own.legs:
            yield name, "legs", own.legs, _legs(links.between(start, end), 1)


def _links(name: str, pin: LinkPin, links: Links, bounds: Interval) -> Iterator[Count]:
    """A zone of no given length counts for none."""
    (start, end), (first, last) = bounds, pin.lengths or (0.0, 0.0)
    given = [pitch or float("inf") for pitch in pin.pitches]
    pitches = given if pin.lengths else [max(given)] * 3
    edges = pairwise((start, start + first, max(end - last, start + first), end))
    wanted = int(sum((high - low) / pitch for (low, high), pitch in zip(edges, pitches, strict=True))) - END_LINKS
    yield name, "links", max(wanted, 1), len(links.between(start, end).x)


def _legs(links: Links, axis: int) -> int:
    """The fewest that a set has. An S-shaped tie is a little askew."""
    return min((round(kind.core.legs(axis) / bar_area(kind.diameter) + 0.3) for kind in links.kinds), default=0)


def _stack(pins: Pins, layout: StackLayout, links: Links) -> Iterator[Count]:
    for lift, bars in zip(layout.stack.lifts, layout.lifts, strict=True):
        name, own = lift.upright.name, pins.column(lift.upright.name)
        for place, pinned, laid in (("head", own.diameter, bars.head), ("foot", own.starters, bars.foot)):
            if pinned and own.plan.count:
                yield name, place, own.plan.count, bars.pattern.count * (pinned == laid)
        if own.hoops:
            yield from _links(name, own.hoops, links, (lift.upright.bottom, lift.soffit))
        if joint := own.joint:
            hoops = links.between(lift.soffit, lift.upright.top)
            by_pitch = (lift.upright.top - lift.soffit) // joint.pitch - 1 if joint.pitch else 0
            yield name, "joint", joint.count or by_pitch, len(hoops.x)
            for axis, legs in enumerate(joint.legs or ()):
                yield name, "joint legs", legs, _legs(hoops, 1 - axis)


def _wall(pins: Pins, layout: WallLayout) -> Iterator[Count]:
    for index, upright in enumerate(layout.stack.members):
        name, own, run = upright.name, pins.wall(upright.name), layout.run_of(index)
        tiers = run.tiers[run.tier_at(upright.bottom + 1) : run.tier_at(upright.top - 1) + 1]
        for count, diameter in own.edges:
            yield name, "edges", count, max(tier.edge_count * (tier.edge_bar == diameter) for tier in tiers)
        for diameter, pitch in own.web:
            laid = (1000 / run.mesh.pitch / (1 + tier.thinned) * (tier.web_bar == diameter) for tier in tiers)
            yield name, "web", 1000 / pitch, max(laid)
        if own.inclined and own.inclined[0]:
            yield name, "foot", own.inclined[0], sum(len(x.crossings) for x in layout.crosses if x.lift == index)


def curable(context: Context, failures: Iterable[Check]) -> list[Check]:
    """Without those for which the designer would have to change what is pinned."""
    return [] if _is_frozen(context) else [check for check in failures if not _is_pinned(context, check)]


def _is_frozen(context: Context) -> bool:
    """Whether all main bars are given, with their places."""
    pins, structure = context.pins, context.frame.structure
    return (
        all(name in pins.rooms or host.members[0].kind == "wall" for name, host in context.frame.assemblies.items())
        and all(pins.has_places(line.name) for line in context.frame.lines)
        and all(_has_face(context, beam.name, face) for beam in structure.beams for face in (0, 1))
        and all(pins.column(upright.name).diameter for upright in structure.uprights if upright.kind == "column")
    )


def _has_face(context: Context, beam: str, face: int) -> bool:
    runs = context.pins.runs.get(context.frame.spans[beam][0].name, ())
    return all(context.pins.span(beam).faces[face]) or any(run.face == face for run in runs)


def _is_pinned(context: Context, check: Check) -> bool:
    span, column = context.pins.span(check.member), context.pins.column(check.member)
    if check.rule in THICKER_LINKS:
        return bool(column.joint if check.rule.startswith("joint.") else span.stirrups or column.hoops)
    if check.rule in MORE_STEEL and check.member in context.frame.spans:
        return _has_face(context, check.member, int(FACES[1] in check.place.split()))
    if check.rule in MORE_COLUMN and column.diameter:
        stack, index = context.frame.lifts[check.member]
        return all(
            context.pins.column(upright.name).diameter for upright in stack.members[max(index - 1, 0) : index + 2]
        )
    return False
