"""Placements and mappings as 4 × 4 matrices, in the units of the file."""

from itertools import pairwise

import numpy as np

from rcdraw.foreign.files import Entity
from rcdraw_design.model.structure import Array

X, Y, Z = np.eye(3)
DEEPEST = 100
"""No sound model nests placements or mappings this deep."""


def spatial(values: tuple[float, ...]) -> Array:
    return np.array((*values, 0.0)[:3], dtype=float)


def world_matrix(placement: Entity | None, depth: int = 0) -> Array:
    if placement is None:
        return np.eye(4)
    if depth > DEEPEST:
        raise ValueError("its placement refers to itself")
    if placement.is_a("IfcLocalPlacement"):
        return world_matrix(placement.PlacementRelTo, depth + 1) @ frame(placement.RelativePlacement)
    if placement.is_a("IfcGridPlacement"):
        axis = placement.PlacementLocation.IntersectingAxes[0]
        grid = (axis.PartOfU or axis.PartOfV or axis.PartOfW)[0]
        return world_matrix(grid.ObjectPlacement, depth + 1) @ _on_grid(placement)
    if placement.is_a("IfcLinearPlacement") and placement.CartesianPosition:
        return world_matrix(placement.PlacementRelTo, depth + 1) @ frame(placement.CartesianPosition)
    raise ValueError(f"it is placed by an {placement.is_a()}")


def frame(position: Entity) -> Array:
    """Of an IfcAxis2Placement, in two dimensions or three."""
    axis = position.Axis if position.is_a("IfcAxis2Placement3D") else None
    return _matrix(spatial(position.Location.Coordinates), _direction(position.RefDirection), _direction(axis))


def mapping(item: Entity) -> Array:
    """From the coordinates of what an IfcMappedItem shows to its own."""
    target = item.MappingTarget
    axis = target.Axis3 if target.is_a("IfcCartesianTransformationOperator3D") else None
    matrix = _matrix(spatial(target.LocalOrigin.Coordinates), _direction(target.Axis1), _direction(axis))
    if (second := _direction(target.Axis2)) is not None and matrix[:3, 1] @ second < -1e-9:
        matrix[:3, 1] *= -1
    scale = target.Scale or 1.0
    others = [getattr(target, name, None) for name in ("Scale2", "Scale3")] if "nonUniform" in target.is_a() else []
    matrix[:3, :3] *= [scale, *(other or scale for other in others)] if others else scale
    return matrix @ frame(item.MappingSource.MappingOrigin)


def _direction(direction: Entity | None) -> Array | None:
    return None if direction is None else spatial(direction.DirectionRatios)


def _matrix(origin: Array, x: Array | None, z: Array | None) -> Array:
    z = Z if z is None else _unit(z)
    if x is None:
        x = X if abs(z[0]) < 1 - 1e-9 else Y
    x = _unit(x - x @ z * z)
    (a, b, c), (d, e, f) = z.tolist(), x.tolist()
    matrix = np.eye(4)
    matrix[:3].T[:] = x, (b * f - c * e, c * d - a * f, a * e - b * d), z, origin
    return matrix


def _unit(vector: Array) -> Array:
    if not (size := float(vector @ vector) ** 0.5) > 1e-12:
        raise ValueError("the axes of its placement are degenerate")
    return vector / size


def _on_grid(placement: Entity) -> Array:
    origin, along = _crossing(placement.PlacementLocation)
    if (towards := placement.PlacementRefDirection) is not None:
        along = spatial(towards.DirectionRatios) if towards.is_a("IfcDirection") else _crossing(towards)[0] - origin
    return _matrix(origin, along, None)


def _crossing(crossing: Entity) -> tuple[Array, Array]:
    """Where two straight grid axes meet, each moved to its left by its offset, and the direction of the first."""
    offsets, lines = spatial(crossing.OffsetDistances), []
    for axis, offset in zip(crossing.IntersectingAxes, offsets, strict=False):
        start, along = straight(axis.AxisCurve)
        along = along if axis.SameSense else -along
        lines.append((start + offset * np.cross(Z, along), along))
    (first, u), (second, v) = lines
    if abs(sine := np.cross(u, v)[2]) < 1e-9:
        raise ValueError("it is placed where two parallel grid axes meet")
    return first + u * np.cross(second - first, v)[2] / sine + offsets[2] * Z, u


def straight(curve: Entity) -> tuple[Array, Array]:
    """A point of a straight grid axis, and its direction."""
    while curve.is_a("IfcTrimmedCurve"):
        curve = curve.BasisCurve
    if curve.is_a("IfcLine"):
        return spatial(curve.Pnt.Coordinates), _unit(spatial(curve.Dir.Orientation.DirectionRatios))
    points = []
    if curve.is_a("IfcPolyline"):
        points = [spatial(point.Coordinates) for point in curve.Points]
    elif curve.is_a("IfcIndexedPolyCurve"):
        points = [spatial(point) for point in curve.Points.CoordList]
    headings = [_unit(end - start) for start, end in pairwise(points)]
    if not headings or not np.allclose(headings, headings[0], atol=1e-6):
        raise ValueError("it is placed on a curved grid axis")
    return points[0], headings[0]
