"""From the rows given for a member to its forces on one set of stations."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw.project.forces.table import Series
from rcdraw.reading.limits import MOST_STATIONS
from rcdraw_design.errors import InputError
from rcdraw_design.model.forces import MemberForces
from rcdraw_design.model.structure import Array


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


def station_count(series: Iterable[Series]) -> int:
    return len(np.unique(np.concatenate([one.rows[:, 0] for one in series]).round(1)))


def blocks_of(series: Sequence[Series]) -> list[Block]:
    """Without the combinations of which a station has been reported as unusable."""
    if station_count(series) > MOST_STATIONS:
        first = series[0]
        raise InputError(
            f"{first.place}: {first.member} has more than the limit of {MOST_STATIONS} stations. Give fewer."
        )
    alike: dict[bytes, list[Series]] = defaultdict(list)
    for one in series:
        alike[one.rows[:, 0].tobytes()].append(one)
    blocks = [_block(group) for group in alike.values() if not np.isnan(group[0].rows[:, 0]).any()]
    jumps = {b.x[i] for b in blocks for i in b.doubled if not _repeats(b, i)}
    for block in blocks:
        _check(block, jumps)
    return blocks


def merged(series: Sequence[Series], blocks: Sequence[Block]) -> MemberForces:
    """Where combinations have stations of their own, each is read between them as the design reads it."""
    single = np.unique(np.concatenate([block.x for block in blocks]))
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


def _repeats(block: Block, index: int) -> bool:
    return not (np.abs(block.values[:, index] - block.values[:, index + 1]) > 0).any()


def _resampled(block: Block, stations: Array) -> Array:
    if np.array_equal(block.x, stations):
        return block.values
    values = MemberForces(block.x, block.values).at(stations)
    for index in block.doubled:
        values[:, np.searchsorted(stations, block.x[index])] = block.values[:, index]
    return values
