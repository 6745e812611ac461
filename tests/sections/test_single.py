"""One case in plain floats gives what the arrays give."""

import math

import numpy as np
import pytest

from rcdraw_design.sections import Section, axial_limits, bend, first_yield, uniaxial
from sections.specimens import KINDS, random_demands, random_section


@pytest.mark.parametrize("shape", ["parabola", "block"])
@pytest.mark.parametrize("kind", KINDS)
def test_one_case_agrees_with_many_up_to_the_axial_limits_and_beyond(monkeypatch, kind, shape):
    rng = np.random.default_rng(KINDS.index(kind))
    for case in range(6):
        full = random_section(rng, kind, shape)
        section = Section(full.outline, full.bars, full.areas * (np.arange(len(full.areas)) >= case % 3), full.law)
        tension, compression = axial_limits(section)
        forces = np.array([*random_demands(rng, section, 8)[0], tension, compression, 2 * tension, 2 * compression])
        angles = np.where(np.arange(12) % 2, rng.uniform(0, math.tau, 12), rng.integers(4, size=12) * math.pi / 2)
        for solve in (bend, first_yield):
            monkeypatch.setattr(uniaxial, "FEW_POINTS", 0)
            many = solve(section, forces, angles)
            monkeypatch.setattr(uniaxial, "FEW_POINTS", math.inf)
            ones = [solve(section, *case) for case in zip(forces, angles, strict=True)]
            assert [one.possible for one in ones] == many.possible.tolist()
            slack = 1e-7 * compression * np.ptp(section.outline)
            for name in ("my", "mz", "moment"):
                assert [getattr(one, name) for one in ones] == pytest.approx(getattr(many, name), abs=slack)
            # At the limits themselves, many planes give the same forces.
            for name in ("depth", "concrete_force", "curvature"):
                assert [getattr(one, name) for one in ones[:8]] == pytest.approx(getattr(many, name)[:8], rel=1e-4)
