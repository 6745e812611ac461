"""Bars measured in models of ours, in models made here in other programs' manner, and in public samples."""

import csv
import math
import os
import random
from pathlib import Path

import numpy as np
import pytest
import typer
from typer.testing import CliRunner

from cage.bars import bent
from places import MODELS, needs_models
from rcdraw.cli.takeoff import takeoff
from rcdraw.foreign import kernel, measure
from rcdraw.foreign.fit import from_axis
from rcdraw.foreign.tables import SCHEDULE, SHAPE, schedule_rows, takeoff_rows
from rcdraw.writers.ifc import write_ifc
from rcdraw.writers.ifc.marks import chords
from rcdraw.writers.schedule import schedule
from rcdraw_design.errors import InputError
from writers.designs import with_every_shape
from writers.models import SCHEMAS, Foreign, with_options

L_BAR = 900 + 400 + math.pi / 2 * 100
"""The length of an L with legs of 1000 and 500 mm along its axis, and a bend of radius 100."""


@pytest.fixture
def measured(tmp_path, monkeypatch):
    """In this process, which is quicker."""
    monkeypatch.setattr(measure, "can_start", lambda: False)
    return lambda model: measure.measure(model if isinstance(model, Path) else model.saved(tmp_path / "theirs.ifc"))


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(("bars_only", "bar_sets"), [(False, False), (True, True)])
def test_our_own_model_gives_our_schedule(tmp_path, measured, schema, bars_only, bar_sets):
    design = with_options(with_every_shape(), schema=schema, bars_only=bars_only, bar_sets=bar_sets)
    write_ifc(design, tmp_path / "model.ifc")
    found = measured(tmp_path / "model.ifc")
    expected = [[str(row.cells[key]) for key in SCHEDULE + SHAPE] for row in schedule(design.cage)]
    rows = [list(map(str, row)) for row in schedule_rows(found.bars)]
    assert [row[:6] for row in rows] == [row[:6] for row in expected]
    # Two bends of one radius that touch are one bend.
    assert [row[6:] for row, own in zip(rows, expected, strict=True) if row != own] == [["13", "672 672", "180", "120"]]
    volumes = {row[0]: row[4] for row in takeoff_rows(found.bars)}
    assert (volumes["B1"], volumes["B2"], found.skipped) == (("", "", []) if bars_only else (0.54, 0.84, []))


def test_any_plane_bar_is_found_again_from_its_chords():
    rng = random.Random(7)
    for _ in range(60):
        diameter, count = rng.choice((8, 12, 20)), rng.randrange(1, 5)
        bends = [rng.choice((-1, 1)) * rng.choice((5.71, 30, 45, 90, 135, 180)) for _ in range(count)]
        straights = [rng.choice((3, 900)) * rng.uniform(0.5, 1) for _ in range(count + 1)]
        shape = bent(diameter, straights, bends, 7 * diameter)
        turn = np.linalg.qr([[rng.gauss(0, 1) for _ in range(3)] for _ in range(3)])[0]
        found = from_axis(np.vstack([np.zeros(3), *map(chords, shape.pieces)]) @ turn + 1e4, diameter).shape
        assert found.straights + found.mandrels == pytest.approx(shape.straights + shape.mandrels, abs=0.01)
        assert np.sign(found.bends[0] * bends[0]) * np.array(found.bends) == pytest.approx(bends, abs=0.001)


def composite(model, by_points):
    circle = model.add("Circle", model.position((900, 100, 0), angle=180), 100 / model.mm)
    ends = [model.point(p) for p in ((1000, 100, 0), (900, 0, 0))]
    trims = ends if by_points else [model.add("ParameterValue", angle) for angle in (180.0, 90.0)]
    arc = model.add("TrimmedCurve", circle, trims[:1], trims[1:], False, "UNSPECIFIED")
    line = model.add("Line", ends[0], model.add("Vector", model.direction(0, 1, 0), 200 / model.mm))
    leg = model.add("TrimmedCurve", line, *([model.add("ParameterValue", t)] for t in (0.0, 2.0)), True, "PARAMETER")
    parts = (model.polyline((0, 0, 0), (900, 0, 0)), True), (arc, False), (leg, True)
    segments = [model.add("CompositeCurveSegment", "CONTINUOUS", sense, curve) for curve, sense in parts]
    return model.disk(model.add("CompositeCurve", segments, False), 16)


def filleted(model):
    corners = model.polyline((0, 0, 0), (1000, 0, 0), (1000, 500, 0))
    return model.add("SweptDiskSolidPolygonal", corners, 8 / model.mm, FilletRadius=100 / model.mm)


def mapped(model, item, scale=None, origin=(0, 0, 0)):
    body = model.add("ShapeRepresentation", model.context, "Body", "SweptSolid", [item])
    target = model.add("CartesianTransformationOperator3D", None, None, model.point(origin), scale)
    return model.add("MappedItem", model.add("RepresentationMap", model.position(), body), target)


