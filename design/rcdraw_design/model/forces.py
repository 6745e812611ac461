"""Internal forces of the members, for each load combination.

In the member's local axes: N is positive in compression; My > 0 compresses the +z face (a beam sags) and
Mz > 0 compresses the +y face; Vz = dMy/dx and Vy = dMz/dx.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from rcdraw_design.model.structure import Array

Situation = Literal["uls", "seismic", "characteristic", "frequent", "quasi-permanent"]
SERVICE: tuple[Situation, ...] = ("characteristic", "frequent", "quasi-permanent")
N, VY, VZ, T, MY, MZ = range(6)


@dataclass(frozen=True)
class Combination:
    name: str
    situation: Situation
    model: str = ""
    """The analysis model that it comes from, where several are enveloped."""

    @classmethod
    def of_model(cls, name: str, situation: Situation, model: str) -> "Combination":
        """With the model in its name, since models share their names of combinations."""
        return cls(f"{name} [{model}]" if model else name, situation, model)


@dataclass(frozen=True, eq=False)
class MemberForces:
    stations: Array
    """Rising distances from the member's start or foot. One given twice marks the two sides of a jump."""
    values: Array
    """Indexed by combination, station and component."""

    def at(self, x: Array, rows: NDArray[np.intp] | None = None) -> Array:
        """Forces at the distances `x`, in all combinations or in some, held constant beyond the outermost stations.

        Between stations a moment follows the parabola that the change of its shear implies, so the two ends of a
        uniformly loaded span describe all of it.
        """
        values, (linear, bulge) = self.values if rows is None else self.values[rows], self._weights(x)
        result = linear @ values
        result[..., MY] += values[..., VZ] @ bulge.T
        result[..., MZ] += values[..., VY] @ bulge.T
        return result

    def bending_at(self, x: Array, rows: NDArray[np.intp]) -> Array:
        """My alone, by combination and distance."""
        linear, bulge = self._weights(x)
        return self.values[rows, :, MY] @ linear.T + self.values[rows, :, VZ] @ bulge.T

    def linear_at(self, x: Array, rows: NDArray[np.intp], component: int) -> Array:
        """One component that is no bending moment, by combination and distance."""
        return self.values[rows, :, component] @ self._weights(x)[0].T

    def _weights(self, x: Array) -> tuple[Array, Array]:
        return _weights(*(np.asarray(values, dtype=float).tobytes() for values in (self.stations, x)))


@lru_cache(maxsize=2048)
def _weights(given: bytes, wanted: bytes) -> tuple[Array, Array]:
    """By distance and station: of the force itself, and of the shear that bows a moment."""
    stations, x = np.frombuffer(given), np.frombuffer(wanted)
    x, each = np.minimum(np.maximum(x, stations[0]), stations[-1]), np.arange(len(x))
    right = np.minimum(stations.searchsorted(x, side="right"), len(stations) - 1)
    width = stations[right] - stations[right - 1]
    t = (x - stations[right - 1]) / np.where(width > 0, width, 1.0)
    linear, bulge = np.zeros((2, len(x), len(stations)))
    linear[each, right] = t
    linear[each, right - 1] += 1 - t
    bulge[each, right - 1] = width * t * (1 - t) / 2
    bulge[each, right] = -bulge[each, right - 1]
    return linear, bulge


@dataclass(frozen=True, eq=False)
class Forces:
    combinations: tuple[Combination, ...]
    members: Mapping[str, MemberForces]

    def rows(self, *situations: Situation) -> NDArray[np.intp]:
        """Indices of the combinations of those situations."""
        return np.flatnonzero([c.situation in situations for c in self.combinations])

    def names(self, rows: NDArray[np.intp]) -> list[str]:
        return [self.combinations[row].name for row in rows]
