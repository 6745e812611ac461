"""Which torques are designed for. One that only keeps the members fitting together fades as the concrete cracks."""

import numpy as np

from rcdraw_design.model.context import Context
from rcdraw_design.model.forces import T
from rcdraw_design.model.frame import Line, Span

NEGLIGIBLE = 0.05
"""Of the torque that cracks the section."""
JUMP = 600.0
"""Two stations this close, with a carried member between them, show the torque that it brings and no other."""


def is_twisted(context: Context, name: str) -> bool:
    """Whether the torque of a member is more than negligible."""
    largest = np.abs(context.forces.members[name].values[context.ultimate, :, T]).max()
    return bool(largest and largest > _negligible(context, name))


def is_designed(context: Context, name: str) -> bool:
    """Whether a beam is reinforced for its torque."""
    if not is_twisted(context, name):
        return False
    basis, (line, index) = context.code.basis, context.frame.spans[name]
    if basis.compatibility_torsion or basis.seismic.built_in or context.frame.structure.detached:
        return True
    return any(_relied_on(context, span) for span in _shaft(line, index) if is_twisted(context, span.beam.name))


def _negligible(context: Context, name: str) -> float:
    code = context.code
    tube = code.torsion.tube(context.frame.structure.members[name].profile, code.basis.cover)
    return float(NEGLIGIBLE * 2 * tube.area.value * tube.thickness.value * code.concrete.fctd)


def _shaft(line: Line, index: int) -> tuple[Span, ...]:
    """The spans that can hand their torque on to one another, since no upright takes it off between them."""
    held = [number for number, support in enumerate(line.supports) if support.rigid]
    first = max((number for number in held if number <= index), default=0)
    return line.spans[first : min((number for number in held if number > index), default=None)]


def _relied_on(context: Context, span: Span) -> bool:
    """False only where the torque can be told to come from members that would stand without it."""
    frame, ends = context.frame, (span.left, span.right)
    if _overhangs(span) or (not span.loads and all(end.kind == "bearing" for end in ends)):
        return True
    if any(_overhangs(line.spans[i]) for line, i in (frame.spans[end.name] for end in ends if end.kind == "beam")):
        return True
    if any(load.kind != "beam" for load in span.loads):
        return True
    return _applied(context, span) > _negligible(context, span.beam.name)


def _overhangs(span: Span) -> bool:
    return "free" in (span.left.kind, span.right.kind)


def _applied(context: Context, span: Span) -> float:
    """By how much the torque changes where no member joins the span, as it does under a balcony."""
    forces = context.forces.members[span.beam.name]
    start, end = forces.stations[:-1], forces.stations[1:]
    changes = np.abs(np.diff(forces.values[context.ultimate, :, T], axis=1))
    for load in span.loads:
        low, high = sorted(span.local(np.array(load.faces)))
        changes[:, (end >= low) & (start <= high) & (end - start <= JUMP)] = 0.0
    return float(changes.sum(axis=1).max())
