"""The seismic action of NTC, and the limits that it sets to the response."""

from dataclasses import dataclass
from typing import ClassVar

from rcdraw_design.actions.cases import FACTORS, Category
from rcdraw_design.analysis.loading import Earthquake, Hazard
from rcdraw_design.analysis.spectrum import Spectrum
from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes import Edition
from rcdraw_design.codes.rules import Rules
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import System
from rcdraw_design.model.structure import Array

BASIC: dict[System, tuple[float, float]] = {
    "frame": (4.5, 3.0),
    "dual-frame": (4.5, 3.0),
    "dual-wall": (4.5, 3.0),
    "walls": (4.0, 3.0),
    "torsional": (3.0, 2.0),
    "pendulum": (2.0, 1.5),
}
"""Tab. 7.3.II for CD"A" and CD"B", without αu/α1. Walls are taken as uncoupled."""
LEAST_FACTOR = 1.5
"""Of a dissipative structure."""


@dataclass(frozen=True)
class Resistance:
    """What resists the earthquake in one direction."""

    system: System
    storeys: int
    bays: int = 2
    walls: int = 0
    wall_aspect: float = 2.0
    """Σhw/Σlw."""
    presumed: bool = False
    """The system was found from the structure, not given by the engineer."""


class Action(Rules):
    """NTC 2018."""

    needs: ClassVar[tuple[str, ...]] = ("slv", "sld", "soil")
    """The fields of an `Earthquake` that describe its site."""
    dissipative = True
    """Whether a behaviour factor lowers the forces."""
    long_cantilever = 4_000.0
    """Beyond this the vertical component matters."""
    drifts: ClassVar = {"brittle": 0.005, "ductile": 0.0075, "designed": 0.01}
    moved: ClassVar[dict[str, str]] = {}
    """References that the edition does not derive from the clause of NTC 2018."""
    negligible_theta = 0.1
    collapse = 1.25
    """From the displacements at SLV to those that secondary members must follow, §7.2.3 and §7.3.3.3."""

    def __init__(self, code: Edition, earthquake: Earthquake) -> None:
        super().__init__(code.basis, code.concrete, code.steel, code.cite)
        self.earthquake, self.factors = earthquake, FACTORS[code.basis.code]
        self.cite = lambda clause: self.moved.get(clause) or code.cite(clause)
        self.ultimate, self.damage, self.service = self.spectra()

    def spectra(self) -> tuple[Spectrum, Spectrum, Spectrum]:
        """For strength, for damage and for the drift."""
        given = self.earthquake
        return self._spectrum(given.slv), self._spectrum(given.sld), self._spectrum(given.slo or given.sld)

    def _spectrum(self, hazard: Hazard | None) -> Spectrum:
        if hazard is None:
            raise InputError("the earthquake needs the hazard of its site. Give slv and sld.")
        return Spectrum.of(hazard, self.earthquake.soil, self.earthquake.topography)

    def mass_share(self, category: Category, roof: bool) -> float:
        """The part of a variable load that sways with its floor."""
        return self.factors.psi[category].lasting

    def accidental_arms(self, sizes: Array) -> Array:
        """From the size of each floor along X and Y, how far the masses may lie off their place that way."""
        return self.earthquake.eccentricity * sizes

    @property
    def regularity(self) -> float:
        """KR."""
        return 1.0 if self.earthquake.regular_in_height else 0.8

    def redundancy(self, resistance: Resistance) -> float:
        """αu/α1, §7.4.3.2."""
        if resistance.system in ("frame", "dual-frame"):
            ratio = 1.1 if resistance.storeys == 1 else 1.2 if resistance.bays == 1 else 1.3
        elif resistance.system == "walls":
            ratio = self.by_class(1.1 if resistance.walls > 2 else 1.0, 1.0)
        else:
            ratio = 1.2 if resistance.system == "dual-wall" else 1.0
        return ratio if self.earthquake.regular_in_plan else (1 + ratio) / 2

    def basic_factor(self, resistance: Resistance) -> float:
        """q0, with kw."""
        if resistance.presumed and resistance.system == "frame" and resistance.storeys == 1:
            return self.one_storey_frame(resistance)
        walled = resistance.system in ("walls", "dual-wall", "torsional")
        kw = min(max((1 + resistance.wall_aspect) / 3, 0.5), 1.0) if walled else 1.0
        return self.by_class(*BASIC[resistance.system]) * self.redundancy(resistance) * kw

    def one_storey_frame(self, resistance: Resistance) -> float:
        """With its mass at the top, it is a framed inverted pendulum."""
        return self.by_class(3.5, 2.5)

    def greatest_factor(self, q0: float) -> Calc:
        return self.calc("qlim", f"max({{q0}}·{{KR}}; {LEAST_FACTOR})", "7.3.1", q0=q0, KR=self.regularity)

    def damage_factor(self, system: System, period: float) -> float | None:
        """The q above which the members would yield at SLD, C7.3.1."""
        elastic = min(max(2 / 3 * BASIC[system][1], 1.0), 1.5)
        return float(elastic * self.ultimate.elastic(period) / self.damage.elastic(period))

    def torsionally_flexible(self, ratio: float) -> bool:
        """`ratio` is r²/ls²."""
        return ratio < 1

    def base_shear_share(self, period: float, storeys: int) -> float:
        """λ, §7.3.3.2."""
        return 0.85 if storeys >= 3 and period < 2 * self.ultimate.tc else 1.0

    def longest_static_period(self) -> Calc:
        return self.calc("T1,max", "min(2.5·{TC}; {TD})", "7.3.3.2", TC=self.ultimate.tc, TD=self.ultimate.td)

    def displacement_factor(self, q: float, period: float) -> float:
        """μd, §7.3.3.3."""
        return min(1 + (q - 1) * max(self.ultimate.tc / period, 1.0), 5 * q - 4)

    def theta(self, weight: Values, drift: Values, shear: Values, height: Values) -> Calc:
        return self.calc("θ", "{P}·{dEr}/({V}·{h})", "7.3.1", P=weight, dEr=drift, V=shear, h=height)

    def greatest_theta(self) -> Calc:
        """Beyond it the analysis must be non-linear."""
        return self.calc("θmax", "0.2", "7.3.1")

    def least_column_depth(self, shear_span: Values) -> Calc | None:
        """Where θ is not negligible. This edition waives it once the forces are amplified."""
        return None

    def greatest_one_storey_axial(self) -> Calc | None:
        """Beyond it a frame of one storey is an inverted pendulum."""
        return self.calc("νd,max", "0.3", "7.4.3.1")

    def greatest_drift(self, height: float) -> Calc:
        share = "2/3·" if self.earthquake.slo else ""
        return self.calc("dr,max", f"{share}{self.drifts[self.earthquake.infill]}·{{h}}", "7.3.6.1", h=height)

    def greatest_secondary_share(self) -> Calc:
        return self.calc("(Ks/Kp)max", "0.15", "7.2.3")

    def greatest_mass_change(self) -> Calc | None:
        return self.calc("(Δm/m)max", "0.25", "7.2.1")

    def greatest_stiffness_change(self, rising: bool) -> Calc | None:
        return self.calc("(ΔK/K)max", "0.1" if rising else "0.3", "7.2.1")

    @property
    def shakes_vertically(self) -> bool:
        return self.ultimate.ag >= 0.15


class Action2008(Action):
    drifts: ClassVar = {"brittle": 0.005, "ductile": 0.005, "designed": 0.01}
    moved: ClassVar = {"7.3.6.1": "NTC 2008 §7.3.7.2", "7.2.1": "NTC 2008 §7.2.2"}
    collapse = 1.0

    def one_storey_frame(self, resistance: Resistance) -> float:
        return self.by_class(*BASIC["frame"]) * self.redundancy(resistance)

    def damage_factor(self, system: System, period: float) -> float | None:
        """Only use classes III and IV must stay elastic at SLD, with η = 2/3, §7.3.7.1."""
        if self.earthquake.slo is None:
            return None
        return float(1.5 * self.ultimate.elastic(period) / self.damage.elastic(period))

    def least_column_depth(self, shear_span: Values) -> Calc | None:
        return self.calc("hc,min", "{Lv}/10", "7.4.6.1.2", Lv=shear_span)

    def torsionally_flexible(self, ratio: float) -> bool:
        return ratio <= 0.8**2