def tube(model):
    """The L as a surface of flat faces: eight sides, and twelve steps round the bend."""
    turns = [0, *np.linspace(0, math.pi / 2, 13), math.pi / 2]
    centres = [(0, 0, 0), *((900 + 100 * math.sin(t), 100 - 100 * math.cos(t), 0) for t in turns[1:-1]), (1000, 500, 0)]
    points = [
        (centre + 8 * np.array([math.cos(a) * -math.sin(t), math.cos(a) * math.cos(t), math.sin(a)])) / model.mm
        for centre, t in zip(centres, turns, strict=True)
        for a in np.arange(8) * math.pi / 4
    ]
    faces = [[r + k, r + (k + 1) % 8, r + 8 + (k + 1) % 8, r + 8 + k] for r in range(0, 112, 8) for k in range(8)]
    faces += [range(7, -1, -1), range(112, 120)]
    listed = [model.add("IndexedPolygonalFace", [index + 1 for index in face]) for face in faces]
    return model.add("PolygonalFaceSet", model.add("CartesianPointList3D", np.array(points).tolist()), True, listed)


def line(model, *points, diameter=16):
    return model.disk(model.polyline(*points), diameter)


@pytest.mark.parametrize(
    ("solid", "length", "legs"),
    [
        pytest.param(lambda m: composite(m, False), L_BAR, "1008 508", id="arcs trimmed in degrees"),
        pytest.param(lambda m: composite(m, True), L_BAR, "1008 508", id="arcs trimmed at points"),
        pytest.param(filleted, L_BAR, "1008 508", id="fillets"),
        pytest.param(tube, L_BAR, "", id="a surface without an axis"),
        pytest.param(
            lambda m: line(m, (0, 0, 0), (0, 0, 0), (1000, 0, 0), (1000, 500, 0)), 1500, "1008 508", id="sharp"
        ),
        pytest.param(lambda m: line(m, (0, 0, 0), (900, 0, 0), (900, 400, 0), (900, 400, 300)), 1600, "", id="spatial"),
        pytest.param(lambda m: mapped(m, line(m, (0, 0, 0), (9, 0, 0), diameter=0.16), 100.0), 900, "900", id="scaled"),
        pytest.param(
            lambda m: m.extruded(m.add("CircleProfileDef", "AREA", None, None, 8 / m.mm), 0, 700),
            700,
            "",
            id="extruded",
        ),
        pytest.param(
            lambda m: m.disk(m.add("Circle", m.position(), 200 / m.mm), 16), 400 * math.pi, "0 0", id="a whole circle"
        ),
    ],
)
def test_every_way_of_shaping_a_bar_gives_its_length_whatever_its_attributes_say(measured, solid, length, legs):
    model = Foreign(unit="FOOT")
    model.element("ReinforcingBar", "bar", solid(model), NominalDiameter=99.0, BarLength=1.0, Tag="7")
    ((_, mark, diameter, count, found, _, _, outer, *_),) = schedule_rows(measured(model).bars)
    assert (mark, diameter, count, found, outer) == ("7", "16", 1, round(length), legs)


def two_beams():
    """Beams of 2 × 0.3 × 0.5 m end to end, the second with a hole of 0.012 m³, and one that holds no bar."""
    model = Foreign("IFC4X3", origin=(5e8, 4e9, 0), angle=20)
    beams = [
        model.element("Beam", f"B{n}", model.box((x, 0, 0), (x + 2000, 300, 500)))
        for n, x in enumerate((0, 2000, 4000))
    ]
    hole = model.element("OpeningElement", "hole", model.box((2500, -10, 200), (2700, 310, 400)))
    model.rooted("RelVoidsElement", RelatingBuildingElement=beams[1], RelatedOpeningElement=hole)
    bar = line(model, (0, 50, 50), (1000, 50, 50), diameter=20)
    model.element("ReinforcingBar", "set", *(mapped(model, bar, origin=(x, 0, 0)) for x in (100, 1300, 1700, 9000)))
    return model, beams


def test_a_bar_goes_to_the_concrete_that_holds_most_of_it(measured):
    found = measured(two_beams()[0])
    rows = [[row[0], *row[4:]] for row in takeoff_rows(found.bars)]
    assert rows == [["B0", 0.3, 4.932, 16.4], ["B1", 0.288, 2.466, 8.6], ["", "", 2.466, ""]]
    assert (found.idle, found.skipped) == (1, [])


