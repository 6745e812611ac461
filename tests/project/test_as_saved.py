"""What Italian engineers' files look like: each gives the clean result, or a message that names the cause."""

import codecs
import datetime
import re
import unicodedata

import numpy as np
import pytest

from project.tables import BARE, UNITS, commas, numeric, save_workbook, values
from rcdraw.comparison.variants import parse_vary
from rcdraw.project.document import parse_override
from rcdraw.text.notation import parse_bars, parse_size, parse_stirrups
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Profile

SAVED = {
    "utf-8 with a mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "accents apart": lambda text: unicodedata.normalize("NFD", text).encode(),
    "excel's sep line": lambda text: f"sep=;\n{text}".encode(),
    "dos end mark": lambda text: text.encode("cp1252") + b"\x1a",
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_an_italian_table_in_any_encoding(frame, save):
    clean = values(frame.load())
    frame.save([["Sollecitazioni “è” … rev. 2"], *commas(frame.rows())], ";")
    frame.table.write_bytes(save(frame.table.read_text(encoding="utf-8").replace("SLU", "Gravità")))
    frame.edit("SLU =", '"Gravità" =')
    np.testing.assert_allclose(values(frame.load()), clean)


@pytest.mark.parametrize(
    ("force", "moment", "per_kn", "per_knm"),
    [("daN", "daN*cm", 100, 1e4), ("kg", "kg·m", 101.9716, 101.9716), ("t", "t x m", 0.1019716, 0.1019716)],
)
def test_the_units_of_italian_programs_on_every_page(frame, force, moment, per_kn, per_knm):
    clean, (_, *rows) = values(frame.load()), frame.rows()
    head = [BARE, ["", "", "cm", *[force] * 3, *[moment] * 3]]
    factors = [100, *[per_kn] * 3, *[per_knm] * 3]
    rows = [[*row[:2], *(f"{cell:.4f}" for cell in np.multiply(row[2:], factors))] for row in numeric(rows)]
    frame.save([*head, *rows[:60], *head, *rows[60:]], ";")
    np.testing.assert_allclose(values(frame.load()), clean, rtol=1e-5, atol=1000)


@pytest.mark.parametrize("name", ["dati/unità.csv", "DATI/Unità.CSV", "dati\\unità.csv"])
def test_a_path_written_on_another_system(frame, name):
    clean = values(frame.load())
    (frame.table.parent / "dati").mkdir()
    frame.table.rename(frame.table.parent / "dati" / unicodedata.normalize("NFD", "unità.csv"))
    np.testing.assert_allclose(values(frame.load({"forces.table": name})), clean)


@pytest.mark.parametrize("text", ["30X50", "30 x 50", "30×50", " 30*50 ", "30,0x50", "30\xa0x\xa050"])
def test_a_size_in_any_spelling(text):
    assert parse_size(text) == Profile(300, 500)


@pytest.mark.parametrize("sign", ["Ø", "ø", "φ", "Φ", "ϕ", "⌀", "fi", " FI ", "f", "d", "D", "%%C"])
def test_a_diameter_in_any_spelling(sign):
    assert parse_bars(f"3{sign}20 + 1{sign}14") == ((3, 20), (1, 14))
    assert parse_stirrups(f"{sign}8 / 12,5") == (8, 125, None)
    assert parse_size(f"{sign}40") == Profile(400, 400, round=True)


def test_a_typographic_prime_is_a_prime(frame):
    frame.edit("B = 5.0", '"B’" = 5.0')
    frame.edit("A1:B3", "A1:B'3")
    frame.edit("A:B", "A:B′")
    frame.table.write_text(frame.table.read_text().replace("-B", "-B’"), encoding="utf-8")
    assert "P1-B'3" in frame.load().forces.members


def with_note(rows):
    return [[*rows[0], "note"], *([*row, ""] for row in rows[1:])]


def changed(rows, row, column, cell):
    rows[row][column] = cell
    return rows


SPOILT = {
    "digits regrouped": (lambda rows: changed(rows, 3, 7, "1.234.567"), ":4: My_kNm: .* several decimal marks"),
    "a failed formula for a name": (lambda rows: [*rows, ["#RIF!", *rows[1][1:]]], "no member '#RIF!'"),
    "a decimal comma before an empty note": (lambda rows: changed(with_note(rows), 3, 6, "0,5"), ":4: .* more cells"),
    "an open quote in a note": (lambda rows: changed(with_note(rows), -9, 9, '"see'), ":461: a cell does not end"),
    "an italian heading": (lambda rows: changed(rows, 0, 0, "Asta"), "If it is 'Asta', head it member"),
    "a units row that is not known": (lambda rows: [BARE, [*UNITS[:8], "kpm"], *rows[1:]], "Mz has no known unit"),
}


@pytest.mark.parametrize(("spoil", "message"), SPOILT.values(), ids=SPOILT)
def test_a_spoilt_table_is_never_read_in_silence(frame, spoil, message):
    frame.save(spoil(frame.rows()))
    assert re.search(message, frame.problem())


@pytest.mark.parametrize(
    ("cell", "message"),
    [(312_345, "may have dropped its decimal point"), (datetime.time(12, 30), "is a date or a time")],
)
def test_a_table_of_decimal_points_that_an_italian_excel_has_opened(frame, cell, message):
    """It makes 312345 of 312.345 and a time of 12.30, and leaves 312.3 as text."""
    save_workbook(frame, changed(frame.rows(), -1, 3, cell))
    assert re.search(f"row 469: N_kN: .*{message}", frame.problem())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("cover_mm =", "copriferro =", "Did you mean cover_mm?"),
        ("[[columns]]", "[[pilastri]]", "Did you mean columns?"),
        ('"uls"', '"SLU"', "Did you mean uls?"),
        ('"frame"', '"telaio"', "Did you mean frame?"),
        ("cover_mm = 30", "cover_mm = 30 mm", "Write the number alone"),
        ("cover_mm = 30", "cover_mm = 30\nsupport_relief = VERO", "true or false, in lower case"),
        ("tc_s = 0.45", "tc_s = .45", "a digit on each side"),
        ("period_s = 0.30", "period_s = [0.3; 0.4]", "not semicolons"),
        ('["A:B", "1:3"]', "[A, B]", "each text in double quotes"),
        ("2 = 4.5", "2.1 = 4.5", "a name that holds a dot in double quotes"),
        ('"frame-forces.csv"', r'"dati\travi.csv"', "Write paths with /"),
        ("[forces]", "[forces]\nmembers.P1-A1.SLU = { N_kN = [715,5, 687,2] }", "seems to have decimal commas"),
    ],
)
def test_a_slip_in_the_project_has_its_own_cure(frame, old, new, message):
    frame.edit(old, new)
    assert message in frame.problem()


