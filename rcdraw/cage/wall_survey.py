"""What a wall adds to `survey`, and `survey_host`, which measures any member. Neither knows how bars were chosen."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rcdraw.cage.model import LINKS, Bars
from rcdraw.cage.survey import survey, survey_links
from rcdraw_design.model.frame import Assembly, Stack
from rcdraw_design.model.placed import Mask, Placed
from rcdraw_design.model.structure import Array
from rcdraw_design.walls.placed import End, Horizontal, Inclined, PlacedWall


def survey_host(host: Assembly, bars: Sequence[Bars]) -> Placed:
    """Of a beam line, a column or a wall."""
    return survey_wall(host, bars) if isinstance(host, Stack) and host.kind == "wall" else survey(host, bars)


def survey_wall(stack: Stack, bars: Sequence[Bars]) -> PlacedWall:
    upright = survey(stack, [group for group in bars if group.role == "main"])
    links = [(group, _boxes(stack, group)) for group in bars if group.role in LINKS and group.count]
    hoops = np.concatenate([np.zeros((0, 2, 3)), *(boxes for group, boxes in links if group.shape.closed)])
    sides = _sides(stack, hoops)
    edges: tuple[list[Bars], list[Bars]] = [], []
    ties, others = [np.zeros((0, 5))], [group for group in bars if group.role in ("horizontal", "cap")]
    for group, boxes in links:
        inside = [_within(boxes, hoops[sides == end]) for end in (0, 1)]
        for edge, own in zip(edges, inside, strict=True):
            edge += [replace(group, origins=group.origins[own])] * bool(own.any())
        if len(web := boxes[~(inside[0] | inside[1])]) and len(group.shape.bends) >= 2:
            angle = np.full(len(web), min(abs(group.shape.bends[end]) for end in (0, -1)))
            ties.append(np.column_stack([web.mean(axis=1)[:, [0, 2]], web[..., 1], angle]))
            others.append(group)
    return PlacedWall(
        upright.bars,
        upright.laps,
        edges=(survey_links(stack, edges[0]), survey_links(stack, edges[1])),
        horizontals=tuple(bar for group in bars if group.role == "horizontal" for bar in _horizontals(stack, group)),
        ties=np.vstack(ties),
        inclined=tuple(
            Inclined(group.shape.diameter, *sorted(stack.local(points[[0, -1]]), key=lambda point: point[0]))
            for group in bars
            if group.role == "inclined" and not group.shape.bends
            for points in group.points
        ),
        bends=tuple(sorted({(g.shape.diameter, min(g.shape.mandrels)) for g in others if g.shape.bends})),
    )


def _boxes(stack: Stack, group: Bars) -> Array:
    """The least and the greatest coordinates of each bar's axis, (count, 2, 3)."""
    outline = group.shape.points @ group.axes @ stack.axes.T
    return stack.local(group.origins)[:, None] + np.array([outline.min(axis=0), outline.max(axis=0)])


def _sides(stack: Stack, boxes: Array) -> Mask:
    """Whether each lies beyond the middle of its storey."""
    middles, tops = boxes.mean(axis=1), [upright.top for upright in stack.members[:-1]]
    centres = np.array([stack.centre(index)[1] for index in range(len(stack.lifts))])
    return np.asarray(middles[:, 2] > centres[np.searchsorted(tops, middles[:, 0])])


def _within(boxes: Array, hoops: Array) -> Mask:
    """Whether the middle of each lies along the hoop that is nearest in height."""
    if not len(hoops):
        return np.zeros(len(boxes), dtype=bool)
    middles = boxes.mean(axis=1)
    nearest = hoops[np.abs(middles[:, :1] - hoops[:, :, 0].mean(axis=1)).argmin(axis=1)]
    return np.asarray((middles[:, 2] > nearest[:, 0, 2]) & (middles[:, 2] < nearest[:, 1, 2]))


def _horizontals(stack: Stack, group: Bars) -> Iterator[Horizontal]:
    shape, axes = group.shape, group.axes @ stack.axes.T
    path, sides = shape.points @ axes, shape.sides @ axes
    run = int(np.argmax(shape.straights))
    turns = abs(sum(shape.bends[:run])), abs(sum(shape.bends[run:]))
    order = (0, -1) if sides[run, 0, 2] < sides[run, 1, 2] else (-1, 0)
    for origin in stack.local(group.origins):
        (level, y, _), tips = (sides[run].mean(axis=0) + origin).tolist(), (path + origin)[:, 1:].tolist()
        low, high = (
            End(turns[end], shape.straights[end] / shape.diameter, (tips[end][0], tips[end][1])) if turns[end] else None
            for end in order
        )
        extent = float(path[:, 2].min() + origin[2]), float(path[:, 2].max() + origin[2])
        yield Horizontal(shape.diameter, level, y, extent, (low, high))
