"""The sections at which forces are given, and the way from elements back to members."""

import numpy as np

from rcdraw_design.analysis.model import Model
from rcdraw_design.model.forces import MY, MZ, VY, VZ, MemberForces
from rcdraw_design.model.structure import Array, Indices

STEPS = 10
"""Between the faces of an element whose load is not uniform."""
_SIGNS = np.array([1.0, 1.0, 1.0, -1.0, 1.0, -1.0])
"""From what its first node exerts on an element to the internal forces there."""


class Stations:
    def __init__(self, model: Model, uneven: Indices) -> None:
        self.model = model
        faces = np.column_stack([np.zeros(len(model.lengths)), model.lengths])
        for index in uneven:
            element = model.elements[index]
            line, number = model.frame.spans[element.member.name]
            span = line.spans[number]
            faces[index] = np.clip(np.sort(span.local(np.array(span.hinges))) - element.start, 0, element.length)
        inner = np.linspace(faces[:, 0], faces[:, 1], STEPS + 1, axis=1)
        self.x = np.column_stack([np.zeros(len(inner)), inner, model.lengths])
        """(element, station), from the start of the element."""
        self._kept = np.zeros(self.x.shape, dtype=bool)
        self._kept[uneven, 1:] = (np.diff(self.x) > 1e-3)[uneven] & (self.x[:, 1:] < self.x[:, -1:] - 1e-3)[uneven]
        self._kept[:, [0, -1]] = True

    def members(self, forces: Array) -> dict[str, MemberForces]:
        """`forces` are indexed by case, element, station and component."""
        # Rounding clears the noise of the solution, so that equal members get equal forces.
        forces = forces.round(3) + 0.0
        x = (self.x + np.array([element.start for element in self.model.elements])[:, None]).round(3)
        return {
            name: MemberForces(x[indices][self._kept[indices]], forces[:, indices][:, self._kept[indices]])
            for name, indices in self.model.by_member.items()
        }


def internal(end_forces: Array) -> Array:
    """The forces at the start of each element, (case, element, component)."""
    return end_forces[:, :6].transpose(2, 0, 1) * _SIGNS


def along(end_forces: Array, stations: Stations) -> Array:
    """The forces in elements that are loaded only at their ends, (case, element, station, component)."""
    forces = np.repeat(internal(end_forces)[:, :, None], stations.x.shape[1], axis=2)
    forces[..., [MY, MZ]] += forces[..., [VZ, VY]] * stations.x[..., None]
    return forces
