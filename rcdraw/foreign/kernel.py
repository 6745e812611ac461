"""All that ifcopenshell does with a foreign model. It runs in a process of its own, since it may crash."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.element import replace_attribute

from rcdraw.foreign.contents import Contents, Skipped, read_contents
from rcdraw.foreign.files import AGAIN, MALFORMED, Entity, broken_references, open_model, read_text, reason_of
from rcdraw.foreign.mesh import Mesh
from rcdraw.foreign.placement import world_matrix
from rcdraw_design.errors import InputError


def explore(path: Path, pending: Sequence[int] | None) -> Iterator[Contents | Mesh | str | None]:
    """The contents; then, for each entity that they need meshed, its mesh or the reason why it has none.

    After a crash, `pending` has the entities that are left, and None comes in place of the contents.
    """
    model, contents = open_model(read_text(path), path), None
    if pending is None:
        broken = broken_references(path)
        try:
            contents = read_contents(model)
        except MALFORMED as error:
            raise InputError(f"{path}: cannot be measured, since {reason_of(error)}. {AGAIN}") from None
        if broken:
            contents.skipped.append(Skipped(f"Entities ({broken})", "the file names them but does not define them"))
        pending = contents.to_mesh
    leave_grids(model)
    yield contents
    settings = ifcopenshell.geom.settings()
    for name in ("use-world-coords", "reorient-shells"):
        settings.set(name, True)
    for number in pending:
        yield _mesh(settings, model.by_id(number))


def leave_grids(model: Entity) -> None:
    """The kernel fails on grid placements, so we make them local ones."""
    for placement in model.by_type("IfcGridPlacement"):
        with suppress(*MALFORMED):
            x, _, z, origin = world_matrix(placement)[:3].T.tolist()
            axes = model.createIfcCartesianPoint(origin), model.createIfcDirection(z), model.createIfcDirection(x)
            local = model.createIfcLocalPlacement(None, model.createIfcAxis2Placement3D(*axes))
            for user in model.get_inverse(placement):
                replace_attribute(user, placement, local)


def _mesh(settings: object, entity: Entity) -> Mesh | str:
    try:
        shape = ifcopenshell.geom.create_shape(settings, entity)
    except MALFORMED:
        return "the geometry kernel cannot build its body"
    geometry = getattr(shape, "geometry", shape)
    points, faces = np.reshape(geometry.verts, (-1, 3)) * 1e3, np.reshape(geometry.faces, (-1, 3))
    return Mesh(points, faces) if len(faces) else "its body has no surface"
