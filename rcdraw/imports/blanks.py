"""The keys of a project that a model does not hold, marked for the engineer."""

from collections.abc import Sequence

import numpy as np

from rcdraw.imports.entries import Keys
from rcdraw.imports.framing.parts import Part
from rcdraw.imports.materials import class_below
from rcdraw.imports.model import Model
from rcdraw.project.pending import MARK
from rcdraw.project.schema.settings import FORMAT
from rcdraw.reading.names import listing
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.structure import Beam


def setting_keys(name: str, parts: Sequence[Part], model: Model) -> Keys:
    cover = round(model.cover) if model.cover and 10 <= model.cover <= 100 else MARK
    keys = {"format": FORMAT, "name": name, "code": Basis.code, "ductility": MARK}
    return keys | {"concrete": _concrete(parts, model), "steel": Basis.steel, "cover_mm": cover}


def _concrete(parts: Sequence[Part], model: Model) -> str:
    """A project has one class. Unless the file gives just one of ours, the weakest is proposed."""
    given = {element.strength for part in parts for element in part.elements}
    strengths = sorted(filter(None, given))
    name, exact = class_below(strengths[0]) if strengths else ("", False)
    if exact and None not in given and strengths[-1] - strengths[0] < 0.1:
        return name
    if strengths:
        figures = listing(dict.fromkeys(f"{strength:.3g}" for strength in strengths))
        model.note(f"The file gives concrete of {figures} MPa. A project has one class, so the weakest is proposed.")
    return f"{MARK} {name}".strip()


def seismic_keys(parts: Sequence[Part]) -> Keys:
    """For forces that another program found."""
    if all(part.member.kind == "beam" for part in parts):
        return {}
    return {"seismic": dict.fromkeys(("system", "period_s", "tc_s", "q"), MARK)}


def load_keys(parts: Sequence[Part]) -> Keys:
    """The site, and the kind of load that suits the members, for the built-in analysis."""
    beams = [part.member for part in parts if isinstance(part.member, Beam)]
    hazard = dict.fromkeys(("ag_g", "F0", "tc_star_s"), MARK)
    keys: Keys = {"seismic": {"slv": hazard, "sld": hazard, "soil": MARK}} if len(beams) < len(parts) else {}

    def blanks(unit: str, *others: str) -> Keys:
        return dict.fromkeys((*(f"{load}_{unit}" for load in ("G1", "G2", "Q")), "category", *others), MARK)

    if beams and np.linalg.matrix_rank([beam.direction for beam in beams], tol=0.2) > 1:
        return keys | {"floors": [blanks("kN_m2", "span")]}
    if beams:
        return keys | {"line_loads": [{"along": MARK, **blanks("kN_m")}]}
    return keys | {"point_loads": [{"at": MARK, **blanks("kN")}]}