def test_a_column_on_a_grid_is_found(measured):
    model = Foreign(origin=(700, 0, 0), angle=30)
    ends = [(0, 2000), (9000, 2000)], [(5000, 0), (5000, 9000)]
    u, v = (model.add("GridAxis", "A", model.polyline(*pair), True) for pair in ends)
    model.rooted("Grid", ObjectPlacement=model.floor, UAxes=[u], VAxes=[v])
    column = model.element("Column", "C", model.box((-150, -150, 0), (150, 150, 3000)))
    # Each offset is to the left of its axis: the column stands at (4500, 2400).
    column.ObjectPlacement = model.add("GridPlacement", model.add("VirtualGridIntersection", [u, v], [0.4, 0.5]))
    model.element("ReinforcingBar", "bar", line(model, (4600, 2500, 0), (4600, 2500, 2000)))
    assert measured(model).bars[0].member.volume == pytest.approx(0.27)


def test_what_cannot_be_measured_is_listed_with_the_reason(tmp_path, measured):
    model, beams = two_beams()
    sheet = model.add("CartesianPointList3D", [(0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)])
    beams[2].Representation.Representations[0].Items = [
        model.add("TriangulatedFaceSet", sheet, None, None, [(1, 2, 3)])
    ]
    model.element("ReinforcingBar", "bodiless")
    model.element("ReinforcingBar", "point", line(model, (0, 0, 0), (0, 0, 0)))
    model.element("ReinforcingBar", "trunk", line(model, (0, 0, 0), (9, 0, 0), diameter=16000))
    model.element("ReinforcingBar", "endless", line(model, (0, 0, 0), (1e300, 0, 0)))
    model.element("ReinforcingBar", "broken", model.add("SweptDiskSolid"))
    model.element("ReinforcingMesh", "net", model.box((0, 0, 0), (2000, 2000, 10)))
    model.element("Tendon", "cable", line(model, (0, 0, 0), (900, 0, 0)))
    assert {label.split("'")[1]: why for label, why in measured(model).skipped} == {
        "bodiless": "it has no body",
        "point": "its axis has no length",
        "trunk": "its diameter measures 16000 mm",
        "endless": "its axis reaches over more than 1000 m",
        "broken": "its entities break the schema",
        "net": "its surface is not that of a round bar with two flat ends",
        "cable": "it is for prestressing",
        "B2": "its surface encloses no volume",
    }
    app = typer.Typer()
    app.command()(takeoff)
    result = CliRunner().invoke(app, [str(tmp_path / "theirs.ifc"), "-o", str(tmp_path / "out")])
    assert result.exit_code == 1
    assert "4 bars, 9.9 kg" in result.output and "'bodiless': it has no body" in result.output
    with (tmp_path / "out" / "measured-schedule.csv").open(encoding="utf-8") as file:
        assert [(row["member"], row["count"]) for row in csv.DictReader(file)] == [("", "1"), ("B0", "2"), ("B1", "1")]


def crashing(path, pending):
    """The kernel, but it dies at the first element that it is to mesh."""
    values = kernel.explore(path, pending)
    yield next(values)
    if pending is None:
        os._exit(139)
    yield from values


def test_a_crash_of_the_kernel_costs_one_element(tmp_path, monkeypatch):
    from foreign.test_measure import crashing

    monkeypatch.setattr(measure, "explore", crashing)
    found = measure.measure(two_beams()[0].saved(tmp_path / "theirs.ifc"))
    ((label, why),) = found.skipped
    assert ("'B0'" in label, why) == (True, "the geometry kernel crashed on it")
    assert [bar.member.name for bar in found.bars] == ["", "B1", "B1", ""]


def test_a_model_without_bars_is_refused(measured):
    with pytest.raises(InputError, match="holds no IfcReinforcingBar"):
        measured(Foreign())


@needs_models
@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("allplan2016_crane_foundation", 130),
        ("allplan2014_walls_rebar", 189),
        ("allplan2018_two_stirrups", 3),
        ("bsi_reinforcing_assembly", 34),
    ],
)
def test_public_samples(measured, name, count):
    found = measured(MODELS / "ifc" / f"{name}.ifc")
    assert (len(found.bars), found.skipped) == (count, [])
    assert all(bar.member.volume for bar in found.bars) == ("stirrups" not in name)
    if "crane" in name:
        assert round(sum(bar.size.mass for bar in found.bars)) == 466
    if "stirrups" in name:
        # As in the bending data that Allplan wrote for the same bars.
        assert np.abs(found.bars[0].size.shape.bends) == pytest.approx([135, 90, 90, 90, 135], abs=0.1)


def test_a_bar_that_the_parser_drops_is_not_lost_in_silence(tmp_path, measured):
    model, beams = two_beams()
    bar = model.element("ReinforcingBar", "lost", line(model, (0, 0, 0), (900, 0, 0)))
    model.rooted("RelAggregates", RelatingObject=beams[0], RelatedObjects=[bar])
    path = model.saved(tmp_path / "theirs.ifc")
    path.write_text(path.read_text().replace(f"#{bar.id()}=IFCREINFORCINGBAR", f"#{bar.id()}=IFCREBAR"))
    assert [why for _, why in measured(path).skipped] == ["the file names them but does not define them"]
