"""The combinations or load cases to import, with a name for each and a guess at what it is."""

import re
from collections.abc import Sequence

from rcdraw.imports.entries import Keys
from rcdraw.imports.model import Loading, Model
from rcdraw.project.geometry.plan import unique
from rcdraw.project.pending import MARK
from rcdraw.text.plaintext import inert, printable

_SEISMIC = r"slv|slc|sism|seism|quake|spec|spett|(?<![a-z])(eq|e|s|rs)[ _]?[xy](?![a-z])|(?<![a-z])eq(?![a-z])"
_SITUATIONS = (
    ("ignored", r"(?<![a-z])(sld|slo)|accidental limit|(?<![a-z])(env|inv)(?![a-z])|envelope|inviluppo"),
    ("seismic", _SEISMIC),
    ("quasi-permanent", r"quasi|(?<![a-z])(sle)?qp(?![a-z])"),
    ("frequent", r"freq"),
    ("characteristic", r"charac|caratt|rar[ae]|(?<![a-z])(sle|sls|serv)"),
    ("uls", r"slu|uls"),
)
_CATEGORIES = (("wind", r"wind|vento"), ("snow", r"snow|neve"), ("temperature", r"temp|therm|term"))


def used(model: Model) -> list[Loading]:
    """The combinations, or the load cases where the file has none."""
    loadings = list(model.loadings.values())
    combinations = [loading for loading in loadings if loading.combination]
    return combinations or [loading for loading in loadings if loading.form != "envelope"]


def labels_of(loadings: Sequence[Loading]) -> dict[str, str]:
    """Names that differ, and that hold no pattern, no formula and no mark of ours."""
    labels, taken = {}, set[str]()
    for loading in loadings:
        name = printable(loading.name).translate(str.maketrans("*[]", "·()")).lstrip("#?")[:200]
        labels[loading.name] = unique(inert(name) or "case", taken)
    return labels


def declarations(model: Model) -> Keys:
    """Every one is only proposed."""
    loadings = used(model)
    labels = labels_of(loadings)
    if loadings[0].combination:
        keys = {labels[one.name] + " [*]" * (one.form != "signed"): f"{MARK} {_situation(one)}" for one in loadings}
        return {"combinations": keys}
    return {"cases": {labels[one.name]: _case(one) for one in loadings}}


def _situation(loading: Loading) -> str:
    """The name tells the limit state; the cases in it may tell an earthquake."""
    for text in (loading.name.lower(), loading.hint.lower()):
        if found := next((situation for situation, pattern in _SITUATIONS if re.search(pattern, text)), None):
            return found
    return "uls" if loading.form == "signed" else "seismic"


def _case(loading: Loading) -> Keys | str:
    text = f"{loading.name} {loading.hint}".lower()
    if loading.form == "unsigned" or re.search(_SEISMIC, text):
        axes = [axis for axis in "xy" if axis in loading.name.lower()]
        kind = f"{MARK} E{axes[0]}" if len(axes) == 1 else MARK
        return {"kind": kind, "unsigned": True} if loading.form == "unsigned" else kind
    category = next((name for name, pattern in _CATEGORIES if re.search(pattern, text)), None)
    if category or re.search(r"live|variab|accident|^q", text):
        return {"kind": f"{MARK} Q", "category": f"{MARK} {category}" if category else MARK}
    if re.search(r"super|sdl|g2|portat", text):
        return f"{MARK} G2"
    return f"{MARK} G1" if re.search(r"dead|self|perman|g1|propri", text) else MARK
