"""Response spectra. Accelerations are in units of g."""

from dataclasses import dataclass

import numpy as np

from rcdraw_design.analysis.loading import Hazard, Soil, Topography
from rcdraw_design.checking.checks import Values

SOILS = {
    "A": (1.0, 0.0, 1.0, 1.0, 1.0, 0.0),
    "B": (1.4, 0.4, 1.0, 1.2, 1.1, -0.2),
    "C": (1.7, 0.6, 1.0, 1.5, 1.05, -0.33),
    "D": (2.4, 1.5, 0.9, 1.8, 1.25, -0.5),
    "E": (2.0, 1.1, 1.0, 1.6, 1.15, -0.4),
}
"""Tab. 3.2.IV: SS = a − b·F0·ag, between two limits; CC = c·TC*^d."""
TOPOGRAPHIES = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}
"""Tab. 3.2.V, at the crest."""


@dataclass(frozen=True)
class Spectrum:
    """The shape of NTC §3.2.3.2.1, for 5 % damping."""

    ag: float
    f0: float
    ss: float
    st: float
    tb: float
    tc: float
    td: float

    @classmethod
    def of(cls, hazard: Hazard, soil: Soil, topography: Topography) -> "Spectrum":
        base, slope, least, most, factor, power = SOILS[soil]
        ss = min(max(base - slope * hazard.f0 * hazard.ag, least), most)
        tc = factor * hazard.tc_star ** (1 + power)
        return cls(hazard.ag, hazard.f0, ss, TOPOGRAPHIES[topography], tc / 3, tc, 4 * hazard.ag + 1.6)

    def elastic(self, period: Values) -> Values:
        return self._ordinate(period, 1.0)

    def design(self, period: Values, q: float) -> Values:
        return np.maximum(self._ordinate(period, 1 / q), 0.2 * self.ag)

    def _ordinate(self, period: Values, eta: float) -> Values:
        rising = 1 + (eta * self.f0 - 1) * np.minimum(period / self.tb, 1.0)
        falling = self.tc / np.maximum(period, self.tc) * self.td / np.maximum(period, self.td)
        return self.ag * self.ss * self.st * rising * falling
