"""`model.ifc`: the concrete and every bar, in IFC4."""

from pathlib import Path

from rcdraw.model import Design
from rcdraw.writers.ifc.concrete import add_concrete
from rcdraw.writers.ifc.model import Model
from rcdraw.writers.ifc.rebar import add_rebar


def write_ifc(design: Design, path: Path) -> None:
    model = Model(design.project)
    add_rebar(model, design, add_concrete(model, design))
    model.close_floors()
    model.write(path, "IFC4", "DesignTransferView", design.project.name)
