"""Bars that were chosen for one line and may serve an equal one, which then needs no marks of its own."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from rcdraw_design.beams.fill import Recipe, count_marks
from rcdraw_design.beams.lanes import CLEARANCE
from rcdraw_design.beams.layout import Piece
from rcdraw_design.beams.route import Route
from rcdraw_design.beams.search import Found, areas_of
from rcdraw_design.model.structure import Array

MOST_NARROWER = 10.0
"""By how much its corner bars may lie further in than they need."""


@dataclass(frozen=True)
class Precedent:
    setting: Hashable
    pieces: tuple[Piece, ...]
    """With their levels measured from the floor."""
    bar: int

    @classmethod
    def of(cls, route: Route, found: Found, bar: int) -> "Precedent":
        floor = _floor(route)
        return cls(setting(route), tuple(replace(p, z=round(p.z - floor, 3)) for p in found.pieces), bar)

    def on(self, route: Route) -> tuple[Found, Array] | None:
        """With its areas, unless its bars find no room or fall short there."""
        lanes, own_lanes, floor = next(route.lanes(self.bar)), sorted({p.y for p in self.pieces}), _floor(route)
        reach, narrower = (
            self.bar / 2 + CLEARANCE,
            (own_lanes[0] - lanes.positions[0], lanes.positions[-1] - own_lanes[-1]),
        )
        blocked = (low - reach < y < high + reach for y in own_lanes for low, high in route.around.keepouts)
        if max(narrower) > MOST_NARROWER or any(blocked):
            return None
        faces = route.faces(lanes, self.bar)
        pieces, fillings, cost = [replace(piece, z=piece.z + floor) for piece in self.pieces], [], 0.0
        for face in faces:
            own = [piece for piece in pieces if (piece.face, piece.z) == (face.face, face.levels[piece.layer])]
            fillings.append(face.filling(Recipe(self.bar, 0, self.bar), own, route.needed(face), 0.0))
            if fillings[-1].short:
                return None
            cost += fillings[-1].cost - route.need.code.basis.prices.mark * count_marks(own)
        areas = areas_of(faces, [filling.areas for filling in fillings])
        shared_out = sum(len(filling.pieces) for filling in fillings) == len(pieces)
        if not shared_out or any(np.any(route.need.following(face, areas) > areas[face]) for face in (0, 1)):
            return None
        return Found(cost, tuple(pieces)), areas


def setting(route: Route) -> Hashable:
    """Equal for lines with the same concrete, on whatever floor."""
    need = route.need
    concrete = need.demands[0].likeness[1], tuple(need.bands), tuple(need.hinge_lengths.values()), tuple(need.legs)
    return concrete, route.link, route.roomy


def _floor(route: Route) -> float:
    return round(route.line.spans[0].beam.top)
