"""What goes with a framing plan for the carpenter: a cut through the floor each way, and the profiles of its beams."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from rcdraw.sheets import chains, concrete
from rcdraw.sheets.board import Board, drift
from rcdraw.sheets.chains import PITCH, Rail
from rcdraw.sheets.concrete import FAR
from rcdraw.sheets.floor import Floor, middle
from rcdraw.sheets.primitives import Box, Item
from rcdraw.sheets.signs import GRID_RADIUS, grid_bubble, heading, level_mark
from rcdraw.sheets.style import NORMAL, Style, level_text
from rcdraw_design.model.structure import Profile

PROFILE_SCALE = 20.0
STUB = 10.0
"""On paper: how much of the uprights is shown below the beams."""


class Knife(NamedTuple):
    """An upright plane through a floor. The building's X (`axis` 0) or Y runs to the right in its section."""

    axis: int
    at: float

    @property
    def letter(self) -> str:
        return "ab"[self.axis]

    @property
    def ahead(self) -> int:
        """Which way it looks, along the other axis."""
        return -1 if self.axis else 1

    def slice(self, depth: float) -> shapely.Polygon:
        near, far = sorted((self.at, self.at + self.ahead * depth))
        return shapely.box(near, -FAR, far, FAR) if self.axis else shapely.box(-FAR, near, FAR, far)


def knives(floor: Floor) -> Iterator[Knife]:
    """Each way, through the middle of a span: where it cuts most different profiles, and then most beams."""
    for axis in (0, 1):
        across = [beam for beam in floor.beams if abs(beam.direction[axis]) < 0.5]
        reaches = [(sorted((beam.start[1 - axis], beam.end[1 - axis])), beam.profile) for beam in across]
        cut = {
            at: [profile for (low, high), profile in reaches if low < at < high]
            for at in sorted({middle(beam)[1 - axis] for beam in across})
        }
        ranks = {at: (len(set(profiles)), len(profiles)) for at, profiles in cut.items() if len(profiles) > 1}
        if ranks:
            yield Knife(axis, max(ranks, key=ranks.__getitem__))


def floor_section(floor: Floor, knife: Knife, scale: float, style: Style) -> list[Item]:
    """The beams that it cuts, against the next row of uprights and what joins them. Nothing above it is shown."""
    axis, beams = knife.axis, floor.beams
    distances = ((upright.centre[1 - axis] - knife.at) * knife.ahead for upright in floor.uprights)
    depth = min((distance for distance in distances if distance > 0), default=0.0) + 1.0
    cut, beyond = (_seen(floor, knife, reach) for reach in (0.5, depth))
    low, high = min(beam.bottom for beam in beams), max(floor.level, *(beam.top for beam in beams))
    window = Box(-FAR, low - STUB * scale, FAR, FAR)
    pieces = [piece for piece in shapely.get_parts(cut & shapely.box(*window)) if piece.area]
    board = Board(concrete.outline(beyond, window, scale))
    board.add(*(item for piece in pieces for item in concrete.shaded(piece, scale)))
    body = board.box
    corners = np.vstack([np.empty((0, 2)), *map(shapely.get_coordinates, pieces)]).round(1).tolist()
    soffits = {z for _, z in corners if low - 1 < z < high + 1}
    beside = Rail(body.right + 6.0, body.right + 1.0, scale, vertical=True)
    chains.write(
        board,
        Rail(body.bottom - 5.0, body.bottom - 1.0, scale).chain({x for x, _ in corners} or {0.0}),
        *(
            Rail(beside.line + PITCH * row, beside.root + PITCH * row, scale, True).chain((level, floor.level))
            for row, level in enumerate(sorted(soffits - {round(floor.level, 1)}, reverse=True))
        ),
    )
    levels = level_text(floor.level) + f" ({floor.name})" * bool(floor.others)
    board.place(drift(level_mark((body.left - 4.0, floor.level / scale), levels), (-1.0, 0.0)))
    board.thread((body.left - 7.0, floor.level / scale), (body.right, floor.level / scale), "guide")
    structure = floor.frame.structure
    for name, at in structure.grid_y if axis else structure.grid_x:
        if body.left <= (x := at / scale) <= body.right:
            bubble = board.place(drift(grid_bubble((x, body.top + GRID_RADIUS + 2.5), name), (0.0, 1.0)))[0]
            board.thread((x, bubble.box.bottom), (x, body.bottom), "grid")
    title, box = style.say("title.section", letter=knife.letter), board.box
    return [*board.items, *heading((box.left, box.top + 3.5), title, f"1:{scale:g}", NORMAL)]


def _seen(floor: Floor, knife: Knife, depth: float) -> shapely.Geometry:
    """The concrete that lies no further than that beyond the plane."""
    prisms = [(prism.outline, prism.bottom, prism.top) for solid in floor.solids for prism in solid.prisms]
    prisms += [(upright.footprint, upright.bottom, upright.top) for upright in floor.uprights]
    parts = shapely.intersection([shapely.Polygon(outline) for outline, _, _ in prisms], knife.slice(depth))
    return concrete.merged(
        shapely.box(part.bounds[knife.axis], bottom, part.bounds[knife.axis + 2], top)
        for part, (_, bottom, top) in zip(parts, prisms, strict=True)
        if part.area
    )


def profiles(floor: Floor, style: Style) -> list[list[Item]]:
    """Each different one, with its sizes."""
    every = dict.fromkeys(beam.profile for beam in floor.beams)
    return [_profile(profile, style) for profile in sorted(every, key=lambda profile: (profile.h, profile.b))]


def size_label(profile: Profile) -> str:
    flange = profile.flange
    return profile.label + (f" {'T' if flange.left and flange.right else 'L'}" if flange else "")


def _profile(profile: Profile, style: Style) -> list[Item]:
    board = Board(concrete.shaded(shapely.Polygon(profile.outline), PROFILE_SCALE))
    box, written = board.box, []
    for axis, (root, gap) in enumerate(((box.bottom - 0.6, 4.6), (box.left - 0.6, 2.2))):
        steps = tuple(sorted(set(profile.outline[:, axis].round(1).tolist())))
        for row, stations in enumerate(dict.fromkeys((steps, (steps[0], steps[-1])))):
            written.append(
                Rail(root - gap - PITCH * row, root - PITCH * row, PROFILE_SCALE, bool(axis)).chain(stations)
            )
    chains.write(board, *written)
    title = style.say("title.profile", size=size_label(profile))
    return [*board.items, *heading((board.box.left, board.box.top + 3.5), title, f"1:{PROFILE_SCALE:g}", NORMAL)]
