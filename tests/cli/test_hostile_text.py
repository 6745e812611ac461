"""A user's text stays text. Each output of `hostile.toml` is read back by a library that did not write it."""

import csv
import json
import re
import shutil
import sys
from pathlib import Path

import ezdxf
import ifcopenshell
import numpy as np
import openpyxl
import pypdfium2
import pytest
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.tools.text import plain_mtext
from ifcopenshell.util.element import get_psets
from openpyxl.utils.escape import unescape

import rcdraw
from imports.lone import TABLE
from rcdraw import pipeline
from rcdraw.sheets import compose
from rcdraw.sheets.fonts import printed
from rcdraw.sheets.pdf import document, paint
from rcdraw.sheets.primitives import Text
from rcdraw.text.plaintext import inert
from sheets.rules import faults
from writers.designs import small_design
from writers.merging import merged, theirs
from writers.models import schema_errors

PROJECT = Path(__file__).with_name("hostile.toml")
NAME = (
    r"""=1+1 Łódź Αθήνα Москва 東京 @ %%c \P {x} <b>&amp; 'q" ( ../CON �;=2 """
    r"_x0041_ \U+0041 \X2\0041\X0\ ^J $Ab$"
)
"""The name of the project, once it is on one line."""
IN_LATIN = NAME.replace("東京", "DongJing")
STOREY, BEAM, ULS = "Όροφος_x0041_", "Δοκός-梁", "@SUM(1) {0} <i>%%d Ж"
FIELDS = ("+cmd|' /C'!A0 %%%u", "</para> ) Tj \\", "#N/A 0 EOF")
LABEL = r"\P<> %%c"
ZWNJ = "\u200c"


@pytest.fixture(scope="module")
def design():
    return rcdraw.design(PROJECT)


@pytest.fixture(scope="module")
def out(design, tmp_path_factory):
    folder = tmp_path_factory.mktemp("hostile") / "Città 東京"
    rcdraw.write(design, folder)
    return folder


def squeezed(text):
    """Lines are broken where they fit."""
    return "".join(text.split())


def pdf_text(path):
    return squeezed("".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)))


def cells(path, delimiter=","):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]


def formulas(path):
    """As an English Excel would split the file, and as an Italian one."""
    every = [*cells(path), *cells(path, ";")]
    return [cell for cell in every if cell.lstrip().startswith(tuple("=+-@")) and not re.fullmatch(r"-[\d. -]+", cell)]


def workbook_texts(path):
    every = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row if cell.value]
    assert {cell.data_type for cell in every} == {"s", "n"}
    assert all(cell.quotePrefix for cell in every if str(cell.value).startswith("="))
    return [unescape(cell.value) for cell in every if cell.data_type == "s"]


def test_no_file_is_named_after_a_users_text(out):
    assert [path.name for path in out.parent.iterdir()] == [out.name]
    assert all(re.fullmatch(r"[\w.-]+", path.name, re.ASCII) for path in out.rglob("*"))


def test_dxf(out):
    [path] = (out / "drawings").iterdir()
    drawing = ezdxf.readfile(path)
    report, space = drawing.audit(), drawing.modelspace()
    assert (report.errors, report.fixes) == ([], [])
    shown = squeezed("".join(decode_dxf_unicode(text.plain_text()) for text in space.query("TEXT"))).replace(ZWNJ, "")
    for text in (NAME, STOREY, BEAM, *FIELDS, "{project} {} Cafe\u0301 שלום ⌀8", "%%p 😀", LABEL):
        assert squeezed(text) in shown
    labels = [plain_mtext(dimension.dxf.text) for dimension in space.query("DIMENSION") if "P" in dimension.dxf.text]
    assert labels and all(label.replace(ZWNJ, "").startswith(LABEL) and label.count("<>") <= 1 for label in labels)
    assert len(space.query("*[layer=='鉄筋 Żebra']")) > 0


