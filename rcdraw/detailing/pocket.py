"""The room that the hooks of a beam have in one of its supports. Coordinates are those of the beam line."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rcdraw.detailing.links import beam_variants, shadow
from rcdraw.detailing.site import Curtain, Rods
from rcdraw_design.beams.layout import LineLayout
from rcdraw_design.frame import Interval, Line, Stack
from rcdraw_design.placed import Mask
from rcdraw_design.structure import Array

ABOVE_FLOOR = 500.0
"""How far the leg of a bottom bar may rise into the column above."""


@dataclass(frozen=True, eq=False)
class Room:
    """A convex prism: the points of plan whose `normals` stay within `limits`, between two levels."""

    normals: Array
    limits: Array
    levels: Interval

    @classmethod
    def inside(cls, outline: Array, inset: float, levels: Interval) -> "Room":
        edges = np.roll(outline, -1, axis=0) - outline
        normals = edges[:, ::-1] * [1, -1] / np.linalg.norm(edges, axis=1, keepdims=True)
        return cls(normals, (normals * outline).sum(axis=1) - inset, levels)

    @classmethod
    def box(cls, along: Interval, across: Interval, levels: Interval) -> "Room":
        limits = np.array([max(along), -min(along), across[1], -across[0]])
        return cls(np.array([[1.0, 0], [-1, 0], [0, 1], [0, -1]]), limits, levels)

    def holds(self, points: Array, radius: float) -> Mask:
        level = points[..., 2]
        in_plan = (points[..., :2] @ self.normals.T <= self.limits - radius + 0.01).all(axis=-1)
        return in_plan & (level >= self.levels[0] + radius - 0.01) & (level <= self.levels[1] - radius + 0.01)


@dataclass(frozen=True, eq=False)
class Pocket:
    core: tuple[Room, ...]
    """For bars that run into an upright, inside its hoops."""
    web: tuple[Room, ...]
    """For the others."""
    hoops: tuple[Curtain, ...]
    stirrups: Curtain
    depth: float
    """From the section at the face to the far side of the support."""
    breadth: Interval
    """The lanes that run into the core."""

    def holds(self, points: Array, radius: float, lane: float) -> Mask:
        rooms = self.core if self.breadth[0] <= lane <= self.breadth[1] else self.web
        return np.any([room.holds(points, radius) for room in rooms], axis=0)


def pocket(layout: LineLayout, index: int, end: int, shadows: Mapping[str, Rods]) -> Pocket:
    """At one end of a span. `shadows` has the links of each upright's joint, in its stack's (y, z)."""
    demand, line, sense = layout.demands[index], layout.line, 1 if end else -1
    context, span, support = demand.context, demand.span, demand.supports[end]
    cover, beam, half = context.code.basis.cover, span.beam, span.beam.profile.b / 2
    behind, far = span.faces[1 - end], support.faces[end] - sense * cover
    across, levels = (span.offset - half + cover, span.offset + half - cover), (beam.bottom + cover, beam.top - cover)
    inside = sorted((span.faces[end] - sense * 20, behind))
    stirrups = Curtain(shadow([beam_variants(layout.stirrups[index], layout.link, True)[0]]), 0, (inside[0], inside[1]))
    depth = sense * (far - demand.sections[end])
    if not support.rigid:
        return Pocket((), (Room.box((behind, far), across, levels),), (), stirrups, depth, (np.inf, -np.inf))
    stack, level = context.frame.lifts[support.name]
    lift, above = stack.lifts[level], context.above(support.name)
    rooms = [Room.box((behind, sum(support.faces) / 2), across, levels)]
    rooms.append(Room.inside(_plan(line, lift.upright.footprint), cover + 8, (lift.soffit, lift.upright.top - cover)))
    hoops = [Curtain(_turned(shadows[support.name], stack, line), 2, (-np.inf, lift.upright.top))]
    if above:
        upper = Room.inside(_plan(line, above.footprint), cover + 8, (lift.soffit, above.bottom + ABOVE_FLOOR))
        rooms.append(
            Room(np.vstack([upper.normals, rooms[1].normals]), np.append(upper.limits, rooms[1].limits), upper.levels)
        )
        hoops.append(Curtain(_turned(shadows[above.name], stack, line), 2, (above.bottom, np.inf)))
    low, high = context.breadth(line, support)
    web = Room.box((behind, far if demand.terminal(end) else sum(support.faces) / 2), across, levels)
    return Pocket(tuple(rooms), (web, *rooms[1:]), tuple(hoops), stirrups, depth, (low + cover + 15, high - cover - 15))


def _plan(line: Line, points: Array) -> Array:
    return (points - line.origin[:2]) @ line.axes[:2, :2].T


def _turned(rods: Rods, stack: Stack, line: Line) -> Rods:
    starts, ends = (_plan(line, points @ stack.axes[1:, :2] + stack.origin[:2]) for points in (rods.starts, rods.ends))
    return Rods(starts, ends, rods.radii)
