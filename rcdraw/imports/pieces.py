"""From the line elements and the shells of an analysis model to pieces of concrete."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rcdraw.imports.model import SLAB, Element, Girder, Model, Panel, Post, Prop, Track, UnfitError, leave_out
from rcdraw_design.model.structure import Array, Flange, Point, Profile

X, Y, Z = np.eye(3)
PLUMB = 0.005
"""The sine of a tilt that is taken for none."""
ASSUMED_WIDTH = 300.0
"""Of a support that the file gives as a point."""
NO_FORCES = "the file has no forces for it"


@dataclass(frozen=True)
class Section:
    """In the y and z of its element."""

    profile: Profile | None
    reason: str = ""
    strength: float | None = None
    concrete: bool = True


def tee(depth: float, width: float, slab: float, web: float) -> Profile:
    """A T without a flange or without a web is a rectangle."""
    if not 0 < slab < depth or not 0 < web < width:
        return Profile(width, depth)
    return Profile(web, depth, Flange(slab, (width - web) / 2, (width - web) / 2))


def turned(x: Array, z: Array, degrees: float) -> Array:
    """Right-handed axes along x, with z as near as may be to that given, then turned about x."""
    z = z - z @ x * x
    if np.linalg.norm(z) < 1e-9:
        raise UnfitError("its local axes are not defined")
    z = z / np.linalg.norm(z)
    y, angle = np.cross(z, x), math.radians(degrees)
    return np.array([x, y * math.cos(angle) + z * math.sin(angle), z * math.cos(angle) - y * math.sin(angle)])


def direction(start: Array, end: Array) -> Array:
    if (length := np.linalg.norm(end - start)) < 1:
        raise UnfitError("it has no length")
    return (end - start) / length


def plan(point: Array) -> Point:
    return float(point[0]), float(point[1])


def add_bar(model: Model, element: Element, section: Section, track: Track, end: Array, shifts: Array) -> None:
    """`shifts` lead from its two nodes to the centre of its web. The nodes of a beam give the level of its floor."""
    element.strength = section.strength
    start, (x, y, _) = track.start, track.axes
    first, last = start + shifts[0], end + shifts[1]
    vertical, profile = math.hypot(*x[:2]) < PLUMB, section.profile
    if profile is None:
        if vertical:
            add_support(model, start if x[2] < 0 else end, section.concrete, abs(end[2] - start[2]))
        raise UnfitError(section.reason)
    if vertical:
        if profile.flange:
            raise UnfitError("its section is not a rectangle or a circle")
        bottom, top = sorted((float(start[2]), float(end[2])))
        model.posts.append(
            Post((element,), plan((first + last) / 2), bottom, top, profile, math.atan2(y[1], y[0]), track)
        )
    elif abs(x[2]) < PLUMB:
        level = float(start[2] + end[2]) / 2
        model.girders.append(Girder((element,), plan(first), plan(last), level, _upright(profile, track.axes), track))
    else:
        raise UnfitError("it slopes")


def _upright(profile: Profile, axes: Array) -> Profile:
    """The section of a beam as it stands in the world."""
    if profile.round:
        raise UnfitError("it is a round beam")
    if axes[2, 2] > 1 - PLUMB**2:
        return profile
    if profile.flange:
        raise UnfitError("its flange is not on top")
    if min(abs(axes[1, 2]), abs(axes[2, 2])) > 2 * PLUMB:
        raise UnfitError("its section is tilted")
    return profile if abs(axes[2, 2]) > 0.5 else replace(profile, b=profile.h, h=profile.b)


def add_support(model: Model, point: Array, built_in: bool, height: float = math.inf) -> None:
    """A restrained node, or the head of an upright whose size is not known."""
    outline = Profile(ASSUMED_WIDTH, ASSUMED_WIDTH).outline + point[:2]
    level = float(point[2])
    model.props.append(Prop([*map(plan, outline)], level - height, level, built_in, False))


def add_shell(model: Model, panel: Panel, reason: str = "") -> None:
    """A wall, unless it lies flat. With a reason against it, it still supports beams."""
    corners = panel.corners
    spread = corners - corners.mean(axis=0)
    if np.ptp(corners[:, 2]) < 10:
        model.floors.append(float(corners[0, 2]))
        raise UnfitError(SLAB)
    if np.ptp(spread[:, :2] @ np.linalg.eigh(spread[:, :2].T @ spread[:, :2])[1][:, 0]) > 10:
        raise UnfitError("it is a sloping or curved shell")
    leave_out([panel.element], reason)
    if panel.thickness <= 0:
        raise UnfitError("the file gives no thickness for it")
    model.panels.append(panel)
