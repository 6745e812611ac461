"""`rcdraw import`."""

from pathlib import Path
from typing import Annotated

import typer

from rcdraw_design.errors import InputError


def import_(
    model: Annotated[
        Path, typer.Argument(metavar="MODEL", help="IFC, SAF, ETABS, SAP2000, or a table of forces.", readable=False)
    ],
    project: Annotated[Path, typer.Option("-o", "--out", metavar="PROJECT", help="The project file to write.")] = Path(
        "project.toml"
    ),
    concrete: Annotated[
        list[str] | None,
        typer.Option(
            "--as-concrete",
            metavar="TEXT",
            help="Take for concrete any material with this text in its name. May be repeated.",
        ),
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace the files of an earlier import.")] = False,
) -> None:
    """Write a project from the model of another program."""
    from rcdraw.imports.importer import import_model

    if not all(text.strip() for text in concrete or ()):
        raise InputError("--as-concrete: the text is empty. Give a part of the material's name.")
    done = import_model(model, project, overwrite, concrete or ())
    name = f'"{done.files[0]}"' if " " in str(done.files[0]) else done.files[0]
    ending = f'Wrote {", ".join(map(str, done.files))}.\nNext: fill in the values marked "?", then rcdraw check {name}'
    typer.echo("\n".join([*done.summary, "", ending]))