def test_the_sheets_stay_legible(design):
    assert [fault for sheet in compose(design) for fault in faults(sheet)] == []


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("drawings.pdf", (IN_LATIN, "Δοκός-Liang", *FIELDS, "{project} {} Café slvm Ø8", LABEL, "WWW...")),
        ("report.pdf", (IN_LATIN, "Δοκός-Liang", *FIELDS, ULS, r"-2+3 \P Zu", "WWW…")),
        ("schedule.pdf", (IN_LATIN[:40], FIELDS[0], "ErŻółć")),
    ],
)
def test_pdf(out, name, texts):
    shown = pdf_text(out / name)
    assert [text for text in (STOREY, "Ж1Żółć", *texts) if squeezed(text) not in shown] == []


def test_the_title_of_a_pdf_keeps_every_letter(out):
    assert pypdfium2.PdfDocument(out / "report.pdf").get_metadata_value("Title").startswith(NAME)


def test_each_letter_leaves_its_own_ink(tmp_path):
    """A glyph that is missing would be a blank, or the same box for all."""
    letters = "ŁżőşșğđħΩήжЯїә東京あ한ش\ue000"
    with document(tmp_path / "a.pdf", "") as canvas:
        canvas.setPageSize((90, 30))
        for letter in letters:
            paint(canvas, [Text((2, 5), letter, 5.0, "left")])
            canvas.showPage()
    pictures = [np.array(page.render().to_pil()) for page in pypdfium2.PdfDocument(tmp_path / "a.pdf")]
    assert all(picture.min() < 128 for picture in pictures)
    assert len({picture.tobytes() for picture in pictures}) == len(letters)
    assert printed(letters) == "ŁżőşșğđħΩήжЯїәDongJingaHansh�"


def test_the_user_is_told_of_letters_that_the_pdf_lacks(run, design, monkeypatch):
    monkeypatch.setattr(pipeline, "design", lambda project: design)
    told = run("build", PROJECT, "--only", "pdf").out
    assert "東 as Dong, 京 as Jing" in told and "Ł as" not in told and "\x1b" not in told
    assert "Dong" not in run("build", PROJECT, "--only", "dxf").out


def test_workbook(out):
    texts = workbook_texts(out / "schedule.xlsx")
    assert {f"{NAME}: Bar schedule", STOREY, BEAM} <= set(texts)


def test_csv_and_json(out):
    assert {STOREY, BEAM} <= set(cells(out / "takeoff.csv")) and f"{STOREY}-Żółć" in cells(out / "schedule.csv")
    results = json.loads((out / "results.json").read_bytes())
    assert results["project"] == NAME and ULS in {check["combination"] for check in results["checks"]}


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        *((text, f"'{text}") for text in ("=1+1", "+A1", "-1+A1", "@SUM(1)", " =1", '"=1')),
        *((text, text) for text in ("-1", "+3,5", "90 -45", "P1-A1", "a=b", "a; b")),
        ("\t=1\r\n=2", "' =1  =2"),
        ("\u200b=1", "'=1"),
        ("a;=1; @2", "a;'=1;' @2"),
    ],
)
def test_a_cell_of_a_csv_file(text, cell):
    assert inert(text) == cell


def test_ifc(out):
    model = ifcopenshell.open(out / "model.ifc")
    names = {kind: model.by_type(f"Ifc{kind}")[0].Name for kind in ("Project", "BuildingStorey", "Beam")}
    assert names == {"Project": NAME, "BuildingStorey": STOREY, "Beam": BEAM}
    assert {axis.AxisTag for axis in model.by_type("IfcGridAxis")} == {"Ж1", "二", "Żółć", "B'"}


def test_a_long_name_is_cut_to_an_ifc_label_in_both_models(tmp_path):
    name = f"😀');#1=X(/*{NAME}" * 4
    design = small_design(name)
    own = ifcopenshell.open(rcdraw.write(design, tmp_path, only="ifc")[0])
    assert own.by_type("IfcProject")[0].Name == name[:255] and schema_errors(own) == []
    model = merged(theirs(tmp_path), tmp_path / "merged.ifc", design)
    sets = get_psets(model.by_type("IfcElementAssembly")[0]).values()
    assert name[:255] in [values.get("Project") for values in sets]


