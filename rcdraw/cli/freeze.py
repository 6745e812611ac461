"""`rcdraw freeze`."""

from pathlib import Path
from typing import Annotated

import typer

import rcdraw
from rcdraw.cli.arguments import Overrides, ProjectPath, parse_overrides
from rcdraw.cli.progress import progress_bar
from rcdraw_design.errors import InputError


def freeze(
    project: ProjectPath,
    target: Annotated[
        Path | None,
        typer.Option("-o", "--out", metavar="FILE", help="In the project's folder. Default: PROJECT-frozen.toml."),
    ] = None,
    overrides: Overrides = None,
    loose: Annotated[bool, typer.Option("--loose", help="Leave out where the bars lie and stop.")] = False,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a copy of a project with all its bars pinned."""
    from rcdraw.cli.summary import summary_lines
    from rcdraw.output.delivery import refuse_taken, save
    from rcdraw.own_bars.freeze import frozen
    from rcdraw.project.frozen import with_bars

    settings = parse_overrides(overrides or [])
    loaded = rcdraw.load(project, settings)
    target = target or project.with_name(f"{project.stem}-frozen.toml")
    if target.parent.resolve() != project.parent.resolve():
        raise InputError(f"{target}: a project finds its files from its own folder. Give -o a name beside {project}.")
    refuse_taken([target], overwrite)
    with progress_bar():
        design = rcdraw.design(loaded)
    text = with_bars(project, settings, frozen(design, loose))
    # The design may have taken minutes.
    refuse_taken([target], overwrite)
    save({target: text})
    typer.echo("\n".join([*summary_lines(design), "", f"Wrote {target}."]))
    raise typer.Exit(0 if design.passed else 1)
