import random
import zipfile

import numpy as np
import pytest

from project.tables import BARE, UNITS, commas, numeric, save_workbook, values
from rcdraw.reading import limits
from rcdraw.reading.numbers import parse_number
from rcdraw_design.model.forces import Combination


def test_a_row_is_read_in_newtons_and_millimetres(frame):
    forces = frame.load().forces
    assert forces.combinations[:2] == (Combination("SLU", "uls"), Combination("SLV1", "seismic"))
    row = next(row for row in frame.rows() if row[:3] == ["P1-A1", "SLV1", "3.2"])
    assert forces.members["P1-A1"].stations.tolist() == [0, 3200]
    expected = np.array(row[3:], dtype=float) * [1e3, 1e3, 1e3, 1e6, 1e6, 1e6]
    assert forces.members["P1-A1"].values[1, 1] == pytest.approx(expected)


FORMS = {
    "italian excel": (commas, ";"),
    "tabs": (commas, "\t"),
    "aligned with spaces": (lambda rows: rows, "   "),
    "quoted decimal commas": (lambda rows: [[f'"{cell}"' for cell in row] for row in commas(rows)], ","),
    "title and gaps": (lambda rows: [["Forces; rev. 2"], [], rows[0], [""] * 9, *rows[1:], ["# end"]], ","),
    "units row": (lambda rows: [BARE, UNITS, *rows[1:]], ","),
    "units in brackets": (
        lambda rows: [[f"{a} {b and f'({b})'}" for a, b in zip(BARE, UNITS, strict=True)], *rows[1:]],
        ";",
    ),
    "case and spaces": (lambda rows: [[f" {cell.swapcase()}\xa0" for cell in row] for row in rows], ","),
    "case that varies": (lambda rows: [[c.lower() for c in r] if i % 2 else r for i, r in enumerate(rows)], ","),
    "other order and a note": (lambda rows: [["note", *row[::-1]] for row in rows], ","),
    "header repeated": (lambda rows: [*rows[:50], rows[0], *rows[50:]], ","),
    "shuffled": (lambda rows: [rows[0], *random.Random(1).sample(rows[1:], len(rows) - 1)], ","),
    "typographic minus": (lambda rows: [[cell.replace("-", "−") for cell in row] for row in rows], ","),
    "daN": (
        lambda rows: [
            [cell.replace("kN", "daN") for cell in rows[0]],
            *([*row[:3], *(f"{float(cell) * 100:.1f}" for cell in row[3:])] for row in rows[1:]),
        ],
        ",",
    ),
}


@pytest.mark.parametrize(("change", "delimiter"), FORMS.values(), ids=FORMS)
def test_a_table_as_people_save_it(frame, change, delimiter):
    clean = values(frame.load())
    frame.save(change(frame.rows()), delimiter)
    np.testing.assert_allclose(values(frame.load()), clean)


def test_a_workbook_with_a_title_numbers_as_text_and_two_sheets(frame):
    clean, (header, *rows) = values(frame.load()), frame.rows()
    save_workbook(frame, [["Beams"], [], header, *numeric(rows[:126])], [header, *commas(rows[126:])])
    np.testing.assert_allclose(values(frame.load()), clean)


def test_several_tables(frame):
    clean, (header, *rows) = values(frame.load()), frame.rows()
    frame.save([header, *rows[:126]])
    frame.table.rename(frame.table.with_name("beams.csv"))
    frame.save([header, *rows[126:]])
    np.testing.assert_allclose(values(frame.load({"forces.table": ["beams.csv", frame.table.name]})), clean)


@pytest.mark.parametrize(
    ("text", "mark", "expected"),
    [("1.234", ".", 1.234), ("1,234", ",", 1.234), ("1.234,5", ",", 1234.5), ("1,234.5", None, 1234.5),
     ("0,125", None, 0.125), ("1 234,5", ",", 1234.5), ("-1,5E+02", ",", -150), ("1.234.567", ",", 1_234_567)],
)  # fmt: skip
def test_numbers(text, mark, expected):
    assert parse_number(text, mark) == expected


@pytest.mark.parametrize("text", ["1.234", "nan", "inf", "1e999", "1_0", "12 kN", "1,2,3", "1.23.4", "-", "12 34"])
def test_not_numbers_among_decimal_commas(text):
    with pytest.raises(ValueError, match=r"Write|Check"):
        parse_number(text, ",")


@pytest.mark.parametrize(
    ("cell", "message"),
    [("1.234", "'1.234' among decimal commas may have decimals or thousands"), ("NaN", "'NaN' is not a number"),
     ("#DIV/0!", "'#DIV/0!' is not a number"), ("", "the cell is empty"), ("1e308", "'1e308' is too large")],
)  # fmt: skip
def test_a_bad_cell_is_named_by_line_and_column(frame, cell, message):
    rows = commas(frame.rows())
    rows[6][3] = cell
    frame.save(rows, ";")
    assert f"frame-forces.csv:7: N_kN: {message}" in frame.problem()


@pytest.mark.parametrize(
    ("heading", "message"),
    [("Mx_kNm", "the column My_kNm is missing"), ("My", "My has no known unit"), ("My_ft", "My has no known unit")],
)
def test_a_column_is_never_assumed(frame, heading, message):
    rows = frame.rows()
    rows[0][7] = heading
    frame.save(rows)
    assert message in frame.problem()


def test_a_units_row_that_contradicts_the_header(frame):
    header, *rows = frame.rows()
    frame.save([header, [*UNITS[:3], "N", *UNITS[4:]], *rows])
    assert "N_kN has one unit in the header and another below it" in frame.problem()


def test_decimal_commas_between_commas_give_a_short_list(frame):
    spoilt = sum("." in "".join(row) for row in frame.rows())
    frame.save(commas(frame.rows()))
    problems = frame.problems()
    assert "more cells than the header" in problems[0]
    assert problems[10:] == (f"... and {spoilt - 10} more rows with too many cells.",)


def test_a_formula_that_was_never_calculated(frame):
    header, *rows = frame.rows()
    rows = numeric(rows)
    rows[0][3] = "=1+1"
    save_workbook(frame, [header, *rows])
    assert "forces.xlsx: sheet Sheet1, row 2: N_kN: the cell is empty, or holds a formula" in frame.problem()


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "no header"), (b"PK\x03\x04 cut short", "not a sound XLSX"), (b"\xd0\xcf\x11\xe0", "old or password")],
)
def test_files_that_are_no_table(frame, content, message):
    frame.table.write_bytes(content)
    assert message in frame.problem()


def test_a_workbook_that_expands_too_far_is_not_unpacked(frame, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_UNPACKED_MB", 1)
    with zipfile.ZipFile(frame.table, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 2**21)
    assert "unpacks to more than the limit" in frame.problem()
