"""NTC 2018 (D.M. 17/01/2018) with Circolare 7/2019. The other editions are written as differences from it."""

import math

from rcdraw_design.codes.ntc2018.beams import BeamRules
from rcdraw_design.codes.ntc2018.bond import BondRules
from rcdraw_design.codes.ntc2018.columns import ColumnRules
from rcdraw_design.codes.ntc2018.general import GeneralRules
from rcdraw_design.codes.ntc2018.joints import JointRules
from rcdraw_design.codes.ntc2018.shear import ShearRules
from rcdraw_design.codes.ntc2018.torsion import TorsionRules
from rcdraw_design.codes.ntc2018.walls import WallRules
from rcdraw_design.model.basis import Basis, Ductility
from rcdraw_design.model.materials import Concrete, Steel, concrete_class, steel_grade
from rcdraw_design.model.structure import Profile
from rcdraw_design.sections import Law


class Edition:
    title = "NTC 2018"
    circular = "Circ. 7/2019"
    has_classes = True
    """Whether there are ductility classes."""
    has_ductility_demand = True
    """Whether some rule depends on the behaviour factor or on the periods."""
    has_service_limits = True
    designs_walls = True
    superseded = False
    """Whether the edition serves only to compare, and to read existing designs."""

    general_rules = GeneralRules
    bond_rules = BondRules
    shear_rules = ShearRules
    beam_rules = BeamRules
    column_rules = ColumnRules
    joint_rules = JointRules
    torsion_rules = TorsionRules
    wall_rules = WallRules

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.concrete = self.design_concrete(*concrete_class(basis.concrete))
        self.steel = self.design_steel(*steel_grade(basis.steel))
        self.law = self.section_law()
        context = (basis, self.concrete, self.steel, self.cite)
        self.general = self.general_rules(*context)
        self.bond = self.bond_rules(*context)
        self.shear = self.shear_rules(*context)
        self.beams = self.beam_rules(*context)
        self.columns = self.column_rules(*context)
        self.joints = self.joint_rules(*context)
        self.torsion = self.torsion_rules(*context)
        self.walls = self.wall_rules(*context, self.columns)

    @property
    def ductility(self) -> Ductility | None:
        return self.basis.ductility if self.has_classes else None

    def design_concrete(self, name: str, fck: float, rck: float) -> Concrete:
        """§11.2.10 and §4.1.2.1.1."""
        fcm = fck + 8
        fctm = 0.30 * fck ** (2 / 3) if fck <= 50 else 2.12 * math.log(1 + fcm / 10)
        return Concrete(name, fck, rck, 0.85 * fck / 1.5, fctm, 0.7 * fctm / 1.5, 22_000 * (fcm / 10) ** 0.3)

    def design_steel(self, grade: str, fyk: float) -> Steel:
        return Steel(grade, fyk, fyk / 1.15, self.basis.steel_modulus)

    def section_law(self) -> Law:
        return Law.of(self.concrete, self.steel)

    def beam_law(self, profile: Profile) -> Law:
        """The law of a section that may have a flange."""
        return self.law

    def cite(self, clause: str) -> str:
        """The full reference of a clause that is given by its number in NTC 2018."""
        if clause.startswith("EN"):
            return clause
        return f"{self.circular} {clause}" if clause.startswith("C") else f"{self.title} §{clause}"
