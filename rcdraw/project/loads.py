"""From the loads and the site of a project to the input of the built-in analysis."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from rcdraw.project.document import Document
from rcdraw.project.geometry.plan import SAME, Plan
from rcdraw.project.geometry.runs import runs_of
from rcdraw.project.schema.actions import Actions, FloorEntry, GivenForces, LineLoadEntry, LoadEntry, PointLoadEntry
from rcdraw.project.schema.geometry import BeamEntry
from rcdraw.project.schema.seismic import HazardTable, SeismicTable
from rcdraw.project.schema.settings import Settings
from rcdraw.reading.problems import Problems
from rcdraw.reading.text import fold
from rcdraw_design.analysis.action import LEAST_FACTOR
from rcdraw_design.analysis.editions import ACTIONS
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
from rcdraw_design.codes import EDITIONS
from rcdraw_design.errors import InputError

E = TypeVar("E", bound=LoadEntry)
L = TypeVar("L")
PERIMETER = "perimeter"
_SPANS = {"x": 0.0, "y": math.pi / 2, "two-way": None}
_LOADS = ("floors", "line_loads", "point_loads", "stiffness")
_GIVEN = ("forces", "combinations", "cases")
_OF_FORCES = ("system", "period_s", "tc_s")
_SHARED = ("system", "q0", "q")


def has_forces(actions: GivenForces) -> bool:
    return "forces" in actions.model_fields_set


def is_analysed(actions: Actions, seismic: SeismicTable | None) -> bool:
    """Whether the forces are to come from the built-in analysis."""
    loaded = not actions.model_fields_set.isdisjoint(_LOADS)
    return not has_forces(actions) and (loaded or (seismic is not None and (seismic.slv or seismic.zone) is not None))


def seismic_keys(code: str, analysed: bool) -> tuple[str, ...]:
    """Those that an edition needs. The keys of the others may stay, so that one project serves them all."""
    if analysed:
        return ACTIONS[code].needs
    return _OF_FORCES if EDITIONS[code].has_ductility_demand else ()


def check_source(actions: Actions, settings: Settings | None, document: Document, problems: Problems) -> None:
    """A project gives either forces or loads, and no key of the other way may lie idle in it."""
    seismic = settings.seismic if settings else None
    analysed = is_analysed(actions, seismic)
    if not analysed and not has_forces(actions):
        cure = 'Add a [forces] table, such as table = "forces.csv", or give loads under [[floors]].'
        problems.add(document.place("forces"), f"this key is missing. {cure}")
        return
    idle = (
        "this is for given forces, and the project has loads for the built-in analysis. Remove it."
        if analysed
        else "this is for the built-in analysis, and the project gives [forces]. Remove one of the two."
    )
    for key in _GIVEN if analysed else _LOADS:
        if key in actions.model_fields_set:
            problems.add(document.place(key), idle)
    if settings is None or seismic is None:
        return
    for key in seismic_keys(settings.code, analysed):
        if getattr(seismic, key) is None:
            problems.add(document.place("seismic", key), "this key is missing. Add it.")
    if seismic.q and seismic.q0 and seismic.q > max(seismic.q0, LEAST_FACTOR):
        problems.add(document.place("seismic", "q"), "q cannot exceed q0, which sets the ductility. Correct one.")
    for key in sorted(seismic.model_fields_set.difference(_SHARED)):
        if (key in _OF_FORCES) == analysed:
            problems.add(document.place("seismic", key), idle)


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
