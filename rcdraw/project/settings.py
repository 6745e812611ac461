"""From the top-level keys of a project to the basis of its design."""

import numpy as np

from rcdraw.project.document import Document
from rcdraw.project.loads import seismic_keys
from rcdraw.project.schema.actions import Actions
from rcdraw.project.schema.seismic import SeismicTable
from rcdraw.project.schema.settings import Settings
from rcdraw.reading.problems import Problems
from rcdraw.reading.text import listing
from rcdraw_design.actions.cases import SEISMIC
from rcdraw_design.basis import Basis, Seismic
from rcdraw_design.codes import EDITIONS
from rcdraw_design.structure import Member, Structure

ROW_WIDTH = 500.0
SPARE = 25.0
"""Between the bars of opposite faces."""


def basis_of(settings: Settings) -> Basis:
    return Basis(
        code=settings.code,
        ductility=settings.ductility or Basis.ductility,
        concrete=settings.concrete,
        steel=settings.steel,
        cover=float(settings.cover_mm),
        exposure=settings.exposure,
        aggregate=float(settings.aggregate_mm),
        steel_modulus=float(settings.steel_modulus_MPa),
        seismic=_seismic(settings.seismic),
        exempt_confined_joints=settings.exempt_confined_joints,
        stock=settings.stock_m * 1000.0,
        beam_diameters=tuple(map(int, settings.beam_diameters_mm)),
        column_diameters=tuple(map(int, settings.column_diameters_mm)),
        link_diameters=tuple(map(int, settings.link_diameters_mm)),
        wall_diameters=tuple(map(int, settings.wall_diameters_mm)),
        web_diameters=tuple(map(int, settings.web_diameters_mm)),
        wall_cot_theta=settings.wall_cot_theta,
        wall_dynamic_axial=settings.wall_dynamic_axial,
        cot_theta=settings.cot_theta,
        truss_tension=settings.truss_tension,
        support_relief=settings.support_relief,
        compatibility_torsion=settings.compatibility_torsion,
        side_diameters=tuple(map(int, settings.side_diameters_mm)),
        link_pitches=tuple(map(int, settings.link_pitches_mm)),
        wall_pitches=tuple(map(int, settings.wall_pitches_mm)),
        prefer=settings.prefer,
    )


def _seismic(table: SeismicTable | None) -> Seismic:
    if table is None or table.system is None:
        return Seismic()
    given = table.period_s or []
    periods = (given[0], given[1]) if len(given) == 2 else None
    return Seismic(table.system, table.q0, min(given, default=None), table.tc_s, table.q, periods=periods)


def check_room(basis: Basis, structure: Structure, document: Document, problems: Problems) -> None:
    thin = [member for member in structure.members.values() if not _holds_bars(member, basis)]
    if thin:
        sizes, names = dict.fromkeys(m.profile.label for m in thin), (m.name for m in thin)
        fault = f"{basis.cover:g} mm leaves no room for bars in {listing(sizes)} cm ({listing(names, 3)})."
        problems.add(document.place("cover_mm"), f"{fault} Check the cover, the sections and the diameters allowed.")


def _holds_bars(member: Member, basis: Basis) -> bool:
    """Two bars within a link each way. Only a rib or a wall may be so thin as to take none but the thinnest."""
    bars = {"beam": basis.beam_diameters, "column": basis.column_diameters, "wall": basis.wall_diameters}[member.kind]
    least, most = (2 * (basis.cover + pick(basis.link_diameters) + pick(bars)) for pick in (min, max))
    across = most + SPARE if member.kind == "column" else least
    return member.profile.b >= across and member.profile.h >= most + SPARE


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
