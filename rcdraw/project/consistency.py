"""What the parts of a project ask of one another, when each is sound on its own."""

import numpy as np

from rcdraw.project.document import Document
from rcdraw.project.schema.actions import Actions, GivenForces
from rcdraw.project.schema.seismic import SeismicTable
from rcdraw.project.schema.settings import Settings
from rcdraw.reading.names import listing
from rcdraw.reading.problems import Problems
from rcdraw_design.actions.cases import SEISMIC
from rcdraw_design.analysis.action import LEAST_FACTOR
from rcdraw_design.analysis.editions import ACTIONS
from rcdraw_design.codes import EDITIONS
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.structure import Member, Structure

_LOADS = ("floors", "line_loads", "point_loads", "stiffness")
_GIVEN = ("forces", "combinations", "cases")
_OF_FORCES = ("system", "period_s", "tc_s")
_SHARED = ("system", "q0", "q")
ROW_WIDTH = 500.0
SPARE = 25.0
"""Between the bars of opposite faces."""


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


def check_room(basis: Basis, structure: Structure, document: Document, problems: Problems) -> None:
    thin = [member for member in structure.members.values() if not _holds_bars(member, basis)]
    if thin:
        sizes, names = dict.fromkeys(m.profile.label for m in thin), (m.name for m in thin)
        fault = f"{basis.cover:g} mm leaves no room for bars in {listing(sizes)} cm ({listing(names, 3)})."
        problems.add(document.place("cover_mm"), f"{fault} Check the cover, the sections and the diameters allowed.")


def _holds_bars(member: Member, basis: Basis) -> bool:
    """Two of the thinnest bars within the thinnest link. Only in a rib or a wall may they touch, side by side."""
    bars = {"beam": basis.beam_diameters, "column": basis.column_diameters, "wall": basis.wall_diameters}[member.kind]
    least = 2 * (basis.cover + min(basis.link_diameters) + min(bars))
    return member.profile.b >= least + SPARE * (member.kind == "column") and member.profile.h >= least + SPARE


def _resists_earthquakes(structure: Structure | None) -> bool:
    return structure is not None and any(not upright.secondary for upright in structure.uprights)


def check_seismic_keys(
    settings: Settings, analysed: bool, structure: Structure | None, document: Document, problems: Problems
) -> None:
    """These must match the analysis that gave the forces, so no default can stand in for them."""
    code = EDITIONS[settings.code]
    if structure and not code.designs_walls and (walls := [u.name for u in structure.uprights if u.kind == "wall"]):
        able = " or ".join(name for name, other in EDITIONS.items() if other.designs_walls)
        fault = f"rcdraw has no rules for walls under {settings.code}, so it cannot design {listing(walls, 30)}."
        problems.add(document.place("code"), f"{fault} Use {able}.")
    if _resists_earthquakes(structure):
        if settings.ductility is None and code.has_classes:
            problems.add(document.place("ductility"), 'this key is missing. Add the class of the analysis, "A" or "B".')
        if settings.seismic is None and (keys := seismic_keys(settings.code, analysed)):
            wanted = " and ".join(listing(keys).rsplit(", ", 1))
            problems.add(document.place("seismic"), f"this table is missing. Add it, with {wanted}.")


def check_situations(actions: Actions, structure: Structure | None, document: Document, problems: Problems) -> None:
    place, situations = document.place("combinations"), actions.combinations.values()
    kinds = {case.kind for case in actions.cases.values()}
    if not situations and not kinds:
        problems.add(place, 'this table is missing. Add it, such as SLU = "uls", or add load cases under [cases].')
        return
    if "uls" not in situations and not kinds:
        problems.add(place, 'none is "uls". Add the gravity combination of the ultimate limit state.')
    if structure is None or not _resists_earthquakes(structure):
        return
    if "seismic" not in situations and not kinds:
        problems.add(place, 'none is "seismic". Add the seismic combinations, which the columns are designed for.')
    elif "seismic" not in situations and kinds.isdisjoint(SEISMIC):
        problems.add(document.place("cases"), "none is seismic. Add the earthquake, as cases of kind Ex and Ey.")
    elif len(missing := {"Ex", "Ey"} - kinds) == 1 and not _plane(structure):
        fault = (
            f"none is {missing.pop()}, but the structure is not a plane frame. Add the earthquake in that direction."
        )
        problems.add(document.place("cases"), fault)


def _plane(structure: Structure) -> bool:
    """Whether the uprights stand in one row, give or take their offsets."""
    centres = np.array([upright.centre for upright in structure.uprights])
    centres -= centres.mean(axis=0)
    across = np.linalg.eigh(centres.T @ centres)[1][:, 0]
    return bool(np.ptp(centres @ across) < ROW_WIDTH)
