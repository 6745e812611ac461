"""From loose pieces to members that the project file can describe and that stand up."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rcdraw.imports.framing.grid import Lines, lay_grid
from rcdraw.imports.framing.levels import Levels
from rcdraw.imports.framing.panels import join_panels
from rcdraw.imports.framing.parts import GAP, Bearing, Part
from rcdraw.imports.framing.reaches import reaches_of, runs_of
from rcdraw.imports.framing.spans import distinct, rest_on_one_another, spans_of
from rcdraw.imports.framing.uprights import Erector, base_level, extent, shafts_of, storey_key
from rcdraw.imports.model import Girder, Model, Prop, leave_out
from rcdraw.project.geometry.structure import build_frame
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Beam, Seating, Storey, Structure, Upright
from rcdraw_design.topology.plan import Fault
from rcdraw_design.topology.seats import DROP

NO_SUPPORT = "it has no support"
LOST_SUPPORT = "it rests on something that is left out"
DEEP = 4000.0


@dataclass
class Framed:
    """Members and storeys have provisional names."""

    parts: list[Part]
    base: float
    grid: tuple[Lines, Lines]
    notes: list[str] = field(default_factory=list)

    @property
    def bearings(self) -> list[Bearing]:
        return list({(one.point, one.storey): one for part in self.parts for one in part.bearings}.values())

    @property
    def levels(self) -> list[float]:
        return sorted({float(part.member.storey) for part in self.parts})

    def structure(self) -> Structure:
        members, bearings = [part.member for part in self.parts], self.bearings
        return Structure(
            tuple(Storey(storey_key(level), level) for level in self.levels),
            tuple(member for member in members if isinstance(member, Beam)),
            tuple(member for member in members if isinstance(member, Upright)),
            self.base,
            bearings=tuple((one.point, one.width) for one in bearings),
            seatings=tuple(Seating((one.storey,), one.built_in) for one in bearings),
        )


def frame(model: Model) -> Framed:
    levels = Levels.of(model.girders, model.floors)
    walls, props = join_panels(model.panels, levels.rising)
    posts = [*model.posts, *walls]
    shafts = shafts_of(posts)
    base = base_level(shafts, model.girders) if shafts else None
    # Where pieces meet at a storey of the file there is a floor, even if its slab is not in the model.
    floors = [post.top for post in posts if any(abs(post.top - level) <= DROP for _, level in model.storeys)]
    levels.add([*floors, *(extent(shaft)[1] for shaft in shafts)])
    girders = model.girders
    if base is not None:
        levels.depths = {level: depth for level, depth in levels.depths.items() if level > base + DROP}
        girders = [girder for girder in girders if levels.over(girder.top) is not None]
        leave_out((e for g in set(model.girders) - set(girders) for e in g.elements), "it is a foundation beam")
    while True:
        own = [*model.props, *props]
        erector = Erector(levels, base or 0.0, girders, own)
        erector.erect(shafts)
        framed = Framed(
            [part for pile in erector.piles for part in pile.parts],
            base or 0.0,
            lay_grid(erector.piles, girders, model.grid),
        )
        _add_beams(framed, girders, levels, own)
        _prune(framed)
        # A level that only left-out pieces gave must not cut the uprights that pass it.
        wanted = [*model.floors, *floors, *(part.member.top for part in framed.parts if isinstance(part.member, Beam))]
        kept = {piece for part in framed.parts for piece in part.pieces}
        wanted += [extent(shaft)[1] for shaft in shafts if not kept.isdisjoint(shaft)]
        if not (idle := set(framed.levels) - {find(z) for z in set(wanted) for find in (levels.near, levels.over)}):
            break
        levels.depths = {level: depth for level, depth in levels.depths.items() if level not in idle}
    if erector.moved > GAP:
        framed.notes.append(f"Ends of columns and walls are moved to the floors, by up to {erector.moved / 10:.0f} cm.")
    if shafts and framed.parts and framed.levels[-1] < 0 < framed.levels[-1] - framed.base - DEEP:
        framed.notes.append(
            "All members lie deep below level 0. Remove any that are piles: they would be designed as columns."
        )
    return framed


def _add_beams(framed: Framed, girders: Sequence[Girder], levels: Levels, props: Sequence[Prop]) -> None:
    runs = runs_of(girders)
    doubtful = 0
    for level in levels.rising:
        uprights = [part for part in framed.parts if isinstance(part.member, Upright) and part.member.top == level]
        reaches = list(reaches_of([run for run in runs if levels.over(run[0].top) == level], uprights, props))
        doubtful += rest_on_one_another(reaches)
        framed.parts += distinct(part for reach in reaches for part in spans_of(reach, storey_key(level)))
    if doubtful:
        framed.notes.append(
            f"Where beams cross with nothing under them, the stiffer is taken to carry: {doubtful} places."
        )


def _prune(framed: Framed) -> None:
    """Leave out what cannot stand, and then what rested on it."""
    while framed.parts:
        parts = {part.member.name: part for part in framed.parts}
        faults = {
            name: NO_SUPPORT for name, part in parts.items() if part.member.kind == "beam" and not any(part.supported)
        }
        faults = faults or _faults(framed, parts)
        if not faults:
            return
        for name, reason in faults.items():
            leave_out(parts[name].elements, reason)
        framed.parts = [part for name, part in parts.items() if name not in faults]


def _faults(framed: Framed, parts: dict[str, Part]) -> dict[str, str]:
    try:
        connected = build_frame(framed.structure())
    except InputError as error:
        faults = [fault for fault in error.problems if isinstance(fault, Fault)]
        if not faults:
            raise
        return {name: fault.gist for fault in reversed(faults) for name in fault.culprits}
    lost = {}
    for span in (span for line in connected.lines for span in line.spans):
        ends = (span.right, span.left) if span.flipped else (span.left, span.right)
        if any(held and end.kind == "free" for held, end in zip(parts[span.beam.name].supported, ends, strict=True)):
            lost[span.beam.name] = LOST_SUPPORT
    return lost
