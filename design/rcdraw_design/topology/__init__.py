"""From loose members to a frame: which continue one another, and what rests on what."""

from rcdraw_design.errors import InputError
from rcdraw_design.model.frame import Frame
from rcdraw_design.model.structure import Structure
from rcdraw_design.topology.faults import collisions, malformed, unstable
from rcdraw_design.topology.lines import carried_beams, find_lines, loaded
from rcdraw_design.topology.plan import footprint, neighbours
from rcdraw_design.topology.seats import find_seats
from rcdraw_design.topology.stacks import find_stacks


def connect(structure: Structure) -> Frame:
    """Find the beam lines, the stacks and their joints, or raise one InputError with all that is wrong."""
    problems = list(malformed(structure))
    if problems:
        raise InputError(*problems)
    near = neighbours(list(structure.members.values()))
    seats = find_seats(structure, near, problems)
    lines = find_lines(structure, seats, problems)
    stacks = find_stacks(structure, lines, near, problems)
    burdens = carried_beams(lines)
    for stack in stacks:
        if stack.carrier:
            lowest = stack.members[0]
            burdens[stack.carrier.name].append((lowest.kind, lowest.name, footprint(lowest)))
    frame = Frame(structure, tuple(loaded(line, burdens) for line in lines), tuple(stacks))
    for line in frame.lines:
        problems += unstable(line, seats)
    problems += collisions(frame, seats)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return frame
