"""From the loads and the site of a project to the input of the built-in analysis."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from rcdraw.project.document import Document
from rcdraw.project.geometry.plan import SAME, Plan
from rcdraw.project.geometry.runs import runs_of
from rcdraw.project.schema.actions import Actions, FloorEntry, LineLoadEntry, LoadEntry, PointLoadEntry
from rcdraw.project.schema.geometry import BeamEntry
from rcdraw.project.schema.seismic import HazardTable, SeismicTable
from rcdraw.reading.names import fold
from rcdraw.reading.problems import Problems
from rcdraw_design.analysis.loading import (
    Earthquake,
    Hazard,
    LineLoad,
    Loading,
    PointLoad,
    Rectangle,
    Slab,
    Stiffness,
    Weight,
)
from rcdraw_design.errors import InputError

E = TypeVar("E", bound=LoadEntry)
L = TypeVar("L")
PERIMETER = "perimeter"
_SPANS = {"x": 0.0, "y": math.pi / 2, "two-way": None}


def read_loading(
    actions: Actions, seismic: SeismicTable | None, plan: Plan, document: Document, problems: Problems
) -> Loading:
    def read(key: str, entries: Sequence[E], loads: Callable[[E, Plan, str], Iterator[L]]) -> tuple[L, ...]:
        found: list[L] = []
        for index, entry in enumerate(entries):
            with problems.at(document.place(key, index)):
                found += loads(entry, plan, f"{key}[{index + 1}]")
        return tuple(found)

    earthquake = None
    if seismic:
        with problems.at(document.place("seismic")):
            earthquake = _earthquake(seismic)
    return Loading(
        read("floors", actions.floors, _slabs),
        read("line_loads", actions.line_loads, _line_loads),
        read("point_loads", actions.point_loads, _point_loads),
        earthquake,
        Stiffness(**actions.stiffness.model_dump()),
    )


def _storeys(entry: LoadEntry, plan: Plan) -> tuple[str, ...]:
    return tuple(storey.name for storey in plan.select_storeys(entry.storeys))


def _weight(entry: LoadEntry, unit: float, g1: float, g2: float, q: float) -> Weight:
    if q and entry.category is None:
        raise InputError('a variable load needs its category. Add it, such as category = "A".')
    return Weight(g1 * unit, g2 * unit, q * unit, entry.category or Weight.category)


def _slabs(entry: FloorEntry, plan: Plan, source: str) -> Iterator[Slab]:
    weight = _weight(entry, 1e-3, entry.G1_kN_m2, entry.G2_kN_m2, entry.Q_kN_m2)
    span = _SPANS[entry.span] if isinstance(entry.span, str) else math.radians(entry.span)
    if entry.balcony and (entry.at is None or span is None):
        raise InputError('a balcony needs its corners and one direction. Give them: at = "A1:B2", span = "y".')
    regions = [_rectangle(selector, plan) for selector in entry.at] if entry.at else [None]
    return (Slab(_storeys(entry, plan), weight, span, region, entry.balcony, source) for region in regions)


def _rectangle(selector: str, plan: Plan) -> Rectangle:
    xs, ys = zip(*(plan.node(name.strip()).point for name in selector.split(":")), strict=True)
    if len(xs) != 2 or min(max(xs) - min(xs), max(ys) - min(ys)) < SAME:
        raise InputError(f'{selector} encloses no area. Give two opposite corners: "A1:B2".')
    return (min(xs), min(ys)), (max(xs), max(ys))


def _line_loads(entry: LineLoadEntry, plan: Plan, source: str) -> Iterator[LineLoad]:
    storeys, weight = _storeys(entry, plan), _weight(entry, 1.0, entry.G1_kN_m, entry.G2_kN_m, entry.Q_kN_m)
    lines = [selector for selector in entry.along if fold(selector) != PERIMETER]
    if len(lines) < len(entry.along):
        if entry.start or entry.end:
            raise InputError("the perimeter has no ends. Remove from and to, which are for grid lines.")
        yield LineLoad(storeys, weight, source=source)
    for run in runs_of(BeamEntry.model_construct(along=lines, start=entry.start, end=entry.end), plan):
        low, high = run.extent
        bounded = math.isfinite(low), math.isfinite(high)
        start = low if bounded[0] else min(high - 1000, 0.0)
        yield LineLoad(
            storeys, weight, (run.point(start), run.point(high if bounded[1] else start + 1000)), bounded, source
        )


def _point_loads(entry: PointLoadEntry, plan: Plan, source: str) -> Iterator[PointLoad]:
    weight = _weight(entry, 1e3, entry.G1_kN, entry.G2_kN, entry.Q_kN)
    return (PointLoad(_storeys(entry, plan), weight, node.point, source) for node in plan.select_nodes(entry.at))


def _hazard(table: HazardTable) -> Hazard:
    return Hazard(table.ag_g, table.F0, table.tc_star_s)


def _earthquake(table: SeismicTable) -> Earthquake:
    if table.method == "static" and not table.regular_in_height:
        raise InputError('the static method needs regular_in_height = true. Declare it, or use method = "modal".')
    slv, sld, slo = (_hazard(own) if own else None for own in (table.slv, table.sld, table.slo))
    if slv and sld and (sld.ag >= slv.ag or (slo and slo.ag > sld.ag)):
        raise InputError("ag_g must rise from slo to sld to slv. Check that the limit states are not swapped.")
    choices = table.model_dump(exclude={"slv", "sld", "slo", "period_s", "tc_s"}, exclude_none=True)
    return Earthquake(slv, sld, slo=slo, **choices)
