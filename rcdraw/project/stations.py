"""From the rows given for a member to its forces on one set of stations."""

from collections.abc import Sequence

import numpy as np

from rcdraw.project.table import Series
from rcdraw_design.errors import InputError
from rcdraw_design.forces import MemberForces
from rcdraw_design.structure import Array

LARGEST = np.array([1e9, 1e9, 1e9, 1e13, 1e13, 1e13])
"""N and Nmm that no member of a building carries."""
MOST_STATIONS = 1_000


def ordered(series: Series) -> Array:
    """The rows by rising station. The two rows of a jump keep the order they have along the member."""
    rows = series.rows.copy()
    rows[:, 0] = rows[:, 0].round(1)
    if (np.diff(rows[:, 0]) <= 0).all():
        rows = rows[::-1]
    return rows[np.argsort(rows[:, 0], kind="stable")]


def jumps(rows: Array) -> Array:
    """The stations at which the forces jump."""
    return rows[:-1, 0][(np.diff(rows[:, 0]) == 0) & np.diff(rows[:, 1:], axis=0).any(axis=1)]


def check_rows(rows: Array, all_jumps: set[float]) -> None:
    """A station may come twice only inside the member, and only where some combination jumps."""
    x = rows[:, 0]
    if (np.abs(rows[:, 1:]) > LARGEST).any():
        raise InputError("its forces are beyond those of any building. Give them in kN and kNm.")
    for index in np.flatnonzero(np.diff(x) == 0):
        at = f"x_m = {x[index] / 1000:g}"
        if x[index] not in all_jumps:
            raise InputError(f"the row at {at} is a duplicate. Remove it.")
        if x[index] in (x[0], x[-1]) or x[index - 1] == x[index]:
            raise InputError(
                f"several rows are at {at}. Only a jump inside the member has two; "
                "give each combination a name of its own, and no envelope."
            )
    if len(x) < 2:
        raise InputError("there is one station only. Give the forces at both ends at least.")


def merged(combinations: Sequence[Array]) -> MemberForces:
    """Each combination may have stations of its own; it is read between them as the design reads it."""
    first = combinations[0][:, 0]
    if all(np.array_equal(rows[:, 0], first) for rows in combinations):
        return MemberForces(first, np.array([rows[:, 1:] for rows in combinations]))
    single = np.unique(np.concatenate([rows[:, 0] for rows in combinations]))
    if len(single) > MOST_STATIONS:
        raise InputError(f"it has more than the limit of {MOST_STATIONS} stations. Use the same in every combination.")
    double = np.unique(np.concatenate([rows[:-1, 0][np.diff(rows[:, 0]) == 0] for rows in combinations]))
    stations = np.sort(np.concatenate([single, double]))
    return MemberForces(stations, np.array([_resampled(rows, stations) for rows in combinations]))


def _resampled(rows: Array, stations: Array) -> Array:
    values = MemberForces(rows[:, 0], rows[None, :, 1:]).at(stations)[0]
    for index in np.flatnonzero(np.diff(rows[:, 0]) == 0):
        values[np.searchsorted(stations, rows[index, 0])] = rows[index, 1:]
    return values
