"""`model.ifc`, with the concrete and every bar, and `merged.ifc`."""

from pathlib import Path

from rcdraw.model import Design
from rcdraw.writers.ifc.concrete import add_concrete
from rcdraw.writers.ifc.model import Model
from rcdraw.writers.ifc.rebar import Seat, add_rebar
from rcdraw.writers.ifc.spatial import add_spatial_structure, close_floors

HEADERS = {
    "IFC2X3": ("IFC2X3", "CoordinationView_V2.0"),
    "IFC4": ("IFC4", "DesignTransferView"),
    "IFC4X3": ("IFC4X3_ADD2", "ReferenceView"),
}
"""The name of each schema in a file, and the view that the file declares."""


def write_ifc(design: Design, path: Path) -> None:
    project, options = design.project, design.project.presentation.ifc
    model = Model(project.name, options.schema)
    floors = add_spatial_structure(model, project)
    hosts = {} if options.bars_only else add_concrete(model, design, floors)
    seats = {}
    for name, member in project.frame.structure.members.items():
        floor = floors[member.storey]
        seats[name] = Seat(floor.placement, floor.datum, floor.elements, hosts.get(name, {}))
    add_rebar(model, design, seats)
    close_floors(model, floors)
    model.write(path, *HEADERS[options.schema], project.name)


def write_merged(design: Design, path: Path) -> None:
    """Writes nothing for a project that came from no model."""
    if source := design.project.source:
        from rcdraw.writers.ifc.merge import merged

        path.write_bytes(merged(design, source))
