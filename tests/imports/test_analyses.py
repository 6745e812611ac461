import numpy as np
import pytest

import rcdraw
from imports import exports
from imports.exports import bars_of, csi_text, csi_workbook, etabs, saf, sap2000, workbook
from imports.outcome import Outcome, assert_same_members, refusal
from imports.portal import portal
from rcdraw_design.model.forces import MY, MZ, VZ, N
from rcdraw_design.model.structure import Flange, Profile

WRITERS = {
    "ETABS": lambda folder, bars: csi_workbook(folder / "m.xlsx", etabs(bars)),
    "SAP2000": lambda folder, bars: csi_workbook(folder / "m.xlsx", sap2000(bars)),
    "SAP2000 text": lambda folder, bars: csi_text(folder / "m.$2k", sap2000(bars)),
    "SAP2000 text from Italy": lambda folder, bars: csi_text(folder / "m.s2k", sap2000(bars), ","),
    "SAF": lambda folder, bars: workbook(folder / "m.xlsx", saf(bars)),
    "SAF with Y up": lambda folder, bars: workbook(folder / "m.xlsx", saf(bars, "Y")),
}


@pytest.mark.parametrize(("seed", "program"), list(enumerate(WRITERS)))
def test_meshed_reversed_and_turned_elements_give_back_the_members_and_their_forces(tmp_path, starter, seed, program):
    bars = bars_of(starter, seed)
    for bar in bars:
        bar.actions = {name: bar.actions[name] for name in ("SLU", "SLV1", "SLV8")}
    done = Outcome(WRITERS[program](tmp_path, bars))
    assert done.keys["combinations"] == {"SLU": "? uls", "SLV1": "? seismic", "SLV8": "? seismic"}
    assert done.keys["concrete"] == ("? C25/30" if program == "ETABS" else "C28/35")
    assert_same_members(done.frame.structure, starter.frame.structure)
    rows = [[c.name for c in starter.forces.combinations].index(name) for name in done.keys["combinations"]]
    found = done.completed().forces
    for name, member in done.members.items():
        x = np.linspace(0, member.length, 8)
        error = found.members[name].at(x) - starter.forces.members[name].at(x)[rows]
        assert np.abs(error / [1e3, 1e3, 1e3, 1e6, 1e6, 1e6]).max() < 0.15, name


def test_max_and_min_are_paired_in_every_way_and_modes_are_left_out(tmp_path):
    done = Outcome(csi_text(tmp_path / "m.s2k", portal()))
    assert done.keys["combinations"] == {"SLU": "? uls", "SISMA [*]": "? seismic"}
    assert "modal rows of MODAL" in done.summary
    assert done.members["P1-A1"].profile == Profile(500, 300)
    forces = done.completed().forces
    rows = forces.rows("seismic")
    feet = forces.members["P1-A1"].values[rows, 0][:, [N, MZ, MY]] / [1e3, 1e6, 1e6]
    assert set(map(tuple, feet.round(3))) == {(n, m, side) for n in (34, 66) for m in (35, -65) for side in (6, -6)}
    # Each pairing of the beam is a sway, so that capacity design finds the shear of gravity, 45 kN at the face.
    faces = forces.members["P1-A1-A2"].at(np.array([250.0, 4750.0]))[rows]
    assert (faces[:, 0, VZ] - np.diff(faces[..., MY])[:, 0] / 4500) / 1e3 == pytest.approx([45] * 8)
    assert forces.members["P1-A1-A2"].values[0, 0, MY] == pytest.approx(-1.4 * 30e6)


def test_an_envelope_of_gravity_keeps_its_extremes_everywhere(tmp_path):
    project = Outcome(csi_text(tmp_path / "m.s2k", portal())).completed
    forces = project(
        {'combinations."SISMA [*]"': "frequent", "combinations.SLU": "uls", "columns[1].secondary": True}
    ).forces
    moments = forces.members["P1-A1-A2"].at(np.array([1000.0]))[forces.rows("frequent"), 0, MY] / 1e6
    assert sorted(set(moments.round(3))) == [10 - 24, 10 + 24]


