"""Internal forces of the members, for each load combination.

In the member's local axes: N is positive in compression; My > 0 compresses the +z face (a beam sags) and
Mz > 0 compresses the +y face; Vz = dMy/dx and Vy = dMz/dx.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from rcdraw_design.structure import Array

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

    def at(self, x: Array) -> Array:
        """Forces at the distances `x`, held constant beyond the outermost stations.

        Between stations a moment follows the parabola that the change of its shear implies, so the two ends of a
        uniformly loaded span describe all of it.
        """
        stations = self.stations
        x = np.clip(x, stations[0], stations[-1])
        right = np.clip(np.searchsorted(stations, x, side="right"), 1, len(stations) - 1)
        width = stations[right] - stations[right - 1]
        t = (x - stations[right - 1]) / np.where(width > 0, width, 1.0)
        before, after = self.values[:, right - 1], self.values[:, right]
        result = before + (after - before) * t[:, None]
        bulge = (width * t * (1 - t) / 2)[:, None]
        result[..., [MY, MZ]] += (before - after)[..., [VZ, VY]] * bulge
        return result


@dataclass(frozen=True, eq=False)
class Forces:
    combinations: tuple[Combination, ...]
    members: Mapping[str, MemberForces]

    def rows(self, *situations: Situation) -> NDArray[np.intp]:
        """Indices of the combinations of those situations."""
        return np.flatnonzero([c.situation in situations for c in self.combinations])

    def names(self, rows: NDArray[np.intp]) -> list[str]:
        return [self.combinations[row].name for row in rows]
