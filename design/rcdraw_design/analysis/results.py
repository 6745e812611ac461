"""What the analysis found, for the checks and the report. Pairs are along X and along Y."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rcdraw_design.analysis.loading import Loading
from rcdraw_design.analysis.spectrum import Spectrum
from rcdraw_design.checking.checks import Check, Omission
from rcdraw_design.model.basis import Seismic
from rcdraw_design.model.forces import Forces
from rcdraw_design.model.structure import Point

if TYPE_CHECKING:
    from rcdraw_design.analysis.behaviour import Behaviour

Pair = tuple[float, float]


@dataclass(frozen=True)
class Mode:
    period: float
    masses: tuple[float, float, float]
    """The shares of the whole that it moves along X, along Y and about the vertical."""


@dataclass(frozen=True)
class StoreyResponse:
    name: str
    weight: float
    centre: Point
    """Of the mass."""
    force: Pair
    shear: Pair
    """At SLV, before any amplification for P-Δ."""
    torque: Pair
    """Accidental, with the earthquake along each axis."""
    theta: Pair
    drift: Pair
    """The greatest of any upright at SLD, or at SLO where that is given, as a share of its height."""


@dataclass(frozen=True)
class Response:
    spectrum: Spectrum
    """At SLV."""
    drift_spectrum: Spectrum
    behaviour: "Behaviour"
    modes: tuple[Mode, ...]
    periods: Pair
    """Fundamental."""
    amplification: Pair
    """Of the seismic forces, for P-Δ."""
    storeys: tuple[StoreyResponse, ...]
    """Lowest first."""


@dataclass(frozen=True, eq=False)
class Analysis:
    loading: Loading
    forces: Forces
    totals: dict[str, float]
    """The whole of each load: G1 with the members' own weight, G2, and each category of variable load."""
    response: Response | None
    """None without an earthquake."""
    checks: tuple[Check, ...]
    omissions: tuple[Omission, ...]

    @property
    def seismic(self) -> Seismic:
        """What the ductility rules need of it."""
        if self.response is None or self.loading.earthquake is None:
            return Seismic()
        own, declared = self.response.behaviour, self.loading.earthquake.system is not None
        periods, tc = self.response.periods, self.response.spectrum.tc
        return Seismic(own.system, own.q0, min(periods), tc, own.q, declared, built_in=True, periods=periods)
