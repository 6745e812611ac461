import csv
import json

import openpyxl
import pypdfium2
import pytest

from cage.bars import SHAPES, put, straight
from rcdraw.writers.bending import bending
from rcdraw.writers.results import results, write_results
from rcdraw.writers.schedule import write_schedule_csv
from rcdraw.writers.schedule_pdf import write_schedule_pdf
from rcdraw.writers.takeoff import write_takeoff_csv
from rcdraw.writers.workbook import write_schedule_xlsx
from writers.designs import FAILING, KG_PER_M, PASSING, small_design, with_every_shape

AWKWARD = '=SUM(1,2)&"<b>è</b>"'


def read_csv(writer, design, folder):
    writer(design, folder / "table.csv")
    with (folder / "table.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def read_pdf(design, folder):
    write_schedule_pdf(design, folder / "schedule.pdf")
    with pypdfium2.PdfDocument((folder / "schedule.pdf").read_bytes()) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def test_the_schedule_has_one_row_for_each_host_and_mark(tmp_path):
    rows = read_csv(write_schedule_csv, small_design(), tmp_path)
    assert [" ".join((row["member"], row["mark"], row["count"])) for row in rows] == [
        *("A 1 2", "A 2 4", "S1 3 1", "S1 4 2", "S1 5 3", "S2 6 1", "S3 3 1", "S3 7 1")
    ]
    assert rows[1] == {
        "member": "A",
        "mark": "2",
        "role": "stirrup",
        "diameter_mm": "8",
        "count": "4",
        "length_mm": "1516",
        "outer_length_mm": "1568",
        "mass_kg": f"{4 * 1.516 * KG_PER_M[8]:.3f}",
        "shape_code": "31",
        "end_hooks": "2 2",
        "legs_mm": "104 240 440 240 440 104",
        "bends_deg": "135 90 90 90 135",
        "mandrels_mm": "32 32 32 32 32",
        "group": "A",
        "group_size": "1",
    }


def test_shape_codes():
    found = {name: (bending(shape).code, *bending(shape).hooks) for name, shape in SHAPES.items()}
    plain = {"straight": "00", "L": "11", "U": "21", "C": "41", "Z": "24", "crank": "26", "hooked crank": "99"}
    plain |= {"hairpin": "21", "round hairpin": "13"}
    hooked = {"hoop": ("31", 2, 2), "tie 135": ("00", 2, 2), "tie 180": ("00", 3, 3), "ring": ("99", 2, 2)}
    assert found == {name: (code, 0, 0) for name, code in plain.items()} | hooked
    assert bending(SHAPES["Z"].mirrored()).angles == (90, -90)


def test_the_takeoff_adds_up_to_the_schedule(tmp_path):
    design = with_every_shape()
    rows = {row["member"]: row for row in read_csv(write_takeoff_csv, design, tmp_path)}
    listed = sum(float(row["mass_kg"]) for row in read_csv(write_schedule_csv, design, tmp_path))
    assert sum(float(row["steel_kg"]) for row in rows.values()) == pytest.approx(listed, abs=0.01)
    assert list(rows) == ["B1", "B2", "C1", "C2", "C3", "U1"]
    assert ",".join(rows["B1"].values()) == "B1,beam,P1,A,0.54,4.68,19.729,1.196,20.926,38.8"


@pytest.mark.parametrize(("name", "written"), [(AWKWARD, "'" + AWKWARD), ("-1+A", "'-1+A"), ("-1", "-1"), ("A-1",) * 2])
def test_a_name_in_a_csv_is_never_a_formula(name, written, tmp_path):
    assert read_csv(write_schedule_csv, small_design(line=name), tmp_path)[0]["member"] == written


def test_the_workbook_holds_numbers_and_texts_and_its_totals_agree(tmp_path):
    design = small_design(name=AWKWARD + "\x07", line=AWKWARD, language="it", checks=[FAILING])
    write_schedule_xlsx(design, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames[:2] == ["Distinta ferri", "Computo per elemento"] and len(book.sheetnames) == 7
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    bars = list(book.worksheets[0].iter_rows(min_row=5, values_only=True))
    assert bars[0][:6] == (AWKWARD, 1, "barra", 20, 2, 10000)
    assert [row[-1] for row in bars[:3]] == ["NON VERIFICATO", "NON VERIFICATO", None]
    mass = sum(bars.count * bars.shape.mass for bars in design.cage.bars)
    head, *_, total = book["Ordine barre"].iter_rows(min_row=4, values_only=True)
    ordered, offcuts = (total[head.index(name)] for name in ("Peso da ordinare (kg)", "Sfrido (kg)"))
    assert ordered - offcuts == pytest.approx(mass, abs=0.1)
    for sheet in book.worksheets[:5]:
        head, *rows, _, total = sheet.iter_rows(min_row=4, values_only=True)
        column = head.index("Peso (kg)" if "Peso (kg)" in head else "Acciaio (kg)")
        assert (sum(row[column] for row in rows), total[column]) == pytest.approx((mass, mass), abs=0.01)


@pytest.mark.parametrize("writer", [write_schedule_xlsx, write_schedule_pdf, write_results])
def test_equal_designs_give_equal_bytes(writer, tmp_path):
    for name in "ab":
        writer(small_design(), tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_the_pdf_shows_rows_legs_totals_and_failures(tmp_path):
    text = " ".join(read_pdf(small_design(line=AWKWARD, checks=[FAILING]), tmp_path))
    for expected in (AWKWARD, "2 8 4 32 1516 1568 6.06 2.39", "440", "20 2 20.00 2.466 49.32 0.00 49.32"):
        assert expected in text
    assert text.count("NOT VERIFIED") == 1 and "NOT FOR CONSTRUCTION" in text


@pytest.mark.parametrize("count", [1, 2, 3, 13, 14, 40])
def test_a_long_schedule_loses_no_row_and_repeats_its_headings(count, tmp_path):
    extra = [put(straight(12, 7001 + n), (0, 0, 0), host="S3") for n in range(count)]
    pages = read_pdf(small_design(extra=extra), tmp_path)
    assert all(f" 12 1 {7001 + n} {7001 + n} " in " ".join(pages) for n in range(count))
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, start=1))
    cutting = next(n for n, page in enumerate(pages) if "Order list" in page)
    assert all("Ø (mm)" in page for page in pages[:cutting]) and all("Offcut (mm)" in page for page in pages[cutting:])
    assert "Totals by diameter" in pages[cutting - 1] and "NOT" not in pages[0]


def test_results_are_strict_json_with_the_working_of_each_check(tmp_path):
    design = small_design(checks=[PASSING, FAILING])
    write_results(design, tmp_path / "results.json")
    found = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"), parse_constant=pytest.fail)
    assert found == results(design) and (found["passed"], found["failed_checks"]) == (False, 1)
    passing, failing = found["checks"]
    expected = {"member": "B1", "rule": "beam.bending", "clause": "§4.1.2.3.4", "combination": "SLV", "cure": ""}
    expected |= {"formula": "MEd ≤ MRd = F·z", "numbers": "120000000 ≤ 375000·400", "passed": True}
    expected |= {"demand": 120, "capacity": 150, "unit": "kNm", "ratio": 0.8}
    assert {key: passing[key] for key in expected} == expected
    assert (failing["ratio"], failing["passed"], bool(failing["cure"])) == (None, False, True)
    assert [(left["topic"], left["members"]) for left in found["not_checked"]] == [("foundations", ["C1"])]
    assert found["takeoff"]["by_diameter"]["20"] == {"main_kg": 49.323, "links_kg": 0, "steel_kg": 49.323}
    assert found["takeoff"]["total"]["concrete_m3"] == 3.3
