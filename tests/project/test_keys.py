import codecs
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rcdraw.options.presentation import Presentation
from rcdraw.project import load
from rcdraw.project.document import parse_override
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import Basis, Seismic


def overrides(*arguments):
    return dict(map(parse_override, arguments))


def test_every_setting_reaches_the_project(frame):
    project = frame.load(
        overrides(
            "name=123",
            "code=NTC2008",
            "ductility=a",
            "concrete=c 32/40",
            "steel=b450c",
            "cover_mm=42,5",
            "exposure=xs1",
            "aggregate_mm=16",
            "steel_modulus_mpa=210000",
            "exempt_confined_joints=true",
            "stock_m=14",
            "beam_diameters_mm=[20, 16]",
            "column_diameters_mm=18",
            "link_diameters_mm=[10]",
            "seismic.system=dual-frame",
            "seismic.q0=3.0",
            "language=EN",
            "paper=a3",
            "title_block.client=Società Sì",
        )
    )
    assert project.name == "123"
    assert project.presentation == Presentation("en", "A3", {"client": "Società Sì"})
    seismic = Seismic("dual-frame", 3.0, 0.3, 0.45)
    assert project.basis == Basis(
        "ntc2008", "A", "C32/40", "B450C", 42.5, "XS1", 16, 210_000, seismic, True, 14_000, (16, 20), (18,), (10,)
    )


@pytest.mark.parametrize("key", ["beams.1.section_cm", "beams[1].section_cm", "Beams[1].SECTION_CM"])
def test_an_entry_is_overridden_by_its_number(frame, key):
    assert {beam.profile.label for beam in frame.load({key: "35x55"}).frame.structure.beams} == {"35x55"}


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ("covr_mm=30", "--set covr_mm: unknown key. Did you mean cover_mm?"),
        ("cover_mm=3", "--set cover_mm: 3 is not between 10 and 100 mm"),
        ("cover_mm=nan", "is not a number"),
        ("cover_mm.x=1", "is a single value"),
        ("beams.2.section_cm=30x50", "from 1 to 1"),
        ("beams.1.section_cm=300x500", "--set beams[1].section_cm: '300x500' is not a likely size in cm"),
        ("beams.1.offset_cm=5", "two numbers"),
        ("code=ntc2081", "Write one of ntc2018, ntc2008"),
        ("concrete=C28/30", "not a concrete class"),
        ("link_diameters_mm=[8, 9]", "link_diameters_mm[2]: '9' is not known"),
        ("exempt_confined_joints=maybe", "Write true or false"),
        ("format=2", "reads format 1"),
        ("combinations.SLU=slu", "Write one of uls, seismic"),
    ],
)
def test_bad_overrides(frame, argument, message):
    assert message in frame.problem(overrides(argument))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("cover_mm = 30", "cover = 30", r"frame.toml:9: cover: unknown key. Did you mean cover_mm\?"),
        ("cover_mm = 30", "cover_mm = true", "not a number"),
        ("cover_mm = 30", "cover_mm = inf", "not a number"),
        ("cover_mm = 30", "cover_mm = 30,5", r"frame.toml:9: .* Write decimals with a point"),
        ("cover_mm = 30", "cover_mm = 30\ncover_mm = 35", "Give each key once"),
        ("cover_mm = 30", "cover_mm = 30\nCOVER_MM = 35", "cover_mm is given twice"),
        ("cover_mm = 30", "", "cover_mm: this key is missing"),
        ('ductility = "B"', "", "ductility: this key is missing"),
        ('"C28/35"', "“C28/35”", "straight quotes"),
        ('"30x50"', "30x50", "Put text in double quotes"),
        ('"frame-forces.csv"', r'"dati\sforzi.csv"', "Write paths with /"),
        ('"frame-forces.csv"', '"frame-force.csv"', r"no such file. Did you mean frame-forces.csv\?"),
        ('section_cm = "30x50"', 'sezione_cm = "30x50"', r":\d+: beams\[1\].sezione_cm: .* Did you mean section_cm"),
        ("{ level_m = 3.2 }", "{ level = 3.2 }", r"storeys.P1.level: unknown key. Did you mean level_m\?"),
        ("[[columns]]", "[[column]]", r"Did you mean columns\?"),
        ("[[beams]]", "[beams]", "double brackets"),
        ("tc_s = 0.45", "tc_s = 0.45\nstock_m = 14", "belongs at the top of the file"),
        ("P2 =", "p1 =", "P1 and p1 differ only in case"),
        ("P2 =", '"P 2" =', "cannot be a name"),
    ],
)
def test_a_fault_is_reported_once_with_its_place(frame, old, new, message):
    frame.edit(old, new)
    assert re.search(message, frame.problem())


