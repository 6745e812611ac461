import math
import re

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.guid
import ifcopenshell.validate
import numpy as np
import pytest
from ifcopenshell.util import element as elements
from ifcopenshell.util.placement import get_local_placement
from ifcopenshell.util.shape import get_area

from cage.bars import bent, put, straight
from rcdraw.writers.ifc import write_ifc
from writers.designs import FAILING, small_design, with_every_shape

NAME = "L'Aquila \\ città 𝄞\n'); #1=X"


@pytest.fixture(scope="module")
def design():
    return with_every_shape(name=NAME, checks=[FAILING])


@pytest.fixture(scope="module")
def path(design, tmp_path_factory):
    path = tmp_path_factory.mktemp("ifc") / "model.ifc"
    write_ifc(design, path)
    return path


@pytest.fixture(scope="module")
def model(path):
    return ifcopenshell.open(path)


def mesh(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    return ifcopenshell.geom.create_shape(settings, element)


def named(model, name):
    return next(element for element in model.by_type("IfcElement") if element.Name == name)


def test_the_file_obeys_the_schema_and_its_rules(path, model):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), log, express_rules=True)
    assert log.statements == []
    assert (model.schema, model.by_type("IfcProject")[0].Name) == ("IFC4", NAME)
    guids = [root.GlobalId for root in model.by_type("IfcRoot")]
    assert len(set(guids)) == len(guids)
    assert all(ifcopenshell.guid.expand(guid)[12] == "5" for guid in guids)


def test_every_shape_meshes_to_the_surface_of_its_bar(design, model):
    types = {int(kind.Tag): kind for kind in model.by_type("IfcReinforcingBarType")}
    assert len(types) == len(design.cage.marks)
    for shape, mark in design.cage.marks.items():
        body = mesh(elements.get_types(types[mark])[0])
        area = math.pi * shape.diameter * (shape.length + shape.diameter / 2)
        assert get_area(body.geometry) * 1e6 == pytest.approx(area, rel=0.01)


def test_every_bar_lies_where_the_cage_has_it(design, model):
    expected = [(design.cage.marks[b.shape], *line[0], *line[-1]) for b in design.cage.bars for line in b.points]
    found = []
    for bar in model.by_type("IfcReinforcingBar"):
        (item,) = bar.Representation.Representations[0].Items
        points = np.array(item.MappingSource.MappedRepresentation.Items[0].Directrix.Points.CoordList)[[0, -1]]
        matrix = get_local_placement(bar.ObjectPlacement)
        found.append((int(bar.Tag), *(points @ matrix[:3, :3].T + matrix[:3, 3]).ravel()))
    assert np.allclose(sorted(np.round(found, 2).tolist()), sorted(np.round(expected, 2).tolist()), atol=0.02)


def test_members_have_their_body_storey_material_and_ratio(model):
    beam = named(model, "B1")
    body = mesh(beam)
    corners = np.reshape(body.geometry.verts, (-1, 3))
    assert [*corners.min(axis=0), *corners.max(axis=0)] == pytest.approx([0.2, -0.15, 2.5, 3.8, 0.15, 3])
    assert (beam.is_a(), elements.get_container(beam).Name, elements.get_material(beam).Name) == (
        "IfcBeam",
        "P1",
        "C28/35",
    )
    sets = elements.get_psets(beam)
    assert sets["Qto_BeamBaseQuantities"]["NetVolume"] == 0.54
    assert sets["Pset_ConcreteElementGeneral"]["ReinforcementVolumeRatio"] == 38.8
    assert [elements.get_pset(named(model, n), "rcdraw_Member", "ChecksPassed") for n in ("B1", "B2")] == [True, False]
    assert [elements.get_psets(stub) for stub in model.by_type("IfcFooting")] == [{}] * 3


def test_bars_belong_to_the_member_that_holds_most_of_them(design, model):
    for name, storey, marks in (("B1", "P1", "22"), ("B2", "P1", "1122"), ("C1", "P1", "34455"), ("U1", "P2", "5")):
        (assembly,) = named(model, name).ReferencedBy[0].RelatedObjects
        assert "".join(bar.Tag for bar in elements.get_parts(assembly)) == marks
        assert elements.get_container(assembly).Name == storey
        assert elements.get_pset(assembly, "rcdraw_Reinforcement", "MemberGlobalId") == named(model, name).GlobalId
    bars = model.by_type("IfcReinforcingBar")
    weight = sum(elements.get_pset(bar, "Qto_ReinforcingElementBaseQuantities", "Weight") for bar in bars)
    assert weight == pytest.approx(sum(group.count * group.shape.mass for group in design.cage.bars))
    assert {elements.get_material(bar).Name for bar in bars} == {"B450C"}


def written(design, folder):
    write_ifc(design, folder / "model.ifc")
    return (folder / "model.ifc").read_text(encoding="ascii")


def test_only_the_time_stamp_varies_and_identifiers_outlast_a_change_elsewhere(tmp_path):
    first, second = (re.sub(r"FILE_NAME.*", "", written(small_design(), tmp_path)) for _ in range(2))
    assert first == second
    changed = written(small_design(extra=[put(straight(12, 900), (0, 0, 0), host="A")]), tmp_path)
    before, after = (set(re.findall(r"\('([\w$]{22})',\$,", text)) for text in (first, changed))
    assert len(before) > 100 and before < after


def test_no_segment_is_degenerate(tmp_path):
    written(small_design(extra=[put(bent(12, (1e-9, 500, 1e-7, 300), (90, 90, 0.01)), (0, 0, 0), host="A")]), tmp_path)
    model = ifcopenshell.open(tmp_path / "model.ifc")
    segments = model.by_type("IfcIndexedPolyCurve")[-1].Segments
    assert [len(segment.wrappedValue) for segment in segments] == [3, 2, 3, 2, 2]
