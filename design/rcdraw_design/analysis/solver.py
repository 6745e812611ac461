"""The stiffness of a model with rigid floors, factored once for any number of loads."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array, diags_array, eye_array
from scipy.sparse.linalg import splu

from rcdraw_design.analysis.elements import local_axes, local_stiffness
from rcdraw_design.analysis.loading import Stiffness
from rcdraw_design.analysis.model import GROUND, Model, names
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Array, Indices

IN_PLANE = [0, 1, 5]
FIXED = -1
SINGULAR = 1e-12
"""The least eigenvalue of a stable structure, once its stiffness is scaled to a unit diagonal."""
TWIST = 1e3
"""How much stiffer than a beam's own torsion a bearing holds it upright."""


class Solver:
    """The first freedoms are X, Y and the turn of each floor that sways, at its point in `poles`.

    Loads and displacements are indexed by freedom and case. Raises InputError for a mechanism.
    """

    def __init__(self, model: Model, modulus: float, stiffness: Stiffness, shares: Array | None = None) -> None:
        self.model = model
        self.axes = local_axes([element.member for element in model.elements])
        shares = np.ones(len(model.elements)) if shares is None else shares
        self.matrices, self.phi = local_stiffness(model, modulus, stiffness, shares)
        self.poles = np.array([model.points[list(floor.nodes)].mean(axis=0) for floor in model.swaying]).reshape(-1, 2)
        self.freedoms, self._pivots = self._number()
        self.size = int(self.freedoms.max()) + 1
        matrix = self._assemble()
        diagonal = matrix.diagonal()
        self._scale = diags_array(1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0)))
        # The trace of stiffness lets a mechanism be factored, so that its shape can be found and named.
        scaled = self._scale @ matrix @ self._scale + eye_array(self.size) * SINGULAR / 1000
        self._factors = splu(scaled.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        self._refuse_mechanism()

    def solve(self, loads: Array) -> Array:
        return np.asarray(self._scale @ self._factors.solve(self._scale @ loads))

    def end_displacements(self, displacements: Array) -> Array:
        """(element, local freedom, case)."""
        return np.asarray(self._gather @ displacements).reshape(len(self.matrices), 12, -1)

    def end_forces(self, displacements: Array) -> Array:
        """What the nodes exert on the elements, (element, local freedom, case)."""
        return self.matrices @ self.end_displacements(displacements)

    def nodal(self, end_loads: Array) -> Array:
        """The loads on the freedoms that equal loads on the ends of the elements."""
        return np.asarray(self._gather.T @ end_loads.reshape(12 * len(self.matrices), -1))

    def _number(self) -> tuple[Indices, Array]:
        """The freedoms of each node, and the point about which it turns in plan."""
        model = self.model
        freedoms, pivots = np.zeros((len(model.points), 6), dtype=np.intp), model.points.copy()
        own = np.ones(freedoms.shape, dtype=bool)
        own[GROUND], own[list(model.bearings), 2] = False, False
        for floor in model.floors:
            own[np.ix_(floor.nodes, IN_PLANE)] = False
        freedoms[~own] = FIXED
        freedoms[own] = 3 * len(model.swaying) + np.arange(own.sum())
        for index, floor in enumerate(model.swaying):
            freedoms[np.ix_(floor.nodes, IN_PLANE)] = 3 * index + np.arange(3)
            pivots[list(floor.nodes)] = self.poles[index]
        return freedoms, pivots

    @cached_property
    def _gather(self) -> csr_array:
        """From the freedoms of the structure to the local ones of each element, through the rigid arms."""
        model, count = self.model, len(self.matrices)
        arm, radius = model.ends - model.points[model.nodes], model.ends - self._pivots[model.nodes]
        links = np.tile(np.eye(6), (count, 2, 1, 1))
        links[..., 0, 5], links[..., 1, 5] = -radius[..., 1], radius[..., 0]
        links[..., 2, 3], links[..., 2, 4] = arm[..., 1], -arm[..., 0]
        turned = np.zeros((count, 1, 6, 6))
        turned[:, 0, :3, :3] = turned[:, 0, 3:, 3:] = self.axes
        values = turned @ links
        rows, columns = np.broadcast_arrays(
            np.arange(12 * count).reshape(count, 2, 6, 1), self.freedoms[model.nodes][:, :, None, :]
        )
        used = (columns != FIXED) & (values != 0)
        return csr_array((values[used], (rows[used], columns[used])), shape=(12 * count, self.size))

    def _assemble(self) -> csr_array:
        matrices = self.matrices.copy()
        for end in (0, 1):
            on_bearing = np.isin(self.model.nodes[:, end], self.model.bearings)
            matrices[on_bearing & self._straight(end), 6 * end + 3, 6 * end + 3] *= TWIST
        element, row, column = np.nonzero(matrices)
        size = 12 * len(matrices)
        blocks = coo_array((matrices[element, row, column], (12 * element + row, 12 * element + column)), (size, size))
        return self._gather.T @ blocks.tocsr() @ self._gather

    def _straight(self, end: int) -> NDArray[np.bool_]:
        """Whether all that meets at that end of each element lies in its direction, and so cannot stop its twist."""
        nodes, directions = self.model.nodes, self.axes[:, 0]
        spread = np.zeros((len(self.model.points), 3, 3))
        np.add.at(spread, nodes, (directions[:, :, None] * directions[:, None, :])[:, None])
        across = self.axes[:, 1]
        return np.einsum("ei,eij,ej->e", across, spread[nodes[:, end]], across) < 1e-4

    def _refuse_mechanism(self) -> None:
        shape, growth = np.cos(np.arange(self.size) ** 2.0), 0.0
        for _ in range(3):
            shape = self._factors.solve(shape / np.linalg.norm(shape))
            growth = float(np.linalg.norm(shape))
        if growth * SINGULAR < 1:
            return
        moves = np.abs(self.end_displacements((self._scale @ shape)[:, None])).reshape(-1, 2, 2, 3).max(axis=(1, 3))
        motion = np.maximum(moves[:, 0], moves[:, 1] * self.model.lengths)
        moving = [e.member for e, size in zip(self.model.elements, motion, strict=True) if size > 0.05 * motion.max()]
        raise InputError(
            f"The structure is a mechanism: nothing holds {names(moving)} in place. Add a column, a wall or a bearing."
        )
