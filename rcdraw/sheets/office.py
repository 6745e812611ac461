"""An office's own title block, read from a DXF, and its logo."""

import codecs
import io
import pathlib
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Any

from rcdraw.reading.files import decode, read_bytes
from rcdraw.reading.limits import FARTHEST, MOST_LOGO_PIXELS, MOST_TITLE_ITEMS, OFFICE_MB
from rcdraw.sheets.primitives import Align, Box, Item, Path, Text, bounds, moved
from rcdraw_design.errors import InputError

PLACEHOLDER = re.compile(r"\{(\w+)\}")
MM_PER_UNIT = {1: 25.4, 5: 10.0, 6: 1000.0}
"""By `$INSUNITS`."""
WIDTHS = (50.0, 600.0)
"""Of a title block that is believable, in mm."""
HEAVY = 30
"""A lineweight from which a line is drawn as a border."""
_ALIGNS: tuple[Align, ...] = ("left", "centre", "right")


@dataclass(frozen=True)
class Slot:
    """A text with placeholders, and the room that it may take."""

    text: Text
    room: Box


@dataclass(frozen=True, eq=False)
class Template:
    """With its bottom left corner at the origin."""

    fixed: tuple[Item, ...]
    slots: tuple[Slot, ...]
    box: Box
    logo: Box | None

    @property
    def fields(self) -> set[str]:
        return {name.casefold() for slot in self.slots for name in PLACEHOLDER.findall(slot.text.text)}


def read_template(path: pathlib.Path) -> Template:
    items, units = _drawn(path)
    lines = [item for item in items if isinstance(item, Path)]
    if not lines:
        raise InputError(f"{path}: its model space has no lines. Draw the title block there, in mm, with its border.")
    extent = bounds(lines)
    # A new file often claims a unit that its author never thought about, so mm are tried first.
    factors = [f for f in (1.0, MM_PER_UNIT.get(units, 1.0)) if WIDTHS[0] <= f * extent.width <= WIDTHS[1]]
    if not factors:
        raise InputError(f"{path}: the title block is {extent.width:g} units wide. Draw it alone, at its size in mm.")
    items = [_scaled(item, factors[0]) for item in moved(items, -extent.left, -extent.bottom)]
    box = Box(0.0, 0.0, extent.width * factors[0], extent.height * factors[0])
    blanks = [item for item in items if isinstance(item, Text) and PLACEHOLDER.search(item.text)]
    if stray := [text.text for text in blanks if not box.holds(Box(*text.at, *text.at))]:
        raise InputError(f"{path}: {stray[0]} lies outside the border of the title block. Move it inside.")
    slots = [Slot(text, _room(text, items, box)) for text in blanks]
    logo = next((slot.room for slot in slots if slot.text.text.casefold() == "{logo}"), None)
    fixed = tuple(item for item in items if item not in blanks)
    return Template(fixed, tuple(slot for slot in slots if slot.text.text.casefold() != "{logo}"), box, logo)


def logo_pixels(path: pathlib.Path) -> tuple[int, int]:
    from PIL import Image

    data = read_bytes(path, OFFICE_MB)
    too_large = InputError(f"{path}: it has more than the limit of {MOST_LOGO_PIXELS} pixels. Make the logo smaller.")
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as image:
            if image.width * image.height > MOST_LOGO_PIXELS:
                raise too_large
            image.load()
            return image.size
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(f"{path}: this is not a picture that can be read. Save the logo as PNG or JPEG.") from None


def _drawn(path: pathlib.Path) -> tuple[list[Item], int]:
    """What the model space shows, and the unit that the file claims."""
    from ezdxf.filemanagement import read, readfile

    data = read_bytes(path, OFFICE_MB)
    # A damaged file fails anywhere in ezdxf, with errors of any type. So does a block that holds itself.
    try:
        # A text editor may leave a mark or line ends that ezdxf does not expect.
        edited = data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\n" not in data
        document = read(io.StringIO(decode(data, path))) if edited else readfile(path)
        items = list(islice(_items(document.modelspace()), MOST_TITLE_ITEMS + 1))
        drawn = [item for item in items if isinstance(item, Text) or (isinstance(item, Path) and item.points)]
        if not all(_is_sound(item) for item in drawn):
            raise ValueError(path)
        units = document.units
    except Exception:
        raise InputError(f"{path}: this is not a DXF that can be read. Save it again as DXF, not as DWG.") from None
    if len(items) > MOST_TITLE_ITEMS:
        limit = f"more than the limit of {MOST_TITLE_ITEMS} lines and texts"
        raise InputError(f"{path}: it has {limit}. Draw the title block alone, and give its logo as a picture.")
    return list(drawn), units


