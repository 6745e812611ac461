"""Exports that have been through an Italian Excel or an editor, and damaged ones."""

import csv
import re
import zipfile

import ifcopenshell
import pytest

from imports.exports import bars_of, csi_text, saf, workbook
from imports.ifc_maker import Ifc
from imports.outcome import Outcome, refusal
from imports.portal import portal
from rcdraw.reading import limits


def csi_table(path, tables, encoding="utf-8", delimiter=";", mark=","):
    def text(cell):
        return f"{cell:.3f}".replace(".", mark) if isinstance(cell, float) else cell

    with path.open("w", encoding=encoding, newline="") as file:
        for title, rows in tables.items():
            csv.writer(file, delimiter=delimiter).writerows([[f"TABLE:  {title}"], *(map(text, r) for r in rows), []])
    return path


def imported(model, folder):
    folder.mkdir()
    done = Outcome(model, folder)
    return done.keys, done.rows("forces")


@pytest.mark.parametrize(
    "form", [("cp1252", ";", ","), ("utf-16", "\t", ","), ("utf-8-sig", ",", "."), ("utf-8", ",", ",")], ids=str
)
def test_tables_saved_as_text(tmp_path, form):
    """Alone, the 5,000 of the coordinates could be thousands. The other tables show that it is not."""
    tables = portal()
    tables["Joint Coordinates"][2:] = [[*row[:2], *map(float, row[2:])] for row in tables["Joint Coordinates"][2:]]
    for row in tables["Joint Coordinates"][2:]:
        row[2:] = [cell or 0 for cell in row[2:]]
    clean = imported(csi_text(tmp_path / "m.s2k", tables), tmp_path / "clean")
    assert imported(csi_table(tmp_path / "m.csv", tables, *form), tmp_path / "saved") == clean


def test_every_fault_of_an_export_comes_in_one_run(tmp_path):
    tables = portal()
    joints, forces = tables["Joint Coordinates"], tables["Element Forces - Frames"]
    joints += [[2, "GLOBAL", 0, 0, 3.5], joints[2], [9, "GLOBAL", 0, 0, "1e29"]]
    forces[2][5], forces[3][6], forces[1][7] = "NaN", "#DIV/0!", "chili"
    problems = refusal(csi_table(tmp_path / "m.csv", tables)).split("\n")
    expected = "'2' is defined otherwise", "too large for a length", "'NaN' is not", "'#DIV/0!' is not", "'chili'"
    assert [sum(words in problem for problem in problems) for words in expected] == [1] * len(problems)


def test_a_node_of_a_saf_file_with_two_places(tmp_path, starter):
    sheets = saf(bars_of(starter)[:1])
    sheets["StructuralPointConnection"].append(["N1", 7, 7, 7])
    assert "row 4: 'N1' is defined otherwise" in refusal(workbook(tmp_path / "m.xlsx", sheets))


def test_a_model_at_a_level_that_no_project_can_have(tmp_path):
    tables = portal()
    for row in tables["Joint Coordinates"][2:]:
        row[4] += 9000
    assert re.search(r"m\.s2k: .*base_level_m.*Check the units", refusal(csi_text(tmp_path / "m.s2k", tables)))


def test_a_model_whose_columns_are_all_stubs(tmp_path):
    ifc = Ifc()
    for x in (0, 5000):
        ifc.column(f"C{x}", (x, 0), 0, 1000)
    ifc.beam("B", (0, 0), (5000, 0), 1000)
    assert {member.top for member in Outcome(ifc.save(tmp_path)).members.values()} == {1000}


PLAIN = "member;combination;x_m;N_kN;Vy_kN;Vz_kN;T_kNm;My_kNm;Mz_kNm;kind;section_cm\n"


def plain(tmp_path, *combinations):
    rows = (f"C1;{name};{x};{n};0;0;0;{n / 10};0; Column ;30 X 50\n" for name, n in combinations for x in (0, 3))
    (tmp_path / "t.csv").write_text(PLAIN + "".join(rows))
    return tmp_path / "t.csv"


def test_an_envelope_in_our_own_table_stays_one(tmp_path):
    done = Outcome(plain(tmp_path, ("SLU", 500), ("SLV [MAX]", 400), ("slv [min]", 200)))
    assert done.keys["combinations"] == {"SLU": "? uls", "SLV [*]": "? seismic"}
    assert {row["combination"]: row["N_kN"] for row in done.rows("forces")} == {
        "SLU": "500.0",
        "SLV [Max]": "400.0",
        "SLV [Min]": "200.0",
    }


def test_half_an_envelope_in_our_own_table(tmp_path):
    assert "once as its [Min]" in refusal(plain(tmp_path, ("SLU", 500), ("SLV [Max]", 400)))


@pytest.fixture
def model(tmp_path):
    ifc = Ifc()
    ifc.portal()
    return ifc.save(tmp_path)


def packed(path, **entries):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in entries.items():
            archive.writestr(name, data)
    return path


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_a_model_saved_by_an_editor(model, encoding):
    model.write_bytes(model.read_text().replace("'B0'", "'Trave dell’unità'").replace("\n", "\r\n").encode(encoding))
    done = Outcome(model)
    assert len(done.members) == 3 and "Trave dell’unità" in {row["name"] for row in done.elements}


def test_a_model_zipped_by_macos(model):
    entries = {"__MACOSX/._m.ifc": b"\0\5", "m.ifc": model.read_bytes()}
    assert len(Outcome(packed(model.with_suffix(".zip"), **entries)).members) == 3


def test_archives_that_are_not_unpacked(model):
    path, data = model.with_suffix(".ifczip"), model.read_bytes()
    assert "holds 2 models" in refusal(packed(path, **{"a.ifc": data, "b.ifc": data}))
    assert "100 times its size" in refusal(packed(path, **{"a.ifc": data + b" " * 11 * limits.MB}))
    whole = packed(path, **{"a.ifc": data}).read_bytes()
    path.write_bytes(whole[:60] + bytes(40) + whole[100:])
    assert "cannot be unpacked" in refusal(path)


@pytest.mark.parametrize("left_by_others", ["text", "json"])
def test_damage_that_the_parser_only_logs(model, left_by_others):
    getattr(ifcopenshell.ifcopenshell_wrapper, f"set_log_format_{left_by_others}")()
    text = model.read_text()
    model.write_text(re.sub(r"(#\d+)=(IFCBEAM\()", r"\1 \2", text))
    assert "its text is damaged" in refusal(model)
    model.write_text(text.replace("=IFCBEAM(", "=IFCBAEM("))
    assert "Members may be missing" in Outcome(model).summary
