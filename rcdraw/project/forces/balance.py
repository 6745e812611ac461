"""Find columns whose forces are given in other axes than ours, from the balance of moments at the joints.

Slabs, offsets and members left out of the project all unbalance a joint. So an imbalance alone proves nothing: the
forces are refused only when another reading of the columns' axes removes most of it.
"""

from collections.abc import Iterator

import numpy as np

from rcdraw_design.model.forces import MY, MZ, VY, VZ, Forces
from rcdraw_design.model.frame import Frame, Stack
from rcdraw_design.model.structure import Array, Member

_SWAP = "Swap Vy with Vz and My with Mz in the columns, then check their signs."
_READINGS = (
    ("", [[1, 0], [0, 1]]),
    ("Reverse the signs of Vy and Mz in the columns.", [[1, 0], [0, -1]]),
    ("Reverse the signs of Vz and My in the columns.", [[-1, 0], [0, 1]]),
    ("Reverse the signs of the shears and moments in the columns.", [[-1, 0], [0, -1]]),
    *((_SWAP, [[0, first], [second, 0]]) for first in (1, -1) for second in (1, -1)),
)
"""Each with the matrix that takes the (My, Mz) given to ours."""
_MATRICES = np.array([matrix for _, matrix in _READINGS], dtype=float)
MUCH_BETTER = 0.35
NOISE = 2e6


def turned_columns(frame: Frame, forces: Forces) -> Iterator[str]:
    # A beam meets a wall far from its axis, so the moments there do not balance by themselves.
    columns = [stack for stack in frame.stacks if stack.kind == "column"]
    joints = [(stack, i) for stack in columns for i, lift in enumerate(stack.lifts) if lift.arms]
    if not joints:
        return
    imbalances = np.concatenate([_imbalance(frame, forces, *joint) for joint in joints], axis=-1)
    typical = np.sqrt((imbalances**2).mean(axis=(1, 2)))
    # Of readings that do equally well, the first asks for the smallest change.
    best = int(np.argmax(typical <= typical.min() * 1.001))
    if typical[0] > NOISE and typical[best] < MUCH_BETTER * typical[0]:
        yield (
            "the moments of the columns do not balance those of the beams at the joints. In a column that is not "
            f"turned, My > 0 compresses the +Y face and Mz > 0 the +X face. {_READINGS[best][0]}"
        )


def _imbalance(frame: Frame, forces: Forces, stack: Stack, index: int) -> Array:
    """The moment left over in the plane of each beam of a joint, by reading, combination and beam."""
    lift = stack.lifts[index]
    total = np.zeros((len(_READINGS), len(forces.combinations), 2))
    for upright, end, sign in zip(stack.members[index : index + 2], (1, 0), (1, -1), strict=False):
        total += sign * (_end_moments(upright, forces, end) @ _MATRICES * [1, -1]) @ upright.plan_axes
    normals = np.array([(-arm.outward[1], arm.outward[0]) for arm in lift.arms]) @ lift.upright.plan_axes
    for arm, normal in zip(lift.arms, normals, strict=True):
        line, span = frame.spans[arm.beam.name]
        total -= np.outer(_end_moments(arm.beam, forces, arm.end ^ line.spans[span].flipped)[:, 0], normal)
    return total @ normals.T


def _end_moments(member: Member, forces: Forces, end: int) -> Array:
    """My and Mz, carried on from the outermost station to the start (0) or the end (1)."""
    own = forces.members[member.name]
    values = own.values[:, -end]
    return values[:, [MY, MZ]] + values[:, [VZ, VY]] * (end * member.length - own.stations[-end])