def test_half_an_envelope_is_refused(tmp_path):
    tables = portal()
    done = Outcome(csi_text(tmp_path / "m.s2k", tables))
    with pytest.raises(rcdraw.InputError, match="half of an envelope"):
        done.completed({'combinations."SISMA [Min]"': "ignored"})
    tables["Element Forces - Frames"] = [row for row in tables["Element Forces - Frames"] if row[3] != "Min"]
    (tmp_path / "again").mkdir()
    assert "SISMA has only one of its Max and Min" in refusal(csi_text(tmp_path / "again" / "m.s2k", tables))


def test_load_cases_are_proposed_when_there_are_no_combinations(tmp_path):
    tables = portal()
    header, units, *rows = tables["Element Forces - Frames"]
    cases = [[name, "DEAD", "LinStatic", None, *rest] for name, case, _, _, *rest in rows if case == "SLU"]
    cases += [
        [name, "RSX", "LinRespSpec", "Max", x, *map(abs, rest)] for name, _, _, step, x, *rest in rows if step == "Max"
    ]
    done = Outcome(csi_text(tmp_path / "m.s2k", tables | {"Element Forces - Frames": [header, units, *cases]}))
    assert done.keys["cases"] == {"DEAD": "? G1", "RSX": {"kind": "? Ex", "unsigned": True}}
    assert len(done.completed().forces.rows("seismic")) >= 8


def test_a_column_without_forces_becomes_a_built_in_bearing(tmp_path):
    tables = portal()
    tables["Element Forces - Frames"] = [row for row in tables["Element Forces - Frames"] if row[0] != "R"]
    done = Outcome(csi_text(tmp_path / "m.s2k", tables))
    assert done.reasons == {"R": "the file has no forces for it"}
    end = done.frame.lines[0].supports[-1]
    assert (end.kind, end.hinging, end.faces) == ("bearing", True, (4750, 5250))


def test_a_restrained_node_is_a_bearing_whose_width_is_to_be_confirmed(tmp_path):
    tables = portal()
    del tables["Element Forces - Frames"]
    tables["Frame Section Properties 01 - General"][2][1] = "S275"
    tables["Connectivity - Frame"].pop()
    tables["Joint Restraint Assignments"] = [["Joint", "U3", "R1", "R2"], [], [3, "Yes", "No", "No"]]
    done = Outcome(csi_text(tmp_path / "m.s2k", tables))
    assert [entry["width_cm"] for entry in done.keys["bearings"]] == ["? 30"]
    assert [support.kind for support in done.frame.lines[0].supports] == ["bearing"] * 2
    assert done.reasons == {"L": "its material is steel", "R": "the file has no coordinates for it"}


def test_insertion_points_move_the_web_and_a_tee_keeps_its_flange(tmp_path):
    tables = portal()
    header, units, left, _, right = tables["Frame Section Properties 01 - General"]
    tee = ["B", "Cls è", "Tee", 0.5, 0.8, 0.12, 0.2]
    tables["Frame Section Properties 01 - General"] = [[*header, "tf", "tw"], units, [*left, 0, 0], tee, [*right, 0, 0]]
    tables["Frame Insertion Point Assignments"] = [
        ["Frame", "CardinalPt", "CoordSys", "JtOffsetYI", "JtOffsetYJ"],
        [],
        ["B", "8 (top center)", "GLOBAL", 0.05, 0.05],
        ["L", "2 (bottom center)", None, None, None],
    ]
    members = Outcome(csi_text(tmp_path / "m.s2k", tables)).members
    beam = members["P1-A1-A2"]
    assert (beam.profile, beam.start[1], beam.top) == (Profile(200, 500, Flange(120, 300, 300)), 50, 3000)
    assert members["P1-A1"].centre == (250, 0)


