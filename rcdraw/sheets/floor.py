"""What the plan of one floor shows, in the building's own coordinates."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from rcdraw.cage.model import Solid
from rcdraw.model import Design
from rcdraw.sheets import concrete
from rcdraw.sheets.primitives import Box, Point
from rcdraw.sheets.tables import Quantity
from rcdraw_design.analysis.loading import Slab
from rcdraw_design.model.frame import Frame, Line
from rcdraw_design.model.structure import Beam, Member, Upright


@dataclass(frozen=True, eq=False)
class Floor:
    frame: Frame
    name: str
    """Of the storey; empty for the top of the foundations."""
    level: float
    lines: Sequence[Line]
    uprights: Sequence[Upright]
    """Those that carry it, or that stand on the foundations."""
    planted: Sequence[Upright]
    """Those that begin on its beams."""
    solids: Sequence[Solid]
    """Of its beams."""
    slabs: Sequence[Slab]
    failing: frozenset[str]
    quantities: Mapping[str, Quantity]
    others: Sequence["Floor"] = ()
    """Higher floors with the same formwork, for which its plan stands too."""

    @property
    def every(self) -> list["Floor"]:
        return [self, *self.others]

    @property
    def beams(self) -> list[Beam]:
        return [beam for line in self.lines for beam in line.members]

    @cached_property
    def area(self) -> shapely.Geometry:
        beams = (prism.outline for solid in self.solids for prism in solid.prisms)
        return concrete.merged(map(shapely.Polygon, (*beams, *(upright.footprint for upright in self.uprights))))

    @property
    def likeness(self) -> Hashable:
        """Equal for floors whose drawings would differ only by their level, and by the storey that begins each name."""
        stepped = any(abs(beam.top - self.level) >= 5 for beam in self.beams)
        if not self.name or stepped or self.planted or any(member.name in self.failing for member in self.members):
            return self
        names = [*(member.name for member in self.members), *(line.name for line in self.lines)]
        places = [upright.footprint for upright in self.uprights]
        places += [prism.outline for solid in self.solids for prism in solid.prisms]
        return (
            tuple(name.removeprefix(self.name) for name in names),
            tuple(member.profile for member in self.members),
            tuple((outline.round() + 0.0).tobytes() for outline in places),
            tuple((slab.span, slab.region, slab.balcony) for slab in self.slabs),
        )

    @cached_property
    def balconies(self) -> list[tuple[shapely.Polygon, Slab]]:
        """What they cover outside the frame. Of two on one rectangle, the later holds."""
        laid = {slab.region: slab for slab in self.slabs if slab.balcony and slab.region}
        if not laid:
            return []
        frame = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(self.area))))
        outside = ((shapely.box(*Box.around(region)) - frame, slab) for region, slab in laid.items())
        return [(part, slab) for rest, slab in outside for part in shapely.get_parts(rest) if part.area]

    @cached_property
    def box(self) -> Box:
        return Box(*shapely.total_bounds([self.area, *(part for part, _ in self.balconies)]).tolist())

    @property
    def members(self) -> list[Member]:
        return [*self.uprights, *self.beams]

    def has_members_in(self, tile: Box) -> bool:
        return any(lies_in(middle(member), tile) for member in self.members)

    def panels(self) -> Iterator[tuple[shapely.Polygon, Slab | None]]:
        """What the beams and walls enclose, with the floor load that the analysis laid on it."""
        for ring in (ring for part in shapely.get_parts(self.area) for ring in part.interiors):
            panel = shapely.Polygon(ring)
            x, y = panel.centroid.coords[0]
            over = (s for s in self.slabs[::-1] if not s.region or Box.around(s.region).holds(Box(x, y, x, y)))
            yield panel, next(over, None)


def floors(design: Design, quantities: Mapping[str, Quantity]) -> list[Floor]:
    """Lowest first, and equal ones once. There are none where the members have no places."""
    frame, analysis = design.project.frame, design.project.analysis
    if frame.structure.detached:
        return []
    failed = {check.member for check in design.failures}
    failing = frozenset(
        failed | {m.name for name in failed & frame.assemblies.keys() for m in frame.assemblies[name].members}
    )
    founded = [stack.members[0] for stack in frame.stacks if not stack.carrier]
    found = [Floor(frame, "", frame.structure.base, (), founded, (), (), (), frozenset(), quantities)]
    for storey in frame.structure.storeys:
        lines = [line for line in frame.lines if line.storey == storey.name]
        uprights = [upright for upright in frame.structure.uprights if upright.storey == storey.name]
        planted = [stack.members[0] for stack in frame.stacks if stack.carrier and stack.carrier.storey == storey.name]
        beams = [solid for solid in design.cage.solids if solid.kind == "beam" and solid.storey == storey.name]
        slabs = [slab for slab in analysis.loading.slabs if storey.name in slab.storeys] if analysis else []
        found.append(
            Floor(frame, storey.name, storey.level, lines, uprights, planted, beams, slabs, failing, quantities)
        )
    alike: dict[Hashable, list[Floor]] = {}
    for floor in (floor for floor in found if floor.members):
        alike.setdefault(floor.likeness, []).append(floor)
    return [replace(first, others=others) for first, *others in alike.values()]


def middle(member: Member) -> Point:
    if isinstance(member, Upright):
        return member.centre
    return (member.start[0] + member.end[0]) / 2, (member.start[1] + member.end[1]) / 2


def lies_in(point: Point, tile: Box) -> bool:
    """What lies on a seam belongs to both sides."""
    return tile.grown(1.0).holds(Box(*point, *point))
