"""The arguments that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

ProjectPath = Annotated[Path, typer.Argument(metavar="PROJECT", help="The project file.", readable=False)]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a key of the project file. May be repeated."),
]


def parse_overrides(arguments: list[str]) -> dict[str, object]:
    from rcdraw.project.document import parse_override
    from rcdraw.reading.problems import Problems

    overrides: dict[str, object] = {}
    problems = Problems()
    for argument in arguments:
        with problems.at():
            key, value = parse_override(argument)
            overrides[key] = value
    problems.raise_any()
    return overrides