def test_meshed_shells_become_one_wall_for_each_storey(tmp_path):
    tables = portal()
    del tables["Element Forces - Frames"]
    areas = []
    for y, hole in ((6, None), (9, (1, 1))):
        tables["Joint Coordinates"] += [[f"{y}.{i}.{k}x", "GLOBAL", i, y, k] for i in range(4) for k in range(7)]
        cells = [(i, k) for i in range(3) for k in range(6) if (i, k) != hole]
        areas += [
            [f"{y}/{i}/{k}", *(f"{y}.{i + a}.{k + b}x" for a, b in ((0, 0), (1, 0), (1, 1), (0, 1)))] for i, k in cells
        ]
    tables["Connectivity - Area"] = [["Area", "Joint1", "Joint2", "Joint3", "Joint4"], [], *areas]
    tables["Area Section Assignments"] = [["Area", "Section"], [], *([area[0], "W"] for area in areas)]
    tables["Area Section Properties"] = [["Section", "Material", "Thickness"], [], ["W", "Cls è", 0.25]]
    done = Outcome(csi_text(tmp_path / "m.s2k", tables))
    walls = [(u.profile, u.centre, u.bottom, u.top) for u in done.frame.structure.uprights if u.kind == "wall"]
    assert walls == [(Profile(250, 3000), (1500, 6000), bottom, bottom + 3000) for bottom in (0, 3000)]
    assert done.reasons["9/0/0"] == "it has an opening, or is not a rectangle"
    assert done.reasons["9/0/5"] == "it stands on something that is left out"


def piers(angle):
    sizes = [f"{side} {end}" for end in ("Bottom", "Top") for side in ("Width", "Thickness")]
    centres = [f"CG {end} {axis}" for end in ("Bottom", "Top") for axis in "XYZ"]
    return {
        "Wall Property Definitions - Specified": [
            ["Name", "Material", "Wall Thickness"],
            [None, None, "mm"],
            ["W", "C30/37", 300],
        ],
        "Pier Section Properties": [
            ["Story", "Pier", "AxisAngle", *sizes, "Material", *centres],
            [None, None, "deg", *["m"] * 4, None, *["m"] * 6],
            ["S1", "P1", angle, 4, 0.3, 4, 0.3, "C30/37", 0, 2, 0, 0, 2, 3],
            ["S1", "Core", 0, 4, 0.52, 4, 0.52, "C30/37", 9, 2, 0, 9, 2, 3],
        ],
        "Pier Forces": [
            ["Story", "Pier", "Output Case", "Case Type", "Location", *exports.RESULTS[1:]],
            [*[None] * 5, *["kN"] * 3, *["kN-m"] * 3],
            ["S1", "P1", "SLV", "Combination", "Top", -500, 100, 0, 0, 0, 0],
            ["S1", "P1", "SLV", "Combination", "Bottom", -590, 100, 0, 0, 0, 300],
        ],
    }


@pytest.mark.parametrize(("angle", "towards"), [(90, 1), (270, -1)])
def test_a_pier_pushed_along_its_axis_2_is_compressed_at_that_end(tmp_path, angle, towards):
    done = Outcome(csi_workbook(tmp_path / "m.xlsx", piers(angle)))
    ((name, wall),) = done.members.items()
    assert (wall.kind, wall.profile, *wall.plan_axes[1]) == ("wall", Profile(300, 4000), 0, 1)
    foot = done.rows("forces")[0]
    assert [float(foot[column]) for column in ("x_m", "N_kN", "Vz_kN", "My_kNm")] == [
        0,
        590,
        -100 * towards,
        300 * towards,
    ]
    assert foot["member"] == name
    assert "not one plain wall" in done.reasons["S1-Core"]


def test_saf_rows_of_several_sums_of_cases_make_an_envelope(tmp_path, starter):
    sheets = saf(bars_of(starter))
    for row in sheets["ResultInternalForce1D"][1:]:
        row[3:5] = ["EN-ULS", None] if row[3] == "SLU" else ["Quake", row[3]]
    sheets["StructuralLoadCombination"] = [["Name", "National standard"], ["Quake", "EN-Seismic"]]
    done = Outcome(workbook(tmp_path / "m.xlsx", sheets))
    assert done.keys["combinations"] == {"EN-ULS": "? uls", "Quake [*]": "? seismic"}
    found, given = (f.members["P1-A2"].values[f.rows("seismic"), 0] for f in (done.completed().forces, starter.forces))
    assert np.array([found.max(axis=0), found.min(axis=0)]) == pytest.approx(
        np.array([given.max(axis=0), given.min(axis=0)]), abs=2e3
    )


