"""The arguments that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

from rcdraw_design.errors import InputError

ProjectPath = Annotated[Path, typer.Argument(metavar="PROJECT", help="The project file.", readable=False)]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key of the project file. May be repeated."),
]


def parse_overrides(arguments: list[str]) -> dict[str, object]:
    from rcdraw.project.document import parse_override

    overrides: dict[str, object] = {}
    faults: list[str] = []
    for argument in arguments:
        try:
            key, value = parse_override(argument)
            overrides[key] = value
        except InputError as error:
            faults += error.problems
    if faults:
        raise InputError(*faults)
    return overrides
