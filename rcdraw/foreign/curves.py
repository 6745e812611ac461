"""The axis of a swept disk as a polyline, in the units of the file. Arcs become equal chords."""

import math

import numpy as np

from rcdraw.cage.arcs import Arc, arc_through
from rcdraw.foreign.files import Entity
from rcdraw.foreign.placement import frame, spatial
from rcdraw_design.model.structure import Array


class UnknownCurve(Exception):
    """A kind of curve that only the geometry kernel can follow."""


def axis_of(disk: Entity, radian: float) -> Array:
    """`radian` is the size of the file's unit of angle.

    Exporters disagree on what the start and end parameters of a sweep mean, and nearly all mean the whole curve.
    So they count only on a line or a circle, which has no ends of its own.
    """
    curve = disk.Directrix
    if curve.is_a("IfcLine") and None not in (disk.StartParam, disk.EndParam):
        return np.array([_on_line(curve, disk.StartParam), _on_line(curve, disk.EndParam)])
    if curve.is_a("IfcCircle"):
        return _on_circle(curve, (disk.StartParam or 0.0) * radian, (disk.EndParam or 0.0) * radian, True)
    points = _points(curve, radian, disk.Radius)
    return _filleted(points, disk.FilletRadius) if getattr(disk, "FilletRadius", None) else points


def _points(curve: Entity, radian: float, gap: float) -> Array:
    if curve.is_a("IfcPolyline"):
        return np.array([spatial(point.Coordinates) for point in curve.Points])
    if curve.is_a("IfcIndexedPolyCurve"):
        points = np.array([spatial(point) for point in curve.Points.CoordList])
        if not curve.Segments:
            return points
        pieces = [(s.is_a("IfcArcIndex"), points[np.array(s.wrappedValue) - 1]) for s in curve.Segments]
        return _joined([_through(corners) if arc else corners for arc, corners in pieces], gap)
    if curve.is_a("IfcCompositeCurve") and all(s.is_a("IfcCompositeCurveSegment") for s in curve.Segments):
        return _joined([_points(s.ParentCurve, radian, gap)[:: 1 if s.SameSense else -1] for s in curve.Segments], gap)
    if curve.is_a("IfcTrimmedCurve") and curve.BasisCurve.is_a() in ("IfcLine", "IfcCircle"):
        return _trimmed(curve, radian)
    raise UnknownCurve(curve.is_a())


def _joined(pieces: list[Array], gap: float) -> Array:
    joined = [pieces[0]]
    for piece in pieces[1:]:
        end = joined[-1][-1]
        if math.dist(piece[-1], end) < math.dist(piece[0], end):
            piece = piece[::-1]
        if math.dist(piece[0], end) > gap:
            raise ValueError("the pieces of its axis do not meet")
        joined.append(piece[1:])
    return np.concatenate(joined)


def _through(corners: Array) -> Array:
    u, v = corners[1:] - corners[0]
    flat = np.linalg.norm(np.cross(u, v)) <= 1e-9 * np.linalg.norm(u) * np.linalg.norm(v)
    return corners if flat else arc_through(corners).chords()


def _trimmed(curve: Entity, radian: float) -> Array:
    basis, ends = curve.BasisCurve, []
    for trim in (curve.Trim1, curve.Trim2):
        # A point says the same as a parameter, and does not depend on the unit of angle.
        end = max(trim, key=lambda choice: choice.is_a("IfcCartesianPoint"))
        ends.append(spatial(end.Coordinates) if end.is_a("IfcCartesianPoint") else float(end.wrappedValue))
    if basis.is_a("IfcLine"):
        return np.array([_on_line(basis, end) if isinstance(end, float) else end for end in ends])
    matrix = frame(basis.Position)
    first, last = (end * radian if isinstance(end, float) else _bearing(end, matrix) for end in ends)
    return _on_circle(basis, first, last, curve.SenseAgreement)


def _bearing(point: Array, matrix: Array) -> float:
    x, y = (point - matrix[:3, 3]) @ matrix[:3, :2]
    return math.atan2(y, x)


def _on_line(line: Entity, parameter: float) -> Array:
    heading = spatial(line.Dir.Orientation.DirectionRatios)
    return spatial(line.Pnt.Coordinates) + parameter * line.Dir.Magnitude * heading / np.linalg.norm(heading)


def _on_circle(circle: Entity, start: float, end: float, anticlockwise: bool) -> Array:
    matrix, sense = frame(circle.Position), 1 if anticlockwise else -1
    cos, sin = math.cos(start), math.sin(start)
    axes = np.array([[cos, sin], [-sense * sin, sense * cos]]) @ matrix[:3, :2].T
    sweep = sense * (end - start) % math.tau
    return Arc(matrix[:3, 3], circle.Radius, sweep if sweep > 1e-6 else math.tau, axes).chords()


def _filleted(points: Array, radius: float) -> Array:
    points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
    headings = np.diff(points, axis=0) / np.linalg.norm(np.diff(points, axis=0), axis=1)[:, None]
    pieces = [points[:1]]
    for corner, before, after in zip(points[1:], headings, headings[1:], strict=False):
        turn = math.acos(min(max(before @ after, -1.0), 1.0))
        if turn > 1e-6:
            start = corner - before * radius * math.tan(turn / 2)
            if (start - pieces[-1][-1]) @ before < -1e-6 * radius:
                raise ValueError("its bends are wider than its legs allow")
            inward = (after - before * math.cos(turn)) / math.sin(turn)
            pieces.append(Arc(start + radius * inward, radius, turn, np.array([-inward, before])).chords())
    return np.concatenate([*pieces, points[-1:]])
