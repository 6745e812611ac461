"""Load cases, and the factors with which they enter the combinations."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

CaseKind = Literal["G1", "G2", "Q", "Ex", "Ey", "Tx", "Ty"]
"""Structural and other permanent loads, a variable load, the earthquake along X and Y, and its accidental torques."""
Category = Literal["A", "B", "C", "D", "E", "F", "G", "H", "snow", "snow-high", "wind", "temperature"]
PERMANENT: tuple[CaseKind, ...] = ("G1", "G2")
SEISMIC: tuple[CaseKind, ...] = ("Ex", "Ey", "Tx", "Ty")
ON_ROOFS: tuple[Category, ...] = ("H", "snow", "snow-high")


@dataclass(frozen=True)
class LoadCase:
    """One unfactored result of a linear analysis.

    Permanent cases of one kind add up. Seismic cases of one kind are alternatives, such as the two positions of the
    masses. Variable cases of one category are one action, of which each is a part that is taken only where it is
    unfavourable.
    """

    name: str
    kind: CaseKind
    category: Category | None = None
    """Required of a variable load. `snow-high` is snow above 1000 m."""
    alternative: bool = False
    """A variable case that excludes the other alternatives of its category: one direction of the wind."""
    unsigned: bool = False
    """A seismic case that holds magnitudes only, as a response spectrum gives."""
    model: str = ""
    """The analysis model. A case without one belongs to every model."""
    pattern: str = ""
    """A variable case that is its category's load on some spans only. All categories take a pattern together."""


class Psi(NamedTuple):
    rare: float
    frequent: float
    lasting: float


PSI: Mapping[Category, Psi] = {
    "A": Psi(0.7, 0.5, 0.3),
    "B": Psi(0.7, 0.5, 0.3),
    "C": Psi(0.7, 0.7, 0.6),
    "D": Psi(0.7, 0.7, 0.6),
    "E": Psi(1.0, 0.9, 0.8),
    "F": Psi(0.7, 0.7, 0.6),
    "G": Psi(0.7, 0.5, 0.3),
    "H": Psi(0.0, 0.0, 0.0),
    "snow": Psi(0.5, 0.2, 0.0),
    "snow-high": Psi(0.7, 0.5, 0.2),
    "wind": Psi(0.6, 0.2, 0.0),
    "temperature": Psi(0.6, 0.5, 0.0),
}
"""ψ0, ψ1 and ψ2 of Tab. 2.5.I."""
PSI_1996: Mapping[Category, Psi] = {
    **PSI,
    "A": Psi(0.7, 0.5, 0.2),
    **dict.fromkeys(("B", "C", "D"), Psi(0.7, 0.6, 0.3)),
    "G": Psi(0.7, 0.7, 0.6),
    **dict.fromkeys(("snow", "snow-high", "wind"), Psi(0.7, 0.2, 0.0)),
    "temperature": Psi(0.7, 0.5, 0.0),
}
"""D.M. 16/01/1996 on loads. Stores and roofs, which it does not list, keep today's."""
PRESENT_2005: Mapping[Category, float] = {
    **dict.fromkeys(("A", "B"), 0.3),
    **dict.fromkeys(("C", "D", "F", "G"), 0.6),
    "E": 0.8,
    **dict.fromkeys(("H", "snow", "snow-high"), 0.2),
    **dict.fromkeys(("wind", "temperature"), 0.0),
}
"""ψ2 of the seismic combination of OPCM 3431."""
WEATHER: tuple[Category, ...] = ("wind", "temperature")


@dataclass(frozen=True, eq=False)
class Factors:
    """The defaults are Tab. 2.6.I, column A1. Pairs are unfavourable, favourable."""

    structural: tuple[float, float] = (1.3, 1.0)
    other: tuple[float, float] = (1.5, 0.8)
    variable: float = 1.5
    psi: Mapping[Category, Psi] = field(default_factory=lambda: PSI)
    present: Mapping[Category, float] | None = field(default_factory=lambda: {k: v.lasting for k, v in PSI.items()})
    """The part of each variable load that acts with the earthquake. None where that joins the factored loads."""
    earthquake: float = 1.0
    orthogonal: float = 0.3
    """The part of the earthquake that acts across the leading direction, §7.3.5."""
    service: bool = True
    """Whether there are combinations of service."""
    names: tuple[str, str] = ("SLU", "SLV")
    """Of the combinations for strength, without the earthquake and with it."""


_OF_1996 = Factors(
    (1.4, 1.0), (1.4, 1.0), psi=PSI_1996, present=None, earthquake=1.5, orthogonal=0.0, names=("SLU",) * 2
)
_WHOLE = {category: Psi(*[float(psi.rare > 0)] * 3) for category, psi in PSI.items()}
FACTORS = {
    "ntc2018": Factors(),
    "ntc2008": Factors(other=(1.5, 0.0)),
    "opcm3431": Factors((1.4, 1.0), (1.4, 1.0), psi=PSI_1996, present=PRESENT_2005),
    "circ1997": _OF_1996,
    "dm1996": _OF_1996,
    "dm1996-ta": Factors((1, 1), (1, 1), 1.0, _WHOLE, present=None, orthogonal=0.0, service=False, names=("TA",) * 2),
}
