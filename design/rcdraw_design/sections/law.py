"""The stress-strain laws of a section and the strains at which it fails."""

from dataclasses import dataclass, replace
from typing import Literal

from rcdraw_design.model.materials import Concrete, Steel

Shape = Literal["parabola", "block"]


@dataclass(frozen=True)
class Law:
    """Concrete without tension and elastic-perfectly plastic steel, NTC 2018 §4.1.2.1.2."""

    shape: Shape
    peak: float
    """Stress of the plateau of the parabola-rectangle."""
    eps_c2: float
    eps_cu: float
    exponent: float
    block_depth: float
    """As a share of the depth of the neutral axis."""
    block_stress: float
    """As a share of `peak`."""
    fyd: float
    es: float
    steel_limit: float | None = None

    @classmethod
    def of(
        cls,
        concrete: Concrete,
        steel: Steel,
        shape: Shape = "parabola",
        steel_limit: float | None = None,
        peak: float | None = None,
    ) -> "Law":
        """The exponent and the block above C50/60, which NTC leaves open, are those of EN 1992-1-1 §3.1.7."""
        excess = max(concrete.fck - 50, 0.0)
        shortfall = ((90 - concrete.fck) / 100) ** 4
        eps_cu = 0.0026 + 0.035 * shortfall if excess else 0.0035
        return cls(
            shape=shape,
            peak=concrete.fcd if peak is None else peak,
            # At C90/105 the two fitted formulas cross by a hair.
            eps_c2=min(0.002 + 0.000085 * excess**0.53, eps_cu),
            eps_cu=eps_cu,
            exponent=1.4 + 23.4 * shortfall if excess else 2.0,
            block_depth=0.8 - excess / 400,
            block_stress=1 - excess / 200,
            fyd=steel.fyd,
            es=steel.es,
            steel_limit=steel_limit,
        )

    @property
    def plateau(self) -> float:
        """The largest stress of the concrete."""
        return self.peak * self.block_stress if self.shape == "block" else self.peak

    def until_yield(self) -> "Law":
        """The same materials, stopped where a bar yields in tension or the concrete reaches εc2 (§4.1.2.3.4.2).

        A block stands only for concrete that is crushing, so this is always the parabola.
        """
        return replace(self, shape="parabola", peak=self.plateau, eps_cu=self.eps_c2, steel_limit=self.fyd / self.es)
