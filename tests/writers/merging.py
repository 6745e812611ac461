"""Another program's model, and our bars merged into it."""

import math
from dataclasses import replace

import ifcopenshell

from rcdraw.model import Source
from rcdraw.writers.ifc import write_merged
from writers.designs import small_design
from writers.models import Foreign, with_options

ORIGIN, ANGLE = (512_345_678.0, 4_987_654_321.0, 231_500.0), 31.0


def theirs(folder, schema="IFC4", unit="METRE"):
    """A model of the concrete of the small design, far from the origin and turned."""
    model, ids = Foreign(schema, unit, ORIGIN, ANGLE), {}
    for solid in small_design().cage.solids:
        if solid.kind != "stub":
            items = [model.prism(prism.outline, prism.bottom, prism.top) for prism in solid.prisms]
            ids[solid.name] = (model.element(solid.kind.title(), solid.name, *items).GlobalId,)
    return Source(model.saved(folder / "theirs.ifc"), ids, ORIGIN, math.radians(ANGLE))


def from_source(source, design=None, **options):
    design = with_options(design or small_design(), **options)
    return replace(design, project=replace(design.project, source=source))


def merged(source, path, design=None, **options):
    write_merged(from_source(source, design, **options), path)
    return ifcopenshell.open(path)
