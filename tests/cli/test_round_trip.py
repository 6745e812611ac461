"""A public model goes all the way: import, loads, build, and our bars inside its own concrete."""

import re
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.element import get_parts
from ifcopenshell.util.placement import get_local_placement

from places import MODELS, needs_models
from rcdraw.foreign.kernel import leave_grids
from writers.models import schema_errors

MODEL = MODELS / "ifc" / "bsi_grid_frame.ifc"
ANSWERS = {"ductility": '"B"', "concrete": '"C28/35"', "cover_mm": 25, "ag_g": 0.05, "F0": 2.5, "tc_star_s": 0.3}
ANSWERS |= {"soil": '"A"', "G1_kN_m2": 0.5, "G2_kN_m2": 0.2, "Q_kN_m2": 0.5, "category": '"snow"', "span": '"two-way"'}


def box_of(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    points = np.reshape(shape.geometry.verts, (-1, 3)) * 1000
    return points.min(axis=0), points.max(axis=0)


def axis_of(bar):
    (item,) = bar.Representation.Representations[0].Items
    points = np.array(item.MappingSource.MappedRepresentation.Items[0].Directrix.Points.CoordList)
    matrix = get_local_placement(bar.ObjectPlacement)
    return points @ matrix[:3, :3].T + matrix[:3, 3]


@needs_models
def test_the_bars_lie_inside_the_members_of_the_model_that_they_came_from(run):
    assert run("import", MODEL, "-o", "p.toml").status == 0
    project = Path("p.toml")
    project.write_text(re.sub(r'(\w+) = "\?"', lambda key: f"{key[1]} = {ANSWERS[key[1]]}", project.read_text()))
    # Its beams of 20 × 20 cm are too small to pass, but get their bars all the same.
    assert run("build", project, "--only", "ifc", "--set", "seismic.sld.ag_g=0.02").status in (0, 1)
    model = ifcopenshell.open("out/merged.ifc")
    assert schema_errors(model) == []
    leave_grids(model)
    boxes = {host: box_of(host) for host in (*model.by_type("IfcBeam"), *model.by_type("IfcColumn"))}
    lows, highs = np.array(list(boxes.values())).transpose(1, 0, 2)
    count = 0
    for host, (low, high) in boxes.items():
        axes = [axis_of(bar) for link in host.ReferencedBy for bar in get_parts(link.RelatedObjects[0])]
        # Starter bars and their hoops go down into a foundation that the model does not have.
        above = [part for axis in axes if len(part := axis[axis[:, 2] > lows[:, 2].min()])]
        # A beam's bars end in the joint, half a column beyond it.
        reach = (150, 150, 0) if host.is_a("IfcBeam") else 0
        assert all(((axis >= low - reach) & (axis <= high + reach)).all() for axis in above)
        points = np.concatenate(above)[:, None]
        assert ((points >= lows) & (points <= highs)).all(axis=2).any(axis=1).all()
        count += len(axes)
    assert count == len(model.by_type("IfcReinforcingBar")) > 1000
