"""Combinations formed from a few numbers for each load case."""

import numpy as np

from rcdraw_design.actions import combine
from rcdraw_design.model.forces import MY, MZ, VY, VZ, MemberForces, N
from topology.members import structure


def formed(cases, code="ntc2018", member=None, **components):
    """Each component is by case, or by case and station. Returns the forces, and the values of the one member."""
    given = {key: np.array(values, dtype=float).reshape(len(cases), -1) for key, values in components.items()}
    count = max(2, *(values.shape[1] for values in given.values()))
    values = np.zeros((len(cases), count, 6))
    for key, own in given.items():
        values[..., {"n": N, "vy": VY, "vz": VZ, "my": MY, "mz": MZ}[key]] = own
    own = MemberForces(np.linspace(0, 3, count), values)
    forces = combine(cases, {"M": own}, code, structure(member) if member else None)
    return forces, forces.members["M"].values
