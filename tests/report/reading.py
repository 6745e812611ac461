"""Reads a report back as a reviewer would: from its printed text alone."""

import math
import re
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import numpy as np
import pypdfium2

import rcdraw
from rcdraw.report import write_report

HERE = Path(__file__).parent
DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
NUMBER = r"\d+(?:\.\d+)?(?:·10[⁰¹²³⁴-⁹]+)?"
SUM = re.compile(
    rf"= ((?:min|max|abs|[\d\s.·/+−();²³⁰¹⁴-⁹√π^|])+?) = (−?{NUMBER})(?![\d.·])( kNm| kN| mm²/m\b)?( [≤>] 1\b)?"
)
UNITS = {" kN": 1e3, " kNm": 1e6, " mm²/m": 1e-3}
NAMES = {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt, "pi": math.pi}


@cache
def designed(name):
    return rcdraw.design(HERE / f"{name}.toml")


def shown(design, name=None, **options):
    """The same design with other choices of presentation."""
    presentation = replace(design.project.presentation, **options)
    return replace(design, project=replace(design.project, presentation=presentation, name=name or design.project.name))


@dataclass
class Report:
    path: Path

    @classmethod
    def of(cls, design, folder):
        write_report(design, folder / "report.pdf")
        return cls(folder / "report.pdf")

    @cached_property
    def document(self):
        return pypdfium2.PdfDocument(self.path)

    @cached_property
    def pages(self):
        return [" ".join(page.get_textpage().get_text_range().replace("\ufffe", "-").split()) for page in self.document]

    @property
    def text(self):
        return " ".join(self.pages)

    @property
    def bookmarks(self):
        return [(mark.get_title(), mark.get_dest().get_index()) for mark in self.document.get_toc()]

    def text_boxes(self, index):
        """Left, bottom, right and top of each piece of text, in mm."""
        pieces = self.document[index].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT])
        return np.array([piece.get_bounds() for piece in pieces]) * 25.4 / 72


def value_of(text):
    digits, _, power = text.replace("−", "-").partition("·10")
    return float(digits) * 10 ** int(power.translate(DIGITS) or 0)


def recomputed(text):
    """For each printed sum: its text, its value on a calculator, the printed result, and what rounding can explain."""
    for match in SUM.finditer(text):
        written, result, unit, is_ratio = match.groups()
        if not re.search(r"[·/+−(]", re.sub(NUMBER, "", written).lstrip("−")):
            continue
        keyed = re.sub(r"(?<![\d.])10([⁴-⁹]|¹.)", lambda power: "1" + "0" * int(power[1].translate(DIGITS)), written)
        keyed = re.sub(r"\|([^|]*)\|", r"abs(\1)", keyed)
        literals = [float(literal) for literal in re.findall(r"[0-9.]+", keyed)]
        source = re.sub(r"[0-9.]+", "{!r}", keyed)
        for sign, python in zip("·−²³^√π;", ("*", "-", "**2", "**3", "**", "sqrt", "pi", ","), strict=True):
            source = source.replace(sign, python)
        value = eval(source.format(*literals), NAMES)
        nudged = ([v * (1 + 5e-4 * (i == j)) for j, v in enumerate(literals)] for i in range(len(literals)))
        slack = sum(abs(eval(source.format(*values), NAMES) - value) for values in nudged)
        printed = value_of(result) * UNITS.get(unit, 1.0)
        yield match[0], value, printed, slack + (0.0101 if is_ratio else 5e-4 * abs(printed) + 1e-9)


def touching(boxes, slack=0.25):
    """How many pairs of texts overlap by more than the overhang of a letter beside its subscript."""
    low, high = np.maximum(boxes[:, None, :2], boxes[:, :2]), np.minimum(boxes[:, None, 2:], boxes[:, 2:])
    return int(np.triu((high - low > slack).all(axis=-1), 1).sum())
