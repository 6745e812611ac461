"""Shells and pieces of wall, joined into one rectangle for each storey."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from rcdraw.imports.framing.parts import groups
from rcdraw.imports.model import Panel, Post, Prop, leave_out
from rcdraw_design.model.structure import Array, Profile
from rcdraw_design.topology.plan import Strip
from rcdraw_design.topology.seats import DROP

SAME = 10.0
FULL = 0.97


def join_panels(panels: Sequence[Panel], levels: Sequence[float]) -> tuple[list[Post], list[Prop]]:
    """A wall with any piece that is left out only supports beams."""
    posts, props = [], []
    for group in _coplanar(panels):
        strip = _strip(group)
        faces = [
            shapely.make_valid(shapely.Polygon([(strip.local(c)[0], c[2]) for c in p.corners.tolist()])) for p in group
        ]
        outline = shapely.union_all(shapely.buffer(faces, SAME, join_style="mitre")).buffer(-SAME, join_style="mitre")
        for face in _storeys(outline, levels):
            low, bottom, high, top = face.bounds
            shared = shapely.area(shapely.intersection(faces, face))
            own = [
                panel
                for panel, one, area in zip(group, faces, shared, strict=True)
                if area > min(one.area / 2, DROP**2)
            ]
            elements = tuple(dict.fromkeys(panel.element for panel in own))
            if face.interiors or face.area < FULL * (high - low) * (top - bottom):
                leave_out(elements, "it has an opening, or is not a rectangle")
            elif any(element.reason for element in elements):
                leave_out(elements, "it is one wall with another that is left out")
            else:
                profile = Profile(float(round(high - low)), float(round(2 * strip.half)))
                centre, angle = strip.world((low + high) / 2, 0), math.atan2(*strip.direction[::-1])
                posts.append(Post(elements, centre, bottom, top, profile, angle, walled=True))
                continue
            props.append(Prop(strip.rectangle(low, high), bottom, top, all(panel.concrete for panel in own)))
    return posts, props


def _strip(panels: Sequence[Panel]) -> Strip:
    points: Array = np.concatenate([panel.corners[:, :2] for panel in panels])
    spread = points - points.mean(axis=0)
    x, y = np.linalg.eigh(spread.T @ spread)[1][:, 1].tolist()
    origin = points.mean(axis=0).tolist()
    return Strip((origin[0], origin[1]), (x, y), panels[0].thickness / 2)


def _coplanar(panels: Sequence[Panel]) -> list[list[Panel]]:
    """Those of one thickness that touch in one plane."""
    if not panels:
        return []
    strips = [_strip([panel]) for panel in panels]
    plans = [shapely.multipoints(panel.corners[:, :2]).convex_hull for panel in panels]
    heights = np.array([(panel.corners[:, 2].min(), panel.corners[:, 2].max()) for panel in panels])
    first, second = shapely.STRtree(plans).query(plans, "dwithin", 2 * SAME)
    close = (first < second) & (
        np.maximum(heights[first, 0], heights[second, 0]) < np.minimum(heights[first, 1], heights[second, 1]) + 2 * SAME
    )
    links = [
        (i, j)
        for i, j in zip(first[close].tolist(), second[close].tolist(), strict=True)
        if abs(panels[i].thickness - panels[j].thickness) < 1
        and all(abs(strips[i].local(corner)[1]) < SAME for corner in panels[j].corners.tolist())
    ]
    return groups(panels, links)


def _storeys(outline: shapely.Geometry, levels: Sequence[float]) -> Iterator[shapely.Polygon]:
    """Its parts between the floors. What reaches just past a floor stays with the storey that it belongs to."""
    for part in shapely.get_parts(outline):
        if part.is_empty:
            continue
        low, bottom, high, top = part.bounds
        cuts = [bottom, *(level for level in levels if bottom + DROP < level < top - DROP), top]
        for below, above in pairwise(cuts):
            pieces = shapely.get_parts(shapely.intersection(part, shapely.box(low, below, high, above)))
            yield from (piece for piece in pieces if piece.area > SAME * (high - low + above - below) / 2)