def test_faults_of_settings_geometry_and_table_come_in_one_run(frame):
    frame.edit('"C28/35"', '"C28"')
    frame.edit("exposure", "exposur")
    frame.edit('at = "A1:B3"', 'at = "A1:B9"')
    frame.edit('"1:3"', '"1:7"')
    rows = frame.rows()
    rows[4][5] = "NaN"
    frame.save(rows)
    problems = frame.problems()
    assert len(problems) == 5
    for expected in ("concrete:", "exposur:", "'B9'", "'7'", "frame-forces.csv:5: Vz_kN"):
        assert any(expected in problem for problem in problems)


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("à", "a\u0300").encode(),
    ],
)
def test_a_project_as_editors_save_it(frame, encode):
    frame.table.rename(frame.table.with_name("unità 1.csv"))
    frame.edit("frame-forces.csv", "unità 1.csv")
    frame.edit("Telaio a due piani", "Città")
    frame.project.write_bytes(encode(frame.project.read_text(encoding="utf-8")))
    assert frame.load().name == "Città"


@pytest.mark.parametrize("name", ["Жилой дом".encode("cp1251"), "Città".encode() + b" \xe8"], ids=["cyrillic", "mixed"])
def test_another_code_page_is_refused_and_not_garbled(frame, name):
    frame.project.write_bytes(frame.project.read_bytes().replace(b"Telaio", name))
    assert "Save it as UTF-8" in frame.problem()


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "is empty"), (b"\x89PNG\r\n\x1a\n\x00\x00\x81", "not text"), (b"a = " + b"[" * 5000, "nested too deeply")],
    ids=["empty", "picture", "nested"],
)
def test_files_that_are_no_project(tmp_path, content, message):
    (tmp_path / "p.toml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        load(tmp_path / "p.toml")


KEYS = """format name code cover_mm seismic seismic.q0 grid grid.x_m grid.x_m.2 grid.y_m.C points points.K storeys
    storeys.P1 storeys.P1.level_m base_level_m columns
    columns.1 columns.1.at columns.1.storeys columns.1.section_cm columns.1.name
    columns.1.flush columns.1.offset_cm columns.1.angle_deg beams.1.along beams.1.from beams.1.to beams.1.flange_cm
    beams.1.drop_cm beams.1.flush beams.1.omit bearings combinations combinations.SLU forces forces.table
    forces.members forces.members.P1-A1.SLU forces.members.P1-A1.X.x_m forces.members.P1-A1.X.N_kN""".split()  # noqa: SIM905
WORDS = ["", "A", "1", "A1", "A1:B2", "A1-B2", "A1-A1", "-", ":", "P1", "30x50", "d40", "-x", "uls", "x_m", "*", "\0"]
SCALARS = st.sampled_from(WORDS) | st.text(max_size=4) | st.floats() | st.integers(-3, 60) | st.booleans()
VALUES = SCALARS | st.lists(SCALARS, max_size=3) | st.dictionaries(st.sampled_from(WORDS), SCALARS, max_size=2)


@settings(max_examples=150, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(changes=st.dictionaries(st.sampled_from(KEYS), VALUES, min_size=1, max_size=2))
def test_any_value_is_read_or_refused_with_a_message(frame, changes):
    try:
        assert frame.load(changes).frame.structure.members
    except InputError as error:
        assert error.problems
