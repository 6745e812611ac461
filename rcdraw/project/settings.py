"""From the top-level keys of a project to the basis of its design."""

from rcdraw.project.schema.seismic import SeismicTable
from rcdraw.project.schema.settings import Settings
from rcdraw_design.model.basis import Basis, Seismic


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
