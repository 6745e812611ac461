import math
import os
import zipfile

import pytest

import rcdraw
from imports.ifc_maker import Ifc, rectangle
from imports.outcome import Outcome, assert_same_members, refusal
from places import SAMPLES
from rcdraw.cage.model import Cage
from rcdraw.cage.solids import solids
from rcdraw.imports.ifc import extract, isolation
from rcdraw.model import Design
from rcdraw_design.model.structure import Flange, Profile


def two_storeys(ifc, style):
    """Columns run through both storeys; beams along x run over them, and those along y stop at their faces."""
    ifc.storey("Piano 1", 3200)
    for x in (0, 4500, 9000):
        for y in (0, 5000):
            ifc.column(f"C{x}/{y}", (x, y), 0, 6400, (400, 500), style)
        for top in (3200, 6400):
            ifc.beam(f"Y{x}/{top}", (x, 4750), (x, 250), top, (300, 450), style)
    for y in (0, 5000):
        for top in (3200, 6400):
            ifc.beam(f"X{y}/{top}", (-200, y), (9200, y), top, (300, 500), style)
    return ifc


@pytest.mark.parametrize(
    ("schema", "unit", "style", "origin", "degrees"),
    [
        ("IFC2X3", 1, "", (0, 0, 0), 0),
        ("IFC2X3", 1000, "mesh", (12_000, -3000, 0), 31),
        ("IFC4", 304.8, "outline", (0, 0, 0), -12.5),
        ("IFC4", 1000, "mapped", (514_000_000, 5_034_000_000, 0), 7.123),
        ("IFC4X3", 1, "clipped", (0, 0, 0), 0),
        ("IFC4X3", 1000, "pieces", (0, 0, 0), 44),
    ],
)
def test_every_way_to_shape_and_place_a_frame_gives_the_same_project(tmp_path, schema, unit, style, origin, degrees):
    ifc = two_storeys(Ifc(schema, unit, origin, degrees), style)
    done = Outcome(ifc.save(tmp_path))
    assert done.keys["grid"] == {"x_m": {"1": 0, "2": 4.5, "3": 9}, "y_m": {"A": 0, "B": 5}}
    assert done.keys["storeys"] == {"Piano_1": {"level_m": 3.2}, "P2": {"level_m": 6.4}}
    assert done.keys["columns"] == [{"at": "A1:B3", "section_cm": "40x50"}]
    assert done.keys["beams"] == [{"along": "A:B", "section_cm": "30x50"}, {"along": "1:3", "section_cm": "30x45"}]
    assert done.keys["concrete"] == "C25/30"
    source = done.completed().source
    assert source.path.samefile(tmp_path / "model.ifc")
    assert source.origin == pytest.approx(origin, abs=0.2)
    assert source.angle == pytest.approx(math.radians(degrees), abs=1e-6)
    assert source.ids["P2-B2"] == source.ids["Piano_1-B2"] == (ifc.ids["C4500/5000"],)
    assert source.ids["P2-A1-A2"] == source.ids["P2-A2-A3"] == (ifc.ids["X0/6400"],)


def test_columns_placed_on_a_grid_take_its_names(tmp_path):
    ifc = Ifc()
    axes = ifc.grid({"X1": 0, "X2": 6000}, {"Y1": 2000})
    for name in ("X1", "X2"):
        spot = ifc.new("VirtualGridIntersection", [axes["Y1"], axes[name]], [100.0, 0.0])
        ifc.element("Column", name, ifc.new("GridPlacement", PlacementLocation=spot), ifc.body((300, 400), 3000, ""))
    ifc.beam("B", (0, 2100), (6000, 2100), 3000)
    done = Outcome(ifc.save(tmp_path))
    assert done.keys["columns"] == [{"at": "X1Y1:X2Y1", "section_cm": "30x40", "offset_cm": [0, 10]}]
    assert done.members["P1-X1Y1-X2Y1"].end == (6000, 2100)


def test_check_asks_by_name_for_what_the_model_lacks(tmp_path):
    done = Outcome(two_storeys(Ifc(), "").save(tmp_path))
    with pytest.raises(rcdraw.InputError) as error:
        rcdraw.load(done.path, {"cover_mm": 30})
    asked = [problem.split(": ")[1] for problem in error.value.problems]
    hazards = [f"seismic.{state}.{key}" for state in ("slv", "sld") for key in ("ag_g", "F0", "tc_star_s")]
    loads = [f"floors[1].{key}" for key in ("G1_kN_m2", "G2_kN_m2", "Q_kN_m2", "category", "span")]
    assert asked == ["ductility", *hazards, "seismic.soil", *loads]