def _is_sound(item: Text | Path) -> bool:
    points = [item.at, (item.height, 0.0)] if isinstance(item, Text) else item.points
    return all(abs(value) < FARTHEST for point in points for value in point)


def _items(entities: Iterable[Any]) -> Iterator[Item]:
    from ezdxf import disassemble, path

    for entity in entities:
        kind = entity.dxftype()
        if kind == "INSERT":
            yield from _items([*entity.attribs, *entity.virtual_entities()])
        elif kind in ("TEXT", "ATTRIB", "ATTDEF", "MTEXT"):
            yield from _texts(entity)
        elif kind == "HATCH" and entity.dxf.solid_fill:
            corners = path.triangulate(path.from_hatch(entity), max_sagitta=_sag(entity))
            yield from (Path(tuple((p.x, p.y) for p in each), "title", True, True) for each in corners)
        elif kind not in ("IMAGE", "POINT", "VIEWPORT") and (outline := disassemble.make_primitive(entity).path):
            for part in outline.sub_paths():
                points = tuple((p.x, p.y) for p in part.flattening(_sag(entity), segments=8))
                yield Path(points, "border" if _weight(entity) >= HEAVY else "rule", filled=kind == "SOLID")


def _sag(entity: Any) -> float:
    return 0.02 / MM_PER_UNIT.get(entity.doc.units if entity.doc else 4, 1.0) ** 0.5


def _weight(entity: Any) -> int:
    layers = entity.doc.layers if entity.doc else ()
    if entity.dxf.lineweight < 0 and entity.dxf.layer in layers:
        return int(entity.doc.layers.get(entity.dxf.layer).dxf.lineweight)
    return int(entity.dxf.lineweight)


def _texts(entity: Any) -> Iterator[Text]:
    """An attribute definition stands for the field that its tag names."""
    if entity.dxftype() == "MTEXT":
        # Braces group the formatting of an MTEXT, so those of a placeholder must be escaped before they are read.
        entity.text = re.sub(r"(?<!\\)\{(\w+)\}", r"\\{\1\\}", entity.text)
        rows, height, at = entity.plain_text(split=True), entity.dxf.char_height, entity.dxf.insert
        down, across = divmod(entity.dxf.attachment_point - 1, 3)
        angle, rise = entity.get_rotation(), down / 2 * (1 + (len(rows) - 1) * 5 / 3) - 0.5
    else:
        rows = [f"{{{entity.dxf.tag.lower()}}}" if entity.dxftype() == "ATTDEF" else entity.plain_text()]
        height, angle, across = entity.dxf.height, entity.dxf.rotation, {1: 1, 2: 2, 4: 1}.get(entity.dxf.halign, 0)
        at = entity.get_placement()[1]
        rise = 0.0 if entity.dxf.halign == 4 else {2: 0.0, 3: -0.5}.get(entity.dxf.valign, 0.5)
    vertical = 45 < angle % 180 < 135
    for index, row in enumerate(rows):
        up = (rise - index * 5 / 3) * height
        if row.strip():
            point = (at.x - up, at.y) if vertical else (at.x, at.y + up)
            yield Text(point, row.strip(), height, _ALIGNS[across], "title", vertical)


def _scaled(item: Item, factor: float) -> Item:
    if isinstance(item, Text):
        return replace(item, at=(item.at[0] * factor, item.at[1] * factor), height=item.height * factor)
    assert isinstance(item, Path)
    return replace(item, points=tuple((x * factor, y * factor) for x, y in item.points))


def _room(text: Text, items: Sequence[Item], box: Box) -> Box:
    """As far as the nearest line or other text, each way."""
    walls = [item.box for item in items if isinstance(item, Text) and item is not text]
    walls += [Box.around(side) for item in items if isinstance(item, Path) for side in pairwise(item.points)]
    x, y = text.at
    level = [wall for wall in walls if wall.bottom <= y <= wall.top]
    left = max([box.left, *(wall.right for wall in level if wall.right <= x)])
    right = min([box.right, *(wall.left for wall in level if wall.left > x)])
    plumb = [wall for wall in walls if wall.left < right - 0.5 and left + 0.5 < wall.right]
    bottom = max([box.bottom, *(wall.top for wall in plumb if wall.top < y)])
    top = min([box.top, *(wall.bottom for wall in plumb if wall.bottom > y)])
    return Box(left, bottom, right, top).grown(-0.6)
