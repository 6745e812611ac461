"""Unit prices and CO₂ factors. Only a comparison uses them."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Rates:
    """What a m³ of concrete, a kg of steel and a m² of formwork each count for."""

    concrete: float | Mapping[str, float]
    """One for any class, or one for each."""
    steel: float
    formwork: float = 0.0
    unit: str = ""

    def of_concrete(self, name: str) -> float | None:
        return self.concrete.get(name) if isinstance(self.concrete, Mapping) else self.concrete
