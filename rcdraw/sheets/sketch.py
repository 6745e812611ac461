"""A dimensioned sketch of a bar's shape, not to scale, that fills a given box."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rcdraw.cage.shape import Shape
from rcdraw.sheets.board import Board
from rcdraw.sheets.legs import SHALLOW, Unit, write_legs, write_ring
from rcdraw.sheets.primitives import Box, Item, Path, moved
from rcdraw_design.model.structure import Array

FINE = 20.0
"""The caricature is traced this much larger than it is drawn, so that its arcs come out smooth."""
RADIUS = 0.7
HOOK = 2.2
LONGEST_HOOK = 180.0
WIDEST_HOOP = 2.2


def sketch(shape: Shape, box: Box, unit: Unit = "cm", pen: str = "bar") -> list[Item]:
    """The bar with its longest leg level and the outer length of each leg beside it, centred in `box`.

    The texts keep their height, so a box much under 40 x 14 mm may be overrun by a shape of many legs.
    """
    box = box.grown(-0.3)
    width, height = box.width, box.height
    for _ in range(12):
        board = _draw(shape, width, height, unit, pen)
        drawn = board.box
        if drawn.width <= box.width and drawn.height <= box.height:
            break
        width = max(width - max(drawn.width - box.width, 0.0) - 0.1, box.width / 4)
        height = max(height - max(drawn.height - box.height, 0.0) - 0.1, box.height / 4)
    return moved(board.items, box.centre[0] - drawn.centre[0], box.centre[1] - drawn.centre[1])


def _draw(shape: Shape, width: float, height: float, unit: Unit, pen: str) -> Board:
    model = _ring(shape, min(width, height)) if shape.ring else _caricature(shape, width, height)
    turn = _levelling(shape, model) / FINE
    board = Board([Path(tuple(map(tuple, (model.points[:, :2] @ turn).tolist())), pen)])
    if shape.ring:
        x, y = (model.centres[np.argmax(model.mandrels), :2] @ turn).tolist()
        write_ring(board, shape, (x, y), unit)
    write_legs(board, shape, model.sides[..., :2] @ turn, unit)
    return board


def _headings(shape: Shape, bends: tuple[float, ...]) -> Array:
    """Direction of each straight, in radians from the longest."""
    headings = np.radians(np.cumsum([0.0, *bends]))
    return headings - headings[np.argmax(np.round(shape.legs))]


def _levelling(shape: Shape, model: Shape) -> Array:
    """The turn that lays the longest leg level, with the bends of an open bar upwards."""
    angle = _headings(shape, model.bends)[0]
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    heights = (model.points[:, :2] - model.sides[np.argmax(np.round(shape.legs)), 0, :2]) @ turn[:, 1]
    return turn * [1, -1] if heights.max() < -heights.min() else turn


def _ring(shape: Shape, size: float) -> Shape:
    straights = tuple(min(HOOK, size / 5) * FINE if straight else 0.0 for straight in shape.straights)
    mandrels = tuple(FINE * (size if abs(bend) > 180 else min(2 * RADIUS, size / 6)) for bend in shape.bends)
    return replace(shape, diameter=0, straights=straights, mandrels=mandrels)


def _caricature(shape: Shape, width: float, height: float) -> Shape:
    """The same bends, with short legs lengthened and long ones shortened until it is `width` by `height`."""
    bends = tuple(math.copysign(max(abs(bend), SHALLOW), bend) for bend in shape.bends)
    headings = _headings(shape, bends)
    directions = np.column_stack([np.cos(headings), np.sin(headings)])
    level = np.abs(directions[:, 1]) < 0.01
    lengths = np.sqrt(shape.legs) * (np.array(shape.straights) > 0)
    hooks = np.zeros(len(lengths), dtype=bool)
    if bends:
        hooks[[0, -1]] = [shape.closed or shape.legs[end] < min(LONGEST_HOOK, max(shape.legs) / 2) for end in (0, -1)]
    if shape.closed:
        spans = np.ptp(np.cumsum(np.array(shape.legs)[1:-1, None] * directions[1:-1], axis=0), axis=0)
        ratio = min(spans[0] / max(spans[1], 1.0), WIDEST_HOOP)
        width, height = min(width, ratio * height), min(height, width / ratio)
    room = np.maximum(np.array([width, height]) - 2 * RADIUS, 1.0)
    lengths[hooks] = min(HOOK, room[1] / 2)
    rising = ~level & ~hooks
    lengths = _stretched(lengths, rising, directions[:, 1], room[1])
    if not shape.closed:
        widest = room[0] / (2 * len(lengths))
        lengths[rising] = np.minimum(lengths, widest / np.maximum(np.abs(directions[:, 0]), 1e-6))[rising]
    lengths = _stretched(lengths, level & ~hooks, directions[:, 0], room[0])
    model = Shape(0, tuple(lengths * FINE), bends, (2 * RADIUS * FINE,) * len(bends))
    return _closed(model) if shape.closed and len(bends) > 2 else model


def _stretched(lengths: Array, group: NDArray[np.bool_], components: Array, room: float) -> Array:
    """Scale one group of legs until the figure measures `room` along one axis."""
    lengths = lengths.copy()
    for _ in range(6):
        extent = np.ptp(np.cumsum([0.0, *(lengths * components)]))
        if extent > 1e-6:
            lengths[group] *= room / extent
    return lengths


def _closed(model: Shape) -> Shape:
    """Adjust the sides of a hoop as little as will bring its two hooks round the same bar."""
    headings = np.radians(np.cumsum(model.bends[:-1]))
    gap = (model.centres[0] - model.centres[-1])[:2]
    change = np.linalg.lstsq(np.array([np.cos(headings), np.sin(headings)]), gap, rcond=None)[0]
    return replace(model, straights=tuple(np.maximum(np.add(model.straights, [0.0, *change, 0.0]), 0.0)))
