"""Walls and beams that the rules for simple ductile walls do not cover."""

from collections.abc import Iterator

from rcdraw_design.model.frame import Frame
from rcdraw_design.model.structure import Upright
from rcdraw_design.topology.lines import IN_PLANE
from rcdraw_design.topology.plan import Fault

SLIMMEST_COLUMN = 4.0
"""A wall is more than this many times as long as it is thick, NTC §7.4.4.5."""
ORDINARY_BEAM = 3.0
"""The clear span over the depth from which a beam between two walls is designed as any other, §7.4.4.6."""


def refusals(frame: Frame) -> Iterator[Fault]:
    for stack in (stack for stack in frame.stacks if stack.kind == "wall"):
        if stack.carrier:
            yield Fault(
                f"Wall {stack.members[0].name} stands on beam {stack.carrier.name}, which §7.4.6.1.4 does not allow. "
                "Continue it down to the foundations.",
                "it is a wall that stands on a beam",
                *stack.members,
            )
        if short := next((u for u in stack.members if u.profile.h <= SLIMMEST_COLUMN * u.profile.b), None):
            yield Fault(
                f"Wall {short.name} is {short.profile.label} cm. A wall is more than {SLIMMEST_COLUMN:g} times as long "
                "as it is thick: lengthen it, or enter it as a column.",
                "it is too short for a wall",
                *stack.members[stack.members.index(short) :],
            )
    for line in frame.lines:
        for span in line.spans:
            ends = [frame.structure.members.get(support.name) for support in (span.left, span.right)]
            walls = [end for end in ends if isinstance(end, Upright) and end.kind == "wall"]
            in_plane = sum(abs(wall.plan_axes[1] @ span.beam.direction) > IN_PLANE for wall in walls)
            if in_plane == 2 and span.faces[1] - span.faces[0] < ORDINARY_BEAM * span.beam.profile.h:
                yield Fault(
                    f"Beam {span.beam.name} couples walls {walls[0].name} and {walls[1].name}: its clear span is less "
                    f"than {ORDINARY_BEAM:g} times its depth. Coupling beams are not designed: make it shallower, or "
                    "design these members by other means.",
                    "it is a coupling beam",
                    span.beam,
                )
