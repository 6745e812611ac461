"""The U-bars that close the free top of a wall, lapped with its vertical bars."""

from collections.abc import Iterator, Sequence

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.detailing.bending import LENGTH_STEP, in_world, shape_through
from rcdraw.detailing.rods import Rods
from rcdraw.detailing.site import Site
from rcdraw.detailing.walls.shapes import probes
from rcdraw_design.checking.checks import next_size
from rcdraw_design.model.structure import Array
from rcdraw_design.walls.choose_bars import lap_length
from rcdraw_design.walls.layout import Run, WallLayout

PITCH = 240.0
"""The least; each cap stands beside a vertical bar."""
REACH = 120.0
DROPS = (0.0, 25.0, 50.0, 75.0, 100.0, 125.0)
"""Where the bars of a beam lie at the top, a cap passes under them."""


def caps(layout: WallLayout, run: Run, site: Site, links: Sequence[Bars]) -> Iterator[Bars]:
    """Each takes the nearest place that is clear of the site and of the `links` of the top storey."""
    stack, index, edge, code = layout.stack, run.lifts[-1], run.edge, layout.demand.code
    sizes, (y, z) = sorted(code.basis.web_diameters), stack.centre(index)
    bendable = (d for d in sizes if d <= run.tiers[-1].web_bar and code.bond.mandrel(d).value + 2 * d <= 2 * edge.half)
    size = max(bendable, default=sizes[0])
    leg, width = next_size(lap_length(code, size, 1.0) + LENGTH_STEP), 2 * edge.half - size
    mandrel, top = min(float(code.bond.mandrel(size).value), width - size), stack.members[index].top - code.basis.cover
    shape, _ = shape_through([(0, 0), (leg, 0), (leg, width), (0, width)], size, [mandrel] * 2)
    origin = np.array([top - size / 2 - leg, y - width / 2, z])
    low = np.array([origin[0] - DROPS[-1], y - edge.half, z - edge.profile.h / 2])
    high = np.array([top, y + edge.half, z + edge.profile.h / 2])
    laid = [Rods.along(stack.local(group.points), group.shape.diameter / 2) for group in links]
    obstacles = Rods.joined([site.near(stack, low, high), *laid]).within(low, high)
    path, origins = probes(shape.points) + origin, list[Array]()
    head = path[path[:, 0] > top - size - mandrel / 2]
    offsets = np.outer(np.arange(size + 1, REACH, 6), [1, -1]).ravel()
    for target in _places(layout, run):
        window = z + target + np.array([-1, 1]) * (REACH + size)
        near = obstacles.within(np.array([*low[:2], window[0]]), np.array([*high[:2], window[1]]))
        places = (target + offsets)[np.abs(target + offsets) < edge.along[1] - edge.bend]
        legs = np.array([[(y + side * width / 2, z + at) for side in (-1, 1)] for at in places]).reshape(-1, 2, 2)
        places = places[Rods(near.starts[:, 1:], near.ends[:, 1:], near.radii).clear(legs, size / 2 - 0.1).all(axis=1)]
        shifts = (np.array([-drop, 0.0, at]) for drop in DROPS for at in places[:6])
        found = next((shift for shift in shifts if near.clear(head + shift, size / 2 - 0.1).all()), None)
        if found is not None and all(abs(z + found[2] - other[2]) > 2 * size for other in origins[-1:]):
            origins.append(origin + found)
    if origins:
        yield in_world(stack, "cap", shape, np.eye(3)[:2], np.array(origins))


def _places(layout: WallLayout, run: Run) -> Array:
    """The z of vertical bars about a pitch apart, where no wall stands on the run."""
    stack, index, places = layout.stack, run.lifts[-1], list[float]()
    for z in np.unique(run.bars(len(run.tiers) - 1)[0][:, 1])[1:-1].tolist():
        if not places or z - places[-1] > PITCH:
            places.append(z)
    found = np.array(places)
    if index + 1 == len(stack.lifts):
        return found
    offset = stack.centre(index + 1)[1] - stack.centre(index)[1]
    return found[np.abs(found - offset) > stack.members[index + 1].profile.h / 2]
