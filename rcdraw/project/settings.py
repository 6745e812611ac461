"""From the top-level keys of a project to the basis of its design and the look of its outputs."""

from collections.abc import Collection

from rcdraw.model import Presentation
from rcdraw.project.document import Document
from rcdraw.project.problems import Problems
from rcdraw.project.schema import Settings
from rcdraw_design.basis import Basis, Seismic
from rcdraw_design.structure import Structure


def basis_of(settings: Settings) -> Basis:
    seismic = settings.seismic
    return Basis(
        code=settings.code,
        ductility=settings.ductility or Basis.ductility,
        concrete=settings.concrete,
        steel=settings.steel,
        cover=float(settings.cover_mm),
        exposure=settings.exposure,
        aggregate=float(settings.aggregate_mm),
        steel_modulus=float(settings.steel_modulus_MPa),
        seismic=Seismic(seismic.system, seismic.q0, seismic.period_s, seismic.tc_s) if seismic else Seismic(),
        exempt_confined_joints=settings.exempt_confined_joints,
        stock=settings.stock_m * 1000.0,
        beam_diameters=tuple(map(int, settings.beam_diameters_mm)),
        column_diameters=tuple(map(int, settings.column_diameters_mm)),
        link_diameters=tuple(map(int, settings.link_diameters_mm)),
    )


def presentation_of(settings: Settings) -> Presentation:
    title_block = {key: text for key, text in settings.title_block.model_dump().items() if text}
    return Presentation(settings.language, settings.paper, title_block)


def _resists_earthquakes(structure: Structure | None) -> bool:
    return structure is not None and any(not upright.secondary for upright in structure.uprights)


def check_seismic_keys(settings: Settings, structure: Structure | None, document: Document, problems: Problems) -> None:
    """These must match the analysis that gave the forces, so no default can stand in for them."""
    if _resists_earthquakes(structure):
        if settings.ductility is None:
            problems.add(document.place("ductility"), 'this key is missing. Add the class of the analysis, "A" or "B".')
        if settings.seismic is None:
            problems.add(document.place("seismic"), "this table is missing. Add it, with system, period_s and tc_s.")


def check_situations(
    situations: Collection[str], structure: Structure | None, document: Document, problems: Problems
) -> None:
    place = document.place("combinations")
    if "uls" not in situations:
        problems.add(place, 'none is "uls". Add the gravity combination of the ultimate limit state.')
    if "seismic" not in situations and _resists_earthquakes(structure):
        problems.add(place, 'none is "seismic". Add the seismic combinations, which the columns are designed for.')
