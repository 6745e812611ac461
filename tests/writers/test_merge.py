"""Our bars in the model that a project came from."""

import math
import re
import zipfile
from dataclasses import replace

import ifcopenshell
import numpy as np
import pytest
from ifcopenshell.util import element as elements

import rcdraw
from cage.bars import put, straight
from rcdraw.model import Source
from rcdraw.writers.ifc import write_ifc
from rcdraw_design.errors import InputError
from writers.designs import FAILING, small_design
from writers.merging import ANGLE, ORIGIN, from_source, merged, theirs
from writers.models import SCHEMAS, Foreign, bar_ends, cage_ends, ordered, schema_errors, with_options


def in_the_model(ends):
    cos, sin = math.cos(math.radians(ANGLE)), math.sin(math.radians(ANGLE))
    return ordered(ends @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) + ORIGIN)


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(("unit", "bar_sets"), [("METRE", False), ("FOOT", True)])
def test_the_bars_lie_in_place_in_the_schema_and_units_of_the_model(tmp_path, schema, unit, bar_sets):
    source = theirs(tmp_path, schema, unit)
    before = source.path.read_bytes()
    model = merged(source, tmp_path / "merged.ifc", bar_sets=bar_sets)
    assert (model.schema, schema_errors(model)) == (schema, [])
    assert np.allclose(bar_ends(model), in_the_model(cage_ends(small_design())), atol=0.02, rtol=0)
    # Every byte of the original is there, before and after one new stretch.
    text, end = (tmp_path / "merged.ifc").read_bytes(), before.rindex(b"\nENDSEC")
    assert source.path.read_bytes() == before and text.startswith(before[:end]) and text.endswith(before[end:])
    (assembly,) = model.by_guid(source.ids["B2"][0]).ReferencedBy[0].RelatedObjects
    assert elements.get_container(assembly).Name == "Terra"
    bar = elements.get_parts(assembly)[0]
    amounts = elements.get_pset(bar, "Qto_ReinforcingElementBaseQuantities")
    # 10 m of Ø20: in metres and grams; two of them in feet and, for want of a unit of mass, in kilograms.
    expected = (0.02, 10, 24661.5) if unit == "METRE" else (0.065617, 65.617, 49.323)
    assert (bar.NominalDiameter, amounts["Length"], amounts["Weight"]) == pytest.approx(expected, rel=1e-4)
    weight = model.by_type("IfcQuantityWeight")[0]
    assert (weight.Unit and weight.Unit.Prefix) == (None if unit == "METRE" else "KILO")


@pytest.mark.parametrize("schema", SCHEMAS)
def test_merging_into_the_merged_copy_replaces_every_trace_of_the_earlier_bars(tmp_path, schema):
    source = theirs(tmp_path, schema)
    merged(source, tmp_path / "fresh.ifc")
    earlier = small_design(name="Vecchia", extra=[put(straight(12, 900), (0, 0, 0), host="A")])
    merged(source, tmp_path / "first.ifc", earlier, bar_sets=True)
    merged(replace(source, path=tmp_path / "first.ifc"), tmp_path / "second.ifc")
    assert (tmp_path / "second.ifc").read_bytes() == (tmp_path / "fresh.ifc").read_bytes()


def test_a_copy_that_was_edited_and_renumbered_loses_only_our_bars(tmp_path):
    source = theirs(tmp_path)
    model = merged(source, tmp_path / "edited.ifc")
    ours, beam = model.by_type("IfcReinforcingBar")[0], model.by_type("IfcBeam")[0]
    add, guid = model.create_entity, ifcopenshell.guid.new
    add("IfcRelAssignsToGroup", guid(), RelatedObjects=[ours, beam], RelatingGroup=add("IfcGroup", guid()))
    add("IfcPresentationLayerAssignment", "Bars", AssignedItems=ours.Representation.Representations)
    steel = model.by_type("IfcMaterial")[0]
    add("IfcRelAssociatesMaterial", guid(), RelatedObjects=[beam], RelatingMaterial=steel)
    renumbered = re.sub(r"(?<=[\n(,])#(\d+)", lambda match: f"#{90_000 - int(match[1])}", model.to_string())
    (tmp_path / "edited.ifc").write_text(renumbered)
    model = merged(replace(source, path=tmp_path / "edited.ifc"), tmp_path / "again.ifc")
    assert (len(model.by_type("IfcReinforcingBar")), schema_errors(model)) == (15, [])
    (beam,) = model.by_type("IfcRelAssignsToGroup")[0].RelatedObjects
    assert (beam.Name, elements.get_material(beam).Name) == ("B1", "B450C")
    assert not model.by_type("IfcPresentationLayerAssignment")


