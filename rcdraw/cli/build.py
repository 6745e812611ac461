"""`rcdraw build` and `rcdraw check`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import rcdraw
from rcdraw.cli.arguments import Overrides, ProjectPath, parse_overrides
from rcdraw.cli.progress import progress_bar
from rcdraw.output.kinds import KINDS, select_kinds, write_outputs

if TYPE_CHECKING:
    from rcdraw.model import Project


def build(
    project: ProjectPath,
    folder: Annotated[Path, typer.Option("-o", "--out", metavar="DIR", help="Folder of the outputs.")] = Path("out"),
    overrides: Overrides = None,
    language: Annotated[str | None, typer.Option("--lang", metavar="it|en", help="Language of the outputs.")] = None,
    only: Annotated[
        list[str] | None, typer.Option(metavar="KIND,...", help=f"Write only some of: {', '.join(KINDS)}.")
    ] = None,
    previous: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The outputs issued earlier, whose marks and revisions go on.")
    ] = None,
) -> None:
    """Design a project and write all its outputs."""
    from rcdraw.cli.delivered import delivery_lines, lettering_lines, typed_texts
    from rcdraw.cli.summary import summary_lines
    from rcdraw.output.delivery import check_folder
    from rcdraw.output.revisions import read_register, revised
    from rcdraw.reading.problems import Problems

    problems = Problems()
    with problems.at("--only"):
        kinds = select_kinds(only or None)
    with problems.at():
        check_folder(folder)
    with problems.at():
        register = read_register(previous) if previous else None
    with problems.at():
        loaded = _load(project, [*(overrides or ()), *([f"language={language}"] if language is not None else ())])
    if problems.count:
        raise problems.error()
    with progress_bar():
        design = rcdraw.design(loaded)
        design = revised(design, register) if register else design
        summary, delivery = summary_lines(design), write_outputs(design, folder, kinds)
    _show([*summary, "", *delivery_lines(delivery, folder), *lettering_lines(delivery, typed_texts(design.project))])
    raise typer.Exit(0 if design.passed else 1)


def check(
    project: ProjectPath,
    overrides: Overrides = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print every check, as in results.json.")] = False,
) -> None:
    """Design and verify a project; write nothing."""
    from rcdraw.cli.summary import summary_lines

    with progress_bar():
        design = rcdraw.design(_load(project, overrides or []))
    # Escaping all but ASCII keeps the JSON valid on a console of any encoding.
    _show([json.dumps(rcdraw.check(design), indent=1, allow_nan=False)] if as_json else summary_lines(design))
    raise typer.Exit(0 if design.passed else 1)


def _load(path: Path, arguments: list[str]) -> "Project":
    return rcdraw.load(path, parse_overrides(arguments))


def _show(lines: list[str]) -> None:
    typer.echo("\n".join(lines))
