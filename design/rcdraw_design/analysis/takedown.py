"""From the loads as they are given to loads on the elements, and to the masses of the floors."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from rcdraw_design.actions import Category
from rcdraw_design.analysis.loading import LineLoad, Loading, PointLoad, Rectangle, Slab, Weight
from rcdraw_design.analysis.model import Model, member_under
from rcdraw_design.analysis.panels import NEAR, Edge, Layout, Panel, Patch, polygon_patch
from rcdraw_design.analysis.tributary import Share, balcony_shares, panel_shares
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Beam, Point, Upright
from rcdraw_design.topology.plan import Strip, place

Source = Category | str
"""G1, G2, or the category of a variable load."""


class Piece(NamedTuple):
    """A downward trapezoid along an element."""

    element: int
    start: float
    end: float
    first: float
    last: float
    lever: float
    """How far to the left of the axis it acts."""


class Force(NamedTuple):
    """A downward force on the node at one end of an element."""

    element: int
    end: int
    size: float
    x: float
    y: float


class Mass(NamedTuple):
    level: float
    weight: float
    x: float
    y: float
    gyration: float


class Loads(NamedTuple):
    pieces: list[Piece]
    forces: list[Force]
    masses: list[Mass]


class Takedown:
    """Raises one InputError for all the loads that find nothing to stand on."""

    def __init__(self, model: Model, loading: Loading) -> None:
        self.model = model
        self.loads: dict[Source, Loads] = {}
        self._levels = {storey.name: storey.level for storey in model.frame.structure.storeys}
        self._layout = cache(lambda storey: Layout(model, storey))
        self._problems: list[str] = []
        self._under_balconies: set[int] = set()
        self._own_weight(loading.unit_weight)
        # Without any slab, the lines and points stand for the floors.
        if loading.slabs or not (loading.lines or loading.points):
            self._slabs(loading.slabs)
        for line in loading.lines:
            self._line(line)
        for point in loading.points:
            self._point(point)
        if self._problems:
            raise InputError(*dict.fromkeys(self._problems))

    def idle_beams(self) -> tuple[str, ...]:
        """Those that close no panel and carry no balcony. A floor between such beams would be lost unnoticed."""
        model = self.model
        closing = {e.element for storey in self._levels for panel in self._layout(storey).panels for e in panel.edges}
        names = {model.elements[index].member.name for index in closing | self._under_balconies}
        return tuple(name for name in model.frame.spans if name not in names)

    def _refuse(self, load: Slab | LineLoad | PointLoad, message: str) -> None:
        self._problems.append(f"{load.source}: {message}" if load.source else message)

    def _parts(self, weight: Weight) -> Iterator[tuple[Loads, float]]:
        for source, size in (("G1", weight.g1), ("G2", weight.g2), (weight.category, weight.q)):
            if size:
                yield self.loads.setdefault(source, Loads([], [], [])), size

    def _own_weight(self, unit_weight: float) -> None:
        loads = self.loads.setdefault("G1", Loads([], [], []))
        for index, (element, (x, y)) in enumerate(zip(self.model.elements, self.model.ends.mean(axis=1), strict=True)):
            member, length = element.member, element.length
            load = unit_weight * member.profile.area
            loads.pieces.append(Piece(index, 0.0, length, load, load, 0.0))
            if isinstance(member, Beam):
                loads.masses.append(Mass(self._levels[member.storey], load * length, x, y, length**2 / 12))
            else:
                gyration = (member.profile.b**2 + member.profile.h**2) / 12
                loads.masses.extend(Mass(z, load * length / 2, x, y, gyration) for z in (member.bottom, member.top))

    def _spread(self, weight: Weight, storey: str, shares: Sequence[Share], patch: Patch) -> None:
        for loads, size in self._parts(weight):
            loads.masses.append(Mass(self._levels[storey], size * patch.size, *patch.centre, patch.gyration))
            permanent = loads is self.loads.get("G1") or loads is self.loads.get("G2")
            # An overhang lifts the beam behind it, but its variable load cannot be counted on to do so.
            for share in (share for share in shares if permanent or share.size > 0):
                index, element = share.edge.element, self.model.elements[share.edge.element]
                (start, first), (end, last) = sorted(zip(share.stretch, share.sizes, strict=True))
                if isinstance(element.member, Upright):
                    if first + last:
                        centre = start + (end - start) * (first + 2 * last) / (3 * (first + last))
                        loads.forces.append(Force(index, 1, size * share.size, *_beside(share, centre)))
                elif end - start > 1e-9:
                    start, end = start * element.length, end * element.length
                    scale = size / (end - start)
                    loads.pieces.append(Piece(index, start, end, first * scale, last * scale, share.lever))

    def _slabs(self, slabs: Sequence[Slab]) -> None:
        idle = dict.fromkeys(slab for slab in slabs if not slab.balcony)
        for storey in self._levels:
            own = [slab for slab in slabs if storey in slab.storeys]
            covered: dict[Panel, Slab] = {}
            for slab in own:
                for panel in self._layout(storey).panels:
                    if slab.region is None or _inside(slab.region, panel.patch.centre):
                        # A balcony is laid whole, so a later floor leaves it alone.
                        if panel not in covered or not covered[panel].balcony:
                            covered[panel] = slab
                        idle.pop(slab, None)
            if bare := [panel for panel in self._layout(storey).panels if panel not in covered]:
                more = f" and {len(bare) - 1} more have" if len(bare) > 1 else " has"
                self._problems.append(
                    f"In storey {storey} the panel around {place(bare[0].patch.centre)}{more} no floor load. "
                    "Add it under [[floors]], with zero loads for an opening."
                )
            floors = {panel: slab for panel, slab in covered.items() if not slab.balcony}
            for panel, slab in floors.items():
                self._spread(slab.weight, storey, panel_shares(panel, slab.span), panel.patch)
            for slab in {slab.region: slab for slab in own if slab.balcony}.values():
                self._balcony(slab, storey, floors)
        for slab in idle:
            self._refuse(
                slab,
                "beams and walls enclose no panel there. Add the beams that close it, or give its corners with "
                "balcony = true.",
            )

    def _balcony(self, slab: Slab, storey: str, floors: dict[Panel, Slab]) -> None:
        assert slab.region is not None
        assert slab.span is not None
        (x0, y0), (x1, y1), span = *slab.region, slab.span
        outline = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]

        def continuous(point: Point) -> bool:
            behind = next((other for panel, other in floors.items() if panel.holds(point)), None)
            if behind is None or not behind.weight.g1:
                return False
            return behind.span is None or abs(math.cos(behind.span - span)) > 0.9

        try:
            shares = balcony_shares(outline, span, self._layout(storey).edges, continuous)
        except InputError as error:
            self._refuse(slab, f"in storey {storey}, {error}")
        else:
            self._under_balconies.update(share.edge.element for share in shares)
            self._spread(slab.weight, storey, shares, polygon_patch(outline))

    def _line(self, load: LineLoad) -> None:
        found = False
        for storey in load.storeys:
            shares = list(self._along(load, storey))
            for share in shares:
                patch = Patch(share.size, share.edge.point(sum(share.stretch) / 2), share.size**2 / 12)
                self._spread(load.weight, storey, [share], patch)
            found = found or bool(shares)
        if not found:
            where = "along that line" if load.line else "around a closed floor"
            self._refuse(load, f"there is no beam {where}. Correct its place or its storeys.")

    def _along(self, load: LineLoad, storey: str) -> Iterator[Share]:
        layout = self._layout(storey)
        if load.line is None:
            for edge in layout.perimeter:
                if isinstance(self.model.elements[edge.element].member, Beam):
                    length = math.dist(edge.start, edge.end)
                    yield Share(edge, (0.0, 1.0), (length, length))
            return
        (x0, y0), (x1, y1), length = *load.line, math.dist(*load.line)
        line = Strip((x0, y0), ((x1 - x0) / length, (y1 - y0) / length), NEAR)
        low, high = (0.0 if load.bounded[0] else -math.inf), (length if load.bounded[1] else math.inf)
        shares = [share for edge in layout.edges if (share := _overlap(edge, line, low, high))]
        if not all(load.bounded):
            yield from shares
            return
        borne = sum(share.size for share in shares)
        if borne < length - 2 * NEAR or not shares:
            self._refuse(
                load,
                f"in storey {storey} beams and walls lie under {borne / 1000:.2f} m of its {length / 1000:.2f} m. "
                "Correct its ends or its storeys.",
            )
        # What little lies beyond the axes of the end supports is not lost.
        factor = max(length / borne, 1.0) if shares else 0.0
        yield from (share._replace(sizes=(share.size * factor,) * 2) for share in shares)

    def _point(self, load: PointLoad) -> None:
        model = self.model
        for storey in load.storeys:
            member = member_under(model.frame, storey, load.point)
            if member is None:
                self._refuse(load, f"storey {storey} has no member at {place(load.point)}. Correct it or its storeys.")
                continue
            ends = [(index, end) for index in model.by_member[member.name] for end in (1, 0)]
            index, end = min(ends, key=lambda key: math.dist(model.ends[key], load.point))
            x, y = load.point if isinstance(member, Upright) else model.ends[index, end].tolist()
            for loads, size in self._parts(load.weight):
                loads.forces.append(Force(index, end, size, x, y))
                loads.masses.append(Mass(self._levels[storey], size, x, y, 0.0))


def _inside(region: Rectangle, point: Point) -> bool:
    return all(region[0][axis] <= point[axis] <= region[1][axis] for axis in (0, 1))


def _beside(share: Share, t: float) -> Point:
    (x, y), (dx, dy) = share.edge.point(t), np.subtract(share.edge.end, share.edge.start).tolist()
    return x - share.lever * dy / math.hypot(dx, dy), y + share.lever * dx / math.hypot(dx, dy)


def _overlap(edge: Edge, line: Strip, low: float, high: float) -> Share | None:
    (start, first), (end, last) = line.local(edge.start), line.local(edge.end)
    if max(abs(first), abs(last)) > line.half or abs(last - first) > 0.2 * abs(end - start):
        return None
    a, b = max(min(start, end), low), min(max(start, end), high)
    return (
        Share(edge, ((a - start) / (end - start), (b - start) / (end - start)), (b - a, b - a)) if b - a > 1 else None
    )
