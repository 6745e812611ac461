"""How a stack stands to the grid and to its beams, turned the same way as its sections."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from rcdraw.sheets import chains, concrete
from rcdraw.sheets.board import Board, crossing, drift
from rcdraw.sheets.chains import Rail
from rcdraw.sheets.grid import GridLine, grid_lines
from rcdraw.sheets.primitives import Box, Item, Path, Text, bounds, line, moved
from rcdraw.sheets.scene import Scene
from rcdraw.sheets.signs import GRID_RADIUS, grid_bubble, heading
from rcdraw.sheets.style import NORMAL, Style
from rcdraw_design.model.frame import Lift, Stack
from rcdraw_design.model.structure import Structure, Upright

ARM = 5.0
"""On paper: how much of the beams is shown."""


def key_plans(scene: Scene) -> list[list[Item]]:
    """One for each different footprint of each equal stack, unless it stands square on a crossing of the grid."""
    structure, plans = scene.subject.design.project.frame.structure, list[list[Item]]()
    if structure.detached:
        return []
    for stack in (each for each in scene.subject.group.assemblies if isinstance(each, Stack)):
        alike: dict[bytes, list[Lift]] = {}
        for lift in (stack.lifts[index] for index in scene.part.range):
            alike.setdefault((np.round(lift.upright.footprint) + 0.0).tobytes(), []).append(lift)
        plans += [_key_plan(scene, same) for same in alike.values() if not _is_centred(same[0].upright, structure)]
    return plans


def _is_centred(upright: Upright, structure: Structure) -> bool:
    grids = zip(upright.centre, (structure.grid_x, structure.grid_y), strict=True)
    return not upright.angle and all(any(abs(x - at) < 1 for _, at in lines) for x, lines in grids)


def _key_plan(scene: Scene, lifts: list[Lift]) -> list[Item]:
    upright = lifts[0].upright
    scale = scene.scales.detail if upright.kind == "column" else scene.scales.main
    column = shapely.Polygon(upright.profile.outline)
    half = upright.profile.b / 2, upright.profile.h / 2
    faces = Box(-half[0], -half[1], *half)
    widest = max((arm.beam.profile.b / 2 for arm in lifts[0].arms), default=0.0)
    window = Box.around([*faces.corners, (-widest, -widest), (widest, widest)]).grown(ARM * scale)
    beams = [_web(arm.beam.start, arm.beam.end, arm.beam.profile.b, upright) for arm in lifts[0].arms]
    board = Board(concrete.shaded(column, scale))
    if beams:
        board.add(*concrete.outline(concrete.merged([column, *beams]), window, scale))
    structure = scene.subject.design.project.frame.structure
    grids = [g for g in grid_lines(structure, np.array(upright.centre), upright.plan_axes) if _through(g, window)]
    square = [[g.offset * g.normal[axis] for g in grids if abs(g.normal[1 - axis]) < 1e-3] for axis in (0, 1)]
    for axis, offsets in enumerate(square):
        edge = window[1 - axis] / scale
        rail = Rail(edge - (2.5 if axis else 5.5), edge - 1.0, scale, vertical=bool(axis))
        chains.write(board, rail.chain([faces[axis], faces[axis + 2], *offsets]))
    for grid in grids:
        _draw_grid_line(board, grid, window, scale)
    board.add(*moved(_compass(upright), board.box.right + 4.0, board.box.bottom + 2.0))
    if not all(square):
        board.add(*_coordinates(upright, board.box, scene.style))
    box = board.box
    names = " ... ".join(dict.fromkeys(lift.upright.name for lift in (lifts[0], lifts[-1])))
    remark = f"{names}, 1:{scale:g}"
    return [*board.items, *heading((box.left, box.top + 3.5), scene.style.say("title.key-plan"), remark, NORMAL)]


def _web(start: Sequence[float], end: Sequence[float], width: float, upright: Upright) -> shapely.Geometry:
    axis = (np.array([start, end]) - upright.centre) @ upright.plan_axes.T
    return shapely.LineString(axis).buffer(width / 2, cap_style="flat")


def _through(grid: GridLine, window: Box) -> bool:
    sides = [x * grid.normal[0] + y * grid.normal[1] - grid.offset for x, y in window.corners]
    return min(sides) < -1 and max(sides) > 1


def _draw_grid_line(board: Board, grid: GridLine, window: Box, scale: float) -> None:
    """With its bubble at the top or on the right, away from the dimensions."""
    along = np.array([-grid.normal[1], grid.normal[0]])
    along *= 1 if along.sum() > -1e-6 else -1
    foot, reach = np.multiply(grid.normal, grid.offset), math.hypot(window.width, window.height)
    start, end = foot - reach * along, foot + reach * along
    enter, leave = crossing((start[0], start[1]), (end[0], end[1]), window) or (0.0, 1.0)
    (x0, y0), (x1, y1) = ((start + np.outer([enter, leave], end - start)) / scale).tolist()
    ux, uy = along.tolist()
    bubble = grid_bubble((x1 + ux * (GRID_RADIUS + 2), y1 + uy * (GRID_RADIUS + 2)), grid.name)
    centre = board.place(drift(bubble, (ux, uy)))[0].box.centre
    board.thread((x0, y0), (centre[0] - ux * GRID_RADIUS, centre[1] - uy * GRID_RADIUS), "grid")


def _coordinates(upright: Upright, above: Box, style: Style) -> list[Item]:
    """For a column that no dimension ties to the grid."""
    x, y = (f"{coordinate / 1000 + 0.0:.3f}" for coordinate in upright.centre)
    rows = [style.say("label.centre", x=x, y=y)]
    if angle := round(math.degrees(upright.angle), 1):
        rows.append(style.say("label.angle", angle=f"{angle:g}"))
    return [Text((above.left, above.bottom - 2.5 - 3.5 * n), row, align="left") for n, row in enumerate(rows)]


def _compass(upright: Upright) -> list[Item]:
    """The building's X and Y, with its bottom left corner at the origin."""
    items: list[Item] = []
    for name, (ux, uy) in zip("XY", upright.plan_axes.T.tolist(), strict=True):
        head = (
            (6 * ux, 6 * uy),
            (4.4 * ux - 0.5 * uy, 4.4 * uy + 0.5 * ux),
            (4.4 * ux + 0.5 * uy, 4.4 * uy - 0.5 * ux),
        )
        items += [line((0.0, 0.0), head[0], "sign"), Path(head, "sign", True, True), Text((8.4 * ux, 8.4 * uy), name)]
    box = bounds(items)
    return moved(items, -box.left, -box.bottom)
