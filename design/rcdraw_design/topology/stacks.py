"""Uprights joined into stacks, with what they stand on and the spans at their heads."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from rcdraw_design.model.frame import Arm, Lift, Line, Stack
from rcdraw_design.model.structure import Beam, Member, Structure, Upright
from rcdraw_design.topology.lines import web
from rcdraw_design.topology.plan import GRAZE, TOUCH, Fault, footprint, holds, penetration


def find_stacks(
    structure: Structure, lines: Sequence[Line], near: Mapping[str, Sequence[Member]], problems: list[str]
) -> list[Stack]:
    piles: dict[str, list[Upright]] = defaultdict(list)
    for upright in structure.uprights:
        piles[upright.stack].append(upright)
    arms = _arms(structure, lines)
    spans = {span.beam.name: (line, index) for line in lines for index, span in enumerate(line.spans)}
    stacks = []
    for name, pile in piles.items():
        pile.sort(key=lambda upright: upright.bottom)
        problems += _breaks(pile)
        carrier = None
        if pile[0].bottom > structure.base + TOUCH:
            carrier = _carrier(pile[0], [spans[m.name] for m in near[pile[0].name] if isinstance(m, Beam)])
            if carrier is None:
                problems.append(_unfounded(pile[0], near[pile[0].name], structure.base))
        stacks.append(Stack(name, tuple(Lift(upright, tuple(arms[upright.name])) for upright in pile), carrier))
    return stacks


def _arms(structure: Structure, lines: Sequence[Line]) -> dict[str, list[Arm]]:
    uprights = {upright.name: upright for upright in structure.uprights}
    arms: dict[str, list[Arm]] = defaultdict(list)
    for line in lines:
        for index, span in enumerate(line.spans):
            for end, support in enumerate((span.left, span.right)):
                if support.rigid:
                    along = uprights[support.name].plan_axes @ line.axes[0, :2]
                    y, z = (round(-part if end else part, 9) + 0.0 for part in along.tolist())
                    arms[support.name].append(Arm(line.name, index, end, span.beam, (y, z)))
    return arms


def _breaks(pile: Sequence[Upright]) -> Iterator[str]:
    """Where an upright does not continue the one below."""
    lowest = pile[0]
    for below, above in pairwise(pile):
        both = f"{below.name} and {above.name} of stack {above.stack}"
        if abs(above.bottom - below.top) > TOUCH:
            yield Fault(
                f"{both} do not meet: one ends at level {below.top / 1000:g} m and the other starts at "
                f"{above.bottom / 1000:g} m. Give the stack exactly one member in each storey that it passes.",
                "it does not meet the upright below",
                above,
            )
        elif not _stands_on(above, below):
            yield Fault(
                f"{both} are out of line. Move the centre of {above.name} over {below.name}.",
                "it is out of line with the upright below",
                above,
            )
        if above.kind != below.kind:
            yield Fault(
                f"{both} are a {below.kind} and a {above.kind}. Make them of one kind.",
                "it stands on an upright of another kind",
                above,
            )
        if not above.profile.round and abs(math.remainder(above.angle - lowest.angle, math.tau)) > 1e-4:
            yield Fault(
                f"{above.name} is turned against {lowest.name}, the lowest of stack {above.stack}, so their bars "
                "cannot be lapped. Give them the same angle, and swap the sides of the section if need be.",
                "it is turned against the upright below",
                above,
            )


def _stands_on(above: Upright, below: Upright) -> bool:
    offset = np.abs(below.plan_axes @ np.subtract(above.centre, below.centre))
    if below.profile.round:
        return math.hypot(*offset) <= below.profile.b / 2 + TOUCH
    return bool(offset[0] <= below.profile.b / 2 + TOUCH and offset[1] <= below.profile.h / 2 + TOUCH)


def _carrier(upright: Upright, spans: Sequence[tuple[Line, int]]) -> Beam | None:
    """The beam whose clear span is under the centre of an upright."""
    found = []
    for line, index in spans:
        span = line.spans[index]
        strip, beam = web(line, span), span.beam
        x, y = strip.local(upright.centre)
        level = beam.bottom - TOUCH < upright.bottom < beam.top + TOUCH
        if level and abs(y) <= strip.half + TOUCH and holds(span.faces, x, TOUCH):
            found.append(beam)
    return min(found, key=lambda beam: (beam.carried, -beam.profile.h), default=None)


def _unfounded(upright: Upright, near: Sequence[Member], base: float) -> str:
    title = f"{upright.kind.capitalize()} {upright.name}"
    for below in near:
        if (
            isinstance(below, Upright)
            and abs(below.top - upright.bottom) <= TOUCH
            and penetration(footprint(below), footprint(upright)) > GRAZE
        ):
            return Fault(
                f"{title} of stack {upright.stack} stands on {below.kind} {below.name} of stack {below.stack}. "
                "Put them in one stack, with one kind and one angle.",
                "it stands on an upright that it does not continue",
                upright,
            )
    return Fault(
        f"{title} starts at level {upright.bottom / 1000:g} m with nothing under it. "
        f"Continue it down to the foundations at {base / 1000:g} m, or put a beam under its centre.",
        "it has no support",
        upright,
    )
