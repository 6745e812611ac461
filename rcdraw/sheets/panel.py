"""What every sheet carries: the frame, and along its foot the materials, the notes and the title block."""

import math
from collections.abc import Iterable, Mapping, Sequence

from rcdraw.cage.shape import Shape
from rcdraw.sheets.fonts import text_width, wrap
from rcdraw.sheets.primitives import Box, Item, Point, Text, line, rectangle
from rcdraw.sheets.style import HEADING, LARGE, NORMAL, SMALL, Style, cm
from rcdraw.sheets.tables import Quantity
from rcdraw_design.basis import Basis
from rcdraw_design.codes import edition

PAPERS: dict[str, Point] = {"A0": (1189, 841), "A1": (841, 594), "A2": (594, 420), "A3": (420, 297)}
BINDING, MARGIN = 20.0, 10.0
MATERIALS_WIDTH, NOTES_WIDTH = 66.0, 144.0
PAD = 1.8
LEADING = 1.65
"""From one line of text to the next, in text heights."""


def frame_box(paper: str) -> Box:
    width, height = PAPERS[paper]
    return Box(BINDING, MARGIN, width - MARGIN, height - MARGIN)


def panel_box(paper: str, style: Style) -> Box:
    frame, block = frame_box(paper), style.title_block
    left = frame.right - block["width"] - NOTES_WIDTH - MATERIALS_WIDTH
    return Box(left, frame.bottom, frame.right, frame.bottom + block["height"])


def frame(paper: str) -> list[Item]:
    """With the trimming edge and the centring marks of ISO 5457."""
    (width, height), box = PAPERS[paper], frame_box(paper)
    x, y = width / 2, height / 2
    marks = [
        ((x, box.bottom - 5), (x, box.bottom)),
        ((x, box.top), (x, box.top + 5)),
        ((box.left - 5, y), (box.left, y)),
        ((box.right, y), (box.right + 5, y)),
    ]
    return [rectangle(Box(0, 0, width, height), "rule"), rectangle(box, "frame"), *(line(*m, "frame") for m in marks)]


def title_block(fields: Mapping[str, str], panel: Box, style: Style) -> list[Item]:
    left = panel.right - style.title_block["width"]
    items: list[Item] = [rectangle(panel._replace(left=left), "frame")]
    for field, cell in style.title_block["cells"].items():
        box = Box(*cell["box"]).moved(left, panel.bottom)
        caption = Text((box.left + PAD, box.top - 2.2), style.say(f"title-block.{field}"), align="left")
        room = Box(box.left + PAD, box.bottom + 0.8, box.right - PAD, box.top - 4.4)
        items += [rectangle(box, "border"), caption, *_fitted(fields.get(field, ""), room, cell["height"])]
    return items


def materials(basis: Basis, quantity: Quantity, panel: Box, style: Style) -> list[Item]:
    code, box = edition(basis), panel._replace(right=panel.left + MATERIALS_WIDTH)
    concrete, steel, ratio = quantity.figures
    rows = {
        "concrete": code.concrete.name,
        "exposure": basis.exposure,
        "aggregate": f"{basis.aggregate:g} mm",
        "cover": f"{basis.cover:g} mm",
        "steel": code.steel.name,
        "code": code.title,
        "ductility": f'CD"{basis.ductility}"',
        "volume": f"{concrete} m³",
        "mass": f"{steel} kg",
        "ratio": f"{ratio} kg/m³",
    }
    items, pitch = _boxed(style.say("title.materials"), box), (box.height - 7.0) / len(rows)
    for index, (key, value) in enumerate(rows.items()):
        top = box.top - 7.0 - index * pitch
        y = top - pitch / 2
        items.append(line((box.left, top), (box.right, top), "border" if key in ("concrete", "volume") else "rule"))
        items.append(Text((box.left + PAD, y), style.say(f"materials.{key}"), align="left"))
        items.append(Text((box.right - PAD, y), value, align="right", bold=True))
    return items


def notes(kind: str, basis: Basis, shapes: Iterable[Shape], panel: Box, style: Style) -> list[Item]:
    left = panel.left + MATERIALS_WIDTH
    box = panel._replace(left=left, right=left + NOTES_WIDTH)
    sentences = [style.say("note.units"), style.say("note.cover", cover=cm(basis.cover, 1)), style.say("note.lengths")]
    sentences += [*_hook_note(shapes, style), style.say("note.zones"), style.say("note.signs")]
    sentences.append(style.say("note.beams" if kind == "beam" else "note.uprights"))
    items, y = _boxed(style.say("title.notes"), box), box.top - 8.3
    for number, sentence in enumerate(sentences, start=1):
        items.append(Text((box.left + PAD, y), f"{number}.", align="left"))
        for row in wrap(sentence, SMALL, box.width - 2 * PAD - 4.0):
            items.append(Text((box.left + PAD + 4.0, y), row, align="left"))
            y -= LEADING * SMALL
    return items


def _hook_note(shapes: Iterable[Shape], style: Style) -> list[str]:
    """The least that the hoops of the sheet have."""
    hoops = [shape for shape in shapes if shape.closed]
    if not hoops:
        return []
    angle = min(abs(shape.bends[end]) for shape in hoops for end in (0, -1))
    tail = min(shape.straights[end] / shape.diameter for shape in hoops for end in (0, -1))
    return [style.say("note.hooks", angle=f"{angle:.0f}", tail=math.floor(tail + 0.01))]


def _boxed(title: str, box: Box) -> list[Item]:
    return [rectangle(box, "frame"), Text((box.left + PAD, box.top - 3.6), title, NORMAL, "left", "title", bold=True)]


def _fitted(text: str, room: Box, largest: float) -> Sequence[Item]:
    """At the largest height that fits; cut short if even the smallest does not."""
    for height in (h for h in (LARGE, HEADING, NORMAL, SMALL) if h <= largest):
        rows = wrap(text, height, room.width)
        most = 1 + int((room.height - 1.3 * height) / (LEADING * height) + 1e-9)
        if len(rows) <= most:
            break
    if len(rows) > most:
        rows = rows[:most]
        while text_width(rows[-1] + "...", height) > room.width:
            rows[-1] = rows[-1][:-1]
        rows[-1] += "..."
    top = room.top - height / 2 - min((room.height - (1.3 + (len(rows) - 1) * LEADING) * height) / 2, 1.0)
    at = ((room.left, top - index * LEADING * height) for index in range(len(rows)))
    return [
        Text(point, row, height, "left", "title", bold=largest > NORMAL) for point, row in zip(at, rows, strict=True)
    ]
