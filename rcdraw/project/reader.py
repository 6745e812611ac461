"""Read a project, going on after each fault as far as the sound parts allow."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

from rcdraw.model import Project
from rcdraw.project.bars.pins import read_pins
from rcdraw.project.consistency import (
    check_room,
    check_seismic_keys,
    check_situations,
    check_source,
    has_forces,
    is_analysed,
)
from rcdraw.project.document import read_document
from rcdraw.project.forces.envelopes import paired
from rcdraw.project.forces.gather import check_tables, read_forces
from rcdraw.project.geometry.plan import Plan
from rcdraw.project.geometry.structure import build_frame, build_structure, source_of
from rcdraw.project.loads import read_loading
from rcdraw.project.presentation import presentation_of
from rcdraw.project.settings import basis_of
from rcdraw.project.validation import validate
from rcdraw.reading.problems import Problems
from rcdraw.text.plaintext import printable
from rcdraw_design.codes import edition
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.pins import Pins


def load(path: str | PathLike[str], overrides: Mapping[str, object] | None = None) -> Project:
    """Raises one InputError with every fault found."""
    problems = Problems()
    document = read_document(Path(path), overrides or {}, problems)
    parts = validate(document, problems)
    settings, geometry, actions, own = parts.settings, parts.geometry, parts.actions, parts.own
    drawn = geometry or parts.sketch
    structure = build_structure(drawn, document, problems) if drawn else None
    seismic = settings.seismic if settings else None
    analysed = actions is not None and is_analysed(actions, seismic)
    frame = forces = analysis = None
    if structure and geometry:
        with problems.at(document.place()):
            frame = build_frame(structure)
    if settings:
        check_seismic_keys(settings, analysed, structure, document, problems)
        with problems.at(document.place()):
            edition(basis_of(settings))
    if settings and geometry and structure:
        check_room(basis_of(settings), structure, document, problems)
    pins = Pins()
    if own and own.bars and frame and settings:
        pins = read_pins(own.bars, frame, settings.cover_mm, document, problems)
    if actions:
        check_source(actions, settings, document, problems)
    if actions and has_forces(actions):
        check_situations(actions, structure, document, problems)
        forces = read_forces(actions, settings.code if settings else Basis.code, structure, frame, document, problems)
    elif not actions and parts.given and has_forces(parts.given):
        check_tables(parts.given.forces, document, problems)
    if forces and structure:
        with problems.at(document.place("forces")):
            forces = paired(forces, structure)
    if analysed and structure and structure.detached:
        problems.add(document.place("lone"), "members without a place cannot be analysed. Give their [forces].")
    elif actions and analysed and geometry and structure:
        loading = read_loading(actions, seismic, Plan(geometry, document, problems), document, problems)
        if settings and frame and not problems.count:
            from rcdraw_design.analysis.run import analyse

            with problems.at(document.place()):
                analysis = analyse(frame, edition(basis_of(settings)), loading)
                forces = analysis.forces
    presentation = presentation_of(parts.looks, document, problems) if parts.looks else None
    if (
        problems.count
        or presentation is None
        or settings is None
        or geometry is None
        or frame is None
        or forces is None
    ):
        raise problems.error()
    name = settings.name or printable(document.path.stem)
    basis = replace(basis_of(settings), seismic=analysis.seismic) if analysis else basis_of(settings)
    source = source_of(geometry, frame.structure, document)
    return Project(name, document.path, basis, frame, forces, presentation, analysis, source, pins)
