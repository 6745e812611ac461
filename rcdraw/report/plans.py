"""The structure drawn small: plans coloured by ratio, and a view of the whole."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from rcdraw.report.chart import Area, legend
from rcdraw.report.families import BANDS, colour
from rcdraw.report.figure import BAD, GREY, INK, RULE, SMALL, TINY, WIDTH, Figure
from rcdraw.report.notation import clipped, fixed, ratio_text, width
from rcdraw.report.subject import Subject
from rcdraw.sheets.style import level_text
from rcdraw_design.checking.checks import Check
from rcdraw_design.model.structure import Array, Beam, Member, Structure

USUAL_SCALE = 1 / 125
THINNEST = 1.7
"""On paper: an upright is drawn at least this thick, so that its colour can be told."""
LABELLED = 8.0
"""The margin that the names of the grid take."""


@dataclass(frozen=True, eq=False)
class View:
    """A plan of one storey, or the elevation of a plane frame."""

    title: str
    outlines: Sequence[tuple[Member, Array]]
    bounds: Array
    """The lowest and the highest corner, (2, 2)."""
    grids: tuple[Sequence[tuple[str, float]], Sequence[tuple[str, float]]]
    storey: str = ""

    @property
    def size(self) -> Array:
        return self.bounds[1] - self.bounds[0]


def views(subject: Subject) -> list[View]:
    structure = subject.structure
    footprints = [(member, _footprint(member)) for member in structure.members.values()]
    if (along := _plane(structure)) is not None:
        sides = [(member, _side(member, outline @ along)) for member, outline in footprints]
        grid = structure.grid_x if along[0] > 0.999 else structure.grid_y if along[1] > 0.999 else ()
        levels = [(storey.name, storey.level) for storey in structure.storeys]
        return [View("", sides, _bounds(sides), (grid, levels))]
    bounds, found = _bounds(footprints), []
    for storey in structure.storeys:
        if own := [(member, outline) for member, outline in footprints if member.storey == storey.name]:
            title = f"{storey.name} ({level_text(storey.level)} m)"
            found.append(View(title, own, bounds, (structure.grid_x, structure.grid_y), storey.name))
    return found


def _plane(structure: Structure) -> Array | None:
    """The direction in plan of a structure that lies in one vertical plane."""
    ends = [point for beam in structure.beams for point in (beam.start, beam.end)]
    points = np.array([*ends, *(upright.centre for upright in structure.uprights)])
    along = structure.beams[0].direction if structure.beams else structure.uprights[0].plan_axes[1]
    along = along * (1 if along.sum() > 0 else -1)
    return along if np.ptp(points @ [-along[1], along[0]]) < 300 else None


def _footprint(member: Member) -> Array:
    if not isinstance(member, Beam):
        return member.footprint
    side = member.direction[::-1] * [-1, 1] * member.profile.b / 2
    return np.array([member.start - side, member.end - side, member.end + side, member.start + side])


def _side(member: Member, along: Array) -> Array:
    low, high = along.min(), along.max()
    return np.array([(low, member.bottom), (high, member.bottom), (high, member.top), (low, member.top)])


def _bounds(outlines: Sequence[tuple[Member, Array]]) -> Array:
    points = np.vstack([outline for _, outline in outlines])
    return np.array([points.min(axis=0), points.max(axis=0)])


def _fitted(bounds: Array, area: Area) -> Callable[[Array], Array]:
    """From the world to the middle of an area."""
    scale = float(np.min(np.array(area[2:]) / np.maximum(bounds[1] - bounds[0], 1.0)))
    centre = np.array([area.x + area.across / 2, area.y + area.down / 2])
    return lambda points: centre + (points - bounds.mean(axis=0)) * [scale, -scale]


def overview(subject: Subject, height: float) -> Figure:
    """Every view side by side, as large as they fit in `height`."""
    if len(found := views(subject)) == 1:
        return labelled_view(subject, found[0], 3 * USUAL_SCALE, height - 2 * LABELLED - 4)
    size, room = found[0].size, height - 6

    def scale(count: int) -> float:
        return min((WIDTH / count - 5) / size[0], (room / math.ceil(len(found) / count) - 7) / size[1])

    count = max(range(1, len(found) + 1), key=scale)
    across, down = WIDTH / count, scale(count) * size[1] + 7
    figure = Figure(down * math.ceil(len(found) / count) + 5)
    for index, view in enumerate(found):
        x, y = across * (index % count), down * (index // count)
        figure.text(x + across / 2, y + 2.6, clipped(view.title, SMALL, across - 2), SMALL, INK, "centre", bold=True)
        area = Area(x + 2.5, y + 4.5, across - 5, down - 7)
        _draw(figure, subject, view, area, labelled=min(area[2:]) > 65)
    _key(figure, subject)
    return figure


def labelled_view(subject: Subject, view: View, largest: float = USUAL_SCALE, height: float = 110.0) -> Figure:
    """One view with the grid and the ratio of each member, at no more than that scale and height."""
    scale = min((WIDTH - 2 * LABELLED) / view.size[0], largest)
    down = min(scale * view.size[1], height) + 2 * LABELLED
    figure = Figure(down + 4)
    _draw(figure, subject, view, Area(0, 0, WIDTH, down), labelled=True)
    _key(figure, subject)
    return figure


def _key(figure: Figure, subject: Subject) -> None:
    bands = [(fill, f"D/C ≤ {fixed(limit, 2)}") for limit, fill in BANDS]
    legend(figure, 0, figure.height - 1, [*bands, (BAD, subject.say("fails").lower())])


def _draw(figure: Figure, subject: Subject, view: View, area: Area, labelled: bool) -> None:
    margin = LABELLED * labelled
    place = _fitted(view.bounds, Area(area.x + margin, area.y + margin, *(side - 2 * margin for side in area[2:])))
    taken: list[Area] = []
    if labelled:
        _grid(figure, view, place, taken)
    drawn = [(member, place(outline), subject.telling(member.name)) for member, outline in view.outlines]
    for member, outline, check in drawn:
        if isinstance(member, Beam):
            figure.polygon(outline, colour(check), GREY if labelled else colour(check), 0.12 if labelled else 0.5)
        else:
            centre = outline.mean(axis=0)
            grown = centre + (outline - centre) * np.maximum(THINNEST / np.ptp(outline, axis=0), 1.0)
            figure.polygon(grown, colour(check), GREY, 0.12)
    if labelled:
        _ratios(figure, drawn, taken)


def _ratios(figure: Figure, drawn: Sequence[tuple[Member, Array, Check | None]], taken: list[Area]) -> None:
    """The worst first, each in the first place beside its member that is clear of concrete and of other labels."""
    concrete = shapely.STRtree([shapely.Polygon(outline) for _, outline, _ in drawn])
    for check, member, outline in sorted(((c, m, o) for m, o, c in drawn if c), key=lambda entry: -entry[0].ratio):
        text, ink = ratio_text(check), INK if check.passed else BAD
        for spot in _beside(outline, width(text, TINY)):
            box = shapely.box(spot.x - 0.3, spot.y - 0.3, spot.x + spot.across + 0.3, spot.y + spot.down + 0.3)
            if not len(concrete.query(box, "intersects")) and claim(spot, taken):
                figure.text(spot.x, spot.y + spot.down, text, TINY, ink, bold=member.kind != "beam")
                break


def _grid(figure: Figure, view: View, place: Callable[[Array], Array], taken: list[Area]) -> None:
    (left, foot), (right, top) = place(view.bounds).tolist()
    for axis, lines in enumerate(view.grids):
        for name, position in lines:
            if not view.bounds[0, axis] - 1 <= position <= view.bounds[1, axis] + 1:
                continue
            at, name = float(place(np.full(2, position))[axis]), clipped(name, SMALL, 14)
            long = width(name, SMALL)
            if axis:
                figure.rule(left - 4, at, right + 1, at, RULE, 0.1)
                spot = Area(left - 4.8 - long, at - 1.1, long, 2.0)
            else:
                figure.rule(at, foot + 3, at, top - 1, RULE, 0.1)
                spot = Area(at - long / 2, foot + 3.8, long, 2.0)
            if claim(spot, taken):
                figure.text(spot.x, spot.y + 1.9, name, SMALL, GREY, bold=True)


def _beside(outline: Array, long: float) -> Iterator[Area]:
    """Places for a label: along the sides of a long outline, or at the corners of a stout one."""
    centre, half = outline.mean(axis=0), np.array([long, 1.6]) / 2
    longest = max(np.diff(outline[:3], axis=0), key=lambda side: float(np.hypot(*side)))
    normal = longest[::-1] * [-1, 1] / np.hypot(*longest)
    normal *= 1 if normal[1] > normal[0] else -1
    thickness = np.ptp(outline @ normal)
    if np.hypot(*longest) > 2 * thickness:
        reach = normal * (thickness / 2 + half @ np.abs(normal) + 0.7)
        offsets = [share * longest + side * reach for share in (0, -0.2, 0.2) for side in (1, -1)]
    else:
        reach = np.ptp(outline, axis=0) / 2 + half + 0.7
        offsets = [reach * (1, 0)] * bool(thickness > 8)
        offsets += [reach * corner for corner in ((1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1))]
    return (Area(x, y, long, 1.6) for x, y in (centre - half + offsets).tolist())


def claim(spot: Area, taken: list[Area]) -> bool:
    """Take a spot for a label if it is free."""
    x, y, across, down = spot
    free = not any(
        x - o.across - 0.5 < o.x < x + across + 0.5 and y - o.down - 0.4 < o.y < y + down + 0.4 for o in taken
    )
    if free:
        taken.append(spot)
    return free


def axonometry(figure: Figure, subject: Subject, area: Area) -> None:
    """The concrete from above and from the side of the least x and y, storey by storey from the back."""
    turn, tilt = math.radians(28), math.radians(24)
    right, away = np.array([math.cos(turn), -math.sin(turn)]), np.array([math.sin(turn), math.cos(turn)])

    def seen(points: Array, level: float) -> Array:
        return np.column_stack([points @ right, points @ away * math.sin(tilt) + level * math.cos(tilt)])

    order = {storey.name: index for index, storey in enumerate(subject.structure.storeys)}
    prisms = [(order[s.storey], p) for s in subject.design.cage.solids if s.kind != "stub" for p in s.prisms]
    faces = []
    for _, prism in sorted(prisms, key=lambda entry: (entry[0], -float(entry[1].outline.mean(axis=0) @ away))):
        low, high = seen(prism.outline, prism.bottom), seen(prism.outline, prism.top)
        edges = np.roll(prism.outline, -1, axis=0) - prism.outline
        for index in np.flatnonzero(edges @ right > 0):
            after, lit = (index + 1) % len(edges), abs(edges[index, 0]) > abs(edges[index, 1])
            faces.append((np.array([low[index], low[after], high[after], high[index]]), "b9c6d6" if lit else "8598b0"))
        faces.append((high, "e6ecf3"))
    if faces:
        points = np.vstack([face for face, _ in faces])
        place = _fitted(np.array([points.min(axis=0), points.max(axis=0)]), area)
        for face, fill in faces:
            figure.polygon(place(face), fill, "56677d", 0.06)
