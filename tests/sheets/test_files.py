"""The DXF and PDF files, read back by other libraries."""

import os
import shutil
import subprocess
import sys
from collections import Counter

import ezdxf
import numpy as np
import pypdfium2
import pytest
from scipy.ndimage import binary_dilation

from places import assert_audited, needs_auditor
from rcdraw.sheets import compose
from rcdraw.sheets.dxf import write_dxf
from rcdraw.sheets.pdf import write_pdf
from rcdraw.sheets.primitives import Dimension, Text, plain
from sheets import cages


def write(folder):
    sheets = compose(cages.designed(cages.plane_frame((4500, 5000), 1), name="Città Ω", paper="A3"))
    sheets = [sheet for sheet in sheets if sheet.name.endswith("beams")]
    write_dxf(sheets, folder / "drawings")
    write_pdf(sheets, folder / "drawings.pdf")
    return sheets[0]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheets")
    return write(folder), folder


@pytest.fixture(scope="module")
def document(written):
    sheet, folder = written
    return ezdxf.readfile(folder / "drawings" / f"{sheet.name}.dxf")


def test_the_dxf_is_sound_in_millimetres_and_on_named_layers(document):
    report = document.audit()
    assert (report.errors, report.fixes, document.units) == ([], [], 4)
    layers = {entity.dxf.layer for entity in document.modelspace()}
    assert {"RC-BARS", "RC-LINKS", "RC-CONCRETE", "RC-DIMENSIONS", "RC-TEXT"} <= layers
    assert all(layer.startswith("RC-") and layer in document.layers for layer in layers)


def test_the_elevation_is_at_full_size_in_the_dxf(document):
    widths = [
        np.ptp(np.array(bar.get_points("x"))) for bar in document.modelspace().query("LWPOLYLINE[layer=='RC-BARS']")
    ]
    assert max(widths) == pytest.approx(9780, abs=0.5)


def test_a_cad_program_would_measure_what_each_dimension_says(written, document):
    read = Counter()
    for dimension in document.modelspace().query("DIMENSION"):
        factor = document.dimstyles.get(dimension.dxf.dimstyle).dxf.dimlfac
        measured = f"{round(dimension.get_measurement() * factor, 1):g}"
        [shown] = (entity.dxf.text for entity in dimension.get_geometry_block().query("TEXT"))
        assert shown == dimension.dxf.text.replace("<>", measured)
        assert shown.split()[-1] == measured
        read[shown] += 1
    assert read == Counter(item.label.text for item in written[0].items if isinstance(item, Dimension))
    assert read["410"] and read["30"]


def test_both_files_carry_every_text(written, document):
    sheet, folder = written
    in_dxf = Counter(entity.dxf.text for entity in document.modelspace().query("TEXT"))
    assert in_dxf == Counter(item.text for item in sheet.items if isinstance(item, Text))
    in_pdf = "".join(pypdfium2.PdfDocument(folder / "drawings.pdf")[0].get_textpage().get_text_range().split())
    wanted = "".join("".join(item.text.split()) for item in plain(sheet.items) if isinstance(item, Text))
    assert Counter(in_pdf) == Counter(wanted)
    assert {"Ø", "³", "à"} <= set(in_pdf)


def test_the_pdf_is_vector_and_prints_at_true_scale(written):
    page = pypdfium2.PdfDocument(written[1] / "drawings.pdf")[0]
    assert np.array(page.get_size()) * 25.4 / 72 == pytest.approx((420, 297), abs=0.01)
    assert not list(page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
    pixels = page.render(scale=5 * 72**-1 * 25.4, rev_byteorder=True).to_numpy().astype(int)
    bars = (pixels[..., 0] > pixels[..., 2] + 60).sum(axis=1)
    # At 5 pixels to the mm, the straight of a through bar, 9.62 m at 1:50, is 962 pixels.
    assert bars.max() == pytest.approx(962, abs=12)


def test_capitals_print_2_mm_high(written):
    text = pypdfium2.PdfDocument(written[1] / "drawings.pdf")[0].get_textpage()
    index, _ = text.search("Formato", match_case=True).get_next()
    _, bottom, _, top = text.get_charbox(index)
    assert (top - bottom) * 25.4 / 72 == pytest.approx(2.0, abs=0.02)


def test_another_process_writes_the_same_bytes(written, tmp_path):
    code = "import sys, pathlib; from sheets.test_files import write; write(pathlib.Path(sys.argv[1]))"
    environment = os.environ | {"PYTHONHASHSEED": "7", "PYTHONPATH": os.pathsep.join(sys.path)}
    subprocess.run([sys.executable, "-c", code, str(tmp_path)], check=True, env=environment)
    for name in ("drawings.pdf", f"drawings/{written[0].name}.dxf"):
        assert (tmp_path / name).read_bytes() == (written[1] / name).read_bytes()


@needs_auditor
def test_the_independent_audit_holds(written):
    assert_audited(written[1], "--only", "dxf")


def test_every_handle_is_its_own_and_below_the_next_free_one(written):
    sheet, folder = written
    lines = (folder / "drawings" / f"{sheet.name}.dxf").read_text(encoding="utf-8").split("\n")
    tags = zip(lines[::2], lines[1::2], strict=False)
    seed, *handles = (int(value, 16) for code, value in tags if int(code) in (5, 105))
    assert len(set(handles)) == len(handles) > 1000 and max(handles) < seed


@pytest.mark.skipif(not shutil.which("librecad"), reason="LibreCAD is not installed")
def test_librecad_prints_what_our_pdf_shows(written, tmp_path):
    sheet, folder = written
    shutil.copy(folder / "drawings" / f"{sheet.name}.dxf", tmp_path / "sheet.dxf")
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)}
    command = ["librecad", "dxf2pdf", "-a", "-p", "420x297", "sheet.dxf"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True, timeout=120)
    pages = (pypdfium2.PdfDocument(path)[0] for path in (tmp_path / "sheet.pdf", folder / "drawings.pdf"))
    theirs, ours = (
        page.render(scale=1680 / page.get_width()).to_numpy()[:1180, :1678].min(axis=2) < 190 for page in pages
    )
    # Its letters and its dashes are its own, so ink may lie 1.5 mm off.
    for one, other in ((theirs, ours), (ours, theirs)):
        assert (one & binary_dilation(other, iterations=6)).sum() > 0.98 * one.sum() > 20_000
