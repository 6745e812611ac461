"""The choices of the engineer that hold for a whole project."""

from dataclasses import dataclass
from typing import Literal

from rcdraw_design.choosing.economy import PRICES, Preference, Prices

Ductility = Literal["A", "B"]
System = Literal["frame", "dual-frame", "dual-wall", "walls", "torsional", "pendulum"]

EXPOSURES = {
    "ordinary": ("X0", "XC1", "XC2", "XC3", "XF1"),
    "aggressive": ("XC4", "XD1", "XS1", "XA1", "XA2", "XF2", "XF3"),
    "very aggressive": ("XD2", "XD3", "XS2", "XS3", "XA3", "XF4"),
}


@dataclass(frozen=True)
class Seismic:
    """What the ductility rules need to know about the analysis that gave the forces."""

    system: System = "frame"
    q0: float | None = None
    """Basic behaviour factor; the largest that the system and the class allow when left out."""
    period: float | None = None
    """Shortest fundamental period of the two directions, s."""
    tc: float | None = None
    """End of the plateau of the spectrum, s."""
    q: float | None = None
    """The behaviour factor used in the analysis."""
    declared: bool = True
    """False when the analysis found the system itself, so that there is no claim to check."""
    built_in: bool = False
    """The forces come from our own analysis, which tests the secondary members by their stiffness."""
    periods: tuple[float, float] | None = None
    """Fundamental, along X and along Y, where both are known."""


@dataclass(frozen=True)
class Basis:
    code: str = "ntc2018"
    ductility: Ductility = "B"
    concrete: str = "C25/30"
    steel: str = "B450C"
    cover: float = 35.0
    """Clear, to the outermost bar."""
    exposure: str = "XC1"
    aggregate: float = 20.0
    steel_modulus: float = 200_000.0
    seismic: Seismic = Seismic()
    exempt_confined_joints: bool = False
    """Follow C7.4.4.3.1, which spares fully confined class B joints the strength check."""
    stock: float = 12_000.0
    beam_diameters: tuple[int, ...] = (14, 16, 18, 20, 22, 24)
    column_diameters: tuple[int, ...] = (14, 16, 18, 20, 22, 24, 26)
    link_diameters: tuple[int, ...] = (8, 10, 12)
    wall_diameters: tuple[int, ...] = (12, 14, 16, 18, 20, 22, 24)
    """Of the vertical bars at the ends of a wall."""
    web_diameters: tuple[int, ...] = (8, 10, 12, 14, 16)
    """Of the vertical and horizontal bars of a wall's web."""
    wall_cot_theta: float | None = None
    """Fixes the slope of the struts in walls, where the edition leaves it free."""
    wall_dynamic_axial: bool | None = None
    """Vary the axial force of walls by half its gravity value; None leaves it to the edition."""
    cot_theta: float | Literal["balanced", "largest"] = "balanced"
    """The slope of the struts in beams, or how it is chosen."""
    truss_tension: Literal["shift", "bars"] = "shift"
    """Whether the pull of the shear is taken by shifting the moments, or by side bars."""
    support_relief: bool = False
    """Spare the stirrups the spread load within d of a support."""
    compatibility_torsion: bool = False
    """Design beams for a torque that equilibrium does not need, too."""
    side_diameters: tuple[int, ...] = (12, 14, 16, 18, 20)
    link_pitches: tuple[int, ...] = (40, 45, *range(50, 260, 10), 300)
    """In beams and columns, rising."""
    wall_pitches: tuple[int, ...] = (50, 60, 75, 100, 125, 150, 200, 250, 300)
    prefer: Preference = "balance"

    @property
    def prices(self) -> Prices:
        return PRICES[self.prefer]

    @property
    def environment(self) -> str:
        return next(name for name, classes in EXPOSURES.items() if self.exposure in classes)
