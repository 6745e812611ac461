"""From the keys of a project to the look of its outputs."""

import re
from collections.abc import Callable, Mapping

from rcdraw.options.presentation import Office, Presentation
from rcdraw.project.document import Document
from rcdraw.project.schema.presentation import PresentationKeys, TitleBlock
from rcdraw.reading.names import fold, listing, nearest, quoted
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError
from rcdraw_symbols import words
from rcdraw_symbols.drawing import table

LABELS = {
    "bars": "label.bar",
    "cut_bars": "label.cut-bars",
    "zone": "label.zone",
    "link": "label.link",
    "link_length": "label.length",
    "lap": "dimension.lap",
    "critical": "dimension.critical",
}
"""The wording that each key of [drawings.labels] replaces."""
LONGEST_LABEL = 60
_BLANK = re.compile(r"\{(\w+)\}")


def presentation_of(settings: PresentationKeys, document: Document, problems: Problems) -> Presentation:
    block, drawings = settings.title_block, settings.drawings
    fields = {fold(key): text for key, text in block.fields.items()}
    fields |= {key: text for key, text in block.model_dump(exclude={"template", "logo", "fields"}).items() if text}
    layers, labels = dict[str, str](), dict[str, str]()
    for ours, theirs in drawings.layers.items():
        with problems.at(document.place("drawings", "layers", ours)):
            layers[_layer(ours)] = theirs
    for key, pattern in drawings.labels.model_dump().items():
        with problems.at(document.place("drawings", "labels", key)):
            labels |= {LABELS[key]: _pattern(pattern, words("sheets", "en")[LABELS[key]])} if pattern else {}
    template, logo = (document.file(name) if name else None for name in (block.template, block.logo))
    office = Office(template, logo, drawings.prefix, layers, labels)
    if template or logo or block.fields:
        _check_files(office, block, settings.paper, lambda key: document.place("title_block", key), problems)
    looks = settings.language, settings.paper, fields, settings.report, settings.ifc.options(), office
    return Presentation(*looks, prices=settings.price_list(), co2=settings.co2_factors())


def _layer(name: str) -> str:
    known: Mapping[str, str] = {fold(pen["layer"]): pen["layer"] for pen in table("pens").values()}
    if fold(name) not in known:
        raise InputError(f"there is no such layer. {nearest(name, known.values()) or 'Name one such as RC-BARS.'}")
    return known[fold(name)]


def _pattern(pattern: str, ours: str) -> str:
    """It may word a label freely, but must say all that ours does."""
    wanted = _BLANK.findall(ours)
    if set(_BLANK.findall(pattern)) != set(wanted) or re.search(r"[{}]", _BLANK.sub("", pattern)):
        blanks = ", ".join(f"{{{name}}}" for name in wanted)
        raise InputError(f"{quoted(pattern)} must hold {blanks}, and no other braces. Ours is {quoted(ours)}.")
    if len(pattern) > LONGEST_LABEL:
        raise InputError(f"too long for a label. The limit is {LONGEST_LABEL}.")
    return pattern


def _check_files(
    office: Office, block: TitleBlock, paper: str, place: Callable[[str], str], problems: Problems
) -> None:
    """Now, and not after a long design."""
    from rcdraw.sheets.office import logo_pixels, read_template
    from rcdraw.sheets.panel import OWN_FIELDS, arranged

    given, ours = {fold(key) for key in block.fields}, {*OWN_FIELDS, *TitleBlock.model_fields} - {"template", "fields"}
    if taken := sorted(given & ours):
        problems.add(place("fields"), f"{listing(taken)} is a field of every title block. Give yours another name.")
    if office.logo:
        with problems.at(place("logo")):
            logo_pixels(office.logo)
    if not office.template:
        if given:
            problems.add(place("fields"), "only a title block of your own can show these. Name its DXF in template.")
        return
    with problems.at(place("template")):
        template = read_template(office.template)
        arranged(template, paper)
        for name in sorted(template.fields - given - ours):
            cure = nearest(name, ours | given) or f"Give its text under [title_block.fields], as {name}."
            problems.add(place("template"), f"{office.template.name} has {{{name}}}, which is not known. {cure}")
        for name in sorted({"sheet", "title"} - template.fields) + ["logo"] * bool(office.logo and not template.logo):
            problems.add(place("template"), f"{office.template.name} lacks {{{name}}}. Write it in one of its cells.")
        if unused := sorted(given - template.fields - ours):
            problems.add(
                place("fields"), f"{office.template.name} has no {{{unused[0]}}}. Add it there, or remove it here."
            )
