"""What the analysis is given besides the frame: loads, the site and the stiffness of cracked members."""

from dataclasses import dataclass
from typing import Literal

from rcdraw_design.actions import Category
from rcdraw_design.model.basis import System
from rcdraw_design.model.structure import Point

Soil = Literal["A", "B", "C", "D", "E"]
Topography = Literal["T1", "T2", "T3", "T4"]
Method = Literal["modal", "static"]
Infill = Literal["brittle", "ductile", "designed"]
Rectangle = tuple[Point, Point]
"""The corners with the least and the greatest x and y."""

GRAVITY = 9810.0
UNIT_WEIGHT = 25e-6
"""Of reinforced concrete, N/mm³."""


@dataclass(frozen=True)
class Weight:
    """Downward, and unfactored: N/mm² on a floor, N/mm on a line, N on a point."""

    g1: float = 0.0
    g2: float = 0.0
    q: float = 0.0
    category: Category = "A"


@dataclass(frozen=True)
class Slab:
    """A floor load. It covers the panels that beams and walls enclose, replacing any earlier slab on them."""

    storeys: tuple[str, ...]
    weight: Weight
    span: float | None = None
    """Direction of the joists, in radians from X; None for a two-way slab."""
    region: Rectangle | None = None
    """Only the panels whose centre lies in it."""
    balcony: bool = False
    """It covers the whole region, enclosed or not."""
    source: str = ""
    """Where it was given, for messages."""


@dataclass(frozen=True)
class LineLoad:
    """A load on the beams and walls along a line, or without one on the beams around the floor."""

    storeys: tuple[str, ...]
    weight: Weight
    line: tuple[Point, Point] | None = None
    bounded: tuple[bool, bool] = (True, True)
    """Whether it stops at each of the two points, or runs on beyond it."""
    source: str = ""


@dataclass(frozen=True)
class PointLoad:
    """A load on a beam, or on the head of an upright."""

    storeys: tuple[str, ...]
    weight: Weight
    point: Point
    source: str = ""


@dataclass(frozen=True)
class Hazard:
    """The site at one limit state."""

    ag: float
    """In units of g."""
    f0: float
    tc_star: float


@dataclass(frozen=True)
class Earthquake:
    """NTC takes the site from `slv` and `sld`, and the older codes from its `zone`."""

    slv: Hazard | None = None
    sld: Hazard | None = None
    soil: Soil = "A"
    topography: Topography = "T1"
    slo: Hazard | None = None
    """Given for use classes III and IV, whose drift is checked at SLO."""
    method: Method = "modal"
    regular_in_plan: bool = False
    regular_in_height: bool = False
    infill: Infill = "brittle"
    eccentricity: float = 0.05
    """Accidental, as a share of the size of the floor."""
    system: System | None = None
    q0: float | None = None
    q: float | None = None
    """These three are found from the structure when left out."""
    zone: int | None = None
    importance: float = 1.0
    """I of 1996, or γI of OPCM 3431."""
    foundation_factor: float = 1.0
    """ε of 1996."""


@dataclass(frozen=True)
class Stiffness:
    """Shares of the gross stiffness in bending and shear."""

    beams: float = 0.5
    columns: float = 0.75
    walls: float = 0.5
    torsion: float = 1e-3
    """So little that members twist freely, and carry only the torsion that equilibrium needs."""
    shear_deformation: bool = True
    axial: float = 1.0


@dataclass(frozen=True)
class Loading:
    slabs: tuple[Slab, ...] = ()
    lines: tuple[LineLoad, ...] = ()
    points: tuple[PointLoad, ...] = ()
    earthquake: Earthquake | None = None
    stiffness: Stiffness = Stiffness()
    unit_weight: float = UNIT_WEIGHT
