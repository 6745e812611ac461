"""The load cases of gravity, and the forces that they give along the elements."""

from collections.abc import Iterator
from typing import NamedTuple, cast

import numpy as np

from rcdraw_design.actions import Category, LoadCase
from rcdraw_design.actions.cases import ON_ROOFS
from rcdraw_design.analysis.elements import deflections
from rcdraw_design.analysis.model import Model
from rcdraw_design.analysis.solver import Solver
from rcdraw_design.analysis.stations import Stations, along
from rcdraw_design.analysis.takedown import Force, Loads, Piece, Takedown
from rcdraw_design.model.forces import MY, VZ, N, T
from rcdraw_design.model.structure import Array, Indices

_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)


class Case(NamedTuple):
    case: LoadCase
    source: str
    loaded: Array
    """One or zero for each element."""


def gravity_cases(takedown: Takedown) -> list[Case]:
    model, loads = takedown.model, takedown.loads
    everywhere = np.ones(len(model.elements))
    cases = [Case(LoadCase(kind, kind), kind, everywhere) for kind in ("G1", "G2") if kind in loads]
    patterns = dict(_patterns(model))
    for source in sorted(set(loads) - {"G1", "G2"}):
        category = cast(Category, source)
        cases.append(Case(LoadCase(f"Q({source})", "Q", category), source, everywhere))
        if source not in ON_ROOFS:
            for name, loaded in patterns.items():
                cases.append(Case(LoadCase(f"Q({source},{name})", "Q", category, pattern=name), source, loaded))
    return cases


def _patterns(model: Model) -> Iterator[tuple[str, Array]]:
    """Alternate spans, in a chequerboard up the building; and adjacent pairs where no column damps the carry-over.

    A pattern is named after the first four spans of the lowest floor, 1 for a loaded one.
    """
    frame = model.frame
    storeys = {storey.name: index for index, storey in enumerate(frame.structure.storeys)}

    def number(name: str) -> int:
        if name not in frame.spans:
            return 0
        line, index = frame.spans[name]
        carriers = [support.name for support in line.supports if support.kind == "beam"]
        # A lone carried span is loaded together with the span that carries it.
        return frame.spans[carriers[0]][1] if carriers and len(line.spans) == 1 else index

    numbers = np.array([number(e.member.name) + storeys[e.member.storey] for e in model.elements])
    continuous = any(len(line.spans) > 2 and not all(s.rigid for s in line.supports[1:-1]) for line in frame.lines)
    for period in (2, 3) if continuous else (2,):
        for shift in range(period):
            loaded = (np.arange(period) + shift + 1) % period > 0
            yield "".join(str(int(loaded[span % period])) for span in range(4)), loaded[numbers % period] * 1.0


def gravity_forces(solver: Solver, stations: Stations, takedown: Takedown, cases: list[Case]) -> Array:
    """(case, element, station, component)."""
    effects = {source: _effects(solver, stations, loads) for source, loads in takedown.loads.items()}
    spread, direct, within = (
        np.array([(effects[case.source][part].T * case.loaded).T for case in cases]) for part in range(3)
    )
    displacements = solver.solve(solver.nodal((spread + direct).transpose(1, 2, 0)))
    return along(solver.end_forces(displacements) - spread.transpose(1, 2, 0), stations) + within


def uneven(takedown: Takedown) -> Indices:
    """The elements whose load is not uniform."""
    lengths = takedown.model.lengths
    found = {
        piece.element
        for loads in takedown.loads.values()
        for piece in loads.pieces
        if piece.end - piece.start < lengths[piece.element] - 1e-3 or abs(piece.last - piece.first) > 1e-6
    }
    return np.array(sorted(found), dtype=np.intp)


def _effects(solver: Solver, stations: Stations, loads: Loads) -> tuple[Array, Array, Array]:
    """For each element: its load moved to its ends, the forces on its nodes, and what its load adds along it."""
    model, count = solver.model, len(solver.model.elements)
    spread, within = np.zeros((count, 12)), np.zeros((*stations.x.shape, 6))
    pieces = Piece(*np.array(loads.pieces).reshape(-1, len(Piece._fields)).T)
    element = np.asarray(pieces.element, dtype=np.intp)
    standing = np.isin(element, model.upright)

    x, load = _samples(pieces, np.asarray(pieces.end)[:, None])
    x, load, length = x[:, 0], load[:, 0], model.lengths[element, None]
    linear = (np.array([1 - x / length, x / length]) * load).sum(axis=2).T
    ends = np.zeros((len(element), 12))
    ends[:, [0, 6]] = -linear * standing[:, None]
    ends[:, [3, 9]] = -linear * np.asarray(pieces.lever)[:, None]
    ends[:, [2, 4, 8, 10]] = -((deflections(x / length, solver.phi[element, None], length) * load).sum(2) * ~standing).T
    np.add.at(spread, element, ends)

    x, load = _samples(pieces, stations.x[element])
    total, moment = load.sum(axis=2), (load * (stations.x[element, :, None] - x)).sum(axis=2)
    inner = np.zeros((*total.shape, 6))
    inner[standing, :, N] = -total[standing]
    inner[~standing, :, VZ], inner[~standing, :, MY] = -total[~standing], -moment[~standing]
    inner[..., T] = total * np.asarray(pieces.lever)[:, None]
    np.add.at(within, element, inner)
    return spread, _direct(solver, loads.forces), within


def _samples(pieces: Piece, limits: Array) -> tuple[Array, Array]:
    """Gauss points of each piece up to each of its limits, and the load that each stands for."""
    start, end, first, last = (np.asarray(column)[:, None, None] for column in pieces[1:5])
    width = np.clip(limits[..., None], start, end) - start
    offset = width * (_ROOTS + 1) / 2
    return start + offset, (first + (last - first) * offset / (end - start)) * width * _WEIGHTS / 2


def _direct(solver: Solver, forces: list[Force]) -> Array:
    loads = np.zeros((len(solver.model.elements), 2, 2, 3))
    for element, end, size, x, y in forces:
        dx, dy = (x, y) - solver.model.ends[element, end]
        loads[element, end] += size * np.array([(0.0, 0.0, -1.0), (-dy, dx, 0.0)]) @ solver.axes[element].T
    return loads.reshape(-1, 12)
