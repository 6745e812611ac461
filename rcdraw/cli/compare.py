"""`rcdraw compare`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from rcdraw.comparison.outcome import Outcome


def compare(
    projects: Annotated[list[Path], typer.Argument(metavar="PROJECT...", help="The project files.", readable=False)],
    varied: Annotated[
        list[str] | None,
        typer.Option("--vary", metavar="KEY=A,B,C", help="Try each value of a key of the project. May be repeated."),
    ] = None,
    folder: Annotated[Path, typer.Option("-o", "--out", metavar="DIR", help="Folder of the outputs.")] = Path("out"),
) -> None:
    """Design several projects or variants, and set them side by side.

    Exit status 1 says that some variant fails or was refused.
    """
    from rcdraw import comparison
    from rcdraw.cli.delivered import delivery_lines, lettering_lines
    from rcdraw.comparison.terminal import comparison_lines, state
    from rcdraw.comparison.variants import parse_vary, variants_of
    from rcdraw.output.delivery import check_folder

    def done(outcome: "Outcome") -> None:
        if sys.stderr.isatty():
            typer.echo(f"[{outcome.variant.number}/{len(variants)}] {outcome.variant.name}: {state(outcome)}", err=True)

    variants = variants_of(projects, parse_vary(varied or ()))
    check_folder(folder)
    found = comparison.compare(variants, done)
    delivery = comparison.write_comparison(found, folder)
    delivery.older.clear()
    for trace in dict.fromkeys(outcome.trace for outcome in found.outcomes if outcome.trace):
        typer.echo(trace, err=True)
    lettering = lettering_lines(delivery, [found.title, *(variant.name for variant in variants)])
    typer.echo("\n".join([*comparison_lines(found), "", *delivery_lines(delivery, folder), *lettering]))
    raise typer.Exit(0 if found.passed else 1)
