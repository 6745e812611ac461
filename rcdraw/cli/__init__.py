"""The command line. Its modules import the engineering only when a command runs, so that help appears at once."""

import gc
import sys
import traceback
from typing import Annotated

import typer

from rcdraw.cli.build import build, check
from rcdraw.cli.compare import compare
from rcdraw.cli.console import tolerant_streams
from rcdraw.cli.freeze import freeze
from rcdraw.cli.importing import import_
from rcdraw.cli.init import init
from rcdraw.cli.section import section
from rcdraw.cli.takeoff import takeoff
from rcdraw.process.collector import seldom_collected
from rcdraw.process.interrupts import Interrupted, interruptible
from rcdraw_design.errors import InputError

BAD_INPUT = 2
OWN_FAULT = 3

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (init, import_, check, build, freeze, compare, takeoff, section):
    app.command(command.__name__.rstrip("_"))(command)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"rcdraw {version('rcdraw')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Design and detail reinforced-concrete buildings to the Italian seismic codes.

    Exit status: 0 all checks pass, 1 some check fails, 2 the input cannot be used, 3 a fault of rcdraw.
    """


@seldom_collected()
def main(arguments: list[str] | None = None) -> None:
    # Once it has freed a block this large, glibc keeps the memory of short-lived arrays instead of asking for it anew.
    bytes(31 << 20)
    try:
        with tolerant_streams():
            _report_faults(arguments)
    finally:
        if arguments is None:
            # Spares the process a last search for cycles, through objects that are about to vanish anyway.
            gc.freeze()


def _report_faults(arguments: list[str] | None) -> None:
    try:
        with interruptible():
            _run(arguments)
    except InputError as error:
        for problem in error.problems:
            typer.echo(problem if problem.startswith("...") else f"error: {problem}", err=True)
        sys.exit(BAD_INPUT)
    except Exception:
        # Python's own status for a crash is 1, which here would say that the outputs were written.
        traceback.print_exc()
        typer.echo("error: this is a fault of rcdraw, not of the input. Please report it with the project.", err=True)
        sys.exit(OWN_FAULT)


def _run(arguments: list[str] | None) -> None:
    try:
        app(arguments, prog_name="rcdraw")
    except Interrupted as stop:
        typer.echo(" ".join([f"Interrupted ({stop.signal.name}).", *getattr(stop, "__notes__", ())]), err=True)
        sys.exit(128 + stop.signal)
