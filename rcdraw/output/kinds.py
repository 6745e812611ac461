"""The outputs of a design: their kinds, their names and their writers."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rcdraw_design.errors import InputError

if TYPE_CHECKING:
    from rcdraw.model import Design
    from rcdraw.output.delivery import Delivery


class Output(NamedTuple):
    kind: str
    name: str
    """A file, or a folder of files."""
    writer: str
    """`module:function`, imported only when its output is asked for."""
    from_sheets: bool = False
    """The writer takes the sheets, and not the design."""
    composes: bool = False
    """It needs the sheets, one way or the other."""


MERGED = "merged.ifc"
OUTPUTS = (
    Output("dxf", "drawings", "rcdraw.sheets.dxf:write_dxf", from_sheets=True, composes=True),
    Output("pdf", "drawings.pdf", "rcdraw.sheets.pdf:write_pdf", from_sheets=True, composes=True),
    Output("revision", "revision.json", "rcdraw.output.revisions:write_register", composes=True),
    Output("revision", "changes.csv", "rcdraw.output.revisions:write_changes"),
    Output("ifc", "model.ifc", "rcdraw.writers.ifc:write_ifc"),
    Output("ifc", MERGED, "rcdraw.writers.ifc:write_merged"),
    Output("schedule", "schedule.csv", "rcdraw.writers.schedule:write_schedule_csv"),
    Output("schedule", "schedule.xlsx", "rcdraw.writers.workbook:write_schedule_xlsx"),
    Output("schedule", "schedule.pdf", "rcdraw.writers.schedule_pdf:write_schedule_pdf"),
    Output("bvbs", "bars.abs", "rcdraw.writers.bvbs:write_bvbs"),
    Output("takeoff", "takeoff.csv", "rcdraw.writers.takeoff:write_takeoff_csv"),
    Output("report", "report.pdf", "rcdraw.report:write_report"),
    Output("results", "results.json", "rcdraw.writers.results:write_results"),
)
KINDS = tuple(dict.fromkeys(output.kind for output in OUTPUTS))


def select_kinds(only: str | Iterable[str] | None) -> tuple[str, ...]:
    if only is None:
        return KINDS
    texts = [only] if isinstance(only, str) else only
    kinds = [kind for text in texts for kind in text.lower().replace(",", " ").split()]
    faults = [f"{kind!r} is not a kind of output." for kind in kinds if kind not in KINDS]
    if faults or not kinds:
        cure = f"Choose among {', '.join(KINDS)}."
        raise InputError(*(f"{fault} {cure}" for fault in faults or ["no kind of output is named."]))
    return tuple(kinds)


def write_outputs(design: "Design", folder: Path, kinds: Sequence[str] = KINDS) -> "Delivery":
    from rcdraw.output.delivery import deliver
    from rcdraw.output.rendering import render

    outputs = [output for output in OUTPUTS if output.kind in kinds]
    names = [output.name for output in outputs]
    if source := design.project.source:
        _spare(source.path, folder, names)
    return deliver(folder, lambda stage: render(design, outputs, stage), names)


def _spare(model: Path, folder: Path, names: Sequence[str]) -> None:
    """The model that a project came from must not lie where an output goes, unless it is our own merged copy."""
    from rcdraw.output.delivery import is_ours, is_same

    for name in names:
        if is_same(model, folder / name) and not (name == MERGED and is_ours(folder, name)):
            raise InputError(
                f"{model}: the project came from this model, and {name} would take its place. Choose another folder."
            )
