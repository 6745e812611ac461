"""The figures written beside a bent bar: the outer length of each leg, odd angles, crank offsets, ring sizes."""

import math
from collections.abc import Iterator
from itertools import chain
from typing import Literal

import numpy as np

from rcdraw.cage.shape import Shape
from rcdraw.sheets.board import Board, between, drift
from rcdraw.sheets.primitives import Box, Item, Point, Text
from rcdraw.sheets.style import cm
from rcdraw_design.model.structure import Array

Unit = Literal["cm", "mm"]

SHALLOW = 20.0
"""A bend of fewer degrees cannot be seen unless it is exaggerated."""
FITTED = 1500.0
"""A leg between two bends that is shorter than this must fit the formwork closely, and is given to 5 mm."""
GAP = 0.65


def crank_offsets(shape: Shape) -> dict[int, float]:
    """For each sloping leg between two shallow, opposite bends, how far it sets the bar over to its left."""
    offsets = {}
    for index in range(1, len(shape.bends)):
        before, after = shape.bends[index - 1], shape.bends[index]
        if abs(before + after) < 0.01 and abs(before) < SHALLOW and index - 1 not in offsets:
            turn = math.radians(abs(before))
            arcs = (shape.radii[index - 1] + shape.radii[index]) * (1 - math.cos(turn))
            offsets[index] = math.copysign(shape.straights[index] * math.sin(turn) + arcs, before)
    return offsets


def leg_texts(shape: Shape, unit: Unit = "cm") -> dict[int, str]:
    """What to write beside each straight. The equal, opposite sides of a rectangular hoop are written once."""
    last, offsets = len(shape.straights) - 1, crank_offsets(shape)
    texts = {}
    for index, leg in enumerate(shape.legs):
        if shape.straights[index] > 0 or not shape.ring:
            texts[index] = _length(leg, unit, fine=0 < index < last and leg < FITTED and index not in offsets)
        if index in offsets:
            texts[index] += f" (e={_length(abs(offsets[index]), unit, fine=True)})"
    if shape.closed and texts.get(0) == texts.get(last):
        texts.pop(last, None)
    if shape.closed and last == 5 and (texts[1], texts[2]) == (texts[3], texts[4]):
        del texts[1], texts[4]
    return texts


def write_legs(board: Board, shape: Shape, sides: Array, unit: Unit = "cm", under: bool = False) -> None:
    """Write the figures of a bar already on the board, whose straights lie at `sides`, (n, 2, 2).

    They go outside its bends, or with `under` below its level legs.
    """
    middle = Box.around((x, y) for x, y in sides.reshape(-1, 2).tolist()).centre
    texts = leg_texts(shape, unit)
    for index in sorted(texts, key=lambda index: shape.legs[index] * (1 if not shape.closed else -1)):
        start, end = map(tuple, sides[index].tolist())
        if shape.closed and index in (0, len(sides) - 1):
            board.place(_at_hook(texts[index], *((start, end) if index else (end, start))))
        else:
            level = under and abs(end[0] - start[0]) > abs(end[1] - start[1])
            board.place(beside(texts[index], start, end, (start[0], start[1] + 1e3) if level else middle))
    for index, angle in _odd_angles(shape).items():
        start, end = tuple(sides[index, 1].tolist()), tuple(sides[index + 1, 0].tolist())
        board.place(beside(f"{angle:.0f}°", start, end, middle))


def write_ring(board: Board, shape: Shape, centre: Point, unit: Unit = "cm") -> None:
    """Write the outer diameter of a circular hoop in its middle."""
    size = _length(max(shape.mandrels) + 2 * shape.diameter, unit, fine=True)
    board.place(drift([Text(centre, f"Ø{size}")], (0.0, -0.5)))


def beside(text: str, start: Point, end: Point, inside: Point) -> Iterator[list[Item]]:
    """Places for a level text next to a segment: the side away from `inside` first, and nearest first."""
    run = np.subtract(end, start)
    length = float(np.hypot(*run))
    nx, ny = (run[1] / length, -run[0] / length) if length > 1e-9 else (0.0, 1.0)
    mx, my = between(start, end, 0.5)
    outward = nx * (mx - inside[0]) + ny * (my - inside[1])
    if outward < -1e-6 or (outward < 1e-6 and ny > 0):
        nx, ny = -nx, -ny
    box = Text((0.0, 0.0), text).box
    reach = abs(nx) * box.width / 2 + abs(ny) * box.height / 2 + GAP

    def at(share: float, away: float) -> list[Item]:
        x, y = between(start, end, share)
        return [Text((float(x + nx * away), float(y + ny * away) - box.centre[1]), text)]

    near = (
        at(share, side * (reach + extra))
        for extra in (0.0, 0.7, 1.5)
        for shares in ((0.5, 0.4, 0.6, 0.3, 0.7), (0.15, 0.85), (0.0, 1.0))
        for side in (1, -1)
        for share in shares
    )
    return chain(near, drift(at(0.5, reach), (float(nx) / 2, float(ny) / 2)))


def _at_hook(text: str, root: Point, tip: Point) -> Iterator[list[Item]]:
    """Places for the length of a hoop's hook: past its tip, or else off the corner, where no side can claim it."""
    ux, uy = (np.subtract(tip, root) / max(math.dist(root, tip), 1e-9)).tolist()
    inside = (
        [Text((tip[0] + ux * reach + dx, tip[1] + uy * reach + dy), text)]
        for reach in (1.5, 2.2, 2.9, 3.6)
        for dx, dy in ((0, 0), (0.7, 0), (-0.7, 0), (0, 0.7), (0, -0.7), (1.4, 0), (-1.4, 0))
    )
    outside = Text((root[0] - 2.5 * ux, root[1] - 2.5 * uy), text)
    return chain((list[Item](items) for items in inside), drift([outside], (-ux / 3, -uy / 3 or 0.1)))


def _odd_angles(shape: Shape) -> dict[int, float]:
    """The bends that a reader would not take for granted, each different one once."""
    cranks = crank_offsets(shape)
    usual = (90, 180, 135)
    angles = {
        round(abs(bend)): index
        for index, bend in enumerate(shape.bends)
        if abs(bend) <= 180 and round(abs(bend)) not in usual and index not in cranks and index + 1 not in cranks
    }
    return {index: angle for angle, index in angles.items()}


def _length(length: float, unit: Unit, fine: bool) -> str:
    return f"{length:.0f}" if unit == "mm" else cm(length, 5 if fine else 10)
