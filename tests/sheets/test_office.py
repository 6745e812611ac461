"""An office's title block, logo, layers and labels, from the project file to the sheets."""

from dataclasses import replace

import ezdxf
import pypdfium2
import pytest
from PIL import Image

from places import TEMPLATES
from rcdraw.project import load
from rcdraw.sheets import compose, office
from rcdraw.sheets.dxf import write_dxf
from rcdraw.sheets.pdf import write_pdf
from rcdraw.sheets.primitives import Box, Text, plain
from rcdraw_design.errors import InputError
from sheets import cages
from sheets.rules import faults

OFFICE = {
    "paper": "A3",
    "title_block.client": "Rossi & 100%% ^ C.",
    "title_block.template": "block.dxf",
    "title_block.logo": "logo.png",
    "title_block.fields": {"Job": "26-117"},
    "drawings.prefix": "STR-",
    "drawings.layers": {"rc-bars": "FERRI", "RC-LINKS": "FERRI"},
    "drawings.labels": {"zone": "{count} st. Ø{diameter}/{spacing}"},
}


def title_block(path, size=(190, 60), unit=1.0, units=4, title="{title}"):
    """Two rows of three cells, drawn far from the origin, with every kind of text."""
    document, (wide, high) = ezdxf.new(units=units), size
    space = document.modelspace()

    def at(x, y):
        return (500 + x) * unit, (y - 70) * unit

    space.add_lwpolyline(
        [at(0, 0), at(wide, 0), at(wide, high), at(0, high)], close=True, dxfattribs={"lineweight": 50}
    )
    for start, end in (((0, 25), (wide, 25)), ((45, 0), (45, high)), ((140, 0), (140, high))):
        space.add_line(at(*start), at(*end))
    space.add_text("Studio Bianchi", height=2.5 * unit).set_placement(at(48, 20))
    space.add_text("{client}", height=3 * unit).set_placement(at(48, 10))
    space.add_text("{logo}", height=2.5 * unit).set_placement(at(10, 40))
    space.add_mtext(title, dxfattribs={"char_height": 3.5 * unit, "insert": at(48, 55)})
    space.add_attdef("SHEET", at(143, 40), dxfattribs={"height": 5 * unit})
    block = document.blocks.new("JOB")
    block.add_text("Job {job} rev. {revision}", height=2.5 * unit)
    block.add_hatch().paths.add_polyline_path([(0, -8 * unit), (4 * unit, -8 * unit), (0, -4 * unit)])
    space.add_blockref("JOB", at(143, 14))
    document.saveas(path)


def presentation(folder, changes=(), **block):
    title_block(folder / "block.dxf", **block)
    Image.new("RGB", (200, 100), (0, 160, 0)).save(folder / "logo.png")
    (folder / "p.toml").write_bytes((TEMPLATES / "beam.toml").read_bytes())
    return load(folder / "p.toml", OFFICE | dict(changes)).presentation


def drawn(looks):
    design = cages.designed(cages.structure([cages.column("A1", (0, 0))]))
    return compose(replace(design, project=replace(design.project, presentation=looks)))


def test_the_office_style_reaches_both_kinds_of_file(tmp_path):
    sheets = drawn(presentation(tmp_path))
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    write_dxf(sheets[-1:], tmp_path / "out")
    write_pdf(sheets[-1:], tmp_path / "out.pdf")
    document, number = ezdxf.readfile(tmp_path / "out" / f"{sheets[-1].name}.dxf"), f"STR-{len(sheets):02}"
    report, space = document.audit(), document.modelspace()
    assert (report.errors, report.fixes) == ([], [])
    texts = {text.plain_text() for text in space.query("TEXT")}
    assert {"Studio Bianchi", number, "Job 26-117 rev. A", "6 st. Ø8/10"} <= texts and "Committente" not in texts
    assert {entity.dxf.lineweight for entity in space.query("*[layer=='FERRI']")} == {-1, 25}
    assert "RC-BARS" not in document.layers
    [image] = space.query("IMAGE")
    assert (tmp_path / "out" / image.image_def.dxf.filename).read_bytes() == (tmp_path / "logo.png").read_bytes()
    page = pypdfium2.PdfDocument(tmp_path / "out.pdf")[0]
    assert "Rossi & 100%% ^ C." in page.get_textpage().get_text_range()
    [picture] = page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
    left, bottom, right, top = (side * 25.4 / 72 for side in picture.get_bounds())
    # The block's corner is at (410 - 190, 10), and the logo's cell is 45 wide from 25 to 60 up.
    assert 220 < left < right < 265 and 35 < bottom < top < 70 and (right - left) == pytest.approx(2 * (top - bottom))


