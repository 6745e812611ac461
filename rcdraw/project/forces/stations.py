"""From the rows given for a member to its forces on one set of stations."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw.project.forces.table import Series
from rcdraw_design.errors import InputError
from rcdraw_design.forces import MemberForces
from rcdraw_design.structure import Array

LARGEST = np.array([1e9, 1e9, 1e9, 1e13, 1e13, 1e13])
"""N and Nmm that no member of a building carries."""
MOST_STATIONS = 1_000


@dataclass(frozen=True, eq=False)
class Block:
    """The combinations of a member that are given at the same stations: nearly always all of them."""

    series: list[Series]
    x: Array
    """Rising."""
    values: Array
    """Indexed by combination, station and component."""

    @property
    def doubled(self) -> list[int]:
        """The stations that the next one repeats."""
        return np.flatnonzero(np.diff(self.x) == 0).tolist()

    def fault(self, message: str, index: int = 0) -> InputError:
        one = self.series[index]
        return InputError(f"{one.place}: {one.member} in {one.combination}: {message}")


def blocks_of(series: Sequence[Series]) -> list[Block]:
    alike: dict[bytes, list[Series]] = defaultdict(list)
    for one in series:
        alike[one.rows[:, 0].tobytes()].append(one)
    blocks = [_block(group) for group in alike.values()]
    jumps = {b.x[i] for b in blocks for i in b.doubled if (b.values[:, i] != b.values[:, i + 1]).any()}
    for block in blocks:
        _check(block, jumps)
    return blocks


def merged(series: Sequence[Series], blocks: Sequence[Block]) -> MemberForces:
    """Where combinations have stations of their own, each is read between them as the design reads it."""
    single = np.unique(np.concatenate([block.x for block in blocks]))
    if len(single) > MOST_STATIONS:
        raise blocks[0].fault(f"the member has more than the limit of {MOST_STATIONS} stations. Give fewer.")
    double = np.unique(np.concatenate([block.x[block.doubled] for block in blocks]))
    stations = np.sort(np.concatenate([single, double]))
    rows = {one: row for block in blocks for one, row in zip(block.series, _resampled(block, stations), strict=True)}
    return MemberForces(stations, np.array([rows[one] for one in series]))


def _block(series: list[Series]) -> Block:
    """The two rows of a jump keep the order that they have along the member."""
    rows = np.array([one.rows for one in series])
    if (np.diff(rows[0, :, 0]) <= 0).all():
        rows = rows[:, ::-1]
    x = rows[0, :, 0].round(1)
    order = np.argsort(x, kind="stable")
    return Block(series, x[order], rows[:, order, 1:])


def _check(block: Block, jumps: set[float]) -> None:
    """A station may come twice only inside the member, and only where some combination jumps."""
    x = block.x
    if (huge := (np.abs(block.values) > LARGEST).any(axis=(1, 2))).any():
        raise block.fault("its forces are beyond those of any building. Give them in kN and kNm.", int(huge.argmax()))
    for index in block.doubled:
        at = f"x_m = {x[index] / 1000:g}"
        if x[index] not in jumps:
            raise block.fault(f"the row at {at} is a duplicate. Remove it.")
        if x[index] in (x[0], x[-1]) or x[index - 1] == x[index]:
            raise block.fault(
                f"several rows are at {at}. Only a jump inside the member has two; "
                "give each combination a name of its own, and no envelope."
            )
    if len(x) < 2:
        raise block.fault("there is one station only. Give the forces at both ends at least.")


def _resampled(block: Block, stations: Array) -> Array:
    if np.array_equal(block.x, stations):
        return block.values
    values = MemberForces(block.x, block.values).at(stations)
    for index in block.doubled:
        values[:, np.searchsorted(stations, block.x[index])] = block.values[:, index]
    return values
