import math
import re

import pytest

from cage.bars import SHAPES, bent, hoop
from rcdraw.cage.shape import Shape
from rcdraw.writers.bvbs import checksum, record, write_bvbs
from writers.designs import small_design

TWO_MANDRELS = Shape(12, (100, 400, 400), (135, 90), (48, 800))


def geometry(shape):
    return re.search(r"@G(.*)C\d+@$", record(shape, 1, 1, "", "B450C"))[1]


def test_checksums_of_the_guideline():
    assert checksum("abcde@C") == 78
    assert checksum("BF2D@HjTestPDF@r417@ia@p1@l1000@n10@e0.888@d12@gB500A@s48@v@Gl400@w90@l600@w0@C") == 72


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        (SHAPES["straight"], "l4000@w0@"),
        (bent(12, (364, 564), (-90,)), "l400@w90@l600@w0@"),
        (bent(12, (64, 528, 64), (180, 180)), "l100@w180@l600@w180@l100@w0@"),
        (hoop(250, 450), "l104@w135@l250@w90@l450@w90@l250@w90@l450@w135@l104@w0@"),
        (SHAPES["crank"], "l2504@w5.71@l208@w-5.71@l904@w0@"),
        (TWO_MANDRELS, "l136@w135@l436@w0@r400@w90@w0@l400@w0@"),
        (Shape(8, (0, 0), (420,), (400,), closed=True), "r200@w420@w0@"),
    ],
)
def test_geometry(shape, expected):
    assert geometry(shape) == expected


@pytest.mark.parametrize("shape", [*SHAPES.values(), TWO_MANDRELS], ids=[*SHAPES, "two mandrels"])
def test_a_machine_would_work_out_our_cut_length(shape):
    d, radius = shape.diameter, int(re.search(r"@s(\d+)@", record(shape, 1, 1, "", ""))[1]) / 2
    length = 0
    for kind, size, degrees in re.findall(r"([lr])(\d+)@w([-\d.]+)@", geometry(shape)):
        angle = math.radians(abs(float(degrees)))
        if kind == "r":
            length += (int(size) + d / 2) * angle
        else:
            length += int(size) - 2 * (radius + d) * math.tan(min(angle, math.pi / 2) / 2) + (radius + d / 2) * angle
    assert length == pytest.approx(shape.length, abs=1)


def test_one_ascii_record_for_each_mark(tmp_path):
    write_bvbs(small_design(name="Città @Gl1@\r\nØ 日本"), tmp_path / "bars.abs")
    *lines, end = (tmp_path / "bars.abs").read_bytes().decode("ascii").split("\r\n")
    assert (len(lines), end) == (7, "")
    assert lines[2].startswith("BF2D@HjCitta Gl1 D RiBen@r1@iA@p3@l1500@n2@e2.368@d16@gB450C@s64@v@Gl1500@w0@C")
    for line in lines:
        text, digits = re.fullmatch(r"(.*@C)(\d\d)@", line).groups()
        assert (sum(text.encode()) + int(digits)) % 32 == 0
