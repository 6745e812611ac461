"""Resistance and stresses of reinforced-concrete sections, for many sections, forces and angles in one call."""

from rcdraw_design.sections.biaxial import resistance
from rcdraw_design.sections.cracked import Stresses, cracked_stresses
from rcdraw_design.sections.domains import Surface, mm_domain, mn_domain
from rcdraw_design.sections.law import Law
from rcdraw_design.sections.roots import ConvergenceError
from rcdraw_design.sections.section import Section, axial_limits
from rcdraw_design.sections.uniaxial import State, bend, first_yield

__all__ = [
    "ConvergenceError",
    "Law",
    "Section",
    "State",
    "Stresses",
    "Surface",
    "axial_limits",
    "bend",
    "cracked_stresses",
    "first_yield",
    "mm_domain",
    "mn_domain",
    "resistance",
]
