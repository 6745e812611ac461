"""Items as the text of DXF entities, in the form of AutoCAD 2013."""

import re
from collections.abc import Iterable, Mapping
from itertools import count

from rcdraw.sheets.fonts import lacking
from rcdraw.sheets.primitives import Circle, Dimension, Item, Path, Point, Text
from rcdraw.sheets.style import TINTS
from rcdraw.text.plaintext import printable

TEXT_STYLE, BOLD_STYLE, DOT = "RC-TEXT", "RC-BOLD", "RC-DOT"
ALIGNMENTS = {"left": 0, "centre": 1, "right": 2}
FIT = 5
PROSE = 20
"""A text of more letters than this is a sentence, not a label."""
OWN_BLOCK, MOVED_TEXT = 32, 128
"""Flags of a DIMENSION."""
_CODE = re.compile(r"(?<=%)(?=%)|(?<=\\)(?=.)|(?<=<)(?=>)")
"""Within `%%c`, `\\U+00D8`, `\\P` and `<>`."""
_PARTING = "\u200c"
"""Has no width. AutoCAD's own escapes for these codes are misread by other programs, and this by none."""
_SOLID = (
    "100\nAcDbHatch\n10\n0\n20\n0\n30\n0\n210\n0\n220\n0\n230\n1\n2\nSOLID\n70\n1\n71\n0\n91\n1\n92\n3\n72\n0\n73\n1\n"
)


def dimension_style(scale: float) -> str:
    return f"RC-1-{scale:g}"


class Entities:
    """What one sheet adds to each part of a file. `space` and `table` are the handles that own entities and blocks."""

    def __init__(self, scale: float, layers: Mapping[str, str], first_handle: int, space: str, table: str) -> None:
        self.scale, self.layers, self.space, self.table = scale, layers, space, table
        self.tints: list[str] = []
        self.others: list[str] = []
        self.blocks: list[str] = []
        self.records: list[str] = []
        self._handles = count(first_handle)
        self._dx = self._dy = 0.0

    def next_handle(self) -> str:
        return f"{next(self._handles):X}"

    def add(self, items: Iterable[Item], shift: Point) -> None:
        self._dx, self._dy = shift
        for item in items:
            (self.tints if item.pen in TINTS else self.others).append(self._entity(item, self.space))

    def _entity(self, item: Item, owner: str) -> str:
        if isinstance(item, Path):
            kind, body = self._path(item)
        elif isinstance(item, Text):
            kind, body = "TEXT", self._text(item)
        elif isinstance(item, Circle):
            kind, body = self._circle(item)
        else:
            kind, body = "DIMENSION", self._dimension(item)
        return f"0\n{kind}\n5\n{next(self._handles):X}\n330\n{owner}\n100\nAcDbEntity\n{self.layers[item.pen]}{body}"

    def _at(self, point: Point, digit: str = "0") -> str:
        return (
            f"1{digit}\n{(point[0] + self._dx) * self.scale:.2f}\n2{digit}\n{(point[1] + self._dy) * self.scale:.2f}\n"
        )

    def _path(self, path: Path) -> tuple[str, str]:
        points = path.points
        if len(points) == 2:
            return "LINE", f"100\nAcDbLine\n{self._at(points[0])}{self._at(points[1], '1')}"
        corners = "".join(map(self._at, points))
        if path.filled:
            return "HATCH", f"{_SOLID}93\n{len(points)}\n{corners}97\n0\n75\n1\n76\n1\n98\n0\n"
        return "LWPOLYLINE", f"100\nAcDbPolyline\n90\n{len(points)}\n70\n{path.closed:d}\n{corners}"

    def _circle(self, circle: Circle) -> tuple[str, str]:
        centre, radius = self._at(circle.centre), f"{circle.radius * self.scale:.2f}"
        if circle.filled:
            return "INSERT", f"100\nAcDbBlockReference\n2\n{DOT}\n{centre}41\n{radius}\n42\n{radius}\n43\n{radius}\n"
        return "CIRCLE", f"100\nAcDbCircle\n{centre}40\n{radius}\n"

    def _text(self, text: Text) -> str:
        start = end = text.baseline
        align = ALIGNMENTS[text.align]
        if text.align == "left" and len(text.text) > PROSE and not text.vertical and not lacking(text.text):
            # Held between two points, so that a program with a wider font keeps it inside its box.
            align, end = FIT, (start[0] + text.width, start[1])
        turn, style = "50\n90\n" if text.vertical else "", BOLD_STYLE if text.bold else TEXT_STYLE
        return (
            f"100\nAcDbText\n{self._at(start)}40\n{text.height * self.scale:g}\n1\n{_literal(text.text)}\n{turn}"
            f"7\n{style}\n72\n{align}\n{self._at(end, '1')}100\nAcDbText\n"
        )

    def _dimension(self, dimension: Dimension) -> str:
        """Its stored picture is the very one that the PDF shows."""
        name, record, label = f"*D{len(self.records) + 1}", self.next_handle(), dimension.label
        self.records.append(
            f"0\nBLOCK_RECORD\n5\n{record}\n330\n{self.table}\n100\nAcDbSymbolTableRecord\n"
            f"100\nAcDbBlockTableRecord\n2\n{name}\n340\n0\n70\n0\n280\n1\n281\n0\n"
        )
        owned = f"330\n{record}\n100\nAcDbEntity\n8\n0\n100\nAcDbBlock"
        self.blocks += [
            f"0\nBLOCK\n5\n{self.next_handle()}\n{owned}Begin\n2\n{name}\n70\n1\n10\n0\n20\n0\n30\n0\n3\n{name}\n1\n\n",
            *[self._entity(stroke, record) for stroke in dimension.strokes],
            self._entity(label, record),
            f"0\nENDBLK\n5\n{self.next_handle()}\n{owned}End\n",
        ]
        # A program that ignores named styles would misread a view of another scale, so there the figure is spelt out.
        text = _formatted(dimension.pattern).format("<>") if dimension.scale == self.scale else _formatted(label.text)
        return (
            f"100\nAcDbDimension\n280\n0\n2\n{name}\n3\n{dimension_style(dimension.scale)}\n"
            f"{self._at(dimension.feet[1])}{self._at(label.at, '1')}70\n{OWN_BLOCK | MOVED_TEXT}\n71\n5\n"
            f"1\n{text}\n100\nAcDbAlignedDimension\n{self._at(dimension.start, '3')}"
            f"{self._at(dimension.end, '4')}50\n{90 * dimension.vertical}\n100\nAcDbRotatedDimension\n"
        )


def _literal(text: str) -> str:
    """On one line, and without what a CAD program would take for a code."""
    text = printable(text).replace("^", "^ ")
    return _CODE.sub(_PARTING, text) if "%%" in text or "\\" in text or "<>" in text else text


def _formatted(text: str) -> str:
    """The text of a dimension is read as that of an MTEXT."""
    return _literal(text).replace("\\", "\\\\")