def test_sections_round_turned_chamfered_and_flanged(tmp_path):
    ifc = Ifc()
    ifc.column("round", (0, 0), 0, 3000, 450)
    ifc.column("turned", (5000, 0), 0, 3000, (300, 600), degrees=120)
    chamfered = [(-180, -200), (180, -200), (200, -180), (200, 180), (180, 200), (-180, 200), (-200, 180), (-200, -180)]
    ifc.column("chamfered", (10_000, 0), 0, 3000, chamfered)
    ell = [(-150, -500), (150, -500), (150, -120), (550, -120), (550, 0), (-150, 0)]
    ifc.beam("left", (0, 0), (5000, 0), 3000, ell)
    ifc.beam("right", (10_000, 0), (5000, 0), 3000, ell)
    members = Outcome(ifc.save(tmp_path)).members
    assert members["P1-A1"].profile == Profile(450, 450, round=True)
    assert (members["P1-A2"].profile, math.degrees(members["P1-A2"].angle)) == (Profile(600, 300), pytest.approx(30))
    assert members["P1-A3"].profile == Profile(400, 400)
    assert members["P1-A1-A2"].profile == Profile(300, 500, Flange(120, 400, 0))
    assert members["P1-A2-A3"].profile == Profile(300, 500, Flange(120, 0, 400))


def test_what_cannot_be_designed_is_listed_with_its_reason(tmp_path):
    ifc = Ifc()
    ifc.portal()
    ifc.beam("steel", (0, 9000), (5000, 9000), 3000, material="S275")
    ifc.beam("blocks", (0, 9500), (5000, 9500), 3000, material="Concrete block")
    ifc.beam("afloat", (0, 10_000), (5000, 10_000), 3000)
    ifc.beam("rafter", (0, 11_000), (5000, 11_000), 3000, rise=900)
    ifc.beam("tie", (0, 0), (5000, 0), 0)
    ifc.beam(
        "inverted",
        (0, 12_000),
        (5000, 12_000),
        3000,
        [(-400, -500), (400, -500), (400, -300), (150, -300), (150, 0), (-400, 0)],
    )
    ifc.pierce(ifc.beam("ducted", (0, 13_000), (5000, 13_000), 3000), (2000, 13_000), 2700, 2850, (300, 600))
    arc = [
        (radius * math.cos(step / 10), radius * math.sin(step / 10))
        for radius, steps in ((5000, range(12)), (4700, range(11, -1, -1)))
        for step in steps
    ]
    ifc.column("bent", (20_000, 0), 2500, 3000, arc, kind="Beam")
    taper = [(x * scale, y, z) for z, scale in ((0, 1), (3000, 0.6)) for x, y in rectangle(600, 400)]
    ifc.element("Column", "tapered", ifc.placed((9000, 0, 0)), ifc.shape([ifc.brep(taper)], "Brep"))
    lean = [(x + z / 10, y, z) for z in (0, 3000) for x, y in rectangle(400, 400)]
    ifc.element("Column", "leaning", ifc.placed((11_000, 0, 0)), ifc.shape([ifc.brep(lean)], "Brep"))
    ifc.column("ell", (13_000, 0), 0, 3000, [(0, 0), (600, 0), (600, 300), (300, 300), (300, 600), (0, 600)])
    ifc.column("hanging", (15_000, 0), 3000, 6000)
    ifc.column("copy", (0, 0), 0, 3000, (350, 350))
    ifc.pierce(ifc.wall("window", (0, -3000), (4000, -3000), 0, 3000), (2000, -3000), 1000, 2000, (900, 600))
    ifc.wall("web", (0, -6000), (4000, -6000), 0, 3000)
    ifc.wall("flange", (4125, -7000), (4125, -5000), 0, 3000)
    ifc.column("pad", (0, 0), -500, 0, (1500, 1500), kind="Footing")
    done = Outcome(ifc.save(tmp_path))
    assert list(done.members) == ["P1-A1-A2", "P1-A1", "P1-A2"]
    core = "it joins another wall: flanged walls and cores are not designed"
    assert done.reasons == {
        "steel": "its material is S275",
        "blocks": "its material is Concrete block",
        "afloat": "it has no support",
        "rafter": "it slopes",
        "tie": "it is a foundation beam",
        "inverted": "its section is not a rectangle, or a T or an L with the flange on top",
        "ducted": "it has an opening",
        "bent": "it is curved",
        "tapered": "its section varies",
        "leaning": "it leans",
        "ell": "its section is not a rectangle or a circle",
        "hanging": "it has no support",
        "copy": "it overlaps another column",
        "window": "it has an opening",
        "web": core,
        "flange": core,
        "pad": "it is a foundation",
    }
    assert "neither the weight nor the stiffness" in done.text


