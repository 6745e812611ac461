"""The seismic actions of the codes that know a site by its zone, and the action of each edition."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from rcdraw_design.actions import Category
from rcdraw_design.actions.cases import ON_ROOFS
from rcdraw_design.analysis.action import BASIC, Action, Action2008, Resistance
from rcdraw_design.analysis.spectrum import TOPOGRAPHIES, Spectrum
from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes import dm1996, opcm3431
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import System
from rcdraw_design.model.structure import Array

GROUND_2005 = {1: 0.35, 2: 0.25, 3: 0.15, 4: 0.05}
"""ag by zone."""
SOILS_2005 = {"A": (1.0, 0.15, 0.4), "D": (1.35, 0.2, 0.8)} | dict.fromkeys("BCE", (1.25, 0.15, 0.5))
"""S, TB and TC."""
DEGREES_1996 = {1: 12, 2: 9, 3: 6}
"""S by category of the zone."""


class ZonedAction(Action):
    long_cantilever = 0.0
    collapse = 1.0

    def of_zone(self, values: dict[int, Values]) -> float:
        if (zone := self.earthquake.zone) not in values:
            raise InputError(f"seismic.zone: {self.basis.code} has no zone {zone}. Write one from 1 to {len(values)}.")
        return float(values[zone])

    def damage_factor(self, system: System, period: float) -> float | None:
        return None

    def greatest_one_storey_axial(self) -> Calc | None:
        return None

    def greatest_drift(self, height: float) -> Calc:
        return self.calc("dr,max", f"{self.drifts[self.earthquake.infill]}·{{h}}", "7.3.6.1", h=height)

    @property
    def shakes_vertically(self) -> bool:
        return True


class Action2005(ZonedAction):
    """OPCM 3431. The importance factor multiplies every effect, so it is part of ag."""

    needs = ("zone", "soil")
    drifts: ClassVar = {"brittle": 0.005, "ductile": 0.005, "designed": 0.0075}
    moved: ClassVar = dm1996.clauses_of(
        opcm3431.TITLE, {"7.3.1": "5.3.2, 4.11.1.2", "7.3.3.2": "4.5.2", "7.3.6.1": "4.11.2", "7.2.1": "4.3.1"}
    )

    def spectra(self) -> tuple[Spectrum, Spectrum, Spectrum]:
        given = self.earthquake
        ground, (soil, tb, tc) = given.importance * self.of_zone(GROUND_2005), SOILS_2005[given.soil]
        ultimate = Spectrum(ground, 2.5, soil, TOPOGRAPHIES[given.topography], tb, tc, 2.0)
        damage = replace(ultimate, ag=ground / 2.5)
        return ultimate, damage, damage

    def mass_share(self, category: Category, roof: bool) -> float:
        """φ·ψ2, with the floors taken as used together."""
        present = self.factors.present or {}
        return present[category] * (1.0 if roof or category in ("E", *ON_ROOFS) else 0.8)

    def basic_factor(self, resistance: Resistance) -> float:
        """q0·KD. The code gives none for an inverted pendulum, which takes that of NTC."""
        system = resistance.system
        basic = 4.0 if system.startswith("dual") else BASIC[system][0]
        ratio = {"walls": 1.1, "dual-frame": 1.2, "dual-wall": 1.2}.get(system) or self.redundancy(resistance)
        return basic * ratio * self.by_class(1.0, 0.7)

    torsionally_flexible = Action2008.torsionally_flexible

    def longest_static_period(self) -> Calc:
        return self.calc("T1,max", "2.5·{TC}", "7.3.3.2", TC=self.ultimate.tc)

    def displacement_factor(self, q: float, period: float) -> float:
        return q


@dataclass(frozen=True)
class Coefficient(Spectrum):
    """C·R·ε·I of 1996, with C for `ag`, ε for `ss` and I for `st`. It is a design value as it stands."""

    def design(self, period: Values, q: float) -> Values:
        return self.elastic(period)

    def elastic(self, period: Values) -> Values:
        response = np.where(period <= self.tc, 1.0, 0.862 / np.maximum(period, self.tc) ** (2 / 3))
        return self.ag * self.f0 * self.ss * self.st * response


class Action1996(ZonedAction):
    """D.M. 16/01/1996, for frames: β = 1."""

    needs = ("zone",)
    dissipative = False
    drifts: ClassVar = {"brittle": 0.002, "ductile": 0.002, "designed": 0.004}
    moved: ClassVar = dm1996.clauses_of(dm1996.Dm1996.circular, {"7.3.3.2": "B.4", "7.3.6.1": "B.9"})

    def spectra(self) -> tuple[Spectrum, Spectrum, Spectrum]:
        given, intensity = self.earthquake, (self.of_zone(DEGREES_1996) - 2) / 100
        forces = Coefficient(intensity, 1.0, given.foundation_factor, given.importance, 0.0, 0.8, math.inf)
        drift = replace(forces, f0=self.displacement_factor(1.0, 0.0))
        return forces, drift, drift

    def mass_share(self, category: Category, roof: bool) -> float:
        """s."""
        return 0.33 if category in ("A", "B", *ON_ROOFS) else 1.0 if category == "E" else 0.5

    def accidental_arms(self, sizes: Array) -> Array:
        """Only a floor more than 2.5 times as long as it is wide has any."""
        oblong = sizes.max(axis=1, keepdims=True) / sizes.min(axis=1, keepdims=True)
        return np.where(oblong > 2.5, np.interp(oblong, (2.5, 3.5), (0.03, 0.05)), 0.0) * sizes

    def base_shear_share(self, period: float, storeys: int) -> float:
        return 1.0

    def longest_static_period(self) -> Calc:
        return self.calc("T1,max", "1.4", "7.3.3.2")

    def displacement_factor(self, q: float, period: float) -> float:
        """λ: 2, 3 and 4 for an importance of 1.0, 1.2 and 1.4."""
        return 2 + 5 * (self.earthquake.importance - 1)

    def greatest_mass_change(self) -> Calc | None:
        return None

    def greatest_stiffness_change(self, rising: bool) -> Calc | None:
        return None


ACTIONS: dict[str, type[Action]] = {
    "ntc2018": Action,
    "ntc2008": Action2008,
    "opcm3431": Action2005,
    **dict.fromkeys(("circ1997", "dm1996", "dm1996-ta"), Action1996),
}