def test_bvbs(out):
    for record in (out / "bars.abs").read_bytes().decode("ascii").splitlines():
        fields = record.split("@")
        assert fields[1].startswith(r"Hj=1+1 Lodz Athina Moskva DongJing %%c \P") and len(fields[1]) <= 62
        assert "".join(field[0] for field in fields[2:12]) == "riplnedgsv"


def test_the_names_of_variants(run, design, monkeypatch):
    monkeypatch.setattr(pipeline, "design", lambda project: design)
    monkeypatch.setattr("rcdraw.comparison.running.cores", lambda: 1)
    # Only Linux lets a file have a name that is not UTF-8.
    stems = ["=1+1 {0} Ж", "@a;-b 東" + "\udce0\n" * (sys.platform == "linux")]
    done = run("compare", *(shutil.copy(PROJECT, f"{stem}.toml") for stem in stems))
    assert done.status == 0 and "東 as Dong" in done.out
    assert formulas("out/comparison.csv") == [] and f"'{stems[0]}" in cells("out/comparison.csv")
    assert {stems[0], NAME} <= set(workbook_texts("out/comparison.xlsx"))
    assert all(squeezed(text) in pdf_text("out/comparison.pdf") for text in (stems[0], "@a;-b Dong", "Łódź Αθήνα"))


def test_the_names_in_a_table_that_is_imported(run):
    text = TABLE.replace("T101", "=cmd|'/C'!A0").replace("SLU", "=1+1 SLU").replace("SLV", "-Ex;@SLV")
    Path("t.csv").write_text(text)
    assert run("import", "t.csv", "-o", "p.toml").status == 0
    assert formulas("p-forces.csv") == formulas("p-elements.csv") == []
    assert "'=cmd|'/C'!A0" in cells("p-elements.csv")
    assert '"\'=1+1 SLU" =' in Path("p.toml").read_text() and "'=1+1 SLU" in cells("p-forces.csv")


def test_the_names_in_a_model_that_is_measured(run):
    model = ifcopenshell.open(rcdraw.write(small_design(), ".", only="ifc")[0])
    for element in (*model.by_type("IfcElement"), *model.by_type("IfcBuildingStorey")):
        element.Name = "=1+1;@Ж\x1b[2J"
    model.write("theirs.ifc")
    done = run("takeoff", "theirs.ifc", "-o", "out")
    assert "\x1b" not in done.out and "'=1+1;'@Ж [2J" in cells("out/measured-takeoff.csv")
    assert [cell for path in Path("out").glob("*.csv") for cell in formulas(path)] == []


def test_a_frozen_project_keeps_its_texts(run, design, monkeypatch):
    monkeypatch.setattr(pipeline, "design", lambda project: design)
    assert run("freeze", shutil.copy(PROJECT, "p.toml")).status == 0
    frozen = rcdraw.load("p-frozen.toml")
    assert frozen.name == NAME and BEAM in frozen.frame.structure.members


def test_the_register_of_an_issue_is_read_back(design, out, tmp_path):
    [_, register] = rcdraw.write(design, tmp_path, only="revision", previous=out)
    assert json.loads(register.read_bytes())["revision"] == "A"


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        *(({"beams.1.name": name}, "cannot be a name") for name in ("=1+1", "../a", "a\\P", "con", "a@b", "x" * 41)),
        ({"storeys": {"%%c": {"level_m": 3}}}, "cannot be a name"),
        ({"grid.y_m": {"<b>": 0}}, "cannot be a name"),
        ({"grid.y_m": {"Żółć": 0, "żÓŁĆ": 4}}, "differ only in case"),
        ({"beams.1.name": f"{STOREY}-ж1żółć"}, "name"),
        *(({"drawings.prefix": prefix}, "cannot begin the name of a file") for prefix in ("../", "CON.", "com1.")),
        ({"drawings.layers.RC-BARS": "a^Jb"}, "cannot be the name of a layer"),
    ],
)
def test_a_name_that_no_output_could_hold_is_refused(overrides, message):
    with pytest.raises(rcdraw.InputError, match=message):
        rcdraw.load(PROJECT, overrides)
