"""Input beyond any building is refused before it is worked on, and so are values that the design cannot take."""

import random
import re
import zipfile

import pytest

import rcdraw
from places import DOCS, SAMPLES
from project.tables import numeric, save_workbook
from rcdraw.project.forces import gather
from rcdraw.reading import limits

BEAM = SAMPLES / "beam.toml"
SLU, BARS = "forces.members.P1-A1-A2.SLU", "bars.P1-A1-A2"


def test_the_manual_states_the_limits_of_the_code():
    page = (DOCS / "project-file.md").read_text(encoding="utf-8").partition("## Limits")[2]
    stated = {float(number.replace(" ", "")) for number in re.findall(r"\d+(?: \d{3})*(?:\.\d+)?", page)}
    for name, value in vars(limits).items():
        if name.isupper() and name != "MB":
            counted = name.startswith("MOST") or name.endswith(("_MB", "_CM"))
            for limit in value if isinstance(value, tuple) else [value]:
                assert stated & ({limit} if counted else {limit / 10, limit / 1e3, limit / 1e6}), name


def lines(prefix, count):
    return {f"{prefix}{n}_": n for n in range(count)}


WIDE = {"grid.x_m": lines("X", 140), "grid.y_m": lines("Y", 140), "beams": []}
TALL = {"storeys": {f"P{n}": {"level_m": 3 * n} for n in range(1, 101)}}
ALL = "X0_Y0_:X139_Y139_"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"grid.x_m": lines("X", 501)}, "The limit is 500"),
        ({"grid.x_m": lines("X", 500), "grid.y_m": lines("Y", 500)}, "20000 crossings"),
        (WIDE | TALL | {"columns": [{"at": ALL, "section_cm": "30x30"}], "bearings": []}, "20000 members"),
        (WIDE | TALL | {"bearings.1.at": ALL}, "20000 bearings"),
        ({"beams.1.storeys": "P1:P1000000000"}, "no storey 'P1000000000'"),
        ({"beams.1.along": ["A"] * 20_001}, "The limit is 20000"),
        ({SLU: {"Vz_kN": [0] * 1001}}, "limit of 1000 stations"),
        ({"combinations": dict.fromkeys(lines("C", 1001), "uls")}, "The limit is 1000"),
        ({f"{BARS}.stirrups": "d8/0.001"}, "no likely pitch"),
        ({f"{BARS}.stirrups": "d8/1"}, "no likely pitch"),
        ({f"{BARS}.sides": "999d12"}, "do not fit on the sides"),
        ({"bars.P1-A.bar_room_mm": 5}, "'5' is not known"),
        ({"bars.P1-A.runs": {"bottom": "2d16", "edge_mm": 500}}, "at its other face"),
        ({"beams.1.section_cm": "5x50"}, "no room for bars in 5x50"),
        ({"beams.1.section_cm": "30x12"}, "no room for bars in 30x12"),
        ({"beams.1.section_cm": "30x9", "cover_mm": 10}, "not a likely beam in cm"),
        ({"beams.1.section_cm": "20x20", "cover_mm": 100}, "no room for bars in 20x20"),
        ({"beams.1.section_cm": "150x300"}, "not a likely beam in cm"),
        ({"beams.1.section_cm": "30x500"}, "not a likely beam in cm"),
        ({SLU: {"Vz_kN": [100_000, -100_000]}}, "not in N, daN or kg"),
        ({"cover_mm": 16**5000}, "this value is not a number"),
        ({"a" + ".a" * 5000: 1}, "this is not a key"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_refused(changes, message):
    with pytest.raises(rcdraw.InputError, match=message):
        rcdraw.load(BEAM, changes)


@pytest.mark.parametrize(
    ("cover", "size", "forces"), [(20, "9.4x20.4", {"Vz_kN": [60, -60]}), (25, "12x12", {"Vz_kN": [3, -3], "T_kNm": 2})]
)
def test_a_beam_too_small_for_its_load_fails_and_does_not_crash(cover, size, forces):
    changes = {"cover_mm": cover, "beams.1.section_cm": size, SLU: forces}
    assert not rcdraw.design(rcdraw.load(BEAM, changes | {"forces.members.P1-A1-A2.QP": {"Vz_kN": 0}})).passed


def test_a_file_beyond_its_limit_is_not_read(frame):
    with frame.project.open("ab") as file:
        file.truncate(limits.PROJECT_MB * limits.MB + 1)
    assert "larger than the limit of 20 MB" in frame.problem()


def test_a_key_of_thousands_of_parts_does_not_reach_the_parser(frame):
    frame.edit("exposure", "a." * 100_000 + "exposure")
    assert "more than 20 parts" in frame.problem()


def test_a_small_workbook_that_expands_hugely(frame):
    with zipfile.ZipFile(frame.table, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 11 * limits.MB)
    assert "100 times its size" in frame.problem()


@pytest.mark.parametrize("workbook", [False, True])
@pytest.mark.parametrize(("limit", "message"), [("MOST_ROWS", "20 rows"), ("MOST_CELLS", "20 cells")])
def test_a_table_beyond_its_limits(frame, monkeypatch, workbook, limit, message):
    if workbook:
        header, *rows = frame.rows()[:16]
        save_workbook(frame, *[[header, *numeric(rows)]] * 2)
    monkeypatch.setattr(limits, limit, 20)
    assert f"the limit of {message}" in frame.problem()


def test_stations_that_differ_by_combination_multiply(frame, monkeypatch):
    monkeypatch.setattr(gather, "MOST_FORCE_ROWS", len(frame.rows()))
    assert frame.load()
    frame.save([*frame.rows(), ["P1-A1", "SLU", 1, *[0] * 6]])
    assert "the same stations" in frame.problem()


def test_thousands_of_faults_give_a_short_list(frame):
    problems = frame.problems({"title_block": lines("key", 300)})
    assert problems[100:] == ("... and 200 more faults.",)


PIECES = ["0", "-1", "1e-300", "1e29", "1e308", "nan", "inf", "1,5", "1.234", "", "[]", "{}"]
PIECES += "\"'[]{},;=\n\t\\#*?:\0é²"


@pytest.mark.parametrize("file", ["project", "table"])
def test_a_mutated_file_is_read_or_refused_with_its_place(frame, file):
    path, chance, refused = getattr(frame, file), random.Random(1), 0
    text = re.sub(" *#.*", "", path.read_text(encoding="utf-8"))
    words = list(re.finditer(r"[\w.]+|\S", text[:1500]))
    for _ in range(30):
        word, piece = chance.choice(words), chance.choice([*PIECES, *(w[0] for w in chance.sample(words, 10))])
        path.write_text(text[: word.start()] + piece + text[word.end() :], encoding="utf-8")
        try:
            frame.load()
        except rcdraw.InputError as error:
            refused += 1
            assert all(problem.startswith((str(path.parent), "...")) for problem in error.problems)
    assert refused > 15
