"""Time the bending resistance of one section in rcdraw and in structuralcodes. Prints seconds per solve, as JSON."""

import json
import math
import sys
import timeit
from collections.abc import Callable

import numpy as np
from shapely import Polygon
from structuralcodes.geometry import CompoundGeometry, PointGeometry, SurfaceGeometry
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from rcdraw_design.model.materials import bar_area
from rcdraw_design.sections import Law, Section, bend

OUTLINE = [(-150, -250), (150, -250), (150, 250), (-150, 250)]
BARS = [(y, z) for y in (-102, 0, 102) for z in (-202, 202)]
DIAMETER, FORCE = 20, 197e3
LAW = Law("parabola", 0.85 * 25 / 1.5, 0.002, 0.0035, 2.0, 0.8, 1.0, 450 / 1.15, 200e3, steel_limit=0.0675)
"""C25/30 and B450C."""
BATCH = np.linspace(0, 1500e3, 10_000)
ROUNDS = 15


def peer() -> Callable[[float], float]:
    """MRd under a compression. structuralcodes has tension positive."""
    concrete = GenericMaterial(2400, ParabolaRectangle(LAW.peak, LAW.eps_c2, LAW.eps_cu, LAW.exponent))
    steel = GenericMaterial(7850, ElasticPlastic(LAW.es, LAW.fyd, eps_su=LAW.steel_limit))
    parts = [SurfaceGeometry(Polygon(OUTLINE), concrete, concrete=True)]
    parts += [PointGeometry(place, DIAMETER, steel) for place in BARS]
    calculator = BeamSection(CompoundGeometry(parts), integrator="marin").section_calculator
    return lambda n: -calculator.calculate_bending_strength(theta=0, n=-n).m_y


def main() -> None:
    section, theirs = Section(OUTLINE, BARS, [bar_area(DIAMETER)] * len(BARS), LAW), peer()
    moments = bend(section, BATCH, 0.0).moment
    for n, ours in [(FORCE, bend(section, FORCE, 0.0).moment), *((BATCH[i], moments[i]) for i in (0, 5000, -1))]:
        if not math.isclose(ours, theirs(n), rel_tol=1e-4):
            sys.exit(f"The two disagree under {n:.0f} N: {ours:.0f} and {theirs(n):.0f} Nmm.")
    works: dict[str, tuple[Callable[[], object], int, int]] = {
        "peer": (lambda: theirs(FORCE), 2, 1),
        "one": (lambda: bend(section, FORCE, 0.0), 100, 1),
        "batch": (lambda: bend(section, BATCH, 0.0), 1, len(BATCH)),
    }
    best = dict.fromkeys(works, math.inf)
    # By turns, so that a busy spell of the machine slows all three.
    for _ in range(ROUNDS):
        for name, (work, calls, solves) in works.items():
            best[name] = min(best[name], timeit.timeit(work, number=calls) / calls / solves)
    print(json.dumps(best))


if __name__ == "__main__":
    main()
