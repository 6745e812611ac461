import numpy as np
import pytest

from places import SAMPLES
from rcdraw.project import load
from rcdraw_design.model.forces import MY, MZ, VY, VZ, N


@pytest.fixture(scope="module")
def members():
    return load(SAMPLES / "frame.toml").forces.members


def end(members, name, side, component):
    return members[name].values[:, side, component] if name in members else 0.0


@pytest.mark.parametrize("storey", [1, 2, 3])
@pytest.mark.parametrize("line", [1, 2, 3])
def test_every_joint_is_in_equilibrium(members, storey, line):
    left, right = f"P{storey}-A{line - 1}-A{line}", f"P{storey}-A{line}-A{line + 1}"
    below, above = f"P{storey}-A{line}", f"P{storey + 1}-A{line}"
    # Anticlockwise on the joint, with X to the right: a sagging beam on its right, or a +X face compressed below it.
    turning = end(members, right, 0, MY) - end(members, left, -1, MY)
    turning += end(members, below, -1, MZ) - end(members, above, 0, MZ)
    assert turning == pytest.approx(0, abs=0.03e6)
    from_beams = end(members, right, 0, VZ) - end(members, left, -1, VZ)
    extra = 18.97e3 + (55.18e3 if line != 2 and storey < 3 else 0)
    carried = end(members, below, -1, N) - end(members, above, 0, N)
    assert carried - from_beams == pytest.approx(extra * np.array([1.4, 1, 1]), abs=30)


@pytest.mark.parametrize(("storey", "shear_kn"), [(1, 265.64), (2, 215.99), (3, 116.70)])
def test_the_columns_carry_the_lateral_forces(members, storey, shear_kn):
    total = sum(end(members, f"P{storey}-A{line}", 0, VY) for line in (1, 2, 3))
    assert total / 1e3 == pytest.approx([0, -shear_kn, shear_kn], abs=0.03)


def test_the_two_ends_of_a_beam_give_its_peak_moment(members):
    """The peaks were recalculated, without rcdraw, from the inputs of the published frame."""
    gravity = [64.37, 74.36, 62.58, 71.96, 52.66, 61.48]
    sways = [155.25, 99.78, 113.28, 80.77, 62.92, 41.40], [111.68, 139.15, 88.10, 104.24, 38.11, 63.86]
    beams = [members[f"P{storey}-A{bay}-A{bay + 1}"] for storey in (1, 2, 3) for bay in (1, 2)]
    peaks = np.array([beam.at(np.linspace(0, beam.stations[-1], 500))[..., MY].max(axis=1) for beam in beams])
    assert peaks / 1e6 == pytest.approx(np.transpose([gravity, *sways]), abs=0.03)
