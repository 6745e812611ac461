"""What every sheet carries: the frame, and in its corner the materials, the notes and the title block."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from rcdraw.cage.shape import Shape
from rcdraw.model import Project
from rcdraw.options.presentation import Office
from rcdraw.sheets.fonts import text_width, wrap
from rcdraw.sheets.office import PLACEHOLDER, Slot, Template, logo_pixels, read_template
from rcdraw.sheets.packing import Space
from rcdraw.sheets.primitives import Box, Item, Point, Text, line, moved, rectangle
from rcdraw.sheets.sheet import Picture
from rcdraw.sheets.style import HEADING, LARGE, NORMAL, SMALL, Style, cm
from rcdraw.sheets.tables import Quantity
from rcdraw_design.codes import edition
from rcdraw_design.errors import InputError

PAPERS: dict[str, Point] = {"A0": (1189, 841), "A1": (841, 594), "A2": (594, 420), "A3": (420, 297)}
BINDING, MARGIN = 20.0, 10.0
MATERIALS = (66.0, 52.0)
NOTES_WIDTHS = (90.0, 210.0)
NOTES_AREA = 144.0 * 44.0
"""Under their title, for the notes of every sheet and those of one kind of view."""
LEAST_ROOM = (280.0, 170.0)
"""What the panel must leave free."""
PAD = 1.8
LEADING = 1.65
"""From one line of text to the next, in text heights."""
OWN_FIELDS = ("project", "title", "sheet", "sheets", "revision", "scale", "paper")
"""Those of a title block that we fill in ourselves."""


class Panel:
    def __init__(self, project: Project, style: Style) -> None:
        self.basis, self.style, presentation = project.basis, style, project.presentation
        self.size, office = PAPERS[presentation.paper], presentation.office
        self.template = read_template(office.template) if office.template else _standard(style, bool(office.logo))
        self.space, self._block, self._materials, self._notes = arranged(self.template, presentation.paper)
        self.logo = self._logo(office)
        self.logo_digest = hashlib.sha256(office.logo.read_bytes()).digest() if office.logo else b""

    def frame(self) -> list[Item]:
        """With the trimming edge and the centring marks of ISO 5457."""
        (width, height), box = self.size, self.space.frame
        x, y = width / 2, height / 2
        marks = [
            ((x, box.bottom - 5), (x, box.bottom)),
            ((x, box.top), (x, box.top + 5)),
            ((box.left - 5, y), (box.left, y)),
            ((box.right, y), (box.right + 5, y)),
        ]
        edges = [rectangle(Box(0, 0, width, height), "rule"), rectangle(box, "frame")]
        return [*edges, rectangle(self.space.panel, "frame"), *(line(*mark, "frame") for mark in marks)]

    def title_block(self, fields: Mapping[str, str]) -> list[Item]:
        items = list(self.template.fixed)
        for slot in self.template.slots:
            items += _fitted(PLACEHOLDER.sub(lambda match: fields.get(match[1].casefold(), ""), slot.text.text), slot)
        return moved(items, self._block.left, self._block.bottom)

    def materials(self, quantity: Quantity) -> list[Item]:
        basis, code, box, say = self.basis, edition(self.basis), self._materials, self.style.say
        concrete, steel, ratio = quantity.figures
        rows = {
            "concrete": code.concrete.name,
            "exposure": basis.exposure,
            "aggregate": f"{basis.aggregate:g} mm",
            "cover": f"{basis.cover:g} mm",
            "steel": code.steel.name,
            "code": code.title,
            "ductility": f'CD"{code.ductility}"' if code.ductility else "-",
            "volume": f"{concrete} m³",
            "mass": f"{steel} kg",
            "ratio": f"{ratio} kg/m³",
        }
        items, pitch = _boxed(say("title.materials"), box), (box.height - 7.0) / len(rows)
        for index, (key, value) in enumerate(rows.items()):
            top = box.top - 7.0 - index * pitch
            y = top - pitch / 2
            items.append(line((box.left, top), (box.right, top), "border" if key in ("concrete", "volume") else "rule"))
            items.append(Text((box.left + PAD, y), say(f"materials.{key}"), align="left"))
            items.append(Text((box.right - PAD, y), value, align="right", bold=True))
        return items

    def notes(self, kinds: Iterable[str], shapes: Iterable[Shape]) -> list[Item]:
        """As many as there is room for. The first sheet has them all."""
        box, items = self._notes, _boxed(self.style.say("title.notes"), self._notes)
        for note in numbered(sentences(self.style, self.basis.cover, kinds, shapes), box.width - 2 * PAD):
            note = moved(note, box.left + PAD, box.top - 8.3)
            if note[-1].box.bottom < box.bottom + 0.5:
                break
            items += note
        return items

    def _logo(self, office: Office) -> Picture | None:
        if not (office.logo and (room := self.template.logo)):
            return None
        pixels = logo_pixels(office.logo)
        half = min(room.width / pixels[0], room.height / pixels[1]) / 2
        box = Box(-pixels[0] * half, -pixels[1] * half, pixels[0] * half, pixels[1] * half).moved(*room.centre)
        return Picture(office.logo, pixels, box.moved(self._block.left, self._block.bottom))


def arranged(template: Template, paper: str) -> tuple[Space, Box, Box, Box]:
    """The space that is left, then the title block, the materials and the notes: in a strip, or those two on top."""
    (width, height), (wide, high) = PAPERS[paper], (math.ceil(side - 1e-6) for side in template.box[2:])
    frame = Box(BINDING, MARGIN, width - MARGIN, height - MARGIN)
    block, options = Box(frame.right - wide, frame.bottom, frame.right, frame.bottom + high), []
    for on_top, across in ((False, frame.width - wide), (True, max(wide, 180.0))):
        if (notes := min(across - MATERIALS[0], NOTES_WIDTHS[1])) >= NOTES_WIDTHS[0]:
            right, bottom = (frame.right, block.top) if on_top else (block.left, frame.bottom)
            top = max(bottom + max(MATERIALS[1], math.ceil(8.0 + NOTES_AREA / notes)), block.top)
            left = right - notes - MATERIALS[0]
            space = Space(frame, Box(min(left, block.left), frame.bottom, frame.right, top))
            if top <= frame.top and any(r.width >= LEAST_ROOM[0] and r.height >= LEAST_ROOM[1] for r in space.rooms):
                options.append(
                    (space, block, Box(left, bottom, right - notes, top), Box(right - notes, bottom, right, top))
                )
    if not options:
        cure = "Choose a larger paper, or a smaller title block."
        raise InputError(f"a title block of {wide} x {high} mm leaves too little of an {paper} sheet. {cure}")
    return max(options, key=lambda option: max(room.area for room in option[0].rooms))


def sentences(style: Style, cover: float, kinds: Iterable[str], shapes: Iterable[Shape]) -> list[str]:
    general = [style.say("note.units"), style.say("note.cover", cover=cm(cover, 1))]
    if shapes := list(shapes):
        general += [style.say("note.lengths"), *_hook_note(shapes, style)]
        general += [style.say("note.zones", zone=style.say("label.zone", count=10, diameter=8, spacing=15))]
        general += [
            style.say("note.signs", **{key: style.say(f"dimension.{key}", length=80) for key in ("critical", "lap")})
        ]
    return general + [style.say(f"note.{kind}") for kind in kinds if f"note.{kind}" in style.words]


def numbered(notes: Sequence[str], width: float) -> Iterator[list[Item]]:
    """Each note in turn, downwards from the origin."""
    y = 0.0
    for number, sentence in enumerate(notes, start=1):
        items: list[Item] = [Text((3.6, y), f"{number}.", align="right")]
        for row in wrap(sentence, SMALL, width - 4.8):
            items.append(Text((4.8, y), row, align="left"))
            y -= LEADING * SMALL
        yield items


def _standard(style: Style, with_logo: bool) -> Template:
    data = style.title_block
    whole, logo = Box(0.0, 0.0, data["width"], data["height"]), Box(*data["logo"])
    fixed: list[Item] = [rectangle(whole, "frame"), *([rectangle(logo, "border")] if with_logo else [])]
    slots = []
    for field, cell in data["cells"].items():
        box = Box(*cell["box"])
        if with_logo and box.overlaps(logo):
            box = box._replace(left=logo.right)
        caption = Text((box.left + PAD, box.top - 2.2), style.say(f"title-block.{field}"), align="left")
        fixed += [rectangle(box, "border"), caption]
        room, height = Box(box.left + PAD, box.bottom + 0.6, box.right - PAD, box.top - 4.4), cell["height"]
        at = (room.left, room.top - height / 2 - min((room.height - 1.3 * height) / 2, 1.0))
        slots.append(Slot(Text(at, f"{{{field}}}", height, "left", "title", bold=height > NORMAL), room))
    return Template(tuple(fixed), tuple(slots), whole, logo.grown(-PAD))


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


def _fitted(words: str, slot: Slot) -> list[Text]:
    """As the slot has it, if it fits; else wrapped, then smaller, and at last cut short."""
    model, room = slot.text, slot.room
    x, y = model.at
    if not words.strip():
        return []
    if model.vertical:
        level = Slot(replace(model, at=(y, -x), vertical=False), Box(room.bottom, -room.right, room.top, -room.left))
        return [text.turned() for text in _fitted(words, level)]
    before, after = x - room.left, room.right - x
    width = {"left": after, "centre": 2 * min(before, after), "right": before}[model.align]
    for height in (model.height, *(h for h in (LARGE, HEADING, NORMAL, SMALL) if h < model.height)):
        rows = wrap(words, height, width)
        most = max(1 + int((room.height - 1.3 * height) / (LEADING * height) + 1e-9), 1)
        if len(rows) <= most:
            break
    if len(rows) > most:
        rows = rows[:most]
        while rows[-1] and text_width(rows[-1] + "...", height) > width:
            rows[-1] = rows[-1][:-1]
        rows[-1] += "..."
    if len(rows) > 1:
        y = max(y, room.bottom + (0.8 + (len(rows) - 1) * LEADING) * height)
    return [replace(model, at=(x, y - n * LEADING * height), text=row, height=height) for n, row in enumerate(rows)]