def test_the_bars_of_a_line_that_fails_say_so(tmp_path):
    model = merged(theirs(tmp_path), tmp_path / "merged.ifc", small_design(checks=[FAILING]))
    links = [elements.get_pset(unit, "rcdraw_Reinforcement") for unit in model.by_type("IfcElementAssembly")]
    assert [link["Member"] for link in links if not link["ChecksPassed"]] == ["B2", "B1"]


def test_the_bars_of_another_project_stay(tmp_path):
    source = theirs(tmp_path)
    merged(replace(source, ids={}), tmp_path / "one.ifc", small_design(name="Scala B"))
    model = merged(replace(source, path=tmp_path / "one.ifc"), tmp_path / "two.ifc")
    assert (len(model.by_type("IfcReinforcingBar")), schema_errors(model)) == (30, [])
    assert {elements.get_container(unit).Name for unit in model.by_type("IfcElementAssembly")} == {"Terra"}


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_our_own_model_can_be_the_source_also_from_an_archive(tmp_path, schema):
    write_ifc(with_options(small_design(), schema=schema), tmp_path / "own.ifc")
    own = ifcopenshell.open(tmp_path / "own.ifc")
    ids = {member.Name: (member.GlobalId,) for member in (*own.by_type("IfcBeam"), *own.by_type("IfcColumn"))}
    with zipfile.ZipFile(tmp_path / "own.ifczip", "w") as archive:
        archive.write(tmp_path / "own.ifc", "own.ifc")
    model = merged(Source(tmp_path / "own.ifczip", ids), tmp_path / "merged.ifc")
    assert np.allclose(bar_ends(model), cage_ends(small_design()), atol=0.02)
    assert schema_errors(model) == []
    assert {root.GlobalId for root in own.by_type("IfcProduct")} == {p.GlobalId for p in model.by_type("IfcProduct")}


def test_build_writes_the_copy_and_may_take_it_as_its_source(tmp_path):
    source, out = theirs(tmp_path), tmp_path / "out"
    assert rcdraw.write(from_source(source), out, only="ifc") == [out / "merged.ifc", out / "model.ifc"]
    first = (out / "merged.ifc").read_bytes()
    rcdraw.write(from_source(replace(source, path=out / "merged.ifc")), out, only="ifc")
    assert (out / "merged.ifc").read_bytes() == first
    assert rcdraw.write(small_design(), out, only="ifc") == [out / "model.ifc"]


@pytest.mark.parametrize("name", ["model.ifc", "merged.ifc"])
def test_an_original_that_lies_where_an_output_goes_is_not_moved(tmp_path, name):
    source = theirs(tmp_path)
    source = replace(source, path=source.path.rename(tmp_path / name))
    with pytest.raises(InputError, match="would take its place"):
        rcdraw.write(from_source(source), tmp_path, only="ifc")
    assert list(tmp_path.iterdir()) == [source.path]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), "no such file"),
        (lambda path: path.write_text("<ifcXML/>"), "not an IFC model"),
        (lambda path: path.write_bytes(path.read_bytes()[:3000]), "cut short"),
        (lambda path: path.write_text(path.read_text().replace("'IFC4'", "'IFC2X2_FINAL'")), "IFC2X2_FINAL"),
        (lambda path: Foreign().saved(path), r"no element \S+, which B1 came from. Import the model again"),
    ],
)
def test_a_model_that_is_lost_or_changed_stops_the_build(tmp_path, spoil, message):
    source = theirs(tmp_path)
    spoil(source.path)
    with pytest.raises(InputError, match=f"theirs.ifc: .*{message}"):
        rcdraw.write(from_source(source), tmp_path / "out", only="ifc")
    assert not (tmp_path / "out").exists()