def test_materials_that_say_nothing_and_those_the_user_vouches_for(tmp_path):
    ifc = Ifc()
    ifc.portal(material="Mix 7")
    ifc.portal(4000, material=None)
    ifc.beam("IPE 300", (0, 0), (0, 4000), 3000, material=None)
    done = Outcome(ifc.save(tmp_path))
    assert done.reasons == {"B0": "its material is Mix 7", "IPE 300": "it has no material, and no sign of concrete"}
    assert "taken for concrete: 1" in done.summary
    assert done.keys["concrete"] == "? C25/30"
    assert "P1-A1-A2" in Outcome(tmp_path / "model.ifc", overwrite=True, concrete=["mix"]).members


def test_members_that_a_slab_has_cut_get_their_concrete_back(tmp_path):
    ifc = Ifc()
    for x in (0, 5000):
        ifc.column(f"low{x}", (x, 0), 0, 2800)
        ifc.column(f"high{x}", (x, 0), 3000, 6000)
    ifc.beam("B", (230, 0), (4780, 0), 2800, (300, 300))
    ifc.slab("S", (2500, 1800), (5400, 4000), 3000)
    done = Outcome(ifc.save(tmp_path))
    beam = done.members["P1-A1-A2"]
    assert (beam.profile, beam.top, beam.start, beam.end) == (Profile(300, 500), 3000, (0, 0), (5000, 0))
    assert [(lift.bottom, lift.top) for lift in done.frame.stacks[0].members] == [(0, 3000), (3000, 6000)]
    assert "deepened" in done.summary


def test_a_column_that_a_wall_has_notched_is_whole(tmp_path):
    ifc = Ifc()
    ifc.column("C", (0, 0), 0, 3000, [(-200, -200), (200, -200), (200, 0), (0, 0), (0, 200), (-200, 200)])
    ifc.wall("W", (0, 100), (3000, 100), 0, 3000, 200)
    done = Outcome(ifc.save(tmp_path))
    assert [member.profile for member in done.members.values()] == [Profile(400, 400)]
    assert "joins a column" in done.reasons["W"]


def test_only_the_concrete_layer_of_a_wall_counts(tmp_path):
    ifc = Ifc()
    layers = [
        ifc.new("MaterialLayer", ifc.new("Material", name), size) for name, size in (("EPS", 100.0), ("Beton", 250.0))
    ]
    usage = ifc.new("MaterialLayerSetUsage", ifc.new("MaterialLayerSet", layers), "AXIS2", "POSITIVE", -175.0)
    ifc.wall("W", (0, 0), (4000, 0), 0, 3000, 350, material=usage)
    (wall,) = Outcome(ifc.save(tmp_path)).members.values()
    assert (wall.kind, wall.profile, wall.centre) == ("wall", Profile(250, 4000), (2000, 50))


def test_our_own_model_comes_back_as_the_same_members(tmp_path):
    project = rcdraw.load(SAMPLES / "building.toml")
    cage = Cage(
        (), solids(project.frame, {stack.name: (600, 200) for stack in project.frame.stacks if not stack.carrier})
    )
    rcdraw.write(Design(project, cage, (), (), {}), tmp_path, only="ifc")
    done = Outcome(tmp_path / "model.ifc")
    assert_same_members(done.frame.structure, project.frame.structure)
    assert (done.keys["concrete"], done.keys["cover_mm"]) == (project.basis.concrete, project.basis.cover)
    assert len(done.text.partition("[source")[0].splitlines()) < 200


def stumble(path, also, first):
    """The kernel, as if it crashed on one shape."""
    for record in extract.records(path, also, first):
        yield record
        if record == 2:
            os._exit(139)


def test_isolated_kernel_that_crashes_costs_only_that_element(tmp_path, monkeypatch):
    ifc = Ifc()
    ifc.portal()
    ifc.portal(4000)
    monkeypatch.setattr(isolation, "work", stumble)
    done = Outcome(ifc.save(tmp_path))
    assert list(done.reasons.values()) == ["the geometry kernel crashed on its shape"]
    assert sum(bool(row["members"]) for row in done.elements) == 5


def test_a_packed_model_and_damaged_ones(tmp_path):
    ifc = Ifc()
    ifc.portal()
    path = ifc.save(tmp_path)
    text = path.read_text()
    path.write_text(text[: len(text) // 2])
    assert "cut short" in refusal(path)
    path.write_text(text.replace("LENGTHUNIT", "AREAUNIT"))
    assert "no unit of length" in refusal(path)
    with zipfile.ZipFile(tmp_path / "m.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("m.ifc", text.replace("300.,500.", "0.,0."))
    assert list(Outcome(tmp_path / "m.ifczip").reasons) == ["B0"]