def test_a_list_of_diameters_has_no_decimals_to_mistake(frame):
    frame.edit("cover_mm = 30", "cover_mm = 30\nbeam_diameters_mm = [14,16, 20]")
    assert frame.load().basis.beam_diameters == (14, 16, 20)


def test_decimal_commas_in_arguments():
    with pytest.raises(InputError, match="decimal commas"):
        parse_override("forces.members.P1-A1.SLU.N_kN=[715,5, 687,2]")
    for argument in ("seismic.q=3,5;4,5", "seismic.q=3,5, 4,5"):
        with pytest.raises(InputError, match="decimals with a point"):
            parse_vary([argument])


def assert_one_each(problems, *expected):
    assert [sum(words in problem for problem in problems) for words in expected] == [1] * len(expected), problems
    assert len(problems) == len(expected), problems


def test_a_wrong_unit_hides_no_fault_of_the_forces(frame):
    frame.edit('"30x50"', '"300x500"')
    rows = [row for row in frame.rows() if row[0] != "P2-B3"]
    rows += [["P9-A1", *rows[1][1:]], rows[1].copy()]
    frame.save(changed(rows, 3, 5, "NaN"))
    assert_one_each(
        frame.problems(),
        "'300x500' is not a likely size in cm",
        "no forces are given for P2-B3",
        "no member 'P9-A1'",
        "P1-A1-A2 in SLU: the row at x_m = 0 is a duplicate",
        ":4: Vz_kN: 'NaN' is not a number",
    )


def test_lines_that_are_not_toml_hide_no_other_fault(frame):
    frame.edit("cover_mm = 30", "cover_mm = 30,5")
    frame.edit('"30x50"', "30x50")
    frame.edit('"uls"', '"usl"')
    frame.edit('client = ""', 'logo = "logo.png"')
    frame.save(changed(frame.rows(), 3, 5, "n.d."))
    expected = "decimals with a point", "text in double quotes", "'usl' is not known", "logo.png", "'n.d.'"
    assert_one_each(frame.problems(), *expected)


def test_a_duplicate_row_is_found_without_the_members(frame):
    frame.edit("A1:B3", "A1:B9")
    frame.save([*frame.rows(), frame.rows()[1]])
    assert_one_each(frame.problems(), "no point 'B9'", "is a duplicate")
