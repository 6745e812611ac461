"""Two hundred random sections against an independent library."""

import math

import numpy as np
import pytest
from shapely import Polygon

from rcdraw_design.sections import axial_limits, bend, resistance
from sections.specimens import KINDS, random_section

pytest.importorskip("structuralcodes")


def reference(section, n, angle):
    """My and Mz by structuralcodes, which has tension positive and takes moments about the origin."""
    from structuralcodes.geometry import CompoundGeometry, PointGeometry, SurfaceGeometry
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
    from structuralcodes.sections import BeamSection

    law = section.law
    centroid = np.array(Polygon(section.outline).centroid.coords[0])
    concrete = GenericMaterial(2400, ParabolaRectangle(law.peak, law.eps_c2, law.eps_cu, law.exponent))
    steel = GenericMaterial(7850, ElasticPlastic(law.es, law.fyd, eps_su=law.steel_limit or 1.0))
    parts = [SurfaceGeometry(Polygon(section.outline - centroid), concrete, concrete=True)]
    for place, area in zip(section.bars - centroid, section.areas, strict=True):
        parts.append(PointGeometry(place, math.sqrt(4 * area / math.pi), steel))
    calculator = BeamSection(CompoundGeometry(parts), integrator="marin").section_calculator
    result = calculator.calculate_bending_strength(theta=-angle, n=-n, tol=0.5 * section.areas.sum())
    return -result.n, -result.m_y, result.m_z


def errors(kind, count):
    rng = np.random.default_rng(KINDS.index(kind))
    for case in range(count):
        section = random_section(rng, kind)
        tension, compression = axial_limits(section)
        # Up to where the neutral axis leaves the section: beyond that structuralcodes does not pivot on εc2.
        n = (0.0, rng.uniform(0, 0.55) * compression, rng.uniform(0.3 * tension, 0.3 * compression))[case % 3]
        angle = rng.uniform(0, math.tau) if case % 2 else rng.integers(4) * math.pi / 2
        # Its bisection is stopped early to save time, so the comparison is at the force that it did reach.
        n, my, mz = reference(section, n, angle)
        state, length = bend(section, n, angle), math.hypot(my, mz)
        yield math.hypot(state.my - my, state.mz - mz) / length, abs(resistance(section, n, my, mz) / length - 1)


COUNTS = {"rectangle": 80, "T": 40, "L": 45, "circle": 15, "wall": 20}


@pytest.mark.parametrize("kind", KINDS)
def test_fixed_axis_and_biaxial_resistance_agree_within_half_a_percent(kind):
    assert np.max(list(errors(kind, COUNTS[kind]))) < 0.005
