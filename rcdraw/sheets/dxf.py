"""The DXF back end: one sheet to a file, all in model space, enlarged so that its main views are at full size."""

import pathlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rcdraw.sheets.primitives import OVERSHOOT, TEXT_GAP, TICK, Circle, Dimension, Item, Path, Point, Sheet, Text, plain
from rcdraw.sheets.style import SMALL, Pen

MILLIMETRES = 4
TEXT_STYLE, BOLD_STYLE = "RC-TEXT", "RC-BOLD"
ALIGNMENTS = {"left": 0, "centre": 1, "right": 2}
FIT = 5
PROSE = 20
"""A text of more letters than this is a sentence, not a label."""
OWN_BLOCK, MOVED_TEXT = 32, 128
"""Flags of a DIMENSION."""


def write_dxf(sheets: Sequence[Sheet], folder: pathlib.Path) -> None:
    """One file for each sheet, named after it."""
    folder = pathlib.Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    with _without_timestamps():
        for sheet in sheets:
            _Writer(sheet).save(folder / f"{sheet.name}.dxf")


@contextmanager
def _without_timestamps() -> Iterator[None]:
    """So that the same sheet gives the same bytes."""
    from ezdxf._options import options

    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


class _Writer:
    def __init__(self, sheet: Sheet) -> None:
        from ezdxf.filemanagement import new

        self.sheet, self.scale = sheet, sheet.scale
        self.document: Any = new("R2013", units=MILLIMETRES)
        self.document.styles.add(TEXT_STYLE, font="arial.ttf")
        self.document.styles.add(BOLD_STYLE, font="arialbd.ttf")
        for pen in sheet.pens.values():
            self._add_layer(pen)
        self._set_header()

    def save(self, path: pathlib.Path) -> None:
        space = self.document.modelspace()
        # CAD programs draw in the order of the file, so the tints go first.
        for item in sorted(self.sheet.items, key=lambda item: item.pen != "shade"):
            self._add(space, item)
        # Left to itself, ezdxf declares these in the order of a set, which changes from one process to the next.
        for kind in sorted(self.document.entitydb.dxf_types_in_use()):
            self.document.classes.add_class(kind)
        self.document.saveas(path)

    def _add_layer(self, pen: Pen) -> None:
        if pen.layer in self.document.layers:
            return
        if pen.linetype not in self.document.linetypes:
            pattern = [-length if index % 2 else length for index, length in enumerate(pen.dashes)]
            self.document.linetypes.add(pen.linetype, [sum(pen.dashes), *pattern])
        self.document.layers.add(pen.layer, color=pen.colour, linetype=pen.linetype, lineweight=round(pen.width * 100))

    def _set_header(self) -> None:
        document, (width, height) = self.document, self._at(self.sheet.size)
        document.header["$LTSCALE"] = self.scale
        document.header["$LWDISPLAY"] = 1
        document.header["$MEASUREMENT"] = 1
        # LibreCAD draws every dimension in the style of the header.
        document.dimstyles.get(self._dimension_style(self.scale)).copy_to_header(document)
        space = document.modelspace()
        space.reset_extents((0, 0, 0), (width, height, 0))
        space.reset_limits((0, 0), (width, height))
        document.header["$EXTMIN"], document.header["$EXTMAX"] = (0, 0, 0), (width, height, 0)
        document.set_modelspace_vport(height * 1.05, center=(width / 2, height / 2))

    def _dimension_style(self, scale: float) -> str:
        """The style that reads true cm in a view of that scale."""
        name = f"RC-1-{scale:g}"
        if name not in self.document.dimstyles:
            sizes = {"dimtxt": SMALL, "dimtsz": TICK, "dimasz": TICK, "dimexe": OVERSHOOT, "dimgap": TEXT_GAP}
            figures = {"dimlfac": scale / self.scale / 10, "dimdec": 1, "dimzin": 8, "dimdsep": ord(".")}
            placing = {"dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtix": 1, "dimtofl": 1, "dimtmove": 2}
            others = {"dimscale": self.scale, "dimtxsty": TEXT_STYLE, "dimexo": 0, "dimdle": 0}
            self.document.dimstyles.new(name, dxfattribs=sizes | figures | placing | others)
        return name

    def _at(self, point: Point) -> Point:
        return round(point[0] * self.scale, 3), round(point[1] * self.scale, 3)

    def _add(self, space: Any, item: Item) -> None:
        layer = {"layer": self.sheet.pens[item.pen].layer}
        if isinstance(item, Path):
            self._add_path(space, item, layer)
        elif isinstance(item, Circle):
            self._add_circle(space, item, layer)
        elif isinstance(item, Text):
            self._add_text(space, item, layer)
        else:
            self._add_dimension(space, item, layer)

    def _add_path(self, space: Any, path: Path, layer: dict[str, Any]) -> None:
        points = [self._at(point) for point in path.points]
        if path.filled:
            _fill(space, layer).add_polyline_path(points)
        elif len(points) == 2:
            space.add_line(*points, dxfattribs=layer)
        else:
            space.add_lwpolyline(points, format="xy", close=path.closed, dxfattribs=layer)

    def _add_circle(self, space: Any, circle: Circle, layer: dict[str, Any]) -> None:
        (x, y), radius = self._at(circle.centre), round(circle.radius * self.scale, 3)
        if circle.filled:
            _fill(space, layer).add_polyline_path([(x - radius, y, 1), (x + radius, y, 1)])
        else:
            space.add_circle((x, y), radius, dxfattribs=layer)

    def _add_text(self, space: Any, text: Text, layer: dict[str, Any]) -> None:
        at = self._at(text.baseline)
        attributes = {
            "insert": at,
            "align_point": at,
            "halign": ALIGNMENTS[text.align],
            "height": text.height * self.scale,
            "rotation": 90 if text.vertical else 0,
            "style": BOLD_STYLE if text.bold else TEXT_STYLE,
        }
        if text.align == "left" and len(text.text) > PROSE and not text.vertical:
            # Held between two points, so that a program with a wider font keeps it inside its box.
            attributes |= {"halign": FIT, "align_point": self._at((text.box.right, text.baseline[1]))}
        space.add_text(text.text, dxfattribs=attributes | layer)

    def _add_dimension(self, space: Any, dimension: Dimension, layer: dict[str, Any]) -> None:
        """A DIMENSION whose stored picture is the very one that the PDF shows."""
        picture, label = self.document.blocks.new_anonymous_block("D"), dimension.label
        for part in plain([dimension]):
            self._add(picture, part)
        # A program that ignores named styles would misread a view of another scale, so there the figure is spelt out.
        text = dimension.pattern.format("<>") if dimension.scale == self.scale else label.text
        attributes = {
            "geometry": picture.name,
            "dimstyle": self._dimension_style(dimension.scale),
            "dimtype": OWN_BLOCK | MOVED_TEXT,
            "defpoint": self._at(dimension.feet[1]),
            "defpoint2": self._at(dimension.start),
            "defpoint3": self._at(dimension.end),
            "text_midpoint": self._at(label.at),
            "angle": 90 if dimension.vertical else 0,
            "text": text,
        }
        space.new_entity("DIMENSION", attributes | layer)


def _fill(space: Any, layer: dict[str, Any]) -> Any:
    """The boundary, still empty, of a solid hatch in the colour of its layer."""
    return space.add_hatch(color=256, dxfattribs=layer).paths
