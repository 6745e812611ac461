"""The bars of a wall that lie level: the hoops and ties of its edges, its horizontal bars, and the ties of its web."""

import math
from functools import lru_cache

import numpy as np

from rcdraw.cage.shape import Shape
from rcdraw.cage.survey import Link
from rcdraw.detailing.bending import LENGTH_STEP
from rcdraw.detailing.links import Variant, hoop, laid, tie
from rcdraw_design.checking.checks import next_size
from rcdraw_design.choosing.spacing import inner_radius
from rcdraw_design.model.structure import Array
from rcdraw_design.walls.pattern import TAIL, Edge, has_room_for_tails

Centre = tuple[float, float]
PROBE = 6.0


def cross_tie(link: int, x: float, first: Array, second: Array, side: float) -> Link:
    """Round two bars that touch the points `first` and `second`. Tails that would meet pass side by side."""
    width, radius = float(np.linalg.norm(second - first)), inner_radius(link)
    along = (second - first) / width
    if width - 2 * radius > 2 * TAIL * link or not has_room_for_tails(width, link):
        return tie(link, x, first + radius * along, second - radius * along, side)
    wider = radius + (link + 1) / 2
    straight = round(math.sqrt((width - radius - wider) ** 2 - (wider - radius) ** 2), 1)
    shape = Shape(link, (TAIL * link, straight, TAIL * link), (180.0, 180.0), (2 * radius, 2 * wider))
    return laid("tie", shape, x, first + radius * along, second - wider * along, side)


def through_tie(edge: Edge, centre: Centre, link: int, x: float, z: float, side: float) -> Link:
    """From face to face."""
    first, second = (np.add(centre, (y, z)) for y in (-edge.half, edge.half))
    return cross_tie(link, x, first, second, side)


@lru_cache(maxsize=256)
def edge_variants(edge: Edge, centre: Centre, end: int, link: int) -> tuple[Variant, ...]:
    """The hooks of the hoop alternate between the corners next to the web, which beams do not reach."""
    sense, (y, z) = 2 * end - 1, centre
    low, high = sorted(z + sense * at for at in edge.along)
    ties = [through_tie(edge, centre, link, -1.5 * link, sense * at, sense) for at in edge.rows[1][edge.tied]]
    ties += [cross_tie(link, 1.5 * link, np.array([y + at, low]), np.array([y + at, high]), 1.0) for at in edge.rows[0]]
    across = y - edge.half, y + edge.half
    return tuple(Variant((hoop(link, across, (low, high), (side, 1 - end)), *ties)) for side in (0, 1))


@lru_cache(maxsize=256)
def course(edge: Edge, centre: Centre, bar: int, lap: float, stock: float) -> Variant:
    """A horizontal bar on each face, hooked round the corner bars so that its tails lie in the confined cores.

    One too long for the stock is made of pieces, lapped one above another.
    """
    reach, tail = edge.along[1] - edge.bend, TAIL * bar
    hook = tail + math.pi * (edge.bend + bar / 2)
    whole = 2 * (reach + hook) + LENGTH_STEP <= stock
    count = 1 if whole else max(math.ceil((2 * reach - lap) / max(stock - hook - lap - LENGTH_STEP, lap)), 2)
    step, links = (2 * reach - lap) / count, []
    for face in (-1, 1):
        for number in range(count):
            sense, hooks = (-1 if number and number == count - 1 else 1), (number == 0) + (number == count - 1)
            straight = step + lap
            spare = next_size(straight + hooks * hook, LENGTH_STEP) - straight - hooks * hook
            straights = {
                0: (straight + spare,),
                1: (tail, straight + spare),
                2: (tail + spare / 2, straight, tail + spare / 2),
            }[hooks]
            shape = Shape(bar, tuple(round(s, 2) for s in straights), (180.0,) * hooks, (2 * edge.bend,) * hooks)
            level = bar * ((number + (face > 0 and not edge.hooks_fit)) % 2)
            if hooks:
                heading, start = -sense, (edge.half - 2 * edge.bend - bar / 2, sense * (straights[0] - reach))
            else:
                heading, start = 1, (edge.half + bar / 2, number * step - reach)
            axes = np.array([[0.0, 0.0, heading], [0.0, face, 0.0], [-heading * face, 0.0, 0.0]])
            origin = np.array([level, centre[0] + face * start[0], centre[1] + start[1]])
            links.append(Link("horizontal", shape, axes, origin))
    return Variant(tuple(links))


def probes(path: Array) -> Array:
    """Points along a bar, close enough to stand for it."""
    lengths = np.append(0.0, np.linalg.norm(np.diff(path, axis=0), axis=1).cumsum())
    along = np.linspace(0.0, lengths[-1], math.ceil(lengths[-1] / PROBE) + 1)
    return np.column_stack([np.interp(along, lengths, axis) for axis in path.T])
