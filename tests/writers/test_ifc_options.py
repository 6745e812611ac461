"""The model in each schema, with and without concrete, as single bars and as sets."""

import json
import math
import os
import subprocess
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest
from ifcopenshell.util import element as elements
from ifcopenshell.util.shape import get_area
from ifctester import ids

from cage.bars import SHAPES
from rcdraw.project import load
from rcdraw.project.starter import write_starter
from rcdraw.writers.ifc import write_ifc
from rcdraw_design.errors import InputError
from writers.designs import small_design, with_every_shape
from writers.models import SCHEMAS, bar_ends, cage_ends, schema_errors, with_options


def written(design, folder, **options):
    write_ifc(with_options(design, **options), folder / "model.ifc")
    return ifcopenshell.open(folder / "model.ifc")


@pytest.fixture(scope="module")
def specifications():
    return ids.open(str(files("rcdraw_symbols") / "ifc" / "model.ids"), validate=True)


def unmet(specifications, model):
    specifications.validate(model)
    return [specification.name for specification in specifications.specifications if not specification.status]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4X3"])
def test_the_other_schemas_obey_their_rules(tmp_path, schema):
    model = written(small_design(), tmp_path, schema=schema, bar_sets=schema == "IFC4X3")
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(tmp_path / "model.ifc"), log, express_rules=True)
    assert (model.schema, log.statements) == (schema, [])


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(("bars_only", "bar_sets"), [(False, False), (True, True)])
def test_every_form_holds_the_same_bars_and_meets_the_ids(tmp_path, specifications, schema, bars_only, bar_sets):
    design = small_design()
    model = written(design, tmp_path, schema=schema, bars_only=bars_only, bar_sets=bar_sets)
    assert np.allclose(bar_ends(model), cage_ends(design), atol=0.02)
    assert len(model.by_type("IfcBeam") + model.by_type("IfcFooting")) == (0 if bars_only else 5)
    bars = model.by_type("IfcReinforcingBar")
    amounts = [elements.get_pset(bar, "Qto_ReinforcingElementBaseQuantities") for bar in bars]
    assert (len(bars), sum(amount["Count"] for amount in amounts)) == (10 if bar_sets else 15, 15)
    assert sum(amount["Weight"] for amount in amounts) == pytest.approx(
        sum(group.count * group.shape.mass for group in design.cage.bars)
    )
    assert unmet(specifications, model) == []


def test_the_ids_notices_what_is_missing(tmp_path, specifications):
    model = written(small_design(), tmp_path)
    model.by_type("IfcReinforcingBar")[0].Tag = model.by_type("IfcReinforcingBarType")[0].BarLength = None
    for entry in model.by_type("IfcPropertySingleValue"):
        if entry.Name in ("Member", "ChecksPassed"):
            entry.Name = "Other"
    assert unmet(specifications, model) == ["Bars", "Bar types", "Assemblies", "Members"]


def test_the_chords_of_ifc2x3_mesh_to_the_surface_of_the_bar(tmp_path):
    design = with_every_shape()
    model = written(design, tmp_path, schema="IFC2X3")
    bars = {int(bar.Tag): bar for bar in model.by_type("IfcReinforcingBar")}
    settings = ifcopenshell.geom.settings()
    settings.set("mesher-angular-deflection", 0.8)
    for shape in (SHAPES[name] for name in ("crank", "hoop", "ring")):
        body = ifcopenshell.geom.create_shape(settings, bars[design.cage.marks[shape]])
        area = math.pi * shape.diameter * (shape.length + shape.diameter / 2)
        assert get_area(body.geometry) * 1e6 == pytest.approx(area, rel=0.02)


def test_every_shape_meshes_in_ifc4x3_to_the_surface_of_its_bar(tmp_path):
    design = with_every_shape()
    model = written(design, tmp_path, schema="IFC4X3")
    types = {int(kind.Tag): kind for kind in model.by_type("IfcReinforcingBarType")}
    assert len(types) == len(design.cage.marks)
    settings = ifcopenshell.geom.settings()
    for shape, mark in design.cage.marks.items():
        body = ifcopenshell.geom.create_shape(settings, elements.get_types(types[mark])[0])
        area = math.pi * shape.diameter * (shape.length + shape.diameter / 2)
        assert get_area(body.geometry) * 1e6 == pytest.approx(area, rel=0.01)


@pytest.mark.skipif("WEB_IFC" not in os.environ, reason="WEB_IFC names no folder in which npm has installed web-ifc")
@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize("bar_sets", [False, True])
def test_web_ifc_draws_every_shape_whole_and_in_place(tmp_path, schema, bar_sets):
    design = with_every_shape()
    written(design, tmp_path, schema=schema, bar_sets=bar_sets)
    command = ["node", Path(__file__).with_name("web_ifc.cjs"), os.environ["WEB_IFC"], tmp_path / "model.ifc"]
    drawn = json.loads(subprocess.run(command, check=True, capture_output=True).stdout.splitlines()[-1])
    assert len(drawn) == sum(bars.count for bars in design.cage.bars)
    for bars in design.cage.bars:
        shape = bars.shape
        for line in bars.points:
            box = np.array([line.min(axis=0), line.max(axis=0)])
            own = (bar for bar in drawn if bar["mark"] == str(design.cage.marks[shape]))
            bar = min(own, key=lambda bar: np.abs(bar["box"] - box).max())
            assert np.abs(bar["box"] - box).max() <= shape.diameter / 2 + 1
            assert bar["area"] == pytest.approx(math.pi * shape.diameter * shape.length, rel=0.02)


def test_the_project_file_sets_the_options(tmp_path):
    path = write_starter("frame", tmp_path)[0]
    project = load(path, {"ifc.schema": "ifc2x3", "ifc.bar_sets": True})
    options = project.presentation.ifc
    assert (options.schema, options.bars_only, options.bar_sets) == ("IFC2X3", False, True)
    with pytest.raises(InputError, match="IFC2X3, IFC4, IFC4X3"):
        load(path, {"ifc.schema": "IFC5"})


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_grid_has_its_named_lines(tmp_path, schema):
    design = small_design()
    frame = design.project.frame
    structure = replace(frame.structure, grid_x=(("1", 0.0), ("2", 4000.0)), grid_y=(("A", 0.0),))
    project = replace(design.project, frame=replace(frame, structure=structure))
    model = written(replace(design, project=project), tmp_path, schema=schema)
    (grid,) = model.by_type("IfcGrid")
    assert [axis.AxisTag for axis in (*grid.UAxes, *grid.VAxes)] == ["1", "2", "A"]
    assert [point.Coordinates for point in grid.UAxes[1].AxisCurve.Points] == [(4000, -1500), (4000, 1500)]
    assert schema_errors(model) == []
