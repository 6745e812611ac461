"""What every group of rules is built on. A rule that returns None does not exist in that edition."""

from collections.abc import Callable
from typing import TypeVar

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.checking.formula import formula
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.materials import Concrete, Steel

T = TypeVar("T")


class Rules:
    def __init__(self, basis: Basis, concrete: Concrete, steel: Steel, cite: Callable[[str], str]) -> None:
        self.basis, self.concrete, self.steel, self.cite = basis, concrete, steel, cite
        self._materials = {
            **{"fck": concrete.fck, "fcd": concrete.fcd, "fctm": concrete.fctm, "fctd": concrete.fctd},
            **{"Rck": concrete.rck, "Ecm": concrete.ecm, "fyk": steel.fyk, "fyd": steel.fyd, "Es": steel.es},
        }

    def calc(self, symbol: str, expression: str, clause: str, **inputs: Values) -> Calc:
        """A formula of this edition. The strengths of the materials need not be passed."""
        return formula(symbol, expression, self._materials | inputs, self.cite(clause))

    def by_class(self, high: T, medium: T) -> T:
        """The value for CD"A" or for CD"B"."""
        return high if self.basis.ductility == "A" else medium