@pytest.mark.parametrize(
    ("paper", "block"),
    [("A3", {"unit": 0.001, "units": 6}), ("A3", {"units": 6}), ("A1", {"size": (180, 277)})],
    ids=["in metres", "in mm but said to be in metres", "a whole A4 panel"],
)
def test_a_title_block_keeps_its_size_and_its_corner(paper, block, tmp_path):
    sheet = drawn(presentation(tmp_path, {"paper": paper}, **block))[0]
    [studio] = (item for item in plain(sheet.items) if isinstance(item, Text) and item.text == "Studio Bianchi")
    assert studio.baseline == pytest.approx((sheet.size[0] - 10 - block.get("size", [190])[0] + 48, 30))
    assert faults(sheet) == []


def test_our_own_title_block_makes_room_for_a_logo(tmp_path):
    sheet = drawn(presentation(tmp_path, {"title_block.template": "", "title_block.fields": {}}))[0]
    assert faults(sheet) == [] and sheet.logo.box.width == pytest.approx(32.4)
    assert not any(item.box.overlaps(sheet.logo.box) for item in sheet.items if isinstance(item, Text))


@pytest.mark.parametrize(
    ("changes", "block", "expected"),
    [
        ({"title_block.template": "blok.dxf"}, {}, "no such file. Did you mean block.dxf?"),
        ({"title_block.template": "logo.png"}, {}, "not a DXF"),
        ({"title_block.logo": "block.dxf"}, {}, "Save the logo as PNG or JPEG"),
        ({}, {"title": "{titel}"}, "has {titel}, which is not known. Did you mean title?"),
        ({}, {"title": "{project}"}, "lacks {title}"),
        ({}, {"unit": 100}, "19000 units wide"),
        ({}, {"size": (300, 277)}, "leaves too little of an A3 sheet"),
        ({"title_block.fields": {"job": "1", "spare": "2"}}, {}, "has no {spare}"),
        ({"title_block.fields": {"job": "1", "sheet": "2"}}, {}, "sheet is a field of every title block"),
        ({"drawings.layers": {"RC-BAR": "F"}}, {}, "Did you mean RC-BARS?"),
        ({"drawings.layers": {"RC-BARS": "Ø8/10"}}, {}, "cannot be the name of a layer"),
        ({"drawings.labels": {"zone": "Ø{diameter}/{spacing}"}}, {}, "must hold {count}, {diameter}, {spacing}"),
        ({"drawings.labels": {"lap": "{length} {"}}, {}, "no other braces"),
        ({"drawings.prefix": "A/B"}, {}, "cannot begin the name of a file"),
    ],
)
def test_a_fault_in_the_office_style_is_named_with_its_cure(changes, block, expected, tmp_path):
    with pytest.raises(InputError) as error:
        presentation(tmp_path, changes, **block)
    assert expected in str(error.value) and "p.toml" in str(error.value)


def test_an_upright_field_stays_within_its_cell(tmp_path):
    look = presentation(tmp_path, {"title_block.site": "Via Roma " * 40})
    document = ezdxf.readfile(tmp_path / "block.dxf")
    document.modelspace().add_text("{site}", height=2.5, rotation=90).set_placement((510, -68))
    document.saveas(tmp_path / "block.dxf")
    sheet = drawn(look)[0]
    rows = [item for item in sheet.items if isinstance(item, Text) and "Roma" in item.text]
    # The cell is 45 wide and 25 high, in the corner of the block at (220, 10).
    assert len(rows) > 1 and all(row.vertical and Box(220, 10, 265, 35).holds(row.box) for row in rows)


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_a_title_block_saved_by_an_editor(encoding, end, tmp_path):
    title_block(path := tmp_path / "block.dxf", title="Città {title}")
    clean = office.read_template(path)
    path.write_text(path.read_text(encoding="utf-8"), encoding=encoding, newline=end)
    assert office.read_template(path).slots == clean.slots


@pytest.mark.parametrize(
    ("spoil", "expected"),
    [
        (lambda document: document.blocks["JOB"].add_blockref("JOB", (0, 0)), "not a DXF that can be read"),
        (lambda document: document.modelspace().add_line((0, 0), (float("nan"), 0)), "not a DXF that can be read"),
        (lambda document: [document.modelspace().add_blockref("JOB", (600, -50)) for _ in range(50)], "limit of 100"),
    ],
    ids=["a block in itself", "no number", "too much"],
)
def test_a_title_block_that_cannot_be_drawn(spoil, expected, tmp_path, monkeypatch):
    monkeypatch.setattr(office, "MOST_TITLE_ITEMS", 100 if "limit" in expected else 20_000)
    title_block(path := tmp_path / "block.dxf")
    spoil(document := ezdxf.readfile(path))
    document.save()
    with pytest.raises(InputError, match=expected):
        office.read_template(path)


def test_a_small_file_of_a_huge_logo_is_not_unpacked(tmp_path):
    Image.new("1", (6000, 5000)).save(tmp_path / "logo.png")
    with pytest.raises(InputError, match="Make the logo smaller"):
        office.logo_pixels(tmp_path / "logo.png")