def test_imperial_saf_without_forces(tmp_path, starter):
    sheets = saf(bars_of(starter))
    del sheets["ResultInternalForce1D"]
    sheets["Model"][2][1] = "Imperial"
    for row in sheets["StructuralCrossSection"][1:]:
        row[4] = "12;12"
    for row in sheets["StructuralPointConnection"][1:]:
        row[1:] = [f"{at / 0.3048:.6f}" for at in row[1:]]
    for row in sheets["StructuralCurveMember"][1:]:
        row[6:] = [at / 0.3048 for at in row[6:]]
    done = Outcome(workbook(tmp_path / "m.xlsx", sheets))
    assert done.keys["grid"]["x_m"] == {"1": 0, "2": 4.5, "3": 9}
    assert done.keys["columns"] == [{"at": "A1:B3", "section_cm": "30.5x30.5"}]
    assert "floors" in done.keys


@pytest.mark.parametrize(
    ("title", "row", "column", "value", "message"),
    [
        ("Element Forces - Frames", 1, 5, "furlong", "P has the unit 'furlong'"),
        ("Element Forces - Frames", 4, 10, "#VALUE!", "row 6: M3: '#VALUE!' is not a number"),
        ("Element Forces - Frames", 4, 10, None, "row 6: M3: the cell is empty"),
        ("Element Forces - Frames", 0, 10, "M4", "has no column M3"),
        ("Joint Coordinates", 2, 1, "CSYS1", "not global"),
    ],
)
def test_faults_in_a_table_are_named_with_their_place(tmp_path, title, row, column, value, message):
    tables = portal()
    tables[title][row][column] = value
    assert message in refusal(csi_workbook(tmp_path / "m.xlsx", tables))


def test_a_text_that_is_cut_short_is_refused(tmp_path):
    path = csi_text(tmp_path / "m.s2k", portal())
    path.write_bytes(path.read_bytes()[:-200])
    assert "cut short" in refusal(path)


def test_a_pier_is_held_only_to_the_sign_of_the_shear_in_its_plane(tmp_path):
    def load(shear, folder):
        tables = piers(90)
        rows = tables["Pier Forces"]
        rows[2:] = [[*row[:2], name, *row[3:6], shear, 40, *row[8:]] for name in ("SLU", "SLV") for row in rows[2:]]
        folder.mkdir()
        return Outcome(csi_workbook(folder / "m.xlsx", tables)).completed({"seismic.system": "walls"})

    assert load(180, tmp_path / "loaded along its edges").forces.rows("seismic").size == 1
    with pytest.raises(rcdraw.InputError, match="reverse those of Vz"):
        load(-100, tmp_path / "reversed")


def test_tables_that_start_in_another_column_lose_no_row(tmp_path):
    tables = {title: [[None, *row] for row in rows] for title, rows in portal().items()}
    tables["Frame Section Assignments"][1] = []
    assert len(Outcome(csi_workbook(tmp_path / "m.xlsx", tables)).members) == 3


@pytest.mark.parametrize(("delimiter", "mark"), [(", ", "."), (";", ","), ("\t", ",")])
def test_tables_saved_as_one_text(tmp_path, delimiter, mark):
    def cell(value):
        return "" if value is None else str(value).replace(".", mark) if isinstance(value, float) else str(value)

    lines = [
        delimiter.join(map(cell, row)) for title, rows in piers(90).items() for row in [[f"TABLE:  {title}"], *rows]
    ]
    (tmp_path / "m.csv").write_text("\n".join(lines))
    assert [wall.profile for wall in Outcome(tmp_path / "m.csv").members.values()] == [Profile(300, 4000)]


def test_an_envelope_without_gravity_is_refused(tmp_path):
    tables = portal()
    for row in tables["Element Forces - Frames"]:
        if row[1] == "SISMA" and row[0] != "B":
            row[5] += 50
    with pytest.raises(rcdraw.InputError, match="in SISMA the columns together carry no weight"):
        Outcome(csi_text(tmp_path / "m.s2k", tables)).completed()
