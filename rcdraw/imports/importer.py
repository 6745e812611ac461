"""From a model to the files of a project."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from rcdraw.imports.account import counted, element_table, left_out_lines
from rcdraw.imports.blanks import load_keys, seismic_keys, setting_keys
from rcdraw.imports.entries import Keys, geometry_keys
from rcdraw.imports.forces import force_table, keep_loaded
from rcdraw.imports.framing import frame
from rcdraw.imports.framing.parts import Part
from rcdraw.imports.loadings import declarations, used
from rcdraw.imports.lone import lone_keys, lone_parts
from rcdraw.imports.model import NO_MEMBERS, Model, leave_out
from rcdraw.imports.naming import name_all
from rcdraw.imports.project_text import project_text
from rcdraw.imports.sources import read_model
from rcdraw.output.delivery import project_file, refuse_taken, save
from rcdraw.reading.limits import MOST_MEMBERS, MOST_STOREYS
from rcdraw.reading.names import listing
from rcdraw.reading.problems import blaming
from rcdraw_design.errors import InputError

HOW_TO = (
    'Replace each "?" with its value. A value after a question mark is a proposal: remove the mark to confirm it. '
    "rcdraw check lists those that are left."
)


@dataclass(frozen=True)
class Imported:
    files: list[Path]
    """The project first."""
    summary: list[str]


def import_model(source: Path, project: Path, overwrite: bool = False, concrete: Sequence[str] = ()) -> Imported:
    """`concrete` are parts of the names of materials to take for concrete. After an InputError nothing is written."""
    project = project_file(project)
    table, account = (project.with_name(f"{project.stem}-{part}.csv") for part in ("forces", "elements"))
    refuse_taken([project, account], overwrite, source)
    model = read_model(source, concrete)
    members, geometry = _members(model, source)
    parts = list(members.values())
    keys, texts = setting_keys(source.stem, parts, model), {account: element_table(model.elements)}
    if used(model):
        keys |= seismic_keys(parts) | declarations(model) | {"forces": {"table": table.name}} | geometry
        texts[table] = force_table(members, model)
    else:
        loads = load_keys(parts)
        keys |= {name: loads[name] for name in loads if name == "seismic"} | geometry | loads
    if model.format.startswith("IFC"):
        keys["source"] = _source_keys(model, members, source, project)
    summary = _summary(model, parts, source, account)
    texts = {project: project_text(keys, [*summary, "", HOW_TO]), **texts}
    refuse_taken(texts, overwrite, source)
    save(texts)
    return Imported(list(texts), summary)


def _members(model: Model, source: Path) -> tuple[dict[str, Part], Keys]:
    """By name, with the keys that describe them."""
    keep_loaded(model)
    framed = frame(model) if model.placed else None
    if framed and framed.parts:
        if len(framed.parts) > MOST_MEMBERS or len(framed.levels) > MOST_STOREYS:
            limits = f"{MOST_MEMBERS} members and {MOST_STOREYS} storeys"
            raise InputError(f"{source}: it is beyond the limit of {limits}. Export one building at a time.")
        names = name_all(framed, model)
        members = {names.of(part): part for part in framed.parts}
        with blaming(str(source)):
            keys = geometry_keys(framed, names)
        model.notes += framed.notes
        if tips := [name for name, part in members.items() if part.member.kind == "beam" and not all(part.supported)]:
            model.note(f"Beams with nothing under one end are cantilevers: {listing(tips)}.")
    else:
        for piece in model.pieces() if used(model) else ():
            piece.elements[0].reason = ""
        members = {part.member.name: part for part in lone_parts(model)} if used(model) else {}
        keys = lone_keys(list(members.values()), model)
        why = "The members with forces do not form a frame" if framed else "The file has no coordinates"
        model.note(f"{why}, so each member is designed alone. What needs its neighbours is not checked.")
    for name, part in members.items():
        for element in part.elements:
            element.members.append(name)
    leave_out((element for element in model.elements if not element.members), "it lies within a joint")
    if not members:
        reasons = "".join(f"\n  {line}" for line in left_out_lines(model.elements)) or " It has no elements."
        cure = "\nIf one of these materials is concrete, name it with --as-concrete." * ("its material" in reasons)
        raise InputError(f"{source}: no concrete beam, column or wall can be imported.{reasons}{cure}")
    return members, keys


def _source_keys(model: Model, members: Mapping[str, Part], source: Path, project: Path) -> Keys:
    try:
        path = Path(os.path.relpath(source.resolve(), project.parent.resolve()))
    except ValueError:  # On another drive.
        path = source.resolve()
    keys: Keys = {"model": path.as_posix()}
    if model.angle or any(model.origin):
        keys |= {
            "origin_m": [round(at / 1000, 4) for at in model.origin],
            "angle_deg": round(math.degrees(model.angle), 5),
        }
    ids = {name: [element.id for element in part.elements] for name, part in members.items()}
    return keys | {"ids": {name: own[0] if len(own) == 1 else own for name, own in ids.items()}}


def _summary(model: Model, parts: Sequence[Part], source: Path, account: Path) -> list[str]:
    elements, loadings = model.elements, used(model)
    taken = sum(bool(element.members) for element in elements)
    made = counted([part.member.kind for part in parts])
    lines = [f"Imported from {source.name} ({model.format}): {made}, from {taken} of its {len(elements)} elements."]
    if loadings:
        lines.append(f"Forces: {counted(['combination' if one.combination else 'load case' for one in loadings])}.")
    if reasons := left_out_lines(elements):
        lines += [f"Left out, each listed in {account.name}:", *(f"  {line}" for line in reasons)]
        if not loadings and any(element.reason not in ("", *NO_MEMBERS) for element in elements):
            lines.append("The built-in analysis knows neither the weight nor the stiffness of what is left out.")
    return [*lines, *model.notes]
