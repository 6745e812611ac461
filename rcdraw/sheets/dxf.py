"""The DXF back end: one sheet to a file, all in model space, enlarged so that its main views are at full size.

ezdxf makes the header, the tables and the objects. The entities, of which a large set has hundreds of thousands, are
written straight into its text by `entities`, which is some twenty times as fast.
"""

import io
import pathlib
import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from rcdraw.sheets.entities import BOLD_STYLE, DOT, TEXT_STYLE, Entities, dimension_style
from rcdraw.sheets.primitives import OVERSHOOT, TEXT_GAP, TICK, Dimension, Point
from rcdraw.sheets.sheet import Picture, Sheet
from rcdraw.sheets.style import SMALL, TINTS, Pen

MILLIMETRES = 4


def write_dxf(sheets: Sequence[Sheet], folder: pathlib.Path) -> None:
    """One file for each sheet, named after it."""
    folder = pathlib.Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    for sheet in sheets:
        scales = {item.scale for view, _ in sheet.views for item in view.items if isinstance(item, Dimension)}
        blank = _blank(sheet.scale, sheet.size, frozenset(scales), tuple(sheet.pens.items()), sheet.logo)
        (folder / f"{sheet.name}.dxf").write_bytes(blank.filled(sheet).encode())
    for logo in {sheet.logo for sheet in sheets if sheet.logo}:
        shutil.copyfile(logo.path, folder / _file_name(logo))


@lru_cache(maxsize=16)
def _blank(
    scale: float, size: Point, scales: frozenset[float], pens: tuple[tuple[str, Pen], ...], logo: Picture | None
) -> "_Blank":
    with _without_timestamps():
        return _Blank(scale, size, sorted({scale, *scales}), dict(pens), logo)


def _file_name(logo: Picture) -> str:
    return f"logo{logo.path.suffix.lower()}"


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


class _Blank:
    """A file that lacks only what is drawn."""

    def __init__(
        self, scale: float, size: Point, scales: Sequence[float], pens: Mapping[str, Pen], logo: Picture | None
    ) -> None:
        from ezdxf.filemanagement import new

        self.scale = scale
        self.document: Any = new("R2013", units=MILLIMETRES)
        self.document.styles.add(TEXT_STYLE, font="arial.ttf")
        self.document.styles.add(BOLD_STYLE, font="arialbd.ttf")
        dot = self.document.blocks.new(DOT).add_hatch(color=0, dxfattribs={"layer": "0"})
        dot.paths.add_polyline_path([(-1, 0, 1), (1, 0, 1)])
        self.layers = self._add_layers(pens)
        for each in scales:
            self._add_dimension_style(each)
        self._set_header(size)
        if logo:
            self._add_logo(logo)
        # Left to itself, ezdxf declares these in the order of a set, which changes from one process to the next.
        for kind in sorted(self.document.entitydb.dxf_types_in_use()):
            self.document.classes.add_class(kind)
        stream = io.StringIO()
        self.document.write(stream)
        self.text = stream.getvalue()

    def filled(self, sheet: Sheet) -> str:
        document, text = self.document, self.text
        owners = document.modelspace().layout_key, document.block_records.head.dxf.handle
        entities = Entities(self.scale, self.layers, int(document.header["$HANDSEED"], 16), *owners)
        for view, shift in sheet.views:
            entities.add(view.items, shift)
        text = re.sub(r"(\$HANDSEED\n\s*5\n)\w+", rf"\g<1>{entities.next_handle()}", text, count=1)
        count = len(document.block_records) + len(entities.records)
        text = re.sub(r"(?s)(TABLE\n  2\nBLOCK_RECORD\n.*?\n 70\n)\d+", rf"\g<1>{count}", text, count=1)
        pieces, done = [], 0
        for start, end, new in (
            ("TABLE\n  2\nBLOCK_RECORD\n", "  0\nENDTAB\n", entities.records),
            ("SECTION\n  2\nBLOCKS\n", "  0\nENDSEC\n", entities.blocks),
            # CAD programs draw in the order of the file, so the tints go first.
            ("SECTION\n  2\nENTITIES\n", "  0\nENDSEC\n", entities.tints + entities.others),
        ):
            reached = text.index(end, text.index(start))
            pieces += [text[done:reached], *new]
            done = reached
        return "".join([*pieces, text[done:]])

    def _add_layers(self, pens: Mapping[str, Pen]) -> dict[str, str]:
        """The tags that give an entity each pen. One that shares its layer with another pen carries its own looks."""
        document, tags = self.document, {}
        for name, pen in pens.items():
            if pen.linetype not in document.linetypes:
                pattern = [-length if index % 2 else length for index, length in enumerate(pen.dashes)]
                document.linetypes.add(pen.linetype, [sum(pen.dashes), *pattern])
            tags[name], weight = f"8\n{pen.layer}\n", round(pen.width * 100)
            if pen.layer in document.layers:
                tags[name] += f"6\n{pen.linetype}\n62\n{pen.colour}\n370\n{weight}\n"
            else:
                document.layers.add(pen.layer, color=pen.colour, linetype=pen.linetype, lineweight=weight)
            if name in TINTS:
                # A monochrome plot style turns every indexed colour black, but leaves a true colour as it is.
                tags[name] += f"420\n{int(pen.ink[1:], 16)}\n"
        return tags

    def _set_header(self, size: Point) -> None:
        document, (width, height) = self.document, (side * self.scale for side in size)
        document.header["$LTSCALE"] = self.scale
        document.header["$LWDISPLAY"] = 1
        document.header["$MEASUREMENT"] = 1
        # LibreCAD draws every dimension in the style of the header.
        document.dimstyles.get(dimension_style(self.scale)).copy_to_header(document)
        space = document.modelspace()
        space.reset_extents((0, 0, 0), (width, height, 0))
        space.reset_limits((0, 0), (width, height))
        document.header["$EXTMIN"], document.header["$EXTMAX"] = (0, 0, 0), (width, height, 0)
        document.set_modelspace_vport(height * 1.05, center=(width / 2, height / 2))

    def _add_dimension_style(self, scale: float) -> None:
        """The style that reads true cm in a view of that scale."""
        sizes = {"dimtxt": SMALL, "dimtsz": TICK, "dimasz": TICK, "dimexe": OVERSHOOT, "dimgap": TEXT_GAP}
        figures = {"dimlfac": scale / self.scale / 10, "dimdec": 1, "dimzin": 8, "dimdsep": ord(".")}
        placing = {"dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtix": 1, "dimtofl": 1, "dimtmove": 2}
        others = {"dimscale": self.scale, "dimtxsty": TEXT_STYLE, "dimexo": 0, "dimdle": 0}
        self.document.dimstyles.new(dimension_style(scale), dxfattribs=sizes | figures | placing | others)

    def _add_logo(self, logo: Picture) -> None:
        """A DXF cannot hold a picture, only name it."""
        definition, box = self.document.add_image_def(_file_name(logo), logo.pixels), logo.box
        corner, size = (
            (box.left * self.scale, box.bottom * self.scale),
            (box.width * self.scale, box.height * self.scale),
        )
        self.document.modelspace().add_image(definition, corner, size)
