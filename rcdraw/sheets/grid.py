"""The grid lines of the building in the plan coordinates of a member."""

from typing import NamedTuple

import numpy as np

from rcdraw_design.model.structure import Array, Structure


class GridLine(NamedTuple):
    """The points p with `p @ normal == offset`."""

    name: str
    normal: tuple[float, float]
    offset: float

    def crossing(self, axis: int) -> float | None:
        """Where it meets one of the two axes; None if it runs much the same way."""
        return self.offset / self.normal[axis] if abs(self.normal[axis]) > 0.3 else None


def grid_lines(structure: Structure, origin: Array, axes: Array) -> list[GridLine]:
    """`origin` and the rows of `axes` are in plan."""
    origin = np.asarray(origin, dtype=float)
    return [
        GridLine(name, (float(axes[0, axis]), float(axes[1, axis])), position - float(origin[axis]))
        for axis, lines in enumerate((structure.grid_x, structure.grid_y))
        for name, position in lines
    ]
