"""The results of an element as its track holds them."""

import numpy as np

from rcdraw_design.model.structure import Array


def result_rows(x: Array, high: Array, low: Array | None = None) -> Array:
    """As a track holds them, in rising order. The two rows of a jump keep their order along the element."""
    low = high if low is None else low
    rows = np.column_stack([x, (high + low) / 2, np.abs(high - low) / 2])
    if (np.diff(x) <= 0).all():
        rows = rows[::-1]
    return rows[np.argsort(rows[:, 0].round(1), kind="stable")]


def enveloped(x: Array, values: Array) -> Array:
    """The extremes of any number of rows at each station."""
    stations, index = np.unique(x.round(1), return_inverse=True)
    high, low = np.full((len(stations), 6), -np.inf), np.full((len(stations), 6), np.inf)
    np.maximum.at(high, index, values)
    np.minimum.at(low, index, values)
    return result_rows(stations, high, low)
